"""Where no one edit makes an answer right: edits that each undo a share of the error."""

from __future__ import annotations

import math
from collections.abc import Callable, Mapping

import numpy as np

from grader.diagnosis.lines.bench import Budget, Miss
from grader.diagnosis.lines.repairs import Repair
from grader.diagnosis.lines.sieve import Sieve
from grader.diagnosis.ranking import smallest

_BEST_HALVES = 40  # the edits that leave the least error; one of a pair is nearly always among them
_MOST_PAIRS = 200
_FAR_LESS = 0.5  # an edit that only makes the answer small leaves about 0.7 of a large error
_MOST_PARTS = 4  # that are tested on all cases


def _singles(misses: Mapping[Repair, Miss | None]) -> list[tuple[Repair, Miss]]:
    """The edits in one place that gave an answer."""
    return [(repair, miss) for repair, miss in misses.items() if miss and len(repair.places) == 1]


def pairs(start: Miss, misses: Mapping[Repair, Miss | None]) -> list[Repair]:
    """The pairs of edits whose effects, added up, come nearest to removing the error."""
    singles = _singles(misses)
    if len(singles) < 2 or not start.error.any():
        return []
    change = np.array([miss.error for _, miss in singles]) - start.error
    matters = np.flatnonzero(change.any(axis=1))
    if len(matters) < 2:
        return []
    repairs, change = [singles[index][0] for index in matters], change[matters]
    left = start.error + change
    sizes = (left**2).sum(axis=1)
    halves = np.argsort(sizes, kind="stable")[:_BEST_HALVES]
    both = sizes[halves, None] + 2 * left[halves] @ change.T + (change**2).sum(axis=1)
    # Rounded, so that pairs that fit equally are in the same order on every machine.
    share = np.round(both / (start.error @ start.error), 6)
    found: dict[frozenset[Repair], Repair] = {}
    for flat in smallest(share, _MOST_PAIRS):
        row, column = divmod(flat, len(repairs))
        first, second = repairs[halves[row]], repairs[column]
        if dict(first.patch).keys().isdisjoint(dict(second.patch)):
            found.setdefault(frozenset((first, second)), first.joined(second))
    return list(found.values())


def nearest(start: Miss | None, misses: Mapping[Repair, Miss | None]) -> Repair | None:
    """The edit that leaves the least error, if it leaves far less. Nothing is said of it alone."""
    sizes = {repair: math.sqrt(miss.error.dot(miss.error)) for repair, miss in _singles(misses)}
    best = min(sizes, key=lambda repair: (round(sizes[repair]), repair.rarity), default=None)
    if best and start and sizes[best] > _FAR_LESS * np.linalg.norm(start.error):
        return None
    return best


def mended_part(
    sieve: Sieve, start: Miss, harmless: Callable[[Repair, Budget], bool], budget: Budget
) -> Repair | None:
    """An edit that makes some entries right in every practice case, and spoils no other."""
    bench = sieve.bench
    left = {
        repair: miss.wrong_count
        for repair, miss in _singles(sieve.misses)
        if miss.wrong_count < start.wrong_count and (miss.wrong <= start.wrong).all()
    }
    hopeful = sorted(left, key=lambda repair: (left[repair], repair.rarity))
    before = bench.attempt(sieve.base.patch, budget) if hopeful else None
    if before is None or before.question.custom_comparison or not before.comparison.entrywise:
        return None
    # An entry that never varies is too easily hit, as by any edit that makes it zero.
    varies = np.ptp(before.expected, axis=0) > 10 * before.question.cases.tolerance[0]
    for repair in hopeful[:_MOST_PARTS]:
        after = bench.attempt(sieve.base.patch + repair.patch, budget)
        if after is None or (after.wrong > before.wrong).any():
            continue
        mended = before.wrong_entries & ~after.wrong_entries
        if (mended & varies).any() and harmless(repair, budget):
            return repair
    return None
