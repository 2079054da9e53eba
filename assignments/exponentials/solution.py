import numpy as np
from numpy import cos, sin

SWAP = [3, 4, 5, 0, 1, 2]


def skew(w):
    return np.array([[0, -w[2], w[1]], [w[2], 0, -w[0]], [-w[1], w[0], 0]])


def exp_so3(vector):
    angle = np.linalg.norm(vector)
    if angle < 1e-8:
        return np.eye(3) + skew(vector)
    k = skew(vector / angle)
    return np.eye(3) + sin(angle) * k + (1 - cos(angle)) * k @ k


def log_so3(rotation):
    sine_axis = (rotation - rotation.T)[[2, 0, 1], [1, 2, 0]] / 2
    sine, cosine = np.linalg.norm(sine_axis), (np.trace(rotation) - 1) / 2
    if sine > 1e-7:
        return np.arctan2(sine, cosine) * sine_axis / sine
    if cosine > 0:
        return sine_axis
    # At a half turn R + I = 2 u uᵀ, so each column is a multiple of the axis u.
    column = (rotation + np.eye(3))[:, np.argmax(np.diag(rotation))]
    return np.pi * column / np.linalg.norm(column)


def travel(vector):
    """The matrix that takes a twist's linear part to the translation."""
    angle = np.linalg.norm(vector)
    if angle < 1e-6:
        return np.eye(3) + skew(vector) / 2
    k = skew(vector / angle)
    return np.eye(3) + (1 - cos(angle)) / angle * k + (1 - sin(angle) / angle) * k @ k


def exp_se3(twist):
    pose = np.eye(4)
    pose[:3, :3], pose[:3, 3] = exp_so3(twist[:3]), travel(twist[:3]) @ twist[3:]
    return pose


def log_se3(pose):
    vector = log_so3(pose[:3, :3])
    return np.concatenate([vector, np.linalg.solve(travel(vector), pose[:3, 3])])


def adjoint(pose):
    rotation = pose[:3, :3]
    return np.block([[rotation, np.zeros((3, 3))], [skew(pose[:3, 3]) @ rotation, rotation]])


def exp_se3_linear_first(twist):
    return exp_se3(twist[SWAP])


def log_se3_linear_first(pose):
    return log_se3(pose)[SWAP]


def adjoint_linear_first(pose):
    return adjoint(pose)[SWAP][:, SWAP]
