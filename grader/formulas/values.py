"""Computes a tree for many cases at once.

A value's first axis is the case, or has length 1 where all cases share it. After that comes no
axis for a number, one for a list such as [a, b], and two for a matrix.
"""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from functools import reduce
from typing import Any

import numpy as np

from grader.formulas.brackets import unequal_rows
from grader.formulas.functions import ANGLES, ENTRYWISE, LENGTHS
from grader.formulas.tree import FormulaError, Node
from grader.model.arrays import Array
from grader.model.symbols import Symbols
from grader.wording.messages import message

MAX_SIDE = 32  # of a matrix
# Numbers that are computed on the way, for one case. Conditions are tried at far more points.
MAX_NUMBERS, MAX_NUMBERS_OF_CONDITIONS = 50_000, 5_000
# Whether a function takes degrees. In any other, an angle has the unit that it has outside.
_TAKES_DEGREES = {
    **dict.fromkeys(("sin", "cos", "tan", "cot", "sec", "csc", "degrees"), False),
    **dict.fromkeys(("sind", "cosd", "tand", "radians"), True),
}
_GIVE_ANGLES = ("asin", "acos", "atan", "atan2")
# What a student converts with: pi, 57.3 and 0.01745. Each may be rounded as far as 3.14 is.
_CONVERTERS, _ROUNDED = np.array([np.pi, 180 / np.pi, np.pi / 180]), 1e-3


class Scope:
    """The values of the symbols in some cases, and of the helpers that were computed so far."""

    def __init__(self, symbols: Symbols, cases: Sequence[Sequence[Any]]) -> None:
        self._symbols, self._cases = symbols, cases
        self._values: dict[str, Array] = {}
        self._in_degrees = symbols.per_radian != 1  # where the computation now stands
        self._left = MAX_NUMBERS_OF_CONDITIONS if symbols.conditions else MAX_NUMBERS
        self._helpers: dict[tuple[float, bool], Array] = {}  # by place, and whether in degrees
        self._with_pi: set[float] = set()  # the places of helpers such as `k = 180/pi`

    def define(self, place: float, tree: Node) -> None:
        """After `a = 30°`, the answer may be `a` in degrees, while `cos(a)` takes radians."""
        own, left = self._in_degrees, self._left
        if self._has_pi(tree):
            self._with_pi.add(place)
        value = self._helpers[place, own] = self.value(tree)
        if any(map(self._depends_on_the_unit, tree.walk())):
            self._in_degrees, self._left = not own, left
            value = self.value(tree)
            self._in_degrees = own
        self._helpers[place, not own] = value

    def _depends_on_the_unit(self, node: Node) -> bool:
        if node.kind == "helper":
            return self._helpers[node.number, True] is not self._helpers[node.number, False]
        if node.kind == "call":
            return node.text in _GIVE_ANGLES
        return node.kind == "constant" and node.text in ANGLES

    def _is_an_angle(self, node: Node) -> bool:
        if node.kind == "call" and node.text in _TAKES_DEGREES:
            return False
        return self._depends_on_the_unit(node) or any(map(self._is_an_angle, node.parts))

    def _has_pi(self, node: Node) -> bool:
        """Whether it is made with pi or 57.3, outside any function, and is no angle yet."""
        if node.kind == "call" or self._is_an_angle(node):
            return False
        if node.kind == "number":
            return bool((abs(node.number / _CONVERTERS - 1) < _ROUNDED).any())
        if node.kind == "helper":
            return node.number in self._with_pi
        return _is_pi(node) or any(map(self._has_pi, node.parts))

    def _is_worked_in_radians(self, node: Node) -> bool:
        """As `pi - acos(x)` and `acos(x) rad` are, whose values are yet to be converted."""
        angles = [part for part in node.parts if self._is_an_angle(part)]
        if node.kind == "product":
            has_a_unit = any(part.kind == "constant" for part in angles)
            return has_a_unit and (len(angles) > 1 or any(map(self._has_pi, node.parts)))
        others = [each for part in node.parts if self._has_pi(part) for each in part.walk()]
        divisors = [each for part in others if part.kind == "reciprocal" for each in part.walk()]
        return bool(angles) and any(map(_is_pi, others)) and not any(map(_is_pi, divisors))

    def _converts_by_itself(self, product: Node) -> bool:
        """As `acos(x) * 180/pi` does."""
        return self._is_an_angle(product) and any(map(self._has_pi, product.parts))

    def _in_radians(self, node: Node) -> Array:
        self._in_degrees = False
        value = self._computed(node)
        self._in_degrees = True
        return value

    def value(self, node: Node) -> Array:
        """Where the formula has no value, as in 1/0, that is infinite or NaN."""
        with np.errstate(all="ignore"):
            return self._value(node)

    def _symbol(self, name: str) -> Array:
        symbols = self._symbols
        cases = self._cases if symbols.varies(name) else self._cases[:1]
        try:
            return np.array([symbols.value(name, case) for case in cases], dtype=float)
        except (TypeError, ValueError):
            raise FormulaError(message("`{name}` is no number.", name=name)) from None

    def _constant(self, name: str) -> float:
        if name in LENGTHS:
            return LENGTHS[name] * self._symbols.per_metre
        if name in ANGLES:
            return ANGLES[name] / (ANGLES["deg"] if self._in_degrees else 1.0)
        return np.pi

    def _value(self, node: Node) -> Array:
        value = self._computed(node)
        self._left -= value[0].size
        if self._left < 0:
            raise FormulaError(message("It takes too long to compute."), node.line)
        return value

    def _computed(self, node: Node) -> Array:
        match node.kind:
            case "number" | "word":
                return np.array([float(node.number)])
            case "constant":
                return np.array([self._constant(node.text)])
            case "helper":
                return self._helpers[node.number, self._in_degrees]
            case "symbol":
                if node.text not in self._values:
                    self._values[node.text] = self._symbol(node.text)
                return self._values[node.text]
            case "matrix":
                rows = [[self._value(entry) for entry in row.parts] for row in node.parts]
                return _limited(_assembled(rows, node), node)
            case "index":
                return _picked(self._value(node.parts[0]), node)
            case "sum" | "product" if self._in_degrees and self._is_worked_in_radians(node):
                return np.degrees(self._in_radians(node))
            case "product" if self._in_degrees and self._converts_by_itself(node):
                return self._in_radians(node)
            case "product":
                return reduce(self._times, node.parts[1:], _operand(self._value(node.parts[0])))
        outside = self._in_degrees
        if node.kind == "call":
            self._in_degrees = _TAKES_DEGREES.get(node.text, outside)
        parts = [_operand(self._value(part)) for part in node.parts]
        self._in_degrees = outside
        match node.kind:
            case "sum":
                return reduce(lambda a, b: np.add(*_alike(a, b, node)), parts)
            case "negative":
                return -parts[0]
            case "transpose":
                return _as_matrix(parts[0]).swapaxes(1, 2) if parts[0].ndim > 1 else parts[0]
            case "power":
                return _power(parts[0], parts[1], node)
            case "call" if node.text == "diag":
                return _diagonal(parts[0], node)
        operands = _paired(parts[0], parts[1], node) if len(parts) == 2 else parts
        value = ENTRYWISE[node.text](*operands)
        return np.degrees(value) if self._in_degrees and node.text in _GIVE_ANGLES else value

    def _times(self, left: Array, factor: Node) -> Array:
        is_wrapped = factor.kind in ("reciprocal", "entrywise")
        right = _operand(self._value(factor.parts[0] if is_wrapped else factor))
        if factor.kind == "reciprocal" and right.ndim > 1:
            raise _no_inverse(factor)
        if factor.kind == "reciprocal" or (is_wrapped and factor.text == "./"):
            right = 1 / right
        self._left -= left[0].size
        if is_wrapped or min(left.ndim, right.ndim) == 1:
            return np.asarray(np.multiply(*_paired(left, right, factor)))
        first = _as_matrix(left)
        second = right[:, :, None] if right.ndim == 2 else right
        if left.ndim == 3 and right.ndim == 2 and left.shape[2] == 1:
            second = right[:, None]  # a column times a row
        if first.shape[2] != second.shape[1] or left.ndim == right.ndim == 2:
            raise _misfit(left, right, factor)
        return _operand(first @ second)


def _is_pi(node: Node) -> bool:
    return node.kind == "constant" and node.text == "pi"


def _operand(value: Array) -> Array:
    """Square brackets around one value only group it."""
    return value.reshape(len(value)) if value[0].size == 1 else value


def _as_matrix(value: Array) -> Array:
    """A list is a row."""
    return value.reshape(len(value), *(1,) * (3 - value.ndim), *value.shape[1:])


def _size(value: Array) -> str:
    return "×".join(map(str, _as_matrix(value).shape[1:]))


def _misfit(left: Array, right: Array, node: Node) -> FormulaError:
    said = message(
        "The sizes {first} and {second} do not fit together.",
        first=_size(left),
        second=_size(right),
    )
    return FormulaError(said, node.line)


def _no_inverse(node: Node) -> FormulaError:
    said = message("A matrix may be added, multiplied and transposed. Write out anything else.")
    return FormulaError(said, node.line)


def _alike(left: Array, right: Array, node: Node) -> tuple[Array, Array]:
    """In one shape. A list goes with a column as well as with a row."""
    if {left.ndim, right.ndim} == {2, 3} and left[0].size == right[0].size:
        shape = max(left.shape[1:], right.shape[1:], key=len)
        if 1 in shape:
            return left.reshape(len(left), *shape), right.reshape(len(right), *shape)
    if left.shape[1:] != right.shape[1:]:
        raise _misfit(left, right, node)
    return left, right


def _paired(left: Array, right: Array, node: Node) -> tuple[Array, Array]:
    """As `_alike`, but a number goes with anything."""
    if left.ndim == 1:
        return left.reshape(-1, *(1,) * (right.ndim - 1)), right
    if right.ndim == 1:
        return left, right.reshape(-1, *(1,) * (left.ndim - 1))
    return _alike(left, right, node)


def _power(base: Array, exponent: Array, node: Node) -> Array:
    if node.text != ".^" and max(base.ndim, exponent.ndim) > 1:
        raise _no_inverse(node)
    return np.asarray(np.power(*_paired(base, exponent, node)))


def _diagonal(entries: Array, node: Node) -> Array:
    if 1 not in _as_matrix(entries).shape[1:]:
        raise _no_inverse(node)
    flat = entries.reshape(len(entries), -1)
    return np.where(np.eye(flat.shape[1], dtype=bool), flat[:, None], 0.0)


def _limited(value: Array, node: Node) -> Array:
    if max(value.shape[1:]) > MAX_SIDE:
        raise _too_large(node)
    return value


def _too_large(node: Node) -> FormulaError:
    said = message("A matrix may have at most {limit} rows and columns.", limit=MAX_SIDE)
    return FormulaError(said, node.line)


def _joined(blocks: Sequence[Array], axis: int, node: Node) -> Array:
    if sum(block.shape[axis] for block in blocks) > MAX_SIDE:
        raise _too_large(node)
    cases = max(map(len, blocks))
    return np.concatenate([np.broadcast_to(b, (cases, *b.shape[1:])) for b in blocks], axis)


def _one_below_another(rows: Sequence[Array], node: Node) -> Array:
    for number, row in enumerate(rows, start=1):
        if row.shape[2] != rows[0].shape[2]:
            places = node.parts if len(node.parts) > 1 else node.parts[0].parts
            raise FormulaError(unequal_rows(number), places[number - 1].line)
    return _joined(rows, 1, node)


def _side_by_side(entries: Sequence[Array], node: Node) -> Array:
    height = max(_as_matrix(entry).shape[1] for entry in entries)
    blocks = [e[:, :, None] if e.ndim == 2 and height > 1 else _as_matrix(e) for e in entries]
    for block in blocks:
        if block.shape[1] != blocks[0].shape[1]:
            raise _misfit(blocks[0], block, node)
    return _joined(blocks, 2, node)


def _assembled(rows: Sequence[Sequence[Array]], node: Node) -> Array:
    if not rows:
        return np.zeros((1, 0))
    first, written = rows[0], node.parts[0].parts
    if len(rows) == 1 and all(entry.ndim == 2 for entry in first):
        if len(first) > 1 and any(entry.kind in ("helper", "symbol") for entry in written):
            said = message(
                "These lists could be rows or columns. Put `;` between rows, or write a column "
                "as `[a; b]`."
            )
            raise FormulaError(said, node.line)
        return _one_below_another([_as_matrix(entry) for entry in first], node)
    joined = _one_below_another([_side_by_side(row, node) for row in rows], node)
    return joined[:, 0] if len(rows) == 1 and joined.shape[1] == 1 else joined


def _picked(value: Array, node: Node) -> Array:
    """As MATLAB counts: from 1, with both ends of a span."""
    spans = [span.text for span in node.parts[1:]]
    if value.ndim == 1 and len(spans) == 1 and spans[0].isdigit():
        return value * int(spans[0])  # l1(2) is a product
    grid = _as_matrix(value)
    if len(spans) == 1 and 1 in grid.shape[1:]:
        spans = [":", spans[0]] if grid.shape[1] == 1 else [spans[0], ":"]
    chosen: list[slice] = []
    for span, size in zip(spans, grid.shape[1:], strict=False):
        ends = [1, size] if span == ":" else [int(end) for end in span.split(":")]
        if 1 <= ends[0] <= ends[-1] <= size:
            chosen.append(slice(ends[0] - 1, ends[-1]))
    if len(chosen) != 2:
        said = message(
            "A matrix of size {size} has no entry ({place}). Counting starts at 1.",
            size=_size(value),
            place=", ".join(span.text for span in node.parts[1:]),
        )
        raise FormulaError(said, node.line)
    return _operand(grid[:, chosen[0], chosen[1]])


def scope_of(
    symbols: Symbols, cases: Sequence[Sequence[Any]], helpers: Mapping[float, Node]
) -> Scope:
    """With the helpers computed, each of which comes after those that it uses."""
    scope = Scope(symbols, cases)
    for number, tree in helpers.items():
        scope.define(number, tree)
    return scope
