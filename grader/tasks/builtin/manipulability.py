"""Tasks on how well the tool can move and push: ellipsoids, measures and polygons."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any

import numpy as np

from grader.model.key import Returns
from grader.model.setup import Setup
from grader.tasks import wording
from grader.tasks.api import Option, Task, Unsuitable, task
from grader.tasks.builtin.other_rows import in_space_used
from grader.tasks.case import Case
from grader.tasks.draw import Input
from grader.tasks.guards import CONDITIONED_TOLERANCE, enough_joints, well_conditioned
from grader.wording.messages import Message, message
from reference import manipulability as measures
from reference.arrays import Array
from reference.singularities import singular_values

_MEASURES = {
    "mu1": message("μ1, the largest eigenvalue of J Jᵀ over its smallest"),
    "mu2": message("μ2, the product of the velocity ellipsoid's semi-axes"),
}


@task(
    needs="fixed robot",
    batched=True,
    options={
        "measure": Option("`mu1` is λmax/λmin of J Jᵀ; `mu2` is √det(J Jᵀ).", "mu2", ("mu1", "mu2"))
    },
    check=enough_joints,
    usable=well_conditioned,
    tolerance=CONDITIONED_TOLERANCE,
    mistakes={"det-no-abs": message("A product of lengths is never negative.")},
    returns=lambda setup: Returns(
        text=_MEASURES[setup.options["measure"]],
        annotation="float",
        conventions=(wording.which_jacobian(setup),),
    ),
)
def manipulability(case: Case) -> Array:
    """A manipulability measure."""
    matrix = in_space_used(case).jacobian()
    semi_axes = singular_values(matrix)
    value: Array
    if case.option("measure") == "mu1":
        value = np.square(semi_axes[..., 0] / semi_axes[..., -1])
        if case.makes(
            "extra-sqrt", message("It behaves as if it gave the ratio of the singular values.")
        ):
            value = np.sqrt(value)
        return (
            1 / value
            if case.makes("reciprocal", message("It behaves as if the ratio were upside down."))
            else value
        )
    value = np.asarray(semi_axes.prod(axis=-1))
    signed = message("It behaves as if det J were returned with its sign.")
    if matrix.shape[-1] == matrix.shape[-2] and case.makes("det-no-abs", signed):
        value = np.linalg.det(matrix)
    if case.makes(
        "extra-sqrt", message("It behaves as if the square root were taken once too often.")
    ):
        value = np.sqrt(value)
    return (
        value**2
        if case.makes("missing-sqrt", message("It behaves as if it gave det(J Jᵀ) itself."))
        else value
    )


def _ellipsoid_task(what: Message) -> Callable[..., Task]:
    def returned(setup: Setup) -> Returns:
        size = len(setup.rows)
        return Returns(
            text=wording.shaped(what, size, size),
            meaning="semi-axes",
            picture="ellipses" if setup.space in ("xy", "xyz") else "",
            conventions=(
                wording.which_jacobian(setup),
                message(
                    "Each column has the direction and the length of one semi-axis. Their order "
                    "and signs are free."
                ),
            ),
        )

    return task(
        needs="fixed robot",
        batched=True,
        options=wording.AXES_AND_ORDER,
        check=enough_joints,
        usable=well_conditioned,
        tolerance=CONDITIONED_TOLERANCE,
        mistakes={
            "transposed": message(
                "Does the ellipsoid lie in the space of the joints, or in that of the tool?"
            )
        },
        returns=returned,
    )


def _semi_axes(case: Case, of_forces: bool) -> Array:
    matrix = case.jacobian()
    square = matrix.shape[-1] == matrix.shape[-2]
    if square and case.makes(
        "transposed", message("It behaves as if the ellipsoid came from Jᵀ J, not from J Jᵀ.")
    ):
        matrix = matrix.swapaxes(-1, -2)
    other = case.makes(
        "reciprocal",
        message("It behaves as if the velocity and force ellipsoids had changed places."),
    )
    axes = (measures.force_ellipsoid if of_forces != other else measures.velocity_ellipsoid)(matrix)
    if case.makes(
        "missing-sqrt",
        message("It behaves as if the eigenvalues themselves were the semi-axes' lengths."),
    ):
        axes = axes * np.linalg.norm(axes, axis=-2, keepdims=True)
    return axes


@_ellipsoid_task(
    message("the principal semi-axes of the ellipsoid of tool velocities for joint rates of norm 1")
)
def velocity_ellipsoid(case: Case) -> Array:
    """The semi-axes of the velocity ellipsoid."""
    return _semi_axes(case, of_forces=False)


@_ellipsoid_task(
    message("the principal semi-axes of the ellipsoid of tool forces for joint torques of norm 1")
)
def force_ellipsoid(case: Case) -> Array:
    """The semi-axes of the force ellipsoid."""
    return _semi_axes(case, of_forces=True)


def _in_the_plane(setup: Setup) -> None:
    if setup.space != "xy":
        raise Unsuitable("a polygon lies in a plane, so it needs space: xy")
    enough_joints(setup)


def _polygon_task(
    limited: Message,
    units: tuple[str, str],
    what: Message,
    corners: Callable[[Array, Array], Array],
) -> Callable[..., Task]:
    def has_clear_corners(case: Case) -> Any:
        """No two corners nearly coincide, and none is nearly flat."""
        matrix = case.jacobian()
        directions = matrix / np.maximum(np.linalg.norm(matrix, axis=0), 1e-12)
        sines = np.outer(*directions) - np.outer(*directions[::-1])
        moving = np.linalg.norm(matrix, axis=0) > 1e-9
        apart = np.abs(sines[np.ix_(moving, moving)]) + np.eye(moving.sum())
        if not well_conditioned(case) or apart.min() < 0.05:
            return False
        points = corners(matrix, case["limits"])
        edges = np.linalg.norm(points - np.roll(points, 1, axis=0), axis=1)
        return edges.min() > 0.02 * np.abs(points).max()

    return task(
        needs="fixed robot",
        options={"frame": wording.FRAME},
        inputs=lambda setup: [
            Input(
                "limits",
                wording.per_joint(setup, limited, *units),
                ("n",),
                (0.5, 2.0),
            )
        ],
        check=_in_the_plane,
        usable=has_clear_corners,
        mistakes={
            "reciprocal": message(
                "Forces do not map like velocities. Start from the balance of power."
            )
        },
        tolerance=CONDITIONED_TOLERANCE,
        returns=lambda setup: Returns(
            text=what,
            meaning="point-set",
            picture="polygons",
            conventions=(
                wording.which_jacobian(setup),
                message("Give one corner (x, y) in each row, in any order."),
            ),
        ),
    )


@_polygon_task(
    message("each joint's largest speed, either way"),
    ("rad/s", "m/s"),
    message("the corners of the polygon of tool velocities within these limits"),
    measures.velocity_polygon,
)
def velocity_polygon(case: Case) -> Array:
    """The tool velocities within joint speed limits."""
    matrix = case.jacobian()
    if matrix.shape == (2, 2) and case.makes(
        "transposed", message("It behaves as if the Jacobian were transposed.")
    ):
        matrix = matrix.T
    return measures.velocity_polygon(matrix, case["limits"])


@_polygon_task(
    message("each joint's largest torque, either way"),
    ("N·m", "N"),
    message("the corners of the polygon of tool forces within these limits"),
    measures.force_polygon,
)
def force_polygon(case: Case) -> Array:
    """The tool forces within joint torque limits."""
    matrix = case.jacobian(for_wrench=True)
    if matrix.shape == (2, 2) and case.makes(
        "no-transpose", message("It behaves as if the Jacobian were not transposed.")
    ):
        matrix = matrix.T
    if case.makes(
        "reciprocal", message("It behaves as if the torques were mapped like joint rates."), 1.2
    ):
        return measures.velocity_polygon(matrix, case["limits"])
    return measures.force_polygon(matrix, case["limits"])
