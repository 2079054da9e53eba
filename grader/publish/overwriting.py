"""Tells the files that we wrote earlier from those that someone has edited since."""

from __future__ import annotations

import contextlib
import os
from collections.abc import Collection, Mapping
from pathlib import Path

from grader.errors import InputError
from grader.practice.manifest import parse_manifest
from grader.publish.bundle import digest_of


def _digest_at(path: Path) -> str | None:
    try:
        return digest_of(path.read_bytes())
    except OSError:
        return None


def _holds(path: Path, content: bytes) -> bool:
    try:
        return path.read_bytes() == content
    except OSError:
        return False


def earlier_files(out: Path, manifest_path: Path) -> dict[str, bool]:
    """For each file that the manifest lists, whether it is still as we wrote it."""
    try:
        manifest = parse_manifest(manifest_path.read_bytes())
    except OSError:
        return {}
    # The manifest may have been in other hands, and what it lists can get removed.
    return {
        name: _digest_at(out / name) == digest
        for name, digest in (manifest.files if manifest else {}).items()
        if "\0" not in name and (out / name).resolve().is_relative_to(out.resolve())
    }


def to_write(
    targets: Mapping[Path, bytes], replaceable: Collection[Path], force: bool
) -> list[Path]:
    """The targets that differ from the disk. Without `force`, only ours may be among them."""
    changed = [path for path, content in targets.items() if not _holds(path, content)]
    edited = [path for path in changed if os.path.lexists(path) and path not in replaceable]
    if edited and not force:
        lines = [f"{path}: edited, or not written by kinegrade." for path in edited]
        advice = "Nothing was written. Choose another folder, or overwrite with --force."
        raise InputError("\n".join([*lines, advice]))
    return changed


def remove(out: Path, name: str) -> None:
    try:
        (out / name).unlink()
    except OSError as error:
        raise InputError(f"{out / name}: cannot be removed: {error.strerror}.") from None
    with contextlib.suppress(OSError):  # up to the first folder that is not empty
        for folder in Path(name).parents[:-1]:
            (out / folder).rmdir()
