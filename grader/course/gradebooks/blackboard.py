"""Blackboard's grades: `Last Name,First Name,Username,...,Title [Total Pts: 13 Score] |77`."""

import re

from grader.course.gradebooks.book import EXCUSED, Gradebook, choose_column, maximum
from grader.course.people import Person, without_repeats
from grader.course.tables import Table, squash
from grader.spec.assignment import Assignment

_ITEM = re.compile(
    r"(?P<title>.*?)\s*\[[^\[\]:：]*[:：][^\d\]]*(?P<points>\d[\d.,]*)\s*(?P<display>[^\]]*)\]"
    r"\s*\|(?P<id>\d+)",
    re.DOTALL,
)
_NOT_POINTS = re.compile(
    r"percent|porcent|pourcent|prozent|letter|letra|complet|text", re.IGNORECASE
)
_AWAITING = ("needsgrading", "needsmarking")
_USERNAME_COLUMN = 2  # after the two names, in any language


def is_header(cells: list[str]) -> bool:
    return len(cells) > 1 and any(_ITEM.fullmatch(cell.strip()) for cell in cells)


def read(table: Table, wanted: str, assignment: Assignment) -> Gradebook:
    items = table.headings_like(_ITEM)
    titles = {index: (item[0], item["title"], item["id"]) for index, item in items.items()}
    column = choose_column(table, titles, table.lines, wanted, assignment)
    if column not in items or _NOT_POINTS.search(items[column]["display"]):
        raise table.header.error(
            f'"{table.header[column]}" does not show points. Have Blackboard display a Score.'
        )
    id_column, name_columns = table.column("username"), table.columns(["firstname", "lastname"])
    if id_column is None:
        if min(items) <= _USERNAME_COLUMN:
            raise table.header.error('there is no column "Username".')
        id_column, name_columns = _USERNAME_COLUMN, [1, 0]
    alias_columns = table.columns(["studentid"])
    people = [
        (
            line,
            Person(
                id=line[id_column],
                name=" ".join(line.filled(name_columns)),
                aliases=line.filled(alias_columns),
                has_submitted=squash(line[column]).startswith(_AWAITING),
                grade=_grade(line[column]),
                comment=line[table.column("feedbacktolearner")],
            ),
        )
        for line in table.lines
        if line[id_column]
    ]
    return Gradebook(
        platform="blackboard",
        table=table,
        people=without_repeats(people),
        ids=[line[id_column] for line in table.lines],
        column=column,
        out_of=maximum(table.header, items[column]["points"]),
        comment_column=table.column("feedbacktolearner"),
    )


def _grade(cell: str) -> str:
    """A cell may show a state, and the grade of an earlier attempt: "Needs Grading(8.00)"."""
    state, _, earlier = cell.partition("(")
    if squash(state) in (*_AWAITING, "inprogress"):
        return earlier.rstrip(")")
    return EXCUSED if squash(cell) == "exempt" else cell
