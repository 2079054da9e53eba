"""Says how a recovered robot differs from the handout's, in the handout's terms."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import groupby
from operator import attrgetter

import numpy as np

from grader.diagnosis.explanation import Diagnosis, Explanation
from grader.diagnosis.robot.accounts import at_home, plainest
from grader.diagnosis.robot.changed import ChangedRobot
from grader.diagnosis.robot.changes import Change
from grader.diagnosis.robot.recovery import Recovered, arm_size
from grader.diagnosis.robot.sentences import Sentences
from grader.model.answers import JointInfo
from grader.model.arrays import Array
from grader.model.mistake import Mistake
from grader.model.robot_change import RobotChange
from grader.wording.messages import counted, message

_MOST_SAID = 5  # findings: the first ones from the base are the ones to mend first
_SHOW_ORIGINS = ("lever-arm", "axis-not-rotated", "frame-off-by-one", "no-cross-product")
_SHORTENED = 5e-3  # radians: the most that two decimals leave


@dataclass(frozen=True)
class _Finding:
    mistake: Mistake
    changes: dict[Change, float]


def diagnosis_of(recovered: Recovered, joints: Sequence[JointInfo] = ()) -> Diagnosis:
    """`joints` are those of the student's file, where the answer is a robot's file."""
    if _has_other_origins(recovered):
        return Diagnosis([Explanation(recovered.mistakes)])
    recovered = plainest(recovered)
    sentences = Sentences(recovered.evidence.batches[0].setup, [joint.name for joint in joints])
    pairs = list(zip(recovered.changes, recovered.values.tolist(), strict=True))
    needed, small = dict(pairs[: recovered.needed]), dict(pairs[recovered.needed :])
    findings = _with_copied_screw(recovered, list(_findings(needed, sentences)))
    if len(findings) > 1 and all(c.turns and abs(v) < _SHORTENED for c, v in needed.items()):
        symptom = message(
            "It behaves as if some fixed angles were slightly off, as 1.57 for π/2 would make them."
        )
        findings = [_Finding(Mistake("rounded", symptom), needed)]
    said = [finding.mistake for finding in findings[:_MOST_SAID]]
    diagnosis = Diagnosis([Explanation((*recovered.mistakes, *said))])
    if more := len(findings) - len(said):
        diagnosis.observations.append(
            counted(
                "There is {count} more difference further along the arm.",
                "There are {count} more differences further along the arm.",
                more,
            )
        )
    # A small factor on every length may as well be one on the result, such as g = 9.8.
    small = {} if any(change.factor for change in small) else small
    if minor := [finding.mistake.symptom for finding in _findings(small, sentences)]:
        opening = message("It also differs in a way that is within the tolerance.")
        diagnosis.observations += [opening, *minor[:2]]
    for finding in findings:
        for change, value in finding.changes.items():
            yours, right = sentences.values(change, value)
            diagnosis.wrong_constants.append((yours, right))
            if sentences.is_hidden(change):
                yours, right = value, 0.0
            diagnosis.robot_changes.append(
                RobotChange(finding.mistake.id, change.joint, round(yours, 9), round(right, 9))
            )
    for joint in _suspects(list(needed), joints, recovered):
        diagnosis.suspect_lines.append(joint.location)
        diagnosis.observations.append(
            message(
                'Look at the joint "{joint}" at {place}.', joint=joint.name, place=joint.location
            )
        )
    diagnosis.your_robot = _drawing(recovered) if needed else None
    return diagnosis


def _has_other_origins(recovered: Recovered) -> bool:
    """Whether the shifts only show where on each axis the student put that joint's frame.

    A right method gives the same for any such choice. A mistaken lever arm or axis does not.
    """
    needed = recovered.changes[: recovered.needed]
    if not any(mistake.id in _SHOW_ORIGINS for mistake in recovered.mistakes):
        return False
    return not recovered.in_handouts_terms and not any(change.turns for change in needed)


def _findings(changes: dict[Change, float], sentences: Sentences) -> Iterator[_Finding]:
    """From base to tip."""
    if sentences.is_last_frame(changes):
        at_tool = {c: value for c, value in changes.items() if sentences.is_at_tool(c)}
        changes = {c: value for c, value in changes.items() if c not in at_tool}
    else:
        at_tool = {}

    place = attrgetter("place")
    for _, group in groupby(sorted(changes, key=place), key=place):
        here = {change: changes[change] for change in group}
        yield _Finding(sentences.mistake(here), here)
    if at_tool:
        yield _Finding(sentences.tool_moved(at_tool), at_tool)


def _with_copied_screw(recovered: Recovered, findings: list[_Finding]) -> list[_Finding]:
    """A joint whose screw is another's, as a copied line makes it, is said as just that."""
    case = recovered.evidence.batches[0].take([0])
    if not any(change.kind == "axis" for change in recovered.changes):
        return findings
    (yours, true), _ = at_home(recovered)
    near = 1e-3 * np.repeat([1.0, arm_size(case) / recovered.evidence.unit], 3)
    differing = np.flatnonzero((np.abs(yours - true) > near).any(axis=1))
    for copy in differing.tolist():
        for original in np.flatnonzero((np.abs(yours - yours[copy]) <= near).all(axis=1)).tolist():
            if original in differing:
                continue
            symptom = message(
                "It behaves as if joint {copy} repeated the axis of joint {original}.",
                copy=copy + 1,
                original=original + 1,
            )
            copied = Mistake("wrong-axis", symptom)
            if len(differing) > 1 or any(change.kind == "tool" for change in recovered.changes):
                return [_Finding(copied, {}), *findings]
            return [_Finding(copied, {c: v for f in findings for c, v in f.changes.items()})]
    return findings


def _suspects(
    changes: list[Change], joints: Sequence[JointInfo], recovered: Recovered
) -> list[JointInfo]:
    """In a robot's file, a joint holds its axis, its zero, and the offset that leads to it."""
    robot, suspects = recovered.evidence.batches[0].robot, []
    for change in changes:
        own_zero = change.kind == "step" and robot.steps[change.step].joints
        joint = change.joint - 1 if own_zero else change.joint
        if joint < len(joints):
            suspects.append(joints[joint])
    return list(dict.fromkeys(suspects))[:3]


def _drawing(recovered: Recovered) -> Callable[[int], Array]:
    def skeleton(index: int) -> Array:
        batches = recovered.evidence.batches
        case = batches[0].take([index]) if len(batches) == 1 else batches[index]
        unit = recovered.evidence.unit
        robot = ChangedRobot(replace(case, mistakes=frozenset()), recovered.changes, unit)
        yours = robot.with_values(recovered.values[None])
        return np.asarray(yours.robot.step_frames(yours.q, yours.params)[0, :, :3, 3] / unit)

    return skeleton
