"""A task that the diagnosis can run again: on another robot, or on the student's own kinematics."""

from __future__ import annotations

from typing import Any, Protocol

from grader.model.arrays import Array
from grader.model.case import CaseData
from grader.model.mistake import Mistake


class Rerun(Protocol):
    """Cases come in batches, each on one robot."""

    @property
    def provides(self) -> str:
        """What other answers can be built on, such as "pose" or "jacobian"; or ""."""

    @property
    def depends_on_constants(self) -> bool:
        """Whether a wrong length or angle of the robot shows in the answer."""

    @property
    def own_mistakes(self) -> list[Mistake]:
        """Those that the task asks about."""

    def cases(self, count: int) -> list[CaseData]:
        """The Key's first `count` cases."""

    def spare_cases(self) -> list[CaseData]:
        """Further cases, which are no secret and earn no points."""

    def arguments(self, case: CaseData) -> list[list[Any]]:
        """For each case of the batch, what the student's function is called with."""

    def answers(self, case: CaseData) -> Array:
        """The raw answers (cases, ...), with the case's mistakes. NaN where there is none."""
