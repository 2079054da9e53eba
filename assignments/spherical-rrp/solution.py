import numpy as np
from numpy import cos, sin


def tip(q, h):
    q1, q2, q3 = q
    return np.array([cos(q1) * cos(q2) * q3, sin(q1) * cos(q2) * q3, h + sin(q2) * q3])


def tool_axes(q):
    c1, s1, c2, s2 = cos(q[0]), sin(q[0]), cos(q[1]), sin(q[1])
    return np.array([[s1, c1 * s2, c1 * c2], [-c1, s1 * s2, s1 * c2], [0, -c2, s2]])


def fk(q, h):
    pose = np.eye(4)
    pose[:3, :3], pose[:3, 3] = tool_axes(q), tip(q, h)
    return pose


def tool_jacobian(q, h):
    return np.diag([-cos(q[1]) * q[2], -q[2], 1])


def jacobian(q, h):
    angular = [[0, sin(q[0]), 0], [0, -cos(q[0]), 0], [1, 0, 0]]
    return np.vstack([tool_axes(q) @ tool_jacobian(q, h), angular])


def stalled(q, h):
    """Joint i moves the tip along the tool's axis i alone. Which joints fail to?"""
    return np.abs(np.diag(tool_jacobian(q, h))) < 1e-9


def is_singular(q, h):
    return stalled(q, h).any()


def torques(q, wrench, h):
    return jacobian(q, h)[:3].T @ wrench


def rank(q, h):
    return 3 - stalled(q, h).sum()


def lost_directions(q, h):
    return tool_axes(q).T[stalled(q, h)]


def idle_motions(q, h):
    return np.eye(3)[stalled(q, h)]
