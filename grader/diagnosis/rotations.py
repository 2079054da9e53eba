"""Notices a matrix that should be a rotation, and is none."""

from __future__ import annotations

import numpy as np

from grader.compare.attempt import Attempt
from grader.diagnosis.explanation import Explanation
from grader.model.arrays import Array
from grader.model.mistake import Mistake
from grader.wording.messages import message

NO_ROTATION = Explanation((Mistake("not-a-rotation", message("That is not a rotation matrix.")),))
_SKEW = 0.05  # of R Rᵀ from the identity: more than rounding to two decimals leaves


def are_rotations(matrices: Array) -> bool:
    skew = np.abs(matrices @ matrices.swapaxes(-1, -2) - np.eye(matrices.shape[-1])).max()
    return bool(skew < _SKEW and (np.linalg.det(matrices) > 0).all())


def is_broken_rotation(attempt: Attempt) -> bool:
    """A rotation, alone or in a homogeneous matrix, that varies and is no rotation."""
    yours = attempt.raw[: attempt.practice]
    right = attempt.question.cases.raw[: attempt.practice]
    if attempt.question.returns.parts == "pose":
        if not np.allclose(yours[:, -1], right[:, -1]):
            return False
        yours = yours[:, :-1, :-1]
    else:
        plain_matrix = not attempt.parts and attempt.comparison.entrywise
        if not plain_matrix or yours.shape[1:] != (3, 3) or not are_rotations(right):
            return False
    return bool(np.ptp(yours, axis=0).any()) and not are_rotations(yours)
