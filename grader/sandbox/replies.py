"""Parses what a student's process sends. It may be anything, so every part is checked."""

from __future__ import annotations

import math
from dataclasses import replace
from typing import Annotated, Any, Literal, NamedTuple

import msgspec
import numpy as np
from msgspec import Meta, Struct

from grader.model.answers import Answers, Call, Failure, FailureKind, FunctionInfo, Opaque, Overrun
from grader.sandbox import limits
from grader.sandbox.failures import plain_failure
from grader.sandbox.process import Lost, garbled
from grader.sandbox.wire import Breakdown
from grader.wording.characters import harmless
from grader.wording.messages import PLACEHOLDER, Message, Text

_MAX_DEPTH = 12
_MAX_JSON_BYTES = 4 * limits.MB
_MAX_WORDED = 10 * limits.MESSAGE_KEPT  # characters of a message, with its values in place

Short = Annotated[str, Meta(max_length=max(limits.MESSAGE_KEPT, limits.PRINTED_KEPT) + 1)]
Size = Annotated[int, Meta(ge=0, le=limits.REPLY_BYTES)]
Seconds = Annotated[float, Meta(ge=0, le=1e9)]
Whole = Annotated[int, Meta(ge=-(2**53), le=2**53)]


class _Message(Struct, forbid_unknown_fields=True):
    id: Short
    values: dict[Short, Short | Whole | float | _Message | tuple[Short | _Message, ...]]
    plural: Short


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
    message: Short | _Message
    case: Size | None
    location: str
    overrun: Overrun | None = None
    returned_none: bool = False


class _Reply(Struct):
    values: Any
    seconds: Seconds
    slowest: Seconds = 0.0
    location: str = ""
    failure: _Failure | None = None
    printed: list[Short] = []


class _Loaded(Struct):
    notes: Annotated[list[Short | _Message], Meta(max_length=limits.NOTES_KEPT)]
    given_up: dict[int, Literal["timeout", "slow"]]
    seconds: Seconds
    functions: dict[str, FunctionInfo]


class Loaded(NamedTuple):
    notes: list[Text]
    given_up: dict[int, Breakdown]  # statements that ran out of time
    seconds: float  # taken from the budget for loading
    functions: dict[str, FunctionInfo]


_LOADED, _REPLY = msgspec.json.Decoder(_Loaded), msgspec.json.Decoder(_Reply)
GARBAGE = (msgspec.MsgspecError, ValueError, RecursionError, OverflowError)


def parse_loaded(header: bytes) -> Loaded:
    try:
        if len(header) > limits.MB // 4:
            raise ValueError("too long")
        loaded = _LOADED.decode(header)
        notes = [_text(note) for note in loaded.notes]
    except GARBAGE as error:
        raise garbled() from error
    # A doubt is the grader's to raise.
    functions = {name: replace(info, doubt="") for name, info in loaded.functions.items()}
    return Loaded(notes, dict(loaded.given_up), loaded.seconds, functions)


def parse_answers(header: bytes, numbers: bytes, call: Call, timeout: float) -> Answers:
    if len(header) > _MAX_JSON_BYTES:
        raise Lost("output")
    try:
        reply = _REPLY.decode(header)
        values = ValueReader(numbers).value(reply.values, 0)
        if not isinstance(values, list | np.ndarray):
            raise ValueError("not one value for each case")
        count, expected = len(values), len(call.cases)
        if count > expected or (count < expected and reply.failure is None):
            raise ValueError("not one value for each case")
        failure = _failure(reply.failure, count, call, timeout) if reply.failure else None
    except GARBAGE as error:
        raise garbled() from error
    if isinstance(values, np.ndarray) and values.dtype.kind == "c":
        values = list(values)
    if not call.public:
        return Answers(values, failure, [], reply.seconds, slowest=reply.slowest)
    printed = [harmless(text) for text in reply.printed[:expected]]
    printed += [""] * (expected - len(printed))
    location = _location(reply.location)
    return Answers(
        values, failure, printed, reply.seconds, slowest=reply.slowest, location=location
    )


def _failure(sent: _Failure, answered: int, call: Call, timeout: float) -> Failure:
    case = answered if sent.case is not None and answered < len(call.cases) else None
    if not call.public:  # whatever the process says of a hidden case could carry its inputs
        return plain_failure(sent.kind, call.function, timeout, case, sent.overrun)
    said, location = _text(sent.message), _location(sent.location)
    return Failure(sent.kind, said, case, location, sent.overrun, sent.returned_none)


def _location(sent: str) -> str:
    return harmless(sent[:300])


def _text(sent: str | _Message) -> Text:
    text = _rebuilt(sent, 0)
    if _worded_size(text) > _MAX_WORDED:
        raise ValueError("too long")
    return text


def _rebuilt(sent: str | _Message, depth: int) -> Text:
    if isinstance(sent, str):
        return harmless(sent)
    if depth > _MAX_DEPTH:
        raise ValueError("nested too deep")
    text = Message(harmless(sent.id), {}, harmless(sent.plural))
    for name, value in sent.values.items():
        if isinstance(value, tuple):
            text.values[name] = tuple(_rebuilt(item, depth + 1) for item in value)
        elif isinstance(value, int | float):
            text.values[name] = value
        else:
            text.values[name] = _rebuilt(value, depth + 1)
    return text


def _worded_size(value: object) -> int:
    """At least its length once worded. Templates that repeat a value multiply it at each level."""
    if isinstance(value, tuple):
        return sum(_worded_size(item) + len(", ") for item in value)
    if not isinstance(value, Message):
        return len(f"{value:.9f}" if isinstance(value, int | float) else str(value))
    templates = value.id + value.plural
    quoted = [name for name, _ in PLACEHOLDER.findall(templates)]
    return len(templates) + sum(
        len(name) + max(quoted.count(name), 1) * _worded_size(item)
        for name, item in value.values.items()
    )


class ValueReader:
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
