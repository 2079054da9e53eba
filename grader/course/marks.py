"""The final mark: the automatic result, then overrides and lateness. Every output reads it."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from datetime import timedelta, timezone
from pathlib import Path
from typing import Literal, NamedTuple

from msgspec.structs import replace

from grader.course.adjustments import TOTAL, Extension, Override
from grader.course.gradebooks import Gradebook
from grader.course.policy import Policy
from grader.course.students import Student
from grader.course.times import describe_duration
from grader.model.result import ExerciseResult, Result, format_points
from grader.spec.assignment import Assignment

State = Literal[
    "graded", "missing", "excused", "unmatched", "corrupt", "empty", "ambiguous", "refused", "fault"
]
_PROBLEM_STATES: dict[str, State] = {
    "corrupt": "corrupt",
    "empty": "empty",
    "ambiguous": "ambiguous",
    "refused": "refused",
}
_SYMPTOM_LENGTH = 240


class Cell(NamedTuple):
    """What the class's outputs keep of one exercise's result."""

    score: float
    status: str
    mistakes: tuple[str, ...]
    fingerprint: str  # only of a wrong answer without a name
    symptom: str


@dataclass(frozen=True, slots=True, kw_only=True)
class Row:
    student: str
    name: str
    state: State
    score: float | None  # final; None stays blank
    result_path: Path | None = None
    cells: tuple[Cell, ...] = ()
    late: bool = False
    penalty: float = 0.0
    overridden: bool = False
    remarks: tuple[str, ...] = ()  # for the student
    notes: tuple[str, ...] = ()  # for the instructor alone


class _Lateness(NamedTuple):
    late: bool = False
    by: timedelta | None = None
    note: str = ""


@dataclass(frozen=True, kw_only=True)
class Marking:
    assignment: Assignment
    policy: Policy = field(default_factory=Policy)
    extensions: Mapping[str, Extension] = field(default_factory=dict)
    overrides: Mapping[str, Override] = field(default_factory=dict)
    gradebook: Gradebook | None = None

    def mark(
        self, student: Student, result: Result | None, *, fault: str = "", path: Path | None = None
    ) -> tuple[Row, Result | None]:
        """The student's row, and the result as the student is shown it, with the final score."""
        override = self.overrides.get(student.id) or Override()
        maximum = self.assignment.max_score
        notes = [*student.unmatched, *(student.hand_in.notes if student.hand_in else ())]
        remarks: list[str] = []
        score: float | None = None
        lateness, penalty = _Lateness(), 0.0
        state: State
        if result is not None:
            state = "unmatched" if student.unmatched else "graded"
            if result.problem:
                state = _PROBLEM_STATES.get(result.problem_kind, "corrupt")
                notes.insert(0, result.problem)
            result = _with_exercise_scores(result, override.scores, remarks)
            score = result.score
            lateness = self._lateness(student)
        elif fault:
            state = "fault"
            notes.insert(0, f"Not graded, through no fault of the student's: {fault}")
        else:
            state = "missing"
            notes.insert(0, "Nothing was handed in.")
            if override.scores or self.policy.missing == "zero":
                score = round(sum(override.scores.values(), 0.0), 2)

        listed_excused = student.in_gradebook is not None and student.in_gradebook.excused
        if TOTAL in override.scores:
            before = f" (from {format_points(result.score)})" if result else ""
            score = override.scores[TOTAL]
            remarks.append(f"The instructor set the total to {format_points(score)}{before}.")
        elif override.excused or listed_excused:
            state, score = "excused", None
            remarks.append("Excused: this assignment does not count.")
        elif lateness.late and score is not None:
            penalty = self.policy.late.cost(lateness.by, score, maximum)
            by = f"{describe_duration(lateness.by)} " if lateness.by else ""
            cost = f": {format_points(penalty)} of {format_points(score)} points are deducted"
            remarks.append(f"Handed in {by}late{cost if penalty else ''}.")
            score = round(score - penalty, 2)
        if lateness.note:
            notes.append(lateness.note)
        remarks += override.comments

        shown = None
        if result is not None:
            shown = result if score in (None, result.score) else replace(result, score=score)
        row = Row(
            student=student.id,
            name=student.name,
            state=state,
            score=score,
            result_path=path if result else None,
            cells=tuple(map(_cell, result.exercises)) if result else (),
            late=lateness.late,
            penalty=penalty,
            overridden=bool(override.scores),
            remarks=tuple(remarks),
            notes=tuple(notes),
        )
        return row, shown

    def closing_remarks(self, row: Row) -> list[str]:
        """The row's remarks, then the final grade where anything but the exercises decides it."""
        maximum, book = self.assignment.max_score, self.gradebook
        rescaled = book is not None and book.out_of != maximum
        if row.score is None or not (row.remarks or rescaled):
            return list(row.remarks)
        final = f"Final grade: {format_points(row.score)} / {format_points(maximum)}"
        if book and rescaled:
            scaled = f"{book.scaled(row.score, maximum)} / {format_points(book.out_of)}"
            final += f", which is {scaled} in {book.platform.title()}"
        return [*row.remarks, f"{final}."]

    def _lateness(self, student: Student) -> _Lateness:
        extension = self.extensions.get(student.id)
        due = extension.due if extension else self.policy.due
        rule = self.policy.late
        if due and student.submitted:
            # A deadline of 23:59 includes that minute. UTC, so that a clock change counts.
            submitted = student.submitted.replace(second=0) if not due.second else student.submitted
            by = submitted.astimezone(timezone.utc) - due.astimezone(timezone.utc)
            note = f"Extension to {due:%Y-%m-%d %H:%M}." if extension else ""
            return _Lateness(True, by, note) if by > rule.grace else _Lateness(note=note)
        if not (student.hand_in and student.hand_in.late):
            return _Lateness()
        if extension:
            return _Lateness(
                note="Canvas marks it late but gives no time; the extension covers it."
            )
        if rule.per or rule.zero_after or rule.grace:
            return _Lateness(True, None, "Canvas gives no time, so it is charged as just late.")
        return _Lateness(True)


def _with_exercise_scores(
    result: Result, scores: Mapping[str, float], remarks: list[str]
) -> Result:
    changed = [exercise for exercise in result.exercises if exercise.name in scores]
    if not changed:
        return result
    remarks += [
        f"The instructor set {exercise.name} to {format_points(scores[exercise.name])} "
        f"(from {format_points(exercise.score)})."
        for exercise in changed
    ]
    exercises = [replace(e, score=scores.get(e.name, e.score)) for e in result.exercises]
    return replace(result, exercises=exercises, score=round(sum(e.score for e in exercises), 2))


def _cell(exercise: ExerciseResult) -> Cell:
    unnamed = exercise.status == "wrong" and not exercise.mistakes
    return Cell(
        exercise.score,
        exercise.status,
        tuple(exercise.mistakes),
        exercise.fingerprint if unnamed else "",
        " ".join(exercise.findings)[:_SYMPTOM_LENGTH] if unnamed else "",
    )
