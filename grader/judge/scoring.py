"""The share of an exercise's points that a wrong answer earns."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from grader.compare.attempt import Attempt
from grader.diagnosis.explanation import Diagnosis
from grader.diagnosis.rotations import NO_ROTATION
from grader.model.answers import Check
from grader.model.key import Question


def partial_share(attempt: Attempt, checks: Sequence[Check]) -> float:
    """Each part counts equally, and only where it is right in every case."""
    question = attempt.question
    if not question.partial_credit or attempt.transposed or not attempt.complete:
        return 0.0
    varies = np.ptp(attempt.expected, axis=0) > 10 * question.cases.tolerance[0]
    if question.digits is not None or question.returns.meaning == "working":
        varies = ~np.isin(
            np.abs(attempt.expected[0]).round(9), (0, 1)
        )  # what is not easily guessed
    # A part that never varies, such as a sliding joint's column, would reward a constant answer.
    if not any(varies[attempt.parts[part]].any() for part in attempt.right_parts):
        return 0.0
    right = len(attempt.right_parts) + sum(not check.faults for check in checks)
    return right / (len(attempt.parts) + len(checks))


def credit_for(question: Question, ids: Sequence[str], otherwise: float = 0.0) -> float:
    """Several mistakes at once earn the least of their credits, and each must have one."""
    if not ids or not set(ids) <= question.credit.keys():
        return otherwise
    return min(question.credit[name] for name in ids)


def share_with_credit(attempt: Attempt, diagnosis: Diagnosis, share: float) -> float:
    """The instructor's credit for named mistakes replaces the credit for parts."""
    if not attempt.complete:
        return share
    ids = diagnosis.ids
    accounts = [ids, *(explanation.ids for explanation in diagnosis.also_fits)]
    # A broken rotation is what a wrong entry leads to, and no second mistake.
    causes = [name for name in ids if name not in NO_ROTATION.ids]
    if causes and causes != ids:
        accounts[0] = causes
        if len(causes) == 1 and NO_ROTATION.ids[0] in attempt.question.credit:
            accounts.append(NO_ROTATION.ids)
    # Where several accounts fit the numbers, the doubt goes the student's way.
    best = max(credit_for(attempt.question, account, share) for account in accounts)
    return max(best, share) if diagnosis.follows else best
