"""Closed forms and printed figures of the usual teaching robots."""

import numpy as np
import pytest
from numpy import cos, sin

from reference.manipulability import isotropy_ratio, volume_measure
from reference.singularities import determinant, lost_directions, rank
from reference.spaces import ROWS, actuation, jacobian_size
from reference.transforms import planar_coordinates, wrap_angle
from reference.velocity import pseudo_inverse, tool_velocity
from tests.reference import arms
from tests.reference.arms import close, draw, stack


def cases(robot):
    q, params = draw(robot, np.random.default_rng(0), 30)
    return (q, params), q.T, params.values()


def test_planar_rr():
    jacobian = arms.PLANAR_RR.jacobian([0, np.pi / 4], {"l1": 1, "l2": 1})[:2]
    close(jacobian, [[-0.71, -0.71], [1.71, 0.71]], 5e-3)
    jacobian = arms.PLANAR_RR.jacobian([0.3, 1.5394], {"l1": 0.5, "l2": 0.5})[:2]
    close(isotropy_ratio(jacobian), 7.2522, 1e-3)
    close(volume_measure(jacobian), 0.2499, 5e-5)
    args, (_, q2), (l1, l2) = cases(arms.PLANAR_RR)
    close(determinant(arms.PLANAR_RR.jacobian(*args)[:, :2]), l1 * l2 * sin(q2))


def test_planar_rrr():
    args, q, _ = cases(arms.PLANAR_RRR)
    close(planar_coordinates(arms.PLANAR_RRR.pose(*args))[:, 2], wrap_angle(q.sum(axis=0)))


def test_trr():
    arm, rates = arms.TRR.bind({"l1": 10, "l2": 5, "l3": 8}), [0.5, np.pi / 2, np.pi / 4]
    jacobian = arm.jacobian([5, *np.radians([60, -15])])[:3]
    close(jacobian, [[0, 8.157, 5.657], [0, -9.987, -5.657], [1, 0, 0]], 5e-4)
    close(tool_velocity(jacobian, rates), [17.256, -20.130, 0.5], 5e-4)
    close(pseudo_inverse(jacobian), [[0, 0, 1], [-0.5464, -0.5464, 0], [0.9647, 0.7879, 0]], 5e-5)
    jacobian = arm.jacobian([15, *np.radians([30, -30])])[:3]
    close(jacobian, [[0, 12.330, 8], [0, -2.5, 0], [1, 0, 0]], 5e-4)
    close(tool_velocity(jacobian, rates), [25.651, -3.927, 0.5], 5e-4)
    args, (q1, q2, q3), (l1, l2, l3) = cases(arms.TRR)
    tip = [l2 * sin(q2) + l3 * sin(q2 + q3), l1 + l2 * cos(q2) + l3 * cos(q2 + q3), q1]
    close(arms.TRR.pose(*args)[:, :3, 3].T, tip)
    close(determinant(arms.TRR.jacobian(*args)[:, :3]), -l2 * l3 * sin(q3))


def test_spherical_rrp():
    arm = arms.SPHERICAL
    args, (q1, q2, q3), (h,) = cases(arm)
    tip = [cos(q1) * cos(q2) * q3, sin(q1) * cos(q2) * q3, h + sin(q2) * q3]
    close(arm.pose(*args)[:, :3, 3].T, tip)
    linear = stack([[-cos(q2) * q3, 0, 0], [0, -q3, 0], [0, 0, 1]])
    close(arm.jacobian(*args, frame="tool")[:, :3], linear)
    close(arm.jacobian(*args)[:, 3:], stack([[0, sin(q1), 0], [0, -cos(q1), 0], [1, 0, 0]]))


def test_elbow():
    args, (q1, q2, q3), (l1, l2, l3) = cases(arms.ELBOW)
    r = l2 * cos(q2) + l3 * cos(q2 + q3)
    tip = [cos(q1) * r, sin(q1) * r, l1 + l2 * sin(q2) + l3 * sin(q2 + q3)]
    close(arms.ELBOW.pose(*args)[:, :3, 3].T, tip)
    jacobian = arms.ELBOW.jacobian(*args, frame="tool")
    close(jacobian[:, :3], stack([[0, l2 * sin(q3), 0], [r, 0, 0], [0, l2 * cos(q3) + l3, l3]]))
    close(jacobian[:, 3:], stack([[sin(q2 + q3), 0, 0], [0, -1, -1], [cos(q2 + q3), 0, 0]]))
    close(determinant(jacobian[:, :3]), -l2 * l3 * sin(q3) * r)


@pytest.mark.parametrize(
    ("robot", "q", "lost"),
    [
        (arms.SPHERICAL, [0.3, 0.4, 0], [1, 1, 0]),
        (arms.SPHERICAL, [0.3, np.pi / 2, 0.5], [1, 0, 0]),
        (arms.ELBOW, [0.3, 0.4, 0], [1, 0, 0]),
        (arms.ELBOW, [0.3, np.pi / 3, 2 * np.pi / 3], [0, 1, 0]),
    ],
)
def test_directions_lost_in_tool_axes(robot, q, lost):
    jacobian = robot.jacobian(q, {"h": 1, "l1": 1, "l2": 0.6, "l3": 0.3}, frame="tool")[:3]
    basis = lost_directions(jacobian)
    close(basis @ basis.T, np.diag(lost))
    assert rank(jacobian) == 3 - sum(lost)


def test_scara():
    args, (q1, q2, _, q4), (l0, l1, l2) = cases(arms.SCARA)
    tip = [-l1 * sin(q1) - l2 * sin(q1 + q2), l1 * cos(q1) + l2 * cos(q1 + q2), l0 - q4]
    close(arms.SCARA.pose(*args)[:, :3, 3].T, tip)
    assert (rank(arms.SCARA.jacobian(*args)) == 4).all()


def test_rrpprr_at_home():
    home = [[0, 1, 0, 0], [1, 0, 0, 1.4], [0, 0, -1, 0.7], [0, 0, 0, 1]]
    close(arms.RRPPRR.pose(np.zeros(6), {"L": 0.7}), home)


@pytest.mark.parametrize(
    ("dof", "space", "size", "kind"),
    [
        (2, "xy", (2, 2), "fully actuated"),
        (2, "se2", (3, 2), "underactuated"),
        (5, "se2", (3, 5), "redundant"),
        (6, "se3", (6, 6), "fully actuated"),
        (7, "se3", (6, 7), "redundant"),
    ],
)
def test_jacobian_sizes(dof, space, size, kind):
    assert (jacobian_size(dof, space), actuation(dof, space)) == (size, kind)
    assert len(ROWS[space]) == size[0]
