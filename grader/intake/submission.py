"""From a file, folder or zip to a Submission."""

from __future__ import annotations

import hashlib
from collections.abc import Mapping
from dataclasses import dataclass, field
from pathlib import Path
from posixpath import basename, splitext
from typing import TYPE_CHECKING

from grader.intake.archives import Collector
from grader.intake.choice import (
    Code,
    choose_code,
    choose_data,
    first_few,
    gives_any,
    is_code,
    without_provided,
)
from grader.intake.errors import IntakeError
from grader.intake.notebooks import Cell
from grader.model.answers import Workspace
from grader.model.symbols import SHEET
from grader.wording.messages import Text, message

if TYPE_CHECKING:
    from grader.intake.matlab.project import Project

# What a published bundle holds besides the student's work.
_BUNDLE_FILES = frozenset({"test_practice.py", "kinegrade.py", "readme.md"})
# Reports, recordings and build products: never read, so their size does not count.
DOCUMENTS = frozenset(
    {
        *(".pdf", ".doc", ".docx", ".odt", ".ppt", ".pptx", ".html", ".htm", ".whl", ".pyc"),
        *(".png", ".jpg", ".jpeg", ".heic", ".gif", ".svg", ".mp4", ".mov", ".avi", ".mkv"),
        *(".heif", ".webp", ".avif", ".bmp", ".tif", ".tiff", ".rtf", ".pages"),
    }
)
_OTHER_ARCHIVES = (".rar", ".7z", ".tar", ".gz", ".tgz", ".xz", ".bz2")


@dataclass(frozen=True)
class Submission:
    files: Mapping[str, bytes]
    entry: str  # the graded file, or "" where there is no code
    notes: tuple[Text, ...]
    digest: str
    cells: tuple[Cell, ...] = ()  # the entry's code; a script is one cell, numbered 0
    data_names: Mapping[str, str] = field(default_factory=dict)
    matlab: Project | None = None  # where the code to grade is MATLAB
    unread_kind: str = ""  # the trouble with the sheet or the code, which the first note tells

    def data_file(self, name: str) -> tuple[str, bytes] | None:
        """The name and content of the student's file for the sheet or one of the `data_files`."""
        own = self.data_names.get(name)
        return None if own is None else (own, self.files[own])


def read_submission(source: Path | Mapping[str, bytes], workspace: Workspace) -> Submission:
    """Raises IntakeError, a SubmissionError whose `kind` says what sort of trouble it is."""
    data_suffixes = {splitext(name)[1].lower() for name in workspace.data_files}

    def wanted(name: str) -> bool:
        own = basename(name).lower()
        if own in _BUNDLE_FILES or own.endswith(_OTHER_ARCHIVES):
            return False
        return splitext(own)[1] not in DOCUMENTS - data_suffixes

    collector = Collector(wanted)
    if isinstance(source, Mapping):
        collector.add_mapping(source)
    else:
        collector.add_path(Path(source))
    files, candidates = collector.files, without_provided(collector.files, workspace)

    unread: list[IntakeError] = []
    if workspace.answers:
        sheet, (matlab, code, notes) = _choose_with_sheet(candidates, workspace, unread)
        candidates.pop(sheet or "", None)
    else:
        sheet, (matlab, code, notes) = None, _choose(candidates, workspace)
    if (
        code
        and not matlab
        and workspace.manual
        and not is_code(code.name)
        and "def " not in code.text
    ):
        code = None  # a lone text file is the written work
    if (
        code
        and not matlab
        and not code.text.strip()
        and not (workspace.data_files or workspace.manual or sheet)
    ):
        raise IntakeError(message("{file} holds no code.", file=code.name), "empty")
    data_names = {SHEET: sheet} if sheet else {}
    for name in workspace.data_files:
        try:
            own = choose_data(candidates, name, workspace.data_files)
        except IntakeError as error:
            if code is None and not data_names and len(workspace.data_files) == 1:
                raise
            notes.append(error.text)  # it costs that one exercise only
            continue
        if own is not None and (code is None or own != code.name):
            data_names[name] = own
            if basename(own) != basename(name):
                notes.append(message("{file} was graded as {wanted}.", file=own, wanted=name))
    if code is None and not data_names:
        if unread:
            raise unread[0]
        nothing = _nothing_to_grade(collector, workspace)
        if not workspace.manual or nothing.kind != "empty" or not (files or collector.passed_over):
            raise nothing
        # What there is may be the written work.
        if workspace.functions or workspace.data_files or workspace.answers:
            notes.append(nothing.text)
    return Submission(
        files=files,
        entry=code.name if code else "",
        notes=(
            *(error.text for error in unread),
            *notes,
            *(error.text for error in collector.damaged),
        ),
        digest=_digest(files),
        cells=code.cells if code else (),
        data_names=data_names,
        matlab=matlab,
        unread_kind=unread[0].kind if unread else "",
    )


def _choose(
    files: Mapping[str, bytes], workspace: Workspace
) -> tuple[Project | None, Code | None, list[Text]]:
    notes: list[Text] = []
    if (workspace.functions or workspace.answers) and "matlab" in workspace.code:
        from grader.intake.matlab.choice import choose_matlab, graded_file

        project, notes = choose_matlab(files, workspace)
        if project is not None:
            return project, Code(graded_file(project), ()), notes
    if not (workspace.functions or workspace.answers) or "python" not in workspace.code:
        return None, None, notes
    code, more = choose_code(files, workspace)
    return None, code, notes + more


def _choose_with_sheet(
    files: Mapping[str, bytes], workspace: Workspace, unread: list[IntakeError]
) -> tuple[str | None, tuple[Project | None, Code | None, list[Text]]]:
    """Code is left out where it has nothing to add to the sheet.

    Trouble with one of the two is added to `unread`, and costs the other nothing.
    """
    from grader.intake.matlab.files import is_matlab
    from grader.intake.sheets import choose_sheet, read_sheet

    try:
        sheet, notes = choose_sheet(files, workspace)
    except IntakeError as error:
        if not workspace.functions:
            raise
        unread.append(error)
        sheet, notes = None, []
        files = {name: data for name, data in files.items() if is_code(name) or is_matlab(name)}
    open_answers = list(workspace.answers)
    if sheet is not None:
        written = read_sheet(files[sheet], workspace)
        open_answers = [name for name in open_answers if not written.entries_for(name)]
    if not open_answers and not workspace.functions:
        return sheet, (None, None, notes)
    try:
        matlab, code, more = _choose(
            {n: data for n, data in files.items() if n != sheet}, workspace
        )
    except IntakeError as error:
        if len(open_answers) == len(workspace.answers):
            raise
        if not workspace.functions:
            return sheet, (None, None, [*notes, error.text])
        unread.append(error)
        return sheet, (None, None, notes)
    is_needed = workspace.functions or workspace.adapter is not None or sheet is None
    if is_needed or (matlab and matlab.chosen) or (code and gives_any(code, open_answers)):
        return sheet, (matlab, code, notes + more)
    return sheet, (None, None, notes)


def _nothing_to_grade(collector: Collector, workspace: Workspace) -> IntakeError:
    if collector.damaged:
        return collector.damaged[0]
    names = [*collector.files, *collector.passed_over]
    if not names:
        return IntakeError(message("The submission is empty."), "empty")
    for name in names:
        if name.lower().endswith(_OTHER_ARCHIVES):
            return IntakeError(
                message("{file} cannot be unpacked. Hand in a zip instead.", file=name), "refused"
            )
    wanted = workspace.code_files if workspace.functions else workspace.data_files
    said = message(
        "The submission has no {wanted:or}, only {files:comma}.",
        wanted=[*wanted, SHEET] if workspace.answers else wanted,
        files=first_few(names),
    )
    return IntakeError(said, "empty")


def _digest(files: Mapping[str, bytes]) -> str:
    digest = hashlib.sha256()
    for name in sorted(files):
        digest.update(f"{name}\0{len(files[name])}\0".encode("utf-8", "replace"))
        digest.update(files[name])
    return digest.hexdigest()[:16]
