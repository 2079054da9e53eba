"""The people of a class, and finding one by whatever a file or a cell calls them."""

import re
from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from datetime import datetime
from pathlib import Path
from typing import Generic, Protocol, TypeVar

from grader.course.policy import Policy
from grader.course.tables import Line, Table, has_heading, read_table, squash
from grader.course.times import evident_order, parse_time

ID_HEADINGS = (
    *("id", "studentid", "studentnumber", "studentno", "sid", "idnumber", "userid", "username"),
    *("login", "netid", "sisuserid", "sisloginid", "email", "emailaddress", "alias"),
)
NAME_HEADINGS = ("name", "fullname", "studentname")
_GIVEN_HEADINGS = ("firstname", "givenname", "first")
_FAMILY_HEADINGS = ("lastname", "surname", "familyname", "last")
_TIME_HEADINGS = ("submitted", "submittedat", "submissiontime")


@dataclass(frozen=True, slots=True, eq=False, kw_only=True)
class Person:
    """A line of the roster or the gradebook."""

    id: str
    name: str = ""
    aliases: tuple[str, ...] = ()  # logins, addresses, other numbers
    groups: tuple[str, ...] = ()  # squashed cells, one of which may name a Moodle group
    submitted: datetime | None = None
    excused: bool = False


class Known(Protocol):
    @property
    def id(self) -> str: ...
    @property
    def name(self) -> str: ...
    @property
    def aliases(self) -> tuple[str, ...]: ...


T = TypeVar("T", bound=Known)


class Directory(Generic[T]):
    """Each lookup gives everyone who fits, so that a caller never has to guess between two."""

    def __init__(self, people: Iterable[T]) -> None:
        self._index: dict[tuple[str, str], list[T]] = defaultdict(list)
        for person in people:
            keys = {("id", person.id), ("folded", _folded(person.id))}
            keys |= {("alias", _folded(alias)) for alias in person.aliases}
            keys |= {("alias", _folded(a.partition("@")[0])) for a in (person.id, *person.aliases)}
            keys |= {("name", form) for form in _name_forms(person.name)}
            for key in keys:
                self._index[key].append(person)

    def by_id(self, text: str) -> list[T]:
        return self._get("id", text) or self._get("folded", _folded(text))

    def by_alias(self, text: str) -> list[T]:
        return self.by_id(text) or self._get("alias", _folded(text))

    def by_name(self, text: str) -> list[T]:
        return self._get("name", squash(text))

    def find(self, text: str) -> list[T]:
        return self.by_alias(text) or self.by_name(text)

    def _get(self, kind: str, key: str) -> list[T]:
        return self._index.get((kind, key), []) if key else []


def _folded(text: str) -> str:
    """Spreadsheets drop leading zeros, add ".0", and guard text with an apostrophe."""
    text = text.casefold().removeprefix("'")
    number = re.fullmatch(r"0*(\d+)(?:[.,]0+)?", text)
    return number[1] if number else text


def _name_forms(name: str) -> set[str]:
    """The name from each of its words onward, so that "Doe, Jane" and "Jane Doe" meet."""
    words = [squash(word) for word in re.split(r"[\s,]+", name)[:8]]
    return {"".join(words[start:] + words[:start]) for start in range(len(words))}


def read_roster(path: Path, policy: Policy) -> list[Person]:
    headings = (*ID_HEADINGS, *NAME_HEADINGS, *_FAMILY_HEADINGS, "student")
    table = read_table(path, has_heading(*headings), 'a heading such as "id", "email" or "name"')
    id_columns = table.columns(ID_HEADINGS)
    name_columns = table.columns(_GIVEN_HEADINGS)[:1] + table.columns(_FAMILY_HEADINGS)[:1]
    if table.columns(NAME_HEADINGS) and len(name_columns) < 2:
        name_columns = table.columns(NAME_HEADINGS)[:1] + table.columns(_FAMILY_HEADINGS)[:1]
    if name_columns:  # "student" is whichever of the two is otherwise lacking
        id_columns = table.columns(["student"]) + id_columns
    else:
        name_columns = table.columns(["student"])
    times = read_times(table, table.column(*_TIME_HEADINGS), policy)
    people = []
    for line, submitted in zip(table.lines, times, strict=True):
        name = " ".join(filter(None, (line[column] for column in name_columns)))
        keys = [line[column] for column in id_columns if line[column]]
        if squash("".join(keys) + name) in ("pointspossible", ""):
            continue
        person = Person(id=(*keys, name)[0], name=name, aliases=(*keys[1:],), submitted=submitted)
        people.append((line, person))
    return without_repeats(people)


def read_times(table: Table, column: int | None, policy: Policy) -> list[datetime | None]:
    """When each line's student handed in. Without a due date that does not matter."""
    if column is None or policy.due is None:
        return [None] * len(table.lines)
    order = policy.dates or evident_order(line[column] for line in table.lines)
    times = []
    for line in table.lines:
        text = line[column].strip("'-–")
        try:
            times.append(parse_time(text, policy.timezone, order) if text else None)
        except ValueError as error:
            raise line.error(f"{error}.") from error
    return times


def without_repeats(people: Sequence[tuple[Line, Person]]) -> list[Person]:
    """A student may be listed twice, say in two sections, but two may not share an id."""
    first: dict[str, tuple[Line, Person]] = {}
    for line, person in people:
        if re.fullmatch(r"\d[.,]\d+E\+\d+", person.id):
            raise line.error(f'a spreadsheet has rounded the id "{person.id}". Format it as text.')
        earlier_line, earlier = first.setdefault(person.id, (line, person))
        if (squash(earlier.name), earlier.submitted) != (squash(person.name), person.submitted):
            raise line.error(f'"{person.id}" is also on {earlier_line.place}, with other details.')
    return [person for _, person in first.values()]
