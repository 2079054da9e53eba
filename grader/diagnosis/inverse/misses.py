"""How, and for which targets, a solver's joint values miss."""

from __future__ import annotations

from collections.abc import Callable, Iterator

import numpy as np

from grader.diagnosis.explanation import Diagnosis, Explanation
from grader.diagnosis.inverse.solutions import Solutions
from grader.diagnosis.robot.quoting import length_text, vector_text
from grader.model.arrays import Array
from grader.model.mistake import Mistake
from grader.wording.messages import Message, Text, message

# What an inverse sine, cosine or tangent leaves of an angle in the wrong quadrant.
_OTHER_QUADRANTS: tuple[Callable[[Array], Array], ...] = (
    lambda angle: angle + np.pi,
    lambda angle: -angle,
    lambda angle: np.pi - angle,
)


def lost_quadrant(solutions: Solutions) -> Diagnosis | None:
    """Right for some targets, and for the others a mirror image, of the tip or of one angle."""
    if solutions.wrong.all() or len(solutions.batches) > 1:
        return None
    symptom = _mirrored_tip(solutions) or _mirrored_angle(solutions)
    if symptom is None:
        return None
    explanation = Explanation((Mistake("quadrant", symptom),))
    return Diagnosis([explanation], observations=_region(solutions))


def constant_miss(solutions: Solutions) -> list[Text]:
    misses, tolerance = _misses(solutions)
    typical = np.median(misses, axis=0)
    if (np.abs(misses - typical) > tolerance).any() or (np.abs(typical) <= tolerance).all():
        return []
    miss = vector_text(np.where(np.abs(typical) > tolerance / 10, typical, 0.0))
    return [message("The tip always lands {miss} from the target, in base axes.", miss=miss)]


def where_it_misses(solutions: Solutions) -> list[Text]:
    misses, tolerance = _misses(solutions)
    off = (np.abs(misses) > tolerance).any(axis=0)
    said = constant_miss(solutions)
    if not said and off.any() and not off.all():
        axes = ["xyz"[index] for index in np.flatnonzero(off)]
        said = [message("The tip misses the target in {axes} only.", axes=axes)]
    elif not said and off.any() and _right_direction(solutions):
        said = [message("Seen from above, the tip lies in the target's direction from the base.")]
    return said + _region(solutions)


def _misses(solutions: Solutions) -> tuple[Array, float]:
    misses = (solutions.watched(solutions.poses) - solutions.targets)[:, solutions.is_position]
    return misses, float(solutions.tolerance[solutions.is_position][0])


def _right_direction(solutions: Solutions) -> bool:
    targets, (misses, _) = solutions.targets[:, solutions.is_position], _misses(solutions)
    turns = np.angle(((targets + misses)[:, :2] @ [1, 1j]) / (targets[:, :2] @ [1, 1j] + 1e-12))
    return bool(np.abs(turns).max() < 2e-3)


def _planes(solutions: Solutions) -> Iterator[tuple[int, Array]]:
    """Coordinates, each with its value at the base or at a joint that stays there, by case."""
    case = solutions.batches[0]
    points = case.robot.step_frames(0 * case.q, case.params)[..., :3, 3]
    turning = [k for k, step in enumerate(case.robot.steps) if step.joints and step.rotation]
    for step in [0, *turning[:2]]:
        for axis in range(int(solutions.is_position.sum())):
            yield axis, points[:, step, axis]


def _mirrored_tip(solutions: Solutions) -> Message | None:
    misses, tolerance = _misses(solutions)
    targets, wrong = solutions.targets[:, solutions.is_position], solutions.wrong
    off = np.abs(misses) > tolerance
    if (wrong & ~off.any(axis=1)).any():
        return None
    mirrored = np.zeros_like(off)
    for axis, plane in _planes(solutions):
        image = 2 * (plane - targets[:, axis])
        mirrored[:, axis] |= np.abs(misses[:, axis] - image) <= tolerance
    if (off & ~mirrored).any():
        return None
    return message(
        "Where it fails, the tip lands at the target's mirror image in {axes}.",
        axes=["xyz"[index] for index in np.flatnonzero(off.any(axis=0))],
    )


def _mirrored_angle(solutions: Solutions) -> Message | None:
    case = solutions.batches[0]
    for joint in np.flatnonzero(case.robot.revolute):
        for other_quadrant in _OTHER_QUADRANTS:
            q = case.q.copy()
            q[:, joint] = other_quadrant(q[:, joint])
            if not (solutions.wrong & solutions.misses(case.robot.pose(q, case.params))).any():
                return message(
                    "Where it fails, only {joint} is wrong: it lies in another quadrant.",
                    joint=case.robot.joint_names[joint],
                )
    return None


def _region(solutions: Solutions) -> list[Text]:
    """A plane that has all the failing targets on one side, and all the others on the other."""
    if solutions.wrong.all() or len(solutions.batches) > 1:
        return []
    targets = solutions.targets[:, solutions.is_position]
    for axis, plane in _planes(solutions):
        name, value = "xyz"[axis], length_text(round(float(plane[0]), 9))
        if np.ptp(plane) > 0:
            continue
        if ((targets[:, axis] < plane) == solutions.wrong).all():
            condition = f"{name} < {value}"
        elif ((targets[:, axis] > plane) == solutions.wrong).all():
            condition = f"{name} > {value}"
        else:
            continue
        said = message(
            "Of the targets tried, it fails at just those with {condition}.", condition=condition
        )
        return [said]
    return []
