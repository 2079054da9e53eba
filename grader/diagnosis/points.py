"""Points that move with the right link, and sit at the wrong place on it."""

from __future__ import annotations

import numpy as np

from grader.compare.attempt import Attempt
from grader.diagnosis.explanation import Diagnosis, Explanation
from grader.diagnosis.robot.quoting import vector_text
from grader.model.arrays import Array
from grader.model.mistake import Mistake
from grader.model.rerun import Rerun
from grader.wording.messages import counted

_FEWEST_CASES = 4  # with fewer, a shift would fit too much


def misplaced_points(attempt: Attempt, rerun: Rerun) -> Diagnosis | None:
    """Each wrong point is the true one, shifted by a vector that turns with its link."""
    (case,) = rerun.cases(attempt.practice)
    count, size = len(case), attempt.raw.shape[-1]
    wrong = np.flatnonzero(attempt.wrong_entries.reshape(-1, size).any(axis=1))
    if count < _FEWEST_CASES or attempt.transposed:
        return None
    frames = case.robot.step_frames(case.q, case.params)
    at_zero = case.robot.step_frames(0 * case.q, case.params)
    turns = (frames[..., :3, :3] @ at_zero[..., :3, :3].swapaxes(-1, -2))[..., :size, :size]
    true = attempt.question.cases.raw[:count]
    errors = attempt.raw[:count] - true
    slack = float(attempt.slack(attempt.yours)[:count].max())
    shifts = []
    for point in wrong:
        from_origins = true[:, None, point] - frames[..., :size, 3]
        shift = _shift(turns, from_origins, errors[:, point], slack)
        if shift is None:
            return None
        shifts.append(vector_text(shift, case.setup.units))
    symptom = counted(
        "It behaves as if point {n} were moved on its link by {shifts}, in the base's axes at "
        "q = 0.",
        "It behaves as if points {n} were moved on their links by {shifts}, in the base's axes at "
        "q = 0.",
        len(wrong),
        n=[str(point + 1) for point in wrong],
        shifts=shifts,
    )
    return Diagnosis([Explanation((Mistake("wrong-length", symptom),))])


def _shift(turns: Array, from_origins: Array, errors: Array, slack: float) -> Array | None:
    """The error at q = 0, where it stands still in a frame that carries the point.

    `turns` (cases, frames, d, d) are each frame's rotation since q = 0, and `from_origins`
    (cases, frames, d) lead from each frame to the true point.
    """
    places = np.einsum("cfji,cfj->cfi", turns, from_origins)
    shifts = np.einsum("cfji,cj->cfi", turns, errors)
    spread = np.maximum(np.ptp(places, axis=0), np.ptp(shifts, axis=0)).max(axis=1)
    if spread.min() > 2 * slack:
        return None
    shift = shifts[:, spread.argmin()].mean(axis=0)
    return np.where(np.abs(shift) > slack / 10, shift, 0.0)
