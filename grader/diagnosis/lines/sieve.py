"""Tries many edits on one failing case, and confirms the few that mend it on all the others."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence
from operator import attrgetter
from typing import NamedTuple

from grader.diagnosis.lines.bench import AMPLE_ROUNDS, Bench, Budget, Miss
from grader.diagnosis.lines.repairs import MOST_LINES, NO_EDIT, Repair
from grader.model.edits import Survey

MARGIN = 0.55  # of rarity, within which a second repair is worth mentioning
_FIRST_STEPS = 7  # of an iterative method: enough to see whether it closes in
_MOST_FIRST_ROUNDS = 1000
_MORE_ROUNDS = 3  # times as many, for an edit that used them up
# Added to the rank of such an edit: for each earlier try, and where it had come no closer at all.
_DELAY_FOR_COST, _DELAY_FOR_CIRCLING = 0.3, 2.0
_WORK_AFTER_A_FIND = 600_000
_WORK_TO_CONFIRM = 6_000_000  # on top of the search's own budget
_RANKS_AT_ONCE = 0.5
_STILL_WRONG = 0.25  # of the cases that were wrong
_FEW = 2  # so few go straight to the full test


class _Waiting(NamedTuple):
    rank: float
    tries: int  # so far
    repair: Repair


class Sieve:
    """Every edit is made on top of `base`, which may have mended a part already."""

    def __init__(
        self,
        bench: Bench,
        cases: Sequence[int],
        survey: Survey,
        harmless: Callable[[Repair, Budget], bool],
        base: Repair = NO_EDIT,
    ) -> None:
        self.bench, self._cases, self.base = bench, cases, base
        self._harmless, self._survey = harmless, survey
        self._confirming = Budget(_WORK_TO_CONFIRM)
        self.found: list[Repair] = []
        self.nearly: dict[Repair, int] = {}  # with the number of cases that each makes right
        self.misses: dict[Repair, Miss | None] = {}  # on the first case

    def sift(self, repairs: Iterable[Repair], budget: Budget) -> None:
        """The likeliest first, until it has been past all that are about as likely as a find."""
        taken = dict(self.base.patch).keys()
        queue = [
            _Waiting(repair.rarity, 0, repair)
            for repair in repairs
            if repair not in self.misses and taken.isdisjoint(dict(repair.patch))
        ]
        while budget.left > 0 and (queue := self._still_of_interest(queue)):
            last, tries = queue[0].rank + _RANKS_AT_ONCE, queue[0].tries
            batch = [each for each in queue if each.tries == tries and each.rank <= last]
            count, again = self._try(batch, tries, budget)
            tried = set(map(id, batch[:count]))
            queue = [each for each in queue if id(each) not in tried] + again
            if self.found:
                budget = budget.at_most(_WORK_AFTER_A_FIND)

    def _try(self, batch: list[_Waiting], tries: int, budget: Budget) -> tuple[int, list[_Waiting]]:
        """Returns how many were tried, and those that need more rounds.

        These get another case too, since even a right method can be slow to converge on one.
        """
        case = self._cases[tries % len(self._cases)]
        rounds = self._first_rounds() * _MORE_ROUNDS**tries
        patches = [self.base.patch + each.repair.patch for each in batch]
        misses, unfinished = self.bench.some(patches, [case], rounds, budget)
        mending, again = [], []
        for index, (each, miss) in enumerate(zip(batch, misses, strict=False)):
            if index in unfinished and rounds * _MORE_ROUNDS < AMPLE_ROUNDS:
                delay = _DELAY_FOR_COST * tries + _DELAY_FOR_CIRCLING * unfinished[index] ** 2
                again.append(_Waiting(each.rank + delay, tries + 1, each.repair))
            self.misses[each.repair] = miss if case == self._cases[0] else None
            if miss is not None and not miss.wrong_count:
                mending.append(each.repair)
        self.confirm(mending)
        return len(misses), again

    def confirm(self, repairs: Sequence[Repair]) -> None:
        for repair in self._surviving(sorted(repairs, key=lambda repair: repair.rarity)):
            known = [each for each in self.found if each.rarity <= repair.rarity]
            lines = {location for each in known for location in each.locations}
            if len(lines) >= MOST_LINES or lines >= set(repair.locations):
                continue
            if self._confirming.left <= 0:
                return
            whole = self.base.joined(repair)
            attempt = self.bench.attempt(whole.patch, self._confirming)
            if attempt is None or not self._helps(int(attempt.wrong_cases.sum())):
                continue
            if not self._harmless(whole, self._confirming):
                continue
            if attempt.right:
                self.found.append(repair)
            else:
                self.nearly[whole] = int((~attempt.wrong_cases).sum())

    def _helps(self, still_wrong: int) -> bool:
        """A few cases may stay wrong for another reason: an edge case, or a solver's bad luck."""
        if self.bench.is_discrete:
            return still_wrong == 0
        return still_wrong <= _STILL_WRONG * len(self._cases)

    def best(self) -> list[Repair]:
        """What was found, with the base, on no more lines than feedback shows."""
        chosen: list[Repair] = []
        lines: set[str] = set()
        for repair in sorted(self.found, key=lambda repair: repair.rarity):
            is_new = lines.isdisjoint(repair.locations)
            if not chosen:
                chosen, lines = [repair], set(repair.locations)
            elif self.base.patch or repair.rarity > chosen[0].rarity + MARGIN:
                break
            elif len(repair.places) == 1 and len(lines) < MOST_LINES and is_new:
                chosen.append(repair)
                lines.update(repair.locations)
        return [self.base.joined(repair) for repair in chosen]

    def _first_rounds(self) -> int:
        rounds, steps = self._survey.rounds, self._survey.steps
        usual = _FIRST_STEPS * rounds // steps if steps else 2 * rounds
        return 50 + min(usual, _MOST_FIRST_ROUNDS)

    def _still_of_interest(self, queue: list[_Waiting]) -> list[_Waiting]:
        if self.found:
            last = min(repair.rarity for repair in self.found) + MARGIN
            queue = [each for each in queue if each.rank <= last]
        return sorted(queue, key=attrgetter("rank"))

    def _surviving(self, repairs: list[Repair]) -> list[Repair]:
        """Half of all edits turn one wrong flag right, so many are thinned out case by case."""
        for case in self.bench.practice:
            if len(repairs) <= (0 if self._survey.steps else _FEW):
                break
            if case != self._cases[0]:
                patches = [self.base.patch + repair.patch for repair in repairs]
                misses = self.bench.each(patches, [case], AMPLE_ROUNDS, self._confirming)
                tried = zip(repairs, misses, strict=True)
                kept = [repair for repair, miss in tried if miss and not miss.wrong_count]
                if len(kept) == len(repairs) and not self.bench.is_discrete:
                    break
                repairs = kept
        return repairs
