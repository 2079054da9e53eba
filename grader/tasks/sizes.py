"""How large an arm is, wherever it stands, and inputs that suit that size."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from typing import Any

import numpy as np

from grader.model.setup import Setup
from grader.tasks.case import Case
from reference import Robot
from reference.arrays import Array


def _extended(setup: Setup, robot: Robot, params: Mapping[str, Any]) -> Array:
    spec = setup.robot
    sliding = np.abs(spec.limits[~robot.revolute]).max(axis=1).sum() if spec and spec.model else 0.0
    size = robot.reach(params, mounting=False) + sliding
    return np.where(size > 0, size, 1.0)


def arm_size(case: Case) -> Array:
    """For each case, the arm's reach with its prismatic joints out."""
    return np.broadcast_to(_extended(case.setup, case.robot, case.params), len(case))


def arm_span(case: Case) -> Array:
    """How far apart two points of the workspace can be."""
    return 2 * arm_size(case)


def length_unit(setup: Setup) -> float:
    """A metre for an arm of ordinary size, and else the power of ten nearest to its size."""
    spec = setup.robot
    if spec is None or spec.model is None:
        return 1.0
    decades = np.log10(_extended(setup, spec.model, spec.typical_params))
    return 1.0 if abs(decades) < 1 else float(10 ** np.round(decades))


def either_way(setup: Setup, most: float, holds_length: Iterable[Any]) -> tuple[Any, Any]:
    """A range for each entry. Those with a length in their unit shrink and grow with the arm."""
    high = most * np.where(list(holds_length), length_unit(setup), 1.0)
    return -high, high
