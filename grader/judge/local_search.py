"""Finds mistakes that are confined to some entries, as slips in a formula by hand are."""

from __future__ import annotations

from collections.abc import Iterator

import numpy as np
from msgspec.structs import replace

from grader.judge.attempt import Attempt
from grader.judge.explanation import Explanation, likeliest
from grader.judge.places import entries_text, sentence
from grader.judge.rereading import scaled_by
from grader.key import MAX_MISTAKES, Numbers, Slip

_NEVER_LOCAL = ("not-accumulated", "wrong-kind")
_CONSTANT = ("axis-not-rotated", "prismatic-as-revolute", "wrong-frame")  # these give fixed axes
_SIGN = Slip("entry-sign", "the sign were reversed")


def _subject(attempt: Attempt, mask: Numbers) -> str:
    text, plural = entries_text(attempt, mask)
    return f"{sentence(text)} behave{'' if plural else 's'}"


def _fits(attempt: Attempt, theirs: Numbers, mask: Numbers, slack: Numbers) -> bool:
    count = min(len(theirs), len(slack))
    return attempt.agrees(attempt.yours[:count, mask], theirs[:count, mask], slack[:count, mask])


def _nonzero(attempt: Attempt) -> Numbers:
    return (np.abs(attempt.expected) > attempt.facts.cases.tolerance[0]).any(axis=0)


def _touched(attempt: Attempt, mask: Numbers) -> Numbers:
    """All entries of the parts that these entries are in."""
    return np.any([mask, *(part for part in attempt.parts.values() if (part & mask).any())], axis=0)


def _sign_slip(attempt: Attempt, mask: Numbers) -> Slip:
    """A whole Jacobian column of the wrong sign is a joint that moves the other way."""
    whole_columns = (_touched(attempt, mask) & _nonzero(attempt) == mask).all()
    if attempt.facts.returns.parts == "columns" and whole_columns:
        return Slip("joint-sign", "the joint moved the other way")
    return _SIGN


def _as_local(slip: Slip, mask: Numbers) -> Slip:
    """Nobody misplaces a joint's zero, or reverses a link, in one entry: those are other slips."""
    if slip.mistake == "link-sign" and mask.sum() == 1:
        return Slip(_SIGN.mistake, slip.symptom, _SIGN.rarity)
    return Slip(slip.mistake, slip.symptom, slip.rarity + (slip.mistake == "joint-offset"))


def _within(attempt: Attempt, mask: Numbers, slack: Numbers) -> list[Explanation]:
    """Single slips that give the student's values in these entries."""
    where = _subject(attempt, mask)
    if _fits(attempt, -attempt.expected, mask, slack):
        return [Explanation((_sign_slip(attempt, mask),), where)]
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
    oracle = attempt.key.oracle
    table = oracle.wrong_answers(1)
    gaps = np.abs(table.values[:, : table.cases, mask] - yours[: table.cases])
    found = [Explanation((scaled_by(factor),), where)] if scaled else []
    for row in np.flatnonzero((gaps <= slack[: table.cases, mask]).all(axis=(1, 2)))[:8]:
        index = int(table.combinations[row, 0])
        mistake = table.slips[index].mistake
        if mistake in _NEVER_LOCAL or (constant and not (mistake in _CONSTANT and yours.any())):
            continue
        if mistake == "product-order" and not attempt.parts:
            continue  # a position apart from its orientation can have it; a coordinate cannot
        theirs = oracle.replay([index])
        if _fits(attempt, table.values[row] if theirs is None else theirs, mask, slack):
            slip = _as_local(table.slips[index], mask)
            # A slip that also gives the right entries of these parts is the likelier one.
            whole = _fits(attempt, table.values[row], _touched(attempt, mask), slack)
            found.append(
                Explanation((replace(slip, rarity=slip.rarity + 0.5 * (not whole)),), where)
            )
    return likeliest(found, within=0.2)


def _wrong_entries(attempt: Attempt) -> Numbers | None:
    """The entries that are ever wrong, where this search applies and others are right."""
    meaning, mask = attempt.meaning, attempt.wrong[: attempt.practice].any(axis=0)
    if not meaning.entrywise or meaning.discrete or attempt.facts.secret:
        return None
    return mask if (_nonzero(attempt) & ~mask).any() and not attempt.wrong[:, ~mask].any() else None


def one_slip(attempt: Attempt) -> list[Explanation]:
    mask = _wrong_entries(attempt)
    return [] if mask is None else _within(attempt, mask, attempt.slack(attempt.yours))


def _splits(attempt: Attempt, mask: Numbers) -> Iterator[list[Numbers]]:
    yield [part & mask for part in attempt.parts.values() if (part & mask).any()]
    yield [np.arange(mask.size) == index for index in np.flatnonzero(mask)]


def separate_slips(attempt: Attempt) -> list[Explanation]:
    """A slip of its own for each wrong part, or each wrong entry. All of them hold at once."""
    mask, slack = _wrong_entries(attempt), attempt.slack(attempt.yours)
    for pieces in () if mask is None else _splits(attempt, mask):
        if 2 <= len(pieces) <= MAX_MISTAKES:
            found = [_within(attempt, piece, slack)[:1] for piece in pieces]
            if all(found):
                return [explanations[0] for explanations in found]
    return []


def slip_and_sign(attempt: Attempt) -> list[Explanation]:
    """One slip in the whole answer, and a sign in one entry on top of it."""
    if not attempt.meaning.linear or not attempt.meaning.entrywise or attempt.yours.shape[1] < 3:
        return []
    table, count = attempt.key.oracle.wrong_answers(1), attempt.practice
    slack = attempt.slack(attempt.yours)
    same, opposite = (
        (np.abs(sign * table.values[:, :count] - attempt.yours[:count]) <= slack[:count]).all(
            axis=1
        )
        for sign in (1, -1)
    )
    for row in np.flatnonzero((same | opposite).all(axis=1) & ((~same).sum(axis=1) == 1)):
        index, flipped = int(table.combinations[row, 0]), ~same[row]
        theirs = attempt.key.oracle.replay([index])
        if theirs is None or _fits(
            attempt, np.where(flipped, -theirs, theirs), same[row] | True, slack
        ):
            sign = Explanation((_SIGN,), _subject(attempt, flipped))
            return [Explanation((table.slips[index],)), sign]
    return []
