import numpy as np
from numpy import cos, pi, sin


def A(a, alpha, d, th):
    turn = np.array([[cos(th), -sin(th), 0], [sin(th), cos(th), 0], [0, 0, 1]])
    tilt = np.array([[1, 0, 0], [0, cos(alpha), -sin(alpha)], [0, sin(alpha), cos(alpha)]])
    H = np.eye(4)
    H[:3, :3] = turn @ tilt
    H[:3, 3] = [a * cos(th), a * sin(th), d]
    return H


def link_poses(q):
    T1 = A(0, pi / 2, 0.1625, q[0])  # robot: m rad m
    T2 = T1 @ A(-0.425, 0, 0, q[1])  # robot: m rad m
    T3 = T2 @ A(-0.3922, 0, 0, q[2])  # robot: m rad m
    T4 = T3 @ A(0, pi / 2, 0.1333, q[3])  # robot: m rad m
    T5 = T4 @ A(0, -pi / 2, 0.0997, q[4])  # robot: m rad m
    T6 = T5 @ A(0, 0, 0.0846, q[5])  # robot: m rad m
    return [T1, T2, T3, T4, T5, T6]


def tool_pose(q):
    return link_poses(q)[5]


def twist(q, qdot):
    v = np.zeros(3)
    omega = np.zeros(3)
    previous = np.eye(4)
    for T, rate in zip(link_poses(q), qdot, strict=True):
        omega = omega + rate * previous[:3, 2]
        v = v + np.cross(omega, T[:3, 3] - previous[:3, 3])
        previous = T
    return np.concatenate((v, omega))
