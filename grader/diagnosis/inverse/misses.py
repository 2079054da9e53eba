"""How, and for which targets, a solver's joint values miss."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from itertools import combinations, product

import numpy as np

from grader.diagnosis.explanation import Diagnosis, Explanation
from grader.diagnosis.inverse.solutions import Solutions
from grader.diagnosis.robot.quoting import vector_text
from grader.model.arrays import Array, Indices
from grader.model.mistake import Mistake
from grader.wording.messages import Message, Text, message

_NEWTON_STEPS = 7
_FEWEST_MIRRORED = 3  # tips: any one is the mirror image of its target in some plane
_MOST_WRONG_JOINTS = 3  # a shoulder, an elbow and the wrist joint that levels the tool
# What an inverse sine, cosine or tangent leaves of an angle in the wrong quadrant.
_OTHER_QUADRANTS: tuple[Callable[[Array], Array], ...] = (
    lambda angle: angle + np.pi,
    lambda angle: -angle,
    lambda angle: np.pi - angle,
)


def lost_quadrant(solutions: Solutions) -> Diagnosis | None:
    """Right for some targets, and for the others a mirror image, of the tip or of one angle."""
    if not solutions.solves_a_target or len(solutions.batches) > 1:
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
    miss = vector_text(
        np.where(np.abs(typical) > tolerance / 10, typical, 0.0), solutions.batches[0].setup.units
    )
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
    return said + _wrong_joints(solutions) + _region(solutions)


def _wrong_joints(solutions: Solutions) -> list[Text]:
    """The fewest joints that would have to change, where the others could then stay."""
    case, freedoms = solutions.batches[0], len(solutions.rows)
    if len(solutions.batches) > 1 or solutions.wrong.sum() < 3:
        return []
    missed = np.flatnonzero(solutions.wrong)
    for count in range(1, min(freedoms - 1, _MOST_WRONG_JOINTS) + 1):
        for joints in map(list, combinations(range(case.robot.dof), count)):
            # One target rules out nearly every choice, at a small part of the cost.
            if _mended_by(solutions, joints, missed[:1]) and _mended_by(solutions, joints, missed):
                said = message(
                    "With other values for {joints} alone, the tool would reach every target.",
                    joints=[case.robot.joint_names[joint] for joint in joints],
                )
                return [said]
    return []


def _mended_by(solutions: Solutions, joints: list[int], missed: Indices) -> bool:
    """Gauss-Newton on these joints, from each quarter turn, for each of the missed targets."""
    quarters = np.array(list(product(np.arange(4) * np.pi / 2, repeat=len(joints))))
    rows = np.repeat(missed, len(quarters))
    case, targets = solutions.batches[0].take(rows), solutions.targets[rows]
    q = case.q.copy()
    q[:, joints] += np.tile(quarters, (len(missed), 1)) * case.robot.revolute[joints]
    nudges = 1e-6 * np.vstack([np.zeros(q.shape[1]), np.eye(q.shape[1])[joints]])
    for _ in range(_NEWTON_STEPS):
        poses = case.robot.pose(q + nudges[:, None], case.params)
        errors = (poses.reshape(len(nudges), -1, 16)[..., solutions.entries] - targets) / (
            solutions.tolerance
        )
        slopes = np.moveaxis(errors[1:] - errors[0], 0, -1) / 1e-6
        normal = slopes.swapaxes(1, 2) @ slopes + 1e-3 * np.eye(len(joints))
        q[:, joints] -= np.linalg.solve(normal, slopes.swapaxes(1, 2) @ errors[0][..., None])[
            ..., 0
        ]
    reached = np.abs(errors[0]).max(axis=1) <= 1
    return bool(reached.reshape(len(missed), -1).any(axis=1).all())


def _misses(solutions: Solutions) -> tuple[Array, float]:
    misses = (solutions.watched(solutions.poses) - solutions.targets)[:, solutions.is_position]
    return misses, float(solutions.tolerance[solutions.is_position][0])


def _right_direction(solutions: Solutions) -> bool:
    targets, (misses, _) = solutions.targets[:, solutions.is_position], _misses(solutions)
    turns = np.angle(((targets + misses)[:, :2] @ [1, 1j]) / (targets[:, :2] @ [1, 1j] + 1e-12))
    return bool(np.abs(turns).max() < 2e-3)


def _planes(solutions: Solutions) -> Iterator[tuple[int, Array]]:
    """Coordinates, each with its value at the base or at a joint that stays there, by case.

    Last come those halfway between the tips that miss and their targets.
    """
    case = solutions.batches[0]
    points = case.robot.step_frames(0 * case.q, case.params)[..., :3, 3]
    turning = [k for k, step in enumerate(case.robot.steps) if step.joints and step.rotation]
    for step in [0, *turning[:2]]:
        for axis in range(int(solutions.is_position.sum())):
            yield axis, points[:, step, axis]
    # A wrist that is mirrored takes the tip along, so the tip's plane lies at no joint.
    if solutions.wrong.sum() >= _FEWEST_MIRRORED:
        halfway = solutions.targets[:, solutions.is_position] + _misses(solutions)[0] / 2
        for axis, plane in enumerate(np.median(halfway[solutions.wrong], axis=0)):
            yield axis, np.full(len(halfway), plane)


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
        name, value = (
            "xyz"[axis],
            solutions.batches[0].setup.units.length_text(round(float(plane[0]), 9)),
        )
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
