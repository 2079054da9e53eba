"""What answers each exercise in a MATLAB submission, as far as its text shows."""

from __future__ import annotations

import re
from dataclasses import dataclass, field, replace

from grader.errors import nearest
from grader.intake.matlab.calls import call_function
from grader.intake.matlab.outline import MatlabFile, Part
from grader.intake.matlab.project import Project
from grader.intake.matlab.tokens import Statement, targets
from grader.model.answers import CallExpression, Failure, FunctionInfo, Workspace
from grader.sandbox.octave import doubts
from grader.wording.messages import Text, message


@dataclass(frozen=True, eq=False)
class Script:
    """The steps of a script that some of its variables need. Its demos and plots are left out."""

    part: Part
    variables: tuple[str, ...]


@dataclass(frozen=True, eq=False)
class Callee:
    exercise: str
    start: Part | None = None  # the student's function, or ours that makes the exercise's `call`
    reach: list[Part] = field(default_factory=list)
    own: list[Part] = field(default_factory=list)  # the student's functions that stand for it
    scripts: list[Script] = field(default_factory=list)  # to run first
    failure: Failure | None = None  # where it cannot be run at all
    info: FunctionInfo = field(default_factory=FunctionInfo)


def find_callees(project: Project, workspace: Workspace) -> dict[str, Callee]:
    names = (*workspace.functions, *workspace.answers)
    callees = {name: _callee(name, project, workspace) for name in names}

    def described(callee: Callee) -> Callee:
        others = [other for other in callees.values() if other is not callee and other.own]
        uses = tuple(other.exercise for other in others if {*other.own} <= {*callee.reach})
        return replace(callee, info=replace(callee.info, uses=uses))

    return {name: described(callee) for name, callee in callees.items()}


def _callee(name: str, project: Project, workspace: Workspace) -> Callee:
    call, start = workspace.calls.get(name), project.chosen.get(name)
    if call is None and start is None:
        return Callee(name, failure=_missing(name, project))
    is_variable = call is None and start is not None and not start.name
    if is_variable:  # as in `fk = @(q) ...`
        call = CallExpression(f"kinegrade_value({name}, varargin)", ("varargin",))
    if call is not None:
        start = MatlabFile("", call_function(f"kinegrade_call_{name}", call)).main
    assert start is not None
    named = sorted(start.names) if call else [name]
    for each in named:
        if each in project.rivals:
            return Callee(name, failure=doubts.unmarked(doubts.rivals(each, project)))
    scripts = [
        _script(project.chosen[each].file, (each,), project)
        for each in named
        if each in project.chosen and project.chosen[each].is_script
    ]
    reach = project.reach([start, *(script.part for script in scripts)])
    unset = _unset_globals(reach)
    setting = project.scripts_setting(unset) if unset else []
    if setting:
        scripts.append(_script(setting[0].file, unset, project))
        reach = list(dict.fromkeys([*reach, *project.reach([scripts[-1].part])]))
    own = [start] if call is None else _named_in(start, reach, scripts)
    shown = own[-1] if own else Part(start.file)
    info = FunctionInfo(
        location=shown.location if own else "",
        parameters=shown.parameters,
        numeric_globals=unset,
        is_variable=is_variable and name in workspace.answers,
        doubt=doubts.of_the_text(reach, project, unset if len(setting) != 1 else ()),
    )
    return Callee(name, start, reach, own, scripts, info=info)


def _named_in(call: Part, reach: list[Part], scripts: list[Script]) -> list[Part]:
    words = call.names | call.fields
    functions = [part for part in reach[1:] if part.name in words or part.file.stem in words]
    called = [
        part
        for part in functions
        if part.name
        and (part is part.file.main or part.name in words)
        and not (part.file.is_class and part.name == part.file.stem)
    ]
    return called or [script.part for script in scripts]


def _unset_globals(reach: list[Part]) -> tuple[str, ...]:
    declared = dict.fromkeys(name for part in reach for name in part.globals)
    assigned = {name for part in reach for name in part.assigned if name in part.globals}
    return tuple(name for name in declared if name not in assigned)


def _script(file: MatlabFile, variables: tuple[str, ...], project: Project) -> Script:
    needed = set(variables)
    kept: list[Statement] = []
    for step in reversed(file.steps):
        first = step[0][0].text
        may_set_any = bool(kept) and (first in ("load", "run") or project.has_script(first))
        if may_set_any or any(needed.intersection(targets(statement)) for statement in step):
            kept[:0] = step
            needed |= {token.text for each in step for token in each if token.kind == "name"}
    lines = [each[0].line for each in kept if {*variables} & {*targets(each)}] or [1]
    return Script(Part(file, first_line=lines[-1], last_line=lines[-1], body=kept), variables)


def _missing(name: str, project: Project) -> Failure:
    if project.unreadable:
        return doubts.unmarked(next(iter(project.unreadable.values())).text)
    for file in project.mentioning(rf"\bfunction\b[^\n(%]{{0,300}}\b{re.escape(name)}\b"):
        if any(name in _declared(each) for each in file.statements if each[0].text == "function"):
            said = message(
                "{name} is inside a class or another function in {file}, where it cannot be "
                "called by its name.",
                name=name,
                file=file.name,
            )
            return doubts.unmarked(said)
    return missing(name, name, project)


def missing(exercise: str, name: str, project: Project) -> Failure:
    cause: Text = message("There is no file, function or method `{name}`.", name=name)
    if near := nearest(name, [stem for stem in project.stems if stem not in project.chosen]):
        cause = message('{cause} Did you mean "{near}"?', cause=cause, near=near)
    return Failure("missing", message("{name} is missing: {cause}", name=exercise, cause=cause))


def _declared(header: Statement) -> list[str]:
    return [token.text for token in header if not token.inside and token.kind == "name"][-1:]
