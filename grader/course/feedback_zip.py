"""feedback.zip: each report, under the name and in the form that the platform hands it on."""

import io
import json
import os
import re
import textwrap
import zipfile
from collections import defaultdict
from collections.abc import Callable, Iterator, Mapping, Sequence
from posixpath import splitext

import click
from msgspec.structs import replace

from grader.course import store as names
from grader.course.ids import safe_ids
from grader.course.layouts.hand_in import HandIn, is_document
from grader.course.marks import Row
from grader.course.remarks import TEAMS_SCORE
from grader.course.store import Store, writing
from grader.course.students import NUMBERING_PLATFORMS, Student
from grader.model.result import Result, read_result
from grader.reports.html import render_report
from grader.reports.terminal import render_terminal
from grader.reports.worded import in_language
from grader.wording.language import Language
from grader.wording.messages import Text

_ZIP_TIME = (2020, 1, 1, 0, 0, 0)  # the same pages give the same zip
_CANVAS_PREFERENCE = (".html", ".htm", ".zip", ".ipynb", ".py")
_COMMENT_MARKS = {".py": "# ", ".m": "% "}


def write_feedback_zip(
    store: Store,
    marked: Sequence[tuple[Student, Row]],
    language: Language,
    of_teams: Mapping[HandIn, Result],
) -> None:
    """`of_teams` has the result of each team's work that a person had to mark."""
    path = store.folder / names.FEEDBACK_ZIP
    partial = path.with_name(f".{path.name}.partial")
    with writing(path):
        try:
            with zipfile.ZipFile(partial, "w") as archive:
                for name, content in _reports(store, marked, language, of_teams):
                    _add(archive, name, content)
            os.replace(partial, path)
        finally:
            partial.unlink(missing_ok=True)


def _add(archive: zipfile.ZipFile, name: str, content: bytes) -> None:
    member = zipfile.ZipInfo(name, _ZIP_TIME)
    member.external_attr = 0o644 << 16
    archive.writestr(member, content, zipfile.ZIP_DEFLATED, compresslevel=1)


def _reports(
    store: Store,
    marked: Sequence[tuple[Student, Row]],
    language: Language,
    of_teams: Mapping[HandIn, Result],
) -> Iterator[tuple[str, bytes]]:
    readers: dict[HandIn, list[Row]] = defaultdict(list)
    for student, row in marked:
        if student.hand_in is None or row.result_path is None or row.held:
            continue
        if student.hand_in.layout in NUMBERING_PLATFORMS:
            readers[student.hand_in].append(row)
        else:
            yield f"{student.id}.html", store.student_path(student.id, names.FEEDBACK).read_bytes()
    for hand_in, rows in readers.items():
        page, result = _report(store, hand_in, rows, language, of_teams.get(hand_in))
        if hand_in.layout == "moodle":
            yield f"{moodle_folder(hand_in.name, hand_in.key)}/{names.FEEDBACK}", page
        elif hand_in.attachments:  # Canvas has nothing to put the file beside a text entry
            yield _for_canvas(hand_in, page, result, language)


def _report(
    store: Store, hand_in: HandIn, rows: Sequence[Row], language: Language, shared: Result | None
) -> tuple[bytes, Callable[[], Result]]:
    """The page, and a way to its result. A team's has nothing that concerns one member alone."""
    first = rows[0].student
    if len(rows) == 1:
        page = store.student_path(first, names.FEEDBACK).read_bytes()
        path, name = store.student_path(first, names.RESULT), rows[0].name or first
        return page, lambda: replace(read_result(path), student=name)
    if len({(row.score, row.remark_messages) for row in rows}) == 1:
        result = read_result(store.student_path(first, names.RESULT))
    else:
        result = with_remarks(shared or store.automatic_result(first), [TEAMS_SCORE], language)
    result = replace(result, student=hand_in.name)
    return render_report(result, language=language).encode(), lambda: result


def with_remarks(result: Result, remarks: Sequence[Text], language: Language) -> Result:
    """`result` in `language`, with `remarks` among its notes."""
    notes = [*(result.note_messages or result.notes), *remarks]
    return in_language(replace(result, note_messages=notes), language)


def moodle_folder(owner: str, number: str) -> str:
    """Moodle finds the student or team by the number of their folder in the download."""
    [name] = safe_ids([owner or "Participant"])
    # It takes what follows the first underscore for the number.
    return f"{name.replace('_', ' ')}_{number}_assignsubmission_file_"


def _for_canvas(
    hand_in: HandIn, page: bytes, result: Callable[[], Result], language: Language
) -> tuple[str, bytes]:
    """Canvas shows the file under the name of the student's own, so it must be of that type."""
    file = min(hand_in.attachments, key=_canvas_rank)
    suffix = splitext(file)[1].lower()
    # Canvas takes the first two numbers between underscores for the user and the attachment.
    owner = re.sub(r"[\W_]", "", hand_in.name)
    owner = owner if owner and not owner.isdigit() else f"student{owner}"
    name = f"{owner}_{hand_in.key}_{hand_in.attachments[file]}_feedback"
    if suffix in (".html", ".htm"):
        return f"{name}.html", page
    if suffix == ".zip":
        packed = io.BytesIO()
        with zipfile.ZipFile(packed, "w") as archive:
            _add(archive, names.FEEDBACK, page)
        return f"{name}.zip", packed.getvalue()
    text = click.unstyle(render_terminal(result(), language=language)) + "\n"
    if suffix == ".ipynb":
        return f"{name}.ipynb", _notebook(text)
    mark = _COMMENT_MARKS.get(suffix, "")
    # With the byte-order mark, a browser or an editor need not guess the encoding.
    content = textwrap.indent(text, mark).encode("utf-8-sig", "replace")
    return name + (suffix if mark else ".txt"), content


def _canvas_rank(file: str) -> tuple[int, bool, str]:
    suffix = splitext(file)[1].lower()
    ranks = {preferred: rank for rank, preferred in enumerate(_CANVAS_PREFERENCE)}
    return ranks.get(suffix, len(ranks)), is_document(file), file


def _notebook(text: str) -> bytes:
    """Indented, the report is a block of plain text, whatever the student's code printed."""
    cell = {"cell_type": "markdown", "metadata": {}, "source": textwrap.indent(text, "    ")}
    notebook = {"cells": [cell], "metadata": {}, "nbformat": 4, "nbformat_minor": 4}
    return json.dumps(notebook, indent=1).encode()
