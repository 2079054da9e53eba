import numpy as np
from numpy import arccos, arctan2, cos, sin

FOREARM = 0.275  # robot: m
HEIGHT = 0.42  # robot: zero:m


def fk(q, l1):
    phi = q[0] + q[1] + q[3]
    T = np.eye(4)
    T[:2, :2] = [[cos(phi), -sin(phi)], [sin(phi), cos(phi)]]
    T[0, 3] = l1 * cos(q[0]) + FOREARM * cos(q[0] + q[1])
    T[1, 3] = l1 * sin(q[0]) + FOREARM * sin(q[0] + q[1])
    T[2, 3] = HEIGHT - q[2]
    return T


def velocity(q, qdot, l1):
    elbow_rate = qdot[0] + qdot[1]
    vx = -l1 * sin(q[0]) * qdot[0] - FOREARM * sin(q[0] + q[1]) * elbow_rate
    vy = l1 * cos(q[0]) * qdot[0] + FOREARM * cos(q[0] + q[1]) * elbow_rate
    return np.array([vx, vy, -qdot[2], 0, 0, elbow_rate + qdot[3]])


def ik(target, l1):
    x, y, z = target[:3, 3]
    r = np.sqrt(x**2 + y**2)
    inner = arccos(np.clip((l1**2 + FOREARM**2 - r**2) / (2 * l1 * FOREARM), -1, 1))
    beta = arccos(np.clip((l1**2 + r**2 - FOREARM**2) / (2 * l1 * r), -1, 1))
    theta1 = arctan2(y, x) - beta
    theta2 = np.pi - inner
    d3 = HEIGHT - z
    theta4 = arctan2(target[1, 0], target[0, 0]) - theta1 - theta2
    return [theta1, theta2, d3, theta4]
