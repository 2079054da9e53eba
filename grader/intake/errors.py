"""Why a submission cannot be read."""

from typing import Literal

from grader.errors import SubmissionError
from grader.wording.messages import Text

Kind = Literal["corrupt", "empty", "ambiguous", "refused"]


class IntakeError(SubmissionError):
    def __init__(self, text: Text, kind: Kind = "corrupt") -> None:
        super().__init__(text)
        self.kind = kind
