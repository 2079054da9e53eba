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
