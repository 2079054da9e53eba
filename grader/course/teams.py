"""Work that a team handed in, and who its members are."""

import re
from collections import defaultdict
from collections.abc import Callable, Sequence

from grader.course.gradebooks.book import Gradebook
from grader.course.layouts.hand_in import HandIn
from grader.course.people import Person, is_garbled, is_made_of
from grader.course.students import Student
from grader.course.tables import squash

_SHORTEST_GROUP = 3  # 2.py is no reason to give a whole tutorial group one grade


def members_by_name(
    hand_ins: Sequence[HandIn], students: Sequence[Student], gradebook: Gradebook | None
) -> dict[HandIn, list[Student]]:
    """The members of each hand-in that is named after a team of the worksheet or the roster."""
    if gradebook and gradebook.platform == "moodle" and any(h.layout == "moodle" for h in hand_ins):
        folders = {hand_in: hand_in.name for hand_in in hand_ins if hand_in.layout == "moodle"}
        listed = {student: student.in_gradebook for student in students if student.in_gradebook}
        return _members(folders, listed, _as_moodle_writes)
    names = {hand_in: hand_in.name or hand_in.key for hand_in in hand_ins if not hand_in.doubt}
    found = _members(names, {s: s.in_roster for s in students if s.in_roster}, squash)
    return {
        hand_in: members
        for hand_in, members in found.items()
        if len(names[hand_in]) >= _SHORTEST_GROUP or team_of(members[0])
    }


def _members(
    names: dict[HandIn, str], listed: dict[Student, Person], written: Callable[[str], str]
) -> dict[HandIn, list[Student]]:
    """By the one column that names most hand-ins."""
    best: dict[HandIn, list[Student]] = {}
    for column in range(max((len(person.groups) for person in listed.values()), default=0)):
        teams: dict[str, dict[str, list[Student]]] = defaultdict(lambda: defaultdict(list))
        for student, person in listed.items():
            if cell := person.groups[column]:
                teams[written(cell)][cell.casefold()].append(student)
        found = {}
        for hand_in, name in names.items():
            spellings = list(teams.get(written(name), {}).values())
            if len(spellings) == 1 and written(name):  # teams 1.1 and 11 may be written alike
                found[hand_in] = spellings[0]
        best = max(best, found, key=len)
    return best


def _as_moodle_writes(name: str) -> str:
    """Moodle drops from a folder's name what file systems refuse, and its underscores."""
    return " ".join(re.sub(r"""[&<>"`|':\\/*?]""", "", name).replace("_", " ").casefold().split())


def team_of(student: Student) -> str:
    return student.in_roster.team.casefold() if student.in_roster else ""


def shown_team(student: Student) -> str:
    """The team whose work this is, by the download. Its other members may not be shown there."""
    hand_in, listed = student.hand_in, student.in_gradebook
    if hand_in is None:
        return ""
    if hand_in.layout == "canvas" and listed and listed.name and not is_garbled(listed.name):
        # Canvas gives a group's file the group's name, and the id of one member.
        return "" if is_made_of(hand_in.name, listed.name) else hand_in.name
    return hand_in.team


def share_within_teams(students: Sequence[Student]) -> None:
    """Gives the members without work their team's, where it handed in just one."""
    teams = defaultdict(list)
    for student in students:
        teams[team_of(student)].append(student)
    teams.pop("", None)
    for members in teams.values():
        handed_in = [member.hand_in for member in members if member.hand_in]
        if handed_in and all(hand_in.files == handed_in[0].files for hand_in in handed_in):
            for member in members:
                if member.hand_in is None:
                    member.hand_in, member.shares_work = handed_in[0], True
