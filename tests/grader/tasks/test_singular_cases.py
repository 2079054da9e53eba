"""Every family and every root must be among the cases, or a wrong test passes."""

import numpy as np
import pytest

from tests.elbow import key_of

ARMS = {
    "typed lengths": "chain: Rz(q1) Tz(0.4) Ry(-q2) Tx(0.6) Ry(-q3) Tx(0.35)",
    "params": "chain: Rz(q1) Tz(0.4) Ry(-q2) Tx(a) Ry(-q3) Tx(b), params: {a: 0.6, b: 0.35}",
}


@pytest.mark.parametrize("arm", ARMS)
@pytest.mark.parametrize(
    "options", ["task: is_singular", "task: is_singular, det_below: 1e-4", "task: rank"]
)
def test_practice_and_hidden_cases_each_cover_the_elbow_arm(arm, options):
    robot = f"{{{ARMS[arm]}, space: xyz}}"
    spec = f"id: x\nrobots: {{a: {robot}}}\nexercises: [{{function: f, {options}}}]"
    (exercise,) = key_of(spec).exercises
    for call in (exercise.practice_call, exercise.hidden_call):
        _, q2, q3 = np.array([q for (q,) in call.cases]).T
        radius = 0.6 * np.cos(q2) + 0.35 * np.cos(q2 + q3)
        shoulder = (np.abs(radius) < 1e-12) & (np.abs(np.sin(q3)) > 0.01)
        assert [bool(on.any()) for on in (q3 == 0, np.abs(q3) == np.pi, shoulder)] == [True] * 3
        assert (np.abs(radius * np.sin(q3)) > 0.05).sum() >= 8


@pytest.mark.slow
def test_no_case_of_a_puma_is_singular_in_two_ways():
    spec = """id: test
robots: {a: {dh: [[0, pi/2, 0.67, q1], [0.4318, 0, 0, q2], [0.0203, -pi/2, 0.15, q3],
  [0, pi/2, 0.4318, q4], [0, -pi/2, 0, q5], [0, 0, 0.1, q6]]}}
exercises: [{function: my_singularity_type, task: singularity_type, cases: 6}]"""
    for seed in ("solve", "1", "2"):
        cases = key_of(spec, seed).exercises[0].question.cases
        _, q2, q3, _, q5, _ = np.array([q for (q,) in cases.inputs]).T
        shoulder = 0.4318 * np.cos(q2) + 0.0203 * np.cos(q2 + q3) - 0.4318 * np.sin(q2 + q3)
        factors = np.abs([np.sin(q5), 0.0203 * np.sin(q3) + 0.4318 * np.cos(q3), shoulder])
        expected = np.where(factors.min(axis=0) < 1e-9, factors.argmin(axis=0) + 1, 0)
        assert cases.raw.tolist() == expected.tolist()
        assert np.sort(factors, axis=0)[1].min() > 1e-6
        assert set(expected) == {0, 1, 2, 3}
