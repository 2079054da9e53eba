"""A bundle for each student of a roster, and the means to hand them out."""

from __future__ import annotations

import os
import zipfile
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import NamedTuple

from grader.errors import InputError
from grader.files.writing import unwritable, write_atomically
from grader.practice.bundle import HANDOUT
from grader.practice.manifest import Manifest
from grader.publish.bundle import digest_of, overrides_folder, publish_files, templates_of
from grader.publish.overwriting import earlier_files, remove, to_write
from grader.publish.sheets import all_sheets
from grader.publish.writing import (
    Plan,
    packed_bundle,
    plan_bundle,
    refuse_instructors_folder,
    refuse_obstacles,
    zip_beside,
)
from grader.spec.assignment import Assignment
from grader.spec.variants import variant, variant_number
from grader.version import VERSION

SHEETS = "sheets.html"
_RECORD = ".kinegrade-class.json"  # the manifest of the files that lie beside the bundles
_OUR_ZIP = b"kinegrade: a bundle for each student"


class Recipient(NamedTuple):
    id: str  # as the roster has it
    name: str
    folder: str
    member: str  # of the class's zip, named as the platform wants it


@dataclass(frozen=True)
class PublishedClass:
    zip: Path
    sheets: Path | None
    no_longer_listed: list[str]  # folders from an earlier roster


def publish_class(
    assignment: Assignment,
    recipients: Sequence[Recipient],
    out: Path,
    for_the_staff: Mapping[str, bytes],
    *,
    force: bool = False,
    template: Path | None = None,
) -> PublishedClass:
    """`for_the_staff` are files to put beside the bundles. A refusal changes nothing."""
    refuse_instructors_folder(assignment, out, overrides_folder(assignment, template))
    archive = zip_beside(out)
    refuse_obstacles([archive, *(out / name for name in (*for_the_staff, SHEETS))])
    if os.path.lexists(archive) and not force and not _is_our_zip(archive):
        raise InputError(
            f"{archive}: not a zip for this class. Move it, or overwrite with --force."
        )

    numbers = {each: variant_number(assignment, each.id) for each in recipients}
    templates = templates_of(assignment, template)
    bundles = {
        number: publish_files(variant(assignment, number), templates)
        for number in sorted(set(numbers.values()))
    }
    plans: list[Plan] = [
        plan_bundle(bundles[numbers[each]], out / each.folder, {}, force) for each in recipients
    ]
    own = dict(for_the_staff)
    if _is_on_paper(assignment):
        own[SHEETS] = all_sheets([(r.name, r.id, bundles[numbers[r]][HANDOUT]) for r in recipients])
    unedited = [name for name, intact in earlier_files(out, out / _RECORD).items() if intact]
    targets = {out / name: content for name, content in own.items()}
    changed = to_write(targets, {out / name for name in unedited}, force)

    for plan in plans:
        plan.carry_out()
    for name in set(unedited) - own.keys():
        remove(out, name)
    for path in changed:
        write_atomically(path, targets[path])
    digests = {name: digest_of(content) for name, content in own.items()}
    record = Manifest(assignment=assignment.id, version=VERSION, files=digests)
    write_atomically(out / _RECORD, record.to_json())
    zips = {number: packed_bundle(assignment, files) for number, files in bundles.items()}
    _write_zip(archive, {each.member: zips[numbers[each]] for each in recipients})

    folders = {each.folder for each in recipients}
    earlier = sorted(path.parent.name for path in out.glob(f"*/{HANDOUT}"))
    return PublishedClass(
        zip=archive,
        sheets=out / SHEETS if SHEETS in own else None,
        no_longer_listed=[name for name in earlier if name not in folders],
    )


def _is_on_paper(assignment: Assignment) -> bool:
    """Whether any exercise can be answered without a computer."""
    in_files = {*assignment.workspace.functions, *assignment.workspace.data_files}
    return any(exercise.name not in in_files for exercise in assignment.exercises)


def _is_our_zip(path: Path) -> bool:
    try:
        with zipfile.ZipFile(path) as archive:
            return archive.comment == _OUR_ZIP
    except (OSError, zipfile.BadZipFile):
        return False


def _write_zip(path: Path, members: Mapping[str, bytes]) -> None:
    """Straight to the disk: it may be larger than the memory. Its members are packed already."""
    partial = path.with_name(f".{path.name}.partial")
    try:
        with zipfile.ZipFile(partial, "w") as archive:
            archive.comment = _OUR_ZIP
            for name, content in members.items():
                member = zipfile.ZipInfo(name)
                member.create_system, member.external_attr = 3, 0o100644 << 16  # Unix, ordinary
                archive.writestr(member, content)
        os.replace(partial, path)
    except OSError as error:
        raise unwritable(path, error) from error
    finally:
        partial.unlink(missing_ok=True)
