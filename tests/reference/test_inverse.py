from itertools import product

import numpy as np
import pytest

from reference import ModelError, Robot
from reference.inverse import distance_to_workspace, planar_two_link_solutions, solve_pose
from reference.spaces import ROWS
from reference.transforms import wrap_angle
from tests.reference import arms
from tests.reference.arms import close


@pytest.mark.parametrize(
    "chain",
    [
        "Rz(q1) Tx(0.5) Rz(q2) Tx(0.3)",
        "Tx(1) Rz(0.4 - q2) Ty(0.3) Tz(1) Rx(pi) Rz(q1 + 1) Tx(0.6) Ty(0.2)",
        "Rz(q1) Tx(0.5) Rz(q2 - q1) Tx(0.5)",
        "Rx(pi/2) Ry(q1) Tz(0.5) Ry(q2) Tx(0.2)",
    ],
)
def test_two_link_solutions(chain):
    robot = Robot.from_chain(chain)
    for q in np.random.default_rng(0).uniform(-3, 3, (20, 2)):
        target = robot.pose(q)[:2, 3]
        solutions = planar_two_link_solutions(robot, target)
        close(robot.pose(solutions)[:, :2, 3], [target, target])
        nearest, other = sorted(np.abs(wrap_angle(solutions - q)).max(axis=1))
        assert nearest < 1e-9 < other


@pytest.mark.parametrize(("radius", "count"), [(0.1, 0), (0.2, 1), (0.5, 2), (0.8, 1), (0.8001, 0)])
@pytest.mark.parametrize("params", [{"l1": 0.5, "l2": 0.3}, {"l1": 0.3, "l2": 0.5}])
def test_edges_of_reach(radius, count, params):
    target = radius * np.array([np.cos(2), np.sin(2)])
    solutions = planar_two_link_solutions(arms.PLANAR_RR, target, params)
    close(arms.PLANAR_RR.pose(solutions, params)[:, :2, 3], np.tile(target, (count, 1)))


@pytest.mark.parametrize("chain", ["Rz(q1) Tx(q2)", "Rz(q1) Tx(1) Ry(q2) Tx(1)", "Rz(q1) Tx(1)"])
def test_other_arms_have_no_closed_form(chain):
    with pytest.raises(ModelError, match="two revolute"):
        planar_two_link_solutions(Robot.from_chain(chain), [1, 0])


def test_distance_to_a_spherical_shell():
    rng = np.random.default_rng(1)
    params, targets = arms.lengths(arms.ELBOW, rng, 300), rng.normal(0, 0.6, (300, 3))
    radius = np.linalg.norm(targets, axis=1)
    targets[:, 2] += params["l1"]
    outer, inner = params["l2"] + params["l3"], abs(params["l2"] - params["l3"])
    distance, _ = distance_to_workspace(arms.ELBOW, targets, None, params, rng)
    close(distance, np.maximum(0, np.maximum(radius - outer, inner - radius)), 1e-8)


@pytest.mark.parametrize(
    ("robot", "size", "limits"),
    [
        (arms.PLANAR_RR, 2, [[-2.9, 2.9], [-0.5, 2.5]]),
        (arms.PLANAR_RRR, 2, [[0, 5], [-2, 2], [1, 1]]),
        (arms.ELBOW, 3, [[-2, 2], [-1, 1.5], [-2.5, 0.5]]),
        (arms.SPHERICAL, 3, [[-3, 3], [-1, 1], [0.2, 0.9]]),
    ],
)
def test_no_grid_point_within_the_limits_comes_closer(robot, size, limits):
    rng, (lower, upper) = np.random.default_rng(2), np.transpose(limits)
    robot = robot.bind(arms.lengths(robot, rng, 1))
    grid = np.array(list(product(*np.linspace(lower, upper, 20).T)))
    cloud = robot.pose(grid)[:, :size, 3]
    targets = np.vstack([rng.normal(0, 0.8, (100, size)), rng.choice(cloud, 100)])
    distance, q = distance_to_workspace(robot, targets, limits, None, rng)
    assert ((lower <= q) & (q <= upper)).all()
    close(np.linalg.norm(robot.pose(q)[:, :size, 3] - targets, axis=1), distance)
    assert (distance <= np.linalg.norm(cloud - targets[:, None], axis=2).min(axis=1) + 1e-8).all()


@pytest.mark.parametrize(
    ("robot", "space"),
    [
        (arms.SIX_AXIS, "se3"),
        (arms.seven_axis(), "se3"),
        (arms.PLANAR_RRR, "se2"),
        (arms.COUPLED, "se3"),
    ],
)
def test_solve_pose(robot, space):
    rng = np.random.default_rng(3)
    q, params = arms.draw(robot, rng, 30)
    targets, limits = robot.pose(0.7 * q, params), [[-2.1, 2.1]] * robot.dof
    targets[0, 0, 3] = 50
    solutions, found = solve_pose(robot, targets, limits, params, rng, ROWS[space])
    assert found.tolist() == [False] + [True] * 29
    assert np.abs(solutions).max() <= 2.1
    close(robot.pose(solutions, params)[1:], targets[1:], 1e-8)


def test_bad_targets_and_limits():
    robot = Robot.from_chain("Rz(q1) Tx(1)")
    with pytest.raises(ModelError, match="NaN"):
        distance_to_workspace(robot, [[np.nan, 0]])
    with pytest.raises(ModelError, match="lower, upper"):
        distance_to_workspace(robot, [[1, 0]], [[1, 0]])
