"""The marks that the staff gave by hand, each tied to the very files that it was given for.

They are kept in OUT's private folder and never dropped, so to-mark.csv is only a way to enter them.
"""

import hashlib
from collections import defaultdict
from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from pathlib import Path

import msgspec
from msgspec import Struct, structs

from grader.course.adjustments import Override
from grader.course.students import Student
from grader.errors import InputError
from grader.files.writing import write_atomically
from grader.model.formats import require_known_format
from grader.model.result import ExerciseResult, Paragraph, Result, format_points
from grader.reports.labels import out_of
from grader.spec.assignment import Assignment
from grader.wording.messages import message

MARKS_FORMAT = 1


class Mark(Struct, kw_only=True):
    """One part of one exercise of one hand-in: a row of to-mark.csv."""

    student: str
    exercise: str
    part: str  # of the rubric; empty where there is none
    out_of: float
    score: float | None = None
    comment: str = ""  # for the student
    own_cells: dict[str, str] = {}  # of columns that the staff added, by heading


class _Format(Struct):
    format: int


class KeptMarks(Struct, kw_only=True):
    format: int = MARKS_FORMAT
    marks: dict[str, Mark] = {}  # by mark id
    listed: list[str] = []  # the ids in the last to-mark.csv
    # By student and exercise: a score in the overrides, and the work that it first met.
    overrides: dict[str, dict[str, tuple[float, str]]] = {}

    def save(self, path: Path) -> None:
        if self.marks:
            write_atomically(path, msgspec.json.format(msgspec.json.encode(self), indent=1))


def read_kept_marks(path: Path) -> KeptMarks:
    try:
        data = path.read_bytes()
        require_known_format(path, msgspec.json.decode(data, type=_Format).format, MARKS_FORMAT)
        return msgspec.json.decode(data, type=KeptMarks)
    except FileNotFoundError:
        return KeptMarks()
    except (OSError, msgspec.DecodeError, UnicodeDecodeError) as error:
        raise InputError(
            f"{path}: cannot be read ({error}). Move it away, and the marks that to-mark.csv "
            "holds are used."
        ) from error


@dataclass
class Listing:
    """What to-mark.csv says beside a Mark. A team's members share one."""

    order: tuple[int, str, int]  # by exercise, so that one question is marked for the whole class
    names: list[str] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)


class HandMarks:
    """Gives each unmarked exercise its marks where they are complete, and lists it for marking."""

    def __init__(self, kept: KeptMarks, assignment: Assignment) -> None:
        self.kept = kept
        self.listings: dict[str, Listing] = {}  # by mark id
        self._exercises = assignment.exercises
        self._given: dict[tuple[str, str], list[Mark]] = defaultdict(list)
        for mark in kept.marks.values():
            if mark.score is not None:
                self._given[mark.student, mark.exercise].append(mark)

    def apply(
        self, student: Student, work: str, result: Result, override: Override
    ) -> tuple[Result, Override]:
        """`result` with the marks for `work`, a digest, and what still counts of `override`."""
        scores, exercises = dict(override.scores), []
        for index, exercise in enumerate(result.exercises):
            if exercise.status == "unmarked":
                notes = [exercise.reason] if exercise.reason else []
                if exercise.name in scores:
                    given = format_points(scores[exercise.name])
                    if self._is_for(work, student, exercise.name, scores[exercise.name]):
                        notes.append(f"The overrides give {given}, and that counts.")
                    else:
                        notes.append(f"The overrides gave {given} to an earlier hand-in.")
                        del scores[exercise.name]
                marks = self._listed(student, work, index, notes)
                if all(mark.score is not None for mark in marks):
                    exercise = _with_marks(exercise, marks)
            exercises.append(exercise)
        return with_exercises(result, exercises), replace(override, scores=scores)

    def _is_for(self, work: str, student: Student, exercise: str, score: float) -> bool:
        """An override names no hand-in. It is for the one that was there when it first appeared."""
        seen = self.kept.overrides.setdefault(student.id, {})
        if exercise not in seen or seen[exercise][0] != score:
            seen[exercise] = score, work
        return seen[exercise][1] == work

    def _listed(self, student: Student, work: str, index: int, notes: list[str]) -> list[Mark]:
        assert student.hand_in is not None
        exercise, marks = self._exercises[index], []
        parts: Mapping[str, float] = exercise.rubric or {"": exercise.points}
        for position, (part, most) in enumerate(parts.items()):
            mark_id = _mark_id(student.hand_in.key, work, exercise.name, part, f"{most:g}")
            blank = Mark(student=student.id, exercise=exercise.name, part=part, out_of=most)
            mark = self.kept.marks.setdefault(mark_id, blank)
            if mark_id not in self.listings:
                # A roster may have changed the id, and a spreadsheet the text of an imported row.
                mark.student, mark.exercise, mark.part = student.id, exercise.name, part
                mark.out_of = most
                self.listings[mark_id] = Listing((index, student.id.casefold(), position))
            listing = self.listings[mark_id]
            listing.names.append(student.name or (student.id if student.shares_work else ""))
            listing.notes += [*notes, *self._earlier(mark, parts)]
            marks.append(mark)
        return marks

    def _earlier(self, mark: Mark, parts: Mapping[str, float]) -> list[str]:
        """A word on marks that were given for other files, or under another rubric."""
        if mark.score is not None:
            return []
        given = self._given[mark.student, mark.exercise]
        same = [each for each in given if each.part == mark.part][-1:]
        return [
            f"The hand-in or the rubric has changed. Before: {each.part} "
            f"{format_points(each.score or 0)} of {format_points(each.out_of)}. {each.comment}"
            for each in same or [each for each in given if each.part not in parts]
        ]


def _mark_id(*words: str) -> str:
    """It starts with a letter, so that no spreadsheet takes it for a number."""
    return "m" + hashlib.sha256("\0".join(words).encode("utf-8", "replace")).hexdigest()[:12]


def _with_marks(exercise: ExerciseResult, marks: list[Mark]) -> ExerciseResult:
    said: list[Paragraph] = []
    for mark in marks:
        paragraph: Paragraph = []
        if mark.part:
            points = out_of(mark.score or 0, mark.out_of)
            paragraph.append(message("{name}: {text}", name=mark.part, text=points))
        said += filter(None, [paragraph, [mark.comment] if mark.comment else []])
    score = round(sum(mark.score or 0 for mark in marks), 2)
    return structs.replace(marked(exercise, score), messages=said)


def marked(exercise: ExerciseResult, score: float) -> ExerciseResult:
    """`exercise` with a score that a person gave."""
    if exercise.status != "unmarked" and not exercise.manual:
        return structs.replace(exercise, score=score)
    return ExerciseResult(
        name=exercise.name,
        status="passed" if score >= exercise.max_score else "wrong",
        score=score,
        max_score=exercise.max_score,
        manual=True,
    )


def with_exercises(result: Result, exercises: list[ExerciseResult]) -> Result:
    return structs.replace(
        result,
        exercises=exercises,
        score=round(sum(exercise.score for exercise in exercises), 2),
        unmarked=[exercise.name for exercise in exercises if exercise.status == "unmarked"],
    )
