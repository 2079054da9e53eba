"""Moodle's grading worksheet. Its headings are in any language, so columns are found by place.

In order: identifier, name, identity fields, status, [opens, due, cut-off,] [group,] grade,
maximum or scale, whether it can be changed, time of submission, time of grade, [comments].
"""

import contextlib
import re
from datetime import datetime

from grader.course.gradebooks.book import Gradebook, maximum
from grader.course.people import Person, Times, without_repeats
from grader.course.policy import Policy
from grader.course.tables import Line, Table, parse_number, squash, tidy
from grader.course.times import DateOrder, evident_order
from grader.errors import suggestion

_PARTICIPANT = re.compile(r"\D+?(\d+)\D{0,12}")
_CLOCK = re.compile(r"\d[:.h]\d\d")
_YEAR = re.compile(r"(?<!\d)\d{4}(?!\d)|\d[/.]\d\d?[/.]\d\d")
_SENTENCES = re.compile(r" - |\n|: |：")  # of a status
_STATUS_WORDS = 40  # that are searched for the start of a date
_ON_A_SCALE = "the assignment is graded on a scale. Set it to points in Moodle."


def is_header(cells: list[str], below: list[str]) -> bool:
    if {"identifier", "grade"} <= set(map(squash, cells)):
        return True
    filled = [cell for cell in cells if tidy(cell)]
    return (
        len(filled) >= 5
        and not _PARTICIPANT.fullmatch(tidy(cells[0]))
        and bool(below and _PARTICIPANT.fullmatch(tidy(below[0])))
    )


def read(table: Table, wanted: str, policy: Policy) -> Gradebook:
    header = table.header
    if not table.lines:
        raise header.error("the worksheet lists no students.")
    column = _grade_column(table, wanted)
    out_of = table.column("maximumgrade") or min(column + 1, len(header.raw) - 1)
    id_column = table.column("identifier") or 0
    # Anonymous marking leaves out the name and the identity fields.
    name_column = table.column("fullname") or (0 if squash(header[1]) == "status" else 1)
    details = [index for index in range(1, column) if index != name_column]
    dated = [i for i in range(out_of + 1, len(header.raw)) if _holds_times(table, i, ("-",))]
    submitted = table.column("lastmodifiedsubmission") or next(iter(dated), None)
    comments = table.column("feedbackcomments")
    if table.column("grade") is None and len(dated) > 1 and dated[-1] == len(header.raw) - 2:
        comments = dated[-1] + 1
    clock = _Clock(table, policy, submitted, details)
    ids, people = [], []
    for line in table.lines:
        match = _PARTICIPANT.fullmatch(line[id_column])
        if match is None:
            raise line.error(f'"{line[id_column]}" is not an identifier such as "Participant 12".')
        addresses = (cell for cell in line.filled(details) if "@" in cell)
        withdrawn = squash(line[table.column("status")]).startswith("nosubmission")
        person = Person(
            id=match[1],
            name=line[name_column],
            aliases=(
                line[id_column],
                *line.filled(table.columns(["idnumber", "username"])),
                *addresses,
            ),
            groups=tuple(line[index] for index in table.columns(["group"]) or details),
            times=clock.times(line),
            has_submitted=any(map(str.isdigit, line[submitted])) and not withdrawn,
            grade=line[column],
            comment=line[comments],
        )
        ids.append(person.id)
        people.append((line, person))
    return Gradebook(
        platform="moodle",
        table=table,
        people=without_repeats(people),
        ids=ids,
        column=column,
        out_of=maximum(table.lines[0], table.lines[0][out_of]),
        comment_column=comments,
    )


def _grade_column(table: Table, wanted: str) -> int:
    header, first = table.header, table.lines[0]
    column = table.column(squash(wanted) or "grade")
    if column is None and wanted:
        raise header.error(f'no column "{wanted}".{suggestion(wanted, header.raw, else_list=True)}')
    if table.column("scale") is not None:
        raise header.error(_ON_A_SCALE)
    # After the grade stands the last column that is the same for all: a number, or a scale's
    # items, one to a line.
    for index in range(len(first.raw) - 1, 2, -1):
        if column not in (None, index - 1) or len({line[index] for line in table.lines}) > 1:
            continue
        grades = [line[index - 1] for line in table.lines if line[index - 1]]
        items = first[index].split("\n")
        if len(items) > 1 and set(grades) <= set(map(str.strip, items)):
            raise header.error(_ON_A_SCALE)
        if parse_number(first[index]) and None not in map(parse_number, grades):
            return index - 1
    if column is None:
        raise header.error("no column of grades in points was found. Name it with --column.")
    return column


def _has_time(cell: str) -> bool:
    return bool(_CLOCK.search(cell) and _YEAR.search(cell)) and "@" not in cell


def _holds_times(table: Table, column: int, blanks: tuple[str, ...]) -> bool:
    cells = (line[column].lstrip("'") for line in table.lines)
    return all(c in blanks or (_has_time(c) and not _SENTENCES.search(c)) for c in cells)


class _Clock:
    """Reads each line's times. One that cannot be read holds that grade, and stops no other."""

    def __init__(
        self, table: Table, policy: Policy, submitted: int | None, details: list[int]
    ) -> None:
        self._policy, self._submitted = policy, submitted
        dates = [index for index in details if _holds_times(table, index, ("", "-"))]
        self._due = table.column("duedate")
        self._unclear = ""
        if table.column("grade") is None:
            self._find_due_column(table, dates)
        self._statuses = table.columns(["status"]) or [i for i in details if i not in dates]
        self._order: DateOrder | None = evident_order(c for line in table.lines for c in line.raw)

    def _find_due_column(self, table: Table, dates: list[int]) -> None:
        """It is the middle one of the three dates that follow the status."""
        used = [i for i in dates if any(_has_time(line[i]) for line in table.lines)]
        if not used:
            return
        start = used[0]
        while start - 1 in dates:
            start -= 1
        if {start + 1, start + 2} <= set(dates):
            self._due = start + 1
        elif start + 1 not in dates:
            self._due = start
        else:
            self._unclear = 'it is unclear which column is the due date: head it "Due date"'

    def times(self, line: Line) -> Times:
        if not self._policy.minds_time:
            return Times()
        submitted = due = extended = None
        unread_submitted, unread_due = "", self._unclear
        try:
            submitted = self._cell(line[self._submitted])
        except ValueError as error:
            unread_submitted = f"{line.place}: {error}"
        try:
            due = self._cell(line[self._due])
            for status in filter(_has_time, line.filled(self._statuses)):
                extended = self._extension(status)
        except ValueError as error:
            unread_due = f"{line.place}: {error}"
        return Times(
            submitted=submitted,
            due=due,
            extended=extended,
            unread_submitted=unread_submitted,
            unread_due=unread_due,
        )

    def _cell(self, text: str) -> datetime | None:
        text = text.strip("'-–")
        return self._policy.time(text, self._order) if text else None

    def _extension(self, status: str) -> datetime:
        """A status that has a date ends with it: "... - Extension granted until: <date>"."""
        sentence = [part for part in _SENTENCES.split(status) if _has_time(part)] or [status]
        words = sentence[-1].strip(" -").split()[-_STATUS_WORDS:]
        first_number = next((i for i, word in enumerate(words) if re.search(r"\d", word)), 0)
        for start in range(first_number + 1):  # some languages put no colon after the words
            with contextlib.suppress(ValueError):
                return self._policy.time(" ".join(words[start:]), self._order)
        return self._policy.time(" ".join(words), self._order)
