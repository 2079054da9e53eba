"""Reads folders and zips into memory, within limits. Nothing is unpacked onto the disk."""

from __future__ import annotations

import contextlib
import io
import os
import re
import stat
from collections.abc import Callable, Mapping
from pathlib import Path
from typing import IO, TYPE_CHECKING
from unicodedata import normalize

from grader.files.text import decode_file_name, name_as_text
from grader.intake.errors import IntakeError
from grader.wording.messages import Text, message

if TYPE_CHECKING:
    from zipfile import ZipFile, ZipInfo

MB = 1 << 20
MAX_FILE_BYTES = 100 * MB
MAX_TOTAL_BYTES = 200 * MB
MAX_ZIP_BYTES = 500 * MB  # packed, with whatever virtualenv or video is never read
MAX_FILES = 2000
MAX_ENTRIES = 100_000  # junk included
MAX_NESTING = 3  # zips within zips
MAX_DEPTH = 20  # folders within folders

_JUNK = frozenset(
    {
        *("__macosx", "__pycache__", "node_modules", "site-packages", "venv", "conda-meta"),
        *("thumbs.db", "desktop.ini", "pyvenv.cfg"),
    }
)
ENVIRONMENT_MARKS = ("pyvenv.cfg", "conda-meta")
_ENCRYPTED, _UTF8_NAME = 0x1, 0x800  # flags of a zip's member
_LISTING_MARK = b"PK\x01\x02"  # begins each entry of a zip's central directory


def is_junk(name: str) -> bool:
    """Whether a path is what tools leave behind: hidden files, caches, a virtualenv."""
    return any(
        part in _JUNK or (part.startswith((".", "~$")) and part not in (".", ".."))
        for part in name.replace("\\", "/").lower().split("/")
    )


def member_name(info: ZipInfo) -> str:
    """A zip member's path with forward slashes, however its maker encoded it."""
    name = info.filename
    if not info.flag_bits & _UTF8_NAME and not name.isascii():
        with contextlib.suppress(UnicodeEncodeError):  # zipfile found the Unicode path field
            name = decode_file_name(name.encode("cp437"))
    return normalize("NFC", name.replace("\\", "/"))


def is_zip(name: str, head: bytes) -> bool:
    """By name, or by content where the name does not say that it is a document or an array."""
    suffix = os.path.splitext(name)[1].lower()
    return suffix == ".zip" or (suffix in ("", ".py", ".ipynb") and head.startswith(b"PK\x03\x04"))


class Tally:
    """Holds the files that are read of one submission to the limits."""

    def __init__(self) -> None:
        self._count = self._bytes = self._packed = 0

    def add(self, name: str, size: int) -> None:
        self._count += 1
        if name.lower().endswith(".zip"):
            self._packed += size
        elif size > MAX_FILE_BYTES:
            raise _refusal(
                message("{file} is larger than {limit} MB.", file=name, limit=MAX_FILE_BYTES // MB)
            )
        else:
            self._bytes += size
        if self._packed > MAX_ZIP_BYTES:
            limit = MAX_ZIP_BYTES // MB
            raise _refusal(
                message("The submission is larger than {limit} MB, zipped.", limit=limit)
            )
        if self._bytes > MAX_TOTAL_BYTES:
            limit = MAX_TOTAL_BYTES // MB
            raise _refusal(
                message("The submission is larger than {limit} MB, unpacked.", limit=limit)
            )
        if self._count > MAX_FILES:
            raise _refusal(message("The submission has more than {limit} files.", limit=MAX_FILES))


class Collector:
    """Gathers one submission's files. Those that `wanted` turns down are only listed."""

    def __init__(self, wanted: Callable[[str], bool] = lambda name: True) -> None:
        self.files: dict[str, bytes] = {}
        self.passed_over: list[str] = []
        self.damaged: list[IntakeError] = []  # zips that could not be opened
        self._wanted = wanted
        self._tally = Tally()
        self._entries = 0

    def add_path(self, path: Path) -> None:
        try:
            if path.is_dir():
                self._add_folder(str(path), "")
            elif not path.is_file():
                raise IntakeError(
                    message("{file}: there is no such file or folder.", file=path.name), "empty"
                )
            else:
                self._add_file(str(path), name_as_text(path.name))
        except OSError as error:
            name = name_as_text(os.path.basename(error.filename or path))
            raise IntakeError(
                message("{file} cannot be read: {cause}.", file=name, cause=str(error.strerror))
            ) from error

    def add_mapping(self, files: Mapping[str, bytes]) -> None:
        names = {_safe_name(name): name for name in files}
        for name in self._without_junk(list(names)):
            if self._admit(name, len(files[names[name]])):
                self._keep(name, files[names[name]], 0)

    def _add_folder(self, folder: str, prefix: str) -> None:
        with os.scandir(folder) as scan:
            entries = sorted(scan, key=lambda entry: entry.name)
        if prefix and any(entry.name in ENVIRONMENT_MARKS for entry in entries):
            return
        self._count_entries(len(entries))
        for entry in entries:
            if is_junk(entry.name):
                continue
            name = _safe_name(prefix + entry.name)
            if entry.is_symlink():
                raise _link_refusal(name)
            if entry.is_dir():
                self._add_folder(entry.path, name + "/")
            elif entry.is_file():
                self._add_file(entry.path, name)
            else:
                raise _refusal(message("{file} is not an ordinary file.", file=name))

    def _add_file(self, path: str, name: str) -> None:
        size = os.stat(path).st_size
        if self._admit(name, size):
            with open(path, "rb") as file:
                self._keep(name, file.read(size), 0)

    def _add_zip(self, name: str, file: IO[bytes], nesting: int) -> None:
        import zipfile

        if nesting > MAX_NESTING:
            raise _refusal(
                message(
                    "{file}: zips are nested more than {limit} deep.", file=name, limit=MAX_NESTING
                )
            )
        locked = False
        try:
            with zipfile.ZipFile(file) as archive:
                locked = any(info.flag_bits & _ENCRYPTED for info in archive.infolist())
                self._add_members(name, archive, nesting)
        except IntakeError:
            raise
        except Exception:  # zipfile and its codecs raise a dozen unrelated types
            if locked:
                said = message("{file} cannot be unpacked: it needs a password.", file=name)
            else:
                said = message("{file} cannot be unpacked: it is damaged.", file=name)
            self.damaged.append(IntakeError(said))

    def _add_members(self, zip_name: str, archive: ZipFile, nesting: int) -> None:
        members = {}
        for info in archive.infolist():
            name = member_name(info)
            if not name.endswith("/"):
                members[name] = info
        # Unpacked in place, as its owner would, unless that would overwrite something.
        prefix = zip_name[: zip_name.rfind("/") + 1]
        if any(prefix + name in self.files for name in members):
            prefix = f"{zip_name}/"
        unpacked = []
        for member in self._without_junk(list(members)):
            info, name = members[member], _safe_name(prefix + _safe_name(member))
            if stat.S_ISLNK(info.external_attr >> 16):
                raise _link_refusal(name)
            if self._admit(name, info.file_size):
                unpacked.append((name, _read_member(archive, info, name)))
        for name, data in unpacked:
            self._keep(name, data, nesting)

    def _without_junk(self, names: list[str]) -> list[str]:
        """Sorted, with zips last so that they never take the place of a plain file."""
        self._count_entries(len(names))
        environments = {
            name.partition(f"/{mark}")[0]
            for name in names
            for mark in ENVIRONMENT_MARKS
            if f"/{mark}" in name
        }

        def in_environment(name: str) -> bool:
            parts = name.split("/", MAX_DEPTH)
            return any("/".join(parts[:end]) in environments for end in range(1, len(parts)))

        kept = [name for name in names if not is_junk(name) and not in_environment(name)]
        return sorted(kept, key=lambda name: (name.lower().endswith(".zip"), name))

    def _count_entries(self, count: int) -> None:
        self._entries += count
        if self._entries > MAX_ENTRIES:
            raise _refusal(
                message("The submission has more than {limit} entries.", limit=MAX_ENTRIES)
            )

    def _admit(self, name: str, size: int) -> bool:
        if not self._wanted(name):
            self.passed_over.append(name)
            return False
        self._tally.add(name, size)
        return True

    def _keep(self, name: str, data: bytes, nesting: int) -> None:
        if is_zip(name, data[:4]):
            # zipfile would parse a listing of any length before we could count it.
            if (listed := data.count(_LISTING_MARK)) > MAX_ENTRIES:
                self._count_entries(listed)
            self._add_zip(name, io.BytesIO(data), nesting + 1)
            return
        while self.files.get(name, data) != data:
            name = f"copy/{name}"
        self.files[name] = data


def _read_member(archive: ZipFile, info: ZipInfo, name: str) -> bytes:
    """At most the size that the member declares, so that a false size cannot fill the memory."""
    import zipfile

    if info.compress_type in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):
        with archive.open(info) as member:
            return member.read(info.file_size)
    # zipfile expands a whole block of bzip2 or LZMA at once, whatever was asked for.
    raise _refusal(
        message(
            "{file} is packed by an unusual method. Zip it again with the default one.", file=name
        )
    )


def _safe_name(name: str) -> str:
    name = normalize("NFC", name_as_text(name).replace("\\", "/"))
    parts = [part for part in name.split("/") if part not in ("", ".")]
    if not parts or ".." in parts or re.match(r"/|[A-Za-z]:/", name) or "\0" in name:
        raise _refusal(
            message("The path {path} leads out of the submission.", path=repr(name[:200]))
        )
    if len(parts) > MAX_DEPTH:
        raise _refusal(message("Folders are nested more than {limit} deep.", limit=MAX_DEPTH))
    return "/".join(parts)


def _link_refusal(name: str) -> IntakeError:
    return _refusal(message("{file} is a symbolic link. Hand in the file itself.", file=name))


def _refusal(text: Text) -> IntakeError:
    return IntakeError(text, "refused")
