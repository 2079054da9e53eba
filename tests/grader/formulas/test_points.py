"""At a given point, the right answer is that point's, and nothing of a drawn case stays."""

import pytest

from grader.errors import InputError
from tests.grader.formulas.sheets import assignment, graded

PLANAR = "chain: Rz(q1) Tx(1) Rz(q2) Tx(1), space: xy"
SIX_AXES = "chain: Rz(q1) Tz(0.6) Ry(q2) Tx(0.5) Ry(q3) Tx(0.4) Rx(q4) Ry(q5) Rx(q6) Tx(0.1)"


def spec(robot, exercise):
    return f"id: p\nrobots: {{arm: {{{robot}}}}}\nexercises: [{{answer: X, {exercise}}}]"


def scores(robot, exercise, *answers):
    return [graded(spec(robot, exercise), f"X = {each}")["X"].score for each in answers]


@pytest.mark.parametrize(("branch", "earned"), [("q2 < 0", [1, 0]), ("q2 > 0", [0, 1])])
def test_a_branch_is_required_at_a_point_too(branch, earned):
    exercise = f"task: ik, branch: {branch}, at: {{target: [1, 1]}}"
    assert scores(PLANAR, exercise, "[90°, -90°]", "[0, 90°]") == earned


@pytest.mark.slow
@pytest.mark.parametrize(
    ("q3", "q5", "earned"), [(0.9, 0, [1, 0, 0]), (0, 0.7, [0, 1, 0]), (0.9, 0.7, [0, 0, 1])]
)
def test_the_type_of_a_singularity_is_that_of_the_point(q3, q5, earned):
    exercise = f"task: singularity_type, at: {{q: [0.1, 0.2, {q3}, 0.3, {q5}, 0.2]}}"
    assert scores(SIX_AXES, exercise, "wrist", "elbow", "none") == earned


def test_a_trajectory_is_in_the_unit_of_its_numbers():
    exercise = "task: cubic, gives: position, at: {start: 15, end: 75, duration: 3, t: 1.5}"
    assert scores(PLANAR, exercise, "45") == [1]
    with pytest.raises(InputError, match="takes no unit"):
        assignment(spec(PLANAR, exercise.replace("15,", "15 deg,")))


def test_the_decimals_of_a_polygon_do_not_depend_on_its_size():
    robot = "chain: Rz(q1) Tx(0.03) Rz(q2) Tx(0.0204), space: xy"
    point = "at: {q: [0, 90 deg], limits: [1, 1]}"
    small = "[-0.041, 0.03; 0, 0.03; 0.041, -0.03; 0, -0.03]"  # ±0.0408
    assert scores(robot, f"task: velocity_polygon, {point}", small) == [1]
    large = "[-49.02, 0; 49.02, 0; 49.02, {0}; -49.02, -{0}]"  # 1/0.0204, and 2/0.03
    corners = [large.format(y) for y in ("66.667", "66.7")]
    assert scores(robot, f"task: force_polygon, {point}", *corners) == [1, 0]
