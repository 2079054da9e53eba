"""What can be said of a wrong answer that no named mistake explains."""

from __future__ import annotations

import numpy as np

from grader.compare.attempt import Attempt, Lookup
from grader.diagnosis.dependence import Dependence
from grader.diagnosis.entries import wrong_entries, wrong_parts
from grader.diagnosis.inquiry import Inquiry
from grader.wording.messages import Text, counted, message

_MOST_OF_IT = 0.7  # of the entries: listing more than this narrows nothing down


def _flag_errors(attempt: Attempt) -> list[Text]:
    yours = attempt.yours[: attempt.practice, 0] == 1
    expected = attempt.expected[: attempt.practice, 0] == 1
    said: list[Text] = []
    for flag in (True, False):
        cases = expected == flag
        if missed := int((yours[cases] != flag).sum()):
            said.append(
                counted(
                    "It gets {count} practice case wrong, of the {total} whose answer is {flag}.",
                    "It gets {count} practice cases wrong, of the {total} whose answer is {flag}.",
                    missed,
                    total=cases.sum(),
                    flag=str(flag),
                )
            )
    advice, false_positives = attempt.question.returns.if_too_rarely_true, yours & ~expected
    if advice and not false_positives.any():
        said.append(advice)
    return said


def _entries(attempt: Attempt) -> list[Text]:
    mask = attempt.wrong_entries
    varies = np.ptp(attempt.expected, axis=0) > attempt.question.cases.tolerance[0]
    telling = (varies | attempt.question.secret) & ~mask
    if not attempt.comparison.entrywise or not telling.any() or mask.mean() > _MOST_OF_IT:
        return []
    said = wrong_entries(attempt, mask)
    others = [part for part in attempt.parts if part not in attempt.right_parts]
    if attempt.right_parts and others and said == wrong_parts(others):
        return []  # the feedback opens with the parts that are right
    return [said, message("The rest is right.")]


def _extent(attempt: Attempt) -> list[Text]:
    said: list[Text] = []
    cases = int(attempt.wrong_cases[: attempt.practice].sum())
    if cases < attempt.practice - 2:
        said.append(
            counted(
                "It fails in {count} of {total} practice cases. What sets that one apart?",
                "It fails in {count} of {total} practice cases. What sets those apart?",
                cases,
                total=attempt.practice,
            )
        )
    if attempt.comparison.entrywise and not attempt.comparison.discrete:
        error = np.abs(attempt.yours - attempt.expected)[: attempt.practice].max()
        if error < 0.01 * np.abs(attempt.expected).max():
            said.append(
                message(
                    "The error is small, about {error:.1g} at most. Look for a shortened "
                    "constant, rounding on the way, or a coarse step.",
                    error=error,
                )
            )
    return said


def _inputs(found: Dependence) -> list[Text]:
    if found.ignored:
        names = [variation.name for variation in found.ignored]
        return [message("Your result does not change with {names:or}, and it should.", names=names)]
    if not found.blamed:
        return [message("The error is the same whatever the inputs: look for a constant term.")]
    if len(found.blamed) < len(found.relevant):
        names = [variation.name for variation in found.blamed]
        return [message("The error changes with {names}, and with nothing else.", names=names)]
    return []


def _own_functions(attempt: Attempt, other: Lookup) -> list[Text]:
    for derivation in attempt.key.details.probes().derivations:
        source, name = other(derivation.source), f"`{derivation.source}`"
        if source is not None and source.right and derivation.source_form == "jacobian":
            return [message("Your {name} is right, so look at what is done with it.", name=name)]
    return []


def observations(inquiry: Inquiry) -> list[Text]:
    attempt = inquiry.attempt
    if attempt.question.returns.meaning == "flag":
        return _flag_errors(attempt)
    said: list[Text]
    if attempt.transposed:
        said = [
            message("Its shape is the transpose of the right one, and its values are wrong too.")
        ]
    else:
        said = _entries(attempt) + _extent(attempt)
    if inquiry.dependence:
        said += _inputs(inquiry.dependence)
    return said + _own_functions(attempt, inquiry.other)
