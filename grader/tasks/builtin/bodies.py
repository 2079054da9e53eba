"""The masses and inertias of an exercise's robot, and the gravity that acts on them."""

from __future__ import annotations

from dataclasses import replace

import numpy as np

from grader.model.setup import Setup
from grader.tasks.api import Option, Unsuitable
from grader.tasks.case import Case
from grader.tasks.guards import model_of, spec_of
from grader.wording.messages import message
from reference.arrays import Array, transpose
from reference.dynamics import Body, bodies_of
from reference.expression import ZERO
from reference.transforms import skew

_G = 9.81
# Likelier than joints that turn the other way, which on many arms gives the same numbers.
GRAVITY_REVERSED = (message("It behaves as if gravity pointed the other way."), 0.7)
BODY_MISTAKES = ("mass-misplaced", "inertia-missing", "parallel-axis", "inertia-frame")
_POINT = ((ZERO,) * 3,) * 3
GRAVITY = Option(
    "In the base frame, m/s². By default 9.81 along -z, or along -y in `xy` and `se2`.",
    kind="numbers",
)


def gravity_of(setup: Setup) -> tuple[float, ...]:
    return tuple(setup.options.get("gravity") or ((0, -_G, 0) if setup.planar else (0, 0, -_G)))


def gravity_text(setup: Setup) -> str:
    return f"({', '.join(f'{g:g}' for g in gravity_of(setup))})"


def has_masses(setup: Setup) -> None:
    if not spec_of(setup).masses and not model_of(setup).inertias:
        raise Unsuitable("the robot has no masses. Give it masses:, or a URDF with <inertial>")
    if len(gravity_of(setup)) != 3:
        raise Unsuitable("gravity must be three numbers, such as [0, 0, -9.81]")


def _true_bodies(case: Case) -> list[Body]:
    """Those that move, in the order of the handout's table."""
    in_spec = [
        Body(
            mass.step,
            mass.mass.evaluate(case.params),
            case.vector(mass.at),
            np.stack([case.vector(row) for row in mass.inertia or _POINT], axis=-2),
        )
        for mass in spec_of(case.setup).masses
    ]
    at_rest = next(count for count, step in enumerate(case.robot.steps) if step.joints)
    return [body for body in (*in_spec, *bodies_of(case.robot)) if body.step > at_rest]


def placed_bodies(case: Case) -> list[Body]:
    """The bodies, with the mistakes in where their masses are."""
    at_origin = case.makes(
        "mass-misplaced",
        message("It behaves as if each mass sat at the origin of its link's frame."),
    )
    bodies = []
    for number, body in enumerate(_true_bodies(case), start=1):
        left_out = message(
            "It behaves as if mass {number}, counted from the base, were left out.", number=number
        )
        if not case.makes("mass-misplaced", left_out, 1.2):
            bodies.append(replace(body, centre=0 * body.centre) if at_origin else body)
    return bodies


def turning_bodies(case: Case) -> list[Body]:
    """The bodies, with the mistakes in their inertias too."""
    bodies = placed_bodies(case)
    if case.makes("inertia-missing", message("It behaves as if the links were point masses.")):
        bodies = [replace(body, inertia=0 * body.inertia) for body in bodies]
    twice = message("It behaves as if each inertia were moved off its centre of mass as well.")
    if case.makes("parallel-axis", twice, 1.1):
        bodies = [_with_parallel_axis_term(body) for body in bodies]
    unturned = case.makes(
        "inertia-frame", message("It behaves as if the inertias did not turn with their links.")
    )
    backwards = case.makes(
        "inertia-frame", message("It behaves as if each inertia were turned the wrong way."), 1.1
    )
    if not (unturned or backwards):
        return bodies
    rotations = case.robot.step_frames(case.q, case.params)[..., :3, :3]
    undone = rotations @ rotations if backwards else rotations
    return [_turned_back(body, undone[..., body.step, :, :]) for body in bodies]


def _with_parallel_axis_term(body: Body) -> Body:
    cross = skew(body.centre)
    return replace(body, inertia=body.inertia - body.mass[..., None, None] * (cross @ cross))


def _turned_back(body: Body, rotation: Array) -> Body:
    return replace(body, inertia=transpose(rotation) @ body.inertia @ rotation)
