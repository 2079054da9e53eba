"""The one case of an exercise that is set at a given point."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import replace
from typing import Any

import numpy as np

from grader.model.setup import Setup
from grader.tasks.api import Task, Unsuitable
from grader.tasks.case import Case, objects
from grader.tasks.draw import Dice
from grader.tasks.sampling import answers, draw_cases

_LARGEST = 1e9  # what is left of a division by zero, after rounding


def case_at(task: Task, setup: Setup, given: Mapping[str, Any]) -> Case:
    """What `given` leaves out is drawn, the same each time: the answer does not depend on it."""
    if spec := setup.robot:
        params = {name: value for name, value in given.items() if name in spec.typical_params}
        ranges = {name: ends for name, ends in spec.ranges.items() if name not in params}
        setup = replace(setup, robot=replace(spec, fixed={**spec.fixed, **params}, ranges=ranges))
    setup = replace(setup, options={**setup.options, "at_a_point": True})
    dice = Dice(np.random.Generator(np.random.PCG64(0)))
    case = draw_cases(task, setup, dice, task.practice_cases, True)[0].take(slice(1))
    q = case.q.copy()
    if "q" in given:
        q[0] = _shaped("q", given["q"], q[0])
    for index, joint in enumerate(case.robot.joint_names if spec else ()):
        q[0, index] = given.get(joint, q[0, index])
    inputs = {
        name: _as_input(name, given[name], case[name]) for name in given if name in case.inputs
    }
    case = case.at(q).with_inputs(**inputs)
    if task.at_inputs is not None:
        case = task.at_inputs(case)
    elif inputs and any(name.startswith("_") for name in case.inputs):
        raise Unsuitable("its inputs are drawn together with their answer, so it takes no `at`")
    _check_answer(task, case)
    return case


def _check_answer(task: Task, case: Case) -> None:
    try:
        with np.errstate(all="ignore"):
            is_finite = (np.abs(answers(task, case)[0]) < _LARGEST).all()
    except np.linalg.LinAlgError:
        is_finite = False
    if not is_finite:
        raise Unsuitable("it has no finite answer at this point. Is the arm singular there?")


def _shaped(name: str, value: Any, like: Any) -> Any:
    try:
        array = np.asarray(value, dtype=float)
    except ValueError:
        raise Unsuitable(f"at gives {name} rows of different lengths, or words") from None
    if array.shape != np.shape(like):
        sizes = "×".join(map(str, np.shape(like)))
        raise Unsuitable(f"at must give {name} as {sizes + ' numbers' if sizes else 'one number'}")
    return array


def _as_input(name: str, value: Any, drawn: Any) -> Any:
    if drawn.dtype != object:
        return _shaped(name, value, drawn[0])[None]
    if isinstance(drawn[0], list) or isinstance(value, list):
        raise Unsuitable(f"at cannot give {name}")
    return objects([type(drawn[0])(value)])
