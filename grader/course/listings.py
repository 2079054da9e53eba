"""A submission's files as texts that the staff can read."""

import contextlib
from collections.abc import Iterator, Mapping
from posixpath import splitext

from grader.errors import SubmissionError
from grader.files.text import decode_text
from grader.intake.archives import Collector
from grader.intake.choice import is_code, read_code
from grader.intake.matlab.files import is_matlab, matlab_text
from grader.intake.submission import DOCUMENTS

SHOWN_CHARACTERS = 300_000  # of all files together
_OTHER_TEXT = (".urdf", ".xacro", ".xml", ".txt", ".m", ".mlx")


def unpack(files: Mapping[str, bytes]) -> tuple[dict[str, bytes], list[str]]:
    """The files, with those inside zips, and the names of the documents that were left out."""
    collector = Collector(lambda name: splitext(name)[1].lower() not in DOCUMENTS)
    with contextlib.suppress(SubmissionError):  # the feedback says why
        collector.add_mapping(files)
    return collector.files, collector.passed_over


def readable_names(files: Mapping[str, bytes], graded_file: str) -> list[str]:
    """The graded file first, then other code."""
    names = [name for name in files if is_code(name) or name.lower().endswith(_OTHER_TEXT)]
    return sorted(names, key=lambda name: (name != graded_file, not is_code(name), name))


def texts(name: str, data: bytes) -> Iterator[tuple[str, str]]:
    """The file's text, or that of each code cell."""
    if is_code(name):
        with contextlib.suppress(SubmissionError):
            for number, source in read_code(name, data).cells:
                yield f"{name}, cell {number}" if number else name, source
            return
    if is_matlab(name):
        with contextlib.suppress(SubmissionError):
            yield name, matlab_text(name, data)
        return
    yield name, decode_text(data[: 4 * SHOWN_CHARACTERS])
