"""The search for one program: its exercises share a budget, and what has been found."""

from __future__ import annotations

from collections import Counter
from collections.abc import Mapping, Sequence
from functools import cached_property

import numpy as np

from grader.compare.comparisons import COMPARISONS
from grader.diagnosis.lines.bench import AMPLE_ROUNDS, Bench, Budget
from grader.diagnosis.lines.excerpts import excerpts
from grader.diagnosis.lines.repairs import Finding, Repair
from grader.diagnosis.lines.search import Search
from grader.model.answers import Answers, Source
from grader.model.edits import Editor, Survey
from grader.model.key import ExerciseKey, Question

# Typical numpy code is through all its edits long before this. A million takes about 0.2 s.
_WORK_FOR_AN_EXERCISE = 16_000_000
_WORK_FOR_A_PROGRAM = 24_000_000
_UNEDITABLE = ("missing", "forbidden", "syntax", "signature")


def may_be_searched(question: Question) -> bool:
    """Not where one answer serves every case: pointing to a sign would give it away."""
    hides_answer = COMPARISONS[question.returns.meaning].hides_answer
    return not (question.secret or question.form_only or hides_answer)


class LineFinder:
    def __init__(
        self, source: Source, editor: Editor, practice: Mapping[ExerciseKey, Answers]
    ) -> None:
        """`practice` has the answers to the practice cases of all the program's exercises."""
        self._practice = practice
        self._benches = {key: Bench(key, source, editor) for key in practice}
        self._budget = Budget(_WORK_FOR_A_PROGRAM)
        self._known: list[Repair] = []
        self._searched: dict[Bench, set[int]] = {}  # with the sites that each runs

    def find(
        self, key: ExerciseKey, wrong_constants: Sequence[tuple[float, float]]
    ) -> Finding | None:
        bench, answers = self._benches[key], self._practice[key]
        cases = _failing_cases(bench, answers)
        if not cases or self._budget.left <= 0:
            return None
        survey = bench.editor.survey(bench.name, key.practice_call.cases[cases[0]])
        if not survey.sites:
            return None
        budget = self._budget.at_most(_WORK_FOR_AN_EXERCISE)
        search = Search(bench, cases, survey, budget, lambda: self._trusted, self._is_harmless)
        finding = search.run(self._known, wrong_constants)
        self._searched[bench] = {site.number for site in survey.sites}
        if finding is None or not _is_faithful(bench, answers, min(cases), survey):
            return None
        if not all(excerpts(bench.source, [location]) for location in finding.locations):
            return None
        self._known += [repair for repair in finding.repairs if repair not in self._known]
        return finding

    @cached_property
    def _right(self) -> dict[Bench, set[int]]:
        """The functions that are surely right in a local check too, with the sites they run."""
        right = {}
        for key, answers in self._practice.items():
            bench, question = self._benches[key], key.question
            if bench.is_discrete or question.custom_comparison or not may_be_searched(question):
                continue
            attempt = bench.read(answers.values)
            if attempt is not None and attempt.right:
                survey = bench.editor.survey(bench.name, key.practice_call.cases[0])
                right[bench] = {site.number for site in survey.sites}
        return right

    @cached_property
    def _trusted(self) -> set[int]:
        return set().union(*self._right.values())

    def _is_harmless(self, repair: Repair, budget: Budget) -> bool:
        """An edit that mends one function and breaks another is not where the slip is."""
        for bench, sites in self._right.items():
            if not sites.isdisjoint(dict(repair.patch)):
                attempt = bench.attempt(repair.patch, budget)
                if attempt is None or not attempt.right:
                    return False
        return not any(
            self._spoils_entries(bench, repair, budget)
            for bench, sites in self._searched.items()
            if not sites.isdisjoint(dict(repair.patch))
        )

    def _spoils_entries(self, bench: Bench, repair: Repair, budget: Budget) -> bool:
        """Whether it spoils what is right in every case of a function that is wrong elsewhere."""
        before = bench.read(self._practice[bench.key].values)
        if before is None or bench.is_discrete or before.question.custom_comparison:
            return False
        if not before.comparison.entrywise or before.wrong_entries.all():
            return False
        after = bench.attempt(repair.patch, budget)
        return after is None or bool((after.wrong_entries > before.wrong_entries).any())


def _failing_cases(bench: Bench, answers: Answers) -> list[int]:
    """The most telling first, and those with no readable answer last."""
    if answers.failure and answers.failure.kind in _UNEDITABLE:
        return []
    answered = range(len(answers.values))
    misses = {case: bench.misses([answers.values[case : case + 1]], [case])[0] for case in answered}
    wrong = {case: miss for case, miss in misses.items() if miss and miss.wrong.any()}
    if COMPARISONS[bench.key.question.returns.meaning].entrywise:
        # A case that is wrong in the same entries as most others is no edge case.
        patterns = Counter(miss.wrong.tobytes() for miss in wrong.values())
        cases = sorted(wrong, key=lambda case: -patterns[wrong[case].wrong.tobytes()])
    else:  # the worst are often clipped, or have another number of solutions
        cases = sorted(wrong, key=lambda case: round(float(np.abs(wrong[case].error).max())))
        cases = cases[len(cases) // 3 :] + cases[: len(cases) // 3]
    cases += [case for case, miss in misses.items() if miss is None]
    if answers.failure and answers.failure.case is not None:
        cases.append(answers.failure.case)
    return cases


def _is_faithful(bench: Bench, answers: Answers, failing: int, survey: Survey) -> bool:
    """Whether the copy that is edited goes wrong, with no edit, as the graded program did."""
    inputs = bench.key.practice_call.cases[: failing + 1]
    outcomes = bench.editor.trials(
        bench.name, inputs, [()], rounds=AMPLE_ROUNDS, work=1, afresh=True
    )
    if outcomes.unfinished:
        return True
    both = [
        values[failing : failing + 1] if values is not None and len(values) > failing else None
        for values in (answers.values, outcomes.values[0])
    ]
    graded, copy = bench.misses(both, [failing])
    if graded is None or copy is None:
        return graded is copy
    # A method that does not converge ends up anywhere.
    is_alike = survey.steps or np.allclose(graded.error, copy.error, rtol=1e-3, atol=1)
    return bool(is_alike and copy.wrong.any())
