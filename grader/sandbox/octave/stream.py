"""Reads Octave's output, and holds Octave to its limits from the outside.

Its prints and our records share one stream. A record begins with a mark, and ends with its line.
"""

from __future__ import annotations

import time

from grader.errors import GraderFault
from grader.sandbox import limits
from grader.sandbox.octave.exchange import Reply
from grader.sandbox.octave.records import parse_error, parse_value
from grader.sandbox.process import Lost, Process, check_resources, garbled
from grader.sandbox.scratch import Scratch
from grader.wording.characters import harmless

MARK = b"\x1eKG"
_TICK = 0.05


class Stream:
    def __init__(self, process: Process, scratch: Scratch) -> None:
        self.process, self._scratch = process, scratch
        self.reply = Reply()  # to the last request, as far as it came
        self._received = bytearray()
        self._searched = 0  # how much of it is known to hold no whole record

    def expect_ready(self) -> None:
        """Waits for a word of our own code, before any of the student's has run."""
        deadline = time.monotonic() + limits.START_SECONDS
        while self._take_record() is None:
            data = self.process.read(1.0)
            if data == b"" or time.monotonic() > deadline:
                last_words = self._received[-300:].decode(errors="replace").strip()
                raise GraderFault(f"Octave did not start in the sandbox. {last_words}".strip())
            self._received += data or b""

    def ask(self, request: str, cases: int, timeout: float) -> Reply:
        data = request.encode("utf-8", "replace")
        self.process.send(b"%010d" % len(data) + data)
        reply = self.reply = Reply()
        began = case_began = self.process.seconds_used()
        next_look, size, cases_seen = time.monotonic() + _TICK, 0, 0
        while True:
            while taken := self._take_record():
                printed, record = taken
                if record == b"ready":
                    if len(reply.values) < cases and not reply.raised:
                        raise garbled()
                    return reply
                size += len(record)
                if size > limits.REPLY_BYTES:
                    raise Lost("output")
                self._note(printed, record, cases)
            self._read()
            if time.monotonic() < next_look:
                continue
            check_resources(self.process, self._scratch)
            now = self.process.seconds_used()
            if len(reply.values) != cases_seen:
                cases_seen, case_began = len(reply.values), now
            reply.seconds = now - began
            if now - case_began > timeout:
                raise Lost("timeout")
            if reply.seconds > limits.calls_seconds(timeout, cases) + timeout:
                raise Lost("timeout", overrun="all calls")
            reply.slowest = max(reply.slowest, now - case_began)
            next_look = time.monotonic() + _TICK

    def _note(self, printed: bytes, record: bytes, cases: int) -> None:
        kind, _, words = record.partition(b" ")
        reply = self.reply
        if kind == b"complex":
            reply.compared_complex = True
            return
        if kind not in (b"value", b"error") or reply.raised or len(reply.values) >= cases:
            raise garbled()
        text = printed[: limits.PRINTED_KEPT].decode("utf-8", "replace")
        reply.printed.append(harmless(text) + ("…" if len(printed) > limits.PRINTED_KEPT else ""))
        if kind == b"value":
            reply.values.append(parse_value(words))
        else:
            reply.raised = parse_error(words)

    def _read(self) -> None:
        data = self.process.read(_TICK)
        if data == b"":
            raise Lost("crash")
        self._received += data or b""

    def _take_record(self) -> tuple[bytes, bytes] | None:
        """What was printed before the next record, and that record."""
        received = self._received
        start = received.find(MARK, self._searched)
        self._searched = max(len(received) - len(MARK), 0) if start < 0 else start
        if self._searched > limits.PRINTED_BYTES or len(received) > limits.REPLY_BYTES:
            raise Lost("output")
        end = -1 if start < 0 else received.find(b"\n", start)
        if end < 0:
            return None
        taken = bytes(received[:start]), bytes(received[start + len(MARK) : end]).rstrip()
        del received[: end + 1]
        self._searched = 0
        return taken
