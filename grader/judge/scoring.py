"""The share of an exercise's points that a wrong answer earns."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from grader.compare.attempt import Attempt
from grader.diagnosis.explanation import Diagnosis
from grader.model.answers import Check


def partial_share(attempt: Attempt, checks: Sequence[Check]) -> float:
    """Each part counts equally, and only where it is right in every case."""
    question = attempt.question
    if not question.partial_credit or attempt.transposed or not attempt.complete:
        return 0.0
    varies = np.ptp(attempt.expected, axis=0) > 10 * question.cases.tolerance[0]
    # A part that never varies, such as a sliding joint's column, would reward a constant answer.
    if not any(varies[attempt.parts[part]].any() for part in attempt.right_parts):
        return 0.0
    right = len(attempt.right_parts) + sum(not check.faults for check in checks)
    return right / (len(attempt.parts) + len(checks))


def share_with_credit(attempt: Attempt, diagnosis: Diagnosis, share: float) -> float:
    """The instructor's credit for named mistakes replaces the credit for parts."""
    credit = attempt.question.credit
    if not credit or not attempt.complete or attempt.constant:
        return share
    groups = [explanation.ids for explanation in diagnosis.explanations]
    if diagnosis.together:
        groups = [[name for group in groups for name in group]]
    # Several mistakes at once earn the least of their credits; a doubt goes the student's way.
    shares = [
        min(credit[name] for name in group) if set(group) <= set(credit) else share
        for group in groups
    ]
    share = max(shares, default=share)
    return max(share, credit.get("follows-from", 0.0)) if diagnosis.follows else share
