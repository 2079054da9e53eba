# ruff: noqa: F811
import numpy as np


def trig(q):
    return np.cos(q[0]), np.sin(q[0]), np.cos(q[2]), np.sin(q[2])


def Rz(t):
    return np.array([[np.cos(t), -np.sin(t), 0], [np.sin(t), np.cos(t), 0], [0, 0, 1]])


def Rx(t):
    return np.array([[1, 0, 0], [0, np.cos(t), -np.sin(t)], [0, np.sin(t), np.cos(t)]])


def homogeneous(R, p):
    return np.vstack([np.column_stack([R, p]), [0, 0, 0, 1]])


def fk(q, a, b, c):
    return Rz(q[0]) @ ([a, 0, q[1]] + Rx(q[2]) @ [0, b, -c])


def pose(q, a, b, c):
    return homogeneous(Rz(q[0]) @ Rx(q[2]), fk(q, a, b, c))


def jacobian(q, a, b, c):
    c1, s1, c3, s3 = trig(q)
    u, w = b * c3 + c * s3, c * c3 - b * s3
    return np.array([[-a * s1 - u * c1, 0, -w * s1], [a * c1 - u * s1, 0, w * c1], [0, 1, u]])


def torques(q, F, a, b, c):
    return F @ jacobian(q, a, b, c)


# %% fk: link-sign
# also wrong-length: c acts as -c
# also tool-misplaced: with c reversed, the hook is 2c off in the boom's frame
def fk(q, a, b, c):
    return Rz(q[0]) @ ([a, 0, q[1]] + Rx(q[2]) @ [0, b, c])


# %% fk: link-missing
# also ignores-argument: a is never read
# also wrong-length: a acts as 0
def fk(q, a, b, c):
    c1, s1, c3, s3 = trig(q)
    u = b * c3 + c * s3
    return [-u * s1, u * c1, q[1] + b * s3 - c * c3]


# %% fk: translation-not-rotated
# also product-order: the drop c is applied before the tilt instead of after it
# also wrong-length: c acts as 0 on the boom, and the column is c shorter
# also base-misplaced: the base is c lower, and the hook c higher in the boom's frame
# also tool-misplaced: the hook is c higher in the boom's frame, and the base c lower
def fk(q, a, b, c):
    c1, s1, c3, s3 = trig(q)
    return [a * c1 - b * c3 * s1, a * s1 + b * c3 * c1, q[1] + b * s3 - c]


# %% fk: joint-sign
# also rotation-transposed: Rx is typed transposed
# also wrong-axis: joint 3's axis is reversed
def Rx(t):
    return np.array([[1, 0, 0], [0, np.cos(t), np.sin(t)], [0, -np.sin(t), np.cos(t)]])


# %% fk: joint-swapped
def fk(q, a, b, c):
    slew, tilt, lift = q
    return Rz(slew) @ ([a, 0, lift] + Rx(tilt) @ [0, b, -c])


# %% fk: link-sign, parameter-swapped
# also tool-misplaced: with c reversed, the hook is 2c off in the boom's frame
# also wrong-length: a acts as b, b as a, and c as -c
def fk(q, a, b, c):
    return Rz(q[0]) @ ([b, 0, q[1]] + Rx(q[2]) @ [0, a, c])


# %% fk: joint-offset, link-sign
# also wrong-length: c acts as -c
# also tool-misplaced: with c reversed, the hook is 2c off in the boom's frame
# also wrong-angle: joint 1's zero is a quarter turn off
# also base-misplaced: joint 1's offset turns the base by a quarter turn
def fk(q, a, b, c):
    return Rz(q[0] - np.pi / 2) @ ([a, 0, q[1]] + Rx(q[2]) @ [0, b, c])


# %% fk: degrees-conversion
def Rz(t):
    t = t * 180 / np.pi
    return np.array([[np.cos(t), -np.sin(t), 0], [np.sin(t), np.cos(t), 0], [0, 0, 1]])


# %% pose: rotation-transposed
def pose(q, a, b, c):
    c1, s1, c3, s3 = trig(q)
    x_axis, y_axis, z_axis = [c1, s1, 0], [-s1 * c3, c1 * c3, s3], [s1 * s3, -c1 * s3, c3]
    return homogeneous(np.array([x_axis, y_axis, z_axis]), fk(q, a, b, c))


# %% pose: product-order
def pose(q, a, b, c):
    return homogeneous(Rx(q[2]) @ Rz(q[0]), fk(q, a, b, c))


# %% pose: follows-from
# also link-sign: the mistake in fk that it inherits
# also wrong-length: c acts as -c
# also tool-misplaced: with c reversed, the hook is 2c off in the boom's frame
def fk(q, a, b, c):
    return Rz(q[0]) @ ([a, 0, q[1]] + Rx(q[2]) @ [0, b, c])


# %% pose: inverse-pose, link-missing
# also wrong-length: c acts as 0
# also tool-misplaced: the pose that is inverted stops c short of the hook
def pose(q, a, b, c):
    boom = homogeneous(Rz(q[0]), [0, 0, q[1]]) @ homogeneous(Rx(q[2]), [a, 0, 0])
    return np.linalg.inv(boom @ homogeneous(np.eye(3), [0, b, 0]))


# %% jacobian: entry-sign
def jacobian(q, a, b, c):
    c1, s1, c3, s3 = trig(q)
    u, w = b * c3 + c * s3, c * c3 - b * s3
    return [[-a * s1 - u * c1, 0, w * s1], [a * c1 - u * s1, 0, w * c1], [0, 1, u]]


# %% jacobian: link-missing
# also lever-arm: column 3's arm stops short of the hook
def jacobian(q, a, b, c):
    c1, s1, c3, s3 = trig(q)
    u = b * c3 + c * s3
    return [[-a * s1 - u * c1, 0, b * s3 * s1], [a * c1 - u * s1, 0, -b * s3 * c1], [0, 1, b * c3]]


# %% jacobian: axis-not-rotated, prismatic-as-revolute
def jacobian(q, a, b, c):
    p, pivot = fk(q, a, b, c), fk(q, a, 0, 0)
    return np.column_stack(
        [
            np.cross([0, 0, 1], p),
            np.cross([0, 0, 1], p - [0, 0, q[1]]),
            np.cross([1, 0, 0], p - pivot),
        ]
    )


# %% jacobian: lever-arm, cross-order
def jacobian(q, a, b, c):
    p = fk(q, a, b, c)
    return np.column_stack([np.cross(p, [0, 0, 1]), [0, 0, 1], np.cross(p, Rz(q[0])[:, 0])])


# %% torques: cross-order
# also entry-sign: the torques of both revolute joints have the wrong sign
def torques(q, F, a, b, c):
    p, pivot = fk(q, a, b, c), fk(q, a, 0, 0)
    return [np.cross(F, p)[2], F[2], np.cross(F, p - pivot) @ Rz(q[0])[:, 0]]


# %% torques: ignores-argument
load = np.array([0, 0, -50.0])


def torques(q, F, a, b, c):
    return jacobian(q, a, b, c).T @ load


# %% torques: no-transpose, rounded
def torques(q, F, a, b, c):
    return [round(t, 1) for t in jacobian(q, a, b, c) @ F]


# %% fk: none
def fk(q, a, b, c):
    c1, s1, c3, s3 = trig(q)
    reach = a + b * c3 + c * s3
    return [reach * c1, reach * s1, q[1] * b * s3 - c * c3]


# %% jacobian: none
def jacobian(q, a, b, c):
    return np.diag(fk(q, a, b, c))


# %% torques: none
def torques(q, F, a, b, c):
    return fk(q, a, b, c) * F


# %% fk: right
def fk(q, a, b, c):
    boom = np.hypot(b, c) * np.exp(1j * (q[2] - np.arctan2(c, b)))
    plan = (a + 1j * boom.real) * np.exp(1j * q[0])
    return [plan.real, plan.imag, q[1] + boom.imag]


# %% torques: right
def torques(q, F, a, b, c):
    return [F @ (fk(q + h, a, b, c) - fk(q - h, a, b, c)) / 2e-6 for h in 1e-6 * np.eye(3)]


# %% fk: link-sign, joint-sign, scale
# also wrong-length: c acts as -c
# also tool-misplaced: with c reversed, the hook is 2c off in the boom's frame
# also wrong-axis: joint 3's axis is reversed
def fk(q, a, b, c):
    hook = np.array([0, b, c]) * 1000
    return Rz(q[0]) @ ([1000 * a, 0, 1000 * q[1]] + Rx(-q[2]) @ hook)


# %% jacobian: axis-not-rotated, transposed
def jacobian(q, a, b, c):
    p = fk(q, a, b, c)
    return [np.cross([0, 0, 1], p), [0, 0, 1], np.cross([1, 0, 0], p - fk(q, a, 0, 0))]
