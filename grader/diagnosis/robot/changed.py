"""A robot with some of its numbers opened up, so that many values of them run as one batch."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from grader.diagnosis.robot.changes import Change, in_order, joint_spans, pivots, rotations_at_home
from grader.model.arrays import Array
from grader.model.case import CaseData
from reference.chain import Step, as_vector
from reference.expression import Expression

# The order of new steps between two of the chain's own. A link's frame stands after `_ONWARD`.
_AXIS_BACK, _END_OF_ROW, _ONWARD, _START_OF_ROW, _AXIS_AWAY = range(5)


class ChangedRobot:
    """`unit` is the student's unit of length in the spec's, such as 1000 for millimetres."""

    def __init__(self, case: CaseData, changes: Sequence[Change], unit: float = 1.0) -> None:
        self._case, self._changes = case, changes
        self._indices = {change: index for index, change in enumerate(changes)}
        self._of_steps = [change for change in changes if change.kind in ("step", "every")]
        self._units = np.array([1.0 if _is_pure(change) else unit for change in changes])
        steps, self._counts = self._opened_steps()
        robot, spec = case.robot, case.setup.robot
        assert spec is not None
        inertias = tuple(replace(mass, step=self._counts[mass.step]) for mass in robot.inertias)
        self.robot = replace(robot, steps=tuple(steps), inertias=inertias)
        self._setup = case.setup
        if spec.masses:
            masses = tuple(replace(mass, step=self._counts[mass.step]) for mass in spec.masses)
            self._setup = replace(case.setup, robot=replace(spec, masses=masses))

    def with_values(self, values: Array) -> CaseData:
        """The cases once for each row of `values` (rows, changes), one row after the other."""
        count = len(self._case)
        case = self._case.take(np.tile(np.arange(count), len(values)))
        params = dict(case.params)
        columns = np.repeat((values * self._units).T, count, axis=1)
        for index, change in enumerate(self._changes):
            if change.kind != "param":
                params[_variable(index)] = columns[index]
            elif change.factor:
                params[change.name] = params[change.name] + case[change.name] * columns[index]
            else:
                params[change.name] = params[change.name] + columns[index]
        return replace(case, model=self.robot, params=params, setup=self._setup)

    def _opened_steps(self) -> tuple[list[Step], list[int]]:
        """The steps, and for each count of the old steps the count of new ones that it becomes."""
        spec = self._case.setup.robot
        last_in_link = _AXIS_BACK if spec and spec.notation == "urdf" else _ONWARD
        added = self._added_steps()
        steps = [step for _, step in added[0]]
        counts = [len(steps)]
        for index, step in enumerate(self._case.robot.steps):
            following = added[index + 1]
            in_link = [replace(step, offset=self._offset(index), link=None)]
            in_link += [new for order, new in following if order <= last_in_link]
            steps += [*in_link[:-1], replace(in_link[-1], link=step.link)]
            counts.append(len(steps))
            steps += [new for order, new in following if order > last_in_link]
        return steps, counts

    def _offset(self, step: int) -> Expression:
        true = offset = self._case.robot.steps[step].offset
        for change in self._of_steps:
            if self._reaches(change, step):
                amount = _amount(self._indices[change])
                offset += true * amount if change.factor else amount
        return offset

    def _reaches(self, change: Change, index: int) -> bool:
        if change.kind != "every":
            return change.step == index
        steps = self._case.robot.steps
        if (steps[index].rotation, steps[index].axis) != (change.turns, change.axis):
            return False
        if change.name == "lengths":  # and neither the base's place nor a joint that slides
            return not steps[index].joints and any(step.joints for step in steps[:index])
        return change.name != "q" or bool(steps[index].joints)

    def _added_steps(self) -> dict[int, list[tuple[int, Step]]]:
        """By the step that they stand before, each with its order there."""
        added: dict[int, list[tuple[int, Step]]] = defaultdict(list)
        robot = self._case.robot
        spec = self._case.setup.robot
        for change in in_order(change for change in self._changes if change.adds_a_step):
            step = Step(change.turns, change.axis, _amount(self._indices[change]))
            if spec and change.kind in ("onward", "axis"):
                step = replace(
                    step, axis=as_vector(change.axis @ rotations_at_home(spec)[change.step])
                )
            if change.kind == "axis":
                away = self._about_the_joint(change, step)
                back = self._about_the_joint(change, replace(step, offset=-step.offset))
                added[change.step] += [(_AXIS_AWAY, each) for each in away]
                end = joint_spans(robot)[change.joint].stop
                added[end][:0] = [(_AXIS_BACK, each) for each in back]
            elif change.kind == "onward":
                added[change.step] += [(_ONWARD, s) for s in self._about_the_joint(change, step)]
            elif change.kind == "entry":
                added[change.step].append((self._order_in_row(change), step))
            elif change.kind == "base":
                added[0].append((_AXIS_BACK, step))
            else:
                added[len(robot.steps)].append((_ONWARD, step))
        for steps in added.values():
            steps.sort(key=lambda pair: pair[0])
        return added

    def _about_the_joint(self, change: Change, step: Step) -> list[Step]:
        spec = self._case.setup.robot
        distance = pivots(spec)[change.joint] if spec and change.turns else 0.0
        if abs(distance) < 1e-9:
            return [step]
        out = Step(False, self._case.robot.steps[change.step].axis, Expression.parse(distance))
        return [out, step, replace(out, offset=-out.offset)]

    def _order_in_row(self, change: Change) -> int:
        spec = self._case.setup.robot
        starts = ("alpha", "a", "theta") if spec and spec.modified_dh else ("theta",)
        return _START_OF_ROW if change.name in starts else _END_OF_ROW


def _is_pure(change: Change) -> bool:
    """A param is in the spec's units still: the student's unit multiplies it afterwards."""
    return change.turns or change.factor or change.kind == "param"


def _variable(index: int) -> str:
    return f"change__{index}"


def _amount(index: int) -> Expression:
    return Expression(("name", _variable(index)))
