"""Finds the layout of a class's folder or zip, and sorts its entries into hand-ins."""

from dataclasses import dataclass, replace
from typing import Protocol

from grader.course.layouts import (
    blackboard,
    brightspace,
    canvas,
    gradescope,
    ilias,
    moodle,
    plain,
    sakai,
)
from grader.course.layouts.hand_in import Context, Folder, HandIn, Layout, is_document, is_file
from grader.course.source import Entry


class _Platform(Protocol):
    def recognises(self, folder: Folder, context: Context) -> bool: ...
    def read(self, folder: Folder, context: Context) -> list[HandIn]: ...


# The plainest marks come first: much can look like Canvas's or ILIAS's names.
_PLATFORMS: dict[Layout, _Platform] = {
    "moodle": moodle,
    "gradescope": gradescope,
    "blackboard": blackboard,
    "brightspace": brightspace,
    "sakai": sakai,
    "canvas": canvas,
    "ilias": ilias,
}


@dataclass(frozen=True)
class Download:
    layout: Layout
    hand_ins: list[HandIn]
    passed_over: list[str]  # lists and indexes around the class


def sort_download(entries: list[Entry], context: Context, layout: Layout | None) -> Download:
    chain = _lone_folders(Folder("", {entry.path: entry for entry in entries}, {}))
    for folder in chain:
        for name, platform in _PLATFORMS.items():
            wanted = name == layout if layout else platform.recognises(folder, context)
            if wanted and (hand_ins := platform.read(folder, context)):
                added = [_as_added(hand_in) for hand_in in plain.read(folder, context)]
                return Download(name, hand_ins + added, list(folder.outside))
    student = plain.student_folder(chain, context)
    folder = chain[-1] if student is None else chain[student - 1]
    hand_ins = plain.read(folder, context)
    if layout == "nameless" or (layout is None and plain.are_nameless(hand_ins)):
        doubt = "The files of this class do not say whose they are."
        hand_ins = [_unnamed(hand_in, doubt, context) for hand_in in hand_ins]
        return Download("nameless", hand_ins, list(folder.outside))
    return Download("plain", hand_ins, list(folder.outside))


def _lone_folders(top: Folder) -> list[Folder]:
    """`top`, and then each folder that is the only thing in the last, but for paperwork."""
    chain = [top]
    while True:
        folder = chain[-1]
        names = [name for name in folder.top_names if not plain.is_paperwork(name)]
        if len(names) != 1 or is_file(names[0]):
            return chain
        inside, outside = {}, dict(folder.outside)
        for path, entry in folder.entries.items():
            if not path.startswith(names[0]):
                outside[entry.path] = entry
            elif path != names[0]:
                inside[path.removeprefix(names[0])] = entry
        chain.append(Folder(names[0][:-1], inside, outside))


def _as_added(hand_in: HandIn) -> HandIn:
    """Beside a platform's files, a lone document is more likely the handout than mailed work."""
    return replace(hand_in, stray=hand_in.stray or all(map(is_document, hand_in.files)))


def _unnamed(hand_in: HandIn, doubt: str, context: Context) -> HandIn:
    is_named = context.listed.by_login(hand_in.key)
    return hand_in if is_named else replace(hand_in, doubt=doubt, copy_of="")
