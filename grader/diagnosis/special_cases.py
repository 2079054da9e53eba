"""An answer that is right everywhere but in edge cases, such as a zero vector or a half turn."""

from __future__ import annotations

from typing import TYPE_CHECKING

import numpy as np

from grader.diagnosis.explanation import Diagnosis, Explanation
from grader.model.arrays import Flags
from grader.model.key import Question
from grader.model.mistake import Mistake
from grader.wording.messages import message

if TYPE_CHECKING:
    from grader.diagnosis.inquiry import Inquiry

SPECIAL_CASE = "special-case"
# By the kind of edge case. Each completes "It is right everywhere except ...".
PLACES = {
    "zero-vector": message("for the zero vector"),
    "no-rotation": message("where there is no rotation"),
    "tiny-rotation": message("for a tiny rotation"),
    "half-turn": message("at a half turn"),
    "gimbal-lock": message("in gimbal lock"),
    "zero-q": message("at q = 0"),
    "quarter-turns": message("where joints stand at quarter turns"),
    "limit": message("where a joint is at a limit"),
}


def special_case(question: Question, failed: Flags) -> Mistake | None:
    """The mistake, if some cases failed and all of those are edge cases."""
    kinds = {question.edge_cases.get(case) for case in np.flatnonzero(failed).tolist()}
    if not kinds or None in kinds:
        return None
    places = [place for kind, place in PLACES.items() if kind in kinds]
    return Mistake(SPECIAL_CASE, message("It is right everywhere except {places}.", places=places))


def strategy(inquiry: Inquiry) -> Diagnosis | None:
    attempt = inquiry.attempt
    if attempt.transposed or not attempt.complete:
        return None
    mistake = special_case(attempt.question, attempt.wrong_cases)
    return Diagnosis([Explanation((mistake,))]) if mistake else None
