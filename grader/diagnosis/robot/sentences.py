"""The name and the sentence for each way in which a robot can differ from the handout's."""

from __future__ import annotations

from collections.abc import Mapping, Sequence

import numpy as np

from grader.diagnosis.dependence import typed_in
from grader.diagnosis.robot.changed import ChangedRobot
from grader.diagnosis.robot.changes import Change, in_order, joint_spans
from grader.diagnosis.robot.quoting import angle_text, turn_text, vector_text
from grader.mistakes.of_the_robot import left_out, reversed_joint, stood_for, went_the_other_way
from grader.model.arrays import Array
from grader.model.case import CaseData
from grader.model.mistake import Mistake
from grader.model.setup import Setup
from grader.wording.messages import Text, message
from reference import Robot
from reference.transforms import invert_pose, rotation_about

Changes = Mapping[Change, float]
_UNITS = (1000, 0.001)
_SAME = 2e-3  # of a value: so near to zero, to its opposite or to a quarter turn, it is just that


class Sentences:
    """`names` are the student's own for the joints, where they have any."""

    def __init__(self, setup: Setup, names: Sequence[str]) -> None:
        assert setup.robot is not None
        self._setup, self._spec, self._names = setup, setup.robot, names

    def mistake(self, changes: Changes) -> Mistake:
        """For changes of one kind at one place."""
        change = next(iter(changes))
        if change.kind == "base":
            return self._base_moved(changes)
        if change.kind == "tool":
            return self.tool_moved(changes)
        if change.kind == "onward":
            return self._moved_onward(changes)
        if change.kind == "axis":
            return self._axis_moved(changes)
        if change.kind == "every" or self._varies(change):
            return self._of_a_variable(changes)
        if change.kind == "step" and self._robot.steps[change.step].joints:
            return self._joint_zero(change, changes[change])
        return self._of_a_constant(change, changes[change])

    def values(self, change: Change, value: float) -> tuple[float, float]:
        """The student's value and the true one, with a param that varies at its middle."""
        right = 0.0
        if change.kind == "param":
            right = self._spec.typical_params[change.name]
        elif change.kind == "step":
            right = float(self._robot.steps[change.step].offset.evaluate(self._spec.typical_params))
        yours = right * (1 + value) if change.factor else right + value
        if change.turns and not change.factor:
            yours = np.pi - (np.pi - yours + 1e-6) % (2 * np.pi) + 1e-6
        return yours, right

    def is_hidden(self, change: Change) -> bool:
        """Whether its true value is for students to find. The handout lists every param."""
        return change.kind == "step" and self._spec.hides(angle=change.turns)

    def is_at_tool(self, change: Change) -> bool:
        last = joint_spans(self._robot)[-1]
        return change.kind == "tool" or (
            change.kind in ("step", "entry") and change.step >= last.start
        )

    def is_last_frame(self, changes: Changes) -> bool:
        """Whether the tool frame is turned, so that all changes near it are best said as one."""
        return self._spec.model is not None and any(c.kind == "tool" and c.turns for c in changes)

    def tool_moved(self, changes: Changes) -> Mistake:
        if self._spec.model is None:
            shift, rotation = _motion(changes)
        else:
            moved = invert_pose(self._at_home({})[1]) @ self._at_home(changes)[1]
            shift, rotation = moved[:3, 3], moved[:3, :3]
        symptom = message(
            "It behaves as if the tool frame were followed by a fixed {motion}.",
            motion=self._motion_text(shift, rotation),
        )
        return Mistake("tool-misplaced", symptom)

    @property
    def _robot(self) -> Robot:
        assert self._spec.model is not None
        return self._spec.model

    def _joint(self, number: int) -> str:
        """The name of the joint that has this many before it."""
        span = joint_spans(self._robot)[number]
        index = max(joint for joint, _ in self._robot.steps[span.start].joints)
        return (self._names or self._robot.joint_names)[index]

    def _varies(self, change: Change) -> bool:
        if change.kind == "step":
            return bool(self._robot.steps[change.step].offset.names & self._spec.ranges.keys())
        return change.kind == "param" and change.name in self._spec.ranges

    def _name(self, change: Change) -> Text:
        if change.kind == "param":
            return change.name
        if change.kind == "every":
            return message("each entry of {name}", name=f"`{change.name}`")
        if change.row:
            return message("row {row}'s {entry}", row=change.row, entry=change.name)
        offset = self._robot.steps[change.step].offset
        name: Text = offset.text
        if not offset.names:
            motion = ("R" if change.turns else "T") + self._axis_letter(change)
            name = message("the fixed {motion}", motion=motion)
        if change.joint == 0:
            return message("{offset} at the base", offset=name)
        return message("{offset} after {joint}", offset=name, joint=self._joint(change.joint - 1))

    def _axis_letter(self, change: Change) -> str:
        return "xyz"[int(np.abs(self._robot.steps[change.step].axis).argmax())]

    def _amount(self, change: Change, value: float) -> str:
        return angle_text(value) if change.turns else self._setup.units.length_text(value)

    def _of_a_constant(self, change: Change, value: float) -> Mistake:
        (yours, right), name = self.values(change, value), self._name(change)
        if abs(yours) < _SAME * abs(right):
            return Mistake("link-missing", left_out(name))
        if abs(yours + right) < _SAME * abs(right):
            return Mistake("link-sign", went_the_other_way(name))
        for other, size in self._spec.fixed.items():
            is_length = not change.turns and other in self._robot.param_names
            if change.kind == "param" and is_length and abs(yours - size) < 1e-5 * abs(size):
                return Mistake("parameter-swapped", stood_for(other, name))
        yours_text, right_text = self._amount(change, yours), self._amount(change, right)
        symptom = message(
            "It behaves as if {name} were {yours}, not {right}.",
            name=name,
            yours=yours_text,
            right=right_text,
        )
        if self.is_hidden(change):
            symptom = message("It behaves as if {name} were {yours}.", name=name, yours=yours_text)
        in_another_unit = any(abs(yours - unit * right) < _SAME * abs(yours) for unit in _UNITS)
        return Mistake("scale" if in_another_unit and not change.turns else _id_of(change), symptom)

    def _of_a_variable(self, changes: Changes) -> Mistake:
        """A length that differs from case to case may be scaled, shifted, or typed in."""
        change = next(iter(changes))
        factor = 1 + sum(value for each, value in changes.items() if each.factor)
        added = sum(value for each, value in changes.items() if not each.factor)
        name, amount = self._name(change), self._amount(change, added)
        if not added and abs(factor) < _SAME:
            return Mistake("link-missing", left_out(name))
        if not added and abs(factor + 1) < _SAME:
            return Mistake("link-sign", went_the_other_way(name))
        if abs(factor) < _SAME:
            return typed_in(name, amount)
        if not added:
            symptom = message(
                "It behaves as if {name} were multiplied by {factor:.4g}.", name=name, factor=factor
            )
        elif factor == 1:
            symptom = message(
                "It behaves as if {name} were off by {amount}.", name=name, amount=amount
            )
        else:
            symptom = message(
                "It behaves as if {name} were multiplied by {factor:.4g}, and off by {amount}.",
                name=name,
                factor=factor,
                amount=amount,
            )
        return Mistake(_id_of(change), symptom)

    def _joint_zero(self, change: Change, value: float) -> Mistake:
        direction = np.sign(self._robot.steps[change.step].joints[0][1])
        symptom = message(
            "It behaves as if the zero of {joint} were off by {amount}.",
            joint=self._joint(change.joint - 1),
            amount=self._amount(change, direction * value),
        )
        quarters = value / (np.pi / 2)
        whole_quarters = change.turns and abs(quarters - round(quarters)) < _SAME < abs(quarters)
        yours, right = self.values(change, value)
        dropped = abs(yours) < _SAME * abs(right)
        return Mistake("joint-offset" if whole_quarters or dropped else _id_of(change), symptom)

    def _base_moved(self, changes: Changes) -> Mistake:
        symptom = message(
            "It behaves as if a fixed {motion} stood before the whole arm.",
            motion=self._motion_text(*_motion(changes)),
        )
        return Mistake("base-misplaced", symptom)

    def _moved_onward(self, changes: Changes) -> Mistake:
        symptom = message(
            "It behaves as if {joint} and all that follows it were moved by {motion}, in the "
            "base's axes at q = 0.",
            joint=self._joint(next(iter(changes)).joint),
            motion=self._motion_text(*_motion(changes)),
        )
        turned = any(change.turns for change in changes)
        return Mistake("wrong-angle" if turned else "wrong-length", symptom)

    def _axis_moved(self, changes: Changes) -> Mistake:
        number = next(iter(changes)).joint
        joint, (shift, rotation) = self._joint(number), _motion(changes)
        start = joint_spans(self._robot)[number].start
        step = self._robot.steps[start]
        true = self._at_home({})[0][start, :3, :3] @ step.axis * np.sign(step.joints[0][1])
        yours = rotation @ true
        if yours @ true > 1 - 1e-9:
            symptom = message(
                "It behaves as if the axis of {joint} alone were moved by {motion}, in the base's "
                "axes at q = 0.",
                joint=joint,
                motion=self._motion_text(shift, np.eye(3)),
            )
            return Mistake("wrong-length", symptom)
        if yours @ true < -1 + 1e-6 and not shift.any():
            return Mistake("joint-sign", reversed_joint(joint, step.rotation))
        symptom = message(
            "It behaves as if the axis of {joint} pointed along {direction} at q = 0.",
            joint=joint,
            direction=vector_text(yours),
        )
        normal = np.cross(true, yours)
        crosses_true_axis = abs(shift @ normal) < 1e-4 * np.linalg.norm(shift) * (normal @ normal)
        if shift.any() and not crosses_true_axis:
            moved = self._motion_text(shift, np.eye(3))
            symptom = message(
                "{symptom} It is also moved by {motion}.", symptom=symptom, motion=moved
            )
        return Mistake("wrong-axis", symptom)

    def _at_home(self, changes: Changes) -> tuple[Array, Array]:
        """The frames after each step at q = 0, and the tool's."""
        params = {name: np.array([value]) for name, value in self._spec.typical_params.items()}
        case = CaseData(self._setup, self._robot, np.zeros((1, self._robot.dof)), params, {})
        case = ChangedRobot(case, list(changes)).with_values(np.array([list(changes.values())]))
        frames = case.robot.step_frames(case.q, case.params)[0]
        return frames, frames[-1]

    def _motion_text(self, shift: Array, rotation: Array) -> str:
        least = 1e-4 * np.abs(shift).max() + 1e-7
        steps = [
            f"T{axis}({self._setup.units.length_text(amount)})"
            for axis, amount in zip("xyz", shift, strict=True)
            if abs(amount) > least
        ]
        return " ".join([*steps, *turn_text(rotation)])


def _id_of(change: Change) -> str:
    return "wrong-angle" if change.turns else "wrong-length"


def _motion(changes: Changes) -> tuple[Array, Array]:
    """The shift and the rotation that some new steps at one place make."""
    shift, rotation = np.zeros(3), np.eye(3)
    for change in in_order(changes):
        if change.turns:
            rotation = rotation @ rotation_about(change.axis, changes[change])
        else:
            shift += np.multiply(change.axis, changes[change])
    return shift, rotation
