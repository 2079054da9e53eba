"""Sakai: `<Last, First>(<login>)/Submission attachment(s)/<file>`, beside `timestamp.txt`."""

import contextlib
import re
from datetime import datetime, timezone

from grader.course.concerns import Hold
from grader.course.layouts.hand_in import TYPED, Context, Files, Folder, HandIn, take_folders
from grader.course.times import parse_time

_STUDENT = re.compile(r"(?P<name>.*?)\s*\((?P<login>[^()]+)\)", re.DOTALL)
_TIMESTAMP = "timestamp.txt"
_TYPED_SUFFIX = "_submissionText.html"
_MARKS = (_TIMESTAMP, "comments.txt", "feedbackText.html", "Submission attachment(s)")
_OWN_SUFFIXES = (_TIMESTAMP, "comments.txt", "members.txt", "Text.txt", ".html")
# The folder of what the staff sent back, which is named in their language.
_FEEDBACK = re.compile(
    r"feedback|coment|comment|retroaliment|correc|フィードバック|反馈", re.IGNORECASE
)


def recognises(folder: Folder, context: Context) -> bool:
    parts = (path.split("/") for path in folder.entries)
    return any(len(p) > 1 and p[1] in _MARKS and _STUDENT.fullmatch(p[0]) for p in parts)


def read(folder: Folder, context: Context) -> list[HandIn]:
    for name in ("grades.csv", "grades.xls", "grades.xlsx"):
        folder.entries.pop(name, None)
    hand_ins = []
    for name, entries in take_folders(folder, _STUDENT.fullmatch).items():
        files, hold = _attachments(entries)
        typed = [e for path, e in entries.items() if path.endswith(_TYPED_SUFFIX) and e.size]
        if typed and context.workspace.manual:
            files[TYPED] = typed[0]
        stamp = context.read(entries[_TIMESTAMP], 100) if _TIMESTAMP in entries else b""
        students = list(filter(None, map(_STUDENT.fullmatch, re.split(r"(?<=\)); ", name))))
        hand_ins += [
            HandIn(
                key=student["login"],
                layout="sakai",
                name=student["name"].rstrip(","),
                logins=(student["login"],),
                files=files,
                submitted=_time(stamp.decode("ascii", "replace").strip()),
                absent=not files and _TIMESTAMP not in entries,
                hold=hold,
            )
            for student in students
        ]
    return hand_ins


def _attachments(entries: Files) -> tuple[Files, Hold | None]:
    """Sakai's own files lie directly in a student's folder. Code there was added by hand."""
    files, folders = {}, set()
    for path, entry in entries.items():
        part, _, name = path.partition("/")
        if name and not _FEEDBACK.search(part):
            files[name] = entry
            folders.add(part)
        elif not name and not path.endswith(_OWN_SUFFIXES):
            files[path] = entry
    if len(folders) < 2:
        return files, None
    reason = f"Of {' and '.join(sorted(folders))}, one may hold the staff's feedback."
    return files, Hold(reason, "Download the submissions without feedback attachments.")


def _time(text: str) -> datetime | None:
    """Older versions write 20261005211403000, and later ones ISO 8601. Both are in UTC."""
    with contextlib.suppress(ValueError):
        if re.fullmatch(r"\d{17}", text):
            return datetime.strptime(text[:14], "%Y%m%d%H%M%S").replace(tzinfo=timezone.utc)
        return parse_time(text, timezone.utc)
    return None
