import numpy as np
from numpy import cos, sin


def tip(q, l1, l2, l3):
    q1, q2, q3 = q
    return np.array([l2 * sin(q2) + l3 * sin(q2 + q3), l1 + l2 * cos(q2) + l3 * cos(q2 + q3), q1])


def fk(q, l1, l2, l3):
    x, y, z = tip(q, l1, l2, l3)
    c, s = cos(q[1] + q[2]), sin(q[1] + q[2])
    return np.array([[c, s, 0, x], [-s, c, 0, y], [0, 0, 1, z], [0, 0, 0, 1]])


def jacobian(q, l1, l2, l3):
    _, q2, q3 = q
    return np.array(
        [
            [0, l2 * cos(q2) + l3 * cos(q2 + q3), l3 * cos(q2 + q3)],
            [0, -l2 * sin(q2) - l3 * sin(q2 + q3), -l3 * sin(q2 + q3)],
            [1, 0, 0],
        ]
    )


def is_singular(q, l1, l2, l3):
    return abs(l2 * l3 * sin(q[2])) < 1e-9


def torques(q, wrench, l1, l2, l3):
    return jacobian(q, l1, l2, l3).T @ wrench


def tip_velocity(q, qdot, l1, l2, l3):
    return jacobian(q, l1, l2, l3) @ qdot


def joint_rates(q, velocity, l1, l2, l3):
    return np.linalg.solve(jacobian(q, l1, l2, l3), velocity)


def follow_line(q, velocity, dt, l1, l2, l3):
    for _ in range(5):
        q = q + dt * joint_rates(q, velocity, l1, l2, l3)
    return q
