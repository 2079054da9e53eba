"""A student's URDF file, made to answer like a function: with its tool's pose at each q."""

from __future__ import annotations

from dataclasses import dataclass, field
from typing import Any

import numpy as np

from grader.answers import Answers, Failure, FailureKind
from grader.errors import suggestion
from grader.key import ExerciseFacts
from reference import Robot
from reference.errors import ModelError
from reference.urdf import parse_urdf

_LIMIT_TOLERANCE = 2e-3  # 3.14 stands for π in most URDF files


@dataclass(frozen=True)
class UrdfAnswers:
    practice: Answers
    hidden: Answers | None = None
    limit_faults: list[str] = field(default_factory=list)


def _failed(kind: FailureKind, message: str, location: str = "") -> UrdfAnswers:
    return UrdfAnswers(Answers([], Failure(kind, message, location=location)))


def _limit_faults(robot: Robot, wanted: dict[str, Any]) -> list[str]:
    faults = []
    for name, turns, yours, right in zip(
        robot.joint_names, wanted["revolute"], robot.limits, wanted["limits"], strict=True
    ):
        endless = turns and np.isinf(yours).all() and np.ptp(right) >= 2 * np.pi - 1e-6
        tolerance = _LIMIT_TOLERANCE * (1 if turns else np.ptp(right))
        if not endless and np.abs(yours - right).max() > tolerance:
            in_degrees = turns and np.allclose(yours, np.degrees(right), atol=0.5)
            cause = " A URDF's angles are in radians." if in_degrees else ""
            faults.append(f'The limits of the joint "{name}" are not those on the handout.{cause}')
    return faults


def urdf_answers(facts: ExerciseFacts, file: tuple[str, bytes] | None) -> UrdfAnswers:
    wanted, cases = facts.urdf or {}, facts.cases
    if file is None:
        return _failed("missing", f"{facts.name} was not handed in.")
    name, content = file
    try:
        tree = parse_urdf(content, name)
        if not tree.joints:
            return _failed("missing", f"{name} has no joints yet.", name)
        if wanted["tip"] not in tree.links and len(tree.leaves) > 1:
            hint = suggestion(wanted["tip"], tree.links)
            return _failed("exception", f'{name} has no link "{wanted["tip"]}".{hint}', name)
        robot = tree.robot(wanted["tip"] if wanted["tip"] in tree.links else None)
        if robot.dof != len(wanted["joints"]):
            return _failed(
                "exception",
                f"{name} has {robot.dof} moving joint(s) between its root and its tool, and the "
                f"robot has {len(wanted['joints'])}.",
                name,
            )
        with np.errstate(all="ignore"):
            poses = robot.pose(np.array([inputs[0] for inputs in cases.inputs]))
    except ModelError as error:
        return _failed("syntax", f"{error}.", f"{name}:{error.line}" if error.line else name)
    types = [
        f'The joint "{joint}" should {"turn" if turns else "slide"}.'
        for joint, turns, yours in zip(
            robot.joint_names, wanted["revolute"], robot.revolute, strict=True
        )
        if turns != yours
    ]
    hidden = Answers(poses[cases.practice :]) if len(poses) > cases.practice else None
    return UrdfAnswers(
        Answers(poses[: cases.practice]), hidden, types or _limit_faults(robot, wanted)
    )
