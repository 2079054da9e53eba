"""Runs patches for one exercise, and compares what they return as the judge does."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass
from typing import Any, NamedTuple, cast

import numpy as np
from msgspec.structs import replace

from grader.compare.attempt import Attempt
from grader.compare.comparisons import COMPARISONS
from grader.compare.layout import pad, select
from grader.compare.reading import Unreadable, read_values
from grader.model.answers import Source
from grader.model.arrays import Array, Flags
from grader.model.edits import Editor, Patch
from grader.model.key import Details, ExerciseKey

AMPLE_ROUNDS = 30_000  # for a case: 2,000 steps of an iterative method on six joints
_WORK_AT_ONCE = 400_000  # about a tenth of a second, so that a search can stop soon after a find
_PATCHES_AT_ONCE = 250


class Miss(NamedTuple):
    """How the answers to some cases differ from the right ones. Both are flat."""

    error: Array  # in units of the tolerance
    wrong: Flags
    wrong_count: int


class Tried(NamedTuple):
    misses: list[Miss | None]  # for the first patches; None where there was no readable answer
    unfinished: Mapping[int, float]  # see Outcomes


@dataclass
class Budget:
    """The work that is left. What is spent from a part is spent from the whole too."""

    left: int
    whole: Budget | None = None

    def part(self, share: float) -> Budget:
        return Budget(int(share * self.left), self)

    def at_most(self, work: int) -> Budget:
        return Budget(min(work, self.left), self)

    def spend(self, work: int) -> None:
        self.left -= work
        if self.whole:
            self.whole.spend(work)


@dataclass(frozen=True)
class Bench:
    key: ExerciseKey
    source: Source
    editor: Editor

    @property
    def name(self) -> str:
        return self.key.question.name

    @property
    def practice(self) -> range:
        return range(self.key.question.cases.practice)

    @property
    def is_discrete(self) -> bool:
        return COMPARISONS[self.key.question.returns.meaning].discrete

    def some(
        self, patches: Sequence[Patch], cases: Sequence[int], rounds: int, budget: Budget
    ) -> Tried:
        """Tries as many patches as make one batch, and at least one."""
        inputs = [self.key.practice_call.cases[case] for case in cases]
        work = min(budget.left, _WORK_AT_ONCE)
        batch = patches[:_PATCHES_AT_ONCE]
        outcomes = self.editor.trials(self.name, inputs, batch, rounds=rounds, work=work)
        budget.spend(
            max(outcomes.work, 100 * len(outcomes.values))
        )  # the process may understate it
        return Tried(self.misses(outcomes.values, cases), outcomes.unfinished)

    def each(
        self, patches: Sequence[Patch], cases: Sequence[int], rounds: int, budget: Budget
    ) -> list[Miss | None]:
        """None also for the patches that the budget does not reach."""
        misses: list[Miss | None] = []
        while len(misses) < len(patches) and budget.left > 0:
            misses += self.some(patches[len(misses) :], cases, rounds, budget).misses
        return misses + [None] * (len(patches) - len(misses))

    def attempt(self, patch: Patch, budget: Budget) -> Attempt | None:
        """All practice cases, run as the grade runs them: in order, after the top-level code."""
        inputs = self.key.practice_call.cases
        outcomes = self.editor.trials(
            self.name, inputs, [patch], rounds=AMPLE_ROUNDS, work=1, afresh=True
        )
        budget.spend(outcomes.work)
        return self.read(outcomes.values[0])

    def read(self, values: Sequence[Any] | None) -> Attempt | None:
        if values is None or len(values) != len(self.practice):
            return None
        try:
            return Attempt.read(self._narrowed(list(self.practice)), self.source, [values])
        except Unreadable:
            return None

    def misses(
        self, outcomes: Sequence[Sequence[Any] | None], cases: Sequence[int]
    ) -> list[Miss | None]:
        """All outcomes are compared at once, as one Attempt at these cases over and over."""
        # Many edits give the same answer, mostly the one that the program gave before.
        firsts: dict[object, int] = {}
        first_alike = [
            firsts.setdefault(_identity(values, index), index)
            for index, values in enumerate(outcomes)
        ]
        distinct = {k: values for k in firsts.values() if (values := outcomes[k]) is not None}
        misses = self._compared(self._readable(distinct, cases), cases)
        return [misses.get(index) for index in first_alike]

    def _compared(self, readable: Mapping[int, Array], cases: Sequence[int]) -> dict[int, Miss]:
        if not readable:
            return {}
        shapes = {raw.shape[1:] for raw in readable.values()}
        if len(shapes) == 1:
            raw = np.concatenate(list(readable.values()))
        else:  # sets of solutions
            raw = pad([row for raw in readable.values() for row in raw], max(shapes), np.nan)
        attempt = Attempt(self._narrowed(list(cases) * len(readable)), self.source, raw)
        with np.errstate(all="ignore"):
            errors = (attempt.yours - attempt.expected) / attempt.question.cases.tolerance
            errors = np.clip(np.nan_to_num(errors), -1e30, 1e30).reshape(len(readable), -1)
            wrong = attempt.wrong.reshape(len(readable), -1)
        misses = map(Miss, errors, wrong, wrong.sum(axis=1).tolist())
        return dict(zip(readable, misses, strict=True))

    def _readable(
        self, outcomes: Mapping[int, Sequence[Any]], cases: Sequence[int]
    ) -> dict[int, Array]:
        question, readable = self.key.question, {}
        shapes = [question.cases.shapes[case] for case in cases]
        for index, values in outcomes.items():
            with suppress(Unreadable):
                readable[index] = read_values(question, values, shapes)
        return readable

    def _narrowed(self, chosen: list[int]) -> ExerciseKey:
        question, cases = self.key.question, self.key.question.cases
        narrowed = replace(
            cases,
            practice=len(chosen),
            inputs=[cases.inputs[case] for case in chosen],
            raw=cases.raw[chosen],
            shapes=[cases.shapes[case] for case in chosen],
            expected=cases.expected[chosen],
            tolerance=cases.tolerance[chosen],
            data=select(cases.data, chosen),
        )
        details = cast(Details, _Renumbered(self.key.details, chosen))
        return ExerciseKey(replace(question, cases=narrowed), details)


def _identity(values: Sequence[Any] | None, index: int) -> object:
    """Equal for outcomes that are surely the same."""
    if isinstance(values, np.ndarray):
        return values.shape, values.tobytes()
    if values is not None and all(type(value) is bool for value in values):
        return tuple(values)
    return index


@dataclass(frozen=True)
class _Renumbered:
    """As much of the Details as a comparison needs, for some of the cases."""

    details: Details
    cases: list[int]

    def accepts(self, case: int, answer: Any) -> bool | None:
        try:
            return self.details.accepts(self.cases[case], answer)
        except Exception:  # an instructor's comparison may fail on what an edit returns
            return False
