from dataclasses import replace

import numpy as np
import pytest
import scipy.linalg

from reference import ModelError, singularities, statics, velocity
from reference.chain import PointMass
from tests.reference import arms
from tests.reference.arms import close, draw


@pytest.mark.parametrize(("rows", "columns", "rank"), [(3, 3, 3), (2, 5, 2), (6, 3, 3), (4, 5, 2)])
def test_inverses_and_null_spaces(rows, columns, rank):
    rng = np.random.default_rng(0)
    jacobians = rng.normal(size=(6, rows, rank)) @ rng.normal(size=(6, rank, columns))
    wanted, damping = rng.normal(size=(6, rows)), rng.uniform(0.1, 1, 6)
    rates = velocity.pseudo_inverse_rates(jacobians, wanted)
    damped = velocity.damped_rates(jacobians, wanted, damping)
    close(velocity.damped_rates(jacobians, wanted, 0), rates, 1e-9)
    assert (singularities.rank(1e-12 * jacobians) == rank).all()
    assert (singularities.is_singular(jacobians) == (rank < min(rows, columns))).all()
    for k, j in enumerate(jacobians):
        close(rates[k], scipy.linalg.lstsq(j, wanted[k], cond=1e-9)[0], 1e-9)
        close(damped[k], j.T @ np.linalg.solve(j @ j.T + damping[k] ** 2 * np.eye(rows), wanted[k]))
        null, lost = scipy.linalg.null_space(j, 1e-9), scipy.linalg.null_space(j.T, 1e-9)
        close(velocity.null_projector(jacobians)[k], null @ null.T, 1e-9)
        close(velocity.null_space(j) @ velocity.null_space(j).T, null @ null.T)
        close(statics.structural_wrenches(j) @ statics.structural_wrenches(j).T, lost @ lost.T)


def test_condition_number_and_critical_points():
    jacobians = [np.diag([2, 0.5]), np.diag([1, 0]), np.zeros((2, 2)), np.eye(2)]
    assert singularities.condition_number(jacobians).tolist() == [4, np.inf, np.inf, 1]
    q, limits = [[0, 0], [0, 0], [0, 0], [0, 2]], [[-np.inf, np.inf], [-1, 2]]
    assert singularities.is_critical(jacobians, q, limits).tolist() == [False, True, True, True]


def test_resolved_rate_follows_a_line():
    arm, q, wanted = arms.PLANAR_RR.bind({"l1": 1, "l2": 1}), [0, np.pi / 2], [-0.2, 0.1]
    close(velocity.resolved_rate(arm, q, wanted, 0.5, 1, (0, 1)), [0.05, np.pi / 2 + 0.05])
    end = velocity.resolved_rate(arm, q, wanted, 0.01, 100, (0, 1))
    close(arm.pose(end)[:2, 3], [0.8, 1.1], 1e-3)


def test_power_balance():
    rng, robot = np.random.default_rng(1), arms.SIX_AXIS
    q, params = draw(robot, rng, 20)
    rates, wrench = rng.normal(size=(2, 20, 6))
    jacobian = robot.jacobian(q, params)
    torques = statics.joint_torques(jacobian, wrench)
    tool = robot.link_velocities(q, rates, params)[:, -1]
    close((torques * rates).sum(axis=1), (wrench * tool).sum(axis=1))
    close(statics.tool_wrench(jacobian, torques), wrench, 1e-9)
    close(statics.holding_torques(jacobian, wrench), -torques)


def test_gravity_torques_of_a_two_link_arm():
    masses = (PointMass(1, 3.0, (0.1, 0, 0)), PointMass(4, 2.0, (0, 0, 0)))
    robot = replace(arms.PLANAR_RR, inertias=masses)
    q, params = draw(robot, np.random.default_rng(2), 10)
    elbow = 2 * 9.81 * params["l2"] * np.cos(q.sum(axis=1))
    shoulder = elbow + 9.81 * (3 * 0.1 + 2 * params["l1"]) * np.cos(q[:, 0])
    close(statics.gravity_torques(robot, q, params, (0, -9.81, 0)).T, [shoulder, elbow])


def test_point_jacobian_broadcasts_the_centre():
    jacobians = statics.point_jacobian(
        arms.PLANAR_RR, [0, 0], 1, [[1, 0, 0], [0, 2, 0]], {"l1": 1, "l2": 1}
    )
    close(jacobians, [[[0, 0], [1, 0], [0, 0]], [[-2, 0], [0, 0], [0, 0]]])


@pytest.mark.parametrize(
    ("call", "cause"),
    [
        (lambda: singularities.rank([[np.nan]]), "NaN"),
        (lambda: singularities.determinant(np.ones((2, 3))), "determinant"),
        (lambda: velocity.null_space(np.ones((2, 2, 2))), "one matrix"),
        (lambda: statics.joint_torques(np.eye(6), [1, 2, 3]), "the wrench"),
        (lambda: statics.point_jacobian(arms.TRR, [0, 0, 0], 9, [0, 0, 0]), "between 0 and 6"),
        (lambda: velocity.resolved_rate(arms.TRR, [0, 0, 0], [1], 1, 1, [6]), "rows"),
    ],
)
def test_bad_arguments(call, cause):
    with pytest.raises(ModelError, match=cause):
        call()
