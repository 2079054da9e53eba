from itertools import accumulate

import numpy as np
from numpy import cos, sin


def along_x(a, alpha):
    c, s = cos(alpha), sin(alpha)
    return np.array([[1, 0, 0, a], [0, c, -s, 0], [0, s, c, 0], [0, 0, 0, 1]])


def along_z(d, theta):
    c, s = cos(theta), sin(theta)
    return np.array([[c, -s, 0, 0], [s, c, 0, 0], [0, 0, 1, d], [0, 0, 0, 1]])


def halves(q, dh, types):
    """Each row as a screw along x and a screw along z."""
    for value, (a, alpha, d, theta), kind in zip(q, dh, types, strict=True):
        joint = along_z(d, theta + value) if kind == "R" else along_z(d + value, theta)
        yield along_x(a, alpha), joint


def columns(joint_frames, tool, types):
    axes, levers = joint_frames[:, :3, 2], tool[:3, 3] - joint_frames[:, :3, 3]
    turns = np.array([kind == "R" for kind in types])
    return np.vstack([np.where(turns, np.cross(axes, levers).T, axes.T), turns * axes.T])


def link_frames(q, dh, types):
    return np.array(list(accumulate((z @ x for x, z in halves(q, dh, types)), np.matmul)))


def fk(q, dh, types):
    return link_frames(q, dh, types)[-1]


def jacobian(q, dh, types):
    frames = link_frames(q, dh, types)
    return columns(np.array([np.eye(4), *frames[:-1]]), frames[-1], types)


def modified_link_frames(q, dh, types):
    return np.array(list(accumulate((x @ z for x, z in halves(q, dh, types)), np.matmul)))


def modified_fk(q, dh, types):
    return modified_link_frames(q, dh, types)[-1]


def modified_jacobian(q, dh, types):
    frames = modified_link_frames(q, dh, types)
    return columns(frames, frames[-1], types)
