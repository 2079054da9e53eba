import numpy as np
from numpy import arctan2, cos, sin

L0, STROKE = 0.6, 0.4
SHOULDER, ELBOW = np.radians([-110, 110]), np.radians([-100, 140])


def fk(q, l1, l2):
    q1, q2, q3, q4 = q
    x, y = -l1 * sin(q1) - l2 * sin(q1 + q2), l1 * cos(q1) + l2 * cos(q1 + q2)
    c, s = cos(q1 + q2 + q3), sin(q1 + q2 + q3)
    return np.array([[c, -s, 0, x], [s, c, 0, y], [0, 0, 1, L0 - q4], [0, 0, 0, 1]])


def jacobian_size():
    return 6, 4, "underactuated"


def wrapped(angle):
    return arctan2(sin(angle), cos(angle))


def within(value, limits):
    return limits[0] - 1e-6 <= value <= limits[1] + 1e-6


def allowed_branches(x, y, l1, l2):
    c2 = (x**2 + y**2 - l1**2 - l2**2) / (2 * l1 * l2)
    elbows = [np.arccos(c2), -np.arccos(c2)] if abs(c2) <= 1 else []
    branches = [(wrapped(arctan2(-x, y) - arctan2(l2 * sin(e), l1 + l2 * c2)), e) for e in elbows]
    return [(q1, q2) for q1, q2 in branches if within(q1, SHOULDER) and within(q2, ELBOW)]


def is_reachable(target, l1, l2):
    x, y, z = target
    return bool(within(L0 - z, (0, STROKE)) and allowed_branches(x, y, l1, l2))


def ik(target, l1, l2):
    x, y, z = target[:3, 3]
    q1, q2 = allowed_branches(x, y, l1, l2)[0]
    return np.array([q1, q2, wrapped(arctan2(target[1, 0], target[0, 0]) - q1 - q2), L0 - z])


def jacobian(q, l1, l2):
    c1, s1, c12, s12 = cos(q[0]), sin(q[0]), cos(q[0] + q[1]), sin(q[0] + q[1])
    return np.array(
        [
            [-l1 * c1 - l2 * c12, -l2 * c12, 0, 0],
            [-l1 * s1 - l2 * s12, -l2 * s12, 0, 0],
            [0, 0, 0, -1],
            [0, 0, 0, 0],
            [0, 0, 0, 0],
            [1, 1, 1, 0],
        ]
    )


def speed(q, qdot, l1, l2):
    return np.linalg.norm(jacobian(q, l1, l2)[:3] @ qdot)
