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

    `hide` names places that stay unreadable even if they lie among Python's own files.
    """

    def __init__(
        self, *, require_isolation: bool = False, portable: bool = False, hide: Sequence[Path] = ()
    ) -> None:
        forced = portable or os.environ.get("KINEGRADE_SANDBOX") == "portable"
        self._portable = forced or sys.platform != "linux"
        self._lock = threading.RLock()
        self._in_use = False
        try:
            self._scratch = Scratch()
        except OSError as error:
            raise GraderFault(f"the sandbox cannot make its folder: {error}.") from error
        self._back_end: _BackEnd
        if self._portable:
            from grader.sandbox.portable import PortableBackEnd

            self._back_end = PortableBackEnd(self._scratch)
        else:
            from grader.sandbox.forking import ForkingBackEnd

            self._back_end = ForkingBackEnd(self._scratch, [os.path.abspath(p) for p in hide])
        self._close = weakref.finalize(self, _close, self._back_end, self._scratch, os.getpid())
        if require_isolation and (isolation := self.isolation).level != "full":
            self.close()
            raise InputError(
                f"Full isolation is required, but only {isolation.level} isolation is available "
                f"here. It lacks: {'; '.join(isolation.lacking)}. Grade on Linux 5.13 or later, "
                "with Landlock on."
            )

    @property
    def isolation(self) -> Isolation:
        from grader.model.result import Isolation

        with self._lock:
            means = self._back_end.means()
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
    ) -> SandboxSession | OctaveSession:
        if submission.matlab is not None:
            from grader.sandbox.octave.session import OctaveSession

            start, files = self._back_end.start, submission.files
            return OctaveSession(submission.matlab, files, workspace, start, self._scratch)
        from grader.sandbox.plan import make_plan
        from grader.sandbox.session import SandboxSession

        plan = make_plan(submission, workspace)
        return SandboxSession(plan, lambda: self._back_end.spawn(plan), self._scratch)

    def close(self) -> None:
        self._close()

    def __enter__(self) -> Sandbox:
        return self

    def __exit__(self, *exception: object) -> None:
        self.close()


def _close(back_end: _BackEnd, scratch: Scratch, owner: int) -> None:
    if os.getpid() == owner:  # and not a fork of the grader
        back_end.close()
        scratch.remove()
