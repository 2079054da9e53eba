"""A tree written out again, so that a student sees how it was read: as LaTeX, and as plain text."""

from __future__ import annotations

import re
from collections.abc import Callable, Sequence

from grader.formulas.names import GREEK, plain_name
from grader.formulas.tree import Node

_LEVELS = {"sum": 1, "negative": 2, "product": 2, "power": 4, "transpose": 4}
_ATOM = 5
_NAME = re.compile(r"(.+?)(d?dot)?([0-9]*)")


def _sum(terms: Sequence[Node], written: Callable[[Node, int], str]) -> str:
    text = written(terms[0], 1)
    for term in terms[1:]:
        if term.kind == "negative":
            text += f" - {written(term.parts[0], 2)}"
        else:
            text += f" + {written(term, 2)}"
    return text


def as_text(node: Node, context: int = 0) -> str:
    """With every `*` and every comma. It is read back as the same value."""
    parts = node.parts
    match node.kind:
        case "sum":
            text = _sum(parts, as_text)
        case "negative":
            text = f"-{as_text(parts[0], 2)}"
        case "product":
            text = as_text(parts[0], 2) + "".join(map(_factor_text, parts[1:]))
        case "power":
            text = as_text(parts[0], _ATOM) + (node.text or "^") + as_text(parts[1], _ATOM)
        case "transpose":
            text = as_text(parts[0], _ATOM) + "'"
        case "call":
            text = f"{node.text}({', '.join(map(as_text, parts))})"
        case "index":
            text = f"{parts[0].text}({', '.join(span.text for span in parts[1:])})"
        case "matrix":
            text = "[" + "; ".join(", ".join(map(as_text, row.parts)) for row in parts) + "]"
        case _:
            text = node.text
    return f"({text})" if _LEVELS.get(node.kind, _ATOM) < context else text


def _factor_text(factor: Node) -> str:
    if factor.kind in ("reciprocal", "entrywise"):
        return (factor.text or "/") + as_text(factor.parts[0], 3)
    base = factor.parts[0] if factor.kind == "power" else factor
    if base.kind == "constant" and base.text != "pi":
        return f" {as_text(factor)}"
    return "*" + as_text(factor, 3)


def name_as_latex(name: str) -> str:
    r"""
    >>> print(*map(name_as_latex, ["θ_1", "qdot2", "detJ"]))
    \theta_{1} \dot{q}_{2} \mathrm{detJ}
    """
    parts = _NAME.fullmatch(plain_name(name))
    if parts is None:
        return r"\_"
    stem, dots, number = parts.groups("")
    if stem in GREEK.values():
        stem = f"\\{stem}"
    elif len(stem) > 1:
        stem = rf"\mathrm{{{stem}}}"
    stem = f"\\{dots}{{{stem}}}" if dots else stem
    return f"{stem}_{{{number}}}" if number else stem


def as_latex(node: Node, context: int = 0) -> str:
    parts = node.parts
    match node.kind:
        case "sum":
            text = _sum(parts, as_latex)
        case "negative":
            text = f"{{-{as_latex(parts[0], 2)}}}"
        case "product":
            text = _product_latex(parts)
        case "power":
            text = f"{{{as_latex(parts[0], _ATOM)}}}^{{{as_latex(parts[1])}}}"
        case "transpose":
            text = rf"{{{as_latex(parts[0], _ATOM)}}}^{{\mathrm{{T}}}}"
        case "call" if node.text == "sqrt":
            text = rf"\sqrt{{{as_latex(parts[0])}}}"
        case "call":
            text = rf"\mathrm{{{node.text}}}{{({', '.join(map(as_latex, parts))})}}"
        case "index":
            text = f"{as_latex(parts[0])}({', '.join(span.text for span in parts[1:])})"
        case "matrix":
            text = _matrix_latex(node)
        case "constant":
            text = {"pi": r"\pi ", "deg": r"\text{°}"}.get(node.text, rf"\mathrm{{{node.text}}}")
        case "number":
            text = re.sub(r"[eE]\+?(.*)", r" \\cdot 10^{\1}", node.text)
        case _:
            text = name_as_latex(node.text)
    return rf"\left({text}\right)" if _LEVELS.get(node.kind, _ATOM) < context else text


def _product_latex(factors: tuple[Node, ...]) -> str:
    if factors[0].kind == "negative":
        return f"{{-{_product_latex((factors[0].parts[0], *factors[1:]))}}}"
    text = as_latex(factors[0], 0 if factors[1].kind == "reciprocal" else 2)
    for factor in factors[1:]:
        if factor.kind == "reciprocal":
            text = rf"\frac{{{text}}}{{{as_latex(factor.parts[0])}}}"
        elif factor.kind == "entrywise":
            text += (r" \odot " if factor.text == ".*" else r" \oslash ") + as_latex(
                factor.parts[0], 3
            )
        else:
            written = as_latex(factor, 3)
            text += (r" \cdot " if re.match(r"\{*[\d.]", written) else r"\,") + written
    return text


def _matrix_latex(node: Node) -> str:
    rows = [row.parts for row in node.parts]
    is_nested = len(rows) == 1 and all(e.kind == "matrix" and len(e.parts) == 1 for e in rows[0])
    if is_nested:
        rows = [entry.parts[0].parts for entry in rows[0]]
    body = r" \\ ".join(" & ".join(map(as_latex, row)) for row in rows)
    return rf"\begin{{bmatrix}}{body}\end{{bmatrix}}" if body else "[]"
