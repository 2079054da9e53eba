"""Edge cases, and solvers that need not be right every time."""

import numpy as np
import pytest
from numpy import cos, sin
from scipy.spatial.transform import Rotation

from grader.errors import InputError
from tests import elbow
from tests.elbow import judged, judged_one, key_of, load, with_exercises

pytestmark = pytest.mark.filterwarnings("ignore::RuntimeWarning")


def spec(task, keys="", top=""):
    return f"id: edges\n{top}\nexercises: [{{function: f, task: {task}, points: 10, {keys}}}]"


def rodrigues(vector):
    angle = np.linalg.norm(vector)
    cross = np.cross(np.eye(3), vector / angle)
    return np.eye(3) + sin(angle) * cross + (1 - cos(angle)) * cross @ cross


def raises_at_zero(vector):
    1 / float(np.linalg.norm(vector))
    return rodrigues(vector)


def wrong_at_zero(vector):
    return rodrigues(vector) if vector.any() else np.zeros((3, 3))


@pytest.mark.parametrize("seed", [None, "1"])
@pytest.mark.parametrize("function", [rodrigues, raises_at_zero, wrong_at_zero])
@pytest.mark.parametrize(
    ("keys", "top", "score"),
    [
        ("", "", 0),
        ("", "edge_cases: 0.2", 8),
        ("edge_cases: 30%", "edge_cases: off", 7),
        ("edge_cases: required", "edge_cases: 0.2", 0),
        ("credit: {special-case: 0.9}", "", 9),
    ],
)
def test_an_edge_case_costs_its_share(function, keys, top, score, seed):
    result = judged(key_of(spec("rotation_exp", keys, top), seed), f=function)["f"]
    assert (result.score, result.mistakes) == (score, ["special-case"])
    assert result.findings[0].startswith("It is right everywhere except for the zero vector.")


def test_edge_cases_that_are_off_are_neither_run_nor_mentioned():
    key = key_of(spec("rotation_exp", "edge_cases: off"))
    assert judged(key, f=raises_at_zero)["f"].score == 10
    assert "half turn" not in " ".join(map(str, key["f"].question.returns.conventions))


def test_a_logarithm_without_its_half_turn():
    def log(matrix):
        angle = np.arccos(np.clip((np.trace(matrix) - 1) / 2, -1, 1))
        if angle < 1e-8:
            return np.zeros(3)
        return angle * (matrix - matrix.T)[[2, 0, 1], [1, 2, 0]] / (2 * sin(angle))

    result = judged_one(log, "f", spec("rotation_log", "edge_cases: 0.2"))
    assert (result.score, result.mistakes) == (8, ["special-case"])
    assert "right everywhere except at a half turn." in result.feedback


@pytest.mark.parametrize("signs", [(1, 1, 1), (-1, 1, 1), (1, -1, 1), (1, 1, -1)])
def test_the_check_catches_a_half_turn_whose_signs_are_guessed(signs):
    def log(matrix):
        if np.trace(matrix) > -1 + 1e-9:
            return Rotation.from_matrix(matrix).as_rotvec()
        return np.pi * np.sqrt(np.abs(np.diag(matrix) + 1) / 2) * signs

    assert judged(key_of(spec("rotation_log"), None), f=log)["f"].mistakes == ["special-case"]


@pytest.mark.parametrize(
    "function",
    [
        lambda v: raises_at_zero(v).T,
        lambda v: raises_at_zero(v) if np.linalg.norm(v) < 2 else None,
        lambda v: np.eye(3),
    ],
)
def test_work_that_is_wrong_elsewhere_too_is_not_excused(function):
    result = judged_one(function, "f", spec("rotation_exp", "edge_cases: 0.2"))
    assert result.score == 0
    assert "everywhere" not in result.feedback


def test_the_parts_that_are_right_earn_the_ordinary_cases_share():
    def without_translation(twist):
        pose = np.eye(4)
        pose[:3, :3] = rodrigues(twist[3:])
        return pose

    assert judged_one(without_translation, "f", spec("twist_exp", "edge_cases: 0.2")).score == 4


def test_a_robot_at_zero_is_an_edge_case():
    def tip(q, l2, l3):
        return elbow.tip(q, l2, l3) if q.any() else None

    result = judged_one(tip, "f", with_exercises("function: f, task: position, edge_cases: 0.25"))
    assert result.score == 0.75
    assert "right everywhere except at q = 0." in result.feedback


@pytest.mark.parametrize("keys", ["edge_cases: 2", "edge_cases: some", "pass_share: 0.2"])
def test_a_bad_share_is_refused(keys):
    with pytest.raises(InputError, match=rf"assignment\.yaml:3: .*{keys.split(':')[0]} must be"):
        load(spec("rotation_exp", keys))


def newton(target, start, l2, l3):
    q = start
    for _ in range(20):
        q = q + np.linalg.pinv(elbow.jacobian(q, l2, l3)[:3]) @ (target - elbow.tip(q, l2, l3))
    return q


NEAR = with_exercises("function: f, task: ik, start: near, limits: respected")


@pytest.mark.parametrize("seed", [None, *"12345"])
def test_newton_arrives_from_a_near_start_which_is_no_answer_itself(seed):
    key = key_of(NEAR, seed)
    assert judged(key, f=newton)["f"].score == 1
    assert judged(key, f=lambda target, start, l2, l3: start)["f"].score == 0


def raises(*arguments):
    raise ValueError("no convergence")


@pytest.mark.parametrize("seed", [None, "1"])
@pytest.mark.parametrize("giving_up", [raises, lambda *a: None, lambda *a: np.zeros(3)])
@pytest.mark.parametrize(("every", "score"), [(10, 1), (7, 0)])
def test_a_share_of_the_cases_is_enough(giving_up, every, score, seed):
    key = key_of(NEAR.replace("start: near", "start: near, pass_share: 0.9"), seed)
    stalls = {tuple(case[0]) for case in key["f"].question.cases.inputs[every - 1 :: every]}

    def solver(target, *rest):
        return (giving_up if tuple(target) in stalls else newton)(target, *rest)

    assert judged(key, f=solver)["f"].score == score


def planar_newton(target, types, lengths, base):
    """From a random start, without wrapping the angle's error: it stalls now and then."""
    goal = np.array([*target[:2, 2], np.arctan2(target[1, 0], target[0, 0])])
    turns = np.array([kind == "R" for kind in types])
    q = np.random.default_rng(0).uniform(-3, 3, len(types))
    for _ in range(300):
        angles = base[2] + np.cumsum(q * turns)
        links = (lengths + q * ~turns) * np.exp(1j * angles)
        levers = np.where(turns, 1j * np.cumsum(links[::-1])[::-1], np.exp(1j * angles))
        tip = complex(*base[:2]) + links.sum()
        error = goal - [tip.real, tip.imag, np.angle(np.exp(1j * angles[-1]))]
        if np.linalg.norm(error) < 1e-4:
            break
        q = q + np.linalg.pinv([levers.real, levers.imag, turns]) @ error
    return q


@pytest.mark.parametrize("seed", [None, *"123"])
def test_a_textbook_solver_passes_on_random_robots(seed):
    robots = "robots: {arm: {random: {form: planar-chain, joints: [3, 5]}, space: se2}}"
    assert judged(key_of(spec("ik", top=robots), seed), f=planar_newton)["f"].score == 10


def test_misses_that_are_allowed_cost_nothing_beside_the_edge_cases():
    key = key_of(spec("rotation_exp", "edge_cases: 0.2, pass_share: 0.9"), "1")
    question = key["f"].question
    inputs = [tuple(case[0]) for case in question.cases.inputs]
    one_more = next(case for case in range(len(inputs)) if case not in question.edge_cases)
    misses = {inputs[case] for case in (*question.edge_cases, one_more)}

    def function(vector):
        return None if tuple(vector) in misses else rodrigues(vector)

    assert judged(key, f=function)["f"].score == 8


@pytest.mark.parametrize(("units", "scale"), [("m", 1), ("mm", 1000)])
def test_a_case_without_an_answer_earns_no_part_in_any_unit(units, scale):
    keys = f"edge_cases: 0.2, pass_share: 0.9, partial_credit: true, units: {{length: {units}}}"
    key = key_of(with_exercises(f"function: f, task: pose, {keys}"), "1")
    question = key["f"].question
    ordinary = next(case for case in range(99) if case not in question.edge_cases)

    def function(q, l2, l3):
        if tuple(q) == tuple(question.cases.inputs[ordinary][0]):
            raise ValueError
        pose = elbow.fk(q, l2 / scale, l3 / scale)
        pose[:3, 3] *= 2 * scale
        return pose

    assert judged(key, f=function)["f"].score == 0
