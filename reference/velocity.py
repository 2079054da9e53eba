"""Velocity kinematics: from joint rates to the tool's velocity, and back."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np
from numpy.typing import ArrayLike

from reference.arrays import Array, Params, apply, as_array, as_matrices, as_matrix, transpose
from reference.errors import ModelError
from reference.robot import Robot
from reference.singularities import RANK_TOLERANCE, lost_directions
from reference.spaces import ROWS, as_rows
from reference.transforms import rotation_log


def tool_velocity(jacobian: ArrayLike, rates: ArrayLike) -> Array:
    """v = J q̇, of the shape (..., m)."""
    jacobian = as_matrices(jacobian)
    return apply(jacobian, as_array(rates, "the joint rates", jacobian.shape[-1]))


def pseudo_inverse(jacobian: ArrayLike) -> Array:
    """J⁺ (..., n, m), which is J⁻¹ where that exists."""
    matrices = as_matrices(jacobian)
    inverses = np.empty(transpose(matrices).shape)
    # A plain inverse is several times quicker. |det| over the norm's power is below σmin / σmax.
    regular = np.zeros(matrices.shape[:-2], dtype=bool)
    if matrices.shape[-1] == matrices.shape[-2]:
        size = np.linalg.norm(matrices, axis=(-2, -1)) ** matrices.shape[-1]
        regular = np.abs(np.linalg.det(matrices)) > 10 * RANK_TOLERANCE * size
        inverses[regular] = np.linalg.inv(matrices[regular])
    if not regular.all():
        inverses[~regular] = np.linalg.pinv(matrices[~regular], RANK_TOLERANCE)
    return inverses


def pseudo_inverse_rates(jacobian: ArrayLike, velocity: ArrayLike) -> Array:
    """q̇ = J⁺ v: the smallest joint rates (..., n) among those that come closest to `velocity`.

    >>> pseudo_inverse_rates([[1.0, 1.0]], [4.0])
    array([2., 2.])
    """
    inverse = pseudo_inverse(jacobian)
    return apply(inverse, as_array(velocity, "the velocity", inverse.shape[-1]))


def damped_rates(jacobian: ArrayLike, velocity: ArrayLike, damping: ArrayLike) -> Array:
    """q̇ = Jᵀ (J Jᵀ + λ² I)⁻¹ v, with `damping` λ (...). At λ = 0 this is J⁺ v."""
    jacobian = as_matrices(jacobian)
    velocity = as_array(velocity, "the velocity", jacobian.shape[-2])
    squared = as_array(damping, "the damping")[..., None] ** 2
    left, values, right = np.linalg.svd(jacobian, full_matrices=False)
    kept = (squared > 0) | (values > RANK_TOLERANCE * values[..., :1])
    gains = values / np.where(kept, values**2 + squared, np.inf)
    return apply(transpose(right), gains * apply(transpose(left), velocity))


def null_projector(jacobian: ArrayLike) -> Array:
    """I - J⁺ J (..., n, n), which keeps the part of q̇ that does not move the tool."""
    jacobian = as_matrices(jacobian)
    return np.eye(jacobian.shape[-1]) - pseudo_inverse(jacobian) @ jacobian


def null_space(jacobian: ArrayLike, tolerance: float = RANK_TOLERANCE) -> Array:
    """An orthonormal basis (n, k) of ker J: the joint motions that move nothing."""
    return lost_directions(as_matrix(jacobian).T, tolerance)


def resolved_rate(
    robot: Robot,
    q: ArrayLike,
    velocity: ArrayLike,
    dt: ArrayLike,
    steps: int = 1,
    rows: Sequence[int] = ROWS["se3"],
    params: Params | None = None,
) -> Array:
    """The configuration (..., n) after `steps` steps of q ← q + Δt J⁺(q) v, in base axes."""
    if steps < 0:
        raise ModelError(f"the number of steps cannot be {steps}")
    q, dt, rows = as_array(q, "q", robot.dof), as_array(dt, "dt")[..., None], as_rows(rows)
    for _ in range(steps):
        q = q + dt * pseudo_inverse_rates(robot.jacobian(q, params)[..., rows, :], velocity)
    return q


def finite_difference_jacobian(
    robot: Robot, q: ArrayLike, params: Params | None = None, step: float = 1e-6
) -> Array:
    """The geometric Jacobian (..., 6, n) in base axes, by central differences of the pose."""
    q = as_array(q, "q", robot.dof)[..., None, :]
    spread = {name: as_array(value, name)[..., None] for name, value in (params or {}).items()}
    nudges = step * np.eye(robot.dof)
    ahead, behind = robot.pose(q + nudges, spread), robot.pose(q - nudges, spread)
    linear = ahead[..., :3, 3] - behind[..., :3, 3]
    angular = rotation_log(ahead[..., :3, :3] @ transpose(behind[..., :3, :3]))
    return transpose(np.concatenate([linear, angular], axis=-1)) / (2 * step)
