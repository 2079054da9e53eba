"""Whether an answer is right for one of the student's own wrong functions.

The exercise's task runs again with that function in place of the true pose or Jacobian. So this
holds for any task: flags, poses, rates and control steps alike.
"""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace
from itertools import combinations, product

import numpy as np

from grader.compare.attempt import Attempt
from grader.diagnosis.explanation import Diagnosis, Explanation
from grader.diagnosis.own_kinematics import OwnFunction, OwnKinematics
from grader.diagnosis.rereading import rereadings
from grader.diagnosis.robot.evidence import generosity
from grader.diagnosis.whole_answer import reproduces
from grader.model.arrays import Array
from grader.model.key import DYNAMIC_TERMS
from grader.model.mistake import Mistake
from grader.model.rerun import Rerun

_TRIAL_CASES = 3  # most answers do not follow, and a few cases show that
_MOST_SOURCES = 3  # of each kind: wrong functions that are tried
_RAREST_FURTHER = 1.5  # a rarer mistake on top of a wrong function is too long a story


def ways_to_build_on(sources: list[Attempt]) -> Iterator[OwnKinematics]:
    """Earlier causes first: the forward kinematics, then the Jacobian, then both."""
    functions = [
        OwnFunction(source, rerun) for source in sources if (rerun := source.key.details.rerun())
    ]
    terms = tuple(f for f in functions if f.rerun.provides in DYNAMIC_TERMS)[:_MOST_SOURCES]
    for count in range(1, len(terms) + 1):
        for chosen in combinations(terms, count):
            yield OwnKinematics(terms=chosen)
    functions = [f for f in functions if f.rerun.provides not in DYNAMIC_TERMS]
    forward = [f for f in functions if f.rerun.provides != "jacobian"][:_MOST_SOURCES]
    jacobians = [f for f in functions if f.rerun.provides == "jacobian"][:_MOST_SOURCES]
    for function in forward:
        yield OwnKinematics(function, "derivative")
        yield OwnKinematics(function, "lever arms")
        yield OwnKinematics(function, "right")
    for jacobian in jacobians:
        yield OwnKinematics(None, jacobian)
    for function, jacobian in product(forward, jacobians):
        yield OwnKinematics(function, jacobian)


def follows(attempt: Attempt, rerun: Rerun, ways: list[OwnKinematics]) -> Diagnosis | None:
    for own in ways:
        if _fits(attempt, rerun, own, ()):
            return Diagnosis(follows=own.first_wrong.name)
    return None


def with_a_mistake(attempt: Attempt, rerun: Rerun, ways: list[OwnKinematics]) -> Diagnosis | None:
    """Right for the student's own function, but for one further mistake of this exercise's."""
    if attempt.comparison.discrete or attempt.constant:
        return None
    further = sorted(rerun.own_mistakes, key=lambda mistake: mistake.rarity)
    further = [mistake for mistake in further if mistake.rarity <= _RAREST_FURTHER]
    for own in ways:
        mistakes = _on_the_result(attempt, rerun, own) or _in_the_task(attempt, rerun, own, further)
        if mistakes:
            return Diagnosis([Explanation(mistakes)], follows=own.first_wrong.name)
    return None


def derived(
    attempt: Attempt,
    rerun: Rerun,
    own: OwnKinematics | None,
    count: int,
    mistakes: tuple[Mistake, ...] = (),
) -> Array | None:
    """The canonical answers to the first cases that the student's own functions lead to."""
    made = frozenset(mistakes)
    batches = [replace(case, own=own, mistakes=made) for case in rerun.cases(count)]
    raw = np.concatenate([rerun.answers(case) for case in batches])
    if np.isnan(raw).all() or np.isinf(raw).any():
        return None
    return attempt.canonical(raw)


def _slack(attempt: Attempt) -> Array:
    """The exercise's own tolerance, and room for the error of the differences."""
    return np.asarray(attempt.slack(attempt.yours) * np.maximum(generosity(attempt), 3))


def _fits(
    attempt: Attempt, rerun: Rerun, own: OwnKinematics, mistakes: tuple[Mistake, ...]
) -> bool:
    slack = _slack(attempt)
    for count in (min(_TRIAL_CASES, len(attempt.raw)), len(attempt.raw)):
        theirs = derived(attempt, rerun, own, count, mistakes)
        if theirs is None or not attempt.agrees(attempt.yours[:count], theirs, slack[:count]):
            return False
    assert theirs is not None
    # The student's function must be what makes the difference.
    without = derived(attempt, rerun, None, attempt.practice, mistakes)
    yours = attempt.yours[: attempt.practice]
    left = np.nansum(np.abs(yours - theirs[: attempt.practice]))
    return without is not None and bool(left < 0.25 * np.nansum(np.abs(yours - without)))


def _on_the_result(attempt: Attempt, rerun: Rerun, own: OwnKinematics) -> tuple[Mistake, ...]:
    theirs = derived(attempt, rerun, own, attempt.practice)
    if theirs is None:
        return ()
    slack = _slack(attempt)[: attempt.practice]
    if attempt.agrees(attempt.expected[: attempt.practice], theirs, slack):
        return ()
    for reading in rereadings(attempt, 1, None):
        factor = reproduces(attempt, replace(reading, slack=3 * reading.slack), theirs)
        if factor is not None:
            return reading.named(attempt, factor, None)
    return ()


def _in_the_task(
    attempt: Attempt, rerun: Rerun, own: OwnKinematics, further: list[Mistake]
) -> tuple[Mistake, ...]:
    functions = [f for f in (own.forward, own.columns, *own.terms) if isinstance(f, OwnFunction)]
    count, slack = min(_TRIAL_CASES, len(attempt.raw)), _slack(attempt)
    for mistake in further:
        # A mistake that moves the arm elsewhere would cost a round of calls to the student's code.
        for function in functions:
            function.may_call = False
        theirs = derived(attempt, rerun, own, count, (mistake,))
        for function in functions:
            function.may_call = True
        likely = theirs is not None and attempt.agrees(attempt.yours[:count], theirs, slack[:count])
        if likely and _fits(attempt, rerun, own, (mistake,)):
            return (mistake,)
    return ()
