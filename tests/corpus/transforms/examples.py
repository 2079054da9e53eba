# ruff: noqa: F811
import numpy as np
from numpy import cos, sin


def Rx(t):
    return np.array([[1, 0, 0], [0, cos(t), -sin(t)], [0, sin(t), cos(t)]])


def Ry(t):
    return np.array([[cos(t), 0, sin(t)], [0, 1, 0], [-sin(t), 0, cos(t)]])


def Rz(t):
    return np.array([[cos(t), -sin(t), 0], [sin(t), cos(t), 0], [0, 0, 1]])


def hat(w):
    return np.array([[0, -w[2], w[1]], [w[2], 0, -w[0]], [-w[1], w[0], 0]])


def join(R, p):
    T = np.eye(4)
    T[:3, :3], T[:3, 3] = R, p
    return T


def se2(x, y, angle):
    return np.array([[cos(angle), -sin(angle), x], [sin(angle), cos(angle), y], [0, 0, 1]])


def rpy(angles):
    return Rz(angles[2]) @ Ry(angles[1]) @ Rx(angles[0])


def to_rpy(R):
    return [np.arctan2(R[2, 1], R[2, 2]), -np.arcsin(R[2, 0]), np.arctan2(R[1, 0], R[0, 0])]


def rodrigues(w):
    t = np.linalg.norm(w)
    K = hat(w / t) if t > 0 else np.zeros((3, 3))
    return np.eye(3) + sin(t) * K + (1 - cos(t)) * K @ K


def invert(T):
    return join(T[:3, :3].T, -T[:3, :3].T @ T[:3, 3])


def compose(ab, bc):
    return ab @ bc


def move_point(T, p):
    return T[:3, :3] @ p + T[:3, 3]


def adjoint(T):
    R = T[:3, :3]
    return np.block([[R, np.zeros((3, 3))], [hat(T[:3, 3]) @ R, R]])


# %% se2: degrees-input
def se2(x, y, angle):
    t = np.deg2rad(angle)
    return [[cos(t), -sin(t), x], [sin(t), cos(t), y], [0, 0, 1]]


# %% se2: rotation-transposed
# also joint-sign: the angle reversed gives the same numbers
def se2(x, y, angle):
    return [[cos(angle), sin(angle), x], [-sin(angle), cos(angle), y], [0, 0, 1]]


# %% se2: product-order
def se2(x, y, angle):
    return Rz(angle) @ np.array([[1, 0, x], [0, 1, y], [0, 0, 1]])


# %% rpy: product-order
def rpy(angles):
    roll, pitch, yaw = angles
    return Rx(roll) @ Ry(pitch) @ Rz(yaw)


# %% rpy: elementwise-product
# also not-a-rotation: the entrywise product of rotations is none
def rpy(angles):
    return Rz(angles[2]) * Ry(angles[1]) * Rx(angles[0])


# %% rpy: product-order, degrees-input
def rpy(angles):
    r, p, y = np.radians(angles)
    return Rx(r).dot(Ry(p)).dot(Rz(y))


# %% rpy: rotation-transposed
# also joint-sign: the pitch reversed gives the same numbers
def Ry(t):
    return np.array([[cos(t), 0, -sin(t)], [0, 1, 0], [sin(t), 0, cos(t)]])


# %% to_rpy: quadrant
def to_rpy(R):
    return [np.arctan(R[2, 1] / R[2, 2]), -np.arcsin(R[2, 0]), np.arctan(R[1, 0] / R[0, 0])]


# %% to_rpy: degrees-output
def to_rpy(R):
    roll, yaw = np.arctan2(R[2, 1], R[2, 2]), np.arctan2(R[1, 0], R[0, 0])
    return np.degrees([roll, np.arcsin(-R[2, 0]), yaw])


# %% rodrigues: elementwise-product
# also not-a-rotation: K * K spoils the rotation
def rodrigues(w):
    t = np.linalg.norm(w)
    if t < 1e-12:
        return np.eye(3)
    K = hat(w / t)
    return np.eye(3) + sin(t) * K + (1 - cos(t)) * K**2


# %% rodrigues: not-a-rotation
def rodrigues(w):
    t, K = np.linalg.norm(w), hat(w)
    return np.eye(3) + sin(t) * K + (1 - cos(t)) * K @ K


# %% invert: translation-not-rotated
def invert(T):
    return join(T[:3, :3].T, -T[:3, 3])


# %% invert: transposed
# also transpose-for-inverse: the whole matrix is transposed to invert it
def invert(T):
    return T.T


# %% compose: product-order
def compose(ab, bc):
    return np.dot(bc, ab)


# %% compose: translation-not-rotated
def compose(ab, bc):
    return join(ab[:3, :3] @ bc[:3, :3], ab[:3, 3] + bc[:3, 3])


# %% move_point: inverse-pose
def move_point(T, p):
    return (np.linalg.inv(T) @ np.append(p, 1))[:3]


# %% move_point: rotation-transposed
def move_point(T, p):
    return p @ T[:3, :3] + T[:3, 3]


# %% adjoint: twist-order
def adjoint(T):
    R = T[:3, :3]
    return np.block([[R, hat(T[:3, 3]) @ R], [np.zeros((3, 3)), R]])


# %% adjoint: product-order
def adjoint(T):
    R = T[:3, :3]
    return np.block([[R, np.zeros((3, 3))], [R @ hat(T[:3, 3]), R]])


# %% rpy: none
# also not-a-rotation: a sum of rotations is none
def rpy(angles):
    return Rz(angles[2]) + Ry(angles[1]) + Rx(angles[0])


# %% to_rpy: none
def to_rpy(R):
    return np.arccos(np.diag(R))


# %% rodrigues: none
def rodrigues(w):
    return rpy(w)


# %% move_point: none
def move_point(T, p):
    return T[:3, 3] * p + np.diag(T)[:3]


# %% rodrigues: right
def rodrigues(w):
    from scipy.linalg import expm

    return expm(hat(w))


# %% to_rpy: right
def to_rpy(R):
    pitch = 3.14159265 + np.arcsin(R[2, 0])
    return np.arctan2(-R[2, 1], -R[2, 2]), pitch, np.arctan2(-R[1, 0], -R[0, 0])


# %% invert: right
def invert(T):
    return np.linalg.inv(T.astype(np.float32))


# %% move_point: right
def move_point(T, p):
    return (T @ np.vstack([p.reshape(3, 1), [[1]]]))[:3]


# %% to_rpy: quadrant, degrees-output
def to_rpy(R):
    pitch = np.arctan(-R[2, 0] / np.hypot(R[0, 0], R[1, 0]))
    return np.rad2deg([np.arctan(R[2, 1] / R[2, 2]), pitch, np.arctan(R[1, 0] / R[0, 0])])
