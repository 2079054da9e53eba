# ruff: noqa: F811
import numpy as np
from numpy import cos, pi, sin

A = [0.07, 0.36, 0, 0, 0, 0]
ALPHA = [pi / 2, 0, pi / 2, -pi / 2, pi / 2, 0]
D = [0.35, 0, 0, 0.38, 0, 0.065]
OFFSET = [0, pi / 2, 0, 0, 0, 0]


def dh(a, alpha, d, theta):
    ct, st, ca, sa = cos(theta), sin(theta), cos(alpha), sin(alpha)
    return np.array(
        [
            [ct, -st * ca, st * sa, a * ct],
            [st, ct * ca, -ct * sa, a * st],
            [0, sa, ca, d],
            [0, 0, 0, 1],
        ]
    )


def frames(q):
    Ts = [np.eye(4)]
    for i in range(6):
        Ts.append(Ts[-1] @ dh(A[i], ALPHA[i], D[i], q[i] + OFFSET[i]))
    return Ts


def fk(q):
    return frames(q)[-1]


def jacobian(q):
    Ts, J = frames(q), np.zeros((6, 6))
    for i in range(6):
        z = Ts[i][:3, 2]
        J[:3, i], J[3:, i] = np.cross(z, Ts[6][:3, 3] - Ts[i][:3, 3]), z
    return J


def angles(R):
    return np.array(
        [np.arctan2(R[2, 1], R[2, 2]), -np.arcsin(R[2, 0]), np.arctan2(R[1, 0], R[0, 0])]
    )


def rate_matrix(R):
    _, p, y = angles(R)
    return np.array([[cos(y) * cos(p), -sin(y), 0], [sin(y) * cos(p), cos(y), 0], [-sin(p), 0, 1]])


def rpy_jacobian(q):
    J = jacobian(q)
    return np.vstack([J[:3], np.linalg.solve(rate_matrix(fk(q)), J[3:])])


def torques(q, w):
    return jacobian(q).T @ w


def manipulability(q):
    return abs(np.linalg.det(jacobian(q)))


# %% fk: dh-convention
# also product-order: the conventions differ in the order of a row's motions
# also frame-off-by-one: each row's a and alpha act one frame early
def dh(a, alpha, d, theta):
    ct, st, ca, sa = cos(theta), sin(theta), cos(alpha), sin(alpha)
    return np.array(
        [
            [ct, -st, 0, a],
            [st * ca, ct * ca, -sa, -d * sa],
            [st * sa, ct * sa, ca, d * ca],
            [0, 0, 0, 1],
        ]
    )


# %% fk: joint-offset
# also wrong-angle: row 2's offset of π/2 acts as 0
OFFSET = [0, 0, 0, 0, 0, 0]
# %% fk: joint-offset
# also wrong-angle: row 2's offset of π/2 acts as -π/2
OFFSET = [0, -pi / 2, 0, 0, 0, 0]
# %% fk: link-missing
# also wrong-length: d6 acts as 0
# also tool-misplaced: the tool is taken to be at the wrist
D = [0.35, 0, 0, 0.38, 0, 0]
# %% fk: link-sign
# also wrong-length: d4 acts as -0.38
D = [0.35, 0, 0, -0.38, 0, 0.065]
# %% fk: scale
# also wrong-length: every length acts 1000 times as long
A = [70, 360, 0, 0, 0, 0]
D = [350, 0, 0, 380, 0, 65]


# %% fk: parameter-swapped
# also wrong-length: each a acts as d, and each d as a
def fk(q):
    T = np.eye(4)
    for i in range(6):
        T = T @ dh(D[i], ALPHA[i], A[i], q[i] + OFFSET[i])
    return T


# %% fk: degrees-conversion
# also degrees-input: the table's angles are in degrees
# also wrong-angle: the twists and row 2's offset act as ±90 radians
# also wrong-axis: the wrong twists tilt the axes of joints 2 to 6
ALPHA = [90, 0, 90, -90, 90, 0]
OFFSET = [0, 90, 0, 0, 0, 0]


# %% fk: degrees-input
def fk(q):
    T, offsets = np.eye(4), [0, 90, 0, 0, 0, 0]
    for i in range(6):
        T = T @ dh(A[i], ALPHA[i], D[i], np.radians(q[i] + offsets[i]))
    return T


# %% fk: not-a-rotation
def dh(a, alpha, d, theta):
    ct, st, ca, sa = cos(theta), sin(theta), cos(alpha), sin(alpha)
    return np.array(
        [
            [ct, -st * ca, st * sa, a * ct],
            [st, ct * ca, ct * sa, a * st],
            [0, sa, ca, d],
            [0, 0, 0, 1],
        ]
    )


# %% fk: elementwise-product
# also not-a-rotation: the entrywise product of rotations is none
def fk(q):
    T = np.identity(4)
    for i in range(6):
        T *= dh(A[i], ALPHA[i], D[i], q[i] + OFFSET[i])
    return T


# %% fk: not-accumulated
def fk(q):
    for i in range(6):
        T = np.eye(4)
        T = T @ dh(A[i], ALPHA[i], D[i], q[i] + OFFSET[i])
    return T


# %% fk: link-missing
def fk(q):
    T = np.eye(4)
    for i in range(1, 6):
        T = T @ dh(A[i], ALPHA[i], D[i], q[i] + OFFSET[i])
    return T


# %% fk: product-order, joint-offset
# also wrong-angle: row 2's offset of π/2 acts as 0
def fk(q):
    T = np.eye(4)
    for i in range(6):
        T = dh(A[i], ALPHA[i], D[i], q[i]) @ T
    return T


# %% fk: joint-offset, link-missing, scale
# also wrong-angle: row 2's offset of π/2 acts as 0
# also tool-misplaced: the tool is taken to be at the wrist
# also wrong-length: d6 acts as 0, and the other lengths 1000 times as long
A = [70, 360, 0, 0, 0, 0]
D = [350, 0, 0, 380, 0, 0]
OFFSET = [0] * 6


# %% fk: dh-convention, joint-offset
# also product-order: the conventions differ in the order of a row's motions
# also frame-off-by-one: each row's a and alpha act one frame early
# also wrong-angle: row 2's offset of π/2 acts as 0
def fk(q):
    T = np.eye(4)
    for i in range(6):
        T = T @ dh(A[i], ALPHA[i], 0, 0) @ dh(0, 0, D[i], q[i])
    return T


# %% jacobian: finite-difference
def jacobian(q):
    T, J = fk(q), np.zeros((6, 6))
    for i, step in enumerate(1e-7 * np.eye(6)):
        dT = (fk(q + step) - T) / 1e-7
        W = dT[:3, :3] @ T[:3, :3].T
        J[:, i] = [*dT[:3, 3], W[2, 1], W[0, 2], W[1, 0]]
    return J


# %% jacobian: finite-difference
def jacobian(q):
    Ts = frames(q)
    Jv = [(fk(q + h) - fk(q - h))[:3, 3] / 2e-5 for h in 1e-5 * np.eye(6)]
    return np.hstack([Jv, [T[:3, 2] for T in Ts[:6]]]).T


# %% jacobian: cross-order
def jacobian(q):
    Ts = frames(q)
    return np.array(
        [np.r_[np.cross(Ts[6][:3, 3] - T[:3, 3], T[:3, 2]), T[:3, 2]] for T in Ts[:6]]
    ).T


# %% jacobian: lever-arm
def jacobian(q):
    Ts = frames(q)
    return np.array([np.r_[np.cross(T[:3, 2], T[:3, 3]), T[:3, 2]] for T in Ts[:6]]).T


# %% jacobian: lever-arm
# also dh-convention: modified DH puts joint i at frame i, as this code does
# also axis-not-rotated: each axis is also read from the wrong frame
# also frame-off-by-one: each column takes its axis and origin from the next frame
def jacobian(q):
    Ts = frames(q)
    return np.array(
        [np.r_[np.cross(T[:3, 2], Ts[6][:3, 3] - T[:3, 3]), T[:3, 2]] for T in Ts[1:]]
    ).T


# %% jacobian: axis-not-rotated
def jacobian(q):
    Ts, z = frames(q), np.array([0, 0, 1])
    return np.array([np.r_[np.cross(z, Ts[6][:3, 3] - T[:3, 3]), z] for T in Ts[:6]]).T


# %% jacobian: rotation-transposed
def jacobian(q):
    Ts = frames(q)
    return np.array(
        [np.r_[np.cross(T[2, :3], Ts[6][:3, 3] - T[:3, 3]), T[2, :3]] for T in Ts[:6]]
    ).T


# %% jacobian: transposed, cross-order, twist-order
def jacobian(q):
    Ts = frames(q)
    return np.array([np.r_[T[:3, 2], np.cross(Ts[6][:3, 3] - T[:3, 3], T[:3, 2])] for T in Ts[:6]])


# %% jacobian: follows-from
# also joint-offset: the mistake in fk that it inherits
# also wrong-angle: row 2's offset of π/2 acts as 0
OFFSET = [0, 0, 0, 0, 0, 0]
# %% jacobian: follows-from
# also wrong-length: a2 acts as 0.63
A = [0.07, 0.63, 0, 0, 0, 0]


# %% rpy_jacobian: wrong-kind
def rpy_jacobian(q):
    return jacobian(q)


# %% rpy_jacobian: wrong-kind, twist-order
def rpy_jacobian(q):
    Ts = frames(q)
    return np.array(
        [np.r_[T[:3, 2], np.cross(T[:3, 2], Ts[6][:3, 3] - T[:3, 3])] for T in Ts[:6]]
    ).T


# %% rpy_jacobian: transpose-for-inverse
def rpy_jacobian(q):
    J = jacobian(q)
    return np.vstack([J[:3], rate_matrix(fk(q)).T @ J[3:]])


# %% torques: no-transpose
def torques(q, w):
    return jacobian(q) @ w


# %% torques: no-transpose, wrench-order
def torques(q, w):
    m, f = w[:3], w[3:]
    return jacobian(q) @ np.concatenate([f, m])


# %% torques: follows-from
# also cross-order: the mistake in jacobian that it inherits
def jacobian(q):
    Ts = frames(q)
    return np.array(
        [np.r_[np.cross(Ts[6][:3, 3] - T[:3, 3], T[:3, 2]), T[:3, 2]] for T in Ts[:6]]
    ).T


# %% manipulability: missing-sqrt
def manipulability(q):
    return np.linalg.det(jacobian(q).dot(jacobian(q).T))


# %% fk: none
# also wrong-length: a2 acts as 0.63, d1 as 0.53 and d6 as 0.056
# also base-misplaced: the wrong d1 raises the base by 0.18
# also tool-misplaced: the wrong d6 moves the tool by 0.009 along its z
A = [0.07, 0.63, 0, 0, 0, 0]
D = [0.53, 0, 0, 0.38, 0, 0.056]


# %% fk: none
# also not-a-rotation: a mean of rotations is none
def fk(q):
    return np.mean(frames(q), axis=0)


# %% jacobian: none
def jacobian(q):
    Ts = frames(q)
    return np.array([np.r_[T[:3, 2] * (Ts[6][:3, 3] - T[:3, 3]) ** 2, T[:3, 2]] for T in Ts[:6]]).T


# %% torques: none
def torques(q, w):
    return np.diag(jacobian(q)) * w


# %% manipulability: none
def manipulability(q):
    return np.linalg.svd(jacobian(q))[1].min()


# %% fk: right
ALPHA = [3.14159265 / 2, 0, 3.14159265 / 2, -3.14159265 / 2, 3.14159265 / 2, 0]
OFFSET = [0, 1.57079633, 0, 0, 0, 0]
# %% jacobian: right
ALPHA = [3.14159265 / 2, 0, 3.14159265 / 2, -3.14159265 / 2, 3.14159265 / 2, 0]
OFFSET = [0, 3.14159265 / 2, 0, 0, 0, 0]


# %% jacobian: right
def frames(q):
    q, Ts = np.float32(q), [np.eye(4, dtype=np.float32)]
    for i in range(6):
        Ts.append(Ts[-1] @ np.float32(dh(A[i], ALPHA[i], D[i], q[i] + np.float32(OFFSET[i]))))
    return Ts


# %% jacobian: right
def frames(q):
    Ts = [np.eye(4)]
    for i in range(6):
        Ts.append(np.round(Ts[-1] @ dh(A[i], ALPHA[i], D[i], q[i] + OFFSET[i]), 10))
    return Ts


# %% rpy_jacobian: right
def rpy_jacobian(q):
    def coordinates(x):
        T = fk(x)
        return np.r_[T[:3, 3], angles(T)]

    return np.array([(coordinates(q + h) - coordinates(q - h)) / 2e-6 for h in 1e-6 * np.eye(6)]).T


# %% manipulability: right
def manipulability(q):
    return np.prod(np.linalg.svd(np.float32(jacobian(q)), compute_uv=False))


# %% jacobian: lever-arm, twist-order
def jacobian(q):
    Ts = frames(q)
    z = np.array([T[:3, 2] for T in Ts[:6]])
    return np.hstack([z, np.cross(z, Ts[6][:3, 3])]).T


# %% torques: wrench-frame, negated
# also wrong-frame: a Jacobian in tool axes gives the same numbers
def torques(q, w):
    R = fk(q)[:3, :3]
    return -jacobian(q).T @ np.r_[R @ w[:3], R @ w[3:]]
