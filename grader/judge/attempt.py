"""A student's readable answers to one exercise, compared with the right ones."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np

from grader.formatting import unpadded
from grader.judge.reading import read_values
from grader.key import ExerciseFacts, ExerciseKey, Numbers
from grader.layout import magnitudes, pad, parts_of, select, unit_groups
from grader.meanings import MEANINGS, Meaning, canonical

# How closely a mistake must reproduce an answer, relative to its size. It is not the spec's
# tolerance: a generous one would let wrong names fit.
NAMING_TOLERANCE = 2e-4


@dataclass(frozen=True, eq=False)
class Attempt:
    """It covers the cases up to the first that gave no answer: practice, then hidden."""

    key: ExerciseKey
    raw: Numbers
    transposed: bool = False  # the answers had the transposed shape, and `raw` is turned back

    @classmethod
    def read(cls, key: ExerciseKey, parts: Sequence[Any], transposed: bool = False) -> Attempt:
        arrays, first = [], 0
        for values in parts:
            arrays.append(read_values(key.facts, values, first, transposed))
            first += len(values)
        if len({array.shape[1:] for array in arrays}) == 1:
            return cls(key, np.concatenate(arrays), transposed)
        rows = [case for array in arrays for case in array]
        return cls(key, pad(rows, max(row.shape for row in rows), np.nan), transposed)

    @property
    def facts(self) -> ExerciseFacts:
        return self.key.facts

    @property
    def meaning(self) -> Meaning:
        return MEANINGS[self.facts.returns.meaning]

    @property
    def practice(self) -> int:
        return min(self.facts.cases.practice, len(self.raw))

    @property
    def complete(self) -> bool:
        return len(self.raw) == len(self.facts.cases.inputs)

    def canonical(self, raw: Numbers) -> Numbers:
        cases, count = self.facts.cases, len(raw)
        data = select(cases.data, range(count))
        return canonical(raw, cases.raw[:count], data, self.facts.returns)

    @cached_property
    def yours(self) -> Numbers:
        return self.canonical(self.raw)

    @property
    def expected(self) -> Numbers:
        return self.facts.cases.expected[: len(self.raw)]

    @cached_property
    def wrong(self) -> Numbers:
        """(cases, entries)"""
        tolerance = self.facts.cases.tolerance[: len(self.raw)]
        wrong = ~(np.abs(self.yours - self.expected) <= tolerance)
        for case in range(len(wrong) if self.facts.custom_comparison else 0):
            verdict = self.key.oracle.accepts(case, self.answer(case)[()])
            if verdict is not None:
                wrong[case] = not verdict
        return wrong

    @cached_property
    def wrong_cases(self) -> Numbers:
        return self.wrong.any(axis=1)

    @property
    def right(self) -> bool:
        return not self.transposed and not self.wrong_cases.any()

    def answer(self, case: int) -> Numbers:
        """The answer to one case, without padding."""
        if self.meaning.collection:
            return self.raw[case][~np.isnan(self.raw[case][:, 0])]
        return np.asarray(unpadded(self.raw[case], self.facts.cases.shapes[case]))

    @cached_property
    def constant(self) -> bool:
        """The same answer to every practice case."""
        return (
            self.practice > 1 and not np.ptp(np.nan_to_num(self.raw[: self.practice]), axis=0).any()
        )

    @cached_property
    def parts(self) -> dict[str, Numbers]:
        return parts_of(self.facts.returns.parts, self.facts.cases.raw.shape[1:])

    @cached_property
    def right_parts(self) -> list[str]:
        ever_wrong = self.wrong.any(axis=0)
        return [label for label, mask in self.parts.items() if not ever_wrong[mask].any()]

    def slack(self, values: Numbers) -> Numbers:
        """How far another answer may be from these canonical values and still count as the same."""
        if self.meaning.discrete or self.meaning.normalised:
            return np.full(values.shape, 1e-3)
        groups = np.zeros(values.shape[1])
        if self.meaning.entrywise:
            groups = unit_groups(self.facts.returns, self.facts.cases.raw.shape[1:])
        sizes = magnitudes(values, groups)
        typical = np.sort(sizes[: self.practice], axis=0)[self.practice // 2]
        return NAMING_TOLERANCE * np.maximum(sizes, typical) + 1e-7 * typical.max() + 1e-12

    def agrees(self, first: Numbers, second: Numbers, slack: Numbers) -> bool:
        """Whether two sets of canonical answers are the same across the cases."""
        alike = (np.abs(first - second) <= slack).all(axis=1)
        # A mistaken formula can be ill-conditioned in a case where the right one is not.
        exact = alike[: self.practice].all() or not self.meaning.discrete
        return bool(exact and (~alike).sum() <= len(alike) // 10)


# The student's attempt at another exercise, where there is one.
Lookup = Callable[[str], Attempt | None]
