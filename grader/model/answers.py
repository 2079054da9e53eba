"""What passes between the judge and a student's code: inputs one way, plain data back."""

from __future__ import annotations

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any, Literal, NamedTuple, Protocol

from grader.model.edits import Editor
from grader.model.symbols import Symbols
from grader.wording.messages import Text


@dataclass(frozen=True)
class CallExpression:
    """An exercise's `call:`, which stands in for a function of the exercise's name."""

    text: str  # as the spec has it
    parameters: tuple[str, ...]

    @property
    def words(self) -> set[str]:
        """Among them, the names of the student's modules, classes and functions."""
        return set(re.findall(r"[^\W\d]\w*", self.text)) - {"np", *self.parameters}


@dataclass(frozen=True)
class Workspace:
    """What the assignment says about a submission and the process that runs it."""

    submission: str = "solution.py"
    functions: tuple[str, ...] = ()
    data_files: tuple[str, ...] = ()  # graded as files, such as a URDF
    timeout: float = 5.0  # for one call; the larger budgets follow from it
    allow_imports: tuple[str, ...] = ()
    forbid_imports: tuple[str, ...] = ()
    provided: Mapping[str, bytes] = field(default_factory=dict)  # replace the student's copies
    adapter: str | None = None  # source text
    answers: tuple[str, ...] = ()  # each is a line of the answer sheet, or a variable
    symbols: Mapping[str, Symbols] = field(default_factory=dict)  # for formulas, by exercise
    manual: tuple[str, ...] = ()  # the exercises that a person marks
    calls: Mapping[str, CallExpression] = field(default_factory=dict)  # by exercise
    code: tuple[str, ...] = ("python",)  # the languages that students may write in

    def takes(self, language: str) -> bool:
        """Whether there are functions to write, and they may be in this language."""
        return bool(self.functions) and language in self.code

    @property
    def code_files(self) -> list[str]:
        """What to hand in, for each language."""
        return [self.submission if each == "python" else "*.m" for each in self.code]


@dataclass(frozen=True, eq=False)
class Call:
    """Run `function` on each case. A Key's Calls last for the class, so they may be cached."""

    function: str
    cases: Sequence[tuple[Any, ...]]  # arguments: arrays, numbers, strings, lists, tuples
    # The last two serve the diagnosis. A hint may quote what a spare case gives, and not a probe.
    purpose: Literal["practice", "hidden", "probe", "spare"]

    @property
    def public(self) -> bool:
        """Only then are prints, exception text and locations collected."""
        return self.purpose in ("practice", "spare")


@dataclass(frozen=True)
class Opaque:
    """A returned object that is not plain data."""

    type_name: str
    symbols: tuple[str, ...] = ()  # free symbols, for a symbolic answer


FailureKind = Literal[
    "missing",  # no such function, or a stub that raises NotImplementedError
    "forbidden",  # it needs an import that the assignment bans
    "timeout",
    "syntax",  # its own definition could not be read or run
    "signature",  # it cannot take these arguments
    "exception",
    "memory",
    "output",  # it printed or returned more than the limit
    "crash",
]

# The limit that a timeout broke, where the code is too slow. Otherwise it may never end.
Overrun = Literal["one call", "all calls"]


@dataclass(frozen=True)
class Failure:
    # "unmarked": no fault of the student's is certain, so a person must look at it. It is no
    # FailureKind, since only a Source may say so, and never the student's own process.
    kind: FailureKind | Literal["unmarked"]
    message: Text  # full sentences for the student; nothing of theirs unless the Call is public
    case: int | None = None  # index into the Call's cases, where known
    location: str = ""  # "solution.py:14" or "solution.ipynb, cell 3, line 2"
    overrun: Overrun | None = None
    returned_none: bool = False  # the student's function did, and an adapter failed on that
    reason: str = ""  # why it is unmarked, in English: only the staff are shown it


@dataclass(frozen=True)
class Check:
    """Something that a source tests itself, such as a URDF's limits. It is a part of the credit."""

    faults: Sequence[Text]


class Formula(NamedTuple):
    """A typed formula as it was read. `latex` is empty where it is too long to typeset."""

    text: str
    latex: str


@dataclass(frozen=True)
class Answers:
    """The outcome of a Call. It stops at the first case that fails.

    Each value is None, a bool, float, complex or str, a float64 or complex array, an Opaque, or a
    list or str-keyed dict of values. Where all are real arrays or numbers of one shape, `values`
    may be a single float64 array whose first axis is the case.
    """

    values: Any
    failure: Failure | None = None
    printed: Sequence[str] = ()  # per case, cut short; empty unless public
    seconds: float = 0.0  # of all cases together
    checks: Sequence[Check] = ()
    slowest: float = 0.0  # the seconds of the slowest case
    location: str = ""  # of the student's function that an adapter called; empty unless public
    as_read: Sequence[Formula] = ()
    # Where each entry was written, row by row: its own line, then those that it builds on.
    entry_locations: Sequence[Sequence[str]] = ()


@dataclass(frozen=True)
class JointInfo:
    name: str
    location: str
    distance: float  # of its origin from that of the moving joint before it


@dataclass(frozen=True)
class FunctionInfo:
    location: str = ""
    parameters: tuple[str, ...] = ()
    numeric_globals: tuple[str, ...] = ()  # module-level numbers or arrays that it reads
    joints: tuple[JointInfo, ...] = ()  # of a file that is a robot; last, what holds the tool
    uses: tuple[str, ...] = ()  # the other exercises that it refers to, also through helpers
    is_variable: bool = False  # the code leaves the answer in a variable of this name
    # Why our tools may get other answers than the student does. Unless they are right all the
    # same, a person must mark the exercise.
    doubt: Text = ""


class Source(Protocol):
    """A source of answers: all that the judge and the diagnosis know of a submission."""

    def run(self, call: Call) -> Answers:
        """Whatever the student handed in, this returns, and the next Call still works."""

    def describe(self, exercise: str) -> FunctionInfo: ...

    def how_to_try(self, exercise: str, inputs: Sequence[Any]) -> Text:
        """What the student can do to see their own answer for these inputs."""

    def editor(self) -> Editor | None:
        """What runs edited copies for the line search; None where that cannot be done."""

    def text_of(self, file: str) -> str | None:
        """The student's own file or cell that a location names, as it was handed in."""


class Session(Protocol):
    """One student's loaded Python code."""

    @property
    def notes(self) -> Sequence[Text]:
        """What was skipped or failed at top level on the first load, as sentences."""

    @property
    def time_warnings(self) -> Sequence[Text]:
        """What has come near a time limit so far. It depends on the machine: for checks only."""

    def describe(self, function: str) -> FunctionInfo:
        """What the first load showed of `function`."""

    def editor(self) -> Editor | None: ...

    def text_of(self, file: str) -> str | None: ...

    def run(self, call: Call, timeout: float) -> Answers:
        """Whatever the student's code does, this returns, and the next Call still works."""
