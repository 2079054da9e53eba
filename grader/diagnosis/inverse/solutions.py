"""The joint values that a student's solver gives, each with the target that it was asked for."""

from __future__ import annotations

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from grader.compare.reading import Unreadable, read_values
from grader.diagnosis.robot.evidence import Evidence
from grader.diagnosis.robot.recovery import arm_size
from grader.model.answers import Call, Source
from grader.model.arrays import Array, Flags
from grader.model.case import CaseData, joined
from grader.model.key import ExerciseKey
from grader.model.rerun import Rerun

_FEWEST = 5  # solutions from which anything is concluded
_MOST_FAILURES = 8  # calls that end in an exception, before the solver is given up
_STRAY_SHARE = 0.15  # of the targets: near an axis, a wrong length can flip a root's sign
_TOLERANCE = 1e-3  # of the arm's size, as the task has it by default
# Which entries of a 4×4 pose a target of this shape holds.
_ENTRIES = {(2,): [3, 7], (3,): [3, 7, 11], (3, 3): [0, 1, 3, 4, 5, 7], (4, 4): list(range(12))}


@dataclass(frozen=True, eq=False)
class Solutions:
    batches: list[CaseData]  # at the student's joint values
    targets: Array  # (solutions, entries)
    entries: list[int]
    tolerance: Array  # (entries,)

    @property
    def is_position(self) -> Flags:
        return np.array([entry % 4 == 3 for entry in self.entries])

    @property
    def rows(self) -> list[int]:
        """Of the Jacobian, for the motions that a target fixes."""
        linear = [entry // 4 for entry in self.entries if entry % 4 == 3]
        return linear + {12: [3, 4, 5], 6: [5]}.get(len(self.entries), [])

    def watched(self, poses: Array) -> Array:
        return poses.reshape(len(poses), 16)[:, self.entries]

    def misses(self, poses: Array) -> Flags:
        return np.asarray((np.abs(self.watched(poses) - self.targets) > self.tolerance).any(axis=1))

    @cached_property
    def poses(self) -> Array:
        return np.concatenate([case.robot.pose(case.q, case.params) for case in self.batches])

    @cached_property
    def wrong(self) -> Flags:
        return self.misses(self.poses)

    @property
    def solves_a_target(self) -> bool:
        """Whether, for some target, every solution that is given is right."""
        same_target = (self.targets[:, None] == self.targets[None]).all(axis=2)
        return not (same_target & self.wrong).any(axis=1).all()

    def without_worst(self) -> Solutions | None:
        """Without those that miss by most. None where that could hide the whole fault."""
        if len(self.batches) > 1 or self.wrong.mean() < 0.9:
            return None
        gaps = np.linalg.norm((self.watched(self.poses) - self.targets) / self.tolerance, axis=1)
        kept = np.sort(np.argsort(gaps, kind="stable")[: round(len(gaps) * (1 - _STRAY_SHARE))])
        return replace(self, batches=[self.batches[0].take(kept)], targets=self.targets[kept])

    def evidence(self) -> Evidence | None:
        """On the student's robot, their joint values give the targets."""
        sound = np.concatenate([_is_regular(case, self.rows) for case in self.batches])
        if sound.sum() < _FEWEST:
            return None
        batches = [self.batches[0].take(sound)]
        if len(self.batches) > 1:
            batches = [case for case, keep in zip(self.batches, sound, strict=False) if keep]
        yours = self.targets[sound]
        tolerance = np.broadcast_to(self.tolerance, yours.shape)
        return Evidence(
            batches,
            yours,
            tolerance,
            precision=tolerance / 5,
            predict=lambda case: self.watched(case.robot.pose(case.q, case.params)),
            whole_turns=np.zeros(yours.shape[1], dtype=bool),
        )


def solutions_of(
    key: ExerciseKey, source: Source, rerun: Rerun, unit: float = 1.0
) -> Solutions | None:
    """For the practice cases and the spare ones, with lengths passed in `unit`."""
    batches = [*rerun.cases(key.question.cases.practice), *rerun.spare_cases()]
    fixed_robot = batches[0].setup.dof is not None
    if fixed_robot:
        batches = [joined(batches)]
    elif unit != 1:
        return None
    solved = [case for batch in batches if (case := _solved(key, source, rerun, batch, unit))]
    if sum(map(len, solved)) < _FEWEST:
        return None
    targets = np.concatenate([case["target"] for case in solved])
    entries = _ENTRIES[targets.shape[1:]]
    tolerance = _TOLERANCE * np.where(np.array(entries) % 4 == 3, arm_size(solved[0]), 1.0)
    if key.question.returns.meaning == "reaches":
        tolerance *= max(1.0, key.question.cases.tolerance[0, -1] / _TOLERANCE)
    targets = targets.reshape(len(targets), -1)[:, : len(entries)]
    return Solutions(solved, targets, entries, tolerance)


def _solved(
    key: ExerciseKey, source: Source, rerun: Rerun, case: CaseData, unit: float
) -> CaseData | None:
    """A case for each solution that the student gives. A failing call costs only its own case."""
    arguments = [tuple(row) for row in rerun.arguments(_in_unit(case, unit))]
    shape = [0, case.robot.dof] if key.question.cases.raw.ndim == 3 else [case.robot.dof]
    indices, rows, first = [], [], 0
    for _ in range(_MOST_FAILURES):
        answers = source.run(Call(key.question.name, arguments[first:], "spare"))
        for index, value in enumerate(answers.values, start=first):
            try:
                read = np.atleast_2d(read_values(key.question, [value], [shape])[0])
            except Unreadable:
                continue
            for q in read[np.isfinite(read).all(axis=1)]:
                indices.append(index)
                rows.append(q[: case.robot.dof] / np.where(case.robot.revolute, 1.0, unit))
        first += len(answers.values) + 1
        if first >= len(arguments) or (answers.failure and answers.failure.kind != "exception"):
            break
    return case.take(indices).at(np.array(rows)) if rows else None


def _in_unit(case: CaseData, unit: float) -> CaseData:
    if unit == 1:
        return case
    target = case["target"].copy()
    if target.ndim == 2:
        target *= unit
    else:
        target[:, :-1, -1] *= unit
    angles = {name for step in case.robot.steps if step.rotation for name in step.offset.names}
    params = {name: v if name in angles else v * unit for name, v in case.params.items()}
    return replace(case.with_inputs(target=target), params=params)


def _is_regular(case: CaseData, rows: list[int]) -> Flags:
    """A solver that finds its target out of reach clips, and gives a stretched or folded arm."""
    matrix = case.robot.jacobian(case.q, case.params)
    matrix[:, :3, case.robot.revolute] /= arm_size(case)
    sizes = np.linalg.svd(matrix[:, rows], compute_uv=False)
    stuck = (np.abs(case.q[:, None] - case.q[None]) < 1e-9).sum(axis=1) > 2
    clipped = (stuck & ~stuck.all(axis=0)).any(axis=1) if len(case) > 2 else False
    return np.asarray((sizes[:, -1] > 1e-5 * sizes[:, 0]) & ~np.asarray(clipped))
