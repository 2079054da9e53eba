"""Runs an exercise's task again for the diagnosis, in a grade and in a student's check alike."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, fields, replace
from functools import cached_property
from typing import Any

import numpy as np

from grader.compare.comparisons import COMPARISONS
from grader.compare.layout import pad
from grader.model.arrays import Array
from grader.model.case import CaseData
from grader.model.key import Question
from grader.model.mistake import Mistake
from grader.tasks.api import Task
from grader.tasks.arguments import as_passed
from grader.tasks.case import Case
from grader.tasks.draw import Dice
from grader.tasks.sampling import answers, draw_cases

# With the practice cases, enough numbers to fix every constant of a seven-axis arm from positions.
_SPARE_CASES = 14
# Code with some mistakes fails, say on a singular matrix, and then explains no numbers.
FAILURES = (ValueError, ArithmeticError, IndexError)


@dataclass(frozen=True, eq=False)
class TaskRerun:
    task: Task
    question: Question
    batches: Sequence[Case]

    @property
    def provides(self) -> str:
        return self.task.provides

    @property
    def depends_on_constants(self) -> bool:
        return self.task.has_robot_mistakes(self.batches[0].setup)

    @cached_property
    def own_mistakes(self) -> list[Mistake]:
        offered: dict[Mistake, None] = {}
        for case in self.first(self.question.cases.practice):
            answers(self.task, replace(case, offered=offered, memo={}))
        return list(offered)

    def cases(self, count: int) -> list[CaseData]:
        return [*self.first(count)]

    def spare_cases(self) -> list[CaseData]:
        return [*self._spare]

    def arguments(self, case: CaseData) -> list[list[Any]]:
        return as_passed(_as_case(case), self.question.arguments)

    def answers(self, case: CaseData) -> Array:
        shape = self.question.cases.raw.shape[1:]
        try:
            with np.errstate(all="ignore"):
                given = answers(self.task, _as_case(case))
                if COMPARISONS[self.question.returns.meaning].collection:
                    return pad(list(given), (max(1, *map(len, given), shape[0]), shape[1]), np.nan)
                if isinstance(given, list) or given.shape[1:] != shape:
                    return pad(list(given), shape, 0.0)
                return np.asarray(given)
        except FAILURES:
            if self.task.batched or len(case) == 1 or case.own is not None:
                return np.full((len(case), *shape), np.nan)
        each = [self.answers(case.take([index]))[0] for index in range(len(case))]
        return pad(each, max(one.shape for one in each), np.nan)

    def first(self, count: int) -> list[Case]:
        if len(self.batches) == 1:
            return [self.batches[0].take(slice(count))]
        return list(self.batches[:count])

    @cached_property
    def _spare(self) -> list[Case]:
        if len(self.batches) > 1 or not self.question.arguments:
            return []
        dice = Dice(np.random.Generator(np.random.PCG64(0)))
        return draw_cases(self.task, self.batches[0].setup, dice, _SPARE_CASES, False)


def _as_case(case: CaseData) -> Case:
    if isinstance(case, Case):
        return case
    return Case(**{field.name: getattr(case, field.name) for field in fields(case)})
