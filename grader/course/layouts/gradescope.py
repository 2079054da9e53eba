"""Gradescope: `submission_<n>/<file>`, and `submission_metadata.yml`, which says whose each is."""

import contextlib
import re
from datetime import datetime, timezone
from typing import Any

from grader.course.layouts.hand_in import Context, Files, Folder, HandIn, take_folders
from grader.course.times import parse_time
from grader.files.problems import Place
from grader.files.text import decode_text
from grader.files.yaml_tree import read_yaml

_METADATA = "submission_metadata.yml"
_METADATA_BYTES = 200_000_000  # it holds the autograder's output for every attempt
_SUBMISSION = re.compile(r"submission_\d+")


def recognises(folder: Folder, context: Context) -> bool:
    return _METADATA in folder.entries


def read(folder: Folder, context: Context) -> list[HandIn]:
    metadata = None
    if entry := folder.entries.pop(_METADATA, None):
        place = Place(entry.path)
        text = decode_text(context.read(entry, _METADATA_BYTES))
        metadata = read_yaml(text, place, exported=True)
        place.raise_problems()
    hand_ins = []
    for name, files in take_folders(folder, _SUBMISSION.fullmatch).items():
        hand_ins += _hand_ins(name, files, _mapping(_mapping(metadata).get(name)))
    return hand_ins


def _hand_ins(submission: str, files: Files, record: dict[str, Any]) -> list[HandIn]:
    """One for each member of the group."""
    submitters = record.get(":submitters")
    hand_ins = []
    for submitter in map(_mapping, submitters if isinstance(submitters, list) else []):
        name = _text(submitter, ":name")
        logins = tuple(filter(None, (_text(submitter, key) for key in (":sid", ":email"))))
        if logins or name:
            hand_ins.append(
                HandIn(
                    key=logins[0] if logins else name,
                    layout="gradescope",
                    name=name,
                    logins=logins,
                    files=files,
                    submitted=_time(_text(record, ":created_at")),
                )
            )
    doubt = f"{_METADATA} does not say whose it is."
    return hand_ins or [HandIn(key=submission, layout="gradescope", files=files, doubt=doubt)]


def _mapping(value: object) -> dict[str, Any]:
    return value if isinstance(value, dict) else {}


def _text(mapping: dict[str, Any], key: str) -> str:
    value = mapping.get(key)
    return value if isinstance(value, str) else ""


def _time(text: str) -> datetime | None:
    with contextlib.suppress(ValueError):
        return parse_time(text, timezone.utc)
    return None
