"""Puts a submission together with what the assignment provides."""

import posixpath
import re
from functools import lru_cache

from grader.errors import InputError
from grader.files.text import decode_script
from grader.intake import Submission
from grader.model.answers import Workspace
from grader.sandbox.wire import LoadPlan

_WRITEFILE = re.compile(r"\s*%%(?:writefile|file) +(?:\./)?([\w-]+(?:/[\w-]+)*\.\w+) *\n")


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

    provided = {posixpath.join(home, name): data for name, data in workspace.provided.items()}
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
        functions=tuple(workspace.functions),
        timeout=workspace.timeout,
        allow_imports=tuple(workspace.allow_imports),
        forbid_imports=tuple(workspace.forbid_imports),
        skip={},
    )


@lru_cache(maxsize=8)
def _check_adapter(source: str) -> None:
    """The instructor's slip must not become the students' zero."""
    try:
        compile(source, "adapter", "exec", dont_inherit=True)
    except SyntaxError as error:
        raise InputError(f"The adapter, line {error.lineno}: {error.msg}.") from error
