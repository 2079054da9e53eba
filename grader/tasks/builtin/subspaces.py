"""Tasks whose answer is a basis: of joint motions that move nothing, or of lost directions."""

from __future__ import annotations

from collections.abc import Callable

import numpy as np

from grader.model.key import Returns
from grader.model.setup import Setup
from grader.tasks import wording
from grader.tasks.api import Task, task
from grader.tasks.builtin import singular_cases
from grader.tasks.builtin.other_rows import in_space_used
from grader.tasks.case import Case
from grader.tasks.draw import Draw
from grader.tasks.guards import model_of
from grader.wording.messages import Message, message
from reference import singularities, velocity
from reference.arrays import Array

_ANY_BASIS = message(
    "Any basis passes, with the vectors as rows or as columns. Where there is no such vector, "
    "return an empty list. Treat singular values below 1e-9 as zero."
)


def _always_present(setup: Setup, of_joints: bool) -> bool:
    spare = model_of(setup).dof - len(setup.rows)
    return spare > 0 if of_joints else spare < 0


def _basis_task(of_joints: bool, text: Callable[[Setup], Message]) -> Callable[..., Task]:
    def check(setup: Setup) -> None:
        if not _always_present(setup, of_joints):
            singular_cases.has_singularities(setup)

    def draw_cases(draw: Draw) -> Case:
        if _always_present(draw.setup, of_joints):
            return singular_cases.regular(draw, draw.count)
        return singular_cases.mixed(draw, 0.8)

    return task(
        needs="fixed robot",
        options={} if of_joints else wording.AXES_AND_ORDER,
        check=check,
        draw=draw_cases,
        returns=lambda setup: Returns(
            text=text(setup),
            meaning="subspace",
            conventions=(wording.which_jacobian(setup), _ANY_BASIS),
        ),
        practice_cases=10,
        tolerance=1e-3,
        robot_mistakes=False,
    )


def _jacobian(case: Case, for_wrench: bool = False) -> Array:
    matrix = singular_cases.denoised(case.jacobian(for_wrench=for_wrench))
    square = matrix.shape[0] == matrix.shape[1]
    if square and case.makes(
        "wrong-null-space", message("It behaves as if the null spaces of J and Jᵀ were confused.")
    ):
        return np.transpose(matrix)
    return matrix


@_basis_task(
    True,
    lambda setup: message(
        "a basis of the joint rates that leave the tool still, one vector of {size} entries in "
        "each row",
        size=wording.joints(setup),
    ),
)
def null_space(case: Case) -> Array:
    """A basis of the joint motions that move nothing."""
    return velocity.null_space(_jacobian(in_space_used(case))).T


@_basis_task(
    False,
    lambda setup: message(
        "a basis of the directions perpendicular to every velocity that the tool can have, one "
        "vector ({entries}) in each row",
        entries=wording.row_names(setup),
    ),
)
def lost_directions(case: Case) -> Array:
    """A basis of the directions in which the tool cannot move."""
    return singularities.lost_directions(_jacobian(case)).T


@_basis_task(
    False,
    lambda setup: wording.wrench_text(
        setup, message("a basis of the loads that need no joint torque, one in each row")
    ),
)
def structural_wrenches(case: Case) -> Array:
    """A basis of the forces that the structure bears alone."""
    return singularities.lost_directions(_jacobian(case, for_wrench=True)).T
