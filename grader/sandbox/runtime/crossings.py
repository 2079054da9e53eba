"""Watches an adapter call the student's code, so that feedback can point at that code."""

import sys
from collections.abc import Callable
from dataclasses import dataclass
from types import FrameType
from typing import Any

from grader.sandbox.runtime.locations import Locations

_MOST_EVENTS = 5000  # watching slows the code down: this many calls and returns add about 2 ms


@dataclass
class Crossing:
    """One call from outside into a function of the student's."""

    function: str
    location: str  # of its definition
    events: int = 0  # a measure of its work
    returned: type | None = None  # None if it was not seen to return
    returned_at: str = ""


class Crossings:
    def __init__(self, locations: Locations) -> None:
        self._locations = locations
        self._seen: list[Crossing] = []
        self._frame: FrameType | None = None
        self._events = 0

    def call(self, adapted: Callable[..., Any], *arguments: Any) -> Any:
        self._seen, self._frame, self._events = [], None, 0
        if sys.getprofile() is not None:  # someone is profiling their own check
            return adapted(*arguments)
        sys.setprofile(self._on_event)
        try:
            return adapted(*arguments)
        finally:
            sys.setprofile(None)

    @property
    def last(self) -> Crossing | None:
        return self._seen[-1] if self._seen and self._events <= _MOST_EVENTS else None

    @property
    def busiest_location(self) -> str:
        """Of the function that did most of the work, and so is likeliest to hold a mistake."""
        return (
            max(reversed(self._seen), key=lambda each: each.events).location if self._seen else ""
        )

    def _on_event(self, frame: FrameType, event: str, value: object) -> None:
        self._events += 1
        code = frame.f_code
        if self._events > _MOST_EVENTS:
            sys.setprofile(None)
        elif self._frame is not None:
            crossing = self._seen[-1]
            crossing.events += 1
            if event == "return" and frame is self._frame:
                self._frame = None
                if code.co_name != "__init__":  # its None is not what the caller gets
                    crossing.returned = type(value)
                crossing.returned_at = self._locations.label(code.co_filename, frame.f_lineno)
        elif (
            event == "call"
            and code.co_name != "<module>"
            and self._locations.is_students(code.co_filename)
        ):
            self._frame = frame
            location = self._locations.label(code.co_filename, code.co_firstlineno)
            self._seen.append(Crossing(code.co_name, location))
