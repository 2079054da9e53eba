import numpy as np
from rotations import about

AXES = [(0, 0, 1), (0, 1, 0), (0, 1, 0), (0, 1, 0), (1, 0, 0)]
ORIGINS = [
    (0.012, 0, 0.072),  # robot: m m m
    (0, 0, 0.039),  # robot: m m m
    (0.05, 0, 0.2),  # robot: m m m
    (0.185, 0, 0),  # robot: m m m
    (0.065, 0, 0),  # robot: m m m
]
OFFSETS = [0, 0, 0.3, 0, 0]  # robot: zero:rad zero:rad zero:rad zero:rad zero:rad
PALM = (0.093, 0, -0.02)  # robot: m m m


def sweep(q):
    R = np.eye(3)
    p = np.zeros(3)
    joints = []
    for n in range(5):
        p = p + R @ ORIGINS[n]
        R = R @ about(AXES[n], q[n] + OFFSETS[n])
        joints.append((p, R @ AXES[n]))
    p = p + R @ PALM
    return R, p, joints


def gripper_pose(q):
    R, p, _ = sweep(q)
    return np.vstack([np.column_stack([R, p]), [0, 0, 0, 1]])


def gripper_point(q):
    return sweep(q)[1]


def jacobian(q):
    _, end, joints = sweep(q)
    linear = np.array([np.cross(axis, end - origin) for origin, axis in joints])
    angular = np.array([axis for _, axis in joints])
    return np.vstack([linear.T, angular.T])
