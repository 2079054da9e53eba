"""The task on trapezoidal velocity profiles."""

from __future__ import annotations

import numpy as np

from grader.model.key import Returns
from grader.model.setup import Setup
from grader.tasks.api import Option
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
from grader.wording.messages import message
from reference import trajectories
from reference.arrays import Array

_GIVEN = {
    "limits": [
        Input("max_velocity", message("the largest speed allowed, above 0")),
        Input("max_acceleration", message("the size of the acceleration, above 0")),
    ],
    "acceleration": [
        DURATION,
        Input("acceleration", message("the size of the acceleration, above 0")),
    ],
    "velocity": [DURATION, Input("velocity", message("the cruising speed, above 0"))],
    "ramp": [DURATION, Input("ramp_time", message("how long it speeds up, in seconds"))],
}


def _timing(case: Case) -> tuple[Array, Array]:
    """The duration and the ramp time."""
    way, given = np.abs(case["end"] - case["start"]), case.option("given")
    if given == "limits":
        return trajectories.trapezoid_timing(way, case["max_velocity"], case["max_acceleration"])
    duration = case["duration"]
    if given == "acceleration":
        return duration, duration / 2 - np.sqrt(duration**2 / 4 - way / case["acceleration"])
    return duration, duration - way / case["velocity"] if given == "velocity" else case["ramp_time"]


def _draw(draw: Draw) -> Case:
    """Every twelve cases hold each phase in each direction, of a long move and of a short one."""
    case, index = ends_apart(draw), np.arange(draw.count)
    way = np.abs(case["end"] - case["start"])
    duration = draw.dice.uniform(*DURATION.between, [draw.count])
    ramp = duration * draw.dice.uniform(0.15, 0.4, [draw.count])
    speed = way / (duration - ramp)
    too_high = np.sqrt(way * speed / ramp) * draw.dice.uniform(1.2, 1.6, [draw.count])
    values = {
        "max_velocity": np.where(index % 12 < 6, speed, too_high),
        "max_acceleration": speed / ramp,
        "acceleration": speed / ramp,
        "velocity": speed,
        "ramp_time": ramp,
        "duration": duration,
    }
    given = _GIVEN[case.option("given")]
    case = case.with_inputs(**{item.name: values[item.name].round(3) for item in given})
    # Clear of the switches, where the acceleration has two values.
    duration, ramp = _timing(case)
    phase, share = index % 3, draw.dice.uniform(0.15, 0.85, [draw.count])
    cruises = duration - 2 * ramp > 0.05
    phase = np.where(cruises | (phase != 1), phase, 2)
    times = [share * ramp, ramp + share * (duration - 2 * ramp), duration - share * ramp]
    return case.with_inputs(t=np.choose(phase, times).round(3))


def _returned(setup: Setup) -> Returns:
    shape = message("From rest, it speeds up evenly, cruises, and slows down as it sped up.")
    quickest = message(
        "It is the quickest such motion within the limits, so a short one does not cruise."
    )
    conventions = (
        STARTS_AT_ZERO,
        shape,
        *([quickest] if setup.options["given"] == "limits" else []),
    )
    if setup.options["gives"] == "position":
        text = message("the position at time t")
        return Returns(text=text, annotation="float", conventions=conventions)
    return Returns(text=shaped(STATE, 3), row_units=(0, 1, 2), conventions=conventions)


def _always_cruising(case: Case) -> Array:
    """The three formulas of a long move, each until the time at which it would end."""
    way, t = case["end"] - case["start"], case["t"]
    speed, rate = case["max_velocity"], case["max_acceleration"]
    ramp, left = speed / rate, speed / rate + np.abs(way) / speed - t
    rising = np.stack([rate * t**2 / 2, rate * t, rate], axis=-1)
    falling = np.stack([np.abs(way) - rate * left**2 / 2, rate * left, -rate], axis=-1)
    cruising = np.stack([speed * (t - ramp / 2), speed, 0 * t], axis=-1)
    state = np.select([(t < ramp)[:, None], (left > ramp)[:, None]], [rising, cruising], falling)
    return np.asarray(np.sign(way)[:, None] * state + np.outer(case["start"], [1, 0, 0]))


@transform_task(
    options={
        "gives": Option(
            "Position, velocity and acceleration at a time `t`, or the position alone.",
            "state",
            ("state", "position"),
        ),
        "given": Option(
            "The limits of velocity and acceleration; or else the duration, with the "
            "acceleration, the cruising velocity or the ramp time.",
            "limits",
            tuple(_GIVEN),
        ),
    },
    inputs=lambda setup: [
        *(Input(name, text, between=(-2, 2)) for name, text in ENDS.items()),
        *_GIVEN[setup.options["given"]],
        TIME,
    ],
    draw=_draw,
    practice_cases=12,
    returns=_returned,
    mistakes=HINTS,
)
def trapezoid(case: Case) -> Array:
    """A trapezoidal velocity profile between two positions."""
    start, end, t = case["start"], case["end"], case["t"]
    duration, ramp = _timing(case)
    state = trajectories.trapezoid_state(start, end, duration, ramp, t)
    cruises = message("It behaves as if every move were long enough to reach the largest speed.")
    if case.option("given") == "limits" and case.makes("profile-phase", cruises):
        state = _always_cruising(case)
    rising, falling = t < ramp, t > duration - ramp
    position, velocity, acceleration = state.T  # views, through which `state` is changed
    if case.makes("term-factor", message("It behaves as if the ramps lacked the factor ½.")):
        position += (position - start) * rising + (position - end) * falling
    late = message("It behaves as if the cruise had run at full speed from t = 0.")
    if case.makes("profile-phase", late):
        position += velocity * ramp / 2 * ~(rising | falling)
    early = message("It behaves as if the cruise began at `start`.")
    if case.makes("profile-phase", early, 1.1):
        position -= velocity * ramp / 2 * ~(rising | falling)
    unbraked = message("It behaves as if the acceleration kept its sign while slowing down.")
    if case.makes("term-sign", unbraked):
        acceleration[falling] *= -1
    upwards = message("It behaves as if the motion always went in the positive direction.")
    mirrored = case.makes("direction-lost", upwards)
    unsigned = case.makes("direction-lost", message("It behaves as if the rates had no direction."))
    positive = message("It behaves as if the acceleration were positive in either direction.")
    outwards = case.makes("direction-lost", positive)
    if outwards:
        anchor = np.where(falling, end, start)
        position[:] = anchor + np.sign(end - start) * (position - anchor)
    if mirrored or unsigned or outwards:
        state[end < start, 1:] *= -1
    if mirrored:
        position[:] = start + np.abs(position - start)
    if case.makes("term-missing", message("It behaves as if the motion began at 0.")):
        position -= start
    return as_given(case, state)
