"""The Sandbox: picks a back end, and opens one Session after another."""

from __future__ import annotations

import os
import sys
import threading
import weakref
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from typing import TYPE_CHECKING, Protocol

from grader.errors import GraderFault, InputError
from grader.sandbox.scratch import Scratch

# Imported late, so that the warm parent is on its way before the grader loads numpy.
if TYPE_CHECKING:
    from pathlib import Path

    from grader.intake import Submission
    from grader.model.answers import Session, Workspace
    from grader.model.result import Isolation
    from grader.sandbox.no_code import NoCode
    from grader.sandbox.octave.session import OctaveSession
    from grader.sandbox.process import Process
    from grader.sandbox.session import SandboxSession
    from grader.sandbox.wire import LoadPlan, Program

_KEPT_BY = {
    "landlock": ("keeping files from student code", "keeping it from inspecting the grader"),
    "seccomp": ("blocking the network", "blocking signals, new processes and file changes"),
    "rlimits": ("limits on memory and file size",),
}


class _BackEnd(Protocol):
    def means(self) -> list[str]: ...
    def spawn(self, plan: LoadPlan) -> Process: ...
    def start(self, program: Program) -> Process: ...
    def close(self) -> None: ...


class Sandbox:
    """Serves any number of submissions, one at a time.

    `hide` names places that stay unreadable even if they lie among Python's own files. With
    `on_demand`, no process starts before there is code to run.
    """

    def __init__(
        self,
        *,
        require_isolation: bool = False,
        portable: bool = False,
        hide: Sequence[Path] = (),
        on_demand: bool = False,
    ) -> None:
        forced = portable or os.environ.get("KINEGRADE_SANDBOX") == "portable"
        self._portable = forced or sys.platform != "linux"
        self._lock = threading.RLock()
        self._in_use = False
        try:
            self._scratch = Scratch()
        except OSError as error:
            raise GraderFault(f"the sandbox cannot make its folder: {error}.") from error
        self._hide = [os.path.abspath(path) for path in hide]
        self._started: list[_BackEnd] = []
        self._close = weakref.finalize(self, _close, self._started, self._scratch, os.getpid())
        if require_isolation or not on_demand:
            self._back_end()
        if require_isolation and (isolation := self.isolation).level != "full":
            self.close()
            raise InputError(
                f"Full isolation is required, but only {isolation.level} isolation is available "
                f"here. It lacks: {'; '.join(isolation.lacking)}. Grade on Linux 5.13 or later, "
                "with Landlock on."
            )

    def _back_end(self) -> _BackEnd:
        if self._started:
            return self._started[0]
        if self._portable:
            from grader.sandbox.portable import PortableBackEnd

            self._started.append(PortableBackEnd(self._scratch))
        else:
            from grader.sandbox.forking import ForkingBackEnd

            self._started.append(ForkingBackEnd(self._scratch, self._hide))
        return self._started[0]

    @property
    def isolation(self) -> Isolation:
        from grader.model.result import Isolation

        if not self._started:
            return Isolation(level="none")
        with self._lock:
            means = self._back_end().means()
        lacking = [text for name, kept in _KEPT_BY.items() if name not in means for text in kept]
        if sys.platform == "darwin":
            lacking.append("a limit on memory")
        if self._portable:
            return Isolation(level="portable", means=means, lacking=lacking)
        return Isolation(level="partial" if lacking else "full", means=means, lacking=lacking)

    @contextmanager
    def open(self, submission: Submission, workspace: Workspace) -> Iterator[Session]:
        with self._lock:
            if self._in_use or not self._close.alive:
                raise GraderFault("this sandbox is closed, or has another submission open.")
            session = self._session(submission, workspace)
            self._in_use = True
            try:
                session.load()
                yield session
            finally:
                self._in_use = False
                session.close()

    def _session(
        self, submission: Submission, workspace: Workspace
    ) -> SandboxSession | OctaveSession | NoCode:
        if not submission.entry:
            from grader.sandbox.no_code import NoCode

            return NoCode()
        if submission.matlab is not None:
            from grader.sandbox.octave.session import OctaveSession

            start, files = self._back_end().start, submission.files
            return OctaveSession(submission.matlab, files, workspace, start, self._scratch)
        from grader.sandbox.plan import make_plan
        from grader.sandbox.session import SandboxSession

        plan = make_plan(submission, workspace)
        return SandboxSession(plan, lambda: self._back_end().spawn(plan), self._scratch)

    def close(self) -> None:
        self._close()

    def __enter__(self) -> Sandbox:
        return self

    def __exit__(self, *exception: object) -> None:
        self.close()


def _close(started: list[_BackEnd], scratch: Scratch, owner: int) -> None:
    if os.getpid() == owner:  # and not a fork of the grader
        for back_end in started:
            back_end.close()
        scratch.remove()
