from itertools import accumulate

import numpy as np
from numpy import arctan2, cos, pi, sin

D1, D6 = 0.9, 0.15
X, Y, Z = np.eye(3)
AXES = np.array([Z, -Y, -Y, X, -Y, X])  # of the stretched arm
HOME_ROTATION = np.transpose([-Z, Y, X])


def dh_row(theta, a, alpha, d):
    ct, st, ca, sa = cos(theta), sin(theta), cos(alpha), sin(alpha)
    return np.array(
        [
            [ct, -st * ca, st * sa, a * ct],
            [st, ct * ca, -ct * sa, a * st],
            [0, sa, ca, d],
            [0, 0, 0, 1],
        ]
    )


def frames(q, a2, d4):
    """The base frame, then one frame for each value in q."""
    a, alpha = [0, a2, 0, 0, 0, 0], [pi / 2, 0, pi / 2, -pi / 2, pi / 2, 0]
    rows = map(dh_row, q, a, alpha, [D1, 0, 0, d4, 0, D6])
    return np.array(list(accumulate(rows, np.matmul, initial=np.eye(4))))


def fk(q, a2, d4):
    return frames(q, a2, d4)[-1]


def ik(target, a2, d4):
    x, y, z = target[:3, 3] - D6 * target[:3, 2]
    out, up = np.hypot(x, y), z - D1
    bend = np.arccos(np.clip((out**2 + up**2 - a2**2 - d4**2) / (2 * a2 * d4), -1, 1))
    q2 = arctan2(up, out) - arctan2(d4 * sin(bend), a2 + d4 * cos(bend))
    arm = [arctan2(y, x), q2, bend + pi / 2]
    # What is left is Rz(q4) Ry(q5) Rz(q6).
    r = fk(arm, a2, d4)[:3, :3].T @ target[:3, :3]
    q5 = arctan2(np.hypot(r[0, 2], r[1, 2]), r[2, 2])
    return np.array([*arm, arctan2(r[1, 2], r[0, 2]), q5, arctan2(r[2, 1], -r[2, 0])])


def jacobian(q, a2, d4):
    poses = frames(q, a2, d4)
    axes, levers = poses[:-1, :3, 2], poses[-1, :3, 3] - poses[:-1, :3, 3]
    return np.vstack([np.cross(axes, levers).T, axes.T])


def factors(q, a2, d4):
    radius = a2 * cos(q[1]) + d4 * sin(q[1] + q[2])
    return {"wrist": sin(q[4]), "elbow": cos(q[2]), "shoulder": radius}


def determinant(q, a2, d4):
    return a2 * d4 * np.prod(list(factors(q, a2, d4).values()))


def singularity(q, a2, d4):
    return next((name for name, value in factors(q, a2, d4).items() if abs(value) < 1e-9), "none")


def contact_wrench(q, torques, a2, d4):
    wrench, back = np.linalg.solve(jacobian(q, a2, d4).T, torques), fk(q, a2, d4)[:3, :3].T
    return np.concatenate([back @ wrench[3:], back @ wrench[:3]])


def points_on_axes(a2, d4):
    return np.array([[x, 0, D1] for x in (0, 0, a2, a2 + d4, a2 + d4, a2 + d4)])


def home_point(a2, d4):
    return np.array([a2 + d4 + D6, 0, D1])


def space_screws(a2, d4):
    return np.hstack([AXES, np.cross(points_on_axes(a2, d4), AXES)])


def body_screws(a2, d4):
    linear = np.cross(points_on_axes(a2, d4) - home_point(a2, d4), AXES)
    return np.hstack([linear @ HOME_ROTATION, AXES @ HOME_ROTATION])


def fk_screws(q, a2, d4):
    pose = np.eye(4)
    pose[:3, :3], pose[:3, 3] = HOME_ROTATION, home_point(a2, d4)
    for axis, point, angle in zip(AXES[::-1], points_on_axes(a2, d4)[::-1], q[::-1], strict=True):
        k = np.cross(np.eye(3), axis)
        turn = np.eye(3) + sin(angle) * k + (1 - cos(angle)) * k @ k
        pose[:3, :3], pose[:3, 3] = turn @ pose[:3, :3], point + turn @ (pose[:3, 3] - point)
    return pose
