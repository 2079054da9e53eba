"""review.html, for the staff: a student's code and written work beside their feedback."""

import contextlib
import re
from collections import defaultdict
from collections.abc import Iterator, Mapping
from posixpath import splitext
from typing import NamedTuple

from grader.course.marks import Row
from grader.course.page import template
from grader.course.written_work import Work
from grader.errors import SubmissionError
from grader.files.text import decode_text
from grader.intake.archives import Collector
from grader.intake.choice import is_code, read_code
from grader.intake.submission import DOCUMENTS
from grader.model.result import Result
from grader.wording.characters import harmless

_SHOWN_CHARACTERS = 300_000  # of all files together
_SHOWN_FILES = 30
_OTHER_TEXT = (".urdf", ".xacro", ".xml", ".txt", ".m")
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
    unpacked, others = _unpacked(files)
    readable = [n for n in unpacked if is_code(n) or n.lower().endswith(_OTHER_TEXT)]
    readable.sort(key=lambda name: (name != result.graded_file, not is_code(name), name))
    exhibits = work.exhibits if work else []
    listings, shown, room = [], {exhibit.name for exhibit in exhibits}, _SHOWN_CHARACTERS
    for file in readable[:_SHOWN_FILES]:
        for name, text in _texts(file, unpacked[file]):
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


def _unpacked(files: Mapping[str, bytes]) -> tuple[dict[str, bytes], list[str]]:
    collector = Collector(lambda name: splitext(name)[1].lower() not in DOCUMENTS)
    with contextlib.suppress(SubmissionError):  # the feedback says why
        collector.add_mapping(files)
    return collector.files, collector.passed_over


def _texts(name: str, data: bytes) -> Iterator[tuple[str, str]]:
    """The file's text, or that of each code cell."""
    if is_code(name):
        with contextlib.suppress(SubmissionError):
            for number, source in read_code(name, data).cells:
                yield f"{name}, cell {number}" if number else name, source
            return
    yield name, decode_text(data[: 4 * _SHOWN_CHARACTERS])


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
