"""Pose and Jacobian of a six-axis arm: `reference` against a Python loop over Pinocchio.

Run: python benchmarks/reference_speed.py
"""

from __future__ import annotations

import time
from collections.abc import Callable

import numpy as np
import pinocchio

from reference import Robot

#: The least speed-up that we aim for, by the number of configurations.
TARGETS = {100: 2.0, 10_000: 10.0}
#: Standard DH rows (a, alpha, d, theta) of an elbow arm with offsets and a spherical wrist.
TABLE = [
    [0.05, np.pi / 2, 0.6, 0],
    [0.43, 0, 0, 0],
    [0.02, -np.pi / 2, 0.15, 0],
    [0, np.pi / 2, 0.43, 0],
    [0, -np.pi / 2, 0, 0],
    [0, 0, 0.1, 0],
]


def pinocchio_loop() -> Callable[[np.ndarray], tuple[np.ndarray, np.ndarray]]:
    """The quickest plain loop: one kinematics pass a configuration, into arrays made once."""
    model, joint, placement = pinocchio.Model(), 0, pinocchio.SE3.Identity()
    for number, (a, alpha, d, _) in enumerate(TABLE):
        joint = model.addJoint(joint, pinocchio.JointModelRZ(), placement, f"q{number}")
        placement = pinocchio.SE3(pinocchio.utils.rotate("x", alpha), np.array([a, 0.0, d]))
    tool = model.addFrame(pinocchio.Frame("tool", joint, 0, placement, pinocchio.OP_FRAME))
    data, axes = model.createData(), pinocchio.LOCAL_WORLD_ALIGNED
    compute, frame = pinocchio.computeFrameJacobian, data.oMf[tool]

    def run(batch: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        poses, jacobians = np.empty((len(batch), 4, 4)), np.empty((len(batch), 6, 6))
        for case, q in enumerate(batch):
            jacobians[case] = compute(model, data, q, tool, axes)
            poses[case] = frame.homogeneous
        return poses, jacobians

    return run


def measure() -> dict[int, float]:
    """How many times faster `reference` is, by the number of configurations."""
    ours, theirs = Robot.from_dh(TABLE, types="RRRRRR").pose_and_jacobian, pinocchio_loop()
    ratios = {}
    for count in TARGETS:
        batch = np.random.default_rng(0).uniform(-np.pi, np.pi, (count, 6))
        for mine, other in zip(ours(batch), theirs(batch), strict=True):
            np.testing.assert_allclose(mine, other, atol=1e-12)
        # The two take turns, so that a busy moment falls on both, and the best time of each counts.
        rounds = [[_seconds(run, batch) for run in (theirs, ours)] for _ in range(15)]
        slow, fast = np.min(rounds, axis=0)
        ratios[count] = float(slow / fast)
    return ratios


def _seconds(run: Callable[[np.ndarray], object], batch: np.ndarray) -> float:
    start = time.process_time()
    for _ in range(max(3, 5000 // len(batch))):
        run(batch)
    return time.process_time() - start


if __name__ == "__main__":
    for size, ratio in measure().items():
        print(f"{size:>6} configurations: {ratio:4.1f} times Pinocchio (target {TARGETS[size]:g})")
