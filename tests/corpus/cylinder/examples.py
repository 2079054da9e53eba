# ruff: noqa: F811
import numpy as np
from numpy import cos, sin


def fk(q, h, e, g):
    c, s = cos(q[0]), sin(q[0])
    return np.array([q[2] * c - e * s, q[2] * s + e * c, h + q[1] - g])


def rot_z(t):
    return np.array([[cos(t), -sin(t), 0], [sin(t), cos(t), 0], [0, 0, 1]])


def jacobian(q, h, e, g):
    c, s = cos(q[0]), sin(q[0])
    J = np.zeros((6, 3))
    J[:3] = [[-q[2] * s - e * c, 0, c], [q[2] * c - e * s, 0, s], [0, 1, 0]]
    J[5, 0] = 1
    return J


def velocity(q, qdot, h, e, g):
    return jacobian(q, h, e, g)[:3] @ qdot


def torques(q, wrench, h, e, g):
    return jacobian(q, h, e, g)[:3].T @ rot_z(q[0]) @ wrench


# %% fk: degrees-input
def fk(q, h, e, g):
    theta = np.deg2rad(q[0])
    return rot_z(theta) @ [q[2], e, h + q[1] - g]


# %% fk: link-missing
# also wrong-length: e acts as 0
# also tool-misplaced: only slides follow e, so the tool is e off in its own frame
def fk(q, h, e, g):
    theta, z, r = q
    return [r * cos(theta), r * sin(theta), h + z - g]


# %% fk: joint-swapped
def fk(q, h, e, g):
    theta, r, z = q
    return [r * cos(theta) - e * sin(theta), r * sin(theta) + e * cos(theta), h + z - g]


# %% fk: link-sign
# also wrong-length: g acts as -g
# also base-misplaced: every point is 2g too high
# also tool-misplaced: the gripper is 2g too high in its own frame
def fk(q, h, e, g):
    return rot_z(q[0]) @ np.array([q[2], e, h + q[1] + g])


# %% fk: rotation-transposed
# also joint-sign: the transpose of Rz(q1) is Rz(-q1)
# also wrong-axis: joint 1's axis is reversed
def fk(q, h, e, g):
    R = np.array([[cos(q[0]), sin(q[0]), 0], [-sin(q[0]), cos(q[0]), 0], [0, 0, 1]])
    return R @ [q[2], e, h + q[1] - g]


# %% fk: entry-sign
# also joint-sign: x has the very same numbers with q1 reversed
# also link-sign: the offset e is reversed in x
def fk(q, h, e, g):
    x = q[2] * cos(q[0]) + e * sin(q[0])
    y = q[2] * sin(q[0]) + e * cos(q[0])
    return x, y, h + q[1] - g


# %% fk: link-missing, degrees-conversion
# also joint-offset: leaving out h moves the lift's zero by h
# also wrong-length: h acts as 0
# also base-misplaced: leaving out h lowers the base by h
# also tool-misplaced: the tool's z stays upright, so leaving out h lowers the tool by h
def fk(q, h, e, g):
    t = np.degrees(q[0])
    return np.array([q[2] * cos(t) - e * sin(t), q[2] * sin(t) + e * cos(t), q[1] - g])


# %% fk: parameter-swapped
# also wrong-length: e acts as g, and g as e
# also tool-misplaced: e and g are both constant offsets in the tool's frame
def fk(q, h, g, e):
    return rot_z(q[0]) @ [q[2], e, h + q[1] - g]


# %% jacobian: twist-order
def jacobian(q, h, e, g):
    x, y, _ = fk(q, h, e, g)
    Jv = [[-y, 0, cos(q[0])], [x, 0, sin(q[0])], [0, 1, 0]]
    Jw = [[0, 0, 0], [0, 0, 0], [1, 0, 0]]
    return np.vstack([Jw, Jv])


# %% jacobian: axis-not-rotated
def jacobian(q, h, e, g):
    x, y, _ = fk(q, h, e, g)
    return np.column_stack([[-y, x, 0, 0, 0, 1], [0, 0, 1, 0, 0, 0], [1, 0, 0, 0, 0, 0]])


# %% jacobian: prismatic-as-revolute
def jacobian(q, h, e, g):
    p, R = fk(q, h, e, g), rot_z(q[0])
    axes = [R[:, 2], R[:, 2], R[:, 0]]
    origins = [np.zeros(3), [0, 0, h], R @ [0, e, h + q[1]]]
    return np.array([[*np.cross(axes[i], p - origins[i]), *axes[i]] for i in range(3)]).T


# %% jacobian: link-missing, twist-order
# also wrong-length: e acts as 0
# also tool-misplaced: only slides follow e, so the tool is e off in its own frame
def jacobian(q, h, e, g):
    c, s = cos(q[0]), sin(q[0])
    return [[0, 0, 0], [0, 0, 0], [1, 0, 0], [-q[2] * s, 0, c], [q[2] * c, 0, s], [0, 1, 0]]


# %% jacobian: joint-swapped
def jacobian(q, h, e, g):
    c, s = cos(q[0]), sin(q[0])
    Jv = [[-q[2] * s - e * c, 0, c], [q[1] * c - e * s, 0, s], [0, 1, 0]]
    return np.vstack([Jv, [0, 0, 0], [0, 0, 0], [1, 0, 0]])


# %% velocity: wrong-frame
# also wrong-kind: this is the body twist's linear part
def velocity(q, qdot, h, e, g):
    return np.array([qdot[2] - e * qdot[0], q[2] * qdot[0], qdot[1]])


# %% velocity: transposed
def velocity(q, qdot, h, e, g):
    return np.dot(qdot, jacobian(q, h, e, g)[:3])


# %% velocity: cross-order
# also entry-sign: the first column has the opposite sign
# also joint-sign: the first joint's rate counts backwards
def velocity(q, qdot, h, e, g):
    swing = np.cross(fk(q, h, e, g), [0, 0, qdot[0]])
    return swing + rot_z(q[0]) @ [qdot[2], 0, qdot[1]]


# %% torques: wrench-frame
# also wrong-frame: the Jacobian is in base axes
def torques(q, wrench, h, e, g):
    Jv = jacobian(q, h, e, g)[:3]
    return Jv.T @ wrench


# %% torques: no-transpose, wrench-frame
# also wrong-frame: the Jacobian is in base axes
# also transposed: J stands for its transpose
def torques(q, wrench, h, e, g):
    return jacobian(q, h, e, g)[:3] @ wrench


# %% torques: negated, link-missing
# also wrong-length: e acts as 0
# also tool-misplaced: only slides follow e, so the tool is e off in its own frame
def torques(q, wrench, h, e, g):
    fx, fy, fz = wrench
    return [-q[2] * fy, -fz, -fx]


# %% torques: rotation-transposed
# also wrench-frame: the force is turned the wrong way between the axes
def torques(q, wrench, h, e, g):
    force = rot_z(q[0]).T @ wrench
    return jacobian(q, h, e, g)[:3].T @ force


# %% fk: none
def fk(q, h, e, g):
    r = np.hypot(q[2], e)
    return [r * cos(q[0]), r * sin(q[0]), h + q[1] - g]


# %% fk: none
def fk(q, h, e, g):
    return rot_z(q[0]) @ [q[2], e, h * q[1] - g]


# %% jacobian: none
def jacobian(q, h, e, g):
    columns = [fk(q + step, h, e, g) for step in np.eye(3)]
    return np.vstack([np.transpose(columns), np.eye(3)])


# %% velocity: none
def velocity(q, qdot, h, e, g):
    return fk(q + qdot, h, e, g) - fk(q, h, e, g)


# %% torques: none
def torques(q, wrench, h, e, g):
    return np.cross(fk(q, h, e, g), wrench)


# %% torques: right
def torques(q, wrench, h, e, g):
    fx, fy, fz = wrench
    return (q[2] * fy - e * fx, fz, fx)


# %% velocity: right
def velocity(q, qdot, h, e, g):
    dt = 1e-6
    return (fk(q + dt * qdot, h, e, g) - fk(q, h, e, g)) / dt


# %% fk: right
def fk(q, h, e, g):
    xy = complex(q[2], e) * np.exp(1j * q[0])
    return [[xy.real], [xy.imag], [h + q[1] - g]]
