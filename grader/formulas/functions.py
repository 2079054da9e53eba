"""The functions, constants and units that a formula may name."""

from __future__ import annotations

import math
from collections.abc import Callable

import numpy as np

from grader.model.arrays import Array

ENTRYWISE: dict[str, Callable[..., Array]] = {
    "sin": np.sin,
    "cos": np.cos,
    "tan": np.tan,
    "sqrt": np.sqrt,
    "exp": np.exp,
    "asin": np.arcsin,
    "acos": np.arccos,
    "atan": np.arctan,
    "atan2": np.arctan2,
    "abs": np.abs,
    "sign": np.sign,
    "hypot": np.hypot,
    "min": np.minimum,
    "max": np.maximum,
    "cot": lambda angle: 1 / np.tan(angle),
    "sec": lambda angle: 1 / np.cos(angle),
    "csc": lambda angle: 1 / np.sin(angle),
    "sind": lambda degrees: np.sin(np.radians(degrees)),
    "cosd": lambda degrees: np.cos(np.radians(degrees)),
    "tand": lambda degrees: np.tan(np.radians(degrees)),
    "radians": np.radians,
    "degrees": np.degrees,
}
OF_TWO = ("atan2", "hypot", "min", "max")
# These only make a list into a matrix, or tidy it, in the languages that people paste from.
WRAPPERS = ("matrix", "array", "simplify")
_OTHER_SPELLINGS = {
    "arcsin": "asin",
    "arccos": "acos",
    "arctan": "atan",
    "arctan2": "atan2",
    "sgn": "sign",
    "sen": "sin",
    "tg": "tan",
    "arctg": "atan",
    "cotg": "cot",
    "deg2rad": "radians",
    "rad2deg": "degrees",
}
_FUNCTIONS = {*ENTRYWISE, *WRAPPERS, "transpose", "diag", "frac"}
# They would do the exercise for the student.
NOT_OFFERED = ("inv", "inverse", "pinv", "det", "diff", "jacobian", "null", "rank", "solve")

LENGTHS = {"mm": 1e-3, "cm": 1e-2, "m": 1.0}
ANGLES = {"deg": math.pi / 180, "rad": 1.0}
# What may follow a number, and the constant that it stands for. Any of them may be per second.
UNITS = {
    "°": "deg",
    "deg": "deg",
    "degrees": "deg",
    "rad": "rad",
    "mm": "mm",
    "cm": "cm",
    "m": "m",
    "Nm": "m",
    "N": "",
    "kg": "",
}


def function_named(name: str) -> str | None:
    name = _OTHER_SPELLINGS.get(name.lower(), name.lower())
    return name if name in _FUNCTIONS else None
