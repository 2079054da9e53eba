# ruff: noqa: F811
import numpy as np
from numpy import cos, sin


def fk(q, h, l1, l2):
    x = q[0] + l1 * cos(q[1]) + l2 * cos(q[1] + q[2])
    y = h + l1 * sin(q[1]) + l2 * sin(q[1] + q[2])
    return np.array([x, y])


def jacobian(q, h, l1, l2):
    s2, c2 = sin(q[1]), cos(q[1])
    s23, c23 = sin(q[1] + q[2]), cos(q[1] + q[2])
    return np.array(
        [[1, -l1 * s2 - l2 * s23, -l2 * s23], [0, l1 * c2 + l2 * c23, l2 * c23], [0, 1, 1]]
    )


def is_singular(q, h, l1, l2):
    return abs(np.linalg.det(jacobian(q, h, l1, l2))) < 0.01


def torques(q, wrench, h, l1, l2):
    phi = q[1] + q[2]
    R = np.array([[cos(phi), -sin(phi), 0], [sin(phi), cos(phi), 0], [0, 0, 1]])
    return jacobian(q, h, l1, l2).T @ R @ wrench


# %% fk: absolute-angles
def fk(q, h, l1, l2):
    x = q[0] + l1 * cos(q[1]) + l2 * cos(q[2])
    y = h + l1 * sin(q[1]) + l2 * sin(q[2])
    return np.array([x, y])


# %% fk: degrees-input
def fk(q, h, l1, l2):
    q = [q[0], np.radians(q[1]), np.radians(q[2])]
    x = q[0] + l1 * cos(q[1]) + l2 * cos(q[1] + q[2])
    y = h + l1 * sin(q[1]) + l2 * sin(q[1] + q[2])
    return np.array([x, y])


# %% fk: link-missing
# also ignores-argument: h is never read
# also wrong-length: h acts as 0
# also base-misplaced: leaving out h moves the base by h
def fk(q, h, l1, l2):
    x = q[0] + l1 * cos(q[1]) + l2 * cos(q[1] + q[2])
    y = l1 * sin(q[1]) + l2 * sin(q[1] + q[2])
    return np.array([x, y])


# %% fk: parameter-swapped
def fk(q, h, l1, l2):
    x = q[0] + l1 * cos(q[1]) + l2 * cos(q[1] + q[2])
    y = h + l1 * sin(q[1]) + l1 * sin(q[1] + q[2])
    return np.array([x, y])


# %% fk: joint-swapped
def fk(q, h, l1, l2):
    x = q[0] + l1 * cos(q[0]) + l2 * cos(q[1] + q[2])
    y = h + l1 * sin(q[1]) + l2 * sin(q[1] + q[2])
    return np.array([x, y])


# %% fk: absolute-angles, link-missing
# also ignores-argument: h is never read
# also wrong-length: h acts as 0
# also base-misplaced: leaving out h moves the base by h
def fk(q, h, l1, l2):
    x = q[0] + l1 * cos(q[1]) + l2 * cos(q[2])
    y = l1 * sin(q[1]) + l2 * sin(q[2])
    return np.array([x, y])


# %% fk: ignores-argument
# also parameter-fixed: the global holds a typed length
# also wrong-length: l2 acts as 0.4
# also tool-misplaced: 0.4 for l2 moves the tip along the last link
def fk(q, h, l1, l2):
    x = q[0] + l1 * cos(q[1]) + L2 * cos(q[1] + q[2])
    y = h + l1 * sin(q[1]) + L2 * sin(q[1] + q[2])
    return np.array([x, y])


L2 = 0.4


# %% fk: prints-not-returns
def fk(q, h, l1, l2):
    x = q[0] + l1 * cos(q[1]) + l2 * cos(q[1] + q[2])
    y = h + l1 * sin(q[1]) + l2 * sin(q[1] + q[2])
    print(np.array([x, y]))


# %% jacobian: entry-sign
def jacobian(q, h, l1, l2):
    s2, c2 = sin(q[1]), cos(q[1])
    s23, c23 = sin(q[1] + q[2]), cos(q[1] + q[2])
    return np.array(
        [[1, -l1 * s2 - l2 * s23, l2 * s23], [0, l1 * c2 + l2 * c23, l2 * c23], [0, 1, 1]]
    )


# %% jacobian: absolute-angles
def jacobian(q, h, l1, l2):
    s2, c2 = sin(q[1]), cos(q[1])
    s23, c23 = sin(q[2]), cos(q[2])
    return np.array(
        [[1, -l1 * s2 - l2 * s23, -l2 * s23], [0, l1 * c2 + l2 * c23, l2 * c23], [0, 1, 1]]
    )


# %% jacobian: transposed
def jacobian(q, h, l1, l2):
    s2, c2 = sin(q[1]), cos(q[1])
    s23, c23 = sin(q[1] + q[2]), cos(q[1] + q[2])
    return np.array(
        [[1, -l1 * s2 - l2 * s23, -l2 * s23], [0, l1 * c2 + l2 * c23, l2 * c23], [0, 1, 1]]
    ).T


# %% jacobian: link-missing
# also lever-arm: column 2 reaches only to the next joint
def jacobian(q, h, l1, l2):
    s2, c2 = sin(q[1]), cos(q[1])
    s23, c23 = sin(q[1] + q[2]), cos(q[1] + q[2])
    return np.array([[1, -l1 * s2, -l2 * s23], [0, l1 * c2, l2 * c23], [0, 1, 1]])


# %% jacobian: prismatic-as-revolute
def jacobian(q, h, l1, l2):
    p = fk(q, h, l1, l2)
    origins = [(0, 0), (q[0], h), (q[0] + l1 * cos(q[1]), h + l1 * sin(q[1]))]
    return np.array([[o[1] - p[1], p[0] - o[0], 1] for o in origins]).T


# %% jacobian: degrees-conversion, parameter-swapped
# also wrong-length: l1 acts as l2, and l2 as l1
def jacobian(q, h, l2, l1):
    q = np.degrees(q)
    s2, c2 = sin(q[1]), cos(q[1])
    s23, c23 = sin(q[1] + q[2]), cos(q[1] + q[2])
    return np.array(
        [[1, -l1 * s2 - l2 * s23, -l2 * s23], [0, l1 * c2 + l2 * c23, l2 * c23], [0, 1, 1]]
    )


# %% is_singular: det-no-abs
def is_singular(q, h, l1, l2):
    return np.linalg.det(jacobian(q, h, l1, l2)) < 0.01


# %% is_singular: threshold
def is_singular(q, h, l1, l2):
    return abs(np.linalg.det(jacobian(q, h, l1, l2))) < 1e-6


# %% is_singular: sin-cos-swapped
# also joint-offset: a quarter turn of q2 gives the same
# also wrong-angle: joint 2's zero a quarter turn off gives the same
# also wrong-axis: a rail along y gives the same determinant, but for its sign
def is_singular(q, h, l1, l2):
    return abs(l1 * sin(q[1])) < 0.01


# %% torques: wrench-frame
def torques(q, wrench, h, l1, l2):
    return jacobian(q, h, l1, l2).T @ wrench


# %% torques: no-transpose, wrench-frame
def torques(q, wrench, h, l1, l2):
    J = jacobian(q, h, l1, l2)
    return J @ wrench


# %% torques: moment-dropped
def torques(q, wrench, h, l1, l2):
    phi = q[1] + q[2]
    R = np.array([[cos(phi), -sin(phi), 0], [sin(phi), cos(phi), 0], [0, 0, 1]])
    return jacobian(q, h, l1, l2)[:2].T @ (R[:2, :2] @ wrench[:2])


# %% torques: rotation-transposed
# also wrench-frame: the wrench is turned into the wrong axes
def torques(q, wrench, h, l1, l2):
    phi = q[1] + q[2]
    R = np.array([[cos(phi), -sin(phi), 0], [sin(phi), cos(phi), 0], [0, 0, 1]])
    return jacobian(q, h, l1, l2).T @ R.T @ wrench


# %% torques: wrench-frame, moment-dropped, negated
def torques(q, wrench, h, l1, l2):
    return -jacobian(q, h, l1, l2)[:2].T @ wrench[:2]


# %% fk: none
def fk(q, h, l1, l2):
    x = q[0] + l1 * cos(q[1]) + l2 * cos(q[1] * q[2])
    y = h + l1 * sin(q[1]) + l2 * sin(q[1] * q[2])
    return np.array([x, y])


# %% fk: none
def fk(q, h, l1, l2):
    r = np.hypot(l1, l2)
    return [q[0] + r * cos(q[1] + q[2] / 2), h + r * sin(q[1] + q[2] / 2)]


# %% jacobian: none
def jacobian(q, h, l1, l2):
    s2, c2 = sin(q[1]), cos(q[1])
    s23, c23 = sin(q[1] + q[2]), cos(q[1] + q[2])
    return np.array(
        [[1, -l1 * s2 - l2 * s23, -l2 * s23], [0, l1 * c2 * l2 * c23, l2 * c23], [0, 1, 1]]
    )


# %% is_singular: none
def is_singular(q, h, l1, l2):
    return np.linalg.norm(fk(q, h, l1, l2)) > l1 + l2


# %% torques: none
def torques(q, wrench, h, l1, l2):
    return np.array([wrench[0] + h, l1 * np.linalg.norm(wrench), l2 * sum(wrench) * q[2]])


# %% fk: right
def fk(q, h, l1, l2):
    z = q[0] + 1j * h + l1 * np.exp(1j * q[1]) + l2 * np.exp(1j * (q[1] + q[2]))
    return z.real, z.imag


# %% is_singular: right
def is_singular(q, h, l1, l2):
    return 1 if -0.01 < l1 * cos(q[1]) < 0.01 else 0


# %% torques: right
def torques(q, wrench, h, l1, l2):
    fx, fy, m = wrench
    phi = q[1] + q[2]
    elbow = m + l2 * fy
    shoulder = elbow + l1 * (fx * sin(q[2]) + fy * cos(q[2]))
    return [[fx * cos(phi) - fy * sin(phi)], [shoulder], [elbow]]
