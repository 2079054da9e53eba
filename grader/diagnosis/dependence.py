"""Varies one input at a time, to see what a function ignores and what its error depends on."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from grader.compare.attempt import Attempt
from grader.compare.comparisons import canonical
from grader.diagnosis.explanation import Explanation
from grader.model.arrays import Flags
from grader.model.key import Variation
from grader.model.mistake import Mistake
from grader.wording.messages import Text, message


@dataclass(frozen=True)
class Dependence:
    """Names of joints, params and inputs."""

    relevant: list[str]  # the right answer changes with these
    ignored: list[str]  # the student's answer does not, in any case tried
    blamed: list[str]  # the error does, in some case
    variations: list[Variation]


def probe(attempt: Attempt) -> Dependence | None:
    variations = attempt.key.details.probes().variations
    cases = [variation.case for variation in variations]
    if not variations or not attempt.wrong_cases[cases].all():
        return None
    raw = attempt.probe([variation.inputs for variation in variations])
    if raw is None:
        return None
    yours, expected = attempt.yours[cases], attempt.expected[cases]
    varied = canonical(raw, attempt.raw[cases], {}, attempt.question.returns)
    your_change = varied - yours
    true_change = np.array([variation.expected for variation in variations]) - expected
    matters = (np.abs(true_change) > 5 * attempt.question.cases.tolerance[cases]).any(axis=1)
    heeded = np.abs(your_change).max(axis=1) > 1e-12 * np.abs(yours).max(axis=1)
    # Beside the error itself, and not beside the tolerance: a small error has causes too.
    noise = 0.01 * np.abs(yours - expected).max(axis=1) + 1e-6 * np.abs(yours).max(axis=1)
    moves_error = np.abs(your_change - true_change).max(axis=1) > noise

    def names(chosen: Flags) -> list[str]:
        return list(dict.fromkeys(variations[index].name for index in np.flatnonzero(chosen)))

    relevant = names(np.asarray(matters))
    ignored = [name for name in relevant if name not in names(heeded)]
    return Dependence(relevant, ignored, names(moves_error), variations)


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


def _as_if_zero(attempt: Attempt, names: list[str]) -> bool:
    """Whether the answers are the right ones for these inputs at zero."""
    rerun = attempt.key.details.rerun()
    if rerun is None:
        return False
    (case,) = rerun.cases(attempt.practice)
    if not set(names) <= case.inputs.keys():
        return False
    theirs = rerun.answers(case.with_inputs(**{name: 0 * case[name] for name in names}))
    slack = np.maximum(attempt.slack(attempt.yours), attempt.question.cases.tolerance[0])
    count = len(case)
    return attempt.agrees(attempt.yours[:count], attempt.canonical(theirs), slack[:count])


def ignored(
    attempt: Attempt, found: Dependence, globals_read: tuple[str, ...]
) -> list[Explanation]:
    """Names an argument that is not used at all, where what stands in its place is clear."""
    by_name = {variation.name: variation for variation in found.variations}
    used = {by_name[name].argument for name in found.relevant if name not in found.ignored}
    carriers = dict.fromkeys(by_name[name].argument for name in found.ignored)
    arguments = [argument for argument in carriers if argument not in used]
    params = [name for name in found.ignored if by_name[name].is_param]
    if not arguments:
        return []
    if not params and _as_if_zero(attempt, arguments):
        names = [f"`{name}`" for name in arguments]
        symptom = message(
            "Your result does not change with {names:or}, and it should.", names=names
        )
        return [Explanation((Mistake("ignores-argument", symptom),))]
    constants = _typed_in(attempt, params) if params == arguments else None
    shadowed = {name.casefold() for name in globals_read} & {name.casefold() for name in arguments}
    if constants is not None and not shadowed:
        scales = {argument.name: argument.scale for argument in attempt.question.arguments}
        typed = zip(params, constants, strict=True)
        return [
            Explanation(
                tuple(typed_in(name, f"{value * scales[name]:.4g}") for name, value in typed)
            )
        ]
    if globals_read and (shadowed or params != arguments):
        return [reads_globals(arguments, globals_read)]
    return []


def typed_in(name: Text, value: str) -> Mistake:
    symptom = message("It behaves as if {name} were always {yours}.", name=name, yours=value)
    return Mistake("parameter-fixed", symptom)


def reads_globals(arguments: list[str], globals_read: tuple[str, ...]) -> Explanation:
    symptom = message(
        "It behaves as if it never used {ignored}, and read {read} from outside the function.",
        ignored=[f"`{name}`" for name in arguments],
        read=[f"`{name}`" for name in globals_read[:4]],
    )
    return Explanation((Mistake("ignores-argument", symptom),))
