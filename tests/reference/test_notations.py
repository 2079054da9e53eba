import modern_robotics as mr
import numpy as np
import pytest
from numpy import cos, sin

from reference import ModelError, Robot
from reference.transforms import twist_exp
from tests.reference import arms
from tests.reference.arms import close, draw


def standard(a, alpha, d, theta):
    c, s, ca, sa = cos(theta), sin(theta), cos(alpha), sin(alpha)
    return [[c, -s * ca, s * sa, a * c], [s, c * ca, -c * sa, a * s], [0, sa, ca, d], [0, 0, 0, 1]]


def modified(a, alpha, d, theta):
    c, s, ca, sa = cos(theta), sin(theta), cos(alpha), sin(alpha)
    return [
        [c, -s, 0, a],
        [s * ca, c * ca, -sa, -d * sa],
        [s * sa, c * sa, ca, d * ca],
        [0, 0, 0, 1],
    ]


@pytest.mark.parametrize("matrix", [standard, modified])
@pytest.mark.parametrize("seed", range(4))
def test_dh_against_the_textbook_matrices(matrix, seed):
    rng = np.random.default_rng(seed)
    table = rng.normal(size=(5, 4)) * (rng.random((5, 4)) < 0.6)
    types, q = "".join(rng.choice(["R", "P"], 5)), rng.normal(size=5)
    base, tool = twist_exp(rng.normal(size=(2, 6)))
    robot = Robot.from_dh(table, modified=matrix is modified, types=types, base=base, tool=tool)
    frames = [base]
    for row, kind, value in zip(table, types, q, strict=True):
        frames.append(frames[-1] @ matrix(*row + value * np.eye(4)[3 if kind == "R" else 2]))
    close(robot.link_frames(q), frames[1:])
    close(robot.pose(q), frames[-1] @ tool)


def test_dh_rows_may_hold_joints_and_params():
    rows = [{"d": "l1", "alpha": "90 deg", "theta": "q1"}, {"a": "l2", "theta": "q2"}]
    robot = Robot.from_dh([*rows, {"a": "l3", "theta": "q3"}], tool="Rx(-pi/2)")
    args = draw(arms.ELBOW, np.random.default_rng(0), 10)
    assert (robot.joint_names, robot.param_names) == (["q1", "q2", "q3"], ("l1", "l2", "l3"))
    close(robot.pose(*args), arms.ELBOW.pose(*args))


@pytest.mark.parametrize("frame", ["space", "body"])
@pytest.mark.parametrize("seed", range(4))
def test_screws_against_modern_robotics(frame, seed):
    rng = np.random.default_rng(seed)
    axes = rng.normal(size=(6, 3))
    axes /= np.linalg.norm(axes, axis=1, keepdims=True)
    pitches = np.array([0, 0.2, 0, -1, 0, 0])[:, None]
    screws = np.hstack([axes, np.cross(rng.normal(size=(6, 3)), axes) + pitches * axes])
    screws[2] = [0, 0, 0, *axes[2]]
    home, q = twist_exp(rng.normal(size=6)), rng.uniform(-3, 3, 6)
    pose, jacobian = {
        "space": (mr.FKinSpace, mr.JacobianSpace),
        "body": (mr.FKinBody, mr.JacobianBody),
    }[frame]
    robot = Robot.from_screws(screws, home, frame)
    close(robot.pose(q), pose(home, screws.T, q))
    close(robot.jacobian(q, kind=frame, order="angular-first"), jacobian(screws.T, q))
    close(robot.screw_axes(frame=frame)[0], screws)
    swapped = Robot.from_screws(np.roll(screws, 3, axis=1), home, frame, "linear-first")
    close(swapped.pose(q), robot.pose(q))
    assert robot.periodic.tolist() == [True, False, False, False, True, True]


@pytest.mark.parametrize("frame", ["space", "body"])
@pytest.mark.parametrize("robot", [arms.SIX_AXIS, arms.RRPPRR, arms.SCARA, arms.SPHERICAL])
def test_any_robot_is_the_product_of_its_screws(robot, frame):
    rng = np.random.default_rng(0)
    robot = robot.bind(arms.lengths(robot, rng, 1))
    q = rng.uniform(-3, 3, (10, robot.dof))
    close(Robot.from_screws(*robot.screw_axes(frame=frame), frame).pose(q), robot.pose(q))


def test_screws_may_hold_params():
    screws = [[0, 0, 1, 0, 0, 0], [0, -1, 0, "l1", 0, 0], [0, -1, 0, "l1", 0, "-l2"]]
    home = [[1, 0, 0, "l2 + l3"], [0, 1, 0, 0], [0, 0, 1, "l1"], [0, 0, 0, 1]]
    args = draw(arms.ELBOW, np.random.default_rng(0), 10)
    for form in (home, "Tx(l2 + l3) Tz(l1)"):
        close(Robot.from_screws(screws, form).link_frames(*args), arms.ELBOW.link_frames(*args))


def test_a_rotation_typed_to_three_decimals_is_made_exact():
    tool = [[0.707, -0.707, 0, 0], [0.707, 0.707, 0, 0], [0, 0, 1, 0], [0, 0, 0, 1]]
    close(Robot.from_chain("Rz(q1)", tool=tool).pose([-np.pi / 4]), np.eye(4))


def test_link_frames_of_a_chain_stand_before_the_next_joint():
    robot = Robot.from_chain("Rz(q1) Tz(q1/2) Tx(1) Rz(q2) Tx(2)", base="Ty(5)", tool="Tx(1)")
    close(robot.link_frames([0, np.pi / 2])[:, :3, 3], [[1, 5, 0], [1, 8, 0]])


@pytest.mark.parametrize(
    ("build", "cause"),
    [
        (lambda: Robot.from_chain(""), "empty"),
        (lambda: Robot.from_chain("Rz(q1) Qx(1)"), r'at "Qx\(1\)"'),
        (lambda: Robot.from_chain("Rz(q1"), "missing"),
        (lambda: Robot.from_chain("Tx(1)" * 2000), "at most 1000 steps"),
        (lambda: Robot.from_chain("Rz(a)", ["a", "b"]), '"b" moves nothing'),
        (lambda: Robot.from_chain("Rz(a)", ["a", "a"]), "twice"),
        (lambda: Robot.from_chain("Rz(pi)", ["pi"]), "reserved"),
        (lambda: Robot.from_chain("Rz(q1)", tool="Tx(q1)"), "is a joint"),
        (lambda: Robot.from_chain("Rz(q1)", base=np.diag([1, 1, -1, 1])), "base: .*not a rotation"),
        (lambda: Robot.from_chain("Rz(q1)", base=np.ones((4, 4))), "last row"),
        (lambda: Robot.from_chain("Rz(q1)", tool=np.eye(3)), "4x4"),
        (lambda: Robot.from_dh([{"r": 1}]), "DH row 1: .*a, alpha, d, theta"),
        (lambda: Robot.from_dh([[1, 2, 3]], types="R"), "4 entries"),
        (lambda: Robot.from_dh([[1, 0, 0, 0]], types="RR"), "each of 1 rows"),
        (lambda: Robot.from_dh([[1, 0, 0, "q1"]], types="R"), "already"),
        (lambda: Robot.from_screws([[0, 0, 2, 0, 0, 0]], ""), "screw 1: .*length 1"),
        (lambda: Robot.from_screws([[0, 0, 1, 0, 0]], ""), "6 entries"),
        (lambda: Robot.from_screws([[0, 0, 1, 0, 0, "h"]], ""), "pitch"),
        (lambda: Robot.from_screws([[0, 0, "w", 0, 0, 0]], ""), "plain numbers"),
    ],
)
def test_bad_descriptions(build, cause):
    with pytest.raises(ModelError, match=cause):
        build()
