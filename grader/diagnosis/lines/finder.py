"""The search for one program: its exercises share a budget, and what has been found."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from functools import cached_property

from grader.compare.comparisons import COMPARISONS
from grader.diagnosis.lines.bench import Bench, Budget
from grader.diagnosis.lines.excerpts import excerpts
from grader.diagnosis.lines.repairs import Finding, Repair
from grader.diagnosis.lines.search import Search
from grader.model.answers import Answers, Source
from grader.model.edits import Editor
from grader.model.key import ExerciseKey, Question

# Typical numpy code is through all its edits long before this. A million takes about 0.3 s.
_WORK_FOR_AN_EXERCISE = 8_000_000
_WORK_FOR_A_PROGRAM = 20_000_000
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
        if finding is None or not _is_faithful(bench, answers, budget):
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
        return True


def _failing_cases(bench: Bench, answers: Answers) -> list[int]:
    """Those with the most wrong entries first, and those with no readable answer last."""
    if answers.failure and answers.failure.kind in _UNEDITABLE:
        return []
    entries = {}
    for case in range(len(answers.values)):
        (miss,) = bench.misses([answers.values[case : case + 1]], [case])
        if miss is None or miss.wrong.any():
            entries[case] = int(miss.wrong.sum()) if miss else 0
    if answers.failure and answers.failure.case is not None:
        entries[answers.failure.case] = 0
    return sorted(entries, key=lambda case: -entries[case])


def _is_faithful(bench: Bench, answers: Answers, budget: Budget) -> bool:
    """Whether the copy that is edited does, with no edit, what the graded program did."""
    graded, copy = bench.read(answers.values), bench.attempt((), budget)
    if copy is None:
        return graded is None
    if graded is None or copy.right:
        return False
    return graded.agrees(graded.yours, copy.yours, graded.slack(graded.yours))
