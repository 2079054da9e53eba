"""Puts a submission together with what the assignment provides."""

import contextlib
import posixpath
import re
from functools import lru_cache

from grader.errors import InputError
from grader.files.text import decode_script
from grader.intake import IntakeError, Submission
from grader.intake.notebooks import code_cells
from grader.model.answers import Workspace
from grader.sandbox.runtime.layout import Layout, folders_above
from grader.sandbox.wire import LoadPlan

_WRITEFILE = re.compile(r"\s*%%(?:writefile|file) +(?:\./)?([\w-]+(?:/[\w-]+)*\.\w+) *\n")
_RUN_NOTEBOOK = re.compile(r"%run\b.*?(\w+\.ipynb)")


def make_plan(submission: Submission, workspace: Workspace) -> LoadPlan:
    if workspace.adapter is not None:
        _check_adapter(workspace.adapter)
    home = posixpath.dirname(submission.entry)
    files = {
        name: data for name, data in submission.files.items() if not name.lower().endswith(".ipynb")
    }
    cells = []
    for number, source in submission.cells:
        written = _WRITEFILE.match(source) if number else None
        if written and written[1] != workspace.submission:
            files[posixpath.join(home, written[1])] = source[written.end() :].encode()
        else:
            cells.append((number, "\n" + source[written.end() :] if written else source))

    files = _run_notebooks(submission) | files
    provided = {
        place: data
        for name, data in workspace.provided.items()
        for place in _places(name, submission)
    }
    replaced = {name.lower() for name in provided}
    files = {name: data for name, data in files.items() if name.lower() not in replaced} | provided
    return LoadPlan(
        files={
            name: decode_script(data).encode("utf-8", "replace") if name.endswith(".py") else data
            for name, data in files.items()
        },
        entry=submission.entry,
        cells=cells,
        provided=list(provided),
        adapter=workspace.adapter,
        calls={name: (call.text, call.parameters) for name, call in workspace.calls.items()},
        functions=(*workspace.functions, *workspace.answers),
        answers=tuple(workspace.answers),
        symbols={name: vars(symbols) for name, symbols in workspace.symbols.items()},
        timeout=workspace.timeout,
        allow_imports=tuple(workspace.allow_imports),
        forbid_imports=tuple(workspace.forbid_imports),
        skip={},
    )


def _run_notebooks(submission: Submission) -> dict[str, bytes]:
    """As scripts, the notebooks that the graded one names in a `%run`."""
    named = {name for _, source in submission.cells for name in _RUN_NOTEBOOK.findall(source)}
    scripts = {}
    for name, data in submission.files.items():
        if posixpath.basename(name) in named:
            with contextlib.suppress(IntakeError):  # the `%run` fails, and is reported
                code = "\n".join(source for _, source in code_cells(name, data))
                scripts[name.removesuffix(".ipynb") + ".py"] = code.encode("utf-8", "replace")
    return scripts


def _places(name: str, submission: Submission) -> list[str]:
    """Where a provided file goes: into the student's package, if it is part of one, or else beside
    the graded file and over each copy above that."""
    package, slash, _ = name.partition("/")
    holder = Layout(submission.files, submission.entry).folder_with(package) if slash else None
    if holder is not None:
        inside = posixpath.join(holder, name)
        is_a_copy = name.endswith(".py") and inside in submission.files
        if is_a_copy or posixpath.join(holder, package, "__init__.py") in submission.files:
            return [inside]
    beside, *higher = (posixpath.join(folder, name) for folder in folders_above(submission.entry))
    return [beside, *(place for place in higher if place in submission.files)]


@lru_cache(maxsize=8)
def _check_adapter(source: str) -> None:
    """The instructor's slip must not become the students' zero."""
    try:
        compile(source, "adapter", "exec", dont_inherit=True)
    except SyntaxError as error:
        raise InputError(f"The adapter, line {error.lineno}: {error.msg}.") from error
