"""Arithmetic on numbers, `pi`, `deg` and names, read without `eval`."""

from __future__ import annotations

import math
import numbers
from collections.abc import Collection, Iterable, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np

from reference.arrays import Array, Params, as_array
from reference.errors import ModelError
from reference.expression_syntax import CONSTANTS, Node, parse, show

_ZERO: Node = ("number", 0.0)
_ONE: Node = ("number", 1.0)
# Floats throughout, so that a huge power overflows at once and never builds a huge integer.
_OPERATIONS: dict[str, Any] = {
    "+": np.add,
    "-": np.subtract,
    "*": np.multiply,
    "/": np.divide,
    "^": np.power,
    "neg": np.negative,
    "sqrt": np.sqrt,
    "sin": np.sin,
    "cos": np.cos,
}


@dataclass(frozen=True, repr=False)
class Expression:
    """A formula in named params.

    >>> length = Expression.parse("2*L + 0.5")
    >>> length.evaluate({"L": [1, 2]})
    array([2.5, 4.5])
    """

    node: Node

    @classmethod
    def parse(cls, source: object) -> Expression:
        """Read a text or a number. An Expression is returned as it is."""
        if isinstance(source, Expression):
            return source
        if isinstance(source, str):
            expression = cls(parse(source))
            if not expression.names:
                expression.evaluate()  # Refuses 1/0 where it is written.
            return expression
        if isinstance(source, bool) or not isinstance(source, float | numbers.Real):
            raise ModelError(f"expected a number or an expression, not {source!r:.60}")
        try:
            value = float(source)
        except OverflowError:
            value = math.inf
        if not math.isfinite(value):
            raise ModelError(f"expected a finite number, not {value}")
        return cls(("number", value + 0.0))

    @classmethod
    def combine(cls, terms: Iterable[tuple[float, Expression]]) -> Expression:
        """The sum of weight · expression, with like terms collected.

        >>> Expression.combine([(1, Expression.parse("a + b")), (-1, Expression.parse("a"))])
        Expression('b')
        """
        weights: dict[Node, float] = {}
        for weight, expression in terms:
            _collect(expression.node, float(weight), weights)
        total = _ZERO
        for node, weight in sorted(weights.items(), key=lambda term: term[1] < 0):
            if abs(weight) < 1e-15:
                continue
            size: Node = ("number", abs(weight))
            term = size if node == _ONE else node if size == _ONE else ("*", size, node)
            total = _join("+" if weight > 0 else "-", total, term)
        return cls(total)

    @cached_property
    def names(self) -> frozenset[str]:
        """The names that it reads."""
        return _names(self.node)

    @cached_property
    def constant(self) -> float | None:
        """Its value, or None if it has names."""
        if self.node[0] == "number":
            return float(self.node[1])
        return None if self.names else float(self.evaluate())

    @property
    def text(self) -> str:
        """A tidy spelling, which `parse` reads back."""
        return show(self.node)

    @property
    def is_zero(self) -> bool:
        """Whether it is the constant 0."""
        return self.constant == 0

    def evaluate(self, params: Params | None = None) -> Array:
        """Its value, broadcast over the params that it reads."""
        with np.errstate(all="ignore"):
            value = np.asarray(_evaluate(self.node, params or {}), dtype=np.float64)
        if not np.isfinite(value).all():
            raise ModelError(f'"{self.text}" has no finite value')
        return value

    def substitute(self, replacements: Mapping[str, Expression | str | float]) -> Expression:
        """The same formula with some names replaced, all at once."""
        nodes = {name: Expression.parse(new).node for name, new in replacements.items()}
        return Expression(_substitute(self.node, nodes))

    def split(self, joints: Collection[str]) -> tuple[Expression, dict[str, float]]:
        """The part without joints, and each joint's coefficient.

        >>> Expression.parse("L - 2*q1").split(["q1"])
        (Expression('L'), {'q1': -2.0})
        """
        try:
            offset, coefficients = _split(self.node, frozenset(joints))
        except _NotAffineError:
            raise ModelError(
                f'in "{self.text}", a joint may only be added, or multiplied by a plain number'
            ) from None
        if not all(map(math.isfinite, coefficients.values())):
            raise ModelError(f'"{self.text}" has no finite value')
        return Expression(offset), {name: c for name, c in coefficients.items() if c}

    def __neg__(self) -> Expression:
        return Expression(_negate(self.node))

    def __add__(self, other: Expression | str | float) -> Expression:
        return Expression(_join("+", self.node, Expression.parse(other).node))

    def __sub__(self, other: Expression | str | float) -> Expression:
        return Expression(_join("-", self.node, Expression.parse(other).node))

    def __mul__(self, factor: Expression | str | float) -> Expression:
        if self.is_zero:
            return self
        return Expression(("*", Expression.parse(factor).node, self.node))

    def __str__(self) -> str:
        return self.text

    def __repr__(self) -> str:
        return f"Expression({self.text!r})"


ZERO = Expression(_ZERO)


def evaluate_all(expressions: Sequence[Expression], params: Params) -> list[Array]:
    """As `evaluate` on each, but checked together: a check costs more than a short formula."""
    if not expressions:
        return []
    with np.errstate(all="ignore"):
        values = [np.asarray(_evaluate(e.node, params), dtype=np.float64) for e in expressions]
    if np.isfinite(np.concatenate(values, axis=None)).all():
        return values
    return [expression.evaluate(params) for expression in expressions]  # names the one at fault


class _NotAffineError(Exception):
    pass


def _names(node: Node) -> frozenset[str]:
    if node[0] == "name":
        return frozenset(node[1:])
    if node[0] == "number":
        return frozenset()
    return frozenset().union(*map(_names, node[1:]))


def _evaluate(node: Node, params: Params) -> Any:
    kind = node[0]
    if kind == "number":
        return node[1]
    if kind == "name":
        if node[1] not in params:
            raise ModelError(f'"{node[1]}" has no value')
        return as_array(params[node[1]], f'the param "{node[1]}"')
    if kind in CONSTANTS:
        return CONSTANTS[kind]
    return _OPERATIONS[kind](*(_evaluate(child, params) for child in node[1:]))


def _substitute(node: Node, nodes: Mapping[str, Node]) -> Node:
    if node[0] == "name":
        return nodes.get(node[1], node)
    if node[0] == "number":
        return node
    return (node[0], *(_substitute(child, nodes) for child in node[1:]))


def _negate(node: Node) -> Node:
    if node[0] == "number":
        return ("number", 0.0 - node[1])
    return node[1] if node[0] == "neg" else ("neg", node)


def _join(sign: str, left: Node, right: Node) -> Node:
    if right == _ZERO:
        return left
    if left == _ZERO:
        return right if sign == "+" else _negate(right)
    return (sign, left, right)


def _collect(node: Node, weight: float, weights: dict[Node, float]) -> None:
    kind = node[0]
    if kind in ("+", "-"):
        _collect(node[1], weight, weights)
        _collect(node[2], weight if kind == "+" else -weight, weights)
    elif kind == "neg":
        _collect(node[1], -weight, weights)
    elif kind == "*" and node[1][0] == "number":
        _collect(node[2], weight * node[1][1], weights)
    elif kind == "number":
        weights[_ONE] = weights.get(_ONE, 0.0) + weight * node[1]
    else:
        weights[node] = weights.get(node, 0.0) + weight


def _split(node: Node, joints: frozenset[str]) -> tuple[Node, dict[str, float]]:
    kind = node[0]
    if not _names(node) & joints:
        return node, {}
    if kind == "name":
        return _ZERO, {node[1]: 1.0}
    if kind == "neg":
        return _split(("-", _ZERO, node[1]), joints)
    if kind in ("+", "-"):
        (left, total), (right, more) = _split(node[1], joints), _split(node[2], joints)
        for name, value in more.items():
            total[name] = total.get(name, 0.0) + (value if kind == "+" else -value)
        return _join(kind, left, right), total
    if kind not in ("*", "/"):
        raise _NotAffineError
    moving, fixed = (node[2], node[1]) if kind == "*" and not _names(node[1]) else node[1:]
    factor = Expression(fixed).constant
    if factor is None:
        raise _NotAffineError
    if kind == "/":
        factor = 1 / factor if factor else math.inf
    offset, coefficients = _split(moving, joints)
    offset = _ZERO if offset == _ZERO else (kind, offset, fixed)
    return offset, {name: value * factor for name, value in coefficients.items()}
