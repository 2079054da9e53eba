"""`kinegrade new`"""

import os
import re
import shlex
from pathlib import Path

import click

from grader.errors import InputError
from grader.files.resources import PACKAGE, STUDENTS_EDITION
from grader.files.text import decode_text
from grader.files.writing import write_atomically

_SPEC = "assignment.yaml"
_SCHEMA = "assignment.schema.json"
_SCAFFOLD = PACKAGE / "scaffold"


def _commented_example() -> dict[str, bytes]:
    if not _SCAFFOLD.is_dir():
        raise InputError(f"There is no example to start from. {STUDENTS_EDITION}")
    stored = {_SPEC: _SPEC, "solution.py": "answers.py.txt"}
    return {name: (_SCAFFOLD / source).read_bytes() for name, source in stored.items()}


def _copy_of(reference: str) -> dict[str, bytes]:
    from grader.spec import load_assignment

    assignment = load_assignment(reference)
    files = dict(assignment.files)
    for name in files:
        if name.startswith("../") or os.path.isabs(name):
            raise InputError(f'{reference}: it uses "{name}", outside its folder. Copy it by hand.')
    files[_SPEC] = files.pop(assignment.spec_name)
    for name, content in assignment.solution_files().items():
        files[f"solution-{name}" if name in assignment.workspace.data_files else name] = content
    return files


def _renamed(spec: str, folder: Path) -> str:
    """The spec under the folder's name, and tied to the schema for editors."""
    name = re.sub(r"[^\w.-]+", "-", folder.resolve().name).strip(".-")[:64] or "assignment"
    value = f'"{name}"' if name.lower() == "null" or not name[0].isalpha() else name
    spec = re.sub(r"^# yaml-language-server:.*\n", "", spec, flags=re.MULTILINE)
    spec = re.sub(r"^id:.*", f"id: {value}", spec, count=1, flags=re.MULTILINE)
    return f"# yaml-language-server: $schema={_SCHEMA}\n{spec}"


def _as_typed(path: Path) -> str:
    text = str(path)
    if os.name == "nt":
        return text if re.fullmatch(r"[\w.:\\-]+", text) else f'"{text}"'
    return shlex.quote(text)


@click.command("new", short_help="Start an assignment.")
@click.argument("folder", metavar="DIR", type=click.Path(path_type=Path, file_okay=False))
@click.option(
    "--from",
    "source",
    metavar="ID",
    help="Copy a shipped assignment (see kinegrade list), or one of your own.",
)
def command(folder: Path, source: str | None) -> None:
    """Start an assignment in DIR, from a commented example or a shipped assignment."""
    files = _copy_of(source) if source else _commented_example()
    files[_SPEC] = _renamed(decode_text(files[_SPEC]), folder).encode()
    files[_SCHEMA] = (PACKAGE / "spec" / _SCHEMA).read_bytes()
    taken = [folder / name for name in (*files, "assignment.yml") if os.path.lexists(folder / name)]
    if taken:
        raise InputError(f"{taken[0]} exists already. Nothing was written; choose another folder.")
    for name in sorted(files):
        write_atomically(folder / name, files[name])
        click.echo(f"Wrote {folder / name}")
    if not any(name.startswith("solution") for name in files):
        click.echo("It comes without a solution. Put yours in solution.py, for validate to grade.")
    click.echo(f"\nEdit {_SPEC}, then:\n  kinegrade validate {_as_typed(folder)}")
    click.echo(f"  kinegrade publish {_as_typed(folder)} -o {_as_typed(folder / 'bundle')}")
