"""One robot's formulas as LaTeX and as plain text, with the short forms c12 and s3."""

from __future__ import annotations

import re
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from fractions import Fraction
from functools import cached_property

from grader.figures.lettering import format_number, to_latex
from grader.solving import formulas
from grader.solving.formulas import Matrix
from reference.arrays import Array
from reference.expression import Expression
from reference.expression_syntax import Node, show


@dataclass(frozen=True)
class Notation:
    joints: Sequence[str] = ()
    params: Sequence[str] = ()
    brackets: Mapping[str, Node] = field(default_factory=dict)  # those that have a name, such as r
    symbols: Mapping[str, str] = field(default_factory=dict)  # LaTeX, where a name needs its own

    @cached_property
    def has_short_forms(self) -> bool:
        """Not where c12 could be misread as a param, as joint 12, or as other joints."""
        numbered = (
            re.sub(r"\D", "", joint) in ("", str(k)) for k, joint in enumerate(self.joints, 1)
        )
        taken = any(re.fullmatch(r"[cs]\d+", name) for name in (*self.joints, *self.params))
        return len(self.joints) < 10 and all(numbered) and not taken

    def short_form(self, node: Node) -> str | None:
        if node[0] not in ("sin", "cos") or not self.has_short_forms:
            return None
        terms, joints = formulas.terms_of(node[1]), [formulas.name(j) for j in self.joints]
        if not all(term in joints for term in terms):
            return None
        return str(node[0][0]) + "".join(str(joints.index(term) + 1) for term in terms)

    def shortened(self, node: Node) -> Node:
        """With names in place of the named brackets, and of the sines and cosines."""
        named: dict[Node, Node] = {}
        for letter, bracket in self.brackets.items():
            named[bracket] = formulas.name(letter)
            named[formulas.negated(bracket)] = formulas.negated(formulas.name(letter))
        return self.with_short_forms(formulas.replaced(node, named))

    def with_short_forms(self, node: Node) -> Node:
        short = {part: self.short_form(part) for part in formulas.parts_of(node)}
        return formulas.replaced(
            node, {old: formulas.name(new) for old, new in short.items() if new}
        )

    def definitions(self, nodes: Iterable[Node]) -> dict[str, Node]:
        """What `shortened` names in these formulas: the short forms first, then the brackets."""
        nodes = list(nodes)
        used = {part for node in nodes for part in formulas.parts_of(self.shortened(node))}
        short = {
            name: part
            for node in nodes
            for part in formulas.parts_of(node)
            if (name := self.short_form(part))
        }
        ordered = sorted(short, key=lambda name: (len(name), name[1:], name[0]))
        brackets = {
            letter: self.with_short_forms(bracket)
            for letter, bracket in self.brackets.items()
            if formulas.name(letter) in used
        }
        return {name: short[name] for name in ordered} | brackets

    def checked(
        self, matrix: Matrix, values: Mapping[str, Array], expected: Array, tolerance: float
    ) -> Matrix:
        """`matrix`, once the form in which it is printed gives `expected` (cases, ...)."""
        known = dict(values)
        for name, node in self.definitions(formulas.entries_of(matrix)).items():
            known[name] = Expression(node).evaluate(known)
        printed = [[self.shortened(entry) for entry in row] for row in matrix]
        formulas.require_equal(printed, known, expected, tolerance)
        return matrix

    def size(self, node: Node) -> int:
        return formulas.size(self.shortened(node))

    def text(self, node: Node) -> str:
        return show(self.shortened(node))

    def latex(self, node: Node) -> str:
        return self.spelled(self.shortened(node))

    def spelled(self, node: Node) -> str:
        """LaTeX of the tree as it is."""
        kind = node[0]
        if kind == "name":
            return self.symbols.get(node[1]) or to_latex(node[1])
        if kind == "number":
            return _number(node[1])
        if kind in ("pi", "deg"):
            return r"\pi " if kind == "pi" else r"\text{°}"
        if kind == "neg":
            return "-" + self._bracketed(node[1], "+", "-", "neg")
        if kind in ("+", "-"):
            return f"{self.spelled(node[1])} {kind} {self._bracketed(node[2], '+', '-', 'neg')}"
        if kind == "*":
            left, right = (self._bracketed(part, "+", "-", "neg") for part in node[1:])
            gap = r" \cdot " if right[0].isdigit() else r"\," if node[2] != ("deg",) else ""
            return left + gap + right
        if kind == "/":
            return rf"\frac{{{self.spelled(node[1])}}}{{{self.spelled(node[2])}}}"
        if kind == "^":
            base = self._bracketed(node[1], "+", "-", "*", "/", "^", "neg", "sin", "cos")
            base = base if node[1][0] == "name" else f"{{{base}}}"
            return f"{base}^{{{self.spelled(node[2])}}}"
        if kind == "sqrt":
            return rf"\sqrt{{{self.spelled(node[1])}}}"
        return rf"\{kind} {self._bracketed(node[1], '+', '-', '*', 'neg')}"

    def _bracketed(self, node: Node, *kinds: str) -> str:
        return f"({self.spelled(node)})" if node[0] in kinds else self.spelled(node)

    def matrix(self, matrix: Matrix) -> str:
        return bracketed([[self.latex(entry) for entry in row] for row in matrix])


def _number(value: float) -> str:
    """As a fraction where its decimals never end, as with the third of a rod's inertia."""
    fraction = Fraction(value).limit_denominator(24)
    if round(value, 6) != value and abs(fraction - value) < 1e-11 and 100 % fraction.denominator:
        return rf"\frac{{{fraction.numerator}}}{{{fraction.denominator}}}"
    return format_number(value)


def bracketed(rows: Sequence[Sequence[str]]) -> str:
    """Cells of LaTeX as a matrix. A single cell stands alone."""
    if len(rows) == 1 == len(rows[0]):
        return rows[0][0]
    lines = r" \\ ".join(" & ".join(f"{{{cell}}}" for cell in row) for row in rows)
    return rf"\begin{{bmatrix}} {lines} \end{{bmatrix}}"
