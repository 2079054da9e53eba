"""The final mark: the automatic result, then overrides, holds and lateness. All outputs read it."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from datetime import datetime, timezone
from pathlib import Path
from typing import Literal, NamedTuple

from msgspec.structs import replace

from grader.course import remarks as say
from grader.course.adjustments import TOTAL, Extension, Override
from grader.course.concerns import Concern, Hold
from grader.course.gradebooks.book import EXCUSED, NOT_ASSIGNED, Gradebook
from grader.course.hand_marks import marked, with_exercises
from grader.course.lateness import Deadline, Lateness
from grader.course.students import Student
from grader.course.symptoms import concerns_of
from grader.model.result import ExerciseResult, Result
from grader.spec.assignment import Assignment
from grader.wording.messages import Text

State = Literal[
    "graded",
    "held",
    "unmarked",
    "missing",
    "excused",
    "unmatched",
    "corrupt",
    "empty",
    "ambiguous",
    "refused",
    "fault",
]
_PROBLEM_STATES: dict[str, State] = {
    "corrupt": "corrupt",
    "empty": "empty",
    "ambiguous": "ambiguous",
    "refused": "refused",
}
_SYMPTOM_LENGTH = 240
_TWO_CANDIDATES = Hold(
    "Neither file was graded.", "Leave one of them in CLASS, or give the total in --overrides."
)


class Cell(NamedTuple):
    """What the class's outputs keep of one exercise's result."""

    score: float | None  # None while it is unmarked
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
    held: bool = False  # the score is blank until what `concerns` name is settled, or marked
    unmarked: tuple[str, ...] = ()  # the exercises that keep the score blank
    concerns: tuple[Concern, ...] = ()
    asides: tuple[str, ...] = ()  # for the staff, and no cause for concern
    remark_messages: tuple[Text, ...] = ()  # for the student

    @property
    def concern(self) -> str:
        """Why the staff should look at this row, or nothing."""
        return " ".join(concern.text for concern in self.concerns)

    @property
    def notes(self) -> tuple[str, ...]:
        """For the instructor alone."""
        return (*self.asides, *(concern.text for concern in self.concerns))

    @property
    def remarks(self) -> tuple[str, ...]:
        """What the student is told, in English."""
        return tuple(map(str, self.remark_messages))


def to_look_at(rows: Iterable[Row]) -> list[Row]:
    """The rows with a concern. What keeps a grade from its student comes first."""

    def rank(row: Row) -> int:
        if row.state == "missing":
            return 4 if len(row.concerns) > 1 else 5
        return {"fault": 0, "unmatched": 1, "held": 2}.get(row.state, 3)

    return sorted((row for row in rows if row.concerns), key=rank)


@dataclass
class _Draft:
    """A mark in the making."""

    state: State
    score: float | None = None
    lateness: Lateness = field(default_factory=Lateness)
    penalty: float = 0.0
    unmarked: list[ExerciseResult] = field(default_factory=list)
    holds: list[Hold] = field(default_factory=list)
    concerns: list[Concern] = field(default_factory=list)
    remarks: list[Text] = field(default_factory=list)


@dataclass(frozen=True, kw_only=True)
class Marking:
    assignment: Assignment
    deadline: Deadline
    extensions: Mapping[str, Extension] = field(default_factory=dict)
    overrides: Mapping[str, Override] = field(default_factory=dict)
    gradebook: Gradebook | None = None

    def mark(
        self,
        student: Student,
        result: Result | None,
        *,
        fault: str = "",
        path: Path | None = None,
        override: Override | None = None,
    ) -> tuple[Row, Result | None]:
        """The student's row, and `result`, which is in English, with the final scores.

        `override` takes the place of the student's own.
        """
        override = override or self.override_of(student)
        if result is not None:
            draft = self._of_work(student, result, override)
            result = _with_exercise_scores(result, override.scores)
            draft.score = result.score
            draft.unmarked = [e for e in result.exercises if e.status == "unmarked"]
        elif fault:
            text = f"Not graded, through no fault of the student's: {fault}"
            draft = _Draft("fault", concerns=[Concern("fault", text)])
        elif student.hand_in:  # whose variant is not known
            state: State = "unmatched" if student.unmatched else "held"
            draft = _Draft(state, holds=list(student.holds), concerns=list(student.concerns))
        else:
            draft = self._of_no_work(student, override)
        self._settle(draft, student, override)

        asides = [*(student.hand_in.notes if student.hand_in else ()), draft.lateness.note]
        unmarked = tuple(exercise.name for exercise in draft.unmarked)
        if unmarked:
            asides.append(f"To mark: {', '.join(unmarked)}.")
        if result is not None and draft.score is not None:
            result = replace(result, score=draft.score, unmarked=[])
        row = Row(
            student=student.id,
            name=student.name,
            state=draft.state,
            score=draft.score,
            result_path=path if result else None,
            cells=tuple(map(_cell, result.exercises)) if result else (),
            late=draft.lateness.late,
            penalty=draft.penalty,
            overridden=bool(override.scores),
            held=bool(draft.holds or unmarked),
            unmarked=unmarked,
            concerns=(
                *draft.concerns,
                *(Concern("unmarked", f"{e.name}: {e.reason}") for e in draft.unmarked if e.reason),
                *(hold.concern for hold in draft.holds),
            ),
            asides=tuple(filter(None, asides)),
            remark_messages=(*draft.remarks, *override.comments),
        )
        return row, result

    def override_of(self, student: Student) -> Override:
        return self.overrides.get(student.id) or Override()

    def closing_remarks(self, row: Row) -> list[Text]:
        """The row's remarks, then the final grade where anything but the exercises decides it."""
        remarks, book = list(row.remark_messages), self.gradebook
        maximum = self.assignment.max_score
        if row.held and not row.unmarked:  # which the report itself says
            remarks.append(say.NOT_FINAL)
        elif row.score is not None and book and book.out_of != maximum:
            scaled, platform = book.scaled(row.score, maximum), book.platform.title()
            remarks.append(
                say.final_grade_scaled(row.score, maximum, scaled, book.out_of, platform)
            )
        elif row.score is not None and remarks:
            remarks.append(say.final_grade(row.score, maximum))
        return remarks

    def is_set_by_hand(self, student: Student) -> bool:
        override = self.overrides.get(student.id)
        return override is not None and (TOTAL in override.scores or override.excused)

    def _of_work(self, student: Student, result: Result, override: Override) -> _Draft:
        assert student.hand_in is not None
        draft = _Draft("unmatched" if student.unmatched else "graded", holds=list(student.holds))
        if result.problem:
            draft.state = _PROBLEM_STATES.get(result.problem_kind, "corrupt")
            draft.concerns.append(Concern(draft.state, result.problem))
        elif not override.scores:
            draft.concerns += concerns_of(result)
        draft.concerns += student.concerns
        if student.hand_in.hold:
            draft.holds.append(student.hand_in.hold)
        elif result.problem_kind == "ambiguous" and not self._all_overridden(override):
            draft.holds.append(_TWO_CANDIDATES)
        draft.remarks += [
            say.exercise_set(exercise.name, override.scores[exercise.name], exercise.score)
            for exercise in result.exercises
            if exercise.name in override.scores and exercise.status != "unmarked"
        ]
        draft.lateness = self.deadline.lateness(student, self.extensions.get(student.id))
        return draft

    def _of_no_work(self, student: Student, override: Override) -> _Draft:
        draft = _Draft("missing", concerns=[Concern("missing", "Nothing was handed in.")])
        due = self.deadline.extended_due(student, self.extensions.get(student.id))
        given = round(sum(override.scores.values(), 0.0), 2)  # the other exercises count as zeros
        if self._all_overridden(override):
            draft.score = given
        elif self.deadline.policy.missing != "zero" and not override.scores:
            if student.zero_waits:
                draft.concerns.append(Concern("missing", " ".join(student.zero_waits)))
        elif student.zero_waits:
            draft.holds.append(student.zero_waits)
        elif due and due > datetime.now(timezone.utc):
            reason = f"Their extension runs until {due:%Y-%m-%d %H:%M}."
            draft.holds.append(Hold(reason, "Run this again after it."))
        else:
            draft.score = given
        return draft

    def _all_overridden(self, override: Override) -> bool:
        return all(exercise.name in override.scores for exercise in self.assignment.exercises)

    def _settle(self, draft: _Draft, student: Student, override: Override) -> None:
        """The instructor's word comes first, then anything unclear, and then lateness."""
        listed = student.in_gradebook.grade.upper() if student.in_gradebook else ""
        not_assigned = listed == NOT_ASSIGNED and draft.state == "missing"
        if TOTAL in override.scores:
            total = override.scores[TOTAL]
            before = draft.score if student.hand_in and not draft.unmarked else None
            draft.score, draft.holds, draft.unmarked = total, [], []
            draft.remarks.append(say.total_set(total, before))
            return
        if override.excused or listed == EXCUSED or not_assigned:
            draft.state, draft.score, draft.holds, draft.concerns = "excused", None, [], []
            draft.unmarked = []
            draft.remarks.append(say.EXCUSED)
            return
        lateness = draft.lateness
        if lateness.concern:
            draft.concerns.append(lateness.concern)
        at_stake = draft.score or draft.unmarked  # a zero costs nothing
        if lateness.hold and at_stake and _may_reach_a_gradebook(student):
            draft.holds.append(lateness.hold)
        if draft.holds or draft.unmarked:
            draft.score = None
            if draft.state == "graded":
                draft.state = "held" if draft.holds else "unmarked"
        elif lateness.late and draft.score is not None:
            rule = self.deadline.policy.late
            draft.penalty = rule.cost(lateness.by, draft.score, self.assignment.max_score)
            draft.remarks.append(say.handed_in_late(lateness.by, draft.penalty, draft.score))
            draft.score = round(draft.score - draft.penalty, 2)


def _may_reach_a_gradebook(student: Student) -> bool:
    """A file that fits nobody does not. Its time comes with its student."""
    is_plain = student.hand_in is not None and student.hand_in.layout == "plain"
    return bool(student.people) or not (student.unmatched and is_plain)


def _with_exercise_scores(result: Result, scores: Mapping[str, float]) -> Result:
    if not any(exercise.name in scores for exercise in result.exercises):
        return result
    exercises = [marked(e, scores[e.name]) if e.name in scores else e for e in result.exercises]
    return with_exercises(result, exercises)


def _cell(exercise: ExerciseResult) -> Cell:
    unnamed = exercise.status == "wrong" and not exercise.mistakes
    return Cell(
        None if exercise.status == "unmarked" else exercise.score,
        exercise.status,
        tuple(exercise.mistakes),
        exercise.fingerprint if unnamed else "",
        " ".join(exercise.findings)[:_SYMPTOM_LENGTH] if unnamed else "",
    )
