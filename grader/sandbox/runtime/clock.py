"""Interrupts code that has used up its CPU time, so that we can say where it was."""

import ctypes
import math
import signal
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from time import process_time, sleep

_TICK = 0.05

Stretch = tuple[float, float]  # when it began, and the seconds that the enclosing one had left


class OutOfTime(BaseException):
    """Not an Exception, so that `except Exception` in an endless loop does not swallow it."""


class Clock:
    """Stretches of limited time nest: an inner one stops the clock of the outer."""

    def __init__(self, announce: Callable[[float], None] = lambda seconds: None) -> None:
        self._deadline = math.inf
        self._announce = announce

    def begin(self, seconds: float) -> Stretch:
        now = process_time()
        stretch = (now, self._deadline - now)
        self._deadline = now + seconds
        self._announce(seconds)
        return stretch

    def end(self, stretch: Stretch, *, charge_outer: bool = False) -> float:
        """Returns the seconds that this stretch had left."""
        deadline, self._deadline = self._deadline, math.inf
        now = process_time()
        began, outer = stretch
        if charge_outer:
            outer -= now - began
        self._deadline = now + outer
        self._announce(outer)
        return deadline - now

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

    def _is_due(self) -> bool:
        now = process_time()
        if now <= self._deadline:
            return False
        self._deadline = now + _TICK  # time to unwind before the next interruption
        return True

    def _on_signal(self, number: int, frame: object) -> None:
        if self._is_due():
            raise OutOfTime

    def _watch(self, thread: int, is_done: Callable[[], bool]) -> None:
        while not is_done():
            if self._is_due():
                ctypes.pythonapi.PyThreadState_SetAsyncExc(
                    ctypes.c_ulong(thread), ctypes.py_object(OutOfTime)
                )
            sleep(_TICK)
