"""The best few of many candidates."""

import numpy as np

from grader.model.arrays import Array


def smallest(values: Array, count: int) -> list[int]:
    """The flat indices that a stable sort would put first, without sorting the rest.

    >>> smallest(np.array([[3.0, 1.0], [np.nan, 1.0], [0.0, 1.0]]), 3)
    [4, 1, 3]
    """
    flat = values.ravel()
    limit = np.partition(flat, count)[count] if count < flat.size else np.inf
    near = np.flatnonzero(~(flat > limit))  # also where the limit is NaN
    indices: list[int] = near[np.argsort(flat[near], kind="stable")[:count]].tolist()
    return indices
