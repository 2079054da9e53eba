from itertools import accumulate

import numpy as np
from numpy import cos, sin

X, Y, Z = np.eye(3)
AXES = [Z, X, Y, Z, Y, -Z]  # each in the frame of the link before it
TYPES = "RRPPRR"


def turn(axis, angle):
    k, pose = np.cross(np.eye(3), axis), np.eye(4)
    pose[:3, :3] += sin(angle) * k + (1 - cos(angle)) * k @ k
    return pose


def shift(offset):
    pose = np.eye(4)
    pose[:3, 3] = offset
    return pose


def links(q, L):
    """Each link's frame in the one before it."""
    return [
        turn(Z, q[0]) @ shift(-L * Z),
        turn(X, q[1]) @ shift(L * Y),
        shift(q[2] * Y + L * Z),
        shift(q[3] * Z + L * Y),
        turn(Y, q[4]),
        turn(Z, -q[5]) @ shift(L * Z) @ turn(Z, np.pi / 2) @ turn(X, np.pi),
    ]


def fk(q, L):
    return np.linalg.multi_dot(links(q, L))


def jacobian(q, L):
    *frames, tool = accumulate(links(q, L), np.matmul, initial=np.eye(4))
    columns = []
    for kind, axis, frame in zip(TYPES, AXES, frames, strict=True):
        u, lever = frame[:3, :3] @ axis, tool[:3, 3] - frame[:3, 3]
        columns.append([*np.cross(u, lever), *u] if kind == "R" else [*u, 0, 0, 0])
    return np.transpose(columns)


def link_velocities(q, qdot, L):
    omega, velocity, rows = np.zeros(3), np.zeros(3), []
    for kind, axis, rate, link in zip(TYPES, AXES, qdot, links(q, L), strict=True):
        if kind == "R":
            omega = omega + rate * axis
        else:
            velocity = velocity + rate * axis
        back = link[:3, :3].T
        omega, velocity = back @ omega, back @ (velocity + np.cross(omega, link[:3, 3]))
        rows.append([*omega, *velocity])
    return np.array(rows)


def felt_velocity(q, qdot, L):
    return np.roll(link_velocities(q, qdot, L)[-1], 3)


def analytic_jacobian(q, L):
    roll_axis = fk(q, L)[:3, 0]
    yaw = np.arctan2(roll_axis[1], roll_axis[0])
    axes = np.transpose([roll_axis, [-sin(yaw), cos(yaw), 0], Z])
    geometric = jacobian(q, L)
    return np.vstack([geometric[:3], np.linalg.solve(axes, geometric[3:])])


def display_rates(q, qdot, L):
    return analytic_jacobian(q, L) @ qdot
