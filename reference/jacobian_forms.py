"""From the geometric Jacobian in base axes to the space, body and analytic ones."""

import numpy as np

from reference.arrays import Array, transpose
from reference.transforms import rotation_to_rpy, rpy_rate_matrix, skew


def convert(pose: Array, jacobian: Array, kind: str) -> None:
    """Change `jacobian` (..., 6, n), linear rows first, in place into one of the given kind."""
    linear, angular, rotation = jacobian[..., :3, :], jacobian[..., 3:, :], pose[..., :3, :3]
    if kind == "space":
        linear += skew(pose[..., :3, 3]) @ angular
    elif kind == "analytic":
        angular[...] = _rpy_rates(rotation, angular)
    elif kind == "body":
        linear[...], angular[...] = transpose(rotation) @ linear, transpose(rotation) @ angular


def form_matrix(pose: Array, kind: str) -> Array:
    """The same change as a matrix (..., 6, 6) that multiplies from the left."""
    matrix = np.tile(np.eye(6), (*pose.shape[:-2], 1, 1))
    convert(pose, matrix, kind)
    return matrix


def _rpy_rates(rotation: Array, angular: Array) -> Array:
    """E⁻¹ ω in closed form, so that one gimbal lock gives huge rates and spoils no other case."""
    rates = rpy_rate_matrix(rotation_to_rpy(rotation))
    roll_axis, pitch_axis = rates[..., None, :2, 0], rates[..., None, :2, 1]
    level = angular[..., :2, :]
    roll = roll_axis @ level / (roll_axis @ transpose(roll_axis))
    yaw = angular[..., 2:, :] - rates[..., 2:, :1] * roll
    return np.concatenate([roll, pitch_axis @ level, yaw], axis=-2)
