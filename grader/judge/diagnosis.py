"""Why an answer is wrong: the shortest explanation that fits, or else where the error is."""

from __future__ import annotations

from dataclasses import dataclass, field

import numpy as np

from grader.answers import Session
from grader.judge import dependence, local_search, search
from grader.judge.attempt import Attempt, Lookup
from grader.judge.explanation import Explanation, likeliest
from grader.judge.follows import followed_function
from grader.judge.localisation import observations
from grader.judge.rereading import TRANSPOSED
from grader.key import MAX_MISTAKES, Numbers, Slip

_NO_ROTATION = Explanation((Slip("not-a-rotation", ""),))
_FAR_FETCHED = 1.25  # a rarity above which a slip in some entries alone may be the likelier cause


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


def _are_rotations(matrices: Numbers) -> bool:
    skew = np.abs(matrices @ matrices.swapaxes(1, 2) - np.eye(matrices.shape[-1])).max()
    return bool(skew < 0.05 and (np.linalg.det(matrices) > 0).all())


def _broken_rotation(attempt: Attempt) -> bool:
    """A rotation, alone or in a homogeneous matrix, that varies and is no rotation."""
    yours, right = attempt.raw[: attempt.practice], attempt.facts.cases.raw[: attempt.practice]
    if attempt.facts.returns.parts == "pose":
        if not np.allclose(yours[:, -1], right[:, -1]):
            return False
        yours = yours[:, :-1, :-1]
    elif (
        attempt.parts
        or yours.shape[1:] != (3, 3)
        or not attempt.meaning.entrywise
        or not _are_rotations(right)
    ):
        return False
    return bool(np.ptp(yours, axis=0).any()) and not _are_rotations(yours)


def _one_mistake(attempt: Attempt) -> list[Explanation]:
    whole = search.of_size(attempt, 1)
    if whole and whole[0].rarity > _FAR_FETCHED and not attempt.transposed:
        return likeliest(whole + local_search.one_slip(attempt), within=0.2)
    return whole


def _in_two_places(attempt: Attempt) -> list[Explanation]:
    """Mistakes that all hold at once, of which one at least is confined to some entries."""
    if not attempt.transposed:
        if named := local_search.separate_slips(attempt) or local_search.slip_and_sign(attempt):
            return named
        if (
            attempt.raw.ndim != 3
            or attempt.raw.shape[1] != attempt.raw.shape[2]
            or not attempt.meaning.entrywise
        ):
            return []
        attempt = Attempt(attempt.key, attempt.raw.swapaxes(1, 2), transposed=True)
    named = local_search.one_slip(attempt)[:1]
    return [Explanation((TRANSPOSED,)), *named] if named else []


def _several(attempt: Attempt, locally: bool) -> Diagnosis:
    if locally and not attempt.transposed and (named := local_search.one_slip(attempt)):
        return Diagnosis(named)
    for size in range(2, MAX_MISTAKES + 1):
        if named := search.of_size(attempt, size):
            return Diagnosis(named)
        if locally and size == 2 and (named := _in_two_places(attempt)):
            return Diagnosis(named, together=True)
    return Diagnosis()


def _of_constant(attempt: Attempt, globals_read: tuple[str, ...]) -> Diagnosis:
    varied = not attempt.meaning.discrete and np.nan_to_num(attempt.raw[0]).any()
    at_home = (
        attempt.facts.returns.parts == "columns"
        and not attempt.wrong_cases[: attempt.practice].all()
    )
    if (
        at_home
        and varied
        and not np.any(attempt.facts.cases.inputs[attempt.wrong_cases.argmin()][0])
    ):
        return Diagnosis(
            [Explanation((Slip("axis-not-rotated", "the arm always stood at q = 0"),))]
        )
    if globals_read and varied:
        arguments = [argument.name for argument in attempt.facts.arguments]
        return Diagnosis([dependence.reads_globals(arguments, globals_read)])
    return Diagnosis(observations=["It returns the same value for every input."])


def diagnose(attempt: Attempt, other: Lookup, session: Session, timeout: float) -> Diagnosis:
    """Only practice cases are spoken of, so a local check and a grade say the same."""
    facts = attempt.facts
    if not attempt.transposed and not attempt.wrong_cases[: attempt.practice].any():
        return Diagnosis()
    globals_read = () if facts.urdf else session.describe(facts.name).numeric_globals
    if attempt.constant and not facts.secret and not attempt.meaning.hides_answer:
        return _of_constant(attempt, globals_read)
    follows = followed_function(attempt, other, session, timeout)
    diagnosis, found = Diagnosis(_one_mistake(attempt)), None
    if not diagnosis.explanations:
        found = dependence.probe(attempt, session, timeout)
        ignored = dependence.ignored_inputs(attempt, found, globals_read) if found else []
        # A slip in single entries is better pointed out in the function that it comes from.
        diagnosis = Diagnosis(ignored) if ignored else _several(attempt, locally=follows is None)
    diagnosis.follows = follows
    if not diagnosis.mistakes:
        diagnosis.observations = observations(attempt, found, other)
    in_entries = all(explanation.where for explanation in diagnosis.explanations)
    if in_entries and _broken_rotation(attempt):
        certain = diagnosis.explanations if diagnosis.together else diagnosis.explanations[:1]
        diagnosis.explanations, diagnosis.together = [*certain, _NO_ROTATION], True
    return diagnosis
