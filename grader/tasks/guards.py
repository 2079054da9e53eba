"""Checks that several tasks make of a robot, or of a case's conditioning."""

from __future__ import annotations

from typing import Any

import numpy as np

from grader.model.robots import RobotSpec
from grader.model.setup import Setup
from grader.tasks.api import Unsuitable
from grader.tasks.case import Case
from reference import Robot
from reference.arrays import Array

# Beyond this, a sound finite-difference Jacobian no longer gives the answer to tolerance.
_WORST_CONDITION = 60.0
# The relative error that a forward difference with a step of 1e-4 can leave in such an answer.
CONDITIONED_TOLERANCE = 3e-3
# The same for J times a vector, whose terms can cancel while their errors add up.
SUMMED_TOLERANCE = 6e-4


def spec_of(setup: Setup) -> RobotSpec:
    if setup.robot is None:
        raise Unsuitable("it needs a robot")
    return setup.robot


def model_of(setup: Setup) -> Robot:
    model = spec_of(setup).model
    if model is None:
        raise Unsuitable("it needs one fixed robot, not a random one")
    return model


def probe_configurations(spec: RobotSpec) -> Array:
    """A few configurations in general position, for facts that hold everywhere."""
    q: Array = spec.limits[:, 0] + np.outer([0.137, 0.419, 0.883], np.ptp(spec.limits, axis=1))
    return q


def turns_in_the_plane(setup: Setup) -> None:
    """A planar pose exists only where the tool's z axis stays the base's."""
    spec = spec_of(setup)
    if spec.model is None:
        flat = spec.random is not None and spec.random.form == "planar-chain"
    else:
        q = probe_configurations(spec)
        flat = bool(np.allclose(spec.model.pose(q, spec.typical_params)[:, 2, 2], 1))
    if not flat:
        raise Unsuitable(
            f'the tool of "{spec.name}" tilts out of the xy plane, so it has no planar pose. '
            "Use space: se3"
        )


def square_jacobian(setup: Setup) -> None:
    rows, columns = len(setup.rows), model_of(setup).dof
    if rows != columns:
        raise Unsuitable(
            f"it needs a square Jacobian, and in {setup.space} this one is {rows}×{columns}"
        )


def enough_joints(setup: Setup) -> None:
    rows, columns = len(setup.rows), model_of(setup).dof
    if rows > columns:
        raise Unsuitable(
            f"it needs at least as many joints as {setup.space} has dimensions, and the Jacobian "
            f"is {rows}×{columns}. Choose a smaller space"
        )


def well_conditioned(case: Case) -> Any:
    """Whether the Jacobian is far from singular, whatever the robot's size."""
    matrix = case.jacobian().copy()
    size = np.maximum(case.robot.reach(case.params, mounting=False), 1e-9)
    linear = [index for index, row in enumerate(case.setup.rows) if row < 3]
    lever = np.abs(matrix[..., linear, :][..., case.robot.revolute]).max(axis=(-1, -2), initial=0)
    size = np.where(lever > 0, np.maximum(lever, 0.3 * size), 1.0)[..., None, None]
    matrix[..., linear, :] /= np.where(case.robot.revolute, size, 1.0)
    values = np.linalg.svd(matrix, compute_uv=False)
    if (
        values.shape[-1] == 1 and case.robot.revolute.all()
    ):  # one value has no other to compare with
        return values[..., 0] * _WORST_CONDITION > 1
    return values[..., -1] * _WORST_CONDITION > values[..., 0]
