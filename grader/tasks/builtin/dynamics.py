"""Tasks on the equation of motion, τ = M(q) q̈ + c(q, q̇) + g(q)."""

from __future__ import annotations

from collections.abc import Callable, Hashable
from functools import partial
from typing import Any, Literal

import numpy as np

from grader.model.key import Returns
from grader.model.setup import Setup
from grader.tasks import wording
from grader.tasks.api import Unsuitable, task
from grader.tasks.builtin.bodies import (
    BODY_MISTAKES,
    GRAVITY,
    GRAVITY_REVERSED,
    gravity_of,
    gravity_text,
    has_masses,
    turning_bodies,
)
from grader.tasks.case import Case
from grader.tasks.draw import Input
from grader.tasks.guards import SUMMED_TOLERANCE, model_of, probe_configurations, spec_of
from grader.tasks.sizes import either_way
from grader.wording.messages import Message, message
from reference import dynamics
from reference.arrays import Array, apply, transpose
from reference.dynamics import Body

_Term = Literal["inertial", "coriolis", "gravity"]

# It lets 9.8 stand for 9.81, also where the other terms cancel most of the weight.
_ANY_G = 3e-3
_WORST_CONDITION = 1e3  # of M with a unit diagonal
_ACCELERATION = 5.0  # rad/s²: links of ordinary size then feel inertia about as much as weight
_EQUATION = message("The equation of motion is τ = M(q) q̈ + c(q, q̇) + g(q), without friction.")
_LEFT_OUT: dict[_Term, Message] = {
    "inertial": message("It behaves as if the term with the mass matrix were left out."),
    "coriolis": message("It behaves as if the Coriolis and centrifugal torques were left out."),
    "gravity": message("It behaves as if gravity were left out."),
}
_NEGATED: dict[_Term, tuple[Message, float]] = {
    "inertial": (
        message("It behaves as if the term with the mass matrix had the opposite sign."),
        1.1,
    ),
    "coriolis": (
        message("It behaves as if the Coriolis and centrifugal torques had the opposite sign."),
        1.0,
    ),
    "gravity": GRAVITY_REVERSED,
}

dynamics_task = partial(
    task,
    needs="fixed robot",
    batched=True,
    check=has_masses,
    handout_shows="inertias",
    mistakes={
        "mass-misplaced": message("Each link's mass moves with its centre of mass."),
        "reciprocal": message("The mass matrix takes accelerations to torques, not back."),
    },
)


def _each_on_its_own(setup: Setup) -> tuple[int, ...]:
    """A tolerance for each joint, lest the shoulder's large values hide a wrong wrist."""
    return tuple(range(model_of(setup).dof))


def _joint_map(case: Case) -> Array:
    return np.eye(case.robot.dof) if case.joint_map is None else case.joint_map


def _own(case: Case, kind: str, true: Array) -> Array:
    return case.own.answer(kind, case, true) if case.own else true


def _once(case: Case, term: Hashable, compute: Callable[[], Array]) -> Array:
    """The diagnosis tries many sets of mistakes, and most leave the bodies as they are."""
    in_bodies = frozenset(each for each in case.mistakes if each.id in BODY_MISTAKES)
    return case.remember((term, in_bodies), compute)


def _mass_matrix(case: Case, bodies: list[Body]) -> Array:
    matrix = _once(
        case, "M", lambda: dynamics.mass_matrix(case.robot, case.q, case.params, bodies=bodies)
    )
    matrix = transpose(_joint_map(case)) @ matrix @ _joint_map(case)
    uncoupled = message("It behaves as if the mass matrix had only its diagonal.")
    if case.makes("term-missing", uncoupled, 1.2):
        matrix = matrix * np.eye(case.robot.dof)
    return matrix


def _gyroscopic(case: Case, body: Body, rates: Array) -> Array:
    pose, jacobian = case.robot.pose_and_jacobian(case.q, case.params, step=body.step)
    angular = transpose(pose[..., :3, :3]) @ jacobian[..., 3:, :]
    omega = apply(angular, rates)
    return apply(transpose(angular), np.cross(omega, apply(body.inertia, omega)))


def _change_of_mass_matrix(case: Case, bodies: list[Body], rates: Array) -> Array:
    """Ṁ q̇"""
    step = 1e-5
    ahead, behind = (
        dynamics.mass_matrix(case.robot, case.q + way * rates, case.params, bodies=bodies)
        for way in (step, -step)
    )
    return apply((ahead - behind) / (2 * step), rates)


def _coriolis(case: Case, bodies: list[Body]) -> Array:
    def at(qdot: Array) -> Array:
        rates = apply(_joint_map(case), qdot)
        return _once(
            case,
            ("c", rates.tobytes()),
            lambda: dynamics.coriolis_torques(
                case.robot, case.q, rates, case.params, bodies=bodies
            ),
        )

    torques, rates = at(case["qdot"]), apply(_joint_map(case), case["qdot"])
    # What remains of the terms in squared rates, and of those in products of two rates.
    for symptom, name, squares, products in (
        (message("It behaves as if only the centrifugal terms counted."), "term-missing", 1, 0),
        (message("It behaves as if the centrifugal terms were left out."), "term-missing", 0, 1),
        (
            message("It behaves as if each product of two rates counted once."),
            "term-factor",
            1,
            0.5,
        ),
    ):
        if case.makes(name, symptom, 1.1):
            centrifugal = np.sum([at(case["qdot"] * one) for one in np.eye(case.robot.dof)], axis=0)
            torques = squares * centrifugal + products * (torques - centrifugal)
    for symptom, name, share in (
        (message("It behaves as if Lagrange's equation lacked ∂T/∂q."), "term-missing", 0),
        (message("It behaves as if ∂T/∂q counted twice."), "term-factor", 2),
        (message("It behaves as if ∂T/∂q had the opposite sign."), "term-sign", -1),
    ):
        if case.makes(name, symptom, 1.2):
            change = _once(
                case, ("dM", rates.tobytes()), lambda: _change_of_mass_matrix(case, bodies, rates)
            )
            torques = change + share * (torques - change)
    unspun = message("It behaves as if Euler's equation lacked its gyroscopic term.")
    if case.makes("term-missing", unspun, 1.1):
        for body in bodies:
            torques = torques - _gyroscopic(case, body, rates)
    return apply(transpose(_joint_map(case)), torques)


def _weight(case: Case, bodies: list[Body]) -> Array:
    rest, gravity = np.zeros(case.robot.dof), gravity_of(case.setup)
    torques = _once(
        case,
        "g",
        lambda: dynamics.inverse_dynamics(
            case.robot, case.q, rest, rest, case.params, gravity, bodies=bodies
        ),
    )
    return apply(transpose(_joint_map(case)), torques)


def _as_counted(case: Case, term: _Term, torques: Array) -> Array:
    if case.makes("term-sign", *_NEGATED[term]):
        torques = -torques
    return 0 * torques if case.makes("term-missing", _LEFT_OUT[term]) else torques


def _bias(case: Case, bodies: list[Body]) -> Array:
    """c + g"""
    coriolis = _as_counted(case, "coriolis", _own(case, "coriolis", _coriolis(case, bodies)))
    return coriolis + _as_counted(case, "gravity", _own(case, "gravity", _weight(case, bodies)))


def _with_gravity(setup: Setup) -> tuple[Message, ...]:
    gravity = message("Gravity is {gravity} m/s² in the base frame.", gravity=gravity_text(setup))
    return _EQUATION, gravity


def _accelerations(setup: Setup) -> Message:
    return wording.per_joint(setup, message("the joint accelerations"), "rad/s²", "m/s²")


@dynamics_task(
    provides="mass matrix",
    sized_by_joint=True,
    returns=lambda setup: Returns(
        text=wording.shaped(
            message("the mass matrix M, in SI units"), wording.joints(setup), wording.joints(setup)
        ),
        row_units=_each_on_its_own(setup),
        conventions=(_EQUATION,),
    ),
)
def mass_matrix(case: Case) -> Array:
    """The joint-space mass matrix."""
    return _mass_matrix(case, turning_bodies(case))


@dynamics_task(
    inputs=wording.rates_input,
    tolerance=SUMMED_TOLERANCE,
    returns=Returns(text=message("the kinetic energy of all links, in joules"), annotation="float"),
)
def kinetic_energy(case: Case) -> Array:
    """The kinetic energy for given joint rates."""
    matrix = _own(case, "mass matrix", _mass_matrix(case, turning_bodies(case)))
    twice: Array = (case["qdot"] * apply(matrix, case["qdot"])).sum(axis=-1)
    unhalved = case.makes("term-factor", message("It behaves as if the factor ½ were left out."))
    return twice if unhalved else twice / 2


@dynamics_task(
    inputs=wording.rates_input,
    provides="coriolis",
    sized_by_joint=True,
    tolerance=SUMMED_TOLERANCE,
    returns=lambda setup: Returns(
        text=wording.per_joint(
            setup, message("the Coriolis and centrifugal torques c"), "N·m", "N"
        ),
        row_units=_each_on_its_own(setup),
        conventions=(_EQUATION,),
    ),
)
def coriolis_torques(case: Case) -> Array:
    """The Coriolis and centrifugal torques C(q, q̇) q̇."""
    bodies = turning_bodies(case)
    torques = _coriolis(case, bodies)
    if case.makes("term-extra", message("It behaves as if the gravity torques were included.")):
        torques = torques + _weight(case, bodies)
    return torques


def _acceleration_range(setup: Setup) -> tuple[Any, Any]:
    return either_way(setup, _ACCELERATION, wording.joint_units(setup))


@dynamics_task(
    options={"gravity": GRAVITY},
    inputs=lambda setup: [
        *wording.rates_input(setup),
        Input("qddot", _accelerations(setup), ("n",), _acceleration_range(setup)),
    ],
    tolerance=_ANY_G,
    sized_by_joint=True,
    returns=lambda setup: Returns(
        text=wording.torques(setup),
        row_units=_each_on_its_own(setup),
        conventions=_with_gravity(setup),
    ),
)
def inverse_dynamics(case: Case) -> Array:
    """The torques that produce given joint accelerations."""
    bodies = turning_bodies(case)
    matrix = _own(case, "mass matrix", _mass_matrix(case, bodies))
    return _as_counted(case, "inertial", apply(matrix, case["qddot"])) + _bias(case, bodies)


def _typical_mass_matrices(setup: Setup) -> Array:
    spec = spec_of(setup)
    case = Case(setup, spec.model, probe_configurations(spec), spec.typical_params, {})
    return _mass_matrix(case, turning_bodies(case))


def _are_invertible(matrices: Array) -> Any:
    diagonal = np.diagonal(matrices, axis1=-2, axis2=-1)
    scale = np.sqrt(np.maximum(diagonal, 1e-12 * diagonal.max(initial=1e-300)))
    sizes = np.linalg.eigvalsh(matrices / (scale[..., None] * scale[..., None, :]))
    return sizes[..., 0] * _WORST_CONDITION > np.maximum(sizes[..., -1], 1.0)


def _every_motion_moves_mass(setup: Setup) -> None:
    has_masses(setup)
    if not _are_invertible(_typical_mass_matrices(setup)).any():
        raise Unsuitable(
            "its mass matrix is singular: some motion moves no mass. Give each link a mass and an "
            "inertia"
        )


def _torques_input(setup: Setup) -> Input:
    """Each joint gets torques that suit what it carries."""
    carried = np.diagonal(_typical_mass_matrices(setup), axis1=-2, axis2=-1).mean(axis=0)
    most = np.maximum(carried, 1e-9) * _acceleration_range(setup)[1]
    most = np.array([float(f"{each:.1g}") for each in most])
    return Input("torques", wording.torques(setup), ("n",), (-most, most))


@dynamics_task(
    options={"gravity": GRAVITY},
    inputs=lambda setup: [*wording.rates_input(setup), _torques_input(setup)],
    check=_every_motion_moves_mass,
    usable=lambda case: _are_invertible(_mass_matrix(case, turning_bodies(case))),
    tolerance=_ANY_G,
    returns=lambda setup: Returns(
        text=_accelerations(setup),
        angular=wording.revolute_joints(setup),
        row_units=wording.joint_units(setup),
        conventions=_with_gravity(setup),
    ),
)
def forward_dynamics(case: Case) -> Array:
    """The joint accelerations that given torques produce."""
    bodies = turning_bodies(case)
    matrix, bias = _own(case, "mass matrix", _mass_matrix(case, bodies)), _bias(case, bodies)
    if case.makes("term-sign", message("It behaves as if c and g were added to the torques.")):
        bias = -bias
    if not case.makes("reciprocal", message("It behaves as if the mass matrix were not inverted.")):
        matrix = np.asarray(np.linalg.pinv(matrix, 1e-13), dtype=np.float64)
    return apply(matrix, case["torques"] - bias)
