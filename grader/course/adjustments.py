"""The instructor's extensions and overrides."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, field
from datetime import datetime, timedelta
from pathlib import Path

from grader.course.people import Directory
from grader.course.policy import Policy
from grader.course.roster import ID_HEADINGS, NAME_HEADINGS
from grader.course.students import Student, find_student
from grader.course.tables import Line, has_heading, parse_number, read_table, squash
from grader.course.times import evident_order
from grader.errors import suggestion
from grader.model.result import format_points
from grader.spec.assignment import Assignment

TOTAL = ""  # in place of an exercise's name
_STUDENT = ("student", *ID_HEADINGS, *NAME_HEADINGS)
_COMMENT = ("comment", "comments", "note", "notes", "reason")
_MAX_DAYS = 3650


@dataclass(frozen=True)
class Extension:
    due: datetime | None = None
    longer: timedelta = timedelta(0)  # than the student's usual due date, where `due` is None


@dataclass
class Override:
    scores: dict[str, float] = field(default_factory=dict)  # by exercise, or TOTAL
    excused: bool = False
    comments: list[str] = field(default_factory=list)


def read_extensions(
    path: Path, students: Sequence[Student], policy: Policy
) -> dict[str, Extension]:
    table = read_table(path, _is_header, 'the headings "student,due" or "student,days"')
    due_headings = ("due", "duedate", "newdue", "newduedate", "until", "deadline")
    columns = table.read_columns(
        {"student": _STUDENT, "due": due_headings, "days": ("days", "extradays")}
    )
    if columns["due"] is None and columns["days"] is None:
        raise table.header.error('there is no column "due" or "days".')
    order = evident_order(line[columns["due"]] for line in table.lines)
    directory = Directory(students)
    extensions: dict[str, Extension] = {}
    for line in table.lines:
        student = find_student(line[columns["student"]], line, directory, students)
        due, days = line[columns["due"]], line[columns["days"]]
        if bool(due) == bool(days):
            raise line.error('give either "due" or "days".')
        try:
            if due:
                extension = Extension(due=policy.time(due, order, deadline=True))
            else:
                extension = Extension(longer=_days(days))
        except ValueError as error:
            raise line.error(f"{error}.") from error
        if extensions.setdefault(student.id, extension) != extension:
            raise line.error(f"{student.id} already has another extension.")
    return extensions


def read_overrides(
    path: Path, students: Sequence[Student], assignment: Assignment
) -> dict[str, Override]:
    table = read_table(path, _is_header, 'the headings "student,exercise,score,comment"')
    if table.column("markid") is not None:
        raise table.header.error("this is a to-mark.csv. Put it back in OUT, where it is read.")
    columns = table.read_columns(
        {
            "student": _STUDENT,
            "exercise": ("exercise", "function", "question", "problem", "task"),
            "score": ("score", "points", "grade", "total"),
            "comment": _COMMENT,
        }
    )
    for index, heading in enumerate(map(squash, table.header.raw)):
        unknown = heading and heading not in _STUDENT and index not in columns.values()
        if unknown and None in columns.values():  # it may be the absent one, under another name
            raise table.header.error(
                f'unknown column "{table.header[index]}". Use: {", ".join(columns)}.'
            )
    points = {exercise.name: exercise.points for exercise in assignment.exercises}
    directory = Directory(students)
    overrides: dict[str, Override] = defaultdict(Override)
    for line in table.lines:
        student = find_student(line[columns["student"]], line, directory, students)
        override = overrides[student.id]
        exercise = _exercise(line, line[columns["exercise"]], list(points))
        text, comment = line[columns["score"]], line[columns["comment"]]
        if text.isdigit() and comment.isdigit():
            raise line.error(f"the comment is a number. Write a score as {text}.{comment}.")
        if text.lower() in ("ex", "excused") and exercise == TOTAL:
            override.excused = True
        elif text:
            score = read_score(line, text, points.get(exercise, assignment.max_score))
            if override.scores.setdefault(exercise, score) != score:
                raise line.error(f"{student.id} already has another {exercise or 'total'} score.")
        if override.excused and TOTAL in override.scores:
            raise line.error(f"{student.id} is both excused and given a total.")
        if exercise and comment:
            comment = f"{exercise}: {comment}"
        if comment and comment not in override.comments:
            override.comments.append(comment)
    return dict(overrides)


def _is_header(cells: list[str], below: list[str]) -> bool:
    return len(cells) > 1 and has_heading(*_STUDENT)(cells, below)


def _exercise(line: Line, text: str, names: list[str]) -> str:
    fits = [text] if text in names else [name for name in names if name.lower() == text.lower()]
    if len(fits) == 1:
        return fits[0]
    if text.lower() in ("", "total"):
        return TOTAL
    raise line.error(f'there is no exercise "{text}".{suggestion(text, names, else_list=True)}')


def read_score(line: Line, text: str, maximum: float) -> float:
    score = parse_number(text)
    # "+1" reads as a bonus, which would silently become the whole score.
    if score is None or text.startswith("+") or not 0 <= score <= maximum:
        raise line.error(f'the score "{text}" is not a number from 0 to {format_points(maximum)}.')
    return abs(round(score, 2))


def _days(text: str) -> timedelta:
    days = parse_number(text.lower().removesuffix("s").removesuffix("day"))
    if days is None or not 0 <= days <= _MAX_DAYS:
        raise ValueError(f'"{text}" is not a number of days')
    return timedelta(days=days)
