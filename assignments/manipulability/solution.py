import numpy as np
from numpy import cos, sin

CORNERS = np.array([[1, 1], [-1, 1], [-1, -1], [1, -1]])


def jacobian(q, l1, l2):
    c1, s1, c12, s12 = cos(q[0]), sin(q[0]), cos(q[0] + q[1]), sin(q[0] + q[1])
    return np.array([[-l1 * s1 - l2 * s12, -l2 * s12], [l1 * c1 + l2 * c12, l2 * c12]])


def principal(q, l1, l2):
    """The eigenvalues of J Jᵀ, smallest first, and its eigenvectors."""
    j = jacobian(q, l1, l2)
    return np.linalg.eigh(j @ j.T)


def velocity_ellipse(q, l1, l2):
    values, vectors = principal(q, l1, l2)
    return vectors * np.sqrt(values)


def force_ellipse(q, l1, l2):
    values, vectors = principal(q, l1, l2)
    return vectors / np.sqrt(values)


def mu1(q, l1, l2):
    (smallest, largest), _ = principal(q, l1, l2)
    return largest / smallest


def mu2(q, l1, l2):
    return abs(l1 * l2 * sin(q[1]))


def velocity_polygon(q, limits, l1, l2):
    return (CORNERS * limits) @ jacobian(q, l1, l2).T


def force_polygon(q, limits, l1, l2):
    return (CORNERS * limits) @ np.linalg.inv(jacobian(q, l1, l2))


# With q1 = -q2 the tool's axes are the base's.
def tool_velocity_polygon(q, limits, l1, l2):
    return velocity_polygon([-q[1], q[1]], limits, l1, l2)


def tool_force_polygon(q, limits, l1, l2):
    return force_polygon([-q[1], q[1]], limits, l1, l2)
