"""A robot's transforms and Jacobians as formulas, each checked against the reference code.

A frame is named by the number of steps before it: 0 is the base, and `tool` the last.
"""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Hashable, Iterable, Mapping, Sequence
from functools import cached_property
from typing import TypeAlias

import numpy as np
from numpy.typing import NDArray

from grader.figures.robot_parts import joint_symbols
from grader.model.robots import RobotSpec
from grader.model.setup import Setup
from grader.solving import formulas
from grader.solving.formulas import Matrix, NoClosedForm
from grader.solving.notation import Notation
from grader.solving.symbolic.algebra import (
    QUARTER,
    TYPED,
    Algebra,
    Angle,
    Poly,
    angle_of,
    exact,
    unknowns,
)
from grader.solving.symbolic.shortening import Shortener
from grader.tasks.draw import Dice, Draw
from grader.tasks.guards import model_of
from reference.arrays import Array
from reference.chain import Step
from reference.expression import Expression
from reference.expression_syntax import Node
from reference.transforms import invert_pose, skew, twist_exp

Polys: TypeAlias = NDArray[np.object_]

_MOST_TERMS = 300  # of one entry. It bounds the work; a planar arm of eight links stays below it.
TARGET = ("p_x", "p_y", "p_z")  # for inverse kinematics
_CHECKS = 8  # configurations, each with its own params


class Arm:
    def __init__(self, spec: RobotSpec) -> None:
        setup = Setup(spec, None, spec.space, {})
        self.spec, self.robot = spec, model_of(setup)
        self.tool = len(self.robot.steps)
        self.joints = joint_symbols(spec)
        if not all(re.fullmatch(r"[^\W\d]\w*", joint) for joint in self.joints):
            self.joints = [f"q{k + 1}" for k in range(self.robot.dof)]
        dice = Dice(np.random.default_rng(0))
        self.draw = Draw(setup, dice, _CHECKS, True, (), self.robot, spec.limits)
        self.samples = self.draw.generic()
        self.frames = self.robot.step_frames(self.samples.q, self.samples.params)

        slides = [step for step in self.robot.steps if not step.rotation]
        lengths = [node for step in slides for node in (step.offset.node, self._moved(step))]
        lengths += [part.node for mass in spec.masses for part in (mass.mass, *mass.at)]
        lengths += [x.node for mass in spec.masses for row in mass.inertia for x in row]
        lengths += map(formulas.name, (*spec.fixed, *spec.ranges, *TARGET))
        angles = [self._angle(step).usual()[0] for step in self.robot.steps if step.rotation]
        self.algebra = Algebra((part for node in lengths for part in unknowns(node)), angles)
        self.shortener = Shortener(self.algebra, self._parallel_angles(), self.joints)
        self._between: dict[tuple[int, int], Polys | None] = {}
        self._jacobians: dict[Hashable, Polys] = {}

    def _moved(self, step: Step) -> Node:
        return formulas.total(
            formulas.product([formulas.number(rate), formulas.name(self.joints[index])])
            for index, rate in step.joints
        )

    def amount(self, step: Step) -> Node:
        """How far the step turns or slides, as the spec has it."""
        if step.rotation:
            return self._angle(step).node
        return self.shortener.node(self._slide(step))

    def _slide(self, step: Step) -> Poly:
        return self.algebra.of(step.offset.node) + self.algebra.of(self._moved(step))

    def _angle(self, step: Step) -> Angle:
        joints = [(index, self.joints[index], rate) for index, rate in step.joints]
        return angle_of(step.offset, joints, self.robot.dof)

    def _parallel_angles(self) -> list[list[Angle]]:
        groups: list[tuple[Array, list[Angle]]] = []
        for place, step in enumerate(self.robot.steps):
            angle = self._angle(step).usual()[0]
            if not step.rotation or angle == Angle():
                continue
            axis = self.frames[:, place, :3, :3] @ np.array(step.axis)
            if not groups or np.abs(np.cross(groups[-1][0], axis)).max() > 10 * TYPED:
                groups.append((axis, []))
            groups[-1][1].append(angle)
        return [angles for _, angles in groups]

    @cached_property
    def is_exact(self) -> bool:
        """False where the formulas take an angle such as 1.5708 for a quarter turn."""
        angles = np.array([step.offset.constant or 0 for step in self.robot.steps if step.rotation])
        errors = np.abs(angles - QUARTER * np.round(angles / QUARTER))
        return not ((errors > 1e-11) & (errors <= TYPED)).any()

    @property
    def tolerance(self) -> float:
        return 1e-8 if self.is_exact else 20 * TYPED

    def values(self, q: Array, params: Mapping[str, Array]) -> dict[str, Array]:
        return {**params, **dict(zip(self.joints, q.T, strict=True))}

    def checked(self, matrix: Matrix, expected: Array) -> Matrix:
        """`matrix`, once it gives `expected` on the samples, as it is printed."""
        values = self.values(self.samples.q, self.samples.params)
        return self.notation.checked(matrix, values, expected, self.tolerance)

    def written(self, polys: Iterable[Iterable[Poly]], expected: Array) -> Matrix:
        return self.checked(
            [[self.shortener.node(poly) for poly in row] for row in polys], expected
        )

    @cached_property
    def notation(self) -> Notation:
        """A bracket that the tool's position repeats gets a name, like the elbow arm's radius."""
        params = [*self.spec.fixed, *self.spec.ranges]
        try:
            position = map(self.shortener.node, self.between(0, self.tool)[:3, 3])
            brackets = Counter(
                part[2]
                for entry in position
                for part in formulas.parts_of(entry)
                if part[0] == "*" and part[2][0] in ("+", "-") and formulas.size(part[2]) > 2
            )
        except NoClosedForm:
            brackets = Counter()
        repeated = [bracket for bracket, count in brackets.items() if count > 1]
        free = [letter for letter in ("r", "b") if letter not in (*params, *self.joints)]
        longest = sorted(repeated, key=formulas.size, reverse=True)[:1]
        return Notation(self.joints, params, dict(zip(free, longest, strict=False)))

    # Polynomials

    def constants(self, values: Array) -> Polys:
        polys = np.empty(values.shape, dtype=object)
        for index in np.ndindex(values.shape):
            polys[index] = self.algebra.constant(values.item(index))
        return polys

    def scaled(self, polys: Polys, factor: Poly) -> Polys:
        scaled = np.empty(polys.shape, dtype=object)
        for index in np.ndindex(polys.shape):
            scaled[index] = polys[index] * factor
        return scaled

    def reduced(self, polys: Polys) -> Polys:
        for index in np.ndindex(polys.shape):
            polys[index] = self.algebra.reduced(polys[index])
            if len(polys[index]) > _MOST_TERMS:
                raise NoClosedForm
        return polys

    def _axis(self, step: Step) -> Array:
        if sum(exact(entry) ** 2 for entry in step.axis) != 1:
            raise NoClosedForm  # such as (1, 1, 0)/√2, whose decimals would never cancel
        return np.array(step.axis)

    def _step(self, step: Step, sign: int = 1) -> Polys:
        matrix, axis = self.constants(np.eye(4)), sign * self._axis(step)
        if step.rotation:
            cos, sin = self.algebra.cos_sin(self._angle(step))
            cross = self.constants(skew(axis))
            matrix[:3, :3] += self.scaled(cross, sin) + self.scaled(cross @ cross, 1 - cos)
        else:
            matrix[:3, 3] = self.scaled(self.constants(axis), self._slide(step))
        return matrix

    def between(self, frame: int, other: int) -> Polys:
        """The pose of `other` in `frame`."""
        way = 1 if other > frame else -1
        pose = self.constants(np.eye(4))
        for reached in range(frame + way, other + way, way):
            if (frame, reached) not in self._between:
                step = self.robot.steps[reached - 1 if way > 0 else reached]
                self._between[frame, reached] = None  # which stays if it is too long
                self._between[frame, reached] = self.reduced(pose @ self._step(step, way))
            known = self._between[frame, reached]
            if known is None:
                raise NoClosedForm
            pose = known
        return pose

    def _motion(self, place: int, axes: int, lever: Polys) -> Polys:
        """The velocity and ω for a unit rate of one step, at `lever` in the frame before it."""
        step, rotation = self.robot.steps[place], self.between(axes, place)[:3, :3]
        direction = rotation @ self.constants(self._axis(step))
        if not step.rotation:
            return np.concatenate([direction, self.constants(np.zeros(3))])
        swept = self.constants(skew(self._axis(step))) @ lever
        return self.reduced(np.concatenate([rotation @ swept, direction]))

    def jacobian_polys(self, axes: int, point: int) -> Polys:
        """(6, n): the tool's motion, taken at the origin of `point`, in the axes of `axes`."""
        if (axes, point) not in self._jacobians:
            matrix = self.constants(np.zeros((6, self.robot.dof)))
            for place, step in enumerate(self.robot.steps):
                for joint, rate in step.joints:
                    motion = self._motion(place, axes, self.between(place, point)[:3, 3])
                    matrix[:, joint] += self.scaled(motion, self.algebra.constant(rate))
            self._jacobians[axes, point] = matrix
        return self._jacobians[axes, point]

    def body_jacobian(self, frame: int, at: Sequence[Expression], axes: int) -> Polys:
        """(6, n): the motion of `frame`, taken at a point that is fixed in it."""
        key = frame, tuple(at), axes
        if key not in self._jacobians:
            point, matrix = self.point(at), self.constants(np.zeros((6, self.robot.dof)))
            for place, step in enumerate(self.robot.steps[:frame]):
                for joint, rate in step.joints:
                    motion = self._motion(place, axes, self.between(place, frame)[:3] @ point)
                    matrix[:, joint] += self.scaled(motion, self.algebra.constant(rate))
            self._jacobians[key] = matrix
        return self._jacobians[key]

    def point(self, at: Sequence[Expression]) -> Polys:
        """In homogeneous coordinates."""
        point = self.constants(np.ones(4))
        for index, part in enumerate(at):
            point[index] = self.algebra.of(part.node)
        return point

    def slope(self, poly: Poly, joint: int) -> Poly:
        return self.algebra.slope(poly, formulas.name(self.joints[joint]))

    def planar_angle(self) -> Node:
        """The tool's angle about z as a sum. It equals the true one only up to whole turns."""
        angle = Angle()
        for place, step in enumerate(self.robot.steps):
            upright = self.frames[:, place, 2, :3] @ np.array(step.axis)
            if step.rotation and not np.allclose(np.abs(upright), 1):
                raise NoClosedForm
            if step.rotation:
                angle = angle.plus(self._angle(step), round(upright[0]))
        return angle.node

    # Checked formulas

    def transform(self, frame: int, other: int) -> Matrix:
        expected = invert_pose(self.frames[:, frame]) @ self.frames[:, other]
        return self.written(self.between(frame, other), expected)

    def jacobian(self, axes: int, point: int, rows: Sequence[int]) -> Matrix:
        base = self.robot.jacobian(self.samples.q, self.samples.params)
        expected = moved_jacobian(base, self.frames, axes, point)
        return self.written(self.jacobian_polys(axes, point)[list(rows)], expected[:, rows])

    def axis_and_lever(self, place: int, axes: int, point: int) -> Matrix:
        """Three rows: a step's axis u, the way r from its origin to that of `point`, and u × r."""
        step, rotation = self.robot.steps[place], self.between(axes, place)[:3, :3]
        local = [self.constants(self._axis(step)), self.between(place, point)[:3, 3]]
        local.append(self.constants(skew(self._axis(step))) @ local[1])
        polys = [self.reduced(rotation @ vector) for vector in local]
        return self.written(polys, axis_and_lever(step, self.frames, place, axes, point))

    def exponentials(self, in_body: bool) -> tuple[list[Matrix], Matrix]:
        """Of a robot that is given by screws: each joint's exp([S] q), and the home pose."""
        steps, params = self.robot.steps, self.samples.params
        screws, home = self.robot.screw_axes(params, "body" if in_body else "space")
        fixed = [place for place, step in enumerate(steps) if not step.joints]
        factors = []
        for joint in range(self.robot.dof):
            own = [place for place, step in enumerate(steps) if joint in dict(step.joints)]
            if in_body:
                way = [(place, -1) for place in fixed[::-1] if place > own[0]]
            else:
                way = [(place, 1) for place in fixed if place < own[0]]
            back = [(place, -sign) for place, sign in way[::-1]]
            twists = screws[..., joint, :] * self.samples.q[:, joint, None]
            polys = self._along([*way, *((place, 1) for place in own), *back])
            factors.append(self.written(polys, twist_exp(twists, order="angular-first")))
        homes = np.broadcast_to(home, (_CHECKS, 4, 4))
        return factors, self.written(self._along([(place, 1) for place in fixed]), homes)

    def _along(self, way: Iterable[tuple[int, int]]) -> Polys:
        pose = self.constants(np.eye(4))
        for place, sign in way:
            pose = self.reduced(pose @ self._step(self.robot.steps[place], sign))
        return pose

    def at_home(self, polys: Polys) -> Polys:
        """With every joint at zero."""
        algebra, joints = self.algebra, [formulas.name(joint) for joint in self.joints]
        gens = algebra.ring.gens
        zeros = [(gens[k], 0) for k, symbol in enumerate(algebra.symbols) if symbol in joints]
        for place, angle in zip(algebra.cosines, algebra.angles, strict=True):
            moving = [symbol in joints for (_, symbol), _ in angle.terms]
            if any(moving) and (angle.constant or not all(moving)):
                raise NoClosedForm  # its offset has no sine of its own
            if any(moving):
                zeros += [(gens[place], 1), (gens[place + 1], 0)]
        home = polys.copy()
        for index in np.ndindex(polys.shape):
            home[index] = polys.item(index).subs(zeros)
        return home

    def frame_name(self, frame: int) -> str:
        """As the figures have it: 0, a link's number, or T."""
        if frame in (0, self.tool):
            return "T" if frame else "0"
        return str(self.robot.link_steps.index(frame) + 1)

    @property
    def named_frames(self) -> list[int]:
        """The tool, the base and the links, in the order in which a reader would try them."""
        return list(dict.fromkeys([self.tool, 0, *self.robot.link_steps]))


def moved_jacobian(base: Array, frames: Array, axes: int, point: int) -> Array:
    """The numbers of `Arm.jacobian_polys`, from the base Jacobian and the steps' frames."""
    lever = frames[..., point, :3, 3] - frames[..., -1, :3, 3]
    back = frames[..., axes, :3, :3].swapaxes(-1, -2)
    linear = base[..., :3, :] - skew(lever) @ base[..., 3:, :]
    return np.concatenate([back @ linear, back @ base[..., 3:, :]], axis=-2)


def axis_and_lever(step: Step, frames: Array, place: int, axes: int, point: int) -> Array:
    """The numbers of `Arm.axis_and_lever`."""
    direction = frames[..., place, :3, :3] @ np.array(step.axis)
    lever = frames[..., point, :3, 3] - frames[..., place, :3, 3]
    return (
        np.stack([direction, lever, np.cross(direction, lever)], axis=-2)
        @ frames[..., axes, :3, :3]
    )
