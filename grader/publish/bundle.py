"""The files of a bundle, in memory."""

from __future__ import annotations

import hashlib
from collections.abc import Mapping
from pathlib import Path

from grader.errors import InputError
from grader.intake.matlab.choice import CHECK_FILE
from grader.keys.build import build_key
from grader.keys.file import key_to_bytes
from grader.model.key import Key
from grader.model.symbols import SHEET
from grader.practice.bundle import HANDOUT, HIDDEN, KEY_FILE, LAUNCHER, MANIFEST_FILE, TEST_FILE
from grader.practice.manifest import Manifest
from grader.publish.answer_sheet import starter_sheet
from grader.publish.handout import render_handout
from grader.publish.matlab import hidden_matlab_files
from grader.publish.starter_notebook import starter_notebook
from grader.publish.stubs import matlab_stubs_of, starter_stem, stubs_of
from grader.publish.templates import OVERRIDES, Templates
from grader.publish.wheel import WHEEL_NAME, own_wheel
from grader.spec.assignment import Assignment
from grader.version import VERSION

_WHEEL_FILE = f"{HIDDEN}/{WHEEL_NAME}"
_TEMPLATE_OF = {
    "README.md": "README.md.j2",
    "requirements.txt": "requirements.txt.j2",
    LAUNCHER: "kinegrade.py.j2",
    TEST_FILE: "test_practice.py.j2",
    ".github/workflows/practice.yml": "workflow.yml.j2",
}


def digest_of(content: bytes) -> str:
    return hashlib.sha256(content).hexdigest()


def practice_key_bytes(assignment: Assignment) -> bytes:
    """The practice Key as a bundle stores it."""
    return _key_bytes(assignment, build_key(assignment, None))


def _key_bytes(assignment: Assignment, key: Key) -> bytes:
    """Tables take seconds for each variant, so they are left to the checks that need them."""
    return key_to_bytes(key, with_tables=not assignment.variants)


def publish_files(
    assignment: Assignment, template: Path | Templates | None = None
) -> dict[str, bytes]:
    """Every file of the bundle, by its path. The same assignment always gives the same bytes.

    `template` is a folder of overrides; by default, `student_template` beside the spec.
    """
    key = build_key(assignment, None)
    files = visible_files(assignment, key, template)
    files |= {KEY_FILE: _key_bytes(assignment, key), _WHEEL_FILE: own_wheel()[1]}
    if key.workspace.takes("matlab"):
        files |= hidden_matlab_files(key)
    files = dict(sorted(files.items()))
    digests = {name: digest_of(content) for name, content in files.items()}
    manifest = Manifest(assignment=assignment.id, version=VERSION, files=digests)
    return {**files, MANIFEST_FILE: manifest.to_json()}


def overrides_folder(assignment: Assignment, template: Path | None) -> Path | None:
    beside = assignment.folder / OVERRIDES if assignment.folder else None
    return template or (beside if beside and beside.is_dir() else None)


def templates_of(assignment: Assignment, template: Path | Templates | None) -> Templates:
    """Variants pass theirs on, so that they are compiled once."""
    if isinstance(template, Templates):
        return template
    return Templates(overrides_folder(assignment, template), assignment.load_language())


def visible_files(
    assignment: Assignment, key: Key, template: Path | Templates | None
) -> dict[str, bytes]:
    """The bundle without its hidden folder: what comes from templates or the instructor."""
    workspace = assignment.workspace
    templates = templates_of(assignment, template)
    stem = starter_stem(workspace.submission)
    stubs = stubs_of(assignment, key) if "python" in workspace.code else []
    context = {
        "assignment": assignment,
        "stubs": stubs,
        "script": f"{stem}.py" if workspace.takes("python") else "",
        "matlab": workspace.takes("matlab"),
        "notebook": f"{stem}.ipynb",
        "wheel": _WHEEL_FILE,
        "first": assignment.exercises[0].name,
        "first_function": next(iter(workspace.functions), ""),
    }
    with templates.blamed():
        sources = {
            stub.name: templates.render("stub.py.j2", stub=stub, **context) for stub in stubs
        }
        texts = [
            (HANDOUT, render_handout(assignment, key, templates.for_pages)),
            *((name, templates.render(source, **context)) for name, source in _TEMPLATE_OF.items()),
        ]
        if "python" in workspace.code:
            texts.append((f"{stem}.ipynb", starter_notebook(assignment, key, sources)))
        if workspace.takes("matlab"):
            texts.append((CHECK_FILE, templates.render("check.m.j2", **context)))
            for stub in matlab_stubs_of(assignment, key):
                texts.append(
                    (f"{stub.name}.m", templates.render("stub.m.j2", stub=stub, **context))
                )
        if workspace.takes("python"):
            texts.append((f"{stem}.py", templates.render("starter.py.j2", **context)))
        if workspace.answers:
            texts.append((SHEET, starter_sheet(assignment, key)))
        for name in workspace.data_files:
            text = templates.render("starter.urdf.j2", robot_name=Path(name).stem, **context)
            texts.append((name, text))
        further = templates.further_files(**context)
    ours = [(name, text.encode("utf-8", "replace")) for name, text in texts]
    _refuse_clashes(assignment, [name for name, _ in ours] + list(workspace.provided))
    files = {**dict(ours), **further, **workspace.provided}
    _refuse_clashes(assignment, list(files))
    _refuse_secrets(assignment, {**further, **workspace.provided})
    return files


def _refuse_clashes(assignment: Assignment, names: list[str]) -> None:
    """Whatever the letter case, as on Windows and macOS."""
    seen: set[str] = set()
    for name in names:
        if name.casefold() in seen or name.casefold().startswith(f"{HIDDEN}/"):
            raise InputError(
                f'{assignment.spec_name}: the bundle has a "{name}" of its own. Rename yours, or '
                f"put it in {OVERRIDES}/ beside the spec to replace ours."
            )
        seen.add(name.casefold())


def _refuse_secrets(assignment: Assignment, files: Mapping[str, bytes]) -> None:
    secrets = dict.fromkeys(assignment.solution_files().values(), "your solution")
    secrets[assignment.files[assignment.spec_name]] = "the spec"
    for name, content in files.items():
        if content.strip() and content in secrets:
            raise InputError(
                f'"{name}" is a copy of {secrets[content]}, so it cannot be published.'
            )
