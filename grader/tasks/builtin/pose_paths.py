"""The task on poses between two poses."""

from __future__ import annotations

import numpy as np

from grader.model.key import Returns
from grader.model.setup import Setup
from grader.tasks.api import Option
from grader.tasks.builtin.forward import in_space
from grader.tasks.builtin.transforms import transform_task
from grader.tasks.case import Case
from grader.tasks.draw import Draw, Input
from grader.tasks.edge_cases import by_angle
from grader.tasks.wording import homogeneous
from grader.wording.messages import message
from reference import trajectories, transforms
from reference.arrays import Array, transpose

_PATHS = {
    "straight": message(
        "The origin moves on a straight line, and the frame turns about one axis, both evenly in s."
    ),
    "screw": message("The frame follows one screw motion, evenly in s."),
}
_TAKEN = {
    "straight": message("It behaves as if the origin moved on a straight line."),
    "screw": message("It behaves as if the origin followed the screw motion."),
}


def _inputs(setup: Setup) -> list[Input]:
    size = 3 if setup.planar else 4
    return [
        Input("start", homogeneous(message("the pose at s = 0"), setup.planar), (size, size)),
        Input("end", homogeneous(message("the pose at s = 1"), setup.planar), (size, size)),
        Input("s", message("the share of the way, from 0 to 1"), between=(0.1, 0.9)),
    ]


def _draw(draw: Draw) -> Case:
    """The turn stays short of a half, which has two short ways. One public case has none."""
    count, planar, dice = draw.count + draw.practice, draw.setup.planar, draw.dice
    axes = dice.directions(2 * count).reshape(2, count, 3)
    if planar:
        axes = np.sign(axes) * [0, 0, 1]
    angles = dice.spread(np.array([0.3, 0.3]), np.array([2.9, 2.9]), count).T
    angles[1, draw.count :] = 0
    if planar:  # across ±π, where a plain difference of the two angles goes the long way
        axes[1, 0], angles[:, 0] = axes[0, 0], (2.4, 1.7)
    first, turn = transforms.rotation_exp(axes * angles[..., None])
    first[draw.count :] = np.eye(3)[[1, 0, 2]] * [1, -1, 1]  # exact, so that the turn is exactly 0
    places = dice.uniform(-1, 1, [2, count, 3]) * [1, 1, not planar]
    start, end = in_space(draw.setup, transforms.pose_matrix([first, first @ turn], places))
    return draw.generic(count).with_inputs(start=start, end=end)


def _in_three_dimensions(poses: Array) -> Array:
    if poses.shape[-1] == 4:
        return poses
    spatial = np.tile(np.eye(4), (len(poses), 1, 1))
    spatial[:, :2, :2], spatial[:, :2, 3] = poses[:, :2, :2], poses[:, :2, 2]
    return spatial


def _ends(case: Case) -> tuple[Array, Array]:
    return _in_three_dimensions(case["start"]), _in_three_dimensions(case["end"])


def _turns(case: Case) -> list[str]:
    start, end = _ends(case)
    return by_angle(transforms.rotation_log(transpose(start[:, :3, :3]) @ end[:, :3, :3]))


@transform_task(
    options={
        "path": Option(
            "The origin moves on a line, or with the screw motion.", "straight", trajectories.PATHS
        )
    },
    inputs=_inputs,
    draw=_draw,
    edge_kinds=_turns,
    returns=lambda setup: Returns(
        text=homogeneous(message("the pose at s"), setup.planar),
        parts="pose",
        conventions=(
            _PATHS[setup.options["path"]],
            message("It turns the short way, by less than a half turn, and perhaps not at all."),
        ),
    ),
    mistakes={"term-missing": message("Does your motion begin at `start`, and finish at `end`?")},
)
def pose_interpolation(case: Case) -> Array:
    """A pose on the way between two poses, in SE(2) or SE(3) by `space`."""
    (start, end), s, path = _ends(case), case["s"], case.option("path")
    other = "screw" if path == "straight" else "straight"
    if case.makes("other-path", _TAKEN[other]):
        path = other
    if case.makes("direction-lost", message("It behaves as if it went from `end` to `start`.")):
        s = 1 - s
    pose = trajectories.interpolate_pose(start, end, s, path)
    # The mistakes below are made on the whole pose for a screw, and else on the rotation alone.
    size = 4 if path == "screw" else 3
    turned, first, last = pose[:, :size, :size], start[:, :size, :size], end[:, :size, :size]
    back = np.linalg.inv(first)
    for symptom, mistaken in (
        (message("It behaves as if the partial motion multiplied from the left."), "left"),
        (message("It behaves as if the whole motion were taken in base axes."), "base"),
    ):
        if case.makes("product-order", symptom):
            turned[:] = back @ turned @ first if mistaken == "left" else first @ turned @ back
    if case.makes("term-missing", message("It behaves as if it gave the partial motion alone.")):
        turned[:] = back @ turned
    share = s[:, None]
    if case.makes("linear-blend", message("It behaves as if the matrices were blended by entry.")):
        turned[:] = (1 - share[..., None]) * first + share[..., None] * last
    rotations = np.array([start[:, :3, :3], end[:, :3, :3]])
    if case.makes("linear-blend", message("It behaves as if the Euler angles were blended."), 1.1):
        before, after = transforms.rotation_to_rpy(rotations)
        pose[:, :3, :3] = transforms.rpy_to_rotation((1 - share) * before + share * after)
    vectors = message("It behaves as if the two rotation vectors were blended.")
    if not case.setup.planar and case.makes("linear-blend", vectors, 1.1):
        before, after = transforms.rotation_log(rotations)
        pose[:, :3, :3] = transforms.rotation_exp((1 - share) * before + share * after)
    return in_space(case.setup, pose)
