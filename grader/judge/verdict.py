"""From one exercise's answers to its ExerciseResult."""

from __future__ import annotations

import hashlib
import re
from collections.abc import Callable, Sequence

import numpy as np
from msgspec.structs import replace

from grader.compare.attempt import Attempt
from grader.compare.comparisons import COMPARISONS
from grader.compare.reading import ReturnedNone, Unreadable
from grader.diagnosis.explanation import Diagnosis
from grader.diagnosis.feedback import findings, hints_for
from grader.diagnosis.method import forbidden_method
from grader.judge import examples
from grader.judge.pictures import picture_of
from grader.judge.run import Run
from grader.judge.scoring import partial_share, share_with_credit
from grader.model.answers import Failure
from grader.model.mistake import Mistake
from grader.model.result import ExerciseResult, Paragraph, Status
from grader.wording.messages import message

Diagnose = Callable[[Attempt], Diagnosis]

_STATUSES: dict[str, Status] = {
    "missing": "missing",
    "forbidden": "forbidden",
    "timeout": "timeout",
}
_A_VALUE = re.compile(r"\d\.\d|\[.*\d|\b(True|False)\s*$|^[\W\d]*\d\W*$", re.MULTILINE)
_ENOUGH_CASES = 6  # to diagnose a function that fails later on


def verdict(run: Run, diagnose: Diagnose, practice_only: bool) -> ExerciseResult:
    attempt, question = run.attempt, run.key.question
    if run.practice.failure:
        return _failed(run, run.practice.failure, diagnose)
    if isinstance(attempt, Unreadable):
        return _unreadable(run, attempt)
    assert attempt is not None
    if question.form_only:
        return _of_the_form(run, attempt)
    if method := forbidden_method(attempt):
        return _refused_method(run, attempt, method)
    if not attempt.right or _faults(run):
        result = _wrong(run, attempt, diagnose)
        # Without the instructor's comparison, only the mistakes that they listed are surely wrong.
        surely_wrong = question.hints.keys() & result.mistakes
        if question.custom_comparison and practice_only and not surely_wrong:
            return _form_is_right(run)
        return result
    if not attempt.complete:
        status, said = _lost_on_hidden(run)
        return _result(run, status, [[message("It passes the practice cases."), *said]])
    return _result(run, "passed", share=1.0)


def _result(
    run: Run, status: Status, said: Sequence[Paragraph] = (), share: float = 0.0
) -> ExerciseResult:
    question = run.key.question
    return ExerciseResult(
        name=question.name,
        status=status,
        score=round(share * question.points, 2),
        max_score=question.points,
        messages=list(said),
        location=run.source.describe(question.name).location,
    )


def _diagnosed(result: ExerciseResult, diagnosis: Diagnosis) -> ExerciseResult:
    return replace(
        result,
        mistakes=diagnosis.ids,
        suspect_lines=list(dict.fromkeys(suspect.location for suspect in diagnosis.suspects)),
        excerpts=[suspect.excerpt for suspect in diagnosis.suspects if suspect.excerpt],
    )


def _faults(run: Run) -> list[Paragraph]:
    return [list(check.faults) for check in run.practice.checks if check.faults]


def _form_is_right(run: Run) -> ExerciseResult:
    said = message("The form is right. A local check cannot test the value: the grade will.")
    return replace(_result(run, "passed", [[said]], share=1.0), form_only=True)


def _of_the_form(run: Run, attempt: Attempt) -> ExerciseResult:
    if not attempt.transposed:
        return _form_is_right(run)
    said = message("Its shape is the transpose of the right one.")
    return replace(_result(run, "wrong", [[said]]), mistakes=["transposed"])


def _wrong_before_failing(run: Run) -> Attempt | None:
    """A mistaken formula often gives wrong values first, and raises only in an edge case."""
    values, question = run.practice.values, run.key.question
    discrete = COMPARISONS[question.returns.meaning].discrete
    if len(values) < _ENOUGH_CASES or discrete or question.form_only:
        return None
    try:
        attempt = Attempt.read(run.key, run.source, [values])
    except Unreadable:
        return None
    return None if attempt.right or question.custom_comparison else attempt


def _failed(run: Run, failure: Failure, diagnose: Diagnose) -> ExerciseResult:
    result = _result(run, _STATUSES.get(failure.kind, "error"), [[failure.message]])
    result = replace(result, location=failure.location or result.location)
    if failure.case is not None and failure.kind not in ("missing", "forbidden", "syntax"):
        example = examples.example(run.key.question, run.source, failure.case, run.practice.printed)
        result = replace(result, example=example)
    if failure.kind == "exception" and (attempt := _wrong_before_failing(run)):
        diagnosis = diagnose(attempt)
        first, *rest = findings(attempt, diagnosis)
        first = [message("It is wrong in the cases before this one too."), *first]
        result = _diagnosed(replace(result, messages=[*result.messages, first, *rest]), diagnosis)
    return result


def _sums_to_the_answer(run: Run) -> bool:
    """`matrix * vector` holds the terms of `matrix @ vector`."""
    values = run.practice.values
    if not isinstance(values, np.ndarray) or values.ndim != 3 or run.key.question.secret:
        return False
    try:
        return Attempt.read(run.key, run.source, [values.sum(axis=-1)]).right
    except Unreadable:
        return False


def _unreadable(run: Run, problem: Unreadable) -> ExerciseResult:
    question, printed = run.key.question, run.practice.printed
    example = examples.example(question, run.source, problem.case, printed, problem.value)
    said: Paragraph = [problem.cause]
    mistakes = []
    if isinstance(problem, ReturnedNone) and _A_VALUE.search(example.printed):
        said, mistakes = [message("It printed a value, and returned None.")], ["prints-not-returns"]
    elif _sums_to_the_answer(run):
        said.append(message("Each of its rows adds up to a right entry."))
        mistakes = ["elementwise-product"]
    result = _result(run, "wrong", [said + hints_for(question, *mistakes)])
    return replace(result, mistakes=mistakes, example=example)


def _lost_on_hidden(run: Run) -> tuple[Status, Paragraph]:
    failure = run.hidden.failure if run.hidden else None
    if failure is None:
        said = message("In a hidden case it returned None, NaN or a value of the wrong shape.")
        return "wrong", [said]
    said = message("In a hidden case: {failure}", failure=failure.message)
    return _STATUSES.get(failure.kind, "error"), [said]


def _fingerprint(attempt: Attempt) -> str:
    tolerance = attempt.question.cases.tolerance[: attempt.practice]
    coarse = attempt.yours[: attempt.practice] / (50 * tolerance)
    # The shift keeps round numbers away from the points where rounding could go either way.
    digits = np.floor(np.clip(np.nan_to_num(coarse), -1e15, 1e15) + 0.318)
    return hashlib.sha256(digits.astype(np.int64).tobytes()).hexdigest()[:12]


def _wrong(run: Run, attempt: Attempt, diagnose: Diagnose) -> ExerciseResult:
    diagnosis = diagnose(attempt)
    share = partial_share(attempt, run.practice.checks)
    if not _faults(run):
        share = share_with_credit(attempt, diagnosis, share)
    said = [] if attempt.right else findings(attempt, diagnosis)
    if not attempt.complete:
        said.append(_lost_on_hidden(run)[1])
    result = _diagnosed(_result(run, "wrong", said + _faults(run), share), diagnosis)
    case = examples.shown_case(attempt)
    if case is None:
        return result
    return replace(
        result,
        example=examples.example_of(attempt, case, run.practice.printed),
        picture=picture_of(attempt, case, diagnosis),
        fingerprint=_fingerprint(attempt),
    )


def _refused_method(run: Run, attempt: Attempt, method: Mistake) -> ExerciseResult:
    question = attempt.question
    share = question.credit.get(method.id, 0.0) if attempt.right and attempt.complete else 0.0
    result = _result(run, "wrong", [[method.symptom, *hints_for(question, method.id)]], share)
    return replace(result, mistakes=[method.id])
