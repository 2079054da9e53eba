"""What a layout is given, and what it gives."""

import io
import re
import zipfile
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, field
from datetime import datetime
from fnmatch import fnmatchcase
from posixpath import basename, splitext
from typing import Literal

from grader.course.concerns import Hold
from grader.course.people import Directory, Person
from grader.course.source import Entry
from grader.intake.archives import MAX_ZIP_BYTES, is_junk
from grader.intake.choice import OTHER_FORM, RENAMED, is_code, name_fit
from grader.intake.matlab.files import is_matlab
from grader.intake.submission import DOCUMENTS
from grader.model.answers import Workspace
from grader.model.symbols import SHEET
from grader.wording.messages import Text

Layout = Literal[
    "plain",
    "nameless",
    "canvas",
    "moodle",
    "blackboard",
    "brightspace",
    "sakai",
    "ilias",
    "gradescope",
]
Files = dict[str, Entry]

TYPED = "typed text.html"  # our name for what a student wrote into the platform's own text box

_PROGRAM = "*"  # a role that no file is named as
_SCANNED_BYTES = 2_000_000
_DEFINITION = re.compile(rb"(?:def\s+|function[ \t](?:[^=(\n]{0,200}=)?[ \t]*)(\w+)")


@dataclass(frozen=True, slots=True, eq=False, kw_only=True)
class HandIn:
    key: str  # the platform's id, or the name of the file or folder
    layout: Layout  # "plain" also for a file that was added to a download by hand
    files: Files
    name: str = ""
    logins: tuple[str, ...] = ()  # by which a roster may know the student
    team: str = ""  # where the platform shows it to be a team's work
    submitted: datetime | None = None  # without a zone where the platform gives none
    late: bool | None = None  # the platform's own verdict, where it gives one
    attachments: Mapping[str, int] = field(default_factory=dict)  # Canvas's number for each file
    absent: bool = False  # the download lists the student, who handed in nothing
    stray: bool = False  # probably no student's work
    doubt: str = ""  # why its name does not tell whose it is
    copy_of: str = ""  # the key "ann", for "ann(1)"
    hold: Hold | None = None  # whoever it belongs to
    ambiguity: Text = ""
    notes: tuple[str, ...] = ()

    @property
    def paths(self) -> frozenset[str]:
        """Within the class. A team shares them, even where each member has a HandIn."""
        return frozenset(entry.path for entry in self.files.values())


@dataclass(frozen=True)
class Folder:
    """The class, or a folder that holds all of it."""

    name: str
    entries: Files  # by their paths from here
    outside: Files  # indexes and tables that lie in the folders around it

    @property
    def top_names(self) -> list[str]:
        return top_names(self.entries)


@dataclass(frozen=True)
class Context:
    workspace: Workspace
    read: Callable[[Entry, int], bytes] = lambda entry, limit: b""
    listed: Directory[Person] = field(default_factory=lambda: Directory(()))
    canvas_users: Mapping[str, Person] = field(default_factory=dict)  # of a Canvas gradebook

    def is_expected(self, name: str) -> bool:
        """Whether the assignment asks for a file of this name, and not merely through a glob."""
        return any(name_fit(name, pattern) <= OTHER_FORM for pattern in self._patterns)

    def has_expected_stem(self, name: str) -> bool:
        stem = splitext(name)[0].lower()
        return any(fnmatchcase(stem, splitext(basename(p))[0].lower()) for p in self._patterns)

    def is_whole_submission(self, name: str, entry: Entry) -> bool:
        """Whether the file could be graded by itself, unlike a helper module or a report."""
        if basename(name) in self._function_files:
            return len(self._function_files) == 1
        if name.lower().endswith(".zip") or self.is_expected(name):
            return True
        functions = self.workspace.functions
        if not (_is_program(name) and functions):
            return False
        defined = set(_DEFINITION.findall(self.read(entry, _SCANNED_BYTES)))
        return 2 * sum(function.encode() in defined for function in functions) >= len(functions)

    def role(self, name: str, entry: Entry) -> str:
        """What a later file would replace: the program, the sheet or a data file. Or nothing."""
        if _is_program(name) and self.is_whole_submission(name, entry):
            is_zip = name.lower().endswith(".zip")
            return "" if is_zip and self._holds_only_documents(entry) else _PROGRAM
        sheets = [SHEET] if self.workspace.answers else []
        for wanted in (*self.workspace.data_files, *sheets):
            if name_fit(name, wanted) <= RENAMED and name.lower().endswith(splitext(wanted)[1]):
                return wanted
        return ""

    def _holds_only_documents(self, entry: Entry) -> bool:
        try:
            with zipfile.ZipFile(io.BytesIO(self.read(entry, MAX_ZIP_BYTES))) as archive:
                names = [name for name in archive.namelist() if not is_junk(name)]
        except Exception:  # zipfile raises a dozen unrelated types, and the feedback says why
            return False
        return all(map(is_document, filter(is_file, names)))

    def is_only_a_report(self, files: Files) -> bool:
        """Where a person marks written work, a document is work like any other."""
        return not self.workspace.manual and all(map(is_document, files))

    @property
    def _function_files(self) -> list[str]:
        """In MATLAB, each function may have a file of its own."""
        return [f"{name}.m" for name in self.workspace.functions if self.workspace.takes("matlab")]

    @property
    def _patterns(self) -> list[str]:
        patterns = [self.workspace.submission, *self.workspace.data_files, *self._function_files]
        if self.workspace.answers:
            patterns.append(SHEET)
        return [pattern for pattern in patterns if not pattern.startswith("*")]


def top_names(paths: Iterable[str]) -> list[str]:
    """The first part of each path, once. A folder's ends in "/"."""
    return list(dict.fromkeys("".join(path.partition("/")[:2]) for path in paths))


def take_folders(folder: Folder, is_wanted: Callable[[str], object]) -> dict[str, Files]:
    """Takes out the folders whose names are wanted, and gives the files of each."""
    taken: dict[str, Files] = {}
    for path in list(folder.entries):
        name, slash, inner = path.partition("/")
        if slash and is_wanted(name):
            entry, files = folder.entries.pop(path), taken.setdefault(name, {})
            if is_file(inner):
                files[inner] = entry
    return taken


def is_file(path: str) -> bool:
    return bool(path) and not path.endswith("/")


def is_document(name: str) -> bool:
    return splitext(name)[1].lower() in DOCUMENTS


def latest_work(
    attempts: Mapping[datetime, Files], context: Context
) -> tuple[Files, datetime, tuple[str, ...]]:
    """The files that count, their time, and a note on the choice.

    Students often send a forgotten helper or a report as an attempt of its own. So earlier files
    stay, unless a later one has their name, or its `role`.
    """
    times = sorted(attempts, reverse=True)
    if len(times) == 1:
        return attempts[times[0]], times[0], ()
    files: Files = {}
    filled: set[str] = set()
    for time in times:
        roles = {name: context.role(name, entry) for name, entry in attempts[time].items()}
        for name, entry in attempts[time].items():
            if roles[name] not in filled:
                files.setdefault(name, entry)
        filled.update(filter(None, roles.values()))
    with_work = [time for time in times if not context.is_only_a_report(attempts[time])]
    counted = (with_work or times)[0]
    return files, counted, (f"Of {len(times)} attempts, that of {counted:%Y-%m-%d %H:%M} counts.",)


def _is_program(name: str) -> bool:
    return is_code(name) or is_matlab(name) or name.lower().endswith(".zip")
