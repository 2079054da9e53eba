"""Finds every message in the code and the templates, and brings .po files up to date.

`python -m grader.wording.extract` does so for the shipped ones.
"""

from __future__ import annotations

import ast
import io
import re
from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import NamedTuple

import jinja2
from babel.messages import Catalog
from babel.messages.pofile import write_po

from grader.wording.catalogues import LOCALES
from grader.wording.po_files import (
    CatalogueError,
    forms,
    is_translated,
    new_catalogue,
    read_catalogue,
)

_PACKAGE = Path(__file__).resolve().parents[1]
_TEMPLATES_OF = {"message": 1, "counted": 2}  # how many arguments of each function are templates
_NOTE = re.compile(r"# Translators: (.*?)(?: -?#})?$")  # on the line above a message
_HEADER = """\
# Keep each {placeholder}, `code` and $maths$ as it is. Their order may change.
# A message with no translation, or marked fuzzy, is not used."""


class _Call(NamedTuple):
    line: int
    templates: tuple[object, ...]  # None stands for one that is not a literal


def source_files() -> dict[str, Path]:
    """By their names in a checkout. In a wheel, student_template lies inside the package."""
    files = {}
    for folder in (_PACKAGE, _PACKAGE.parent / "student_template"):
        for path in (*folder.rglob("*.py"), *folder.rglob("*.j2")):
            name = path.relative_to(_PACKAGE.parent).as_posix()
            files[name.replace("grader/student_template/", "student_template/")] = path
    return dict(sorted(files.items()))


def all_messages() -> Catalog:
    """In the order of the sources, each with its files but no lines, which change too often."""
    messages = new_catalogue("en")
    for name, path in source_files().items():
        source = path.read_text("utf-8")
        if not any(f"{function}(" in source for function in _TEMPLATES_OF):
            continue
        lines = source.split("\n")
        calls = _python_calls(source) if path.suffix == ".py" else _jinja_calls(source)
        for line, found in sorted(calls, key=lambda call: call.line):
            templates = tuple(template for template in found if isinstance(template, str))
            if len(templates) < len(found):
                raise CatalogueError(name, line, "a message's template must be a literal.")
            messages.add(
                templates if len(templates) == 2 else templates[0],
                locations=[(name, 0)],
                auto_comments=_NOTE.findall(lines[line - 2]),
            )
    return messages


def _python_calls(source: str) -> Iterator[_Call]:
    """Babel's own reader loses a message that has another among its values."""
    for node in ast.walk(ast.parse(source)):
        match node:
            case ast.Call(func=ast.Name(id=function)) if function in _TEMPLATES_OF:
                arguments = node.args[: _TEMPLATES_OF[function]]
                values = (a.value if isinstance(a, ast.Constant) else None for a in arguments)
                yield _Call(node.lineno, tuple(values))


def _jinja_calls(source: str) -> Iterator[_Call]:
    for node in jinja2.Environment().parse(source).find_all(jinja2.nodes.Call):
        if isinstance(node.node, jinja2.nodes.Name) and node.node.name in _TEMPLATES_OF:
            arguments = node.args[: _TEMPLATES_OF[node.node.name]]
            values = (a.value if isinstance(a, jinja2.nodes.Const) else None for a in arguments)
            yield _Call(node.lineno, tuple(values))


def updated(tag: str, earlier: Catalog, messages: Catalog) -> Catalog:
    """Every message, with its earlier translation. Those of lost messages stay as comments."""
    catalogue = new_catalogue(tag, earlier.plural_forms)
    catalogue.header_comment = _HEADER
    lost = {_key(entry.id): entry for entry in (*earlier.obsolete.values(), *earlier) if entry.id}
    for source in messages:
        if not source.id:
            continue
        blank = ("",) * catalogue.num_plurals if source.pluralizable else ""
        entry = catalogue.add(source.id, blank, source.locations, (), source.auto_comments)
        entry.flags.clear()  # Babel guesses at formats, and editors would check by its guess
        if old := lost.pop(_key(source.id), None):
            entry.string, entry.user_comments = old.string, old.user_comments
            entry.flags |= old.flags & {"fuzzy"}
    for (singular, *_), entry in lost.items():
        if any(forms(entry.string)):
            catalogue.obsolete[singular] = entry
    return catalogue


def _key(id: str | Sequence[str]) -> tuple[str, ...]:
    return tuple(forms(id))


def po_text(catalogue: Catalog) -> str:
    content = io.BytesIO()
    write_po(content, catalogue, width=0, include_lineno=False)
    # Babel's other header fields name no real person or date, or change with its version.
    unwanted = r'^"(Project|Report|POT?-|Last-|Language-Team|Generated).*\n'
    return (
        re.sub(unwanted, "", content.getvalue().decode(), count=7, flags=re.MULTILINE).rstrip()
        + "\n"
    )


def shipped_catalogue(tag: str) -> Catalog:
    path = LOCALES / f"{tag}.po"
    return read_catalogue(tag, str(path), path.read_text("utf-8"))


def update_shipped() -> None:
    messages = all_messages()
    for path in sorted(LOCALES.glob("*.po")):
        catalogue = updated(path.stem, shipped_catalogue(path.stem), messages)
        path.write_bytes(po_text(catalogue).encode())
        left = sum(1 for entry in catalogue if entry.id and not is_translated(entry))
        lost = len(catalogue.obsolete)
        print(f"{path.name}: {len(catalogue)} messages, {left} to translate, {lost} lost (#~)")


if __name__ == "__main__":
    update_shipped()
