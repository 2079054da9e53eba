"""Rotations and poses in the plane and in space. Every function is batched over leading axes.

Roll, pitch and yaw mean Rz(yaw) Ry(pitch) Rx(roll). Twists are linear-first unless `order` says
"angular-first".
"""

from __future__ import annotations

import numpy as np
from numpy.typing import ArrayLike

from reference.arrays import Array, apply, as_array, transpose
from reference.errors import ModelError, require_choice

ORDERS = ("linear-first", "angular-first")


def order_rows(order: str) -> list[int]:
    """The indices that take a linear-first twist to `order`, and back."""
    require_choice("the order", order, ORDERS)
    return [0, 1, 2, 3, 4, 5] if order == "linear-first" else [3, 4, 5, 0, 1, 2]


def wrap_angle(angle: ArrayLike) -> Array:
    """The same angle in (-π, π]. One that is there already is returned to the last bit."""
    angle = as_array(angle, "the angle")
    wrapped = np.pi - np.mod(np.pi - angle, 2 * np.pi)
    wrapped = np.where(wrapped <= -np.pi, np.pi, wrapped)
    return np.where(np.abs(angle) < np.pi, angle, wrapped)


def skew(vector: ArrayLike) -> Array:
    """The matrix [v] (..., 3, 3) for which [v] w = v × w."""
    vector = as_array(vector, "the vector", 3)
    matrix = np.zeros((*vector.shape, 3))
    matrix[..., [2, 0, 1], [1, 2, 0]] = vector
    matrix[..., [1, 2, 0], [2, 0, 1]] -= vector
    return matrix


def rotation_about(axis: ArrayLike, angle: ArrayLike) -> Array:
    """The rotation (..., 3, 3) by `angle` about `axis` (..., 3), which may have any length."""
    axis = as_array(axis, "the axis", 3)
    length = np.linalg.norm(axis, axis=-1, keepdims=True)
    if (length == 0).any():
        raise ModelError("the axis of a rotation cannot be zero")
    cross = skew(axis / length)
    angle = as_array(angle, "the angle")[..., None, None]
    rotation: Array = np.eye(3) + np.sin(angle) * cross + (1 - np.cos(angle)) * (cross @ cross)
    return rotation


def se2_matrix(x: ArrayLike, y: ArrayLike, angle: ArrayLike) -> Array:
    """The planar pose (..., 3, 3) at (x, y), turned by `angle`."""
    x, y, angle = np.broadcast_arrays(as_array(x, "x"), as_array(y, "y"), as_array(angle, "angle"))
    pose = rotation_about((0, 0, 1), angle)
    pose[..., 0, 2], pose[..., 1, 2] = x, y
    return pose


def planar_coordinates(pose: ArrayLike) -> Array:
    """(x, y, φ) of a 3x3 planar pose, or of a 4x4 pose seen from above."""
    pose = _as_pose(pose)
    angle = np.arctan2(pose[..., 1, 0], pose[..., 0, 0])
    return np.stack([pose[..., 0, -1], pose[..., 1, -1], angle], axis=-1)


def pose_matrix(rotation: ArrayLike, position: ArrayLike) -> Array:
    """The homogeneous matrix of a rotation and a position, in the plane or in space."""
    position = as_array(position, "the position", None)
    size = position.shape[-1]
    rotation = as_array(rotation, "the rotation", size, size)
    batch = np.broadcast_shapes(rotation.shape[:-2], position.shape[:-1])
    pose = np.zeros((*batch, size + 1, size + 1))
    pose[..., :size, :size], pose[..., :size, size], pose[..., size, size] = rotation, position, 1
    return pose


def invert_pose(pose: ArrayLike) -> Array:
    """The inverse (Rᵀ, -Rᵀ p) of a 3x3 planar or a 4x4 spatial pose."""
    pose = _as_pose(pose)
    back = transpose(pose[..., :-1, :-1])
    return pose_matrix(back, -apply(back, pose[..., :-1, -1]))


def rpy_to_rotation(rpy: ArrayLike) -> Array:
    """Rz(yaw) Ry(pitch) Rx(roll), for angles (..., 3) in the order roll, pitch, yaw."""
    turns = rotation_about(np.eye(3), as_array(rpy, "roll, pitch and yaw", 3))
    return turns[..., 2, :, :] @ turns[..., 1, :, :] @ turns[..., 0, :, :]


def rotation_to_rpy(rotation: ArrayLike) -> Array:
    """Roll, pitch in [-π/2, π/2] and yaw. At a pitch of ±π/2 the yaw is taken as 0."""
    r = as_array(rotation, "the rotation", 3, 3)
    level = np.hypot(r[..., 0, 0], r[..., 1, 0])
    yaw = np.where(level < 1e-15, 0.0, np.arctan2(r[..., 1, 0], r[..., 0, 0]))
    # Roll is read after undoing this yaw, so the two fit each other however close the lock is.
    c, s = np.cos(yaw), np.sin(yaw)
    roll = np.arctan2(s * r[..., 0, 2] - c * r[..., 1, 2], c * r[..., 1, 1] - s * r[..., 0, 1])
    return np.stack([roll, np.arctan2(-r[..., 2, 0], level), yaw], axis=-1)


def rpy_rate_matrix(rpy: ArrayLike) -> Array:
    """E (..., 3, 3) for which ω = E · (roll, pitch, yaw rates), with ω in base axes."""
    rpy = as_array(rpy, "roll, pitch and yaw", 3)
    pitch, yaw = rpy[..., 1], rpy[..., 2]
    matrix = np.zeros((*rpy.shape, 3))
    matrix[..., 0, 0] = np.cos(yaw) * np.cos(pitch)
    matrix[..., 1, 0] = np.sin(yaw) * np.cos(pitch)
    matrix[..., 2, 0] = -np.sin(pitch)
    matrix[..., 0, 1], matrix[..., 1, 1], matrix[..., 2, 2] = -np.sin(yaw), np.cos(yaw), 1
    return matrix


def rotation_exp(vector: ArrayLike) -> Array:
    """The rotation (..., 3, 3) by |v| about v (..., 3)."""
    cross, angle = _cross_and_angle(as_array(vector, "the rotation vector", 3))
    return np.eye(3) + _sinc(angle) * cross + _sinc(angle / 2) ** 2 / 2 * (cross @ cross)


def rotation_log(rotation: ArrayLike) -> Array:
    """The rotation vector (..., 3), of length at most π. At a half turn its sign is arbitrary.

    >>> rotation_log(np.diag([1.0, -1.0, -1.0])).round(4)
    array([3.1416, 0.    , 0.    ])
    """
    r = as_array(rotation, "the rotation", 3, 3)
    # 4 u uᵀ for the unit quaternion u. Its largest row gives u with no cancellation at any angle.
    trace = np.trace(r, axis1=-2, axis2=-1)
    outer = np.empty((*r.shape[:-2], 4, 4))
    outer[..., 0, 0] = 1 + trace
    outer[..., 0, 1:] = outer[..., 1:, 0] = (r - transpose(r))[..., [2, 0, 1], [1, 2, 0]]
    outer[..., 1:, 1:] = r + transpose(r) + (1 - trace)[..., None, None] * np.eye(3)
    best = np.argmax(np.diagonal(outer, axis1=-2, axis2=-1), axis=-1)
    u = np.take_along_axis(outer, best[..., None, None], axis=-2)[..., 0, :]
    u = u / np.linalg.norm(u, axis=-1, keepdims=True) * np.where(u[..., :1] < 0, -1, 1)
    half = np.arctan2(np.linalg.norm(u[..., 1:], axis=-1, keepdims=True), u[..., :1])
    vector: Array = 2 * u[..., 1:] / _sinc(half)
    return vector


def twist_exp(twist: ArrayLike, order: str = "linear-first") -> Array:
    """The pose (..., 4, 4) reached by following `twist` (..., 6) for unit time."""
    twist = as_array(twist, "the twist", 6)[..., order_rows(order)]
    linear, angular = twist[..., :3], twist[..., 3:]
    return pose_matrix(rotation_exp(angular), apply(_mean_rotation(angular), linear))


def pose_log(pose: ArrayLike, order: str = "linear-first") -> Array:
    """The twist (..., 6) whose exponential is `pose` (..., 4, 4)."""
    pose = as_array(pose, "the pose", 4, 4)
    angular = rotation_log(pose[..., :3, :3])
    linear = np.linalg.solve(_mean_rotation(angular), pose[..., :3, 3:])[..., 0]
    twist: Array = np.concatenate([linear, angular], axis=-1)
    return twist[..., order_rows(order)]


def adjoint(pose: ArrayLike, order: str = "linear-first") -> Array:
    """The matrix (..., 6, 6) that takes a twist in frame b to frame a, for the pose of b in a."""
    pose = as_array(pose, "the pose", 4, 4)
    rotation, rows = pose[..., :3, :3], order_rows(order)
    matrix = np.zeros((*pose.shape[:-2], 6, 6))
    matrix[..., :3, :3] = matrix[..., 3:, 3:] = rotation
    matrix[..., :3, 3:] = skew(pose[..., :3, 3]) @ rotation
    return matrix[..., rows, :][..., rows]


def _as_pose(value: ArrayLike) -> Array:
    pose = as_array(value, "the pose")
    if pose.shape[-2:] not in ((3, 3), (4, 4)):
        raise ModelError(f"a pose must be 3x3 or 4x4, not of the shape {pose.shape}")
    return pose


def _sinc(angle: Array) -> Array:
    return np.sinc(angle / np.pi)


def _cross_and_angle(vector: Array) -> tuple[Array, Array]:
    return skew(vector), np.linalg.norm(vector, axis=-1)[..., None, None]


def _mean_rotation(vector: Array) -> Array:
    """The integral of exp(t [v]) over t from 0 to 1."""
    cross, angle = _cross_and_angle(vector)
    small = angle < 1e-2
    safe = np.where(small, 1.0, angle)
    series = 1 / 6 - angle**2 / 120 + angle**4 / 5040
    third = np.where(small, series, (safe - np.sin(safe)) / safe**3)
    mean: Array = np.eye(3) + _sinc(angle / 2) ** 2 / 2 * cross + third * (cross @ cross)
    return mean
