"""Tasks that go from the tool's velocity back to the joints."""

from __future__ import annotations

from typing import Any

import numpy as np
from msgspec.structs import replace

from grader.model.key import Returns
from grader.model.setup import Setup
from grader.tasks import wording
from grader.tasks.api import Option, Unsuitable, task
from grader.tasks.builtin.jacobians import times
from grader.tasks.builtin.other_rows import in_space_used
from grader.tasks.case import Case
from grader.tasks.draw import Input
from grader.tasks.guards import CONDITIONED_TOLERANCE, model_of, square_jacobian, well_conditioned
from grader.tasks.sizes import either_way, length_unit
from grader.wording.messages import Message, counted, message
from reference import velocity
from reference.arrays import Array

_METHODS = {
    "inverse": message("The rates give exactly that velocity."),
    "pseudo-inverse": message(
        "Of the rates that come closest to that velocity, return the smallest."
    ),
    "damped": message(
        "Return the rates that minimise |J q̇ − v|² + λ² |q̇|², where λ is the damping."
    ),
}
_HINTS = {
    "reciprocal": message(
        "J takes joint rates to the tool's velocity. Which way do you need to go?"
    )
}
_SPARE_PART = message("Which part of the second aim leaves the tool still?")


def _velocity_input(setup: Setup, size: float = 1.0) -> Input:
    between = either_way(setup, size, (row < 3 for row in setup.rows))
    return Input("velocity", wording.velocity_text(setup), ("m",), between)


def _rate_inputs(setup: Setup) -> list[Input]:
    damping = Input("damping", message("the damping λ"), between=(0.05, 0.5))
    return [_velocity_input(setup), *([damping] if setup.options["method"] == "damped" else [])]


def _method_fits(setup: Setup) -> None:
    if setup.options["method"] == "inverse":
        square_jacobian(setup)


def _rates_returned(setup: Setup, *conventions: Message) -> Returns:
    return Returns(
        text=wording.joint_rates(setup),
        angular=wording.revolute_joints(setup),
        conventions=(wording.which_jacobian(setup), *conventions),
    )


def _rates(case: Case, matrix: Array, wanted: Array) -> Array:
    if case.makes(
        "transpose-for-inverse",
        message("It behaves as if the transpose of J stood for its inverse."),
    ):
        return times(matrix.swapaxes(-1, -2), wanted)
    if matrix.shape[-1] == matrix.shape[-2]:
        if case.makes("transposed", message("It behaves as if the Jacobian were transposed."), 1.2):
            matrix = matrix.swapaxes(-1, -2)
        if case.makes(
            "reciprocal", message("It behaves as if J itself were applied, not its inverse."), 1.2
        ):
            return times(matrix, wanted)
    if "damping" not in case.inputs or case.makes(
        "damping", message("It behaves as if there were no damping.")
    ):
        return velocity.pseudo_inverse_rates(matrix, wanted)
    damping = case["damping"]
    if case.makes("damping", message("It behaves as if the damping were not squared.")):
        damping = np.sqrt(damping)
    if case.makes(
        "damping",
        message("It behaves as if the damping were added to every entry, not to the diagonal."),
        1.2,
    ):
        spread = matrix @ matrix.swapaxes(-1, -2) + np.square(damping)[..., None, None]
        return times(matrix.swapaxes(-1, -2), velocity.pseudo_inverse_rates(spread, wanted))
    return velocity.damped_rates(matrix, wanted, damping)


@task(
    batched=True,
    options={
        **wording.AXES_AND_ORDER,
        "method": Option(
            "`damped` passes the damping after the velocity.", "pseudo-inverse", tuple(_METHODS)
        ),
    },
    inputs=_rate_inputs,
    check=_method_fits,
    usable=well_conditioned,
    mistakes=_HINTS,
    tolerance=CONDITIONED_TOLERANCE,
    returns=lambda setup: _rates_returned(setup, _METHODS[setup.options["method"]]),
)
def joint_velocities(case: Case) -> Array:
    """Joint rates for a tool velocity: by inverse, pseudo-inverse or damped least squares."""
    used = in_space_used(case)
    twist = np.zeros((*case.q.shape[:-1], 6))
    twist[..., case.setup.rows] = case["velocity"]
    return _rates(case, used.jacobian(), twist[..., used.setup.rows])


def _redundant(setup: Setup) -> None:
    if model_of(setup).dof <= len(setup.rows):
        raise Unsuitable(
            f"the robot has no joint to spare in {setup.space}. Choose a smaller space"
        )


@task(
    needs="fixed robot",
    batched=True,
    options=wording.AXES_AND_ORDER,
    inputs=lambda setup: [
        _velocity_input(setup),
        Input(
            "preferred",
            wording.per_joint(setup, message("a second aim for the joint rates"), "rad/s", "m/s"),
            ("n",),
        ),
    ],
    check=_redundant,
    mistakes={"wrong-null-space": _SPARE_PART, "ignores-argument": _SPARE_PART},
    usable=well_conditioned,
    tolerance=CONDITIONED_TOLERANCE,
    returns=lambda setup: _rates_returned(
        setup,
        message("Of all rates that give exactly that velocity, return the closest to `preferred`."),
    ),
)
def null_space_motion(case: Case) -> Array:
    """Joint rates for a tool velocity, with a second aim pursued in the null space."""
    matrix, preferred = case.jacobian(), case["preferred"]
    spare = times(velocity.null_projector(in_space_used(case).jacobian()), preferred)
    if case.makes(
        "wrong-null-space",
        message("It behaves as if `preferred` were projected onto the row space of J."),
    ):
        spare = preferred - spare
    if case.makes(
        "wrong-null-space",
        message("It behaves as if `preferred` were added without being projected."),
    ):
        spare = preferred
    ignored = message(
        "Your result does not change with {names:or}, and it should.", names=["`preferred`"]
    )
    if case.makes("ignores-argument", ignored, 0.8):
        spare = np.zeros_like(spare)
    return _rates(case, matrix, case["velocity"]) + spare


def _path(case: Case) -> list[Case]:
    """The configuration before each step, and the one after the last."""
    path = [case]
    stale = case.makes(
        "stale-jacobian",
        message("It behaves as if every step used the first configuration's Jacobian."),
    )
    for _ in range(case.option("steps")):
        rates = _rates(case, path[0 if stale else -1].jacobian(), case["velocity"])
        path.append(case.at(path[-1].q + case["dt"][..., None] * rates))
    return path


def _steps_conventions(setup: Setup) -> tuple[Message, Message]:
    steps = counted(
        "Take {count} explicit Euler step at this constant tool velocity.",
        "Take {count} explicit Euler steps at this constant tool velocity.",
        setup.options["steps"],
    )
    if setup.dof == len(setup.rows):
        return steps, message("A step uses the inverse of J at the configuration reached so far.")
    return steps, message(
        "A step uses the pseudo-inverse of J at the configuration reached so far."
    )


def _stays_regular(case: Case) -> Any:
    path = _path(case)
    # The whole way counts: an arm that swings to and fro at the rim magnifies every rounding.
    way = np.abs(np.diff([point.q for point in path], axis=0)).sum(axis=0)
    short = way < 1.2 * np.where(case.robot.revolute, 1.0, length_unit(case.setup))
    return np.all([well_conditioned(point) for point in path], axis=0) & short.all(axis=-1)


def _step_input(setup: Setup) -> Input:
    """More steps are shorter, so that the tool stays in the workspace."""
    steps = max(setup.options["steps"], 5)
    return Input(
        "dt", message("the length of a step, in seconds"), between=(0.25 / steps, 1 / steps)
    )


@task(
    needs="fixed robot",
    batched=True,
    options={**wording.AXES_AND_ORDER, "steps": Option("How many steps.", 5, kind="count")},
    inputs=lambda setup: [
        _velocity_input(setup, 0.3),
        _step_input(setup),
    ],
    usable=_stays_regular,
    mistakes=_HINTS,
    size_at_most=lambda case: 4 * np.abs(_path(case)[-1].q - case.q).max(axis=-1),
    tolerance=CONDITIONED_TOLERANCE,
    robot_mistakes=False,
    returns=lambda setup: replace(
        _rates_returned(setup, *_steps_conventions(setup)),
        text=wording.joint_values(setup, message("the joint values at the end")),
        meaning="angles",
    ),
)
def resolved_rate(case: Case) -> Array:
    """The configuration after some steps of resolved-rate control."""
    return _path(case)[-1].q
