import numpy as np
from numpy import cos, sin


def walk(q, types, lengths, base):
    """(x, y, angle) of the base, then of each link's far end."""
    frames = [np.array(base, dtype=float)]
    for value, kind, length in zip(q, types, lengths, strict=True):
        turn, step = (value, length) if kind == "R" else (0, value + length)
        angle = frames[-1][2] + turn
        frames.append(frames[-1] + [step * cos(angle), step * sin(angle), turn])
    return np.array(frames)


def link_frames(q, types, lengths, base):
    ends = walk(q, types, lengths, base)[1:]
    return np.array([[[cos(a), -sin(a), x], [sin(a), cos(a), y], [0, 0, 1]] for x, y, a in ends])


def fk(q, types, lengths, base):
    return walk(q, types, lengths, base)[-1]


def jacobian_size(types, lengths, base):
    n = len(types)
    return 3, n, "underactuated" if n < 3 else "redundant" if n > 3 else "fully actuated"


def numeric_jacobian(q, types, lengths, base):
    h, robot = 1e-6, (types, lengths, base)
    changes = [fk(q + step, *robot) - fk(q - step, *robot) for step in h * np.eye(len(q))]
    return np.transpose(changes) / (2 * h)


def jacobian(q, types, lengths, base):
    *joints, (tip_x, tip_y, _) = walk(q, types, lengths, base)
    columns = [
        [y - tip_y, tip_x - x, 1] if kind == "R" else [cos(angle), sin(angle), 0]
        for kind, (x, y, angle) in zip(types, joints, strict=True)
    ]
    return np.transpose(columns)


def link_velocities(q, qdot, types, lengths, base):
    frames = walk(q, types, lengths, base)
    velocity, omega, rows = np.zeros(2), 0.0, []
    for kind, rate, start, end in zip(types, qdot, frames[:-1], frames[1:], strict=True):
        if kind == "R":
            omega += rate
        else:
            velocity += rate * np.array([cos(start[2]), sin(start[2])])
        velocity += omega * np.array([start[1] - end[1], end[0] - start[0]])
        rows.append([*velocity, omega])
    return np.array(rows)
