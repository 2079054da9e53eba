"""How well the tool can move and push in each direction."""

from __future__ import annotations

from itertools import combinations

import numpy as np
from numpy.typing import ArrayLike

from reference.arrays import Array, as_array, as_matrices, as_matrix
from reference.errors import ModelError
from reference.singularities import RANK_TOLERANCE, rank


def velocity_ellipsoid(jacobian: ArrayLike) -> Array:
    """The semi-axes of {J q̇ : |q̇| = 1} as columns (..., m, m), longest first, each up to sign."""
    directions, lengths = _principal_axes(jacobian)
    return directions * lengths[..., None, :]


def force_ellipsoid(jacobian: ArrayLike) -> Array:
    """The semi-axes of {F : |Jᵀ F| = 1}, likewise. A lost direction has an infinite one."""
    directions, lengths = _principal_axes(jacobian)
    with np.errstate(divide="ignore", invalid="ignore"):
        axes = np.where(directions == 0, 0.0, directions / lengths[..., None, :])
    return axes[..., ::-1]


def isotropy_ratio(jacobian: ArrayLike) -> Array:
    """μ1 = λmax / λmin of J Jᵀ: 1 for a sphere, and infinite where a direction is lost."""
    squares = _principal_axes(jacobian)[1] ** 2
    largest, smallest = squares[..., 0], squares[..., -1]
    ratio = np.full(largest.shape, np.inf)
    np.divide(largest, smallest, out=ratio, where=smallest > 0)
    return ratio


def volume_measure(jacobian: ArrayLike) -> Array:
    """μ2 = √det(J Jᵀ), in proportion to the volume of the velocity ellipsoid."""
    return np.asarray(np.prod(_principal_axes(jacobian)[1], axis=-1))


def velocity_polygon(jacobian: ArrayLike, speed_limits: ArrayLike) -> Array:
    """The corners (k, 2), counter-clockwise, of {J q̇ : |q̇ᵢ| ≤ limitᵢ} for one 2×n Jacobian.

    At a singularity these are the two ends of a segment.

    >>> velocity_polygon(np.eye(2), [2, 1]).tolist()
    [[-2.0, -1.0], [2.0, -1.0], [2.0, 1.0], [-2.0, 1.0]]
    """
    jacobian, limits = _planar(jacobian, speed_limits, "the speed limits")
    columns = (jacobian * limits).T
    sizes = np.linalg.norm(columns, axis=1)
    # Each joint sweeps one pair of opposite edges, and parallel columns share a pair.
    edges: list[Array] = []
    for column in columns[sizes > RANK_TOLERANCE * sizes.max()]:
        for edge in edges:
            if _parallel(edge, column):
                edge += np.sign(edge @ column) * column
                break
        else:
            edges.append(column.copy())
    if not edges:
        return np.zeros((1, 2))
    half = np.array([-edge if (edge[1], edge[0]) < (0, 0) else edge for edge in edges]) + 0.0
    half = half[np.argsort(np.arctan2(half[:, 1], half[:, 0]))]
    corners = 2 * (np.cumsum(half, axis=0) - half) - half.sum(axis=0)
    return np.concatenate([corners, -corners])


def force_polygon(jacobian: ArrayLike, torque_limits: ArrayLike) -> Array:
    """The corners (k, 2), counter-clockwise, of {F : |(Jᵀ F)ᵢ| ≤ limitᵢ} for one 2×n Jacobian."""
    jacobian, limits = _planar(jacobian, torque_limits, "the torque limits")
    if rank(jacobian) < 2:
        raise ModelError("the force polygon of a singular Jacobian is unbounded")
    normals = np.concatenate([(jacobian / limits).T, -(jacobian / limits).T])
    corners: list[Array] = []
    for first, second in combinations(normals, 2):
        if _parallel(first, second):
            continue
        corner = np.asarray(np.linalg.solve([first, second], np.ones(2)), dtype=np.float64)
        known = any(np.abs(corner - other).max() < 1e-9 * np.abs(corner).max() for other in corners)
        if not known and (normals @ corner - 1e-12 * abs(normals) @ abs(corner)).max() <= 1:
            corners.append(corner)
    return np.array(sorted(corners, key=lambda corner: float(np.arctan2(corner[1], corner[0]))))


def _principal_axes(jacobian: ArrayLike) -> tuple[Array, Array]:
    """The m directions and half lengths. A tall Jacobian's ellipsoid is flat."""
    directions, values, _ = np.linalg.svd(as_matrices(jacobian))
    lengths = np.zeros(directions.shape[:-1])
    lengths[..., : values.shape[-1]] = values
    return directions, lengths


def _planar(jacobian: ArrayLike, limits: ArrayLike, what: str) -> tuple[Array, Array]:
    jacobian, limits = (
        as_array(as_matrix(jacobian), "the Jacobian", 2, None),
        as_array(limits, what),
    )
    usable = np.isfinite(limits) & (limits > 0)
    if limits.shape not in ((), jacobian.shape[1:]) or not usable.all():
        raise ModelError(f"{what} must be one positive number, or one for each joint")
    return jacobian, limits


def _parallel(first: Array, second: Array) -> bool:
    area = first[0] * second[1] - first[1] * second[0]
    return bool(abs(area) <= RANK_TOLERANCE * np.linalg.norm(first) * np.linalg.norm(second))
