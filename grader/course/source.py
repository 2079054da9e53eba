"""A class's folder or zip as one list of entries, whose content is read a student at a time."""

import os
import stat
import zipfile
from collections.abc import Collection, Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path
from posixpath import basename, splitext
from unicodedata import normalize

from grader.course.store import PRIVATE
from grader.errors import GraderFault, InputError
from grader.files.text import name_as_text
from grader.intake import IntakeError, archives
from grader.intake.submission import DOCUMENTS
from grader.model.answers import Workspace
from grader.wording.messages import Message, message

RECORDINGS = (".mp4", ".mov", ".avi", ".mkv")


@dataclass(frozen=True, slots=True)
class Entry:
    path: str  # within the class; a folder's ends in "/"
    size: int = 0
    location: str | zipfile.ZipInfo = ""
    refusal: Message | None = None


@dataclass(frozen=True)
class Source:
    path: Path
    entries: list[Entry]
    archive: zipfile.ZipFile | None = None

    def read(
        self, entries: Mapping[str, Entry], workspace: Workspace, *, documents: bool = False
    ) -> dict[str, bytes]:
        """One student's files. Raises IntakeError where the student is at fault.

        Reports and photographs are empty, unless `documents` is set.
        """
        environments = tuple(
            name[: -len(mark)]
            for name in entries
            for mark in archives.ENVIRONMENT_MARKS
            if name.endswith(f"/{mark}")
        )
        entries = {name: e for name, e in entries.items() if not name.startswith(environments)}
        unread = DOCUMENTS - {splitext(name)[1].lower() for name in workspace.data_files}
        if documents:
            unread = frozenset(RECORDINGS)
        wanted = {n: e for n, e in entries.items() if splitext(n)[1].lower() not in unread}
        _check_limits(wanted)
        return {n: self._bytes(e, e.size) if n in wanted else b"" for n, e in entries.items()}

    def peek(self, entry: Entry, limit: int) -> bytes:
        """The start of a file, or nothing where it cannot be read."""
        try:
            return b"" if entry.refusal else self._bytes(entry, min(limit, entry.size))
        except GraderFault:
            return b""

    def _bytes(self, entry: Entry, size: int) -> bytes:
        try:
            if isinstance(entry.location, str):
                with open(entry.location, "rb") as file:
                    return file.read(size)
            assert self.archive is not None
            with self.archive.open(entry.location) as member:
                return member.read(size)
        except Exception as error:  # zipfile and its codecs raise a dozen unrelated types
            # The student did not make this folder or zip, so it must not cost them their points.
            cause = getattr(error, "strerror", None) or "the download is damaged or has a password"
            raise GraderFault(f"{entry.path} cannot be read: {cause}.") from error


@contextmanager
def open_source(path: Path, leave_out: Collection[Path] = ()) -> Iterator[Source]:
    """`leave_out` names the instructor's own files and folders, which may lie among the class."""
    if path.is_dir():
        skipped = {str(own.resolve()) for own in leave_out}
        try:
            entries = list(_walk(str(path.resolve()), "", skipped))
        except OSError as error:
            raise InputError(f"{path}: {error.strerror}.") from error
        yield Source(path, entries)
        return
    try:
        archive = zipfile.ZipFile(path)
    except OSError as error:
        raise InputError(f"{path}: {error.strerror}.") from error
    except (zipfile.BadZipFile, ValueError, NotImplementedError) as error:
        raise InputError(
            f"{path}: not a folder or a whole zip. For one submission, use `kinegrade grade`."
        ) from error
    with archive:
        members = map(_member, archive.infolist())
        yield Source(path, [e for e in members if e.path and not archives.is_junk(e.path)], archive)


def _member(info: zipfile.ZipInfo) -> Entry:
    path = archives.member_name(info).removeprefix("./").lstrip("/")
    is_link = stat.S_ISLNK(info.external_attr >> 16)
    return Entry(path, info.file_size, info, _link_refusal(path) if is_link else None)


def _link_refusal(path: str) -> Message:
    return message("{name} is a symbolic link. Hand in the file itself.", name=basename(path))


def _walk(folder: str, prefix: str, skipped: Collection[str]) -> Iterator[Entry]:
    with os.scandir(folder) as scan:
        found = sorted(scan, key=lambda item: item.name)
    names = {item.name for item in found}
    depth = prefix.count("/")
    is_environment = depth > 1 and names.intersection(archives.ENVIRONMENT_MARKS)
    if is_environment or (depth == 1 and _is_out(folder)):
        return
    if prefix:
        yield Entry(prefix)
    for item in found:
        if archives.is_junk(item.name) or item.path in skipped:
            continue
        path = prefix + normalize("NFC", name_as_text(item.name))
        if item.is_symlink():
            yield Entry(path, refusal=_link_refusal(path))
        elif item.is_file():
            yield Entry(path, item.stat().st_size, item.path)
        elif not item.is_dir():
            yield Entry(
                path, refusal=message("{name} is not an ordinary file.", name=basename(path))
            )
        elif depth > archives.MAX_DEPTH:
            refusal = message(
                "Folders are nested more than {limit} deep.", limit=archives.MAX_DEPTH
            )
            yield Entry(path, refusal=refusal)
        else:
            try:
                yield from _walk(item.path, f"{path}/", skipped)
            except PermissionError:
                yield Entry(f"{path}/*", location=item.path)  # reading it reports the fault


def _is_out(folder: str) -> bool:
    """Whether an earlier run wrote its results here."""
    return all(os.path.exists(os.path.join(folder, name)) for name in (PRIVATE, "grades.csv"))


def _check_limits(entries: Mapping[str, Entry]) -> None:
    tally = archives.Tally()
    for name, entry in entries.items():
        if entry.refusal:
            raise IntakeError(entry.refusal, "refused")
        tally.add(name, entry.size)
