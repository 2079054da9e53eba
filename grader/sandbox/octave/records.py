"""Parses what Octave sends. It may be anything, so every part is checked.

A record is a line of words, of which `m/kinegrade_words.m` describes the grammar.
"""

from __future__ import annotations

import math
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import islice
from typing import Any

import numpy as np

from grader.model.answers import Opaque
from grader.model.arrays import Array
from grader.sandbox import limits
from grader.sandbox.process import garbled
from grader.wording.characters import harmless

_MAX_DEPTH = 12
_MAX_DIMENSIONS = 8
_MAX_FRAMES = 300


@dataclass(frozen=True)
class Raised:
    """An error, as MATLAB or Octave reports it."""

    identifier: str
    text: str
    frames: list[tuple[str, int]]  # file and line, the innermost first


def parse_value(record: bytes) -> Any:
    words = iter(record.replace(b"NA", b"NaN").split())  # NA is Octave's own missing value
    try:
        value = _value(words, 0)
    except (ValueError, TypeError, StopIteration, OverflowError) as error:
        raise garbled() from error
    if next(words, None) is not None:
        raise garbled()
    return value


def parse_error(record: bytes) -> Raised:
    match parse_value(record):
        case [str(identifier), str(text), list(stack)]:
            frames = []
            for frame in stack[:_MAX_FRAMES]:
                match frame:
                    case [str(file), float(line)] if abs(line) < 1e9:
                        frames.append((file, int(line)))
            return Raised(identifier, harmless(text[: limits.MESSAGE_KEPT]), frames)
    raise garbled()


def _value(words: Iterator[bytes], depth: int) -> Any:
    if depth > _MAX_DEPTH:
        raise ValueError("nested too deep")
    match next(words):
        case b"real":
            return _plain(_array(words))
        case b"complex":
            return _plain(_array(words) + 1j * _array(words))
        case b"logical":
            flags = _plain(_array(words))
            return bool(flags) if isinstance(flags, float) else flags
        case b"text":
            return _text(words)
        case b"list":
            return [_value(words, depth + 1) for _ in range(_count(words))]
        case b"struct":
            return {_text(words): _value(words, depth + 1) for _ in range(_count(words))}
        case b"object":
            return Opaque(harmless(_text(words)[:80]))
        case b"nothing":
            return None
    raise ValueError("no such kind")


def _count(words: Iterator[bytes], most: int = limits.REPLY_BYTES) -> int:
    count = int(next(words))
    if not 0 <= count <= most:
        raise ValueError("no count")
    return count


def _text(words: Iterator[bytes]) -> str:
    codes = [int(word) for word in islice(words, _count(words))]
    if max(codes, default=0) > 0xFF:  # MATLAB sends characters, and Octave bytes
        return "".join(map(chr, codes))
    return bytes(codes).decode("utf-8", "replace")


def _array(words: Iterator[bytes]) -> Array:
    shape = [_count(words) for _ in range(_count(words, _MAX_DIMENSIONS))]
    if math.prod(size or 1 for size in shape) > limits.REPLY_BYTES:
        raise ValueError("too large")
    numbers = [float(word) for word in islice(words, math.prod(shape))]
    return np.array(numbers).reshape(shape, order="F")


def _plain(array: np.ndarray[Any, Any]) -> Any:
    """MATLAB has only matrices. Here a number is a number, and a vector has one axis."""
    if array.size == 1:
        return array.item()
    if array.ndim == 2 and 1 in array.shape:
        return array.ravel()
    return np.moveaxis(array, 2, 0) if array.ndim == 3 and _has_pages(array) else array


def _has_pages(stack: Array) -> bool:
    """MATLAB stacks matrices along the last axis, but a stack along the first is right too."""
    first, rows, last = stack.shape
    if first == rows == last:
        last_rows = stack[:, -1]
        return not (last_rows == np.eye(last)[-1]).all()
    return bool(rows != last)
