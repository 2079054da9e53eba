"""Puts an autograder on the disk. As for a bundle, a manifest tells our files from edited ones."""

import contextlib
import os
from collections.abc import Mapping
from pathlib import Path

from grader.errors import InputError
from grader.files.writing import write_atomically
from grader.practice.bundle import MANIFEST_FILE
from grader.practice.manifest import Manifest
from grader.publish.bundle import digest_of, overrides_folder
from grader.publish.overwriting import earlier_files, remove, to_write
from grader.spec.assignment import Assignment
from grader.version import VERSION

_SCRIPTS = ("source/setup.sh", "source/run_autograder")


def write_export(
    platform: str, assignment: Assignment, files: Mapping[str, bytes], out: Path, *, force: bool
) -> None:
    """A refusal changes nothing."""
    _refuse_students_folder(assignment, out)
    record = out / ".kinegrade-export" / f"{platform}-{assignment.id}.json"
    unedited = {name for name, intact in earlier_files(out, record).items() if intact}
    targets = {out / name: content for name, content in files.items()}
    changed = to_write(targets, {out / name for name in unedited}, force)
    for name in unedited - files.keys():  # such as the wheel of an earlier version
        remove(out, name)
    for path in changed:
        write_atomically(path, targets[path])
        if path.relative_to(out).as_posix() in _SCRIPTS:
            with contextlib.suppress(OSError):  # not every file system has modes
                path.chmod(0o755)
    digests = {name: digest_of(content) for name, content in files.items()}
    manifest = Manifest(assignment=assignment.id, version=VERSION, files=digests)
    write_atomically(record, manifest.to_json())


def _refuse_students_folder(assignment: Assignment, out: Path) -> None:
    overrides = overrides_folder(assignment, None)
    for folder in (out.resolve(), *out.resolve().parents):
        if folder == overrides or os.path.isfile(folder / MANIFEST_FILE):
            raise InputError(f"{out}: students get what is in {folder}. Export somewhere else.")
