"""The arguments that an exercise's function can take."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

import numpy as np

from grader.model.key import Argument
from grader.model.robots import RobotSpec
from grader.model.setup import Setup
from grader.tasks import wording
from grader.tasks.api import Task
from grader.tasks.case import Case
from grader.tasks.random_robots import STRUCTURE_ARGUMENTS
from grader.wording.messages import message


def _param(spec: RobotSpec, name: str) -> Argument:
    steps = [step for step in (spec.model.steps if spec.model else ()) if name in step.offset.names]
    if steps:
        kind = (
            message("an angle in radians") if steps[0].rotation else message("a length in metres")
        )
    elif any(name in mass.mass.names for mass in spec.masses):
        kind = message("a mass in kilograms")
    elif any(name in mass.moment_names for mass in spec.masses):
        kind = message("a moment of inertia in kg·m²")
    else:
        kind = message("a parameter")
    if name in spec.ranges:
        low, high = spec.ranges[name]
        text = message("{what}, from {low:g} to {high:g}", what=kind, low=low, high=high)
    else:
        text = message("{what}, always {value:g}", what=kind, value=spec.fixed[name])
    return Argument(name, "float", text)


def _joint(name: str, turns: bool) -> Argument:
    if turns:
        return Argument(name, "float", message("a joint angle in radians"))
    return Argument(name, "float", message("a joint's extension in metres"))


def default_arguments(task: Task, setup: Setup) -> list[Argument]:
    """`q`, the task's own inputs, then whatever of the robot changes from case to case."""
    spec, arguments = setup.robot, []
    if spec is not None and task.takes_q:
        what = message("the joint values")
        if spec.model is not None:
            what = message("the joint values ({names:comma})", names=spec.model.joint_names)
        arguments.append(Argument("q", "np.ndarray", wording.joint_values(setup, what)))
    for item in task.inputs_for(setup):
        annotation = item.annotation or ("np.ndarray" if item.shape else "float")
        arguments.append(Argument(item.name, annotation, item.text))
    if spec is not None and spec.random is not None:
        arguments += STRUCTURE_ARGUMENTS[spec.random.form]
    elif spec is not None and task.takes_params:
        arguments += [_param(spec, name) for name in spec.ranges]
    return arguments


def possible_arguments(task: Task, setup: Setup) -> dict[str, Argument]:
    """What `args:` may list: the default ones, single joints and fixed params."""
    spec = setup.robot
    further: list[Argument] = []
    if spec is not None and spec.model is not None:
        if task.takes_q:
            further += map(_joint, spec.model.joint_names, spec.model.revolute)
        further += [_param(spec, name) for name in (*spec.fixed, *spec.ranges)]
    return {argument.name: argument for argument in (*further, *default_arguments(task, setup))}


def argument_values(case: Case, names: Sequence[str]) -> list[list[Any]]:
    """For each case, what the student's function is called with."""

    def column(name: str) -> Any:
        if name in case.inputs or name in case.params:
            return case[name]
        return case.q if name == "q" else case.q[:, case.robot.joint_names.index(name)]

    columns = [np.asarray(column(name)) for name in names]
    cells = [values.tolist() if values.ndim == 1 else list(values.copy()) for values in columns]
    return [[values[index] for values in cells] for index in range(len(case))]
