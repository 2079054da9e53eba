"""Where each part of a robot is drawn: in space, in pixels, and not quite to scale.

Short links are lengthened to hold their symbols and labels. Sliding joints are always shown
extended, and joints that share a point are moved apart along their own axes.
"""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import cached_property

import numpy as np

from grader.figures.robot_parts import Attachment, Joint, Offset, RobotParts, parallel, turn
from reference.arrays import Array
from reference.expression import Expression

_LONGEST, _TOTAL, _SLEEVE = 175.0, 520.0, 44.0
_ASIDE = 56.0  # how far a symbol moves along its axis to clear another
_ABOVE_BASE = 80.0  # leaves the base frame's arrow in view


@dataclass(frozen=True, eq=False)
class Rod:
    start: Array
    end: Array
    label: str
    axes: Array  # how its link is turned from q = 0
    slide: Array | None = None  # the positive direction, where a prismatic joint sets its length
    slide_label: str = ""

    @cached_property
    def length(self) -> float:
        return float(np.linalg.norm(self.end - self.start))

    @cached_property
    def direction(self) -> Array:
        return (self.end - self.start) / self.length

    def holds(self, point: Array) -> bool:
        run = np.clip((point - self.start) @ self.direction, 0, self.length)
        return bool(np.linalg.norm(self.start + run * self.direction - point) < 0.5)


@dataclass(frozen=True, eq=False)
class Hinge:
    joint: Joint
    point: Array  # where the chain has it
    centre: Array  # where its symbol is
    axis: Array
    angle: float
    rest: Array | None  # where the next rod would point at angle 0, if it shows the angle


@dataclass(frozen=True, eq=False)
class Mark:
    name: str
    point: Array
    axes: Array
    foot: Array  # the nearest point of its link


@dataclass(eq=False)
class Pose:
    rods: list[Rod] = field(default_factory=list)
    hinges: list[Hinge] = field(default_factory=list)
    frames: list[Mark] = field(default_factory=list)
    masses: list[Mark] = field(default_factory=list)
    tool_point: Array = field(default_factory=lambda: np.zeros(3))
    tool_axes: Array = field(default_factory=lambda: np.eye(3))
    hangs: bool = False  # from a ceiling

    def sleeve_centre(self, rod: Rod) -> Array:
        """The middle of the longest stretch of a sliding rod that no hinge takes up."""
        hinges = [hinge.centre for hinge in self.hinges if rod.holds(hinge.centre)]
        stops = [0 if rod.start.any() else 30, rod.length - 20 * (rod is self.rods[-1])]
        stops = sorted(stops + [float((centre - rod.start) @ rod.direction) for centre in hinges])
        widest = int(np.argmax(np.diff(stops).round(3)))
        return rod.start + (stops[widest] + stops[widest + 1]) / 2 * rod.direction


class PosableRobot:
    """A robot's parts with the drawn length of each offset settled, ready to take poses."""

    def __init__(self, parts: RobotParts) -> None:
        self.parts = parts
        # Joint k stands between ways k and k + 1.
        self._ways = [joint.lead for joint in parts.joints] + [parts.tool.lead]
        values = [offset.value for way in self._ways for offset in way] or [1.0]
        self._scale = min(_LONGEST / max(values), _TOTAL / sum(values))
        rods = len(values) + sum(joint.kind == "prismatic" for joint in parts.joints)
        self._shortest = float(np.clip(340 / rods, 74, 116))
        self._room: dict[Offset | Joint, float] = {}
        self._shifts = self._spread_hinges()
        self._hangs = False
        first = self.pose([0.0] * len(parts.joints)).rods[:1]
        self._hangs = any(rod.direction[1 if parts.planar else 2] < -0.9 for rod in first)

    def _neighbour(self, number: int, side: int) -> tuple[Offset | Joint, Array] | None:
        """The rod that touches joint `number` before (-1) or after (+1), and its way from there."""
        joints, way = self.parts.joints, self._ways[number + (side > 0)]
        if way:
            offset = way[0 if side > 0 else -1]
            return offset, side * offset.direction
        if 0 <= number + side < len(joints) and joints[number + side].kind == "prismatic":
            return joints[number + side], side * joints[number + side].axis
        return None

    def _clusters(self) -> list[list[int]]:
        """The turning joints, grouped by the point that they share."""
        clusters: list[list[int]] = []
        for number, joint in enumerate(self.parts.joints):
            if joint.kind == "prismatic":
                continue
            if not clusters or self._neighbour(number, -1):
                clusters.append([])
            clusters[-1].append(number)
        return clusters

    def _spread_hinges(self) -> dict[int, float]:
        """How far along its axis each turning joint's symbol stands."""
        joints, shifts = self.parts.joints, {}
        for cluster in self._clusters():
            before, after = self._neighbour(cluster[0], -1), self._neighbour(cluster[-1], 1)
            if len(cluster) == 1 and before and after:
                continue
            staying = list(cluster)
            for number, rod in ((cluster[0], before), (cluster[-1], after)):
                if rod and number in staying and parallel(joints[number].axis, rod[1]):
                    distance = _ABOVE_BASE if before is None and len(cluster) == 1 else _ASIDE
                    distance += 14 * (after is None)
                    shifts[number] = distance * round(float(joints[number].axis @ rod[1]))
                    self._room[rod[0]] = self._room.get(rod[0], 0) + distance
                    staying.remove(number)
            taken = [rod[1] for rod in (before, after) if rod]
            for number in staying[:-1]:
                axis = joints[number].axis
                crowded = float(sum(axis @ other for other in taken) + 0.5 * axis[2])
                side = -1 if crowded > -1e-6 else 1
                rank = 1 + sum(float(side * axis @ other) > 0.99 for other in taken)
                shifts[number] = side * rank * _ASIDE
                taken.append(side * axis)
        return shifts

    def _length(self, offset: Offset) -> float:
        if self.is_slight(offset):
            return max(offset.value * self._scale, 1.0)
        return max(offset.value * self._scale, self._shortest + self._room.get(offset, 0))

    def is_slight(self, offset: Offset) -> bool:
        """A few millimetres of a real robot, which the text states and the figure passes over."""
        small = offset.value * self._scale < 7
        return small and not offset.length.names and offset not in self._room

    def pose(self, angles: Sequence[float]) -> Pose:
        """The drawing's geometry with one angle for each joint; those of slides are not used."""
        pose, point, axes = Pose(), np.zeros(3), np.eye(3)
        carriers = [(point, axes)]
        for number, joint in enumerate(self.parts.joints):
            point = self._lay(pose, point, axes, joint.lead)
            axis = axes @ joint.axis
            if joint.kind == "prismatic":
                point = self._slide(pose, point, axes, joint)
            else:
                after = self._neighbour(number, 1)
                square = after is not None and abs(after[1] @ joint.axis) < 1e-6
                rest = axes @ after[1] if after and square else None
                centre = point + self._shifts.get(number, 0) * axis
                pose.hinges.append(Hinge(joint, point, centre, axis, angles[number], rest))
                axes = turn(axis, angles[number]) @ axes
            carriers.append((point, axes))
        pose.tool_point = self._lay(pose, point, axes, self._ways[-1])
        pose.hangs = self._hangs
        pose.tool_axes = axes @ self.parts.tool.axes
        pose.frames = [self._mark(a, *carriers[a.carrier + 1]) for a in self.parts.link_frames]
        pose.masses = [self._mark(a, *carriers[a.carrier + 1]) for a in self.parts.masses]
        return pose

    def _lay(self, pose: Pose, point: Array, axes: Array, way: Sequence[Offset]) -> Array:
        for offset in way:
            end = point + self._length(offset) * axes @ offset.direction
            label = "" if self.is_slight(offset) else offset.length.text
            pose.rods.append(Rod(point, end, label, axes))
            point = end
        return point

    def _slide(self, pose: Pose, point: Array, axes: Array, joint: Joint) -> Array:
        axis, label = axes @ joint.axis, joint.amount.text
        length = self._shortest + _SLEEVE + self._room.get(joint, 0) + 10 * (not pose.rods)
        start, direction, total = point, axis, label
        if joint.lead and joint.lead[-1].direction @ joint.axis < -0.999:
            # It slides back along the rod before it, so the two are drawn as one.
            before = pose.rods.pop()
            start, direction, length = before.start, -axis, max(length + 20, before.length)
            total = Expression.combine([(1, joint.lead[-1].length), (-1, joint.amount)]).text
        end = start + length * direction
        pose.rods.append(Rod(start, end, total, axes, axis, label))
        return end

    def _mark(self, attachment: Attachment, point: Array, axes: Array) -> Mark:
        """Follow the carrier's rods as far as they lead toward it, since their scales differ."""
        left = sum((o.value * o.direction for o in attachment.lead), np.zeros(3))
        for offset in self._ways[attachment.carrier + 1]:
            share = np.clip(left @ offset.direction / offset.value, 0, 1)
            left = left - share * offset.value * offset.direction
            point = point + share * self._length(offset) * axes @ offset.direction
        aside = self._scale * axes @ left
        aside *= _LONGEST / max(float(np.linalg.norm(aside)), _LONGEST)
        return Mark(attachment.name, point + aside, axes @ attachment.axes, point)
