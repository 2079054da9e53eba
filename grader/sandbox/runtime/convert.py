"""From whatever a student's function returns to the plain data of `Answers`."""

from collections.abc import Mapping, MappingView, Sequence, Set
from typing import Any

import numpy as np

from grader.model.answers import Opaque
from grader.sandbox.limits import REPLY_BYTES
from grader.sandbox.runtime.console import TooMuchOutput

_MAX_DEPTH = 8
_MAX_ITEMS = 100_000  # in the lists and dicts of one value
_FLOAT64 = np.dtype(np.float64)
_NUMBERS = (float, bool, complex)


def to_plain(value: Any) -> Any:
    """A copy, so that a function may hand back the same buffer every time."""
    kind = type(value)
    if kind is np.ndarray and value.dtype is _FLOAT64 and value.ndim and value.size < _MAX_ITEMS:
        return value.copy()
    if kind is float or kind is bool:
        return value
    return _Converter().convert(value, 0)


def as_one_array(values: list[Any]) -> Any:
    """One array whose first axis is the case, where the values allow it."""
    if values and all(type(value) is float for value in values):
        return np.array(values)
    if values and all(
        type(value) is np.ndarray and value.dtype.kind == "f" and value.shape == values[0].shape
        for value in values
    ):
        return np.array(values)
    return values


class _Converter:
    def __init__(self) -> None:
        self._items = 0

    def convert(self, value: Any, depth: int) -> Any:
        if value is None:
            return None
        if isinstance(value, bool | np.bool_):
            return bool(value)
        if isinstance(value, int | float | np.integer | np.floating):
            return _as_float(value)
        if isinstance(value, complex | np.complexfloating):
            return complex(value)
        if isinstance(value, str):
            return str(value).encode("utf-8", "replace").decode()
        opaque = Opaque(type(value).__name__)
        if depth > _MAX_DEPTH or isinstance(value, type | bytes | bytearray):
            return opaque
        if isinstance(value, np.ndarray):
            return self._array(np.asarray(value), depth)
        if isinstance(value, list | tuple):
            return self._sequence(value, depth)
        try:
            return self._other(value, depth, opaque)
        except MemoryError:
            raise
        except Exception:
            return opaque

    def _other(self, value: Any, depth: int, opaque: Opaque) -> Any:
        if hasattr(value, "free_symbols"):
            if value.free_symbols:
                return Opaque(opaque.type_name, tuple(sorted(map(str, value.free_symbols))))
            if hasattr(value, "tolist"):
                return self.convert(value.tolist(), depth + 1)
            if opaque.type_name in ("BooleanTrue", "BooleanFalse"):
                return bool(value)
            if getattr(value, "is_number", False):
                number = complex(value)
                return number if number.imag else number.real
        if isinstance(value, Mapping):
            self._count(len(value))
            return {
                self.convert(str(key), depth): self.convert(item, depth + 1)
                for key, item in value.items()
            }
        if hasattr(value, "A"):
            return self.convert(value.A, depth + 1)
        if hasattr(value, "__array__"):
            return self._array(np.asarray(value), depth + 1)
        for method in ("toarray", "tolist"):
            if hasattr(value, method):
                return self.convert(getattr(value, method)(), depth + 1)
        if isinstance(value, Sequence | MappingView):
            return self._sequence(value, depth)
        if isinstance(value, Set):
            return self._sequence(sorted(value, key=_set_order), depth)
        return float(value) if hasattr(value, "__float__") else opaque

    def _array(self, array: Any, depth: int) -> Any:
        if array.size * 8 > REPLY_BYTES // 4:
            raise TooMuchOutput
        if array.ndim == 0 and array.dtype.kind != "O":
            return self.convert(array.item(), depth + 1)
        if array.dtype.kind in "biufc":
            return np.array(array, dtype=complex if array.dtype.kind == "c" else float)
        return self.convert(array.tolist(), depth + 1)

    def _sequence(self, sequence: Any, depth: int) -> Any:
        self._count(len(sequence))
        items = [self.convert(item, depth + 1) for item in sequence]
        numbers = all(type(item) in _NUMBERS for item in items)
        if numbers or all(type(i) is np.ndarray and i.shape == items[0].shape for i in items):
            return self._array(np.array(items), depth)
        symbols = {name for item in items if type(item) is Opaque for name in item.symbols}
        return Opaque(type(sequence).__name__, tuple(sorted(symbols))) if symbols else items

    def _count(self, items: int) -> None:
        self._items += items
        if self._items > _MAX_ITEMS:
            raise TooMuchOutput


def _as_float(number: Any) -> float:
    try:
        return float(number)
    except OverflowError:
        return float("inf") if number > 0 else float("-inf")


def _set_order(item: Any) -> tuple[float, str]:
    return (item, "") if isinstance(item, int | float) else (0, repr(item))
