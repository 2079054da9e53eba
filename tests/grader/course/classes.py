"""A small assignment, example submissions to it, and ways to build a class."""

import csv
import io
import zipfile
from types import SimpleNamespace

from grader.model.answers import Workspace

SPEC = """\
format: 1
id: two-links
title: Two links
robots:
  arm:
    chain: Rz(q1) Tx(0.5) Rz(q2) Tx(0.3)
    joints: {q1: [-pi, pi], q2: [-pi, pi]}
    space: xy
exercises:
  - {function: tip, task: position, points: 4, cases: 10}
  - {function: jacobian, task: jacobian, points: 6, cases: 10}
"""
TIP = """\
from math import cos, sin, radians

def tip(q):
    a, b = q[0], q[0] + q[1]
    return [0.5 * cos(a) + 0.3 * cos(b), 0.5 * sin(a) + 0.3 * sin(b)]
"""
JACOBIAN = """
def jacobian(q):
    s1, s12, c1, c12 = sin(q[0]), sin(q[0] + q[1]), cos(q[0]), cos(q[0] + q[1])
    return [[-0.5 * s1 - 0.3 * s12, -0.3 * s12], [0.5 * c1 + 0.3 * c12, 0.3 * c12]]
"""
RIGHT = TIP + JACOBIAN  # 10 points; TIP alone earns 4
DEGREES = RIGHT.replace("q[0], q[0] + q[1]\n", "radians(q[0]), radians(q[0] + q[1])\n")  # 6
BROKEN_NOTEBOOK = '{"cells": [{"cell_type": "code", "sour'

_TASK = SimpleNamespace(mistakes={"own-slip": "A custom hint."})
# What the parts that do no grading read of an Assignment.
OUTLINE = SimpleNamespace(
    id="two-links",
    title="Two links",
    max_score=10.0,
    workspace=Workspace(functions=("tip", "jacobian")),
    exercises=[
        SimpleNamespace(name="tip", points=4.0, task=_TASK),
        SimpleNamespace(name="jacobian", points=6.0, task=_TASK),
    ],
)


def write(path, content):
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_bytes(content.encode() if isinstance(content, str) else content)
    return path


def write_folder(folder, files):
    for name, content in files.items():
        write(folder / name, content)
    return folder


def zipped(files):
    buffer = io.BytesIO()
    with zipfile.ZipFile(buffer, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, content in files.items():
            archive.writestr(name, content)
    return buffer.getvalue()


def write_spec(tmp_path):
    return write(tmp_path / "spec" / "assignment.yaml", SPEC)


def numbered_class(folder, size):
    """Distinct files that earn 10, 6 and 4 points in turn. Returns the right total for each."""
    kinds = [(RIGHT, "10"), (DEGREES, "6"), (TIP, "4")]
    for number in range(size):
        write(folder / f"s{number}.py", f"{kinds[number % 3][0]}# {number}\n")
    return {f"s{number}": kinds[number % 3][1] for number in range(size)}


def read_csv(path):
    with path.open(encoding="utf-8-sig", newline="") as file:
        return list(csv.DictReader(file))


def totals(out):
    return {row["student"]: row["total"] for row in read_csv(out / "grades.csv")}
