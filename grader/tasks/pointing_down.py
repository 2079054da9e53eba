"""Configurations in which the tool points straight down, for a target of position and yaw."""

from __future__ import annotations

from collections.abc import Mapping

import numpy as np

from reference import Robot
from reference.arrays import Array

_DOWN = np.array([0.0, 0.0, -1.0])
_STEPS = 20  # of at most a radian: a half turn and then Newton's few, with some to spare


def tilt(robot: Robot, q: Array, params: Mapping[str, Array]) -> Array:
    """How far the tool's z axis is from straight down."""
    return np.asarray(np.linalg.norm(robot.pose(q, params)[..., :3, 2] - _DOWN, axis=-1))


def pointing_down(robot: Robot, q: Array, params: Mapping[str, Array], limits: Array) -> Array:
    """Near each of `q` and within the limits, where there is such a one: see `tilt`."""
    low, high = limits.T
    whole_turn = robot.periodic & (high - low >= 2 * np.pi - 1e-9)
    for _ in range(_STEPS):
        pose, jacobian = robot.pose_and_jacobian(q, params)
        axis = pose[..., :3, 2]
        rates = np.cross(jacobian[..., 3:, :], axis[..., None], axis=-2)  # of the axis, by joint
        step = (np.linalg.pinv(rates, 1e-6) @ (_DOWN - axis)[..., None])[..., 0]
        q = q + step / np.maximum(np.abs(step).max(axis=-1, keepdims=True), 1.0)
        q = np.where(whole_turn, low + (q - low) % (2 * np.pi), np.clip(q, low, high))
    return q
