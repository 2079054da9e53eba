"""Tells a finite-difference Jacobian from an analytic one, by what it returns alone."""

from __future__ import annotations

import numpy as np

from grader.compare.attempt import Attempt
from grader.model.mistake import Mistake
from grader.wording.messages import message


def forbidden_method(attempt: Attempt) -> Mistake | None:
    """The mistake of using a method that the exercise rules out, whatever the values."""
    if _by_finite_differences(attempt):
        symptom = message("It computes the Jacobian by finite differences.")
        return Mistake("finite-difference", symptom)
    return None


def _by_finite_differences(attempt: Attempt) -> bool:
    """At angles so large that q + h rounds to q, differences vanish, and formulas do not.

    Inexact digits alone prove nothing: float32 and a typed 3.14159 give those too.
    """
    question = attempt.question
    if question.analytic_probe is None:
        return False
    watched = question.analytic_probe["watched"]
    size = np.abs(attempt.yours[0, watched]).max(initial=0)
    exact = np.abs(attempt.yours - attempt.expected).max() <= 2e-14 * np.abs(attempt.expected).max()
    if exact or size <= question.cases.tolerance[0, watched].max(initial=0):
        return False
    far_out = attempt.probe([question.analytic_probe["inputs"]])
    if far_out is None:
        return False
    return bool(np.abs(far_out.ravel()[watched]).max() <= 1e-6 * size)
