"""Joins hand-ins to the roster and the gradebook, and gives each student an id."""

import hashlib
import re
import sys
import unicodedata
from collections import Counter, defaultdict
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from datetime import datetime

from grader.course.download import HandIn
from grader.course.gradebooks import Gradebook
from grader.course.roster import Directory, Person
from grader.course.tables import squash

_MAX_ID_BYTES = 80
_WINDOWS_DEVICE = re.compile(r"(con|prn|aux|nul|com[\d¹²³]|lpt[\d¹²³]) *(\..*)?", re.IGNORECASE)


@dataclass(slots=True, eq=False)
class Student:
    hand_in: HandIn | None = None
    in_gradebook: Person | None = None
    in_roster: Person | None = None
    id: str = ""  # safe as a folder's name, and unlike any other
    unmatched: list[str] = field(default_factory=list)  # why, as sentences

    @property
    def people(self) -> list[Person]:
        return [person for person in (self.in_gradebook, self.in_roster) if person]

    @property
    def name(self) -> str:
        names = [person.name for person in self.people]
        return next(filter(None, names), self.hand_in.name if self.hand_in else "")

    @property
    def aliases(self) -> tuple[str, ...]:
        known = [key for person in self.people for key in (person.id, *person.aliases)]
        return (*known, self.hand_in.key) if self.hand_in else tuple(known)

    @property
    def submitted(self) -> datetime | None:
        return next(filter(None, (person.submitted for person in self.people)), None)


def join_class(
    hand_ins: Sequence[HandIn], gradebook: Gradebook | None, roster: Sequence[Person] | None
) -> list[Student]:
    """Everyone who handed in or is listed, once each, in the order of their ids."""
    students = [Student(hand_in) for hand_in in hand_ins]
    if gradebook is not None:
        if gradebook.platform == "moodle":
            students = _place_moodle_folders(students, gradebook.people)
        directory = Directory(gradebook.people)
        _link(students, gradebook.people, "gradebook", lambda s: _seek(s, directory, gradebook))
    if roster is not None:
        listed = Directory(roster)
        _link(students, roster, "roster", lambda student: _seek(student, listed, None))
    by_platform = any(hand_in.layout != "plain" for hand_in in hand_ins)
    keys = [_key(student, by_platform) for student in students]
    for student, safe in zip(students, safe_ids(keys), strict=True):
        student.id = safe
    return sorted(students, key=lambda student: _natural_order(student.id))


def safe_ids(keys: Sequence[str]) -> list[str]:
    """Folder names that every system takes and tells apart. A key that is one already stays."""
    cleaned = [_cleaned(key) for key in keys]
    counts = Counter(map(_as_compared, cleaned))
    ids, taken = [], {name for name, count in counts.items() if count == 1}
    for key, name in zip(keys, cleaned, strict=True):
        if name != key or counts[_as_compared(name)] > 1:
            stem, salt = name, key
            while name == stem or _as_compared(name) in taken:
                name = f"{stem}-{hashlib.sha256(salt.encode()).hexdigest()[:6]}"
                salt += "+"
            taken.add(_as_compared(name))
        ids.append(name)
    return ids


def _cleaned(key: str) -> str:
    encoding = sys.getfilesystemencoding()  # a legacy locale cannot name every letter
    key = key.encode(encoding, "replace").decode(encoding)
    name = "".join(
        "_" if c in '<>:"/\\|?*' or unicodedata.category(c).startswith("C") else c for c in key
    )
    name = name.encode()[:_MAX_ID_BYTES].decode(errors="ignore").strip(" .")
    return f"_{name}" if not name or _WINDOWS_DEVICE.fullmatch(name) else name


def _as_compared(name: str) -> str:
    return unicodedata.normalize("NFD", name.upper().casefold())


def _natural_order(text: str) -> tuple[list[tuple[str, int]], str]:
    parts = re.findall(r"(\D*)(\d*)", text.casefold())
    return [(letters, int(digits or -1)) for letters, digits in parts], text


def _key(student: Student, by_platform: bool) -> str:
    hand_in = student.hand_in
    if by_platform and student.in_gradebook:
        return student.in_gradebook.id
    if hand_in and hand_in.layout != "plain":
        return hand_in.key
    if student.in_roster:
        return student.in_roster.id
    return hand_in.key if hand_in else student.people[0].id


def _place_moodle_folders(students: list[Student], people: Sequence[Person]) -> list[Student]:
    """Moodle names a team's folder after the group, whose number may also be a participant's."""
    by_number = {person.id: person for person in people}
    members = defaultdict(list)
    for person in people:
        for group in set(person.groups) - {""}:
            members[group].append(person)
    placed, doubtful, confirmed = [], [], 0
    for student in students:
        hand_in = student.hand_in
        assert hand_in is not None
        name, numbered = squash(hand_in.name), by_number.get(hand_in.key)
        if hand_in.layout == "moodle":
            if name in members and not (numbered and squash(numbered.name) == name):
                placed += [Student(hand_in, in_gradebook=person) for person in members[name]]
                continue
            if numbered and _bears_name(name, numbered):
                student.in_gradebook = numbered
                confirmed += 1
            elif numbered:
                doubtful.append((student, numbered))
        placed.append(student)
    if confirmed >= len(doubtful):  # the numbers are participants', and a few names were garbled
        for student, numbered in doubtful:
            student.in_gradebook = numbered
    return placed


def _bears_name(folder: str, person: Person) -> bool:
    """With anonymous marking, the folder has the identifier's word instead of a name."""
    words = [squash(word) for text in (person.name, *person.aliases[:1]) for word in text.split()]
    return any(word and word in folder for word in (word.rstrip("0123456789") for word in words))


def _seek(
    student: Student, directory: Directory[Person], gradebook: Gradebook | None
) -> list[list[Person]]:
    """Who the student might be, by each kind of evidence, the best first."""
    hand_in = student.hand_in
    if gradebook and student.in_gradebook:
        return [[student.in_gradebook]]
    if gradebook and hand_in and hand_in.layout == gradebook.platform:
        return [directory.by_id(hand_in.key)] if hand_in.layout == "canvas" else []
    listed = student.in_gradebook
    aliases = listed.aliases if listed else ()
    evidence = [[person for alias in aliases for person in directory.by_alias(alias)]]
    if hand_in and hand_in.layout == "plain":
        words = [word for word in re.split(r"[\s_-]+", hand_in.key) if len(word) >= 4]
        return [
            *evidence,
            directory.by_id(hand_in.key),
            directory.by_alias(hand_in.key),
            directory.by_name(hand_in.key) or directory.by_name(student.name),
            [person for word in words for person in directory.by_alias(word)],
        ]
    # A platform's number may equal another student's roster id by chance, so it comes last.
    number = hand_in.key if hand_in else student.people[0].id
    by_name, by_number = directory.by_name(student.name), directory.by_alias(number)
    return [*evidence, [p for p in by_number if p in by_name], by_name, by_number]


def _link(
    students: list[Student],
    people: Sequence[Person],
    list_name: str,
    seek: Callable[[Student], list[list[Person]]],
) -> None:
    """Gives each person to the student with the one best claim, and adds those left over."""
    claims: dict[Person, list[tuple[int, Student]]] = defaultdict(list)
    for student in students:
        found = [(rank, set(fits)) for rank, fits in enumerate(seek(student)) if fits]
        if not found:
            student.unmatched.append(f"Not in the {list_name}.")
        elif len(found[0][1]) > 1:
            ids = " and ".join(sorted(person.id for person in found[0][1])[:5])
            student.unmatched.append(f"Fits {ids} in the {list_name}.")
        else:
            claims[found[0][1].pop()].append((found[0][0], student))
    for person in people:
        rivals = sorted(claims[person], key=lambda claim: claim[0])
        clear = len(rivals) == 1 or (len(rivals) > 1 and rivals[0][0] < rivals[1][0])
        owner = rivals.pop(0)[1] if clear else Student()
        if not clear:
            students.append(owner)
        if list_name == "roster":
            owner.in_roster = person
        else:
            owner.in_gradebook = person
        for _, rival in rivals:
            rival.unmatched.append(f"Another submission also fits {person.id} in the {list_name}.")
