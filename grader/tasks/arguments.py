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


def _param(spec: RobotSpec, name: str) -> Argument:
    steps = [step for step in (spec.model.steps if spec.model else ()) if name in step.offset.names]
    if steps:
        kind = "an angle in radians" if steps[0].rotation else "a length in metres"
    elif any(name in mass.mass.names for mass in spec.masses):
        kind = "a mass in kilograms"
    else:
        kind = "a parameter"
    if name in spec.ranges:
        return Argument(name, "float", "{}, from {:g} to {:g}".format(kind, *spec.ranges[name]))
    return Argument(name, "float", f"{kind}, always {spec.fixed[name]:g}")


def default_arguments(task: Task, setup: Setup) -> list[Argument]:
    """`q`, the task's own inputs, then whatever of the robot changes from case to case."""
    spec, arguments = setup.robot, []
    if spec is not None and task.takes_q:
        names = f" ({', '.join(spec.model.joint_names)})" if spec.model else ""
        text = wording.per_joint(setup, f"the joint values{names}", ("radians", "metres"))
        arguments.append(Argument("q", "np.ndarray", text))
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
    spec, further = setup.robot, []
    if spec is not None and spec.model is not None:
        joints = zip(spec.model.joint_names, spec.model.revolute, strict=True)
        for name, turns in joints if task.takes_q else ():
            text = "a joint angle in radians" if turns else "a joint's extension in metres"
            further.append(Argument(name, "float", text))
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
