from math import acos, atan2, cos, sin

L1 = 0.7


def tip(q, l2):
    a, b = q[0], q[0] + q[1]
    return [L1 * cos(a) + l2 * cos(b), L1 * sin(a) + l2 * sin(b)]


def jacobian(q, l2):
    (x, y), (u, v) = tip(q, l2), tip(q, 0)
    return [[-y, v - y], [x, x - u]]


def is_singular(q, l2):
    return abs(L1 * l2 * sin(q[1])) < 1e-3


def singular(l2):
    return [[0.3, 0]]


def ik(target, l2):
    x, y = target
    elbow = acos((x**2 + y**2 - L1**2 - l2**2) / (2 * L1 * l2))
    return [atan2(y, x) - atan2(l2 * sin(elbow), L1 + l2 * cos(elbow)), elbow]


def count():
    return 2, 1, 1, 1
