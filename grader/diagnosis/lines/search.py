"""The search for one exercise: which edits are tried, and in what order."""

from __future__ import annotations

from collections.abc import Callable, Collection, Sequence
from dataclasses import dataclass
from functools import cached_property

from grader.diagnosis.lines import constants, several
from grader.diagnosis.lines.bench import AMPLE_ROUNDS, Bench, Budget, Miss
from grader.diagnosis.lines.excerpts import lines_of
from grader.diagnosis.lines.repairs import MOST_LINES, NO_EDIT, Finding, Place, Repair
from grader.diagnosis.lines.sieve import Sieve
from grader.model.edits import Patch, Site, Survey

_TRUSTED = 1.5  # added to the rarity of an edit in code that a right function runs too
_COMMON = 2.45  # edits up to this rarity come before the solving for numbers
_CONVERGING_STEPS = 30
_SITES_FOR_RARE_EDITS = 30
_MOST_RARE_EDITS = 1000
_MOST_LATE_EDITS = 1500  # common ones that the first pass left
_ENOUGH_ENTRIES = 4  # any number can be made to fit fewer wrong entries than this


@dataclass(frozen=True, eq=False)
class Search:
    bench: Bench
    cases: Sequence[int]  # that fail, the most telling first
    survey: Survey  # of the first
    budget: Budget
    trusted: Callable[[], Collection[int]]  # the sites that right functions run
    harmless: Callable[[Repair, Budget], bool]  # whether what is right elsewhere stays so

    def run(
        self, known: Sequence[Repair], wrong_constants: Sequence[tuple[float, float]]
    ) -> Finding | None:
        sieve = self._sieve(NO_EDIT)
        known = [each for each in known if self._sites.keys() & dict(each.patch)]
        sieve.sift(filter(None, map(self._needed_part, known)), self.budget)
        if not sieve.found:
            patches = constants.pointed_at(self._numbers, wrong_constants)
            sieve.sift([self._of_numbers(patch, 1.0) for patch in patches], self.budget.part(0.3))
        if not sieve.found:
            self._one_edit(sieve)
        if sieve.found:
            return Finding(sieve.best())
        if sieve.nearly:
            best = max(sieve.nearly, key=lambda repair: (sieve.nearly[repair], -repair.rarity))
            return Finding([best], right_cases=(sieve.nearly[best], len(self.bench.practice)))
        return None if self.bench.is_discrete else self._several_edits(sieve)

    def _needed_part(self, repair: Repair) -> Repair | None:
        """An earlier exercise's repair, without the edits that this one can do without."""
        if len(repair.places) == 1:
            return repair
        if len(repair.places) != len(repair.patch) or not self._mends(repair):
            return None
        for index in reversed(range(len(repair.places))):
            if len(repair.places) > 1 and self._mends(repair.without(index)):
                repair = repair.without(index)
        return repair

    def _mends(self, repair: Repair) -> bool:
        miss = self._miss(repair.patch, self.cases[:1])  # which rules out most, and cheaply
        if miss is None or miss.wrong_count:
            return False
        attempt = self.bench.attempt(repair.patch, self.budget)
        return attempt is not None and attempt.right

    def _one_edit(self, sieve: Sieve) -> None:
        # Solving for a number takes whole runs, too dear where they do not converge.
        share = 0.9 if self.survey.steps > _CONVERGING_STEPS else 0.55
        likely = [each for each in self._common if each.rarity <= _COMMON]
        sieve.sift(likely, self.budget.part(share))
        if sieve.found:
            return
        promise = self._solve_for_numbers(sieve, self.budget.part(0.6))
        if sieve.found:
            return
        # Where a nudge shows that a site could not undo the error, its rare edits are left out.
        sites = sorted(promise, key=lambda site: self._penalty(site) - 2 * promise[site])
        rare = [] if sieve.base.patch else self._edits(sites[:_SITES_FOR_RARE_EDITS], rare=True)
        rest = [each for each in self._common if each not in sieve.misses]
        rest = _by_promise(rest, promise)[:_MOST_LATE_EDITS]
        sieve.sift(rest + _by_promise(rare, promise)[:_MOST_RARE_EDITS], self.budget.part(0.8))

    def _several_edits(self, sieve: Sieve) -> Finding | None:
        """Two edits whose effects add up, or one edit on top of another that helped."""
        partial = None
        for _ in range(MOST_LINES - 1):
            start, step = self._miss(sieve.base.patch, self.cases[:1]), None
            if start is not None:
                sieve.sift(several.pairs(start, sieve.misses), self.budget.part(0.3))
                if sieve.found:
                    return Finding(sieve.best()[:1])
                step = several.mended_part(sieve, start, self.harmless, self.budget)
            if step and not sieve.base.patch:
                partial = Finding([step], some_entries=True)
            step = step or several.nearest(start, sieve.misses)
            if step is None:
                break
            sieve = self._sieve(sieve.base.joined(step))
            self._one_edit(sieve)
            if sieve.found:
                return Finding(sieve.best())
        return partial

    def _solve_for_numbers(self, sieve: Sieve, budget: Budget) -> dict[int, float]:
        """Returns how far each site promises to explain the error, from 0 to 1."""
        base, cases = sieve.base.patch, self.cases[:1]
        start = self._miss(base, cases)
        promise = self._promise_so_far(sieve, start)
        if start is None or self.bench.is_discrete:
            return promise
        if start.wrong.sum() < _ENOUGH_ENTRIES:
            cases = self.cases[:3]
            start = self._miss(base, cases)
        if start is None:
            return promise
        rounds = min(2 * self.survey.rounds + 200, AMPLE_ROUNDS)

        def evaluate(patches: Sequence[Patch], share: float = 1.0) -> list[Miss | None]:
            whole = [base + patch for patch in patches]
            return self.bench.each(whole, cases, rounds, budget.part(share))

        numbers = sorted(self._numbers, key=self._rarity_of_number)
        misses = evaluate([number.patch(constants.nudged(number)) for number in numbers], 0.6)
        errors = {n: miss.error for n, miss in zip(numbers, misses, strict=True) if miss}
        sieve.confirm(
            [
                self._of_numbers(number.patch(value), 1.5 if number.is_plain else 1.0)
                for number, value in constants.solved(start.error, errors, evaluate)
            ]
        )
        if not sieve.found:
            turns = constants.quarter_turns(errors)
            sieve.sift([self._of_numbers(patch, 1.5) for patch in turns], budget.part(0.2))
        if sieve.found:
            return promise
        sites = [site.number for site in self._sites.values() if site.is_number]
        sites.sort(key=self._penalty)
        nudges = [((site, f"$x + {constants.NUDGE}"),) for site in sites]
        for site, miss in zip(sites, evaluate(nudges), strict=True):
            if miss is not None:
                promise[site] = constants.alignment(start.error, miss.error)
        return promise

    def _promise_so_far(self, sieve: Sieve, start: Miss | None) -> dict[int, float]:
        """A site that no nudge can judge is given the best of a guess and of its edits so far."""
        promise = {site.number: 0.6 for site in self._sites.values()}
        for repair, miss in sieve.misses.items():
            site = repair.patch[0][0]
            if miss is not None and site in promise:
                aligned = constants.alignment(start.error, miss.error) if start else 0.9
                promise[site] = max(promise[site], aligned)
        return promise

    def _miss(self, patch: Patch, cases: Sequence[int]) -> Miss | None:
        return self.bench.each([patch], cases, AMPLE_ROUNDS, self.budget)[0]

    def _sieve(self, base: Repair) -> Sieve:
        return Sieve(self.bench, self.cases, self.survey, self.harmless, base)

    @cached_property
    def _sites(self) -> dict[int, Site]:
        """Those that lie in the submission, whatever the process says."""
        files = {site.file for site in self.survey.sites}
        sizes = {file: len(lines_of(self.bench.source, file)) for file in files}
        return {
            site.number: site for site in self.survey.sites if 0 < site.line <= sizes[site.file]
        }

    @cached_property
    def _numbers(self) -> list[constants.Number]:
        return constants.numbers_in(list(self._sites.values()))

    @cached_property
    def _common(self) -> list[Repair]:
        return self._edits(sorted(self._sites, key=self._penalty), rare=False)

    def _edits(self, sites: Sequence[int], *, rare: bool) -> list[Repair]:
        repairs, penalties = [], {site: self._penalty(site) for site in sites}
        for patch, kind, rarity, line in self.bench.editor.edits(self.bench.name, sites, rare=rare):
            site = patch[0][0]
            if site in penalties:
                place = Place(self._sites[site].file, line, kind)
                repairs.append(Repair(patch, (place,), rarity + penalties[site]))
        return repairs

    def _of_numbers(self, patch: Patch, rarity: float) -> Repair:
        sites = [self._sites[number] for number, _ in patch]
        places = tuple(Place(site.file, site.line, "number") for site in sites)
        return Repair(patch, places, rarity)

    def _rarity_of_number(self, number: constants.Number) -> float:
        return self._penalty(number.sites[0].number) + (2.0 if number.is_plain else 0.0)

    def _penalty(self, site: int) -> float:
        return _TRUSTED if site in self.trusted() else 0.0


def _by_promise(repairs: Sequence[Repair], promise: dict[int, float]) -> list[Repair]:
    reweighed = [
        Repair(patch, places, round(rarity + 2 * (1 - promise.get(patch[0][0], 0.0)), 1))
        for patch, places, rarity in repairs
    ]
    return sorted(reweighed, key=lambda repair: repair.rarity)
