"""What a task's functions are given: one case, or many along a first axis."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

import numpy as np

from grader.mistakes import of_the_jacobian, of_the_pose
from grader.model.case import CaseData, joined
from reference.arrays import Array
from reference.expression import Expression


class Case(CaseData):
    def pose(self) -> Array:
        """The tool's pose (4, 4) in the base frame."""
        return of_the_pose.pose(self)

    def jacobian(self, *, for_wrench: bool = False) -> Array:
        """The Jacobian (m, n) in the exercise's space, frame, order and kind."""
        return of_the_jacobian.jacobian(self, for_wrench)

    def vector(self, entries: Sequence[Expression]) -> Array:
        """Formulas in the robot's params, as a vector for each case."""
        values = [entry.evaluate(self.params) for entry in entries]
        return np.stack(np.broadcast_arrays(self.q[..., 0], *values)[1:], axis=-1)


def interleaved(cases: Sequence[Case]) -> Case:
    """One batch that takes from each of `cases` in turn, so that every prefix is a fair mix."""
    positions = np.concatenate([(np.arange(len(case)) + 0.5) / max(len(case), 1) for case in cases])
    return joined(cases).take(positions.argsort(kind="stable"))


def objects(items: Sequence[Any]) -> Any:
    """Strings or lists as an array with one element for each case."""
    array = np.empty(len(items), dtype=object)
    for index, item in enumerate(items):
        array[index] = item
    return array
