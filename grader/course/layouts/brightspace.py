"""Brightspace: `<user>-<folder> - <name> - Oct 5, 2026 914 PM`, then ` - <file>` or `/<file>`.

No gradebook shows that user number, so the name says whose it is. Some sites put the username
before the name.
"""

import re
from collections import defaultdict
from datetime import datetime

from grader.course.concerns import Hold
from grader.course.layouts.hand_in import Context, Files, Folder, HandIn, is_file, latest_work
from grader.course.people import is_made_of
from grader.course.times import parse_local_time

_UPLOAD = re.compile(
    r"(?P<id>\d+)-\d+ - (?P<who>[^/]+?) - (?P<time>(?:(?! - )[^/])*\d{4}(?:(?! - )[^/])*)"
    r"(?: - |/)(?P<file>.*)",
    re.DOTALL,
)
# A file's name cannot hold the colon of 9:14.
_CLOCK = re.compile(r"(?<=\d )(\d\d?)(\d\d)(?=\D*$)")


def recognises(folder: Folder, context: Context) -> bool:
    return any(map(_UPLOAD.fullmatch, folder.top_names))


def read(folder: Folder, context: Context) -> list[HandIn]:
    attempts: dict[str, dict[str, Files]] = defaultdict(dict)
    names = {}
    for path in list(folder.entries):
        if match := _UPLOAD.fullmatch(path):
            entry, names[match["id"]] = folder.entries.pop(path), match["who"]
            files = attempts[match["id"]].setdefault(match["time"], {})
            if is_file(match["file"]):
                files[match["file"]] = entry
    folder.entries.pop("index.html", None)
    return [_hand_in(user, names[user], own, context) for user, own in attempts.items()]


def _hand_in(user: str, who: str, attempts: dict[str, Files], context: Context) -> HandIn:
    login, _, name = who.partition(" ")
    has_login = any(is_made_of(name, person.name) for person in context.listed.by_login(login))
    has_login = has_login and not context.listed.by_name(who)
    time, hold = None, None
    try:
        files, time, notes = latest_work({_time(t): own for t, own in attempts.items()}, context)
    except ValueError as error:
        files, notes = list(attempts.values())[-1], (f"The time {error}.",)
        if len(attempts) > 1:
            hold = Hold("It is unclear which attempt came last.", "Leave only that one in CLASS.")
    return HandIn(
        key=user,
        layout="brightspace",
        name=name if has_login else who,
        logins=(login,) if has_login else (),
        files=files,
        submitted=time,
        hold=hold,
        notes=notes,
    )


def _time(text: str) -> datetime:
    return parse_local_time(_CLOCK.sub(r"\1:\2", " ".join(text.split())))
