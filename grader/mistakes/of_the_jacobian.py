"""The Jacobian, with the mistakes that students make in building it."""

from __future__ import annotations

from itertools import pairwise
from typing import Any

import numpy as np

from grader.mistakes.of_assembly import robot_as_built
from grader.mistakes.of_the_pose import with_base
from grader.model.case import CaseData
from grader.wording.messages import Message, counted, message
from reference import Robot
from reference.arrays import Array
from reference.jacobian_forms import form_matrix
from reference.transforms import adjoint, invert_pose, twist_exp

_OTHER_KINDS = {
    "geometric": message("It behaves as if it were the geometric Jacobian at the tool point."),
    "space": message(
        "It behaves as if it gave the space twist, which is taken at the base's origin."
    ),
    "analytic": message("It behaves as if its angular rows were roll, pitch and yaw rates."),
}
_WRENCH_IN = {
    "base": message("It behaves as if the wrench were given in base axes."),
    "tool": message("It behaves as if the wrench were given in tool axes."),
}
_COMPONENTS_IN = {
    "base": message("It behaves as if the components were in base axes."),
    "tool": message("It behaves as if the components were in tool axes."),
}
_TWISTS = {
    "space": message("It behaves as if it gave the space twist."),
    "body": message("It behaves as if it gave the body twist."),
}
_HALF_IN_BASE_AXES = (
    message("It behaves as if the linear part alone stayed in base axes."),
    message("It behaves as if the angular part alone stayed in base axes."),
)
SWAPPED_WRENCH = (
    "wrench-order",
    message("It behaves as if force and moment had changed places in the wrench."),
)
_SWAPPED_TWIST = (
    "twist-order",
    message("It behaves as if the linear and angular parts had changed places."),
)
_SLIDER_TURNS = message("It behaves as if each prismatic joint had a revolute joint's column.")
_CROSSED = message("It behaves as if each cross product had its factors swapped.")
_LEVERS = {
    "from the base": (message("It behaves as if each lever arm started at the base."), 1.0),
    "from the next": (
        message("It behaves as if each lever arm started at the far end of its joint's link."),
        1.0,
    ),
    "from the previous": (
        message("It behaves as if each lever arm started one joint too early."),
        1.5,
    ),
    "to the joint": (
        message("It behaves as if each lever arm ran from the base to the joint."),
        1.5,
    ),
    "one link": (message("It behaves as if each lever arm ended with its joint's own link."), 1.2),
}
_FRAMES = {
    "next frame": (
        message("It behaves as if each column took its axis and origin from the next frame."),
        1.1,
    ),
    "previous frame": (
        message("It behaves as if each column took its axis and origin from the previous frame."),
        1.3,
    ),
    "previous joint": (
        message(
            "It behaves as if each column took the axis and origin of the joint before its own."
        ),
        1.3,
    ),
    "next joint": (
        message(
            "It behaves as if each column took the axis and origin of the joint after its own."
        ),
        1.4,
    ),
}
_ANGULAR_FRAMES = {  # the linear rows often come from differentiating, and are right
    "next frame's spin": (
        message("It behaves as if the angular rows took each axis from the next frame."),
        1.2,
    ),
}
_NOT_CROSSED = {
    "arm itself": (
        message("It behaves as if the linear rows held the lever arms themselves."),
        1.4,
    ),
    "origins": (message("It behaves as if the linear rows held the links' positions."), 1.6),
    "offsets": (message("It behaves as if the linear rows held each link's own offset."), 1.7),
}
_ROUNDED = {
    decimals: counted(
        "It behaves as if J were rounded to {count} decimal before it was used.",
        "It behaves as if J were rounded to {count} decimals before it was used.",
        decimals,
    )
    for decimals in (2, 3, 4)
}
_AXES = {
    "local": (message("It behaves as if each joint's axis were left in its own frame."), 1.0),
    "home": (message("It behaves as if each joint's axis stayed as it is at q = 0."), 1.1),
    "angular": (
        message("It behaves as if the angular rows kept each joint's axis in its own frame."),
        1.2,
    ),
    "linear": (
        message("It behaves as if the linear rows kept each joint's axis in its own frame."),
        1.4,
    ),
    "linear home": (
        message("It behaves as if the linear rows kept each joint's axis as it is at q = 0."),
        1.4,
    ),
    "angular home": (
        message("It behaves as if the angular rows kept each joint's axis as it is at q = 0."),
        1.3,
    ),
}


def _chosen(case: CaseData, name: str, ways: dict[str, tuple[Message, float]]) -> str:
    made = [way for way, (symptom, rarity) in ways.items() if case.makes(name, symptom, rarity)]
    return made[0] if made else ""


def _by_columns(
    case: CaseData, robot: Robot, tip: Array, lever: str, axis: str, turn: bool
) -> Array:
    """Columns [u × r; u] and [u; 0], from mistaken axes u and lever arms r."""
    first_steps = [
        min(k for k, step in enumerate(robot.steps) if joint in dict(step.joints))
        for joint in range(robot.dof)
    ]
    local = np.array(
        [
            np.multiply(robot.steps[k].axis, dict(robot.steps[k].joints)[joint])
            for joint, k in enumerate(first_steps)
        ]
    )

    def carried(frames: Array) -> Array:
        axes: Array = np.einsum("...jab,jb->...ja", frames[..., :3, :3], local)
        return axes

    def joint_frames(q: Array) -> Array:
        return robot.step_frames(q, case.params, steps=first_steps)

    steps = [*first_steps, 0, *robot.link_steps]
    both = case.remember(
        ("frames", robot), lambda: robot.step_frames(case.q, case.params, steps=steps)
    )
    own, links = np.split(both, [robot.dof], axis=-3)
    following, preceding = links[..., 1:, :, :], links[..., :-1, :, :]
    frames = {"next frame": following, "previous frame": preceding}.get(lever, own)
    start, end = frames[..., :3, 3], tip[..., None, :]
    start, end = {
        "from the base": (0 * start, end),
        "from the next": (following[..., :3, 3], end),
        "from the previous": (with_base(own)[..., :-1, :3, 3], end),
        "to the joint": (0 * start, start),
        "one link": (start, following[..., :3, 3]),
    }.get(lever, (start, end))
    axes = spin = carried(frames)
    if lever in ("previous joint", "next joint"):
        axes, start = _of_neighbours(axes, start, links, lever == "next joint")
        spin = axes
    if lever == "next frame's spin":
        spin = carried(following)
    if axis == "row":
        axes = spin = carried(frames[..., :3, :3].swapaxes(-1, -2))
    elif axis:
        stale = carried(joint_frames(0 * case.q)) if axis.endswith("home") else local
        stale = np.broadcast_to(stale, axes.shape)
        axes = axes if axis.startswith("angular") else stale
        spin = spin if axis.startswith("linear") else stale
    turns = (robot.revolute | turn)[:, None]
    swept = np.cross(axes, end - start)
    if lever == "arm itself":
        swept = end - start
    elif lever == "origins":
        swept = following[..., :3, 3]
    elif lever == "offsets":
        swept = (invert_pose(preceding) @ following)[..., :3, 3]
    return np.concatenate([np.where(turns, swept, axes), spin * turns], axis=-1).swapaxes(-1, -2)


def _of_neighbours(axes: Array, origins: Array, links: Array, later: bool) -> tuple[Array, Array]:
    """Each joint's neighbour's axis and origin. At the ends, the base or the tool gives its z."""
    if later:
        end = links[..., -1:, :3, :]
        pairs = ((axes[..., 1:, :], end[..., 2]), (origins[..., 1:, :], end[..., 3]))
    else:
        end = links[..., :1, :3, :]
        pairs = ((end[..., 2], axes[..., :-1, :]), (end[..., 3], origins[..., :-1, :]))
    return np.concatenate(pairs[0], axis=-2), np.concatenate(pairs[1], axis=-2)


def _linear_negated(matrix: Array, columns: Any) -> Array:
    matrix = matrix.copy()
    matrix[..., :3, columns] *= -1
    return matrix


def _sliders_spinning(case: CaseData, robot: Robot, matrix: Array) -> Array:
    if case.makes(
        "prismatic-as-revolute",
        message("It behaves as if a prismatic joint also turned the tool."),
        1.2,
    ):
        matrix = matrix.copy()
        matrix[..., 3:, ~robot.revolute] = matrix[..., :3, ~robot.revolute]
    if case.makes(
        "prismatic-as-revolute",
        message("It behaves as if a prismatic joint turned like its neighbour."),
        1.3,
    ):
        turning = np.flatnonzero(robot.revolute)
        nearest = [turning[np.abs(turning - joint).argmin()] for joint in range(robot.dof)]
        matrix = np.concatenate([matrix[..., :3, :], matrix[..., 3:, nearest]], axis=-2)
    return matrix


def _geometric(case: CaseData) -> tuple[Array, Array]:
    """The pose, and the Jacobian in base axes with the linear rows first."""
    robot = robot_as_built(case)
    pose, matrix = case.remember(
        ("jacobian", robot), lambda: robot.pose_and_jacobian(case.q, case.params)
    )
    if case.own:
        pose, matrix = case.own.pose_and_jacobian(case, pose, matrix)
    # A neighbour's frame gives a wrong lever arm too, and a spec may give credit for that.
    lever = _chosen(case, "lever-arm", _LEVERS | _FRAMES)
    lever = _chosen(case, "frame-off-by-one", _FRAMES | _ANGULAR_FRAMES) or lever
    lever = _chosen(case, "no-cross-product", _NOT_CROSSED) or lever
    axis = _chosen(case, "axis-not-rotated", _AXES)
    if case.makes(
        "rotation-transposed",
        message("It behaves as if each joint's axis were read from a row, not a column."),
        1.3,
    ):
        axis = "row"
    slides = not case.robot.revolute.all()
    turn = slides and case.makes("prismatic-as-revolute", _SLIDER_TURNS, 0.9)
    if lever or axis or turn:
        matrix = case.remember(
            ("columns", robot, lever, axis, turn),
            lambda: _by_columns(case, robot, pose[..., :3, 3], lever, axis, turn),
        )
    if slides:
        matrix = _sliders_spinning(case, robot, matrix)
    if case.option("kind") != "space" and case.makes("cross-order", _CROSSED, 1.1):
        matrix = _linear_negated(matrix, robot.revolute | turn)
    return pose, matrix if case.joint_map is None else matrix @ case.joint_map


def _wrench_kind(case: CaseData) -> str:
    """The kind of Jacobian that suits the wrench as the student takes it."""
    kind = case.setup.jacobian_kind
    in_tool = kind == "body"
    about_origin = message(
        "It behaves as if the wrench were a space wrench, about the base's origin."
    )
    if case.makes("wrench-frame", about_origin, 1.3):
        kind = "space"
    if case.makes("wrench-frame", _WRENCH_IN["base" if in_tool else "tool"]):
        kind = "geometric" if in_tool else "body"
    return kind


def _kind(case: CaseData) -> str:
    """The kind that the student gives."""
    asked = case.option("kind") or "geometric"
    kind = case.setup.jacobian_kind
    in_tool = kind == "body"
    other_axes = _COMPONENTS_IN["base" if in_tool else "tool"]
    if asked in ("geometric", "body") and case.makes("wrong-frame", other_axes):
        kind = "geometric" if in_tool else "body"
    if asked in ("space", "body"):
        other = "body" if asked == "space" else "space"
        if case.makes("space-body-swapped", _TWISTS[other]):
            kind = other
    for other, symptom in _OTHER_KINDS.items():
        named_above = (other == "geometric" and in_tool) or (other, asked) == ("space", "body")
        same_rows = other == "analytic" and case.setup.space != "se3"
        if other == asked or named_above or same_rows:
            continue
        if case.makes("wrong-kind", symptom, 1.1):
            kind = other
    return kind


def _to_tool_axes(case: CaseData, pose: Array, for_wrench: bool) -> Array:
    matrix = form_matrix(pose, "body")
    if case.makes(
        "rotation-transposed",
        message("It behaves as if the change of axes went the wrong way."),
        1.2,
    ):
        matrix = matrix.swapaxes(-1, -2)
    for rows, symptom in zip((slice(3), slice(3, 6)), _HALF_IN_BASE_AXES, strict=True):
        if case.makes("wrench-frame" if for_wrench else "wrong-frame", symptom, 1.5):
            matrix[..., rows, rows] = np.eye(3)
    if case.makes(
        "translation-not-rotated",
        message("It behaves as if the space twist were only turned into tool axes."),
        1.4,
    ):
        matrix = matrix @ form_matrix(pose, "space")
    if case.makes(
        "inverse-pose",
        message("It behaves as if the space twist were mapped by the pose, not by its inverse."),
        1.4,
    ):
        matrix = adjoint(pose) @ form_matrix(pose, "space")
    return matrix


def _by_recursion(case: CaseData) -> Array | None:
    """A space or body Jacobian by a mistaken recursion of adjoints; None without such a mistake."""
    kind = case.option("kind")
    if kind not in ("space", "body"):
        return None
    alone = case.makes(
        "not-accumulated",
        message("It behaves as if each screw were moved by one neighbouring joint alone."),
    )
    inverted = case.makes(
        "inverse-pose",
        message("It behaves as if each screw were moved by the inverse transform."),
        1.2,
    )
    other = case.makes(
        "space-body-swapped",
        message("It behaves as if the other form's recursion ran on these screws."),
        1.2,
    )
    if not (alone or inverted or other):
        return None
    screws = case.robot.jacobian(0 * case.q, case.params, kind=kind).swapaxes(-1, -2)
    from_base = (kind == "space") != other
    motions = twist_exp(screws * case.q[..., None] * (1 if from_base else -1))
    moved, carried = screws.copy(), np.eye(4)
    order = range(case.robot.dof)
    for done, joint in pairwise(order if from_base else order[::-1]):
        carried = motions[..., done, :, :] if alone else carried @ motions[..., done, :, :]
        mapping = adjoint(invert_pose(carried) if inverted else carried)
        moved[..., joint, :] = (mapping @ screws[..., joint, :, None])[..., 0]
    return moved.swapaxes(-1, -2)


def _to_space_twists(case: CaseData, pose: Array, matrix: Array) -> Array:
    matrix = form_matrix(pose, "space") @ matrix
    if case.option("kind") != "space":
        return matrix
    if case.makes(
        "inverse-pose",
        message("It behaves as if the body twist were mapped by the pose's inverse."),
        1.4,
    ):
        matrix = np.linalg.matrix_power(adjoint(invert_pose(pose)), 2) @ matrix
    flipped = case.makes(
        "screw-sign", message("It behaves as if each revolute screw's linear part were negated.")
    )
    return _linear_negated(matrix, case.robot.revolute) if flipped else matrix


def _to_angle_rates(case: CaseData, pose: Array) -> Array:
    matrix = form_matrix(pose, "analytic")
    if case.option("kind") != "analytic":
        return matrix
    forwards = case.makes(
        "reciprocal",
        message("It behaves as if the map from angle rates to ω were not inverted."),
        1.2,
    )
    turned = case.makes(
        "transpose-for-inverse",
        message("It behaves as if the map from angle rates to ω were transposed."),
    )
    if forwards or turned:
        matrix = np.linalg.inv(matrix).astype(float)
    return matrix.swapaxes(-1, -2) if turned else matrix


def other_order(rows: list[int]) -> list[int]:
    """The same rows, with the linear and the angular ones exchanged."""
    return sorted(rows, key=lambda row: (row < 3) == (rows[0] < 3))


def jacobian(case: CaseData, for_wrench: bool) -> Array:
    pose, matrix = _geometric(case)
    kind, rows = _wrench_kind(case) if for_wrench else _kind(case), case.setup.rows
    if kind == "body" == case.setup.jacobian_kind:
        form = _to_tool_axes(case, pose, for_wrench)
        if matrix.shape[-1] == 3 == len(rows) and case.makes(
            "elementwise-product", message("It behaves as if the change of axes used *."), 1.4
        ):
            return form[..., :3, :3] * matrix[..., :3, :]
        matrix = form @ matrix
    elif kind == "space":
        matrix = _to_space_twists(case, pose, matrix)
    elif kind != "geometric":
        matrix = (
            _to_angle_rates(case, pose) if kind == "analytic" else form_matrix(pose, kind)
        ) @ matrix
    if (recursed := _by_recursion(case)) is not None:
        matrix = recursed
    swapped = case.makes(*(SWAPPED_WRENCH if for_wrench else _SWAPPED_TWIST))
    matrix = matrix[..., other_order(rows) if swapped else rows, :]
    if case.own is None and case.option("kind") is None:  # J is only a step on the way
        for decimals, symptom in _ROUNDED.items():
            if case.makes("rounded", symptom, 1.9):
                matrix = matrix.round(decimals)
    return matrix
