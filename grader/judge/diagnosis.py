"""Why an answer is wrong: the shortest explanation that fits, or else where the error is."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, field

import numpy as np

from grader.answers import Session
from grader.formatting import listing
from grader.judge import dependence, local_search, search
from grader.judge.attempt import Attempt
from grader.judge.explanation import Explanation
from grader.judge.follows import followed_function
from grader.judge.places import entries_text
from grader.key import MAX_MISTAKES, Slip

_TRANSPOSED = "Its shape is the transpose of the right one, and its values are wrong too."


@dataclass
class Diagnosis:
    explanations: list[Explanation] = field(default_factory=list)
    together: bool = False  # all the explanations hold, each for its own entries; else any one does
    follows: str | None = None  # the student's own wrong function
    observations: list[str] = field(default_factory=list)

    @property
    def mistakes(self) -> list[str]:
        named = [name for explanation in self.explanations for name in explanation.mistakes]
        return list(dict.fromkeys(["follows-from"] * (self.follows is not None) + named))


def _broken_rotation(attempt: Attempt) -> bool:
    """A homogeneous matrix that varies, and whose rotation block is no rotation."""
    if attempt.facts.returns.parts != "pose" or "orientation" in attempt.right_parts:
        return False
    poses = attempt.raw[: attempt.practice]
    rotations, size = poses[:, :-1, :-1], poses.shape[-1]
    if not np.allclose(poses[:, -1], np.eye(size)[-1]) or not np.ptp(rotations, axis=0).any():
        return False
    skewed = np.abs(rotations @ rotations.swapaxes(1, 2) - np.eye(size - 1)).max() > 0.05
    return bool(skewed or (np.linalg.det(rotations) < 0).any())


def _flag_errors(attempt: Attempt) -> list[str]:
    yours, expected = (
        values[: attempt.practice, 0] == 1 for values in (attempt.yours, attempt.expected)
    )
    counts = {
        "True where it is False": yours & ~expected,
        "False where it is True": ~yours & expected,
    }
    said = [f"{text} in {cases.sum()}" for text, cases in counts.items() if cases.any()]
    return [f"Of {attempt.practice} practice cases, it says {listing(said)}."]


def _where(attempt: Attempt) -> list[str]:
    if attempt.facts.returns.meaning == "flag":
        return _flag_errors(attempt)
    wrong, said = attempt.wrong[: attempt.practice], []
    cases, mask = int(wrong.any(axis=1).sum()), wrong.any(axis=0)
    if attempt.meaning.entrywise and not mask.all():
        text, plural = entries_text(attempt, mask)
        said.append(
            f"The error is in {text}; the rest is right." if plural else f"Only {text} is wrong."
        )
    if 0 < cases < attempt.practice - 2:
        said.append(
            f"Only {cases} of {attempt.practice} practice cases are wrong. What sets those apart?"
        )
    if attempt.meaning.entrywise and not attempt.meaning.discrete:
        error = np.abs(attempt.yours - attempt.expected)[: attempt.practice].max()
        if error < 0.01 * np.abs(attempt.expected).max():
            said.append(
                f"The error is small, at most {error:.1g}. Look for a shortened constant, rounding "
                "on the way, or a coarse step."
            )
    return said


def _own_kinematics(attempt: Attempt, attempts: Mapping[str, Attempt]) -> list[str]:
    for derivation in attempt.key.oracle.clues().derivations:
        source = attempts.get(derivation.source)
        if (
            source is not None
            and derivation.data["rule"] == "same"
            and derivation.source_form != "jacobian"
        ):
            state = (
                "which is right: compare the two by finite differences"
                if source.right
                else "either"
            )
            return [f"It is not the derivative of your own `{derivation.source}`, {state}."]
        if source is not None and source.right and derivation.source_form == "jacobian":
            return [f"Your `{derivation.source}` is right, so look at what is done with it."]
    return []


def _name(
    attempt: Attempt, found: dependence.Dependence | None, globals_read: tuple[str, ...]
) -> Diagnosis:
    """What follows when no single known mistake fits the whole answer."""
    if found and (named := dependence.ignored_inputs(attempt, found, globals_read)):
        return Diagnosis(named)
    if named := local_search.one_slip(attempt):
        return Diagnosis(named)
    for size in range(2, MAX_MISTAKES + 1):
        if named := search.of_size(attempt, size):
            return Diagnosis(named)
        if size == 2 and (
            named := local_search.separate_slips(attempt) or local_search.slip_and_sign(attempt)
        ):
            return Diagnosis(named, together=True)
    return Diagnosis()


def _of_constant(attempt: Attempt, globals_read: tuple[str, ...]) -> Diagnosis:
    varied = not attempt.meaning.discrete and np.nan_to_num(attempt.raw[0]).any()
    if globals_read and varied:
        arguments = [argument.name for argument in attempt.facts.arguments]
        return Diagnosis([dependence.reads_globals(arguments, globals_read)])
    return Diagnosis(observations=["It returns the same value for every input."])


def diagnose(
    attempt: Attempt, attempts: Mapping[str, Attempt], session: Session, timeout: float
) -> Diagnosis:
    """Only practice cases are spoken of, so a local check and a grade say the same."""
    facts = attempt.facts
    if not attempt.transposed and not attempt.wrong_cases[: attempt.practice].any():
        return Diagnosis()
    globals_read = () if facts.urdf else session.describe(facts.name).numeric_globals
    if attempt.constant and not facts.secret and not attempt.meaning.hides_answer:
        return _of_constant(attempt, globals_read)
    diagnosis, found = Diagnosis(search.of_size(attempt, 1)), None
    if not diagnosis.explanations:
        found = dependence.probe(attempt, session, timeout)
        diagnosis = _name(attempt, found, globals_read)
    diagnosis.follows = followed_function(attempt, attempts, session, timeout)
    if _broken_rotation(attempt) and (
        not diagnosis.explanations or diagnosis.explanations[0].where
    ):
        broken = Explanation((Slip("not-a-rotation", ""),))
        diagnosis.explanations, diagnosis.together = (
            [*diagnosis.explanations[: 1 + 2 * diagnosis.together], broken],
            True,
        )
    if diagnosis.mistakes in ([], ["not-a-rotation"]):
        diagnosis.observations = [
            *([_TRANSPOSED] if attempt.transposed else _where(attempt)),
            *(dependence.localised(found) if found else ()),
            *_own_kinematics(attempt, attempts),
        ]
    return diagnosis
