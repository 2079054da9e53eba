"""Calls and values as a student reads them."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any, TypeVar

import numpy as np

from grader.compare.comparisons import COMPARISONS
from grader.model.arrays import Array, Flags
from grader.model.key import Question, Returns

Values = TypeVar("Values", Array, Flags)
Grid = list[list[str]]

_EXAMPLE_DECIMALS = 5  # one more than its answer shows


def as_rows(values: Values) -> Values:
    """A number or vector as one row; a stack of matrices one above the other."""
    array = np.atleast_2d(values)
    return array.reshape(-1, array.shape[-1]) if array.size else array.reshape(0, 0)


def decimals_for(values: Array, difference: float = 1.0) -> int:
    """Four decimals, or as many as it takes to show small values and the given difference."""
    largest = float(np.abs(values[np.isfinite(values)]).max(initial=0)) or 1.0
    needed = max(2 - np.floor(np.log10(largest)), 1 - np.floor(np.log10(max(difference, 1e-15))))
    return int(np.clip(needed, 4, 15))


def grid(values: Array, returns: Returns, decimals: int) -> Grid:
    def cell(value: float, column: int) -> str:
        whole = float(value).is_integer()
        labelled = returns.labels and returns.label_field in (None, column)
        if labelled and whole and 0 <= value < len(returns.labels):
            return repr(returns.labels[int(value)])
        if returns.meaning == "flag" and value in (0, 1):
            return str(bool(value))
        if returns.meaning == "working" and np.isnan(value):
            return "–"
        if abs(value) >= 1e7:
            return f"{value:.4e}"
        if returns.meaning in ("integers", "working") and whole:
            return str(int(value))
        return f"{round(value, decimals) + 0.0:.{decimals}f}"  # adding 0.0 turns -0.0 into 0.0

    rows = as_rows(values).tolist()
    return [[cell(value, column) for column, value in enumerate(row)] for row in rows] or [["[]"]]


def in_units(raw: Array, returns: Returns) -> Array:
    """Raw answers as the student's code gives them."""
    return raw if returns.scale == 1 else np.asarray(raw * returns.scale)


def unpadded(padded: Values, shape: Sequence[int]) -> Values:
    return padded[tuple(slice(size) for size in shape)]


def _has_long_joint_values(question: Question, case: int) -> bool:
    given = zip(question.arguments, question.cases.inputs[case], strict=False)
    return any(
        np.any(np.round(value, _EXAMPLE_DECIMALS) != value)
        for argument, value in given
        if argument.name == "q"
    )


def short_inputs(question: Question, case: int) -> list[Any]:
    """With rotations and targets rounded. Joint values stay, as a singular case must be exact."""
    inputs = list(question.cases.inputs[case])
    for index, (argument, value) in enumerate(zip(question.arguments, inputs, strict=False)):
        if isinstance(value, np.ndarray) and value.dtype.kind == "f" and argument.name != "q":
            inputs[index] = value.round(_EXAMPLE_DECIMALS) + 0.0
    return inputs


def worked_example(question: Question) -> tuple[int, Grid] | None:
    """A practice case and its answer for the handout, unless that gives the answer away."""
    hides_answer = COMPARISONS[question.returns.meaning].hides_answer
    if question.secret or hides_answer or not question.show_example:
        return None
    cases = question.cases
    # An empty set of solutions makes a poor example, and a singular case shows a family.
    plain = not COMPARISONS[question.returns.meaning].discrete or question.returns.fields
    usual = cases.raw[: cases.practice].max() if question.returns.annotation == "int" else 0
    fitting = [c for c in range(cases.practice) if all(cases.shapes[c])]
    fitting.sort(key=lambda c: (c in question.edge_cases, _has_long_joint_values(question, c)))
    case = next((c for c in fitting if plain or np.all(cases.raw[c] == usual)), 0)
    answer = in_units(unpadded(cases.raw[case], cases.shapes[case]), question.returns)
    return case, grid(answer, question.returns, decimals_for(np.asarray(answer)))


def listing(items: Sequence[str], conjunction: str = "and") -> str:
    """ "a", "a and b", "a, b and c"."""
    if len(items) < 2:
        return "".join(items)
    return f"{', '.join(items[:-1])} {conjunction} {items[-1]}"
