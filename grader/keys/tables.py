"""The tables of what known mistakes return: alone, in twos and in threes."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from functools import cached_property
from heapq import nsmallest
from itertools import combinations

import numpy as np

from grader.compare.comparisons import COMPARISONS
from grader.compare.layout import sketch
from grader.keys.task_runner import NO_EDITS, TaskRunner
from grader.model.arrays import Array, Flags, Indices
from grader.model.key import WrongAnswers
from grader.model.mistake import Mistake
from grader.wording.messages import Message, Text, message

_SKETCHED_NUMBERS = 6  # from as many cases as it takes; too few would fit by chance
_TERM_MISTAKES = ("joint-sign", "joint-swapped", "absolute-angles", "sin-cos-swapped")
# (edits, own mistakes) in a combination -> how many of the commonest edits, and of the commonest
# sets of own mistakes, are tried. They bound the time that a diagnosis takes.
_BUDGETS = {
    (0, 2): (0, 200),
    (1, 1): (100, 24),
    (2, 0): (80, 1),
    (0, 3): (0, 120),
    (1, 2): (40, 50),
    (2, 1): (24, 12),
    (3, 0): (30, 1),
}


def _rows(items: Iterable[Sequence[int]], width: int) -> Indices:
    return np.array(list(items), dtype=int).reshape(-1, width)


def _in_one_term(symptom: Text, length: Text) -> Message:
    return message(
        "{symptom} That is so in the term with {length}.", symptom=symptom, length=length
    )


class Tables:
    """Slips are numbered: the task's own, then edits of the model, then edits of a single term."""

    def __init__(self, runner: TaskRunner) -> None:
        self._runner, self._question = runner, runner.question
        self._own, self._edits = runner.rerun.own_mistakes, runner.edits
        cases = self._question.cases
        self._discrete = COMPARISONS[self._question.returns.meaning].discrete
        enough = _SKETCHED_NUMBERS // sketch(cases.expected).shape[1]
        self._sketched = cases.practice if self._discrete else min(enough, cases.practice)

    @cached_property
    def _terms(self) -> list[tuple[int, int]]:
        """(edit, edit that removes a length): in a formula by hand, one term can be wrong alone."""
        task, dof = self._runner.task, self._runner.setup.dof
        if not task.linear_in_lengths or not dof or dof > 4:
            return []
        return [
            (index, removal)
            for removal, gone in enumerate(self._edits)
            for index, edit in enumerate(self._edits)
            if gone.link
            and edit.mistake.id in _TERM_MISTAKES
            and edit.mistake.rarity < 2
            and edit.moves
        ]

    @cached_property
    def mistakes(self) -> list[Mistake]:
        terms = [
            (self._edits[index].mistake, self._edits[gone].link) for index, gone in self._terms
        ]
        return [
            *self._own,
            *(edit.mistake for edit in self._edits),
            *(Mistake(s.id, _in_one_term(s.symptom, link), s.rarity + 0.5) for s, link in terms),
        ]

    def _run(self, cases: int, rows: Indices, own: Sequence[int] = ()) -> Array:
        batches = self._runner.edited(cases, rows)
        return self._runner.run(batches, len(rows), [self._own[index] for index in own])

    def _run_terms(self, cases: int, terms: Sequence[tuple[int, int]]) -> Array:
        """The answer without the term, plus the term as the edit makes it."""
        rows = _rows(terms, 2)
        edited_term = self._run(cases, rows[:, :1]) - self._run(cases, rows)
        return self._run(cases, rows[:, 1:]) + edited_term

    def replay(self, mistakes: Sequence[int]) -> Array:
        """Canonical answers (cases, entries) on every case."""
        cases = len(self._question.cases.inputs)
        edits = [index - len(self._own) for index in mistakes if index >= len(self._own)]
        if edits and edits[0] >= len(self._edits):
            values = self._run_terms(cases, [self._terms[edits[0] - len(self._edits)]])
        else:
            own = [index for index in mistakes if index < len(self._own)]
            values = self._run(cases, np.array([sorted(edits)], dtype=int), own)
        replayed: Array = values[0]
        return replayed

    def _telling(self, values: Array) -> Flags:
        """Rows that are wrong, and that a constant stub would not give as well."""
        cases, count = self._question.cases, values.shape[1]
        known = values[:, : self._sketched]
        size = max(np.abs(cases.expected[: cases.practice]).max(), 1e-3)
        tolerance = 2e-6 * size
        wrong = (np.abs(values - cases.expected[:count]) > tolerance).any(axis=(1, 2))
        varies = np.ptp(known, axis=1).max(axis=1) > 5 * tolerance
        free_form = not COMPARISONS[self._question.returns.meaning].entrywise
        finite = np.isfinite(known).all(axis=(1, 2))
        return np.asarray(wrong & finite & (varies | self._question.secret | free_form))

    @cached_property
    def _singles(self) -> tuple[Indices, Array]:
        practice = self._question.cases.practice
        unedited = self._runner.edited(practice, NO_EDITS)
        parts = [np.zeros((0, *self._question.cases.expected[:practice].shape))]
        parts += [self._runner.run(unedited, 1, [mistake]) for mistake in self._own]
        if self._edits:
            parts.append(self._run(practice, np.arange(len(self._edits))[:, None]))
        if self._terms:
            parts.append(self._run_terms(practice, self._terms))
        values = np.concatenate(parts)
        seen, kept = set(), []
        by_rarity = sorted(
            np.flatnonzero(self._telling(values)), key=lambda k: self.mistakes[k].rarity
        )
        for index in by_rarity:
            identity = (self.mistakes[index].id, self._identity(values[index]))
            if identity not in seen:
                seen.add(identity)
                kept.append(index)
        return np.array(kept, dtype=int), values[kept]

    @staticmethod
    def _identity(values: Array) -> bytes:
        return (np.nan_to_num(values).round(7) + 0.0).tobytes()

    @cached_property
    def _combinable(self) -> tuple[list[int], list[int]]:
        """The own mistakes and the edits that make a difference, commonest first."""
        indices = self._singles[0].tolist()
        first_edit, first_term = len(self._own), len(self._own) + len(self._edits)
        # A mistake that changes nothing alone, like a diagonal J's transpose, can show in a pair.
        own = [
            k
            for k in range(first_edit)
            if k in indices or self._own[k].rarity < 1.1 or self._discrete
        ]
        return own, [k - first_edit for k in indices if first_edit <= k < first_term]

    def _own_sets(self, size: int, most: int) -> list[tuple[int, ...]]:
        own = self._combinable[0]
        distinct = (
            chosen
            for chosen in combinations(own, size)
            if len({self._own[index].id for index in chosen}) == size
        )
        return nsmallest(
            most, distinct, key=lambda chosen: sum(self._own[k].rarity for k in chosen)
        )

    def _thrift(self, count: int) -> float:
        """The share of the budgets that this task can afford."""
        task = self._runner.task
        if not task.batched:
            return 0.12 if self._runner.setup.robot else 0.5
        if not task.linear_in_lengths or len(self._runner.rerun.batches) > 1:
            return 0.45 if count < 3 else 0.35
        long_chain = (self._runner.setup.dof or 0) > 5
        return 0.7 if long_chain and count == 3 else 1.0

    def _combined(self, count: int) -> tuple[Indices, Array]:
        entries = self._question.cases.expected.shape[1]
        indices, sketches = [_rows([], count)], [sketch(np.zeros((0, self._sketched, entries)))]
        mistakes = np.array([edit.mistake.id for edit in self._edits], dtype=object)
        to_degrees, from_degrees = mistakes == "degrees-conversion", mistakes == "degrees-input"
        for edit_count in range(count + 1):
            budget = _BUDGETS[edit_count, count - edit_count]
            most_edits, most_sets = (int(np.ceil(size * self._thrift(count))) for size in budget)
            edits = sorted(self._combinable[1][:most_edits])
            rows = _rows(combinations(edits, edit_count), edit_count) if edit_count else NO_EDITS
            # Converting to degrees and from degrees cancels out.
            rows = rows[~(to_degrees[rows].any(axis=1) & from_degrees[rows].any(axis=1))]
            own_sets = self._own_sets(count - edit_count, most_sets)
            if not len(rows) or not own_sets:
                continue
            batches = self._runner.edited(self._sketched, rows)
            for own in own_sets:
                values = self._runner.run(batches, len(rows), [self._own[k] for k in own])
                telling = self._telling(values)
                chosen = np.tile(np.array(own, dtype=int), (len(rows), 1))
                indices.append(np.hstack([chosen, rows + len(self._own)])[telling])
                sketches.append(sketch(values[telling]))
        return np.concatenate(indices), np.concatenate(sketches)

    def table(self, count: int) -> WrongAnswers:
        with np.errstate(all="ignore"):
            if count == 1:
                indices, values = self._singles
                indices, sketches = indices[:, None], sketch(values[:, : self._sketched])
            else:
                indices, sketches = self._combined(count)
            return WrongAnswers(
                mistakes=self.mistakes,
                combinations=indices.astype(np.uint16),
                cases=self._sketched,
                sketches=sketches.astype(np.float32),
                values=values.astype(np.float32) if count == 1 else None,
            )
