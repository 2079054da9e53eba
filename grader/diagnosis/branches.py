"""Joint values that do reach their target, but not on the branches that the exercise asks for."""

from __future__ import annotations

import numpy as np

from grader.compare.attempt import Attempt
from grader.diagnosis.explanation import Diagnosis, Explanation
from grader.model.mistake import Mistake
from grader.wording.messages import message


def wrong_branches(attempt: Attempt) -> Diagnosis | None:
    is_set = attempt.comparison.collection
    mistake = _some_missing(attempt) if is_set else _on_another_branch(attempt)
    return Diagnosis([Explanation((mistake,))]) if mistake else None


def _on_another_branch(attempt: Attempt) -> Mistake | None:
    """The first canonical entry is negative off the branch, and the others are the pose."""
    branch = attempt.question.cases.data.get("branch")
    wrong = attempt.wrong[: attempt.practice]
    off_branch = attempt.yours[: attempt.practice, 0] < 0
    if branch is None or wrong[:, 1:].any() or not off_branch.any():
        return None
    symptom = message(
        "Your joint values reach the target, but do not always meet {condition}.",
        condition=f"`{branch[0][0]}`",
    )
    return Mistake("wrong-branch", symptom)


def _some_missing(attempt: Attempt) -> Mistake | None:
    """The first canonical entry is the worst stray row, and each other a solution not given."""
    wrong = attempt.wrong[: attempt.practice]
    asked = (~np.isnan(attempt.question.cases.raw[: attempt.practice, :, 0])).sum(axis=1)
    missing = wrong[:, 1:].sum(axis=1)
    # Code that finds nothing for many targets has another fault than a forgotten branch.
    if wrong[:, 0].any() or (missing == asked)[asked > 0].mean() > 0.5:
        return None
    case = int(missing.argmax())
    symptom = message(
        "Every row that you return is a solution, but for one target you give {given} of {total}.",
        given=asked[case] - missing[case],
        total=asked[case],
    )
    return Mistake("branch-missed", symptom)
