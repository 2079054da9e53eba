"""The costly part of a Key, computed when a student is first wrong and kept for the class."""

from __future__ import annotations

from collections.abc import Sequence
from functools import cache, cached_property, lru_cache
from typing import Any

from grader.errors import GraderFault
from grader.keys.drawn import DrawnExercise, blamed_on
from grader.keys.probes import probes_of
from grader.keys.rerun import TaskRerun
from grader.keys.tables import Tables
from grader.keys.task_runner import TaskRunner
from grader.model.arrays import Array
from grader.model.key import Probes, Question, WrongAnswers
from grader.spec.custom_tasks import place_of_fault
from grader.tasks.builtin.catalogue import TASKS


class ComputedDetails:
    def __init__(
        self,
        drawn: DrawnExercise,
        question: Question,
        all_drawn: Sequence[DrawnExercise],
        for_students: bool,
    ) -> None:
        self._drawn, self._all_drawn, self._question = drawn, all_drawn, question
        self._runner = TaskRunner(TaskRerun(drawn.exercise.task, question, drawn.batches))
        # A practice Key must judge as its file will, which has only the tables.
        self._for_students = for_students
        self._table = cache(self._build_table)
        self._replayed = lru_cache(maxsize=512)(lambda mistakes: self._tables.replay(mistakes))

    @cached_property
    def _tables(self) -> Tables:
        return Tables(self._runner)

    @cached_property
    def _probes(self) -> Probes:
        if self._question.secret:
            return Probes()
        with blamed_on(self._drawn.exercise):
            return probes_of(self._drawn, self._runner, self._all_drawn)

    def _build_table(self, count: int) -> WrongAnswers:
        if self._question.form_only:  # the wrong answers would give the right one away
            return WrongAnswers.none(count)
        with blamed_on(self._drawn.exercise):
            return self._tables.table(count)

    def wrong_answers(self, count: int) -> WrongAnswers:
        return self._table(count)

    def probes(self) -> Probes:
        return self._probes

    def rerun(self) -> TaskRerun | None:
        """A bundle holds no custom task, and a grade must say what a local check does."""
        exercise = self._drawn.exercise
        built_in = TASKS.get(exercise.task.name) is exercise.task
        if not built_in or exercise.setup.robot is None or self._question.form_only:
            return None
        return self._runner.rerun

    def replay(self, mistakes: Sequence[int]) -> Array | None:
        return None if self._for_students else self._replayed(tuple(mistakes))

    def accepts(self, case: int, answer: Any) -> bool | None:
        task, batches = self._drawn.exercise.task, self._drawn.batches
        if task.accepts is None or self._for_students:
            return None
        one = batches[0].take(case) if len(batches) == 1 else batches[case].take(0)
        try:
            return bool(task.accepts(one, answer))
        except Exception as error:
            place = place_of_fault(error, task.accepts.__code__.co_filename)
            raise GraderFault(f"the comparison of {task.name} failed: {place or error}.") from error
