"""The people of a class, and finding one by whatever a file or a cell calls them."""

import re
from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from datetime import datetime
from typing import Generic, Protocol, TypeVar

from grader.course.tables import Line, squash
from grader.files.text import folded_id

_NAME_WORDS = 8  # that are looked at


@dataclass(frozen=True, slots=True, kw_only=True)
class Times:
    """What a list or a download says about when a student's work came, and when it was due."""

    submitted: datetime | None = None
    due: datetime | None = None
    extended: datetime | None = None
    unread_submitted: str = ""  # why the platform's time could not be read
    unread_due: str = ""


@dataclass(frozen=True, slots=True, eq=False, kw_only=True)
class Person:
    """A line of the roster or the gradebook."""

    id: str
    name: str = ""
    aliases: tuple[str, ...] = ()  # logins, addresses, other numbers
    team: str = ""
    groups: tuple[str, ...] = ()  # cells, of which one may name a team
    times: Times = Times()
    has_submitted: bool = False  # by the list's own account
    grade: str = ""  # what the gradebook holds already
    comment: str = ""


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
            logins = (person.id, *person.aliases)
            keys = {("id", person.id), ("folded", folded_id(person.id))}
            keys |= {("alias", folded_id(alias)) for alias in person.aliases}
            keys |= {("address", folded_id(a.partition("@")[0])) for a in logins if "@" in a}
            keys |= {("name", form) for form in _name_forms(person.name)}
            keys |= {("word", word) for word in words_of(person.name)}
            for key in keys:
                self._index[key].append(person)

    def by_id(self, text: str) -> list[T]:
        return self._get("id", text) or self._get("folded", folded_id(text))

    def by_login(self, text: str) -> list[T]:
        return self.by_id(text) or self._get("alias", folded_id(text))

    def by_address(self, text: str) -> list[T]:
        """By what stands before the @."""
        return self._get("address", folded_id(text))

    def by_name(self, text: str) -> list[T]:
        return self._get("name", squash(text))

    def by_word(self, text: str) -> list[T]:
        """By one word of the name."""
        return self._get("word", squash(text))

    def find(self, text: str) -> list[T]:
        return self.by_login(text) or list(
            dict.fromkeys(self.by_address(text) + self.by_name(text))
        )

    def _get(self, kind: str, key: str) -> list[T]:
        return self._index.get((kind, key), []) if key else []


def words_of(name: str) -> list[str]:
    return list(filter(None, map(squash, re.split(r"[\s,_.-]+", name))))


def _name_forms(name: str) -> set[str]:
    """The name from each of its words onward, so that "Doe, Jane" and "Jane Doe" meet."""
    words = [squash(word) for word in re.split(r"[\s,]+", name)[:_NAME_WORDS]]
    return {"".join(words[start:] + words[:start]) for start in range(len(words))}


def is_made_of(text: str, name: str) -> bool:
    """Whether `text` is words of `name` and nothing else, as "liann" is of "Ann Mei Li"."""
    rest, words = {squash(text)}, words_of(name)[:_NAME_WORDS]
    for _ in words:
        rest |= {each.removeprefix(word) for each in rest for word in words}
    return bool(squash(text)) and "" in rest


def is_whole_name(text: str, name: str) -> bool:
    """Whether `text` is all the words of `name`, in any order."""
    return len(squash(text)) == len(squash(name)) and is_made_of(text, name)


def shares_a_word(text: str, name: str) -> bool:
    return any(len(word) > 1 and word in squash(text) for word in words_of(name))


def is_garbled(name: str) -> bool:
    """Whether a code page has lost some of its letters."""
    return "?" in name or "\ufffd" in name


def without_repeats(people: Sequence[tuple[Line, Person]]) -> list[Person]:
    """A student may be listed twice, say in two sections, but two may not share an id."""
    first: dict[str, tuple[Line, Person]] = {}
    for line, person in people:
        if re.fullmatch(r"\d[.,]\d+E\+\d+", person.id, re.IGNORECASE):
            raise line.error(f'a spreadsheet has rounded the id "{person.id}". Format it as text.')
        earlier_line, earlier = first.setdefault(person.id, (line, person))
        if _details(earlier) != _details(person):
            raise line.error(f'"{person.id}" is also on {earlier_line.place}, with other details.')
    return [person for _, person in first.values()]


def _details(person: Person) -> tuple[object, ...]:
    return squash(person.name), person.times, person.grade
