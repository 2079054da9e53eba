"""Robots and right solutions, written without `reference`, that the tests then spoil."""

from functools import cache
from pathlib import Path
from tempfile import TemporaryDirectory

import numpy as np
from numpy import cos, sin
from scipy.linalg import expm

from grader.keys.file import key_to_bytes, read_key
from tests.elbow import judged, key_of

H = np.pi / 2
ROWS = [(0, H, 0.34), (0.41, 0, 0), (0.06, H, 0), (0, -H, 0.37), (0, H, 0), (0, 0, 0.12)]
SIX_DH = """dh: [[0, pi/2, 0.34, q1], [0.41, 0, 0, q2], [0.06, pi/2, 0, q3],
  [0, -pi/2, 0.37, q4], [0, pi/2, 0, q5], [0, 0, 0.12, q6]]"""
SIX_CHAIN = """chain: Tz(0.34) Rz(q1) Ry(-q2) Tx(0.41) Ry(-q3) Tx(0.06) Rz(-q4) Tz(-0.37) Ry(-q5)
  Rz(-q6) Tz(-0.12) Rx(pi)"""
SIX_SCREWS = """screws: [[0, 0, 1, 0, 0, 0], [0, -1, 0, 0.34, 0, 0], [0, -1, 0, 0.34, 0, -0.41],
  [0, 0, -1, 0, 0.47, 0], [0, -1, 0, -0.03, 0, -0.47], [0, 0, -1, 0, 0.47, 0]],
  home: Tx(0.47) Tz(-0.15) Rx(pi)"""
AXES = [(0, 0, 1), (0, -1, 0), (0, -1, 0), (0, 0, -1), (0, -1, 0), (0, 0, -1)]
POINTS = [(0, 0, 0), (0, 0, 0.34), (0.41, 0, 0.34), (0.47, 0, 0), (0.47, 0, -0.03), (0.47, 0, 0)]
TIP = (0.47, 0, -0.15)
ELBOW = "chain: Tz(h) Rz(q1) Ry(-q2) Tx(a) Ry(-q3) Tx(b), params: {h: 0.02, a: 0.31, b: 0.26}"


def spec(robot, *exercises, extra=""):
    listed = ", ".join(f"{{{exercise}}}" for exercise in exercises)
    return f"id: test\nrobots: {{arm: {{{robot}}}}}\nexercises: [{listed}]\n{extra}"


def diagnosed(robot, task, function):
    """The result of one function on one task, which may carry further keys."""
    return judged(key_of(spec(robot, f"function: f, task: {task}")), f=function)["f"]


def said(result):
    return " ".join(result.findings)


@cache
def stored_key(text):
    """The practice Key as a student's check reads it."""
    with TemporaryDirectory() as folder:
        path = Path(folder, "practice.key")
        path.write_bytes(key_to_bytes(key_of(text, None)))
        return read_key(path)


def with_entry(items, index, value):
    return [*items[:index], value, *items[index + 1 :]]


def frames(q, rows=ROWS):
    out = [np.eye(4)]
    for angle, (a, alpha, d) in zip(q, rows, strict=True):
        c, s, ca, sa = cos(angle), sin(angle), cos(alpha), sin(alpha)
        link = [[c, -s * ca, s * sa, a * c], [s, c * ca, -c * sa, a * s], [0, sa, ca, d]]
        out.append(out[-1] @ np.array([*link, [0, 0, 0, 1]]))
    return np.array(out)


def jacobian(q, rows=ROWS):
    *joints, tool = frames(q, rows)
    return np.array([[*np.cross(f[:3, 2], tool[:3, 3] - f[:3, 3]), *f[:3, 2]] for f in joints]).T


def exponentials(q, axes=AXES, points=POINTS, tip=TIP, home=(1, -1, -1), unit=1):
    pose = np.eye(4)
    for angle, axis, point in zip(q, axes, points, strict=True):
        twist = np.zeros((4, 4))
        twist[:3, :3], twist[:3, 3] = np.cross(np.eye(3), axis), unit * np.cross(point, axis)
        pose = pose @ expm(twist * angle)
    last = np.diag([*home, 1.0])
    last[:3, 3] = np.multiply(tip, unit)
    return pose @ last


def elbow_ik(p, h=0.02, a=0.31, b=0.26, *, rise=None, clip=True):
    r, z = np.hypot(p[0], p[1]), p[2] - h
    cosine = (r * r + z * z - a * a - b * b) / (2 * a * b)
    with np.errstate(invalid="ignore"):
        bend = np.arccos(np.clip(cosine, -1, 1) if clip else cosine)
    shoulder = (rise or np.arctan2)(z, r) - np.arctan2(b * sin(bend), a + b * cos(bend))
    return np.array([np.arctan2(p[1], p[0]), shoulder, bend])
