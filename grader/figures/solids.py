"""The symbols of a kinematic diagram, as solids seen through a camera."""

from __future__ import annotations

import math
from dataclasses import dataclass
from itertools import pairwise
from typing import TypeAlias

import numpy as np

from grader.figures.camera import PLAN, Camera
from grader.figures.canvas import INK, ON_TOP, Canvas, unit
from reference.arrays import Array

LINK = "#c5ced8"
MOTION = "#b4460f"
TURNING = ("#8fb4d9", "#b9d3ec", "#e3eef9")  # shade, body, light
SLIDING = ("#dcb765", "#eed291", "#faecc6")
RADIUS, HALF_HEIGHT = 11.5, 16.0
HALF_SLEEVE, HALF_SIDE = 19.0, 10.0

#: A neighbouring piece of link: the shared end, its other end, and its width.
Join: TypeAlias = tuple[Array, Array, float]


def normalised(vector: Array) -> Array:
    return np.asarray(vector / np.linalg.norm(vector))


def across(direction: Array, axes: Array) -> tuple[Array, Array]:
    """Two unit vectors square to `direction`, along columns of `axes` where they can be."""
    column = axes[:, np.argmin(abs(direction @ axes).round(6))]
    first = normalised(column - (column @ direction) * direction)
    return first, np.cross(direction, first)


def arc(centre: Array, start: Array, axis: Array, first: float, last: float) -> Array:
    """Points that turn `start` about `axis`, from the angle `first` to `last`."""
    angles = np.linspace(first, last, 3 + round(abs(last - first) * 6))[:, None]
    return np.asarray(centre + np.cos(angles) * start + np.sin(angles) * np.cross(axis, start))


@dataclass(frozen=True)
class SolidPainter:
    canvas: Canvas
    camera: Camera

    def facing(self, axis: Array) -> Array:
        """The unit vector square to `axis` that points most at the reader."""
        front = self.camera.toward - self.camera.depth(axis) * axis
        return normalised(front) if np.linalg.norm(front) > 1e-6 else -self.camera.up

    def tube(self, start: Array, end: Array, joins: list[Join], width: float) -> None:
        """A piece of link. It merges with the pieces that it `joins`."""
        ends = [self.camera.point(start), self.camera.point(end)]
        depth = self.camera.depth(start + end) / 2
        self.canvas.line(ends, INK, width + 2.4, depth)
        for corner, toward, other_width in joins:
            near, far = self.camera.point(corner), self.camera.point(toward)
            stub = near + unit(far - near) * min(8, abs(far - near))
            self.canvas.line([near, stub], LINK, min(width, other_width), depth)
        self.canvas.line(ends, LINK, width, depth)

    def cylinder(self, centre: Array, axis: Array, *, threaded: bool = False) -> None:
        canvas, flat, depth = self.canvas, self.camera.points, self.camera.depth(centre) + 0.01
        if self.camera is PLAN:
            canvas.disc(self.camera.point(centre), RADIUS, TURNING[1], depth=ON_TOP / 2)
            canvas.disc(self.camera.point(centre), 2.6, "#fff", depth=ON_TOP / 2)
            return
        axis = axis if self.camera.depth(axis) >= 0 else -axis
        near, far = centre + HALF_HEIGHT * axis, centre - HALF_HEIGHT * axis
        front, quarter = RADIUS * self.facing(axis), math.pi / 2
        lit = 1 if np.cross(axis, front) @ (self.camera.up - self.camera.right) > 0 else -1

        def band(first: float, last: float) -> list[complex]:
            rims = arc(far, front, axis, first, last), arc(near, front, axis, last, first)
            return list(flat(np.concatenate(rims)))

        canvas.polygon(band(-quarter, quarter), TURNING[1], "none", depth)
        canvas.polygon(band(-lit * quarter, -lit * 0.5), TURNING[0], "none", depth)
        canvas.polygon(band(lit * 0.3, lit * 0.7), TURNING[2], "none", depth)
        canvas.polygon(band(-quarter, quarter), "none", INK, depth)
        if threaded:
            for height in (-11, -4, 3, 10):
                thread = arc(centre + height * axis, front, axis, -quarter, quarter)
                canvas.line(
                    flat(thread + np.linspace(-4, 4, len(thread))[:, None] * axis), INK, 1, depth
                )
        canvas.polygon(flat(arc(near, front, axis, 0, math.tau)), TURNING[2], INK, depth)

    def sleeve(self, centre: Array, axis: Array, axes: Array) -> None:
        """The box of a prismatic joint."""
        first, second = across(axis, axes)
        edges = [HALF_SLEEVE * axis, HALF_SIDE * first, HALF_SIDE * second]
        depth = self.camera.depth(centre) + 0.01
        for k, edge in enumerate(edges):
            normal = edge if self.camera.depth(edge) > 0 else -edge
            if self.camera.depth(normal) > 1e-6:
                u, v = edges[k - 1], edges[k - 2]
                face = centre + normal + np.array([u + v, u - v, -u - v, v - u])
                light = normalised(normal) @ (self.camera.up - 0.5 * self.camera.right)
                shade = SLIDING[int(light > -0.3) + int(light > 0.5)]
                self.canvas.polygon(self.camera.points(face), shade, INK, depth)

    def ring(self, centre: Array, axis: Array, radius: float) -> list[complex]:
        """An arrow that curls about `axis`, its far side behind the axis. Gives places to label."""
        front, depth = radius * self.facing(axis), self.camera.depth(centre)
        behind, before = (
            self.camera.points(arc(centre, front, axis, first, last))
            for first, last in pairwise((-4.4, -math.pi / 2, 0.85))
        )
        self.canvas.line(behind, MOTION, 1.7, depth - radius)
        self.canvas.arrow(before, MOTION, 1.7, depth + radius + HALF_HEIGHT)
        return [
            complex(point) for point in (before[-1], before[0], behind[0], behind[-6], before[6])
        ]

    def floor(self, centre: Array, up: Array) -> None:
        """The hatched ground that the robot is fixed to."""
        if self.camera is PLAN:
            middle, side = self.camera.point(centre), 30j * self.camera.point(up)
            self.canvas.hatch(middle - side, middle + side)
            return
        half = 27.0
        corners = np.array([[1, 1, 0], [1, -1, 0], [-1, -1, 0], [-1, 1, 0]]) * half
        self.canvas.polygon(self.camera.points(centre + corners), "#f1f3f5", "#59636e", -ON_TOP, 1)
        # Of the two diagonals, hatch along the one that is less foreshortened.
        flip = 1 if abs(self.camera.point(corners[0])) < abs(self.camera.point(corners[1])) else -1
        for share in np.linspace(-2, 2, 13)[1:-1]:
            low, high = max(-1, share - 1), min(1, share + 1)
            ends = np.array([[low, flip * high, 0], [high, flip * low, 0]]) * half
            self.canvas.line(self.camera.points(centre + ends), "#98a2ad", 0.7, -ON_TOP)

    def mass(self, point: Array) -> None:
        """The quartered disc that marks a centre of mass."""
        centre, radius = self.camera.point(point), 7.5
        self.canvas.disc(centre, radius, "#fff")
        for start in (0, math.pi):
            rim = centre + radius * np.exp(1j * np.linspace(start, start + math.pi / 2, 7))
            self.canvas.polygon([centre, *rim], INK, "none")
