"""The exact derivative of the geometric Jacobian, for the searches that take Newton steps."""

from __future__ import annotations

from dataclasses import replace
from functools import lru_cache

import numpy as np

from reference.arrays import Array, Params
from reference.robot import Robot


def jacobian_derivative(robot: Robot, q: Array, params: Params) -> tuple[Array, Array, Array]:
    """For q (N, n): the poses, J (N, 6, n), and H (N, n, 6, n) with H[:, i] = ∂J/∂qᵢ."""
    plain, mixing = _uncoupled(robot)
    pose, jacobian = plain.pose_and_jacobian(q if mixing is None else q @ mixing.T, params)
    count, moves = len(jacobian), plain.dof
    # A joint turns the columns after it: (ωᵢ × vⱼ, ωᵢ × ωⱼ). For those before it, it only moves
    # the tool point: (ωⱼ × vᵢ, 0).
    spin: Array = np.zeros((count, moves, 3, 3))
    for k, (row, column) in enumerate(((2, 1), (0, 2), (1, 0))):
        spin[:, :, row, column], spin[:, :, column, row] = jacobian[:, 3 + k], -jacobian[:, 3 + k]
    spin = spin.reshape(count, 3 * moves, 3)
    linear = (spin @ jacobian[:, :3]).reshape(count, moves, 3, moves)
    angular = (spin @ jacobian[:, 3:]).reshape(count, moves, 3, moves)
    after = np.tri(moves, dtype=bool).T[:, None, :]
    linear = np.where(after, linear, linear.transpose(0, 3, 2, 1))
    derivative = np.concatenate([linear, angular * after], axis=2)
    if mixing is None:
        return pose, jacobian, derivative
    return pose, jacobian @ mixing, np.einsum("ai,Narj->Nirj", mixing, derivative @ mixing)


@lru_cache(maxsize=32)
def _uncoupled(robot: Robot) -> tuple[Robot, Array | None]:
    """A robot with a joint for each moving step, and the matrix from q to its joints, if any."""
    steps = []
    rows: list[Array] = []
    for step in robot.steps:
        if step.joints:
            row = np.zeros(robot.dof)
            for index, coefficient in step.joints:
                row[index] += coefficient
            step = replace(step, joints=((len(rows), 1.0),))
            rows.append(row)
        steps.append(step)
    mixing = np.array(rows).reshape(len(rows), robot.dof)
    if np.array_equal(np.abs(mixing), np.eye(robot.dof)):
        return robot, None
    return Robot(tuple(steps), [f"#{k}" for k in range(len(rows))], params=robot.params), mixing
