from collections import namedtuple

import numpy as np
from numpy import cos, sin

from grader.solving.library.rigid import (
    X,
    Z,
    log_of_rotation,
    roll_pitch_yaw,
    rotation_about,
    skew,
)

Step = namedtuple("Step", "turns axis offset rates")


def turn(axis, offset=0.0, **rates):
    """A step of a chain: turn(Z, 0.3, q2=-1) is Rz(0.3 - q2).

    A chain is a list of steps for each link, and a last list that leads on to the tool.
    """
    return Step(True, np.array(axis), offset, {int(k[1:]) - 1: v for k, v in rates.items()})


def slide(axis, offset=0.0, **rates):
    """A step of a chain: slide(X, 0.5, q3=1) is Tx(0.5 + q3)."""
    return turn(axis, offset, **rates)._replace(turns=False)


def walk(chain, q):
    """The steps, and the pose before each and after the last. q may hold many configurations."""
    q = np.asarray(q, dtype=float)
    steps = [step for link in chain for step in link]
    poses = [np.tile(np.eye(4), (*q.shape[:-1], 1, 1))]
    for step in steps:
        amount = step.offset + sum(rate * q[..., joint] for joint, rate in step.rates.items())
        motion = poses[0].copy()
        if step.turns:
            motion[..., :3, :3] = rotation_about(step.axis, amount)
        else:
            motion[..., :3, 3] = np.multiply.outer(amount, step.axis)
        poses.append(poses[-1] @ motion)
    return steps, poses


def end_pose(chain, q):
    """The pose at the end of the chain. chain[:i] ends at the frame of link i."""
    return walk(chain, q)[1][-1]


def link_poses(chain, q):
    return [end_pose(chain[:link], q) for link in range(1, len(chain))]


def base_jacobian(chain, q, point=(0, 0, 0)):
    """Rows (v, ω) in base axes, for a point of the chain's last frame.

    A turn about the axis u adds (u × r, u) to its joint's column, and a slide adds (u, 0).
    """
    steps, poses = walk(chain, q)
    tip = poses[-1][..., :3, :] @ np.append(point, 1)
    J = np.zeros((*tip.shape[:-1], 6, np.shape(q)[-1]))
    for step, T in zip(steps, poses[:-1], strict=True):
        for joint, rate in step.rates.items():
            u = rate * T[..., :3, :3] @ step.axis
            if step.turns:
                J[..., :3, joint] += np.cross(u, tip - T[..., :3, 3])
                J[..., 3:, joint] += u
            else:
                J[..., :3, joint] += u
    return J


def tool_jacobian(chain, q, in_base=base_jacobian):
    """Rows (v, ω) in tool axes: the body twist."""
    J, R = in_base(chain, q), end_pose(chain, q)[:3, :3]
    return np.vstack([R.T @ J[:3], R.T @ J[3:]])


def origin_jacobian(chain, q, in_base=base_jacobian):
    """Rows (v, ω) in base axes, with v taken at the base's origin: the space twist."""
    J, p = in_base(chain, q), end_pose(chain, q)[:3, 3]
    return np.vstack([J[:3] + skew(p) @ J[3:], J[3:]])


def rpy_jacobian(chain, q, in_base=base_jacobian):
    """Rows of the tool point's velocity, and of the rates of roll, pitch and yaw."""
    J = in_base(chain, q)
    _, pitch, yaw = roll_pitch_yaw(end_pose(chain, q))
    E = [
        [cos(yaw) * cos(pitch), -sin(yaw), 0],
        [sin(yaw) * cos(pitch), cos(yaw), 0],
        [-sin(pitch), 0, 1],
    ]
    return np.vstack([J[:3], np.linalg.solve(E, J[3:])])


def planar_chain(types, lengths, base):
    links = []
    for number, (kind, length) in enumerate(zip(types, lengths, strict=True), start=1):
        driven = {f"q{number}": 1}
        links.append([turn(Z, **driven) if kind == "R" else slide(X, **driven), slide(X, length)])
    links[0] = [slide(X, base[0]), slide([0, 1, 0], base[1]), turn(Z, base[2]), *links[0]]
    return [*links, []]


def dh_chain(dh, types, modified=False):
    links = []
    for number, ((a, alpha, d, theta), kind) in enumerate(zip(dh, types, strict=True), start=1):
        driven = {f"q{number}": 1}
        if kind == "R":
            on_z = [turn(Z, theta, **driven), slide(Z, d)]
        else:
            on_z = [turn(Z, theta), slide(Z, d, **driven)]
        on_x = [slide(X, a), turn(X, alpha)]
        links.append(on_x + on_z if modified else on_z + on_x)
    return [*links, []]


def screw_chain(screws, home, in_body=False):
    """Each exp([S] q) goes to a point on the axis, turns and advances there, and comes back."""
    links = []
    for number, screw in enumerate(screws, start=1):
        w, v, driven = screw[:3], screw[3:], {f"q{number}": 1}
        point = np.cross(w, v)
        turning = [
            slide(point, 1),
            turn(w, **driven),
            slide(w * (w @ v), **driven),
            slide(point, -1),
        ]
        links.append(turning if w.any() else [slide(v, **driven)])
    vector = log_of_rotation(home[:3, :3])
    angle = np.linalg.norm(vector)
    to_home = [slide(home[:3, 3], 1), turn(vector / angle if angle else Z, angle)]
    return [to_home + links[0], *links[1:], []] if in_body else [*links, to_home]


def by_differences(chain, q, h=1e-6):
    """The rows (v, ω) in base axes, from central differences of the pose."""
    columns = []
    for step in h * np.eye(len(q)):
        ahead, behind = end_pose(chain, q + step), end_pose(chain, q - step)
        turned = log_of_rotation(ahead[:3, :3] @ behind[:3, :3].T)
        columns.append(np.concatenate([ahead[:3, 3] - behind[:3, 3], turned]) / (2 * h))
    return np.transpose(columns)
