"""The Result: the one thing that reports read, and the format of result.json."""

from __future__ import annotations

from pathlib import Path
from typing import Literal

import msgspec
from msgspec import Struct

from grader.errors import InputError
from grader.model.answers import Formula
from grader.model.formats import require_known_format
from grader.model.robot_change import RobotChange
from grader.wording.messages import Message, Text

RESULT_FORMAT = 1

Status = Literal["passed", "wrong", "error", "timeout", "missing", "forbidden", "unmarked"]
Paragraph = list[Text]  # its sentences


class Example(Struct, frozen=True, kw_only=True):
    """One practice case. Values are rows of cells, with digits enough to show the difference."""

    call: str  # can be pasted into Python
    yours: list[list[str]] = []
    expected: list[list[str]] = []  # empty where it would give the answer away
    wrong: list[list[bool]] = []  # marks cells of `yours`; empty where cells do not correspond
    expected_label: str = "expected"
    printed: str = ""
    one_of_many: bool = False  # other answers than `expected` are right too
    call_message: Message | None = None  # where `call` is words, and not code


class Picture(Struct, frozen=True, kw_only=True):
    """The Example as geometry, all in base coordinates (x, y, z).

    `yours` and `expected` hold, by `kind`: "tip", one point; "frame", the origin and then the
    x, y and z directions; "arrows", one vector for each label, drawn from the tip; "ellipses",
    the semi-axes; "polygons", the corners relative to the tip; "arm", a second skeleton.
    """

    kind: Literal["tip", "frame", "arrows", "ellipses", "polygons", "arm"]
    planar: bool
    skeleton: list[list[float]]  # the true arm as a line from base to tip
    joints: list[list[float]]
    yours: list[list[float]]
    expected: list[list[float]]
    labels: list[str] = []
    your_robot: list[list[float]] = []  # the arm that the student's answers describe, as a line


class Excerpt(Struct, frozen=True, kw_only=True):
    """Some lines of the student's code, around those that the feedback points to."""

    file: str  # such as "solution.py" or "solution.ipynb, cell 3"
    first_line: int
    lines: list[str]
    marked: list[int]  # line numbers


class ExerciseResult(Struct, frozen=True, kw_only=True):
    name: str
    status: Status
    score: float
    max_score: float
    mistakes: list[str] = []
    feedback: str = ""  # `findings` and `example` as plain text
    findings: list[str] = []  # paragraphs
    location: str = ""
    example: Example | None = None
    picture: Picture | None = None
    fingerprint: str = ""  # equal for students who gave the same wrong values
    form_only: bool = False  # a local check that could not test the value
    suspect_lines: list[str] = []  # such as "solution.py:17"
    excerpts: list[Excerpt] = []
    as_read: list[Formula] = []  # a typed answer and its helpers, as text and as LaTeX
    robot_changes: list[RobotChange] = []
    also_fits: list[str] = []  # other mistakes that give the same numbers
    messages: list[Paragraph] = []  # `findings` before they are worded
    reason: str = ""  # for the staff: why it is `unmarked`. Its score of 0 then means nothing
    manual: bool = False  # it was set for a person to mark, or a person has marked it


class Isolation(Struct, frozen=True, kw_only=True):
    """`full` keeps every promise of docs/security.md; `none` is a check in a notebook, or of
    an answer sheet alone."""

    level: Literal["full", "partial", "portable", "none"]
    means: list[str] = []  # such as "landlock", "seccomp"
    lacking: list[str] = []  # promises that are not kept here, as phrases


class Result(Struct, frozen=True, kw_only=True):
    format: int = RESULT_FORMAT
    assignment: str
    title: str = ""
    student: str
    score: float
    max_score: float
    exercises: list[ExerciseResult]
    problem: str = ""  # why the submission could not be read at all
    # "corrupt", "empty", "ambiguous" or "refused". Without a `problem`, it is that of the sheet or
    # the code alone, and the first of the `notes` says more.
    problem_kind: str = ""
    notes: list[str] = []
    graded_file: str = ""
    practice: bool = False  # a local check, on the practice cases alone
    exam: bool = False  # so a platform must not show the feedback at once
    version: str = ""
    spec_digest: str = ""
    seed_digest: str = ""
    submission_digest: str = ""
    isolation: Isolation = Isolation(level="none")
    language: str = "en"  # of `problem`, `notes` and the exercises' feedback
    problem_message: Text | None = None  # `problem` and `notes` before they are worded
    note_messages: list[Text] = []
    # The exercises that wait for a person. While there are any, `score` is only the automatic part.
    unmarked: list[str] = []

    @property
    def has_total(self) -> bool:
        """A practice score is no grade, so it only leaves those exercises out."""
        return self.practice or not self.unmarked

    def to_json(self) -> bytes:
        return msgspec.json.format(msgspec.json.encode(self), indent=1) + b"\n"


class _Header(Struct):
    format: int


def read_result(path: Path | str) -> Result:
    """Open a result.json of this or any earlier release."""
    try:
        data = Path(path).read_bytes().removeprefix(b"\xef\xbb\xbf")
        version = msgspec.json.decode(data, type=_Header).format
        require_known_format(path, version, RESULT_FORMAT)
        return msgspec.json.decode(data, type=Result)
    except OSError as error:
        raise InputError(f"{path}: {error.strerror}.") from error
    except msgspec.DecodeError as error:
        raise InputError(f"{path}: not a kinegrade result: {error}.") from error


def format_points(points: float) -> str:
    """Points as every report shows them. Scores are rounded to hundredths when they are given."""
    return f"{points:.2f}".rstrip("0").rstrip(".")
