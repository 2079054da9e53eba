"""Tells by its headings which platform a gradebook is from."""

from pathlib import Path

from grader.course.gradebooks import blackboard, brightspace, canvas, moodle
from grader.course.gradebooks.book import Gradebook
from grader.course.policy import Policy
from grader.course.tables import read_table
from grader.spec.assignment import Assignment

_WANTED = (
    'a Canvas gradebook ("Student,ID,..."), a Moodle grading worksheet ("Identifier,..."), '
    "or Blackboard's or Brightspace's export of grades"
)


def read_gradebook(path: Path, column: str, assignment: Assignment, policy: Policy) -> Gradebook:
    """`column` is the heading that takes the grade, or empty to find it."""
    table = read_table(path, _is_header, _WANTED)
    if brightspace.is_header(table.header.raw):
        return brightspace.read(table, column, assignment)
    if blackboard.is_header(table.header.raw):
        return blackboard.read(table, column, assignment)
    if canvas.is_header(table.header.raw):
        return canvas.read(table, column, assignment)
    return moodle.read(table, column, policy)


def _is_header(cells: list[str], below: list[str]) -> bool:
    by_headings = (brightspace.is_header, blackboard.is_header, canvas.is_header)
    return any(test(cells) for test in by_headings) or moodle.is_header(cells, below)
