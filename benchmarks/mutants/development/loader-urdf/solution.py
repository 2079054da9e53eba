import numpy as np


def trans(x, y, z):
    T = np.eye(4)
    T[:3, 3] = x, y, z
    return T


def rot_x(angle):
    c, s = np.cos(angle), np.sin(angle)
    return np.array([[1, 0, 0, 0], [0, c, -s, 0], [0, s, c, 0], [0, 0, 0, 1]])


def rot_y(angle):
    c, s = np.cos(angle), np.sin(angle)
    return np.array([[c, 0, s, 0], [0, 1, 0, 0], [-s, 0, c, 0], [0, 0, 0, 1]])


def rot_z(angle):
    c, s = np.cos(angle), np.sin(angle)
    return np.array([[c, -s, 0, 0], [s, c, 0, 0], [0, 0, 1, 0], [0, 0, 0, 1]])


def camera_pose(q):
    T01 = trans(0.1, 0, 0.55) @ rot_z(q[0])  # robot: m m m
    T12 = trans(0, 0.08, 0.13) @ rot_x(0.5) @ rot_y(q[1])  # robot: m m m rad
    T23 = trans(0.24, 0, 0) @ rot_x(q[2])  # robot: m m m
    T34 = trans(0, 0, 0.045) @ rot_y(np.pi / 2)  # robot: m m m rad
    return T01 @ T12 @ T23 @ T34
