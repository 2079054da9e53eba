"""From one exercise's answers to its ExerciseResult."""

from __future__ import annotations

import hashlib

import numpy as np
from msgspec.structs import replace

from grader.compare.attempt import Attempt
from grader.compare.reading import Unreadable
from grader.diagnosis.feedback import findings, hints_for
from grader.diagnosis.method import forbidden_method
from grader.diagnosis.special_cases import special_case
from grader.judge import examples
from grader.judge.pictures import picture_of
from grader.judge.results import Diagnose, result_of, with_diagnosis
from grader.judge.run import Run
from grader.judge.scoring import credit_for, partial_share, share_with_credit
from grader.judge.tally import Tally, allowed_misses, tally_of
from grader.judge.unanswered import failed, lost_on_hidden, unreadable
from grader.model.answers import Failure
from grader.model.mistake import Mistake
from grader.model.result import ExerciseResult, Paragraph
from grader.wording.messages import message


def verdict(run: Run, diagnose: Diagnose, practice_only: bool) -> ExerciseResult:
    for answers in filter(None, (run.practice, run.hidden)):
        if answers.failure and answers.failure.kind == "unmarked":
            return _unmarked(run, answers.failure)
    result = _judged(run, diagnose, practice_only)
    doubt = run.source.describe(result.name).doubt
    if not doubt or result.status in ("passed", "missing"):
        return result
    reason = f"{doubt} As it ran here, it would earn {result.score:g} of {result.max_score:g}."
    return _unmarked(run, Failure("unmarked", doubt, reason=reason))


def _judged(run: Run, diagnose: Diagnose, practice_only: bool) -> ExerciseResult:
    tally = tally_of(run)
    if tally is None or not tally.failed.any():
        return _strict_verdict(run, diagnose, practice_only)
    if tally.enough and _keeps_the_rules(run, tally):
        return result_of(run, "passed", [_count(tally)], share=1.0)
    result = _strict_verdict(run, diagnose, practice_only)
    if result.form_only or not _keeps_the_rules(run, tally):
        return result
    if run.key.question.pass_share < 1:
        result = replace(result, messages=[*result.messages, _count(tally)])
    return _with_edge_cases(result, run, tally)


def _unmarked(run: Run, failure: Failure) -> ExerciseResult:
    result = result_of(run, "unmarked", [[failure.message]])
    location, manual = failure.location or result.location, run.key.question.manual
    return replace(result, location=location, reason=failure.reason, manual=manual)


def _keeps_the_rules(run: Run, tally: Tally) -> bool:
    """Nothing excuses a forbidden method, or a fault that the source itself found."""
    return not _faults(run) and not forbidden_method(tally.attempt)


def _count(tally: Tally) -> Paragraph:
    total = len(tally.failed)
    return [
        message(
            "Cases right: {right} of {total}. Needed: {needed}.",
            right=total - tally.failed.sum(),
            total=total,
            needed=total - allowed_misses(tally.attempt.question),
        )
    ]


def _with_edge_cases(result: ExerciseResult, run: Run, tally: Tally) -> ExerciseResult:
    """Gives what the ordinary cases earn, and says so where only edge cases fail."""
    question, share = run.key.question, 0.0
    if tally.enough_but_for_edge_cases:
        share = 1 - question.edge_share
    elif question.edge_share < 1 and (ordinary := tally.but_for_edge_cases()):
        if question.credit.keys() & result.mistakes:  # credit replaces the share for parts
            earned = credit_for(question, result.mistakes)
        else:
            earned = partial_share(ordinary, run.practice.checks)
        share = (1 - question.edge_share) * earned
    if mistake := special_case(question, tally.failed):
        share = max(share, credit_for(question, [mistake.id]))
        if mistake.id not in result.mistakes:
            said = [mistake.symptom, *hints_for(question, mistake.id)]
            result = replace(result, mistakes=[mistake.id], messages=[said, *result.messages])
    return replace(result, score=max(result.score, round(share * question.points, 2)))


def _strict_verdict(run: Run, diagnose: Diagnose, practice_only: bool) -> ExerciseResult:
    """As if every case had to be right."""
    attempt, question = run.attempt, run.key.question
    if run.practice.failure:
        return failed(run, run.practice.failure, diagnose)
    if isinstance(attempt, Unreadable):
        return unreadable(run, attempt, diagnose)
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
        status, said = lost_on_hidden(run)
        return result_of(run, status, [[message("It passes the practice cases."), *said]])
    return result_of(run, "passed", share=1.0)


def _faults(run: Run) -> list[Paragraph]:
    return [list(check.faults) for check in run.practice.checks if check.faults]


def _form_is_right(run: Run) -> ExerciseResult:
    """It is worth nothing out of nothing, so that a total counts only what was tested."""
    said = message("The form is right. A local check cannot test the value: the grade will.")
    return replace(result_of(run, "passed", [[said]]), max_score=0.0, form_only=True)


def _of_the_form(run: Run, attempt: Attempt) -> ExerciseResult:
    if not attempt.transposed:
        return _form_is_right(run)
    said = message("Its shape is the transpose of the right one.")
    return replace(result_of(run, "wrong", [[said]]), mistakes=["transposed"])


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
        said.append(lost_on_hidden(run)[1])
    result = with_diagnosis(result_of(run, "wrong", said + _faults(run), share), diagnosis)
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
    share = credit_for(question, [method.id]) if attempt.right and attempt.complete else 0.0
    result = result_of(run, "wrong", [[method.symptom, *hints_for(question, method.id)]], share)
    return replace(result, mistakes=[method.id])
