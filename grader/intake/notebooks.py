"""The code cells of a notebook, in format 3 or 4, without reading its outputs."""

import json
import re
from typing import Any

import msgspec

from grader.files.text import decode_text
from grader.intake.errors import IntakeError
from grader.wording.messages import message

Cell = tuple[int, str]  # its number among all cells, from 1, and its source


class _Cell(msgspec.Struct):
    cell_type: str = ""
    source: str | list[str] | None = None
    input: str | list[str] | None = None  # format 3


class _Sheet(msgspec.Struct):
    cells: list[_Cell] = []


class _Notebook(msgspec.Struct):
    cells: list[_Cell] | None = None
    worksheets: list[_Sheet] | None = None  # format 3


def looks_like_notebook(data: bytes) -> bool:
    head = data[:400].replace(b"\0", b"").lstrip(b"\xef\xbb\xbf\xff\xfe \t\r\n")
    return re.match(rb'\{\s*"', head) is not None  # its keys may come in any order


def code_cells(name: str, data: bytes) -> list[Cell]:
    text = decode_text(data)
    try:
        return _merge_conflicts(text) if "\n<<<<<<< " in text else _parse(text)
    except json.JSONDecodeError as error:
        said = message(
            "{file} is not a readable notebook (line {line}: {cause}).",
            file=name,
            line=error.lineno,
            cause=error.msg.removesuffix(" at"),
        )
        raise IntakeError(said) from error
    except (ValueError, msgspec.DecodeError, RecursionError) as error:
        said = message("{file} is not a readable notebook: it has no list of cells.", file=name)
        raise IntakeError(said) from error


def _parse(text: str) -> list[Cell]:
    try:
        notebook = msgspec.json.decode(text, type=_Notebook)
    except msgspec.DecodeError:
        # Jupyter writes NaN and lone surrogates, which strict JSON forbids.
        notebook = msgspec.convert(json.loads(text, strict=False, object_hook=_slim), _Notebook)
    if notebook.cells is None and notebook.worksheets is None:
        raise ValueError("no cells")
    cells = notebook.cells or [cell for sheet in notebook.worksheets or () for cell in sheet.cells]
    return [
        (number, _source(cell)) for number, cell in enumerate(cells, 1) if cell.cell_type == "code"
    ]


def _slim(entry: dict[str, Any]) -> dict[str, Any]:
    entry.pop("outputs", None)
    return entry


def _source(cell: _Cell) -> str:
    return decode_text("".join(cell.source or cell.input or "").encode("utf-8", "replace"))


def _merge_conflicts(text: str) -> list[Cell]:
    """Git's markers break the JSON. Keep them only in cells whose code differs between sides."""
    sides: tuple[list[str], list[str]] = ([], [])
    readers_after = {"<<<<<<<": sides[:1], "|||||||": (), "=======": sides[1:], ">>>>>>>": sides}
    readers: tuple[list[str], ...] = sides
    for line in text.split("\n"):
        if line[:7] in readers_after:
            readers = readers_after[line[:7]]
        else:
            for side in readers:
                side.append(line)
    ours, theirs = (_parse("\n".join(side)) for side in sides)
    our_sources, their_sources = ({source for _, source in side} for side in (ours, theirs))
    cells = []
    for number, source in ours:
        agreed = source in their_sources or their_sources <= our_sources
        cells.append((number, source if agreed else f"<<<<<<<\n{source}\n>>>>>>>"))
    return cells
