"""The elbow arm that many tests grade, its closed forms, and quick ways to judge functions."""

from functools import cache

import numpy as np
from numpy import cos, sin

from grader.judge import judge
from grader.keys.build import build_key
from grader.reports.worded import in_language
from grader.sandbox.live import LiveSession
from grader.sources.choice import sources_for
from grader.spec import assignment_from_files

ROBOT = """\
format: 1
id: elbow-arm
title: Elbow arm
robots:
  arm:
    chain: Rz(q1) Tz(l1) Ry(-q2) Tx(l2) Ry(-q3) Tx(l3)
    joints: {q1: [-pi, pi], q2: [-90 deg, 90 deg], q3: [-pi, pi]}
    params: {l1: 0.4, l2: [0.3, 0.8], l3: [0.2, 0.6]}
    space: xyz
"""
SPEC = f"""{ROBOT}\
exercises:
  - {{function: tip, task: position, robot: arm, points: 1, cases: 50}}
  - {{function: fk, task: pose, robot: arm, points: 2}}
  - {{function: jacobian, task: jacobian, space: se3, frame: base, order: linear-first, points: 3}}
  - {{function: is_singular, task: is_singular, robot: arm, det_below: 1e-3, points: 2}}
  - {{function: torques, task: joint_torques, space: se3, frame: tool, order: angular-first,
     tolerance: 1e-3, points: 2}}
"""


def load(text, **files):
    named = {name.replace("_dot_", "."): content.encode() for name, content in files.items()}
    return assignment_from_files({"assignment.yaml": text.encode(), **named}, "assignment.yaml")


@cache
def key_of(text, seed="seed", **files):
    return build_key(load(text, **files), seed)


def with_exercises(*exercises, extra=""):
    return f"{ROBOT}{extra}\nexercises:\n" + "".join(f"  - {{{one}}}\n" for one in exercises)


def judged(key, data_file=None, **functions):
    """The results of the given functions' exercises, by name."""
    sources = sources_for(key, LiveSession(functions), lambda name: data_file)
    result = in_language(judge(key, sources, "example", functions), key.language)
    return {exercise.name: exercise for exercise in result.exercises}


def judged_one(function, name, spec=SPEC):
    return judged(key_of(spec), **{name: function})[name]


def tip(q, l2, l3):
    r = l2 * cos(q[1]) + l3 * cos(q[1] + q[2])
    return np.array([cos(q[0]) * r, sin(q[0]) * r, 0.4 + l2 * sin(q[1]) + l3 * sin(q[1] + q[2])])


def fk(q, l2, l3):
    c1, s1, c, s = cos(q[0]), sin(q[0]), cos(q[1] + q[2]), sin(q[1] + q[2])
    pose = np.eye(4)
    pose[:3, :3] = [[c1 * c, -s1, -c1 * s], [s1 * c, c1, -s1 * s], [s, 0, c]]
    pose[:3, 3] = tip(q, l2, l3)
    return pose


def jacobian(q, l2, l3):
    c1, s1, c, s = cos(q[0]), sin(q[0]), cos(q[1] + q[2]), sin(q[1] + q[2])
    r, h = l2 * cos(q[1]) + l3 * c, l2 * sin(q[1]) + l3 * s
    linear = [[-s1 * r, -c1 * h, -c1 * l3 * s], [c1 * r, -s1 * h, -s1 * l3 * s], [0, r, l3 * c]]
    return np.array([*linear, [0, s1, s1], [0, -c1, -c1], [1, 0, 0]])


def determinant(q, l2, l3):
    return -l2 * l3 * sin(q[2]) * (l2 * cos(q[1]) + l3 * cos(q[1] + q[2]))


def is_singular(q, l2, l3):
    return abs(determinant(q, l2, l3)) < 1e-3


def torques(q, wrench, l2, l3, jacobian=jacobian):
    rotation = fk(q, l2, l3)[:3, :3]
    return jacobian(q, l2, l3).T @ np.concatenate([rotation @ wrench[3:], rotation @ wrench[:3]])


def differentiated(function, step=1e-6):
    def derivative(q, *rest):
        nudges = step * np.eye(len(q))
        return np.array([function(q + h, *rest) - function(q - h, *rest) for h in nudges]).T / (
            2 * step
        )

    return derivative


SOLUTION = {f.__name__: f for f in (tip, fk, jacobian, is_singular, torques)}
