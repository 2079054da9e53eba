"""Tasks on cubic and quintic trajectories."""

from __future__ import annotations

from collections.abc import Callable
from functools import partial

import numpy as np

from grader.model.key import Returns
from grader.model.setup import Setup
from grader.tasks.api import Option, Task
from grader.tasks.builtin.profiles import (
    DURATION,
    ENDS,
    HINTS,
    STARTS_AT_ZERO,
    STATE,
    TIME,
    as_given,
    ends_apart,
)
from grader.tasks.builtin.transforms import transform_task
from grader.tasks.case import Case
from grader.tasks.draw import Draw, Input
from grader.tasks.wording import shaped
from grader.wording.messages import Message, message
from reference import trajectories
from reference.arrays import Array

_OPTIONS = {
    "gives": Option(
        "Position, velocity and acceleration at a time `t`; the position alone; or the "
        "coefficients, lowest power first.",
        "state",
        ("state", "position", "coefficients"),
    ),
    "ends": Option(
        "`moving` passes the velocities, and a quintic's accelerations, after `end`.",
        "rest",
        ("rest", "moving"),
    ),
    "joints": Option("So many at once, each with a column. Without it, one number.", kind="count"),
}
_END_RATES = {
    "start_velocity": message("the velocity at the start"),
    "end_velocity": message("the velocity at the end"),
    "start_acceleration": message("the acceleration at the start"),
    "end_acceleration": message("the acceleration at the end"),
}


def _rate_names(setup: Setup, degree: int) -> list[str]:
    return list(_END_RATES)[: degree - 1] if setup.options["ends"] == "moving" else []


def _inputs(degree: int, setup: Setup) -> list[Input]:
    joints = setup.options["joints"]
    values = ENDS | {name: _END_RATES[name] for name in _rate_names(setup, degree)}
    inputs = [
        Input(name, shaped(text, joints) if joints else text, (joints,) if joints else (), (-2, 2))
        for name, text in values.items()
    ]
    return [*inputs, DURATION] + ([] if setup.options["gives"] == "coefficients" else [TIME])


def _draw(draw: Draw) -> Case:
    case = ends_apart(draw)
    if "t" not in case.inputs:
        return case
    share = draw.dice.spread(np.array([0.05]), np.array([0.95]), draw.count)[:, 0]
    return case.with_inputs(t=(share * case["duration"]).round(3))


def _returned(degree: int, setup: Setup) -> Returns:
    gives, joints = setup.options["gives"], setup.options["joints"]
    what, rows = {
        "state": (STATE, [3]),
        "position": (message("the position at time t"), []),
        "coefficients": (message("the coefficients of 1, t, t², ... in that order"), [degree + 1]),
    }[gives]
    sizes = [*rows, joints] if joints else rows
    conventions: list[Message] = [STARTS_AT_ZERO]
    if setup.options["ends"] == "rest" and degree == 3:
        conventions.append(message("The velocity is zero at both ends."))
    elif setup.options["ends"] == "rest":
        conventions.append(message("The velocity and the acceleration are zero at both ends."))
    return Returns(
        text=shaped(what, *sizes) if sizes else what,
        annotation="np.ndarray" if sizes else "float",
        conventions=tuple(conventions),
    )


def _coefficients(case: Case, degree: int, duration: Array) -> Array:
    """(cases, joints, degree + 1)"""
    start, end = (case[name].reshape(len(case), -1) for name in ENDS)
    rates = [case[name].reshape(start.shape) for name in _rate_names(case.setup, degree)]
    for index, name in enumerate(_rate_names(case.setup, degree)):
        ignored = message("It behaves as if {name} were zero.", name=name)
        if case.makes("boundary-missed", ignored, 1.1):
            rates[index] = 0 * rates[index]
    if rates and case.makes("boundary-missed", message("It behaves as if both ends were at rest.")):
        rates = [0 * rate for rate in rates]
    unscaled = message("It behaves as if the rates at the ends were per duration, not per second.")
    if rates and case.makes("time-scaling", unscaled, 1.1):
        rates = [rate / duration ** (1 + index // 2) for index, rate in enumerate(rates)]
    if case.makes("term-missing", message("It behaves as if the distance to go were `end`.")):
        end = start + end
    if degree == 3:
        return trajectories.cubic_coefficients(start, end, duration, *rates)
    if case.makes("boundary-missed", message("It behaves as if the polynomial were a cubic."), 1.1):
        lower = trajectories.cubic_coefficients(start, end, duration, *rates[:2])
        return np.pad(lower, [(0, 0), (0, 0), (0, 2)])
    return trajectories.quintic_coefficients(start, end, duration, *rates)


def _answer(case: Case, degree: int) -> Array:
    duration = case["duration"][:, None]
    if case.makes("time-scaling", message("It behaves as if the duration were 1.")):
        duration = np.ones(duration.shape)
    terms = _coefficients(case, degree, duration)
    if case.option("gives") == "coefficients":
        per_duration = message("It behaves as if the polynomial's variable were t / duration.")
        if case.makes("time-scaling", per_duration):
            terms = terms * duration[..., None] ** np.arange(degree + 1)
        backwards = case.makes("power-order", message("It behaves as if the highest power led."))
        rows = terms[..., ::-1] if backwards else terms
    else:
        backwards = case.makes(
            "power-order", message("It behaves as if the coefficients were read backwards."), 1.1
        )
        terms = terms[..., ::-1] if backwards else terms
        rows = trajectories.polynomial_state(terms, case["t"][:, None])
        per_duration = message("It behaves as if the rates were per duration, not per second.")
        if case.makes("time-scaling", per_duration):
            rows = rows * duration[..., None] ** np.arange(3)
        once = message("It behaves as if the acceleration lacked one division by the duration.")
        if case.makes("time-scaling", once, 1.1):
            rows[..., 2] *= duration
    return as_given(case, rows.swapaxes(1, 2) if case.option("joints") else rows[:, 0])


def _polynomial_task(degree: int) -> Callable[[Callable[[Case], Array]], Task]:
    return transform_task(
        options=_OPTIONS,
        inputs=partial(_inputs, degree),
        draw=_draw,
        returns=partial(_returned, degree),
        mistakes=HINTS,
    )


@_polynomial_task(3)
def cubic(case: Case) -> Array:
    """The cubic polynomial between two positions."""
    return _answer(case, 3)


@_polynomial_task(5)
def quintic(case: Case) -> Array:
    """The quintic polynomial between two positions."""
    return _answer(case, 5)
