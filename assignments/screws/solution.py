import numpy as np
from numpy import cos, sin


def skew(w):
    return np.array([[0, -w[2], w[1]], [w[2], 0, -w[0]], [-w[1], w[0], 0]])


def exp(screw, amount):
    """ω has length 1 or 0. With ω = 0 the same formula gives a pure slide."""
    k, c, s, pose = skew(screw[:3]), cos(amount), sin(amount), np.eye(4)
    pose[:3, :3] += s * k + (1 - c) * k @ k
    pose[:3, 3] = (amount * np.eye(3) + (1 - c) * k + (amount - s) * k @ k) @ screw[3:]
    return pose


def carried(pose, twist):
    """The adjoint of the pose, applied to a twist."""
    omega = pose[:3, :3] @ twist[:3]
    return np.concatenate([omega, skew(pose[:3, 3]) @ omega + pose[:3, :3] @ twist[3:]])


def product(q, screws):
    return np.linalg.multi_dot([np.eye(4), *map(exp, screws, q)])


def fk_space(q, screws, home):
    return product(q, screws) @ home


def fk_body(q, screws, home):
    return home @ product(q, screws)


def space_jacobian(q, screws, home):
    moved, columns = np.eye(4), []
    for screw, amount in zip(screws, q, strict=True):
        columns.append(carried(moved, screw))
        moved = moved @ exp(screw, amount)
    return np.transpose(columns)


def body_jacobian(q, screws, home):
    # Seen from the tool, the arm is the same chain run backwards.
    return space_jacobian(-q[::-1], screws[::-1], home)[:, ::-1]


def space_twist(q, qdot, screws, home):
    return carried(fk_body(q, screws, home), body_jacobian(q, screws, home) @ qdot)


def body_twist(q, qdot, screws, home):
    return carried(np.linalg.inv(fk_space(q, screws, home)), space_jacobian(q, screws, home) @ qdot)
