"""The instructor's list of the class."""

from datetime import datetime
from pathlib import Path

from grader.course.people import Directory, Person, Times, without_repeats
from grader.course.policy import Policy
from grader.course.tables import Line, has_heading, read_table, squash
from grader.course.times import DateOrder, evident_order
from grader.errors import InputError, suggestion

ID_HEADINGS = (
    *("id", "studentid", "studentnumber", "studentno", "sid", "idnumber", "userid", "username"),
    *("login", "netid", "sisuserid", "sisloginid", "email", "emailaddress", "alias"),
    *("orgdefinedid", "loginid", "canvasuserid", "学号", "學號"),
)
NAME_HEADINGS = ("name", "fullname", "studentname", "姓名")
_GIVEN_HEADINGS = ("firstname", "givenname", "first")
_FAMILY_HEADINGS = ("lastname", "surname", "familyname", "last")
_TIME_HEADINGS = ("submitted", "submittedat", "submissiontime")
_TEAM_HEADINGS = ("team", "teamname")
_GROUP_HEADINGS = ("group", "groupname")  # a team, or just as often a tutorial group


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
    time_column = table.column(*_TIME_HEADINGS)
    order = evident_order(line[time_column] for line in table.lines)
    group_columns = table.columns(_TEAM_HEADINGS + _GROUP_HEADINGS)
    team_column = table.column(*_TEAM_HEADINGS, *(_GROUP_HEADINGS if policy.teams else ()))
    people = []
    for line in table.lines:
        name = " ".join(line.filled(name_columns))
        # Brightspace puts # before each id.
        keys = list(filter(None, (line[column].removeprefix("#") for column in id_columns)))
        if squash("".join(keys) + name) in ("pointspossible", ""):
            continue
        person = Person(
            id=keys[0] if keys else name,
            name=name,
            aliases=tuple(keys[1:]),
            team=line[team_column],
            groups=tuple(line[column] for column in group_columns),
            times=Times(submitted=_submitted(line, time_column, policy, order)),
            has_submitted=any(map(str.isdigit, line[time_column])),
        )
        people.append((line, person))
    return without_repeats(people)


def read_class(path: Path) -> list[Person]:
    """A roster for handing work out, where no times matter, and which must list somebody."""
    people = read_roster(path, Policy())
    if not people:
        raise InputError(f"{path}: the roster lists no students.")
    return people


def id_in_roster(path: Path, student: str) -> str:
    """The id of the one student who has this id, login, address or name."""
    people = read_class(path)
    fits = Directory(people).find(student.strip().removeprefix("#"))
    if len(fits) != 1:
        hint = suggestion(student, [person.id for person in (fits or people)])
        raise InputError(f'{path}: --student "{student}" is not one of its students.{hint}')
    return fits[0].id


def _submitted(
    line: Line, column: int | None, policy: Policy, order: DateOrder | None
) -> datetime | None:
    text = line[column].strip("'-–")
    if not text or policy.due is None:  # without a due date it does not matter
        return None
    try:
        return policy.time(text, order)
    except ValueError as error:
        raise line.error(f"{error}.") from error
