"""One practice case, with the student's value beside the right one."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from grader.formatting import as_rows, call_text, decimals_for, grid, unpadded
from grader.judge.attempt import Attempt
from grader.key import ExerciseFacts, Numbers
from grader.meanings import MEANINGS
from grader.result import Example

_MOST_CELLS = 200


def _expected(facts: ExerciseFacts, case: int) -> Numbers | None:
    if facts.secret or MEANINGS[facts.returns.meaning].hides_answer:
        return None
    return np.asarray(unpadded(facts.cases.raw[case], facts.cases.shapes[case]))


def example(
    facts: ExerciseFacts,
    case: int,
    printed: Sequence[str],
    yours: Numbers | None = None,
    wrong: Numbers | None = None,
) -> Example:
    expected, returns = _expected(facts, case), facts.returns
    if yours is not None and yours.size > _MOST_CELLS:
        yours = None
    difference = 1.0
    if wrong is not None and expected is not None and wrong.any():
        difference = float(np.abs(yours - expected)[wrong].min())
    decimals = decimals_for(np.ones(1) if expected is None else expected, difference)
    one_of_many = facts.custom_comparison
    return Example(
        call=call_text(facts, case),
        yours=[] if yours is None else grid(yours, returns, decimals),
        expected=[] if expected is None or yours is None else grid(expected, returns, decimals),
        wrong=[] if wrong is None else as_rows(wrong).tolist(),
        expected_label="one right answer"
        if one_of_many
        else MEANINGS[returns.meaning].expected_label,
        printed=printed[case] if case < len(printed) else "",
    )


def shown_case(attempt: Attempt) -> int | None:
    """The first practice case that is wrong."""
    wrong = attempt.wrong_cases[: attempt.practice] | attempt.transposed
    return int(wrong.argmax()) if wrong.any() else None


def example_of(attempt: Attempt, case: int, printed: Sequence[str]) -> Example:
    facts, yours = attempt.facts, attempt.answer(case)
    if attempt.transposed:
        return example(facts, case, printed, yours.T)
    wrong = None
    if attempt.meaning.entrywise and not facts.custom_comparison:
        marks = attempt.wrong[case].reshape(attempt.raw.shape[1:])
        wrong = np.asarray(unpadded(marks, facts.cases.shapes[case]))
    return example(facts, case, printed, yours, wrong if yours.size <= _MOST_CELLS else None)
