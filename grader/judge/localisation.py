"""What can be said of a wrong answer that no named mistake explains."""

from __future__ import annotations

import numpy as np

from grader.formatting import listing
from grader.judge.attempt import Attempt, Lookup
from grader.judge.dependence import Dependence
from grader.judge.places import entries_text, parts_text


def _flag_errors(attempt: Attempt) -> list[str]:
    yours, expected = (v[: attempt.practice, 0] == 1 for v in (attempt.yours, attempt.expected))
    advice = attempt.facts.returns.if_too_rarely_true
    counts = [
        f"Of the {right.sum()} practice cases that are {word}, it gets {missed} wrong."
        for word, right in (("True", expected), ("False", ~expected))
        if (missed := (right & (yours != expected)).sum())
    ]
    return counts + [advice] * bool(advice and not (yours & ~expected).any())


def _entries(attempt: Attempt) -> list[str]:
    mask = attempt.wrong[: attempt.practice].any(axis=0)
    varies = np.ptp(attempt.expected, axis=0) > attempt.facts.cases.tolerance[0]
    if not attempt.meaning.entrywise or not ((varies | attempt.facts.secret) & ~mask).any():
        return []
    text, plural = entries_text(attempt, mask)
    wrong_parts = [label for label in attempt.parts if label not in attempt.right_parts]
    if attempt.right_parts and wrong_parts and text == parts_text(wrong_parts):
        return []  # the feedback opens with the parts that are right
    return [] if mask.mean() > 0.7 else [f"Only {text} {'are' if plural else 'is'} wrong."]


def _extent(attempt: Attempt) -> list[str]:
    said, cases = [], int(attempt.wrong_cases[: attempt.practice].sum())
    if cases < attempt.practice - 2:
        said.append(
            f"It fails in {cases} of {attempt.practice} practice cases. What sets those apart?"
        )
    if attempt.meaning.entrywise and not attempt.meaning.discrete:
        error = np.abs(attempt.yours - attempt.expected)[: attempt.practice].max()
        if error < 0.01 * np.abs(attempt.expected).max():
            said.append(
                f"The error is small, at most {error:.1g}. Look for a shortened constant, rounding "
                "on the way, or a coarse step."
            )
    return said


def _inputs(found: Dependence) -> list[str]:
    if found.ignored:
        names = listing([variation.name for variation in found.ignored], "or")
        return [f"Your result does not change with {names}, and it should."]
    if not found.blamed:
        return ["The error is the same whatever the inputs: look for a constant term."]
    if len(found.blamed) < len(found.relevant):
        names = listing([variation.name for variation in found.blamed])
        return [f"The error changes with {names}, and with nothing else."]
    return []


def _own_functions(attempt: Attempt, other: Lookup) -> list[str]:
    for derivation in attempt.key.oracle.clues().derivations:
        source, name = other(derivation.source), derivation.source
        if source is None:
            continue
        if derivation.source_form == "jacobian":
            if source.right:
                return [f"Your `{name}` is right, so look at what is done with it."]
        elif derivation.data["rule"] == "same":
            advice = "which is right: compare the two by finite differences"
            ending = advice if source.right else "either"
            return [f"It is not the derivative of your own `{name}`, {ending}."]
    return []


def observations(attempt: Attempt, found: Dependence | None, other: Lookup) -> list[str]:
    if attempt.facts.returns.meaning == "flag":
        return _flag_errors(attempt)
    if attempt.transposed:
        said = ["Its shape is the transpose of the right one, and its values are wrong too."]
    else:
        said = _entries(attempt) + _extent(attempt)
    return [*said, *(_inputs(found) if found else ()), *_own_functions(attempt, other)]
