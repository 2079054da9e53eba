"""One student's MATLAB code in one Octave process, which is replaced if it is lost."""

from __future__ import annotations

import os
from collections.abc import Callable, Mapping
from dataclasses import replace

from grader.errors import GraderFault
from grader.intake.matlab.project import Project
from grader.model.answers import Answers, Call, Failure, Workspace
from grader.sandbox.failures import plain_failure
from grader.sandbox.octave import doubts
from grader.sandbox.octave.blame import may_never_end
from grader.sandbox.octave.exchange import Exchange, MatlabSession, Reply
from grader.sandbox.octave.installation import octave_program
from grader.sandbox.octave.layout import write_files
from grader.sandbox.octave.literals import quoted
from grader.sandbox.octave.stream import Stream
from grader.sandbox.pace import call_warnings
from grader.sandbox.process import Lost, Process
from grader.sandbox.scratch import Scratch
from grader.sandbox.wire import Program
from grader.wording.messages import message

_MOST_FOLDERS = 200  # on the path, the nearest first: each makes every lookup slower


class OctaveSession(MatlabSession):
    def __init__(
        self,
        project: Project,
        files: Mapping[str, bytes],
        workspace: Workspace,
        start: Callable[[Program], Process],
        scratch: Scratch,
    ) -> None:
        self._start, self._scratch = start, scratch
        self._program = octave_program(scratch.work)
        super().__init__(Exchange(project, workspace, [scratch.work], in_octave=True))
        self._files = self.exchange.layout.for_octave({**files, **workspace.provided})
        self._stream: Stream | None = None
        self._saw_hidden = self._is_new = False

    def run(self, call: Call, timeout: float) -> Answers:
        if failure := self.exchange.callees[call.function].failure:
            return Answers([], failure)
        # A public call could print the hidden inputs that the process remembers.
        if call.public and self._saw_hidden:
            self.close()
        stream = self._stream or self._new_stream()
        self._saw_hidden |= not call.public

        def ask(request: str, cases: int) -> Reply:
            return stream.ask(self._enter_home() + request, cases, timeout)

        try:
            answers = self.exchange.answers(call, ask)
        except Lost as lost:
            self.close()
            return Answers([], self._failure(lost, call, stream.reply, timeout))
        self.time_warnings += call_warnings(call, answers, timeout)
        if answers.failure and answers.failure.kind == "memory":
            self.close()
        return answers

    def load(self) -> None:
        """Octave starts with the first Call that needs it, and reads each file on first use."""

    def close(self) -> None:
        stream, self._stream = self._stream, None
        self._saw_hidden = False
        self.exchange.scripts_run.clear()
        if stream is not None:
            stream.process.stop()
        try:
            self._scratch.reset()
        except OSError as error:
            raise GraderFault(f"{self._scratch.work} cannot be emptied: {error}.") from error

    def _new_stream(self) -> Stream:
        write_files(self._scratch.work, self._files)
        stream = self._stream = Stream(self._start(self._program), self._scratch)
        stream.expect_ready()
        self._is_new = True
        return stream

    def _enter_home(self) -> str:
        """Code that begins each request, since the last function may have changed the folder."""
        project, work = self.exchange.project, self._scratch.work
        folders = [os.path.normpath(os.path.join(work, each)) for each in project.folders()]
        home, *_ = paths = [quoted(folder) for folder in folders[:_MOST_FOLDERS]]
        is_new, self._is_new = self._is_new, False
        enter = f"if ~strcmp(pwd(), {home}), cd({home}); end; "
        if not is_new or (len(paths) == 1 and not project.mentioning(r"\bcd\b")):
            return enter
        return f"builtin('addpath', {', '.join(paths)}); {enter}"

    def _failure(self, lost: Lost, call: Call, reply: Reply, timeout: float) -> Failure:
        name, callee = call.function, self.exchange.callees[call.function]
        case = len(reply.values) if len(reply.values) < len(call.cases) else None
        location = callee.info.location
        # MATLAB runs a loop up to a hundred times as fast, so only one without end is a fault.
        may_end = lost.overrun or not may_never_end(callee)
        if lost.kind == "timeout" and may_end and call.purpose in ("practice", "hidden"):
            said = message(
                "{name} ran out of time in GNU Octave, which is slower than MATLAB.", name=name
            )
            return doubts.unmarked(said, case, location)
        if lost.kind == "crash":
            return doubts.unmarked(message("{name} crashed GNU Octave.", name=name), case, location)
        return replace(plain_failure(lost.kind, name, timeout, case), location=location)
