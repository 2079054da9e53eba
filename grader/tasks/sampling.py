"""Running a task: drawing its cases, and computing its answers."""

from __future__ import annotations

from dataclasses import replace
from typing import Any

import numpy as np

from grader.model.case import joined
from grader.model.robots import RandomStructure
from grader.model.setup import Setup
from grader.tasks.api import Task, Unsuitable
from grader.tasks.case import Case
from grader.tasks.dimensions import declared
from grader.tasks.draw import Dice, Draw, in_tenths_of_degrees
from grader.tasks.pointing_down import tilt
from grader.tasks.random_robots import draw_robot
from reference.arrays import Array

_EDGE_CASES = {True: 2, False: 4}  # practice, hidden
_ROUNDS = 25
_POINTS_DOWN = 1e-11  # radians: less than the last decimal of a target


def _numbers(answer: Any, task: Task, setup: Setup) -> Array:
    if isinstance(answer, str):
        answer = task.returns_for(setup).labels.index(answer)
    return np.asarray(answer, dtype=float)


def answers(task: Task, case: Case) -> Any:
    """The answers to many cases: one array, or a list of arrays whose shapes may differ."""
    if task.batched:
        return _numbers(task.answer(case), task, case.setup)
    return [_numbers(task.answer(case.take(k)), task, case.setup) for k in range(len(case))]


def gives_flags(task: Task, case: Case) -> bool:
    """Whether the task answers True or False, as opposed to numbers that happen to be 0 or 1."""
    answer = np.asarray(task.answer(case if task.batched else case.take(0)))
    return answer.dtype == bool and answer.ndim == task.batched


def _usable(task: Task, case: Case) -> Case:
    if case.setup.tool_down:
        case = case.take(tilt(case.robot, case.q, case.params) < _POINTS_DOWN)
    if task.usable is None or not len(case):
        return case
    with np.errstate(all="ignore"):
        if task.batched:
            return case.take(np.asarray(task.usable(case), dtype=bool))
        return case.take(np.array([bool(task.usable(case.take(k))) for k in range(len(case))]))


def _generic(task: Task, draw: Draw) -> Case:
    """With inputs that are short decimals in degrees too, so that a call is readable."""
    case = draw.generic()
    if draw.setup.units.angle == "rad" or any(item.compute for item in draw.declared):
        return case
    for item in draw.declared:
        values, is_angle = case[item.name], declared(task, item.name, draw.setup).angle
        case = case.with_inputs(
            **{item.name: np.where(is_angle, in_tenths_of_degrees(values), values)}
        )
    return case


def _filled(task: Task, draw: Draw) -> Case | None:
    """At least `draw.count` usable cases. A task's own draw may add more, to cover its edges."""
    batches = []
    for _ in range(_ROUNDS):
        batches.append(_usable(task, task.draw(draw) if task.draw else _generic(task, draw)))
        if sum(map(len, batches)) >= draw.count:
            return batches[0] if len(batches) == 1 else joined(batches).take(slice(draw.count))
    return None


def _on_random_robot(task: Task, draw: Draw, structure: RandomStructure, index: int) -> Case | None:
    for _ in range(_ROUNDS):
        robot, limits, described = draw_robot(structure, draw.dice, index)
        case = _filled(
            task, replace(draw, count=1, model=robot, limits=limits, structure=described)
        )
        if case is not None:
            return case
    return None


def draw_cases(task: Task, setup: Setup, dice: Dice, count: int, practice: bool) -> list[Case]:
    """Batches of cases, each on one robot."""
    spec = setup.robot
    model, limits = (spec.model, spec.limits) if spec else (None, np.zeros((0, 2)))
    draw = Draw(setup, dice, count, practice, task.inputs_for(setup), model, limits)
    if spec and spec.random:
        drawn = [_on_random_robot(task, draw, spec.random, index) for index in range(count)]
    else:
        drawn = [_filled(task, draw)]
    batches = [case for case in drawn if case is not None]
    if len(batches) < len(drawn):
        raise Unsuitable(
            "nearly every configuration is singular or ill-conditioned. Check the space and limits"
        )
    if spec and spec.model and task.takes_q and task.draw is None:
        batches = [joined([batches[0], _usable(task, draw.edges(_EDGE_CASES[practice]))])]
    return batches


def with_value(case: Case, name: str, donor: Case) -> Case:
    """`case` with one joint, param or input (or all of q) taken from `donor`."""
    if name in case.inputs:
        return replace(case, inputs={**case.inputs, name: donor[name]}, memo={})
    if name in case.params:
        return replace(case, params={**case.params, name: donor[name]}, memo={})
    taken = [name in ("q", joint) for joint in case.robot.joint_names]
    return case.at(np.where(taken, donor.q, case.q))


def depends_on(task: Task, setup: Setup, name: str) -> bool:
    if setup.robot is None or setup.robot.random or (task.draw and not task.outlives_draw(setup)):
        return True
    (case,) = draw_cases(task, setup, Dice(np.random.default_rng(0)), 32, True)
    varied = with_value(case, name, case.take(np.roll(np.arange(len(case)), 1)))
    pairs = zip(answers(task, case), answers(task, varied), strict=True)
    return not all(a.shape == b.shape and np.allclose(a, b, rtol=0, atol=1e-10) for a, b in pairs)
