"""Turns a Call into requests, and what comes back into Answers, whichever program runs the code."""

from __future__ import annotations

import os
from abc import ABC, abstractmethod
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import Any
from weakref import WeakKeyDictionary

import numpy as np

from grader.intake.matlab.project import Project
from grader.model.answers import Answers, Call, Failure, FunctionInfo, Workspace
from grader.sandbox.failures import plain_failure
from grader.sandbox.octave import doubts
from grader.sandbox.octave.blame import Blame
from grader.sandbox.octave.callees import Callee, Script, find_callees
from grader.sandbox.octave.layout import Layout, Origin
from grader.sandbox.octave.literals import cell, quoted
from grader.sandbox.octave.records import Raised
from grader.wording.messages import Text, message

_case_texts: WeakKeyDictionary[Call, str] = WeakKeyDictionary()  # a Call lasts for the class


@dataclass
class Reply:
    """It stops at the first case that raises."""

    values: list[Any] = field(default_factory=list)
    printed: list[str] = field(default_factory=list)
    raised: Raised | None = None
    seconds: float = 0.0
    slowest: float = 0.0
    compared_complex: bool = False


def _request(function: str, outputs: int, cases: str) -> str:
    return f"callee = {quoted(function)}; outputs = {outputs}; cases = {{{cases}}};"


class Exchange:
    """`folders` are where the files lie while they run."""

    def __init__(
        self, project: Project, workspace: Workspace, folders: Sequence[str], in_octave: bool
    ) -> None:
        self.project, self._folders, self._in_octave = project, folders, in_octave
        self.callees = find_callees(project, workspace)
        self.layout = Layout(project, self.callees.values(), rewrite=in_octave)
        self.scripts_run: set[Script] = set()  # in the present process
        self.all_outputs: set[str] = set()  # the exercises whose outputs come as a list

    def answers(self, call: Call, ask: Callable[[str, int], Reply]) -> Answers:
        """`ask` takes a request and its number of cases."""
        callee = self.callees[call.function]
        for script in callee.scripts:
            if script not in self.scripts_run:
                if raised := ask(_request(self.layout.runner_of(script), 0, "{}"), 1).raised:
                    return Answers([], self._failure(callee, raised, call, None))
                self.scripts_run.add(script)
        outputs = self.outputs_of(call.function)
        if call.function not in self.all_outputs:
            outputs = min(outputs, 1)
        if call not in _case_texts:
            _case_texts[call] = ", ".join(map(cell, call.cases))
        request = _request(self.layout.function_of(callee), outputs, _case_texts[call])
        reply = ask(request, len(call.cases))
        if reply.compared_complex and call.purpose in ("practice", "hidden"):
            info = replace(callee.info, doubt=callee.info.doubt or doubts.complex_order())
            self.callees[call.function] = replace(callee, info=info)
        case = len(reply.values)
        failure = self._failure(callee, reply.raised, call, case) if reply.raised else None
        printed = reply.printed + [""] * (len(call.cases) - len(reply.printed))
        return Answers(
            _as_one_array(reply.values),
            failure,
            printed if call.public else [],
            reply.seconds,
            slowest=reply.slowest,
        )

    def outputs_of(self, function: str) -> int:
        start = self.callees[function].start
        return len(start.outputs) if start else 0

    def _failure(self, callee: Callee, raised: Raised, call: Call, case: int | None) -> Failure:
        blame = Blame(self.project, callee, self._origin_of, self._in_octave)
        failure = blame.failure(raised, case, len(call.cases[0]) if call.cases else 0)
        if call.public:
            return failure
        # Whatever the process says of a hidden case could carry its inputs.
        if failure.kind == "unmarked":
            return doubts.unmarked(_stopped_unseen(), case)
        return plain_failure(failure.kind, call.function, 0, case)

    def _origin_of(self, path: str) -> Origin | None:
        origins: Mapping[str, Origin] = self.layout.origins
        for folder in self._folders:
            if path.startswith(folder):
                return origins.get(path[len(folder) + 1 :].replace(os.sep, "/"))
        return None


class MatlabSession(ABC):
    """A Session of MATLAB code."""

    def __init__(self, exchange: Exchange) -> None:
        self.exchange = exchange
        self.notes: list[Text] = []
        self.time_warnings: list[Text] = []

    def describe(self, function: str) -> FunctionInfo:
        callee = self.exchange.callees.get(function)
        return callee.info if callee else FunctionInfo()

    def editor(self) -> None:
        return None

    def text_of(self, file: str) -> str | None:
        project = self.exchange.project
        return None if file in project.provided else project.texts.get(file)

    @abstractmethod
    def run(self, call: Call, timeout: float) -> Answers: ...


def _stopped_unseen() -> Text:
    return message("The grader runs GNU Octave, which stopped where MATLAB may not.")


def _as_one_array(values: list[Any]) -> Any:
    """Real arrays of one shape are compared far faster as one."""
    are_real = all(isinstance(each, np.ndarray) and each.dtype.kind == "f" for each in values)
    return np.array(values) if are_real and len({each.shape for each in values}) == 1 else values
