import numpy as np
from numpy import cos, sin


def tip(q, l1, l2):
    q1, q2 = q
    return np.array([l1 * cos(q1) + l2 * cos(q1 + q2), l1 * sin(q1) + l2 * sin(q1 + q2)])


def fk(q, l1, l2):
    x, y = tip(q, l1, l2)
    phi = q[0] + q[1]
    return np.array([[cos(phi), -sin(phi), x], [sin(phi), cos(phi), y], [0, 0, 1]])


def jacobian(q, l1, l2):
    q1, q2 = q
    return np.array(
        [
            [-l1 * sin(q1) - l2 * sin(q1 + q2), -l2 * sin(q1 + q2)],
            [l1 * cos(q1) + l2 * cos(q1 + q2), l2 * cos(q1 + q2)],
        ]
    )


def is_singular(q, l1, l2):
    return abs(l1 * l2 * sin(q[1])) < 1e-3


def torques(q, wrench, l1, l2):
    return jacobian(q, l1, l2).T @ wrench


def ik(target, l1, l2):
    x, y = target
    c2 = (x**2 + y**2 - l1**2 - l2**2) / (2 * l1 * l2)
    if abs(c2) > 1:
        return []
    return [
        [np.arctan2(y, x) - np.arctan2(l2 * sin(q2), l1 + l2 * c2), q2]
        for q2 in (np.arccos(c2), -np.arccos(c2))
    ]
