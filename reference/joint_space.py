"""Joint limits and units for the numeric searches, with params that differ from case to case."""

from __future__ import annotations

from collections.abc import Mapping

import numpy as np
from numpy.typing import ArrayLike

from reference.arrays import Array, Flags, Indices, Params, as_array
from reference.errors import ModelError
from reference.robot import Robot
from reference.transforms import wrap_angle

_TURN = 2 * np.pi
_ROUNDING = 1e-12


class JointSpace:
    """Where a robot's joints may go, and how to compare a metre with a radian."""

    def __init__(
        self, robot: Robot, limits: ArrayLike | None, params: Params, length: float | None = None
    ) -> None:
        if robot.dof == 0:
            raise ModelError("the robot has no joint")
        limits = robot.limits if limits is None else as_array(limits, "the limits", robot.dof, 2)
        if limits.ndim != 2 or not (limits[:, 0] <= limits[:, 1]).all():
            raise ModelError("the limits must be one [lower, upper] for each joint, in that order")
        self.lower, self.upper = limits.T
        self.periodic, self.revolute = robot.periodic, robot.revolute
        if length is None:
            travel = np.where(np.isfinite(limits), np.abs(limits), 0).max(axis=1)
            links = np.mean(robot.reach(params, mounting=False))
            length = float(links + travel[~robot.revolute].sum()) or 1.0
        #: The robot's size, which is the unit of its prismatic joints.
        self.length = length
        self.units = np.where(robot.revolute, 1.0, length)
        #: Joints that their limits do not hinder from turning round.
        self.endless = self.periodic & (self.upper - self.lower >= _TURN - _ROUNDING)
        # Draws need a finite box, even where there is no limit.
        span = np.where(self.periodic, _TURN, np.where(robot.revolute, 2 * _TURN, 4 * length))
        below = np.where(np.isfinite(self.upper), self.upper - span, -span / 2)
        self.start = np.where(np.isfinite(self.lower), self.lower, below)
        self.width = np.where(np.isfinite(self.upper), self.upper - self.start, span)

    def draw(self, rng: np.random.Generator, *shape: int, margin: float = 0.0) -> Array:
        """Uniform configurations. With a `margin`, about twice that share lie on each limit."""
        share = rng.random((*shape, len(self.start)))
        pushed = np.clip(share * (1 + 2 * margin) - margin, 0, 1)
        return np.asarray(self.start + self.width * np.where(self.endless, share, pushed))

    def jitter(self, rng: np.random.Generator, count: int) -> Array:
        """Random offsets of up to one unit, or up to the range of a joint that has less."""
        return np.minimum(self.units, self.width) * (2 * rng.random((count, len(self.start))) - 1)

    def fold(self, q: Array) -> tuple[Array, Flags]:
        """The same configurations, within the limits where whole turns allow, and which are."""
        q = np.where(self.periodic, wrap_angle(q), q)
        slack = _ROUNDING * self.units
        turns = np.maximum(np.ceil((self.lower - slack - q) / _TURN), 0)
        turns -= np.maximum(np.ceil((q - self.upper - slack) / _TURN), 0)
        q = q + np.where(self.periodic, turns * _TURN, 0)
        inside = (q >= self.lower - slack) & (q <= self.upper + slack)
        return np.where(inside, np.clip(q, self.lower, self.upper), q), inside.all(axis=-1)

    def difference(self, q: Array, other: Array) -> Array:
        """q - other in units, the short way round."""
        return np.where(self.periodic, wrap_angle(q - other), q - other) / self.units


def per_case(params: Params | None, count: int) -> dict[str, Array]:
    """Each param as an array (count,)."""
    values = {name: as_array(v, f'the param "{name}"') for name, v in (params or {}).items()}
    for name, value in values.items():
        if value.shape not in ((), (1,), (count,)):
            raise ModelError(f'the param "{name}" must have 1 or {count} values, not {value.shape}')
    return {name: np.broadcast_to(value, (count,)) for name, value in values.items()}


def take(params: Mapping[str, Array], cases: Indices | Flags) -> dict[str, Array]:
    """The params of some of the cases."""
    return {name: value[cases] for name, value in params.items()}


def own_stream(rng: np.random.Generator | None) -> np.random.Generator:
    """A generator that costs `rng` one draw, however many rounds a search turns out to need."""
    return np.random.default_rng(0 if rng is None else int(rng.random() * 2**53))
