"""Hamilton's quaternions (i j = k), batched over leading axes.

`scalar` says where the scalar part stands: "first" for (w, x, y, z), "last" for (x, y, z, w).
"""

from __future__ import annotations

import numpy as np
from numpy.typing import ArrayLike

from reference.arrays import Array, apply, as_array
from reference.errors import ModelError, require_choice
from reference.transforms import rotation_log, skew

SCALAR_PLACES = ("first", "last")


def quaternion_parts(quaternion: ArrayLike, scalar: str = "first") -> tuple[Array, Array]:
    """The scalar part (..., 1) and the vector part (..., 3)."""
    require_choice("the scalar's place", scalar, SCALAR_PLACES)
    entries = as_array(quaternion, "the quaternion", 4)
    if scalar == "first":
        return entries[..., :1], entries[..., 1:]
    return entries[..., 3:], entries[..., :3]


def quaternion_from_parts(w: Array, vector: Array, scalar: str = "first") -> Array:
    """The quaternion (..., 4) with the scalar part (..., 1) and the vector part (..., 3)."""
    require_choice("the scalar's place", scalar, SCALAR_PLACES)
    return np.concatenate([w, vector] if scalar == "first" else [vector, w], axis=-1)


def quaternion_to_rotation(quaternion: ArrayLike, scalar: str = "first") -> Array:
    """The rotation (..., 3, 3) of a quaternion, which may have any length but zero."""
    w, vector = quaternion_parts(quaternion, scalar)
    squared_length = (w**2 + (vector**2).sum(axis=-1, keepdims=True))[..., None]
    if (squared_length == 0).any():
        raise ModelError("a quaternion of length zero is no rotation")
    cross = skew(vector)
    rotation: Array = np.eye(3) + 2 * (w[..., None] * cross + cross @ cross) / squared_length
    return rotation


def rotation_to_quaternion(rotation: ArrayLike, scalar: str = "first") -> Array:
    """The unit quaternion (..., 4) of a rotation, with w ≥ 0.

    >>> rotation_to_quaternion([[0, -1, 0], [1, 0, 0], [0, 0, 1]]).round(4)
    array([0.7071, 0.    , 0.    , 0.7071])
    """
    half = rotation_log(rotation) / 2
    angle = np.linalg.norm(half, axis=-1, keepdims=True)
    return quaternion_from_parts(np.cos(angle), np.sinc(angle / np.pi) * half, scalar)


def quaternion_product(a: ArrayLike, b: ArrayLike, scalar: str = "first") -> Array:
    """The product a b (..., 4), whose rotation is R(a) R(b)."""
    (a_w, a_v), (b_w, b_v) = quaternion_parts(a, scalar), quaternion_parts(b, scalar)
    w = a_w * b_w - (a_v * b_v).sum(axis=-1, keepdims=True)
    return quaternion_from_parts(w, a_w * b_v + b_w * a_v + np.cross(a_v, b_v), scalar)


def quaternion_conjugate(quaternion: ArrayLike, scalar: str = "first") -> Array:
    """The quaternion (..., 4) of the opposite rotation."""
    w, vector = quaternion_parts(quaternion, scalar)
    return quaternion_from_parts(w, -vector, scalar)


def quaternion_rotate(quaternion: ArrayLike, vector: ArrayLike, scalar: str = "first") -> Array:
    """The vector (..., 3) turned by the quaternion: q v q⁻¹."""
    return apply(quaternion_to_rotation(quaternion, scalar), as_array(vector, "the vector", 3))
