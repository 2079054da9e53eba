"""The result of an exercise that gave no readable answer in some case."""

from __future__ import annotations

from msgspec.structs import replace

from grader.compare.attempt import Attempt
from grader.compare.comparisons import COMPARISONS
from grader.compare.reading import ReturnedNone, Unreadable
from grader.diagnosis.feedback import explained, findings, hints_for
from grader.judge import examples, misdelivered
from grader.judge.results import Diagnose, result_of, with_diagnosis
from grader.judge.run import Run
from grader.judge.scoring import credit_for
from grader.model.answers import Failure
from grader.model.result import ExerciseResult, Paragraph, Status
from grader.wording.messages import message

_STATUSES: dict[str, Status] = {
    "missing": "missing",
    "forbidden": "forbidden",
    "timeout": "timeout",
}
_ENOUGH_CASES = 6  # to diagnose a function that fails later on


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
    question, attempt = run.key.question, _wrong_before(run, case)
    so_far = result
    if attempt is not None:
        diagnosis = diagnose(attempt)
        first, *rest = findings(attempt, diagnosis)
        first = [message("It is wrong in the cases before this one too."), *first]
        so_far = with_diagnosis(
            replace(result, messages=[*result.messages, first, *rest]), diagnosis
        )
    if so_far.mistakes:
        return so_far
    from grader.diagnosis.strategies import diagnose_failure  # right answers do not wait for it

    diagnosis = diagnose_failure(run.key, run.source)
    if not diagnosis.ids:
        return so_far
    said = [*result.messages, *explained(question, diagnosis)]
    score = round(credit_for(question, diagnosis.ids) * question.points, 2)
    return with_diagnosis(replace(result, messages=said, score=score), diagnosis)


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


def failed(run: Run, failure: Failure, diagnose: Diagnose) -> ExerciseResult:
    result = result_of(run, _STATUSES.get(failure.kind, "error"), [[failure.message]])
    result = replace(result, location=failure.location or result.location)
    if failure.case is not None and failure.kind not in ("missing", "forbidden", "syntax"):
        example = examples.example(run.key.question, run.source, failure.case, run.practice.printed)
        result = replace(result, example=example)
    if failure.returned_none and (printed := _printed_instead(result, run)):
        return printed
    if failure.kind == "exception":
        return _with_cause(result, run, len(run.practice.values), diagnose)
    return result


def unreadable(run: Run, problem: Unreadable, diagnose: Diagnose) -> ExerciseResult:
    question, prints = run.key.question, run.practice.printed
    example = examples.example(question, run.source, problem.case, prints, problem.value)
    result = replace(result_of(run, "wrong", [[problem.cause]]), example=example)
    if isinstance(problem, ReturnedNone) and (printed := _printed_instead(result, run)):
        return printed
    if misdelivered.sums_to_the_answer(run):
        said: Paragraph = [problem.cause, message("Each of its rows adds up to a right entry.")]
        everywhere = misdelivered.sums_to_the_answer(run, hidden_too=True)
        return _named(result, run, "elementwise-product", said, everywhere)
    return _with_cause(result, run, problem.case, diagnose)


def lost_on_hidden(run: Run) -> tuple[Status, Paragraph]:
    failure = run.hidden.failure if run.hidden else None
    if failure is None:
        said = message("In a hidden case the answer is None, NaN or of the wrong shape.")
        return "wrong", [said]
    said = message("In a hidden case: {failure}", failure=failure.message)
    return _STATUSES.get(failure.kind, "error"), [said]
