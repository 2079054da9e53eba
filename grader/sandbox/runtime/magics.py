"""Turns IPython's additions to Python into plain Python, line for line."""

import ast
import re
import textwrap

Command = tuple[int, str]  # its line, and its text

_SUSPECT = re.compile(r"^[ \t]*(?:[\w, ]+=[ \t]*)?[%!?]|\?[ \t]*$|^pip3? install ", re.MULTILINE)
_COMMAND = re.compile(
    r"(\s*)((?:[\w, ]+=\s*)?(?:%+[A-Za-z]|!(?!=)).*|\?.*|[\w.]+\?+\s*|pip3? in.*)"
)
_PYTHON_CELLS = ("time", "timeit", "capture", "prun", "python", "python3")
_FIRST_PROMPT = re.compile(r"\s*(?:#.*\n\s*)*(?:>>>|In \[\d+\]:) ")
_PROMPT = re.compile(r"^[ \t]*(?:>>>|\.{3}:?|In \[\d+\]:)(?: |$)", re.MULTILINE)
_RUN = re.compile(r"""%run\s+(?:-\w\s+)*["']?(?:\.+[/\\])*([\w/\\]+)(?:\.py|\.ipynb)?["']?\s*""")
_PYLAB = "import numpy, numpy as np, matplotlib, matplotlib.pyplot as plt"
# numpy's parts come by themselves too, since matplotlib may be absent.
_PYLAB_NAMES = ("numpy.random", "numpy.linalg", "pylab", "numpy")
_COMMAND_KEPT = 40


def plain_python(source: str, *, is_cell: bool) -> tuple[str, list[Command]]:
    """The source without IPython's commands, and those that were left out."""
    if is_cell and _FIRST_PROMPT.match(source):
        source = _PROMPT.sub("", source)
    if is_cell and source.lstrip("\n")[:1] in (" ", "\t"):
        source = textwrap.dedent(source)
    if not _SUSPECT.search(source) or _is_python(source):
        return source, []
    lines, skipped = source.split("\n"), []
    top = next((n for n, line in enumerate(lines) if line.strip()[:1] not in ("", "#")), 0)
    if is_cell and (magic := re.match(r"%%(\w+) *(.*)", lines[top])):
        if magic[1] in ("writefile", "file") and magic[2]:
            return "\n" * top + _writing(magic[2], "\n".join(lines[top + 1 :])), []
        if magic[1] not in _PYTHON_CELLS:
            return "", [(top + 1, f"%%{magic[1]}")]
        lines[top] = ""
    brackets = 0
    for number, line in enumerate(lines):
        command = _COMMAND.fullmatch(line)
        continued = brackets > 0 or (number and lines[number - 1].endswith("\\"))
        if not command or continued:
            brackets = _open_brackets(line, brackets)
        elif (code := _as_python(command[2])) is not None:
            lines[number] = command[1] + code
        else:
            lines[number] = command[1] + "pass"
            skipped.append((number + 1, command[2].strip()[:_COMMAND_KEPT]))
    return "\n".join(lines), skipped


def _as_python(command: str) -> str | None:
    """None for a command that has no effect on the code."""
    if timed := re.fullmatch(r"([\w, ]+=\s*)?%time\s+(.*)", command):
        return (timed[1] or "") + timed[2]
    if script := _RUN.fullmatch(command):
        module = re.sub(r"[/\\]+", ".", script[1])
        return f"from {module} import *"
    if re.match(r"%pylab\b", command):
        modules = () if "--no-import-all" in command else _PYLAB_NAMES
        return "; ".join([_PYLAB, *(f"from {module} import *" for module in modules)])
    return None


def _writing(arguments: str, text: str) -> str:
    *options, name = arguments.split()
    mode, name = "a" if {"-a", "--append"} & set(options) else "w", name.strip("\"'")
    return (
        f"print({text!r}, file=open({name!r}, {mode!r}, encoding='utf-8'), flush=True); "
        "__import__('importlib').invalidate_caches()"
    )


def _open_brackets(line: str, before: int) -> int:
    if line.startswith("def "):  # a bracket that was never closed ends here
        before = 0
    code = re.sub(r"""'[^']*'|"[^"]*"|#.*""", "", line)
    return max(0, before + sum(map(code.count, "([{")) - sum(map(code.count, ")]}")))


def _is_python(source: str) -> bool:
    try:
        ast.parse(source)
    except (SyntaxError, ValueError, RecursionError, MemoryError):
        return False
    return True
