"""A console with nobody at it: prints are kept up to a limit, and input() gets no answer."""

import builtins
import io
import sys
import time
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

from grader.sandbox.limits import PRINTED_BYTES, PRINTED_KEPT

_MOST_QUESTIONS = 20  # more than any script asks, unless it is in a loop


class TooMuchOutput(BaseException):
    pass


class NoInput(EOFError):
    """What input() raises."""


class KeepsAsking(BaseException):
    """Ends a loop that catches EOFError and asks again."""


class _Sink(io.RawIOBase):
    def __init__(self, descriptor: int) -> None:
        self.kept = b""
        self.count = 0
        self._descriptor = descriptor

    def writable(self) -> bool:
        return True

    def fileno(self) -> int:
        return self._descriptor

    def close(self) -> None:
        """Stays open: scripts wrap sys.stdout.buffer anew and drop the old wrapper."""

    def write(self, data: Any) -> int:
        if self.count < PRINTED_KEPT:
            self.kept += bytes(data[: PRINTED_KEPT - self.count])
        self.count += len(data)
        if self.count > PRINTED_BYTES:
            raise TooMuchOutput
        return len(data)


class Console:
    def __init__(self) -> None:
        self._out, self._err = _Sink(1), _Sink(2)
        self._questions = 0

    def take(self) -> str:
        """What was printed since the last time."""
        out = self._out
        self._err.count = self._questions = 0
        self._err.kept = b""
        if not out.count:
            return ""
        text = out.kept.decode("utf-8", "ignore") + ("…" if out.count > PRINTED_KEPT else "")
        out.kept, out.count = b"", 0
        return text

    @contextmanager
    def attached(self) -> Iterator[None]:
        before = sys.stdout, sys.stderr, builtins.input
        sys.stdout, sys.stderr = (
            io.TextIOWrapper(sink, "utf-8", "replace", "\n", write_through=True)  # type: ignore[type-var]
            for sink in (self._out, self._err)
        )
        builtins.input = self._input
        self.take()
        try:
            yield
        finally:
            sys.stdout, sys.stderr, builtins.input = before

    def _input(self, prompt: object = "", /) -> str:
        self._questions += 1
        raise NoInput if self._questions < _MOST_QUESTIONS else KeepsAsking


@contextmanager
def without_pauses() -> Iterator[None]:
    """Lets a top-level animation run through at once."""
    real_sleep, hurried = time.sleep, True

    def sleep(seconds: Any, /) -> None:
        if not hurried:
            real_sleep(seconds)

    time.sleep = sleep
    try:
        yield
    finally:
        time.sleep, hurried = real_sleep, False
