"""A serial robot: its notations, poses and Jacobians."""

from __future__ import annotations

import os
import warnings
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from reference import notations
from reference.arrays import Array, Flags, Params, apply, as_array, transpose
from reference.chain import NO_INERTIA, PointMass, Step, as_tensor, as_vector, mark_links
from reference.errors import ModelError, require_choice
from reference.expression import Expression
from reference.jacobian_forms import convert
from reference.notations import Placement, Table
from reference.sweep import CompiledChain
from reference.transforms import order_rows

JACOBIAN_KINDS = ("geometric", "space", "body", "analytic")
DATA_FORMAT = 1


@dataclass(frozen=True, eq=False)
class Robot:
    """A chain of steps from the base to the tool, in metres and radians.

    Methods take joint values `q` (..., n) and then `params`, which override the robot's own and
    broadcast over the batch as `q` does.

    >>> arm = Robot.from_chain("Rz(q1) Tx(l1) Rz(q2) Tx(0.3)", joints=["q1", "q2"])
    >>> arm.pose([0, np.pi / 2], {"l1": [0.5, 1.0]})[:, :2, 3]
    array([[0.5, 0.3],
           [1. , 0.3]])
    """

    steps: tuple[Step, ...]
    joint_names: list[str]
    #: (n, 2) lower and upper limits, ±inf where there is none.
    limits: Array = field(default_factory=lambda: np.empty((0, 2)))
    params: Mapping[str, float] = field(default_factory=dict)
    inertias: tuple[PointMass, ...] = ()

    def __post_init__(self) -> None:
        limits = as_array(self.limits, "the limits")
        if limits.size == 0:
            limits = np.tile([-np.inf, np.inf], (self.dof, 1))
        if limits.shape != (self.dof, 2):
            raise ModelError(f"the limits must have the shape ({self.dof}, 2), not {limits.shape}")
        object.__setattr__(self, "limits", limits)
        object.__setattr__(self, "steps", tuple(self.steps))
        object.__setattr__(self, "joint_names", list(self.joint_names))

    @classmethod
    def from_chain(
        cls,
        text: str,
        joints: Sequence[str] | None = None,
        *,
        base: Placement | None = None,
        tool: Placement | None = None,
        params: Mapping[str, float] | None = None,
    ) -> Robot:
        """From Rx Ry Rz Tx Ty Tz. Names that are not `joints` (q1, q2, ...) are params."""
        robot = cls._build(*notations.chain_steps(text, joints)).mounted(base, tool, params)
        return replace(robot, steps=tuple(mark_links(robot.steps)))

    @classmethod
    def from_dh(
        cls,
        rows: Table,
        joints: Sequence[str] | None = None,
        modified: bool = False,
        *,
        types: str | None = None,
        base: Placement | None = None,
        tool: Placement | None = None,
        params: Mapping[str, float] | None = None,
    ) -> Robot:
        """From rows of a, alpha, d and theta, as mappings or as lists in that order.

        A row is Rz(theta) Tz(d) Tx(a) Rx(alpha), or Rx(alpha) Tx(a) Rz(theta) Tz(d) if
        `modified`. Either the entries hold the joints ("q2 + pi/2"), or `types` such as "RRP"
        adds one to each row's theta (R) or d (P), or none (F).
        """
        chain = notations.dh_steps(rows, joints, modified, types)
        return cls._build(*chain).mounted(base, tool, params)

    @classmethod
    def from_screws(
        cls,
        screws: Table,
        home: Placement,
        frame: str = "space",
        order: str = "angular-first",
        joints: Sequence[str] | None = None,
        *,
        base: Placement | None = None,
        tool: Placement | None = None,
        params: Mapping[str, float] | None = None,
    ) -> Robot:
        """From one screw a row, in the "space" or "body" frame, and the tool's pose at q = 0."""
        chain = notations.screw_steps(screws, home, frame, order, joints)
        robot = cls._build(*chain).mounted(base, tool, params)
        return replace(robot, steps=tuple(mark_links(robot.steps)))

    @classmethod
    def from_urdf(
        cls,
        path: str | os.PathLike[str],
        tip: str | None = None,
        root: str | None = None,
        *,
        base: Placement | None = None,
        tool: Placement | None = None,
        params: Mapping[str, float] | None = None,
    ) -> Robot:
        """From a URDF file's links `root` to `tip`, by default its root and its only leaf."""
        from reference.urdf_parser import load_tree

        tree = load_tree(path)
        for warning in tree.warnings:
            warnings.warn(f"{os.fspath(path)}, {warning}", stacklevel=2)
        steps, names, limits, masses = tree.chain(tip, root)
        return cls(steps, names, limits, inertias=masses).mounted(base, tool, params)

    @classmethod
    def _build(cls, steps: list[Step], names: list[str]) -> Robot:
        if not steps:
            raise ModelError("the robot is empty")
        used = {index for step in steps for index, _ in step.joints}
        for index, name in enumerate(names):
            if index not in used:
                raise ModelError(f'the joint "{name}" moves nothing')
        return cls(tuple(steps), names)

    def mounted(
        self,
        base: Placement | None = None,
        tool: Placement | None = None,
        params: Mapping[str, float] | None = None,
    ) -> Robot:
        """The same robot on a base, with a tool, and with more default params."""
        before = notations.fixed_steps(base, "the base")
        after = notations.fixed_steps(tool, "the tool")
        values = {name: float(Expression.parse(v).evaluate()) for name, v in (params or {}).items()}
        robot = replace(
            self,
            steps=(*before, *self.steps, *after),
            params={**self.params, **values},
            inertias=tuple(replace(mass, step=mass.step + len(before)) for mass in self.inertias),
        )
        for name in self.joint_names:
            if name in robot.param_names or name in values:
                raise ModelError(f'"{name}" is a joint, and cannot stand where a constant belongs')
        return robot

    @property
    def dof(self) -> int:
        """The number n of joint values."""
        return len(self.joint_names)

    @cached_property
    def revolute(self) -> Flags:
        """(n,): whether the joint turns something."""
        turning = {index for step in self.steps if step.rotation for index, _ in step.joints}
        return np.array([index in turning for index in range(self.dof)], dtype=bool)

    @cached_property
    def periodic(self) -> Flags:
        """(n,): whether adding 2π to the joint changes nothing."""
        periodic = np.ones(self.dof, dtype=bool)
        for step in self.steps:
            for index, coefficient in step.joints:
                periodic[index] &= step.rotation and coefficient == round(coefficient)
        return periodic

    @cached_property
    def param_names(self) -> tuple[str, ...]:
        """The params that the steps read, from base to tool."""
        names = (name for step in self.steps for name in sorted(step.offset.names))
        return tuple(dict.fromkeys(names))

    @property
    def link_names(self) -> list[str]:
        """The links of `link_frames`."""
        return [step.link for step in self.steps if step.link is not None]

    @property
    def link_steps(self) -> list[int]:
        """For each link, the number of steps after which its frame stands."""
        return [count for count, step in enumerate(self.steps, 1) if step.link is not None]

    def pose(self, q: ArrayLike, params: Params | None = None) -> Array:
        """The tool's pose (..., 4, 4) in the base frame."""
        return self._compiled.frames(self._amounts(q, params), [len(self.steps)])[..., 0, :, :]

    def link_frames(self, q: ArrayLike, params: Params | None = None) -> Array:
        """The pose (..., links, 4, 4) of each moving link."""
        return self._compiled.frames(self._amounts(q, params), self.link_steps)

    def step_frames(
        self, q: ArrayLike, params: Params | None = None, *, steps: Sequence[int] | None = None
    ) -> Array:
        """The poses (..., steps + 1, 4, 4) of the base and after each step, or after `steps`."""
        every = range(len(self.steps) + 1)
        if steps is None:
            steps = every
        elif not all(step in every for step in steps):
            raise ModelError(f"each step must be between 0 and {len(self.steps)}, not {steps}")
        return self._compiled.frames(self._amounts(q, params), steps)

    def pose_and_jacobian(
        self, q: ArrayLike, params: Params | None = None, *, step: int | None = None
    ) -> tuple[Array, Array]:
        """`pose` and the default `jacobian` in one pass, or those of the frame after `step`."""
        if step is None:
            step = len(self.steps)
        elif not 0 <= step <= len(self.steps):
            raise ModelError(f"the step must be between 0 and {len(self.steps)}, not {step}")
        return self._compiled.pose_and_jacobian(self._amounts(q, params), step)

    def jacobian(
        self,
        q: ArrayLike,
        params: Params | None = None,
        *,
        frame: str = "base",
        order: str = "linear-first",
        kind: str = "geometric",
    ) -> Array:
        """The matrix (..., 6, n) that takes joint rates to the tool's velocity.

        "geometric" gives the tool point's velocity and ω, in the "base" or "tool" axes of
        `frame`. The other kinds fix their own axes: "space" and "body" give twists, and
        "analytic" the rates of position and of roll, pitch and yaw.
        """
        require_choice("the frame", frame, ("base", "tool"))
        require_choice("the kind", kind, JACOBIAN_KINDS)
        rows = order_rows(order)
        pose, jacobian = self.pose_and_jacobian(q, params)
        in_tool = kind == "geometric" and frame == "tool"
        convert(pose, jacobian, "body" if in_tool else kind)
        return jacobian if order == "linear-first" else jacobian[..., rows, :]

    def screw_axes(self, params: Params | None = None, frame: str = "space") -> tuple[Array, Array]:
        """The screws (..., n, 6), angular first, and the tool's pose at q = 0.

        Their product of exponentials is the robot unless its joints are coupled, or are listed
        in another order than the chain's.
        """
        require_choice("the frame", frame, ("space", "body"))
        home = np.zeros(self.dof)
        screws = self.jacobian(home, params, kind=frame, order="angular-first")
        return transpose(screws), self.pose(home, params)

    def link_velocities(self, q: ArrayLike, qdot: ArrayLike, params: Params | None = None) -> Array:
        """(..., links, 6): the velocity of each link frame's origin, then ω, in base axes."""
        rates = as_array(qdot, "qdot", self.dof)
        frames = self.step_frames(q, params)
        batch = np.broadcast_shapes(frames.shape[:-3], rates.shape[:-1])
        twist = np.zeros((*batch, 6))
        linear, angular = twist[..., :3], twist[..., 3:]
        velocities = np.empty((*batch, len(self.link_steps), 6))
        link = 0
        for count, step in enumerate(self.steps):
            before, after = frames[..., count, :3, :], frames[..., count + 1, :3, :]
            if not step.rotation:
                linear += np.cross(angular, after[..., 3] - before[..., 3])
            for index, coefficient in step.joints:
                driven = angular if step.rotation else linear
                axis = apply(before[..., :3], np.array(step.axis))
                driven += coefficient * rates[..., index, None] * axis
            if step.link is not None:
                velocities[..., link, :] = twist
                link += 1
        return velocities

    def reach(self, params: Params | None = None, *, mounting: bool = True) -> Array:
        """A length scale: the sum of the sizes of the constant translations.

        Without `mounting`, those before the first turning joint are left out: they only place it.
        """
        values = {**self.params, **(params or {})}
        total, counting = np.zeros(()), mounting
        for step in self.steps:
            counting = counting or (step.rotation and bool(step.joints))
            if counting and not step.rotation:
                value = step.offset.constant
                total = total + np.abs(step.offset.evaluate(values) if value is None else value)
        return total

    def bind(self, params: Params | None = None) -> Robot:
        """The same robot with one number in place of each param."""
        values = {**self.params, **(params or {})}
        steps = []
        for step in self.steps:
            if step.offset.names:
                value = step.offset.evaluate(values)
                if value.size != 1:
                    raise ModelError(f'"{step.offset.text}" must have one value to be bound')
                step = replace(step, offset=Expression.parse(value.item()))
            steps.append(step)
        return replace(self, steps=tuple(steps), params={})

    def to_data(self) -> dict[str, Any]:
        """The bound robot as plain JSON data, with no formula and no name of a param."""
        return {
            "format": DATA_FORMAT,
            "joint_names": list(self.joint_names),
            "limits": [[None if np.isinf(x) else float(x) for x in pair] for pair in self.limits],
            "steps": [
                [s.rotation, list(s.axis), s.offset.constant, [list(j) for j in s.joints], s.link]
                for s in self.bind().steps
            ],
            "inertias": [[mass.step, mass.mass, list(mass.centre)] for mass in self.inertias],
            "tensors": [[list(row) for row in mass.inertia] for mass in self.inertias],
        }

    @classmethod
    def from_data(cls, data: Mapping[str, Any]) -> Robot:
        """The robot that `to_data` stored."""
        try:
            if data["format"] != DATA_FORMAT:
                raise ValueError(f"its format is {data['format']}, not {DATA_FORMAT}")
            names = list(data["joint_names"])
            steps = tuple(
                Step(
                    bool(rotation),
                    as_vector(axis),
                    Expression.parse(offset),
                    tuple((range(len(names))[index], float(c)) for index, c in joints),
                    link,
                )
                for rotation, axis, offset, joints, link in data["steps"]
            )
            limits = np.array(data["limits"], dtype=np.float64).reshape(-1, 2)
            tensors = data.get("tensors", [NO_INERTIA] * len(data["inertias"]))
            masses = tuple(
                PointMass(int(s), float(m), as_vector(c), as_tensor(tensor))
                for (s, m, c), tensor in zip(data["inertias"], tensors, strict=True)
            )
        except (LookupError, TypeError, ValueError) as error:
            raise ModelError(f"cannot read the stored robot: {error}") from None
        return cls(steps, names, np.where(np.isnan(limits), [-np.inf, np.inf], limits), {}, masses)

    @cached_property
    def _compiled(self) -> CompiledChain:
        return CompiledChain(self.steps, self.dof)

    def _amounts(self, q: ArrayLike, params: Params | None) -> Array:
        values = {**self.params, **params} if params else self.params
        return self._compiled.amounts(as_array(q, "q", self.dof), values)
