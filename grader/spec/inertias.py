"""The `inertia` of one of a robot's `masses`."""

from __future__ import annotations

from typing import Any

import numpy as np

from reference.errors import ModelError
from reference.expression import ZERO, Expression

_ROUNDING = 1e-9


def inertia_of(written: Any) -> tuple[tuple[Expression, ...], ...]:
    """A 3×3 tensor, or no rows for a point mass. One moment holds about every axis."""
    if written == "":
        return ()
    given = written if isinstance(written, list) else [written] * 3
    widths = [len(row) if isinstance(row, list) else None for row in given]
    if widths == [None] * 3:
        given = [[given[k] if k == column else ZERO for column in range(3)] for k in range(3)]
    elif widths != [3] * 3:
        raise ModelError("inertia must be one moment, [Ixx, Iyy, Izz] or a 3×3 matrix")
    tensor = tuple(tuple(map(Expression.parse, row)) for row in given)
    for row, column in ((0, 1), (0, 2), (1, 2)):
        gap = Expression.combine([(1, tensor[row][column]), (-1, tensor[column][row])])
        if not gap.is_zero:
            raise ModelError(f"inertia must be symmetric: see row {row + 1}, column {column + 1}")
    known = [k for k in range(3) if not any(entry.names for entry in tensor[k])]
    numbers = np.array([[tensor[row][column].constant for column in known] for row in known])
    if known and np.linalg.eigvalsh(numbers)[0] < -_ROUNDING * np.abs(numbers).max():
        raise ModelError("inertia must not have a negative moment about any axis")
    return tensor
