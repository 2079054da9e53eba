"""Runs a task as a student with given mistakes would have written it."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace
from functools import cached_property

import numpy as np

from grader.compare.comparisons import canonical
from grader.compare.layout import select
from grader.keys.rerun import FAILURES, TaskRerun
from grader.mistakes.of_the_robot import Edit, Editor
from grader.model.arrays import Array, Indices
from grader.model.mistake import Mistake
from grader.tasks.case import Case

NO_EDITS = np.zeros((1, 0), dtype=int)


class TaskRunner:
    def __init__(self, rerun: TaskRerun) -> None:
        self.rerun, self.question, self.task = rerun, rerun.question, rerun.task
        self.setup = rerun.batches[0].setup
        self._editors: dict[int, Editor] = {}

    def _editor(self, batch: int) -> Editor:
        if batch not in self._editors:
            self._editors[batch] = Editor(self.rerun.batches[batch], self.task.takes_q)
        return self._editors[batch]

    @cached_property
    def edits(self) -> list[Edit]:
        editable = self.task.has_robot_mistakes(self.setup)
        return self._editor(0).edits if editable else []

    def edited(self, cases: int, rows: Indices) -> list[Case]:
        """The first `cases` cases, once for each row of edits."""
        batches = self.rerun.first(cases)
        if rows.shape[1] == 0:
            return batches
        return [self._editor(index).applied(case, rows) for index, case in enumerate(batches)]

    def run(self, batches: Sequence[Case], rows: int, mistakes: Sequence[Mistake]) -> Array:
        """Canonical answers (rows, cases, entries); NaN where such code gives none that fits."""
        cases, returns = self.question.cases, self.question.returns
        count = sum(map(len, batches)) // rows
        try:
            with np.errstate(all="ignore"):
                raw = np.concatenate([self._raw(case, rows, mistakes) for case in batches], axis=1)
                index = np.tile(np.arange(count), rows)
                flat = raw.reshape(rows * count, *raw.shape[2:])
                values = canonical(flat, cases.raw[index], select(cases.data, index), returns)
        except FAILURES:
            return np.full((rows, count, cases.expected.shape[1]), np.nan)
        result: Array = values.reshape(rows, count, -1)
        return result

    def _raw(self, case: Case, rows: int, mistakes: Sequence[Mistake]) -> Array:
        given = self.rerun.answers(replace(case, mistakes=frozenset(mistakes)))
        return given.reshape(rows, -1, *given.shape[1:])
