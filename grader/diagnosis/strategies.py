"""The ways of explaining a wrong answer, plainest first. The first that fits gives the names."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import replace

import numpy as np

from grader.compare.attempt import Attempt, Lookup
from grader.diagnosis import dependence, single_entries, whole_answer
from grader.diagnosis.explanation import Diagnosis, Explanation, likeliest
from grader.diagnosis.inquiry import Inquiry
from grader.diagnosis.observations import observations
from grader.diagnosis.rereading import TRANSPOSED
from grader.diagnosis.rotations import NO_ROTATION, is_broken_rotation
from grader.model.key import Mistake
from grader.wording.messages import message

Strategy = Callable[[Inquiry], Diagnosis | None]

# Common mistakes have rarities up to 1.2. Beyond that, one in a few entries may be likelier.
_FAR_FETCHED = 1.25


def _any_of(explanations: list[Explanation]) -> Diagnosis | None:
    return Diagnosis(explanations) if explanations else None


def one_mistake(inquiry: Inquiry) -> Diagnosis | None:
    attempt = inquiry.attempt
    found = whole_answer.of_size(attempt, 1)
    if found and found[0].rarity > _FAR_FETCHED and not attempt.transposed:
        found = likeliest(found + single_entries.one_mistake(attempt), within=0.2)
    return _any_of(found)


def ignored_argument(inquiry: Inquiry) -> Diagnosis | None:
    if inquiry.dependence is None:
        return None
    found = dependence.ignored_inputs(inquiry.attempt, inquiry.dependence, inquiry.globals_read)
    return _any_of(found)


def one_mistake_in_some_entries(inquiry: Inquiry) -> Diagnosis | None:
    # Such a mistake is better pointed out in the function that it comes from.
    if inquiry.follows or inquiry.attempt.transposed:
        return None
    return _any_of(single_entries.one_mistake(inquiry.attempt))


def two_mistakes(inquiry: Inquiry) -> Diagnosis | None:
    return _any_of(whole_answer.of_size(inquiry.attempt, 2))


def mistakes_in_separate_entries(inquiry: Inquiry) -> Diagnosis | None:
    attempt = inquiry.attempt
    if inquiry.follows or attempt.transposed:
        return None
    found = single_entries.separate_mistakes(attempt) or single_entries.mistake_and_sign(attempt)
    return Diagnosis(found, together=True) if found else None


def transposed_with_a_wrong_entry(inquiry: Inquiry) -> Diagnosis | None:
    attempt, shape = inquiry.attempt, inquiry.attempt.raw.shape[1:]
    if inquiry.follows:
        return None
    if not attempt.transposed:
        if len(shape) != 2 or shape[0] != shape[1] or not attempt.comparison.entrywise:
            return None
        attempt = replace(attempt, raw=attempt.raw.swapaxes(1, 2), transposed=True)
    found = single_entries.one_mistake(attempt)
    return Diagnosis([Explanation((TRANSPOSED,)), found[0]], together=True) if found else None


def three_mistakes(inquiry: Inquiry) -> Diagnosis | None:
    return _any_of(whole_answer.of_size(inquiry.attempt, 3))


STRATEGIES: tuple[Strategy, ...] = (
    one_mistake,
    ignored_argument,
    one_mistake_in_some_entries,
    two_mistakes,
    mistakes_in_separate_entries,
    transposed_with_a_wrong_entry,
    three_mistakes,
)


def _of_constant(inquiry: Inquiry) -> Diagnosis:
    attempt, question = inquiry.attempt, inquiry.attempt.question
    is_stub = attempt.comparison.discrete or not np.nan_to_num(attempt.raw[0]).any()
    right_once = not attempt.wrong_cases[: attempt.practice].all()
    if not is_stub and right_once and question.returns.parts == "columns":
        q_where_right = question.cases.inputs[attempt.wrong_cases.argmin()][0]
        if not np.any(q_where_right):
            symptom = message("It behaves as if the arm always stood at q = 0.")
            return Diagnosis([Explanation((Mistake("axis-not-rotated", symptom),))])
    if not is_stub and inquiry.globals_read:
        arguments = [argument.name for argument in question.arguments]
        return Diagnosis([dependence.reads_globals(arguments, inquiry.globals_read)])
    return Diagnosis(observations=[message("It returns the same value for every input.")])


def _first_that_fits(inquiry: Inquiry) -> Diagnosis:
    for strategy in STRATEGIES:
        if diagnosis := strategy(inquiry):
            return diagnosis
    return Diagnosis()


def diagnose(attempt: Attempt, other: Lookup) -> Diagnosis:
    """Only practice cases are spoken of, so a local check and a grade say the same."""
    inquiry = Inquiry(attempt, other)
    if not attempt.transposed and not attempt.wrong_cases[: attempt.practice].any():
        return Diagnosis()
    if attempt.constant and not attempt.question.secret and not attempt.comparison.hides_answer:
        return _of_constant(inquiry)
    diagnosis = _first_that_fits(inquiry)
    diagnosis.follows = inquiry.follows
    if not diagnosis.ids:
        diagnosis.observations = observations(inquiry)
    in_entries = all(explanation.where for explanation in diagnosis.explanations)
    if in_entries and is_broken_rotation(attempt):
        certain = diagnosis.explanations if diagnosis.together else diagnosis.explanations[:1]
        diagnosis.explanations, diagnosis.together = [*certain, NO_ROTATION], True
    return diagnosis
