"""The keys with which a spec fits a course's own code: `call`, `pass_as` and `units`."""

from __future__ import annotations

import ast
import re
import warnings
from collections.abc import Sequence
from dataclasses import replace
from typing import Any

from grader.errors import InputWarning
from grader.files.problems import Place
from grader.model.answers import CallExpression
from grader.model.robots import RobotSpec
from grader.model.scaled_robot import scaled_robot
from grader.model.setup import Setup
from grader.model.units import Units
from grader.spec.code import matlab_names
from grader.spec.fields import read_keys
from grader.spec.schema import UnitsKeys
from grader.tasks.api import Task, Unsuitable
from grader.tasks.conventions import fitted_units, with_yaw_as_the_only_turn

_LONGEST_CALL = 1000  # characters
LONGEST_ARM = 50.0  # metres. No arm is longer, and none is shorter in millimetres.


def read_units(given: Any, inherited: Units, place: Place) -> Units:
    if given is None:
        return inherited
    keys, _ = read_keys(UnitsKeys, given, place / "units")
    return Units(keys.length or inherited.length, keys.angle or inherited.angle)


def read_call(
    text: str, args: Sequence[str], code: Sequence[str], place: Place
) -> CallExpression | None:
    if not text.strip():
        return None
    place, call = place / "call", CallExpression(" ".join(text.splitlines()).strip(), tuple(args))
    if len(text) > _LONGEST_CALL:
        place.report(f"call is longer than {_LONGEST_CALL} characters")
        return None
    readers = {"python": _python_names, "matlab": matlab_names}
    for language in code:
        if (used := readers[language](call.text, place)) is None:
            return None
    assert used is not None
    if unused := [name for name in args if name not in used]:
        place.report(
            f'call does not use "{unused[0]}". It gets {", ".join(args)}; "args" can change that'
        )
    return call


def _python_names(call: str, place: Place) -> set[str] | None:
    try:
        compile(call, "call", "eval")
        tree = ast.parse(call, mode="eval")
    except (SyntaxError, ValueError, RecursionError) as error:
        cause = getattr(error, "msg", error)
        place.report(f"call must be one Python expression: {cause}. Inside {{...}} it needs quotes")
        return None
    return {node.id for node in ast.walk(tree) if isinstance(node, ast.Name)}


def with_units(task: Task, setup: Setup, units: Units, place: Place) -> Setup:
    try:
        return replace(setup, units=fitted_units(task, replace(setup, units=units)))
    except Unsuitable as error:
        (place / "units").report(
            f"the task {task.name} cannot take other units here: {error}. Give this exercise "
            "units: {length: m, angle: rad}"
        )
        return setup


def with_args(task: Task, setup: Setup, args: Sequence[str], place: Place) -> Setup:
    try:
        return with_yaw_as_the_only_turn(task, setup, args)
    except Unsuitable as error:
        (place / "args").report(str(error))
        return setup


def in_metres(
    robot: RobotSpec | None, written: Any, units: Units, place: Place
) -> RobotSpec | None:
    """An arm of 310 beside `units: {length: mm}` is not 310 metres long."""
    if robot is None or robot.model is None or units.length == "m" or robot.notation == "urdf":
        return robot
    reach = float(robot.model.reach(robot.typical_params))
    if reach < LONGEST_ARM:
        return robot
    advice = f'The spec\'s own numbers are in metres, so write lengths as "310 {units.length}"'
    if re.search(r"[\d\s)][mc]m\b", str(written)):
        place.report(f'robot "{robot.name}" is {reach:g} m long. {advice}')
        return robot
    warnings.warn(
        f'{place.file}:{place.line}: robot "{robot.name}" would be {reach:g} m long, so its '
        f"lengths were read in {units.length}. {advice}.",
        InputWarning,
        stacklevel=2,
    )
    return scaled_robot(robot, 1 / units.per_metre)
