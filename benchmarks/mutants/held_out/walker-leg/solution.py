import math

import numpy as np

HIP = 0.062  # robot: m
THIGH = 0.209  # robot: m
SHIN = 0.18  # robot: m


def foot(q):
    drop = THIGH * math.cos(q[1]) + SHIN * math.cos(q[1] + q[2])
    x = -THIGH * math.sin(q[1]) - SHIN * math.sin(q[1] + q[2])
    y = HIP * math.cos(q[0]) + drop * math.sin(q[0])
    z = HIP * math.sin(q[0]) - drop * math.cos(q[0])
    return np.array([x, y, z])


def leg_jacobian(q):
    s1, s2, s23 = np.sin([q[0], q[1], q[1] + q[2]])
    c1, c2, c23 = np.cos([q[0], q[1], q[1] + q[2]])
    drop = THIGH * c2 + SHIN * c23
    back = THIGH * s2 + SHIN * s23
    row_x = [0, -drop, -SHIN * c23]
    row_y = [-HIP * s1 + drop * c1, -back * s1, -SHIN * s23 * s1]
    row_z = [HIP * c1 + drop * s1, back * c1, SHIN * s23 * c1]
    return np.array([row_x, row_y, row_z])


def leg_ik(target):
    x, y, z = target
    drop = math.sqrt(max(y**2 + z**2 - HIP**2, 0))
    roll = math.atan2(z, y) + math.atan2(drop, HIP)
    cosine = (x**2 + drop**2 - THIGH**2 - SHIN**2) / (2 * THIGH * SHIN)
    knee = -math.acos(max(-1, min(1, cosine)))
    lean = math.atan2(SHIN * math.sin(knee), THIGH + SHIN * math.cos(knee))
    pitch = math.atan2(-x, drop) - lean
    return [roll, pitch, knee]


def both_knees(target):
    r = np.linalg.norm(target)
    if r > THIGH + SHIN or r < abs(THIGH - SHIN):
        return []
    gamma = np.arctan2(target[1], target[0])
    alpha = np.arccos((r**2 + THIGH**2 - SHIN**2) / (2 * r * THIGH))
    beta = np.arccos((THIGH**2 + SHIN**2 - r**2) / (2 * THIGH * SHIN))
    righty = (gamma - alpha, np.pi - beta)
    lefty = (gamma + alpha, beta - np.pi)
    return [righty, lefty]
