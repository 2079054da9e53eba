"""Python code as a source of answers: each exercise is a function in the student's process."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

import numpy as np

from grader.model.answers import Answers, Call, FunctionInfo, Session
from grader.wording.messages import Text


class PythonSource:
    def __init__(self, session: Session, timeout: float) -> None:
        self._session, self._timeout = session, timeout
        self._spent: dict[str, float] = {}  # on each function's practice cases

    def run(self, call: Call) -> Answers:
        seconds = self._timeout
        if call.purpose == "hidden":
            left = max(seconds - self._spent.get(call.function, 0.0), seconds / 2)
            seconds = round(left, 1) or left
        answers = self._session.run(call, seconds)
        if call.public:
            self._spent[call.function] = answers.seconds
        return answers

    def describe(self, exercise: str) -> FunctionInfo:
        return self._session.describe(exercise)

    def how_to_try(self, exercise: str, inputs: Sequence[Any]) -> Text:
        return call_text(exercise, inputs)


def call_text(function: str, inputs: Sequence[Any]) -> str:
    """The exact call, ready to paste."""
    return f"{function}({', '.join(map(_literal, inputs))})"


def _literal(value: object) -> str:
    return f"np.array({value.tolist()!r})" if isinstance(value, np.ndarray) else repr(value)
