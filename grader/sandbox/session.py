"""One student's Session: it keeps a loaded process at hand, and replaces one that is lost."""

import os
import pickle
import signal
from collections.abc import Callable, Sequence
from dataclasses import replace
from typing import Literal
from weakref import WeakKeyDictionary

from grader.errors import GraderFault
from grader.model.answers import Answers, Call, Failure, FunctionInfo
from grader.model.edits import Editor
from grader.sandbox import limits, wire
from grader.sandbox.failures import cause_of, plain_failure
from grader.sandbox.pace import call_warnings, loading_warnings
from grader.sandbox.process import Channel, Lost, Process
from grader.sandbox.replies import Loaded, parse_answers, parse_loaded
from grader.sandbox.runtime.locations import Locations
from grader.sandbox.runtime.packing import pack_cases
from grader.sandbox.scratch import Scratch
from grader.wording.messages import Message, Text, message

_LOAD_ATTEMPTS = 5
_UNNEEDED_TIMEOUTS = 6  # for top-level code that no graded function needs, in units of `timeout`
_EDITABLE_TIMEOUTS = 2  # a program that loads for longer is not loaded again for the line search

_packed_cases: WeakKeyDictionary[Call, bytes] = WeakKeyDictionary()


class SandboxSession:
    def __init__(self, plan: wire.LoadPlan, spawn: Callable[[], Process], scratch: Scratch) -> None:
        self._plan, self._spawn, self._scratch = plan, spawn, scratch
        self.time_warnings: list[Text] = []
        self._channel: Channel | None = None
        self._first: Loaded | None = None
        self._unloadable: Failure | None = None
        self._saw_hidden = self._edited = False
        # Seconds that first calls drew from the budget for loading. A new process must derive
        # its formulas again, so only those that were spent in vain outlast the process.
        self._derived = self._derived_in_vain = self._longest_first_call = 0.0

    @property
    def notes(self) -> Sequence[Text]:
        return self._first.notes if self._first else ()

    def describe(self, function: str) -> FunctionInfo:
        return (self._first.functions.get(function) if self._first else None) or FunctionInfo()

    def run(self, call: Call, timeout: float) -> Answers:
        # A public call could print the hidden inputs that the process remembers.
        if self._edited or (call.public and self._saw_hidden):
            self.close()
        channel = self._channel or self.load()
        if channel is None:
            return Answers([], self._unloadable)
        self._saw_hidden |= not call.public
        if call not in _packed_cases:
            _packed_cases[call] = pack_cases(call.cases)
        to_derive = self._left_to_derive(timeout)
        request = pickle.dumps((call.function, call.public, timeout, to_derive))
        channel.process.send(wire.frame(request, _packed_cases[call]))
        # The last case may begin just within the budget.
        total = limits.calls_seconds(timeout, len(call.cases)) + timeout + to_derive
        try:
            answers = parse_answers(*channel.receive(timeout, total), call, timeout)
        except Lost as lost:
            if self.case_in_progress() == 0:
                self._derived_in_vain += max(channel.seconds - timeout, 0.0)
            return self._answers_after(lost, call, timeout)
        self._charge(answers, timeout)
        timed = replace(answers, seconds=max(answers.seconds, channel.seconds))
        self.time_warnings += call_warnings(call, timed, timeout)
        if answers.failure and _spoils_the_process(answers.failure):
            self.close()
        return answers

    def _left_to_derive(self, timeout: float) -> float:
        loading = self._first.seconds if self._first else 0.0
        used = loading + self._derived + self._derived_in_vain
        return max(limits.loading_seconds(timeout) - used, 0.0)

    def _charge(self, answers: Answers, timeout: float) -> None:
        drawn = max(answers.slowest - timeout, 0.0)
        self._longest_first_call = max(self._longest_first_call, answers.slowest)
        if answers.failure and answers.failure.kind == "timeout":
            self._derived_in_vain += drawn
        else:
            self._derived += drawn

    def editor(self) -> Editor | None:
        from grader.sandbox.editor import SandboxEditor  # right answers never need it

        most = _EDITABLE_TIMEOUTS * self._plan["timeout"]
        if self._first is None or max(self._first.seconds, self._longest_first_call) > most:
            return None
        return SandboxEditor(self, self._plan["timeout"])

    def text_of(self, file: str) -> str | None:
        plan = self._plan
        for number, source in plan["cells"]:
            if file == Locations("", []).path(plan["entry"], number).replace(os.sep, "/"):
                return source
        if file.endswith(".py") and file in plan["files"] and file not in plan["provided"]:
            return plan["files"][file].decode("utf-8", "replace")
        return None

    def channel_for_editing(self) -> Channel | None:
        """To a process that answers no Call, before or after: it knows no hidden input, and what
        the edits do to it reaches no score."""
        if not self._edited:
            self.close()
            self.load()
            self._edited = self._channel is not None
        return self._channel

    def case_in_progress(self) -> float:
        return self._scratch.progress()[wire.CASE]

    def load(self) -> Channel | None:
        """Starts a process, leaving out each top-level statement that has brought one down."""
        if self._unloadable:
            return None
        timeout, skip = self._plan["timeout"], self._plan["skip"]
        total = limits.loading_seconds(timeout) + _UNNEEDED_TIMEOUTS * timeout
        for _ in range(_LOAD_ATTEMPTS):
            self._channel = channel = Channel(self._spawn(), self._scratch)
            channel.process.send(wire.frame(pickle.dumps(self._plan)))
            channel.expect_ready()  # confined
            channel.expect_ready()  # files written
            try:
                loaded = parse_loaded(channel.receive(timeout, total)[0])
            except Lost as lost:
                statement = self._scratch.progress()[wire.STATEMENT]
                kind, _ = self._bury(lost)
                if not 0 < statement <= 2**32 or int(statement) in skip:
                    break
                skip[int(statement)] = kind
            else:
                skip.update(loaded.given_up)
                if self._first is None:
                    self._first = loaded
                    self.time_warnings += loading_warnings(loaded.seconds, timeout)
                return channel
        said = message(
            "{file} could not be loaded: {cause}",
            file=self._plan["entry"],
            cause=cause_of(kind, timeout),
        )
        self._unloadable = Failure(kind, said)
        return None

    def close(self) -> int:
        """Ends the process, if there is one, and returns its exit code."""
        channel, self._channel = self._channel, None
        self._saw_hidden = self._edited = False
        self._derived = 0.0
        if channel is None:
            return 0
        code = channel.process.stop()
        try:
            self._scratch.reset()
        except OSError as error:
            raise GraderFault(f"{self._scratch.work} cannot be emptied: {error}.") from error
        return code

    def _answers_after(self, lost: Lost, call: Call, timeout: float) -> Answers:
        case = self.case_in_progress()
        kind, detail = self._bury(lost)
        known_case = int(case) if 0 <= case < len(call.cases) else None
        failure = plain_failure(kind, call.function, timeout, known_case, lost.overrun)
        if call.public:
            failure = replace(failure, location=self.describe(call.function).location)
            if detail:
                said = message("{failure} {cause}", failure=failure.message, cause=detail)
                failure = replace(failure, message=said)
        return Answers([], failure)

    def _bury(
        self, lost: Lost
    ) -> tuple[Literal["timeout", "memory", "output", "crash"], Message | None]:
        code = self.close()
        if lost.kind != "crash" or lost.detail:
            return lost.kind, lost.detail
        if code == wire.EXIT_OUT_OF_MEMORY:
            return "memory", None
        if -code in set(signal.Signals):
            return "crash", message("It ended with {signal}.", signal=signal.Signals(-code).name)
        return "crash", message("It ended with exit code {code}.", code=code)


def _spoils_the_process(failure: Failure) -> bool:
    """Code that was interrupted may have left anything half done."""
    if failure.kind == "timeout":
        return failure.case is not None and failure.overrun != "all calls"
    return failure.kind in ("memory", "crash")
