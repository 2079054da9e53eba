"""Right values in a form that cannot be read: printed, or left as the terms of a product."""

from __future__ import annotations

import re
from collections.abc import Sequence
from typing import Any

import numpy as np

from grader.compare.attempt import Attempt
from grader.compare.reading import Unreadable
from grader.judge.run import Run

_A_VALUE = re.compile(r"\d\.\d|\[.*\d|\b(True|False)\s*$|^[\W\d]*\d\W*$", re.MULTILINE)
_NUMBER = re.compile(r"(?<![\w.])(?:-?\d+\.?\d*(?:e[-+]?\d+)?|True|False)")
_FLAGS = {"True": 1.0, "False": 0.0}


def _right(run: Run, parts: Sequence[Any]) -> bool:
    try:
        return Attempt.read(run.key, run.source, parts).right
    except Unreadable:
        return False


def shows_a_value(printed: str) -> bool:
    return bool(_A_VALUE.search(printed))


def prints_the_answer(run: Run) -> bool:
    """Whether the numbers that it printed last are right, in each practice case that ran."""
    question, values = run.key.question, []
    if question.form_only:
        return False
    for printed, shape in zip(run.practice.printed, question.cases.shapes, strict=False):
        numbers = [float(_FLAGS.get(word, word)) for word in _NUMBER.findall(printed)]
        size = int(np.prod(shape))
        if len(numbers) < size:
            return False
        values.append(np.reshape(numbers[len(numbers) - size :], shape))
    return bool(values) and _right(run, [values])


def sums_to_the_answer(run: Run, hidden_too: bool = False) -> bool:
    """`matrix * vector` holds the terms of `matrix @ vector`."""
    given = [run.practice, run.hidden] if hidden_too and run.hidden else [run.practice]
    terms = [answers.values for answers in given]
    if run.key.question.secret or any(answers.failure for answers in given):
        return False
    if not all(isinstance(values, np.ndarray) and values.ndim == 3 for values in terms):
        return False
    return _right(run, [values.sum(axis=-1) for values in terms])
