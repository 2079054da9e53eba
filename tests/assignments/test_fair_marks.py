"""Rounding costs nothing, one slip costs little, and the check foretells the grade."""

import numpy as np
import pytest
from numpy import cos, pi, sin
from scipy.spatial.transform import Rotation

from tests.assignments.course import WITH_CODE, failures, key, results, solution

MANY_SEEDS = [None, *(pytest.param(str(seed), marks=pytest.mark.slow) for seed in range(2))]


def rounded(value):
    if isinstance(value, list | tuple):
        return [rounded(item) for item in value]
    return np.round(value, 4) if np.asarray(value).dtype.kind == "f" else value


@pytest.mark.parametrize("seed", MANY_SEEDS)
@pytest.mark.parametrize("name", WITH_CODE)
def test_four_decimals_pass_and_the_handout_says_so(name, seed):
    right, using = solution(name), key(name, seed)
    questions = [
        e.question for e in using.exercises if e.question.name in using.workspace.functions
    ]
    functions = {q.name: lambda *case, f=right[q.name]: rounded(f(*case)) for q in questions}
    assert not failures(results(name, functions, using=using))
    for question in questions:
        if question.returns.meaning not in ("integers", "flag"):
            assert "4 decimals" in str(question.returns.conventions[-1]), question.name


@pytest.mark.parametrize("side", [1, -1])
def test_one_elbow_alone_fails_the_check(side):
    def is_reachable(point, l1, l2):
        x, y = point[1], -point[0]
        c2 = (x * x + y * y - l1 * l1 - l2 * l2) / (2 * l1 * l2)
        if abs(c2) > 1 or not 0.2 <= point[2] <= 0.6:
            return False
        q2 = side * np.arccos(c2)
        q1 = np.angle(complex(x, y) / complex(l1 + l2 * cos(q2), l2 * sin(q2)), deg=True)
        return abs(q1) <= 110 and -100 <= np.degrees(q2) <= 140

    checked = results(
        "scara", {"is_reachable": is_reachable}, ["is_reachable"], using=key("scara", None)
    )
    assert (checked["is_reachable"].score, checked["is_reachable"].mistakes) == (
        0,
        ["branch-missed"],
    )


@pytest.mark.parametrize(
    ("poses", "score"),
    [
        ([[0, pi / 2, 0], [1, pi / 2, 0]], 0),
        ([[0, pi / 2, 0], [0, pi / 2, pi]], 0),
        ([[0, pi / 2, 0], [0, 0.3, 0]], 2),
    ],
)
def test_where_two_families_cross_counts_once(poses, score):
    name = "singular_configurations"
    assert results("singularities", {name: lambda *lengths: poses}, [name])[name].score == score


def test_a_check_of_the_form_alone_gives_no_score():
    functions = {"six_bar": lambda: (0, 0, 0, 0)}
    checked = results("closed-chains", functions, ["six_bar"], using=key("closed-chains", None))
    result = checked["six_bar"]
    assert (result.form_only, result.score, result.max_score) == (True, 0, 0)


def test_one_sign_in_a_jacobian_is_paid_for_once():
    functions = solution("trr")
    right = functions["jacobian"]

    def jacobian(q, l1, l2, l3):
        matrix = np.array(right(q, l1, l2, l3))
        matrix[1, 1] += 2 * l3 * sin(q[1] + q[2])
        return matrix

    functions["jacobian"] = jacobian
    graded = results("trr", functions)
    for name in ("torques", "tip_velocity", "joint_rates", "follow_line"):
        assert graded[name].score == pytest.approx(0.8 * graded[name].max_score)


@pytest.mark.parametrize(
    "seed", [None, *(pytest.param(str(n), marks=pytest.mark.slow) for n in range(20))]
)
def test_newton_with_a_few_restarts_solves_the_seven_axis_arm(seed):
    given = solution("seven-axis")
    low, high = given["LOWER"], given["UPPER"]

    def ik(target):
        for q in np.random.default_rng(1).uniform(low, high, (8, 7)):
            for _ in range(30):
                pose, jacobian = given["pose_and_jacobian"](q)
                gap = np.linalg.solve(pose, target)
                error = np.concatenate([Rotation.from_matrix(gap[:3, :3]).as_rotvec(), gap[:3, 3]])
                if np.abs(error).max() < 1e-5:
                    return q
                q = np.clip(q + given["damped"](jacobian, error, 0.05), low, high)
        raise ValueError("no convergence")

    assert not failures(results("seven-axis", {"ik": ik}, ["ik"], using=key("seven-axis", seed)))
