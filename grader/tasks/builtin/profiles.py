"""What the tasks on motion profiles share."""

from __future__ import annotations

import numpy as np

from grader.tasks.case import Case
from grader.tasks.draw import Draw, Input
from grader.wording.messages import message
from reference.arrays import Array

ENDS = {"start": message("the position at the start"), "end": message("the position at the end")}
# Above 1, so that each power of it differs from the next.
DURATION = Input("duration", message("how long the motion takes, in seconds"), between=(1.3, 3))
TIME = Input("t", message("a time during the motion, in seconds"))
STATE = message("the position, the velocity and the acceleration at time t")
STARTS_AT_ZERO = message("The motion begins at t = 0. Rates are per second.")
HINTS = {
    "scale": message("Check any factor that multiplies the result."),
    "term-missing": message("Does your motion begin at `start`, and finish at `end`?"),
}


def ends_apart(draw: Draw) -> Case:
    """Cases that go up and down in turn, by a distance that shows."""
    case = draw.generic()
    way = draw.dice.uniform(0.5, 2.5, case["start"].shape)
    way[1::2] *= -1
    return case.with_inputs(end=(case["start"] + way).round(3))


def as_given(case: Case, rows: Array) -> Array:
    """What the exercise asks for, of rows (cases, rows, ...) that begin with the position."""
    return np.asarray(rows[:, 0] if case.option("gives") == "position" else rows)
