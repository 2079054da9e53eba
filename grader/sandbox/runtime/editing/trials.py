"""The student's side of the Editor. Each public method answers one request with plain data."""

import math
import os
import sys
from collections import Counter
from collections.abc import Callable, Sequence
from contextlib import suppress
from dataclasses import dataclass, field
from functools import partial
from time import process_time
from typing import Any, NamedTuple

from grader.model.edits import Edit, Patch, Site
from grader.sandbox.runtime.clock import Clock, OutOfTime
from grader.sandbox.runtime.console import Console, without_pauses
from grader.sandbox.runtime.editing.common_edits import common_edits
from grader.sandbox.runtime.editing.convergence import Convergence
from grader.sandbox.runtime.editing.rare_edits import RareEdits
from grader.sandbox.runtime.editing.subject import HookedProgram, OutOfRounds, Subject, work_of
from grader.sandbox.runtime.editing.trace import Sighting, Trace
from grader.sandbox.runtime.packing import pack_value
from grader.sandbox.runtime.program import Program

_SURVEY_ROUNDS = 2000  # an iterative method has shown all its code by then
_OWN_WORK = 250  # what a trial costs us and the grader, in calls of the same duration
_HUNG_WORK = 1_000_000  # charged where only the clock stopped a trial
_LEAST_SECONDS = 1.0  # that the clock leaves a trial
_MOST_EDITS = 10_000  # in one reply


class _Outcome(NamedTuple):
    value: Any = None  # as packed for the reply; None after a failure
    numbers: bytes = b""
    stopped_by: type[BaseException] | None = None


@dataclass
class _Surveyed:
    subject: Subject
    case: bytes
    trace: Trace
    convergence: Convergence
    unedited: _Outcome
    seconds: float  # after which a trial counts as hung
    # Sites whose results are kept, at top level or in a cache: their edits need a new load.
    kept: set[int] = field(default_factory=set)
    has_memory: bool = False  # a second call gives another answer, so every trial needs one
    loading_work: int = 0  # 0 until it is measured
    work_per_round: float = 0.0


def _empty_sympys_cache() -> None:
    """It makes a repeated call look cheap, but an edit or another case finds little in it."""
    if cache := sys.modules.get("sympy.core.cache"):
        cache.clear_cache()


class Trials:
    def __init__(
        self,
        program: Program,
        clock: Clock,
        console: Console,
        seed: Callable[[], None],
        on_patch: Callable[[int], None],
    ) -> None:
        self._hooked = HookedProgram(program, seed)
        self._clock, self._console, self._on_patch = clock, console, on_patch
        self._surveyed: dict[str, _Surveyed] = {}
        self._loaded: Subject | None = None  # whose top-level code has last run, with no edit

    def answer(self, request: str, *arguments: Any) -> tuple[Any, bytes]:
        """The reply's tree and its numbers."""
        self._on_patch(-1)
        with self._console.attached(), without_pauses():
            if request == "trials":
                return self._trials(*arguments)
            return (self._survey if request == "survey" else self._edits)(*arguments), b""

    def _survey(self, function: str, case: bytes, seconds: float) -> dict[str, Any]:
        hooked, began = self._hooked, process_time()
        subject = self._loaded = Subject(hooked, function)
        if subject.imports_when_called:  # the helpers that it imports must be known first
            self._guarded(subject.load, seconds)
            self._guarded(partial(subject.call, case, _SURVEY_ROUNDS), seconds)
            subject = self._loaded = Subject(hooked, function)
        seen: dict[int, Sighting] = {}
        call = partial(subject.call, case, _SURVEY_ROUNDS)
        with hooked.watched(seen) as counts:
            if self._guarded(subject.load, seconds).stopped_by:
                return {"sites": []}
            at_top_level = Counter(counts)
            unedited = self._guarded(call, seconds)
            in_first_call = counts - at_top_level
            if unedited.stopped_by is OutOfTime:
                return {"sites": []}
            again = unedited if unedited.stopped_by else self._guarded(call, seconds)
            in_second_call = counts - at_top_level - in_first_call
        trace = Trace(hooked.code, seen, hooked.own_globals)
        patience = min(seconds, max(_LEAST_SECONDS, 10 * (process_time() - began)))
        convergence = Convergence(trace, in_first_call)
        surveyed = _Surveyed(subject, case, trace, convergence, unedited, patience)
        self._surveyed[function] = surveyed
        surveyed.has_memory = again != unedited
        surveyed.kept.update(
            at_top_level, () if again.stopped_by else in_first_call - in_second_call
        )
        sites = [self._site(number, trace) for number in sorted(seen)]
        return {"sites": sites, "rounds": subject.rounds, "steps": convergence.steps}

    def _site(self, number: int, trace: Trace) -> Site:
        site = trace.code.sites[number]
        file = self._hooked.program.locations.without_root(site.filename).replace("\\", "/")
        return Site(number, file, site.line, trace.is_number(site), trace.constant(site))

    def _edits(self, function: str, sites: Sequence[int], rare: bool) -> list[Edit]:
        trace = self._surveyed[function].trace
        edits_of = RareEdits(trace).of if rare else partial(common_edits, trace=trace)
        edits: list[Edit] = []
        for number in sites:
            with suppress(Exception):  # a student's object may raise when it is looked at
                edits += edits_of(trace.code.sites[number])
            if len(edits) > _MOST_EDITS:
                break
        return edits

    def _trials(
        self,
        function: str,
        cases: bytes,
        case_count: int,
        patches: Sequence[Patch],
        rounds: int,
        allowed: int,
        afresh: bool,
        wary: bool,
    ) -> tuple[dict[str, Any], bytes]:
        """Where `wary`, it looks for lasting harm after each patch, and not after the last only."""
        surveyed = self._surveyed[function]
        if not surveyed.loading_work:
            self._measure(surveyed)
        afresh = afresh or surveyed.has_memory
        outcomes, unfinished, work = [], {}, 0
        for index, patch in enumerate(patches):
            self._on_patch(index)
            outcome, cost = self._trial(surveyed, cases, case_count, patch, rounds, afresh)
            if outcome.stopped_by is OutOfRounds:
                unfinished[index] = surveyed.convergence.share_left
            if wary and self._is_spoilt(surveyed, afresh=True):
                os._exit(1)  # the grader sees which patch it was, and goes on in a new process
            outcomes.append(outcome)
            work += cost
            if work >= allowed:
                break
        self._on_patch(-1)
        if not afresh and self._is_spoilt(surveyed, afresh=False):
            if self._is_spoilt(surveyed, afresh=True):
                os._exit(1)  # the harm lies beyond the program's own variables
            reply, numbers = self._trials(
                function, cases, case_count, patches, rounds, allowed, True, wary
            )
            return reply | {"work": reply["work"] + work}, numbers
        reply = {"values": [each.value for each in outcomes], "unfinished": unfinished}
        return reply | {"work": work}, b"".join(each.numbers for each in outcomes)

    def _trial(
        self,
        surveyed: _Surveyed,
        cases: bytes,
        case_count: int,
        patch: Patch,
        rounds: int,
        afresh: bool,
    ) -> tuple[_Outcome, int]:
        subject = surveyed.subject
        is_kept = any(number in surveyed.kept for number, _ in patch)
        must_load = afresh or is_kept or self._loaded is not subject
        self._loaded = None if is_kept or afresh else subject
        subject.rounds = 0

        def run() -> Any:
            with self._hooked.patched(patch):
                if must_load:
                    subject.load()
                if not surveyed.convergence.steps:
                    return subject.call(cases, rounds)
                with surveyed.convergence.watched(dict(patch)):
                    return subject.call(cases, rounds)

        outcome = self._guarded(run, case_count * surveyed.seconds)
        work = _OWN_WORK + math.ceil(max(subject.rounds, case_count) * surveyed.work_per_round)
        if must_load:
            work += surveyed.loading_work
        if outcome.stopped_by is OutOfTime:
            self._loaded, work = None, work + _HUNG_WORK
        return outcome, work

    def _is_spoilt(self, surveyed: _Surveyed, *, afresh: bool) -> bool:
        """Whether an edit has left its mark, as by writing into a global array."""
        if surveyed.unedited.value is None:
            return False
        outcome, _ = self._trial(surveyed, surveyed.case, 1, (), _SURVEY_ROUNDS, afresh)
        return outcome != surveyed.unedited

    def _measure(self, surveyed: _Surveyed) -> None:
        subject = self._loaded = surveyed.subject

        def work(action: Callable[[], Any]) -> int:
            return work_of(lambda: self._guarded(action, 3 * surveyed.seconds))

        call = partial(subject.call, surveyed.case, _SURVEY_ROUNDS // 3)
        loading = work(subject.load)
        _empty_sympys_cache()
        first_call = work(call)
        _empty_sympys_cache()
        later_call = work(call)
        surveyed.loading_work = loading + max(first_call - later_call, 0)
        surveyed.work_per_round = later_call / max(subject.rounds, 1)

    def _guarded(self, action: Callable[[], Any], seconds: float) -> _Outcome:
        numbers: list[bytes] = []
        stretch = self._clock.begin(seconds)
        try:
            try:
                return _Outcome(pack_value(action(), numbers), b"".join(numbers))
            finally:
                self._clock.end(stretch)
                self._console.take()
        except (OutOfRounds, OutOfTime) as stop:
            return _Outcome(stopped_by=type(stop))
        except BaseException:
            return _Outcome()
