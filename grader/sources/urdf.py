"""A URDF file as a source of answers: it gives its tool's pose at each q."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from functools import cached_property
from typing import Any

import numpy as np

from grader.compare.joint_distances import joint_distances
from grader.errors import nearest
from grader.files.text import decode_text
from grader.model.answers import Answers, Call, Check, Failure, FunctionInfo, JointInfo
from grader.model.arrays import Array
from grader.sources.urdf_errors import said_of
from grader.sources.urdf_rounding import stands_for, with_exact_angles
from grader.wording.messages import Text, counted, message
from reference import Robot
from reference.errors import ModelError
from reference.urdf import UrdfModel, parse_urdf

_LIMIT_TOLERANCE = 2e-3  # in radians, or of a sliding joint's range
_ROUNDING_SHARE = 0.1  # of the range: two decimals say too little of a short one


class UrdfSource:
    """`wanted` has the tip link's name, the joints' names, types and limits, and fixed angles."""

    def __init__(
        self, exercise: str, wanted: Mapping[str, Any], file: tuple[str, bytes] | None
    ) -> None:
        self._exercise, self._wanted, self._file = exercise, wanted, file

    def run(self, call: Call) -> Answers:
        robot = self._robot
        if isinstance(robot, Failure):
            return Answers([], robot)
        with np.errstate(all="ignore"):
            poses = robot.pose(np.array([inputs[0] for inputs in call.cases]))
        faults = self._type_faults(robot)
        if self._wanted["limits"] is not None:
            return Answers(poses, checks=[Check(faults or self._limit_faults(robot))])
        return Answers(poses, checks=[Check(faults)] if faults else [])

    def describe(self, exercise: str) -> FunctionInfo:
        if self._file is None:
            return FunctionInfo()
        name, content = self._file
        if isinstance(self._robot, Failure):
            return FunctionInfo(location=name)
        tree = parse_urdf(content, name)
        path = tree.path(self._tool(tree))
        written = [joint for joint in path if joint.kind != "fixed"]
        if len(written) != self._robot.dof:  # some joints mimic others, or move in several ways
            return FunctionInfo(location=name)
        written += [joint for joint in path[-1:] if joint.kind == "fixed"]
        joints = (
            JointInfo(joint.name, f"{name}:{joint.line}", distance)
            for joint, distance in zip(written, joint_distances(self._robot), strict=False)
        )
        return FunctionInfo(location=name, joints=tuple(joints))

    def how_to_try(self, exercise: str, inputs: Sequence[Any]) -> Text:
        return message(
            "pose of the link {link} at q = {q}",
            link=repr(self._wanted["tip"]),
            q=str(inputs[0].tolist()),
        )

    def editor(self) -> None:
        """The line search has no edits for a URDF."""

    def text_of(self, file: str) -> str | None:
        if self._file is None or self._file[0] != file:
            return None
        return decode_text(self._file[1])

    @cached_property
    def _robot(self) -> Robot | Failure:
        if self._file is None:
            return Failure("missing", message("{file} was not handed in.", file=self._exercise))
        name, content = self._file
        try:
            return self._read(name, content)
        except ModelError as error:
            location = f"{name}:{error.line}" if error.line else name
            return Failure(
                "syntax",
                message("{place}: {cause}", place=location, cause=said_of(error)),
                location=location,
            )

    def _read(self, name: str, content: bytes) -> Robot | Failure:
        tree, tip = parse_urdf(content, name), self._wanted["tip"]
        if not tree.joints:
            return Failure("missing", message("{file} has no joints yet.", file=name), None, name)
        tree = with_exact_angles(tree, self._wanted.get("angles", ()))
        tool = self._tool(tree)
        if tool is None:
            return Failure("exception", _no_tip(name, tip, list(tree.links)), location=name)
        robot = tree.robot(tool)
        if robot.dof == len(self._wanted["joints"]):
            return robot
        said = counted(
            "{file} has {count} moving joint between its root and its tool, and the robot has "
            "{wanted}.",
            "{file} has {count} moving joints between its root and its tool, and the robot has "
            "{wanted}.",
            robot.dof,
            file=name,
            wanted=len(self._wanted["joints"]),
        )
        return Failure("exception", said, location=name)

    def _tool(self, tree: UrdfModel) -> str | None:
        """By its name; else the one leaf behind all moving joints, which no side link is."""
        if self._wanted["tip"] in tree.links:
            return str(self._wanted["tip"])
        leaves = tree.leaves
        if len(leaves) > 1:
            moving = {leaf: sum(j.kind != "fixed" for j in tree.path(leaf)) for leaf in leaves}
            leaves = [leaf for leaf in leaves if moving[leaf] == len(self._wanted["joints"])]
        return leaves[0] if len(leaves) == 1 else None

    def _type_faults(self, robot: Robot) -> list[Text]:
        faults: list[Text] = []
        joints = zip(robot.joint_names, self._wanted["revolute"], robot.revolute, strict=True)
        for name, should_turn, turns in joints:
            if should_turn and not turns:
                faults.append(message('The joint "{joint}" should turn.', joint=name))
            elif turns and not should_turn:
                faults.append(message('The joint "{joint}" should slide.', joint=name))
        return faults

    def _limit_faults(self, robot: Robot) -> list[Text]:
        faults: list[Text] = []
        wanted = self._wanted
        for name, turns, yours, right in zip(
            robot.joint_names, wanted["revolute"], robot.limits, wanted["limits"], strict=True
        ):
            endless = turns and np.isinf(yours).all() and np.ptp(right) >= 2 * np.pi - 1e-6
            if endless or _same_limits(yours, right, turns):
                continue
            faults.append(
                message(
                    'The limits of the joint "{joint}" are not those on the handout.', joint=name
                )
            )
            if turns and np.allclose(yours, np.degrees(right), atol=0.5):
                faults.append(message("A URDF's angles are in radians."))
        return faults


def _same_limits(yours: Array, right: Array, turns: bool) -> bool:
    span = float(np.ptp(right))
    tolerance = _LIMIT_TOLERANCE * (1 if turns else span)
    return all(
        abs(written - exact) <= tolerance
        or (abs(written - exact) <= _ROUNDING_SHARE * span and stands_for(written, exact))
        for written, exact in zip(yours.tolist(), right.tolist(), strict=True)
    )


def _no_tip(file: str, tip: str, links: list[str]) -> Text:
    if near := nearest(tip, links):
        return message(
            '{file} has no link "{link}". Did you mean "{near}"?', file=file, link=tip, near=near
        )
    return message('{file} has no link "{link}".', file=file, link=tip)
