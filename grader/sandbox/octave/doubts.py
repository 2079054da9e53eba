"""Why right MATLAB may fail here only because this is Octave. A person then marks the exercise."""

from __future__ import annotations

from collections.abc import Sequence
from functools import cache
from pathlib import Path

from grader.intake.matlab.outline import Part
from grader.intake.matlab.project import Project
from grader.intake.matlab.tokens import KEYWORDS
from grader.model.answers import Failure
from grader.sandbox.octave.shims import all_shims
from grader.wording.messages import Message, Text, message

# Octave's take degrees, as one MATLAB toolbox does. Those of Corke's take radians.
_ROTATIONS = frozenset({"rotx", "roty", "rotz"})
# Octave's use other methods and tolerances.
_SOLVERS = frozenset({"fsolve", "fminsearch", "fminunc", "fminbnd", "fzero", "ode45", "ode23"})
_IN_A_CLASS = ("handle", "properties", "methods", "events", "arguments")


@cache
def available_names() -> frozenset[str]:
    """The functions that the grader's Octave has: those of release 7.3, and our stand-ins."""
    listed = (Path(__file__).parent / "functions.txt").read_text("utf-8").split()
    return frozenset((*listed, *all_shims(), *KEYWORDS, *_IN_A_CLASS))


def unmarked(cause: Text, case: int | None = None, location: str = "") -> Failure:
    reason = f"{location}: {cause}" if location else str(cause)
    return Failure("unmarked", cause, case, location, reason=reason)


def lacks(name: str) -> Message:
    return message(
        "The grader runs GNU Octave, which has no `{name}`. It may belong to MATLAB or a toolbox, "
        "or be a file that was not handed in.",
        name=name,
    )


def differs(code: str) -> Message:
    return message(
        "The grader runs GNU Octave, in which `{code}` may not do what it does in MATLAB.",
        code=code,
    )


def complex_order() -> Message:
    return message(
        "It compares a complex number, as `sqrt` and `acos` give out of range. The grader runs "
        "GNU Octave, which does that otherwise than MATLAB."
    )


def rivals(name: str, project: Project) -> Message:
    files = project.rivals.get(name) or project.passed_over[name]
    return message("It is unclear which {name} is meant: {files:or}.", name=name, files=files)


def of_the_text(reach: Sequence[Part], project: Project, unset: Sequence[str]) -> Text:
    """What could change the answers without an error. It counts only if they are not right."""
    for name, part in project.chosen.items():
        if name in project.passed_over and part in reach:
            return rivals(name, project)
    local = {part.name for part in reach}
    named = sorted({name for part in reach for name in part.names} - local)
    for name in named:
        if name in project.rivals:
            return rivals(name, project)
    library = [name for name in named if not project.defines(name)]
    for name in library:
        if name in _ROTATIONS | _SOLVERS:
            return differs(name)
    if "try" in library:  # it would hide the error
        in_functions = {name for part in reach if part.name for name in part.names}
        for name in library:
            if name in in_functions and name not in available_names():
                return lacks(name)
    if unset:
        return message("It is unclear where the global {names} gets its value.", names=unset)
    return next(filter(None, map(_in_syntax, reach)), "")


def _in_syntax(part: Part) -> Text:
    """What is rewritten only in part: arrays of strings, and options that are passed by name."""
    for statement in part.body:
        for token in statement:
            if token.kind == "string" and token.inside.endswith("["):
                return differs(f"[{token.text[:40]}, …]")
    for header, *entries in part.file.declarations:
        has_options = any(entry[1].text == "." for entry in entries if len(entry) > 1)
        if has_options and part.file.part_at(header[0].line) is part:
            return differs("arguments")
    return ""
