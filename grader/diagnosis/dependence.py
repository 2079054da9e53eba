"""Varies one input at a time, to see what a function ignores and what its error depends on."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from grader.compare.attempt import Attempt
from grader.diagnosis.explanation import Explanation
from grader.model.key import Mistake, Variation
from grader.wording.messages import message


@dataclass(frozen=True)
class Dependence:
    relevant: list[Variation]  # the right answer changes with these
    ignored: list[Variation]  # the student's answer does not
    blamed: list[Variation]  # the error does


def probe(attempt: Attempt) -> Dependence | None:
    question, variations = attempt.question, attempt.key.details.probes().variations
    if not variations or not attempt.wrong_cases[0]:
        return None
    raws = attempt.probe([variation.inputs for variation in variations])
    if raws is None:
        return None
    tolerance, slack = question.cases.tolerance[0], attempt.slack(attempt.yours)[0]
    found = Dependence([], [], [])
    for variation, raw in zip(variations, raws, strict=True):
        your_change = attempt.canonical(raw[None])[0] - attempt.yours[0]
        true_change = variation.expected - attempt.expected[0]
        if (np.abs(true_change) > 5 * tolerance).any():
            found.relevant.append(variation)
            if np.abs(your_change).max() <= 1e-12 * np.abs(attempt.yours[0]).max():
                found.ignored.append(variation)
        if (np.abs(your_change - true_change) > tolerance + slack).any():
            found.blamed.append(variation)
    return found


def _typed_in(attempt: Attempt, names: list[str]) -> list[float] | None:
    """The constants that give the student's answers when they stand for these params."""
    slopes, count = attempt.key.details.probes().slopes, len(attempt.raw)
    if not set(names) <= set(slopes):
        return None
    basis = np.stack([slopes[name][1][:count] for name in names], axis=-1)
    values = np.stack([slopes[name][0][:count] for name in names], axis=-1)
    without = attempt.expected - np.einsum("cep,cp->ce", basis, values)
    target = (attempt.yours - without).ravel()
    constants = np.linalg.lstsq(basis.reshape(-1, len(names)), target, rcond=None)[0]
    fits = attempt.agrees(attempt.yours, without + basis @ constants, attempt.slack(attempt.yours))
    return constants.tolist() if fits else None


def ignored_inputs(
    attempt: Attempt, found: Dependence, globals_read: tuple[str, ...]
) -> list[Explanation]:
    """Names an argument that is not used at all, where what stands in its place is clear."""
    whole = {v.argument for v in found.ignored} - {
        v.argument for v in found.relevant if not any(v is other for other in found.ignored)
    }
    arguments = list(dict.fromkeys(v.argument for v in found.ignored if v.argument in whole))
    params = [v.name for v in found.ignored if v.is_param]
    if not arguments:
        return []
    constants = _typed_in(attempt, params) if params == arguments else None
    shadowed = {name.casefold() for name in globals_read} & {name.casefold() for name in arguments}
    if constants is not None and not shadowed:
        typed = [f"{name} = {value:.4g}" for name, value in zip(params, constants, strict=True)]
        symptom = message("It behaves as if it were always {values}.", values=typed)
        return [Explanation((Mistake("parameter-fixed", symptom),))]
    if globals_read and (shadowed or params != arguments):
        return [reads_globals(arguments, globals_read)]
    return []


def reads_globals(arguments: list[str], globals_read: tuple[str, ...]) -> Explanation:
    symptom = message(
        "It behaves as if it never used {ignored}, and read {read} from outside the function.",
        ignored=[f"`{name}`" for name in arguments],
        read=[f"`{name}`" for name in globals_read[:4]],
    )
    return Explanation((Mistake("ignores-argument", symptom),))
