"""Where a DH table of numbers puts a point."""

from __future__ import annotations

import numpy as np

from grader.model.arrays import Array

COLUMNS = ("a", "alpha", "d", "theta")


def carried(tables: Array, modified: bool, point: tuple[float, float, float] = (0, 0, 0)) -> Array:
    """A point of the last frame, in the base frame. Rows (..., rows, 4) of NaN do nothing."""
    x, y, z = (np.full(tables.shape[:-2], float(value)) for value in point)
    for row in np.moveaxis(np.nan_to_num(tables), -2, 0)[::-1]:
        a, alpha, d, theta = np.moveaxis(row, -1, 0)
        for axis in "zx" if modified else "xz":
            if axis == "x":
                cos, sin = np.cos(alpha), np.sin(alpha)
                x, y, z = x + a, cos * y - sin * z, sin * y + cos * z
            else:
                cos, sin = np.cos(theta), np.sin(theta)
                x, y, z = cos * x - sin * y, sin * x + cos * y, z + d
    return np.stack([x, y, z], axis=-1)
