"""Finds mistakes that are confined to some entries, as mistakes in a formula by hand are."""

from __future__ import annotations

from collections.abc import Iterator

import numpy as np
from msgspec.structs import replace

from grader.compare.attempt import Attempt
from grader.diagnosis.entries import wrong_entries
from grader.diagnosis.explanation import Explanation, likeliest
from grader.diagnosis.rereading import scaled_by
from grader.model.arrays import Array, Flags
from grader.model.key import MAX_MISTAKES
from grader.model.mistake import Mistake
from grader.wording.messages import message

_NEVER_LOCAL = ("not-accumulated", "wrong-kind")
_CONSTANT = ("axis-not-rotated", "prismatic-as-revolute", "wrong-frame")  # these give fixed axes
_SIGN = Mistake("entry-sign", message("It behaves as if the sign were reversed."))


def _fits(attempt: Attempt, theirs: Array, mask: Flags, slack: Array) -> bool:
    count = min(len(theirs), len(slack))
    return attempt.agrees(attempt.yours[:count, mask], theirs[:count, mask], slack[:count, mask])


def _nonzero(attempt: Attempt) -> Flags:
    return np.asarray((np.abs(attempt.expected) > attempt.question.cases.tolerance[0]).any(axis=0))


def _touched(attempt: Attempt, mask: Flags) -> Flags:
    """All entries of the parts that these entries are in."""
    return np.asarray(
        np.any([mask, *(part for part in attempt.parts.values() if (part & mask).any())], axis=0)
    )


def _sign_mistake(attempt: Attempt, mask: Flags) -> Mistake:
    """A whole Jacobian column of the wrong sign is a joint that moves the other way."""
    whole_columns = (_touched(attempt, mask) & _nonzero(attempt) == mask).all()
    if attempt.question.returns.parts == "columns" and whole_columns:
        return Mistake("joint-sign", message("It behaves as if the joint moved the other way."))
    return _SIGN


def _as_local(mistake: Mistake, mask: Flags) -> Mistake:
    """Nobody misplaces a joint's zero, or reverses a link, in one entry: it is a sign."""
    if mistake.id == "link-sign" and mask.sum() == 1:
        return Mistake(_SIGN.id, mistake.symptom, _SIGN.rarity)
    return Mistake(mistake.id, mistake.symptom, mistake.rarity + (mistake.id == "joint-offset"))


def _within(attempt: Attempt, mask: Flags, slack: Array) -> list[Explanation]:
    """Single mistakes that give the student's values in these entries."""
    where = wrong_entries(attempt, mask)
    if _fits(attempt, -attempt.expected, mask, slack):
        return [Explanation((_sign_mistake(attempt, mask),), where)]
    right = attempt.expected[:, mask]
    factor = float((attempt.yours[:, mask] * right).sum() / max(np.square(right).sum(), 1e-300))
    scaled = (
        factor > 0
        and np.ptp(right, axis=0).any()
        and _fits(attempt, factor * attempt.expected, mask, slack)
    )
    yours = attempt.yours[: attempt.practice, mask]
    # Constants are mostly placeholders, though a missing link would give zeros too.
    constant = not np.ptp(yours, axis=0).any()
    details = attempt.key.details
    table = details.wrong_answers(1)
    gaps = np.abs(table.single_values[:, : table.cases, mask] - yours[: table.cases])
    found = [Explanation((scaled_by(attempt, factor),), where)] if scaled else []
    for row in np.flatnonzero((gaps <= slack[: table.cases, mask]).all(axis=(1, 2)))[:8]:
        index = int(table.combinations[row, 0])
        mistake_id = table.mistakes[index].id
        if mistake_id in _NEVER_LOCAL or (
            constant and not (mistake_id in _CONSTANT and yours.any())
        ):
            continue
        if mistake_id == "product-order" and not attempt.parts:
            continue  # a position apart from its orientation can have it; a coordinate cannot
        theirs = details.replay([index])
        if _fits(attempt, table.single_values[row] if theirs is None else theirs, mask, slack):
            mistake = _as_local(table.mistakes[index], mask)
            # A mistake that also gives the right entries of these parts is the likelier one.
            whole = _fits(attempt, table.single_values[row], _touched(attempt, mask), slack)
            found.append(
                Explanation((replace(mistake, rarity=mistake.rarity + 0.5 * (not whole)),), where)
            )
    return likeliest(found, within=0.2)


def _ever_wrong(attempt: Attempt) -> Flags | None:
    """The entries that are ever wrong, where this search applies and others are right."""
    comparison, mask = attempt.comparison, attempt.wrong_entries
    if not comparison.entrywise or comparison.discrete or attempt.question.secret:
        return None
    return mask if (_nonzero(attempt) & ~mask).any() and not attempt.wrong[:, ~mask].any() else None


def one_mistake(attempt: Attempt) -> list[Explanation]:
    mask = _ever_wrong(attempt)
    return [] if mask is None else _within(attempt, mask, attempt.slack(attempt.yours))


def _splits(attempt: Attempt, mask: Flags) -> Iterator[list[Flags]]:
    yield [part & mask for part in attempt.parts.values() if (part & mask).any()]
    yield [np.arange(mask.size) == index for index in np.flatnonzero(mask)]


def separate_mistakes(attempt: Attempt) -> list[Explanation]:
    """A mistake of its own for each wrong part, or each wrong entry. All of them hold at once."""
    mask, slack = _ever_wrong(attempt), attempt.slack(attempt.yours)
    if mask is None:
        return []
    for pieces in _splits(attempt, mask):
        if 2 <= len(pieces) <= MAX_MISTAKES:
            found = [_within(attempt, piece, slack)[:1] for piece in pieces]
            if all(found):
                return [explanations[0] for explanations in found]
    return []


def mistake_and_sign(attempt: Attempt) -> list[Explanation]:
    """One mistake in the whole answer, and a sign in one entry on top of it."""
    if (
        not attempt.comparison.linear
        or not attempt.comparison.entrywise
        or attempt.yours.shape[1] < 3
    ):
        return []
    table, count = attempt.key.details.wrong_answers(1), attempt.practice
    slack = attempt.slack(attempt.yours)
    theirs, yours = table.single_values[:, :count], attempt.yours[:count]
    same = np.asarray((np.abs(theirs - yours) <= slack[:count]).all(axis=1))
    opposite = np.asarray((np.abs(theirs + yours) <= slack[:count]).all(axis=1))
    for row in np.flatnonzero((same | opposite).all(axis=1) & ((~same).sum(axis=1) == 1)):
        index, flipped = int(table.combinations[row, 0]), ~same[row]
        replayed = attempt.key.details.replay([index])
        if replayed is None or attempt.agrees(
            attempt.yours, np.where(flipped, -replayed, replayed)[: len(slack)], slack
        ):
            sign = Explanation((_SIGN,), wrong_entries(attempt, flipped))
            return [Explanation((table.mistakes[index],)), sign]
    return []
