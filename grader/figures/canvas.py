"""A canvas to draw on. It remembers where the ink is, so that labels can keep clear of it.

Points are complex numbers in pixels, with y downward. Shapes are painted in order of `depth`.
"""

from __future__ import annotations

import cmath
import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from itertools import pairwise
from typing import TypeAlias

import numpy as np
from numpy.typing import NDArray

from grader.figures.lettering import Lettering
from grader.reports import svg

Points: TypeAlias = NDArray[np.complex128]

INK = "#1f2933"
FAINT = "#6b7785"
ON_TOP = 1e6
_FONT = "'Times New Roman', 'Liberation Serif', Times, serif"
_NAMESPACE = "http://www.w3.org/2000/svg"
_SPACING = 3.0  # between the samples of ink
_PAGE_WIDTH, _GUTTER, _MARGIN, _CAPTION = 1080, 40, 12, 38
_PHONE_WIDTH = 360
_GAPS = (3, 7, 12, 19, 30, 44, 62, 90, 130, 190)
_LEADER_FROM = 25


@dataclass(frozen=True)
class _Label:
    lettering: Lettering
    anchors: Sequence[complex]  # the best one first
    colour: str
    clearance: float


def along(points: Iterable[complex]) -> Points:
    """Samples of a polyline, a few pixels apart."""
    corners = list(points)
    pieces = [
        a + (b - a) * np.arange(0, 1, _SPACING / max(abs(b - a), _SPACING))
        for a, b in pairwise(corners)
    ]
    return np.concatenate([*pieces, np.array(corners[-1:], dtype=complex)])


def unit(vector: complex) -> complex:
    return vector / abs(vector) if abs(vector) > 1e-9 else 1 + 0j


class Canvas:
    def __init__(self) -> None:
        self._shapes: list[tuple[float, str]] = []
        self._ink: list[Points] = []
        self._labels: list[_Label] = []

    def line(
        self,
        points: Iterable[complex],
        colour: str = INK,
        width: float = 1.2,
        depth: float = ON_TOP,
        dashes: str = "",
    ) -> None:
        corners = list(points)
        shape = svg.line(corners, stroke=colour, stroke_width=width, stroke_dasharray=dashes)
        self._shapes.append((depth, shape))
        samples = along(corners)
        spread = (0,) if width < 5 else (1, -1, 1j, -1j)
        self._ink += [samples + side * width / 2 for side in spread]

    def polygon(
        self,
        points: Iterable[complex],
        fill: str,
        outline: str = INK,
        depth: float = ON_TOP,
        width: float = 1.3,
        *,
        solid: bool = True,
    ) -> None:
        """A filled shape. Labels may stand inside one that is not `solid`."""
        corners = list(points)
        shape = svg.polygon(corners, fill=fill, stroke=outline, stroke_width=width)
        self._shapes.append((depth, shape))
        edge = along([*corners, corners[0]])
        self._ink.append(edge)
        if solid:
            self._ink.append((edge + edge.mean()) / 2)

    def disc(
        self, centre: complex, radius: float, fill: str, outline: str = INK, depth: float = ON_TOP
    ) -> None:
        shape = svg.circle(centre, radius, fill=fill, stroke=outline, stroke_width=1.4)
        self._shapes.append((depth, shape))
        rim = radius * np.exp(1j * np.linspace(0, math.tau, 4 + int(2 * radius)))
        self._ink += [centre + rim, centre + rim / 2]

    def arrow(
        self,
        points: Iterable[complex],
        colour: str,
        width: float = 1.6,
        depth: float = ON_TOP,
    ) -> None:
        """A polyline with a head at its last point."""
        shaft = list(points)
        tip, size = shaft.pop(), 5.5 + 2.4 * width
        while len(shaft) > 1 and abs(shaft[-1] - tip) < 0.8 * size:
            shaft.pop()
        back = size * unit(shaft[-1] - tip)
        self.line([*shaft, tip + 0.7 * back], colour, width, depth)
        self.polygon(svg.arrow_head(tip, back), colour, colour, depth, 0.5)

    def hatch(self, start: complex, end: complex, depth: float = -ON_TOP) -> None:
        """The ground: a line, hatched on its right as one goes from `start` to `end`."""
        self.line([start, end], INK, 1.5, depth)
        slant = 10 * unit(end - start) * cmath.rect(1, math.radians(130))
        for share in np.linspace(0, 1, max(3, round(abs(end - start) / 6.5)))[1:]:
            foot = start + share * (end - start)
            self.line([foot, foot + slant], INK, 0.8, depth)

    def label(
        self,
        lettering: Lettering,
        anchors: Sequence[complex],
        colour: str = INK,
        clearance: float = 0,
    ) -> None:
        """Ask for a label near one of `anchors`. It is placed when all the ink is down."""
        self._labels.append(_Label(lettering, anchors, colour, clearance))

    def crowding(self, points: Points, radius: float) -> float:
        """How many of `points` have ink within `radius`."""
        if not self._ink:
            return 0
        self._ink = [ink := np.concatenate(self._ink)]
        near = ink[abs(ink - points.mean()) < abs(points - points.mean()).max() + radius]
        return float((abs(points[:, None] - near) < radius).any(axis=1).sum())

    def finish(self, caption: str = "") -> Panel:
        ink = np.unique(np.concatenate(self._ink).round())
        boxes: list[tuple[complex, complex]] = []
        texts = []
        for label in self._labels:
            centre, half, leader = _place(label, ink, boxes)
            boxes.append((centre, half))
            texts.append(_text(label.lettering, centre, label.colour))
            if leader:
                self.line(leader, label.colour, 0.6)
                ink = np.concatenate([ink, along(leader)])
        corners = [centre + side * half for centre, half in boxes for side in (1, -1)]
        extent = np.concatenate([ink, np.array(corners, dtype=complex)])
        low = complex(extent.real.min(), extent.imag.min())
        size = complex(extent.real.max(), extent.imag.max()) - low
        shapes = [markup for _, markup in sorted(self._shapes, key=lambda s: round(s[0], 3))]
        return Panel("".join(shapes + texts), low, size, caption)


def _place(
    label: _Label, ink: Points, boxes: list[tuple[complex, complex]]
) -> tuple[complex, complex, list[complex]]:
    """The centre and half-size of the best free box, and a leader line if it is far out."""
    half = complex(label.lettering.width / 2 + 1, label.lettering.height / 2)
    turns = np.exp(1j * np.arange(24) * math.tau / 24)
    rank, gap, turn = (
        grid.ravel() for grid in np.meshgrid(np.arange(len(label.anchors)), _GAPS, turns)
    )
    anchor = np.array(label.anchors)[rank]
    # Letters fill less than their line's height, so ink may come nearer than other labels.
    body = complex(half.real + 1, half.imag - 1.5)
    to_edge = 1 / np.maximum(abs(turn.real) / body.real, abs(turn.imag) / body.imag)
    centres = anchor + turn * (label.clearance + gap + to_edge)
    cost = gap + 0.35 * to_edge + 2.0 * rank + 0.5 * turn.imag
    cost += np.where(gap > _LEADER_FROM, 25.0, 0.0)
    for centre, other in boxes:
        apart, room = centres - centre, half + other
        slack = np.maximum(abs(apart.real) - room.real, abs(apart.imag) - room.imag)
        cost += np.where(slack < 1, 1e6, 0.0) + np.clip(7 - slack, 0, 7)
    best, least = 0, math.inf
    for index in np.argsort(cost.round(3), kind="stable"):
        if cost[index] >= least:
            break
        offset = ink - centres[index]
        outside = np.maximum(abs(offset.real) - body.real, abs(offset.imag) - body.imag)
        covered = np.count_nonzero(outside < 0)
        total = cost[index] + 3 * covered + 0.2 * np.count_nonzero(outside < 4)
        if covered:
            total += 40
        if total < least - 1e-6:
            best, least = index, total
    ends = (label.clearance + 2, label.clearance + gap[best])
    leader = [complex(anchor[best] + turn[best] * distance) for distance in ends]
    return complex(centres[best]), half, leader if gap[best] > _LEADER_FROM else []


def _text(lettering: Lettering, centre: complex, colour: str, direction: str = "") -> str:
    baseline = centre + 0.24j * lettering.size
    return svg.text(
        baseline, lettering.markup, font_size=lettering.size, fill=colour, direction=direction
    )


@dataclass(frozen=True)
class Panel:
    markup: str
    low: complex
    size: complex
    caption: str

    @property
    def width(self) -> float:
        return max(self.size.real, Lettering.words(self.caption, 15).width)


def _row_width(row: Sequence[Panel]) -> float:
    return sum(panel.width + _GUTTER for panel in row) - _GUTTER


def _rows(panels: Sequence[Panel]) -> list[Sequence[Panel]]:
    """The panels in order, broken into the rows that take up the least height."""
    fitting = [k for k in range(len(panels), 1, -1) if _row_width(panels[:k]) <= _PAGE_WIDTH]
    options = [[panels[:k], *_rows(panels[k:])] for k in [*fitting, 1]] if panels else [[]]
    return min(options, key=lambda rows: sum(max(p.size.imag for p in row) for row in rows))


def to_svg(panels: Sequence[Panel], title: str, direction: str = "ltr") -> str:
    """A standalone figure: the panels in rows that run in `direction`, each above its caption.

    It also says, in CSS variables, how a narrow page can stack its panels.
    """
    margin, rows = _MARGIN, _rows(panels)
    widths = [_row_width(row) for row in rows]
    width, top = round(max(widths) + 2 * margin), float(margin)
    placed: dict[Panel, tuple[str, complex]] = {}  # its markup, and the middle of its top edge
    for row, row_width in zip(rows, widths, strict=True):
        left, tallest = (width - row_width) / 2, max(panel.size.imag for panel in row)
        from_the_left = row[::-1] if direction == "rtl" else row
        for panel in from_the_left:
            middle = left + panel.width / 2
            shift = complex(middle, top + tallest) - panel.low - panel.size + panel.size.real / 2
            move = f"translate({svg.number(shift.real)} {svg.number(shift.imag)})"
            markup = svg.element("g", panel.markup, transform=move)
            if panel.caption:
                place = complex(middle, top + tallest + 22)
                markup += _text(Lettering.words(panel.caption, 15), place, INK, direction)
            placed[panel] = markup, complex(middle, top + tallest - panel.size.imag)
            left += panel.width + _GUTTER
        top += tallest + margin + (_CAPTION if any(panel.caption for panel in row) else 0)
    height = round(top)
    paper = svg.element("rect", width=width, height=height, fill="#fff")
    style = {"xmlns": _NAMESPACE, "stroke_linecap": "round", "font_family": _FONT}
    parts = [markup for markup, _ in placed.values()]
    if len(rows) < len(panels):
        shape, moves = _stacked(panels, [placed[p][1] for p in panels], complex(width, height))
        style["style"] = f"--stacked: {shape}"
        parts = [
            svg.element("g", placed[panel][0], style=f"--place: {move}")
            for panel, move in zip(panels, moves, strict=True)
        ]
    return svg.drawing([paper, *parts], width, height, title, **style)


def _stacked(panels: Sequence[Panel], tops: list[complex], size: complex) -> tuple[str, list[str]]:
    """The aspect ratio of the panels in one column, and the transform that puts each there.

    A browser fits the viewBox, of this `size`, to the column's width, and centres it.
    """
    width = max(_PHONE_WIDTH, *(panel.width + 2 * _MARGIN for panel in panels))
    width = min(width, size.real)
    heights = [panel.size.imag + _CAPTION + _MARGIN for panel in panels]
    scale, height = size.real / width, sum(heights) + _MARGIN
    top, moves = (size.imag - scale * height) / 2 + scale * _MARGIN, []
    for now, own_height in zip(tops, heights, strict=True):
        shift = complex(size.real / 2, top) - scale * now
        moves.append(f"translate({shift.real:.1f}px, {shift.imag:.1f}px) scale({scale:.4f})")
        top += scale * own_height
    return f"{width:.1f} / {height:.1f}", moves
