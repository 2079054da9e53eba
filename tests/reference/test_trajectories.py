"""Trajectories, against scipy and their own definitions."""

import numpy as np
import pytest
from scipy.interpolate import BPoly
from scipy.linalg import expm, logm
from scipy.spatial.transform import Rotation, Slerp

from reference import ModelError, trajectories
from reference.transforms import pose_matrix
from tests.reference.arms import close


@pytest.mark.parametrize(
    ("coefficients", "given"),
    [(trajectories.cubic_coefficients, 2), (trajectories.quintic_coefficients, 3)],
)
def test_polynomials_are_hermite_splines(coefficients, given):
    ends, t = np.random.default_rng(0).normal(size=(given, 2)), np.linspace(0, 1.7, 9)
    spline = BPoly.from_derivatives([0, 1.7], ends.T)
    state = trajectories.polynomial_state(coefficients(*ends[0], 1.7, *ends[1:].ravel()), t)
    close(state, np.transpose([spline(t, order) for order in range(3)]), 1e-11)


@pytest.mark.parametrize(
    ("end", "duration", "peak"), [(7, 4, 2), (-5, 4, 2), (1.5, 1, 1), (1, 0, 0)]
)
def test_a_trapezoid_integrates_to_its_end(end, duration, peak):
    timing = trajectories.trapezoid_timing(end - 1, 2, 2)
    assert timing[0] == pytest.approx(duration)
    t = np.linspace(-1, 5, 6001)
    position, velocity, acceleration = trajectories.trapezoid_state(1, end, *timing, t).T
    assert (position[0], position[-1], abs(velocity).max()) == pytest.approx((1, end, peak))
    close(1 + np.cumsum(velocity) * 1e-3, position, 2e-3)
    close(np.cumsum(acceleration) * 1e-3, velocity, 5e-3)


def test_poses_between_poses():
    rotations, s = Rotation.random(2, 3), np.linspace(0, 1, 6)
    start, end = pose_matrix(rotations.as_matrix(), [[1, 2, 3], [-1, 0, 2]])
    places = start[:3, 3] + np.outer(s, [-2, -2, -1])
    straight = pose_matrix(Slerp([0, 1], rotations)(s).as_matrix(), places)
    close(trajectories.interpolate_pose(start, end, s), straight, 1e-12)
    screw = [start @ expm(each * logm(np.linalg.solve(start, end)).real) for each in s]
    close(trajectories.interpolate_pose(start, end, s, "screw"), screw, 1e-10)


def test_bad_times_are_refused():
    with pytest.raises(ModelError, match="duration must be above 0"):
        trajectories.cubic_coefficients(0, 1, 0)
    with pytest.raises(ModelError, match="at most half"):
        trajectories.trapezoid_state(0, 1, 1, 0.6, 0.5)
