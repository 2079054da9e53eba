"""Tells code that may never end from code that is only slow, by where it was interrupted."""

import dis
from collections.abc import Iterator
from types import CodeType, FrameType, TracebackType

from grader.sandbox.runtime.locations import Locations


def ended_in_while_loop(traceback: TracebackType | None, locations: Locations) -> bool:
    while traceback is not None:
        code = traceback.tb_frame.f_code
        if locations.is_students(code.co_filename) and _in_while_loop(code, traceback.tb_lasti):
            return True
        traceback = traceback.tb_next
    return False


def may_never_end(running: FrameType | None, locations: Locations) -> bool:
    """In a `while` loop of the student's, unless that waits for sympy, which is slow by nature."""
    for frame in _outwards(running):
        if _is_sympys(frame):
            return False
        code = frame.f_code
        if locations.is_students(code.co_filename) and _in_while_loop(code, frame.f_lasti):
            return True
    return False


def is_deriving(running: FrameType | None, locations: Locations) -> bool:
    """Waiting for sympy. Within a `while` loop, which may be a solver's, only to simplify."""
    asked = ""  # the function of sympy's that was called from outside
    for frame in _outwards(running):
        code = frame.f_code
        if _is_sympys(frame):
            asked = code.co_name
        elif locations.is_students(code.co_filename) and _in_while_loop(code, frame.f_lasti):
            return "simp" in asked
    return bool(asked)


def _is_sympys(frame: FrameType) -> bool:
    return str(frame.f_globals.get("__name__")).startswith("sympy.")


def _outwards(frame: FrameType | None) -> Iterator[FrameType]:
    while frame is not None:
        yield frame
        frame = frame.f_back


def _in_while_loop(code: CodeType, offset: int) -> bool:
    """A loop is a jump backwards. That of a `for` lands on FOR_ITER."""
    instructions = [each for each in dis.get_instructions(code) if each.opname != "EXTENDED_ARG"]
    for jump in instructions:
        if "JUMP" in jump.opname and jump.argval <= offset <= jump.offset:
            target = next(each for each in instructions if each.offset >= jump.argval)
            if target.opname != "FOR_ITER":
                return True
    return False
