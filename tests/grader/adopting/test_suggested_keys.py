"""`validate` names the keys with which a solution of other conventions passes."""

import pytest

from grader.validation.fitting.search import suggestions
from grader.validation.fitting.trials import Trials
from tests.grader.adopting.course import IN_METRES, IN_MM, load, spec

MOVES = """
def shift(x, y, z):
    return np.array([[1, 0, 0, x], [0, 1, 0, y], [0, 0, 1, z], [0, 0, 0, 1]])
QUARTER_Z = np.array([[0, -1, 0, 0], [1, 0, 0, 0], [0, 0, 1, 0], [0, 0, 0, 1]])
QUARTER_Y = np.array([[0, 0, 1, 0], [0, 1, 0, 0], [-1, 0, 0, 0], [0, 0, 0, 1]])
"""
ROBOT = '   # under the robot "arm"'
slow = pytest.mark.slow


def suggested(sandbox, text, code, failed=("f",)):
    trials = Trials(load(text), {"solution.py": code.encode()}, sandbox)
    return [list(finding.details) for finding in suggestions(trials, failed)]


@pytest.mark.parametrize(
    ("task", "code", "keys"),
    [
        (
            "pose",
            IN_MM + "def f(q): return pose(np.radians(q))",
            ["units: {length: mm, angle: deg}"],
        ),
        (
            "pose",
            IN_MM + MOVES + "def f(q): return shift(-150, 150, 10) @ QUARTER_Z @ pose(q) "
            "@ shift(53.5, 0, 0) @ QUARTER_Y",
            [
                "units: {length: mm, angle: rad}",
                "base: Tx(-150 mm) Ty(150 mm) Tz(10 mm) Rz(90 deg)" + ROBOT,
                "tool: Tx(53.5 mm) Ry(90 deg)" + ROBOT,
            ],
        ),
        pytest.param(
            "position",
            IN_METRES + MOVES + "def f(q): return (QUARTER_Z @ pose(q) @ shift(0, 0, 0.1))[:3, 3]",
            ["base: Rz(90 deg)" + ROBOT, "tool: Tz(0.1)" + ROBOT],
            marks=slow,
        ),
        pytest.param(
            "jacobian",
            IN_METRES
            + "def f(q): return np.roll(np.kron(np.eye(2), pose(q)[:3, :3].T) @ jacobian(q), 3, 0)",
            ["frame: tool", "order: angular-first"],
            marks=slow,
        ),
        pytest.param(
            "jacobian",
            IN_METRES + "L[2] += 0.07\nf = jacobian",
            ["tool: Tx(0.07)" + ROBOT],
            marks=slow,
        ),
        pytest.param(
            "ik, space: xyz",
            IN_METRES + "def f(x, y, z): return solve([x, y, z])",
            ["args: [x, y, z]"],
            marks=slow,
        ),
        pytest.param(
            "ik, space: xyz", IN_MM + "f = solve", ["units: {length: mm, angle: rad}"], marks=slow
        ),
        pytest.param(
            "pose",
            IN_METRES + "class Arm:\n    def f(self, q): return q + [0], pose(q + [])",
            ["call: 'Arm().f(q)[1]'", "pass_as: list"],
            marks=slow,
        ),
        pytest.param(
            "joint_torques",
            IN_METRES + "def f(q, wrench): return -jacobian(q).T @ wrench",
            ["task: holding_torques"],
            marks=slow,
        ),
    ],
    ids=lambda value: value[0][:20] if isinstance(value, list) else "",
)
def test_the_keys_that_make_it_pass(sandbox, task, code, keys):
    assert suggested(sandbox, spec(f"function: f, task: {task}"), code) == [keys]


@slow
def test_a_wrong_solution_gets_no_keys(sandbox):
    code = IN_METRES + "L[1] = 0.3\nf = pose"
    assert suggested(sandbox, spec("function: f, task: pose"), code) == []


@slow
def test_a_transform_that_breaks_another_exercise_says_so(sandbox):
    text = spec("function: f, task: pose", "function: pose, task: pose")
    code = IN_METRES + MOVES + "def f(q): return pose(q) @ shift(0, 0, 0.1)"
    (lines,) = suggested(sandbox, text, code)
    assert lines[0].startswith("tool: Tz(0.1)")
    assert "would fail pose" in lines[1]
