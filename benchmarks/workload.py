"""The work that every grader gets: four exercises of 50 cases on the planar RR arm."""

from __future__ import annotations

import random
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


def write_class(folder: Path, count: int) -> Path:
    folder.mkdir(parents=True)
    for index in range(count):
        (folder / f"s{index:05}.py").write_text(submission(index))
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


def wrong_six_axis(solution: str) -> dict[str, str]:
    """Two wrong solutions of the six-axis assignment, both spoiling most of its exercises."""
    twist, row = "[pi / 2, 0, pi / 2, -pi / 2, pi / 2, 0]", "[st, ct * ca, -ct * sa, a * st]"
    assert twist in solution and row in solution
    return {
        "a named mistake": solution.replace(twist, "[pi / 2, 0, pi / 2, pi / 2, pi / 2, 0]"),
        "no name fits": solution.replace(row, "[st, ct * ca, -ct * sa, a * st * st]"),
    }
