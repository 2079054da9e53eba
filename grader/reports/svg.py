"""The SVG elements of every drawing: the handout's figures and the feedback's pictures.

Points are complex numbers in pixels, with y downward. A style is SVG attributes, with `_` for `-`.
"""

from __future__ import annotations

from collections.abc import Iterable
from html import escape

from grader.wording.characters import one_line

Style = str | float


def number(value: float) -> str:
    return f"{round(value, 1) + 0.0:g}"  # adding 0.0 turns -0.0 into 0.0


def _attribute(value: Style) -> str:
    return escape(value) if isinstance(value, str) else f"{value:g}"


def element(name: str, markup: str = "", /, **style: Style) -> str:
    """An empty attribute is left out."""
    attributes = "".join(
        f' {key.replace("_", "-")}="{_attribute(value)}"'
        for key, value in style.items()
        if value != ""
    )
    return f"<{name}{attributes}>{markup}</{name}>" if markup else f"<{name}{attributes}/>"


def words(text: str) -> str:
    """Plain text as markup."""
    return escape(one_line(text))


def _route(points: Iterable[complex]) -> str:
    return "M" + " ".join(f"{number(point.real)},{number(point.imag)}" for point in points)


def line(points: Iterable[complex], **style: Style) -> str:
    return element("path", d=_route(points), **style)


def polygon(corners: Iterable[complex], **style: Style) -> str:
    return element("path", d=f"{_route(corners)}Z", **style)


def circle(centre: complex, radius: float, **style: Style) -> str:
    return element("circle", cx=number(centre.real), cy=number(centre.imag), r=radius, **style)


def text(baseline: complex, markup: str, **style: Style) -> str:
    return element("text", markup, x=number(baseline.real), y=number(baseline.imag), **style)


def arrow_head(tip: complex, back: complex) -> list[complex]:
    """The corners of a head that reaches from `tip` to `tip + back`."""
    return [tip, tip + back * (1 + 0.33j), tip + 0.82 * back, tip + back * (1 - 0.33j)]


def drawing(parts: Iterable[str], width: int, height: int, title: str, **style: Style) -> str:
    """A whole image. It runs left to right, whatever the page around it does."""
    return element(
        "svg",
        element("title", words(title)) + "".join(parts),
        viewBox=f"0 0 {width} {height}",
        width=width,
        height=height,
        role="img",
        direction="ltr",
        fill="none",
        stroke_linejoin="round",
        text_anchor="middle",
        **style,
    )
