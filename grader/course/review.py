"""review.html, for the staff: a student's code and written work beside their feedback."""

import re
from collections import defaultdict
from collections.abc import Mapping
from typing import NamedTuple

from grader.course.listings import SHOWN_CHARACTERS, readable_names, texts, unpack
from grader.course.marks import Row
from grader.course.page import template
from grader.course.written_work import Work
from grader.model.result import Result
from grader.wording.characters import harmless

_SHOWN_FILES = 30
_PLACE = re.compile(r"(.+?)(?::|, line )(\d+)")


class _Listing(NamedTuple):
    name: str  # as feedback calls it, such as "solution.ipynb, cell 3"
    numbered: list[tuple[int, str]]
    marks: Mapping[int, list[str]]  # the exercises whose feedback points to each line


def render_review(
    row: Row,
    result: Result,
    files: Mapping[str, bytes],
    work: Work | None = None,
    neighbours: tuple[str, str] = ("", ""),
) -> str:
    """`work` is given where a person must mark. `neighbours` are the students before and after."""
    marks = _marks(result)
    unpacked, others = unpack(files)
    readable = readable_names(unpacked, result.graded_file)
    exhibits = work.exhibits if work else []
    listings, shown, room = [], {exhibit.name for exhibit in exhibits}, SHOWN_CHARACTERS
    for file in readable[:_SHOWN_FILES]:
        for name, text in texts(file, unpacked[file]):
            if room > 0:
                lines = harmless(text[:room]).rstrip("\n").split("\n")
                listings.append(_Listing(name, list(enumerate(lines, 1)), marks[name]))
                shown.add(file)
                room -= len(text)
    page = template("review.html").render(
        row=row,
        result=result,
        listings=listings,
        exhibits=exhibits,
        problems=work.problems if work else [],
        neighbours=neighbours,
        is_cut=room < 0,
        others=sorted({*unpacked, *others} - shown)[:_SHOWN_FILES],
    )
    return harmless(page)


def _marks(result: Result) -> dict[str, dict[int, list[str]]]:
    marks: dict[str, dict[int, list[str]]] = defaultdict(dict)
    for exercise in result.exercises:
        if exercise.status == "passed":
            continue
        places = {(e.file, line) for e in exercise.excerpts for line in e.marked}
        for label in exercise.suspect_lines or [exercise.location]:
            if match := _PLACE.fullmatch(label):
                places.add((match[1], int(match[2])))
        for file, line in places:
            marks[file].setdefault(line, []).append(exercise.name)
    return marks
