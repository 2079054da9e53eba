"""Joint torques and wrenches of a robot at rest.

A wrench has the same axes and row order as its Jacobian. A prismatic joint's torque is a force.
"""

from __future__ import annotations

from numpy.typing import ArrayLike

from reference.arrays import Array, Params, apply, as_array, as_matrices, transpose
from reference.robot import Robot
from reference.singularities import lost_directions
from reference.transforms import skew
from reference.velocity import pseudo_inverse


def joint_torques(jacobian: ArrayLike, wrench: ArrayLike) -> Array:
    """Torques (..., n) with which the tool exerts `wrench` (..., m): τ = Jᵀ w.

    >>> joint_torques([[0.0, 0.0], [2.0, 1.0]], [0.0, 3.0])
    array([6., 3.])
    """
    jacobian = as_matrices(jacobian)
    return apply(transpose(jacobian), as_array(wrench, "the wrench", jacobian.shape[-2]))


def holding_torques(jacobian: ArrayLike, load: ArrayLike) -> Array:
    """Torques (..., n) that hold an external wrench on the tool: τ = -Jᵀ w."""
    return -joint_torques(jacobian, load)


def tool_wrench(jacobian: ArrayLike, torques: ArrayLike) -> Array:
    """The wrench (..., m) that the tool exerts: J⁻ᵀ τ, by least squares if J has no inverse."""
    inverse = pseudo_inverse(jacobian)
    return apply(transpose(inverse), as_array(torques, "the torques", inverse.shape[-2]))


def structural_wrenches(jacobian: ArrayLike) -> Array:
    """An orthonormal basis (m, k) of ker Jᵀ: the wrenches that the structure bears alone."""
    return lost_directions(jacobian)


def point_jacobian(
    robot: Robot, q: ArrayLike, step: int, centre: ArrayLike, params: Params | None = None
) -> Array:
    """The linear Jacobian (..., 3, n) of the point `centre` (..., 3) of the frame after `step`."""
    pose, jacobian = robot.pose_and_jacobian(q, params, step=step)
    lever = apply(pose[..., :3, :3], as_array(centre, "the centre", 3))
    return jacobian[..., :3, :] - skew(lever) @ jacobian[..., 3:, :]


def gravity_torques(
    robot: Robot, q: ArrayLike, params: Params | None = None, gravity: ArrayLike = (0, 0, -9.81)
) -> Array:
    """Torques (..., n) that hold up `robot.inertias`: τ = -Σ mᵢ Jᵢᵀ g, with g in base axes."""
    gravity = as_array(gravity, "gravity", 3)
    torques = holding_torques(robot.jacobian(q, params)[..., :3, :], 0 * gravity)
    for point in robot.inertias:
        jacobian = point_jacobian(robot, q, point.step, point.centre, params)
        torques += holding_torques(jacobian, point.mass * gravity)
    return torques + 0.0
