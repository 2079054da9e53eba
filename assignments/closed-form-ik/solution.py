import numpy as np
from numpy import arctan2, cos, pi, sin


def two_links(x, y, first, second):
    bend = (x * x + y * y - first**2 - second**2) / (2 * first * second)
    if abs(bend) > 1:
        return []
    elbows = (np.arccos(bend), -np.arccos(bend))
    return [(arctan2(y, x) - arctan2(second * sin(b), first + second * cos(b)), b) for b in elbows]


def last_joint(target):
    return target[:2, 2] - 0.15 * target[:2, 0], arctan2(target[1, 0], target[0, 0])


def planar_rrr(target, l1, l2):
    (x, y), angle = last_joint(target)
    return [(q1, q2, angle - q1 - q2) for q1, q2 in two_links(x, y, l1, l2)]


def planar_prr(target, l2):
    (x, y), angle = last_joint(target)
    slant = pi / 6
    along, across = x * cos(slant) + y * sin(slant), y * cos(slant) - x * sin(slant)
    if abs(across) > l2:
        return []
    lean = np.arcsin(across / l2)
    return [(along - l2 * cos(q2), q2, angle - slant - q2) for q2 in (lean, pi - lean)]


def elbow_all(target, l2, l3):
    x, y, z = target
    facing, radius = arctan2(y, x), np.hypot(x, y)
    return [
        (q1, q2, q3)
        for q1, out in ((facing, radius), (facing + pi, -radius))
        for q2, q3 in two_links(out, z - 0.4, l2, l3)
    ]


def elbow_allowed(target, l2, l3):
    low, high = np.radians([-150, -30]), np.radians([150, 170])
    return [q for q in elbow_all(target, l2, l3) if all((q[:2] - low) % (2 * pi) <= high - low)]


def elbow_up(target, l2, l3):
    return elbow_all(target, l2, l3)[1]


def six_axes(target):
    solutions = []
    for q1, q2, q3 in elbow_all(target[:3, 3] - 0.1 * target[:3, 0], 0.6, 0.45):
        c1, s1, c, s = cos(q1), sin(q1), cos(q2 + q3), sin(q2 + q3)
        forearm = np.array([[c1 * c, -s1, -c1 * s], [s1 * c, c1, -s1 * s], [s, 0, c]])
        r = forearm.T @ target[:3, :3]
        q4, q6 = arctan2(r[1, 0], -r[2, 0]), arctan2(r[0, 1], r[0, 2])
        q5 = arctan2(np.hypot(r[1, 0], r[2, 0]), r[0, 0])
        solutions.append((q1, q2, q3, q4, q5, q6))
        solutions.append((q1, q2, q3, q4 + pi, -q5, q6 + pi))
    return solutions
