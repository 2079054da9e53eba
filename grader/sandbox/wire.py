"""What both ends of the channel to a student's process agree on.

A request is a pickle, since the grader is trusted. A reply is JSON followed by raw float64s,
which `replies` parses strictly.
"""

import struct
from typing import Any, Literal, TypedDict

MAGIC = b"KGr1"
HEADER = struct.Struct("<4sII")  # MAGIC, the length of the first part, and of the second

# A small file that the student's process keeps up to date, so that the grader knows where it
# was if it dies: top-level statement, case, a serial number, and the seconds granted since that
# number changed.
PROGRESS = struct.Struct("4d")
STATEMENT, CASE, SERIAL, SECONDS = range(4)

EDITING = "editing"  # in place of a Call's header: the second part is a request of the Editor

EXIT_OUT_OF_MEMORY = 86  # too short of memory even to say so

# Why a top-level statement is not run again. A "slow" one is needed, and outlasted the budget.
Breakdown = Literal["timeout", "slow", "memory", "output", "crash"]


class LoadPlan(TypedDict):
    """All that is needed to load a submission."""

    files: dict[str, bytes]  # scripts are UTF-8
    entry: str
    cells: list[tuple[int, str]]
    provided: list[str]
    adapter: str | None
    calls: dict[str, tuple[str, tuple[str, ...]]]  # the fields of each CallExpression
    functions: tuple[str, ...]  # and answers
    answers: tuple[str, ...]
    symbols: dict[str, dict[str, Any]]  # the fields of each exercise's Symbols
    timeout: float
    allow_imports: tuple[str, ...]
    forbid_imports: tuple[str, ...]
    skip: dict[int, Breakdown]  # statements that hung or crashed before


class Program(TypedDict):
    """An interpreter other than Python. It reads and writes the channel as its standard streams."""

    command: list[str]
    environment: dict[str, str]
    folder: str  # to start in
    reads: list[str]  # its own folders


def frame(first: bytes, second: bytes = b"") -> bytes:
    return HEADER.pack(MAGIC, len(first), len(second)) + first + second
