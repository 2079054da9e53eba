import numpy as np
from numpy import cos, sin


def tip(q, l1, l2):
    x = l1 * cos(q[0]) + l2 * cos(q[0] + q[1])
    y = l1 * sin(q[0]) + l2 * sin(q[0] + q[1])
    return np.array([x, y])


def fk(q, l1, l2):
    x, y = tip(q, l1, l2)
    c, s = cos(q[0] + q[1]), sin(q[0] + q[1])
    return np.array([[c, -s, x], [s, c, y], [0, 0, 1]])


def jacobian(q, l1, l2):
    c1, s1 = cos(q[0]), sin(q[0])
    c12, s12 = cos(q[0] + q[1]), sin(q[0] + q[1])
    return np.array([[-l1 * s1 - l2 * s12, -l2 * s12], [l1 * c1 + l2 * c12, l2 * c12]])


def is_singular(q, l1, l2):
    return abs(l1 * l2 * sin(q[1])) < 1e-3


def torques(q, wrench, l1, l2):
    return jacobian(q, l1, l2) @ wrench


def ik(target, l1, l2):
    x, y = target
    c2 = (x**2 + y**2 - l1**2 - l2**2) / (2 * l1 * l2)
    if abs(c2) > 1:
        return []
    solutions = []
    for q2 in [np.arccos(c2)]:
        q1 = np.arctan2(y, x) - np.arctan2(l2 * sin(q2), l1 + l2 * c2)
        solutions.append([q1, q2])
    return solutions
