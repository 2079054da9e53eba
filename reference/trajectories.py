"""Motions from a start to an end, which begin at t = 0. Arguments broadcast against each other.

A state (..., 3) is a position, a velocity and an acceleration.
"""

from __future__ import annotations

import numpy as np
from numpy.typing import ArrayLike

from reference.arrays import Array, as_array, transpose
from reference.errors import ModelError, require_choice
from reference.transforms import (
    invert_pose,
    pose_log,
    pose_matrix,
    rotation_exp,
    rotation_log,
    twist_exp,
)

PATHS = ("straight", "screw")


def cubic_coefficients(
    start: ArrayLike,
    end: ArrayLike,
    duration: ArrayLike,
    start_velocity: ArrayLike = 0.0,
    end_velocity: ArrayLike = 0.0,
) -> Array:
    """The coefficients (..., 4) of 1, t, t² and t³.

    >>> cubic_coefficients(0, 1, 1)
    array([ 0.,  0.,  3., -2.])
    """
    p0, p1, v0, v1, time = _together(start, end, start_velocity, end_velocity, duration)
    _require_positive(time, "the duration")
    mean = (p1 - p0) / time
    return np.stack([p0, v0, (3 * mean - 2 * v0 - v1) / time, (v0 + v1 - 2 * mean) / time**2], -1)


def quintic_coefficients(
    start: ArrayLike,
    end: ArrayLike,
    duration: ArrayLike,
    start_velocity: ArrayLike = 0.0,
    end_velocity: ArrayLike = 0.0,
    start_acceleration: ArrayLike = 0.0,
    end_acceleration: ArrayLike = 0.0,
) -> Array:
    """The coefficients (..., 6) of 1, t, ..., t⁵."""
    p0, p1, v0, v1, a0, a1, time = _together(
        start, end, start_velocity, end_velocity, start_acceleration, end_acceleration, duration
    )
    _require_positive(time, "the duration")
    mean = (p1 - p0) / time
    third = (10 * mean - 6 * v0 - 4 * v1 - (3 * a0 - a1) * time / 2) / time**2
    fourth = (-15 * mean + 8 * v0 + 7 * v1 + (3 * a0 - 2 * a1) * time / 2) / time**3
    fifth = (6 * mean - 3 * v0 - 3 * v1 - (a0 - a1) * time / 2) / time**4
    return np.stack([p0, v0, a0 / 2, third, fourth, fifth], axis=-1)


def polynomial_state(coefficients: ArrayLike, t: ArrayLike) -> Array:
    """The state (..., 3) at time `t` of a polynomial with coefficients (..., k) of 1, t, t², ..."""
    terms, time = as_array(coefficients, "the coefficients", None), as_array(t, "t")[..., None]
    state = []
    for _ in range(3):
        powers = np.arange(terms.shape[-1])
        state.append((terms * time**powers).sum(axis=-1))
        terms = (terms * powers)[..., 1:]
    return np.stack(state, axis=-1)


def trapezoid_timing(
    distance: ArrayLike, max_velocity: ArrayLike, max_acceleration: ArrayLike
) -> tuple[Array, Array]:
    """The duration and the ramp time of the quickest move from rest to rest.

    Where the move is too short to reach `max_velocity`, each ramp takes half of it.
    """
    way, speed, rate = _together(distance, max_velocity, max_acceleration)
    _require_positive(np.minimum(speed, rate), "the limits of velocity and acceleration")
    ramp = np.minimum(speed / rate, np.sqrt(np.abs(way) / rate))
    return ramp + np.maximum(np.abs(way) / speed, ramp), ramp


def trapezoid_state(
    start: ArrayLike, end: ArrayLike, duration: ArrayLike, ramp_time: ArrayLike, t: ArrayLike
) -> Array:
    """The state (..., 3) of a move that speeds up for `ramp_time`, cruises, and slows down.

    It is at rest before t = 0 and after `duration`.

    >>> trapezoid_state(0, 4, *trapezoid_timing(4, 2, 2), [0.5, 1.5, 2.5])
    array([[ 0.25,  1.  ,  2.  ],
           [ 2.  ,  2.  ,  0.  ],
           [ 3.75,  1.  , -2.  ]])
    """
    p0, p1, time, ramp, now = _together(start, end, duration, ramp_time, t)
    moves = p0 != p1
    if (moves & ((ramp <= 0) | (ramp > time / 2 * (1 + 1e-12)))).any():
        raise ModelError("the ramp time must be above 0, and at most half of the duration")
    rate = (p1 - p0) / np.where(moves, ramp * (time - ramp), 1.0)
    left, rest = time - now, np.zeros(now.shape)
    phases = [
        (now < 0, [p0, rest, rest]),
        (now < ramp, [p0 + rate * now**2 / 2, rate * now, rate]),
        (left > ramp, [p0 + rate * ramp * (now - ramp / 2), rate * ramp, rest]),
        (left >= 0, [p1 - rate * left**2 / 2, rate * left, -rate]),
        (left < 0, [p1, rest, rest]),
    ]
    during = [when[..., None] for when, _ in phases]
    return np.select(during, [np.stack(state, axis=-1) for _, state in phases], np.nan)


def interpolate_pose(
    start: ArrayLike, end: ArrayLike, s: ArrayLike, path: str = "straight"
) -> Array:
    """The pose (..., 4, 4) at the share `s` of the way, turning the short way about one axis.

    The origin moves on a "straight" line, or with the "screw" motion from `start` to `end`.
    """
    require_choice("the path", path, PATHS)
    first, last = as_array(start, "the start", 4, 4), as_array(end, "the end", 4, 4)
    share = as_array(s, "s")[..., None]
    if path == "screw":
        return first @ twist_exp(share * pose_log(invert_pose(first) @ last))
    turn = rotation_log(transpose(first[..., :3, :3]) @ last[..., :3, :3])
    position = (1 - share) * first[..., :3, 3] + share * last[..., :3, 3]
    return pose_matrix(first[..., :3, :3] @ rotation_exp(share * turn), position)


def _together(*values: ArrayLike) -> list[Array]:
    return list(np.broadcast_arrays(*(as_array(value, "each argument") for value in values)))


def _require_positive(values: Array, what: str) -> None:
    if not (values > 0).all():
        raise ModelError(f"{what} must be above 0")
