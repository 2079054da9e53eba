"""The credit that a spec gives for a mistake is paid."""

import numpy as np
import pytest
from numpy import cos, sin

from grader.grading import Grader
from tests import elbow
from tests.elbow import judged_one, key_of, with_exercises

TURN = "id: a\nexercises: [{function: f, task: se2_matrix, points: 10, credit: {%s: 0.9}}]"
LENGTHS = np.array([0.5, 0.4])


@pytest.mark.parametrize("mistake", ["entry-sign", "not-a-rotation"])
def test_a_wrong_sign_that_breaks_a_rotation_is_one_mistake(mistake):
    def planar(x, y, a):
        return [[cos(a), sin(a), x], [sin(a), cos(a), y], [0, 0, 1]]

    assert judged_one(planar, "f", TURN % mistake).score == 9


def test_the_terms_of_a_product():
    spec = with_exercises("function: f, task: tool_velocity, credit: {elementwise-product: 0.5}")
    result = judged_one(lambda q, qdot, *rest: elbow.jacobian(q, *rest)[:3] * qdot, "f", spec)
    assert (result.score, result.mistakes) == (0.5, ["elementwise-product"])


def test_a_constant_that_comes_from_global_variables():
    spec = with_exercises("function: f, task: position, credit: {ignores-argument: 0.5}")
    result = judged_one(lambda q, l2, l3: elbow.tip([0.1, 0.2, 0.3], *LENGTHS), "f", spec)
    assert (result.score, result.mistakes) == (0.5, ["ignores-argument"])


@pytest.mark.parametrize(
    ("printed", "score"),
    [("tip", 0.5), ("'x2 =', list(tip)", 0.5), ("-tip", 0), ("0.5", 0)],
)
def test_a_printed_value_earns_its_credit_only_if_it_is_right(printed, score):
    spec = with_exercises("function: f, task: position, credit: {prints-not-returns: 0.5}")
    code = f"""from numpy import *
def f(q, l2, l3):
    r, h = l2 * cos(q[1]) + l3 * cos(q[1] + q[2]), l2 * sin(q[1]) + l3 * sin(q[1] + q[2])
    tip = array([r * cos(q[0]), r * sin(q[0]), 0.4 + h])
    print({printed})
"""
    with Grader(key_of(spec)) as grader:
        (result,) = grader.grade({"solution.py": code.encode()}, "example").exercises
    assert (result.score, result.mistakes) == (score, ["prints-not-returns"])


def test_a_low_credit_is_not_raised_by_the_share_of_edge_cases():
    spec = with_exercises("function: f, task: pose, edge_cases: 0.2, credit: {link-missing: 0.1}")

    def without_the_column(q, l2, l3):
        pose = elbow.fk(q, l2, l3)
        pose[2, 3] -= 0.4
        return pose

    assert judged_one(without_the_column, "f", spec).score == 0.1
