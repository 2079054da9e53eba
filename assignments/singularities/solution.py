import numpy as np
from numpy import cos, sin

SHOULDER_LIMITS = np.radians([-30, 135])


def radius(q, l2, l3):
    return l2 * cos(q[1]) + l3 * cos(q[1] + q[2])


def linear_jacobian(q, l2, l3):
    """In tool axes."""
    return np.array(
        [[0, l2 * sin(q[2]), 0], [radius(q, l2, l3), 0, 0], [0, l2 * cos(q[2]) + l3, l3]]
    )


def kernel(matrix):
    _, values, directions = np.linalg.svd(matrix)
    return directions[np.sum(values > 1e-9) :]


def determinant(q, l2, l3):
    return -l2 * l3 * sin(q[2]) * radius(q, l2, l3)


def singular_configurations(l2, l3):
    straight_elbow = [0, 0, 0]
    tip_over_waist = [0, np.arctan2(l2, l3), np.pi / 2]
    return [straight_elbow, tip_over_waist]


def condition_number(q, l2, l3):
    values = np.linalg.svd(linear_jacobian(q, l2, l3), compute_uv=False)
    return values[0] / values[-1]


def lost_directions(q, l2, l3):
    return np.eye(3)[:2][np.abs([sin(q[2]), radius(q, l2, l3)]) < 1e-9]


def idle_motions(q, l2, l3):
    return kernel(linear_jacobian(q, l2, l3))


def impossible_twists(q, l2, l3):
    angular = [[sin(q[1] + q[2]), 0, 0], [0, -1, -1], [cos(q[1] + q[2]), 0, 0]]
    return kernel(np.vstack([angular, linear_jacobian(q, l2, l3)]).T)


def is_critical(q, l2, l3):
    return abs(determinant(q, l2, l3)) < 1e-9 or np.abs(q[1] - SHOULDER_LIMITS).min() < 1e-9
