"""Collects a few shapes in space around an arm, then chooses a view and writes them as SVG.

Points on the page are complex numbers, with y downward.
"""

from __future__ import annotations

import cmath
import math
from collections.abc import Callable, Sequence
from html import escape
from itertools import pairwise
from typing import NamedTuple

Vector = tuple[float, float, float]
_View = tuple[complex, complex, complex]  # where the x, y and z unit vectors land

_WIDTH, _HEIGHT, _MARGIN, _LEGEND = 300, 200, 28, 104


class Pen(NamedTuple):
    colour: str
    width: float
    dashes: str = "none"

    @property
    def stroke(self) -> str:
        return (
            f'stroke="{self.colour}" stroke-width="{self.width}" stroke-dasharray="{self.dashes}"'
        )


EXPECTED = Pen("#2b7fd4", 2.2)
YOURS = Pen("#d9591a", 2.2, "6 4")
NEUTRAL = Pen("#888", 1.1)


def _view(azimuth: float) -> _View:
    cos, sin, tilt = math.cos(azimuth), math.sin(azimuth), math.radians(25)
    return (
        complex(-sin, cos * math.sin(tilt)),
        complex(cos, sin * math.sin(tilt)),
        complex(0, -math.cos(tilt)),
    )


_PLAN: _View = (1, -1j, 0)
_VIEWS = [_view(math.radians(azimuth)) for azimuth in (30, 60, -30, -60, 120, 150)]


def _project(view: _View, point: Vector) -> complex:
    return view[0] * point[0] + view[1] * point[1] + view[2] * point[2]


def _xy(point: complex) -> str:
    return f"{point.real:.1f} {point.imag:.1f}"


def _path(points: Sequence[complex], style: str, close: str = "") -> str:
    return f'<path d="M{"L".join(map(_xy, points))}{close}" {style}/>'


def _circle(centre: complex, radius: float, style: str) -> str:
    return f'<circle cx="{centre.real:.1f}" cy="{centre.imag:.1f}" r="{radius}" {style}/>'


def _text(at: complex, text: str, colour: str, anchor: str = "middle") -> str:
    place = f'x="{at.real:.1f}" y="{at.imag + 4:.1f}" text-anchor="{anchor}"'
    return f'<text {place} fill="{colour}">{escape(text)}</text>'


def _arrow(start: complex, end: complex, pen: Pen) -> str:
    if abs(end - start) < 2:
        return _circle(end, 2.5, f'fill="{pen.colour}"')
    back = (start - end) * min(1, (5 + 2.5 * pen.width) / abs(end - start))
    head = [end, end + back * (1 + 0.38j), end + back * (1 - 0.38j)]
    return _path([start, end + back], pen.stroke) + _path(head, f'fill="{pen.colour}"', "Z")


def _spot(at: complex, pen: Pen) -> str:
    style = f'stroke="{pen.colour}" stroke-width="2.4"'
    if pen is YOURS:
        return f'<path d="M{_xy(at)}m-5 -5l10 10m0 -10l-10 10" {style}/>'
    return _circle(at, 5.5, style)


def _outline(centre: complex, axes: Sequence[complex]) -> list[complex]:
    """The shadow of an ellipsoid whose semi-axes project to `axes`."""
    total, skew = sum(abs(axis) ** 2 for axis in axes), sum((axis**2 for axis in axes), 0j)
    major, minor = math.sqrt((total + abs(skew)) / 2), math.sqrt(max(total - abs(skew), 0) / 2)
    turn = cmath.rect(1, cmath.phase(skew) / 2)
    angles = (index * math.tau / 60 for index in range(60))
    return [centre + turn * complex(major * math.cos(a), minor * math.sin(a)) for a in angles]


def _hull(points: Sequence[complex]) -> list[complex]:
    ordered = sorted(set(points), key=lambda point: (point.real, point.imag))
    hull: list[complex] = []
    for sweep in (ordered, ordered[::-1]):
        half: list[complex] = []
        for point in sweep:
            while (
                len(half) > 1 and ((half[-1] - half[-2]).conjugate() * (point - half[-1])).imag <= 0
            ):
                half.pop()
            half.append(point)
        hull += half[:-1]
    return hull or ordered


class _Shape(NamedTuple):
    kind: str
    points: list[Vector]
    pen: Pen
    label: str = ""


class Sketch:
    def __init__(self, skeleton: list[Vector], joints: list[Vector]) -> None:
        self._skeleton, self._joints = skeleton, joints
        self._shapes: list[_Shape] = []

    def line(self, points: list[Vector], pen: Pen) -> None:
        self._shapes.append(_Shape("line", points, pen))

    def spot(self, point: Vector, pen: Pen) -> None:
        self._shapes.append(_Shape("spot", [point], pen))

    def arrow(self, start: Vector, end: Vector, pen: Pen, label: str) -> None:
        self._shapes.append(_Shape("arrow", [start, end], pen, label[:16]))

    def polygon(self, corners: list[Vector], pen: Pen) -> None:
        self._shapes.append(_Shape("polygon", corners, pen))

    def ellipse(self, centre: Vector, axes: list[Vector], pen: Pen) -> None:
        ends = [(centre[0] + x, centre[1] + y, centre[2] + z) for x, y, z in axes]
        self._shapes.append(_Shape("ellipse", [centre, *ends], pen))

    def _clearest_view(self) -> _View:
        """The view that foreshortens the links and the shapes least."""
        lines = [self._skeleton, *(shape.points for shape in self._shapes)]
        edges = [
            ((b[0] - a[0]) / length, (b[1] - a[1]) / length, (b[2] - a[2]) / length)
            for line in lines
            for a, b in pairwise(line[:12])
            if (length := math.dist(a, b)) > 1e-12
        ]
        return min(_VIEWS, key=lambda v: sum(1 / (0.1 + abs(_project(v, e))) for e in edges))

    def _fit(self, view: _View) -> tuple[Callable[[Vector], complex], complex]:
        """How a point lands on the page, and the far corner of the drawing."""
        points = [_project(view, point) for point in self._skeleton]
        for shape in self._shapes:
            flat = [_project(view, point) for point in shape.points]
            if shape.kind == "ellipse":
                flat = _outline(flat[0], [end - flat[0] for end in flat[1:]])
            points += flat
        xs, ys = [point.real for point in points], [point.imag for point in points]
        low, span = complex(min(xs), min(ys)), complex(max(xs) - min(xs), max(ys) - min(ys))
        scale = 1 / max(span.real / _WIDTH, span.imag / _HEIGHT, 1e-15)
        corner = complex(_LEGEND + _MARGIN, _MARGIN)
        far = corner + span * scale + complex(2 * _MARGIN, _MARGIN)
        return lambda point: corner + (_project(view, point) - low) * scale, far

    def to_svg(self, *, planar: bool, description: str) -> str:
        view = _PLAN if planar else self._clearest_view()
        place, far = self._fit(view)
        arm = [place(point) for point in self._skeleton]
        parts = [
            _path(
                arm, 'stroke="#888" stroke-opacity=".45" stroke-width="7" stroke-linecap="round"'
            ),
            _path([arm[0], arm[0] - 9 + 14j, arm[0] + 9 + 14j], 'fill="#888"', "Z"),
            *(_circle(place(joint), 4.5, 'fill="#fff" stroke="#666"') for joint in self._joints),
        ]
        shapes = [(shape, [place(point) for point in shape.points]) for shape in self._shapes]
        parts += [_shape_svg(shape, points) for shape, points in shapes]
        parts += [*_labels(shapes, arm), _legend(view)]
        width, height = round(far.real), max(round(far.imag), 150)
        return (
            f'<svg viewBox="0 0 {width} {height}" width="{width}" height="{height}" role="img" '
            f'aria-label="{escape(description)}" fill="none" font-size="13" '
            f'stroke-linejoin="round">{"".join(parts)}</svg>'
        )


def _shape_svg(shape: _Shape, points: list[complex]) -> str:
    pen = shape.pen
    filled = f'{pen.stroke} fill="{pen.colour}" fill-opacity=".08"'
    if shape.kind == "spot":
        return _spot(points[0], pen)
    if shape.kind == "arrow":
        return _arrow(points[0], points[1], pen)
    if shape.kind == "polygon":
        corners = "".join(_circle(point, 3, f'fill="{pen.colour}"') for point in points[:64])
        return _path(_hull(points), filled, "Z") + corners
    if shape.kind == "ellipse":
        centre, *ends = points
        axes = "".join(_path([centre, end], pen._replace(width=1).stroke) for end in ends)
        return _path(_outline(centre, [end - centre for end in ends]), filled, "Z") + axes
    return _path(points, pen.stroke)


def _labels(shapes: list[tuple[_Shape, list[complex]]], arm: list[complex]) -> list[str]:
    """Each arrow's label, at the first free place around its head."""
    arrows = [(shape, points) for shape, points in shapes if shape.label]
    # Boxes, as a centre and a half-size.
    taken = [(b + (a - b) * share, 2 + 2j) for _, (a, b) in arrows for share in (0, 0.15, 0.3, 0.5)]
    links = [(a, b) for a, b in pairwise(arm) if arrows and a != b]
    taken += [(a + (b - a) * k / 5, 5 + 5j) for a, b in links for k in range(5)]
    parts = []
    for shape, (start, end) in arrows:
        half, heading = complex(4 * len(shape.label), 8), cmath.phase(end - start)
        places = (
            end + complex((half.real + gap) * math.cos(angle), (half.imag + gap) * math.sin(angle))
            for gap in (6, 18, 32)
            for angle in (heading + turn for turn in (0, 0.8, -0.8, 1.6, -1.6, 2.4, -2.4))
        )
        for at in places:
            if all(_apart(at - centre, half + other) for centre, other in taken):
                taken.append((at, half))
                parts.append(_text(at, shape.label, shape.pen.colour))
                break
    return parts


def _apart(offset: complex, room: complex) -> bool:
    return abs(offset.real) > room.real or abs(offset.imag) > room.imag


def _legend(view: _View) -> str:
    """What the two pens mean, and the directions of the base axes."""
    parts = []
    for row, (pen, name) in enumerate(((EXPECTED, "expected"), (YOURS, "yours"))):
        start = complex(8, 16 + 20 * row)
        parts += [_spot(start, pen), _path([start + 9, start + 35], pen.stroke)]
        parts.append(_text(start + 41, name, "currentColor", "start"))
    origin = 50 + 108j
    for name, axis in zip("xyz", view, strict=True):
        if axis:
            parts.append(_arrow(origin, origin + 32 * axis, NEUTRAL))
            parts.append(_text(origin + 32 * axis + 9 * axis / abs(axis), name, "currentColor"))
    return "".join(parts)
