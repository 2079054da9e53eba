"""Right answers pass and slightly wrong ones fail, on robots of unusual size, place and build."""

import numpy as np
import pytest
from numpy import cos, pi, sin

from grader.errors import InputError
from tests.elbow import differentiated, judged, key_of

FAR = "chain: Rz(q1) Tx(0.5) Rz(q2) Tx(0.3), base: Tx(120) Ty(-80), space: xy"
BASE = np.array([120, -80])
GANTRY = "chain: Tx(q1) Ty(q2), joints: {q1: [0, 1], q2: [0, 20]}, space: xy"


def two_links(a, b, more=""):
    return f"chain: Rz(q1) Tx({a}) Rz(q2) Tx({b}), space: xy, {more}"


def key(robot, exercise):
    spec = f"id: a\ntitle: A\nrobots: {{r: {{{robot}}}}}\n"
    spec += f"exercises: [{{function: f, cases: 12, task: {exercise}}}]"
    return key_of(spec)


def passes(robot, exercise, function):
    return judged(key(robot, exercise), f=function)["f"].status == "passed"


def tip(q, a, b):
    return np.array([a * cos(q[0]) + b * cos(q[0] + q[1]), a * sin(q[0]) + b * sin(q[0] + q[1])])


def solutions(target, a, b):
    cosine = (target @ target - a * a - b * b) / (2 * a * b)
    elbows = np.arccos(cosine) * np.array([1, -1]) if abs(cosine) <= 1 else []
    return [[np.arctan2(*target[::-1]) - np.arctan2(b * sin(e), a + b * cos(e)), e] for e in elbows]


def test_a_far_base_hides_no_mistake():
    assert passes(FAR, "position", lambda q: np.float32(BASE + tip(q, 0.5, 0.3)))
    assert not passes(FAR, "position", lambda q: BASE + tip(q, 0.5, 0.305))
    assert passes(FAR, "ik", lambda target: solutions(target - BASE, 0.5, 0.3)[0])
    assert not passes(FAR, "ik", lambda target: np.add(solutions(target - BASE, 0.5, 0.3)[0], 0.01))


@pytest.mark.parametrize(("inner", "outer"), [(0.2, 0.8), (0, 0.8), (0.2, 0.92)])
def test_the_workspace_of_a_far_arm_is_probed_at_both_rims(inner, outer):
    passed = passes(FAR, "reachable", lambda target: inner <= np.hypot(*target - BASE) <= outer)
    assert passed == ((inner, outer) == (0.2, 0.8))


def test_each_stop_of_a_sliding_joint_is_probed():
    assert passes(GANTRY, "reachable", lambda p: 0 <= p[0] <= 1 and 0 <= p[1] <= 20)
    assert not passes(GANTRY, "reachable", lambda p: 0 <= p[0] <= 1 and p[1] >= 0)
    polar = "chain: Rz(q1) Tx(q2), joints: {q1: [-pi, pi], q2: [0, 0.01]}, space: xy"
    assert passes(polar, "reachable", lambda p: np.hypot(*p) <= 0.01)


@pytest.mark.parametrize("size", [0.01, 10])
@pytest.mark.parametrize("error", [0.0005, 0.002])
def test_a_stated_tolerance_for_ik_is_in_metres(size, error):
    def off(target):
        q = np.array(solutions(target, size, size)[0])
        return q + np.array([error / np.hypot(*target), 0])

    assert passes(two_links(size, size), "ik, tolerance: 0.001", off) == (error < 0.001)


@pytest.mark.parametrize("length", [0.004, 0.00408])
def test_a_sliding_joint_hides_no_mistake_in_a_small_arm(length):
    robot = (
        "chain: Rz(q1) Tx(0.006) Rz(q2) Tx(0.004) Tz(q3), space: xyz, "
        "joints: {q1: [-pi, pi], q2: [-pi, pi], q3: [0, 0.005]}"
    )
    jacobian = differentiated(lambda q: np.array([*tip(q, 0.006, length), q[2]]))
    right = length == 0.004
    assert passes(robot, "jacobian", jacobian) == right
    assert passes(robot, "tool_velocity", lambda q, qdot: jacobian(q) @ qdot) == right
    assert passes(robot, "joint_torques", lambda q, force: force @ jacobian(q)) == right
    assert (
        passes(
            robot,
            "joint_torques, space: se2",
            lambda q, w: [*w[:2] @ jacobian(q)[:2, :2] + w[2], 0],
        )
        == right
    )


@pytest.mark.parametrize(("size", "steps"), [(0.01, 5), (20, 5), (1, 40)])
def test_resolved_rate_suits_any_size_and_number_of_steps(size, steps):
    def follow(q, velocity, dt, b=0.4):
        for _ in range(steps):
            q = q + dt * np.linalg.solve(differentiated(tip)(q, 0.6 * size, b * size), velocity)
        return q

    robot, exercise = two_links(0.6 * size, 0.4 * size), f"resolved_rate, steps: {steps}"
    assert passes(robot, exercise, follow)
    assert not passes(robot, exercise, lambda q, velocity, dt: follow(q, velocity, dt, 0.408))


def test_answers_that_are_always_one_or_zero_are_numbers():
    assert passes(GANTRY, "determinant", lambda q: 1 + 1e-9)
    flat = "chain: Rx(0.3) Rz(q1) Tx(0.5) Rz(q2) Tx(0.3) Rz(q3) Tx(0.2), space: xyz"
    assert passes(flat, "determinant", lambda q: 0)
    assert not passes(flat, "determinant", lambda q: 0.01)


def test_a_jacobian_that_vanishes_has_rank_zero():
    yoke = "chain: Rz(q1) Tx(0.5) Rz(-2*q1) Tx(0.5), space: xy"  # x = cos q1, y = 0
    assert passes(yoke, "is_singular", lambda q: abs(sin(q[0])) < 1e-9)
    assert passes(yoke, "rank", lambda q: int(abs(sin(q[0])) > 1e-9))
    assert passes(yoke, "null_space", lambda q: [[1]] if abs(sin(q[0])) < 1e-9 else [])
    assert passes(yoke, "joint_velocities", lambda q, v: -v[0] / sin(q[0]))


def test_a_root_is_asked_at_each_turn_within_the_limits():
    robot = two_links(1, 1, "joints: {q1: [-pi, pi], q2: [-1, 7]}")
    assert passes(robot, "is_singular", lambda q: abs(sin(q[1])) < 1e-9)
    assert not passes(robot, "is_singular", lambda q: min(abs(q[1]), abs(q[1] - pi)) < 1e-9)


def test_a_family_beyond_the_limits_is_neither_needed_nor_wrong():
    robot = (
        "chain: Rz(q1) Ry(-q2) Tx(0.5) Ry(-q3) Tx(0.5), space: xyz, "
        "joints: {q1: [-pi, pi], q2: [-0.5, 0.5], q3: [-1, 1]}"
    )
    stretched, overhead, regular = [0, 0.2, 0], [0, pi / 2 - 0.5, 1], [0, 0.2, 0.5]
    assert passes(robot, "singular_configurations", lambda: [stretched])
    assert passes(robot, "singular_configurations", lambda: [stretched, overhead])
    assert not passes(robot, "singular_configurations", lambda: [overhead])
    many = [[k / 10, 0.2, 0] for k in range(-12, 0)]
    assert not passes(robot, "singular_configurations", lambda: [*many, regular])


def test_a_singularity_task_may_take_only_what_matters():
    robot = two_links("a", "b", "params: {a: [0.5, 1], b: [0.2, 0.4]}")
    assert passes(robot, "is_singular, args: [q2]", lambda q2: abs(sin(q2)) < 1e-9)
    for exercise in ("is_singular, args: [q1]", "is_singular, args: [q], det_below: 0.01"):
        with pytest.raises(InputError, match="args leaves out"):
            passes(robot, exercise, bool)


def test_a_tool_that_points_down_has_an_analytic_jacobian():
    def jacobian(q):
        return [*differentiated(tip)(q, 0.5, 0.3), [0, 0], [0, 0], [0, 0], [1, 1]]

    assert passes(
        two_links(0.5, 0.3, "tool: Rx(pi)"), "jacobian, kind: analytic, space: se3", jacobian
    )


@pytest.mark.parametrize("angle", ["1.5708", "pi/2"])
def test_the_stated_tolerance_allows_for_a_rounded_angle(angle):
    robot = f"chain: Rz(q1) Tx(0.5) Rz(q2 + {angle}) Tx(0.3), space: xy"
    told = " ".join(map(str, key(robot, "is_singular").exercises[0].question.returns.conventions))
    assert ("1e-4" in told) == (angle == "1.5708")
    tolerance = 1e-4 if "1e-4" in told else 1e-9
    assert passes(robot, "is_singular", lambda q: abs(cos(q[1])) < tolerance)
