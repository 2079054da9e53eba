"""Named mistakes that reproduce a student's numbers."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass

from grader.key import Slip
from grader.mistakes import MISTAKES

_MOST_ALTERNATIVES = 3


@dataclass(frozen=True)
class Explanation:
    slips: tuple[Slip, ...]
    where: str = ""  # such as "Column 2", where the slips are confined to some entries

    @property
    def mistakes(self) -> list[str]:
        return list(dict.fromkeys(slip.mistake for slip in self.slips))

    @property
    def rarity(self) -> float:
        return sum(slip.rarity for slip in self.slips)


def likeliest(explanations: Iterable[Explanation], within: float) -> list[Explanation]:
    """The most likely of equally long explanations, then those that cannot be told from it."""
    ordered = sorted(explanations, key=lambda explanation: explanation.rarity)
    narrowed = {
        name
        for explanation in ordered
        for mistake in explanation.mistakes
        if mistake in MISTAKES
        for name in MISTAKES[mistake].narrows
    }
    specific = [e for e in ordered if not narrowed & set(e.mistakes)] or ordered
    by_names: dict[frozenset[str], Explanation] = {}
    for explanation in specific:
        if explanation.rarity <= specific[0].rarity + within:
            by_names.setdefault(frozenset(explanation.mistakes), explanation)
    return list(by_names.values())[:_MOST_ALTERNATIVES]
