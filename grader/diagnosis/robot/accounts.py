"""Other ways to tell the same recovered robot, which may take fewer sentences.

The search counts numbers. But one wrong screw is up to five numbers, and a misplaced base six.
"""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from grader.diagnosis.robot.changed import ChangedRobot
from grader.diagnosis.robot.changes import Change, Kind, X, Y, Z, joint_spans, pivots
from grader.diagnosis.robot.recovery import Recovered, arm_size
from grader.model.arrays import Array
from reference.chain import as_vector
from reference.sweep import perpendiculars
from reference.transforms import invert_pose, rotation_to_rpy

Group = dict[Change, float]
_NOTHING = 1e-5  # of a radian, or of the arm's size


def plainest(recovered: Recovered) -> Recovered:
    spec = recovered.evidence.batches[0].setup.robot
    if spec is None or spec.model is None or recovered.in_handouts_terms:
        return recovered
    if len(joint_spans(spec.model)) != spec.model.dof:
        return recovered
    # A number of the handout's own is half as hard to take in as a motion that it lacks.
    weights = {
        c.place: 0.5 if c.is_on_handout else 1 for c in recovered.changes[: recovered.needed]
    }
    best, fewest = recovered, sum(weights.values())
    # A list of screws has no tool, so there one axis alone is as plain as all that follows it.
    is_list = len(recovered.evidence.yours) == 1
    for groups in _accounts(recovered):
        changes = {change: value for group in groups for change, value in group.items()}
        if not changes:
            continue
        errors = recovered.evidence.errors_with(list(changes))
        values = np.array(list(changes.values()))
        if np.abs(errors(values[None])).max() > 1:
            continue
        count = len(groups)
        for group in reversed(groups):  # one may have no effect, or be within the tolerance
            without = np.where([change in group for change in changes], 0.0, values)
            if count > 1 and np.abs(errors(without[None])).max() <= 1:
                values, count = without, count - 1
        if recovered.needed <= 2 and np.count_nonzero(values) >= 4 and not is_list:
            continue  # two numbers are easier to look for than one motion of four
        if count < fewest or (is_list and count <= np.ceil(fewest)):
            kept = tuple(change for change, value in zip(changes, values, strict=True) if value)
            best = replace(recovered, changes=kept, values=values[values != 0], needed=len(kept))
            fewest = count
    return best


def at_home(recovered: Recovered) -> tuple[Array, Array]:
    """The screws (2, joints, 6) and the tool's pose (2, 4, 4): the student's, then the true."""
    case, unit = recovered.evidence.batches[0].take([0]), recovered.evidence.unit
    values = np.array([recovered.values, 0 * recovered.values])
    both = ChangedRobot(case, recovered.changes, unit).with_values(values)
    screws, homes = both.robot.screw_axes(both.params)
    screws[:, both.robot.revolute, 3:] /= unit
    homes[:, :3, 3] /= unit
    return screws, homes


def _accounts(recovered: Recovered) -> Iterator[list[Group]]:
    case = recovered.evidence.batches[0]
    spec, size = case.setup.robot, arm_size(case) / recovered.evidence.unit
    assert spec is not None and spec.model is not None
    robot, ((yours, true), (your_home, home)) = spec.model, at_home(recovered)
    spans = joint_spans(robot)
    frames = robot.step_frames(np.zeros(robot.dof), {n: case[n][0] for n in robot.param_names})

    def weight(change: Change, value: float) -> float:
        return abs(value) if change.turns else abs(value) / size

    def tidy(groups: list[Group]) -> list[Group]:
        groups = [{c: v for c, v in group.items() if weight(c, v) > _NOTHING} for group in groups]
        return sorted(filter(None, groups), key=lambda g: -max(map(weight, g, g.values())))

    yield tidy([_as_changes("base", your_home @ invert_pose(home), 0, 0)])
    groups = [_as_changes("tool", invert_pose(home) @ your_home, len(spans), len(robot.steps))]
    for joint, span in enumerate(spans):
        frame = frames[span.start]
        axis = frame[:3, :3] @ robot.steps[span.start].axis
        centre = frame[:3, 3] + pivots(spec)[joint] * axis
        groups.append(_axis_changes(yours[joint], true[joint], centre, joint, span.start))
    yield tidy(groups)


def _as_changes(kind: Kind, motion: Array, joint: int, step: int) -> Group:
    amounts = {False: motion[:3, 3], True: rotation_to_rpy(motion[:3, :3])}
    return {
        Change(kind, turns, joint, axis, step): float(value)
        for turns, values in amounts.items()
        for axis, value in zip((X, Y, Z), values, strict=True)
    }


def _axis_changes(yours: Array, true: Array, centre: Array, joint: int, step: int) -> Group:
    """The shortest turn about the joint's centre, and the shift, from one screw to the other."""
    turns = bool(np.abs(true[:3]).max() > 1e-9)
    direction, true_direction = (
        part / max(float(np.linalg.norm(part)), 1e-12)
        for part in (screw[:3] if turns else screw[3:] for screw in (yours, true))
    )
    normal = np.cross(true_direction, direction)
    sine = float(np.linalg.norm(normal))
    about = normal / sine if sine > 1e-7 else perpendiculars(as_vector(true_direction))[0]
    angle = float(np.arctan2(sine, direction @ true_direction))
    changes = {Change("axis", True, joint, as_vector(about), step): angle}
    if turns:
        away = np.cross(yours[:3], yours[3:]) / max(float(yours[:3] @ yours[:3]), 1e-12) - centre
        shift = away - (away @ direction) * direction
        for axis, value in zip((X, Y, Z), shift.tolist(), strict=True):
            changes[Change("axis", False, joint, axis, step)] = value
    return changes
