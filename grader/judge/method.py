"""Tells a finite-difference Jacobian from an analytic one, by what it returns alone."""

from __future__ import annotations

import numpy as np

from grader.answers import Call, Session
from grader.judge.attempt import Attempt
from grader.judge.reading import Unreadable, read_values


def by_finite_differences(attempt: Attempt, session: Session, timeout: float) -> bool:
    """At angles so large that q + h rounds to q, differences vanish, and formulas do not.

    Inexact digits alone prove nothing: float32 and a typed 3.14159 give those too.
    """
    facts = attempt.facts
    if facts.analytic_probe is None:
        return False
    watched = facts.analytic_probe["watched"]
    size = np.abs(attempt.yours[0, watched]).max(initial=0)
    exact = np.abs(attempt.yours - attempt.expected).max() <= 2e-14 * np.abs(attempt.expected).max()
    if exact or size <= facts.cases.tolerance[0, watched].max(initial=0):
        return False
    answers = session.run(Call(facts.name, [tuple(facts.analytic_probe["inputs"])], False), timeout)
    if answers.failure:
        return False
    try:
        far_out = read_values(facts, answers.values, 0, attempt.transposed).ravel()
    except Unreadable:
        return False
    return bool(np.abs(far_out[watched]).max() <= 1e-6 * size)
