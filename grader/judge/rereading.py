"""Mistakes made on the finished answer, which can be undone: transposed, negated, rounded, ..."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import combinations

import numpy as np

from grader.judge.attempt import Attempt
from grader.key import Numbers, Slip
from grader.layout import angular_mask

TRANSPOSED = Slip("transposed", "the result were transposed")
NEGATED = Slip("negated", "the whole result had the opposite sign")
IN_DEGREES = Slip("degrees-output", "the angular values were returned in degrees")
ROUNDED = Slip("rounded", "the result were rounded")
SCALED = Slip("scale", "the result were multiplied by a constant", 2.0)
_DEGREES = 180 / np.pi


@dataclass(frozen=True, eq=False)
class Rereading:
    """The student's answers with some slips undone. A constant factor is fitted later."""

    slips: tuple[Slip, ...]
    values: Numbers  # canonical
    slack: Numbers

    def named(self, factor: float, decimals: int | None) -> tuple[Slip, ...]:
        """The slips, worded with what was measured."""
        worded = {SCALED: scaled_by(factor)}
        if decimals is not None:
            cut = f"rounded to {decimals} decimal(s)" if decimals else "cut to whole numbers"
            worded[ROUNDED] = Slip("rounded", f"the result were {cut}")
        return tuple(worded.get(slip, slip) for slip in self.slips)


def scaled_by(factor: float) -> Slip:
    if abs(factor / _DEGREES - 1) < 1e-3:
        return Slip("degrees-output", "it were converted to degrees")
    if abs(factor * _DEGREES - 1) < 1e-3:
        return Slip("degrees-input", "it were converted from degrees to radians", 1.2)
    rarity = 1.0 if abs(np.log10(factor) - round(np.log10(factor))) < 1e-3 else SCALED.rarity
    return Slip("scale", f"it were multiplied by {factor:.4g}", rarity)


def decimals_of(attempt: Attempt) -> int | None:
    """To how few decimals every value is given; None where that is no sign of rounding."""
    raw = np.nan_to_num(attempt.raw[: attempt.practice])
    right = np.nan_to_num(attempt.facts.cases.raw[: attempt.practice])
    if attempt.meaning.discrete or np.abs(raw).max() > 1e6:
        return None
    for decimals in range(7):
        short, also_short = (
            np.abs(values - values.round(decimals)).max() < 2e-7 * 10**-decimals + 1e-9
            for values in (raw, right)
        )
        if short:
            return None if also_short else decimals
    return None


def _available(attempt: Attempt, decimals: int | None) -> list[Slip]:
    shape, meaning = attempt.raw.shape[1:], attempt.meaning
    if meaning.discrete and not meaning.collection:
        return []
    square = len(shape) == 2 and shape[0] == shape[1] and not meaning.collection
    applies = {
        TRANSPOSED: square,
        NEGATED: meaning.entrywise or attempt.facts.returns.meaning != "subspace",
        IN_DEGREES: bool(attempt.facts.returns.angular),
        ROUNDED: decimals is not None,
        SCALED: meaning.linear,
    }
    return [slip for slip, possible in applies.items() if possible]


def rereadings(attempt: Attempt, count: int, decimals: int | None) -> Iterator[Rereading]:
    """Each way of undoing exactly `count` slips."""
    for slips in combinations(_available(attempt, decimals), count):
        raw = attempt.raw.swapaxes(1, 2) if TRANSPOSED in slips else attempt.raw
        raw = -raw if NEGATED in slips else raw
        if IN_DEGREES in slips:
            raw = np.where(angular_mask(attempt.facts.returns, raw.shape[1:]), raw / _DEGREES, raw)
        values = attempt.canonical(raw) if slips else attempt.yours
        slack = attempt.slack(values)
        if ROUNDED in slips and decimals is not None:
            # Whole numbers may come from an integer array, which cuts where rounding would not.
            step = 1.0 if decimals == 0 else 0.5 * 10.0**-decimals
            slack = slack + step * (1 if attempt.meaning.entrywise else 4)
        yield Rereading(slips, values, slack)
