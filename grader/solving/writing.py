"""Writes a model solution where no student gets it, and over nothing of the instructor's."""

from __future__ import annotations

from collections.abc import Mapping
from pathlib import Path

from grader.errors import InputError
from grader.files.writing import write_atomically
from grader.practice.manifest import Manifest
from grader.publish.bundle import digest_of
from grader.publish.overwriting import earlier_files, remove, to_write
from grader.publish.templates import OVERRIDES
from grader.spec.assignment import Assignment
from grader.version import VERSION

_RECORD = ".kinegrade-solved.json"  # what was written, to tell it from the instructor's own


def refuse_students_places(assignment: Assignment, out: Path) -> None:
    place = out.resolve()
    for folder in (place, *place.parents):
        is_template = assignment.folder and folder == assignment.folder.resolve() / OVERRIDES
        if is_template or (folder / ".kinegrade" / "manifest.json").exists():
            raise InputError(f"{out}: students receive what is in {folder}. Choose another folder.")


def write_solution(
    assignment: Assignment, files: Mapping[str, bytes], out: Path, force: bool
) -> None:
    earlier = earlier_files(out, out / _RECORD)
    ours = [out / name for name, untouched in earlier.items() if untouched]
    targets = {out / name: content for name, content in files.items()}
    for path in to_write(targets, ours, force):
        write_atomically(path, targets[path])
    for name, untouched in earlier.items():
        if untouched and name not in files:
            remove(out, name)
    digests = {name: digest_of(content) for name, content in files.items()}
    record = Manifest(assignment=assignment.id, version=VERSION, files=digests)
    write_atomically(out / _RECORD, record.to_json())
