"""Tasks on forces and torques at rest."""

from __future__ import annotations

from collections.abc import Callable

import numpy as np

from grader.mistakes.of_the_jacobian import SWAPPED_WRENCH, other_order
from grader.model.key import Returns
from grader.tasks import wording
from grader.tasks.api import Task, task
from grader.tasks.builtin.bodies import (
    GRAVITY,
    GRAVITY_REVERSED,
    gravity_of,
    gravity_text,
    has_masses,
    placed_bodies,
)
from grader.tasks.builtin.jacobians import times
from grader.tasks.case import Case
from grader.tasks.draw import Input
from grader.tasks.guards import (
    CONDITIONED_TOLERANCE,
    SUMMED_TOLERANCE,
    model_of,
    square_jacobian,
    well_conditioned,
)
from grader.tasks.sizes import either_way
from grader.wording.messages import Message, message
from reference import statics, velocity
from reference.arrays import Array

_ANY_G = 1.5e-3  # as a tolerance, it lets 9.8 and 9.80665 stand for 9.81
_EXERTED = message("the load that the tool exerts")


def _torque_task(load: Message, sign: Message) -> Callable[..., Task]:
    return task(
        batched=True,
        options=wording.AXES_AND_ORDER,
        inputs=lambda setup: [
            Input(
                "wrench",
                wording.wrench_text(setup, load),
                ("m",),
                either_way(setup, 10, wording.row_units(setup)),
            )
        ],
        linear_in_lengths=True,
        tolerance=SUMMED_TOLERANCE,
        returns=lambda setup: Returns(
            text=wording.torques(setup),
            row_units=wording.joint_units(setup),
            conventions=(sign, message("There is no gravity.")),
        ),
    )


def _torques(case: Case) -> Array:
    matrix, wrench = case.jacobian(for_wrench=True), case["wrench"]
    asked = case.setup.rows
    rows = other_order(asked) if case.makes(*SWAPPED_WRENCH) else asked
    if case.makes(
        "wrench-order",
        message("It behaves as if the wrench's two halves were exchanged before use."),
        1.05,
    ):
        wrench = wrench[..., [asked.index(row) for row in other_order(asked)]]
    as_given = case.makes(
        "no-transpose", message("It behaves as if J were applied without its transpose.")
    )
    sorted_rows = case.makes(
        "no-transpose",
        message("It behaves as if J, with its linear rows first, were not transposed."),
        1.05,
    )
    kept = list(range(len(rows)))
    if case.makes("moment-dropped", message("It behaves as if the wrench had no moment.")):
        wrench = wrench * (np.array(rows) < 3)
        kept = kept if len(kept) == case.robot.dof else [k for k in kept if rows[k] < 3]
    if (as_given or sorted_rows) and len(kept) == case.robot.dof:
        kept = sorted(kept, key=rows.__getitem__) if sorted_rows else kept
        return times(matrix[..., kept, :], wrench[..., kept])
    if case.makes(
        "inverse-for-transpose",
        message("It behaves as if the inverse of J stood for its transpose."),
        2.5,
    ):
        return velocity.pseudo_inverse_rates(matrix, wrench)
    return statics.joint_torques(matrix, wrench)


@_torque_task(
    _EXERTED,
    message("The joints drive the tool, which exerts this load on its surroundings."),
)
def joint_torques(case: Case) -> Array:
    """The torques with which the tool exerts a wrench."""
    return _torques(case)


@_torque_task(
    message("the load that acts on the tool"),
    message(
        "The surroundings exert this load on the tool, and the joints hold the arm still against "
        "it."
    ),
)
def holding_torques(case: Case) -> Array:
    """The torques that hold the arm against an external wrench."""
    return -_torques(case)


@task(
    needs="fixed robot",
    batched=True,
    options=wording.AXES_AND_ORDER,
    inputs=lambda setup: [
        Input(
            "torques",
            wording.torques(setup),
            ("n",),
            either_way(setup, 5, model_of(setup).revolute),
        )
    ],
    check=square_jacobian,
    usable=well_conditioned,
    tolerance=CONDITIONED_TOLERANCE,
    returns=lambda setup: Returns(
        text=wording.wrench_text(setup, _EXERTED),
        row_units=wording.row_units(setup),
        conventions=(message("The tool is held still."), message("There is no gravity.")),
    ),
)
def tool_wrench(case: Case) -> Array:
    """The wrench that given joint torques make the tool exert."""
    matrix = case.jacobian(for_wrench=True)
    if case.makes(
        "no-transpose", message("It behaves as if J were inverted without its transpose.")
    ):
        matrix = matrix.swapaxes(-1, -2)
    if case.makes(
        "transpose-for-inverse",
        message("It behaves as if J stood for the inverse of its transpose."),
        1.2,
    ):
        return times(matrix, case["torques"])
    return statics.tool_wrench(matrix, case["torques"])


@task(
    needs="fixed robot",
    batched=True,
    options={"gravity": GRAVITY},
    provides="gravity",
    check=has_masses,
    tolerance=_ANY_G,
    handout_shows="masses",
    returns=lambda setup: Returns(
        text=wording.torques(setup),
        conventions=(
            message(
                "The torques hold the arm still against its own weight. Gravity is {gravity} m/s² "
                "in the base frame.",
                gravity=gravity_text(setup),
            ),
        ),
    ),
)
def gravity_torques(case: Case) -> Array:
    """The torques that hold the arm against gravity."""
    total = np.zeros(case.q.shape)
    for body in placed_bodies(case):
        matrix = statics.point_jacobian(case.robot, case.q, body.step, body.centre, case.params)
        weight = body.mass[..., None] * np.array(gravity_of(case.setup))
        total -= statics.joint_torques(matrix, weight)
    if case.makes("negated", *GRAVITY_REVERSED):
        total = -total
    return total if case.joint_map is None else statics.joint_torques(case.joint_map, total)
