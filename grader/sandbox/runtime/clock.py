"""Interrupts code that has used up its CPU time, so that we can say where it was."""

from __future__ import annotations

import ctypes
import gc
import math
import signal
import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from functools import partial
from time import process_time, sleep
from types import FrameType

_TICK = 0.05
_BETWEEN_REPORTS = 0.25  # seconds of CPU time, so that a process that only sleeps makes none
_SECONDS_TO_DECIDE = 5.0  # on an extension, which may mean parsing every file

# Asked once, when a stretch runs out, with the running frame: how many seconds more it gets.
Extension = Callable[[FrameType | None], float]


class OutOfTime(BaseException):
    """Not an Exception, so that `except Exception` in an endless loop does not swallow it."""


@dataclass
class Stretch:
    began: float
    deadline: float
    outer: Stretch | None = None
    extension: Extension | None = None
    extended: bool = False
    overdue: bool = False
    paused: float = 0.0  # while inner stretches ran


class Clock:
    """Stretches of limited time nest: an inner one stops the clock of the outer."""

    def __init__(self, announce: Callable[[float], None] = lambda seconds: None) -> None:
        self._current: Stretch | None = None
        self._announce = announce

    def begin(self, seconds: float, extension: Extension | None = None) -> Stretch:
        now = process_time()
        self._current = stretch = Stretch(now, now + seconds, self._current, extension)
        self._announce(seconds)
        return stretch

    def end(self, stretch: Stretch, *, charge_outer: bool = False) -> float:
        """Returns the seconds that this stretch took."""
        self._current = None
        now, outer = process_time(), stretch.outer
        if outer and not charge_outer:
            outer.deadline += now - stretch.began
            outer.paused += now - stretch.began
        self._current = outer
        self._announce(outer.deadline - now if outer else math.inf)
        return now - stretch.began - stretch.paused

    def listen(self) -> None:
        """Prepares for `tick_by_signal`. A fork inherits this, but not the timer."""
        signal.signal(signal.SIGPROF, self._on_signal)

    def tick_by_signal(self) -> None:
        signal.setitimer(signal.ITIMER_PROF, _TICK, _TICK)

    def tick_by_thread(self) -> Callable[[], None]:
        """Works on any system and in any thread. Returns the way to stop it."""
        import threading  # late, because its fork handler is dear

        done = threading.Event()
        arguments = (threading.get_ident(), done.is_set)
        threading.Thread(target=self._watch, args=arguments, daemon=True).start()
        return done.set

    @contextmanager
    def ticking(self) -> Iterator[None]:
        stop = self.tick_by_thread()
        try:
            yield
        finally:
            stop()

    def _is_due(self, running: Callable[[], FrameType | None]) -> bool:
        stretch = self._current
        if stretch is None or process_time() <= stretch.deadline:
            return False
        if stretch.extension:
            extension, stretch.extension = stretch.extension, None
            self._grant(stretch, _SECONDS_TO_DECIDE)
            more = extension(running())
            stretch.extended = more > 0
            self._grant(stretch, more)
            if stretch.extended:
                return False
        stretch.overdue = True
        stretch.deadline = process_time() + _TICK  # time to unwind before the next interruption
        return stretch is self._current

    def _grant(self, stretch: Stretch, seconds: float) -> None:
        stretch.deadline = process_time() + seconds
        if stretch is self._current:  # it may have ended, if another thread keeps the time
            self._announce(seconds)

    def _on_signal(self, number: int, frame: FrameType | None) -> None:
        if self._is_due(lambda: frame):
            raise OutOfTime

    def _watch(self, thread: int, is_done: Callable[[], bool]) -> None:
        reported = process_time()
        while not is_done():
            if self._is_due(partial(_running_frame, thread)):
                ctypes.pythonapi.PyThreadState_SetAsyncExc(
                    ctypes.c_ulong(thread), ctypes.py_object(OutOfTime)
                )
            # Here the grader has only the wall clock, which a busy machine outruns.
            stretch, now = self._current, process_time()
            if stretch and not stretch.overdue and now - reported > _BETWEEN_REPORTS:
                self._announce(stretch.deadline - now)
                reported = now
            sleep(_TICK)


def _running_frame(thread: int) -> FrameType | None:
    was_enabled = gc.isenabled()
    gc.disable()  # a collection within _current_frames can deadlock Python 3.11
    try:
        return sys._current_frames().get(thread)
    finally:
        if was_enabled:
            gc.enable()
