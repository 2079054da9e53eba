import numpy as np
from numpy import arctan2, cos, sin


def to_matrix(quaternion):
    w, x, y, z = quaternion
    return np.array(
        [
            [1 - 2 * (y * y + z * z), 2 * (x * y - w * z), 2 * (x * z + w * y)],
            [2 * (x * y + w * z), 1 - 2 * (x * x + z * z), 2 * (y * z - w * x)],
            [2 * (x * z - w * y), 2 * (y * z + w * x), 1 - 2 * (x * x + y * y)],
        ]
    )


def to_quaternion(rotation):
    r, trace = rotation, np.trace(rotation)
    # Row k is 4 times entry k times the quaternion. The longest row is safe to divide.
    rows = np.empty((4, 4))
    rows[0, 0] = 1 + trace
    rows[0, 1:] = rows[1:, 0] = r[2, 1] - r[1, 2], r[0, 2] - r[2, 0], r[1, 0] - r[0, 1]
    rows[1:, 1:] = r + r.T + (1 - trace) * np.eye(3)
    row = rows[np.argmax(np.diag(rows))]
    return row / np.linalg.norm(row)


def multiply(a, b):
    vector = a[0] * b[1:] + b[0] * a[1:] + np.cross(a[1:], b[1:])
    return np.array([a[0] * b[0] - a[1:] @ b[1:], *vector])


def rotate(quaternion, vector):
    conjugate = quaternion * [1, -1, -1, -1]
    return multiply(multiply(quaternion, np.array([0, *vector])), conjugate)[1:]


def turn(axis, angle):
    return np.array([cos(angle / 2), *(sin(angle / 2) * np.eye(3)["xyz".index(axis)])])


def camera_message(q):
    w, x, y, z = multiply(multiply(turn("z", q[0]), turn("y", -q[1])), turn("x", q[2]))
    return np.array([x, y, z, w])


def about(axis, angle):
    c, s = cos(angle), sin(angle)
    rows = {
        "x": [[1, 0, 0], [0, c, -s], [0, s, c]],
        "y": [[c, 0, s], [0, 1, 0], [-s, 0, c]],
        "z": [[c, -s, 0], [s, c, 0], [0, 0, 1]],
    }
    return np.array(rows[axis])


def from_zyz(angles):
    return about("z", angles[0]) @ about("y", angles[1]) @ about("z", angles[2])


def to_zyz(rotation):
    r = rotation
    b = arctan2(np.hypot(r[0, 2], r[1, 2]), r[2, 2])
    if abs(sin(b)) < 1e-9:
        return np.array([0, b, arctan2(r[1, 0], r[1, 1])])
    return np.array([arctan2(r[1, 2], r[0, 2]), b, arctan2(r[2, 1], -r[2, 0])])


def from_fixed_xzy(angles):
    return about("y", angles[2]) @ about("z", angles[1]) @ about("x", angles[0])


def to_fixed_xzy(rotation):
    r = rotation
    b = arctan2(r[1, 0], np.hypot(r[0, 0], r[2, 0]))
    if abs(cos(b)) < 1e-9:
        return np.array([arctan2(r[2, 1], r[2, 2]), b, 0])
    return np.array([arctan2(-r[1, 2], r[1, 1]), b, arctan2(-r[2, 0], r[0, 0])])
