# ruff: noqa: F811
import numpy as np
from numpy import cos, sin


def fk(q, l1, l3):
    r, phi = l1 + q[1], q[0] + q[2]
    return np.array([r * cos(q[0]) + l3 * cos(phi), r * sin(q[0]) + l3 * sin(phi)])


def rot(t):
    return np.array([[cos(t), -sin(t), 0], [sin(t), cos(t), 0], [0, 0, 1]])


def slide(x):
    return np.array([[1, 0, x], [0, 1, 0], [0, 0, 1]])


def pose(q, l1, l3):
    return rot(q[0]) @ slide(l1 + q[1]) @ rot(q[2]) @ slide(l3)


def jacobian(q, l1, l3):
    r, c1, s1 = l1 + q[1], cos(q[0]), sin(q[0])
    c13, s13 = cos(q[0] + q[2]), sin(q[0] + q[2])
    return np.array(
        [[-r * s1 - l3 * s13, c1, -l3 * s13], [r * c1 + l3 * c13, s1, l3 * c13], [1, 0, 1]]
    )


def torques(q, wrench, l1, l3):
    return jacobian(q, l1, l3).T @ wrench


# %% fk: absolute-angles
def fk(q, l1, l3):
    x = (l1 + q[1]) * cos(q[0]) + l3 * cos(q[2])
    y = (l1 + q[1]) * sin(q[0]) + l3 * sin(q[2])
    return x, y


# %% fk: joint-swapped
def fk(q, l1, l3):
    x = (l1 + q[1]) * cos(q[0]) + l3 * cos(q[0] + q[2])
    y = (l1 + q[1]) * sin(q[0]) + l3 * sin(q[0] + q[1])
    return x, y


# %% fk: degrees-input
def fk(q, l1, l3):
    q = np.radians(q)
    return pose(q, l1, l3)[:2, 2]


# %% fk: absolute-angles, link-missing
# also joint-offset: leaving out l1 moves the slide's zero by l1
# also wrong-length: l1 acts as 0
def fk(q, l1, l3):
    t1, d, t3 = q
    return np.array([d * cos(t1) + l3 * cos(t3), d * sin(t1) + l3 * sin(t3)])


# %% fk: sin-cos-swapped, rounded
# also wrong-angle: joint 1's zero is a quarter turn off, with joints 1 and 3 reversed
# also wrong-axis: joints 1 and 3 are reversed, with joint 1's zero a quarter turn off
# also base-misplaced: a base turned over about the line x = y swaps x and y
def fk(q, l1, l3):
    x = (l1 + q[1]) * sin(q[0]) + l3 * sin(q[0] + q[2])
    y = (l1 + q[1]) * cos(q[0]) + l3 * cos(q[0] + q[2])
    return round(x, 2), round(y, 2)


# %% fk: prints-not-returns
def fk(q, l1, l3):
    T = pose(q, l1, l3)
    print("x =", T[0, 2], "y =", T[1, 2])


# %% pose: elementwise-product
# also not-a-rotation: the block is diagonal and not of unit length
def pose(q, l1, l3):
    return rot(q[0]) * slide(l1 + q[1]) * rot(q[2]) * slide(l3)


# %% pose: product-order
def pose(q, l1, l3):
    T = np.eye(3)
    for step in [rot(q[0]), slide(l1 + q[1]), rot(q[2]), slide(l3)]:
        T = step @ T
    return T


# %% pose: not-a-rotation
# also entry-sign: one sine lacks its minus
def pose(q, l1, l3):
    x, y = fk(q, l1, l3)
    phi = q[0] + q[2]
    return [[cos(phi), sin(phi), x], [sin(phi), cos(phi), y], [0, 0, 1]]


# %% pose: rotation-transposed
def pose(q, l1, l3):
    x, y = fk(q, l1, l3)
    phi = q[0] + q[2]
    return [[cos(phi), sin(phi), x], [-sin(phi), cos(phi), y], [0, 0, 1]]


# %% pose: absolute-angles
def pose(q, l1, l3):
    T = rot(q[2])
    T[:2, 2] = fk(q, l1, l3)
    return T


# %% pose: joint-offset, parameter-swapped
# also wrong-angle: joint 1's zero is a quarter turn off
# also base-misplaced: joint 1's offset turns the base by a quarter turn
# also wrong-length: l3 acts as l1
# also tool-misplaced: l1 for l3 moves the tool along the last link
def pose(q, l1, l3):
    return rot(q[0] + np.pi / 2) @ slide(l1 + q[1]) @ rot(q[2]) @ slide(l1)


# %% jacobian: prismatic-as-revolute
def jacobian(q, l1, l3):
    x, y = fk(q, l1, l3)
    phi = q[0] + q[2]
    return [[-y, cos(q[0]), -l3 * sin(phi)], [x, sin(q[0]), l3 * cos(phi)], [1, 1, 1]]


# %% jacobian: lever-arm
def jacobian(q, l1, l3):
    x, y = fk(q, l1, l3)
    return np.array([[-y, cos(q[0]), -y], [x, sin(q[0]), x], [1, 0, 1]])


# %% jacobian: transposed, entry-sign
def jacobian(q, l1, l3):
    x, y = fk(q, l1, l3)
    phi = q[0] + q[2]
    J1, J2, J3 = [-y, x, 1], [cos(q[0]), sin(q[0]), 0], [l3 * sin(phi), l3 * cos(phi), 1]
    return np.array([J1, J2, J3])


# %% jacobian: link-missing
# also lever-arm: the first column's arm ends at the wrist
def jacobian(q, l1, l3):
    r, phi = l1 + q[1], q[0] + q[2]
    dx = [-r * sin(q[0]), cos(q[0]), -l3 * sin(phi)]
    dy = [r * cos(q[0]), sin(q[0]), l3 * cos(phi)]
    return np.array([dx, dy, [1, 0, 1]])


# %% torques: no-transpose
# also transposed: J stands for its transpose
def torques(q, wrench, l1, l3):
    return np.dot(jacobian(q, l1, l3), wrench)


# %% torques: moment-dropped, negated
def torques(q, wrench, l1, l3):
    J = jacobian(q, l1, l3)
    return -J[:2].T @ wrench[:2]


# %% torques: moment-dropped
def torques(q, wrench, l1, l3):
    fx, fy, m = wrench
    x, y = fk(q, l1, l3)
    phi = q[0] + q[2]
    wrist = l3 * (fy * cos(phi) - fx * sin(phi)) + m
    return [x * fy - y * fx, fx * cos(q[0]) + fy * sin(q[0]), wrist]


# %% torques: ignores-argument
F = np.array([10.0, -5.0, 2.0])


def torques(q, wrench, l1, l3):
    return jacobian(q, l1, l3).T @ F


# %% fk: none
def fk(q, l1, l3):
    reach = l1 + q[1] + l3
    return reach * cos(q[0]) * cos(q[2]), reach * sin(q[0]) * sin(q[2])


# %% fk: none
def fk(q, l1, l3):
    x = (l1 + q[1]) * cos(q[0]) + l3 * (cos(q[0]) + cos(q[2]))
    y = (l1 + q[1]) * sin(q[0]) + l3 * (sin(q[0]) + sin(q[2]))
    return x, y


# %% pose: none
def pose(q, l1, l3):
    T = rot(q[0] * q[2])
    T[:2, 2] = l1 + q[1], l3
    return T


# %% jacobian: none
def jacobian(q, l1, l3):
    return np.array([-l1 * sin(q), l3 * cos(q), q])


# %% torques: none
def torques(q, wrench, l1, l3):
    force = np.hypot(wrench[0], wrench[1])
    return [force * (l1 + q[1] + l3), force, force * l3]


# %% pose: right
def pose(q, l1, l3):
    return np.matrix(rot(q[0])) * slide(l1) * slide(q[1]) * rot(q[2]) * slide(l3)


# %% jacobian: right
def jacobian(q, l1, l3):
    columns = [(fk(q + d, l1, l3) - fk(q - d, l1, l3)) / 2e-5 for d in 1e-5 * np.eye(3)]
    return np.vstack([np.transpose(columns), [1, 0, 1]])


# %% fk: right
def fk(q, l1, l3):
    q[1] += l1
    q[2] += q[0]
    print("angles", q)
    return [q[1] * cos(q[0]) + l3 * cos(q[2]), q[1] * sin(q[0]) + l3 * sin(q[2])]
