"""The instructor's matches: whose work a submission is, where its name does not say."""

import csv
import io
from collections import defaultdict
from collections.abc import Sequence
from pathlib import Path
from typing import NamedTuple

from grader.course.layouts.hand_in import HandIn
from grader.course.tables import Line, has_heading, read_table, tidy
from grader.errors import suggestion

NOBODY = "nobody"
_SUBMISSION = ("submission", "file", "filename", "folder")


class Match(NamedTuple):
    student: str
    line: Line


def read_matches(
    path: Path, hand_ins: Sequence[HandIn]
) -> tuple[dict[HandIn, list[Match]], list[str]]:
    """The lines for each hand-in, and a notice of each line that is for none."""
    table = read_table(path, _is_header, 'the headings "submission,student"')
    columns = table.read_columns({"submission": _SUBMISSION, "student": ("student", "id")})
    by_key, by_file = defaultdict(list), defaultdict(list)
    for hand_in in hand_ins:
        by_key[tidy(hand_in.key)].append(hand_in)
        by_file[tidy(hand_in.key).casefold()].append(hand_in)
    matches, notices = defaultdict(list), []
    for line in table.lines:
        name, student = line[columns["submission"]].rstrip("/"), line[columns["student"]]
        if not (name and student):
            raise line.error(f'give a submission, and its student or "{NOBODY}".')
        forms = (name.casefold(), name.casefold().rpartition(".")[0])
        found = by_key.get(name) or by_file.get(forms[0]) or by_file.get(forms[1])
        if not found:
            notices.append(f'{line.place}: no submission "{name}".{suggestion(name, by_key)}')
        for hand_in in found or ():
            matches[hand_in].append(Match(student, line))
    return dict(matches), notices


def as_line(submission: str, student: str) -> str:
    text = io.StringIO()
    csv.writer(text, lineterminator="").writerow([submission, student])
    return text.getvalue()


def _is_header(cells: list[str], below: list[str]) -> bool:
    return has_heading(*_SUBMISSION)(cells, below) and has_heading("student", "id")(cells, below)
