# ruff: noqa: F811
import numpy as np
from numpy import cos, pi, sin


def link(a, alpha, d, theta):
    ct, st, ca, sa = cos(theta), sin(theta), cos(alpha), sin(alpha)
    return np.array(
        [
            [ct, -st, 0, a],
            [st * ca, ct * ca, -sa, -d * sa],
            [st * sa, ct * sa, ca, d * ca],
            [0, 0, 0, 1],
        ]
    )


def frames(q):
    table = [
        (0, 0, 0.52, q[0]),
        (0.11, -pi / 2, 0, q[1]),
        (0.07, pi / 2, q[2], 0),
        (0, -pi / 2, 0, q[3]),
    ]
    T, out = np.eye(4), []
    for row in table:
        T = T @ link(*row)
        out.append(T)
    return out


def fk(q):
    return frames(q)[-1] @ link(0.19, 0, 0, 0)


def jacobian(q):
    p = fk(q)[:3, 3]
    J = np.zeros((6, 4))
    for i, T in enumerate(frames(q)):
        z, o = T[:3, 2], T[:3, 3]
        J[:, i] = np.r_[z, 0, 0, 0] if i == 2 else np.r_[np.cross(z, p - o), z]
    return J


def torques(q, wrench):
    R = fk(q)[:3, :3]
    f, m = R @ wrench[:3], R @ wrench[3:]
    return jacobian(q).T @ np.r_[f, m]


def velocity(q, qdot):
    return jacobian(q) @ qdot


# %% fk: dh-convention
# also frame-off-by-one: each row's a and alpha act one frame late
def link(a, alpha, d, theta):
    ct, st, ca, sa = cos(theta), sin(theta), cos(alpha), sin(alpha)
    return np.array(
        [
            [ct, -st * ca, st * sa, a * ct],
            [st, ct * ca, -ct * sa, a * st],
            [0, sa, ca, d],
            [0, 0, 0, 1],
        ]
    )


# %% fk: not-accumulated
def frames(q):
    table = [
        (0, 0, 0.52, q[0]),
        (0.11, -pi / 2, 0, q[1]),
        (0.07, pi / 2, q[2], 0),
        (0, -pi / 2, 0, q[3]),
    ]
    T, out = np.eye(4), []
    for row in table:
        T = link(*row)
        out.append(T)
    return out


# %% fk: link-missing
# also wrong-length: the tool's 0.19 acts as 0
# also tool-misplaced: the tool is taken to be at the wrist
def fk(q):
    return frames(q)[-1]


# %% fk: not-a-rotation
def link(a, alpha, d, theta):
    ct, st, ca, sa = cos(theta), sin(theta), cos(alpha), sin(alpha)
    return np.array(
        [
            [ct, st, 0, a],
            [st * ca, ct * ca, -sa, -d * sa],
            [st * sa, ct * sa, ca, d * ca],
            [0, 0, 0, 1],
        ]
    )


# %% fk: scale
def frames(q):
    table = [
        (0, 0, 520, q[0]),
        (110, -pi / 2, 0, q[1]),
        (70, pi / 2, 1000 * q[2], 0),
        (0, -pi / 2, 0, q[3]),
    ]
    T, out = np.eye(4), []
    for row in table:
        T = T @ link(*row)
        out.append(T)
    return out


def fk(q):
    return frames(q)[-1] @ link(190, 0, 0, 0)


# %% fk: link-missing, joint-sign
# also wrong-length: the tool's 0.19 acts as 0
# also tool-misplaced: the tool is taken to be at the wrist
# also wrong-axis: joint 2's axis is reversed
def frames(q):
    table = [
        (0, 0, 0.52, q[0]),
        (0.11, -pi / 2, 0, -q[1]),
        (0.07, pi / 2, q[2], 0),
        (0, -pi / 2, 0, q[3]),
    ]
    T, out = np.eye(4), []
    for row in table:
        T = T @ link(*row)
        out.append(T)
    return out


def fk(q):
    return frames(q)[-1]


# %% jacobian: prismatic-as-revolute
def jacobian(q):
    p = fk(q)[:3, 3]
    J = np.zeros((6, 4))
    for i, T in enumerate(frames(q)):
        z, o = T[:3, 2], T[:3, 3]
        J[:, i] = np.r_[np.cross(z, p - o), z]
    return J


# %% jacobian: lever-arm
def jacobian(q):
    p = fk(q)[:3, 3]
    J = np.zeros((6, 4))
    for i, T in enumerate(frames(q)):
        z = T[:3, 2]
        J[:, i] = np.r_[z, 0, 0, 0] if i == 2 else np.r_[np.cross(z, p), z]
    return J


# %% jacobian: lever-arm
# also link-missing: the tool offset is left out
# also wrong-kind: it gives the wrist point's velocity
# also wrong-length: the tool's 0.19 acts as 0
# also tool-misplaced: the tool is taken to be at the wrist
def jacobian(q):
    p = frames(q)[-1][:3, 3]
    J = np.zeros((6, 4))
    for i, T in enumerate(frames(q)):
        z, o = T[:3, 2], T[:3, 3]
        J[:, i] = np.r_[z, 0, 0, 0] if i == 2 else np.r_[np.cross(z, p - o), z]
    return J


# %% jacobian: axis-not-rotated
def jacobian(q):
    p = fk(q)[:3, 3]
    J = np.zeros((6, 4))
    for i, T in enumerate(frames(q)):
        z, o = np.array([0, 0, 1]), T[:3, 3]
        J[:, i] = np.r_[z, 0, 0, 0] if i == 2 else np.r_[np.cross(z, p - o), z]
    return J


# %% jacobian: cross-order
# also lever-arm: a reversed arm gives the same numbers
def jacobian(q):
    p = fk(q)[:3, 3]
    J = np.zeros((6, 4))
    for i, T in enumerate(frames(q)):
        z, o = T[:3, 2], T[:3, 3]
        J[:, i] = np.r_[z, 0, 0, 0] if i == 2 else np.r_[np.cross(p - o, z), z]
    return J


# %% jacobian: twist-order
def jacobian(q):
    p = fk(q)[:3, 3]
    J = np.zeros((6, 4))
    for i, T in enumerate(frames(q)):
        z, o = T[:3, 2], T[:3, 3]
        J[:, i] = np.r_[z, 0, 0, 0] if i == 2 else np.r_[np.cross(z, p - o), z]
    return np.vstack([J[3:], J[:3]])


# %% jacobian: cross-order, prismatic-as-revolute
# also lever-arm: a reversed arm gives the same numbers
def jacobian(q):
    p = fk(q)[:3, 3]
    J = np.zeros((6, 4))
    for i, T in enumerate(frames(q)):
        z, o = T[:3, 2], T[:3, 3]
        J[:, i] = np.r_[np.cross(p - o, z), z]
    return J


# %% torques: wrench-order
# also twist-order: swapping the rows of J gives the same
def torques(q, wrench):
    R = fk(q)[:3, :3]
    f, m = R @ wrench[:3], R @ wrench[3:]
    return jacobian(q).T @ np.r_[m, f]


# %% torques: wrench-frame, moment-dropped
def torques(q, wrench):
    return jacobian(q)[:3].T @ wrench[:3]


# %% torques: wrench-frame, negated
def torques(q, wrench):
    return -jacobian(q).T @ wrench


# %% torques: inverse-for-transpose
def torques(q, wrench):
    R = fk(q)[:3, :3]
    f, m = R @ wrench[:3], R @ wrench[3:]
    return np.linalg.pinv(jacobian(q)) @ np.r_[f, m]


# %% torques: follows-from
# also prismatic-as-revolute: the earlier function turns the slide
def jacobian(q):
    p = fk(q)[:3, 3]
    J = np.zeros((6, 4))
    for i, T in enumerate(frames(q)):
        z, o = T[:3, 2], T[:3, 3]
        J[:, i] = np.r_[np.cross(z, p - o), z]
    return J


# %% velocity: degrees-output
def velocity(q, qdot):
    v = jacobian(q) @ qdot
    v[3:] = np.degrees(v[3:])
    return v


# %% velocity: wrong-frame
def velocity(q, qdot):
    R = fk(q)[:3, :3]
    v = jacobian(q) @ qdot
    return np.r_[R.T @ v[:3], R.T @ v[3:]]


# %% fk: none
def frames(q):
    table = [
        (0, 0, 0.57, q[0]),
        (0.16 * q[2], -pi / 2, 0, q[1]),
        (0.07, pi / 2, q[2], 0),
        (0, -pi / 2, 0, q[3]),
    ]
    T, out = np.eye(4), []
    for row in table:
        T = T @ link(*row)
        out.append(T)
    return out


# %% jacobian: none
def jacobian(q):
    p = fk(q)[:3, 3]
    J = np.zeros((6, 4))
    for i, T in enumerate(frames(q)):
        z, o = T[:3, 2], T[:3, 3]
        J[:, i] = np.r_[z, 0, 0, 0] if i == 2 else np.r_[z * np.linalg.norm(p - o), z]
    return J


# %% torques: none
def torques(q, wrench):
    return np.abs(jacobian(q)).T @ np.sort(wrench)


# %% velocity: none
def velocity(q, qdot):
    return jacobian(q) @ (q * qdot)


# %% velocity: none
def velocity(q, qdot):
    return np.r_[fk(q + qdot)[:3, 3] - fk(q)[:3, 3], qdot[:3]]


# %% fk: right
def fk(q):
    T = np.matrix(frames(q)[3])
    print("pose:", T)
    return T * np.matrix(link(0.19, 0, 0, 0))


# %% velocity: right
def velocity(q, qdot):
    Ta, Tb = fk(q - 1e-6 * qdot), fk(q + 1e-6 * qdot)
    rate = (Tb - Ta) / 2e-6
    W = rate[:3, :3] @ fk(q)[:3, :3].T
    return [*rate[:3, 3], W[2, 1], W[0, 2], W[1, 0]]


# %% torques: right
def torques(q, wrench):
    J = np.kron(np.eye(2), fk(q)[:3, :3].T) @ jacobian(q)
    return tuple(np.dot(wrench, J))
