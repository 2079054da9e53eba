"""Finds the fewest changes of the robot that give the student's answers."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from grader.diagnosis.robot.changes import Change
from grader.diagnosis.robot.evidence import Evidence
from grader.diagnosis.robot.fitting import Errors, best_subsets, least_squares, linearised, thinned
from grader.model.arrays import Array

_NUMBERS_PER_CHANGE = 4  # with fewer, some changes would fit any answers
_MOST_LEFT = 0.25  # of the error: an explanation that leaves more does not explain it
_MOST_NEAR, _MOST_FAR = 6, 12  # changes in a subset
_FEW = 3  # changes: with no more than these, the search stops
_SMALL = 0.05  # of the arm's size, or of a radian
_TRIED_PER_SIZE = 2
_SAMPLED_NUMBERS = 60  # twice the constants that a seven-axis arm has
_QUARTERS = (np.pi / 2, -np.pi / 2, np.pi)
_FACTORS = (-1.0, -2.0, 1.0)  # an angle left out, reversed, or doubled


@dataclass(frozen=True, eq=False)
class Fit:
    changes: tuple[Change, ...]
    values: Array
    errors: Array  # in tolerances

    @property
    def rarity(self) -> float:
        return sum(change.rarity for change in self.changes)

    @property
    def moved_axes(self) -> int:
        return sum(change.kind == "axis" and not change.turns for change in self.changes)

    @property
    def in_handouts_terms(self) -> bool:
        return not any(change.adds_a_step for change in self.changes)


class Search:
    def __init__(self, evidence: Evidence, changes: Sequence[Change], size: float) -> None:
        """`size` is the arm's, by which a change of length compares with one of angle."""
        self._evidence, self._changes, self._size = evidence, tuple(changes), size
        self._rarities = np.array([change.rarity for change in changes])
        self._sample = evidence.part(slice(_cases_for(evidence, _SAMPLED_NUMBERS)))

    @cached_property
    def _errors(self) -> Errors:
        """With every change open at once, which is slow: so on a sample of the cases."""
        return self._sample.errors_with(self._changes)

    def near(self) -> Fit | None:
        """Any lengths, and angles that are near enough to be found by following the slope."""
        return self._fewest(np.zeros(len(self._changes)), _MOST_NEAR)

    def turned(self) -> Fit | None:
        """One angle that is far off, as a wrong sign or a wrong home pose makes it."""
        for start in self._turned_starts[:1]:
            if fit := self._fewest(start, _FEW):
                return self._exchanged(fit)
        return None

    @cached_property
    def _turned_starts(self) -> list[Array]:
        return self._turned(np.zeros(len(self._changes)))

    def far(self) -> Fit | None:
        """Any robot at all: first one that fits with every number free, then the plainest such."""
        true, turned = np.zeros(len(self._changes)), self._turned_starts
        fits = (self._any_fit(start) for start in [true, *turned[:3]])
        values = next((values for values in fits if values is not None), None)
        if values is None and self._evidence.local:
            return None  # no serial robot moves like that
        found: list[Fit] = []
        for fit in self._attempts(turned, values):
            if fit:
                found.append(self._exchanged(fit))
                if len(found[-1].changes) <= _FEW:
                    break
        return min(found, key=lambda fit: fit.rarity, default=None)

    def _attempts(self, turned: list[Array], any_fit: Array | None) -> Iterator[Fit | None]:
        for start in turned[:2]:
            yield self._fewest(start, _MOST_NEAR)
        if any_fit is None:
            return
        yield from self._thinned(any_fit)
        for start in turned[:3]:
            for further in self._turned(start)[:2]:
                yield self._fewest(further, _MOST_NEAR)

    def with_small_changes(self, fit: Fit) -> Fit:
        """`fit`, followed by any changes within the tolerance that make it exact."""
        exact = replace(self._evidence, tolerance=self._evidence.precision)
        if np.abs(fit.errors * (self._evidence.tolerance / exact.tolerance).ravel()).max() <= 1:
            return fit
        search = Search(exact, self._changes, self._size)
        better = search._fewest(self._spread(fit), len(fit.changes) + 4)
        if better is None or not set(fit.changes) <= set(better.changes):
            return fit
        added = self._spread(better) - self._spread(fit)
        if (np.abs(added) > _SMALL * self._scales(self._changes)).any():
            return fit
        order = [better.changes.index(change) for change in fit.changes]
        order += [index for index in range(len(better.changes)) if index not in order]
        return Fit(tuple(better.changes[k] for k in order), better.values[order], better.errors)

    def _scales(self, changes: Sequence[Change]) -> Array:
        return np.array([1.0 if c.turns or c.factor else self._size for c in changes])

    def _spread(self, fit: Fit) -> Array:
        """A value for each of all the changes."""
        values = np.zeros(len(self._changes))
        values[[self._changes.index(change) for change in fit.changes]] = fit.values
        return values

    def _explains(self, errors: Array) -> bool:
        left, before = np.linalg.norm(errors), np.linalg.norm(self._evidence.unchanged)
        return bool(np.abs(errors).max() <= 1 and left <= _MOST_LEFT * before)

    def _fitted(self, subset: Sequence[int], start: Array) -> Fit | None:
        changes = tuple(self._changes[index] for index in subset)
        errors = self._evidence.errors_with(changes)
        values, left = least_squares(errors, start, self._scales(changes), steps=10)
        if not self._explains(left):
            return None
        angles = np.array([change.turns and not change.factor for change in changes])
        return Fit(changes, np.where(angles, np.pi - (np.pi - values) % (2 * np.pi), values), left)

    def _fewest(self, values: Array, most: int) -> Fit | None:
        """The smallest subset that fits, among those that the slopes at `values` suggest."""
        scales = self._scales(self._changes)
        error, slopes = linearised(self._errors, values, scales)
        target = slopes @ (values / scales) - error
        most = min(most, self._evidence.yours.size // _NUMBERS_PER_CHANGE)
        found = None
        for size, subsets in enumerate(best_subsets(slopes, target, self._rarities, most), start=1):
            for subset, left in subsets[:_TRIED_PER_SIZE]:
                chosen = list(subset)
                # The slopes are exact for lengths, and only a guide for angles.
                has_angle = any(self._changes[index].turns for index in chosen)
                hopeful = has_angle and size <= 3 and left < 0.5 * error @ error
                if left > len(error) and not hopeful:
                    continue
                start = np.linalg.lstsq(slopes[:, chosen], target, rcond=None)[0]
                fit = self._fitted(chosen, start * scales[chosen])
                if fit and (found is None or fit.in_handouts_terms):
                    found = self._pruned(fit)
                    break
            # An axis that is moved alone may be two of the handout's own lengths.
            if found and size >= len(found.changes) + found.moved_axes:
                break
        return found

    def _pruned(self, fit: Fit) -> Fit:
        """Without the changes that came out as nothing."""
        kept = np.abs(fit.values) > 1e-5 * self._scales(fit.changes)
        if kept.all() or not kept.any():
            return fit
        subset = [self._changes.index(fit.changes[index]) for index in np.flatnonzero(kept)]
        return self._fitted(subset, fit.values[kept]) or fit

    def _exchanged(self, fit: Fit) -> Fit:
        """The same robot by fewer or commoner changes, as seen from the fit itself."""
        other = self._fewest(self._spread(fit), len(fit.changes) + fit.moved_axes)
        if other and (other.rarity < fit.rarity or other.in_handouts_terms):
            return other
        return fit

    def _turned(self, start: Array) -> list[Array]:
        """`start` with one more angle changed by quarter turns; those that help most first."""
        angles = [k for k, change in enumerate(self._changes) if change.turns]
        if not angles:
            return []
        changes = [self._changes[index] for index in angles]
        sizes = np.array([_FACTORS if change.factor else _QUARTERS for change in changes])
        turns = (sizes.T[..., None] * np.eye(len(start))[angles]).reshape(-1, len(start))
        errors = self._sample.errors_with(changes)((start + turns)[:, angles])
        misfits = np.log(np.abs(errors).mean(axis=1) + 1e-3).round(5)
        starts: dict[float, Array] = {}
        for row in np.lexsort((np.tile(self._rarities[angles], len(_QUARTERS)), misfits))[:20]:
            starts.setdefault(misfits[row], start + turns[row])
        return list(starts.values())

    @cached_property
    def _free(self) -> list[int]:
        """Changes that are enough to make any serial robot of this one."""
        return [
            index
            for index, change in enumerate(self._changes)
            if change.kind in ("param", "base", "onward", "tool", "every")
        ]

    def _any_fit(self, start: Array) -> Array | None:
        evidence = self._evidence
        subset = sorted({*self._free, *np.flatnonzero(start).tolist()})
        if evidence.yours.size < 1.5 * len(subset) and len(evidence.yours) > 1:
            return None
        changes = [self._changes[index] for index in subset]
        scales = self._scales(changes)
        # A half turn has no slope to follow, so no angle starts exactly at its true value.
        values = start[subset] + 0.02 * np.cos(np.arange(len(subset)) ** 2) * scales
        if evidence.local:  # around one configuration, a fit has few false minima
            around = evidence.part(slice(-evidence.local, None))
            values, left = least_squares(around.errors_with(changes), values, scales, steps=25)
            if np.abs(left).max() > 2:
                return None
        values, left = least_squares(evidence.errors_with(changes), values, scales, steps=20)
        return self._spread(Fit(tuple(changes), values, left)) if self._explains(left) else None

    def _thinned(self, values: Array) -> Iterator[Fit | None]:
        scales = self._scales(self._changes)
        turns = np.array([change.turns for change in self._changes])
        values = thinned(self._errors, values, scales, self._rarities, turns)
        for least in (1e-2, 1e-3, 1e-4):
            subset = np.flatnonzero(np.abs(values) > least * scales).tolist()
            if subset and (fit := self._fitted(subset, values[subset])):
                yield self._pruned(fit)
                break
        yield self._fewest(values, _MOST_FAR)


def _cases_for(evidence: Evidence, numbers: int) -> int:
    """How many cases hold so many numbers. The entries of a matrix repeat each other."""
    return max(-(-numbers // min(evidence.yours.shape[1], 9)), 6)
