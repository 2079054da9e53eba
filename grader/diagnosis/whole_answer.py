"""Finds the fewest known mistakes that give the student's numbers in every entry."""

from __future__ import annotations

from collections.abc import Iterator

import numpy as np

from grader.compare.attempt import Attempt
from grader.compare.layout import sketch, sketch_weights
from grader.diagnosis.explanation import Diagnosis, Explanation, likeliest
from grader.diagnosis.rereading import (
    ROUNDED,
    SCALED,
    TRANSPOSED,
    Rereading,
    decimals_of,
    rereadings,
)
from grader.model.arrays import Array
from grader.model.key import WrongAnswers
from grader.model.mistake import Mistake
from grader.wording.messages import message

_MOST_CANDIDATES = 12
_FIRST_CASES = 4
_SHORTENED = 25  # times the tolerance of a name: what 3.14 for π, or rounding midway, leaves


def _factors(yours: Array, theirs: Array, reading: Rereading) -> Array:
    """For each row of `theirs`, the positive factor that brings it closest to `yours`."""
    if SCALED not in reading.mistakes:
        return np.ones(len(theirs))
    theirs = np.nan_to_num(theirs.reshape(len(theirs), -1).astype(float))
    factors = theirs @ yours.ravel() / np.maximum(np.einsum("ij,ij->i", theirs, theirs), 1e-300)
    return np.where((factors > 1e-9) & (np.abs(factors - 1) > 2e-3), factors, np.nan)


def reproduces(attempt: Attempt, reading: Rereading, theirs: Array) -> float | None:
    """The factor (1 unless one is fitted) with which `theirs` gives the student's answers."""
    count = min(len(theirs), len(reading.values))
    yours, theirs, slack = reading.values[:count], theirs[:count], reading.slack[:count]
    factor = float(_factors(yours[:_FIRST_CASES], theirs[None, :_FIRST_CASES], reading)[0])
    if (
        ROUNDED in reading.mistakes
        and slack[: attempt.practice].mean() > 1.5 * np.abs(yours).mean()
    ):
        if attempt.agrees(yours, np.trunc(theirs), attempt.slack(yours)):
            return 1.0
        return None  # so little is left of the answer that anything small would fit
    if not attempt.agrees(yours, factor * theirs, slack):
        return None
    # A few cases may disagree, but not the very ones that are wrong.
    fits = np.asarray((np.abs(yours - factor * theirs) <= slack).all(axis=1))
    wrong = (attempt.wrong_cases & attempt.telling)[: min(count, attempt.practice)]
    return factor if 2 * (fits[: len(wrong)] & wrong).sum() >= wrong.sum() else None


def _candidates(table: WrongAnswers, reading: Rereading) -> list[tuple[int, float]]:
    """The rows whose sketch fits, likeliest first, each with its factor."""
    if not len(table.sketches):
        return []
    yours = sketch(reading.values[: table.cases])
    slack = reading.slack[: table.cases] @ np.abs(sketch_weights(reading.values.shape[1]))
    factors = _factors(yours, table.sketches, reading)
    # One number rules out nearly every row, which is much cheaper than comparing them all.
    rows = np.flatnonzero(np.abs(factors * table.sketches[:, 0, 0] - yours[0, 0]) <= slack[0, 0])
    gaps = np.abs(factors[rows, None, None] * table.sketches[rows] - yours)
    rows = rows[(gaps <= slack).all(axis=(1, 2))]
    rarities = [sum(table.mistakes[k].rarity for k in table.combinations[row]) for row in rows]
    return [
        (row, factors[row]) for row in rows[np.argsort(rarities, kind="stable")][:_MOST_CANDIDATES]
    ]


def _fitting(
    attempt: Attempt, reading: Rereading, count: int, decimals: int | None
) -> Iterator[Explanation]:
    if count == 0:
        factor = reproduces(attempt, reading, attempt.expected)
        if factor is not None:
            yield Explanation(reading.named(attempt, factor, decimals))
        return
    if ROUNDED in reading.mistakes and reading.slack.mean() > 0.05 * np.abs(reading.values).mean():
        return  # among thousands of wrong answers, one would fit by chance
    first = reading.values[:_FIRST_CASES]
    flat = (np.ptp(first, axis=0) <= 20 * attempt.slack(reading.values)[0]).all()
    if flat and attempt.comparison.entrywise and not attempt.comparison.discrete and len(first) > 1:
        return  # all that is tiny would fit
    details = attempt.key.details
    table = details.wrong_answers(count)
    if count > 1 and not attempt.wrong_cases[: table.cases].any():
        return  # only mistakes that cancel would fit these cases
    for row, factor in _candidates(table, reading):
        indices = table.combinations[row].tolist()
        theirs = details.replay(indices)
        if theirs is None and table.values is not None:
            theirs = table.values[row]
        if theirs is None or reproduces(attempt, reading, theirs) is not None:
            mistakes = tuple(table.mistakes[index] for index in indices)
            named = reading.named(attempt, factor, decimals)
            if not _share_a_factor(mistakes, named):
                yield Explanation(mistakes + named)


def _share_a_factor(mistakes: tuple[Mistake, ...], of_the_result: tuple[Mistake, ...]) -> bool:
    """Millimetres, and then a factor on the result, is one factor said twice."""
    return all(any(m.id == "scale" for m in some) for some in (mistakes, of_the_result))


def of_size(attempt: Attempt, size: int) -> list[Explanation]:
    """The explanations with exactly `size` mistakes."""
    forced = (TRANSPOSED,) if attempt.transposed else ()
    free, decimals = size - len(forced), decimals_of(attempt)
    if free == 0:
        return [] if attempt.wrong_cases.any() else [Explanation(forced)]
    with np.errstate(all="ignore"):
        found = [
            Explanation(explanation.mistakes + forced)
            for undone in range(free, -1, -1)
            for reading in rereadings(attempt, undone, decimals)
            for explanation in _fitting(attempt, reading, free - undone, decimals)
        ]
    return likeliest(found, within=0.45 if size == 1 else 0.3)


class _Roughly(Attempt):
    def slack(self, values: Array) -> Array:
        return _SHORTENED * super().slack(values)


def nearly(attempt: Attempt) -> Diagnosis | None:
    """One mistake that gives a large error, but for a small one that hides it."""
    if not attempt.comparison.entrywise or attempt.comparison.discrete:
        return None
    rough = _Roughly(attempt.key, attempt.source, attempt.raw, attempt.transposed)
    errors = np.abs(attempt.yours - attempt.expected) / rough.slack(attempt.yours)
    if np.median(errors[: attempt.practice].max(axis=1)) < 10 or attempt.practice < _FIRST_CASES:
        return None
    found = [each for each in of_size(rough, 1) if "scale" not in each.ids or each.rarity < 2]
    if not found:
        return None
    remainder = message(
        "A small error remains beside that. Look for a shortened constant, or rounding on the way."
    )
    return Diagnosis(found[:1], observations=[remainder], also_fits=found[1:])
