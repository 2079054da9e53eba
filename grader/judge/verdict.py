"""From one exercise's answers to its ExerciseResult."""

from __future__ import annotations

import hashlib
from collections.abc import Callable, Sequence

import numpy as np
from msgspec.structs import replace

from grader.compare.attempt import Attempt
from grader.compare.comparisons import COMPARISONS
from grader.compare.reading import ReturnedNone, Unreadable
from grader.diagnosis.explanation import Diagnosis
from grader.diagnosis.feedback import findings, hints_for
from grader.diagnosis.method import forbidden_method
from grader.diagnosis.special_cases import special_case
from grader.judge import examples, misdelivered
from grader.judge.pictures import picture_of
from grader.judge.run import Run
from grader.judge.scoring import credit_for, partial_share, share_with_credit
from grader.judge.tally import Tally, allowed_misses, tally_of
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
_ENOUGH_CASES = 6  # to diagnose a function that fails later on


def verdict(run: Run, diagnose: Diagnose, practice_only: bool) -> ExerciseResult:
    tally = tally_of(run)
    if tally is None or not tally.failed.any():
        return _strict_verdict(run, diagnose, practice_only)
    if tally.enough and _keeps_the_rules(run, tally):
        return _result(run, "passed", [_count(tally)], share=1.0)
    result = _strict_verdict(run, diagnose, practice_only)
    if result.form_only or not _keeps_the_rules(run, tally):
        return result
    if run.key.question.pass_share < 1:
        result = replace(result, messages=[*result.messages, _count(tally)])
    return _with_edge_cases(result, run, tally)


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
    if question.edge_share < 1 and (ordinary := tally.but_for_edge_cases()):
        earned = 1.0 if ordinary.right else partial_share(ordinary, run.practice.checks)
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
        return _failed(run, run.practice.failure, diagnose)
    if isinstance(attempt, Unreadable):
        return _unreadable(run, attempt, diagnose)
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
    others = [name for explanation in diagnosis.also_fits for name in explanation.ids]
    return replace(
        result,
        mistakes=diagnosis.ids,
        also_fits=list(dict.fromkeys(name for name in others if name not in diagnosis.ids)),
        robot_changes=diagnosis.robot_changes,
        suspect_lines=list(dict.fromkeys(suspect.location for suspect in diagnosis.suspects)),
        excerpts=[suspect.excerpt for suspect in diagnosis.suspects if suspect.excerpt],
    )


def _faults(run: Run) -> list[Paragraph]:
    return [list(check.faults) for check in run.practice.checks if check.faults]


def _form_is_right(run: Run) -> ExerciseResult:
    """It is worth nothing out of nothing, so that a total counts only what was tested."""
    said = message("The form is right. A local check cannot test the value: the grade will.")
    return replace(_result(run, "passed", [[said]]), max_score=0.0, form_only=True)


def _of_the_form(run: Run, attempt: Attempt) -> ExerciseResult:
    if not attempt.transposed:
        return _form_is_right(run)
    said = message("Its shape is the transpose of the right one.")
    return replace(_result(run, "wrong", [[said]]), mistakes=["transposed"])


def _wrong_before(run: Run, case: int) -> Attempt | None:
    """A mistaken formula often gives wrong values first, and fails only in an edge case."""
    values, question = run.practice.values[:case], run.key.question
    discrete = COMPARISONS[question.returns.meaning].discrete
    if len(values) < _ENOUGH_CASES or discrete or question.form_only:
        return None
    try:
        attempt = Attempt.read(run.key, run.source, [values])
    except Unreadable:
        return None
    return None if attempt.right or question.custom_comparison else attempt


def _with_cause(result: ExerciseResult, run: Run, case: int, diagnose: Diagnose) -> ExerciseResult:
    """Adds what can be found out about a function that gave no answer in this case."""
    if attempt := _wrong_before(run, case):
        diagnosis = diagnose(attempt)
        first, *rest = findings(attempt, diagnosis)
        first = [message("It is wrong in the cases before this one too."), *first]
        return _diagnosed(replace(result, messages=[*result.messages, first, *rest]), diagnosis)
    return result


def _named(
    result: ExerciseResult, run: Run, name: str, said: Paragraph, shown: bool
) -> ExerciseResult:
    """Credit for the mistake is paid where the work is `shown` to be right apart from it."""
    question = run.key.question
    share = credit_for(question, [name]) if shown else 0.0
    return replace(
        result,
        mistakes=[name],
        messages=[said + hints_for(question, name)],
        score=round(share * question.points, 2),
    )


def _printed_instead(result: ExerciseResult, run: Run) -> ExerciseResult | None:
    if result.example is None or not misdelivered.shows_a_value(result.example.printed):
        return None
    said: Paragraph = [message("It printed a value, and returned None.")]
    return _named(result, run, "prints-not-returns", said, misdelivered.prints_the_answer(run))


def _failed(run: Run, failure: Failure, diagnose: Diagnose) -> ExerciseResult:
    result = _result(run, _STATUSES.get(failure.kind, "error"), [[failure.message]])
    result = replace(result, location=failure.location or result.location)
    if failure.case is not None and failure.kind not in ("missing", "forbidden", "syntax"):
        example = examples.example(run.key.question, run.source, failure.case, run.practice.printed)
        result = replace(result, example=example)
    if failure.returned_none and (printed := _printed_instead(result, run)):
        return printed
    if failure.kind == "exception":
        return _with_cause(result, run, len(run.practice.values), diagnose)
    return result


def _unreadable(run: Run, problem: Unreadable, diagnose: Diagnose) -> ExerciseResult:
    question, prints = run.key.question, run.practice.printed
    example = examples.example(question, run.source, problem.case, prints, problem.value)
    result = replace(_result(run, "wrong", [[problem.cause]]), example=example)
    if isinstance(problem, ReturnedNone) and (printed := _printed_instead(result, run)):
        return printed
    if misdelivered.sums_to_the_answer(run):
        said: Paragraph = [problem.cause, message("Each of its rows adds up to a right entry.")]
        everywhere = misdelivered.sums_to_the_answer(run, hidden_too=True)
        return _named(result, run, "elementwise-product", said, everywhere)
    return _with_cause(result, run, problem.case, diagnose)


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
    share = credit_for(question, [method.id]) if attempt.right and attempt.complete else 0.0
    result = _result(run, "wrong", [[method.symptom, *hints_for(question, method.id)]], share)
    return replace(result, mistakes=[method.id])
