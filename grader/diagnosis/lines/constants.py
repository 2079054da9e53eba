"""Patches that give a written-out number another value."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass
from itertools import islice, product

import numpy as np

from grader.diagnosis.lines.bench import Miss
from grader.model.arrays import Array
from grader.model.edits import Patch, Site

# How code may hold a value in metres or radians: as it is, in mm or cm, in degrees or half turns.
_UNITS = (1.0, 1000.0, 100.0, 180 / math.pi, 1 / math.pi)
_SAME_VALUE = 2e-3  # relative: a fitted value is not exact
_MOST_COMBINATIONS = 60
_MOST_SOLVED = 16
_MOST_STEPS = 8
# A step must leave less than this of the error. The first for an angle that is 120 degrees off
# is expected to leave 0.87.
_PROGRESS = 0.9
NUDGE = 1e-3

Evaluate = Callable[[Sequence[Patch]], list[Miss | None]]


@dataclass(frozen=True)
class Number:
    """A constant, at one site or at all that repeat it with either sign."""

    sites: tuple[Site, ...]

    @property
    def value(self) -> float:
        return self.sites[0].constant or 0.0

    @property
    def is_plain(self) -> bool:
        """Zeros and ones fill every matrix, and are seldom what was mistyped."""
        return abs(self.value) in (0, 1)

    def patch(self, value: float) -> Patch:
        return tuple(
            (site.number, repr(value if site.constant == self.value else -value))
            for site in self.sites
        )


def numbers_in(sites: Sequence[Site]) -> list[Number]:
    constants = [site for site in sites if site.constant is not None]
    by_size: dict[float, list[Site]] = {}
    for site in constants:
        by_size.setdefault(abs(site.constant or 0.0), []).append(site)
    repeated = [Number(tuple(alike)) for alike in by_size.values() if len(alike) > 1]
    return [Number((site,)) for site in constants] + [n for n in repeated if not n.is_plain]


def pointed_at(numbers: Sequence[Number], wrong: Sequence[tuple[float, float]]) -> list[Patch]:
    """Patches that put the right value for each wrong one that the robot's fit found."""
    options = [list(_corrections(numbers, *pair)) for pair in dict.fromkeys(wrong)]
    alone = [patch for patches in options for patch in patches]
    options = [patches for patches in options if patches]
    if len(options) < 2:
        return alone
    together = [sum(patches, ()) for patches in islice(product(*options), _MOST_COMBINATIONS)]
    return [patch for patch in together if len(dict(patch)) == len(patch)] + alone


def _corrections(numbers: Sequence[Number], yours: float, right: float) -> Iterator[Patch]:
    if abs(yours) < 1e-9:
        return  # any zero could be the one, and solving for each is quicker
    for number, unit in product(numbers, _UNITS):
        if math.isclose(abs(number.value), abs(yours) * unit, rel_tol=_SAME_VALUE):
            yield number.patch(math.copysign(unit, number.value * yours) * right)


def quarter_turns(numbers: Iterable[Number]) -> list[Patch]:
    """For each zero, the angles that it may stand for. No slope leads to a half turn."""
    zeros = [number for number in numbers if number.value == 0]
    return [zero.patch(turns * math.pi / 2) for zero in zeros for turns in (2, 1, -1)]


def nudged(number: Number) -> float:
    return number.value + NUDGE * (abs(number.value) or 1.0)


def alignment(error: Array, changed: Array) -> float:
    """The share of the squared error that going on along this change would remove."""
    change = changed - error
    size = float(change @ change) * float(error @ error)
    return float(change @ error) ** 2 / size if size > 0 else 0.0


def solved(
    error: Array, nudged_errors: dict[Number, Array], evaluate: Evaluate
) -> Iterator[tuple[Number, float]]:
    """The numbers for which some value removes the error, by the secant method on all at once."""
    promise = {number: alignment(error, after) for number, after in nudged_errors.items()}
    hopeful = [number for number in promise if promise[number] > 1 - _PROGRESS**2]
    hopeful.sort(key=lambda number: (-round(promise[number], 1), number.is_plain))
    # The last two values that were tried for each, with their errors.
    tried = {
        number: ((number.value, error), (nudged(number), nudged_errors[number]))
        for number in hopeful[:_MOST_SOLVED]
    }
    for _ in range(_MOST_STEPS):
        values = {number: _secant(*before, *last) for number, (before, last) in tried.items()}
        values = {number: value for number, value in values.items() if math.isfinite(value)}
        misses = evaluate([number.patch(value) for number, value in values.items()])
        going_on = {}
        for (number, value), miss in zip(values.items(), misses, strict=True):
            last = tried[number][1]
            if miss is None:
                continue
            if not miss.wrong.any():
                # One more step, so that it is not only just within the tolerance.
                closer = _secant(*last, value, miss.error)
                yield number, closer if math.isfinite(closer) else value
            elif np.linalg.norm(miss.error) < _PROGRESS * np.linalg.norm(last[1]):
                going_on[number] = (last, (value, miss.error))
        tried = going_on


def _secant(first: float, first_error: Array, second: float, second_error: Array) -> float:
    change = second_error - first_error
    size = float(change @ change)
    return second - (second - first) * float(change @ second_error) / size if size else math.nan
