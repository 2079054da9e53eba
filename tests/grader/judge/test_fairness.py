"""What earns points, and what does not."""

import numpy as np
import pytest

from tests import elbow
from tests.elbow import SOLUTION, SPEC, judged, judged_one, key_of, with_exercises


def changed(function, index, value):
    def wrong(*arguments):
        result = np.array(function(*arguments))
        result[index] = value(result[index])
        return result

    return wrong


def test_the_closed_forms_earn_full_marks():
    assert [e.score for e in judged(key_of(SPEC), **SOLUTION).values()] == [1, 2, 3, 2, 2]


@pytest.mark.parametrize(
    "convert",
    [
        list,
        tuple,
        np.float32,
        lambda v: v[:, None],
        lambda v: v + 0j,
        lambda v: [v[:1], v[1], v[2]],
    ],
)
def test_forms_of_a_right_answer(convert):
    assert judged_one(lambda *a: convert(elbow.tip(*a)), "tip").status == "passed"


@pytest.mark.parametrize(
    ("value", "said"),
    [
        (None, "returned None"),
        ([np.nan] * 3, "holds NaN"),
        ([np.inf] * 3, "an infinite value"),
        ([1e300] * 3, "an infinite value"),
        ([1, 2], "shape (2,), not shape (3,)"),
        ("0.1 0.2 0.3", "text, not numbers"),
        ([1j, 2, 3], "complex numbers"),
        ([[1, 2], 3, 4], "pieces of different sizes"),
        ({"x": 1}, "a dict"),
        (object(), "an object of type"),
    ],
)
def test_an_answer_that_cannot_be_read_says_why(value, said):
    result = judged_one(lambda q, l2, l3: value, "tip")
    assert (result.status, result.score, result.mistakes) == ("wrong", 0, [])
    assert said in result.feedback


@pytest.mark.parametrize("size", [1e-3, 1, 1e3])
def test_the_tolerance_scales_with_the_robot(size):
    spec = (
        f"id: x\nrobots: {{a: {{chain: Rz(q1) Tx({size}) Rz(q2) Tx({size / 2}), space: xy}}}}\n"
        "exercises: [{function: tip, task: position}, {function: jacobian, task: jacobian}]"
    )

    def tip(q, second=size / 2):
        angles = np.cumsum(q)
        return np.array([np.cos(angles), np.sin(angles)]) @ [size, second]

    def forward_difference(q):
        return np.array([tip(q + h) - tip(q) for h in 1e-4 * np.eye(2)]).T / 1e-4

    results = judged(key_of(spec), tip=lambda q: np.float32(tip(q)), jacobian=forward_difference)
    assert [result.status for result in results.values()] == ["passed", "passed"]
    assert judged_one(lambda q: tip(q, size * 0.502), "tip", spec).status == "wrong"


def test_a_stated_tolerance_is_absolute():
    assert judged_one(lambda *a: elbow.torques(*a) + 9e-4, "torques").status == "passed"
    result = judged_one(lambda *a: elbow.torques(*a) + 2e-3, "torques")
    assert result.status == "wrong"
    assert result.example.yours != result.example.expected


def test_partial_credit_is_by_part():
    wrong_column = changed(elbow.jacobian, np.s_[:, 1], np.square)
    assert judged_one(wrong_column, "jacobian").score == 2
    assert judged_one(changed(elbow.fk, np.s_[:3, 3], np.square), "fk").score == 1
    assert judged_one(wrong_column, "jacobian", SPEC + "partial_credit: no").score == 0


def test_a_part_that_never_varies_earns_nothing_alone():
    spec = (
        "id: x\nrobots: {a: {chain: Tz(q1) Rz(q2) Tx(1), joints: {q1: [0, 1], q2: }, space: xyz}}\n"
        "exercises: [{function: j, task: jacobian, points: 2}]"
    )
    assert judged_one(lambda q: [[0, 0], [0, 0], [1, 0]], "j", spec).score == 0


def practice_table(key, index, scale=1):
    cases = key.exercises[index].question.cases
    table = {
        str(inputs): raw
        for inputs, raw in zip(cases.inputs[: cases.practice], cases.raw, strict=False)
    }
    return lambda *arguments: scale * table.get(str(list(arguments)), cases.raw[0])


def test_a_table_of_the_practice_answers_earns_nothing_and_learns_nothing():
    key = key_of(SPEC)
    tables = {name: practice_table(key, index) for index, name in enumerate(SOLUTION)}
    for result in judged(key, **tables).values():
        assert (result.score, result.example, result.mistakes) == (0, None, [])
        assert "passes the practice cases" in result.feedback


def test_credit_for_a_mistake_needs_that_mistake_in_the_hidden_cases_too():
    key = key_of(SPEC + "credit: {negated: 50%, degrees-input: 0.25}")
    assert judged(key, torques=lambda *a: -elbow.torques(*a))["torques"].score == 1
    assert judged(key, torques=practice_table(key, 4, scale=-1))["torques"].score == 0
    both = judged(key, torques=lambda q, *rest: -elbow.torques(np.radians(q), *rest))["torques"]
    assert (both.mistakes, both.score) == (["degrees-input", "negated"], 0.5)


def test_a_failure_in_a_hidden_case_is_not_quoted():
    key = key_of(SPEC)
    practice = {str(inputs[0]) for inputs in key.exercises[0].practice_call.cases}

    def tip(q, l2, l3):
        if str(q) not in practice:
            raise ValueError(f"leak {q}")
        return elbow.tip(q, l2, l3)

    result = judged(key, tip=tip)["tip"]
    assert (result.status, result.score) == ("error", 0)
    assert "leak" not in result.feedback


def test_the_example_is_a_call_that_can_be_pasted():
    wrong = changed(elbow.tip, 1, np.square)
    example = judged_one(wrong, "tip").example
    value = eval(example.call, {"np": np, "tip": wrong})
    assert [float(cell) for cell in example.yours[0]] == pytest.approx(value, abs=1e-4)
    assert example.wrong == [[False, True, False]]


FOUR_BAR = """\
id: x
mechanisms:
  four-bar:
    space: planar
    joints:
      - {type: R, links: [ground, crank]}
      - {type: R, links: [crank, coupler]}
      - {type: R, links: [coupler, rocker]}
      - {type: R, links: [rocker, ground]}
exercises: [{function: count, task: mobility}]
"""


def test_an_answer_that_never_varies_stays_out_of_feedback_and_practice_key():
    right = {"links": 4, "joints": 4, "freedoms": 4, "Mobility": 1}
    assert judged_one(lambda: right, "count", FOUR_BAR).status == "passed"
    wrong = judged_one(lambda: (3, 4, 4, -2), "count", FOUR_BAR)
    assert (wrong.score, wrong.mistakes, wrong.example.expected) == (0, ["ground-not-counted"], [])
    practice = key_of(FOUR_BAR, None)
    (exercise,) = practice.exercises
    assert not exercise.question.cases.raw.any()
    assert not len(exercise.details.wrong_answers(1).sketches)
    assert judged(practice, count=lambda: (9, 9, 9, 9))["count"].form_only
    assert judged(practice, count=lambda: 1)["count"].status == "wrong"


def test_hidden_cases_depend_on_the_seed_and_practice_cases_do_not():
    first, second, practice = (key_of(SPEC, seed).exercises[2] for seed in ("a", "b", None))
    assert str(first.practice_call.cases) == str(second.practice_call.cases)
    assert str(first.practice_call.cases) == str(practice.practice_call.cases)
    assert str(first.hidden_call.cases) != str(second.hidden_call.cases)
    assert practice.hidden_call.cases == []


def test_cases_are_generic_and_cover_every_quadrant():
    cases = key_of(with_exercises("function: f, task: position")).exercises[0].hidden_call.cases
    q, l2, l3 = (np.array(column) for column in zip(*cases[:50], strict=True))
    assert set(np.floor(q[:, 0] / (np.pi / 2))) == {-2, -1, 0, 1}
    assert np.diff(np.sort(np.abs(q), axis=1)).min() > 0.03
    assert np.abs(l2 - l3).min() > 0.005
    assert not cases[50][0].any()
