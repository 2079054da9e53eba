# ruff: noqa: F811
import numpy as np
from numpy import cos, pi, sin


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


def fk(q, a1, a2, a3):
    A1 = dh(a1, pi / 2, 0.33, q[0])
    A2 = dh(a2, 0, 0, q[1])
    A3 = dh(a3, 0, 0, q[2])
    return (A1 @ A2 @ A3)[:3, 3]


def jacobian(q, a1, a2, a3):
    c1, s1 = cos(q[0]), sin(q[0])
    c23, s23 = cos(q[1] + q[2]), sin(q[1] + q[2])
    u = a2 * cos(q[1]) + a3 * c23
    w = a2 * sin(q[1]) + a3 * s23
    r = a1 + u
    return np.array(
        [[-s1 * r, -c1 * w, -a3 * c1 * s23], [c1 * r, -s1 * w, -a3 * s1 * s23], [0, u, a3 * c23]]
    )


def is_singular(q, a1, a2, a3):
    return abs(np.linalg.det(jacobian(q, a1, a2, a3))) < 1e-9


def manipulability(q, a1, a2, a3):
    J = jacobian(q, a1, a2, a3)
    return np.sqrt(abs(np.linalg.det(J @ J.T)))


# %% fk: elementwise-product
def fk(q, a1, a2, a3):
    A1 = dh(a1, pi / 2, 0.33, q[0])
    A2 = dh(a2, 0, 0, q[1])
    A3 = dh(a3, 0, 0, q[2])
    return (A1 * A2 * A3)[:3, 3]


# %% fk: product-order
def fk(q, a1, a2, a3):
    A1 = dh(a1, pi / 2, 0.33, q[0])
    A2 = dh(a2, 0, 0, q[1])
    A3 = dh(a3, 0, 0, q[2])
    return (A3 @ A2 @ A1)[:3, 3]


# %% fk: dh-convention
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
# also wrong-angle: joint 2's zero is a quarter turn off
def fk(q, a1, a2, a3):
    A1 = dh(a1, pi / 2, 0.33, q[0])
    A2 = dh(a2, 0, 0, q[1] + pi / 2)
    A3 = dh(a3, 0, 0, q[2])
    return (A1 @ A2 @ A3)[:3, 3]


# %% fk: scale
# also wrong-length: every length acts 1000 times as long
def fk(q, a1, a2, a3):
    A1 = dh(a1, pi / 2, 0.33, q[0])
    A2 = dh(a2, 0, 0, q[1])
    A3 = dh(a3, 0, 0, q[2])
    return (A1 @ A2 @ A3)[:3, 3] * 1000


# %% fk: parameter-fixed
# also ignores-argument: a1 is never read
# also wrong-length: a1 acts as 0.12
def fk(q, a1, a2, a3):
    A1 = dh(0.12, pi / 2, 0.33, q[0])
    A2 = dh(a2, 0, 0, q[1])
    A3 = dh(a3, 0, 0, q[2])
    return (A1 @ A2 @ A3)[:3, 3]


# %% fk: joint-swapped, parameter-swapped
# also ignores-argument: a3 is never read
# also wrong-length: a3 acts as a2
# also tool-misplaced: a2 for a3 moves the tip along the last link
def fk(q, a1, a2, a3):
    A1 = dh(a1, pi / 2, 0.33, q[0])
    A2 = dh(a2, 0, 0, q[1])
    A3 = dh(a2, 0, 0, q[1])
    return (A1 @ A2 @ A3)[:3, 3]


# %% fk: degrees-input, rounded
def dh(a, alpha, d, theta):
    theta = np.deg2rad(theta)
    ct, st, ca, sa = cos(theta), sin(theta), cos(alpha), sin(alpha)
    return np.array(
        [
            [ct, -st * ca, st * sa, a * ct],
            [st, ct * ca, -ct * sa, a * st],
            [0, sa, ca, d],
            [0, 0, 0, 1],
        ]
    )


def fk(q, a1, a2, a3):
    A1 = dh(a1, pi / 2, 0.33, q[0])
    A2 = dh(a2, 0, 0, q[1])
    A3 = dh(a3, 0, 0, q[2])
    return np.round((A1 @ A2 @ A3)[:3, 3], 2)


# %% jacobian: link-missing
# also ignores-argument: a1 is never read
# also lever-arm: column 1's arm starts at the shoulder
# also wrong-length: a1 acts as 0 throughout
def jacobian(q, a1, a2, a3):
    c1, s1 = cos(q[0]), sin(q[0])
    c23, s23 = cos(q[1] + q[2]), sin(q[1] + q[2])
    u = a2 * cos(q[1]) + a3 * c23
    w = a2 * sin(q[1]) + a3 * s23
    r = u
    return np.array(
        [[-s1 * r, -c1 * w, -a3 * c1 * s23], [c1 * r, -s1 * w, -a3 * s1 * s23], [0, u, a3 * c23]]
    )


# %% jacobian: parameter-swapped
def jacobian(q, a1, a2, a3):
    c1, s1 = cos(q[0]), sin(q[0])
    c23, s23 = cos(q[1] + q[2]), sin(q[1] + q[2])
    u = a2 * cos(q[1]) + a3 * c23
    w = a2 * sin(q[1]) + a3 * s23
    r = a1 + u
    return np.array(
        [[-s1 * r, -c1 * w, -a3 * c1 * s23], [c1 * r, -s1 * w, -a3 * s1 * s23], [0, u, a2 * c23]]
    )


# %% jacobian: sin-cos-swapped
def jacobian(q, a1, a2, a3):
    c1, s1 = cos(q[0]), sin(q[0])
    c23, s23 = cos(q[1] + q[2]), sin(q[1] + q[2])
    u = a2 * cos(q[1]) + a3 * c23
    w = a2 * sin(q[1]) + a3 * s23
    r = a1 + u
    return np.array(
        [[-s1 * r, -c1 * w, -a3 * c1 * s23], [c1 * r, -s1 * w, -a3 * s1 * c23], [0, u, a3 * c23]]
    )


# %% jacobian: rounded
def jacobian(q, a1, a2, a3):
    c1, s1 = cos(q[0]), sin(q[0])
    c23, s23 = cos(q[1] + q[2]), sin(q[1] + q[2])
    u = a2 * cos(q[1]) + a3 * c23
    w = a2 * sin(q[1]) + a3 * s23
    r = a1 + u
    return np.array(
        [[-s1 * r, -c1 * w, -a3 * c1 * s23], [c1 * r, -s1 * w, -a3 * s1 * s23], [0, u, a3 * c23]]
    ).round(2)


# %% jacobian: follows-from
# also joint-sign: the earlier function reverses q3
# also wrong-axis: joint 3's axis is reversed
def fk(q, a1, a2, a3):
    A1 = dh(a1, pi / 2, 0.33, q[0])
    A2 = dh(a2, 0, 0, q[1])
    A3 = dh(a3, 0, 0, -q[2])
    return (A1 @ A2 @ A3)[:3, 3]


def jacobian(q, a1, a2, a3):
    steps = 1e-6 * np.eye(3)
    return np.array([(fk(q + s, a1, a2, a3) - fk(q, a1, a2, a3)) / 1e-6 for s in steps]).T


# %% jacobian: absolute-angles, transposed
def jacobian(q, a1, a2, a3):
    c1, s1 = cos(q[0]), sin(q[0])
    c23, s23 = cos(q[2]), sin(q[2])
    u = a2 * cos(q[1]) + a3 * c23
    w = a2 * sin(q[1]) + a3 * s23
    r = a1 + u
    return np.array(
        [[-s1 * r, -c1 * w, -a3 * c1 * s23], [c1 * r, -s1 * w, -a3 * s1 * s23], [0, u, a3 * c23]]
    ).T


# %% is_singular: family-missed
# also ignores-argument: the lengths are never read
def is_singular(q, a1, a2, a3):
    return abs(sin(q[2])) < 1e-6


# %% is_singular: family-missed
# also special-case: it is wrong only where q3 is a half turn
def is_singular(q, a1, a2, a3):
    reach = a1 + a2 * cos(q[1]) + a3 * cos(q[1] + q[2])
    return abs(q[2]) < 1e-6 or abs(reach) < 1e-6


# %% is_singular: inverted-flag
def is_singular(q, a1, a2, a3):
    return np.linalg.matrix_rank(jacobian(q, a1, a2, a3), tol=1e-8) == 3


# %% is_singular: det-no-abs
def is_singular(q, a1, a2, a3):
    d = np.linalg.det(jacobian(q, a1, a2, a3))
    return d < 1e-9


# %% manipulability: missing-sqrt
def manipulability(q, a1, a2, a3):
    J = jacobian(q, a1, a2, a3)
    return np.linalg.det(J @ J.T)


# %% manipulability: det-no-abs
# also entry-sign: only the sign is wrong
def manipulability(q, a1, a2, a3):
    return np.linalg.det(jacobian(q, a1, a2, a3))


# %% manipulability: elementwise-product
def manipulability(q, a1, a2, a3):
    J = jacobian(q, a1, a2, a3)
    return np.sqrt(abs(np.linalg.det(J * J.T)))


# %% fk: none
def fk(q, a1, a2, a3):
    return [a1 * cos(q[0]) * q[1], a2 * sin(q[1]) ** 2, 0.33 + a3 * q[2]]


# %% jacobian: none
def jacobian(q, a1, a2, a3):
    return np.outer(fk(q, a1, a2, a3), q)


# %% jacobian: none
# also lever-arm: column 1 uses the distance from the origin, not from the axis
def jacobian(q, a1, a2, a3):
    c1, s1 = cos(q[0]), sin(q[0])
    c23, s23 = cos(q[1] + q[2]), sin(q[1] + q[2])
    u = a2 * cos(q[1]) + a3 * c23
    w = a2 * sin(q[1]) + a3 * s23
    r = np.hypot(a1 + u, w + 0.33)
    return np.array(
        [[-s1 * r, -c1 * w, -a3 * c1 * s23], [c1 * r, -s1 * w, -a3 * s1 * s23], [0, u, a3 * c23]]
    )


# %% manipulability: none
def manipulability(q, a1, a2, a3):
    return np.linalg.svd(jacobian(q, a1, a2, a3))[1].sum()


# %% is_singular: none
def is_singular(q, a1, a2, a3):
    return np.trace(jacobian(q, a1, a2, a3)) > 0.2


# %% fk: right
def fk(q, a1, a2, a3):
    r = a1 + a2 * cos(q[1]) + a3 * cos(q[1] + q[2])
    z = 0.33 + a2 * sin(q[1]) + a3 * sin(q[1] + q[2])
    return np.float32([r * cos(q[0]), r * sin(q[0]), z])


# %% jacobian: right
def jacobian(q, a1, a2, a3):
    p = fk(q, a1, a2, a3)
    J = np.zeros((3, 3))
    for i in range(3):
        q[i] += 1e-5
        J[:, i] = (fk(q, a1, a2, a3) - p) / 1e-5
        q[i] -= 1e-5
    return J


# %% is_singular: right
def is_singular(q, a1, a2, a3):
    return np.linalg.svd(jacobian(q, a1, a2, a3))[1][-1] < 1e-7


# %% manipulability: right
def manipulability(q, a1, a2, a3):
    reach = a1 + a2 * cos(q[1]) + a3 * cos(q[1] + q[2])
    return abs(a2 * a3 * sin(q[2]) * reach)
