import math

import numpy as np

L1 = 0.52  # robot: m
L2 = 0.37  # robot: m
L3 = 0.16  # robot: m


def fk(q):
    q1, q2, q3 = q
    x = L1 * math.cos(q1) + L2 * math.cos(q1 + q2) + L3 * math.cos(q1 + q2 + q3)
    y = L1 * math.sin(q1) + L2 * math.sin(q1 + q2) + L3 * math.sin(q1 + q2 + q3)
    return [x, y, q1 + q2 + q3]


def jacobian(q):
    s1, c1 = np.sin(q[0]), np.cos(q[0])
    s12, c12 = np.sin(q[0] + q[1]), np.cos(q[0] + q[1])
    s123, c123 = np.sin(q[0] + q[1] + q[2]), np.cos(q[0] + q[1] + q[2])
    J = np.ones((3, 3))
    J[0, 0] = -L1 * s1 - L2 * s12 - L3 * s123
    J[0, 1] = -L2 * s12 - L3 * s123
    J[0, 2] = -L3 * s123
    J[1, 0] = L1 * c1 + L2 * c12 + L3 * c123
    J[1, 1] = L2 * c12 + L3 * c123
    J[1, 2] = L3 * c123
    return J


def torques(q, wrench):
    return jacobian(q).T @ wrench


def ik(target):
    phi = np.arctan2(target[1, 0], target[0, 0])
    wx = target[0, 2] - L3 * np.cos(phi)
    wy = target[1, 2] - L3 * np.sin(phi)
    c2 = (wx**2 + wy**2 - L1**2 - L2**2) / (2 * L1 * L2)
    q2 = np.arccos(np.clip(c2, -1, 1))
    q1 = np.arctan2(wy, wx) - np.arctan2(L2 * np.sin(q2), L1 + L2 * np.cos(q2))
    return np.array([q1, q2, phi - q1 - q2])


def finger_ik(target):
    a1, a2 = 0.31, 0.22  # robot: m m
    x, y = target
    D = (x * x + y * y - a1 * a1 - a2 * a2) / (2 * a1 * a2)
    if abs(D) > 1:
        return []
    solutions = []
    for sign in (1, -1):
        t2 = math.atan2(sign * math.sqrt(1 - D**2), D)
        t1 = math.atan2(y, x) - math.atan2(a2 * math.sin(t2), a1 + a2 * math.cos(t2))
        solutions.append([t1, t2])
    return solutions
