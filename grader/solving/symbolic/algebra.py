"""Polynomials in lengths, sines and cosines, with exact coefficients.

Each step's angle has its own sine and cosine, and sin² is always written 1 - cos². So equal
formulas are equal polynomials, and nothing needs a search for a simpler form.
"""

from __future__ import annotations

import math
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from fractions import Fraction
from typing import Any, TypeAlias

from sympy.polys.domains import QQ
from sympy.polys.rings import PolyRing

from grader.solving import formulas
from reference.expression import Expression
from reference.expression_syntax import Node

Poly: TypeAlias = Any  # sympy's PolyElement, which has no type annotations

QUARTER = math.pi / 2
TYPED = 2e-5  # 1.5708 and 3.1416 stand for π/2 and π


@dataclass(frozen=True, order=True)
class Angle:
    """Σ coefficient · symbol + constant. A symbol is (its place in a sum, its formula)."""

    terms: tuple[tuple[tuple[int, Node], float], ...] = ()
    constant: float = 0.0

    def plus(self, other: Angle, sign: int) -> Angle:
        weights = dict(self.terms)
        for symbol, weight in other.terms:
            weights[symbol] = weights.get(symbol, 0) + sign * weight
        terms = sorted((symbol, weight) for symbol, weight in weights.items() if weight)
        return Angle(tuple(terms), round(self.constant + sign * other.constant, 14))

    def usual(self) -> tuple[Angle, int, int]:
        """(a, sign, quarters) where this is sign · a + quarters · π/2, and a starts positive."""
        quarters = round(self.constant / QUARTER)
        if abs(self.constant - quarters * QUARTER) > TYPED:
            quarters, rest = 0, self
        else:
            rest = Angle(self.terms)
        leading = rest.terms[0][1] if rest.terms else rest.constant
        sign = -1 if leading < 0 else 1
        return Angle().plus(rest, sign), sign, quarters

    @property
    def node(self) -> Node:
        terms = [formulas.product([formulas.number(w), node]) for (_, node), w in self.terms]
        return formulas.total([*terms, angle_node(self.constant)])


def angle_node(radians: float) -> Node:
    """In degrees, if that is a round number."""
    degrees = round(math.degrees(radians), 1)
    if abs(math.radians(degrees) - radians) < 1e-9:
        return formulas.product([formulas.number(degrees), ("deg",)])
    return formulas.number(radians)


def exact(value: float) -> Fraction:
    """The decimal that was typed, without the dust of binary arithmetic."""
    return Fraction(f"{value:.12g}") if abs(value) > 1e-13 else Fraction(0)


def turned(cos: Any, sin: Any, quarters: int) -> tuple[Any, Any]:
    """The cosine and sine of an angle that is so many quarter turns larger."""
    for _ in range(quarters % 4):
        cos, sin = -sin, cos
    return cos, sin


def unknowns(node: Node) -> Iterator[Node]:
    """The parts in which a formula is a polynomial: names, and such as sqrt(2) or 1/l."""
    if node[0] in ("+", "-", "*", "neg"):
        for part in node[1:]:
            yield from unknowns(part)
    elif _divides_by_a_number(node) or _is_small_power(node):
        yield from unknowns(node[1])
    elif node[0] != "number":
        yield node


def _divides_by_a_number(node: Node) -> bool:
    return bool(node[0] == "/" and node[2][0] == "number")


def _is_small_power(node: Node) -> bool:
    return bool(node[0] == "^" and node[2] in map(formulas.number, (2, 3)))


class Algebra:
    """One robot's ring. Its generators are the `symbols`, then each angle's cosine and sine."""

    def __init__(self, symbols: Iterable[Node], angles: Iterable[Angle]) -> None:
        self.symbols = list(dict.fromkeys(symbols))
        self.angles = [angle for angle in dict.fromkeys(angles) if angle != Angle()]
        count = len(self.symbols) + 2 * len(self.angles)
        self.ring = PolyRing([f"x{k}" for k in range(count)], QQ)
        # Where each angle's cosine is among the generators. Its sine is next.
        self.cosines = range(len(self.symbols), count, 2)

    def constant(self, value: float) -> Poly:
        fraction = exact(value)
        return self.ring(QQ(fraction.numerator, fraction.denominator))

    def of(self, node: Node) -> Poly:
        kind = node[0]
        if kind == "number":
            return self.constant(node[1])
        if kind == "neg":
            return -self.of(node[1])
        if _divides_by_a_number(node):
            return self.of(node[1]).quo_ground(self.of(node[2]).LC)
        if _is_small_power(node):
            return self.of(node[1]) ** int(node[2][1])
        if kind in ("+", "-", "*"):
            left, right = self.of(node[1]), self.of(node[2])
            return left * right if kind == "*" else left + right if kind == "+" else left - right
        if node not in self.symbols:
            raise formulas.NoClosedForm
        return self.ring.gens[self.symbols.index(node)]

    def slope(self, poly: Poly, symbol: Node) -> Poly:
        """The derivative by a symbol, which may stand alone or in angles."""
        gens = self.ring.gens
        result = poly.diff(self.of(symbol)) if symbol in self.symbols else self.ring.zero
        for place, angle in zip(self.cosines, self.angles, strict=True):
            cos, sin = gens[place], gens[place + 1]
            rate = sum(weight for (_, node), weight in angle.terms if node == symbol)
            result += self.constant(rate) * (poly.diff(sin) * cos - poly.diff(cos) * sin)
        return self.reduced(result)

    def cos_sin(self, angle: Angle) -> tuple[Poly, Poly]:
        usual, sign, quarters = angle.usual()
        if usual == Angle():
            return turned(self.ring.one, self.ring.zero, quarters)
        place = self.cosines[self.angles.index(usual)]
        return turned(self.ring.gens[place], sign * self.ring.gens[place + 1], quarters)

    def reduced(self, poly: Poly) -> Poly:
        for place in self.cosines:
            poly = self.without_square(poly, place + 1, place)
        return poly

    def without_square(self, poly: Poly, removed: int, other: int) -> Poly:
        """With 1 - other² for each square of the generator `removed`."""
        while squares := {powers: k for powers, k in poly.items() if powers[removed] > 1}:
            lowered = {
                (*powers[:removed], powers[removed] - 2, *powers[removed + 1 :]): k
                for powers, k in squares.items()
            }
            rest = poly - self.ring.from_dict(squares)
            poly = rest + self.ring.from_dict(lowered) * (1 - self.ring.gens[other] ** 2)
        return poly

    def determinant(self, rows: Sequence[Sequence[Poly]]) -> Poly:
        """By expansion along the first row, which needs no division."""
        if not rows:
            return self.ring.one
        result = self.ring.zero
        for place, entry in enumerate(rows[0]):
            if entry:
                minor = [[*row[:place], *row[place + 1 :]] for row in rows[1:]]
                result += (-1) ** place * entry * self.determinant(minor)
        return self.reduced(result)


def angle_of(offset: Expression, joints: Iterable[tuple[int, str, float]], last: int) -> Angle:
    """A step's angle, from its joints' (index, name, coefficient). Params stand at place `last`."""
    terms = [((index, formulas.name(name)), weight) for index, name, weight in joints]
    if offset.constant is None:
        return Angle((*terms, ((last, offset.node), 1.0)))
    return Angle(tuple(terms), round(offset.constant, 14))
