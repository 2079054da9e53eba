import numpy as np
from numpy import cos, sin

L1 = 0.4


def radius(q, l2, l3):
    """The tip's signed distance from the waist's axis."""
    return l2 * cos(q[1]) + l3 * cos(q[1] + q[2])


def tip(q, l2, l3):
    r = radius(q, l2, l3)
    return np.array([cos(q[0]) * r, sin(q[0]) * r, L1 + l2 * sin(q[1]) + l3 * sin(q[1] + q[2])])


def tool_axes(q):
    c1, s1, c23, s23 = cos(q[0]), sin(q[0]), cos(q[1] + q[2]), sin(q[1] + q[2])
    return np.array([[c1 * c23, -s1, -c1 * s23], [s1 * c23, c1, -s1 * s23], [s23, 0, c23]])


def fk(q, l2, l3):
    pose = np.eye(4)
    pose[:3, :3], pose[:3, 3] = tool_axes(q), tip(q, l2, l3)
    return pose


def in_tool_axes(q, l2, l3):
    """The linear and the angular rows of the Jacobian."""
    linear = [[0, l2 * sin(q[2]), 0], [radius(q, l2, l3), 0, 0], [0, l2 * cos(q[2]) + l3, l3]]
    angular = [[sin(q[1] + q[2]), 0, 0], [0, -1, -1], [cos(q[1] + q[2]), 0, 0]]
    return np.array(linear), np.array(angular)


def jacobian(q, l2, l3):
    return np.vstack([tool_axes(q) @ rows for rows in in_tool_axes(q, l2, l3)])


def is_singular(q, l2, l3):
    return abs(l2 * l3 * sin(q[2]) * radius(q, l2, l3)) < 1e-3


def torques(q, wrench, l2, l3):
    linear, angular = in_tool_axes(q, l2, l3)
    return angular.T @ wrench[:3] + linear.T @ wrench[3:]
