import numpy as np
from numpy import cos, sin

M2, M3, G = 4.0, 2.5, 9.81


def jacobian(q, l2, l3):
    """The linear rows, in base axes."""
    c1, s1, c23, s23 = cos(q[0]), sin(q[0]), cos(q[1] + q[2]), sin(q[1] + q[2])
    out, up = l2 * cos(q[1]) + l3 * c23, l2 * sin(q[1]) + l3 * s23
    return np.array(
        [
            [-s1 * out, -c1 * up, -c1 * l3 * s23],
            [c1 * out, -s1 * up, -s1 * l3 * s23],
            [0, out, l3 * c23],
        ]
    )


def tool_jacobian(q, l2, l3):
    """All six rows, the angular ones first, in tool axes."""
    c23, s23 = cos(q[1] + q[2]), sin(q[1] + q[2])
    out = l2 * cos(q[1]) + l3 * c23
    angular = [[s23, 0, 0], [0, -1, -1], [c23, 0, 0]]
    return np.array([*angular, [0, l2 * sin(q[2]), 0], [out, 0, 0], [0, l2 * cos(q[2]) + l3, l3]])


def kernel(matrix):
    _, values, directions = np.linalg.svd(matrix)
    return directions[np.sum(values > 1e-9) :]


def hold_force(q, wrench, l2, l3):
    return -jacobian(q, l2, l3).T @ wrench


def hold_wrench(q, wrench, l2, l3):
    return -tool_jacobian(q, l2, l3).T @ wrench


def tip_force(q, torques, l2, l3):
    return np.linalg.solve(jacobian(q, l2, l3).T, torques)


def free_forces(q, l2, l3):
    return kernel(jacobian(q, l2, l3).T)


def free_wrenches(q, l2, l3):
    return kernel(tool_jacobian(q, l2, l3).T)


def hold_weight(q, g, l2, l3):
    # Each centre of mass is the tip of a shorter arm.
    return hold_force(q, M2 * g, l2 / 2, 0) + hold_force(q, M3 * g, l2, l3 / 2)


def gravity(q, l2, l3):
    return hold_weight(q, np.array([0, 0, -G]), l2, l3)


def gravity_on_wall(q, l2, l3):
    return hold_weight(q, np.array([-G, 0, 0]), l2, l3)
