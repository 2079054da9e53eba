"""Parses what a student's process sends. It may be anything, so every part is checked."""

from __future__ import annotations

import math
import re
from typing import Annotated, Any

import msgspec
import numpy as np
from msgspec import Meta, Struct

from grader.model.answers import Answers, Call, Failure, FailureKind, FunctionInfo, Opaque
from grader.sandbox import limits
from grader.sandbox.failures import plain_message
from grader.sandbox.process import Lost

_MAX_DEPTH = 12
_MAX_JSON_BYTES = 4 * limits.MB
_TERMINAL_CODES = re.compile(r"\x1b\[[0-9;]*[A-Za-z]|[\x00-\x08\x0b-\x1f\x7f-\x9f]")

Text = Annotated[str, Meta(max_length=max(limits.MESSAGE_KEPT, limits.PRINTED_KEPT) + 1)]
Size = Annotated[int, Meta(ge=0, le=limits.REPLY_BYTES)]


class _Numbers(Struct, tag="numbers"):
    shape: Annotated[tuple[Size, ...], Meta(max_length=32)]
    imaginary: bool


class _Opaque(Struct, tag="opaque"):
    name: str
    symbols: tuple[str, ...]


class _Dict(Struct, tag="dict"):
    items: dict[str, Any]


class _Failure(Struct):
    kind: FailureKind
    message: Text
    case: Size | None
    location: str


class _Reply(Struct):
    values: Any
    seconds: float
    failure: _Failure | None = None
    printed: list[Text] = []


class Loaded(Struct):
    notes: Annotated[list[Text], Meta(max_length=limits.NOTES_KEPT)]
    hung: list[int]
    functions: dict[str, FunctionInfo]


_LOADED, _REPLY = msgspec.json.Decoder(Loaded), msgspec.json.Decoder(_Reply)
_GARBAGE = (msgspec.MsgspecError, ValueError, RecursionError, OverflowError)
_GARBLED = "It sent the grader something that is not an answer."


def parse_loaded(header: bytes) -> Loaded:
    try:
        if len(header) > limits.MB // 4:
            raise ValueError("too long")
        loaded = _LOADED.decode(header)
    except _GARBAGE as error:
        raise Lost("crash", _GARBLED) from error
    loaded.notes = [_printable(note) for note in loaded.notes]
    return loaded


def parse_answers(header: bytes, numbers: bytes, call: Call, timeout: float) -> Answers:
    if len(header) > _MAX_JSON_BYTES:
        raise Lost("output")
    try:
        reply = _REPLY.decode(header)
        values = _Reader(numbers).value(reply.values, 0)
        if not isinstance(values, list | np.ndarray):
            raise ValueError("not one value for each case")
        count, expected = len(values), len(call.cases)
        if count > expected or (count < expected and reply.failure is None):
            raise ValueError("not one value for each case")
    except _GARBAGE as error:
        raise Lost("crash", _GARBLED) from error
    if isinstance(values, np.ndarray) and values.dtype.kind == "c":
        values = list(values)

    failure = None
    if reply.failure is not None:
        kind = reply.failure.kind
        case = count if reply.failure.case is not None and count < expected else None
        if call.public:
            location = _printable(reply.failure.location[:300])
            failure = Failure(kind, _printable(reply.failure.message), case, location)
        else:  # whatever the process says of a hidden case could carry its inputs
            failure = Failure(kind, plain_message(kind, call.function, timeout), case)
    printed = [_printable(text) for text in reply.printed[:expected]] if call.public else []
    printed += [""] * (expected - len(printed) if call.public else 0)
    return Answers(values, failure, printed, min(max(reply.seconds, 0.0), timeout))


def _printable(text: str) -> str:
    return _TERMINAL_CODES.sub("", text)


class _Reader:
    def __init__(self, numbers: bytes) -> None:
        self._numbers, self._offset = numbers, 0

    def value(self, node: Any, depth: int) -> Any:
        if node is None or isinstance(node, bool | str):
            return node
        if depth > _MAX_DEPTH:
            raise ValueError("nested too deep")
        if isinstance(node, list):
            return [self.value(item, depth + 1) for item in node]
        kind = {"numbers": _Numbers, "opaque": _Opaque}.get(_tag(node), _Dict)
        part = msgspec.convert(node, kind)
        if isinstance(part, _Numbers):
            return self._array(part)
        if isinstance(part, _Opaque):
            return Opaque(part.name[:80], tuple(symbol[:40] for symbol in part.symbols[:20]))
        assert isinstance(part, _Dict)
        return {key: self.value(item, depth + 1) for key, item in part.items.items()}

    def _array(self, part: _Numbers) -> Any:
        if math.prod(size or 1 for size in part.shape) > limits.REPLY_BYTES:
            raise ValueError("empty, yet too large to walk through")
        kind = np.complex128 if part.imaginary else np.float64
        array = np.frombuffer(self._numbers, kind, math.prod(part.shape), self._offset)
        self._offset += array.nbytes
        return array.reshape(part.shape).copy() if part.shape else array.item()


def _tag(node: Any) -> str:
    return str(node.get("type")) if isinstance(node, dict) else ""
