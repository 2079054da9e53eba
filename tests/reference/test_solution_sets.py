"""Every inverse solution, against closed forms. KINEGRADE_TEST_TARGETS tries more."""

import os
import runpy
from pathlib import Path

import numpy as np
import pytest
from numpy import arccos, arctan2, cos, pi, sin

from reference import ModelError, Robot
from reference.solution_sets import all_solutions
from reference.spaces import ROWS
from reference.transforms import wrap_angle

TARGETS = int(os.environ.get("KINEGRADE_TEST_TARGETS", "30"))
FORMS = runpy.run_path(str(Path(__file__).parents[2] / "assignments/closed-form-ik/solution.py"))
D1, A2, A3, D4, D5, D6 = 0.089, -0.425, -0.392, 0.109, 0.095, 0.082
THREE_PARALLEL = [
    [0, pi / 2, D1, 0],
    [A2, 0, 0, 0],
    [A3, 0, 0, 0],
    [0, pi / 2, D4, 0],
    [0, -pi / 2, D5, 0],
    [0, 0, D6, 0],
]
ELBOW = "Rz(q1) Tz(0.4) Ry(-q2) Tx(0.6) Ry(-q3) Tx(0.45)"


def dh(a, alpha, d, theta):
    c, s, ca, sa = cos(theta), sin(theta), cos(alpha), sin(alpha)
    return np.array(
        [[c, -s * ca, s * sa, a * c], [s, c * ca, -c * sa, a * s], [0, sa, ca, d], [0, 0, 0, 1]]
    )


def three_parallel_axes(target):
    x, y, _ = target[:3, 3] - D6 * target[:3, 2]
    if np.hypot(x, y) < D4:
        return
    for q1 in arctan2(y, x) + pi / 2 + arccos(D4 / np.hypot(x, y)) * np.array([1, -1]):
        rest = np.linalg.solve(dh(0, pi / 2, D1, q1), target)
        for q5 in arccos(rest[2, 2]) * np.array([1, -1]):
            q6 = arctan2(-rest[2, 1] / sin(q5), rest[2, 0] / sin(q5))
            fourth = rest @ np.linalg.inv(dh(0, -pi / 2, D5, q5) @ dh(0, 0, D6, q6))
            for q2, q3 in FORMS["two_links"](*fourth[:2, 3], A2, A3):
                yield q1, q2, q3, arctan2(fourth[1, 0], fourth[0, 0]) - q2 - q3, q5, q6


def planar(pose):
    return pose[[0, 1, 3]][:, [0, 1, 3]]


ARMS = {
    "planar RRR": (
        Robot.from_chain("Rz(q1) Tx(0.6) Rz(q2) Tx(0.4) Rz(q3) Tx(0.15)"),
        "se2",
        lambda pose: FORMS["planar_rrr"](planar(pose), 0.6, 0.4),
    ),
    "planar PRR": (
        Robot.from_chain("Rz(30 deg) Tx(q1) Rz(q2) Tx(0.4) Rz(q3) Tx(0.15)"),
        "se2",
        lambda pose: FORMS["planar_prr"](planar(pose), 0.4),
    ),
    "elbow": (
        Robot.from_chain(ELBOW),
        "xyz",
        lambda pose: FORMS["elbow_all"](pose[:3, 3], 0.6, 0.45),
    ),
    "spherical wrist": (
        Robot.from_chain(f"{ELBOW} Rx(q4) Ry(q5) Rx(q6) Tx(0.1)"),
        "se3",
        FORMS["six_axes"],
    ),
    "three parallel axes": (
        Robot.from_dh(THREE_PARALLEL, types="RRRRRR"),
        "se3",
        three_parallel_axes,
    ),
}


@pytest.mark.parametrize("name", ARMS)
def test_a_clear_set_is_that_of_the_closed_form(name):
    robot, space, closed_form = ARMS[name]
    rng = np.random.default_rng(0)
    targets = robot.pose(rng.uniform(-pi, pi, (TARGETS, robot.dof)))
    targets[::3, :2, 3] *= 1.5  # which takes some out of reach
    clear = 0
    for target, found in zip(targets, all_solutions(robot, targets, rows=ROWS[space]), strict=True):
        if found.clear:
            clear += 1
            expected = list(closed_form(target))
            assert len(found.q) == len(expected)
            for q in expected:
                assert np.abs(wrap_angle(found.q - q)).max(axis=1).min() < 1e-8
    assert clear > 0.6 * TARGETS


@pytest.mark.parametrize("point", [(1.05, 0, 0.4), (1.051, 0, 0.4), (1.049999, 0, 0.4), (0, 0, 1)])
def test_the_rim_and_the_first_axis_are_not_clear(point):
    target = np.eye(4)
    target[:3, 3] = point
    assert not all_solutions(ARMS["elbow"][0], target, rows=ROWS["xyz"])[0].clear


@pytest.mark.parametrize(
    ("chain", "cause"), [(f"{ELBOW} Rz(q4) Tx(0.1)", "redundant"), ("Rz(q1) Tz(0.1*q1)", "helical")]
)
def test_endless_solutions_are_refused(chain, cause):
    with pytest.raises(ModelError, match=cause):
        all_solutions(Robot.from_chain(chain), np.eye(4), rows=ROWS["xyz"])
