"""Talks to a student's process, and holds it to its limits from the outside."""

import time
from typing import Literal, Protocol

from grader.errors import GraderFault
from grader.model.answers import Overrun
from grader.sandbox import limits, wire
from grader.sandbox.scratch import Scratch
from grader.wording.messages import Message, message

_TICK = 0.05
_GRACE = 0.5  # for the process to interrupt itself, which tells more than killing it


class Process(Protocol):
    """What a back end offers of one student's process."""

    def send(self, data: bytes) -> None:
        """Never blocks."""

    def read(self, wait: float) -> bytes | None:
        """None if nothing came in time, and b"" once the process has ended."""

    def seconds_used(self) -> float:
        """A clock that runs while the process computes or sleeps, not while it waits for a core."""

    def thread_count(self) -> int: ...

    def stop(self) -> int:
        """Kills it, and returns its exit code."""


class Lost(Exception):
    """The process died, broke a limit, or sent garbage."""

    def __init__(
        self,
        kind: Literal["timeout", "output", "crash"],
        detail: Message | None = None,
        overrun: Overrun | None = None,
    ) -> None:
        self.kind, self.detail, self.overrun = kind, detail, overrun


def garbled() -> Lost:
    return Lost("crash", message("It sent the grader something that is not an answer."))


def check_resources(process: Process, scratch: Scratch) -> None:
    if process.thread_count() > limits.THREADS:
        raise Lost("crash", message("It started more than {limit} threads.", limit=limits.THREADS))
    if scratch.is_overfull():
        raise Lost("output", message("It wrote more files than its folder may hold."))


class Channel:
    def __init__(self, process: Process, scratch: Scratch) -> None:
        self.process, self._scratch = process, scratch
        self.seconds = 0.0  # that the last reply took, as seen from outside: sleep counts too
        self._received = bytearray()
        self._next_look = time.monotonic() + _TICK

    def expect_ready(self) -> None:
        """Waits for a word of our own code, before any of the student's has run."""
        deadline = time.monotonic() + limits.START_SECONDS
        try:
            while (frame := self._take_frame()) is None:
                data = self.process.read(1.0)
                if data == b"" or time.monotonic() > deadline:
                    raise Lost("crash")
                self._received += data or b""
        except Lost:
            raise GraderFault("the sandbox's process did not start.") from None
        if frame[0]:
            raise GraderFault(f"the sandbox broke down: {frame[0].decode(errors='replace')}.")

    def receive(self, stretch: float, total: float) -> tuple[bytes, bytes]:
        """The next reply. The process announces each stretch of time that it grants itself, for a
        statement or an import. It may lie, so `total` plus the import allowance is the end."""
        began = serial = stretch_began = None
        self.seconds = 0.0
        while (frame := self._take_frame()) is None:
            data = self.process.read(_TICK)
            if data == b"":
                raise Lost("crash")
            self._received += data or b""
            if time.monotonic() < self._next_look:
                continue
            check_resources(self.process, self._scratch)
            now, progress = self.process.seconds_used(), self._scratch.progress()
            if began is None:
                began = now
            if stretch_began is None or progress[wire.SERIAL] != serial:
                serial, stretch_began = progress[wire.SERIAL], now
            granted = progress[wire.SECONDS]
            if not -_GRACE <= granted <= max(total, limits.IMPORT_SECONDS) or not serial:
                granted = stretch
            self.seconds = now - began
            if now - stretch_began > granted + _GRACE:
                raise Lost("timeout")
            if self.seconds > total + limits.IMPORT_SECONDS:
                raise Lost("timeout", overrun="all calls")
            self._next_look = time.monotonic() + _TICK
        return frame

    def _take_frame(self) -> tuple[bytes, bytes] | None:
        received, start = self._received, wire.HEADER.size
        if not wire.MAGIC.startswith(received[: len(wire.MAGIC)]):
            raise garbled()
        if len(received) < start:
            return None
        _, first, second = wire.HEADER.unpack_from(received)
        middle, end = start + first, start + first + second
        if end > limits.REPLY_BYTES:
            raise garbled()
        if len(received) < end:
            return None
        self._received = received[end:]
        return bytes(received[start:middle]), bytes(received[middle:end])
