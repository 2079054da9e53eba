"""A Result's Picture as a small SVG: the student's answer beside the right one, on the true arm.

The expected answer is solid and blue, the student's dashed and orange, and the robot that it
describes purple. The points are few, so plain Python is quicker here than numpy.
"""

from __future__ import annotations

import math
from collections.abc import Callable, Sequence
from typing import NamedTuple

from grader.model.result import Picture
from grader.reports.sketch import EXPECTED, NEUTRAL, YOUR_ROBOT, YOURS, Pen, Sketch, Vector
from grader.wording.language import ENGLISH, Language
from grader.wording.messages import Message, message

_FARTHEST = 2.5  # how many times the expected size an answer is still drawn to scale
_ORIGIN = (0.0, 0.0, 0.0)
_TOO_LARGE = message("Yours is too large to draw to scale.")


class Drawn(NamedTuple):
    svg: str
    caption: str


def draw_picture(picture: Picture, language: Language = ENGLISH) -> Drawn | None:
    """None where the numbers leave nothing to draw."""
    lists = (picture.skeleton, picture.joints, picture.yours, picture.expected, picture.your_robot)
    skeleton, joints, yours, expected, your_robot = map(_vectors, lists)
    if not skeleton or not (yours or expected or your_robot):
        return None
    drawing = _Drawing(skeleton, joints, yours, expected, picture.labels)
    # The robot comes first, so that the answers lie on top of it.
    captions = [drawing.your_robot(your_robot)] if your_robot else []
    if yours or expected:
        captions.append(_KINDS[picture.kind](drawing))
    caption = " ".join(dict.fromkeys(map(language.say, [*captions, *drawing.remarks])))
    return Drawn(drawing.sketch.to_svg(caption, language, planar=picture.planar), caption)


def _vectors(rows: Sequence[Sequence[float]]) -> list[Vector]:
    """Rows as 3-vectors; none at all if any number is unfit to draw."""
    if not all(abs(value) < 1e100 for row in rows for value in row):
        return []
    return [(x, y, z) for x, y, z, *_ in ([*row, 0.0, 0.0, 0.0] for row in rows)]


def _step(start: Vector, direction: Vector, times: float = 1.0) -> Vector:
    x, y, z = (a + times * b for a, b in zip(start, direction, strict=True))
    return x, y, z


def _longest(vectors: Sequence[Vector]) -> float:
    return max((math.hypot(*vector) for vector in vectors), default=0.0)


class _Drawing:
    def __init__(
        self,
        skeleton: list[Vector],
        joints: list[Vector],
        yours: list[Vector],
        expected: list[Vector],
        labels: list[str],
    ) -> None:
        self.yours, self.expected, self.labels = yours, expected, labels
        self.base, self.tip = skeleton[0], skeleton[-1]
        reach = max(math.dist(point, skeleton[0]) for point in skeleton)
        self.size = reach if reach > 1e-9 else 1.0
        self.remarks: list[Message] = []
        self.sketch = Sketch(skeleton, joints)

    def sides(self) -> list[tuple[list[Vector], Pen]]:
        pairs = ((self.expected, EXPECTED), (self.yours, YOURS))
        return [(vectors, pen) for vectors, pen in pairs if vectors]

    def within_sight(self, point: Vector) -> Vector:
        """`point`, brought nearer if it would shrink the arm to a dot."""
        distance = math.dist(point, self.tip)
        if distance <= _FARTHEST * self.size:
            return point
        self.remarks.append(
            message(
                "A point {distance:.3g} m from the tip is drawn nearer than it is.",
                distance=distance,
            )
        )
        return _step(self.tip, _step(point, self.tip, -1), _FARTHEST * self.size / distance)

    def scale_for(self, vectors: Sequence[Vector]) -> float:
        """Metres of drawing for each unit of `vectors`, the same for both sides where they fit."""
        usual = _longest(self.expected)
        if usual < 1e-12:
            usual = max(_longest(self.yours), 1e-12)
        excess = _longest(vectors) / usual
        if excess > _FARTHEST:
            self.remarks.append(_TOO_LARGE)
            usual *= excess / _FARTHEST
        return 0.6 * self.size / usual

    def your_robot(self, points: list[Vector]) -> Message:
        """One that would shrink the true arm to a dot is shrunk itself, and keeps its shape."""
        offsets = [_step(point, self.base, -1) for point in points]
        excess = _longest(offsets) / (_FARTHEST * self.size)
        if excess > 1:
            self.remarks.append(_TOO_LARGE)
            points = [_step(self.base, offset, 1 / excess) for offset in offsets]
        self.sketch.arm(points, YOUR_ROBOT)
        return message("The robot that your answers describe is drawn over the true one.")

    def tips(self) -> Message:
        ends = [(self.within_sight(points[0]), pen) for points, pen in self.sides()]
        self.sketch.line([end for end, _ in ends], NEUTRAL)
        for end, pen in ends:
            self.sketch.spot(end, pen)
        return message("Your point and the expected one, on the true arm.")

    def frames(self) -> Message:
        for (origin, *axes), pen in self.sides():
            start = self.within_sight(origin)
            self.sketch.spot(start, pen)
            for name, axis in zip("xyz", axes, strict=False):
                length = 0.4 if pen is EXPECTED else 0.28  # so that equal axes both show
                end = _step(start, axis, length * self.size / max(math.hypot(*axis), 1.0))
                self.sketch.arrow(start, end, pen, name)
        return message("Your frame and the expected one, on the true arm.")

    def arrows(self) -> Message:
        slack = 1e-3 * _longest(self.expected)
        pairs = enumerate(zip(self.yours, self.expected, strict=False))
        equal = {index for index, (a, b) in pairs if math.dist(a, b) <= slack}
        for vectors, pen in self.sides():
            for index, vector in enumerate(vectors):
                if index in equal and pen is YOURS:
                    continue
                label = self.labels[index] if index < len(self.labels) else ""
                end = _step(self.tip, vector, self.scale_for([vector]))
                self.sketch.arrow(self.tip, end, NEUTRAL if index in equal else pen, label)
        if equal:
            self.remarks.append(message("Thin grey arrows are the same in both."))
        return message("Your vectors and the expected ones, drawn from the tip.")

    def ellipses(self) -> Message:
        for axes, pen in self.sides():
            scale = self.scale_for(axes)
            self.sketch.ellipse(self.tip, [_step(_ORIGIN, axis, scale) for axis in axes], pen)
        return message("Your ellipse and the expected one, with their semi-axes, around the tip.")

    def polygons(self) -> Message:
        for corners, pen in self.sides():
            scale = self.scale_for(corners)
            self.sketch.polygon([_step(self.tip, corner, scale) for corner in corners], pen)
        return message("Your polygon and the expected one, around the tip.")

    def arms(self) -> Message:
        for points, pen in self.sides():
            visible = [self.within_sight(point) for point in points]
            self.sketch.line(visible, pen)
            self.sketch.spot(visible[-1], pen)
        if not self.expected:
            self.sketch.spot(self.tip, EXPECTED)
        return message("The arm as your answer places it, and where its tip should be.")


_KINDS: dict[str, Callable[[_Drawing], Message]] = {
    "tip": _Drawing.tips,
    "frame": _Drawing.frames,
    "arrows": _Drawing.arrows,
    "ellipses": _Drawing.ellipses,
    "polygons": _Drawing.polygons,
    "arm": _Drawing.arms,
}
