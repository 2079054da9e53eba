"""Which cases an answer fails, counted past the first failure, where some failures are excused."""

from __future__ import annotations

from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from grader.compare.attempt import Attempt
from grader.compare.comparisons import COMPARISONS
from grader.compare.display import in_units, unpadded
from grader.compare.reading import Unreadable, read_values
from grader.judge.run import Run
from grader.model.answers import Call
from grader.model.arrays import Flags
from grader.model.key import Question


@dataclass(frozen=True, eq=False)
class Tally:
    attempt: Attempt  # of every case; the right answer stands in where there was none
    failed: Flags  # wrong, unreadable or raised

    @property
    def enough(self) -> bool:
        return int(self.failed.sum()) <= allowed_misses(self.attempt.question)

    @property
    def enough_but_for_edge_cases(self) -> bool:
        question = self.attempt.question
        misses = set(np.flatnonzero(self.failed).tolist()) - question.edge_cases.keys()
        return len(misses) <= allowed_misses(question)

    def but_for_edge_cases(self) -> Attempt | None:
        """The attempt as if its edge cases were right; None if another case has no answer."""
        cases, edges = self.attempt.question.cases, self.attempt.question.edge_cases
        unanswered = np.flatnonzero(self.failed & ~self.attempt.wrong_cases).tolist()
        if not set(unanswered) <= edges.keys() or self.attempt.raw.shape != cases.raw.shape:
            return None
        raw = self.attempt.raw.copy()
        raw[list(edges)] = cases.raw[list(edges)]
        return replace(self.attempt, raw=raw)


def allowed_misses(question: Question) -> int:
    return int(round((1 - question.pass_share) * len(question.cases.inputs), 6))


def _readable(question: Question, case: int, value: Any) -> bool:
    try:
        read_values(question, [value], [question.cases.shapes[case]])
    except Unreadable:
        return False
    return True


def _answers_by_case(run: Run) -> dict[int, Any] | None:
    """The readable ones. None as soon as more are lacking than can be excused."""
    question, inputs = run.key.question, run.key.question.cases.inputs
    readable: dict[int, Any] = {}
    answers, start = run.practice, 0
    while True:
        for case, value in enumerate(answers.values, start):
            if _readable(question, case, value):
                readable[case] = value
        start += len(answers.values)
        if failure := answers.failure:
            # Only an exception is cheap to go on from: every timeout would cost its whole limit.
            if failure.kind != "exception" or failure.case != len(answers.values):
                return None
            start += 1
        lacking = set(range(start)) - readable.keys() - question.edge_cases.keys()
        if len(lacking) > allowed_misses(question):
            return None
        if start >= len(inputs):
            return readable
        if answers is run.practice and run.hidden is not None:
            answers = run.hidden
        else:
            rest = [tuple(arguments) for arguments in inputs[start:]]
            answers = run.source.run(Call(question.name, rest, "hidden"))


def tally_of(run: Run) -> Tally | None:
    """None where the exercise excuses nothing, or the answer is past excusing."""
    question, cases = run.key.question, run.key.question.cases
    if not question.edge_cases and question.pass_share == 1:
        return None
    if isinstance(run.attempt, Attempt) and run.attempt.complete:
        return None if run.attempt.transposed else Tally(run.attempt, run.attempt.wrong_cases)
    if question.secret or COMPARISONS[question.returns.meaning].hides_answer:
        return None
    given = _answers_by_case(run)
    if given is None:
        return None
    every = range(len(cases.inputs))
    right = (unpadded(cases.raw[case], cases.shapes[case]) for case in every)
    values = [given.get(case, in_units(raw, question.returns)) for case, raw in enumerate(right)]
    attempt = Attempt.read(run.key, run.source, [values])
    return Tally(attempt, attempt.wrong_cases | np.array([case not in given for case in every]))
