"""Moodle: `<name>_<number>_assignsubmission_file/<file>`, or the same flat.

The number is a participant's, or in a team assignment the group's. The default group has none.
"""

import re

from grader.course.layouts.hand_in import TYPED, Context, Folder, HandIn, is_file

_UPLOAD = re.compile(
    r"(?P<name>[^/]*?)(?:_(?P<id>\d+))?_assignsubmission_(?P<plugin>[a-z0-9]+)_?/?(?P<file>.*)",
    re.DOTALL,
)


def recognises(folder: Folder, context: Context) -> bool:
    return any(map(_UPLOAD.fullmatch, folder.top_names))


def read(folder: Folder, context: Context) -> list[HandIn]:
    hand_ins: dict[tuple[str, str], HandIn] = {}
    for path in list(folder.entries):
        if match := _UPLOAD.fullmatch(path):
            entry, key, name = folder.entries.pop(path), match["id"] or match["name"], match["name"]
            new = HandIn(key=key, layout="moodle", name=name, files={})
            hand_in = hand_ins.setdefault((key, name), new)
            if match["plugin"] == "file" and is_file(match["file"]):
                hand_in.files[match["file"]] = entry
            elif match["plugin"] == "onlinetext" and context.workspace.manual and is_file(path):
                hand_in.files[match["file"] or TYPED] = entry  # or a picture that was pasted in
    return list(hand_ins.values())
