"""A polynomial as a textbook writes it: c1 (l2 c2 + l3 c23), not four products.

Two fixed passes do it. Sums of angles are found among parallel axes, and then the symbol that
most terms share is taken out of them, over and over.
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Collection, Sequence
from fractions import Fraction
from typing import NamedTuple, TypeAlias

from grader.solving import formulas
from grader.solving.formulas import NoClosedForm
from grader.solving.symbolic.algebra import Algebra, Angle, Poly, turned
from reference.expression_syntax import Node

_MOST_TERMS = 30  # More never fit on a line, whatever is taken out of them.
_PARAM, _WAVE, _JOINT = range(3)  # the order within a product, as in l2 c2 q3


class _Symbol(NamedTuple):
    rank: int
    place: int = 0  # among the algebra's symbols
    angle: Angle = Angle()
    function: str = ""


_Terms: TypeAlias = dict[tuple[_Symbol, ...], Fraction]


def _wave(function: str, angle: Angle) -> _Symbol:
    return _Symbol(_WAVE, angle=angle, function=function)


class Shortener:
    """`parallel` lists the angles about each direction, from base to tool."""

    def __init__(
        self, algebra: Algebra, parallel: Sequence[Sequence[Angle]], joints: Collection[str]
    ) -> None:
        self.algebra, self.parallel = algebra, parallel
        self._generators = [
            _Symbol(_JOINT if node[0] == "name" and node[1] in joints else _PARAM, place)
            for place, node in enumerate(algebra.symbols)
        ]
        self._generators += [_wave(f, angle) for angle in algebra.angles for f in ("cos", "sin")]

    def node(self, poly: Poly) -> Node:
        return self._nested(self._merged(poly))

    def flat(self, poly: Poly) -> Node:
        """With no brackets, as the law of cosines is written, and the positive terms first."""
        terms = self._merged(poly)
        order = sorted(terms, key=lambda s: (terms[s] < 0, len(s), _reading_order(s)))
        return formulas.total(self._term(symbols, terms[symbols]) for symbols in order)

    def _merged(self, poly: Poly) -> _Terms:
        for place in self.algebra.cosines:  # s², where that is shorter than 1 - c²
            poly = min(poly, self.algebra.without_square(poly, place, place + 1), key=len)
        terms: _Terms = {}
        for powers, weight in poly.items():
            pairs = zip(self._generators, powers, strict=True)
            symbols = sorted(symbol for symbol, power in pairs for _ in range(power))
            terms[tuple(symbols)] = Fraction(int(weight.numerator), int(weight.denominator))
        for angles in self.parallel:
            for first, start in enumerate(angles):
                sums = {start}
                for angle in angles[first + 1 :]:
                    sums = {new for old in sorted(sums) for new in _merge(terms, old, angle)}
        if len(terms) > _MOST_TERMS:
            raise NoClosedForm
        return terms

    def _nested(self, terms: _Terms) -> Node:
        """Horner's scheme."""
        counts = Counter(symbol for symbols in terms for symbol in set(symbols))
        shared = min(counts, key=lambda s: (-counts[s], s.rank != _WAVE, s), default=None)
        if shared is None or counts[shared] == 1:
            return formulas.total(
                self._term(s, terms[s]) for s in sorted(terms, key=_reading_order)
            )
        inside = {_without(s, shared): weight for s, weight in terms.items() if shared in s}
        others = {s: weight for s, weight in terms.items() if shared not in s}
        inner = self._nested(inside)
        factors = formulas.product([self._symbol(shared), inner])
        taken_out = self._in_order(factors)
        own_first = not others or _first(terms.keys() - others.keys()) < _first(others)
        parts = [taken_out, self._nested(others)]
        return formulas.total(parts if own_first else parts[::-1])

    def _in_order(self, node: Node) -> Node:
        """A product with its numbers and lengths first."""
        if node[0] == "neg":
            return formulas.negated(self._in_order(node[1]))
        params = [self._symbol(symbol) for symbol in self._generators if symbol.rank == _PARAM]
        factors = sorted(
            formulas.factors_of(node), key=lambda f: (f[0] != "number", f not in params)
        )
        return formulas.product(formulas.with_powers(factors))

    def _term(self, symbols: tuple[_Symbol, ...], weight: Fraction) -> Node:
        factors = formulas.with_powers(map(self._symbol, symbols))
        return formulas.product([formulas.number(float(weight)), *factors])

    def _symbol(self, symbol: _Symbol) -> Node:
        if symbol.rank == _WAVE:
            return (symbol.function, symbol.angle.node)
        return self.algebra.symbols[symbol.place]


def _reading_order(symbols: tuple[_Symbol, ...]) -> tuple[list[int], list[_Symbol]]:
    """By the lengths, from base to tool, so that l2 c3 stands before l3."""
    return [symbol.place for symbol in symbols if symbol.rank != _WAVE], list(symbols)


def _first(terms: Collection[tuple[_Symbol, ...]]) -> tuple[list[int], list[_Symbol]]:
    return min(map(_reading_order, terms))


def _without(symbols: tuple[_Symbol, ...], removed: _Symbol) -> tuple[_Symbol, ...]:
    place = symbols.index(removed)
    return symbols[:place] + symbols[place + 1 :]


def _merge(terms: _Terms, a: Angle, b: Angle) -> set[Angle]:
    """Makes cos(a ± b) of ca cb ∓ sa sb, and sin(a ± b) of sa cb ± ca sb. Gives those angles."""
    made = set()
    for function, other, flip in (("cos", "sin", -1), ("sin", "cos", 1)):
        for symbols in list(terms):
            own, cos_b = _wave(function, a), _wave("cos", b)
            if symbols not in terms or own not in symbols or cos_b not in _without(symbols, own):
                continue
            rest = _without(_without(symbols, own), cos_b)
            partner = tuple(sorted((*rest, _wave(other, a), _wave("sin", b))))
            if partner == symbols or abs(terms.get(partner, 0)) != abs(terms[symbols]):
                continue
            weight = terms.pop(symbols)
            sign = flip * int(terms.pop(partner) / weight)
            made.add(_add_wave(terms, rest, weight, function, a.plus(b, sign)))
    return made


def _add_wave(
    terms: _Terms, rest: tuple[_Symbol, ...], weight: Fraction, function: str, angle: Angle
) -> Angle:
    usual, sign, quarters = angle.usual()
    # As complex numbers, 1 stands for the usual angle's cosine and i for its sine.
    value = turned(1, sign * 1j, quarters)[function == "sin"]
    if usual == Angle():
        symbols, weight = rest, weight * int(value.real)
    else:
        symbols = tuple(sorted((*rest, _wave("cos" if value.real else "sin", usual))))
        weight *= int(value.real + value.imag)
    terms[symbols] = terms.get(symbols, Fraction(0)) + weight
    if not terms[symbols]:
        del terms[symbols]
    return usual
