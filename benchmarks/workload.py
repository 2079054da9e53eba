"""The work that every grader gets, on the planar RR arm, and wrong answers on a six-axis arm."""

from __future__ import annotations

import random
from collections.abc import Callable
from pathlib import Path

import numpy as np

SPEC = """\
id: benchmark
robots:
  arm:
    chain: Rz(q1) Tx(l1) Rz(q2) Tx(l2)
    params: {l1: [0.5, 1.0], l2: [0.2, 0.45]}
    space: xy
exercises:
  - {function: tip, task: position, cases: 50}
  - {function: jacobian, task: jacobian, cases: 50}
  - {function: is_singular, task: is_singular, det_below: 1e-3, cases: 50}
  - {function: torques, task: joint_torques, cases: 50}
"""

RIGHT = """\
import numpy as np
from numpy import cos, sin


def tip(q, l1, l2):
    q1, q2 = q
    return np.array([l1 * cos(q1) + l2 * cos(q1 + q2), l1 * sin(q1) + l2 * sin(q1 + q2)])


def jacobian(q, l1, l2):
    q1, q2 = q
    return np.array([
        [-l1 * sin(q1) - l2 * sin(q1 + q2), -l2 * sin(q1 + q2)],
        [l1 * cos(q1) + l2 * cos(q1 + q2), l2 * cos(q1 + q2)],
    ])


def is_singular(q, l1, l2):
    return abs(np.linalg.det(jacobian(q, l1, l2))) < 1e-3


def torques(q, force, l1, l2):
    return jacobian(q, l1, l2).T @ force
"""

# Most of these spoil several exercises. The last two have no name, which is the slowest path.
_MISTAKES = [
    ("q1, q2 = q", "q1, q2 = np.radians(q)"),
    ("(q1 + q2)", "(q2)"),
    (").T @ force", ") @ force"),
    ("abs(np.linalg.det(jacobian(q, l1, l2)))", "np.linalg.det(jacobian(q, l1, l2))"),
    (", -l2 * sin(q1 + q2)]", ", l2 * sin(q1 + q2)]"),
    ("l2 * cos(q1 + q2)],", "l1 * cos(q1 + q2)],"),
    ("l1 * cos(q1) + l2 * cos(q1 + q2), l1", "l1 * cos(q1) + l2 * cos(q1 * {noise}), l1"),
    ("[-l1 * sin(q1) -", "[-l1 * sin(q1 * {noise}) -"),
]
WRONG = RIGHT.replace(*_MISTAKES[1])
FUNCTIONS = ("tip", "jacobian", "is_singular", "torques")


def submission(index: int) -> str:
    """Every third one is wrong, and no two are the same text."""
    dice, source = random.Random(index), RIGHT
    if index % 3 == 2:
        old, new = dice.choice(_MISTAKES)
        source = source.replace(old, new.format(noise=round(dice.uniform(1.2, 3), 4)))
    return f"{source}\n\nATTEMPT = {index}\n"


def right_submission(index: int) -> str:
    return f"{RIGHT}\n\nATTEMPT = {index}\n"


def write_class(folder: Path, count: int, source_of: Callable[[int], str] = submission) -> Path:
    folder.mkdir(parents=True)
    for index in range(count):
        (folder / f"s{index:05}.py").write_text(source_of(index), "utf-8")
    return folder


def assertions() -> dict[str, str]:
    """For the other graders: each function's 50 cases, as code that asserts the answers."""
    right: dict = {}
    exec(RIGHT, right)
    rng, tests = np.random.default_rng(0), {}
    for name in FUNCTIONS:
        cases = []
        for _ in range(50):
            vectors = rng.uniform(-3, 3, (1 + (name == "torques"), 2))
            lengths = [rng.uniform(0.5, 1), rng.uniform(0.2, 0.45)]
            answer = np.asarray(right[name](*vectors, *lengths))
            cases.append((vectors.tolist(), lengths, answer.tolist()))
        tests[name] = (
            f"for vectors, lengths, answer in {cases!r}:\n"
            f"    assert np.allclose({name}(*np.array(vectors), *lengths), answer)\n"
        )
    return tests


def six_axis(*edits: tuple[str, str]) -> str:
    """The six-axis assignment's solution, with each (old, new) replaced."""
    source = (Path(__file__).parent.parent / "assignments/six-axis/solution.py").read_text("utf-8")
    for old, new in edits:
        if source.count(old) != 1:
            raise ValueError(f"the six-axis solution no longer holds {old!r} once")
        source = source.replace(old, new)
    return source


# Both of these spoil most of the nine exercises.
WRONG_CONSTANT = ("D1, D6 = 0.9, 0.15", "D1, D6 = 0.9, 0.18")
WRONG_TWIST = ("-pi / 2, pi / 2, 0]", "pi / 2, pi / 2, 0]")
# Every exercise is wrong in a way that no mistake, robot or edit explains, so every search runs.
NAMELESS = (
    ("-ct * sa, a * st]", "-ct * sa, a * st * st]"),
    ("arm = [arctan2(y, x), q2,", "arm = [np.tanh(y * x), q2**3,"),
    ("np.cross(axes, levers).T", "np.cross(axes, levers**3).T"),
    ('sin(q[4]), "elbow": cos(q[2])', 'sin(q[4] * q[4] + 1), "elbow": cos(q[2] ** 3)'),
    ('< 1e-9), "none")', '< sin(9 * q[0])), "none")'),
    ("back @ wrench[3:], back", "back @ np.tanh(wrench[3:]), back"),
    ("np.cross(points_on_axes(a2, d4), AXES)", "np.cross(np.exp(points_on_axes(a2, d4)), AXES)"),
    ("[linear @ HOME", "[np.tanh(linear) @ HOME"),
    ("q[::-1], strict", "np.sinh(q[::-1]), strict"),
)
# A place in the DH table, and the same with a number that no table of known mistakes holds.
_CONSTANTS = [
    ("D1, D6 = 0.9,", "D1, D6 = 1{number},"),
    ("= 0.9, 0.15", "= 0.9, 0{number}"),
    ("a, alpha = [0, a2,", "a, alpha = [0{number}, a2,"),
    ("[D1, 0, 0, d4,", "[D1, 0, 0{number}, d4,"),
    ("[pi / 2, 0, pi / 2,", "[pi / 2, 0{number}, pi / 2,"),
]


def six_axis_submission(index: int) -> str:
    """Every third one describes a robot of its own, which only recovery can name."""
    if index % 3 != 2:
        return f"{six_axis()}\n\nATTEMPT = {index}\n"
    old, new = _CONSTANTS[index // 3 % len(_CONSTANTS)]
    return six_axis((old, new.format(number=f".{2003 + 17 * index}")))
