"""A robot at q = 0 as offsets and joint axes in base directions, whatever notation gave it.

The figure and the handout's tables both read this, so they cannot disagree. A turn by a param
counts as a joint of its own (a "bend"), which keeps every direction a plain number.
"""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, replace
from typing import Literal, TypeAlias

import numpy as np

from grader.model.robots import RobotSpec
from reference import Robot
from reference.arrays import Array
from reference.chain import Step
from reference.expression import ZERO, Expression
from reference.expression_syntax import Node
from reference.transforms import skew

_Point: TypeAlias = tuple[Expression, ...]
_NOTHING = 1e-9


@dataclass(frozen=True, eq=False)
class Offset:
    direction: Array
    length: Expression
    value: float  # positive, for typical params


@dataclass(frozen=True, eq=False)
class Joint:
    kind: Literal["revolute", "prismatic", "helical", "bend"]
    axis: Array  # a positive `amount` turns about it by the right-hand rule, or slides along it
    amount: Expression
    indices: tuple[int, ...]  # of the entries of q that drive it
    lead: tuple[Offset, ...]  # the way from the joint before, or from the base
    pitch: float = 0.0  # metres for each radian of `amount`


@dataclass(frozen=True, eq=False)
class Attachment:
    """A frame or a mass that moves with `joints[carrier]`, or with the base for -1."""

    name: str
    carrier: int
    lead: tuple[Offset, ...]  # the way from its carrier
    axes: Array
    mass: Expression = ZERO
    inertia: tuple[tuple[Expression, ...], ...] = ()  # 3×3 in `axes`, about the point


@dataclass(frozen=True, eq=False)
class RobotParts:
    joints: tuple[Joint, ...]
    tool: Attachment
    link_frames: tuple[Attachment, ...]
    masses: tuple[Attachment, ...]

    @property
    def planar(self) -> bool:
        """Whether all of it lies and moves in the base's xy plane."""
        ends: list[Joint | Attachment] = [*self.joints, self.tool, *self.masses]
        flat = [offset.direction for end in ends for offset in end.lead]
        flat += [joint.axis for joint in self.joints if joint.kind == "prismatic"]
        upright = [joint.axis for joint in self.joints if joint.kind != "prismatic"]
        return (
            all(abs(direction[2]) < _NOTHING for direction in flat)
            and all(abs(axis[2]) > 1 - _NOTHING for axis in upright)
            and self.tool.axes[2, 2] > 1 - _NOTHING
            and not any(joint.pitch for joint in self.joints)
        )


def turn(axis: Array, angle: float) -> Array:
    """Rodrigues' formula."""
    cross = skew(axis)
    return np.asarray(np.eye(3) + np.sin(angle) * cross + (1 - np.cos(angle)) * cross @ cross)


def parallel(first: Array, second: Array) -> bool:
    """Whether two unit vectors lie along one line."""
    return bool(abs(first @ second) > 1 - _NOTHING)


def joint_symbols(robot: RobotSpec) -> list[str]:
    """What the figure calls each entry of q. A URDF's own names are too long for that."""
    names = robot.model.joint_names if robot.model else []
    return [f"q{k + 1}" for k in range(len(names))] if robot.notation == "urdf" else names


def parts_of(robot: RobotSpec) -> RobotParts:
    """The parts of a robot that has a model."""
    model = robot.model
    if model is None:
        raise ValueError(f'the robot "{robot.name}" is drawn anew for each case')
    # Off the middle of each range, where a length such as l1 - l2 might happen to vanish.
    shares = 0.55 + 0.1 * np.sin(np.arange(len(robot.ranges)))
    ranges = zip(robot.ranges.items(), shares, strict=True)
    typical = {name: low + share * (high - low) for (name, (low, high)), share in ranges}
    walk = _Walk(model, joint_symbols(robot), {**model.params, **robot.fixed, **typical})
    if robot.notation == "screws":
        walk.straighten()
    frames = [
        walk.attach(str(number), step, [ZERO] * 3)
        for number, step in enumerate(model.link_steps, start=1)
    ]
    masses = [
        replace(
            walk.attach(str(mass.link), mass.step, mass.at), mass=mass.mass, inertia=mass.inertia
        )
        for mass in robot.masses
    ]
    number = len(frames) if robot.masses else 0  # the spec's masses are named after their links
    for body in model.inertias:
        point = walk.attach("", body.step, map(Expression.parse, body.centre))
        if point.carrier >= 0:
            number += 1
            mass, rows = Expression.parse(body.mass), np.round(body.inertia, 14)
            inertia = tuple(tuple(map(Expression.parse, row)) for row in rows)
            masses.append(replace(point, name=str(number), mass=mass, inertia=inertia))
    tool = Attachment("T", len(walk.joints) - 1, walk.lead, walk.rotations[-1])
    return RobotParts(tuple(walk.joints), tool, tuple(frames), tuple(masses))


def _factors_first(node: Node) -> Node:
    """Writes l/2 as 0.5*l, the form in which like terms are collected."""
    if node[0] in ("number", "name"):
        return node
    kind, parts = node[0], [_factors_first(part) for part in node[1:]]
    if kind in ("*", "/") and parts[1][0] == "number" and parts[1][1]:
        number = parts[1][1]
        return ("*", ("number", number if kind == "*" else 1 / number), parts[0])
    return (kind, *parts)


def _transformed(matrix: Array, point: Iterable[Expression]) -> _Point:
    entries = [Expression(_factors_first(entry.node)) for entry in point]
    return tuple(Expression.combine(zip(row, entries, strict=True)) for row in matrix.round(12))


def _moved(point: _Point, by: _Point, sign: float = 1) -> _Point:
    return tuple(Expression.combine([(1, a), (sign, b)]) for a, b in zip(point, by, strict=True))


class _Walk:
    """Follows the steps from the base, with positions kept as formulas."""

    def __init__(self, model: Robot, names: list[str], params: Mapping[str, float]) -> None:
        self._names, self._params = names, params
        self.joints: list[Joint] = []
        self.lead: tuple[Offset, ...] = ()  # since the last joint
        self._seats: list[_Point] = []  # where each joint is
        # At the base, and after each step:
        self.rotations = [np.eye(3)]
        self._points: list[_Point] = [(ZERO,) * 3]
        self._carriers = [-1]
        for step in model.steps:
            self._take(step)

    def _take(self, step: Step) -> None:
        rotation, point = self.rotations[-1], self._points[-1]
        axis = rotation @ np.array(step.axis)
        bend = ZERO
        if not step.rotation:
            point = _moved(point, _transformed(axis[:, None], [step.offset]))
            self._extend(axis, step.offset)
            if not step.joints:
                self._pass_slide(point)
        elif step.offset.constant is None:
            bend = step.offset
        else:
            rotation = turn(axis, step.offset.constant) @ rotation
        if step.joints or not bend.is_zero:
            self._add_joint(step, axis, bend, point)
        self.rotations.append(rotation)
        self._points.append(point)
        self._carriers.append(len(self.joints) - 1)

    def _offsets(self, direction: Array, length: Expression) -> tuple[Offset, ...]:
        value = float(length.evaluate(self._params))
        nudged = {name: v + 0.01 * k for k, (name, v) in enumerate(self._params.items(), 1)}
        if abs(value) < _NOTHING and abs(length.evaluate(nudged)) < _NOTHING:
            return ()
        if value < 0:
            direction, length = -direction, Expression.combine([(-1, length)])
        return (Offset(direction, length, max(abs(value), _NOTHING)),)

    def _extend(self, direction: Array, length: Expression) -> None:
        """Add an offset. One that doubles back, or adds a number to a number, joins the last."""
        for new in self._offsets(direction, length):
            if self.lead and parallel((last := self.lead[-1]).direction, new.direction):
                sign = round(float(last.direction @ new.direction))
                if sign < 0 or not (last.length.names or new.length.names):
                    total = Expression.combine([(1, last.length), (sign, new.length)])
                    self.lead = self.lead[:-1] + self._offsets(last.direction, total)
                    return
            self.lead += (new,)

    def _pass_slide(self, point: _Point) -> None:
        """Move an offset that runs back along a slide in front of it, where one rod shows both."""
        if len(self.lead) != 1 or not self.joints:
            return
        last = self.joints[-1]
        if last.kind == "prismatic" and self.lead[0].direction @ last.axis < _NOTHING - 1:
            self.joints[-1] = replace(last, lead=last.lead + self.lead)
            self._seats[-1], self.lead = point, ()

    def _add_joint(self, step: Step, axis: Array, bend: Expression, point: _Point) -> None:
        sign = -1 if step.joints and step.joints[0][1] < 0 else 1
        terms = [(sign * c, Expression(("name", self._names[index]))) for index, c in step.joints]
        joint = Joint(
            "prismatic" if not step.rotation else "revolute" if step.joints else "bend",
            sign * axis,
            Expression.combine([*terms, (sign, bend)]),
            tuple(index for index, _ in step.joints),
            self.lead,
        )
        if self.joints and (screw := self._screw(self.joints[-1], joint)):
            self.joints[-1] = screw
            return
        self.joints.append(joint)
        self._seats.append(point)
        self.lead = ()

    def _screw(self, first: Joint, second: Joint) -> Joint | None:
        """The helical joint that a turn and a slide make, if one joint drives both on one axis."""
        if {first.kind, second.kind} != {"revolute", "prismatic"} or second.lead:
            return None
        name = self._names[first.indices[0]]
        alone = first.amount.names == second.amount.names == {name}
        if not alone or not parallel(first.axis, second.axis):
            return None
        turning, sliding = (first, second) if first.kind == "revolute" else (second, first)
        ratio = sliding.amount.evaluate({name: 1}) / turning.amount.evaluate({name: 1})
        pitch = float(ratio * (first.axis @ second.axis))
        return replace(turning, kind="helical", pitch=pitch, lead=first.lead)

    def _way(self, start: _Point, end: _Point, first: Array) -> tuple[Offset, ...]:
        """From `start` to `end` along the base axes, beginning with the one nearest to `first`."""
        gap = _moved(end, start, -1)
        order = sorted(range(3), key=lambda k: -round(abs(float(first[k])), 6))
        return tuple(offset for k in order for offset in self._offsets(np.eye(3)[k], gap[k]))

    def straighten(self) -> None:
        """Seat each joint at the point of its axis that is nearest to the joint before.

        A screw names only a line, and the point that the chain took on it may be far from the arm.
        """
        here, heading = self._points[0], np.array([0.0, 0.0, 1.0])
        for number, joint in enumerate(self.joints):
            seat = here
            if joint.kind != "prismatic":
                across = np.eye(3) - np.outer(joint.axis, joint.axis)
                seat = _moved(here, _transformed(across, _moved(self._seats[number], here, -1)))
            self.joints[number] = replace(joint, lead=self._way(here, seat, heading))
            self._seats[number], here, heading = seat, seat, joint.axis
        self.lead = self._way(here, self._points[-1], heading)

    def attach(self, name: str, step: int, at: Iterable[Expression]) -> Attachment:
        """The point `at` of the frame that stands after `step` steps."""
        carrier, rotation = self._carriers[step], self.rotations[step]
        start = self._seats[carrier] if carrier >= 0 else self._points[0]
        point = _moved(self._points[step], _transformed(rotation, at))
        return Attachment(name, carrier, self._way(start, point, np.zeros(3)), rotation)
