"""The Keys of an assignment's variants under one seed, each built when it is first needed."""

from __future__ import annotations

from collections.abc import Iterator
from functools import cache, lru_cache

from grader.keys.build import build_key
from grader.model.key import Key
from grader.spec.assignment import Assignment
from grader.spec.variants import variant

_GRADED_WITH = 64  # Keys that keep their tables of wrong answers, which take some megabytes each


class VariantKeys:
    """An assignment without variants has the one Key, numbered 0."""

    def __init__(self, assignment: Assignment, seed: str) -> None:
        self._assignment, self._seed = assignment, seed
        self._count = len(assignment.variants)
        self._for_grading = lru_cache(_GRADED_WITH)(self._build)
        self._for_comparing = self._for_grading
        if self._count > _GRADED_WITH:
            self._for_comparing = cache(self._build)

    def _build(self, number: int) -> Key:
        return build_key(variant(self._assignment, number), self._seed)

    def __getitem__(self, number: int) -> Key:
        return self._for_grading(number)

    def others(self, own: int) -> Iterator[tuple[int, Key]]:
        numbers = (number for number in range(1, self._count + 1) if number != own)
        return ((number, self._for_comparing(number)) for number in numbers)
