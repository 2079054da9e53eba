"""Dimension lines, each set off to the side of its link where there is least ink."""

from __future__ import annotations

from itertools import pairwise

import numpy as np

from grader.figures.camera import PLAN
from grader.figures.canvas import FAINT, INK, ON_TOP, along, unit
from grader.figures.lettering import Lettering
from grader.figures.posing import Pose, Rod
from grader.figures.solids import MOTION, SolidPainter, across

_DISTANCES = (36, 48, 62, 80, 100)


def middles(start: complex, end: complex) -> list[complex]:
    """Places for the label of a line, the best first."""
    return [start + share * (end - start) for share in (0.5, 0.6, 0.4, 0.7, 0.3)]


def draw_dimensions(painter: SolidPainter, pose: Pose, rods: list[Rod]) -> None:
    """Dimension `rods`. Those that follow each other in one line share a dimension line."""
    runs: list[list[Rod]] = []
    for rod in rods:
        last = runs[-1][-1] if runs else None
        if last is None or last.end is not rod.start or last.direction @ rod.direction < 0.999:
            runs.append([])
        runs[-1].append(rod)
    for run in runs:
        shift = _clearest_shift(painter, pose, run)
        for rod in run:
            _draw_dimension(painter, pose, rod, shift)


def _clearest_shift(painter: SolidPainter, pose: Pose, run: list[Rod]) -> complex:
    canvas, camera = painter.canvas, painter.camera
    stops = camera.points(np.array([run[0].start, *(rod.end for rod in run)]))
    slides = [pose.sleeve_centre(rod) for rod in pose.rods if rod.slide is not None]
    symbols = camera.points(np.array([pose.tool_point, *slides, *(h.centre for h in pose.hinges)]))
    heading = unit(stops[-1] - stops[0])
    sides = [camera.point(side) for side in across(run[0].direction, run[0].axes)]
    ways = [unit(side) for side in sides if abs((side / heading).imag) > 0.3] or [1j * heading]
    choices = []
    for way in (sign * way for way in ways for sign in (-1, 1)):
        square = abs((way / heading).imag)
        for distance in _DISTANCES:
            shift = way * distance / square
            line = along([stops[0] + shift, stops[-1] + shift])
            labels = np.concatenate([middles(a, b) for a, b in pairwise(stops)])
            ties = np.concatenate([along([stop + 18 * way, stop + shift]) for stop in stops])
            cost = 4 * canvas.crowding(line[3:-3] if len(line) > 8 else line, 8)
            cost += 7 * canvas.crowding(stops + shift, 6)
            cost += 8 * float(np.clip(1 - abs(line[:, None] - symbols) / 40, 0, 1).sum())
            cost += 2 * canvas.crowding(labels + shift + 14 * way, 12)
            cost += 0.3 * canvas.crowding(ties, 3) + 0.25 * abs(shift) + 10 * (1 - square)
            choices.append((round(cost - 2 * way.imag * (camera is PLAN), 4), shift))
    return min(choices, key=lambda choice: choice[0])[1]


def _draw_dimension(painter: SolidPainter, pose: Pose, rod: Rod, shift: complex) -> None:
    canvas, flat = painter.canvas, painter.camera.point
    start, end = flat(rod.start) + shift, flat(rod.end) + shift
    for point in (start, end):
        canvas.line([point - shift, point + 5 * unit(shift)], FAINT, 0.6, -ON_TOP / 2)
    measures_joint = rod.label == rod.slide_label
    if measures_joint:
        canvas.arrow([start, end], MOTION, 1.7)
    else:
        for point in (start, end):
            canvas.arrow([(start + end) / 2, point], INK, 0.8)
    anchors = [point + 2 * unit(shift) for point in middles(start, end)]
    canvas.label(Lettering.formula(rod.label), anchors, MOTION if measures_joint else INK)
    if rod.slide is not None and not measures_joint:
        beside, half = flat(pose.sleeve_centre(rod)) - 26 * unit(shift), 20 * flat(rod.slide)
        canvas.arrow([beside - half, beside + half], MOTION, 1.7)
        canvas.label(Lettering.formula(rod.slide_label), [beside], MOTION)
