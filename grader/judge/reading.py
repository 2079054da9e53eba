"""From what a function returned to an array of the exercise's shape, or to why there is none."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

import numpy as np

from grader.answers import Opaque
from grader.formatting import listing
from grader.key import ExerciseFacts, Numbers, Returns
from grader.layout import pad
from grader.meanings import MEANINGS

_MAX_ROWS = 64
_LARGEST = 1e100  # beyond this, squares overflow while an answer is compared


class Unreadable(Exception):
    """An answer that is not numbers of the right shape. `cause` follows "It returned"."""

    def __init__(self, cause: str, value: Any = None) -> None:
        super().__init__(cause)
        self.cause, self.value, self.case = cause, value, 0


def _word(text: str) -> str:
    return "".join(filter(str.isalnum, text.casefold()))


def _plain(value: Any, returns: Returns) -> Any:
    if isinstance(value, str):
        words = [_word(label) for label in returns.labels]
        if _word(value) in words:
            return words.index(_word(value))
        if words:
            allowed = listing([repr(label) for label in returns.labels], "or")
            raise Unreadable(f"a word other than {allowed}")
        raise Unreadable("text, not numbers")
    if isinstance(value, Opaque):
        if value.symbols:
            raise Unreadable(
                f"a formula that still holds the symbol(s) {', '.join(value.symbols)}. "
                "Substitute numbers for all of them"
            )
        raise Unreadable(f"an object of type {value.type_name}, not numbers")
    if isinstance(value, dict):
        by_word = {_word(key): item for key, item in value.items()}
        if not returns.fields:
            raise Unreadable("a dict, not numbers in order")
        if missing := [field for field in returns.fields if _word(field) not in by_word]:
            raise Unreadable(f"a dict without {listing(missing)}")
        value = [by_word[_word(field)] for field in returns.fields]
    if isinstance(value, list | tuple):
        return [_plain(item, returns) for item in value]
    if value is None:
        if returns.label_field is None and "none" in returns.labels:
            return returns.labels.index("none")
        raise Unreadable("None where a number belongs")
    return value


def _numbers(value: Any, returns: Returns) -> Numbers:
    plain = _plain(value, returns)
    try:
        array = np.asarray(plain)
    except ValueError:
        try:  # such as [array([0.3]), 0.5]
            array = np.asarray([np.squeeze(item) for item in plain])
        except ValueError:
            raise Unreadable("pieces of different sizes, not one array") from None
    if array.dtype.kind == "c":
        if np.abs(array.imag).max(initial=0) > 1e-9:
            raise Unreadable("complex numbers")
        array = array.real
    return array.astype(float)


def _squeezed(shape: Sequence[int]) -> tuple[int, ...]:
    return tuple(size for size in shape if size != 1)


def _shape_text(shape: Sequence[int]) -> str:
    return f"shape {tuple(shape)}" if len(shape) else "a single value"


def _shaped(array: Numbers, shape: Sequence[int], returns: Returns, transposed: bool) -> Numbers:
    if MEANINGS[returns.meaning].collection:
        width, rows = shape[1], np.atleast_2d(np.squeeze(array))
        if array.size == 0:
            return np.zeros((0, width))
        if rows.ndim == 2 and width in rows.shape and rows.size <= _MAX_ROWS * width:
            return rows if rows.shape[1] == width else rows.T
        raise Unreadable(f"{_shape_text(array.shape)}, not rows of {width} numbers", array)
    wanted = shape[::-1] if transposed else shape
    if _squeezed(array.shape) != _squeezed(wanted):
        fields = f" ({', '.join(returns.fields)})" if returns.fields else ""
        raise Unreadable(f"{_shape_text(array.shape)}, not {_shape_text(shape)}{fields}", array)
    return array.reshape(wanted).T if transposed else array.reshape(wanted)


def _one(value: Any, shape: Sequence[int], returns: Returns, transposed: bool) -> Numbers:
    if value is None and MEANINGS[returns.meaning].collection:
        value = []
    elif value is None and "none" not in returns.labels:
        raise Unreadable("None")
    array = _shaped(_numbers(value, returns), shape, returns, transposed)
    if np.isnan(array).any():
        raise Unreadable("NaN. Look for 0/0, or a root or arccos out of range", array)
    if np.abs(array).max(initial=0) > _LARGEST:
        raise Unreadable("an infinite value. Look for a division by zero", array)
    if returns.meaning == "flag" and array not in (0, 1):
        raise Unreadable("a number, not True or False", array)
    return array


def read_values(facts: ExerciseFacts, values: Any, first: int, transposed: bool = False) -> Numbers:
    """The raw answers to the cases from `first` on. Raises Unreadable with the case's index."""
    returns, target = facts.returns, facts.cases.raw.shape[1:]
    shapes = facts.cases.shapes[first : first + len(values)]
    collection = MEANINGS[returns.meaning].collection
    if isinstance(values, list) and set(map(type, values)) <= {bool, float}:
        values = np.array(values, dtype=float)
    if (
        isinstance(values, np.ndarray)
        and not (collection or transposed)
        and _squeezed(values.shape[1:]) == _squeezed(target)
        and shapes.count(list(target)) == len(shapes)
        and (np.abs(values) <= _LARGEST).all()
        and (returns.meaning != "flag" or ((values == 0) | (values == 1)).all())
    ):
        return values.reshape(len(values), *target)
    arrays = []
    for case, (value, shape) in enumerate(zip(values, shapes, strict=True), start=first):
        try:
            arrays.append(_one(value, shape, returns, transposed))
        except Unreadable as unreadable:
            unreadable.case = case
            raise
    if collection:
        return pad(arrays, (max([1, *map(len, arrays)]), target[1]), np.nan)
    return pad(arrays, target, 0.0)
