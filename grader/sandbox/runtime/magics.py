"""Turns IPython's additions to Python into plain Python, line for line."""

import ast
import re
import textwrap

_SUSPECT = re.compile(r"^[ \t]*(?:[\w, ]+=[ \t]*)?[%!?]|\?[ \t]*$|^pip3? install ", re.MULTILINE)
_COMMAND = re.compile(
    r"(\s*)((?:[\w, ]+=\s*)?(?:%+[A-Za-z]|!(?!=)).*|\?.*|[\w.]+\?+\s*|pip3? in.*)"
)
_PYTHON_CELLS = ("time", "timeit", "capture", "prun", "python", "python3")


def plain_python(source: str, *, is_cell: bool) -> tuple[str, list[tuple[int, str]]]:
    """The source without IPython's commands, and those that were left out, by line."""
    if is_cell and source.lstrip("\n")[:1] in (" ", "\t"):
        source = textwrap.dedent(source)
    if not _SUSPECT.search(source) or _is_python(source):
        return source, []
    lines, skipped = source.split("\n"), []
    top = next((n for n, line in enumerate(lines) if line.strip()[:1] not in ("", "#")), 0)
    if is_cell and (magic := re.match(r"%%(\w+)", lines[top])):
        if magic[1] not in _PYTHON_CELLS:
            return "", [(top + 1, magic[0])]
        lines[top] = ""
    brackets = 0
    for number, line in enumerate(lines):
        command = _COMMAND.fullmatch(line)
        continued = brackets > 0 or (number and lines[number - 1].endswith("\\"))
        if not command or continued:
            code = re.sub(r"""'[^']*'|"[^"]*"|#.*""", "", line)
            brackets *= not line.startswith("def ")
            brackets = max(0, brackets + sum(map(code.count, "([{")) - sum(map(code.count, ")]}")))
        elif timed := re.fullmatch(r"([\w, ]+=\s*)?%time\s+(.*)", command[2]):
            lines[number] = command[1] + (timed[1] or "") + timed[2]
        elif script := re.fullmatch(r"%run\s+(?:-i\s+)?(?:\./)?(\w+)(\.py)?\s*", command[2]):
            lines[number] = f"{command[1]}from {script[1]} import *"
        else:
            lines[number] = command[1] + "pass"
            skipped.append((number + 1, command[2].strip()[:40]))
    return "\n".join(lines), skipped


def _is_python(source: str) -> bool:
    try:
        ast.parse(source)
    except (SyntaxError, ValueError, RecursionError, MemoryError):
        return False
    return True
