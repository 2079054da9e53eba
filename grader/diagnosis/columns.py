"""Reads a geometric Jacobian's columns as axes and lever arms."""

from __future__ import annotations

import numpy as np

from grader.compare.attempt import Attempt
from grader.diagnosis.explanation import Diagnosis, Explanation
from grader.diagnosis.robot.changes import joint_spans
from grader.model.arrays import Array
from grader.model.case import CaseData
from grader.model.mistake import Mistake
from grader.model.rerun import Rerun
from grader.wording.messages import Text, counted, message
from reference.transforms import skew


def _plain_case(attempt: Attempt, rerun: Rerun) -> CaseData | None:
    """The practice cases, where J is geometric and each column has one axis of one robot."""
    case = rerun.cases(attempt.practice)[0]
    one_axis_each = len(joint_spans(case.robot)) == case.robot.dof
    plain = case.setup.jacobian_kind == "geometric" and len(case) == attempt.practice
    return case if plain and one_axis_each else None


def wrong_axes(attempt: Attempt, rerun: Rerun) -> Diagnosis | None:
    """Every wrong column is u × r over u, with the true lever arm r and a wrong axis u."""
    case = _plain_case(attempt, rerun)
    if case is None or len(case.setup.rows) != 6:
        return None
    order = np.argsort(case.setup.rows)
    yours = attempt.raw[: len(case), order]
    slack = attempt.slack(attempt.yours).reshape(attempt.raw.shape)[: len(case), order]
    true, levers = case.robot.jacobian(case.q, case.params), _lever_arms(case)
    found = []
    for joint in np.flatnonzero(attempt.wrong_entries.reshape(6, -1).any(axis=0)).tolist():
        lever = levers[:, joint] if case.robot.revolute[joint] else None
        fault = _fault(yours[..., joint], true[..., joint], lever, 3 * slack[..., joint])
        if fault is None:
            return None
        found.append((fault, case.robot.joint_names[joint]))
    mistakes = [
        _as_mistake(fault, [name for each, name in found if each == fault])
        for fault in dict.fromkeys(fault for fault, _ in found)
    ]
    return Diagnosis([Explanation(tuple(mistakes))]) if found else None


def _fault(yours: Array, true: Array, lever: Array | None, slack: Array) -> str | None:
    """A key of `_as_mistake` for one column (cases, 6); None where its axis is not the fault."""
    rows = slice(0, 3) if lever is None else slice(3, 6)
    axis, true_axis = yours[:, rows], true[:, rows]
    if lever is None:
        expected = np.hstack([axis, np.zeros_like(axis)])
    elif (np.abs(axis - true_axis) <= slack[:, rows]).all():
        crossing = -skew(lever).reshape(-1, 3)
        fixed = np.linalg.lstsq(crossing, yours[:, :3].ravel(), rcond=None)[0]
        fits = (np.abs(np.cross(fixed, lever) - yours[:, :3]) <= slack[:, :3]).all()
        turns = np.ptp(true_axis, axis=0).max() > 1e-3
        return "fixed above" if fits and turns and abs(np.linalg.norm(fixed) - 1) < 1e-3 else None
    else:
        expected = np.hstack([np.cross(axis, lever), axis])
    is_direction = np.abs(np.linalg.norm(axis, axis=1) - 1).max() < 1e-3
    if not is_direction or (np.abs(yours - expected) > slack).any():
        return None
    for letter, signs in zip("xyz", 1 - 2 * np.eye(3), strict=True):
        if np.abs(axis - signs * true_axis).max() < 1e-3:
            return letter
    stands_still = np.ptp(axis, axis=0).max() < 1e-6 < np.ptp(true_axis, axis=0).max()
    return "fixed" if stands_still else "another"


def axes_of_linear_rows(attempt: Attempt, rerun: Rerun) -> Diagnosis | None:
    """Without angular rows: a column at right angles to its true lever arm, and not to its axis."""
    case = _plain_case(attempt, rerun)
    if case is None or case.setup.rows != [0, 1, 2]:
        return None
    yours, levers = attempt.raw[: len(case)].swapaxes(1, 2), _lever_arms(case)
    axes = case.robot.jacobian(case.q, case.params)[:, 3:].swapaxes(1, 2)
    sizes, reaches = np.linalg.norm(yours, axis=-1), np.linalg.norm(levers, axis=-1)
    across_lever = np.abs((yours * levers).sum(axis=-1)) <= 1e-3 * sizes * reaches
    # A unit axis gives no more than the lever arm's length.
    crossed = (across_lever & (sizes <= 1.001 * reaches)).all(axis=0)
    off_axis = (np.abs((yours * axes).sum(axis=-1)) > 0.05 * sizes).any(axis=0)
    wrong = attempt.wrong_entries.reshape(3, -1).any(axis=0)
    if not (crossed[wrong].all() and off_axis[wrong].any()):
        return None
    joints = [case.robot.joint_names[joint] for joint in np.flatnonzero(wrong)]
    return Diagnosis([Explanation((_as_mistake("another", joints),))])


def wrong_lever_arms(attempt: Attempt, rerun: Rerun) -> list[Text]:
    """Every wrong column is u × r over u, with the true axis u and some other r."""
    case = _plain_case(attempt, rerun)
    if case is None or len(case.setup.rows) != 6:
        return []
    order = np.argsort(case.setup.rows)
    wrong = attempt.wrong_entries.reshape(6, -1)[order]
    joints = np.flatnonzero(wrong.any(axis=0))
    if wrong[3:].any() or not case.robot.revolute[joints].all():
        return []
    columns = attempt.raw[: len(case), order][..., joints]
    linear, axes = columns[:, :3], columns[:, 3:]
    sizes, along = np.linalg.norm(linear, axis=1), np.abs((linear * axes).sum(axis=1))
    # A zero is at right angles to any axis, and all that lies in a plane is to the plane's.
    telling = (sizes.min(axis=0) > 0) & (np.ptp(axes, axis=0).max(axis=0) > 1e-3)
    if not telling.any() or (along > 1e-3 * sizes.max()).any():
        return []
    said = counted(
        "In column {n} the axis is right, and the linear part is at right angles to it. Check the "
        "lever arm: the joint's position, and the tool point's.",
        "In columns {n} the axis is right, and the linear part is at right angles to it. Check the "
        "lever arms: the joints' positions, and the tool point's.",
        len(joints),
        n=[str(joint + 1) for joint in joints],
    )
    return [said]


def crooked_columns(attempt: Attempt, rerun: Rerun) -> list[Text]:
    """Where the axis is right and the linear part is not at right angles to it."""
    case = rerun.cases(attempt.practice)[0]
    if case.setup.jacobian_kind == "analytic" or len(case.setup.rows) != 6 or len(case) == 1:
        return []
    order = np.argsort(case.setup.rows)
    yours, true = attempt.raw[: len(case), order], attempt.question.cases.raw[: len(case), order]
    along, true_along = (
        np.abs((m[:, :3] * m[:, 3:]).sum(axis=1)).max(axis=0) for m in (yours, true)
    )
    size = np.abs(yours[:, :3]).max()
    axis_right = ~attempt.wrong_entries.reshape(6, -1)[order][3:].any(axis=0)
    crooked = np.flatnonzero(axis_right & (along > 0.02 * size) & (true_along < 1e-9))
    if not len(crooked):
        return []
    said = counted(
        "In column {n} the axis is right, but the linear part is not at right angles to it, as a "
        "cross product with the axis would be.",
        "In columns {n} the axis is right, but the linear part is not at right angles to it, as a "
        "cross product with the axis would be.",
        len(crooked),
        n=[str(column + 1) for column in crooked],
    )
    return [said]


def _lever_arms(case: CaseData) -> Array:
    """(cases, joints, 3), from each joint to the tool point."""
    points = case.robot.step_frames(case.q, case.params)[..., :3, 3]
    return np.asarray(points[:, -1:] - points[:, [span.start for span in joint_spans(case.robot)]])


def _as_mistake(fault: str, joints: list[str]) -> Mistake:
    if fault in ("fixed", "fixed above"):
        symptom: Text = counted(
            "It behaves as if the axis of {joints} never turned with the arm.",
            "It behaves as if the axes of {joints} never turned with the arm.",
            len(joints),
            joints=joints,
        )
        if fault == "fixed above":
            symptom = message("{symptom} That is so in the linear rows alone.", symptom=symptom)
        return Mistake("axis-not-rotated", symptom)
    if fault == "another":
        symptom = counted(
            "It behaves as if the axis of {joints} pointed another way.",
            "It behaves as if the axes of {joints} pointed another way.",
            len(joints),
            joints=joints,
        )
    else:
        symptom = counted(
            "It behaves as if the axis of {joints} had its {component} component reversed.",
            "It behaves as if the axes of {joints} had their {component} component reversed.",
            len(joints),
            joints=joints,
            component=fault,
        )
    symptom = message("{symptom} The rest of each such column follows from that.", symptom=symptom)
    return Mistake("wrong-axis", symptom)
