"""Runs a task as a student with given mistakes would have written it."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace
from functools import cached_property

import numpy as np

from grader.compare.comparisons import COMPARISONS, canonical
from grader.compare.layout import pad, select
from grader.keys.drawn import DrawnExercise
from grader.mistakes.of_the_robot import Edit, Editor
from grader.model.arrays import Array, Indices
from grader.model.key import Mistake, Question
from grader.tasks.case import Case
from grader.tasks.sampling import answers

NO_EDITS = np.zeros((1, 0), dtype=int)
# Code with some mistakes fails, say on a singular matrix, and then explains no numbers.
_FAILURES = (ValueError, ArithmeticError, IndexError)


class TaskRunner:
    def __init__(self, drawn: DrawnExercise, question: Question) -> None:
        self.drawn, self.question, self.task = drawn, question, drawn.exercise.task
        self._editors: dict[int, Editor] = {}

    def _editor(self, batch: int) -> Editor:
        if batch not in self._editors:
            self._editors[batch] = Editor(self.drawn.batches[batch], self.task.takes_q)
        return self._editors[batch]

    @cached_property
    def edits(self) -> list[Edit]:
        editable = self.drawn.exercise.setup.robot and self.task.robot_mistakes
        return self._editor(0).edits if editable else []

    @cached_property
    def own_mistakes(self) -> list[Mistake]:
        """Those that the task asks about while it computes the right answer."""
        offered: dict[Mistake, None] = {}
        for case in self.drawn.first(self.drawn.practice):
            answers(self.task, replace(case, offered=offered, memo={}))
        return list(offered)

    def edited(self, cases: int, rows: Indices) -> list[Case]:
        """The first `cases` cases, once for each row of edits."""
        batches = self.drawn.first(cases)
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
        except _FAILURES:
            return np.full((rows, count, cases.expected.shape[1]), np.nan)
        result: Array = values.reshape(rows, count, -1)
        return result

    def _one(self, case: Case, shape: tuple[int, ...]) -> Array:
        try:
            return np.asarray(answers(self.task, case)[0])
        except _FAILURES:
            return np.full(shape, np.nan)

    def _raw(self, case: Case, rows: int, mistakes: Sequence[Mistake]) -> Array:
        case, shape = replace(case, mistakes=frozenset(mistakes)), self.question.cases.raw.shape[1:]
        if self.task.batched or rows == 1:
            given = answers(self.task, case)
        else:
            given = [self._one(case.take([index]), shape) for index in range(len(case))]
        if COMPARISONS[self.question.returns.meaning].collection:
            given = pad(list(given), (max(1, *map(len, given), shape[0]), shape[1]), np.nan)
        elif isinstance(given, list) or given.shape[1:] != shape:
            given = pad(list(given), shape, 0.0)
        raw: Array = given.reshape(rows, -1, *given.shape[1:])
        return raw
