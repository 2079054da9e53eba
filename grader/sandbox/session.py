"""One student's Session: it keeps a loaded process at hand, and replaces one that is lost."""

import pickle
import signal
from collections.abc import Callable, Sequence
from weakref import WeakKeyDictionary

from grader.errors import GraderFault
from grader.model.answers import Answers, Call, Failure, FailureKind, FunctionInfo
from grader.sandbox import wire
from grader.sandbox.failures import plain_message
from grader.sandbox.process import Channel, Lost, Process
from grader.sandbox.replies import Loaded, parse_answers, parse_loaded
from grader.sandbox.runtime.packing import pack_cases
from grader.sandbox.scratch import Scratch

_LOAD_ATTEMPTS = 5
_LOAD_TIMEOUTS = 6  # all top-level statements together, in units of the time limit
_SKIPPED_BECAUSE = {
    "timeout": "it did not finish in time",
    "memory": "it ran out of memory",
    "output": "it wrote far too much",
    "crash": "it crashed the Python interpreter",
}

_packed_cases: WeakKeyDictionary[Call, bytes] = WeakKeyDictionary()


class SandboxSession:
    def __init__(self, plan: wire.LoadPlan, spawn: Callable[[], Process], scratch: Scratch) -> None:
        self._plan, self._spawn, self._scratch = plan, spawn, scratch
        self._channel: Channel | None = None
        self._first: Loaded | None = None
        self._unloadable: Failure | None = None
        self._saw_hidden = False

    @property
    def notes(self) -> Sequence[str]:
        return self._first.notes if self._first else ()

    def describe(self, function: str) -> FunctionInfo:
        return (self._first.functions.get(function) if self._first else None) or FunctionInfo()

    def run(self, call: Call, timeout: float) -> Answers:
        if call.public and self._saw_hidden:
            self.close()  # or it could print the hidden inputs that it remembers
        channel = self._channel or self.load()
        if channel is None:
            return Answers([], self._unloadable)
        self._saw_hidden |= not call.public
        if call not in _packed_cases:
            _packed_cases[call] = pack_cases(call.cases)
        request = pickle.dumps((call.function, call.public, timeout))
        channel.process.send(wire.frame(request, _packed_cases[call]))
        try:
            answers = parse_answers(*channel.receive(timeout, timeout), call, timeout)
        except Lost as lost:
            return self._answers_after(lost, call, timeout)
        if answers.failure and answers.failure.kind in ("timeout", "memory", "crash"):
            self.close()
        return answers

    def load(self) -> Channel | None:
        """Starts a process, leaving out each top-level statement that has brought one down."""
        if self._unloadable or not self._plan["entry"]:
            self._unloadable = self._unloadable or Failure("missing", "No code was handed in.")
            return None
        timeout, skip = self._plan["timeout"], self._plan["skip"]
        for _ in range(_LOAD_ATTEMPTS):
            self._channel = channel = Channel(self._spawn(), self._scratch)
            channel.process.send(wire.frame(pickle.dumps(self._plan)))
            channel.expect_ready()  # confined
            channel.expect_ready()  # files written
            try:
                loaded = parse_loaded(channel.receive(timeout, _LOAD_TIMEOUTS * timeout)[0])
            except Lost as lost:
                statement = self._scratch.progress()[wire.STATEMENT]
                kind, _ = self._bury(lost)
                if not 0 < statement <= 2**32 or int(statement) in skip:
                    break
                skip[int(statement)] = _SKIPPED_BECAUSE[kind]
            else:
                skip.update(dict.fromkeys(loaded.hung, _SKIPPED_BECAUSE["timeout"]))
                self._first = self._first or loaded
                return channel
        message = f"{self._plan['entry']} could not be loaded: {_SKIPPED_BECAUSE[kind]}."
        self._unloadable = Failure(kind, message)
        return None

    def close(self) -> int:
        """Ends the process, if there is one, and returns its exit code."""
        channel, self._channel, self._saw_hidden = self._channel, None, False
        if channel is None:
            return 0
        code = channel.process.stop()
        try:
            self._scratch.reset()
        except OSError as error:
            raise GraderFault(f"{self._scratch.work} cannot be emptied: {error}.") from error
        return code

    def _answers_after(self, lost: Lost, call: Call, timeout: float) -> Answers:
        case = self._scratch.progress()[wire.CASE]
        kind, detail = self._bury(lost)
        message = plain_message(kind, call.function, timeout)
        failure = Failure(
            kind,
            f"{message} {detail}" if detail and call.public else message,
            int(case) if 0 <= case < len(call.cases) else None,
            self.describe(call.function).location if call.public else "",
        )
        return Answers([], failure, seconds=timeout if kind == "timeout" else 0.0)

    def _bury(self, lost: Lost) -> tuple[FailureKind, str]:
        code = self.close()
        if lost.kind != "crash" or lost.detail:
            return lost.kind, lost.detail
        if code == wire.EXIT_OUT_OF_MEMORY:
            return "memory", ""
        if -code in set(signal.Signals):
            return "crash", f"It ended with {signal.Signals(-code).name}."
        return "crash", f"It ended with exit code {code}."
