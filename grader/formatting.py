"""Calls and values as a student reads them."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

import numpy as np

from grader.key import ExerciseFacts, Numbers, Returns
from grader.meanings import MEANINGS

Grid = list[list[str]]


def _literal(value: Any) -> str:
    return f"np.array({value.tolist()!r})" if isinstance(value, np.ndarray) else repr(value)


def call_text(facts: ExerciseFacts, case: int) -> str:
    """The exact call of a practice case, ready to paste."""
    inputs = facts.cases.inputs[case]
    if facts.urdf:
        return f"pose of the link {facts.urdf['tip']!r} at q = {inputs[0].tolist()}"
    return f"{facts.name}({', '.join(map(_literal, inputs))})"


def as_rows(values: Numbers) -> Numbers:
    """A number or vector as one row; a stack of matrices one above the other."""
    array = np.atleast_2d(values)
    return array.reshape(-1, array.shape[-1]) if array.size else array.reshape(0, 0)


def decimals_for(values: Numbers, difference: float = 1.0) -> int:
    """Four decimals, or as many as it takes to show small values and the given difference."""
    largest = float(np.abs(values[np.isfinite(values)]).max(initial=0)) or 1.0
    needed = max(2 - np.floor(np.log10(largest)), 1 - np.floor(np.log10(max(difference, 1e-15))))
    return int(np.clip(needed, 4, 15))


def grid(values: Numbers, returns: Returns, decimals: int) -> Grid:
    def cell(value: float, column: int) -> str:
        whole = float(value).is_integer()
        labelled = returns.labels and returns.label_field in (None, column)
        if labelled and whole and 0 <= value < len(returns.labels):
            return repr(returns.labels[int(value)])
        if returns.meaning == "flag" and value in (0, 1):
            return str(bool(value))
        if abs(value) >= 1e7:
            return f"{value:.4e}"
        if returns.meaning == "integers" and whole:
            return str(int(value))
        return f"{round(value, decimals) + 0.0:.{decimals}f}"  # adding 0.0 turns -0.0 into 0.0

    rows = as_rows(values).tolist()
    return [[cell(value, column) for column, value in enumerate(row)] for row in rows] or [["[]"]]


def unpadded(padded: Numbers, shape: Sequence[int]) -> Numbers:
    return padded[tuple(slice(size) for size in shape)]


def worked_example(facts: ExerciseFacts) -> tuple[str, Grid] | None:
    """A call and its answer for the handout; None where that would give the answer away."""
    if facts.secret or MEANINGS[facts.returns.meaning].hides_answer:
        return None
    cases = facts.cases
    # An empty set of solutions makes a poor example, and a singular case shows a family.
    plain = not MEANINGS[facts.returns.meaning].discrete or facts.returns.fields
    usual = cases.raw[: cases.practice].max() if facts.returns.annotation == "int" else 0
    fitting = (c for c in range(cases.practice) if all(cases.shapes[c]))
    case = next((c for c in fitting if plain or np.all(cases.raw[c] == usual)), 0)
    answer = unpadded(cases.raw[case], cases.shapes[case])
    return call_text(facts, case), grid(answer, facts.returns, decimals_for(np.asarray(answer)))


def listing(items: Sequence[str], conjunction: str = "and") -> str:
    """ "a", "a and b", "a, b and c"."""
    if len(items) < 2:
        return "".join(items)
    return f"{', '.join(items[:-1])} {conjunction} {items[-1]}"
