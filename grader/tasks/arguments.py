"""The arguments that an exercise's function can take."""

from __future__ import annotations

from collections.abc import Sequence
from contextlib import suppress
from typing import Any

import numpy as np
from msgspec.structs import replace

from grader.model.key import Argument
from grader.model.robots import RobotSpec
from grader.model.scaled_robot import length_params
from grader.model.setup import Setup
from grader.model.units import METRES, RADIANS, SI, Units, with_values_replaced
from grader.tasks import wording
from grader.tasks.api import Task, Unsuitable
from grader.tasks.case import Case
from grader.tasks.dimensions import WORDS, Powers, declared, homogeneous, scale_of, sliding
from grader.tasks.parts import InputPart, parts_of_input
from grader.tasks.random_robots import STRUCTURE_ARGUMENTS
from grader.wording.messages import message

_OF_A_STRUCTURE = {
    "types": Powers(),
    "lengths": Powers(length=1),
    "base": Powers([1, 1, 0], [0, 0, 1]),
    "dh": Powers([1, 0, 1, 0], [0, 1, 0, 1]),
    "screws": Powers([0, 0, 0, 1, 1, 1]),
    "home": homogeneous(4),
}
_NOISE = 4e-16  # two units in the last place: what a conversion adds to a short decimal


def _param_powers(spec: RobotSpec, name: str) -> Powers:
    steps = spec.model.steps if spec.model else ()
    turns = any(step.rotation and name in step.offset.names for step in steps)
    return Powers(int(name in length_params(spec)), int(turns))


def _param(spec: RobotSpec, name: str, units: Units) -> Argument:
    factor = float(_param_powers(spec, name).factors(units))
    steps = [step for step in (spec.model.steps if spec.model else ()) if name in step.offset.names]
    if steps:
        kind = (
            message("an angle in {angle}", angle=RADIANS)
            if steps[0].rotation
            else message("a length in {length}", length=METRES)
        )
    elif any(name in mass.mass.names for mass in spec.masses):
        kind = message("a mass in kilograms")
    elif any(name in mass.moment_names for mass in spec.masses):
        kind = message("a moment of inertia in kg·m²")
    else:
        kind = message("a parameter")
    if name in spec.ranges:
        low, high = spec.ranges[name]
        text = message(
            "{what}, from {low:g} to {high:g}", what=kind, low=low * factor, high=high * factor
        )
    else:
        text = message("{what}, always {value:g}", what=kind, value=spec.fixed[name] * factor)
    return Argument(name, "float", text)


def _joint(name: str, turns: bool) -> Argument:
    if turns:
        return Argument(name, "float", message("a joint angle in {angle}", angle=RADIANS))
    return Argument(name, "float", message("a joint's extension in {length}", length=METRES))


def default_arguments(task: Task, setup: Setup) -> list[Argument]:
    """`q`, the task's own inputs, then whatever of the robot changes from case to case."""
    spec, arguments = setup.robot, []
    if spec is not None and task.takes_q:
        what = message("the joint values")
        if spec.model is not None:
            what = message("the joint values ({names:comma})", names=spec.model.joint_names)
        arguments.append(Argument("q", "np.ndarray", wording.joint_values(setup, what)))
    for item in task.inputs_for(setup):
        annotation = item.annotation or ("np.ndarray" if item.shape or item.compute else "float")
        arguments.append(Argument(item.name, annotation, item.text))
    if spec is not None and spec.random is not None:
        arguments += STRUCTURE_ARGUMENTS[spec.random.form]
    elif spec is not None and task.takes_params:
        arguments += [_param(spec, name, setup.units) for name in spec.ranges]
    return arguments


def possible_arguments(task: Task, setup: Setup) -> dict[str, Argument]:
    """What `args:` may list: the default ones, single joints, fixed params and parts of inputs."""
    spec = setup.robot
    further: list[Argument] = []
    if spec is not None and spec.model is not None:
        if task.takes_q:
            further += map(_joint, spec.model.joint_names, spec.model.revolute)
        further += [_param(spec, name, setup.units) for name in (*spec.fixed, *spec.ranges)]
    wholes = {argument.name: argument for argument in (*further, *default_arguments(task, setup))}
    parts = {
        name: _part(part, wholes[part.whole]) for name, part in input_parts(task, setup).items()
    }
    powers = {} if setup.units == SI else powers_of_arguments(task, setup)
    return {
        name: _for_students(argument, powers.get(name, Powers()), setup)
        for name, argument in (wholes | parts).items()
    }


def input_parts(task: Task, setup: Setup) -> dict[str, InputPart]:
    """Those whose names no input, param or joint has."""
    inputs, spec = [item.name for item in task.inputs_for(setup)], setup.robot
    taken = {*inputs, *((*spec.fixed, *spec.ranges) if spec else ())}
    taken.update(spec.model.joint_names if spec and spec.model else ())
    parts = []
    for name in inputs:
        with suppress(Unsuitable):  # an input of unknown dimension cannot be split
            parts += parts_of_input(name, setup, np.ndim(declared(task, name, setup).length) == 2)
    return {part.name: part for part in parts if part.name not in taken}


def _part(part: InputPart, whole: Argument) -> Argument:
    text = part.text
    if part.powers is None:
        text = message("{part}, out of {whole}", part=text, whole=whole.text)
    return Argument(part.name, "float" if part.is_scalar else "np.ndarray", text)


def powers_of_arguments(task: Task, setup: Setup) -> dict[str, Powers]:
    """Of all that `args:` may list."""
    spec = setup.robot
    powers = {item.name: declared(task, item.name, setup) for item in task.inputs_for(setup)}
    for name, part in input_parts(task, setup).items():
        whole = (each if np.ndim(each) else np.full(6, each) for each in powers[part.whole])
        powers[name] = part.powers or Powers(*map(part.take, whole))
    if spec is None:
        return powers
    powers |= {name: _param_powers(spec, name) for name in (*spec.fixed, *spec.ranges)}
    if task.takes_q:
        powers["q"] = WORDS["joints"](setup)
    if task.takes_q and spec.model is not None:
        pairs = zip(spec.model.joint_names, sliding(setup), strict=True)
        powers |= {name: Powers(slides, 1 - slides) for name, slides in pairs}
    if spec.random is not None:
        sliding(setup)  # raises where a joint's unit would change from case to case
        names = [argument.name for argument in STRUCTURE_ARGUMENTS[spec.random.form]]
        powers |= {name: _OF_A_STRUCTURE[name] for name in names}
    return powers


def _for_students(argument: Argument, powers: Powers, setup: Setup) -> Argument:
    text, scale = setup.units.reworded(argument.text), scale_of(powers, setup.units)
    if argument.annotation != "np.ndarray":
        return replace(argument, text=text, scale=scale)
    if setup.pass_as == "column":
        sizes = {wording.joints(setup), *map(str, range(1, 8))}
        text = with_values_replaced(text, {wording.shape(n): wording.shape(n, 1) for n in sizes})
    annotation = "list" if setup.pass_as == "list" else argument.annotation
    return Argument(argument.name, annotation, text, scale, setup.pass_as)


def argument_values(case: Case, names: Sequence[str]) -> list[list[Any]]:
    """For each case, the values of these arguments in metres and radians."""

    def column(name: str) -> Any:
        if name in case.inputs or name in case.params:
            return case[name]
        if name == "q":
            return case.q
        if case.model is not None and name in case.model.joint_names:
            return case.q[:, case.model.joint_names.index(name)]
        return next(
            part.take(values)
            for whole, values in case.inputs.items()
            for part in parts_of_input(whole, case.setup, values.ndim == 3)
            if part.name == name
        )

    columns = [np.asarray(column(name)) for name in names]
    cells = [values.tolist() if values.ndim == 1 else list(values.copy()) for values in columns]
    return [[values[index] for values in cells] for index in range(len(case))]


def as_passed(case: Case, arguments: Sequence[Argument]) -> list[list[Any]]:
    """For each case, what the student's function is called with: in its units and form."""
    rows = argument_values(case, [argument.name for argument in arguments])
    if all(argument.scale == 1 and argument.form == "array" for argument in arguments):
        return rows
    return [list(map(_passed, row, arguments)) for row in rows]


def _passed(value: Any, argument: Argument) -> Any:
    if argument.scale != 1:
        exact = np.multiply(value, argument.scale)
        short = exact.round(8)
        value = np.where(np.abs(short - exact) <= _NOISE * np.abs(exact), short, exact)
        value = value if value.ndim else float(value)
    if isinstance(value, np.ndarray) and argument.form == "list":
        return value.tolist()
    if isinstance(value, np.ndarray) and argument.form == "column" and value.ndim == 1:
        return value[:, None]
    return value
