"""The Session of a submission that has no code, such as an answer sheet alone."""

from __future__ import annotations

from collections.abc import Sequence

from grader.model.answers import Answers, Call, Failure, FunctionInfo
from grader.wording.messages import Text, message


class NoCode:
    notes: Sequence[Text] = ()
    time_warnings: Sequence[Text] = ()

    def load(self) -> None:
        """No process is started."""

    def run(self, call: Call, timeout: float) -> Answers:
        return Answers([], Failure("missing", message("No code was handed in.")))

    def describe(self, function: str) -> FunctionInfo:
        return FunctionInfo()

    def editor(self) -> None:
        return None

    def text_of(self, file: str) -> None:
        return None

    def close(self) -> None:
        """There is nothing to end."""
