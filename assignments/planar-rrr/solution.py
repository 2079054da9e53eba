import numpy as np
from numpy import arctan2, cos, sin


def link_ends(q, lengths):
    """(x, y, angle) at the far end of each link."""
    angles = np.cumsum(q)
    return np.transpose(
        [np.cumsum(lengths * cos(angles)), np.cumsum(lengths * sin(angles)), angles]
    )


def fk(q, l1, l2, l3):
    return link_ends(q, [l1, l2, l3])[-1]


def link_frames(q, l1, l2, l3):
    ends = link_ends(q, [l1, l2, l3])
    return np.array([[[cos(a), -sin(a), x], [sin(a), cos(a), y], [0, 0, 1]] for x, y, a in ends])


def ik(target, l1, l2, l3):
    x, y = target[:2, 2] - l3 * target[:2, 0]
    q2 = np.arccos(np.clip((x**2 + y**2 - l1**2 - l2**2) / (2 * l1 * l2), -1, 1))
    q1 = arctan2(y, x) - arctan2(l2 * sin(q2), l1 + l2 * cos(q2))
    return np.array([q1, q2, arctan2(target[1, 0], target[0, 0]) - q1 - q2])


def jacobian(q, l1, l2, l3):
    ends = link_ends(q, [l1, l2, l3])[:, :2]
    levers = ends[2] - [[0, 0], ends[0], ends[1]]
    return np.array([-levers[:, 1], levers[:, 0], np.ones(3)])


def jacobian_size():
    return 2, 3, "redundant"


def smallest_rates(q, velocity, l1, l2, l3):
    j = jacobian(q, l1, l2, l3)[:2]
    return j.T @ np.linalg.solve(j @ j.T, velocity)


def self_motion(q, l1, l2, l3):
    along_x, along_y, _ = jacobian(q, l1, l2, l3)
    return [np.cross(along_x, along_y)]


def rates_with_preference(q, velocity, preferred, l1, l2, l3):
    missing = velocity - jacobian(q, l1, l2, l3)[:2] @ preferred
    return preferred + smallest_rates(q, missing, l1, l2, l3)
