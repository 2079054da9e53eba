"""The back end for any system: a fresh interpreter for each student, and the time limits."""

import contextlib
import os
import queue
import signal
import subprocess
import sys
import threading
import time
from collections.abc import Callable

from grader.errors import GraderFault
from grader.sandbox import limits
from grader.sandbox.interpreter import DEAF_TO_CTRL_C, start_interpreter
from grader.sandbox.process import Process
from grader.sandbox.scratch import Scratch
from grader.sandbox.wire import LoadPlan, Program

# Another process's CPU time cannot be read portably. It counts its own; this is the backstop.
_WALL_SLACK = 3.0


class _Janitor:
    """A process that cleans up if the grader is killed."""

    def __init__(self, scratch: Scratch) -> None:
        self._popen = start_interpreter(
            "grader.sandbox.janitor", scratch, {}, stdin=subprocess.PIPE, stdout=subprocess.DEVNULL
        )

    def watch(self, pid: int) -> None:
        assert self._popen.stdin
        with contextlib.suppress(OSError):
            self._popen.stdin.write(b"%d\n" % pid)

    def close(self) -> None:
        self._popen.kill()
        self._popen.communicate()


def _start_python(scratch: Scratch) -> "subprocess.Popen[bytes]":
    return start_interpreter(
        "grader.sandbox.runtime.worker",
        scratch,
        {},
        stdin=subprocess.PIPE,
        stdout=subprocess.PIPE,
        stderr=subprocess.DEVNULL,
    )


def _start_program(program: Program) -> "subprocess.Popen[bytes]":
    limit: Callable[[], None] | None = None
    if sys.platform != "win32":
        from grader.sandbox.runtime.rlimits import apply_rlimits

        limit = apply_rlimits
    try:
        return subprocess.Popen(
            program["command"],
            env=program["environment"],
            cwd=program["folder"],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            stderr=subprocess.DEVNULL,
            bufsize=0,
            preexec_fn=limit,
            start_new_session=True,
            creationflags=DEAF_TO_CTRL_C,
        )
    except OSError as error:
        name = program["command"][0]
        raise GraderFault(f"the sandbox cannot start {name}: {error.strerror}.") from error


class _FreshProcess:
    def __init__(self, popen: "subprocess.Popen[bytes]", janitor: _Janitor) -> None:
        self._popen = popen
        self._janitor = janitor
        janitor.watch(self._popen.pid)
        self._stopped = False
        self._used, self._looked = 0.0, time.monotonic()
        # Pipes cannot be polled on Windows, so threads do the waiting.
        self._incoming: queue.Queue[bytes] = queue.Queue(maxsize=64)
        self._outgoing: queue.Queue[bytes] = queue.Queue()
        for target in (self._read_all, self._write_all):
            threading.Thread(target=target, daemon=True).start()

    def _read_all(self) -> None:
        assert self._popen.stdout
        with self._popen.stdout as stream:
            data = b"start"
            while data and not self._stopped:
                data = stream.read(limits.MB // 16)
                while not self._stopped:
                    with contextlib.suppress(queue.Full):
                        self._incoming.put(data, timeout=0.2)
                        break

    def _write_all(self) -> None:
        assert self._popen.stdin
        with contextlib.suppress(OSError), self._popen.stdin as stream:
            while rest := memoryview(self._outgoing.get()):
                while rest:
                    rest = rest[stream.write(rest) :]

    def send(self, data: bytes) -> None:
        self._looked = time.monotonic()
        self._outgoing.put(data)

    def read(self, wait: float) -> bytes | None:
        try:
            return self._incoming.get(timeout=wait)
        except queue.Empty:
            return None

    def seconds_used(self) -> float:
        load = os.getloadavg()[0] / (os.cpu_count() or 1) if hasattr(os, "getloadavg") else 1.0
        now = time.monotonic()
        self._used += min(now - self._looked, 0.2) / (_WALL_SLACK * max(1.0, load))
        self._looked = now
        return self._used

    def thread_count(self) -> int:
        return 1  # not known here

    def stop(self) -> int:
        self._stopped = True
        if sys.platform != "win32":
            with contextlib.suppress(OSError):
                os.killpg(self._popen.pid, signal.SIGKILL)
        self._popen.kill()
        self._janitor.watch(0)
        self._outgoing.put(b"")
        return self._popen.wait()


class PortableBackEnd:
    def __init__(self, scratch: Scratch) -> None:
        self._scratch, self._janitor = scratch, _Janitor(scratch)
        self._waiting: _FreshProcess | None = _FreshProcess(_start_python(scratch), self._janitor)

    def means(self) -> list[str]:
        return [] if sys.platform == "win32" else ["rlimits"]

    def spawn(self, plan: LoadPlan) -> Process:
        process, self._waiting = self._waiting, None
        return process or _FreshProcess(_start_python(self._scratch), self._janitor)

    def start(self, program: Program) -> Process:
        return _FreshProcess(_start_program(program), self._janitor)

    def close(self) -> None:
        if self._waiting:
            self._waiting.stop()
        self._janitor.close()
