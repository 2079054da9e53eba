# ruff: noqa: F811
from math import cos, radians, sin

import numpy as np


def fk(q, l1, l2, l3):
    d, a, b = q[0], q[1], q[1] + q[2]
    return np.array([l2 * sin(a) + l3 * sin(b), l1 + l2 * cos(a) + l3 * cos(b), d])


def jacobian(q, l1, l2, l3):
    a, b = q[1], q[1] + q[2]
    return np.array(
        [
            [0, l2 * cos(a) + l3 * cos(b), l3 * cos(b)],
            [0, -l2 * sin(a) - l3 * sin(b), -l3 * sin(b)],
            [1, 0, 0],
        ]
    )


def velocity(q, qdot, l1, l2, l3):
    return jacobian(q, l1, l2, l3) @ qdot


def joint_rates(q, v, l1, l2, l3):
    return np.linalg.inv(jacobian(q, l1, l2, l3)) @ v


def is_singular(q, l1, l2, l3):
    return abs(sin(q[2])) < 1e-9


def holding(q, F, l1, l2, l3):
    return -jacobian(q, l1, l2, l3).T @ F


# %% fk: degrees-input
def fk(q, l1, l2, l3):
    d, t2, t3 = q[0], radians(q[1]), radians(q[2])
    return [l2 * sin(t2) + l3 * sin(t2 + t3), l1 + l2 * cos(t2) + l3 * cos(t2 + t3), d]


# %% fk: degrees-input
def fk(q, l1, l2, l3):
    d, t2, t3 = np.radians(q)
    return [l2 * sin(t2) + l3 * sin(t2 + t3), l1 + l2 * cos(t2) + l3 * cos(t2 + t3), d]


# %% fk: sin-cos-swapped
# also wrong-angle: joint 2's zero is a quarter turn off, with joints 2 and 3 reversed
# also wrong-axis: joints 2 and 3 are reversed, with joint 2's zero a quarter turn off
def fk(q, l1, l2, l3):
    d, t2, t3 = q
    return [l2 * cos(t2) + l3 * cos(t2 + t3), l1 + l2 * sin(t2) + l3 * sin(t2 + t3), d]


# %% fk: link-missing
# also ignores-argument: l1 is never read
# also wrong-length: l1 acts as 0
# also base-misplaced: leaving out l1 moves the base by l1
def fk(q, l1, l2, l3):
    d, t2, t3 = q
    return (l2 * sin(t2) + l3 * sin(t2 + t3), l2 * cos(t2) + l3 * cos(t2 + t3), d)


# %% fk: joint-sign
# also entry-sign: with both joints reversed, x alone changes sign
# also wrong-axis: the axes of joints 2 and 3 are reversed
def fk(q, l1, l2, l3):
    def turn(t):
        return np.array([[cos(t), -sin(t), 0], [sin(t), cos(t), 0], [0, 0, 1]])

    return np.array([0, l1, q[0]]) + turn(q[1]) @ ([0, l2, 0] + turn(q[2]) @ [0, l3, 0])


# %% fk: link-missing, absolute-angles
# also wrong-length: l1 acts as 0
# also base-misplaced: leaving out l1 moves the base by l1
def fk(q, l1, l2, l3):
    return [l2 * sin(q[1]) + l3 * sin(q[2]), l2 * cos(q[1]) + l3 * cos(q[2]), q[0]]


# %% fk: ignores-argument
# also parameter-fixed: the globals are typed lengths
# also wrong-length: the lengths act as 10, 5 and 8
L1, L2, L3 = 10, 5, 8


def fk(q, l1, l2, l3):
    d, t2, t3 = q
    return [L2 * sin(t2) + L3 * sin(t2 + t3), L1 + L2 * cos(t2) + L3 * cos(t2 + t3), d]


# %% fk: sin-cos-swapped
# also joint-offset: sin(q2 + q3) is cos(q2 + q3 - π/2) in that entry
def fk(q, l1, l2, l3):
    d, t2, t3 = q
    return [l2 * sin(t2) + l3 * sin(t2 + t3), l1 + l2 * cos(t2) + l3 * sin(t2 + t3), d]


# %% fk: degrees-conversion, link-missing
# also wrong-length: l1 acts as 0
# also base-misplaced: leaving out l1 moves the base by l1
def fk(q, l1, l2, l3):
    t2, t3 = q[1] * 180 / np.pi, q[2] * 180 / np.pi
    return [l2 * sin(t2) + l3 * sin(t2 + t3), l2 * cos(t2) + l3 * cos(t2 + t3), q[0]]


# %% jacobian: prismatic-as-revolute
def jacobian(q, l1, l2, l3):
    p = fk(q, l1, l2, l3)
    origins = [[0, 0, 0], [0, l1, q[0]], [l2 * sin(q[1]), l1 + l2 * cos(q[1]), q[0]]]
    axes = [[0, 0, 1], [0, 0, -1], [0, 0, -1]]
    return np.array([np.cross(axes[i], p - origins[i]) for i in range(3)]).T


# %% jacobian: joint-sign
# also joint-offset: a half turn of q2 negates both revolute columns
# also cross-order: both revolute columns change sign, as with r × z
# also entry-sign: columns 2 and 3 have the wrong sign
# also wrong-axis: columns 2 and 3 take +z for their axis instead of -z
# also wrong-angle: joint 2's zero a half turn off gives the same numbers
# also base-misplaced: a base turned by a half turn about z gives the same numbers
def jacobian(q, l1, l2, l3):
    p, z = fk(q, l1, l2, l3), np.array([0, 0, 1])
    o2, o3 = [0, l1, q[0]], [l2 * sin(q[1]), l1 + l2 * cos(q[1]), q[0]]
    return np.column_stack([z, np.cross(z, p - o2), np.cross(z, p - o3)])


# %% jacobian: joint-swapped
def jacobian(q, l1, l2, l3):
    a, b = q[0], q[0] + q[1]
    return [
        [0, l2 * cos(a) + l3 * cos(b), l3 * cos(b)],
        [0, -l2 * sin(a) - l3 * sin(b), -l3 * sin(b)],
        [1, 0, 0],
    ]


# %% jacobian: scale
# also degrees-output: the factor is that between degrees and radians
# also degrees-input: the columns are per degree
# also wrong-length: l2 and l3 times π/180 give the same numbers
def jacobian(q, l1, l2, l3):
    a, b, k = q[1], q[1] + q[2], np.pi / 180
    return [
        [0, k * (l2 * cos(a) + l3 * cos(b)), k * l3 * cos(b)],
        [0, -k * (l2 * sin(a) + l3 * sin(b)), -k * l3 * sin(b)],
        [1, 0, 0],
    ]


# %% jacobian: rounded
def jacobian(q, l1, l2, l3):
    a, b = q[1], q[1] + q[2]
    J = np.array([[0, 0, 0], [0, 0, 0], [1, 0, 0]])
    J[0, 1], J[0, 2] = l2 * cos(a) + l3 * cos(b), l3 * cos(b)
    J[1, 1], J[1, 2] = -l2 * sin(a) - l3 * sin(b), -l3 * sin(b)
    return J


# %% jacobian: follows-from
# also sin-cos-swapped: the mistake in fk that it inherits
# also wrong-angle: joint 2's zero is a quarter turn off, with joints 2 and 3 reversed
# also wrong-axis: joints 2 and 3 are reversed, with joint 2's zero a quarter turn off
def fk(q, l1, l2, l3):
    return np.array(
        [l2 * cos(q[1]) + l3 * cos(q[1] + q[2]), l1 + l2 * sin(q[1]) + l3 * sin(q[1] + q[2]), q[0]]
    )


def jacobian(q, l1, l2, l3):
    return np.array(
        [(fk(q + h, l1, l2, l3) - fk(q, l1, l2, l3)) / 1e-7 for h in 1e-7 * np.eye(3)]
    ).T


# %% jacobian: transposed, parameter-swapped
# also wrong-length: l2 acts as l1, and l3 as l2
def jacobian(q, l1, l2, l3):
    a, b = q[1], q[1] + q[2]
    return [
        [0, 0, 1],
        [l1 * cos(a) + l2 * cos(b), -l1 * sin(a) - l2 * sin(b), 0],
        [l2 * cos(b), -l2 * sin(b), 0],
    ]


# %% velocity: degrees-input
def velocity(q, qdot, l1, l2, l3):
    rates = [qdot[0], radians(qdot[1]), radians(qdot[2])]
    return jacobian([q[0], radians(q[1]), radians(q[2])], l1, l2, l3) @ rates


# %% velocity: transposed
def velocity(q, qdot, l1, l2, l3):
    return np.dot(qdot, jacobian(q, l1, l2, l3))


# %% velocity: prints-not-returns
def velocity(q, qdot, l1, l2, l3):
    print(jacobian(q, l1, l2, l3) @ qdot)


# %% velocity: ignores-argument
q_dot = np.array([0.5, 1.57, 0.785])


def velocity(q, qdot, l1, l2, l3):
    return jacobian(q, l1, l2, l3) @ q_dot


# %% joint_rates: degrees-output
def joint_rates(q, v, l1, l2, l3):
    d, w2, w3 = np.linalg.solve(jacobian(q, l1, l2, l3), v)
    return [d, np.degrees(w2), np.degrees(w3)]


# %% joint_rates: follows-from
# also parameter-swapped: the mistake in jacobian that it inherits
def jacobian(q, l1, l2, l3):
    a, b = q[1], q[1] + q[2]
    return np.array(
        [
            [0, l2 * cos(a) + l3 * cos(b), l2 * cos(b)],
            [0, -l2 * sin(a) - l3 * sin(b), -l2 * sin(b)],
            [1, 0, 0],
        ]
    )


# %% joint_rates: transpose-for-inverse, rounded
def joint_rates(q, v, l1, l2, l3):
    return np.round(np.transpose(jacobian(q, l1, l2, l3)) @ v, 2)


# %% is_singular: family-missed
# also degrees-input: read as degrees, q3 never reaches 180, so only q3 = 0 is found
# also special-case: it is wrong only where q3 is a half turn
def is_singular(q, l1, l2, l3):
    return abs(q[2]) < 1e-6


# %% is_singular: joint-swapped
def is_singular(q, l1, l2, l3):
    return abs(l2 * l3 * sin(q[1])) < 1e-9


# %% is_singular: inverted-flag
def is_singular(q, l1, l2, l3):
    return np.linalg.matrix_rank(jacobian(q, l1, l2, l3), tol=1e-9) == 3


# %% is_singular: det-no-abs
def is_singular(q, l1, l2, l3):
    return -l2 * l3 * sin(q[2]) < 1e-9


# %% holding: negated
def holding(q, F, l1, l2, l3):
    return jacobian(q, l1, l2, l3).T.dot(F)


# %% holding: negated, no-transpose
def holding(q, F, l1, l2, l3):
    return np.matmul(jacobian(q, l1, l2, l3), F)


# %% holding: negated, inverse-for-transpose
def holding(q, F, l1, l2, l3):
    return np.linalg.solve(jacobian(q, l1, l2, l3), F)


# %% holding: negated, no-transpose, degrees-input
def holding(q, F, l1, l2, l3):
    return jacobian([q[0], radians(q[1]), radians(q[2])], l1, l2, l3) @ F


# %% fk: none
def fk(q, l1, l2, l3):
    d, t2, t3 = q
    return [
        l2 * sin(t2) + l3 * (sin(t2) + sin(t3)),
        l1 + l2 * cos(t2) + l3 * (cos(t2) + cos(t3)),
        d,
    ]


# %% fk: none
def fk(q, l1, l2, l3):
    d, t2, t3 = q
    return [l2 * sin(t2) * l3 * sin(t2 + t3), l1 + l2 * cos(t2) * l3 * cos(t2 + t3), d]


# %% velocity: none
def velocity(q, qdot, l1, l2, l3):
    return fk(q + qdot, l1, l2, l3) - fk(q, l1, l2, l3)


# %% velocity: none
def velocity(q, qdot, l1, l2, l3):
    return fk(q, l1, l2, l3) * qdot


# %% joint_rates: none
def joint_rates(q, v, l1, l2, l3):
    J = jacobian(q, l1, l2, l3)
    return J.T @ v / np.linalg.norm(J)


# %% holding: none
def holding(q, F, l1, l2, l3):
    return -np.cross(fk(q, l1, l2, l3), F)


# %% jacobian: right
def jacobian(q, l1, l2, l3):
    columns = []
    for i in range(3):
        q[i] += 1e-4
        ahead = fk(q, l1, l2, l3)
        q[i] -= 2e-4
        columns.append((ahead - fk(q, l1, l2, l3)) / 2e-4)
        q[i] += 1e-4
    return list(zip(*columns, strict=True))


# %% velocity: right
def velocity(q, qdot, l1, l2, l3):
    return (fk(q + 1e-7 * qdot, l1, l2, l3) - fk(q, l1, l2, l3)) / 1e-7


# %% joint_rates: right
def joint_rates(q, v, l1, l2, l3):
    return np.linalg.inv(np.float32(jacobian(q, l1, l2, l3))) @ np.float32(v)


# %% is_singular: right
def is_singular(q, l1, l2, l3):
    return np.isclose(np.linalg.det(jacobian(q, l1, l2, l3)), 0)


# %% is_singular: right
def is_singular(q, l1, l2, l3):
    rest = q[2] % 3.14159265
    return min(rest, 3.14159265 - rest) < 1e-6


# %% holding: right
def holding(q, F, l1, l2, l3):
    J = jacobian(q, l1, l2, l3)
    return tuple(-sum(J[r][c] * F[r] for r in range(3)) for c in range(3))


# %% fk: parameter-fixed, degrees-input
# also ignores-argument: l1 is never read
# also wrong-length: l1 acts as 1.0
# also base-misplaced: 1.0 for l1 moves the base along y
def fk(q, l1, l2, l3):
    a, b = radians(q[1]), radians(q[1] + q[2])
    return [l2 * sin(a) + l3 * sin(b), 1.0 + l2 * cos(a) + l3 * cos(b), q[0]]


# %% jacobian: sin-cos-swapped, transposed
# also wrong-angle: joint 2's zero is a quarter turn off, with joints 2 and 3 reversed
# also wrong-axis: joints 2 and 3 are reversed, with joint 2's zero a quarter turn off
def jacobian(q, l1, l2, l3):
    a, b = q[1], q[1] + q[2]
    return [
        [0, 0, 1],
        [l2 * sin(a) + l3 * sin(b), -l2 * cos(a) - l3 * cos(b), 0],
        [l3 * sin(b), -l3 * cos(b), 0],
    ]
