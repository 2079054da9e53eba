"""One practice case, with the student's value beside the right one."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from grader.compare.attempt import Attempt
from grader.compare.comparisons import COMPARISONS
from grader.compare.display import as_rows, decimals_for, grid, in_units, unpadded
from grader.model.answers import Source
from grader.model.arrays import Array, Flags
from grader.model.key import Question
from grader.model.result import Example
from grader.wording.messages import Message

_MOST_CELLS = 200


def _expected(question: Question, case: int) -> Array | None:
    if question.secret or COMPARISONS[question.returns.meaning].hides_answer:
        return None
    raw = unpadded(question.cases.raw[case], question.cases.shapes[case])
    return in_units(np.asarray(raw), question.returns)


def example(
    question: Question,
    source: Source,
    case: int,
    printed: Sequence[str],
    yours: Array | None = None,
    wrong: Flags | None = None,
) -> Example:
    expected, returns = _expected(question, case), question.returns
    if yours is not None and yours.size > _MOST_CELLS:
        yours = None
    difference = 1.0
    if yours is not None and expected is not None and wrong is not None and wrong.any():
        difference = float(np.abs(yours - expected)[wrong].min())
    decimals = decimals_for(np.ones(1) if expected is None else expected, difference)
    call = source.how_to_try(question.name, question.cases.inputs[case])
    return Example(
        call=str(call),
        call_message=call if isinstance(call, Message) else None,
        yours=[] if yours is None else grid(yours, returns, decimals),
        expected=[] if expected is None or yours is None else grid(expected, returns, decimals),
        wrong=[] if wrong is None else as_rows(wrong).tolist(),
        one_of_many=question.custom_comparison or not COMPARISONS[returns.meaning].entrywise,
        printed=printed[case] if case < len(printed) else "",
    )


def shown_case(attempt: Attempt) -> int | None:
    """The first practice case that is wrong."""
    wrong = attempt.wrong_cases[: attempt.practice] | attempt.transposed
    return int(wrong.argmax()) if wrong.any() and attempt.comparison.shows_cases else None


def example_of(attempt: Attempt, case: int, printed: Sequence[str]) -> Example:
    question = attempt.question
    yours = in_units(attempt.answer(case), question.returns)
    if attempt.transposed:
        return example(question, attempt.source, case, printed, yours.T)
    wrong = None
    if attempt.comparison.entrywise and not question.custom_comparison:
        marks = attempt.wrong[case].reshape(attempt.raw.shape[1:])
        wrong = np.asarray(unpadded(marks, question.cases.shapes[case]))
    return example(
        question, attempt.source, case, printed, yours, wrong if yours.size <= _MOST_CELLS else None
    )
