"""What a working is made of, and how formulas and numbers are set so that they fit the page."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass
from typing import TypeAlias

import numpy as np
from numpy.typing import ArrayLike

from grader.solving import formulas
from grader.solving.formulas import Matrix, NoClosedForm
from grader.solving.notation import Notation, bracketed
from grader.wording.messages import Message
from reference.expression_syntax import Node

# In characters of a formula's plain text, as measured on a printed A4 page.
_LINE = 92
_THIRD_OF_A_PAGE = 900
_MOST_LISTED = 16  # entries one by one: a pose is still of use so, and a large Jacobian is not


class Maths:
    """Formulas in LaTeX, side by side as far as they fit."""

    def __init__(self, *latex: str) -> None:
        self.latex = latex


class Numbers(Maths):
    """Steps of the numeric example. They stand between its inputs and its answer."""


@dataclass(frozen=True)
class Aside:
    """A figure with the blocks that explain it."""

    svg: str
    blocks: list[Block]


@dataclass(frozen=True)
class Prose:
    """The instructor's own words."""

    markdown: str


Block: TypeAlias = Message | Maths | Aside | Prose


def either(conditions: Iterable[str]) -> Maths:
    return Maths(*(rf"\vee\qquad {line}" if k else line for k, line in enumerate(conditions)))


def fits(notation: Notation, matrix: Matrix) -> bool:
    """Whether it is short enough to print. A sum may take several lines."""
    lines = [line for entry in formulas.entries_of(matrix) for line in _lines(notation, entry)]
    lengths = [len(notation.text(line)) for line in lines]
    return max(lengths) <= _LINE and sum(lengths) <= _THIRD_OF_A_PAGE


def _lines(notation: Notation, entry: Node) -> list[Node]:
    """Parts of the entry that fill a line each, and add up to it."""
    if len(notation.text(entry)) <= _LINE:
        return [entry]
    lines = [formulas.ZERO]
    for term in formulas.terms_of(entry):
        longer = formulas.total([lines[-1], term])
        if lines[-1] == formulas.ZERO or len(notation.text(longer)) <= 0.8 * _LINE:
            lines[-1] = longer
        else:
            lines.append(term)
    return lines


def _broken(notation: Notation, entry: Node) -> str:
    first, *others = map(notation.latex, _lines(notation, entry))
    if not others:
        return first
    lines = [first, *(f"{{}} {'' if line.startswith('-') else '+'} {line}" for line in others)]
    return r"\begin{array}{l}" + r" \\ ".join(lines) + r"\end{array}"


def equations(notation: Notation, symbol: str, matrix: Matrix) -> list[str]:
    """`symbol = matrix`, or else each entry by itself."""
    if not fits(notation, matrix):
        raise NoClosedForm
    if len(formulas.entries_of(matrix)) == 1:
        return [f"{symbol} = {_broken(notation, matrix[0][0])}"]
    columns = formulas.transposed(matrix)
    width = sum(max(len(notation.text(entry)) for entry in column) + 3 for column in columns)
    if width <= _LINE + 3:
        return [f"{symbol} = {notation.matrix(matrix)}"]
    if len(matrix) * len(columns) > _MOST_LISTED:
        raise NoClosedForm
    is_pose = len(columns) > 2 and matrix[-1] == [
        *[formulas.ZERO] * (len(columns) - 1),
        formulas.ONE,
    ]
    whole = symbol if len(symbol) == 1 else f"{{({symbol})}}"
    return [
        f"{whole}_{{{row}{column if len(columns) > 1 else ''}}} = {_broken(notation, entry)}"
        for row, entries in enumerate(matrix[:-1] if is_pose else matrix, start=1)
        for column, entry in enumerate(entries, start=1)
    ]


def definitions(notation: Notation, matrices: Iterable[Matrix]) -> list[str]:
    """Of the named brackets in these formulas."""
    found = notation.definitions(e for matrix in matrices for e in formulas.entries_of(matrix))
    return [
        f"{notation.spelled(formulas.name(name))} = {notation.spelled(found[name])}"
        for name in notation.brackets
        if name in found
    ]


def figures(value: float, scale: float = 1.0) -> str:
    """To four decimals, or more where `scale` is small, without trailing zeros."""
    decimals = 4 + max(0, -1 - int(np.floor(np.log10(scale)))) if scale > 1e-9 else 4
    return f"{round(value, decimals) + 0.0:.{decimals}f}".rstrip("0").rstrip(".")


def numbers(values: ArrayLike) -> str:
    """A number, a vector as a column, or a matrix."""
    array = np.asarray(values, dtype=float)
    if not array.size:
        return r"\varnothing"
    rows, scale = array.reshape(-1, 1) if array.ndim < 2 else array, float(np.abs(array).max())
    return bracketed([[figures(value, scale) for value in row] for row in rows.tolist()])


def in_a_row(values: ArrayLike) -> str:
    """As `numbers`, but a vector as (1, 2, 3), which takes one line."""
    array = np.asarray(values, dtype=float)
    if array.ndim != 1 or len(array) < 2:
        return numbers(array)
    scale = float(np.abs(array).max())
    return "(" + r",\ ".join(f"{{{figures(value, scale)}}}" for value in array.tolist()) + ")"
