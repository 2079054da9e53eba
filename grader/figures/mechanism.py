"""The kinematic diagram of a mechanism. It shows what there is to count, and no count."""

from __future__ import annotations

import cmath
import math
from itertools import pairwise

import numpy as np

from grader.figures.camera import PLAN
from grader.figures.canvas import FAINT, INK, ON_TOP, Canvas, to_svg, unit
from grader.figures.lettering import Lettering
from grader.figures.mechanism_layout import lay_out
from grader.figures.solids import LINK, MOTION, RADIUS, SLIDING, TURNING, SolidPainter, normalised
from grader.model.robots import MechanismSpec
from grader.wording.language import ENGLISH, Language
from grader.wording.messages import message
from reference.arrays import Array
from reference.mobility import Joint, Mechanism

_PLATE = "#e3e8ee"
_GROUND = "#e9edf1"
_FREE_END = 85.0
_MOST_NAMES = 10
# Bars and plates lie behind every joint symbol, wherever the camera puts that.
_PLATES, _BARS = -ON_TOP / 2, -ON_TOP / 4


def mechanism_figure(mechanism: MechanismSpec, *, language: Language = ENGLISH) -> str:
    """A standalone SVG."""
    return to_svg([_Diagram(mechanism.model, language).canvas.finish()], mechanism.title)


class _Diagram:
    def __init__(self, model: Mechanism, language: Language) -> None:
        self.layout, self.canvas = lay_out(model), Canvas()
        self.painter = SolidPainter(self.canvas, self.layout.camera)
        self.named = len(self.layout.members) <= _MOST_NAMES
        self.taken = [self.layout.neighbours(k) for k in range(len(model.joints))]
        for number, joint in enumerate(model.joints):
            if model.ground in joint.links:
                self._draw_ground(number, joint)
        for name, held in self.layout.members.items():
            self._draw_link(name, held, model.joints[held[0]])
        lettered = model.body_freedom == 6 or any(joint.kind != "R" for joint in model.joints)
        for number, joint in enumerate(model.joints):
            self._draw_joint(number, joint)
            if lettered:
                at = complex(self.layout.joints[number])
                kind = language.say(message("fixed")) if joint.kind == "fixed" else joint.kind
                self.canvas.label(Lettering.words(kind, 16), [at], MOTION, clearance=12)

    def _freest(self, number: int, choices: list[complex], reach: float) -> complex:
        """The first direction from a joint that keeps clear of its links and of other joints."""
        at = complex(self.layout.joints[number])
        others = np.delete(self.layout.joints, number)

        def cost(rank: int) -> float:
            way = choices[rank]
            angles = (abs(cmath.phase(unit(other - at) / way)) for other in self.taken[number])
            nearness = float(np.clip(1 - abs(others - at - reach * way) / 55, 0, 1).sum())
            return round(sum(max(1.2 - angle, 0) for angle in angles) + nearness + 0.08 * rank, 4)

        way = choices[min(range(len(choices)), key=cost)]
        self.taken[number].append(at + way)
        return way

    def _heading(self, number: int, joint: Joint) -> complex:
        """The joint's axis on the page, or else the direction of a link that it holds."""
        if joint.axis and joint.at and abs(flat := self.layout.camera.point(_axis(joint))) > 0.05:
            return unit(flat)
        neighbours = self.layout.neighbours(number)
        return unit(complex(self.layout.joints[number]) - neighbours[0]) if neighbours else 1

    def _draw_ground(self, number: int, joint: Joint) -> None:
        at, choices = complex(self.layout.joints[number]), [1j, -1j, -1, 1]
        if joint.kind == "P" and self.layout.camera is PLAN:
            side = 1j * self._heading(number, joint)
            down = self._freest(number, sorted([side, -side], key=lambda way: -way.imag), 25)
            self.canvas.hatch(at + down * (11 + 38j), at + down * (11 - 38j))
            return
        down = self._freest(number, choices, 30)
        top = [at + down * 9j, at - down * 9j] if joint.kind == "fixed" else [at]
        corners = [*top, at + down * (28 - 16j), at + down * (28 + 16j)]
        self.canvas.polygon(corners, _GROUND, INK, -ON_TOP)
        self.canvas.hatch(at + down * (28 + 26j), at + down * (28 - 26j))

    def _draw_link(self, name: str, held: list[int], first_joint: Joint) -> None:
        corners = [complex(self.layout.joints[k]) for k in held]
        if len(held) == 1:
            ahead = self._heading(held[0], first_joint) if self.layout.neighbours(held[0]) else -1j
            turns: tuple[float, ...] = (0.6, -0.6, 1.3, -1.3, 0, 2, -2, math.pi)
            if first_joint.kind in ("P", "C", "H"):
                ahead, turns = self._heading(held[0], first_joint), (0, math.pi)
            way = self._freest(held[0], [ahead * cmath.rect(1, t) for t in turns], _FREE_END)
            corners.append(corners[0] + _FREE_END * way)
        middle = sum(corners) / len(corners)
        if len(corners) == 2:
            self.canvas.line(corners, INK, 9.4, _BARS)
            self.canvas.line(corners, LINK, 7, _BARS)
            anchors = [middle, *((middle * 2 + corner) / 3 for corner in corners)]
        else:
            outline = _rounded_hull(corners, 18)
            self.canvas.polygon(outline, _PLATE, INK, _PLATES, solid=False)
            if self.layout.camera is not PLAN:  # A veil over the legs that pass below it.
                self.canvas.polygon(outline, f"{_PLATE}c0", INK, _BARS + 1, solid=False)
            anchors = [middle, *((a + b) / 2 for a, b in pairwise(corners))]
        if self.named:
            self.canvas.label(Lettering.words(name[:24], 15), anchors, FAINT, clearance=3)

    def _draw_joint(self, number: int, joint: Joint) -> None:
        canvas, camera, at = self.canvas, self.layout.camera, complex(self.layout.joints[number])
        heading = self._heading(number, joint)
        in_space = camera is not PLAN and joint.axis is not None
        centre = at.real * camera.right - at.imag * camera.up
        if joint.kind == "fixed":
            canvas.polygon([at + 9 * corner for corner in (1 + 1j, 1 - 1j, -1 - 1j, -1 + 1j)], INK)
        elif joint.kind == "S":
            socket = at + 15 * heading * np.exp(1j * np.linspace(-1.9, 1.9, 15))
            canvas.line(socket, INK, 2.6)
            canvas.disc(at, 10.5, TURNING[1])
            canvas.disc(at - 3 - 3j, 3.5, "#fff", "none")
        elif joint.kind == "U":
            canvas.disc(at, RADIUS + 1, TURNING[2])
            for arm in (8.8 + 8.8j, 8.8 - 8.8j):
                canvas.line([at - arm, at + arm], INK, 2.2)
        elif joint.kind == "P" and camera is not PLAN:
            along_page = heading.real * camera.right - heading.imag * camera.up
            self.painter.sleeve(centre, _axis(joint) if in_space else along_page, np.eye(3))
        elif in_space:
            self.painter.cylinder(centre, _axis(joint), threaded=joint.kind == "H")
        elif joint.kind == "R":
            canvas.disc(at, RADIUS, TURNING[1])
            canvas.disc(at, 2.6, "#fff")
        else:
            self._draw_flat_sleeve(at, heading, joint.kind)

    def _draw_flat_sleeve(self, at: complex, heading: complex, kind: str) -> None:
        corners = [at + heading * c for c in (19 + 10j, 19 - 10j, -19 - 10j, -19 + 10j)]
        self.canvas.polygon(corners, SLIDING[1] if kind == "P" else TURNING[1])
        if kind == "H":
            for run in (-12, -4, 4, 12):
                self.canvas.line([at + heading * (run - 3 + 10j), at + heading * (run + 3 - 10j)])
        if kind == "C":
            self.canvas.line([at - 19 * heading, at + 19 * heading], dashes="8 3 1 3")


def _axis(joint: Joint) -> Array:
    return normalised(np.array(joint.axis))


def _rounded_hull(corners: list[complex], radius: float) -> list[complex]:
    """The outline at `radius` around the corners' convex hull."""
    normals = np.exp(1j * np.linspace(0, math.tau, 90, endpoint=False) + 0.01j)
    points = np.array(corners)
    outermost = points[(points[:, None] / normals).real.argmax(axis=0)]
    return list(outermost + radius * normals)
