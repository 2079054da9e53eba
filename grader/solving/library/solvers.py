from itertools import product

import numpy as np
from numpy import pi

from grader.solving.library.chains import base_jacobian, end_pose


def descend(chain, goal, rows, q, limits=None, enough=1):
    """Damped Newton steps from each row of q toward a pose. Gives the rows that arrive.

    `rows` are the entries of (v, ω) that count. It stops once `enough` have arrived.
    """
    q = np.array(q, dtype=float)
    for _ in range(40):
        T = end_pose(chain, q)
        # Half of the sum of these cross products is the missing rotation, where that is small.
        turned = np.cross(T[:, :3, :3], goal[:3, :3], axis=-2).sum(axis=-1) / 2
        error = np.hstack([goal[:3, 3] - T[:, :3, 3], turned])[:, rows, None]
        miss = np.linalg.norm(error, axis=1, keepdims=True)
        arrived = miss.ravel() < 1e-10
        if 5 in rows:  # the cross products vanish half a turn away too
            arrived &= np.abs(T[:, :3, :3] - goal[:3, :3]).max(axis=(1, 2)) < 0.1
        if arrived.sum() >= enough:
            break
        J = base_jacobian(chain, q)[:, rows]
        Jt = J.transpose(0, 2, 1)
        damping = (0.1 * miss**2 + 1e-12) * np.eye(len(rows))
        q = q + (Jt @ np.linalg.solve(J @ Jt + damping, error))[..., 0]
        if limits is not None:
            q = np.clip(q, *np.transpose(limits))
    return q[arrived]


def starts(ranges, count, seed=0):
    """Configurations that are spread over the joints' ranges, the same on every run."""
    return np.random.default_rng(seed).uniform(*np.transpose(ranges), (count, len(ranges)))


def one_solution(chain, goal, rows, ranges, limits=None, rounds=10):
    """None where no start arrives."""
    for seed in range(rounds):
        found = descend(chain, goal, rows, starts(ranges, 40, seed), limits)
        if len(found):
            return found[0]
    return None


def wrapped(angles):
    return (angles + pi) % (2 * pi) - pi


def every_solution(chain, goal, rows, ranges, turning):
    """The different ends of many descents. Whole turns of the `turning` joints do not count."""
    distinct = []
    count = 10 * len(ranges) ** 2
    for q in descend(chain, goal, rows, starts(ranges, count), enough=0.9 * count):
        gaps = [np.where(turning, wrapped(q - other), q - other) for other in distinct]
        if all(np.abs(gap).max() > 1e-4 for gap in gaps):
            distinct.append(np.where(turning, wrapped(q), q))
    return np.reshape(distinct, (-1, len(ranges)))


def within(solutions, ranges, turning):
    """Those that whole turns of the `turning` joints bring within the ranges."""
    low, high = np.transpose(ranges)
    moved = np.where(turning, low + (solutions - low) % (2 * pi), solutions)
    return moved[np.all((low <= moved) & (moved <= high), axis=1)]


def kernel(A):
    """A basis of the null space, one vector in each row."""
    _, values, rows = np.linalg.svd(A)
    return rows[np.sum(values > 1e-9) :]


def made_singular(jacobian_at, q, joints):
    """Moves these joints by Newton's method, until J's smallest singular value vanishes."""

    def smallest(q):
        return np.linalg.svd(jacobian_at(q), compute_uv=False)[-1]

    q, moves = np.array(q, dtype=float), np.eye(len(q))[joints]
    for _ in range(60):
        value = smallest(q)
        if value < 1e-12:
            break
        h = min(1e-6, value / 100)
        slope = np.array([smallest(q + h * move) - value for move in moves]) / h
        q[joints] -= np.clip(value * slope / (slope @ slope), -0.3, 0.3)
    return q


def velocity_corners(J, limits):
    """The corner that lies farthest in a direction has each joint at the limit that helps."""
    edges = [edge for edge in (J * limits).T if np.linalg.norm(edge) > 1e-9]
    corners = []
    for edge, side in product(edges, (1, -1)):
        direction = side * (np.array([-edge[1], edge[0]]) + 1e-6 * edge)
        corners.append(sum(np.sign(direction @ other) * other for other in edges))
    return np.array(corners)


def force_corners(J, limits):
    """At a corner, two joints are at their limits and no other is beyond its own."""
    corners = []
    for i, j in zip(*np.triu_indices(len(limits), 1), strict=True):
        if abs(np.linalg.det(J[:, [i, j]])) < 1e-9:
            continue
        for signs in product((1, -1), repeat=2):
            force = np.linalg.solve(J[:, [i, j]].T, signs * limits[[i, j]])
            if np.all(np.abs(J.T @ force) <= limits + 1e-9):
                corners.append(force)
    return np.array(corners)


FREEDOMS = {"fixed": 0, "R": 1, "P": 1, "H": 1, "C": 2, "U": 2, "S": 3}


def two_link_solutions(target, upper, fore):
    """Both elbows by the law of cosines, or neither."""
    x, y = target
    cosine = (x**2 + y**2 - upper**2 - fore**2) / (2 * upper * fore)
    if abs(cosine) > 1:
        return np.empty((0, 2))
    q2 = np.array([1, -1]) * np.arccos(cosine)
    q1 = np.arctan2(y, x) - np.arctan2(fore * np.sin(q2), upper + fore * np.cos(q2))
    return np.column_stack([q1, q2])
