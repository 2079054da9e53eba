"""The solution must earn everything, and the starter code nothing."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from itertools import chain

from grader.compare.display import listing
from grader.grading import Grader
from grader.keys.build import build_key
from grader.model.key import Key
from grader.model.result import format_points
from grader.model.symbols import SHEET
from grader.publish.bundle import visible_files
from grader.publish.templates import Templates
from grader.sandbox import Sandbox
from grader.spec.assignment import Assignment
from grader.validation.finding import Finding
from grader.validation.fitting.search import suggestions
from grader.validation.fitting.trials import Trials
from grader.validation.variants import variant_module

_SUFFIXES = {"python": (".py", ".ipynb"), "matlab": (".m", ".mlx")}


def solution_findings(
    assignment: Assignment, practice: Key, seeds: int, sandbox: Sandbox
) -> Iterator[Finding]:
    for language in assignment.workspace.code:
        yield from _solution_findings(assignment, language, practice, seeds, sandbox)


def _solution_findings(
    assignment: Assignment, language: str, practice: Key, seeds: int, sandbox: Sandbox
) -> Iterator[Finding]:
    workspace, own = assignment.workspace, _SUFFIXES[language]
    others = tuple(suffix for each in _SUFFIXES.values() if each != own for suffix in each)
    files = {n: data for n, data in assignment.solution_files().items() if not n.endswith(others)}
    has_code = any(name.endswith(own) for name in files)
    solved = [*(workspace.functions if has_code else ()), *set(workspace.data_files) & set(files)]
    absent = [f"solution{own[0]}"] if workspace.functions and not has_code else []
    absent += [f"solution-{name}" for name in workspace.data_files if name not in files]
    if has_code or SHEET in files:
        solved += workspace.answers
    elif workspace.answers:
        absent.append(SHEET)
    if absent:
        said = f"There is no {listing(absent, 'or')} beside the spec"
        yield Finding("note", f"{said}, so nothing confirms that the spec means what you mean.")
    if not solved:
        return
    exercises = {exercise.name: exercise for exercise in assignment.exercises}
    files |= variant_module(assignment, language)
    failed: set[str] = set()
    graded = ((f"with --seed {n}", build_key(assignment, str(n))) for n in range(1, seeds + 1))
    for where, key in chain([("on the practice cases", practice)], graded):
        result = Grader(key, sandbox=sandbox).grade(files, "", set(solved) - failed)
        if result.problem:
            yield Finding("error", f"The solution cannot be read. {result.problem}")
            return
        for outcome in result.exercises:
            if outcome.status != "passed":
                failed.add(outcome.name)
                lines = [outcome.location, *outcome.feedback.splitlines(), *result.notes]
                if assignment.variant and not any(b"variant" in text for text in files.values()):
                    how = "from variant import l1" if language == "python" else "variant().l1"
                    lines.append(f"Your solution can import what differs, as in: {how}")
                cause = f"the solution fails {where}"
                yield Finding.about(exercises[outcome.name], "error", cause, *filter(None, lines))
        if failed == set(solved):
            break
    if failed and language == "python" and has_code:
        yield from suggestions(Trials(assignment, files, sandbox), failed)
    if not failed:
        plural = "" if seeds == 1 else "s"
        which = f"solution{own[0]}" if len(workspace.code) > 1 else "The solution"
        yield Finding("ok", f"{which} earns full marks under {seeds} seed{plural}.")


def starter_findings(
    assignment: Assignment, practice: Key, graded: Key, templates: Templates, sandbox: Sandbox
) -> Iterator[Finding]:
    """It renders every template too, so that their faults show now."""
    files = visible_files(assignment, practice, templates)
    findings = []
    for handed_in in (files, _without_scripts(files, assignment)):
        result = Grader(graded, sandbox=sandbox).grade(handed_in, "")
        findings += [
            Finding.about(
                exercise, "error", f"the starter earns {format_points(outcome.score)} of its points"
            )
            for exercise, outcome in zip(assignment.exercises, result.exercises, strict=True)
            if outcome.score > 0
        ]
        if result.problem and handed_in is files:
            findings.append(Finding("error", f"The starter code cannot be read. {result.problem}"))
    yield from dict.fromkeys(findings) or [Finding("ok", "The starter code earns 0.")]


def _without_scripts(files: Mapping[str, bytes], assignment: Assignment) -> dict[str, bytes]:
    """What leaves the notebook to be graded."""
    provided = assignment.workspace.provided
    return {n: content for n, content in files.items() if not n.endswith(".py") or n in provided}
