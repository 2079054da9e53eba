import numpy as np
from numpy import arctan2, cos, sin


def se2(x, y, angle):
    return np.array([[cos(angle), -sin(angle), x], [sin(angle), cos(angle), y], [0, 0, 1]])


def to_map(pose, point):
    return pose[:2, :2] @ point + pose[:2, 2]


def compose(a_from_b, b_from_c):
    return a_from_b @ b_from_c


def inverse(pose):
    back = np.eye(4)
    back[:3, :3] = pose[:3, :3].T
    back[:3, 3] = -pose[:3, :3].T @ pose[:3, 3]
    return back


def rotation(rpy):
    (cr, cp, cy), (sr, sp, sy) = cos(rpy), sin(rpy)
    return np.array(
        [
            [cy * cp, cy * sp * sr - sy * cr, cy * sp * cr + sy * sr],
            [sy * cp, sy * sp * sr + cy * cr, sy * sp * cr - cy * sr],
            [-sp, cp * sr, cp * cr],
        ]
    )


def roll_pitch_yaw(rotation):
    r = rotation
    pitch = arctan2(-r[2, 0], np.hypot(r[0, 0], r[1, 0]))
    return np.array([arctan2(r[2, 1], r[2, 2]), pitch, arctan2(r[1, 0], r[0, 0])])
