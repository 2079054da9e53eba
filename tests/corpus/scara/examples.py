# ruff: noqa: F811
import numpy as np


def trig(q):
    return np.cos(q[0]), np.sin(q[0]), np.cos(q[0] + q[1]), np.sin(q[0] + q[1])


def frame(phi, x, y, z):
    c, s = np.cos(phi), np.sin(phi)
    return np.array([[c, -s, 0, x], [s, c, 0, y], [0, 0, 1, z], [0, 0, 0, 1]])


def fk(q, l1, l2):
    c1, s1, c12, s12 = trig(q)
    return frame(q[0] + q[1] + q[2], -l1 * s1 - l2 * s12, l1 * c1 + l2 * c12, 0.46 - q[3])


def jacobian(q, l1, l2):
    c1, s1, c12, s12 = trig(q)
    J = np.zeros((6, 4))
    J[:2, :2] = [[-l1 * c1 - l2 * c12, -l2 * c12], [-l1 * s1 - l2 * s12, -l2 * s12]]
    J[2, 3], J[5, :3] = -1, 1
    return J


def body_jacobian(q, l1, l2):
    J, R = jacobian(q, l1, l2), fk(q, l1, l2)[:3, :3]
    return np.vstack([R.T @ J[3:], R.T @ J[:3]])


def torques(q, w, l1, l2):
    return jacobian(q, l1, l2).T @ w


# %% fk: joint-sign
# also wrong-axis: joint 4's axis is reversed
def fk(q, l1, l2):
    c1, s1, c12, s12 = trig(q)
    return frame(sum(q[:3]), -l1 * s1 - l2 * s12, l1 * c1 + l2 * c12, 0.46 + q[3])


# %% fk: link-missing
# also wrong-length: l0 acts as 0
# also base-misplaced: leaving out l0 lowers the base by l0
# also tool-misplaced: the tool's z stays upright, so leaving out l0 lowers the tool by l0
def fk(q, l1, l2):
    c1, s1, c12, s12 = trig(q)
    return frame(sum(q[:3]), -l1 * s1 - l2 * s12, l1 * c1 + l2 * c12, -q[3])


# %% fk: joint-offset
# also wrong-angle: the zeros of joints 1 and 3 are a quarter turn off, in opposite ways
# also wrong-length: each link's offset is (l, 0) instead of (0, l)
# also base-misplaced: the base is turned by a quarter turn, and the tool turned back
# also tool-misplaced: the tool is turned by a quarter turn, and the base turned back
def fk(q, l1, l2):
    c1, s1, c12, s12 = trig(q)
    return frame(sum(q[:3]), l1 * c1 + l2 * c12, l1 * s1 + l2 * s12, 0.46 - q[3])


# %% fk: absolute-angles
# also not-accumulated: the rotation is the last joint's alone
def fk(q, l1, l2):
    c1, s1, c12, s12 = trig(q)
    return frame(q[2], -l1 * s1 - l2 * s12, l1 * c1 + l2 * c12, 0.46 - q[3])


# %% fk: scale
# also wrong-length: l0 acts as 460
# also base-misplaced: every pose is too high by the same amount
# also tool-misplaced: the tool's z stays upright, so the extra height is a tool offset too
def fk(q, l1, l2):
    c1, s1, c12, s12 = trig(q)
    return frame(sum(q[:3]), -l1 * s1 - l2 * s12, l1 * c1 + l2 * c12, 460 - q[3])


# %% fk: transposed
def fk(q, l1, l2):
    c1, s1, c12, s12 = trig(q)
    c, s = np.cos(sum(q[:3])), np.sin(sum(q[:3]))
    n, o, a = [c, s, 0, 0], [-s, c, 0, 0], [0, 0, 1, 0]
    return np.array([n, o, a, [-l1 * s1 - l2 * s12, l1 * c1 + l2 * c12, 0.46 - q[3], 1]])


# %% fk: joint-sign, link-missing
# also wrong-axis: joint 4's axis is reversed
# also wrong-length: l0 acts as 0
# also base-misplaced: leaving out l0 lowers the base by l0
# also tool-misplaced: the tool's z stays upright, so leaving out l0 lowers the tool by l0
def fk(q, l1, l2):
    return frame(q[0], 0, 0, 0) @ frame(q[1], 0, l1, 0) @ frame(q[2], 0, l2, q[3])


# %% fk: not-accumulated
def fk(q, l1, l2):
    T0 = frame(q[0], 0, 0, 0.46)
    for A in [frame(q[1], 0, l1, 0), frame(q[2], 0, l2, 0), frame(0, 0, 0, -q[3])]:
        T = T0 @ A
    return T


# %% fk: parameter-swapped, joint-sign, rounded
# also wrong-axis: joint 4's axis is reversed
# also wrong-length: l1 acts as l2, and l2 as l1
def fk(q, l1, l2):
    T = frame(q[0], 0, 0, 0.46) @ frame(q[1], 0, l2, 0) @ frame(q[2], 0, l1, q[3])
    return T.round(2)


# %% jacobian: entry-sign
# also joint-sign: joint 4 reversed changes that entry alone
# also wrong-axis: joint 4's axis is reversed
def jacobian(q, l1, l2):
    c1, s1, c12, s12 = trig(q)
    return [
        [-l1 * c1 - l2 * c12, -l2 * c12, 0, 0],
        [-l1 * s1 - l2 * s12, -l2 * s12, 0, 0],
        [0, 0, 0, 1],
        [0] * 4,
        [0] * 4,
        [1, 1, 1, 0],
    ]


# %% jacobian: prismatic-as-revolute
def jacobian(q, l1, l2):
    p = fk(q, l1, l2)[:3, 3]
    origins = [fk(q, 0, 0)[:3, 3], fk(q, l1, 0)[:3, 3], p, p]
    axes = [[0, 0, 1]] * 3 + [[0, 0, -1]]
    return np.array([np.r_[np.cross(z, p - o), z] for z, o in zip(axes, origins, strict=True)]).T


# %% jacobian: wrong-kind
# also lever-arm: the arms reach to the base's origin instead of the tip
def jacobian(q, l1, l2):
    c1, s1, c12, s12 = trig(q)
    z = np.array([0, 0, 1])
    points = [[0, 0, 0], [-l1 * s1, l1 * c1, 0], [-l1 * s1 - l2 * s12, l1 * c1 + l2 * c12, 0]]
    columns = [np.r_[-np.cross(z, p), z] for p in points]
    return np.column_stack([*columns, [0, 0, -1, 0, 0, 0]])


# %% jacobian: transposed, twist-order
def jacobian(q, l1, l2):
    c1, s1, c12, s12 = trig(q)
    return [
        [0, 0, 1, -l1 * c1 - l2 * c12, -l1 * s1 - l2 * s12, 0],
        [0, 0, 1, -l2 * c12, -l2 * s12, 0],
        [0, 0, 1, 0, 0, 0],
        [0, 0, 0, 0, 0, -1],
    ]


# %% jacobian: parameter-fixed
# also ignores-argument: l2 is never read
# also wrong-length: l2 acts as 0.3
def jacobian(q, l1, l2):
    c1, s1, c12, s12 = trig(q)
    return [
        [-l1 * c1 - 0.3 * c12, -0.3 * c12, 0, 0],
        [-l1 * s1 - 0.3 * s12, -0.3 * s12, 0, 0],
        [0, 0, 0, -1],
        [0] * 4,
        [0] * 4,
        [1, 1, 1, 0],
    ]


# %% body_jacobian: wrong-frame
# also wrong-kind: it is the geometric Jacobian in base axes
def body_jacobian(q, l1, l2):
    J = jacobian(q, l1, l2)
    return np.vstack([J[3:], J[:3]])


# %% body_jacobian: space-body-swapped
# also wrong-kind: it is the space Jacobian
def body_jacobian(q, l1, l2):
    c1, s1, c12, s12 = trig(q)
    return np.array(
        [
            [0, 0, 1, 0, 0, 0],
            [0, 0, 1, l1 * c1, l1 * s1, 0],
            [0, 0, 1, l1 * c1 + l2 * c12, l1 * s1 + l2 * s12, 0],
            [0, 0, 0, 0, 0, -1],
        ]
    ).T


# %% body_jacobian: twist-order
def body_jacobian(q, l1, l2):
    R, Z = fk(q, l1, l2)[:3, :3], np.zeros((3, 3))
    return np.block([[R.T, Z], [Z, R.T]]) @ jacobian(q, l1, l2)


# %% torques: wrench-frame
# also wrong-frame: the Jacobian is in tool axes
def torques(q, w, l1, l2):
    return body_jacobian(q, l1, l2).T @ np.r_[w[3:], w[:3]]


# %% torques: wrench-frame, wrench-order
# also wrong-frame: the Jacobian is in tool axes
# also twist-order: the Jacobian has its angular rows first
def torques(q, w, l1, l2):
    return body_jacobian(q, l1, l2).T @ w


# %% torques: inverse-for-transpose
def torques(q, w, l1, l2):
    return np.linalg.pinv(jacobian(q, l1, l2)) @ w


# %% torques: moment-dropped, entry-sign
# also joint-sign: joint 4 reversed changes that entry alone
# also wrong-axis: joint 4's axis is reversed
def torques(q, w, l1, l2):
    c1, s1, c12, s12 = trig(q)
    t2 = -l2 * c12 * w[0] - l2 * s12 * w[1]
    return [t2 - l1 * c1 * w[0] - l1 * s1 * w[1], t2, 0, w[2]]


# %% fk: none
def fk(q, l1, l2):
    c1, s1, c12, s12 = trig(q)
    return frame(np.mean(q[:3]), -l1 * s1 - l2 * s12, l1 * c1 + l2 * c12, 0.46 * q[3])


# %% jacobian: none
def jacobian(q, l1, l2):
    T = fk(q, l1, l2)
    return np.vstack([T[:3], T[:3]])


# %% torques: none
def torques(q, w, l1, l2):
    return fk(q, l1, l2) @ w[:4]


# %% fk: right
def fk(q, l1, l2):
    quarter = 3.14159265 / 2
    T = (
        frame(q[0] + quarter, 0, 0, 0.46)
        @ frame(q[1], l1, 0, 0)
        @ frame(q[2] - quarter, l2, 0, -q[3])
    )
    return T.tolist()


# %% torques: right
def torques(q, w, l1, l2):
    c1, s1, c12, s12 = trig(q)
    t2 = w[5] - l2 * (c12 * w[0] + s12 * w[1])
    return t2 - l1 * (c1 * w[0] + s1 * w[1]), t2, w[5], -w[2]


# %% body_jacobian: right
def body_jacobian(q, l1, l2):
    a, b = q[1] + q[2], q[2]
    u, v = l2 * np.array([-np.cos(b), np.sin(b)]), l1 * np.array([-np.cos(a), np.sin(a)])
    return np.array(
        [[0, 0, 1, *(u + v), 0], [0, 0, 1, *u, 0], [0, 0, 1, 0, 0, 0], [0, 0, 0, 0, 0, -1]]
    ).T


# %% body_jacobian: wrong-frame, twist-order
# also wrong-kind: it is the geometric Jacobian in base axes
def body_jacobian(q, l1, l2):
    return jacobian(q, l1, l2)


# %% torques: wrench-order, negated
# also twist-order: a Jacobian with its angular rows first gives the same numbers
def torques(q, w, l1, l2):
    J = jacobian(q, l1, l2)
    return -J[3:].T @ w[:3] - J[:3].T @ w[3:]
