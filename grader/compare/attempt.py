"""A student's readable answers to one exercise, compared with the right ones."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any, Literal

import numpy as np

from grader.compare.comparisons import COMPARISONS, Comparison, canonical
from grader.compare.display import unpadded
from grader.compare.layout import Part, Parts, magnitudes, pad, parts_of, select, unit_groups
from grader.compare.reading import Unreadable, read_values
from grader.model.answers import Call, Source
from grader.model.arrays import Array, Flags
from grader.model.key import ExerciseKey, Question

# How closely a mistake must reproduce an answer, relative to its size. It is not the spec's
# tolerance: a generous one would let wrong names fit.
NAMING_TOLERANCE = 2e-4
# The kinds of edge case in which the usual formulas divide by zero.
_DEGENERATE = ("zero-vector", "no-rotation", "tiny-rotation", "half-turn", "gimbal-lock")


@dataclass(frozen=True, eq=False)
class Attempt:
    """It covers the cases up to the first that gave no answer: practice, then hidden."""

    key: ExerciseKey
    source: Source
    raw: Array
    transposed: bool = False  # the answers had the transposed shape, and `raw` is turned back

    @classmethod
    def read(
        cls, key: ExerciseKey, source: Source, parts: Sequence[Any], transposed: bool = False
    ) -> Attempt:
        arrays, shapes = [], key.question.cases.shapes
        for values in parts:
            arrays.append(read_values(key.question, values, shapes[: len(values)], transposed))
            shapes = shapes[len(values) :]
        if len({array.shape[1:] for array in arrays}) == 1:
            return cls(key, source, np.concatenate(arrays), transposed)
        rows = [case for array in arrays for case in array]
        return cls(key, source, pad(rows, max(row.shape for row in rows), np.nan), transposed)

    @property
    def question(self) -> Question:
        return self.key.question

    @property
    def comparison(self) -> Comparison:
        return COMPARISONS[self.question.returns.meaning]

    @property
    def practice(self) -> int:
        return min(self.question.cases.practice, len(self.raw))

    @property
    def complete(self) -> bool:
        return len(self.raw) == len(self.question.cases.inputs)

    @property
    def lacks_working(self) -> bool:
        """The result was given alone, where the working could have come with it."""
        return self.question.returns.meaning == "working" and bool(np.isnan(self.raw).any())

    def probe(
        self,
        cases: Sequence[Sequence[Any]],
        like_case: int = 0,
        purpose: Literal["probe", "spare"] = "probe",
    ) -> Array | None:
        """The student's raw answers to further inputs; None where any is lacking or unreadable."""
        call = Call(self.question.name, [tuple(inputs) for inputs in cases], purpose)
        answers = self.source.run(call)
        if answers.failure:
            return None
        shapes = [self.question.cases.shapes[like_case]] * len(cases)
        try:
            return read_values(self.question, answers.values, shapes, self.transposed)
        except Unreadable:
            return None

    def canonical(self, raw: Array) -> Array:
        cases, count = self.question.cases, len(raw)
        data = select(cases.data, range(count))
        return canonical(raw, cases.raw[:count], data, self.question.returns)

    @cached_property
    def yours(self) -> Array:
        return self.canonical(self.raw)

    @property
    def expected(self) -> Array:
        return self.question.cases.expected[: len(self.raw)]

    @cached_property
    def wrong(self) -> Flags:
        """(cases, entries)"""
        tolerance = self.question.cases.tolerance[: len(self.raw)]
        wrong = ~(np.abs(self.yours - self.expected) <= tolerance)
        if not self.question.custom_comparison:
            return wrong
        for case in range(len(wrong)):
            is_flat = self.question.returns.meaning == "any-entries"
            answer = self.answer(case).ravel() if is_flat else self.answer(case)[()]
            verdict = self.key.details.accepts(case, answer)
            if verdict is not None:
                wrong[case] = not verdict
        return wrong

    @cached_property
    def wrong_cases(self) -> Flags:
        return np.asarray(self.wrong.any(axis=1))

    @cached_property
    def wrong_entries(self) -> Flags:
        """The entries that are wrong in some practice case."""
        return np.asarray(self.wrong[: self.practice].any(axis=0))

    @property
    def right(self) -> bool:
        return not self.transposed and not self.wrong_cases.any()

    def answer(self, case: int) -> Array:
        """The answer to one case, without padding."""
        if self.comparison.collection:
            return np.asarray(self.raw[case][~np.isnan(self.raw[case][:, 0])])
        return np.asarray(unpadded(self.raw[case], self.question.cases.shapes[case]))

    @cached_property
    def constant(self) -> bool:
        """The same answer to every practice case."""
        return (
            self.practice > 1 and not np.ptp(np.nan_to_num(self.raw[: self.practice]), axis=0).any()
        )

    @cached_property
    def parts(self) -> Parts:
        return parts_of(self.question.returns.parts, self.question.cases.raw.shape[1:])

    @cached_property
    def right_parts(self) -> list[Part]:
        ever_wrong = np.asarray(self.wrong.any(axis=0))
        return [part for part, mask in self.parts.items() if not ever_wrong[mask].any()]

    def slack(self, values: Array) -> Array:
        """How far another answer may be from these canonical values and still count as the same."""
        if self.comparison.discrete or self.comparison.normalised:
            return np.full(values.shape, 1e-3)
        groups = np.zeros(values.shape[1], dtype=int)
        if self.comparison.entrywise:
            groups = unit_groups(self.question.returns, self.question.cases.raw.shape[1:])
        sizes = magnitudes(values, groups)
        typical = np.sort(sizes[: self.practice], axis=0)[self.practice // 2]
        floor = 1e-7 * float(typical.max()) + 1e-12
        return np.asarray(NAMING_TOLERANCE * np.maximum(sizes, typical) + floor)

    @cached_property
    def telling(self) -> Flags:
        """The cases that can show which mistake made the ordinary ones wrong.

        A formula with that mistake may break down in an edge case too, in a way of its own.
        """
        kinds = self.question.edge_cases
        ordinary = np.array([kinds.get(case) not in _DEGENERATE for case in range(len(self.raw))])
        return ordinary if self.wrong_cases[ordinary].any() else np.ones(len(ordinary), dtype=bool)

    def agrees(self, first: Array, second: Array, slack: Array) -> bool:
        """Whether two sets of canonical answers are the same across the cases."""
        alike = np.asarray((np.abs(first - second) <= slack).all(axis=1))
        alike = alike[self.telling[: len(alike)]]
        # A mistaken formula can be ill-conditioned in a case where the right one is not.
        exact = alike[: self.practice].all() or not self.comparison.discrete
        return bool(exact and (~alike).sum() <= len(alike) // 10)


# The student's attempt at another exercise, where there is one.
Lookup = Callable[[str], Attempt | None]
