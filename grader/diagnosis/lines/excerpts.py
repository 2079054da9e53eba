"""Cuts the lines that feedback points to from the submission itself."""

from __future__ import annotations

import re
from collections.abc import Sequence

from grader.model.answers import Source
from grader.model.result import Excerpt
from grader.wording.characters import harmless

_BEFORE, _AFTER = 2, 4  # lines of context; a statement or a URDF joint goes on below its first
_WIDEST = 300  # characters of a line
_LOCATION = re.compile(r"(.*)(?::|, line )(\d{1,9})", re.DOTALL)
_CELL = re.compile(r", cell \d+$")


def location_of(file: str, line: int) -> str:
    return f"{file}, line {line}" if _CELL.search(file) else f"{file}:{line}"


def excerpts(source: Source, locations: Sequence[str]) -> list[Excerpt]:
    """Lines that lie close together share one. A location that the source lacks has none."""
    marked: dict[str, set[int]] = {}
    for location in locations:
        if parts := _LOCATION.fullmatch(location):
            marked.setdefault(parts[1], set()).add(int(parts[2]))
    found = []
    for file, numbers in marked.items():
        lines = lines_of(source, file)
        for group in _near_each_other(sorted(n for n in numbers if 0 < n <= len(lines))):
            first = max(group[0] - _BEFORE, 1)
            shown = [_shown(line) for line in lines[first - 1 : group[-1] + _AFTER]]
            found.append(Excerpt(file=file, first_line=first, lines=shown, marked=group))
    return found


def lines_of(source: Source, file: str) -> list[str]:
    text = source.text_of(file)
    return text.removesuffix("\n").split("\n") if text else []


def _near_each_other(numbers: list[int]) -> list[list[int]]:
    groups: list[list[int]] = []
    for number in numbers:
        if groups and number - groups[-1][-1] <= _BEFORE + _AFTER + 1:
            groups[-1].append(number)
        else:
            groups.append([number])
    return groups


def _shown(line: str) -> str:
    line = line.rstrip()
    return harmless(line if len(line) <= _WIDEST else line[:_WIDEST] + "…")
