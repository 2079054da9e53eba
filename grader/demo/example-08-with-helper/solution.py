import numpy as np
from numpy import sin
from planar import link


def tip(q, l1, l2):
    return fk(q, l1, l2)[:2, 2]


def fk(q, l1, l2):
    return link(q[0], l1) @ link(q[1], l2)


def jacobian(q, l1, l2):
    h = 1e-6
    return np.transpose([(tip(q + d, l1, l2) - tip(q, l1, l2)) / h for d in h * np.eye(2)])


def is_singular(q, l1, l2):
    return abs(l1 * l2 * sin(q[1])) < 1e-3


def torques(q, wrench, l1, l2):
    return jacobian(q, l1, l2).T @ wrench


def ik(target, l1, l2):
    x, y = target
    c2 = (x**2 + y**2 - l1**2 - l2**2) / (2 * l1 * l2)
    if abs(c2) > 1:
        return []
    solutions = []
    for q2 in [np.arccos(c2), -np.arccos(c2)]:
        q1 = np.arctan2(y, x) - np.arctan2(l2 * sin(q2), l1 + l2 * c2)
        solutions.append([q1, q2])
    return solutions
