"""The values of one case, or of many along a first axis, and the mistakes switched on in it."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import Any, Protocol, TypeVar

import numpy as np

from grader.model.mistake import Mistake
from grader.model.setup import Setup
from grader.wording.messages import Text
from reference import Robot
from reference.arrays import Array

T = TypeVar("T")
SomeCase = TypeVar("SomeCase", bound="CaseData")


class StandIn(Protocol):
    """A student's own kinematics. Each method gets the true values, and gives the student's."""

    def pose(self, case: CaseData, true: Array) -> Array: ...

    def pose_and_jacobian(
        self, case: CaseData, pose: Array, true: Array
    ) -> tuple[Array, Array]: ...

    def answer(self, kind: str, case: CaseData, true: Array) -> Array:
        """The link frames or a term of the dynamics, named as a task `provides` it."""


@dataclass(frozen=True, eq=False)
class CaseData:
    setup: Setup
    model: Robot | None
    q: Array
    params: Mapping[str, Any]
    inputs: Mapping[str, Any]  # names that start with "_" are not passed to the student
    # The rest serves the diagnosis, which runs the same task with mistakes switched on.
    mistakes: frozenset[Mistake] = frozenset()
    offered: dict[Mistake, None] | None = None  # collects every mistake that the task asks about
    joint_map: Array | None = None  # d(q as mistaken) / dq
    own: StandIn | None = None  # for `follows-from`
    memo: dict[Any, Any] = field(default_factory=dict)  # shared by copies that differ in mistakes

    def __getitem__(self, name: str) -> Any:
        """One of the task's inputs, or a param of the robot."""
        return self.inputs[name] if name in self.inputs else self.params[name]

    def __len__(self) -> int:
        return len(self.q)

    @property
    def robot(self) -> Robot:
        if self.model is None:
            raise AttributeError("this task was declared to need no robot")
        return self.model

    def option(self, name: str) -> Any:
        return self.setup.options.get(name)

    def makes(self, mistake: str, symptom: Text, rarity: float = 1.0) -> bool:
        """Whether to answer as a student with this mistake would. False for the right answer.

        `symptom` is a whole message, or plain words that complete "It behaves as if ...".
        """
        if self.offered is None and mistake not in [made.id for made in self.mistakes]:
            return False
        asked = Mistake(mistake, symptom, rarity)
        if self.offered is not None:
            self.offered[asked] = None
        return asked in self.mistakes

    def remember(self, key: Any, compute: Callable[[], T]) -> T:
        if key not in self.memo:
            self.memo[key] = compute()
        value: T = self.memo[key]
        return value

    def faultless(self: SomeCase) -> SomeCase:
        """The same case, deaf to mistakes: for answers too coarse to show which one was made."""
        return replace(self, mistakes=frozenset(), offered=None)

    def with_inputs(self: SomeCase, **inputs: Any) -> SomeCase:
        return replace(self, inputs={**self.inputs, **inputs})

    def at(self: SomeCase, q: Array) -> SomeCase:
        return replace(self, q=q, memo={})

    def take(self: SomeCase, index: Any) -> SomeCase:
        """Some of the cases; a single one for an integer."""
        return replace(
            self,
            q=self.q[index],
            params={name: values[index] for name, values in self.params.items()},
            inputs={name: values[index] for name, values in self.inputs.items()},
            joint_map=None if self.joint_map is None else self.joint_map[index],
            memo={},
        )


def joined(cases: Sequence[SomeCase]) -> SomeCase:
    """The cases of several batches on one robot, as one batch."""
    first = cases[0]
    return replace(
        first,
        q=np.concatenate([case.q for case in cases]),
        params={name: np.concatenate([c.params[name] for c in cases]) for name in first.params},
        inputs={name: np.concatenate([c.inputs[name] for c in cases]) for name in first.inputs},
        memo={},
    )
