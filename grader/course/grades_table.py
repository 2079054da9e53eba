"""grades.csv."""

from collections.abc import Iterator, Sequence

from grader.course.marks import Row
from grader.course.tables import to_csv
from grader.model.result import format_points
from grader.spec.assignment import Assignment

_BEFORE, _AFTER = ("student", "name"), ("late_penalty", "total", "out_of", "state", "notes")


def _points(score: float | None) -> str:
    return "" if score is None else format_points(score)


def grades_csv(rows: Sequence[Row], assignment: Assignment) -> str:
    exercises = [
        f"{exercise.name}()" if exercise.name in (*_BEFORE, *_AFTER) else exercise.name
        for exercise in assignment.exercises
    ]

    def lines() -> Iterator[list[str]]:
        yield [*_BEFORE, *exercises, *_AFTER]
        for row in rows:
            yield [
                row.student,
                row.name,
                *([_points(cell.score) for cell in row.cells] or [""] * len(exercises)),
                format_points(row.penalty) if row.penalty else "",
                _points(row.score),
                format_points(assignment.max_score),
                row.state,
                " ".join((*row.notes, *row.remarks)),
            ]

    return to_csv(lines())
