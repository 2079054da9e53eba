"""A student's own pose or Jacobian function, made to stand in for the true one in a task."""

from __future__ import annotations

from dataclasses import dataclass, field, replace
from typing import Literal

import numpy as np

from grader.compare.attempt import Attempt
from grader.model.arrays import Array
from grader.model.case import CaseData
from grader.model.rerun import Rerun
from reference.jacobian_forms import form_matrix
from reference.transforms import invert_pose, se2_matrix

# Small enough for the default tolerance, and large enough for a function in float32.
_STEP = 4e-3


@dataclass(eq=False)
class OwnFunction:
    """It raises ValueError where the function gives nothing, as a task does with some mistakes."""

    attempt: Attempt
    rerun: Rerun
    may_call: bool = True  # else only what it has answered before is known
    _answered: dict[bytes, Array | None] = field(default_factory=dict)

    @property
    def name(self) -> str:
        return self.attempt.question.name

    def values(self, case: CaseData) -> Array:
        """For a batch of cases, or for a single one."""
        if case.q.ndim == 1:
            return np.asarray(self.values(replace(case, inputs={}).take(np.newaxis))[0])
        identity = np.column_stack([case.q, *case.params.values()]).tobytes()
        if identity not in self._answered and self.may_call:
            like_case = self._case_with_joints(case.robot.dof)
            self._answered[identity] = self.attempt.probe(self.rerun.arguments(case), like_case)
        values = self._answered.get(identity)
        if values is None:
            raise ValueError(f"{self.name} gives no answer here")
        return values

    def poses(self, case: CaseData) -> Array:
        """As 4×4 matrices. What the function does not give is taken to be right."""
        values, true = self.values(case), case.robot.pose(case.q, case.params)
        if self.rerun.provides == "position":
            true[..., : values.shape[-1], 3] = values
            return true
        if self.rerun.provides == "planar":
            values = se2_matrix(*np.moveaxis(values, -1, 0))
        if self.rerun.provides != "frames":
            return _in_space(values, true)
        last = case.robot.link_frames(case.q, case.params)[..., -1, :, :]
        own_last = _in_space(values[..., len(case.robot.link_steps) - 1, :, :], last)
        return np.asarray(own_last @ invert_pose(last) @ true)

    def derivative(self, case: CaseData) -> Array:
        """The geometric Jacobian of `poses`, by central differences."""
        if case.q.ndim == 1:
            return np.asarray(self.derivative(replace(case, inputs={}).take(np.newaxis))[0])
        dof = case.robot.dof
        steps = _STEP * np.vstack([np.eye(dof), -np.eye(dof)])
        around = case.take(np.repeat(np.arange(len(case)), 2 * dof))
        poses = self.poses(around.at(around.q + np.tile(steps, (len(case), 1))))
        ahead, behind = np.split(poses.reshape(len(case), 2 * dof, 4, 4), 2, axis=1)
        rate = (ahead - behind) / (2 * _STEP)
        spin = rate[..., :3, :3] @ (ahead + behind)[..., :3, :3].swapaxes(-1, -2) / 2
        columns = np.concatenate([rate[..., :3, 3], spin[..., [2, 0, 1], [1, 2, 0]]], axis=-1)
        return columns.swapaxes(1, 2)

    def jacobian(self, case: CaseData, pose: Array, true: Array) -> Array:
        """In base axes, with all six rows. Those that the function lacks are taken to be right."""
        setup = self.rerun.cases(1)[0].setup
        form = form_matrix(pose, setup.jacobian_kind)[..., setup.rows, :]
        own = self.values(case)[..., : case.robot.dof]
        return np.asarray(true + np.linalg.pinv(form) @ (own - form @ true))

    def _case_with_joints(self, count: int) -> int:
        """A case whose answer has the shape that it has on a robot with so many joints."""
        batches = self.rerun.cases(len(self.attempt.question.cases.inputs))
        for index, case in enumerate(batches):
            if case.robot.dof == count:
                return index
        raise ValueError(f"{self.name} was never asked about such a robot")


@dataclass(frozen=True)
class OwnKinematics:
    """One way in which a student's code can build on their other functions."""

    forward: OwnFunction | None = None
    # Where J comes from: their own function, or the derivative of `forward`, or the true axes
    # with lever arms to their own tip, or it is right.
    columns: OwnFunction | Literal["derivative", "lever arms", "right"] = "right"
    terms: tuple[OwnFunction, ...] = ()  # of the equation of motion

    @property
    def first_wrong(self) -> OwnFunction:
        function = self.terms[0] if self.terms else self.forward or self.columns
        assert isinstance(function, OwnFunction)
        return function

    @property
    def is_consistent(self) -> bool:
        """Whether J is the student's own too, and not only the pose that it is used with."""
        return bool(self.terms) or self.columns not in ("lever arms", "right")

    def pose(self, case: CaseData, true: Array) -> Array:
        return self.forward.poses(case) if self.forward else true

    def answer(self, kind: str, case: CaseData, true: Array) -> Array:
        for function in (self.forward, *self.terms):
            if function and function.rerun.provides == kind:
                values = function.values(case)
                return _in_space(values, true) if kind == "frames" else values
        return true

    def pose_and_jacobian(self, case: CaseData, pose: Array, true: Array) -> tuple[Array, Array]:
        own_pose = self.pose(case, pose)
        if isinstance(self.columns, OwnFunction):
            return own_pose, self.columns.jacobian(case, own_pose, true)
        if self.columns == "derivative" and self.forward:
            return own_pose, self.forward.derivative(case)
        matrix = true.copy()
        if self.columns == "lever arms":
            further = (own_pose - pose)[..., :3, 3, None]
            matrix[..., :3, :] += np.cross(true[..., 3:, :], further, axis=-2)
        return own_pose, matrix


def _in_space(matrices: Array, true: Array) -> Array:
    if matrices.shape[-1] == 4:
        return matrices
    poses = true.copy()
    poses[..., :2, :2], poses[..., :2, 3] = matrices[..., :2, :2], matrices[..., :2, 2]
    return poses
