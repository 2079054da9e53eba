"""What the file names in a Canvas or Moodle download say."""

import re
from collections import defaultdict
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Literal

Layout = Literal["plain", "canvas", "moodle"]

_CANVAS = re.compile(
    r"(?:(?P<name>[^/]*?)_)??(?P<late>(?:LATE|late)_)?(?P<id>\d+|anon_[A-Za-z0-9]{5})_"
    r"(?:(?P<attachment>\d+)_(?P<file>.+)|(?P<entry>text|link)\.html)",
    re.DOTALL,
)
# The default group of a team assignment has no number.
_MOODLE = re.compile(
    r"(?P<name>[^/]*?)(?:_(?P<id>\d+))?_assignsubmission_(?P<plugin>[a-z0-9]+)_?/?(?P<file>.*)",
    re.DOTALL,
)
_REUPLOAD = re.compile(r"(?:-\d+)+(?=\.[^.]+$)")


@dataclass(frozen=True, slots=True)
class Upload:
    id: str  # Canvas's user id, or Moodle's participant or group number
    name: str
    file: str  # the student's own name for it; empty for what is not an uploaded file
    late: bool = False
    attachment: int = 0  # rises with each upload to Canvas


def parse_canvas(path: str) -> Upload | None:
    match = _CANVAS.fullmatch(path)
    if match is None:
        return None
    return Upload(
        match["id"],
        match["name"] or "",
        match["file"] or "",
        late=bool(match["late"]),
        attachment=int(match["attachment"] or 0),
    )


def parse_moodle(path: str) -> Upload | None:
    match = _MOODLE.fullmatch(path)
    if match is None:
        return None
    file = match["file"] if match["plugin"] == "file" else ""
    return Upload(match["id"] or match["name"], match["name"], file)


PARSERS: dict[Layout, Callable[[str], Upload | None]] = {
    "plain": lambda path: None,
    "canvas": parse_canvas,
    "moodle": parse_moodle,
}


def detect_layout(top_names: Sequence[str]) -> Layout:
    """The layout, from the names at the top of a download, which may have a few added by hand."""
    if any(map(parse_moodle, top_names)):
        return "moodle"
    uploads = [upload for name in top_names if (upload := parse_canvas(name))]
    owners = {upload.id for upload in uploads}
    # In ann_2026_10_hw.py and hw_1_4711_solution.py, the first number is nobody's id.
    one_name_each = len({(upload.id, upload.name) for upload in uploads}) == len(owners)
    names = {upload.name for upload in uploads}
    different_people = len(owners) > 1 or len({upload.file for upload in uploads}) == len(uploads)
    numbered_by_hand = len(owners) > 2 and len(names) == 1 and names != {""}
    if 2 * len(uploads) > len(top_names) and one_name_each and different_people:
        return "plain" if numbered_by_hand else "canvas"
    return "plain"


def current_uploads(
    uploads: Sequence[Upload], is_expected: Callable[[str], bool]
) -> dict[str, Upload]:
    """One student's Canvas files, by the names they had before Canvas added "-1" to a repeat."""
    by_first_name = defaultdict(list)
    for upload in uploads:
        first_name = _REUPLOAD.sub("", upload.file)
        keeps_number = is_expected(upload.file) and not is_expected(first_name)
        by_first_name[upload.file if keeps_number else first_name].append(upload)
    current = {}
    for name, versions in by_first_name.items():
        versions.sort(key=lambda upload: upload.attachment)
        if len(versions) == 1 or is_expected(name) or any(v.file == name for v in versions):
            current[name] = versions[-1]
        else:  # part-1.py and part-2.py are different files
            current |= {version.file: version for version in versions}
    return current
