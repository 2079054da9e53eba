"""What every strategy is given: a wrong answer, and what has been found out about it.

Robots, tasks and `reference` are slow to import, and a plain mistake needs none of them.
"""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property
from typing import TYPE_CHECKING

import numpy as np

from grader.compare.attempt import Attempt, Lookup
from grader.diagnosis.dependence import Dependence, probe
from grader.diagnosis.explanation import Diagnosis
from grader.diagnosis.rotations import is_broken_rotation
from grader.model.answers import FunctionInfo
from grader.model.key import DYNAMIC_TERMS

if TYPE_CHECKING:
    from grader.diagnosis.chain_order import Motions
    from grader.diagnosis.own_kinematics import OwnKinematics
    from grader.diagnosis.robot.recovery import Recovered, Recovery
    from grader.model.rerun import Rerun


@dataclass(frozen=True, eq=False)
class Inquiry:
    attempt: Attempt
    other: Lookup

    @property
    def function(self) -> FunctionInfo:
        return self.attempt.source.describe(self.attempt.question.name)

    @property
    def rerun(self) -> Rerun | None:
        return self.attempt.key.details.rerun()

    @property
    def jacobian_rerun(self) -> Rerun | None:
        """The rerun, where the answer is a Jacobian."""
        rerun = self.rerun if self.attempt.question.returns.parts == "columns" else None
        return rerun if rerun and rerun.provides == "jacobian" else None

    @cached_property
    def dependence(self) -> Dependence | None:
        return probe(self.attempt)

    @cached_property
    def is_unsteady(self) -> bool:
        """Whether a second call with the same inputs gives another answer."""
        attempt = self.attempt
        if not attempt.comparison.entrywise:  # a solver may start at random
            return False
        inputs = attempt.key.practice_call.cases[0]
        twice = attempt.probe([inputs, inputs])
        if twice is None:
            return False
        return bool(np.abs(twice[0] - twice[1]).max() > attempt.slack(attempt.yours)[0].max())

    @cached_property
    def sources(self) -> list[Attempt]:
        """The student's other answers on this robot that this one may be built on."""
        name = self.attempt.question.name
        providers = self.attempt.key.details.probes().providers
        # A Jacobian is built on a pose, and either on an earlier one, unless the code says no.
        order = sorted(providers, key=lambda other: providers[other] == "jacobian")
        earlier = order[: order.index(name)] if name in order else order
        earlier = [other for other in earlier if providers[other] not in DYNAMIC_TERMS]
        sources = []
        for other in order:
            called = other in self.function.uses
            source = self.other(other) if other != name and (called or other in earlier) else None
            if source is None or name in source.source.describe(other).uses:
                continue
            # The same question asked twice is answered twice, unless one answer calls the other.
            if called or source.question.returns != self.attempt.question.returns:
                sources.append(source)
        return sources

    @cached_property
    def ways_to_follow(self) -> list[OwnKinematics]:
        """How the answer may be built on those of the `sources` that are wrong."""
        wrong = [s for s in self.sources if not (s.right or s.constant or s.transposed)]
        if self.attempt.constant:  # which a stub is too
            wrong = [source for source in wrong if source.question.name in self.function.uses]
        if not wrong or self.attempt.transposed:
            return []
        from grader.diagnosis.follows import ways_to_build_on

        return list(ways_to_build_on(wrong))

    @cached_property
    def motions(self) -> tuple[Motions, Motions] | None:
        """How each joint moves a pose: the student's, and the true one."""
        rerun = self.rerun if self.attempt.question.returns.parts == "pose" else None
        if rerun is None or rerun.provides != "pose":
            return None
        from grader.diagnosis.chain_order import motions_of

        return motions_of(self.attempt, rerun)

    @cached_property
    def recovery(self) -> Recovery | None:
        """The search for the robot that the answers describe, where they can show one."""
        comparison = self.attempt.comparison
        if not comparison.entrywise or comparison.discrete or is_broken_rotation(self.attempt):
            return None
        rerun = self.rerun
        if rerun is None or not rerun.depends_on_constants:
            return None
        from grader.diagnosis.robot.recovery import recovery_of

        return recovery_of(self.attempt, rerun, self.function.joints)

    def describe(self, recovered: Recovered) -> Diagnosis:
        from grader.diagnosis.robot.findings import diagnosis_of

        return diagnosis_of(recovered, self.function.joints)
