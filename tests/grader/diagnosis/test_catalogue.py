"""What the feedback claims. The corpus measures how often; these tests pin down the words."""

import numpy as np
import pytest
from numpy import cos, sin

from tests import elbow
from tests.elbow import SPEC, differentiated, judged, judged_one, key_of, with_exercises


def test_one_column_with_the_wrong_length():
    def jacobian(q, l2, l3):
        matrix = elbow.jacobian(q, l2, l3)
        matrix[:, 1] = elbow.jacobian(q, l2, l2)[:, 1]
        return matrix

    result = judged_one(jacobian, "jacobian")
    assert (result.score, result.mistakes) == (2, ["parameter-swapped"])
    assert result.findings[0].startswith(
        "Columns 1 and 3 are right. Column 2 is wrong. It behaves as if l2 stood where l3 belongs."
    )
    assert result.picture.kind == "arrows"


def test_one_term_with_the_wrong_joint():
    def tip(q, l2, l3):
        return [*elbow.tip(q, l2, l3)[:2], 0.4 + l2 * sin(q[0]) + l3 * sin(q[1] + q[2])]

    result = judged_one(tip, "tip")
    assert result.mistakes == ["joint-swapped"]
    assert "q1 stood where q2 belongs. That is so in the term with l2" in result.feedback


def test_three_mistakes_at_once():
    result = judged_one(lambda q, w, *ls: -elbow.jacobian(q, *ls).T @ w, "torques")
    assert result.mistakes == ["wrench-frame", "wrench-order", "negated"]


def test_a_transposed_shape_is_named_with_what_else_is_wrong():
    result = judged_one(lambda q, *ls: elbow.jacobian(np.radians(q), *ls).T, "jacobian")
    assert (result.score, set(result.mistakes)) == (0, {"degrees-input", "transposed"})


def test_a_typed_length_is_measured():
    result = judged_one(lambda q, l2, l3: elbow.tip(q, l2, 0.35), "tip")
    assert result.mistakes == ["parameter-fixed"]
    assert "l3 were always 0.35" in result.feedback


@pytest.mark.parametrize("threshold", [1e-9, 1e-6, 1e-4, 1e-2])
def test_the_threshold_that_fits_is_said(threshold):
    result = judged_one(lambda *a: abs(elbow.determinant(*a)) < threshold, "is_singular")
    assert result.mistakes == ["threshold"]
    assert f"about {threshold:g}" in result.feedback


def test_missing_the_shoulder_family_fails():
    spec = with_exercises("function: singular, task: is_singular")
    result = judged_one(lambda q, l2, l3: abs(sin(q[2])) < 1e-9, "singular", spec)
    assert (result.score, result.mistakes) == (0, ["family-missed"])


def test_of_causes_that_cannot_be_told_apart_the_plainer_is_said():
    spec = (
        "id: x\nrobots: {a: {chain: Rz(q1) Tx(1) Rz(q2) Tx(0.5), space: xy}}\n"
        "exercises: [{function: j, task: jacobian}]"
    )

    def negated(q):
        x, y = 0.5 * cos(q.sum()), 0.5 * sin(q.sum())
        return [[sin(q[0]) + y, y], [-cos(q[0]) - x, -x]]

    result = judged_one(negated, "j", spec)
    assert result.mistakes == ["negated"]
    assert "cross-order" in result.also_fits
    assert "cross product" not in result.feedback


def odd_tip(q, l2, l3):
    return elbow.tip(q, l2, l3) + np.array([0, 0, 0.3 * sin(2 * q[1])])


def test_without_a_name_the_error_is_localised():
    result = judged_one(odd_tip, "tip")
    assert result.mistakes == []
    assert (
        "Entry 3 is wrong. The rest is right. The error changes with q2, and with nothing else."
        in result.feedback
    )
    twin = judged_one(lambda *a: np.float32(odd_tip(*a)), "tip")
    other = judged_one(lambda *a: odd_tip(*a) ** 2, "tip")
    assert result.fingerprint == twin.fingerprint != other.fingerprint


def odd_jacobian(q, l2, l3):
    return np.vstack([differentiated(odd_tip)(q, l2, l3), elbow.jacobian(q, l2, l3)[3:]])


def test_follows_from_the_students_own_functions_and_can_earn_credit():
    results = judged(
        key_of(SPEC + "credit: {follows-from: 0.9}"),
        tip=odd_tip,
        jacobian=odd_jacobian,
        torques=lambda *a: elbow.torques(*a, jacobian=odd_jacobian),
    )
    assert [(r.mistakes, r.score) for r in results.values()] == [
        ([], 0),
        (["follows-from"], 2.7),
        (["follows-from"], 1.8),
    ]
    assert "right for your own `tip`" in results["torques"].feedback


def test_nothing_follows_from_a_stub_or_from_an_unrelated_error():
    key = key_of(SPEC + "credit: {follows-from: 1}")
    stubs = judged(key, jacobian=lambda *a: np.zeros((6, 3)), torques=lambda *a: np.zeros(3))
    assert stubs["torques"].score == 0
    unrelated = judged(key, tip=lambda *a: elbow.tip(*a) ** 2, jacobian=odd_jacobian)["jacobian"]
    assert unrelated.mistakes == []
    assert "not the derivative of your own `tip`" in unrelated.feedback


ANALYTIC = with_exercises("function: j, task: jacobian, method: analytic")


@pytest.mark.parametrize("step", [1e-3, 2**-20, 1e-5, 1e-8])
def test_finite_differences_are_refused_where_a_formula_is_asked(step):
    result = judged_one(differentiated(elbow.tip, step), "j", ANALYTIC)
    assert (result.status, result.score, result.mistakes) == ("wrong", 0, ["finite-difference"])


@pytest.mark.parametrize(
    "formula",
    [
        lambda q, *ls: elbow.jacobian(q, *ls)[:3],
        lambda q, *ls: elbow.jacobian(np.float32(q), *ls)[:3],
        lambda q, *ls: elbow.jacobian(q, *ls)[:3].round(8),
        lambda q, *ls: elbow.jacobian(np.clip(q + 2 * 3.14159265, 0, 10), *ls)[:3],
    ],
)
def test_an_inexact_formula_is_not_taken_for_finite_differences(formula):
    assert judged_one(formula, "j", ANALYTIC).status == "passed"
