"""Why a submission cannot be read."""

from typing import Literal

from grader.errors import SubmissionError

Kind = Literal["corrupt", "empty", "ambiguous", "refused"]


class IntakeError(SubmissionError):
    def __init__(self, message: str, kind: Kind = "corrupt") -> None:
        super().__init__(message)
        self.kind = kind
