"""Tasks on the Jacobian and the velocities that it gives."""

from __future__ import annotations

from dataclasses import replace
from typing import Any

import numpy as np

from grader.mistakes.of_the_jacobian import other_order
from grader.model.key import Returns
from grader.model.setup import Setup
from grader.tasks import wording
from grader.tasks.api import DEFAULT_TOLERANCE, Option, Unsuitable, task
from grader.tasks.builtin.forward import has_link_frames, which_frames
from grader.tasks.case import Case
from grader.tasks.guards import SUMMED_TOLERANCE
from grader.wording.messages import Message, Text, message
from reference.arrays import Array
from reference.transforms import rotation_to_rpy

_KIND = Option(
    "The velocity that the rows give: of the tool point, a space or body twist, or with "
    "roll-pitch-yaw rates.",
    "geometric",
    ("geometric", "space", "body", "analytic"),
)
_KINDS = {
    "space": message(
        "The velocity is the space twist: in base axes, with the linear part taken at the base's "
        "origin."
    ),
    "body": message(
        "The velocity is the body twist: in tool axes, with the linear part taken at the tool "
        "point."
    ),
    "analytic": message(
        "The angular part is the rates of roll, pitch and yaw, in that order, where the tool's "
        "rotation is Rz(yaw) Ry(pitch) Rx(roll) and |pitch| < π/2. The linear part is the tool "
        "point's velocity in base axes."
    ),
}
_METHODS = {
    "any": (),
    "analytic": (message("Finite differences are not accepted."),),
    "numeric": (
        message("Use finite differences, with a step of 0.001 or less. A formula is not accepted."),
    ),
}
_COARSE_STEP = 2e-3  # as a tolerance, it allows a forward difference with a step of 1e-3
_ANGLE_NAMES = {"ωx": message("roll"), "ωy": message("pitch"), "ωz": message("yaw")}


def times(matrix: Array, vector: Array) -> Array:
    product: Array = np.einsum("...mn,...n->...m", matrix, vector)
    return product


def _kind_fits(setup: Setup) -> None:
    kind = setup.options["kind"]
    if kind not in ("geometric", "body") and setup.options["frame"] == "tool":
        raise Unsuitable(f"kind: {kind} fixes its own axes, so leave out frame: tool")


def _meaning_of_rows(setup: Setup) -> Message:
    if setup.options["kind"] in _KINDS:
        return _KINDS[setup.options["kind"]]
    if min(setup.rows) >= 3 and wording.in_tool_axes(setup):
        return message("The rows give the tool's angular velocity, in tool axes.")
    if min(setup.rows) >= 3:
        return message("The rows give the tool's angular velocity, in base axes.")
    if wording.in_tool_axes(setup):
        return message("The rows give the tool point's velocity, in tool axes.")
    return message("The rows give the tool point's velocity, in base axes.")


def _angles_are_smooth(case: Case) -> Any:
    """Clear of gimbal lock, and of ±π, where differences of roll and yaw jump by a whole turn."""
    if case.option("kind") != "analytic":
        return np.ones(len(case), dtype=bool)
    pose, matrix = case.robot.pose_and_jacobian(case.q, case.params)
    roll, pitch, yaw = np.abs(rotation_to_rpy(pose[..., :3, :3])).T
    # An angle that no joint changes may stay at π, as the roll of a tool that points down does.
    turning = np.abs(matrix[..., 3:, :]).max(axis=-1) > 1e-4
    roll, yaw = roll * turning[..., :2].any(axis=-1), yaw * turning.any(axis=-1)
    return (pitch < 1) & (np.maximum(roll, yaw) < 3.1)


def _drawable(setup: Setup) -> str:
    return "arrows" if setup.options["kind"] != "space" and min(setup.rows) < 3 else ""


def _row_names(setup: Setup) -> list[Text]:
    renamed = _ANGLE_NAMES if setup.options["kind"] == "analytic" else {}
    return [renamed.get(name, name) for name in wording.velocity_entries(setup)]


def _entry_units(setup: Setup) -> tuple[int, ...]:
    """A turning joint's linear rows are lengths, and a sliding joint's are pure numbers."""
    joints = wording.joint_units(setup) or (0,)
    return tuple(row + 2 * joint for row in wording.row_units(setup) for joint in joints)


def _jacobian_returned(setup: Setup) -> Returns:
    return Returns(
        text=message(
            "the Jacobian, shape {shape}, with the rows {rows:comma} and a column for each joint",
            shape=wording.shape(len(setup.rows), wording.joints(setup)),
            rows=_row_names(setup),
        ),
        parts="columns",
        row_units=_entry_units(setup),
        picture=_drawable(setup),
        conventions=(
            _meaning_of_rows(setup),
            *_METHODS[setup.options["method"]],
        ),
    )


@task(
    batched=True,
    options={
        **wording.AXES_AND_ORDER,
        "kind": _KIND,
        "method": Option(
            "`analytic` refuses finite differences. `numeric` refuses a formula.",
            "any",
            tuple(_METHODS),
        ),
        "rows": Option(
            "Those of the space, or one kind alone.", "all", ("all", "linear", "angular")
        ),
    },
    tolerance=lambda setup: (
        _COARSE_STEP if setup.options["method"] == "numeric" else DEFAULT_TOLERANCE
    ),
    check=_kind_fits,
    usable=_angles_are_smooth,
    provides="jacobian",
    linear_in_lengths=True,
    returns=_jacobian_returned,
)
def jacobian(case: Case) -> Array:
    """The Jacobian: geometric, space, body or analytic."""
    other = {"linear": "angular", "angular": "linear"}.get(case.option("rows"))
    swapped = message("It behaves as if the linear and angular parts had changed places.")
    if other and not case.setup.planar and case.makes("twist-order", swapped):
        case = replace(
            case, setup=replace(case.setup, options={**case.setup.options, "rows": other})
        )
    return case.jacobian()


def _velocity_returned(setup: Setup) -> Returns:
    geometric = setup.options["kind"] == "geometric"
    rates = message(
        "the tool's velocity: ({entries:comma}) in {units}",
        entries=_row_names(setup),
        units=wording.velocity_units(setup),
    )
    return Returns(
        text=wording.velocity_text(setup) if geometric else rates,
        angular=wording.angular_rows(setup),
        row_units=wording.row_units(setup),
        picture=_drawable(setup),
        conventions=() if geometric else (_meaning_of_rows(setup),),
    )


@task(
    batched=True,
    options={**wording.AXES_AND_ORDER, "kind": _KIND},
    inputs=wording.rates_input,
    check=_kind_fits,
    usable=_angles_are_smooth,
    linear_in_lengths=True,
    tolerance=SUMMED_TOLERANCE,
    returns=_velocity_returned,
)
def tool_velocity(case: Case) -> Array:
    """The tool's velocity for given joint rates."""
    matrix, rates = case.jacobian(), case["qdot"]
    if case.makes(
        "degrees-input",
        message("It behaves as if the joint rates were in degrees per second."),
        1.3,
    ):
        rates = np.where(case.robot.revolute, np.radians(rates), rates)
    in_degrees = case.setup.units.angle == "deg"
    if (in_degrees or case.option("at_a_point")) and case.makes(  # where a handout gives them so
        "radians-input" if in_degrees else "degrees-input",
        message("It behaves as if the joint rates were left in degrees per second."),
    ):
        rates = np.where(case.robot.revolute, np.degrees(rates), rates)
    square = matrix.shape[-1] == matrix.shape[-2]
    if square and case.makes(
        "transposed", message("It behaves as if the Jacobian were transposed.")
    ):
        matrix = matrix.swapaxes(-1, -2)
    return times(matrix, rates)


def _link_velocities_returned(setup: Setup) -> Returns:
    rows = message(
        "Row i is the velocity of link frame i's origin, and its angular velocity, in base axes."
    )
    if setup.options["frame"] == "link":
        rows = message(
            "Row i is the velocity of link frame i's origin, and its angular velocity, in that "
            "frame's own axes."
        )
    return Returns(
        text=message(
            "a row ({entries}) for each link, shape {shape}, in {units}",
            entries=wording.row_names(setup),
            shape=wording.shape(wording.joints(setup), len(setup.rows)),
            units=wording.velocity_units(setup),
        ),
        parts="links",
        angular=wording.angular_rows(setup),
        row_units=wording.row_units(setup),
        conventions=(rows, which_frames(setup)),
    )


@task(
    batched=True,
    options={
        "frame": Option("The base's axes, or each link's own.", "base", ("base", "link")),
        "order": wording.ORDER,
    },
    inputs=wording.rates_input,
    check=has_link_frames,
    handout_shows="link frames",
    mistakes={
        "not-accumulated": message(
            "Each link moves with everything before it. What does it inherit from the last one?"
        )
    },
    returns=_link_velocities_returned,
)
def link_velocities(case: Case) -> Array:
    """The velocity of every link, propagated from the base outwards."""
    rates = case["qdot"] if case.joint_map is None else times(case.joint_map, case["qdot"])
    twists = case.robot.link_velocities(case.q, rates, case.params)
    if case.makes(
        "not-accumulated",
        message("It behaves as if no link inherited the linear velocity of the one before."),
    ):
        twists[..., :3] = np.diff(twists[..., :3], axis=-2, prepend=0)
    if case.makes(
        "cross-order", message("It behaves as if each cross product had its factors swapped.")
    ):
        sliding = case.robot.link_velocities(case.q, rates * ~case.robot.revolute, case.params)
        twists[..., :3] = 2 * sliding[..., :3] - twists[..., :3]
    if (case.option("frame") == "link") != case.makes(
        "wrong-frame", message("It behaves as if it used the other axes.")
    ):
        rotations = case.robot.link_frames(case.q, case.params)[..., :3, :3]
        twists = (twists.reshape(*twists.shape[:-1], 2, 3) @ rotations).reshape(twists.shape)
    rows = case.setup.rows
    if case.makes(
        "twist-order", message("It behaves as if the linear and angular parts had changed places.")
    ):
        rows = other_order(rows)
    return twists[..., rows]


_ACTUATIONS = ("underactuated", "fully actuated", "redundant")
_SPACES = {
    "xy": message("The task is the tool's position in the plane."),
    "se2": message("The task is the tool's position and angle in the plane."),
    "xyz": message("The task is the tool's position in space."),
    "se3": message("The task is the tool's position and orientation in space."),
}


@task(
    takes_q=False,
    takes_params=False,
    robot_mistakes=False,
    returns=lambda setup: Returns(
        text=message(
            "({fields}): the Jacobian's size, and the word for the arm: {words:or}",
            fields="rows, columns, actuation",
            words=wording.quoted(_ACTUATIONS),
        ),
        annotation="tuple[int, int, str]",
        meaning="integers",
        fields=("rows", "columns", "actuation"),
        labels=_ACTUATIONS,
        label_field=2,
        conventions=(_SPACES[setup.space],),
    ),
)
def jacobian_size(case: Case) -> list[int]:
    """The Jacobian's size, and whether the arm is redundant for the task."""
    rows, columns = len(case.setup.rows), case.robot.dof
    actuation = int(np.sign(columns - rows)) + 1
    if case.makes("transposed", message("It behaves as if rows and columns had changed places.")):
        rows, columns = columns, rows
    return [rows, columns, actuation]
