"""The drawn cases of one exercise."""

from __future__ import annotations

import hashlib
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np

from grader.compare.layout import pad
from grader.errors import InputError
from grader.model.case import joined
from grader.model.key import Argument
from grader.spec.assignment import Exercise
from grader.spec.custom_tasks import place_of_fault
from grader.tasks.api import Unsuitable
from grader.tasks.arguments import as_passed, possible_arguments
from grader.tasks.builtin.catalogue import TASKS
from grader.tasks.case import Case
from grader.tasks.draw import Dice
from grader.tasks.edge_cases import edge_kinds
from grader.tasks.sampling import draw_cases
from reference.arrays import Array
from reference.errors import ModelError

# Under `pass_share`, a check has cases enough to allow this many misses. With fewer, one unlucky
# case would fail a solver that passes the grade.
_MISSES_IN_PRACTICE = 3
_MOST_PRACTICE_CASES = 60


@dataclass(frozen=True, eq=False)
class DrawnExercise:
    exercise: Exercise
    batches: list[Case]  # each on one robot; the practice cases come first
    practice: int

    def first(self, count: int) -> list[Case]:
        """The batches of the first `count` cases."""
        if len(self.batches) == 1:
            return [self.batches[0].take(slice(count))]
        return self.batches[:count]

    def inputs(self, batches: Sequence[Case]) -> list[list[Any]]:
        """This exercise's arguments for these cases."""
        return [row for case in batches for row in as_passed(case, self.arguments)]

    @cached_property
    def arguments(self) -> list[Argument]:
        possible = possible_arguments(self.exercise.task, self.exercise.setup)
        return [possible[name] for name in self.exercise.args]


def stacked(arrays: Sequence[Any], fill: float = 0.0) -> Array:
    """Arrays of one rank, padded to the largest."""
    arrays = [np.asarray(array) for array in arrays]
    shape = tuple(np.max([array.shape for array in arrays], axis=0).astype(int).tolist())
    padded: Array = pad(list(arrays), shape, fill)
    return padded


@contextmanager
def blamed_on(exercise: Exercise) -> Iterator[None]:
    """Turns what the instructor can mend into an error with their file and line."""
    subject = f'{exercise.place}: exercise "{exercise.name}"'
    task = exercise.task
    try:
        yield
    except (Unsuitable, ModelError) as error:
        raise InputError(f"{subject}: the task {task.name} cannot be set here: {error}.") from None
    except Exception as error:
        if TASKS.get(task.name) is task:
            raise
        fault = place_of_fault(error, task.answer.__code__.co_filename)
        cause = fault or f"the task {task.name} must give numbers ({error})"
        raise InputError(f"{subject}: {cause}.") from None


def _dice(*words: str) -> Dice:
    digest = hashlib.sha256("\0".join(words).encode("utf-8", "replace")).digest()
    return Dice(np.random.Generator(np.random.PCG64(int.from_bytes(digest, "big"))))


def _practice_count(exercise: Exercise) -> int:
    if exercise.pass_share == 1 or exercise.task.most_cases:
        return exercise.task.practice_cases
    enough = int(np.ceil(round(_MISSES_IN_PRACTICE / (1 - exercise.pass_share), 6)))
    return max(exercise.task.practice_cases, min(enough, _MOST_PRACTICE_CASES))


def _batches(exercise: Exercise, dice: Dice, count: int, practice: bool) -> list[Case]:
    batches = draw_cases(exercise.task, exercise.setup, dice, count, practice)
    if exercise.edge_share > 0:
        return batches
    return [case.take(np.array(edge_kinds(exercise.task, case)) == "") for case in batches]


def draw_exercise(assignment_id: str, exercise: Exercise, seed: str | None) -> DrawnExercise:
    """Each exercise has its own stream, so that editing one leaves the others' cases alone."""
    task, setup, names = exercise.task, exercise.setup, (assignment_id, exercise.name)
    # What an exam's bundle holds to check the form is none of the graded cases.
    stream = "form" if seed is None and not exercise.practice else "practice"
    if exercise.point is not None:
        return DrawnExercise(exercise, [exercise.point.case], 1)
    with blamed_on(exercise):
        batches = _batches(exercise, _dice(stream, *names), _practice_count(exercise), True)
        if not exercise.args:
            return DrawnExercise(exercise, [batches[0].take(slice(1))], 1)
        practice = sum(map(len, batches))
        if seed is not None:
            count = min(exercise.cases, task.most_cases or exercise.cases)
            batches += _batches(exercise, _dice("hidden", seed, *names), count, False)
    if not (setup.robot and setup.robot.random):
        batches = [joined(batches)]
    return DrawnExercise(exercise, batches, practice)
