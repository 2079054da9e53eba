"""ILIAS: `Submissions/[Team <n>/]<Last>_<First>_<login>_<user id>/<file>`, beside a workbook."""

import contextlib
import re
from datetime import datetime
from pathlib import Path

from grader.course.layouts.hand_in import Context, Files, Folder, HandIn, take_folders, top_names
from grader.course.people import shares_a_word
from grader.course.times import parse_local_time
from grader.course.workbooks import MAX_UNPACKED_BYTES, read_sheets
from grader.errors import InputError

_STUDENT = re.compile(r"([^/]*_[^/]*_[^/]+)_\d+")
_TEAM = re.compile(r"[^/]+[ _]\d+")
_LATE = re.compile(r"(?:Late.Submission|Versp\w+tete.Abgabe).-.", re.IGNORECASE)
_FOLDER_NAMES = ("submissions", "abgaben")  # in the two languages whose mark of lateness we know
_LOGIN_COLUMN, _TIME_COLUMN = 2, 3


def recognises(folder: Folder, context: Context) -> bool:
    """Anyone might name folders so: it takes the workbook, or logins that the roster has."""
    owners = {_student_folder(path) for path in folder.entries} - {""}
    numbers = {name.rpartition("_")[2] for name in owners}
    if not owners or len(numbers) < len(owners):
        return False
    known = [name for name in owners if context.listed.by_login(_identity(name, context)[1])]
    has_workbook = any(path.endswith(".xlsx") for path in folder.outside)
    return has_workbook or folder.name.lower() == "abgaben" or 2 * len(known) > len(owners)


def read(folder: Folder, context: Context) -> list[HandIn]:
    times = _times(folder.outside, context)
    groups = [
        ("", {name: files}) for name, files in take_folders(folder, _STUDENT.fullmatch).items()
    ]
    teams = {path.partition("/")[0] for path in folder.entries if _student_folder(path)}
    for team, files in take_folders(folder, teams.__contains__).items():
        groups.append((team, take_folders(Folder(team, files, {}), _STUDENT.fullmatch)))
    hand_ins = []
    for team, members in groups:
        uploads = _pooled(members)
        late = any(_LATE.search(name) for name in uploads)
        identities = [_identity(name, context) for name in members]
        own_times = [times[login] for _, login in identities if login in times]
        hand_ins += [
            HandIn(
                key=login or name,
                layout="ilias",
                name=name,
                logins=(login,) if login else (),
                team=team,
                files=_without_marks(uploads),
                submitted=max(own_times, default=None),
                late=late if late or folder.name.lower() in _FOLDER_NAMES else None,
            )
            for name, login in identities
        ]
    return hand_ins


def _student_folder(path: str) -> str:
    folders = path.split("/")[:-1]
    if folders and _STUDENT.fullmatch(folders[0]):
        return folders[0]
    in_team = len(folders) > 1 and _TEAM.fullmatch(folders[0]) and _STUDENT.fullmatch(folders[1])
    return folders[1] if in_team else ""


def _identity(folder_name: str, context: Context) -> tuple[str, str]:
    """The name and the login. Where either holds an underscore, only a list can part them."""
    parts = folder_name.split("_")[:-1]
    splits = [(" ".join(parts[:at]), "_".join(parts[at:])) for at in range(2, len(parts))]
    if len(splits) == 1:
        return splits[0]
    for name, login in splits:
        people = context.listed.by_login(login)
        if any(not person.name or shares_a_word(name, person.name) for person in people):
            return name, login
    return " ".join(parts), ""


def _pooled(members: dict[str, Files]) -> Files:
    """A team's work is all that its members uploaded. Files of one name stay in their folders."""
    names = [name for files in members.values() for name in top_names(files)]
    if len(set(names)) == len(names):
        return {name: entry for files in members.values() for name, entry in files.items()}
    return {f"{who}/{name}": e for who, files in members.items() for name, e in files.items()}


def _without_marks(files: Files) -> Files:
    """A late file came after the one whose name it has."""
    in_order = sorted(files, key=lambda name: bool(_LATE.search(name)))
    return {_LATE.sub("", name): files[name] for name in in_order}


def _times(outside: Files, context: Context) -> dict[str, datetime]:
    """By login, from the workbook, which is taken out of the files that nobody used."""
    times = {}
    for path in [path for path in outside if path.endswith(".xlsx")]:
        data = context.read(outside.pop(path), MAX_UNPACKED_BYTES)
        with contextlib.suppress(InputError):  # then nobody has a time
            for rows in read_sheets(Path(path), data).values():
                for _, cells in rows:
                    with contextlib.suppress(IndexError, ValueError):
                        times[cells[_LOGIN_COLUMN]] = parse_local_time(cells[_TIME_COLUMN])
    return times
