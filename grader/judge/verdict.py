"""From one exercise's answers to its ExerciseResult."""

from __future__ import annotations

import hashlib
import re
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from grader.answers import Answers, Failure, Session
from grader.judge import examples, feedback
from grader.judge.attempt import Attempt, Lookup
from grader.judge.diagnosis import diagnose
from grader.judge.method import by_finite_differences
from grader.judge.pictures import picture_of
from grader.judge.reading import Unreadable
from grader.judge.scoring import partial_share, share_with_credit
from grader.key import ExerciseKey
from grader.meanings import MEANINGS
from grader.result import Example, ExerciseResult, Picture, Status
from grader.side_by_side import example_lines

_STATUSES: dict[str, Status] = {
    "missing": "missing",
    "forbidden": "forbidden",
    "timeout": "timeout",
}
_A_VALUE = re.compile(r"\d\.\d|\[.*\d|\b(True|False)\s*$|^[\W\d]*\d\W*$", re.MULTILINE)
_ENOUGH_CASES = 6  # to diagnose a function that fails later on
_FORM_ONLY = "The form is right. A local check cannot test the value: the grade will."


@dataclass(frozen=True, eq=False)
class Run:
    """What one exercise gave on the practice cases, and on the hidden ones if it got that far."""

    key: ExerciseKey
    location: str
    practice: Answers
    hidden: Answers | None = None
    limit_faults: Sequence[str] = ()  # of a URDF

    @cached_property
    def attempt(self) -> Attempt | Unreadable | None:
        """As much as can be read: all answers, or else the practice ones. None after a failure."""
        if self.practice.failure:
            return None
        practice = [self.practice.values]
        hidden = [self.hidden.values] if self.hidden and not self.hidden.failure else []
        problems = []
        for transposed in (False, True):
            for parts in (practice + hidden, practice):
                try:
                    return Attempt.read(self.key, parts, transposed)
                except Unreadable as unreadable:
                    problems.append(unreadable)
            if self.key.facts.cases.raw.ndim != 3:
                break
        return problems[0]


def _result(
    run: Run,
    status: Status,
    findings: Sequence[str] = (),
    *,
    share: float = 0.0,
    mistakes: Sequence[str] = (),
    example: Example | None = None,
    picture: Picture | None = None,
    location: str = "",
    fingerprint: str = "",
) -> ExerciseResult:
    facts = run.key.facts
    return ExerciseResult(
        name=facts.name,
        status=status,
        score=round(share * facts.points, 2),
        max_score=facts.points,
        mistakes=list(mistakes),
        feedback="\n".join([*findings, *(example_lines(example) if example else ())]),
        findings=list(findings),
        location=location or run.location,
        example=example,
        picture=picture,
        fingerprint=fingerprint,
        form_only=_FORM_ONLY in findings,
    )


def _wrong_before_failing(run: Run) -> Attempt | None:
    """A mistaken formula often gives wrong values first, and raises only in an edge case."""
    values, facts = run.practice.values, run.key.facts
    if len(values) < _ENOUGH_CASES or MEANINGS[facts.returns.meaning].discrete or facts.form_only:
        return None
    try:
        attempt = Attempt.read(run.key, [values])
    except Unreadable:
        return None
    return None if attempt.right or facts.custom_comparison else attempt


def _failed(
    run: Run, failure: Failure, other: Lookup, session: Session, timeout: float
) -> ExerciseResult:
    example, findings, mistakes = None, [failure.message], []
    if failure.case is not None and failure.kind not in ("missing", "forbidden", "syntax"):
        example = examples.example(run.key.facts, failure.case, run.practice.printed)
    if failure.kind == "exception" and (attempt := _wrong_before_failing(run)):
        diagnosis = diagnose(attempt, other, session, timeout)
        first, *rest = feedback.findings(attempt, diagnosis)
        findings += [f"It is wrong in the cases before this one too. {first}", *rest]
        mistakes = diagnosis.mistakes
    status = _STATUSES.get(failure.kind, "error")
    return _result(
        run, status, findings, mistakes=mistakes, example=example, location=failure.location
    )


def _sums_to_the_answer(run: Run) -> bool:
    """`matrix * vector` holds the terms of `matrix @ vector`."""
    values, facts = run.practice.values, run.key.facts
    if not isinstance(values, np.ndarray) or values.ndim != 3 or facts.secret:
        return False
    try:
        return Attempt.read(run.key, [values.sum(axis=-1)]).right
    except Unreadable:
        return False


def _unreadable(run: Run, problem: Unreadable) -> ExerciseResult:
    facts = run.key.facts
    example = examples.example(facts, problem.case, run.practice.printed, problem.value)
    if problem.cause == "None" and _A_VALUE.search(example.printed):
        hint = feedback.hint_for(facts, "prints-not-returns")
        said = f"It printed a value, and returned None. {hint}"
        return _result(run, "wrong", [said], mistakes=["prints-not-returns"], example=example)
    if _sums_to_the_answer(run):
        hint = feedback.hint_for(facts, "elementwise-product")
        said = f"It returned {problem.cause}, and each of its rows adds up to a right entry. {hint}"
        return _result(run, "wrong", [said], mistakes=["elementwise-product"], example=example)
    cause = (
        "None. Does every path end in `return`?" if problem.cause == "None" else f"{problem.cause}."
    )
    return _result(run, "wrong", [f"It returned {cause}"], example=example)


def _lost_on_hidden(run: Run) -> tuple[Status, str]:
    failure = run.hidden.failure if run.hidden else None
    if failure is None:
        return "wrong", "In a hidden case it returned None, NaN or a value of the wrong shape."
    return _STATUSES.get(failure.kind, "error"), f"In a hidden case: {failure.message}"


def _fingerprint(attempt: Attempt) -> str:
    coarse = attempt.yours[: attempt.practice] / (
        50 * attempt.facts.cases.tolerance[: attempt.practice]
    )
    # The shift keeps round numbers away from the points where rounding could go either way.
    digits = np.floor(np.clip(np.nan_to_num(coarse), -1e15, 1e15) + 0.318)
    return hashlib.sha256(digits.astype(np.int64).tobytes()).hexdigest()[:12]


def _wrong(
    run: Run, attempt: Attempt, other: Lookup, session: Session, timeout: float
) -> ExerciseResult:
    diagnosis = diagnose(attempt, other, session, timeout)
    share = partial_share(attempt, [not run.limit_faults] if attempt.facts.urdf else [])
    findings = [] if attempt.right else feedback.findings(attempt, diagnosis)
    if not attempt.complete:
        findings.append(_lost_on_hidden(run)[1])
    case = examples.shown_case(attempt)
    return _result(
        run,
        "wrong",
        [*findings, *run.limit_faults],
        share=share if run.limit_faults else share_with_credit(attempt, diagnosis, share),
        mistakes=diagnosis.mistakes,
        example=None if case is None else examples.example_of(attempt, case, run.practice.printed),
        picture=None if case is None else picture_of(attempt, case),
        fingerprint="" if case is None else _fingerprint(attempt),
    )


def _refused_method(run: Run, attempt: Attempt) -> ExerciseResult:
    facts, mistake = attempt.facts, "finite-difference"
    said = f"It computes the Jacobian by finite differences. {feedback.hint_for(facts, mistake)}"
    share = facts.credit.get(mistake, 0.0) if attempt.right and attempt.complete else 0.0
    return _result(run, "wrong", [said], share=share, mistakes=[mistake])


def verdict(
    run: Run, other: Lookup, session: Session, timeout: float, practice_only: bool
) -> ExerciseResult:
    attempt, facts = run.attempt, run.key.facts
    if run.practice.failure:
        return _failed(run, run.practice.failure, other, session, timeout)
    if not isinstance(attempt, Attempt):
        return _unreadable(run, attempt or Unreadable("nothing"))
    if facts.form_only and attempt.transposed:
        said = "Its shape is the transpose of the right one."
        return _result(run, "wrong", [said], mistakes=["transposed"])
    if facts.form_only:
        return _result(run, "passed", [_FORM_ONLY], share=1.0)
    if by_finite_differences(attempt, session, timeout):
        return _refused_method(run, attempt)
    if not attempt.right or run.limit_faults:
        result = _wrong(run, attempt, other, session, timeout)
        # Without the instructor's comparison, only the mistakes that they listed are surely wrong.
        if facts.custom_comparison and practice_only and not facts.hints.keys() & result.mistakes:
            return _result(run, "passed", [_FORM_ONLY], share=1.0)
        return result
    if not attempt.complete:
        status, message = _lost_on_hidden(run)
        return _result(run, status, [f"It passes the practice cases. {message}"])
    return _result(run, "passed", share=1.0)
