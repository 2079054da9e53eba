"""Tells a finite-difference Jacobian from an analytic one, by what it returns alone."""

from __future__ import annotations

from typing import Any

import numpy as np

from grader.compare.attempt import Attempt
from grader.model.mistake import Mistake
from grader.wording.messages import message

_BY_FORMULA = message("It computes the Jacobian by a formula.")
BY_DIFFERENCES = message("It computes the Jacobian by finite differences.")


def forbidden_method(attempt: Attempt) -> Mistake | None:
    """The mistake of using a method that the exercise rules out, whatever the values."""
    probe = attempt.question.analytic_probe
    if probe is None:
        return None
    if probe.get("method") == "numeric":
        if _is_exact(attempt, attempt.practice) and _vanishes_far_out(attempt, probe) is False:
            return Mistake("formula-for-differences", _BY_FORMULA)
    elif not _is_exact(attempt, len(attempt.raw)) and _vanishes_far_out(attempt, probe):
        return Mistake("finite-difference", BY_DIFFERENCES)
    return None


def _is_exact(attempt: Attempt, cases: int) -> bool:
    error = np.abs(attempt.yours - attempt.expected)[:cases].max()
    return bool(error <= 2e-14 * np.abs(attempt.expected).max())


def _vanishes_far_out(attempt: Attempt, probe: dict[str, Any]) -> bool | None:
    """At angles so large that q + h rounds to q, differences vanish, and formulas do not.

    Inexact digits alone prove nothing: float32 and a typed 3.14159 give those too. None where
    the answers do not tell.
    """
    watched = probe["watched"]
    size = np.abs(attempt.yours[0, watched]).max(initial=0)
    if size <= attempt.question.cases.tolerance[0, watched].max(initial=0):
        return None
    far_out = attempt.probe([probe["inputs"]])
    if far_out is None:
        return None
    return bool(np.abs(far_out.ravel()[watched]).max() <= 1e-6 * size)
