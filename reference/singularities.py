"""Rank and conditioning of Jacobians (..., m, n), from their singular values.

A Jacobian is singular where its rank is below min(m, n). Tolerances are relative to the largest
singular value.
"""

from __future__ import annotations

import numpy as np
from numpy.typing import ArrayLike

from reference.arrays import Array, Flags, Indices, as_array, as_matrices, as_matrix

RANK_TOLERANCE = 1e-9


def singular_values(jacobian: ArrayLike) -> Array:
    """The min(m, n) singular values, largest first."""
    return np.asarray(np.linalg.svd(as_matrices(jacobian), compute_uv=False), dtype=np.float64)


def rank(jacobian: ArrayLike, tolerance: float = RANK_TOLERANCE) -> Indices:
    """The number of independent directions in which the tool can move."""
    values = singular_values(jacobian)
    count: Indices = np.sum(values > tolerance * values[..., :1], axis=-1)
    return count


def is_singular(jacobian: ArrayLike, tolerance: float = RANK_TOLERANCE) -> Flags:
    """Whether the rank is below min(m, n)."""
    jacobian = as_matrices(jacobian)
    singular: Flags = rank(jacobian, tolerance) < min(jacobian.shape[-2:])
    return singular


def determinant(jacobian: ArrayLike) -> Array:
    """The signed determinant of a square Jacobian."""
    jacobian = as_matrices(jacobian)
    size = jacobian.shape[-1]
    return np.asarray(
        np.linalg.det(as_array(jacobian, "a Jacobian with a determinant", size, size))
    )


def condition_number(jacobian: ArrayLike) -> Array:
    """σmax / σmin, which is infinite where σmin is 0."""
    values = singular_values(jacobian)
    largest, smallest = values[..., 0], values[..., -1]
    ratio = np.full(largest.shape, np.inf)
    np.divide(largest, smallest, out=ratio, where=smallest > 0)
    return ratio


def lost_directions(jacobian: ArrayLike, tolerance: float = RANK_TOLERANCE) -> Array:
    """An orthonormal basis (m, k) of ker Jᵀ: the directions in which the tool cannot move.

    >>> abs(lost_directions([[0.0, 0.0], [2.0, 1.0]]))
    array([[1.],
           [0.]])
    """
    jacobian = as_matrix(jacobian)
    return np.asarray(np.linalg.svd(jacobian)[0][:, int(rank(jacobian, tolerance)) :], np.float64)


def is_critical(
    jacobian: ArrayLike, q: ArrayLike, limits: ArrayLike, tolerance: float = RANK_TOLERANCE
) -> Flags:
    """Whether q (..., n) is singular, or has a joint at or past one of its `limits` (n, 2)."""
    jacobian = as_matrices(jacobian)
    dof = jacobian.shape[-1]
    q, limits = as_array(q, "q", dof), as_array(limits, "the limits", dof, 2)
    stopped = (q <= limits[..., 0] + tolerance) | (q >= limits[..., 1] - tolerance)
    critical: Flags = is_singular(jacobian, tolerance) | stopped.any(axis=-1)
    return critical
