"""Wrong inverse kinematics is explained from where its joint values put the tool."""

import math

import numpy as np
import pytest

from tests.elbow import judged, key_of
from tests.grader.diagnosis.arms import ELBOW, diagnosed, elbow_ik, said, spec, stored_key

ARM = f"{ELBOW}, joints: {{q1: [-2, 2], q2: [-0.8, 0.6], q3: [0.8, 1.6]}}, space: xyz"
FREE_ARM = f"{ELBOW}, space: xyz"


def unsigned(z, r):
    return np.arccos(r / np.hypot(r, z))


def check(angle):
    if math.isnan(angle):
        raise ValueError("math domain error")
    return True


@pytest.mark.parametrize(
    ("solver", "names", "sentence"),
    [
        (lambda p: elbow_ik(p, h=-0.02), ["link-sign"], "always lands (0, 0, 0.04) from"),
        (lambda p: elbow_ik(p, b=0.29), ["wrong-length"], "b were 0.29, not 0.26"),
        (lambda p: elbow_ik(p, 20, 310, 260), ["scale"], "1000 times too large"),
        (lambda p: elbow_ik(p, 20, 330, 260), ["scale", "wrong-length"], "a were 0.33"),
        (lambda p: elbow_ik(p) * [1, 1, -1], ["joint-sign"], "q3 turned the other way"),
        (lambda p: elbow_ik(p) + np.array([0, 0.2, 0]), ["wrong-angle"], "zero of q2"),
        (lambda p: np.degrees(elbow_ik(p, a=0.33)), ["degrees-output", "wrong-length"], "0.33"),
        (lambda p: elbow_ik(p, rise=unsigned), ["quadrant"], "just those with z < 0.02."),
    ],
)
def test_a_closed_form(solver, names, sentence):
    result = diagnosed(ARM, "ik", solver)
    assert result.mistakes == names
    assert sentence in said(result)


@pytest.mark.parametrize(
    "solver",
    [
        lambda p: elbow_ik(p, a=0.25),
        lambda p: elbow_ik(p, a=0.25, clip=False),
        lambda p: [angle for angle in elbow_ik(p, a=0.25, clip=False) if check(angle)],
    ],
    ids=["clips", "NaN", "raises"],
)
def test_targets_beyond_the_students_shorter_arm_do_not_hide_it(solver):
    result = diagnosed(FREE_ARM, "ik", solver)
    assert result.mistakes == ["wrong-length"]
    assert "a were 0.25, not 0.31" in said(result)


def test_an_arctangent_of_a_ratio():
    def solver(p):
        return [np.arctan(p[1] / p[0]), *elbow_ik(p)[1:]]

    result = diagnosed(FREE_ARM, "ik", solver)
    assert result.mistakes == ["quadrant"]
    assert "x < 0." in said(result)


def test_a_miss_with_no_name_is_described():
    def solver(p):
        return elbow_ik([p[0], p[1], 0.8 * p[2]])

    result = diagnosed(ARM, "ik", solver)
    assert result.mistakes == []
    assert "misses the target in z only" in said(result)


def test_the_one_joint_that_is_wrong_is_pointed_out():
    result = diagnosed(ARM, "ik", lambda p: elbow_ik(p) ** [1, 2, 1])
    assert "other values for q2 alone" in said(result)


def test_a_local_check_says_the_same():
    text = spec(ARM, "function: f, task: ik")
    graded, checked = (
        judged(key, f=lambda p: elbow_ik(p, a=0.33))["f"]
        for key in (key_of(text), stored_key(text))
    )
    assert graded.mistakes == ["wrong-length"]
    assert checked.findings == graded.findings


def test_three_wrong_joints_are_pointed_out():
    arm = """chain: Tz(q1) Rz(q2) Tx(0.4) Rz(q3) Tx(0.3) Rz(q4) Tx(0.1), space: se3,
      joints: {q1: [0, 1], q2: [-2, 2], q3: [0.5, 2], q4: [-2, 2]}"""

    def solver(pose):
        x, y, z = pose[:3, 3]
        return [z, np.sin(7 * x), np.cos(9 * y), x * y]

    assert "other values for q2, q3 and q4 alone" in said(diagnosed(arm, "ik", solver))


def test_two_units_that_cancel_are_not_named():
    """Right near the base only, so targets in a larger unit are solved, for a larger arm."""
    arm = "chain: Rz(q1) Ry(-q2) Tx(0.3) Ry(-q3) Tx(0.3), space: xyz"

    def solver(p):
        return elbow_ik(p / (1 + 9 * p @ p), 0, 0.3, 0.3)

    assert "scale" not in diagnosed(arm, "ik", solver).mistakes
