"""Says what an exception means to the student, and traces it to a statement that failed before."""

import re
from collections.abc import Iterable
from types import ModuleType
from typing import NamedTuple

from grader.errors import suggestion
from grader.model.answers import FailureKind
from grader.sandbox.runtime.clock import OutOfTime
from grader.sandbox.runtime.console import NO_INPUT, KeepsAsking, TooMuchOutput
from grader.sandbox.runtime.imports import ForbiddenImport
from grader.sandbox.runtime.locations import ADAPTER_FILE, Locations

_TEXT_KEPT = 400


class Problem(NamedTuple):
    kind: FailureKind
    cause: str  # a clause without a full stop
    location: str


class Explainer:
    def __init__(self, locations: Locations) -> None:
        self.locations = locations
        self.undefined: dict[str, Problem] = {}  # by name; "*" for a failed `from x import *`

    def explain(self, error: BaseException) -> Problem:
        location = self.locations.innermost(error.__traceback__)
        if isinstance(error, SyntaxError) and self.locations.is_students(error.filename or ""):
            location = self.locations.label(error.filename or "", error.lineno or 1)
            return Problem("syntax", f"{type(error).__name__}: {error.msg}", location)
        name, scope = self._lacking(error)
        if name in self.undefined:
            return self._inherited(name, self.undefined[name], location)
        if name and "*" in self.undefined and isinstance(error, NameError):
            return self._inherited(name, self.undefined["*"], location)
        if name and not location and _passes_through(error, ADAPTER_FILE) and scope is not None:
            return Problem("missing", f"your code has no {name}{near_name(name, scope)}", "")
        kind, cause = _classify(error)
        if isinstance(error, NameError) and name:
            cause += near_name(name, scope or ())
        return Problem(kind, self.locations.without_root(cause), location)

    def _inherited(self, name: str, earlier: Problem, location: str) -> Problem:
        if earlier.kind in ("forbidden", "syntax", "missing"):
            return earlier
        cause = f"{name} is not defined, because {earlier.location} did not run: {earlier.cause}"
        return Problem("exception", cause[: 2 * _TEXT_KEPT], location or earlier.location)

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
                if self.locations.is_students(vars(owner).get("__file__") or ""):
                    return error.name, list(vars(owner))
            elif not self.locations.innermost(error.__traceback__):
                return error.name, dir(owner)
        if isinstance(error, ImportError) and self.locations.is_students(error.path or ""):
            wanted = re.match(r"cannot import name '(\w+)'", error.msg or "")
            return wanted[1] if wanted else "", ()
        return "", None


def near_name(name: str, names: Iterable[str]) -> str:
    """A question to append to a clause, or ""."""
    question = suggestion(name, [known for known in names if not known.startswith("_")])
    return f".{question}" if question else ""


def sentence(text: str) -> str:
    return text if text.endswith((".", "?", "!")) else f"{text}."


def _passes_through(error: BaseException, filename: str) -> bool:
    traceback = error.__traceback__
    while traceback and traceback.tb_frame.f_code.co_filename != filename:
        traceback = traceback.tb_next
    return traceback is not None


def _classify(error: BaseException) -> tuple[FailureKind, str]:
    if isinstance(error, OutOfTime):
        return "timeout", "it did not finish in time"
    if isinstance(error, TooMuchOutput):
        return "output", "it printed far too much"
    if isinstance(error, MemoryError):
        return "memory", "it ran out of memory"
    if isinstance(error, SystemExit):
        return "exception", "it calls exit()"
    try:
        text = str(error).strip()
    except Exception:
        text = ""
    if isinstance(error, ForbiddenImport):
        return "forbidden", text
    if isinstance(error, KeepsAsking) or text == NO_INPUT:
        return "exception", NO_INPUT
    if isinstance(error, RecursionError):
        return "exception", "RecursionError: a function calls itself without end"
    text = text if len(text) <= _TEXT_KEPT else text[:_TEXT_KEPT] + "…"
    return "exception", type(error).__name__ + (f": {text}" if text else "")
