"""Mistakes made on the finished answer, which can be undone: transposed, negated, rounded, ..."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import combinations

import numpy as np

from grader.compare.attempt import Attempt
from grader.compare.display import in_units
from grader.compare.layout import angular_mask
from grader.model.arrays import Array
from grader.model.mistake import Mistake
from grader.wording.messages import counted, message

TRANSPOSED = Mistake("transposed", message("It behaves as if the result were transposed."))
NEGATED = Mistake("negated", message("It behaves as if the whole result had the opposite sign."))
IN_DEGREES = Mistake(
    "degrees-output", message("It behaves as if the angular values of the answer were in degrees.")
)
IN_RADIANS = Mistake(
    "radians-output", message("It behaves as if the angular values of the answer were in radians.")
)
ROUNDED = Mistake("rounded", message("It behaves as if the result were rounded."))
SCALED = Mistake(
    "scale", message("It behaves as if the result were multiplied by a constant."), 2.0
)
_DEGREES = 180 / np.pi


@dataclass(frozen=True, eq=False)
class Rereading:
    """The student's answers with some mistakes undone. A constant factor is fitted later."""

    mistakes: tuple[Mistake, ...]
    values: Array  # canonical
    slack: Array

    def named(self, attempt: Attempt, factor: float, decimals: int | None) -> tuple[Mistake, ...]:
        """The mistakes, worded with what was measured."""
        worded = {SCALED: scaled_by(attempt, factor)}
        if decimals is not None:
            worded[ROUNDED] = rounded_to(decimals)
        return tuple(worded.get(mistake, mistake) for mistake in self.mistakes)


def rounded_to(decimals: int) -> Mistake:
    if decimals == 0:
        return Mistake("rounded", message("It behaves as if the result were cut to whole numbers."))
    symptom = counted(
        "It behaves as if the result were rounded to {count} decimal.",
        "It behaves as if the result were rounded to {count} decimals.",
        decimals,
    )
    return Mistake("rounded", symptom)


def scaled_by(attempt: Attempt, factor: float) -> Mistake:
    returns, units = attempt.question.returns, attempt.question.units
    if units.length != "m" and returns.scale == units.per_metre:
        from grader.mistakes.of_the_robot import lengths_scaled

        for other in units.others():
            if abs(factor / other - 1) < 1e-3:
                return Mistake("scale", lengths_scaled(other, units))
    has_angles = returns.picture != "tip" and units.angle == "rad"
    if has_angles and abs(factor / _DEGREES - 1) < 1e-3:
        return Mistake("degrees-output", message("It behaves as if it were converted to degrees."))
    if has_angles and abs(factor * _DEGREES - 1) < 1e-3:
        return Mistake(
            "degrees-input",
            message("It behaves as if it were converted from degrees to radians."),
            1.2,
        )
    rarity = 1.0 if abs(np.log10(factor) - round(np.log10(factor))) < 1e-3 else SCALED.rarity
    return Mistake(
        "scale",
        message("It behaves as if it were multiplied by {factor:.4g}.", factor=factor),
        rarity,
    )


def decimals_of(attempt: Attempt) -> int | None:
    """To how few decimals every value is given; None where that is no sign of rounding."""
    raw, right = (
        np.nan_to_num(in_units(values[: attempt.practice], attempt.question.returns))
        for values in (attempt.raw, attempt.question.cases.raw)
    )
    if attempt.comparison.discrete or not 1e-9 < np.abs(raw).max() < 1e6:
        return None
    for decimals in range(7):
        short, also_short = (
            np.abs(values - values.round(decimals)).max() < 2e-7 * 10**-decimals + 1e-9
            for values in (raw, right)
        )
        if short:
            return None if also_short else decimals
    return None


def last_place(attempt: Attempt, decimals: int) -> Array | float:
    """The size of the student's last decimal in each canonical entry."""
    sizes = 10.0**-decimals / in_units(np.ones(attempt.raw.shape[1:]), attempt.question.returns)
    return sizes.ravel() if attempt.comparison.entrywise else float(sizes.max())


def asks_for_degrees(attempt: Attempt) -> bool:
    return bool(attempt.question.returns.angular) and attempt.question.units.angle == "deg"


def _available(attempt: Attempt, decimals: int | None) -> list[Mistake]:
    shape, comparison = attempt.raw.shape[1:], attempt.comparison
    if comparison.discrete and not comparison.collection:
        return []
    square = len(shape) == 2 and shape[0] == shape[1] and not comparison.collection
    applies = {
        TRANSPOSED: square,
        NEGATED: attempt.question.returns.meaning not in ("subspace", "either-sign"),
        IN_DEGREES: bool(attempt.question.returns.angular),
        IN_RADIANS: asks_for_degrees(attempt),
        ROUNDED: decimals is not None,
        SCALED: comparison.linear,
    }
    return [mistake for mistake, possible in applies.items() if possible]


def undone(attempt: Attempt, raw: Array, mistakes: tuple[Mistake, ...]) -> Array:
    """Raw answers as they would be without these mistakes, as far as they can be taken back."""
    if TRANSPOSED in mistakes:
        raw = raw.swapaxes(1, 2)
    if NEGATED in mistakes:
        raw = -raw
    if IN_DEGREES in mistakes:
        raw = np.where(angular_mask(attempt.question.returns, raw.shape[1:]), raw / _DEGREES, raw)
    if IN_RADIANS in mistakes:
        raw = np.where(angular_mask(attempt.question.returns, raw.shape[1:]), raw * _DEGREES, raw)
    return raw


def rereadings(attempt: Attempt, count: int, decimals: int | None) -> Iterator[Rereading]:
    """Each way of undoing exactly `count` mistakes."""
    for mistakes in combinations(_available(attempt, decimals), count):
        raw = undone(attempt, attempt.raw, mistakes)
        values = attempt.canonical(raw) if mistakes else attempt.yours
        slack = attempt.slack(values)
        if ROUNDED in mistakes and decimals is not None:
            # Whole numbers may come from an integer array, which cuts where rounding would not.
            step = last_place(attempt, decimals) * (1.0 if decimals == 0 else 0.5)
            slack = slack + step * (1 if attempt.comparison.entrywise else 4)
        yield Rereading(mistakes, values, slack)
