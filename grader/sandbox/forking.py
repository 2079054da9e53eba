"""The Linux back end, on the grader's side: a fork of a warm parent for each student."""

from __future__ import annotations

import contextlib
import json
import os
import re
import select
import socket
import subprocess
import time
from collections.abc import Sequence
from typing import TYPE_CHECKING, Any

from grader.errors import GraderFault
from grader.sandbox import limits
from grader.sandbox.interpreter import own_folders, start_interpreter
from grader.sandbox.scratch import Scratch

if TYPE_CHECKING:
    from grader.sandbox.process import Process
    from grader.sandbox.wire import LoadPlan, Program

_TICKS_PER_SECOND = os.sysconf("SC_CLK_TCK")
_SLEEP_WEIGHT = 0.5  # a process that only sleeps gets twice the time limit


class _Parent:
    """Our end of a warm parent."""

    def __init__(self, scratch: Scratch, hide: Sequence[str]) -> None:
        self._control, theirs = socket.socketpair(type=socket.SOCK_SEQPACKET)
        self._control.settimeout(limits.START_SECONDS)
        with theirs:
            self._popen = start_interpreter(
                "grader.sandbox.linux.warm_parent",
                scratch,
                {"hide": [*hide, *own_folders(), os.path.dirname(scratch.root)]},
                stdin=theirs,
                stdout=subprocess.DEVNULL,
                stderr=subprocess.PIPE,
            )
        self._means: list[str] | None = None
        self.preloaded: set[str] = set()

    @property
    def is_alive(self) -> bool:
        return self._popen.returncode is None

    def means(self) -> list[str]:
        if self._means is None:
            self._means = self._exchange(b"")
        return self._means

    def ask(self, request: bytes, descriptors: Sequence[int] = ()) -> Any:
        self.means()
        return self._exchange(request, descriptors)

    def _exchange(self, request: bytes, descriptors: Sequence[int] = ()) -> Any:
        try:
            if request:
                socket.send_fds(self._control, [request], descriptors)
            return json.loads(self._control.recv(4096))
        except (OSError, ValueError) as error:
            last_words = self.close().strip().rpartition("\n")[2] or "its warm parent has ended"
            raise GraderFault(f"the sandbox broke down: {last_words}.") from error
        except BaseException:
            self.close()  # interrupted, so its next answer would be to the wrong request
            raise

    def close(self) -> str:
        """Ends it, and with it any child. Returns what it wrote while starting."""
        self._popen.kill()
        self._popen.wait()
        self._control.close()
        assert self._popen.stderr
        if self._popen.stderr.closed:
            return ""
        with self._popen.stderr as stream:
            return stream.read().decode(errors="replace")


class _ForkedProcess:
    def __init__(self, parent: _Parent, request: bytes = b"fork") -> None:
        self._parent = parent
        self._socket, theirs = socket.socketpair()
        with theirs:
            self._pid = parent.ask(request, [theirs.fileno()])
        self._socket.setblocking(False)
        self._poll = select.poll()
        self._unsent = memoryview(b"")
        self._asleep, self._looked = 0.0, time.monotonic()

    def send(self, data: bytes) -> None:
        self._unsent, self._looked = memoryview(data), time.monotonic()
        self._flush()

    def _flush(self) -> None:
        with contextlib.suppress(BlockingIOError, ConnectionError):
            self._unsent = self._unsent[self._socket.send(self._unsent, socket.MSG_NOSIGNAL) :]

    def read(self, wait: float) -> bytes | None:
        self._poll.register(self._socket, select.POLLIN | (select.POLLOUT if self._unsent else 0))
        if not self._poll.poll(wait * 1000):
            return None
        if self._unsent:
            self._flush()
        try:
            return self._socket.recv(limits.MB // 16)
        except BlockingIOError:
            return None
        except ConnectionError:
            return b""

    def _status(self) -> list[bytes]:
        """The fields of /proc/PID/stat from the state on."""
        try:
            with open(f"/proc/{self._pid}/stat", "rb", buffering=0) as file:
                return file.read().rpartition(b")")[2].split()
        except OSError as error:
            raise GraderFault(f"the sandbox cannot watch its process: {error}.") from error

    def seconds_used(self) -> float:
        status, now = self._status(), time.monotonic()
        if status[0] not in (b"R", b"D") and not self._any_thread_runs(int(status[17])):
            # Capped, in case it was the grader that was held up.
            self._asleep += min(now - self._looked, 0.2)
        self._looked = now
        cpu = (int(status[11]) + int(status[12])) / _TICKS_PER_SECOND
        return cpu + _SLEEP_WEIGHT * self._asleep

    def _any_thread_runs(self, count: int) -> bool:
        with contextlib.suppress(OSError):
            for thread in os.listdir(f"/proc/{self._pid}/task") if count > 1 else ():
                with open(f"/proc/{self._pid}/task/{thread}/stat", "rb") as file:
                    if re.search(rb"\) R [^)]*$", file.read()):
                        return True
        return False

    def thread_count(self) -> int:
        return int(self._status()[17])

    def stop(self) -> int:
        try:
            return int(self._parent.ask(b"stop")) if self._parent.is_alive else 0
        finally:
            self._socket.close()


class ForkingBackEnd:
    """Libraries make every fork dearer, so those who want them get a second warm parent."""

    def __init__(self, scratch: Scratch, hide: Sequence[str]) -> None:
        self._scratch, self._hide = scratch, hide
        self._parents = {"lean": _Parent(scratch, hide)}
        self._means: list[str] | None = None
        self._rules: object = None

    def means(self) -> list[str]:
        if self._means is None:
            self._means = [*self._parent("lean").means(), "rlimits"]
        return self._means

    def spawn(self, plan: LoadPlan) -> Process:
        from grader.sandbox.preloading import libraries_to_preload

        self.means()
        light, heavy = libraries_to_preload(plan)
        rules = (plan["allow_imports"], plan["forbid_imports"])
        if heavy and rules != self._rules:
            self._rules = rules
            if "laden" in self._parents:
                self._parents.pop("laden").close()
            elif "lean" in self._parents:  # a single check should not wait for a second start
                self._parents["laden"] = self._parents.pop("lean")
        parent = self._parent("laden" if heavy else "lean")
        for name in (*light, *heavy):
            if name not in parent.preloaded:
                parent.preloaded.add(name)
                parent.ask(name.encode())
                self._scratch.reset()
        return _ForkedProcess(parent)

    def start(self, program: Program) -> Process:
        return _ForkedProcess(self._parent("lean"), b"fork" + json.dumps(program).encode())

    def _parent(self, role: str) -> _Parent:
        if role not in self._parents or not self._parents[role].is_alive:
            self._parents[role] = _Parent(self._scratch, self._hide)
        return self._parents[role]

    def close(self) -> None:
        while self._parents:
            self._parents.popitem()[1].close()
