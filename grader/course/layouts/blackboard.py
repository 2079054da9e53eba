"""Blackboard: `<title>_<username>_attempt_<time>_<file>`, flat, and a receipt `...<time>.txt`."""

import contextlib
import re
from collections import defaultdict
from collections.abc import Collection
from datetime import datetime

from grader.course.layouts.hand_in import Context, Files, Folder, HandIn, is_file, latest_work
from grader.files.text import decode_text

# The word "attempt" is in the language of whoever downloads.
_UPLOAD = re.compile(
    r"(?P<head>[^/]+?_[^/]+?)_[^\W\d_][^\d_/]*_(?P<time>\d{4}(?:-\d\d){5})"
    r"(?:\.txt|[_/](?P<file>.*))",
    re.DOTALL,
)
# Its first line is "Name: Ann Li (ali)". A group has no username.
_RECEIPT = re.compile(
    r"[^:：\n]*[:：] *(?P<name>.+?) *(?:\((?P<login>[^()\n]+)\))? *$", re.MULTILINE
)
_RECEIPT_BYTES = 2000


def recognises(folder: Folder, context: Context) -> bool:
    matches = list(filter(None, map(_UPLOAD.fullmatch, folder.top_names)))
    return any(match["file"] is None or "_attempt_" in match[0] for match in matches)


def read(folder: Folder, context: Context) -> list[HandIn]:
    attempts: dict[str, dict[datetime, Files]] = defaultdict(dict)
    receipts: dict[str, tuple[str, str]] = {}
    typed: dict[str, Files] = defaultdict(dict)  # a receipt holds what was typed into Blackboard
    for path in list(folder.entries):
        match = _UPLOAD.fullmatch(path)
        if not (match and (time := _time(match["time"]))):
            continue
        head, entry = match["head"], folder.entries.pop(path)
        files = attempts[head].setdefault(time, {})
        if match["file"] is None:
            typed[head][f"receipt {match['time']}.txt"] = entry
            receipt = _RECEIPT.match(decode_text(context.read(entry, _RECEIPT_BYTES)))
            if receipt and head.endswith(f"_{receipt['login'] or receipt['name']}"):
                receipts[head] = receipt["name"], receipt["login"] or ""
        elif is_file(match["file"]):
            files[match["file"]] = entry
    titles = [head.removesuffix(login or name) for head, (name, login) in receipts.items()]
    title = titles[0] if titles else _shared_title(attempts, context)
    hand_ins = []
    for head, own in attempts.items():
        name, login = receipts.get(head, ("", head.removeprefix(title)))
        files, time, notes = latest_work(own, context)
        if context.workspace.manual and not files:
            files = typed[head]
        hand_ins.append(
            HandIn(
                key=login or name,
                layout="blackboard",
                name=name,
                logins=(login,) if login else (),
                team="" if login else name,
                files=files,
                submitted=time,
                notes=notes,
            )
        )
    return hand_ins


def _time(text: str) -> datetime | None:
    with contextlib.suppress(ValueError):
        return datetime.strptime(text, "%Y-%m-%d-%H-%M-%S")
    return None


def _shared_title(heads: Collection[str], context: Context) -> str:
    """Without receipts: both the title and a username may hold underscores."""
    first = next(iter(heads), "")
    starts = [first[: index + 1] for index, letter in enumerate(first) if letter == "_"]
    shared = [start for start in starts if all(head.startswith(start) for head in heads)]
    for title in shared:
        if any(context.listed.by_login(head.removeprefix(title)) for head in heads):
            return title
    return shared[-1] if shared else ""
