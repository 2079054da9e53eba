"""Collects a few shapes in space around an arm, then chooses a view and writes them as SVG.

Points on the page are complex numbers, with y downward.
"""

from __future__ import annotations

import cmath
import math
from collections.abc import Callable, Sequence
from itertools import pairwise
from typing import NamedTuple

from grader.reports import svg
from grader.wording.language import Language
from grader.wording.messages import message

Vector = tuple[float, float, float]
_View = tuple[complex, complex, complex]  # where the x, y and z unit vectors land

_WIDTH, _HEIGHT, _MARGIN = 300, 200, 28
_LETTER = 7  # the width of one, on the generous side
_LEGEND_WORDS = 49  # where they start


class Pen(NamedTuple):
    colour: str
    width: float
    dashes: str = ""
    opacity: svg.Style = ""

    def line(self, points: Sequence[complex]) -> str:
        return svg.line(points, **self._stroke())

    def tinted(self, corners: Sequence[complex]) -> str:
        return svg.polygon(corners, **self._stroke(), fill=self.colour, fill_opacity=0.08)

    def _stroke(self) -> dict[str, svg.Style]:
        return {
            "stroke": self.colour,
            "stroke_width": self.width,
            "stroke_dasharray": self.dashes,
            "stroke_opacity": self.opacity,
        }


EXPECTED = Pen("#2b7fd4", 2.2)
YOURS = Pen("#d9591a", 2.2, "6 4")
NEUTRAL = Pen("#888", 1.1)
YOUR_ROBOT = Pen("#a24fd0", 2.6)
_TRUE_ROBOT = Pen("#888", 7, opacity=0.45)
_PEN_NAMES = {
    EXPECTED: message("expected"),
    YOURS: message("yours"),
    _TRUE_ROBOT: message("true robot"),
    YOUR_ROBOT: message("your robot"),
}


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


def _text(at: complex, text: str, colour: str, anchor: str = "") -> str:
    return svg.text(at + 4j, svg.words(text), fill=colour, text_anchor=anchor)


def _arrow(start: complex, end: complex, pen: Pen) -> str:
    if abs(end - start) < 2:
        return svg.circle(end, 2.5, fill=pen.colour)
    back = (start - end) * min(1, (6 + 2.5 * pen.width) / abs(end - start))
    head = svg.polygon(svg.arrow_head(end, back), fill=pen.colour)
    return pen.line([start, end + 0.8 * back]) + head


def _spot(at: complex, pen: Pen) -> str:
    """The student's is a cross, and any other a ring."""
    if pen is not YOURS:
        return svg.circle(at, 5.5, stroke=pen.colour, stroke_width=2.4)
    solid = Pen(pen.colour, 2.4)
    return "".join(solid.line([at - reach, at + reach]) for reach in (5 + 5j, 5 - 5j))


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

    def arm(self, points: list[Vector], pen: Pen) -> None:
        self._shapes.append(_Shape("arm", points, pen))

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

    def _fit(self, view: _View, legend_width: int) -> tuple[Callable[[Vector], complex], complex]:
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
        corner = complex(legend_width + _MARGIN, _MARGIN)
        far = corner + span * scale + complex(2 * _MARGIN, _MARGIN)
        return lambda point: corner + (_project(view, point) - low) * scale, far

    def _named_pens(self) -> list[Pen]:
        """Those that the legend explains."""
        kinds = {shape.kind for shape in self._shapes}
        pens = [] if kinds == {"arm"} else [EXPECTED, YOURS]
        if "arm" in kinds:
            pens += [_TRUE_ROBOT, YOUR_ROBOT]
        return pens

    def to_svg(self, description: str, language: Language, *, planar: bool) -> str:
        view = _PLAN if planar else self._clearest_view()
        names = {pen: language.say(_PEN_NAMES[pen]) for pen in self._named_pens()}
        place, far = self._fit(view, _LEGEND_WORDS + _LETTER * max(map(len, names.values())))
        arm = [place(point) for point in self._skeleton]
        parts = [
            _TRUE_ROBOT.line(arm),
            svg.polygon([arm[0], arm[0] - 9 + 14j, arm[0] + 9 + 14j], fill="#888"),
            *(svg.circle(place(joint), 4.5, fill="#fff", stroke="#666") for joint in self._joints),
        ]
        shapes = [(shape, [place(point) for point in shape.points]) for shape in self._shapes]
        parts += [_shape_svg(shape, points) for shape, points in shapes]
        axes_origin = complex(50, 68 + 20 * len(names))
        parts += [*_labels(shapes, arm), *_legend(names), *_base_axes(view, axes_origin)]
        height = max(far.imag, axes_origin.imag + 42)
        return svg.drawing(parts, round(far.real), round(height), description, font_size=13)


def _shape_svg(shape: _Shape, points: list[complex]) -> str:
    pen = shape.pen
    if shape.kind == "spot":
        return _spot(points[0], pen)
    if shape.kind == "arrow":
        return _arrow(points[0], points[1], pen)
    if shape.kind == "ellipse":
        centre, *ends = points
        axes = "".join(pen._replace(width=1).line([centre, end]) for end in ends)
        return pen.tinted(_outline(centre, [end - centre for end in ends])) + axes
    if shape.kind == "line":
        return pen.line(points)
    corners = "".join(svg.circle(point, 3, fill=pen.colour) for point in points[:64])
    return (pen.line(points) if shape.kind == "arm" else pen.tinted(_hull(points))) + corners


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


def _legend(names: dict[Pen, str]) -> list[str]:
    parts = []
    for row, (pen, name) in enumerate(names.items()):
        left = complex(0, 16 + 20 * row)
        if pen in (EXPECTED, YOURS):
            parts += [_spot(left + 8, pen), pen.line([left + 17, left + 43])]
        else:
            parts.append(pen.line([left + 3, left + 43]))
        parts.append(_text(left + _LEGEND_WORDS, name, "currentColor", "start"))
    return parts


def _base_axes(view: _View, origin: complex) -> list[str]:
    parts = []
    for name, axis in zip("xyz", view, strict=True):
        if axis:
            parts.append(_arrow(origin, origin + 32 * axis, NEUTRAL))
            parts.append(_text(origin + 32 * axis + 9 * axis / abs(axis), name, "currentColor"))
    return parts
