"""What a task's functions are given: one case, or many along a first axis."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import Any, TypeVar

import numpy as np

from grader.key import Slip
from grader.tasks import slipped_jacobian, slipped_pose
from grader.tasks.api import Setup
from reference import Robot
from reference.arrays import Array

T = TypeVar("T")


@dataclass(frozen=True, eq=False)
class Case:
    setup: Setup
    model: Robot | None
    q: Array
    params: Mapping[str, Any]
    inputs: Mapping[str, Any]  # names that start with "_" are not passed to the student
    # The rest serves the diagnosis, which runs the same task with mistakes switched on.
    slips: frozenset[Slip] = frozenset()
    offered: dict[Slip, None] | None = None  # collects every slip that the task asks about
    joint_map: Array | None = None  # d(q as mistaken) / dq
    memo: dict[Any, Any] = field(default_factory=dict)  # shared by copies that differ in slips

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

    def makes(self, mistake: str, symptom: str, rarity: float = 1.0) -> bool:
        """Whether to answer as a student with this mistake would. False for the right answer.

        `symptom` completes the sentence "It behaves as if ...".
        """
        if not self.slips and self.offered is None:
            return False
        slip = Slip(mistake, symptom, rarity)
        if self.offered is not None:
            self.offered[slip] = None
        return slip in self.slips

    def pose(self) -> Array:
        """The tool's pose (4, 4) in the base frame."""
        return slipped_pose.pose(self)

    def jacobian(self, *, for_wrench: bool = False) -> Array:
        """The Jacobian (m, n) in the exercise's space, frame, order and kind."""
        return slipped_jacobian.jacobian(self, for_wrench)

    def remember(self, key: Any, compute: Callable[[], T]) -> T:
        if key not in self.memo:
            self.memo[key] = compute()
        value: T = self.memo[key]
        return value

    def faultless(self) -> Case:
        """The same case, deaf to slips: for answers too coarse to show which one was made."""
        return replace(self, slips=frozenset(), offered=None)

    def with_inputs(self, **inputs: Any) -> Case:
        return replace(self, inputs={**self.inputs, **inputs})

    def at(self, q: Array) -> Case:
        return replace(self, q=q, memo={})

    def take(self, index: Any) -> Case:
        """Some of the cases; a single one for an integer."""
        return replace(
            self,
            q=self.q[index],
            params={name: values[index] for name, values in self.params.items()},
            inputs={name: values[index] for name, values in self.inputs.items()},
            joint_map=None if self.joint_map is None else self.joint_map[index],
            memo={},
        )


def joined(cases: Sequence[Case]) -> Case:
    """The cases of several batches on one robot, as one batch."""
    first = cases[0]
    return replace(
        first,
        q=np.concatenate([case.q for case in cases]),
        params={name: np.concatenate([c.params[name] for c in cases]) for name in first.params},
        inputs={name: np.concatenate([c.inputs[name] for c in cases]) for name in first.inputs},
        memo={},
    )


def interleaved(cases: Sequence[Case]) -> Case:
    """One batch that takes from each of `cases` in turn, so that every prefix is a fair mix."""
    positions = np.concatenate([(np.arange(len(case)) + 0.5) / max(len(case), 1) for case in cases])
    return joined(cases).take(positions.argsort(kind="stable"))


def objects(items: Sequence[Any]) -> Any:
    """Strings or lists as an array with one element for each case."""
    array = np.empty(len(items), dtype=object)
    for index, item in enumerate(items):
        array[index] = item
    return array
