"""A small assignment, its bundle, and ways to run what an instructor or a student would."""

import os
import subprocess
import sys
from functools import cache

from click.testing import CliRunner

from grader.cli import kinegrade
from grader.publish import publish_files
from grader.spec import assignment_from_files

SPEC = """\
id: two-links
title: Two links
robots:
  arm:
    chain: Rz(q1) Tx(l1) Rz(q2) Tx(l2)
    params: {l1: 0.7, l2: 0.3}
    space: xy
exercises:
  - {function: tip, task: position}
  - {function: jacobian, task: jacobian, points: 2}
"""
SOLUTION = """\
from numpy import cos, sin

L1, L2 = 0.7, 0.3


def tip(q):
    a, b = q[0], q[0] + q[1]
    return [L1 * cos(a) + L2 * cos(b), L1 * sin(a) + L2 * sin(b)]


def jacobian(q):
    x, y = tip(q)
    b = q[0] + q[1]
    return [[-y, -L2 * sin(b)], [x, L2 * cos(b)]]
"""
# Both functions take q2 for q1 + q2; the Jacobian is the derivative of that wrong tip.
ABSOLUTE_ANGLES = """\
from numpy import cos, sin


def tip(q):
    return [0.7 * cos(q[0]) + 0.3 * cos(q[1]), 0.7 * sin(q[0]) + 0.3 * sin(q[1])]


def jacobian(q):
    return [[-0.7 * sin(q[0]), -0.3 * sin(q[1])], [0.7 * cos(q[0]), 0.3 * cos(q[1])]]
"""


def write(folder, files):
    for name, content in files.items():
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        (folder / name).write_bytes(content.encode() if isinstance(content, str) else content)
    return folder


def contents(folder):
    paths = (path for path in folder.rglob("*") if path.is_file())
    return {path.relative_to(folder).as_posix(): path.read_bytes() for path in paths}


@cache
def bundle_files():
    return publish_files(assignment_from_files({"a.yaml": SPEC.encode()}, "a.yaml"))


def unpack(folder, solution=None):
    return write(folder, bundle_files() | ({"solution.py": solution} if solution else {}))


def invoke(*arguments, typed=None):
    """Runs a command in this process. An InputError is raised, not printed."""
    words = list(map(str, arguments))
    return CliRunner().invoke(kinegrade, words, input=typed, catch_exceptions=False)


def python(folder, *arguments, executable=sys.executable, typed="", **variables):
    return subprocess.run(
        [executable, *arguments],
        cwd=folder,
        input=typed,
        capture_output=True,
        encoding="utf-8",
        env={**os.environ, "PYTHONUTF8": "1", **variables},
        timeout=120,
    )
