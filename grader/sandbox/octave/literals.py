"""Inputs as MATLAB code: for Octave to read, and for a student to paste."""

from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np


def literal(value: Any) -> str:
    """An array's vector is a column, a list's is a row, and a stack of matrices has pages.

    >>> literal(np.array([0.5, 2.0])), literal([1, 2]), literal([("R", [0, 1])])
    ('[0.5; 2.0]', '[1, 2]', "{{'R', [0, 1]}}")
    """
    if isinstance(value, np.ndarray | np.generic):
        if value.ndim == 1 and value.dtype.kind in "bif":
            return f"[{'; '.join(map(_number, value.tolist()))}]"
        return literal(value.tolist())
    if isinstance(value, str):
        return quoted(value)
    if isinstance(value, Mapping):
        pairs = (f"{quoted(str(key))}, {{{literal(item)}}}" for key, item in value.items())
        return f"struct({', '.join(pairs)})"
    if isinstance(value, list | tuple):
        return _sequence(value)
    return "[]" if value is None else _number(value)


def quoted(text: str) -> str:
    lines = ["'" + line.replace("'", "''") + "'" for line in text.split("\n")]
    return lines[0] if len(lines) == 1 else f"[{', char(10), '.join(lines)}]"


def cell(items: Sequence[Any]) -> str:
    return f"{{{', '.join(map(literal, items))}}}"


def _number(value: complex) -> str:
    if isinstance(value, bool):
        return "true" if value else "false"
    return repr(value)  # MATLAB reads inf, nan and (1+2j) too


def _sequence(items: Sequence[Any]) -> str:
    shape = _shape(items)
    if shape is None or len(shape) > 3:
        return cell(items)
    if len(shape) == 3:
        return f"cat(3, {', '.join(map(literal, items))})"
    rows = items if len(shape) == 2 else [items]
    return f"[{'; '.join(', '.join(map(literal, row)) for row in rows)}]"


def _shape(value: Any) -> tuple[int, ...] | None:
    """None where it is not a full block of numbers."""
    if isinstance(value, int | float | np.number):
        return ()
    if not isinstance(value, list | tuple | np.ndarray):
        return None
    shapes = {_shape(item) for item in value} or {()}
    inner = shapes.pop()
    return None if shapes or inner is None else (len(value), *inner)
