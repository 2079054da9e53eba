"""What can be said of a wrong answer that no named mistake explains."""

from __future__ import annotations

import numpy as np

from grader.compare.attempt import Attempt
from grader.compare.display import in_units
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


def _empty_parts(attempt: Attempt) -> list[Text]:
    empty = [
        part
        for part, mask in attempt.parts.items()
        if part.number and part not in attempt.right_parts and not attempt.yours[:, mask].any()
    ]
    return [wrong_parts(empty), message("It holds nothing but zeros there.")] if empty else []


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
        errors = np.abs(attempt.yours - attempt.expected)[: attempt.practice]
        error = in_units(errors.reshape(-1, *attempt.raw.shape[1:]), attempt.question.returns).max()
        if errors.max() < 0.01 * np.abs(attempt.expected).max():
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
        said = message(
            "Your result does not change with {names:or}, and it should.", names=found.ignored
        )
        return [said]
    if not found.blamed:
        return [message("The error is the same whatever the inputs: look for a constant term.")]
    if set(found.relevant) - set(found.blamed):
        return [
            message("The error changes with {names}, and with nothing else.", names=found.blamed)
        ]
    return []


def _own_functions(inquiry: Inquiry) -> list[Text]:
    providers = inquiry.attempt.key.details.probes().providers
    for source in inquiry.sources:
        if source.right and source.question.name in inquiry.function.uses:
            name = f"`{source.question.name}`"
            return [message("Your {name} is right, so look at what is done with it.", name=name)]
    if providers.get(inquiry.attempt.question.name) != "jacobian" or not inquiry.sources:
        return []
    source = inquiry.sources[0]
    if providers[source.question.name] == "jacobian" or not _is_not_derivative(inquiry, source):
        return []
    said = message(
        "Its linear rows are not the derivative of your own {name}: compare the two by finite "
        "differences.",
        name=f"`{source.question.name}`",
    )
    return [said]


def _is_not_derivative(inquiry: Inquiry, source: Attempt) -> bool:
    """Only a geometric Jacobian in base axes should be that derivative."""
    from grader.diagnosis.follows import derived
    from grader.diagnosis.own_kinematics import OwnFunction, OwnKinematics

    attempt, rerun, of_source = inquiry.attempt, inquiry.rerun, source.key.details.rerun()
    if rerun is None or of_source is None or source.constant or attempt.transposed:
        return False
    setup = rerun.cases(1)[0].setup
    # One that was tried for `follows-from` remembers its answers, which spares a slow function.
    tried = (way.forward for way in inquiry.ways_to_follow if way.forward)
    function = next((f for f in tried if f.attempt is source), OwnFunction(source, of_source))
    own = OwnKinematics(function, "derivative")
    theirs = derived(attempt, rerun, own, attempt.practice)
    if setup.jacobian_kind != "geometric" or theirs is None:
        return False
    gaps = (
        np.abs(attempt.yours[: len(theirs)] - theirs) / attempt.slack(attempt.yours)[: len(theirs)]
    )
    given = [row in of_source.cases(1)[0].setup.rows and row < 3 for row in setup.rows]
    return bool((gaps.reshape(len(theirs), len(given), -1)[:, given] > 10).any())


def _columns(inquiry: Inquiry) -> list[Text]:
    if inquiry.jacobian_rerun is None:
        return []
    from grader.diagnosis.columns import crooked_columns, wrong_lever_arms

    attempt, rerun = inquiry.attempt, inquiry.jacobian_rerun
    return crooked_columns(attempt, rerun) or wrong_lever_arms(attempt, rerun)


def observations(inquiry: Inquiry) -> list[Text]:
    attempt = inquiry.attempt
    if not attempt.comparison.shows_cases:
        return []
    if inquiry.is_unsteady:
        return [
            message(
                "Called twice with the same inputs, it gives two different answers. Does it "
                "change a list, an array or an attribute that outlives the call?"
            )
        ]
    if attempt.question.returns.meaning == "flag":
        return _flag_errors(attempt)
    said: list[Text]
    if attempt.transposed:
        said = [
            message("Its shape is the transpose of the right one, and its values are wrong too.")
        ]
    else:
        said = (_empty_parts(attempt) or _entries(attempt)) + _extent(attempt) + _columns(inquiry)
    if inquiry.dependence:
        said += _inputs(inquiry.dependence)
    return said + _own_functions(inquiry)
