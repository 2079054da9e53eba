"""Rigid-body dynamics without friction: τ = M(q) q̈ + c(q, q̇) + g(q).

The bodies are the robot's `inertias`, unless `bodies` gives others. Gravity is in base axes.
"""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from reference.arrays import Array, Params, apply, as_array, transpose
from reference.errors import ModelError
from reference.robot import Robot
from reference.transforms import skew

GRAVITY = (0.0, 0.0, -9.81)


@dataclass(frozen=True, eq=False)
class Body:
    """A rigid body in the frame after `step` steps. Its arrays broadcast over the batch.

    `mass` is (...,), `centre` (..., 3), and `inertia` (..., 3, 3) about that centre.
    """

    step: int
    mass: Array
    centre: Array
    inertia: Array


def bodies_of(robot: Robot) -> list[Body]:
    """The robot's own `inertias`."""
    return [
        Body(each.step, np.array(each.mass), np.array(each.centre), np.array(each.inertia))
        for each in robot.inertias
    ]


def mass_matrix(
    robot: Robot,
    q: ArrayLike,
    params: Params | None = None,
    *,
    bodies: Sequence[Body] | None = None,
) -> Array:
    """M (..., n, n) = Σ m Jvᵀ Jv + Jωᵀ I Jω, with each body's Jacobian at its centre."""
    matrix = np.zeros((*robot.pose(q, params).shape[:-2], robot.dof, robot.dof))
    for body in bodies_of(robot) if bodies is None else bodies:
        _, inertia, linear, angular = _placed(robot, q, params, body)
        matrix = matrix + body.mass[..., None, None] * (transpose(linear) @ linear)
        matrix = matrix + transpose(angular) @ inertia @ angular
    return matrix


def kinetic_energy(
    robot: Robot,
    q: ArrayLike,
    qdot: ArrayLike,
    params: Params | None = None,
    *,
    bodies: Sequence[Body] | None = None,
) -> Array:
    """½ q̇ᵀ M q̇ (...,), in joules."""
    rates = as_array(qdot, "qdot", robot.dof)
    momenta = apply(mass_matrix(robot, q, params, bodies=bodies), rates)
    return np.asarray((rates * momenta).sum(axis=-1) / 2)


def inverse_dynamics(
    robot: Robot,
    q: ArrayLike,
    qdot: ArrayLike,
    qddot: ArrayLike,
    params: Params | None = None,
    gravity: ArrayLike = GRAVITY,
    *,
    bodies: Sequence[Body] | None = None,
) -> Array:
    """The torques (..., n) that give the joints the accelerations `qddot`.

    >>> pendulum, bob = Robot.from_chain("Ry(-q1) Tx(0.5)"), np.array(2.0)
    >>> body = Body(step=2, mass=bob, centre=np.zeros(3), inertia=np.zeros((3, 3)))
    >>> inverse_dynamics(pendulum, [0], [0], [1], bodies=[body])  # m l² q̈ + m g l
    array([10.31])
    """
    rates, accelerations = as_array(qdot, "qdot", robot.dof), as_array(qddot, "qddot", robot.dof)
    frames, down = robot.step_frames(q, params), as_array(gravity, "gravity", 3)
    motions = _frame_motions(robot, frames, rates, accelerations)
    torques = np.zeros(np.broadcast_shapes((*frames.shape[:-3], 1), rates.shape))
    for body in bodies_of(robot) if bodies is None else bodies:
        lever, inertia, linear, angular = _placed(robot, q, params, body)
        omega, alpha, origin = motions[body.step]
        force = body.mass[..., None] * (origin + _carried(omega, alpha, lever) - down)
        moment = apply(inertia, alpha) + np.cross(omega, apply(inertia, omega))
        torques = torques + apply(transpose(linear), force) + apply(transpose(angular), moment)
    return torques


def coriolis_torques(
    robot: Robot,
    q: ArrayLike,
    qdot: ArrayLike,
    params: Params | None = None,
    *,
    bodies: Sequence[Body] | None = None,
) -> Array:
    """The Coriolis and centrifugal torques c = C(q, q̇) q̇ (..., n)."""
    return inverse_dynamics(robot, q, qdot, np.zeros(robot.dof), params, (0, 0, 0), bodies=bodies)


def forward_dynamics(
    robot: Robot,
    q: ArrayLike,
    qdot: ArrayLike,
    torques: ArrayLike,
    params: Params | None = None,
    gravity: ArrayLike = GRAVITY,
    *,
    bodies: Sequence[Body] | None = None,
) -> Array:
    """The joint accelerations (..., n) under `torques`: M⁻¹ (τ - c - g)."""
    bias = inverse_dynamics(robot, q, qdot, np.zeros(robot.dof), params, gravity, bodies=bodies)
    spare = as_array(torques, "the torques", robot.dof) - bias
    matrix = mass_matrix(robot, q, params, bodies=bodies)
    try:
        return apply(np.asarray(np.linalg.inv(matrix), dtype=np.float64), spare)
    except np.linalg.LinAlgError:
        raise ModelError("the mass matrix is singular: some motion moves no mass") from None


def _placed(
    robot: Robot, q: ArrayLike, params: Params | None, body: Body
) -> tuple[Array, Array, Array, Array]:
    """In base axes: the way from the frame's origin to the centre, the inertia, Jv and Jω."""
    pose, jacobian = robot.pose_and_jacobian(q, params, step=body.step)
    rotation, angular = pose[..., :3, :3], jacobian[..., 3:, :]
    lever = apply(rotation, body.centre)
    linear = jacobian[..., :3, :] - skew(lever) @ angular
    return lever, rotation @ body.inertia @ transpose(rotation), linear, angular


def _carried(omega: Array, alpha: Array, lever: Array) -> Array:
    """The acceleration of a point of a turning body, less that of the point `lever` behind it."""
    return np.asarray(np.cross(alpha, lever) + np.cross(omega, np.cross(omega, lever)))


def _frame_motions(
    robot: Robot, frames: Array, rates: Array, accelerations: Array
) -> list[tuple[Array, Array, Array]]:
    """For the base and after each step: ω, its rate, and the origin's acceleration."""
    omega: Array = np.zeros(3)
    alpha, origin = omega, omega
    motions = [(omega, alpha, origin)]
    for count, step in enumerate(robot.steps):
        before, after = frames[..., count, :3, :], frames[..., count + 1, :3, :]
        if not step.rotation:
            origin = origin + _carried(omega, alpha, after[..., 3] - before[..., 3])
        for index, coefficient in step.joints:
            axis = coefficient * (before[..., :3] @ np.array(step.axis))
            speed, gain = axis * rates[..., index, None], axis * accelerations[..., index, None]
            if step.rotation:
                omega, alpha = omega + speed, alpha + gain + np.cross(omega, speed)
            else:
                origin = origin + gain + 2 * np.cross(omega, speed)
        motions.append((omega, alpha, origin))
    return motions
