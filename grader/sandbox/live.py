"""A student's own checks, in their own process: no isolation, but a debugger works."""

import atexit
import contextlib
import linecache
import os
import tempfile
from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from pathlib import Path
from typing import Any

from grader.intake import Submission
from grader.model.answers import Answers, Call, FunctionInfo, Workspace
from grader.sandbox.failures import plain_failure
from grader.sandbox.limits import loading_seconds
from grader.sandbox.pace import call_warnings
from grader.sandbox.plan import make_plan
from grader.sandbox.runtime.calls import Caller
from grader.sandbox.runtime.clock import Clock
from grader.sandbox.runtime.console import Console
from grader.sandbox.runtime.describing import describe_all
from grader.sandbox.runtime.formulas import Formulas, Variable
from grader.sandbox.runtime.locations import ADAPTER_FILE, Locations
from grader.sandbox.runtime.packing import pack_cases, unpack_cases
from grader.sandbox.runtime.problems import Explainer, Problem
from grader.sandbox.runtime.program import Program, write_files
from grader.sandbox.scratch import remove_tree
from grader.wording.messages import Text, message

_NOT_STUDENTS = (os.path.dirname(os.__file__), os.path.dirname(__file__), "<frozen", ADAPTER_FILE)


class _LiveLocations(Locations):
    """Here the student's code is whatever is not Python, a library or us."""

    def is_students(self, filename: str) -> bool:
        return not filename.startswith(_NOT_STUDENTS) and "-packages" not in filename

    def label(self, filename: str, line: int) -> str:
        if "ipykernel" in filename or filename.startswith("<"):
            return f"line {line} of its cell"
        return super().label(os.path.basename(filename), line)


class LiveSession:
    """A Session over functions that exist already, as in a notebook."""

    notes: Sequence[Text] = ()

    def __init__(
        self,
        functions: Mapping[str, Callable[..., Any]],
        adapter: str | None = None,
        formulas: Formulas | None = None,
    ) -> None:
        self._formulas = formulas or Formulas({}, (), {})
        self.time_warnings: list[Text] = []
        self._functions = functions
        self._locations = _LiveLocations(os.getcwd(), [])
        self._explainer = Explainer(self._locations, adapter)
        self._described = describe_all(functions, self._locations)

    def describe(self, function: str) -> FunctionInfo:
        return self._described.get(function, FunctionInfo())

    def editor(self) -> None:
        """Edits would run in the student's live session, and could change what they have there."""

    def text_of(self, file: str) -> None:
        """The code of a live function is not at hand."""

    def run(self, call: Call, timeout: float) -> Answers:
        name, clock = call.function, Clock()
        function = self._functions.get(name) or Problem(
            "missing", message("It is not defined yet.")
        )
        caller = Caller(
            self._explainer, self._formulas, clock, Console(), passes_through=(KeyboardInterrupt,)
        )
        cases = unpack_cases(pack_cases(call.cases))
        with clock.ticking():
            answers = caller.run(
                name, function, cases, timeout, call.public, loading_seconds(timeout)
            )
        self.time_warnings += call_warnings(call, answers, timeout)
        if call.public:
            padding = [""] * (len(call.cases) - len(answers.printed))
            return replace(answers, printed=[*answers.printed, *padding])
        failure = answers.failure
        if failure and failure.kind != "unmarked":
            failure = plain_failure(failure.kind, name, timeout, failure.case, failure.overrun)
        return replace(answers, failure=failure, printed=[])


def load_functions(
    submission: Submission, workspace: Workspace, folder: Path | None = None
) -> dict[str, Callable[..., Any]]:
    """The exercises' functions that the submission defines. It runs here, unconfined.

    `folder` is where the submission lies, if it does: a debugger then shows those very files.
    """
    plan = make_plan(submission, workspace)
    if folder is None or not all((folder / name).exists() for name in plan["files"]):
        root = tempfile.mkdtemp(prefix="kinegrade-debug-")
        atexit.register(remove_tree, root)
        write_files(plan, root)
    else:
        root = os.path.abspath(folder)
    clock, console = Clock(), Console()
    program = Program(plan, root, clock, console)
    for number, source in plan["cells"]:
        filename = program.locations.path(plan["entry"], number)
        linecache.cache[filename] = (len(source), None, source.splitlines(True), filename)
    before = os.getcwd()
    with contextlib.suppress(OSError):
        os.chdir(program.folder)
    try:
        with clock.ticking(), console.attached():
            program.load()
    finally:
        os.chdir(before)
    found = {name: program.function(name) for name in workspace.functions}
    return {name: item for name, item in found.items() if not isinstance(item, Problem | Variable)}
