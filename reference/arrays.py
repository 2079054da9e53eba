"""Array types, and the checks that public functions put their arguments through."""

from __future__ import annotations

from collections.abc import Mapping
from typing import TypeAlias

import numpy as np
from numpy.typing import ArrayLike, NDArray

from reference.errors import ModelError

Array: TypeAlias = NDArray[np.float64]
Flags: TypeAlias = NDArray[np.bool_]
Indices: TypeAlias = NDArray[np.intp]
Params: TypeAlias = Mapping[str, ArrayLike]


def as_array(value: ArrayLike, what: str, *tail: int | None) -> Array:
    """`value` as floats, with last axes of the sizes in `tail` (None: any size)."""
    try:
        array = np.asarray(value, dtype=np.float64)
    except (TypeError, ValueError):
        raise ModelError(f"{what} must be an array of numbers") from None
    if tail and array.shape[-len(tail) :] != tail:
        last = array.shape[-len(tail) :]
        if len(last) < len(tail) or any(
            want not in (None, got) for want, got in zip(tail, last, strict=True)
        ):
            sizes = ", ".join("any" if size is None else str(size) for size in tail)
            raise ModelError(f"{what} must have the shape (..., {sizes}), not {array.shape}")
    return array


def as_matrices(value: ArrayLike, what: str = "the Jacobian") -> Array:
    """A stack (..., m, n) of finite matrices."""
    array = as_array(value, what, None, None)
    if not np.isfinite(array).all():
        raise ModelError(f"{what} holds NaN or infinity")
    return array


def as_matrix(value: ArrayLike, what: str = "the Jacobian") -> Array:
    """One finite matrix, for functions whose result has no fixed shape."""
    array = as_matrices(value, what)
    if array.ndim != 2:
        raise ModelError(f"{what} must be one matrix, not an array of the shape {array.shape}")
    return array


def transpose(matrices: Array) -> Array:
    """Each matrix of a stack, transposed."""
    return np.swapaxes(matrices, -1, -2)


def apply(matrices: Array, vectors: Array) -> Array:
    """The products (..., m) of matrices (..., m, n) and vectors (..., n)."""
    product: Array = np.einsum("...mn,...n->...m", matrices, vectors)
    return product
