"""The Jacobian, with the mistakes that students make in building it."""

from __future__ import annotations

from typing import TYPE_CHECKING

import numpy as np

from grader.tasks.slipped_pose import robot_as_built, with_base
from reference import Robot
from reference.arrays import Array
from reference.jacobian_forms import form_matrix

if TYPE_CHECKING:
    from grader.tasks.case import Case

_OTHER_KINDS = {
    "geometric": "it were the geometric Jacobian at the tool point",
    "space": "it gave the space twist, which is taken at the base's origin",
    "analytic": "its angular rows were roll, pitch and yaw rates",
}
_LEVERS = {
    "from the base": ("each lever arm started at the base", 1.0),
    "from the next": ("each lever arm started at the far end of its joint's link", 1.0),
    "from the previous": ("each lever arm started one joint too early", 1.5),
    "to the joint": ("each lever arm ran from the base to the joint", 1.5),
    "one link": ("each lever arm ended with its joint's own link", 1.2),
    "next frame": ("each column took its axis and origin from the next frame", 1.1),
    "previous frame": ("each column took its axis and origin from the previous frame", 1.3),
}
_AXES = {
    "local": ("each joint's axis were left in its own frame", 1.0),
    "home": ("each joint's axis stayed as it is at q = 0", 1.1),
    "angular": ("the angular rows kept each joint's axis in its own frame", 1.2),
    "angular home": ("the angular rows kept each joint's axis as it is at q = 0", 1.3),
}


def _chosen(case: Case, mistake: str, ways: dict[str, tuple[str, float]]) -> str:
    made = [way for way, (symptom, rarity) in ways.items() if case.makes(mistake, symptom, rarity)]
    return made[0] if made else ""


def _by_columns(case: Case, robot: Robot, tip: Array, lever: str, axis: str, turn: bool) -> Array:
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
        return robot.step_frames(q, case.params)[..., first_steps, :, :]

    own, links = case.remember(
        ("frames", robot),
        lambda: (joint_frames(case.q), with_base(robot.link_frames(case.q, case.params))),
    )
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
    if axis:
        stale = carried(joint_frames(0 * case.q)) if axis.endswith("home") else local
        spin = np.broadcast_to(stale, axes.shape)
        axes = axes if axis.startswith("angular") else spin
    turns = (robot.revolute | turn)[:, None]
    linear = np.where(turns, np.cross(axes, end - start), axes)
    return np.concatenate([linear, spin * turns], axis=-1).swapaxes(-1, -2)


def _geometric(case: Case) -> tuple[Array, Array]:
    """The pose, and the Jacobian in base axes with the linear rows first."""
    robot = robot_as_built(case)
    pose, matrix = case.remember(
        ("jacobian", robot), lambda: robot.pose_and_jacobian(case.q, case.params)
    )
    lever, axis = _chosen(case, "lever-arm", _LEVERS), _chosen(case, "axis-not-rotated", _AXES)
    turn = case.makes("prismatic-as-revolute", "the prismatic joints turned")
    if lever or axis or turn:
        matrix = _by_columns(case, robot, pose[..., :3, 3], lever, axis, turn)
    if case.makes("prismatic-as-revolute", "a prismatic joint also turned the tool", 1.2):
        matrix = matrix.copy()
        matrix[..., 3:, ~robot.revolute] = matrix[..., :3, ~robot.revolute]
    if case.makes("cross-order", "each cross product had its factors swapped", 1.1):
        matrix = matrix.copy()
        matrix[..., :3, robot.revolute] *= -1
    return pose, matrix if case.joint_map is None else matrix @ case.joint_map


def _form(case: Case, pose: Array, for_wrench: bool) -> Array | None:
    """The map (6, 6) from the geometric Jacobian to the form that the student gives."""
    kind = case.option("kind") or "geometric"
    in_tool = case.option("frame") == "tool" or kind == "body"
    frame_mistake = "wrench-frame" if for_wrench else "wrong-frame"
    subject = "the wrench were given" if for_wrench else "the components were"
    other_axes = f"{subject} in {'base' if in_tool else 'tool'} axes"
    form = "body" if in_tool else kind
    if kind in ("geometric", "body") and case.makes(frame_mistake, other_axes):
        form = "geometric" if in_tool else "body"
    if kind in ("space", "body"):
        other = "body" if kind == "space" else "space"
        if case.makes("space-body-swapped", f"it gave the {other} twist"):
            form = other
    for other, symptom in _OTHER_KINDS.items():
        named_above = (other == "geometric" and in_tool) or (other, kind) == ("space", "body")
        if other != kind and not named_above and case.makes("wrong-kind", symptom, 1.1):
            form = other
    matrix = None if form == "geometric" else form_matrix(pose, form)
    if in_tool:
        backwards = case.makes("rotation-transposed", "the change of axes went the wrong way", 1.2)
        halves = [
            rows
            for rows, half in ((slice(3), "linear"), (slice(3, 6), "angular"))
            if case.makes(frame_mistake, f"the {half} part alone stayed in base axes", 1.4)
        ]
        if matrix is not None and (backwards or halves):
            matrix = (matrix.swapaxes(-1, -2) if backwards else matrix).copy()
            for rows in halves:
                matrix[..., rows, rows] = np.eye(3)
    return matrix


def jacobian(case: Case, for_wrench: bool) -> Array:
    pose, matrix = _geometric(case)
    form = _form(case, pose, for_wrench)
    if form is not None:
        matrix = form @ matrix
    rows = case.setup.rows
    mistake, symptom = (
        ("wrench-order", "force and moment had changed places in the wrench")
        if for_wrench
        else ("twist-order", "the linear and angular parts had changed places")
    )
    if case.makes(mistake, symptom):
        linear_led = rows[0] < 3
        rows = sorted(rows, key=lambda row: (row < 3) == linear_led)
    return matrix[..., rows, :]
