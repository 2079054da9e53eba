"""Varies one input at a time, to see what a function ignores and what its error depends on."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from grader.answers import Call, Session
from grader.formatting import listing
from grader.judge.attempt import Attempt
from grader.judge.explanation import Explanation
from grader.judge.reading import Unreadable, read_values
from grader.key import Slip, Variation


@dataclass(frozen=True)
class Dependence:
    relevant: list[Variation]  # the right answer changes with these
    ignored: list[Variation]  # the student's answer does not
    blamed: list[Variation]  # the error does


def probe(attempt: Attempt, session: Session, timeout: float) -> Dependence | None:
    facts, variations = attempt.facts, attempt.key.oracle.clues().variations
    if not variations or not attempt.wrong_cases[0] or facts.urdf:
        return None
    answers = session.run(Call(facts.name, [tuple(v.inputs) for v in variations], False), timeout)
    if answers.failure:
        return None
    try:
        raws = [read_values(facts, [value], 0, attempt.transposed) for value in answers.values]
    except Unreadable:
        return None
    tolerance, slack = facts.cases.tolerance[0], attempt.slack(attempt.yours)[0]
    found = Dependence([], [], [])
    for variation, raw in zip(variations, raws, strict=True):
        your_change = attempt.canonical(raw)[0] - attempt.yours[0]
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
    slopes, count = attempt.key.oracle.clues().slopes, len(attempt.raw)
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
        values = listing(
            [f"{name} were always {c:.4g}" for name, c in zip(params, constants, strict=True)]
        )
        return [Explanation((Slip("parameter-fixed", values),))]
    if globals_read and (shadowed or params != arguments):
        return [reads_globals(arguments, globals_read)]
    return []


def reads_globals(arguments: list[str], globals_read: tuple[str, ...]) -> Explanation:
    ignored, read = (
        listing([f"`{name}`" for name in names]) for names in (arguments, globals_read[:4])
    )
    symptom = f"it never used {ignored}, and read {read} from outside the function"
    return Explanation((Slip("ignores-argument", symptom),))
