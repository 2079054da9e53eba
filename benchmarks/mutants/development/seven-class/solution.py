from math import pi

import numpy as np


class Arm:
    def __init__(self):
        self.table = [
            [0, 0, 0.333, 0],  # robot: m rad m zero:rad
            [0, -pi / 2, 0, 0],  # robot: m rad m zero:rad
            [0, pi / 2, 0.316, 0],  # robot: m rad m zero:rad
            [0.0825, pi / 2, 0, 0],  # robot: m rad m zero:rad
            [-0.0825, -pi / 2, 0.384, 0],  # robot: m rad m zero:rad
            [0, pi / 2, 0, 0],  # robot: m rad m zero:rad
            [0.088, pi / 2, 0.21, -pi / 4],  # robot: m rad m zero:rad
        ]

    def link(self, a, alpha, d, theta):
        ct, st = np.cos(theta), np.sin(theta)
        ca, sa = np.cos(alpha), np.sin(alpha)
        return np.array(
            [
                [ct, -st, 0, a],
                [st * ca, ct * ca, -sa, -d * sa],
                [st * sa, ct * sa, ca, d * ca],
                [0, 0, 0, 1],
            ]
        )

    def forward(self, q):
        T = np.identity(4)
        poses = []
        for i in range(7):
            a, alpha, d, offset = self.table[i]
            T = T @ self.link(a, alpha, d, q[i] + offset)
            poses.append(T)
        return poses


def frames(q):
    return Arm().forward(q)


def fk(q):
    return Arm().forward(q)[-1]


def jacobian(q):
    poses = Arm().forward(q)
    tip = poses[6][:3, 3]
    J = np.zeros((6, 7))
    for i in range(7):
        z = poses[i][:3, 2]
        origin = poses[i][:3, 3]
        J[:3, i] = np.cross(z, tip - origin)
        J[3:, i] = z
    return J


def manipulability(q):
    J = jacobian(q)
    return np.sqrt(abs(np.linalg.det(J @ J.T)))
