"""MATLAB code as a source of answers: each exercise is a function, or a `call`."""

from __future__ import annotations

import re
from collections.abc import Sequence
from dataclasses import replace
from typing import Any

import numpy as np

from grader.compare.comparisons import COMPARISONS
from grader.intake.matlab.calls import with_arguments
from grader.model.answers import Answers, Call, Workspace
from grader.model.key import Key, Question
from grader.sandbox.octave.exchange import MatlabSession
from grader.sandbox.octave.literals import literal
from grader.sources.python import PythonSource
from grader.wording.messages import Text

_JOINT = re.compile(r"(q|t|th|theta|phi|d)_?\d\w*", re.IGNORECASE)


class MatlabSource(PythonSource):
    """A function's first output is its answer, unless it takes all of them to make one, as in
    `[x, y] = tip(q)`."""

    def __init__(self, session: MatlabSession, key: Key) -> None:
        super().__init__(session, key.workspace)
        self._matlab, self._key = session, key
        self._examined: set[str] = set()

    def run(self, call: Call) -> Answers:
        answers, name = super().run(call), call.function
        exchange = self._matlab.exchange
        is_settled = name in self._examined or name in exchange.all_outputs
        if is_settled or not len(answers.values) or exchange.outputs_of(name) < 2:
            return self._as_asked(name, answers)
        self._examined.add(name)
        question = self._key[name].question
        first_fits = _fits(answers.values[0], question)
        may_be_a_part = _lists_rows(question) and all(map(_is_flat, answers.values))
        if first_fits and not may_be_a_part:
            return answers
        exchange.all_outputs.add(name)
        outputs = super().run(call)
        together = self._as_asked(name, outputs)
        is_a_table = all(_is_a_table(each, question) for each in outputs.values)
        all_fit = len(together.values) and _fits(together.values[0], question)
        if all_fit and (is_a_table or not first_fits):
            return together
        exchange.all_outputs.remove(name)
        return answers

    def _as_asked(self, name: str, answers: Answers) -> Answers:
        if name not in self._matlab.exchange.all_outputs:
            return answers
        question, start = self._key[name].question, self._matlab.exchange.callees[name].start
        values = [_joined(outputs) for outputs in answers.values]
        # Only their names tell `[q1, q2]` from `[up, down]`, where two joints have two solutions.
        if _lists_rows(question) and start and all(map(_JOINT.fullmatch, start.outputs)):
            values = [_side_by_side(each, question) for each in values]
        return replace(answers, values=values)

    def how_to_try(self, exercise: str, inputs: Sequence[Any]) -> Text:
        call, exchange = matlab_call(self._workspace, exercise, inputs), self._matlab.exchange
        start = exchange.callees[exercise].start
        if self.describe(exercise).is_variable:
            return exercise
        if start and exercise in exchange.all_outputs:
            return f"[{', '.join(start.outputs)}] = {call}"
        return call


def matlab_call(workspace: Workspace, exercise: str, inputs: Sequence[Any]) -> str:
    """The exact call, ready to paste."""
    texts = [literal(value) for value in inputs]
    if exercise not in workspace.calls:
        return f"{exercise}({', '.join(texts)})"
    call = workspace.calls[exercise]
    return with_arguments(call.text, dict(zip(call.parameters, texts, strict=True)))


def _count(value: Any) -> int:
    if isinstance(value, list | dict):
        return sum(map(_count, value.values() if isinstance(value, dict) else value))
    return value.size if isinstance(value, np.ndarray) else 1


def _fits(value: Any, question: Question) -> bool:
    shape = question.cases.shapes[0]
    if COMPARISONS[question.returns.meaning].collection:
        return _count(value) % shape[1] == 0
    return _count(value) == int(np.prod(shape))


def _lists_rows(question: Question) -> bool:
    return COMPARISONS[question.returns.meaning].collection and question.cases.shapes[0][1] > 1


def _is_flat(value: Any) -> bool:
    if isinstance(value, np.ndarray):
        return value.size == 0 or value.squeeze().ndim <= 1
    return isinstance(value, float | int) or value == []


def _is_a_table(outputs: Any, question: Question) -> bool:
    """Whether each output is one column of the rows that are asked for, or each is one row."""
    if not (_lists_rows(question) and isinstance(outputs, list) and all(map(_is_flat, outputs))):
        return False
    width, sizes = question.cases.shapes[0][1], set(map(_count, outputs))
    return len(sizes) == 1 and (len(outputs) == width or sizes <= {0, width})


def _side_by_side(outputs: Any, question: Question) -> Any:
    if not _is_a_table(outputs, question):
        return outputs
    return np.column_stack([np.ravel(each) for each in outputs])


def _joined(outputs: Any) -> Any:
    """Vectors and numbers, such as a position and an angle, follow one another."""
    if not isinstance(outputs, list):
        return outputs
    is_vector = [isinstance(each, np.ndarray) and each.ndim == 1 for each in outputs]
    if any(is_vector) and len(set(map(_count, outputs))) > 1:
        parts = [
            [*each] if vector else [each] for each, vector in zip(outputs, is_vector, strict=True)
        ]
        return [item for part in parts for item in part]
    return outputs
