"""From text as it is typed or pasted to tokens."""

from __future__ import annotations

import re
import unicodedata
from typing import Literal, NamedTuple

_SIGNS = {
    **dict.fromkeys("−–—‐‑‒﹣－", "-"),
    **dict.fromkeys("·⋅×∙•∗✕@", "*"),
    **dict.fromkeys("÷∕⁄", "/"),
    **dict.fromkeys("´’′‘ᵀ⊤", "'"),
    **dict.fromkeys("º˚∘", "°"),
    **dict.fromkeys("≈≅≐∈", "="),
    **dict.fromkeys("$`", " "),
    "ˆ": "^",
    "√": " sqrt ",
    "∨": " or ",
    "∧": " and ",
    "ℓ": "l",
    "½": "(1/2)",
    "¼": "(1/4)",
    "¾": "(3/4)",
    "⅓": "(1/3)",
    "⅔": "(2/3)",
}
_TRANSLATION = str.maketrans(_SIGNS)
_RAISED = str.maketrans("⁰¹²³⁴⁵⁶⁷⁸⁹⁻⁺", "0123456789-+")
_COMMENT = re.compile(r"#|%|//")
_MATRIX = r"\{(?:[bpB]?matrix|array)\}"
_REWRITES = [
    (re.compile(pattern), replacement)
    for pattern, replacement in (
        (r"\\\\", ";"),
        (rf"\\begin{_MATRIX}(?:\{{[lcr|]+\}})?", "["),
        (rf"\\end{_MATRIX}", "]"),
        (r"\\(?:left|right|quad|qquad)\b|\\[,;! ]", " "),
        (r"\\(?:cdot|times)(?![a-z])", "*"),
        (r"\^\{?\\circ\}?", "°"),
        (r"\\pm(?![a-z])|\+/-", "±"),
        (r"\\(d?dot) ?(?:\{\\?(\w+)\}|\\?([a-z]+))", r" \2\3\1"),
        (r"\\top(?![a-z])", "T"),
        (r"\\(?=[A-Za-z])", "\0"),  # a command starts a new name, and is no space
        (r"_\{(\w+)\}", r"_\1"),
        (r"\b(?:np|numpy|sp|sym|sympy|smp|math)\.(?=[A-Za-z])", ""),
        (r"\.T\b|\.'|\^ ?T\b|\^\{T\}|\^'", "'"),
        (r"\*\*", "^"),
        (r"==|:=", "="),
        (r"\|\|", " or "),
        (r"&&", " and "),
        (r"&", ","),
        (r"(?<![\w)\]'])['\"“„]([A-Za-z][\w -]{0,40})['\"”“]", r"\1"),  # a word in quotes
    )
]
_TOKEN = re.compile(
    r"(?P<number>(?:[0-9]+(?:\.(?![*/^.])[0-9]*)?|\.[0-9]+)(?:[eE][-+]?[0-9]+)?)"
    r"|(?P<name>[^\W\d]\w*)|(?P<sign>\.[*/^]|\.\.\.|[^\s\0])"
)


class Token(NamedTuple):
    kind: Literal["number", "name", "sign", "break", "end"]  # a break is the end of a line
    text: str
    line: int
    spaced: bool = False  # whether a space stands before it


def tidy(text: str) -> str:
    """One spelling for each sign. Greek letters stay.

    >>> tidy("−l₁·θ̇₂²")
    '-l1*θdot2^(2)'
    """
    if not text.isascii():
        text = "".join(each for each in text if unicodedata.category(each) != "Cf")
        text = re.sub("[⁰¹²³⁴-⁹⁻⁺]+", lambda found: f"^({found[0].translate(_RAISED)})", text)
        text = re.sub("(?<=[A-Za-zθφ])\u0307", "dot", text)
        text = re.sub("(?<=[qθφ])\u0308", "ddot", text)
        text = unicodedata.normalize("NFKC", text.translate(_TRANSLATION))
    text = text.translate(_TRANSLATION).replace("\0", "\ufffd")
    for pattern, replacement in _REWRITES:
        text = pattern.sub(replacement, text)
    return text


def without_comment(line: str) -> str:
    return _COMMENT.split(line, maxsplit=1)[0]


def tokens_of(text: str, line: int = 0) -> list[Token]:
    """Of one line."""
    text, tokens = tidy(without_comment(text)), []
    for found in _TOKEN.finditer(text):
        before = text[max(found.start() - 2, 0) : found.start()].rstrip("\0")
        spaced = not before or before[-1].isspace()
        if found["number"]:
            tokens.append(Token("number", found[0], line, spaced))
        else:
            tokens.append(Token("name" if found["name"] else "sign", found[0], line, spaced))
    return tokens
