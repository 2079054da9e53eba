"""An answer that is right for the student's own wrong function points there, and names no more."""

import numpy as np
import pytest

from tests.elbow import judged, key_of
from tests.grader.diagnosis.arms import (
    ELBOW,
    ROWS,
    SIX_DH,
    H,
    elbow_ik,
    frames,
    said,
    spec,
    stored_key,
    with_entry,
)

TRR = """chain: Tz(q1) Ty(0.5) Rz(-q2) Ty(0.4) Rz(-q3) Ty(0.3), space: xyz,
  joints: {q1: [0, 1], q2: [-pi, pi], q3: [-pi, pi]}"""
SPEC = spec(
    TRR,
    "function: jacobian, task: jacobian",
    "function: torques, task: joint_torques",
    "function: holding, task: holding_torques",
    "function: rates, task: joint_velocities",
    "function: steps, task: resolved_rate",
    "function: singular, task: is_singular, det_below: 1e-3",
    "function: ellipsoid, task: velocity_ellipsoid",
    extra="credit: {follows-from: 0.8}",
)


def jacobian(q):
    """One sign is wrong, in row 2, column 2."""
    a, b = q[1], q[1] + q[2]
    return np.array(
        [
            [0, 0.4 * np.cos(a) + 0.3 * np.cos(b), 0.3 * np.cos(b)],
            [0, -0.4 * np.sin(a) + 0.3 * np.sin(b), -0.3 * np.sin(b)],
            [1, 0, 0],
        ]
    )


def steps(q, velocity, dt):
    for _ in range(5):
        q = q + dt * np.linalg.solve(jacobian(q), velocity)
    return q


def ellipsoid(q):
    directions, sizes, _ = np.linalg.svd(jacobian(q))
    return directions * sizes


FOLLOWERS = {
    "torques": lambda q, force: jacobian(q).T @ force,
    "rates": lambda q, velocity: np.linalg.solve(jacobian(q), velocity),
    "steps": steps,
    "singular": lambda q: abs(np.linalg.det(jacobian(q))) < 1e-3,
    "ellipsoid": ellipsoid,
}


@pytest.mark.parametrize("key", [key_of, stored_key])
def test_one_wrong_sign_is_reported_once(key):
    results = judged(key(SPEC), jacobian=jacobian, **FOLLOWERS)
    assert results.pop("jacobian").mistakes == ["entry-sign"]
    for result in results.values():
        assert (result.name, result.mistakes, result.score) == (result.name, ["follows-from"], 0.8)
        assert "right for your own `jacobian`" in said(result)


def test_a_further_mistake_is_named_beside_it():
    result = judged(key_of(SPEC), jacobian=jacobian, holding=FOLLOWERS["torques"])["holding"]
    assert (result.mistakes, result.score) == (["follows-from", "negated"], 0)
    assert "one more mistake" in said(result)


def test_a_constant_flag_that_calls_nothing_follows_from_nothing():
    result = judged(key_of(SPEC), jacobian=jacobian, singular=lambda q: False)["singular"]
    assert (result.mistakes, result.score) == ([], 0)


def test_a_pose_follows_from_link_frames():
    rows = with_entry(ROWS, 3, (0, -H, 0.43))
    text = spec(SIX_DH, "function: links, task: link_frames", "function: pose, task: pose")
    results = judged(
        key_of(text), links=lambda q: frames(q, rows)[1:], pose=lambda q: frames(q, rows)[-1]
    )
    assert [result.mistakes for result in results.values()] == [["wrong-length"], ["follows-from"]]


def test_inverse_kinematics_follows_from_the_forward_one():
    def tip(q):
        r = 0.31 * np.cos(q[1]) + 0.28 * np.cos(q[1] + q[2])
        z = 0.02 + 0.31 * np.sin(q[1]) + 0.28 * np.sin(q[1] + q[2])
        return [r * np.cos(q[0]), r * np.sin(q[0]), z]

    text = spec(f"{ELBOW}, space: xyz", "function: tip, task: position", "function: ik, task: ik")
    results = judged(key_of(text), tip=tip, ik=lambda p: elbow_ik(p, b=0.28))
    assert [result.mistakes for result in results.values()] == [["wrong-length"], ["follows-from"]]
