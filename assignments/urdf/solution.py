import numpy as np
from numpy import cos, pi, sin


def placed(xyz, roll=0.0, pitch=0.0, yaw=0.0):
    """The transform of an <origin>."""
    rx = np.array([[1, 0, 0], [0, cos(roll), -sin(roll)], [0, sin(roll), cos(roll)]])
    ry = np.array([[cos(pitch), 0, sin(pitch)], [0, 1, 0], [-sin(pitch), 0, cos(pitch)]])
    rz = np.array([[cos(yaw), -sin(yaw), 0], [sin(yaw), cos(yaw), 0], [0, 0, 1]])
    pose = np.eye(4)
    pose[:3, :3], pose[:3, 3] = rz @ ry @ rx, xyz
    return pose


def camera_pose(q):
    x, y, heading, pan = q
    mast = placed([x, y, 0], yaw=heading) @ placed([-0.3, 0, 0.5], yaw=pan)
    return mast @ placed([0.15, 0, 0.4], roll=-pi / 2, yaw=-pi / 2)


def fingertip_pose(q):
    x, y, heading, lift, extend = q
    boom = placed([x, y, 0], yaw=heading) @ placed([0.35, 0, 0.3], pitch=-lift)
    return boom @ placed([0.6, 0, 0], pitch=lift / 2) @ placed([0.25 + extend, 0, 0])


def fingertip_jacobian(q):
    _, _, heading, lift, extend = q
    ahead, left, up = placed([0, 0, 0], yaw=heading)[:3, :3].T
    hand, slope = 0.25 + extend, lift / 2
    out = 0.35 + 0.6 * cos(lift) + hand * cos(slope)
    out_rate = -0.6 * sin(lift) - hand * sin(slope) / 2
    up_rate = 0.6 * cos(lift) + hand * cos(slope) / 2
    columns = [
        [1, 0, 0, 0, 0, 0],
        [0, 1, 0, 0, 0, 0],
        [*(out * left), *up],
        [*(out_rate * ahead + up_rate * up), *(-left / 2)],
        [*(cos(slope) * ahead + sin(slope) * up), 0, 0, 0],
    ]
    return np.transpose(columns)


def lens_pose(q):
    return placed(q[:3], *q[3:6]) @ placed([0.2, 0, -0.15], pitch=q[6]) @ placed([0.1, 0, 0])
