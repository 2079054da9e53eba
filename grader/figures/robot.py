"""The figure of a robot: its zero configuration with dimensions, beside a general pose."""

from __future__ import annotations

import math

import numpy as np

from grader.figures.camera import PLAN, Camera, choose_views, shows_angle
from grader.figures.canvas import FAINT, INK, ON_TOP, Canvas, Panel, to_svg, unit
from grader.figures.dimensions import draw_dimensions, middles
from grader.figures.examples import example_of
from grader.figures.lettering import Lettering
from grader.figures.posing import Hinge, PosableRobot, Pose, Rod
from grader.figures.robot_parts import parallel, parts_of
from grader.figures.solids import (
    HALF_HEIGHT,
    HALF_SLEEVE,
    LINK,
    MOTION,
    RADIUS,
    Join,
    SolidPainter,
    across,
    arc,
)
from grader.model.robots import RobotSpec
from grader.wording.language import ENGLISH, Language
from grader.wording.messages import message
from reference.arrays import Array

_AXIS_COLOURS = ("#c62828", "#1b7f3b", "#1a5fb4")
_TUBE = 6.0
_PALM = 13.0  # from the tool point back to the gripper's crossbar
_MOST_LENGTHS_POSED = 4


def robot_figure(
    robot: RobotSpec, *, link_frames: bool = False, language: Language = ENGLISH
) -> str:
    """A standalone SVG. A family of random robots is shown by one example."""
    example = robot.model is None
    parts = parts_of(example_of(robot) if example else robot)
    (camera, zero), (posed_camera, posed) = choose_views(PosableRobot(parts))
    if not robot.masses:  # A URDF has one for every link, which a table shows better.
        zero.masses = posed.masses = []
    sliding = any(joint.kind == "prismatic" for joint in parts.joints)
    at_zero = message("zero configuration")
    if sliding and zero.hinges:
        at_zero = message("all angles zero, slides extended")
    elif sliding:
        at_zero = message("slides extended")
    views = [(Drawing(camera, zero).dimensioned, at_zero)]
    if zero.hinges and zero.rods:
        views.append((Drawing(posed_camera, posed).posed, message("a general configuration")))
    if example:
        views = views[-1:] if camera is PLAN else views[:1]
    if link_frames:
        shown = posed if camera is PLAN else zero
        views.append((Drawing(camera, shown).with_link_frames, message("the link frames")))
    panels = []
    for letter, (draw, caption) in zip("abc", views, strict=False):
        if example:
            caption = message("one example: {caption}", caption=caption)
        words = language.say(caption)
        panels.append(draw(f"({letter}) {words}" if len(views) > 1 else words))
    return to_svg(panels, robot.title, language.direction)


class Drawing:
    """One panel."""

    def __init__(self, camera: Camera, pose: Pose) -> None:
        self.camera, self.pose, self.canvas = camera, pose, Canvas()
        self.painter = SolidPainter(self.canvas, camera)
        self._draw_ground()
        self._draw_links()
        for hinge in pose.hinges:
            if hinge.joint.kind != "bend":
                self.painter.cylinder(hinge.centre, hinge.axis, threaded=bool(hinge.joint.pitch))
        self._draw_frame("0", np.zeros(3), np.eye(3), 50)

    def dimensioned(self, caption: str) -> Panel:
        self._draw_frame(
            "T", self.pose.tool_point, self.pose.tool_axes, 46 if self.pose.rods else 90
        )
        for hinge in self.pose.hinges:
            self._draw_sense(hinge)
        self._draw_masses()
        draw_dimensions(self.painter, self.pose, [rod for rod in self.pose.rods if rod.label])
        return self.canvas.finish(caption)

    def posed(self, caption: str) -> Panel:
        self._draw_frame(
            "T", self.pose.tool_point, self.pose.tool_axes, 46 if self.pose.rods else 90
        )
        for hinge in self.pose.hinges:
            if hinge.rest is None or not shows_angle(hinge, self.camera):
                self._draw_sense(hinge)
            else:
                self._draw_angle(hinge, hinge.rest)
        self._draw_masses()
        draw_dimensions(
            self.painter, self.pose, [rod for rod in self.pose.rods if rod.slide is not None]
        )
        rigid = [rod for rod in self.pose.rods if rod.label and rod.slide is None]
        if len(rigid) <= _MOST_LENGTHS_POSED:
            for rod in rigid:
                ends = self.camera.point(rod.start), self.camera.point(rod.end)
                self.canvas.label(Lettering.formula(rod.label), middles(*ends), clearance=4)
        return self.canvas.finish(caption)

    def with_tool_frame(self) -> Panel:
        self._draw_frame("T", self.pose.tool_point, self.pose.tool_axes, 46)
        return self.canvas.finish()

    def with_link_frames(self, caption: str) -> Panel:
        for number, frame in enumerate(self.pose.frames):
            # Frames that share an origin get arrows of different lengths.
            earlier = self.pose.frames[:number]
            shared = sum(np.allclose(frame.point, other.point) for other in earlier)
            shared += np.allclose(frame.point, 0)
            self._draw_frame(frame.name, frame.point, frame.axes, 44 + 24 * shared, skip_y=True)
        return self.canvas.finish(caption)

    def _draw_ground(self) -> None:
        pose, flat = self.pose, self.camera.point
        up = np.eye(3)[1 if self.camera is PLAN else 2]
        up = -up if pose.hangs else up
        upright = bool(pose.rods) and pose.rods[0].direction @ up > 0.9
        at_base = [hinge.centre @ up for hinge in pose.hinges if not hinge.point.any()]
        if self.camera is PLAN:
            foot, side = flat(-26 * up), 16j * flat(up)
            # A triangle is the sign for a pivot, so anything else stands on a block.
            top = [0j] if at_base else [flat(9 * up) - side, flat(9 * up) + side]
            self.canvas.polygon([*top, foot + side, foot - side], "#e9edf1", INK, -ON_TOP)
            self.painter.floor(-26 * up, up)
        elif upright and min(at_base, default=99) > 30:
            self.painter.floor(np.zeros(3), up)
        else:
            foot = (min([0, *at_base]) - 44) * up
            self.painter.floor(foot, up)
            self._draw_tubes([(foot, np.zeros(3), _TUBE)])

    def _draw_links(self) -> None:
        pose = self.pose
        tubes: list[tuple[Array, Array, float]] = []
        for rod in pose.rods:
            end = rod.end
            if rod is pose.rods[-1] and self._has_gripper():
                end = end - (_PALM + 2) * rod.direction
                self._draw_gripper(rod)
            if rod.slide is None:
                tubes.append((rod.start, end, _TUBE))
                continue
            centre, reach = pose.sleeve_centre(rod), HALF_SLEEVE * rod.direction
            self.painter.sleeve(centre, rod.direction, rod.axes)
            tubes += [(rod.start, centre - reach, _TUBE), (centre + reach, end, _TUBE - 2)]
        for hinge in pose.hinges:
            if self.camera is not PLAN and not self._on_a_rod(hinge.centre):
                tubes.append((hinge.point, hinge.centre, _TUBE - 2))
        self._draw_tubes(tubes)

    def _on_a_rod(self, point: Array) -> bool:
        return any(rod.holds(point) for rod in self.pose.rods)

    def _draw_tubes(self, tubes: list[tuple[Array, Array, float]]) -> None:
        pieces = [
            (*piece, width)
            for start, end, width in tubes
            for piece in self._outside_hinges(start, end)
        ]
        for number, (start, end, width) in enumerate(pieces):
            joins: list[Join] = []
            if number and np.allclose(pieces[number - 1][1], start):
                joins.append((start, pieces[number - 1][0], pieces[number - 1][2]))
            if number + 1 < len(pieces) and np.allclose(pieces[number + 1][0], end):
                joins.append((end, *pieces[number + 1][1:]))
            self.painter.tube(start, end, joins, width)

    def _outside_hinges(self, start: Array, end: Array) -> list[tuple[Array, Array]]:
        """The parts of a tube that lie in no cylinder, which can then be sorted by depth."""
        tube = Rod(start, end, "", np.eye(3))
        if tube.length < 0.5:
            return []
        cuts = []
        for hinge in self.pose.hinges:
            if hinge.joint.kind != "bend" and tube.holds(hinge.centre):
                cos = abs(float(hinge.axis @ tube.direction))
                reach = 1 / max(cos / HALF_HEIGHT, math.sqrt(max(1 - cos**2, 0)) / RADIUS)
                middle = float((hinge.centre - start) @ tube.direction)
                cuts.append((middle - reach - 1, middle + reach + 1))
        pieces, here = [], 0.0
        for low, high in [*sorted(cuts), (tube.length, tube.length)]:
            if low > here:
                pieces.append((start + here * tube.direction, start + low * tube.direction))
            here = max(here, high)
        return pieces

    def _has_gripper(self) -> bool:
        pose = self.pose
        gaps = (np.linalg.norm(hinge.centre - pose.tool_point) for hinge in pose.hinges)
        return pose.rods[-1].length > 40 and bool(min(gaps, default=99) > 35)

    def _draw_gripper(self, rod: Rod) -> None:
        sides = across(rod.direction, self.pose.tool_axes)
        ahead = unit(self.camera.point(rod.direction))
        side = 12 * max(sides, key=lambda s: round(abs((self.camera.point(s) / ahead).imag), 6))
        palm, tips = rod.end - _PALM * rod.direction, rod.end + 5 * rod.direction
        fork = self.camera.points(np.array([tips + side, palm + side, palm - side, tips - side]))
        depth = max(self.camera.depth(rod.start), self.camera.depth(rod.end)) + 0.005
        self.canvas.line(fork, INK, 5.4, depth)
        self.canvas.line(fork, LINK, 3, depth)

    def _draw_frame(
        self, name: str, origin: Array, axes: Array, length: float, *, skip_y: bool = False
    ) -> None:
        start = self.camera.point(origin)
        shown = (0, 1) if self.camera is PLAN else (0, 2) if skip_y else (0, 1, 2)
        for k in shown:
            flat = self.camera.point(axes[:, k])
            # A foreshortened axis is drawn longer, to reach out of the symbols at its origin.
            tip = start + length * unit(flat) * max(abs(flat), 0.85)
            if self.camera is PLAN and name == "0":
                tip = start + 1.3 * (tip - start)
            self.canvas.arrow([start, tip], _AXIS_COLOURS[k], 1.6)
            label = Lettering.formula(f"{'xyz'[k]}_{name}")
            self.canvas.label(label, [tip + 2 * unit(flat), tip - 5 * unit(flat)], _AXIS_COLOURS[k])
        self.canvas.disc(start, 2, INK)

    def _draw_sense(self, hinge: Hinge) -> None:
        """The joint's axis, and an arrow that curls about it in the positive direction."""
        camera, axis, centre = self.camera, hinge.axis, hinge.centre
        if camera is PLAN:
            sharing = [h for h in self.pose.hinges if np.allclose(h.point, hinge.point)]
            radius = 22 + 9 * sharing.index(hinge)
            sweep = np.radians(np.linspace(25, 155, 14))[:: round(axis[2])]
            curl = camera.point(centre) + radius * np.exp(-1j * sweep)
            self.canvas.arrow(curl, MOTION, 1.7)
            anchors = [complex(curl[k]) for k in (7, 4, 10)]
        else:
            anchors = self._draw_axle(hinge)
        self.canvas.label(Lettering.formula(hinge.joint.amount.text), anchors, MOTION)

    def _draw_axle(self, hinge: Hinge) -> list[complex]:
        camera, axis, centre = self.camera, hinge.axis, hinge.centre
        front = axis if camera.depth(axis) >= 0 else -axis
        reach = 20 + 17 / max(abs(camera.point(axis)), 0.45)
        taken = [h.centre for h in self.pose.hinges if h is not hinge] + [self.pose.tool_point]
        free = [
            side
            for side in (front, -front)
            if not self._on_a_rod(centre + 25 * side)
            and all(np.linalg.norm(centre + reach * side - other) > 25 for other in taken)
            and (hinge.point.any() or not parallel(side, np.eye(3)[2]))
        ]
        for side in free:
            length = reach + 24 if side is free[0] else 36
            ends = np.array([centre + HALF_HEIGHT * side, centre + length * side])
            self.canvas.line(camera.points(ends), INK, 0.9, camera.depth(ends.mean(0)), "9 3 1 3")
        if free and (free[0] is front or len(free) == 2):
            return self.painter.ring(centre + reach * free[0], axis, 14)
        return self.painter.ring(centre, axis, 23)

    def _draw_angle(self, hinge: Hinge, rest: Array) -> None:
        """The arc from where the next link lies at zero to where it is."""
        flat, radius = self.camera.points, 54
        if not hinge.point.any() and self.camera is PLAN:
            radius = 80
        for rod in self.pose.rods:
            if rod.start is hinge.point and rod.slide is not None:
                sleeve = round(float(np.linalg.norm(self.pose.sleeve_centre(rod) - rod.start)))
                radius = 42 if sleeve > 66 else sleeve + 32
        ends = np.array([hinge.point + RADIUS * rest, hinge.point + (radius + 18) * rest])
        self.canvas.line(flat(ends), FAINT, 1, -ON_TOP / 2, "5 4")
        curve = flat(arc(hinge.point, radius * rest, hinge.axis, 0, hinge.angle - 4.5 / radius))
        self.canvas.arrow(curve, MOTION, 1.5)
        middle = complex(curve[(len(curve) - 1) // 2] + curve[len(curve) // 2]) / 2
        self.canvas.label(Lettering.formula(hinge.joint.amount.text), [middle], MOTION)

    def _draw_masses(self) -> None:
        for mass in self.pose.masses:
            at = self.camera.point(mass.point)
            self.canvas.line([self.camera.point(mass.foot), at], INK, 1)
            self.painter.mass(mass.point)
            self.canvas.label(Lettering.formula(f"m_{mass.name}"), [at], clearance=8)
