"""How an exercise's `units`, `pass_as` and split arguments change what students get and give."""

from __future__ import annotations

import re
from collections.abc import Sequence
from dataclasses import replace

import msgspec
import numpy as np

from grader.model.key import Returns
from grader.model.setup import Setup
from grader.model.units import SI, Units
from grader.tasks import wording
from grader.tasks.api import Task, Unsuitable
from grader.tasks.arguments import input_parts, powers_of_arguments
from grader.tasks.dimensions import ANSWER, declared, scale_of
from grader.tasks.guards import probe_configurations
from grader.wording.messages import Text, message

_EXACT = 1e-9
_BARE_NUMBER = re.compile(r"(?<![\w./])[\d.]*[1-9][\d.]*(?![\d.]|\s*(deg|°|mm|cm|\*))")  # but 0


def fitted_units(task: Task, setup: Setup) -> Units:
    """The setup's units, where the task has lengths and angles. Raises if they do not fit."""
    # A URDF is in metres and radians by definition, and a person reads any unit.
    if setup.units == SI or task.grades_file or task.by_hand:
        return SI
    powers = [declared(task, ANSWER, setup), *powers_of_arguments(task, setup).values()]
    has_angles = any(np.any(each.angle) for each in powers)
    has_lengths = setup.robot is not None or any(np.any(each.length) for each in powers)
    return Units(
        setup.units.length if has_lengths else "m", setup.units.angle if has_angles else "rad"
    )


def with_yaw_as_the_only_turn(task: Task, setup: Setup, args: Sequence[str]) -> Setup:
    """A yaw fixes the orientation only where the tool's tilt is known."""
    passed = input_parts(task, setup).keys() & set(args)
    if "yaw" not in passed or "rotation" in passed or setup.planar:
        return setup
    spec = setup.robot
    if spec is None or spec.model is None:
        raise Unsuitable("a target of position and yaw needs one fixed robot")
    upward = spec.model.pose(probe_configurations(spec), spec.typical_params)[:, 2, :3]
    if np.ptp(upward, axis=0).max() > _EXACT:
        return replace(setup, tool_down=True)
    if abs(upward[0, 0]) > 1 - _EXACT:
        raise Unsuitable('the tool\'s x axis is vertical, so it has no yaw. Turn it with "tool"')
    return setup


def returns_in_units(task: Task, setup: Setup) -> Returns:
    returns, units = task.returns_for(setup), setup.units
    conventions: list[Text] = [*returns.conventions]
    if setup.tool_down:
        conventions.append(message("At each target, the tool's z axis points straight down."))
    if units == SI:
        return msgspec.structs.replace(returns, conventions=tuple(conventions))
    of_a_jacobian = task.provides == "jacobian" or wording.which_jacobian(setup) in conventions
    if of_a_jacobian and units.angle == "deg":
        conventions.append(message("The derivatives in J are per radian, not per degree."))
    if _BARE_NUMBER.search(setup.options.get("branch") or ""):
        conventions.append(message("In the condition, a bare number is in metres or radians."))
    texts, lengths = (returns.text, *conventions), Units(units.length)
    if lengths != SI and all(lengths.reworded(text) == text for text in texts):
        conventions.append(message("Lengths are in {length}.", length=units.length_name))
    return msgspec.structs.replace(
        returns,
        text=units.reworded(returns.text),
        conventions=tuple(map(units.reworded, conventions)),
        scale=scale_of(declared(task, ANSWER, setup), units),
    )
