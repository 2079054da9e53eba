# ruff: noqa: F811
import numpy as np
from numpy import cos, sin


def dh(theta, d, alpha):
    c, s, ca, sa = cos(theta), sin(theta), cos(alpha), sin(alpha)
    return np.array(
        [[c, -s * ca, s * sa, 0], [s, c * ca, -c * sa, 0], [0, sa, ca, d], [0, 0, 0, 1]]
    )


def links(q, d1, d2):
    return dh(q[0], d1, -np.pi / 2), dh(q[1], d2, np.pi / 2), dh(0, q[2], 0)


def trig(q):
    return cos(q[0]), sin(q[0]), cos(q[1]), sin(q[1])


def fk(q, d1, d2):
    A1, A2, A3 = links(q, d1, d2)
    return (A1 @ A2 @ A3)[:3, 3]


def jacobian(q, d1, d2):
    A1, A2, _ = links(q, d1, d2)
    p = fk(q, d1, d2)
    return np.column_stack(
        [np.cross([0, 0, 1], p), np.cross(A1[:3, 2], p - A1[:3, 3]), (A1 @ A2)[:3, 2]]
    )


def is_singular(q, d1, d2):
    return abs(np.linalg.det(jacobian(q, d1, d2))) < 5e-3


def manipulability(q, d1, d2):
    return abs(np.linalg.det(jacobian(q, d1, d2)))


# %% fk: link-missing
# also wrong-length: d1 acts as 0
# also base-misplaced: leaving out d1 lowers the base by d1
def fk(q, d1, d2):
    c1, s1, c2, s2 = trig(q)
    return [c1 * s2 * q[2] - s1 * d2, s1 * s2 * q[2] + c1 * d2, c2 * q[2]]


# %% fk: parameter-swapped
def fk(q, d1, d2):
    c1, s1, c2, s2 = trig(q)
    return [c1 * s2 * q[2] - s1 * d2, s1 * s2 * q[2] + c1 * d1, d1 + c2 * q[2]]


# %% fk: sin-cos-swapped
# also wrong-angle: joint 2's zero is a quarter turn off, with its axis reversed
# also wrong-axis: joint 2's axis is reversed, with its zero a quarter turn off
def fk(q, d1, d2):
    c1, s1, c2, s2 = trig(q)
    return [c1 * c2 * q[2] - s1 * d2, s1 * c2 * q[2] + c1 * d2, d1 + s2 * q[2]]


# %% fk: scale, joint-sign
# also wrong-axis: joint 1's axis is reversed
def fk(q, d1, d2):
    T = dh(-q[0], d1, -np.pi / 2) @ dh(q[1], d2, np.pi / 2) @ dh(0, q[2], 0)
    return T[:3, 3] * 1000


# %% fk: parameter-fixed
# also wrong-length: d1 acts as 0.412, and d2 as 0.154
def fk(q, d1, d2):
    A1, A2, A3 = links(q, 0.412, 0.154)
    return (A1 @ A2 @ A3)[:3, 3]


# %% fk: degrees-conversion
# also wrong-angle: the twists act as ±90 radians
# also wrong-axis: the wrong twist tilts joint 2's axis
def fk(q, d1, d2):
    T = dh(np.degrees(q[0]), d1, -90) @ dh(np.degrees(q[1]), d2, 90) @ dh(0, q[2], 0)
    return T[:3, 3]


# %% jacobian: lever-arm
# also frame-off-by-one: column 2 takes its origin from frame 0 instead of frame 1
def jacobian(q, d1, d2):
    A1, A2, _ = links(q, d1, d2)
    p = fk(q, d1, d2)
    return np.array([np.cross([0, 0, 1], p), np.cross(A1[:3, 2], p), (A1 @ A2)[:3, 2]]).T


# %% jacobian: axis-not-rotated
# also link-missing: the third axis is the product without the first link's transform
# also not-accumulated: the third axis comes from one link's transform alone
def jacobian(q, d1, d2):
    A1, A2, _ = links(q, d1, d2)
    p = fk(q, d1, d2)
    return np.array([np.cross([0, 0, 1], p), np.cross(A1[:3, 2], p - A1[:3, 3]), A2[:3, 2]]).T


# %% jacobian: cross-order, transposed
# also entry-sign: two columns have the opposite sign
def jacobian(q, d1, d2):
    A1, A2, _ = links(q, d1, d2)
    p = fk(q, d1, d2)
    return np.array([np.cross(p, [0, 0, 1]), np.cross(p - A1[:3, 3], A1[:3, 2]), (A1 @ A2)[:3, 2]])


# %% jacobian: entry-sign
def jacobian(q, d1, d2):
    c1, s1, c2, s2 = trig(q)
    dx = [-s1 * s2 * q[2] - c1 * d2, c1 * c2 * q[2], c1 * s2]
    dy = [c1 * s2 * q[2] - s1 * d2, s1 * c2 * q[2], s1 * s2]
    return np.array([dx, dy, [0, s2 * q[2], c2]])


# %% is_singular: det-no-abs
def is_singular(q, d1, d2):
    return np.linalg.det(jacobian(q, d1, d2)) < 5e-3


# %% is_singular: threshold
def is_singular(q, d1, d2):
    return abs(np.linalg.det(jacobian(q, d1, d2))) < 1e-6


# %% is_singular: threshold
def is_singular(q, d1, d2):
    return abs(q[2] ** 2 * sin(q[1])) < 0.05


# %% is_singular: inverted-flag
def is_singular(q, d1, d2):
    det = np.linalg.det(jacobian(q, d1, d2))
    return bool(abs(det) > 0.005)


# %% is_singular: det-no-abs, inverted-flag
def is_singular(q, d1, d2):
    return np.linalg.det(jacobian(q, d1, d2)) > 0.005


# %% is_singular: missing-sqrt
# also threshold: this compares |det J| with the threshold's square root
def is_singular(q, d1, d2):
    J = jacobian(q, d1, d2)
    return np.linalg.det(J @ J.T) < 5e-3


# %% manipulability: missing-sqrt
def manipulability(q, d1, d2):
    J = jacobian(q, d1, d2)
    return np.prod(np.linalg.eigvalsh(J @ J.T))


# %% manipulability: det-no-abs
def manipulability(q, d1, d2):
    return np.linalg.det(jacobian(q, d1, d2))


# %% manipulability: extra-sqrt
def manipulability(q, d1, d2):
    return np.sqrt(np.prod(np.linalg.svd(jacobian(q, d1, d2))[1]))


# %% manipulability: degrees-input, missing-sqrt
def manipulability(q, d1, d2):
    J = jacobian([np.radians(q[0]), np.radians(q[1]), q[2]], d1, d2)
    return np.linalg.det(J @ J.T)


# %% fk: none
def fk(q, d1, d2):
    A1, A2, A3 = links(q, d1, d2)
    return (A1 @ A2 @ A3)[:3, 0] * (d1 + d2 + q[2])


# %% jacobian: none
def jacobian(q, d1, d2):
    return np.outer(fk(q, d1, d2), 1 + q**2)


# %% is_singular: none
def is_singular(q, d1, d2):
    return np.trace(jacobian(q, d1, d2)) > 0.4


# %% manipulability: none
def manipulability(q, d1, d2):
    return np.linalg.norm(jacobian(q, d1, d2))


# %% manipulability: none
def manipulability(q, d1, d2):
    return np.abs(np.diag(jacobian(q, d1, d2))).sum()


# %% is_singular: right
def is_singular(q, d1, d2):
    return 1 if q[2] ** 2 * abs(sin(q[1])) <= 0.005 else 0


# %% manipulability: right
def manipulability(q, d1, d2):
    return np.linalg.svd(jacobian(q, d1, d2), compute_uv=False).prod()


# %% fk: right
def fk(q, d1, d2, verbose=False):
    c1, s1, c2, s2 = trig(q)
    return np.float32([c1 * s2 * q[2] - s1 * d2, s1 * s2 * q[2] + c1 * d2, d1 + c2 * q[2]])
