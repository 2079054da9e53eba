"""A platform's exported gradebook: who is in it, where the grade goes, and filling that in."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import NamedTuple

from grader.course.layouts.hand_in import Layout
from grader.course.people import Person
from grader.course.tables import Line, Table, parse_number, squash, tidy, to_csv
from grader.model.result import format_points
from grader.spec.assignment import Assignment

EXCUSED = "EX"
NOT_ASSIGNED = "N/A"


class Grade(NamedTuple):
    """The text of a student's cells."""

    points: str
    comment: str | None = None  # None leaves the cell alone


@dataclass(frozen=True, kw_only=True)
class Gradebook:
    platform: Layout
    table: Table
    people: list[Person]
    ids: list[str]  # for each line; empty where it is not a student's
    column: int  # that takes the grade
    out_of: float
    comment_column: int | None = None

    @property
    def heading(self) -> str:
        return self.table.header[self.column]

    def scaled(self, score: float, max_score: float) -> str:
        return format_points(min(self.out_of, score * self.out_of / max_score if max_score else 0))

    def filled(self, grades: Mapping[str, Grade]) -> str:
        """The table with each person's grade. Every other cell stays as it was."""
        rows = [[tidy(heading) for heading in self.table.header.raw]]
        for person_id, line in zip(self.ids, self.table.lines, strict=True):
            cells = list(line.raw)
            if grade := grades.get(person_id):
                cells[self.column] = grade.points
                if self.comment_column is not None and grade.comment is not None:
                    cells[self.comment_column] = grade.comment
            rows.append(cells)
        return to_csv(rows)


def _named_column(
    table: Table, titles: Mapping[int, tuple[str, ...]], wanted: str, assignment: Assignment
) -> int | None:
    """Of the columns of grades, with the names that each goes by, the one for this assignment."""
    for name in [wanted] if wanted else [assignment.title, assignment.id]:
        exact = [index for index, names in titles.items() if name in names]
        fits = exact or [i for i, names in titles.items() if squash(name) in map(squash, names)]
        if len(fits) == 1:
            return fits[0]
    if wanted and len(plain := table.columns([squash(wanted)])) == 1:
        return plain[0]
    return None


def _only_empty_column(titles: Mapping[int, object], students: list[Line]) -> int | None:
    """With grades in it, the only column may well be another assignment's."""
    if len(titles) != 1:
        return None
    [only] = titles
    return only if all(parse_number(line[only]) is None for line in students) else None


def choose_column(
    table: Table,
    titles: Mapping[int, tuple[str, ...]],
    students: list[Line],
    wanted: str,
    assignment: Assignment,
) -> int:
    column = _named_column(table, titles, wanted, assignment)
    if column is None and not wanted:
        column = _only_empty_column(titles, students)
    if column is not None:
        return column
    choices = ", ".join(f'"{table.header[index]}"' for index in titles)
    advice = f"Name one with --column: {choices}." if titles else "Publish it, then export again."
    raise table.header.error(f'no single column is for "{wanted or assignment.title}". {advice}')


def maximum(line: Line, text: str) -> float:
    points = parse_number(text)
    if points is None or points <= 0:
        raise line.error(f'the maximum grade is "{text}", which is not a number above 0.')
    return points
