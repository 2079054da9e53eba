# ruff: noqa: F811
from math import cos, sin

import numpy as np

L1, L2, L3 = 0.25, 0.62, 0.41


def fk(q):
    t1, t2, t3 = q
    x = L2 * sin(t2) + L3 * sin(t2 + t3)
    r = L1 + L2 * cos(t2) + L3 * cos(t2 + t3)
    return [x, -r * sin(t1), r * cos(t1)]


def jac(q):
    t1, t2, t3 = q
    a, b = L3 * cos(t2 + t3), L3 * sin(t2 + t3)
    u, x = L2 * cos(t2) + a, L2 * sin(t2) + b
    r = L1 + u
    return np.array(
        [
            [0, u, a],
            [-r * cos(t1), x * sin(t1), b * sin(t1)],
            [-r * sin(t1), -x * cos(t1), -b * cos(t1)],
        ]
    )


def velocity(q, qdot):
    return jac(q) @ qdot


def is_singular(q):
    det = np.linalg.det(jac(q))
    return abs(det) < 2e-3


def torques(q, wrench):
    return jac(q).T @ wrench


# %% fk: sin-cos-swapped
# also wrong-angle: joint 2's zero is a quarter turn off, with joints 2 and 3 reversed
# also wrong-axis: joints 2 and 3 are reversed, with joint 2's zero a quarter turn off
def fk(q):
    t1, t2, t3 = q
    x = L2 * cos(t2) + L3 * cos(t2 + t3)
    r = L1 + L2 * sin(t2) + L3 * sin(t2 + t3)
    return [x, -r * sin(t1), r * cos(t1)]


# %% fk: joint-sign
# also entry-sign: only y has the wrong sign
# also wrong-axis: joint 1's axis is reversed
def fk(q):
    t1, t2, t3 = q
    x = L2 * sin(t2) + L3 * sin(t2 + t3)
    r = L1 + L2 * cos(t2) + L3 * cos(t2 + t3)
    return [x, r * sin(t1), r * cos(t1)]


# %% fk: joint-sign
# also wrong-axis: joint 3's axis is reversed
def fk(q):
    t1, t2, t3 = q
    x = L2 * sin(t2) + L3 * sin(t2 - t3)
    r = L1 + L2 * cos(t2) + L3 * cos(t2 - t3)
    return [x, -r * sin(t1), r * cos(t1)]


# %% fk: parameter-swapped
# also wrong-length: l3 acts as l2
# also tool-misplaced: l2 for l3 moves the tip along the last link
def fk(q):
    t1, t2, t3 = q
    x = L2 * sin(t2) + L2 * sin(t2 + t3)
    r = L1 + L2 * cos(t2) + L2 * cos(t2 + t3)
    return [x, -r * sin(t1), r * cos(t1)]


# %% fk: absolute-angles
# also joint-swapped: one term reads the wrong angle
def fk(q):
    t1, t2, t3 = q
    x = L2 * sin(t2) + L3 * sin(t2 + t3)
    r = L1 + L2 * cos(t2) + L3 * cos(t3)
    return [x, -r * sin(t1), r * cos(t1)]


# %% fk: absolute-angles, degrees-input, scale
# also wrong-length: every length acts 100 times as long
def fk(q):
    t1, t2, t3 = np.radians(q)
    x = L2 * sin(t2) + L3 * sin(t3)
    r = L1 + L2 * cos(t2) + L3 * cos(t3)
    return 100 * np.array([x, -r * sin(t1), r * cos(t1)])


# %% fk: joint-offset, link-missing
# also wrong-angle: joint 2's zero is a quarter turn off
# also wrong-length: l1 acts as 0
def fk(q):
    t1, t2, t3 = q
    t2 += np.pi / 2
    x = L2 * sin(t2) + L3 * sin(t2 + t3)
    r = L2 * cos(t2) + L3 * cos(t2 + t3)
    return [x, -r * sin(t1), r * cos(t1)]


# %% velocity: transposed
# also transpose-for-inverse: Jᵀ stands where J belongs
def velocity(q, qdot):
    return jac(q).T @ qdot


# %% velocity: degrees-input
def velocity(q, qdot):
    return jac(np.radians(q)) @ qdot


# %% velocity: absolute-angles
def jac(q):
    t1, t2, t3 = q
    a, b = L3 * cos(t3), L3 * sin(t3)
    u, x = L2 * cos(t2) + a, L2 * sin(t2) + b
    r = L1 + u
    return np.array(
        [
            [0, u, a],
            [-r * cos(t1), x * sin(t1), b * sin(t1)],
            [-r * sin(t1), -x * cos(t1), -b * cos(t1)],
        ]
    )


# %% velocity: joint-swapped
def jac(q):
    t1, t2, t3 = q
    a, b = L3 * cos(t2 + t3), L3 * sin(t2 + t3)
    u, x = L2 * cos(t2) + a, L2 * sin(t1) + b
    r = L1 + u
    return np.array(
        [
            [0, u, a],
            [-r * cos(t1), x * sin(t1), b * sin(t1)],
            [-r * sin(t1), -x * cos(t1), -b * cos(t1)],
        ]
    )


# %% is_singular: threshold
def is_singular(q):
    det = np.linalg.det(jac(q))
    return abs(det) < 2e-2


# %% is_singular: inverted-flag
def is_singular(q):
    det = np.linalg.det(jac(q))
    return abs(det) > 2e-3


# %% is_singular: det-no-abs, threshold
def is_singular(q):
    det = np.linalg.det(jac(q))
    return det < 1e-6


# %% is_singular: missing-sqrt
# also threshold: it equals a threshold of √0.002
def is_singular(q):
    det = np.linalg.det(jac(q) @ jac(q).T)
    return abs(det) < 2e-3


# %% is_singular: det-no-abs, inverted-flag
def is_singular(q):
    det = np.linalg.det(jac(q))
    return det > 2e-3


# %% torques: no-transpose
# also transposed: J stands where Jᵀ belongs
def torques(q, wrench):
    return jac(q) @ wrench


# %% torques: no-transpose, negated
# also cross-order: every column is a cross product, so swapping the factors negates J
# also transposed: J stands where Jᵀ belongs
def torques(q, wrench):
    return -np.dot(jac(q), wrench)


# %% torques: no-transpose, absolute-angles
# also transposed: J stands where Jᵀ belongs
def jac(q):
    t1, t2, t3 = q
    a, b = L3 * cos(t3), L3 * sin(t3)
    u, x = L2 * cos(t2) + a, L2 * sin(t2) + b
    r = L1 + u
    return np.array(
        [
            [0, u, a],
            [-r * cos(t1), x * sin(t1), b * sin(t1)],
            [-r * sin(t1), -x * cos(t1), -b * cos(t1)],
        ]
    )


def torques(q, wrench):
    return jac(q) @ wrench


# %% torques: negated, rounded
# also cross-order: every column is a cross product, so swapping the factors negates J
def torques(q, wrench):
    return [round(-t, 1) for t in jac(q).T @ wrench]


# %% torques: prints-not-returns
def torques(q, wrench):
    print("tau =", jac(q).T @ wrench)


# %% fk: none
def fk(q):
    t1, t2, t3 = q
    x = L2 * sin(t2) + L3 * (sin(t2) + sin(t3))
    r = L1 + L2 * cos(t2) + L3 * (cos(t2) + cos(t3))
    return [x, -r * sin(t1), r * cos(t1)]


# %% velocity: none
def velocity(q, qdot):
    return np.array(fk(q)) * sum(qdot)


# %% velocity: none
def velocity(q, qdot):
    return np.array(fk(qdot)) - np.array(fk(q))


# %% is_singular: none
def is_singular(q):
    return q[0] * q[1] > 1


# %% torques: none
def torques(q, wrench):
    return np.linalg.norm(fk(q)) * np.array(wrench) / 3


# %% velocity: right
def velocity(q, qdot):
    dt = 1e-5
    return (np.array(fk(q + dt * qdot)) - np.array(fk(q))) / dt


# %% is_singular: right
def is_singular(q):
    r = L1 + L2 * cos(q[1]) + L3 * cos(q[1] + q[2])
    return bool(np.isclose(L2 * L3 * r * sin(q[2]), 0, atol=2e-3))


# %% torques: right
def torques(q, force, verbose=True):
    tau = np.einsum("ij,i", jac(q), force)
    if verbose:
        print("τ =", tau)
    force *= 0
    return tau


# %% fk: right
def fk(q):
    t1, t2, t3 = q
    x = L2 * sin(t2) + L3 * sin(t2 + t3)
    r = L1 + L2 * cos(t2) + L3 * cos(t2 + t3)
    return np.matrix([x, -r * sin(t1), r * cos(t1)]).T
