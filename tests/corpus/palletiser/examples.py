# ruff: noqa: F811
import numpy as np
from numpy import cos, sin


def link(alpha, a, theta, d):
    c, s, ca, sa = cos(theta), sin(theta), cos(alpha), sin(alpha)
    return np.array(
        [[c, -s, 0, a], [s * ca, c * ca, -sa, -sa * d], [s * sa, c * sa, ca, ca * d], [0, 0, 0, 1]]
    )


def table(q, l2, l3):
    return [(0, 0, q[0], 0.45), (np.pi / 2, 0.15, q[1], 0), (0, l2, q[2], 0), (0, l3, q[3], 0)]


def frames(q, l2, l3):
    Ts = [np.eye(4)]
    for row in table(q, l2, l3):
        Ts.append(Ts[-1] @ link(*row))
    return Ts


def fk(q, l2, l3):
    return frames(q, l2, l3)[-1] @ link(0, 0.12, 0, 0)


def column(T, p):
    return np.r_[np.cross(T[:3, 2], p - T[:3, 3]), T[:3, 2]]


def jacobian(q, l2, l3):
    p = fk(q, l2, l3)[:3, 3]
    return np.column_stack([column(T, p) for T in frames(q, l2, l3)[1:]])


def torques(q, wrench, l2, l3):
    R = fk(q, l2, l3)[:3, :3]
    return jacobian(q, l2, l3).T @ np.r_[R @ wrench[:3], R @ wrench[3:]]


def manipulability(q, l2, l3):
    J = jacobian(q, l2, l3)[:3]
    return np.sqrt(abs(np.linalg.det(J @ J.T)))


# %% fk: dh-convention
# also frame-off-by-one: each row's a and alpha act one frame late
def link(alpha, a, theta, d):
    c, s, ca, sa = cos(theta), sin(theta), cos(alpha), sin(alpha)
    return np.array(
        [[c, -s * ca, s * sa, a * c], [s, c * ca, -c * sa, a * s], [0, sa, ca, d], [0, 0, 0, 1]]
    )


# %% fk: link-missing
# also wrong-length: the tool's 0.12 acts as 0
# also tool-misplaced: the tool is taken to be at the wrist
def fk(q, l2, l3):
    return frames(q, l2, l3)[-1]


# %% fk: not-accumulated
def fk(q, l2, l3):
    T0 = np.eye(4)
    for row in table(q, l2, l3):
        T = T0 @ link(*row)
    return T @ link(0, 0.12, 0, 0)


# %% fk: joint-offset
# also wrong-angle: joint 2's zero is a quarter turn off
def fk(q, l2, l3):
    q = q + np.array([0, np.pi / 2, 0, 0])
    return frames(q, l2, l3)[-1] @ link(0, 0.12, 0, 0)


# %% fk: joint-swapped
def table(q, l2, l3):
    return [(0, 0, q[0], 0.45), (np.pi / 2, 0.15, q[1], 0), (0, l2, q[2], 0), (0, l3, q[2], 0)]


# %% fk: scale
# also wrong-length: every length acts 1000 times as long
def table(q, l2, l3):
    return [
        (0, 0, q[0], 450),
        (np.pi / 2, 150, q[1], 0),
        (0, l2 * 1e3, q[2], 0),
        (0, l3 * 1e3, q[3], 0),
    ]


def fk(q, l2, l3):
    return frames(q, l2, l3)[-1] @ link(0, 120, 0, 0)


# %% fk: degrees-input, link-missing
# also wrong-length: the tool's 0.12 acts as 0
# also tool-misplaced: the tool is taken to be at the wrist
def fk(q, l2, l3):
    return frames(np.deg2rad(q), l2, l3)[4]


# %% fk: not-a-rotation
# also entry-sign: one sine of each link's matrix lacks its minus
def link(alpha, a, theta, d):
    c, s, ca, sa = cos(theta), sin(theta), cos(alpha), sin(alpha)
    return np.array(
        [[c, s, 0, a], [s * ca, c * ca, -sa, -sa * d], [s * sa, c * sa, ca, ca * d], [0, 0, 0, 1]]
    )


# %% jacobian: lever-arm
# also frame-off-by-one: each column takes its origin from the frame before
def jacobian(q, l2, l3):
    Ts, p = frames(q, l2, l3), fk(q, l2, l3)[:3, 3]
    J = np.zeros((6, 4))
    for i in range(4):
        z = Ts[i + 1][:3, 2]
        J[:, i] = np.r_[np.cross(z, p - Ts[i][:3, 3]), z]
    return J


# %% jacobian: dh-convention
# also lever-arm: each arm starts at the frame before
# also frame-off-by-one: each column takes its axis and origin from the frame before
def jacobian(q, l2, l3):
    Ts, p = frames(q, l2, l3), fk(q, l2, l3)[:3, 3]
    return np.column_stack([column(Ts[i - 1], p) for i in range(1, 5)])


# %% jacobian: axis-not-rotated
def jacobian(q, l2, l3):
    p, z = fk(q, l2, l3)[:3, 3], np.array([0, 0, 1])
    return np.array([np.r_[np.cross(z, p - T[:3, 3]), z] for T in frames(q, l2, l3)[1:]]).T


# %% jacobian: wrong-kind
def jacobian(q, l2, l3):
    Ts = frames(q, l2, l3)[1:]
    return np.array([np.r_[np.cross(T[:3, 3], T[:3, 2]), T[:3, 2]] for T in Ts]).T


# %% jacobian: cross-order, twist-order, link-missing
# also lever-arm: the arms end at the wrist
# also wrong-length: the tool's 0.12 acts as 0
# also tool-misplaced: the tool is taken to be at the wrist
def jacobian(q, l2, l3):
    Ts = frames(q, l2, l3)[1:]
    p = Ts[-1][:3, 3]
    return np.array([np.r_[T[:3, 2], np.cross(p - T[:3, 3], T[:3, 2])] for T in Ts]).T


# %% torques: wrench-frame
# also wrong-frame: the Jacobian is in base axes
def torques(q, wrench, l2, l3):
    return wrench @ jacobian(q, l2, l3)


# %% torques: wrench-frame
def torques(q, wrench, l2, l3):
    wrench[:3] = fk(q, l2, l3)[:3, :3] @ wrench[:3]
    return jacobian(q, l2, l3).T @ wrench


# %% torques: wrench-frame, moment-dropped, negated
# also wrong-frame: the Jacobian is in base axes
def torques(q, wrench, l2, l3):
    return -jacobian(q, l2, l3)[:3].T @ wrench[:3]


# %% torques: wrench-order
# also twist-order: the same numbers as swapping the Jacobian's halves
def torques(q, wrench, l2, l3):
    R = fk(q, l2, l3)[:3, :3]
    moment, force = wrench[:3], wrench[3:]
    return jacobian(q, l2, l3).T @ np.concatenate([R @ force, R @ moment])


# %% torques: parameter-swapped
# also follows-from: fk and jacobian read the same table
# also wrong-length: l3 acts as l2
def table(q, l2, l3):
    return [(0, 0, q[0], 0.45), (np.pi / 2, 0.15, q[1], 0), (0, l2, q[2], 0), (0, l2, q[3], 0)]


# %% manipulability: rounded
def manipulability(q, l2, l3):
    J = jacobian(q, l2, l3)[:3]
    return round(abs(np.linalg.det(J @ J.T)) ** 0.5, 2)


# %% manipulability: elementwise-product
def manipulability(q, l2, l3):
    J = jacobian(q, l2, l3)[:3, :3]
    return np.sqrt(abs(np.linalg.det(J * J.T)))


# %% fk: none
def fk(q, l2, l3):
    T = frames(q, l2, l3)[-1]
    T[:3, 3] = (l2 + l3 + 0.27) * cos(q[:3])
    return T


# %% jacobian: none
# also no-cross-product: the linear rows hold the frames' positions
def jacobian(q, l2, l3):
    Ts = frames(q, l2, l3)[1:]
    return np.array([np.r_[T[:3, 3], T[:3, 0]] for T in Ts]).T


# %% torques: none
def torques(q, wrench, l2, l3):
    return np.linalg.norm(jacobian(q, l2, l3), axis=0) * np.linalg.norm(wrench)


# %% manipulability: none
def manipulability(q, l2, l3):
    return np.linalg.svd(jacobian(q, l2, l3)[:3])[1].sum()


# %% manipulability: none
def manipulability(q, l2, l3):
    return l2 * l3 * abs(sin(q[2]))


# %% torques: right
def torques(q, wrench, l2, l3):
    T = fk(q, l2, l3)
    f, m = T[:3, :3] @ wrench[:3], T[:3, :3] @ wrench[3:]
    return [A[:3, 2] @ (m + np.cross(T[:3, 3] - A[:3, 3], f)) for A in frames(q, l2, l3)[1:]]


# %% fk: right
def fk(q, l2, l3):
    steps = [link(*row) for row in table(q, l2, l3)]
    return np.linalg.multi_dot([*steps, link(0, 0.12, 0, 0)]).round(8).tolist()


# %% manipulability: right
def manipulability(q, l2, l3):
    J = jacobian(q, l2, l3)[:3]
    return sum(np.linalg.det(np.delete(J, i, axis=1)) ** 2 for i in range(4)) ** 0.5
