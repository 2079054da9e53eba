"""Sound answers that differ from the shipped ones earn full marks too."""

import numpy as np
import pytest
from numpy import pi
from scipy.linalg import null_space

from tests.assignments.course import failures, key, results, solution


def check(name, functions, only, seeds=1):
    for seed in range(seeds):
        graded = results(name, functions, only, using=key(name, str(seed)))
        assert not failures(graded), f"seed {seed}"


def test_default_tolerances_of_numpy_and_scipy_find_the_rank():
    jacobian = solution("statics")["jacobian"]
    functions = {
        "idle_motions": lambda *case: null_space(jacobian(*case)),
        "is_critical": lambda q, *lengths: (
            np.linalg.matrix_rank(jacobian(q, *lengths)) < 3
            or not np.radians(-30) < q[1] < np.radians(135)
        ),
    }
    check("singularities", functions, list(functions), seeds=4)


@pytest.mark.parametrize("step", [1e-4, 1e-7])
@pytest.mark.parametrize("name", ["planar-rr", "trr"])
def test_a_forward_difference_serves_as_the_jacobian(name, step):
    functions = solution(name)
    tip = functions["tip"]

    def jacobian(q, *lengths):
        changes = [tip(q + nudge, *lengths) - tip(q, *lengths) for nudge in step * np.eye(len(q))]
        return np.transpose(changes) / step

    functions["jacobian"] = jacobian
    check(name, functions, (), seeds=4)


@pytest.mark.parametrize(
    ("name", "function", "change"),
    [
        ("transforms", "roll_pitch_yaw", lambda rpy: rpy * [1, -1, 1] + [pi, pi, 3 * pi]),
        ("planar-rr", "ik", lambda rows: [np.add(row, 2 * pi) for row in rows[::-1]]),
        ("six-axis", "ik", lambda q: q * [1, 1, 1, 1, -1, 1] + [2 * pi, 0, 0, pi, 0, pi]),
        ("six-axis", "contact_wrench", np.float32),
        ("manipulability", "force_ellipse", lambda axes: -axes[:, ::-1]),
        ("statics", "free_wrenches", lambda basis: -2 * basis.cumsum(axis=0)),
    ],
)
def test_an_equivalent_answer_passes(name, function, change):
    right = solution(name)[function]
    assert not failures(results(name, {function: lambda *case: change(right(*case))}, [function]))
