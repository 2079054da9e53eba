"""Reads from a pose function's own motions how it chains its joints, and what each one does.

That needs no particular frames, so it holds whichever notation the student or the spec uses.
"""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from grader.compare.attempt import Attempt
from grader.diagnosis.explanation import Diagnosis, Explanation
from grader.diagnosis.rotations import are_rotations
from grader.model.arrays import Array
from grader.model.mistake import Mistake
from grader.model.rerun import Rerun
from grader.wording.messages import message
from reference.transforms import pose_log

_STARTS = 3  # configurations from which each joint is moved
_NUDGE = 0.3


@dataclass(frozen=True)
class Motions:
    """What a nudge of each joint does (starts, joints, ...), less the identity."""

    in_base: Array
    in_tool: Array


def only_the_last_link(yours: Motions, true: Motions) -> Diagnosis | None:
    sizes = np.abs(yours.in_tool).max(axis=(0, 2, 3))
    if sizes[:-1].max() > 1e-6 * sizes[-1] or not _alike(yours.in_tool[:, -1], true.in_tool[:, -1]):
        return None
    symptom = message("It behaves as if only the last link's transform counted.")
    return Diagnosis([Explanation((Mistake("not-accumulated", symptom),))])


def reversed_order(yours: Motions, true: Motions) -> Diagnosis | None:
    """The first joint of a chain is fixed in the base, and the last one in the tool."""
    first, last = yours.in_tool[:, 0], yours.in_base[:, -1]
    if not (_is_fixed(first) and _is_fixed(last)):
        return None
    if _is_fixed(yours.in_base[:, 0]) or _is_fixed(true.in_base[:, -1]):
        return None
    turn, true_turn = first[:, :-1, :-1], true.in_base[:, 0, :-1, :-1]
    last_turn, true_last_turn = last[:, :-1, :-1], true.in_tool[:, -1, :-1, :-1]
    backwards = _alike(turn, true_turn.swapaxes(1, 2))
    if backwards and _alike(last_turn, true_last_turn.swapaxes(1, 2)):
        return None  # the inverse of a pose runs from the tool to the base too
    symptom = message("It behaves as if the last joint came first, and the first one last.")
    return Diagnosis([Explanation((Mistake("product-order", symptom),))])


def odd_screws(yours: Motions, true: Motions) -> Diagnosis | None:
    """A joint that turns too fast, or slides as it turns. No wrong constant does that."""
    if yours.in_tool.shape[-1] != 4:
        return None
    (rates, slides), (true_rates, true_slides) = _screws(yours), _screws(true)
    size = np.abs(yours.in_tool[..., :3, 3]).max()
    mistakes = []
    for joint in np.flatnonzero(true_rates[0] > 1e-6).tolist():
        factor, slide = rates[:, joint] / true_rates[:, joint], slides[:, joint]
        if np.ptp(factor) > 1e-3 or np.ptp(slide) > 1e-3 * size:
            return None
        if abs(factor[0] - 1) > 0.01 and 0.2 < factor[0] < 4:
            symptom = message(
                "It behaves as if the axis of joint {joint} had the length {length:.4g}, not 1.",
                joint=joint + 1,
                length=factor[0],
            )
        elif abs(slide[0]) > 0.01 * size and abs(true_slides[0, joint]) < 1e-9:
            symptom = message(
                "It behaves as if joint {joint} slid along its axis as it turned: the linear part "
                "of its screw is not at right angles to the axis.",
                joint=joint + 1,
            )
        else:
            continue
        mistakes.append(Mistake("wrong-axis", symptom))
    return Diagnosis([Explanation(tuple(mistakes))]) if mistakes else None


def _screws(motions: Motions) -> tuple[Array, Array]:
    """By how much each nudge turns the tool, and how far it slides it along that axis."""
    twists = pose_log(motions.in_tool + np.eye(4))
    angles = np.linalg.norm(twists[..., 3:], axis=-1)
    return angles, (twists[..., :3] * twists[..., 3:]).sum(axis=-1) / np.maximum(angles, 1e-12)


def motions_of(attempt: Attempt, rerun: Rerun) -> tuple[Motions, Motions] | None:
    """The student's and the true ones."""
    case = rerun.cases(_STARTS)[0]
    dof = case.robot.dof
    if len(case) < _STARTS or dof < 2 or not are_rotations(attempt.raw[:_STARTS, :-1, :-1]):
        return None
    nudges = np.vstack([np.zeros(dof), _NUDGE * np.eye(dof)])
    q = (case.q[:, None] + nudges).reshape(-1, dof)
    moved = case.take(np.zeros(len(q), dtype=int)).at(q)
    yours = attempt.probe(rerun.arguments(moved))
    if yours is None or not are_rotations(yours[:, :-1, :-1]):
        return None
    shape = (_STARTS, dof + 1, *yours.shape[1:])
    return _motions(yours.reshape(shape)), _motions(rerun.answers(moved).reshape(shape))


def _motions(poses: Array) -> Motions:
    back, identity = np.linalg.pinv(poses[:, :1]), np.eye(poses.shape[-1])
    return Motions(poses[:, 1:] @ back - identity, back @ poses[:, 1:] - identity)


def _alike(first: Array, second: Array) -> bool:
    return bool(np.abs(first - second).max() <= 2e-3 * np.abs(second).max())


def _is_fixed(motions: Array) -> bool:
    """It moves, and in the same way from every start."""
    return bool(motions.any()) and _alike(motions, motions[:1])
