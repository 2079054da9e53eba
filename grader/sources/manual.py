"""Written work as a source of answers. It gives none: only a person can read it."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

from grader.model.answers import Answers, Call, Failure, FunctionInfo
from grader.wording.messages import Text, message

_BY_HAND = message("The staff mark this exercise by hand.")


class ManualSource:
    """No file is looked for, since the work may be in a comment, or on paper."""

    def run(self, call: Call) -> Answers:
        return Answers([], Failure("unmarked", _BY_HAND))

    def describe(self, exercise: str) -> FunctionInfo:
        return FunctionInfo()

    def how_to_try(self, exercise: str, inputs: Sequence[Any]) -> Text:
        return _BY_HAND

    def editor(self) -> None:
        return None

    def text_of(self, file: str) -> None:
        return None
