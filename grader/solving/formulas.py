"""Formulas as trees of `reference.expression_syntax`: building, measuring and checking them."""

from __future__ import annotations

import math
from collections import Counter
from collections.abc import Iterable, Iterator, Mapping, Sequence
from typing import TypeAlias

import numpy as np
from numpy.typing import ArrayLike

from grader.errors import GraderFault
from reference.arrays import Array
from reference.expression import Expression
from reference.expression_syntax import Node

Matrix: TypeAlias = list[list[Node]]

ZERO: Node = ("number", 0.0)
ONE: Node = ("number", 1.0)


class NoClosedForm(Exception):
    """The formula is too long to be of use, or the robot has no exact one."""


def number(value: float) -> Node:
    return negated(("number", -float(value))) if value < 0 else ("number", float(value) + 0.0)


def name(text: str) -> Node:
    return ("name", text)


def negated(node: Node) -> Node:
    if node == ZERO:
        return ZERO
    if node[0] == "neg":
        inner: Node = node[1]
        return inner
    if node[0] in ("+", "-"):
        return total(map(negated, terms_of(node)))
    return ("neg", node)


def terms_of(node: Node) -> list[Node]:
    if node[0] == "+":
        return [*terms_of(node[1]), node[2]]
    if node[0] == "-":
        return [*terms_of(node[1]), negated(node[2])]
    return [node]


def factors_of(node: Node) -> list[Node]:
    return [*factors_of(node[1]), node[2]] if node[0] == "*" else [node]


def total(terms: Iterable[Node]) -> Node:
    result = ZERO
    for term in (inner for outer in terms for inner in terms_of(outer)):
        if result == ZERO:
            result = term
        elif term[0] == "neg":
            result = ("-", result, term[1])
        elif term != ZERO:
            result = ("+", result, term)
    return result


def product(factors: Iterable[Node]) -> Node:
    """With the sign in front, also that of a bracket in which every term is negative."""
    negative, kept = False, []
    for factor in factors:
        if all(term[0] == "neg" for term in terms_of(factor)):
            negative, factor = not negative, negated(factor)
        if factor == ZERO:
            return ZERO
        if factor != ONE:
            kept += factors_of(factor)
    weights = [factor[1] for factor in kept if factor[0] == "number"]
    if len(weights) > 1:
        others = [factor for factor in kept if factor[0] != "number"]
        kept = factors_of(product([number(float(f"{math.prod(weights):.15g}")), *others]))
    result = kept[0] if kept else ONE
    for factor in kept[1:]:
        result = ("*", result, factor)
    return negated(result) if negative else result


def with_powers(factors: Iterable[Node]) -> list[Node]:
    counts = Counter(factors)
    return [node if count == 1 else ("^", node, number(count)) for node, count in counts.items()]


def _sign_and_factors(node: Node) -> tuple[bool, list[Node]]:
    negative = all(term[0] == "neg" for term in terms_of(node))
    factors = []
    for factor in factors_of(negated(node) if negative else node):
        is_power = factor[0] == "^" and factor[2] in map(number, range(2, 10))
        factors += [factor[1]] * int(factor[2][1]) if is_power else [factor]
    return negative, factors


def quotient(above: Node, below: Node) -> Node:
    """With the factors that both have cancelled."""
    (top_negative, top), (bottom_negative, bottom) = map(_sign_and_factors, (above, below))
    for factor in list(bottom):
        if factor in top:
            top.remove(factor)
            bottom.remove(factor)
    result, divisor = product(with_powers(top)), product(with_powers(bottom))
    if result != ZERO and divisor != ONE:
        result = ("/", result, divisor)
    return negated(result) if top_negative != bottom_negative else result


def column(entries: Iterable[Node]) -> Matrix:
    return [[entry] for entry in entries]


def entries_of(matrix: Matrix) -> list[Node]:
    return [entry for row in matrix for entry in row]


def transposed(matrix: Matrix) -> Matrix:
    return [list(row) for row in zip(*matrix, strict=True)]


def times(matrix: Matrix, vector: Sequence[Node]) -> Matrix:
    return column(total(map(product, zip(row, vector, strict=True))) for row in matrix)


def parts_of(node: Node) -> Iterator[Node]:
    """The node and everything in it, the inner parts first."""
    if node[0] not in ("name", "number"):
        for part in node[1:]:
            yield from parts_of(part)
    yield node


def replaced(node: Node, replacements: Mapping[Node, Node]) -> Node:
    if node in replacements:
        return replacements[node]
    if node[0] in ("name", "number"):
        return node
    parts = [replaced(part, replacements) for part in node[1:]]
    if node[0] == "neg":
        return negated(parts[0])
    if node[0] == "*":
        return product(parts)
    if node[0] in ("+", "-"):
        return total([parts[0], parts[1] if node[0] == "+" else negated(parts[1])])
    return (node[0], *parts)


def size(node: Node) -> int:
    """How many symbols it has. A sine or cosine counts as one."""
    if node[0] in ("name", "number", "sin", "cos", "pi", "deg"):
        return 1
    return sum(size(part) for part in node[1:])


def evaluated(matrix: Matrix, values: Mapping[str, ArrayLike], count: int) -> Array:
    """(count, rows, columns), where each value is a number or one for each of `count` cases."""
    cells = [
        [np.broadcast_to(Expression(entry).evaluate(values), count) for entry in row]
        for row in matrix
    ]
    return np.moveaxis(np.array(cells), -1, 0)


def require_equal(
    matrix: Matrix, values: Mapping[str, ArrayLike], expected: Array, tolerance: float
) -> None:
    """`matrix` must give `expected` (cases, ...), to that share of the largest entry."""
    found = evaluated(matrix, values, len(expected)).reshape(expected.shape)
    if np.abs(found - expected).max() > tolerance * (np.abs(expected).max() or 1) + 1e-11:
        shown = "; ".join(Expression(entry).text for entry in entries_of(matrix))
        raise GraderFault(f"a derived formula disagrees with the reference code: {shown:.300}")
