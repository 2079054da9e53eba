"""Canvas's gradebook: `Student,ID,[SIS ids,]Section,Title (id),...`."""

import re
from collections.abc import Mapping

from grader.course.gradebooks.book import Gradebook, choose_column, maximum
from grader.course.people import Person, without_repeats
from grader.course.tables import Line, Table, parse_number, squash
from grader.model.result import format_points
from grader.spec.assignment import Assignment

_ASSIGNMENT = re.compile(r"(.*?)\s*\((\d+)\)", re.DOTALL)


def is_header(cells: list[str]) -> bool:
    headings = set(map(squash, cells))
    return {"id", "section"} <= headings and bool({"student", "lastname"} & headings)


def read(table: Table, wanted: str, assignment: Assignment) -> Gradebook:
    id_column = table.column("id")
    titles = {i: (m[0], m[1], m[2]) for i, m in table.headings_like(_ASSIGNMENT).items()}
    students = [line for line in table.lines if line[id_column]]
    column = choose_column(table, titles, students, wanted, assignment)
    name_columns = table.columns(["student", "lastname", "firstname"])
    alias_columns = table.columns(["sisuserid", "sisloginid", "integrationid"])
    out_of, ids, people = assignment.max_score, [], []
    for line in table.lines:
        name = ", ".join(line.filled(name_columns))
        user_id = re.sub(r"[.,]0+$", "", line[id_column])
        ids.append(user_id)
        if user_id:
            aliases = line.filled(alias_columns)
            people.append(
                (line, Person(id=user_id, name=name, aliases=aliases, grade=line[column]))
            )
        elif line[column] and (
            squash(name) == "pointspossible" or (not people and parse_number(line[column]))
        ):
            out_of = maximum(line, line[column])
    return Gradebook(
        platform="canvas",
        table=table,
        people=without_repeats(people),
        ids=ids,
        column=column,
        out_of=out_of,
    )


def from_download(names: Mapping[str, str], assignment: Assignment) -> Gradebook:
    """The least that Canvas imports, for the names of a download by their ids."""
    points = format_points(assignment.max_score)
    lines = [Line("", ["Points Possible", "", "", points])]
    lines += [Line("", [name, user_id, "", ""]) for user_id, name in names.items()]
    return Gradebook(
        platform="canvas",
        table=Table(Line("", ["Student", "ID", "Section", assignment.title]), lines),
        people=[Person(id=user_id, name=name) for user_id, name in names.items()],
        ids=["", *names],
        column=3,
        out_of=assignment.max_score,
    )
