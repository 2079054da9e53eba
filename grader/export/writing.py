"""Puts an autograder on the disk. As for a bundle, a manifest tells our files from edited ones."""

import contextlib
import os
from collections.abc import Mapping
from pathlib import Path

from grader.assignment import Assignment
from grader.errors import InputError
from grader.files import write_atomically
from grader.practice.bundle import MANIFEST_FILE
from grader.practice.manifest import Manifest, parse_manifest
from grader.publish.bundle import digest_of, overrides_folder
from grader.version import VERSION

_SCRIPTS = ("source/setup.sh", "source/run_autograder")


def write_export(
    platform: str, assignment: Assignment, files: Mapping[str, bytes], out: Path, *, force: bool
) -> None:
    """A refusal changes nothing."""
    _refuse_students_folder(assignment, out)
    record = out / ".kinegrade-export" / f"{platform}-{assignment.id}.json"
    manifest = parse_manifest(_content(record) or b"")
    unedited = {
        name
        for name, digest in (manifest.files if manifest else {}).items()
        if "\0" not in name
        and (out / name).resolve().is_relative_to(out.resolve())
        and _digest_at(out / name) == digest
    }
    changed = [name for name, content in files.items() if _content(out / name) != content]
    edited = [name for name in changed if name not in unedited and os.path.lexists(out / name)]
    if edited and not force:
        lines = [f"{out / name}: edited, or not written by this export." for name in edited]
        advice = "Nothing was written. Export to another folder, or overwrite with --force."
        raise InputError("\n".join([*lines, advice]))
    for name in unedited - files.keys():  # such as the wheel of an earlier version
        with contextlib.suppress(OSError):
            (out / name).unlink()
    for name in changed:
        write_atomically(out / name, files[name])
        if name in _SCRIPTS:
            with contextlib.suppress(OSError):  # not every file system has modes
                (out / name).chmod(0o755)
    digests = {name: digest_of(content) for name, content in files.items()}
    manifest = Manifest(assignment=assignment.id, version=VERSION, files=digests)
    write_atomically(record, manifest.to_json())


def _refuse_students_folder(assignment: Assignment, out: Path) -> None:
    overrides = overrides_folder(assignment, None)
    for folder in (out.resolve(), *out.resolve().parents):
        if folder == overrides or os.path.isfile(folder / MANIFEST_FILE):
            raise InputError(f"{out}: students get what is in {folder}. Export somewhere else.")


def _content(path: Path) -> bytes | None:
    try:
        return path.read_bytes()
    except OSError:
        return None


def _digest_at(path: Path) -> str | None:
    content = _content(path)
    return None if content is None else digest_of(content)
