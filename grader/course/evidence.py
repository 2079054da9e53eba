"""Whose work a hand-in is: surely, or only likely."""

import re
from collections import Counter
from collections.abc import Iterable, Sequence
from functools import cached_property
from itertools import combinations
from typing import NamedTuple

from grader.course.gradebooks.book import Gradebook
from grader.course.layouts.hand_in import HandIn
from grader.course.people import Directory, Person, is_garbled, is_made_of, is_whole_name, words_of
from grader.course.students import NUMBERING_PLATFORMS, Student, could_be_named
from grader.course.tables import squash
from grader.errors import nearest

# Where two hand-ins fit one student, the lower rank counts.
BY_MATCHES_FILE, BY_PLATFORM, BY_LOGIN, BY_NAME, BY_PART = range(5)

_STOCK_WORDS = frozenset(
    {
        "",
        "v",
        "hw",
        "homework",
        "lab",
        "ex",
        "exercise",
        "assignment",
        "solution",
        "submission",
        "final",
    }
)
_SHORTEST_ID = 4  # a shorter word of a file's name is too easily a number of something else
_YEAR = re.compile(r"20[1-9]\d")
_LIKELY_SHOWN = 3
_SPELLINGS_COMPARED = 250_000  # files times students, past which no misspelling is looked for


class Fit(NamedTuple):
    students: list[Student]
    rank: int | None = None  # None where they are only likely


class Evidence:
    def __init__(
        self, students: Sequence[Student], gradebook: Gradebook | None, hand_ins: Sequence[HandIn]
    ) -> None:
        self._students = students
        self._platform = gradebook.platform if gradebook else None
        self._student_of = {person: student for student in students for person in student.people}
        self._roster = Directory(s.in_roster for s in students if s.in_roster)
        self._gradebook = Directory(s.in_gradebook for s in students if s.in_gradebook)
        self._files_with = Counter(w for h in hand_ins for w in set(_parts(h.key.casefold())))
        self._may_compare = len(hand_ins) * len(students) <= _SPELLINGS_COMPARED
        with_logins = [hand_in for hand_in in hand_ins if hand_in.logins]
        known = sum(any(map(self._by_login, hand_in.logins)) for hand_in in with_logins)
        self._lists_have_logins = 2 * known > len(with_logins)
        self._lists_have_numbers = all(self._by_login(hand_in.key) for hand_in in hand_ins)
        numbered = [h for h in hand_ins if h.layout == "moodle" and self._gradebook.by_id(h.key)]
        named = sum(_bears_name(h.name, self._gradebook.by_id(h.key)[0]) for h in numbered)
        self._numbers_are_participants = 2 * named >= len(numbered)

    def fit(self, hand_in: HandIn) -> Fit:
        if hand_in.layout == "plain" or hand_in.doubt:
            fit = self._of_a_file(hand_in)
        elif hand_in.key == hand_in.team:  # only a list of teams can say who that is
            return Fit([])
        elif hand_in.layout in NUMBERING_PLATFORMS:
            fit = self._of_a_number(hand_in)
        else:
            fit = self._of_logins(hand_in)
        if len(fit.students) == 1 and fit.rank is not None:
            return fit
        return Fit(fit.students or self._likely(hand_in.name or hand_in.key))

    def _of_a_number(self, hand_in: HandIn) -> Fit:
        by_name = self._by_name(hand_in.name)
        if hand_in.layout == self._platform:
            owners = self._as_students(self._gradebook.by_id(hand_in.key))
            if not owners:
                return Fit(by_name)
            # In Moodle it may be a group's number, or the worksheet another assignment's.
            is_sure = (
                hand_in.layout == "canvas"
                or _bears_name(hand_in.name, owners[0].people[0])
                or (self._numbers_are_participants and not by_name)
            )
            return Fit(owners, BY_PLATFORM) if is_sure else Fit(by_name or owners)
        # The platform's number may equal another student's id by chance.
        by_number = [
            student
            for student in self._by_login(hand_in.key)
            if not student.name or is_made_of(hand_in.name, student.name)
        ]
        if by_number and (self._lists_have_numbers or len(by_name) < 2):
            return Fit(by_number, BY_PLATFORM)
        return Fit(by_name, BY_NAME)

    def _of_logins(self, hand_in: HandIn) -> Fit:
        by_name = self._by_name(hand_in.name)
        by_login = _distinct(s for login in hand_in.logins for s in self._by_login(login))
        if by_login:
            both = [student for student in by_login if student in by_name]
            if by_name and not both:
                return Fit(by_login + by_name)
            return Fit(both or by_login, BY_PLATFORM)
        by_address = _distinct(
            student
            for login in hand_in.logins
            for student in self._by_address(login) + self._by_login(login.partition("@")[0])
            if could_be_named(student, hand_in.name)
        )
        if by_address:
            return Fit(by_address, BY_LOGIN)
        if hand_in.logins and self._lists_have_logins:
            return Fit(by_name)  # a namesake, then
        return Fit(by_name, BY_NAME)

    def _of_a_file(self, hand_in: HandIn) -> Fit:
        key = hand_in.key
        if by_login := self._by_login(key):
            return Fit(by_login, BY_LOGIN)
        if hand_in.doubt:
            return Fit(self._likely(hand_in.copy_of) if hand_in.copy_of else [])
        by_address, by_name = self._by_address(key), self._by_name(key)
        if by_address:  # alpha.py may be from alpha@, or from anyone else called Alpha
            return Fit(_distinct(by_address + by_name + self._by_word(key)), BY_LOGIN)
        return Fit(by_name, BY_NAME) if by_name else self._by_a_part(key)

    def _by_a_part(self, key: str) -> Fit:
        """hw2_7400 is from 7400, and hw2_Ann_Li from Ann Li, if no other word is another's."""
        parts = _parts(key)
        ids = [
            part
            for part in parts
            if len(part) >= _SHORTEST_ID
            and self._by_login(part)
            and self._files_with[part.casefold()] == 1
            and not (_YEAR.fullmatch(part) or self._by_word(part))
        ]
        students = _distinct(student for part in ids for student in self._by_login(part))
        students = students or self._by_whole_name([p for p in parts if not _is_stock(p)])
        if len(students) != 1:
            return Fit(students)
        runs = (
            "_".join(parts[a:b]) for a, b in combinations(range(len(parts) + 1), 2) if b > a + 1
        )
        if rivals := [s for run in runs for s in self._by_login(run) if s not in students]:
            return Fit(_distinct(students + rivals))
        has_digits = any(re.search(r"\d", part) for part in ids)
        for part in parts:
            if part in ids or students[0] in self._by_word(part):
                continue
            others = self._by_word(part) + self._by_address(part)
            if len(part) >= _SHORTEST_ID or not part.isdigit():
                others += self._by_login(part)
            if set(others) - set(students) or not (_is_stock(part) or has_digits):
                return Fit(_distinct(students + others))
        return Fit(students, BY_PART)

    def _by_whole_name(self, words: list[str]) -> list[Student]:
        """With everyone whose longer name has all these words too."""
        named = self._by_name(" ".join(words))
        if not named or len(words) < 2:
            return []
        holders = [self._by_word(word) for word in words]
        return _distinct(named + [s for s in holders[0] if all(s in each for each in holders)])

    def _likely(self, text: str) -> list[Student]:
        """Those whom most words of `text` point to, or else the one whom it may misspell."""
        votes: Counter[Student] = Counter()
        for part in _parts(text):
            found = self._by_word(part) + self._by_address(part)
            votes.update(_distinct(found + self._by_login(part) if len(part) > 1 else found))
        if votes:
            most = max(votes.values())
            return [student for student, count in votes.items() if count == most][:_LIKELY_SHOWN]
        if not self._may_compare:
            return []
        near = nearest(squash(text), self._spellings) if len(text) >= _SHORTEST_ID else ""
        return [self._spellings[near]] if near else []

    @cached_property
    def _spellings(self) -> dict[str, Student]:
        return {squash(t): s for s in self._students for t in (s.name, *s.aliases)}

    def _by_login(self, text: str) -> list[Student]:
        return self._as_students(self._roster.by_login(text) or self._gradebook.by_login(text))

    def _by_address(self, text: str) -> list[Student]:
        return self._as_students(self._roster.by_address(text) + self._gradebook.by_address(text))

    def _by_name(self, text: str) -> list[Student]:
        return self._as_students(self._gradebook.by_name(text) + self._roster.by_name(text))

    def _by_word(self, text: str) -> list[Student]:
        return self._as_students(self._gradebook.by_word(text) + self._roster.by_word(text))

    def _as_students(self, people: Iterable[Person]) -> list[Student]:
        return _distinct(self._student_of[person] for person in people)


def _distinct(students: Iterable[Student]) -> list[Student]:
    return list(dict.fromkeys(students))


def _is_stock(part: str) -> bool:
    return re.sub(r"\d+", "", part.casefold()) in _STOCK_WORDS


def _parts(key: str) -> list[str]:
    return list(filter(None, re.split(r"[\s_,+&()-]+", key)))


def _bears_name(folder: str, person: Person) -> bool:
    """Whether Moodle would give this participant's folder that name.

    Older versions put the team's name first. With anonymous marking, the folder has the word of
    the identifier "Participant 12" instead.
    """
    if is_garbled(person.name):
        return re.sub("[^a-z]", "", folder.lower()) == re.sub("[^a-z]", "", person.name.lower())
    anonymous = "".join(words_of(person.aliases[0])).rstrip("0123456789") if person.aliases else ""
    endings = [folder, *(folder[dash.end() :] for dash in re.finditer("-", folder))]
    return any(squash(end) == anonymous or is_whole_name(end, person.name) for end in endings)
