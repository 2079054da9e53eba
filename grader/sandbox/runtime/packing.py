"""Cases on their way to the student's process, and values on their way back."""

import pickle
from collections.abc import Iterator, Sequence
from typing import Any

import numpy as np

from grader.model.answers import Opaque
from grader.sandbox.limits import MESSAGE_KEPT
from grader.wording.messages import Message

_ARRAYS, _ATOMS, _PICKLES = range(3)


def pack_cases(cases: Sequence[tuple[Any, ...]]) -> bytes:
    """By argument, not by case: one stacked array unpickles far faster than fifty small ones."""
    if len({len(case) for case in cases}) != 1 or not cases[0]:
        return pickle.dumps((False, [pickle.dumps(tuple(case)) for case in cases]))
    return pickle.dumps((True, [_pack_column(column) for column in zip(*cases, strict=True)]))


def _pack_column(column: tuple[Any, ...]) -> tuple[int, Any]:
    first = column[0]
    if type(first) is np.ndarray and first.ndim and first.dtype.kind in "bif":
        form = (np.ndarray, first.shape, first.dtype)
        if all(type(a) is np.ndarray and (type(a), a.shape, a.dtype) == form for a in column):
            return _ARRAYS, np.array(column)
    if all(type(item) is np.float64 for item in column):
        return _ATOMS, np.array(column)
    if all(type(item) in (float, int, bool, str) for item in column):
        return _ATOMS, column
    return _PICKLES, [pickle.dumps(item) for item in column]


def unpack_cases(data: bytes) -> Iterator[tuple[Any, ...]]:
    """Each case has arguments of its own, which the function may change."""
    by_column, packed = pickle.loads(data)
    if not by_column:
        return map(pickle.loads, packed)
    fresh: dict[int, Any] = {_ARRAYS: np.ndarray.copy, _PICKLES: pickle.loads}
    columns = [map(fresh[form], items) if form in fresh else items for form, items in packed]
    return zip(*columns, strict=True)


def pack_text(text: object) -> object:
    """A JSON tree for a Text, or for one of a message's values."""
    if isinstance(text, Message):
        values = {name: pack_text(value) for name, value in text.values.items()}
        return {"id": text.id, "values": values, "plural": text.plural}
    if isinstance(text, tuple):
        return [pack_text(item) for item in text]
    if isinstance(text, str):
        return text[:MESSAGE_KEPT].encode("utf-8", "replace").decode()
    return text


def pack_value(value: Any, numbers: list[bytes]) -> Any:
    """A JSON tree for plain data. Its numbers are appended to `numbers`, in reading order."""
    if value is None or isinstance(value, bool | str):
        return value
    if isinstance(value, Opaque):
        return {"type": "opaque", "name": value.type_name, "symbols": value.symbols}
    if isinstance(value, list):
        return [pack_value(item, numbers) for item in value]
    if isinstance(value, dict):
        return {"type": "dict", "items": {k: pack_value(v, numbers) for k, v in value.items()}}
    array = np.asarray(value)
    numbers.append(array.tobytes())
    return {"type": "numbers", "shape": array.shape, "imaginary": array.dtype.kind == "c"}
