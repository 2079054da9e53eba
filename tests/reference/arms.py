"""The robots of a first course, and what the tests of the library share."""

import numpy as np

from reference import Robot

HALF = np.pi / 2
PLANAR_RR = Robot.from_chain("Rz(q1) Tx(l1) Rz(q2) Tx(l2)")
PLANAR_RRR = Robot.from_chain("Rz(q1) Tx(l1) Rz(q2) Tx(l2) Rz(q3) Tx(l3)")
TRR = Robot.from_chain("Tz(q1) Ty(l1) Rz(-q2) Ty(l2) Rz(-q3) Ty(l3)")
SPHERICAL = Robot.from_chain("Rz(q1) Tz(h) Ry(-q2) Tx(q3) Ry(pi/2) Rz(-pi/2)")
ELBOW = Robot.from_chain("Rz(q1) Tz(l1) Ry(-q2) Tx(l2) Ry(-q3) Tx(l3)")
SCARA = Robot.from_chain("Tz(l0) Rz(q1) Ty(l1) Rz(q2) Ty(l2) Rz(q3) Tz(-q4)")
RRPPRR = Robot.from_chain(
    "Rz(q1) Tz(-L) Rx(q2) Ty(L) Ty(q3) Tz(L + q4) Ty(L) Ry(q5) Rz(-q6) Tz(L) Rz(pi/2) Rx(pi)"
)
SIX_AXIS = Robot.from_dh(
    [
        [0, HALF, "d1", 0],
        ["a2", 0, 0, 0],
        [0, HALF, 0, 0],
        [0, -HALF, "d4", 0],
        [0, HALF, 0, 0],
        [0, 0, 0.1, 0],
    ],
    types="RRRRRR",
)
#: A mimic, a coupling, a helix and a gear, with the joints out of order.
COUPLED = Robot.from_chain(
    "Rz(q2) Tx(0.4) Ry(q1 - q2 + 0.3) Tz(a) Rx(q3) Tx(0.1*q3 - a) Ty(0.2) Rz(-q1/2) Tx(0.3)"
)


def seven_axis(quarter=HALF):
    """Spherical shoulder, elbow and spherical wrist."""
    lengths = [0.34, 0, 0.42, 0, 0.4, 0, 0.12]
    return Robot.from_dh([[0, quarter, d, 0] for d in lengths], types="R" * 7)


def draw(robot, rng, count):
    """Configurations in all quadrants, and unequal lengths."""
    return rng.uniform(-3, 3, (count, robot.dof)), lengths(robot, rng, count)


def lengths(robot, rng, count):
    return {name: rng.uniform(0.2, 0.8, count) for name in robot.param_names}


def stack(rows):
    """Matrices (N, m, n) from rows of numbers and (N,) arrays."""
    entries = np.broadcast_arrays(*(entry for row in rows for entry in row))
    return np.stack(entries, axis=-1).reshape(-1, len(rows), len(rows[0]))


def close(actual, expected, tolerance=1e-12):
    np.testing.assert_allclose(actual, expected, rtol=0, atol=tolerance)
