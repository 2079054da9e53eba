# ruff: noqa: F811
import math

import numpy as np


def link(a, alpha, d, theta):
    ct, st, ca, sa = math.cos(theta), math.sin(theta), math.cos(alpha), math.sin(alpha)
    return np.array(
        [
            [ct, -st * ca, st * sa, a * ct],
            [st, ct * ca, -ct * sa, a * st],
            [0, sa, ca, d],
            [0, 0, 0, 1],
        ]
    )


def moved(row, value, kind):
    a, alpha, d, theta = row
    return link(a, alpha, d, theta + value) if kind == "R" else link(a, alpha, d + value, theta)


def frames(q, dh, types):
    out = [np.eye(4)]
    for i in range(len(q)):
        out.append(out[-1] @ moved(dh[i], q[i], types[i]))
    return out


def fk(q, dh, types):
    return frames(q, dh, types)[-1]


def column(z, r, kind):
    return np.r_[np.cross(z, r), z] if kind == "R" else np.r_[z, 0, 0, 0]


def jacobian(q, dh, types):
    F = frames(q, dh, types)
    return np.column_stack(
        [column(F[i][:3, 2], F[-1][:3, 3] - F[i][:3, 3], types[i]) for i in range(len(q))]
    )


# %% fk: dh-convention
# also product-order: the conventions differ in the order of a row's motions
# also frame-off-by-one: each row's a and alpha act one frame early
def link(a, alpha, d, theta):
    ct, st, ca, sa = math.cos(theta), math.sin(theta), math.cos(alpha), math.sin(alpha)
    return np.array(
        [
            [ct, -st, 0, a],
            [st * ca, ct * ca, -sa, -sa * d],
            [st * sa, ct * sa, ca, ca * d],
            [0, 0, 0, 1],
        ]
    )


# %% fk: prismatic-as-revolute
# also ignores-argument: types is never used
def moved(row, value, kind):
    return link(row[0], row[1], row[2], row[3] + value)


# %% fk: joint-offset
# also wrong-angle: each revolute row's theta acts as 0
# also wrong-length: each prismatic row's d acts as 0
def moved(row, value, kind):
    a, alpha, d, theta = row
    return link(a, alpha, d, value) if kind == "R" else link(a, alpha, value, theta)


# %% fk: parameter-swapped
# also wrong-length: each a acts as d, and each d as a
def moved(row, value, kind):
    d, alpha, a, theta = row
    return link(a, alpha, d, theta + value) if kind == "R" else link(a, alpha, d + value, theta)


# %% fk: degrees-input
def moved(row, value, kind):
    a, alpha, d, theta = row
    if kind == "R":
        return link(a, alpha, d, theta + math.radians(value))
    return link(a, alpha, d + value, theta)


# %% fk: product-order
def fk(q, dh, types):
    T = np.eye(4)
    for i, row in enumerate(dh):
        T = np.matmul(moved(row, q[i], types[i]), T)
    return T


# %% fk: link-missing
# also frame-off-by-one: it returns the frame before the last
def fk(q, dh, types):
    return frames(q, dh, types)[len(q) - 1]


# %% fk: not-accumulated
def fk(q, dh, types):
    transforms = [moved(dh[i], q[i], types[i]) for i in range(len(q))]
    return transforms[-1]


# %% fk: inverse-pose
def fk(q, dh, types):
    T = np.eye(4)
    for i, row in enumerate(dh):
        T = np.linalg.inv(moved(row, q[i], types[i])) @ T
    return T


# %% fk: dh-convention, prismatic-as-revolute
# also frame-off-by-one: each row's a and alpha act one frame early
# also ignores-argument: types has no effect
def moved(row, value, kind):
    a, alpha, d, theta = row
    return link(a, alpha, 0, 0) @ link(0, 0, d, theta + value)


# %% jacobian: prismatic-as-revolute
def column(z, r, kind):
    return np.concatenate([np.cross(z, r), z])


# %% jacobian: cross-order
def column(z, r, kind):
    return np.r_[np.cross(r, z), z] if kind == "R" else np.r_[z, 0, 0, 0]


# %% jacobian: twist-order
def column(z, r, kind):
    return np.r_[z, np.cross(z, r)] if kind == "R" else np.r_[0, 0, 0, z]


# %% jacobian: lever-arm
def jacobian(q, dh, types):
    F = frames(q, dh, types)
    return np.column_stack(
        [column(F[i][:3, 2], F[i + 1][:3, 3] - F[i][:3, 3], types[i]) for i in range(len(q))]
    )


# %% jacobian: axis-not-rotated
def jacobian(q, dh, types):
    F, z = frames(q, dh, types), np.array([0.0, 0.0, 1.0])
    return np.column_stack([column(z, F[-1][:3, 3] - F[i][:3, 3], types[i]) for i in range(len(q))])


# %% jacobian: transposed
def jacobian(q, dh, types):
    F = frames(q, dh, types)
    return np.array(
        [column(F[i][:3, 2], F[-1][:3, 3] - F[i][:3, 3], types[i]) for i in range(len(q))]
    )


# %% jacobian: prismatic-as-revolute, cross-order
def column(z, r, kind):
    return np.hstack([np.cross(r, z), z])


# %% jacobian: lever-arm, twist-order
def jacobian(q, dh, types):
    F, J = frames(q, dh, types), np.zeros((6, len(q)))
    for i, kind in enumerate(types):
        z = F[i][:3, 2]
        J[:, i] = np.r_[z, np.cross(z, F[-1][:3, 3])] if kind == "R" else np.r_[0, 0, 0, z]
    return J


# %% jacobian: follows-from
# also joint-offset: the mistake in fk that it inherits
# also wrong-angle: each revolute row's theta acts as 0
def moved(row, value, kind):
    a, alpha, d, theta = row
    return link(a, alpha, d, value) if kind == "R" else link(a, alpha, d + value, theta)


# %% fk: none
def moved(row, value, kind):
    a, alpha, d, theta = row
    return link(a, alpha, d, theta * value) if kind == "R" else link(a, alpha, d * value, theta)


# %% jacobian: none
def column(z, r, kind):
    return np.r_[z * np.linalg.norm(r), z] if kind == "R" else np.r_[z, 0, 0, 0]


# %% fk: right
def fk(q, dh, types):
    for i, kind in enumerate(types):
        dh[i, 3 if kind == "R" else 2] += q[i]
    T = np.matrix(np.eye(4))
    for row in dh:
        T = T * np.matrix(link(*row))
    return T


# %% jacobian: right
def jacobian(q, dh, types):
    T, columns = fk(q, dh, types), []
    for h in 1e-6 * np.eye(len(q)):
        dT = (fk(q + h, dh, types) - T) / 1e-6
        W = dT[:3, :3] @ T[:3, :3].T
        columns.append([*dT[:3, 3], W[2, 1], W[0, 2], W[1, 0]])
    return np.array(columns).T
