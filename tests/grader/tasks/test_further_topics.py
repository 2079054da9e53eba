"""Every right form passes, each option does what it says, and a bad one is explained."""

import numpy as np
import pytest
from numpy import cos, pi, sin
from scipy.interpolate import BPoly
from scipy.spatial.transform import Rotation

from grader.errors import InputError
from reference.euler import AXES, SEQUENCES
from tests import elbow
from tests.assignments.course import failures, results, solution
from tests.elbow import differentiated, judged_one, with_exercises


def graded(exercise, function, robot=""):
    robots = f"robots: {{arm: {{{robot}}}}}\n" if robot else ""
    return judged_one(function, "f", f"id: a\n{robots}exercises: [{{function: f, {exercise}}}]")


def on_the_elbow(exercise, function):
    return judged_one(function, "f", with_exercises(f"function: f, {exercise}"))


def passes(result):
    assert result.status == "passed", result.feedback
    return True


@pytest.mark.filterwarnings("ignore:Gimbal lock")
@pytest.mark.parametrize("axes", AXES)
@pytest.mark.parametrize("sequence", SEQUENCES)
def test_either_euler_triple_passes_in_any_turn(sequence, axes):
    letters = sequence.upper() if axes == "moving" else sequence

    def other_triple(rotation):
        a, b, c = Rotation.from_matrix(rotation).as_euler(letters)
        return np.round([a + pi, -b if sequence[0] == sequence[2] else pi - b, c - 3 * pi], 4)

    options = f"sequence: {sequence.upper()}, axes: {axes}, cases: 10"
    assert passes(graded(f"task: rotation_to_euler, {options}", other_triple))
    forward = f"task: euler_to_rotation, {options}"
    assert passes(graded(forward, lambda angles: Rotation.from_euler(letters, angles).as_matrix()))


@pytest.mark.parametrize(
    ("task", "function"),
    [
        ("quaternion_to_rotation", lambda a: Rotation.from_quat(a).as_matrix()),
        ("rotation_to_quaternion", lambda r: -Rotation.from_matrix(r).as_quat()),
        (
            "quaternion_product",
            lambda a, b: (Rotation.from_quat(a) * Rotation.from_quat(b)).as_quat(True),
        ),
        ("quaternion_rotate", lambda a, vector: Rotation.from_quat(a).apply(vector)),
    ],
)
def test_scipys_quaternions_have_the_scalar_last(task, function):
    assert passes(graded(f"task: {task}, scalar: last", function))
    assert graded(f"task: {task}", function).mistakes == ["quaternion-order"]


@pytest.mark.parametrize(("task", "given"), [("cubic", 2), ("quintic", 3)])
@pytest.mark.parametrize("gives", ["state", "position", "coefficients"])
def test_polynomials(task, given, gives):
    def answer(*values):
        spline = BPoly.from_derivatives(
            [0, values[2 * given]], np.reshape(values[: 2 * given], (-1, 2)).T
        )
        if gives == "coefficients":
            return [spline(0, k) / np.prod(np.arange(1, k + 1)) for k in range(2 * given)]
        return [spline(values[-1], k) for k in range(3 if gives == "state" else 1)]

    assert passes(graded(f"task: {task}, gives: {gives}, ends: moving", answer))


@pytest.mark.parametrize("given", ["velocity", "ramp"])
def test_trapezoids(given):
    profile = solution("trajectories")["profile"]

    def answer(start, end, duration, value, t):
        ramp = value if given == "ramp" else duration - abs(end - start) / value
        return profile(start, end, duration, ramp, abs(end - start) / ramp / (duration - ramp), t)

    assert passes(graded(f"task: trapezoid, given: {given}", answer))


def test_numeric_allows_a_coarse_step_and_no_formula():
    def forward(q, *lengths):
        moved = [elbow.tip(q + nudge, *lengths) for nudge in 1e-3 * np.eye(3)]
        return (moved - elbow.tip(q, *lengths)).T / 1e-3

    exercise = "task: jacobian, space: se3, rows: linear, method: numeric"
    assert passes(on_the_elbow(exercise, forward))
    assert passes(on_the_elbow(exercise, differentiated(elbow.tip)))
    refused = on_the_elbow(exercise, lambda *case: elbow.jacobian(*case)[:3])
    assert (refused.score, refused.mistakes) == (0, ["formula-for-differences"])


def test_the_other_rows_are_named():
    exercise = "task: jacobian, rows: angular, method: analytic"
    assert passes(on_the_elbow(exercise, lambda *case: elbow.jacobian(*case)[3:]))
    assert on_the_elbow(exercise, lambda *case: elbow.jacobian(*case)[:3]).mistakes == [
        "twist-order"
    ]


def test_a_slide_is_no_angle_and_may_be_negative():
    def polar(target, slide=0.0):
        angle, radius = np.arctan2(target[1], target[0]), np.hypot(*target)
        return [(angle + 2 * pi, radius + slide), (angle + pi, -radius)]

    robot = "chain: Rz(q1) Tx(q2), joints: {q1: [-pi, pi], q2: [0.2, 1]}, space: xy"
    assert passes(graded("task: ik_all", polar, robot))
    assert graded("task: ik_all", lambda target: polar(target, 2 * pi), robot).score == 0

    def within_limits(target):
        return [q for q in polar(target) if 0.2 <= q[1] <= 1]

    assert passes(graded("task: ik_all, limits: respected", within_limits, robot))


def test_a_scara_has_two_solutions_for_a_pose():
    two_links = solution("closed-form-ik")["two_links"]

    def scara(target):
        yaw = np.arctan2(target[1, 0], target[0, 0])
        pairs = two_links(*target[:2, 3], 0.4, 0.3)
        return [(q1, q2, yaw - q1 - q2, 0.5 - target[2, 3]) for q1, q2 in pairs]

    robot = "chain: Tz(0.5) Rz(q1) Tx(0.4) Rz(q2) Tx(0.3) Rz(q3) Tz(-q4), "
    robot += "joints: {q1: , q2: , q3: , q4: [0, 0.3]}"
    assert passes(graded("task: ik_all", scara, robot))


def test_a_branch_is_judged_after_whole_turns():
    right = solution("closed-form-ik")["elbow_up"]
    turned = {"elbow_up": lambda *case: np.add(right(*case), [0, -2 * pi, 2 * pi])}
    assert not failures(results("closed-form-ik", turned, ["elbow_up"]))


PLANAR = (
    "chain: Rz(q1) Tx(0.5) Rz(q2) Tx(0.4), space: xy, params: {I2: [0.02, 0.06]}, masses: "
    "[{link: 1, mass: 3, at: [-0.25, 0], inertia: 0.07}, "
    "{link: 2, mass: 2, at: [-0.2, 0], inertia: I2}]"
)


def two_link_torques(q, qdot, qddot, inertia, g=9.81, length=0.5):
    """The textbook's planar elbow."""
    outer, coupling = 2 * 0.2**2 + inertia, 2 * length * 0.2
    inner = 3 * (length - 0.25) ** 2 + 0.07 + 2 * length**2
    mixed = outer + coupling * cos(q[1])
    matrix = np.array([[inner + 2 * mixed - outer, mixed], [mixed, outer]])
    bias = coupling * sin(q[1]) * np.array([-qdot[1] * (2 * qdot[0] + qdot[1]), qdot[0] ** 2])
    weight = g * 0.4 * cos(q[0] + q[1]) + g * np.array([5 * length - 0.75, 0]) * cos(q[0])
    return matrix @ qddot + bias + weight


@pytest.mark.parametrize("g", [9.8, 9.81])
def test_the_planar_elbow_of_the_textbooks(g):
    assert passes(
        graded("task: inverse_dynamics", lambda *case: two_link_torques(*case, g), PLANAR)
    )


def test_a_wrong_length_is_found_through_the_dynamics():
    result = graded(
        "task: inverse_dynamics", lambda *case: two_link_torques(*case, length=0.56), PLANAR
    )
    assert result.mistakes == ["wrong-length"]
    assert "0.56" in result.feedback


def test_points_follow_from_the_students_own_link_frames():
    def frames(q, l2):
        angles = np.cumsum(q)
        tips = np.cumsum([0.6, l2] * np.exp(1j * angles))
        return np.array(
            [
                [[cos(a), -sin(a), p.real], [sin(a), cos(a), p.imag], [0, 0, 1]]
                for a, p in zip(angles, tips, strict=True)
            ]
        )

    spec = (
        "id: a\nrobots: {arm: {chain: Rz(q1) Tx(0.5) Rz(q2) Tx(l2), "
        "params: {l2: [0.2, 0.4]}, space: xy}}\n"
        "exercises: [{function: frames, task: link_frames}, "
        "{function: f, task: link_points, points: [0, 1, 2]}]"
    )
    both = elbow.judged(
        elbow.key_of(spec), frames=frames, f=lambda *case: [[0, 0], *frames(*case)[:, :2, 2]]
    )
    assert both["f"].mistakes == ["follows-from"]


@pytest.mark.parametrize(
    ("exercise", "cause"),
    [
        ("task: ik_all, space: xy", "redundant"),
        ("task: ik, branch: elbow up", "no inequality"),
        ("task: ik, branch: q7 > 0", "q7"),
        ("task: ik, branch: q3 > 4", "hardly any configuration"),
        ("task: ik, branch: q3 < 4", "holds everywhere"),
        ("task: link_transform", '"link" is missing'),
        ("task: link_transform, link: 4", "from 1 to 3"),
        ("task: link_points, points: [{link: 1, at: 3}]", "each of its points"),
        ("task: link_points, points: [{link: 1, at: [l9, 0]}]", "l9"),
        ("task: mass_matrix", "no masses"),
    ],
)
def test_what_cannot_be_set_is_explained(exercise, cause):
    with pytest.raises(InputError, match=rf"assignment.yaml:\d+: .*{cause}"):
        elbow.load(with_exercises(f"function: f, {exercise}"))


@pytest.mark.parametrize(
    ("inertia", "cause"),
    [
        ("[1, 2]", "one moment"),
        ("[[1, 0.1, 0], [0, 1, 0], [0, 0, 1]]", "symmetric"),
        ("[1, -1, 1]", "negative"),
        ("I9", "I9"),
        ("0", "singular"),
    ],
)
def test_a_bad_inertia_is_explained(inertia, cause):
    robot = f"chain: Rz(q1) Tx(1) Rx(q2), masses: [{{link: 2, mass: 1, inertia: {inertia}}}]"
    with pytest.raises(InputError, match=cause):
        graded("task: forward_dynamics", None, robot)


def test_four_decimals_pass_for_a_light_wrist():
    robot = (
        "chain: Rz(q1) Tx(1) Rz(q2), masses: [{link: 2, mass: 2, inertia: 0.00123, at: [0.001, 0]}]"
    )

    def matrix(q, inertia=0.00123):
        wrist, coupling = inertia + 2e-6, 0.002 * cos(q[1])
        return np.round(
            [[2 + wrist + 2 * coupling, wrist + coupling], [wrist + coupling, wrist]], 4
        )

    assert passes(graded("task: mass_matrix", matrix, robot))
    assert graded("task: mass_matrix", lambda q: matrix(q, 0.0014), robot).score == 0


def test_every_solution_at_a_given_target():
    at = "answer: all, task: ik_all, at: {target: [0.6, 0, 1.0], l2: 0.6, l3: 0.45}"
    found = elbow.key_of(with_exercises(at))["all"].question.cases.raw[0]
    assert len(found) == 4
    assert np.allclose([elbow.tip(q, 0.6, 0.45) for q in found], [0.6, 0, 1])
