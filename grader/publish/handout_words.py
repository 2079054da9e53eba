"""Lengths, directions and limits in words, as Markdown with maths."""

from __future__ import annotations

import math
import re
from collections.abc import Iterable, Sequence

import numpy as np

from grader.figures.lettering import format_number, to_latex
from grader.figures.robot_parts import Attachment, Offset
from reference.arrays import Array
from reference.expression import Expression


def blocks(*texts: str) -> str:
    return "\n\n".join(text.strip() for text in texts if text.strip())


def table(headings: Sequence[str], rows: Iterable[Sequence[str]]) -> str:
    return "\n".join(f"| {' | '.join(row)} |" for row in (headings, [":--"] * len(headings), *rows))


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


def direction_text(vector: Array) -> str:
    used = np.flatnonzero(abs(vector) > 1e-9)
    names = [maths(f"{'+' if vector[k] > 0 else '-'}{'xyz'[k]}0") for k in used]
    if len(used) == 1:
        return names[0]
    if len(used) == 2 and (angle := _in_degrees(math.atan2(*abs(vector[used[::-1]])))):
        return f"({angle} from {names[0]} toward {names[1]})"
    return vector_text(map(float, vector))


def way_text(offsets: Sequence[Offset]) -> str:
    steps = [
        f"{maths(offset.length)} along {direction_text(offset.direction)}" for offset in offsets
    ]
    return ", then ".join(steps) or "same point"


def axes_text(frame: Attachment, count: int = 3) -> str:
    return ", ".join(
        f"{maths(f'{name}_{frame.name}')} along {direction_text(axis)}"
        for name, axis in zip("xyz"[:count], frame.axes.T, strict=False)
    )


def limits_text(low: float, high: float, *, turns: bool) -> str:
    degrees = _in_degrees(low), _in_degrees(high)
    if turns and all(degrees):
        return f"{degrees[0]} to {degrees[1]}"
    return f"{maths(float(low))} to {maths(float(high))} {'rad' if turns else 'm'}"
