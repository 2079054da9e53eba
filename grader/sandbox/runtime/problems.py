"""Says what an exception means to the student, and traces it to a statement that failed before."""

from __future__ import annotations

import re
import sys
from collections.abc import Iterable
from dataclasses import dataclass, replace
from types import ModuleType, TracebackType

from grader.errors import nearest
from grader.model.answers import FailureKind
from grader.sandbox.failures import cause_of
from grader.sandbox.runtime.call_expressions import CALL_TEXT
from grader.sandbox.runtime.clock import OutOfTime
from grader.sandbox.runtime.console import KeepsAsking, NoInput, TooMuchOutput
from grader.sandbox.runtime.imports import ForbiddenImport
from grader.sandbox.runtime.locations import ADAPTER_FILE, Locations
from grader.sandbox.runtime.statements import CONFLICT
from grader.wording.messages import Text, message
from grader.wording.places import place

_TEXT_KEPT = 400


@dataclass(frozen=True)
class Problem:
    kind: FailureKind
    cause: Text  # whole sentences, or Python's own error text
    location: str = ""
    origin: Problem | None = None  # the failed statement that this follows from
    in_adapter: bool = False  # the adapter raised, and not the student's code


class Explainer:
    def __init__(self, locations: Locations, adapter: str | None = None) -> None:
        self.locations = locations
        self.undefined: dict[str, Problem] = {}  # by name; "*" for a failed `from x import *`
        self._adapter_lines = (adapter or "").split("\n")

    def explain(self, error: BaseException) -> Problem:
        location = self.locations.innermost(error.__traceback__)
        earlier = error.__cause__ or error.__context__
        if not location and earlier and self.locations.innermost(earlier.__traceback__):
            # An adapter or a provided file caught the student's error, and raised its own.
            error, location = earlier, self.locations.innermost(earlier.__traceback__)
        if isinstance(error, SyntaxError) and self.locations.is_students(error.filename or ""):
            location = self.locations.label(error.filename or "", error.lineno or 1)
            return syntax_problem(f"{type(error).__name__}: {error.msg}", location)
        name, scope = self._lacking(error)
        if name in self.undefined:
            return _inherited(name, self.undefined[name], location)
        if name and "*" in self.undefined and isinstance(error, NameError):
            return _inherited(name, self.undefined["*"], location)
        kind, cause = self._classify(error)
        adapter = None if location else _in_adapter(error.__traceback__)
        if adapter and kind == "exception":
            return self._of_the_adapter(error, cause, adapter)
        if isinstance(error, NameError) and name:
            cause = with_suggestion(cause, near_name(name, scope or ()))
        return Problem(kind, cause, location)

    def _of_the_adapter(self, error: BaseException, cause: Text, at: TracebackType) -> Problem:
        name, scope = self._lacking(error)
        if name and scope is not None:
            lacks = message("Your code has no {name}.", name=name)
            return Problem("missing", with_suggestion(lacks, near_name(name, scope)))
        if file := self._absent_file(error):
            return Problem("missing", message("{file} was not handed in.", file=file))
        if call := at.tb_frame.f_globals.get(CALL_TEXT):
            cause = message("The call `{code}` failed: {cause}", code=str(call), cause=cause)
            return Problem("exception", cause, in_adapter=True)
        line = "".join(self._adapter_lines[at.tb_lineno - 1 : at.tb_lineno]).strip()
        cause = message(
            "The assignment's adapter, which calls your code, failed at `{code}`: {cause}",
            code=line or at.tb_frame.f_code.co_name,
            cause=cause,
        )
        return Problem("exception", cause, in_adapter=True)

    def _absent_file(self, error: BaseException) -> str:
        if isinstance(error, ModuleNotFoundError) and error.name:
            return error.name.replace(".", "/") + ".py"
        if isinstance(error, FileNotFoundError) and error.filename:
            return self.locations.without_root(str(error.filename))
        return ""

    def _lacking(self, error: BaseException) -> tuple[str, Iterable[str] | None]:
        """The name that the student's code lacks, if that is the error, and the names it has."""
        if type(error) is NameError:
            traceback = error.__traceback__
            while traceback and traceback.tb_next:
                traceback = traceback.tb_next
            frame = traceback.tb_frame if traceback else None
            if frame and frame.f_code.co_filename != ADAPTER_FILE:
                return error.name or "", [*frame.f_code.co_varnames, *frame.f_globals]
            return error.name or "", None
        if isinstance(error, AttributeError) and error.name:
            owner = error.obj
            if isinstance(owner, ModuleType):
                if self._is_students(owner):
                    return error.name, list(vars(owner))
            elif not self.locations.innermost(error.__traceback__):
                its_class = owner if isinstance(owner, type) else type(owner)
                if self._is_students(sys.modules.get(its_class.__module__)):
                    return error.name, dir(owner)
        if isinstance(error, ImportError) and error.path and self.locations.is_students(error.path):
            wanted = re.match(r"cannot import name '(\w+)'", error.msg or "")
            return wanted[1] if wanted else "", ()
        return "", None

    def _is_students(self, module: ModuleType | None) -> bool:
        if module is None or module.__name__ in sys.builtin_module_names:
            return False
        return self.locations.is_students(vars(module).get("__file__") or "")

    def _classify(self, error: BaseException) -> tuple[FailureKind, Text]:
        match error:
            case OutOfTime():
                return "timeout", cause_of("timeout", 0)
            case TooMuchOutput():
                return "output", cause_of("output", 0)
            case MemoryError():
                return "memory", cause_of("memory", 0)
            case SystemExit():
                return "exception", message("It calls exit().")
            case ForbiddenImport():
                return "forbidden", banned(error.name or "")
            case NoInput() | KeepsAsking():
                return "exception", message("input() has nobody to answer it during grading.")
            case RecursionError():
                return "exception", message("RecursionError: a function calls itself without end.")
        try:
            text = self.locations.without_root(str(error).strip())
        except Exception:
            text = ""
        text = text if len(text) <= _TEXT_KEPT else text[:_TEXT_KEPT] + "…"
        return "exception", _closed(type(error).__name__ + (f": {text}" if text else ""))


def banned(module: str) -> Text:
    return message("{name} is not allowed in this assignment.", name=module)


def syntax_problem(python_says: str, location: str) -> Problem:
    if python_says.endswith(CONFLICT):
        return Problem("syntax", message("Merge-conflict markers are still in the file."), location)
    return Problem("syntax", _closed(python_says), location)


def near_name(name: str, names: Iterable[str]) -> str:
    return nearest(name, [known for known in names if not known.startswith("_")])


def with_suggestion(cause: Text, near: str) -> Text:
    return message('{cause} Did you mean "{near}"?', cause=cause, near=near) if near else cause


def _inherited(name: str, earlier: Problem, location: str) -> Problem:
    if earlier.kind in ("forbidden", "syntax", "missing") or earlier.in_adapter:
        return earlier
    origin = earlier.origin or earlier
    cause = message(
        "{name} is not defined, because {location} did not run: {cause}",
        name=name,
        location=place(origin.location),
        cause=origin.cause,
    )
    return replace(earlier, cause=cause, location=location or earlier.location, origin=origin)


def _closed(python_says: str) -> str:
    """With a full stop, since other sentences may follow."""
    return python_says if python_says.endswith((".", "?", "!")) else f"{python_says}."


def _in_adapter(traceback: TracebackType | None) -> TracebackType | None:
    """The last line of the adapter that a traceback passes through."""
    found = None
    while traceback is not None:
        if traceback.tb_frame.f_code.co_filename == ADAPTER_FILE:
            found = traceback
        traceback = traceback.tb_next
    return found
