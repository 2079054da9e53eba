"""Brightspace's grades: `OrgDefinedId,Username,...,Title Points Grade <Numeric MaxPoints:13>`."""

import re

from grader.course.gradebooks.book import EXCUSED, Gradebook, choose_column, maximum
from grader.course.people import Person, without_repeats
from grader.course.tables import Table, squash
from grader.spec.assignment import Assignment

_ITEM = re.compile(
    r"(?P<title>.*?) Points Grade\s*(?:<.*?MaxPoints:(?P<points>[\d.,]+).*>)?",
    re.DOTALL | re.IGNORECASE,
)


def is_header(cells: list[str]) -> bool:
    headings = set(map(squash, cells))
    return "endoflineindicator" in headings and bool({"orgdefinedid", "username"} & headings)


def read(table: Table, wanted: str, assignment: Assignment) -> Gradebook:
    items = table.headings_like(_ITEM)
    if not items:
        raise table.header.error('no column holds points. Export again with "Points grade" ticked.')
    titles = {index: (item[0], item["title"]) for index, item in items.items()}
    column = choose_column(table, titles, table.lines, wanted, assignment)
    key_columns = table.columns(["orgdefinedid", "username", "email"])
    name_columns = table.columns(["firstname", "lastname"])
    ids, people = [], []
    for line in table.lines:
        if line[table.column("endoflineindicator")] != "#":
            raise line.error('not a student\'s line, which ends with "#".')
        keys = list(filter(None, (key.removeprefix("#") for key in line.filled(key_columns))))
        ids.append(keys[0] if keys else "")
        if keys:
            grade = EXCUSED if squash(line[column]) == "exempt" else line[column]
            name = " ".join(line.filled(name_columns))
            people.append((line, Person(id=keys[0], name=name, aliases=(*keys[1:],), grade=grade)))
    points = items[column]["points"] if column in items else None
    return Gradebook(
        platform="brightspace",
        table=table,
        people=without_repeats(people),
        ids=ids,
        column=column,
        out_of=maximum(table.header, points) if points else assignment.max_score,
    )
