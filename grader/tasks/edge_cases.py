"""Which of the drawn cases are edge cases, and of what kind.

The kinds are the names in `grader.diagnosis.special_cases.PLACES`. An ordinary case has "".
"""

from __future__ import annotations

import numpy as np

from grader.tasks.api import Task
from grader.tasks.case import Case
from reference.arrays import Array

_EXACT = 1e-12
_NEARLY = 1e-6


def by_angle(rotation_vectors: Array, zero: str = "no-rotation") -> list[str]:
    angles = np.linalg.norm(rotation_vectors, axis=-1)
    kinds = [angles < _EXACT, angles < _NEARLY, angles > np.pi - _NEARLY]
    return list(np.select(kinds, [zero, "tiny-rotation", "half-turn"], "").tolist())


def _by_configuration(case: Case, limits: Array) -> list[str]:
    """The cases of `Draw.edges`."""
    turning = case.q[:, case.robot.revolute]
    square = np.abs(np.sin(2 * turning)) < _EXACT
    kinds = [
        ~case.q.any(axis=1),
        square.all(axis=1) & square.any(axis=1),
        (case.q[..., None] == limits).any(axis=(1, 2)),
    ]
    return list(np.select(kinds, ["zero-q", "quarter-turns", "limit"], "").tolist())


def edge_kinds(task: Task, case: Case) -> list[str]:
    spec = case.setup.robot
    if task.edge_kinds is not None:
        return task.edge_kinds(case)
    if spec and spec.model and task.takes_q and task.draw is None:
        return _by_configuration(case, spec.limits)
    return [""] * len(case)
