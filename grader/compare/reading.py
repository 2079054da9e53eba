"""From what a function returned to an array of the exercise's shape, or to why there is none."""

from __future__ import annotations

import re
from collections.abc import Sequence
from typing import Any

import numpy as np

from grader.compare.comparisons import COMPARISONS, OF_ANY_LENGTH
from grader.compare.layout import pad
from grader.model.answers import Opaque
from grader.model.arrays import Array
from grader.model.key import Question, Returns
from grader.wording.characters import bare_word
from grader.wording.messages import Message, counted, message

_MAX_ROWS = 64
_MAX_LENGTH = 10_000  # rows, such as the points of a path
_LARGEST = 1e100  # beyond this, squares overflow while an answer is compared


class Unreadable(Exception):
    """An answer that is not numbers of the right shape."""

    def __init__(self, cause: Message, value: Array | None = None) -> None:
        super().__init__(cause)
        self.cause, self.value, self.case = cause, value, 0


class ReturnedNone(Unreadable):
    def __init__(self) -> None:
        super().__init__(message("It returned None. Does every path end in `return`?"))


def _plain(value: Any, returns: Returns) -> Any:
    if isinstance(value, str):
        words = [bare_word(label) for label in returns.labels]
        if bare_word(value) in words:
            return words.index(bare_word(value))
        if words:
            allowed = [repr(label) for label in returns.labels]
            raise Unreadable(message("It returned a word other than {words:or}.", words=allowed))
        raise Unreadable(message("It returned text, not numbers."))
    if isinstance(value, Opaque):
        if value.symbols:
            raise Unreadable(
                counted(
                    "It returned a formula that still holds the symbol {symbols:comma}. "
                    "Substitute a number for it.",
                    "It returned a formula that still holds the symbols {symbols:comma}. "
                    "Substitute numbers for all of them.",
                    len(value.symbols),
                    symbols=value.symbols,
                )
            )
        raise Unreadable(
            message("It returned an object of type {type}, not numbers.", type=value.type_name)
        )
    if isinstance(value, dict):
        by_word = {bare_word(key): item for key, item in value.items()}
        if not returns.fields:
            raise Unreadable(message("It returned a dict, not numbers in order."))
        if missing := [field for field in returns.fields if bare_word(field) not in by_word]:
            raise Unreadable(message("It returned a dict without {keys}.", keys=missing))
        value = [by_word[bare_word(field)] for field in returns.fields]
    if isinstance(value, list | tuple):
        return [_plain(item, returns) for item in value]
    if value is None:
        if returns.label_field is None and "none" in returns.labels:
            return returns.labels.index("none")
        raise Unreadable(message("It returned None where a number belongs."))
    return value


def _numbers(value: Any, returns: Returns) -> Array:
    plain = _plain(value, returns)
    try:
        array = np.asarray(plain)
    except ValueError:
        try:  # such as [array([0.3]), 0.5]
            array = np.asarray([np.squeeze(item) for item in plain])
        except ValueError:
            raise Unreadable(
                message("It returned pieces of different sizes, not one array.")
            ) from None
    if array.dtype.kind == "c":
        if np.abs(array.imag).max(initial=0) > 1e-9:
            raise Unreadable(message("It returned complex numbers."))
        array = array.real
    return array.astype(float)


def _squeezed(shape: Sequence[int]) -> tuple[int, ...]:
    return tuple(size for size in shape if size != 1)


def _not_rows(shape: tuple[int, ...], width: int) -> Message:
    return counted(
        "The answer has shape {shape}, not rows of {count} number.",
        "The answer has shape {shape}, not rows of {count} numbers.",
        width,
        shape=str(shape),
    )


def _other_shape(yours: tuple[int, ...], right: tuple[int, ...], fields: Sequence[str]) -> Message:
    wanted = f"{right} ({', '.join(fields)})" if fields else str(right)
    if not yours:
        return message("The answer is a single value, not shape {wanted}.", wanted=wanted)
    if not right:
        return message("The answer has shape {shape}, not a single value.", shape=str(yours))
    return message(
        "The answer has shape {shape}, not shape {wanted}.", shape=str(yours), wanted=wanted
    )


def _shaped(array: Array, shape: Sequence[int], returns: Returns, transposed: bool) -> Array:
    if COMPARISONS[returns.meaning].collection:
        width, rows = shape[1], np.atleast_2d(np.squeeze(array))
        if array.size == 0:
            return np.zeros((0, width))
        most = _MAX_LENGTH if returns.meaning in OF_ANY_LENGTH else _MAX_ROWS
        if rows.ndim == 2 and width in rows.shape and rows.size <= most * width:
            return rows if rows.shape[1] == width else rows.T
        raise Unreadable(_not_rows(array.shape, width), array)
    wanted = shape[::-1] if transposed else shape
    if _squeezed(array.shape) != _squeezed(wanted):
        raise Unreadable(_other_shape(array.shape, tuple(shape), returns.fields), array)
    return array.reshape(wanted).T if transposed else array.reshape(wanted)


def _chosen(value: Any, letters: Sequence[str]) -> Array:
    """From such as "b, c", "(b) and (c)", "bc" or ["B", "C"], a 1 for each chosen letter."""
    texts = value if isinstance(value, list) else [value]
    words = []
    if all(isinstance(text, str) for text in texts):
        words = [w for w in re.findall(r"\w+|[-–]", " ".join(texts).lower()) if w != "and"]
    if len(words) == 1 and list(words[0]) == sorted(set(words[0])):
        words = list(words[0])
    if not words or not set(words) <= set(letters):
        said = message("Give only letters from {letters:comma}.", letters=letters)
        raise Unreadable(said)
    return np.array([letter in words for letter in letters], dtype=float)


def _one(value: Any, shape: Sequence[int], returns: Returns, transposed: bool) -> Array:
    if returns.meaning == "choice":
        return _chosen(value, returns.labels)
    if returns.meaning == "working" and _numbers(value, returns).size == 1:
        return np.append(np.full(shape[0] - 1, np.nan), _numbers(value, returns))
    if value is None and COMPARISONS[returns.meaning].collection:
        value = []
    elif value is None and "none" not in returns.labels:
        raise ReturnedNone()
    array = _shaped(_numbers(value, returns), shape, returns, transposed)
    if np.isnan(array).any():
        raise Unreadable(
            message("The answer holds NaN. Look for 0/0, or a root or arccos out of range."), array
        )
    if np.abs(array).max(initial=0) > _LARGEST:
        raise Unreadable(
            message("The answer holds an infinite value. Look for a division by zero."), array
        )
    if returns.meaning == "flag" and array not in (0, 1):
        raise Unreadable(message("The answer is a number, not True or False."), array)
    return array


def read_values(
    question: Question, values: Any, shapes: list[list[int]], transposed: bool = False
) -> Array:
    """The raw answers, which should have these shapes, in metres and radians.

    Raises Unreadable with the case's index.
    """
    raw, scale = _as_given(question, values, shapes, transposed), question.returns.scale
    return raw if scale == 1 else raw / scale


def _as_given(question: Question, values: Any, shapes: list[list[int]], transposed: bool) -> Array:
    returns, target = question.returns, question.cases.raw.shape[1:]
    collection = COMPARISONS[returns.meaning].collection
    if isinstance(values, list) and set(map(type, values)) <= {bool, float}:
        values = np.array(values, dtype=float)
    if (
        isinstance(values, np.ndarray)
        and not (collection or transposed or returns.meaning == "choice")
        and _squeezed(values.shape[1:]) == _squeezed(target)
        and shapes.count(list(target)) == len(shapes)
        and (np.abs(values) <= _LARGEST).all()
        and (returns.meaning != "flag" or ((values == 0) | (values == 1)).all())
    ):
        return values.reshape(len(values), *target)
    arrays = []
    for case, (value, shape) in enumerate(zip(values, shapes, strict=True)):
        try:
            arrays.append(_one(value, shape, returns, transposed))
        except Unreadable as unreadable:
            unreadable.case = case
            raise
    if collection:
        return pad(arrays, (max([1, *map(len, arrays)]), target[1]), np.nan)
    return pad(arrays, target, 0.0)
