"""Points, lengths, directions and limits in words, as Markdown with maths."""

from __future__ import annotations

import math
import re
from collections.abc import Iterable, Sequence

import numpy as np

from grader.figures.lettering import format_number, to_latex
from grader.figures.robot_parts import Attachment, Offset
from grader.model.result import format_points
from grader.model.units import SI, Units
from grader.wording.messages import Message, Text, counted, message
from reference.arrays import Array
from reference.expression import Expression


def points_text(points: float) -> Message:
    if float(points).is_integer():
        return counted("{count} point", "{count} points", int(points))
    # Translators: for a number with decimals, such as 1.5.
    return message("{points} points", points=format_points(points))


def plain(text: str) -> str:
    """A name of the instructor's, made safe for a Markdown table."""
    return re.sub(r"[\\`*_\[\]<>|$&~]", lambda sign: f"&#{ord(sign[0])};", " ".join(text.split()))


def latex(value: Expression | str | float) -> str:
    return to_latex(format_number(value) if isinstance(value, float) else str(value))


def maths(value: Expression | str | float) -> str:
    return f"${latex(value)}$"


def vector_text(values: Iterable[Expression | float]) -> str:
    return "$(" + r",\ ".join("{" + latex(value) + "}" for value in values) + ")$"


def _in_degrees(angle: float) -> str | None:
    """The angle in degrees, if that is a round number."""
    degrees = round(math.degrees(angle), 1)
    return maths(f"{degrees + 0.0:g} deg") if abs(math.radians(degrees) - angle) < 1e-9 else None


def direction_text(vector: Array) -> Text:
    used = np.flatnonzero(abs(vector) > 1e-9)
    names = [maths(f"{'+' if vector[k] > 0 else '-'}{'xyz'[k]}0") for k in used]
    if len(used) == 1:
        return names[0]
    if len(used) == 2 and (angle := _in_degrees(math.atan2(*abs(vector[used[::-1]])))):
        return message(
            "({angle} from {first_axis} toward {second_axis})",
            angle=angle,
            first_axis=names[0],
            second_axis=names[1],
        )
    return vector_text(map(float, vector))


def _along(what: str, direction: Array) -> Message:
    # Translators: {what} is a length or an axis, and {direction} an axis.
    return message("{what} along {direction}", what=what, direction=direction_text(direction))


def way_text(offsets: Sequence[Offset]) -> Message:
    if not offsets:
        return message("same point")
    way, *steps = (_along(maths(offset.length), offset.direction) for offset in offsets)
    for step in steps:
        way = message("{steps}, then {step}", steps=way, step=step)
    return way


def axes_text(frame: Attachment, *, planar: bool) -> list[Text]:
    axes = zip("xy" if planar else "xyz", frame.axes.T, strict=False)
    return [_along(maths(f"{name}_{frame.name}"), axis) for name, axis in axes]


def limits_text(low: float, high: float, *, turns: bool, units: Units = SI) -> Message:
    low_degrees, high_degrees = _in_degrees(low), _in_degrees(high)
    if turns and low_degrees and high_degrees:
        return message("{low} to {high}", low=low_degrees, high=high_degrees)
    unit = units.angle if turns else units.length
    if unit == "deg":
        low, high = round(math.degrees(low), 3), round(math.degrees(high), 3)
    return message("{low} to {high}", low=maths(float(low)), high=f"{maths(float(high))} {unit}")
