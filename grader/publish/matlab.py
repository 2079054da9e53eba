"""The hidden part of a MATLAB bundle: what `check.m` runs, and the practice cases."""

from __future__ import annotations

from pathlib import Path

import numpy as np

from grader.compare.display import unpadded
from grader.compare.layout import angular_mask
from grader.intake.matlab.calls import call_function
from grader.judge.tally import allowed_misses
from grader.model.answers import Workspace
from grader.model.key import Key, Question
from grader.practice.bundle import HIDDEN
from grader.sandbox.octave.doubts import available_names
from grader.sandbox.octave.literals import cell, literal, quoted
from grader.sandbox.octave.shims import all_shims
from grader.sources.matlab import matlab_call

_FOLDER = f"{HIDDEN}/matlab"
_SHARED_WITH_THE_GRADER = (
    "kinegrade_words",
    "kinegrade_error",
    "kinegrade_outputs",
    "kinegrade_value",
)
_PLAIN = {
    **dict.fromkeys(("numbers", "angles", "integers", "flag"), "entries"),
    **dict.fromkeys(("angle-set", "point-set"), "set"),
}


def hidden_matlab_files(key: Key) -> dict[str, bytes]:
    workspace = key.workspace
    texts = {path.name: path.read_text("utf-8") for path in (Path(__file__).parent / "m").iterdir()}
    texts |= {f"{name}.m": all_shims()[name] for name in _SHARED_WITH_THE_GRADER}
    for name, call in workspace.calls.items():
        texts[f"{_callee(name, workspace)}.m"] = call_function(_callee(name, workspace), call)
    texts["available.txt"] = " ".join(sorted(available_names()))
    lines = ["function exercises = kinegrade_practice()", "exercises = {};"]
    for number, exercise in enumerate(key.exercises, start=1):
        if exercise.question.name in workspace.functions:
            lines += _exercise(number, exercise.question, workspace)
    texts["kinegrade_practice.m"] = "\n".join([*lines, "end", ""])
    return {f"{_FOLDER}/{name}": text.encode() for name, text in texts.items()}


def _callee(name: str, workspace: Workspace) -> str:
    return f"kinegrade_call_{name}" if name in workspace.calls else name


def _exercise(number: int, question: Question, workspace: Workspace) -> list[str]:
    returns, cases = question.returns, question.cases
    comparison = _PLAIN.get(returns.meaning, "none")
    if question.form_only or question.custom_comparison:
        comparison = "none"
    angular = [False]
    if returns.meaning in ("angles", "angle-set"):
        angular = angular_mask(returns, cases.raw.shape[1:] or (1,)).tolist()
    facts = {
        "name": question.name,
        "number": question.label or number,  # as on the handout
        "callee": _callee(question.name, workspace),
        "comparison": comparison,
        "angular": angular,
        "misses": allowed_misses(question),
    }
    lines = [f"e = {literal(facts)};", "e.cases = {};"]
    lines += [f"e.labels = {cell(returns.labels)};", f"e.fields = {cell(returns.fields)};"]
    for case in range(cases.practice):
        if question.edge_share == 0 and case in question.edge_cases:
            continue
        call = quoted(matlab_call(workspace, question.name, cases.inputs[case]))
        lines.append(f"c = struct('inputs', {{{cell(cases.inputs[case])}}}, 'call', {call});")
        if comparison != "none":
            expected, tolerance = _expected(question, case)
            lines.append(f"c.expected = {literal(expected)}; c.tolerance = {literal(tolerance)};")
        lines.append("e.cases{end + 1} = c;")
    return [*lines, "exercises{end + 1} = e;"]


def _expected(question: Question, case: int) -> tuple[object, object]:
    """As lists, so that a vector is a row."""
    cases, meaning = question.cases, question.returns.meaning
    shape, tolerance = cases.shapes[case], cases.tolerance[case]
    expected = np.asarray(unpadded(cases.raw[case], shape))
    if _PLAIN[meaning] == "set":
        extent = np.abs(expected).max(initial=0) if meaning == "point-set" else 1.0
        return expected.tolist(), float(tolerance.max() * extent)
    return expected.tolist(), unpadded(tolerance.reshape(cases.raw.shape[1:]), shape).tolist()
