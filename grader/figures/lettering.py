"""Formulas such as "2*l1 + q_wrist", set as a textbook would: in SVG, and in LaTeX."""

from __future__ import annotations

import re
import unicodedata
from dataclasses import dataclass
from html import escape

from grader.wording.characters import one_line

SIZE = 18.0
_SMALL = 0.7
_GREEK = dict(
    zip(
        "alpha beta gamma delta epsilon eta theta lambda mu pi rho sigma tau phi psi omega".split(),  # noqa: SIM905
        "αβγδεηθλμπρστφψω",
        strict=True,
    )
)
_TOKEN = re.compile(r"(?P<number>\d+\.?\d*(?:e[-+]?\d+)?)|(?P<name>[^\W\d]\w*)|\S")
_SUBSCRIPTED = re.compile(rf"({'|'.join(_GREEK)}|[^\W\d_])(?:_?(\d+)|_([^\W_]+))?")


def format_number(value: float) -> str:
    """Six decimals at most: far finer than any tolerance, and free of rounding dust."""
    if 1e-9 < abs(value) < 1e-3:
        return f"{value:.12f}".rstrip("0")
    return f"{round(value, 6) + 0.0:.6f}".rstrip("0").rstrip(".")


def _tokens(formula: str) -> list[tuple[str, str, str]]:
    """(kind, text, subscript), where the kind is "letter", "word" or "sign"."""
    tokens: list[tuple[str, str, str]] = []
    formula = re.sub(r"\s*\*?\s*\bdeg\b", "°", formula)
    formula = re.sub(r"(?<![\w.])([\d.]+)\s*\*\s*(?=[^\W\d]|\()", r"\1 ", formula)
    for match in _TOKEN.finditer(formula):
        text = match[0]
        if match["number"]:
            tokens.append(("sign", format_number(float(text)), ""))
        elif letter := _SUBSCRIPTED.fullmatch(text):
            tokens.append(("letter", letter[1], letter[2] or letter[3] or ""))
        elif match["name"]:
            tokens.append(("word", text, ""))
        else:
            binary = text in "+-" and tokens and tokens[-1][1] not in ("(", "*", "/", "^")
            tokens.append(("sign", f" {text} " if binary else text, ""))
    return tokens


def to_latex(formula: str) -> str:
    """The formula without dollar signs."""
    signs = {"*": r"\cdot ", "°": r"^\circ ", "^": r"\wedge "}
    parts = []
    for kind, text, subscript in _tokens(formula):
        if kind == "word":
            parts.append(r"\mathrm{" + text.replace("_", r"\_") + "}")
        elif kind == "letter":
            letter = f"\\{text}" if text in _GREEK else text
            parts.append(f"{letter}_{{{subscript}}}" if subscript else f"{letter} ")
        else:
            parts.append(signs.get(text, text))
    return re.sub(r"\\wedge ([\d.]+)", r"^{\1}", "".join(parts)).strip()


def _width(text: str) -> float:
    """In ems, on the generous side, since the reader's font is not known."""
    return sum(
        0.32 if letter in " .,:;ijl()/" else 0.9 if letter in "mwMW" else _broad_width(letter)
        for letter in text
    )


def _broad_width(letter: str) -> float:
    if unicodedata.east_asian_width(letter) in "WF":
        return 1.05
    return 0.74 if letter.isupper() else 0.53 if letter.isascii() and letter != "+" else 0.62


@dataclass(frozen=True)
class Lettering:
    """The content of an SVG text element, and the room that it needs."""

    markup: str
    width: float
    height: float
    size: float

    @classmethod
    def words(cls, text: str, size: float = 14) -> Lettering:
        text = one_line(text)
        return cls(escape(text), _width(text) * size, 1.25 * size, size)

    @classmethod
    def formula(cls, formula: str) -> Lettering:
        parts, width, lowered = [], 0.0, False
        for kind, text, subscript in _tokens(formula):
            shown = _GREEK.get(text, text).replace("-", "−").replace("*", "·")
            style = ' font-style="italic"' if kind == "letter" else ""
            back = ' dy="-4"' if lowered else ""
            parts.append(f"<tspan{style}{back}>{escape(shown)}</tspan>")
            if lowered := bool(subscript):
                small = f"{SIZE * _SMALL:g}"
                parts.append(f'<tspan dy="4" font-size="{small}">{escape(subscript)}</tspan>')
            width += _width(shown) + _SMALL * _width(subscript)
        return cls("".join(parts), width * SIZE, 1.25 * SIZE, SIZE)
