"""Points that move with the right link, and sit at the wrong place on it."""

from __future__ import annotations

from operator import itemgetter

import numpy as np

from grader.compare.attempt import Attempt
from grader.diagnosis.explanation import Diagnosis, Explanation
from grader.diagnosis.robot.changed import ChangedRobot
from grader.diagnosis.robot.changes import changes_of
from grader.diagnosis.robot.quoting import vector_text
from grader.diagnosis.robot.sentences import Sentences
from grader.model.arrays import Array, Indices
from grader.model.mistake import Mistake
from grader.model.rerun import Rerun
from grader.wording.messages import counted

_FEWEST_CASES = 4  # with fewer, a shift would fit too much
_MOST_BESIDE = 2  # misplaced points beside a wrong length: more are likelier another length


def misplaced_points(attempt: Attempt, rerun: Rerun) -> Diagnosis | None:
    """Each wrong point is the true one, shifted by a vector that turns with its link."""
    if attempt.practice < _FEWEST_CASES or attempt.transposed:
        return None
    size = attempt.raw.shape[-1]
    wrong = np.flatnonzero(attempt.wrong_entries.reshape(-1, size).any(axis=1))
    moved = _moved(attempt, rerun, _errors(attempt), wrong)
    return Diagnosis([Explanation((moved,))]) if moved else None


def beside_a_wrong_length(attempt: Attempt, rerun: Rerun) -> Diagnosis | None:
    """One of the handout's lengths explains most points, and the others are misplaced too."""
    if attempt.practice < _FEWEST_CASES or attempt.transposed:
        return None
    (case,) = rerun.cases(attempt.practice)
    errors, true, slack = _errors(attempt), rerun.answers(case), _slack(attempt)
    fits = []
    for change in changes_of(case):
        if change.turns or not change.is_on_handout:
            continue
        effect = rerun.answers(ChangedRobot(case, [change]).with_values(np.ones((1, 1)))) - true
        value = _shared_value(effect, errors, slack)
        if value is None:
            continue
        left = errors - value * effect
        wrong = np.flatnonzero(np.abs(left).max(axis=(0, 2)) > slack)
        if 0 < len(wrong) <= _MOST_BESIDE and (moved := _moved(attempt, rerun, left, wrong)):
            fits.append(((len(wrong), change.rarity), change, value, moved))
    if not fits:
        return None
    _, change, value, moved = min(fits, key=itemgetter(0))
    sentences = Sentences(case.setup, [])
    length = sentences.mistake({change: value})
    constants = [sentences.values(change, value)]
    return Diagnosis([Explanation((length, moved))], wrong_constants=constants)


def _errors(attempt: Attempt) -> Array:
    """(cases, points, coordinates)"""
    return attempt.raw[: attempt.practice] - attempt.question.cases.raw[: attempt.practice]


def _slack(attempt: Attempt) -> float:
    return float(attempt.slack(attempt.yours)[: attempt.practice].max())


def _shared_value(effect: Array, errors: Array, slack: float) -> float | None:
    """The multiple of a length's effect that is the whole error of two points or more."""
    wrong = np.abs(errors).max(axis=(0, 2)) > slack
    for point in np.flatnonzero(wrong & (np.abs(effect).max(axis=(0, 2)) > slack)):
        along = effect[:, point]
        value = float((along * errors[:, point]).sum() / (along * along).sum())
        explained = np.abs(errors - value * effect).max(axis=(0, 2)) <= slack
        if (explained & wrong).sum() >= 2:
            return value
    return None


def _moved(attempt: Attempt, rerun: Rerun, errors: Array, wrong: Indices) -> Mistake | None:
    (case,) = rerun.cases(attempt.practice)
    size = errors.shape[-1]
    frames = case.robot.step_frames(case.q, case.params)
    at_zero = case.robot.step_frames(0 * case.q, case.params)
    turns = (frames[..., :3, :3] @ at_zero[..., :3, :3].swapaxes(-1, -2))[..., :size, :size]
    true = attempt.question.cases.raw[: attempt.practice]
    shifts = []
    for point in wrong:
        from_origins = true[:, None, point] - frames[..., :size, 3]
        shift = _shift(turns, from_origins, errors[:, point], _slack(attempt))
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
    return Mistake("wrong-length", symptom)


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
