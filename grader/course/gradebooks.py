"""Canvas's exported gradebook and Moodle's grading worksheet: read, and filled in."""

import re
from collections.abc import Mapping
from dataclasses import dataclass
from pathlib import Path

from grader.course.lms import Layout
from grader.course.policy import Policy
from grader.course.roster import Person, read_times, without_repeats
from grader.course.tables import Line, Table, parse_number, read_table, squash, tidy, to_csv
from grader.errors import suggestion
from grader.model.result import format_points
from grader.spec.assignment import Assignment

EXCUSED = "EX"
_CANVAS_ASSIGNMENT = re.compile(r"(.*?)\s*\((\d+)\)", re.DOTALL)
_PARTICIPANT = re.compile(r"\D+?(\d+)\D{0,12}")
_WANTED = 'a Canvas gradebook ("Student,ID,...") or a Moodle grading worksheet ("Identifier,...")'


@dataclass(frozen=True, kw_only=True)
class Gradebook:
    platform: Layout
    table: Table
    people: list[Person]
    ids: list[str]  # for each line; empty where it is not a student's
    column: int  # that takes the grade
    out_of: float
    comment_column: int | None = None

    def scaled(self, score: float, max_score: float) -> str:
        return format_points(min(self.out_of, score * self.out_of / max_score if max_score else 0))

    def filled(self, grades: Mapping[str, tuple[str, str]]) -> str:
        """The table with each person's grade and comment. Every other cell stays as it was."""
        rows = [[tidy(heading) for heading in self.table.header.raw]]
        for person_id, line in zip(self.ids, self.table.lines, strict=True):
            cells = list(line.raw)
            if person_id in grades:
                cells[self.column], comment = grades[person_id]
                if self.comment_column is not None and not line[self.comment_column]:
                    cells[self.comment_column] = comment
            rows.append(cells)
        return to_csv(rows)


def read_gradebook(path: Path, column: str, assignment: Assignment, policy: Policy) -> Gradebook:
    """`column` is the heading that takes the grade, or empty to find it."""
    table = read_table(path, lambda row, below: _is_canvas(row) or _is_moodle(row, below), _WANTED)
    if _is_canvas(table.header.raw):
        return _read_canvas(table, column, assignment)
    return _read_moodle(table, column, policy)


def new_canvas_gradebook(students: Mapping[str, str], assignment: Assignment) -> Gradebook:
    """The least that Canvas imports, for the ids and names of a download."""
    points = format_points(assignment.max_score)
    lines = [Line("", ["Points Possible", "", "", points])]
    lines += [Line("", [name, user_id, "", ""]) for user_id, name in students.items()]
    return Gradebook(
        platform="canvas",
        table=Table(Line("", ["Student", "ID", "Section", assignment.title]), lines),
        people=[],
        ids=["", *students],
        column=3,
        out_of=assignment.max_score,
    )


def _is_canvas(cells: list[str]) -> bool:
    headings = [squash(cell) for cell in cells]
    return {"id", "section"} <= set(headings) and bool({"student", "lastname"} & set(headings))


def _is_moodle(cells: list[str], below: list[str]) -> bool:
    if {"identifier", "grade"} <= set(map(squash, cells)):
        return True
    filled = [cell for cell in cells if tidy(cell)]
    return (
        len(filled) >= 5
        and not _PARTICIPANT.fullmatch(tidy(cells[0]))
        and bool(below and _PARTICIPANT.fullmatch(tidy(below[0])))
    )


def _read_canvas(table: Table, wanted: str, assignment: Assignment) -> Gradebook:
    column = _canvas_column(table, wanted, assignment)
    id_column = table.column("id")
    name_columns = table.columns(["student", "lastname", "firstname"])
    alias_columns = table.columns(["sisuserid", "sisloginid", "integrationid"])
    out_of, ids, people = assignment.max_score, [], []
    for line in table.lines:
        name = ", ".join(filter(None, (line[index] for index in name_columns)))
        user_id = re.sub(r"[.,]0+$", "", line[id_column])
        ids.append(user_id)
        if user_id:
            aliases = tuple(filter(None, (line[index] for index in alias_columns)))
            excused = line[column].upper() == EXCUSED
            people.append((line, Person(id=user_id, name=name, aliases=aliases, excused=excused)))
        elif line[column] and (
            squash(name) == "pointspossible" or (not people and parse_number(line[column]))
        ):
            out_of = _maximum(line, column)
    return Gradebook(
        platform="canvas",
        table=table,
        people=without_repeats(people),
        ids=ids,
        column=column,
        out_of=out_of,
    )


def _canvas_column(table: Table, wanted: str, assignment: Assignment) -> int:
    header = table.header
    found = {i: m for i in range(len(header.raw)) if (m := _CANVAS_ASSIGNMENT.fullmatch(header[i]))}
    for name in [wanted] if wanted else [assignment.title, assignment.id]:
        fits = [i for i, m in found.items() if squash(name) in map(squash, (m[0], m[1], m[2]))]
        if len(fits) == 1:
            return fits[0]
    if wanted and len(plain := table.columns([squash(wanted)])) == 1:
        return plain[0]
    if len(found) == 1 and not wanted:
        [only], id_column = found, table.column("id")
        # With grades in it, it may well be another assignment's.
        if all(parse_number(line[only]) is None for line in table.lines if line[id_column]):
            return only
    choices = ", ".join(f'"{match[0]}"' for match in found.values())
    raise header.error(
        f'no single column is for "{wanted or assignment.title}". '
        + (f"Name one with --column: {choices}." if found else "Publish it in Canvas, then export.")
    )


def _read_moodle(table: Table, wanted: str, policy: Policy) -> Gradebook:
    header = table.header
    if not table.lines:
        raise header.error("the worksheet lists no students.")
    column = table.column(squash(wanted) or "grade")
    if column is None and wanted:
        raise header.error(f'no column "{wanted}".{suggestion(wanted, header.raw, else_list=True)}')
    if table.column("scale") is not None:
        raise header.error("the assignment is graded on a scale. Set it to points in Moodle.")
    if column is None:
        column = _grade_column(table)
    maximum = table.column("maximumgrade") or min(column + 1, len(header.raw) - 1)
    time_column = table.column("lastmodifiedsubmission") or _time_column(table, maximum)
    id_column = table.column("identifier") or 0
    # Anonymous marking leaves out the name and the identity fields.
    name_column = table.column("fullname") or (0 if squash(header[1]) == "status" else 1)
    ids, people = [], []
    for line, submitted in zip(table.lines, read_times(table, time_column, policy), strict=True):
        match = _PARTICIPANT.fullmatch(line[id_column])
        if match is None:
            raise line.error(f'"{line[id_column]}" is not an identifier such as "Participant 12".')
        details = [line[index] for index in range(2, column)]
        identities = [line[index] for index in table.columns(["idnumber", "username"])]
        person = Person(
            id=match[1],
            name=line[name_column],
            aliases=(line[id_column], *identities, *(cell for cell in details if "@" in cell)),
            groups=tuple(map(squash, details)),
            submitted=submitted,
        )
        ids.append(person.id)
        people.append((line, person))
    return Gradebook(
        platform="moodle",
        table=table,
        people=without_repeats(people),
        ids=ids,
        column=column,
        out_of=_maximum(table.lines[0], maximum),
        comment_column=table.column("feedbackcomments"),
    )


def _grade_column(table: Table) -> int:
    """In any language the grade stands before the maximum, the last column of one number."""
    first = table.lines[0]
    for index in range(len(first.raw) - 1, 2, -1):
        same = all(line[index] == first[index] for line in table.lines)
        grades = [line[index - 1] for line in table.lines if line[index - 1]]
        if same and parse_number(first[index]) and None not in map(parse_number, grades):
            return index - 1
    raise table.header.error("no column of grades in points was found. Name it with --column.")


def _time_column(table: Table, maximum: int) -> int | None:
    """The first column after the maximum that holds nothing but times and dashes."""
    for index in range(maximum + 1, len(table.header.raw)):
        cells = [line[index] for line in table.lines]
        if all(cell == "-" or re.search(r"\d[:.h]\d\d", cell) for cell in cells):
            return index
    return None


def _maximum(line: Line, column: int) -> float:
    points = parse_number(line[column])
    if points is None or points <= 0:
        raise line.error(f'the maximum grade is "{line[column]}", which is not a number above 0.')
    return points
