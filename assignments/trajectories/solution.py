import numpy as np
from numpy import cos, sin


def powers(t, count):
    """The rows that take a polynomial's coefficients to its value and its two derivatives."""
    k = np.arange(count)
    return np.array([t**k, k * t ** np.maximum(k - 1, 0), k * (k - 1) * t ** np.maximum(k - 2, 0)])


def cubic_coefficients(start, end, start_velocity, end_velocity, duration):
    conditions = np.vstack([powers(0.0, 4)[:2], powers(duration, 4)[:2]])
    return np.linalg.solve(conditions, [start, start_velocity, end, end_velocity])


def cubic_move(start, end, duration, t):
    return powers(t, 4) @ cubic_coefficients(start, end, 0 * start, 0 * start, duration)


def quintic_move(start, end, duration, t):
    s = t / duration
    return start + (end - start) * (10 * s**3 - 15 * s**4 + 6 * s**5)


def quintic_segment(start, end, v0, v1, a0, a1, duration, t):
    conditions = np.vstack([powers(0.0, 6), powers(duration, 6)])
    return powers(t, 6) @ np.linalg.solve(conditions, [start, v0, a0, end, v1, a1])


def profile(start, end, duration, ramp, acceleration, t):
    a, left = np.sign(end - start) * acceleration, duration - t
    if t < ramp:
        return start + a * t**2 / 2, a * t, a
    if left > ramp:
        return start + a * ramp * (t - ramp / 2), a * ramp, 0
    return end - a * left**2 / 2, a * left, -a


def quickest(start, end, max_velocity, max_acceleration, t):
    distance = abs(end - start)
    speed = min(max_velocity, np.sqrt(distance * max_acceleration))
    ramp = speed / max_acceleration
    return profile(start, end, ramp + distance / speed, ramp, max_acceleration, t)


def on_time(start, end, duration, acceleration, t):
    ramp = duration / 2 - np.sqrt(duration**2 / 4 - abs(end - start) / acceleration)
    return profile(start, end, duration, ramp, acceleration, t)[0]


def straight_line(start, end, s):
    turn = start[:3, :3].T @ end[:3, :3]
    angle = np.arccos(np.clip((np.trace(turn) - 1) / 2, -1, 1))
    pose = (1 - s) * start + s * end
    if angle > 1e-6:
        axis = (turn - turn.T) / (2 * sin(angle))
        part = np.eye(3) + sin(s * angle) * axis + (1 - cos(s * angle)) * axis @ axis
        pose[:3, :3] = start[:3, :3] @ part
    return pose


def arc(start, end, s):
    motion = np.linalg.solve(start, end)
    angle, way = np.arctan2(motion[1, 0], motion[0, 0]), complex(*motion[:2, 2])
    share = s if abs(angle) < 1e-9 else np.expm1(1j * s * angle) / np.expm1(1j * angle)
    x, y, turned = (share * way).real, (share * way).imag, s * angle
    return start @ [[cos(turned), -sin(turned), x], [sin(turned), cos(turned), y], [0, 0, 1]]
