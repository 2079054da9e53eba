"""The plainest robot, with any known mistakes on top, that gives a student's answers."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from grader.compare.attempt import Attempt
from grader.compare.joint_distances import joint_distances
from grader.diagnosis.robot.changes import Change, changes_of
from grader.diagnosis.robot.evidence import Evidence, evidence_of
from grader.diagnosis.robot.known_mistakes import Assumption, KnownMistakes
from grader.diagnosis.robot.search import Fit, Search
from grader.model.answers import JointInfo
from grader.model.arrays import Array
from grader.model.case import CaseData
from grader.model.mistake import Mistake
from grader.model.rerun import Rerun

_LIKE_A_TURN = ("joint-sign", "sin-cos-swapped")


@dataclass(frozen=True, eq=False)
class Recovered:
    mistakes: tuple[Mistake, ...]  # on top
    changes: tuple[Change, ...]
    values: Array
    needed: int  # the changes after these are within the tolerance
    evidence: Evidence  # with the mistakes made

    @property
    def size(self) -> int:
        return len(self.mistakes) + self.needed

    @property
    def is_plain(self) -> bool:
        """Whether to look no further. A reversed joint and two changes may be two other changes."""
        of_joints = [mistake for mistake in self.mistakes if mistake.id in _LIKE_A_TURN]
        return self.size <= 2 or (self.size == 3 and len(self.mistakes) <= 1 and not of_joints)

    @property
    def in_handouts_terms(self) -> bool:
        return not any(change.adds_a_step for change in self.changes[: self.needed])


class Recovery:
    """Its searches cost more one after the other, and each builds on those before."""

    def __init__(
        self,
        evidence: Evidence,
        own_mistakes: Sequence[Mistake] = (),
        takes_q: bool = True,
        undone: tuple[Mistake, ...] = (),
        joints: Sequence[JointInfo] = (),
    ) -> None:
        """`undone` are mistakes that `evidence` is already free of, such as a transpose."""
        self._evidence, self._undone = evidence, undone
        self._own, self._takes_q = list(own_mistakes), takes_q
        self._changes = changes_of(evidence.batches[0], _sound_links(evidence.batches[0], joints))
        self._size = arm_size(evidence.batches[0])
        self._searches: dict[Assumption, Search] = {}
        self._plain = Assumption((), evidence, 0.0)

    @cached_property
    def _as_it_is(self) -> Recovered | None:
        """The true robot, where nothing is wrong but what was undone."""
        errors = self._evidence.unchanged.ravel()
        if not self._undone or np.abs(errors).max() > 1:
            return None
        return self._recovered(self._plain, Fit((), np.zeros(0), errors))

    @cached_property
    def within_tolerance(self) -> Recovered | None:
        """One known mistake, on a robot that is the true one as far as the exercise cares."""
        if not (self._evidence.tolerance > 4 * self._evidence.precision).any():
            return None
        for assumption in self._assumptions:
            if len(assumption.mistakes) == 1 and (fit := self._without_changes(assumption)):
                return self._recovered(assumption, fit)
        return None

    @cached_property
    def alone(self) -> Recovered | None:
        """Changed lengths and mildly changed angles, and nothing else."""
        return self._recovered(self._plain, self._search(self._plain).near())

    @cached_property
    def near(self) -> Recovered | None:
        """The same, also beneath known mistakes."""
        best = self._as_it_is or self.alone
        if best and best.size <= 1:
            return best
        for assumption in self._assumptions:
            if not assumption.mistakes or (best and best.size < len(assumption.mistakes)):
                continue
            fit = self._without_changes(assumption)
            # A few of the handout's own numbers are likelier than a mistake of method and one more.
            settled = best is self.alone and best and best.is_plain and best.in_handouts_terms
            if fit is None and (not settled or assumption.evidence.unit != 1):
                fit = self._search(assumption).near()
            found = self._recovered(assumption, fit)
            if found and (best is None or _plainness(found) < _plainness(best)):
                best = found
            if found and found.needed <= 1:
                break
        first = self._assumptions[0]
        return best or self._recovered(first, self._search(first).turned())

    @cached_property
    def far(self) -> Recovered | None:
        """Any serial robot."""
        if self.near and self.near.is_plain:
            return self.near
        found = [self.near] if self.near else []
        closest = min(self._assumptions, key=lambda assumption: assumption.distance)
        for assumption in dict.fromkeys([self._assumptions[0], closest]):
            recovered = self._recovered(assumption, self._search(assumption).far())
            found += [recovered] if recovered else []
            if recovered and recovered.size <= 3:
                break
        return min(found, key=_plainness, default=None)

    @cached_property
    def _assumptions(self) -> list[Assumption]:
        known = KnownMistakes(self._evidence, self._own, self._takes_q)
        return list(known.assumptions())

    def _without_changes(self, assumption: Assumption) -> Fit | None:
        errors = assumption.evidence.unchanged.ravel()
        explained = np.linalg.norm(errors) < 0.25 * np.linalg.norm(self._evidence.unchanged)
        if explained and np.abs(errors).max() <= 1:
            return Fit((), np.zeros(0), errors)
        return None

    def _search(self, assumption: Assumption) -> Search:
        if assumption not in self._searches:
            changes = self._changes
            if assumption.evidence.batches[0].mistakes and not _survives(assumption, changes):
                changes = [change for change in changes if not change.adds_a_step]
            self._searches[assumption] = Search(assumption.evidence, changes, self._size)
        return self._searches[assumption]

    def _recovered(self, assumption: Assumption, fit: Fit | None) -> Recovered | None:
        if fit is None:
            return None
        exact = self._search(assumption).with_small_changes(fit)
        mistakes = (*assumption.mistakes, *self._undone)
        return Recovered(
            mistakes, exact.changes, exact.values, len(fit.changes), assumption.evidence
        )


def _plainness(recovered: Recovered) -> tuple[int, bool]:
    """Another unit is plainer than lengths that are each a thousand times too large."""
    return recovered.size, recovered.evidence.unit == 1


def recovery_of(attempt: Attempt, rerun: Rerun, joints: Sequence[JointInfo]) -> Recovery:
    evidence, undone = evidence_of(attempt, rerun)
    takes_q = any(
        argument.name in ("q", *evidence.batches[0].robot.joint_names)
        for argument in attempt.question.arguments
    )
    return Recovery(evidence, rerun.own_mistakes, takes_q, undone, joints)


def _sound_links(case: CaseData, joints: Sequence[JointInfo]) -> list[int]:
    """Two offsets along one line give the same poses, but a robot's file shows which is off."""
    if not joints:
        return []
    true = joint_distances(case.robot, {name: values[0] for name, values in case.params.items()})
    pairs = enumerate(zip(joints, true, strict=False))
    return [index for index, (joint, distance) in pairs if abs(joint.distance - distance) < 1e-6]


def _survives(assumption: Assumption, changes: Sequence[Change]) -> bool:
    """A mistake that regroups the chain's steps is another one on a chain with further steps."""
    few = assumption.evidence.part(slice(3))
    opened = few.errors_with(changes)(np.zeros((1, len(changes))))
    return bool(np.abs(opened - few.unchanged.ravel()).max() < 0.01)


def arm_size(case: CaseData) -> float:
    spec, robot = case.setup.robot, case.robot
    slides = np.abs(spec.limits[~robot.revolute]).sum() if spec and spec.model else 0.0
    return float(np.mean(robot.reach(case.params)) + slides) or 1.0
