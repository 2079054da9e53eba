import json
import pickle
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace

import numpy as np
import pytest

from reference import ModelError, Robot
from reference.chain import PointMass
from reference.derivatives import jacobian_derivative
from reference.transforms import rotation_to_rpy, twist_exp, wrap_angle
from reference.velocity import finite_difference_jacobian
from tests.reference import arms
from tests.reference.arms import close, draw

ROBOTS = [arms.TRR, arms.SPHERICAL, arms.RRPPRR, arms.SIX_AXIS, arms.COUPLED]


@pytest.mark.parametrize("robot", ROBOTS)
def test_step_frames_are_the_running_product(robot):
    q, params = draw(robot, np.random.default_rng(0), 5)
    q[0], q[1], q[2] = np.pi, -np.pi / 2, 1e3 * q[2]
    frames, product = robot.step_frames(q, params), np.eye(4)
    for count, step in enumerate(robot.steps, 1):
        amount = step.offset.evaluate(params) + sum(c * q[:, index] for index, c in step.joints)
        twist = np.roll([*step.axis, 0, 0, 0], 3 * step.rotation)
        product = product @ twist_exp(amount[..., None] * twist)
        close(frames[:, count], product, 1e-8)
    close(robot.pose(q, params), product, 1e-8)


@pytest.mark.parametrize("robot", ROBOTS)
def test_jacobians_against_finite_differences(robot):
    q, params = draw(robot, np.random.default_rng(1), 20)
    close(robot.jacobian(q, params), finite_difference_jacobian(robot, q, params), 1e-8)
    analytic = robot.jacobian(q, params, kind="analytic")
    derivative = jacobian_derivative(robot, q, params)[2]
    for joint, nudge in enumerate(1e-6 * np.eye(robot.dof)):
        ahead, behind = (robot.pose_and_jacobian(q + s * nudge, params) for s in (1, -1))
        turn = rotation_to_rpy(ahead[0][:, :3, :3]) - rotation_to_rpy(behind[0][:, :3, :3])
        close(analytic[:, 3:, joint], wrap_angle(turn) / 2e-6, 1e-6)
        close(derivative[:, joint], (ahead[1] - behind[1]) / 2e-6, 1e-8)


@pytest.mark.parametrize("robot", ROBOTS)
def test_propagated_velocities_are_those_of_each_links_jacobian(robot):
    rng = np.random.default_rng(2)
    (q, params), rates = draw(robot, rng, 5), rng.normal(size=robot.dof)
    expected = [robot.pose_and_jacobian(q, params, step=n)[1] @ rates for n in robot.link_steps]
    close(robot.link_velocities(q, rates, params), np.stack(expected, axis=1))


def test_batches_broadcast_and_match_single_cases():
    robot = replace(arms.ELBOW, params={"l1": 0.4, "l2": 9})
    q = np.random.default_rng(3).normal(size=(1700, 1, 3))
    poses, jacobians = robot.pose_and_jacobian(q, {"l2": [0.3, 0.5], "l3": 0.2})
    assert (poses.shape, jacobians.shape) == ((1700, 2, 4, 4), (1700, 2, 6, 3))
    single = robot.bind({"l2": 0.5, "l3": 0.2})
    assert single.param_names == ()
    for case in range(0, 1700, 99):
        close(poses[case, 1], single.pose(q[case, 0]))
        close(jacobians[case, 1], single.jacobian(q[case, 0]))
    assert single.jacobian(np.empty((0, 3))).shape == (0, 6, 3)
    close(robot.reach({"l2": [1, 2], "l3": -1}), [2.4, 3.4])


def test_results_are_not_overwritten_by_later_calls_or_other_threads():
    robot, batches = arms.seven_axis(), np.random.default_rng(4).normal(size=(24, 500, 7))
    expected = [robot.jacobian(batch).copy() for batch in batches]
    with ThreadPoolExecutor(4) as pool:
        close(list(pool.map(robot.jacobian, batches)), expected)


def test_replaced_steps_take_effect():
    robot = Robot.from_chain("Rz(q1) Tx(1) Rz(q2) Tx(2)")
    close(robot.pose([0, 0])[0, 3], 3)
    shorter = replace(robot, steps=robot.steps[:2])
    close(shorter.jacobian([0, 1])[1], [1, 0])
    close(replace(robot, steps=()).pose([1, 1]), np.eye(4))
    close(replace(robot, steps=()).jacobian([1, 1]), np.zeros((6, 2)))


def test_kinds_of_joint():
    assert arms.COUPLED.revolute.tolist() == [True, True, True]
    assert arms.COUPLED.periodic.tolist() == [False, True, False]
    assert arms.TRR.revolute.tolist() == [False, True, True]


def test_stored_forms():
    limits = [[-np.inf, 1], [0, np.inf], [-2, 2]]
    robot = replace(arms.COUPLED, params={"a": 0.3}, limits=limits)
    robot = replace(robot, inertias=(PointMass(2, 1.5, (0, 0, 1)),))
    q = [0.1, 0.2, 0.3]
    expected = robot.link_frames(q)
    data = json.loads(json.dumps(robot.to_data(), allow_nan=False))
    for copy in (Robot.from_data(data), pickle.loads(pickle.dumps(robot))):
        close(copy.link_frames(q), expected)
        assert (copy.limits.tolist(), copy.inertias) == (limits, robot.inertias)


@pytest.mark.parametrize(
    ("call", "cause"),
    [
        (lambda: arms.TRR.pose([1, 2]), r"q must have the shape \(\.\.\., 3\)"),
        (lambda: arms.TRR.pose([1, 2, 3]), '"l1" has no value'),
        (lambda: arms.SPHERICAL.pose(np.ones((4, 3)), {"h": [1, 2]}), "do not broadcast"),
        (lambda: arms.SPHERICAL.bind({"h": [1, 2]}), "one value"),
        (lambda: arms.TRR.jacobian([1, 2, 3], frame="world"), "base, tool"),
        (lambda: Robot.from_data({"format": 2}), "format is 2"),
        (lambda: Robot.from_data({"format": 1}), "stored robot"),
    ],
)
def test_bad_arguments(call, cause):
    with pytest.raises(ModelError, match=cause):
        call()


def test_import_is_light():
    code = "import sys, reference.families; print({'scipy', 'pyexpat', 'grader'} & {*sys.modules})"
    assert subprocess.check_output([sys.executable, "-c", code], text=True).strip() == "set()"


def test_step_frames_of_chosen_steps_in_any_order():
    robot = arms.RRPPRR
    q, params = draw(robot, np.random.default_rng(0), 5)
    steps = [len(robot.steps), 0, 3, 1, 3]
    close(robot.step_frames(q, params, steps=steps), robot.step_frames(q, params)[:, steps])
    with pytest.raises(ModelError, match="between 0 and"):
        robot.step_frames(q, params, steps=[-1])
