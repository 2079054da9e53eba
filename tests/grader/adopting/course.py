"""Small specs and solutions in other conventions."""

from grader.grading import Grader
from grader.keys.build import build_key
from grader.spec.loader import assignment_from_files

# An elbow arm. `pose` and `jacobian` take radians, and give lengths in the unit of `L`.
CHAIN = "Rz(q1) Tz(400 mm) Ry(-q2) Tx(31 cm) Ry(-q3) Tx(0.26)"
ELBOW = """import numpy as np
L = np.array([400, 310, 260]) * {per_mm}

def pose(q):
    c1, s1, c, s = np.cos(q[0]), np.sin(q[0]), np.cos(q[1] + q[2]), np.sin(q[1] + q[2])
    r = L[1] * np.cos(q[1]) + L[2] * c
    z = L[0] + L[1] * np.sin(q[1]) + L[2] * s
    return np.array(
        [[c1 * c, -s1, -c1 * s, c1 * r], [s1 * c, c1, -s1 * s, s1 * r], [s, 0, c, z], [0, 0, 0, 1]]
    )

def jacobian(q):
    tip, side = pose(q)[:3, 3], [np.sin(q[0]), -np.cos(q[0]), 0]
    elbow = tip - L[2] * pose(q)[:3, 0]
    joints = [([0, 0, 1], np.zeros(3)), (side, [0, 0, L[0]]), (side, elbow)]
    return np.array([[*np.cross(axis, tip - at), *axis] for axis, at in joints]).T

def solve(p):
    r, z = np.hypot(p[0], p[1]), p[2] - L[0]
    q3 = np.arccos((r * r + z * z - L[1] ** 2 - L[2] ** 2) / (2 * L[1] * L[2]))
    q2 = np.arctan2(z, r) - np.arctan2(L[2] * np.sin(q3), L[1] + L[2] * np.cos(q3))
    return np.array([np.arctan2(p[1], p[0]), q2, q3])
"""
IN_MM, IN_METRES = ELBOW.format(per_mm=1), ELBOW.format(per_mm=0.001)


def spec(*exercises, top="", chain=CHAIN, robot=""):
    listed = "".join(f"  - {{{exercise}}}\n" for exercise in exercises)
    return f"id: lab\n{top}\nrobots:\n  arm:\n    chain: {chain}\n    {robot}\nexercises:\n{listed}"


def load(text, **files):
    others = {f"{name}.py": source.encode() for name, source in files.items()}
    return assignment_from_files({"assignment.yaml": text.encode(), **others}, "assignment.yaml")


def grade(sandbox, text, code, **files):
    """The results by exercise. `code` is solution.py, or the files by name."""
    handed_in = code if isinstance(code, dict) else {"solution.py": code}
    grader = Grader(build_key(load(text, **files), "1"), sandbox=sandbox)
    result = grader.grade({name: source.encode() for name, source in handed_in.items()}, "")
    assert not result.problem, result.problem
    return {exercise.name: exercise for exercise in result.exercises}
