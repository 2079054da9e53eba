"""The grader's side of the Editor: it asks a student's process, and outlives that process."""

from __future__ import annotations

import pickle
from collections.abc import Callable, Sequence
from functools import partial
from typing import Annotated, Any, Protocol, TypeVar

import msgspec
import numpy as np
from msgspec import Meta, Struct

from grader.model.edits import Cases, Edit, Outcomes, Patch, Site, Survey
from grader.sandbox import limits, wire
from grader.sandbox.process import Channel, Lost, garbled
from grader.sandbox.replies import GARBAGE, ValueReader
from grader.sandbox.runtime.packing import pack_cases

_MOST_LOSSES = 8  # of the process, each of which costs a new load
_LOST_WORK = 200_000  # charged for each
_TIMEOUTS_IN_ALL = 6  # the last guard: all requests together, in units of the time limit
_LEAST_SECONDS_IN_ALL = 30.0
_MOST_SITES = _MOST_EDITS = 12_000  # that are read from one reply
_MAX_JSON_BYTES = 4 * limits.MB

Count = Annotated[int, Meta(ge=0, le=2**40)]
Reply = TypeVar("Reply")


class _Survey(Struct):
    sites: list[Site]
    rounds: Count = 0
    steps: Count = 0


class _Outcomes(Struct):
    values: list[Any]
    unfinished: dict[int, Annotated[float, Meta(ge=0, le=1)]]
    work: Count


class _Session(Protocol):
    def channel_for_editing(self) -> Channel | None: ...
    def close(self) -> int: ...
    def case_in_progress(self) -> float: ...


class SandboxEditor:
    def __init__(self, session: _Session, timeout: float) -> None:
        self._session, self._timeout = session, timeout
        self._channel: Channel | None = None
        # They number the sites, so a new process does them again.
        self._surveys: list[tuple[Any, ...]] = []
        self._fatal: set[Patch] = set()
        self._losses = 0
        self._wary = False  # an edit has done harm that did not show at once
        self._seconds_left = max(_TIMEOUTS_IN_ALL * timeout, _LEAST_SECONDS_IN_ALL)
        self._patch_in_progress = -1.0

    def survey(self, function: str, case: tuple[Any, ...]) -> Survey:
        request = ("survey", function, pack_cases([case]), self._timeout)
        survey = self._ask(request, _read_survey)
        if survey is None:
            return Survey()
        self._surveys.append(request)
        return survey

    def edits(self, function: str, sites: Sequence[int], *, rare: bool) -> Sequence[Edit]:
        return self._ask(("edits", function, list(sites), rare), _read_edits) or ()

    def trials(
        self,
        function: str,
        cases: Cases,
        patches: Sequence[Patch],
        *,
        rounds: int,
        work: int,
        afresh: bool = False,
    ) -> Outcomes:
        if not patches or patches[0] in self._fatal:
            return Outcomes([None] * len(patches[:1]), work=_LOST_WORK)
        # One that has brought a process down ends the batch, and is passed over in the next.
        count = next((i for i, patch in enumerate(patches) if patch in self._fatal), len(patches))
        options = (rounds, work, afresh, self._wary)
        request = ("trials", function, pack_cases(cases), len(cases), patches[:count], *options)
        outcomes = self._ask(request, partial(_read_outcomes, patches=count, cases=len(cases)))
        if outcomes is not None:
            return outcomes
        if 0 <= self._patch_in_progress < count:
            self._fatal.add(patches[int(self._patch_in_progress)])
        elif self._wary:
            return Outcomes([None] * count, work=max(work, _LOST_WORK))
        else:
            self._wary = True
        return self.trials(function, cases, patches, rounds=rounds, work=work, afresh=afresh)

    def _ask(self, request: tuple[Any, ...], read: Callable[[bytes, bytes], Reply]) -> Reply | None:
        self._patch_in_progress = -1
        if self._losses >= _MOST_LOSSES or self._seconds_left <= 0:
            return None
        try:
            channel = self._session.channel_for_editing()
            if channel is not self._channel:
                self._channel = channel
                for survey in self._surveys:
                    self._exchange(survey)
            reply = self._exchange(request)
            try:
                return read(*reply)
            except GARBAGE as error:
                raise garbled() from error
        except Lost:
            if self._channel is not None:
                self._patch_in_progress = self._session.case_in_progress()
            self._session.close()
            self._channel, self._losses = None, self._losses + 1
            return None

    def _exchange(self, request: tuple[Any, ...]) -> tuple[bytes, bytes]:
        channel = self._channel
        if channel is None:
            raise Lost("crash")
        channel.process.send(wire.frame(pickle.dumps(wire.EDITING), pickle.dumps(request)))
        try:
            header, numbers = channel.receive(self._timeout, self._seconds_left)
        finally:
            self._seconds_left -= channel.seconds
        if len(header) > _MAX_JSON_BYTES:
            raise Lost("output")
        return header, numbers


def _read_survey(header: bytes, numbers: bytes) -> Survey:
    survey = msgspec.json.decode(header, type=_Survey)
    return Survey(survey.sites[:_MOST_SITES], survey.rounds, survey.steps)


def _read_edits(header: bytes, numbers: bytes) -> list[Edit]:
    edits = msgspec.json.decode(header, type=list[Edit])
    return [edit for edit in edits[:_MOST_EDITS] if edit.patch]


def _read_outcomes(header: bytes, numbers: bytes, patches: int, cases: int) -> Outcomes:
    reply, reader = msgspec.json.decode(header, type=_Outcomes), ValueReader(numbers)
    if not 0 < len(reply.values) <= patches:
        raise ValueError("not one outcome for each patch")
    outcomes = [reader.value(node, 0) for node in reply.values]
    for index, values in enumerate(outcomes):
        if values is None:
            continue
        if not isinstance(values, list | np.ndarray) or len(values) != cases:
            raise ValueError("not one value for each case")
        if isinstance(values, np.ndarray) and values.dtype.kind == "c":
            outcomes[index] = list(values)
    return Outcomes(outcomes, reply.unfinished, reply.work)
