"""Hints on a Jacobian's columns, and sentences that are said only where they were tested."""

import numpy as np
import pytest
from numpy import cos, sin

from tests.elbow import judged, key_of
from tests.grader.diagnosis.arms import ROWS, SIX_DH, diagnosed, frames, jacobian, said, spec
from tests.grader.diagnosis.test_robot_recovery import PLANAR, planar_tip


def columns(axes, origins, tip):
    return np.array([[*np.cross(z, tip - p), *z] for z, p in zip(axes, origins, strict=True)]).T


def with_axes(q, change):
    *joints, tool = frames(q)
    axes = change(np.array([frame[:3, 2] for frame in joints]))
    return columns(axes, [frame[:3, 3] for frame in joints], tool[:3, 3])


def x_reversed(q):
    return with_axes(
        q, lambda axes: axes * np.where(np.isin(range(6), (1, 2))[:, None], (-1, 1, 1), 1)
    )


def local_axes(q):
    local = [[0, 0, 1], [0, -1, 0], [0, -1, 0], [1, 0, 0], [0, -1, 0], [1, 0, 0]]
    return np.vstack([with_axes(q, lambda axes: np.array(local))[:3], jacobian(q)[3:]])


def offsets(q):
    links = [frames([angle], [row])[1, :3, 3] for angle, row in zip(q, ROWS, strict=True)]
    return np.vstack([np.transpose(links), jacobian(q)[3:]])


def one_joint_early(q):
    stack = frames(q)
    early = stack[[0, 0, 1, 2, 3, 4]]
    return columns(early[:, :3, 2], early[:, :3, 3], stack[-1, :3, 3])


@pytest.mark.parametrize(
    ("function", "name", "sentence"),
    [
        (x_reversed, "wrong-axis", "axes of q2 and q3 had their x component reversed."),
        (local_axes, "axis-not-rotated", "in the linear rows alone."),
        (offsets, "no-cross-product", "held each link's own offset."),
        (one_joint_early, "frame-off-by-one", "each column took"),
    ],
)
def test_columns_are_read_as_axes_and_lever_arms(function, name, sentence):
    result = diagnosed(SIX_DH, "jacobian", function)
    assert result.mistakes == [name]
    assert sentence in said(result)


def test_a_jacobian_that_was_rounded_on_the_way():
    result = diagnosed(
        SIX_DH, "joint_velocities", lambda q, v: np.linalg.pinv(jacobian(q).round(3)) @ v
    )
    assert result.mistakes == ["rounded"]
    assert "J were rounded to 3 decimals" in said(result)


def test_a_known_mistake_shows_through_rounding_on_the_way():
    def pose(q):
        result = np.eye(4)
        for angle, row in zip(q * [1, -1, 1, 1, 1, 1], ROWS, strict=True):
            result = result @ frames([angle], [row])[1].round(3)
        return result

    result = diagnosed(SIX_DH, "pose", pose)
    assert result.mistakes == ["joint-sign"]
    assert "A small error remains" in said(result)


def test_an_input_that_has_no_effect():
    robot = "chain: Rz(q1) Tx(1) Rz(q2) Tx(1) Rz(q3) Tx(1), space: xy"

    def rates(q, velocity, preferred):
        links = np.array([-sin(np.cumsum(q)), cos(np.cumsum(q))])
        return np.linalg.pinv(links[:, ::-1].cumsum(axis=1)[:, ::-1]) @ velocity

    result = diagnosed(robot, "null_space_motion", rates)
    assert result.mistakes == ["ignores-argument"]
    assert "does not change with `preferred`" in said(result)


def test_a_position_has_no_degrees():
    assert diagnosed(PLANAR, "position", lambda *a: np.degrees(planar_tip(*a))).mistakes == [
        "scale"
    ]


def test_what_no_joint_moves_gets_no_name():
    result = diagnosed(PLANAR, "position", lambda q, l1, l2: [l1, l2])
    assert result.mistakes == []
    assert "does not change with q1 or q2" in said(result)


def test_only_a_jacobian_that_should_be_the_derivative_is_said_not_to_be():
    def linear(q, l1, l2):
        first, second = planar_tip(q, l1, l2), planar_tip(q, 0, l2)
        return np.array([[-first[1], -second[1]], [first[0], second[0]]])

    text = spec(
        PLANAR,
        "function: tip, task: position",
        "function: spin, task: jacobian, space: se2",
        "function: turned, task: jacobian, frame: tool",
        "function: plain, task: jacobian",
    )
    results = judged(
        key_of(text),
        tip=planar_tip,
        spin=lambda q, *a: np.vstack([linear(q, *a), q]),
        turned=lambda q, a, b: [[a * sin(q[1]) ** 2, 0], [b + a * cos(q[1]), b]],
        plain=lambda *a: linear(*a) ** 3,
    )
    told = [name for name, result in results.items() if "not the derivative" in said(result)]
    assert told == ["plain"]


def test_two_mistakes_that_cancel_explain_nothing():
    def log(rotation):
        angle = np.arccos(np.clip((np.trace(rotation) - 1) / 2, -1, 1))
        if angle < 1e-8:
            return np.zeros(3)
        skew = (rotation - rotation.T) / (2 * sin(angle))
        return angle * skew[[2, 0, 1], [1, 2, 0]]

    result = judged(key_of("id: cancel\nexercises: [{function: f, task: rotation_log}]"), f=log)[
        "f"
    ]
    assert result.mistakes == ["special-case"]
