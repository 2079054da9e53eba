"""The costly part of a Key, computed when a student is first wrong and kept for the class."""

from __future__ import annotations

from collections.abc import Sequence
from functools import cache, cached_property, lru_cache
from typing import Any

import numpy as np

from grader.errors import GraderFault
from grader.key import Clues, ExerciseFacts, Numbers, WrongAnswers
from grader.keying.clues import clues_of
from grader.keying.sheet import Sheet, blamed_on
from grader.keying.slipping import Slipper
from grader.keying.tables import Tables
from grader.spec.custom_tasks import place_of_fault


class LiveOracle:
    def __init__(
        self, sheet: Sheet, facts: ExerciseFacts, sheets: Sequence[Sheet], for_students: bool
    ) -> None:
        self._sheet, self._sheets, self._facts = sheet, sheets, facts
        self._slipper = Slipper(sheet, facts)
        # A practice Key must judge as its file will, which can run no task.
        self._for_students = for_students
        self._table = cache(self._build_table)
        self._replayed = lru_cache(maxsize=512)(lambda slips: self._tables.replay(slips))

    @cached_property
    def _tables(self) -> Tables:
        return Tables(self._slipper)

    @cached_property
    def _clues(self) -> Clues:
        with blamed_on(self._sheet.exercise):
            return Clues() if self._facts.secret else clues_of(self._slipper, self._sheets)

    def _build_table(self, count: int) -> WrongAnswers:
        if self._facts.form_only:  # the wrong answers would give the right one away
            nothing = np.zeros((0, 1, 1))
            return WrongAnswers(
                slips=[], combinations=np.zeros((0, count)), cases=1, sketches=nothing
            )
        with blamed_on(self._sheet.exercise):
            return self._tables.table(count)

    def wrong_answers(self, count: int) -> WrongAnswers:
        return self._table(count)

    def clues(self) -> Clues:
        return self._clues

    def replay(self, slips: Sequence[int]) -> Numbers | None:
        return None if self._for_students else self._replayed(tuple(slips))

    def accepts(self, case: int, answer: Any) -> bool | None:
        task, batches = self._sheet.exercise.task, self._sheet.batches
        if task.accepts is None or self._for_students:
            return None
        one = batches[0].take(case) if len(batches) == 1 else batches[case].take(0)
        try:
            return bool(task.accepts(one, answer))
        except Exception as error:
            place = place_of_fault(error, task.accepts.__code__.co_filename)
            raise GraderFault(f"the comparison of {task.name} failed: {place or error}.") from error
