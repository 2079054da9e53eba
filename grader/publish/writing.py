"""Puts a bundle on the disk, as a folder and a zip, without losing anybody's edits."""

from __future__ import annotations

import os
import zipfile
from collections.abc import Collection, Iterable, Mapping
from dataclasses import dataclass
from pathlib import Path

from grader.errors import InputError
from grader.files.resources import ASSIGNMENTS
from grader.files.writing import write_atomically
from grader.practice.bundle import MANIFEST_FILE
from grader.practice.manifest import parse_manifest
from grader.publish.archive import zip_bytes
from grader.publish.bundle import digest_of, overrides_folder, publish_files
from grader.publish.overwriting import earlier_files, remove, to_write
from grader.spec.assignment import Assignment


@dataclass(frozen=True)
class Published:
    folder: Path
    zip: Path
    removed: list[str]  # from an earlier publish, and unedited
    left: list[str]  # from an earlier publish, but edited since


@dataclass(frozen=True)
class Plan:
    """What publishing does to one folder, once nothing stands against it."""

    out: Path
    targets: Mapping[Path, bytes]
    changed: Collection[Path]
    removed: list[str]
    left: list[str]

    def carry_out(self) -> None:
        # Removed first: where letter case does not count, an old name may be a new one's file.
        for name in self.removed:
            remove(self.out, name)
        for path, content in self.targets.items():
            if path in self.changed or not path.exists():
                write_atomically(path, content)


def publish(
    assignment: Assignment, out: Path, *, force: bool = False, template: Path | None = None
) -> Published:
    """Write the bundle into `out`, and a zip of it beside. A refusal changes nothing."""
    refuse_instructors_folder(assignment, out, overrides_folder(assignment, template))
    archive, files = zip_beside(out), publish_files(assignment, template)
    plan = plan_bundle(files, out, {archive: packed_bundle(assignment, files)}, force)
    plan.carry_out()
    return Published(out, archive, plan.removed, plan.left)


def zip_beside(out: Path) -> Path:
    named = out if out.name not in ("", "..") else out.resolve()
    return named.parent / f"{named.name}.zip"


def packed_bundle(assignment: Assignment, files: Mapping[str, bytes]) -> bytes:
    return zip_bytes({f"{assignment.id}/{name}": content for name, content in files.items()})


def plan_bundle(
    files: Mapping[str, bytes], out: Path, zips: Mapping[Path, bytes], force: bool
) -> Plan:
    targets = {**{out / name: content for name, content in files.items()}, **zips}
    refuse_obstacles(targets)
    earlier = earlier_files(out, out / MANIFEST_FILE)
    unedited = {name for name, intact in earlier.items() if intact}
    replaceable = {out / name for name in (*unedited, MANIFEST_FILE)}
    changed = to_write(targets, replaceable | set(filter(_is_published_zip, zips)), force)
    stale = [name for name in earlier if name not in files and (out / name).is_file()]
    removed = [name for name in stale if name in unedited]
    return Plan(out, targets, changed, removed, [name for name in stale if name not in unedited])


def refuse_instructors_folder(assignment: Assignment, out: Path, overrides: Path | None) -> None:
    target, own = out.resolve(), assignment.folder
    holds_own = own and own.is_relative_to(target) and not own.is_relative_to(ASSIGNMENTS)
    holds_spec = any(os.path.exists(target / f"assignment.{end}") for end in ("yaml", "yml"))
    if holds_own or holds_spec:
        raise InputError(
            f"{out}: this folder holds an assignment's spec and solution, which students must not "
            f"get. Publish into a folder of its own, such as {out / 'bundle'}."
        )
    if overrides and target.is_relative_to(overrides.resolve()):
        raise InputError(f"{out}: this is among the templates. Publish into a folder of its own.")


def refuse_obstacles(targets: Iterable[Path]) -> None:
    for path in targets:
        if os.path.isdir(path):
            raise InputError(f"{path}: a folder stands where this file belongs.")
        nearest = next(parent for parent in path.absolute().parents if os.path.lexists(parent))
        if not nearest.is_dir():
            raise InputError(f"{nearest}: a file stands where this folder belongs.")
        if not os.access(nearest, os.W_OK):
            raise InputError(f"{nearest}: this folder cannot be written to.")


def _is_published_zip(path: Path) -> bool:
    """Whether it holds just what its own manifest lists."""
    try:
        with zipfile.ZipFile(path) as archive:
            members = {name.partition("/")[2]: archive.read(name) for name in archive.namelist()}
    except Exception:  # zipfile and its codecs raise a dozen unrelated types
        return False
    manifest = parse_manifest(members.pop(MANIFEST_FILE, b""))
    digests = {name: digest_of(content) for name, content in members.items()}
    return manifest is not None and manifest.files == digests
