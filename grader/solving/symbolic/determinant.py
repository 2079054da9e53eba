"""The determinant of a Jacobian in factors, found as one does by hand.

It does not change with the axes or the reference point. So choose those that give the most zeros,
split the matrix into blocks, and factor each block's determinant.
"""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import combinations, product

import numpy as np

from grader.model.arrays import Flags
from grader.solving import formulas
from grader.solving.formulas import Matrix, NoClosedForm
from grader.solving.symbolic.algebra import Algebra, Poly
from grader.solving.symbolic.arm import Arm, moved_jacobian
from reference.expression_syntax import Node

# Bounds on the work: the products in one block's expansion, and the terms that sympy factors.
_MOST_PRODUCTS = 100_000
_MOST_TERMS = 60
_LARGEST_MINOR, _MOST_MINORS = 4, 20

_Block = tuple[list[int], list[int]]  # rows and columns


@dataclass(frozen=True)
class Determinant:
    axes: int
    point: int
    matrix: Matrix  # the Jacobian in those axes and at that point
    factors: list[Node]  # each once, without the constant
    value: Node


def _blocks(filled: Flags, rows: list[int], columns: list[int]) -> list[_Block]:
    """The diagonal blocks, once rows and columns are put in block-triangular order."""
    for count in range(1, len(rows)):
        for chosen in combinations(rows, count):
            used = [column for column in columns if filled[chosen, column].any()]
            if len(used) == count:
                other_rows = [row for row in rows if row not in chosen]
                others = [column for column in columns if column not in used]
                return [(list(chosen), used), *_blocks(filled, other_rows, others)]
    return [(rows, columns)]


def _simplest(
    arm: Arm, rows: Sequence[int], points: Sequence[int]
) -> tuple[int, int, list[_Block]]:
    base = arm.robot.jacobian(arm.samples.q, arm.samples.params)
    wanted, choices = np.linalg.det(base[:, rows]), []
    for point, axes in product(points, arm.named_frames):
        matrix = moved_jacobian(base, arm.frames, axes, point)[:, rows]
        if np.abs(np.linalg.det(matrix) - wanted).max() > arm.tolerance * np.abs(wanted).max():
            continue  # with fewer than six rows, not every choice keeps the determinant
        filled = np.abs(matrix).max(axis=0) > arm.tolerance * np.abs(matrix).max()
        blocks = _blocks(filled, list(range(len(rows))), list(range(len(rows))))
        cost = sum(len(own) ** 3 for own, _ in blocks), int(filled.sum())
        choices.append((cost, (axes, point, blocks)))
    if not choices:
        raise NoClosedForm
    return min(choices, key=lambda choice: choice[0])[1]


def factored(algebra: Algebra, poly: Poly) -> list[Poly]:
    """Factors whose product is `poly`. A sine or cosine may hide in 1 - cos², so those go first."""
    factors, gens = [], algebra.ring.gens
    for place in algebra.cosines:
        for own, other in ((place + 1, place), (place, place + 1)):
            poly = algebra.without_square(poly, other, own)
            while poly and all(powers[own] for powers in poly):
                factors.append(gens[own])
                poly = poly.exquo(gens[own])
    poly = algebra.reduced(poly)
    if len(poly) > _MOST_TERMS:
        raise NoClosedForm
    if poly.is_ground:
        return [*factors, poly]
    constant, found = poly.factor_list()
    constant = algebra.ring(constant)
    for factor, power in found:
        # sympy makes the coefficients whole numbers, where a reader looks for the robot's lengths.
        if len({abs(weight) for weight in factor.values()}) > 1 and abs(constant.LC) != 1:
            scale = 10 ** len(str(max(abs(weight) for weight in factor.values())))
            factor, constant = factor.quo_ground(scale), constant * scale**power
        factors += [factor] * power
    return [*factors, constant]


def in_factors(arm: Arm, polys: Sequence[Poly]) -> tuple[Node, list[Node]]:
    """The product of `polys` as a formula, and its factors that are not plain numbers."""
    weight, nodes = 1.0, []
    for factor in (factor for poly in polys for factor in factored(arm.algebra, poly)):
        node = arm.shortener.node(factor)
        if formulas.terms_of(node)[0][0] == "neg":
            weight, node = -weight, formulas.negated(node)
        if node[0] == "number":
            weight *= node[1]
        else:
            nodes.append(node)

    def place(node: Node) -> tuple[bool, bool, bool, str]:
        moves = any(formulas.name(joint) in formulas.parts_of(node) for joint in arm.joints)
        return node[0] in ("+", "-"), moves, node[0] == "name", arm.notation.text(node)[::-1]

    nodes.sort(key=place)
    written = [formulas.number(float(f"{weight:.12g}")), *formulas.with_powers(nodes)]
    return formulas.product(written), list(dict.fromkeys(nodes))


def determinant(arm: Arm, rows: Sequence[int]) -> Determinant:
    axes, point, blocks = _simplest(arm, rows, arm.named_frames)
    polys = arm.jacobian_polys(axes, point)[list(rows)]
    order = np.zeros((len(rows), len(rows)))
    values = []
    for own_rows, columns in blocks:
        block = polys[np.ix_(own_rows, columns)]
        if np.prod([float(sum(map(len, row))) for row in block]) > _MOST_PRODUCTS:
            raise NoClosedForm
        values.append(arm.algebra.determinant(block.tolist()))
        order[own_rows, columns] = 1
    value, factors = in_factors(arm, [*values, arm.algebra.constant(np.linalg.det(order))])
    base = arm.robot.jacobian(arm.samples.q, arm.samples.params)
    arm.checked([[value]], np.linalg.det(base[:, rows]))
    return Determinant(axes, point, arm.jacobian(axes, point, rows), factors, value)


def minors(arm: Arm, rows: Sequence[int]) -> list[tuple[Node, list[Node]]]:
    """Of a J that is not square: each largest minor that is not zero, with its factors.

    J loses rank where they all vanish.
    """
    size, dof = min(len(rows), arm.robot.dof), arm.robot.dof
    if size > _LARGEST_MINOR or math.comb(dof, size) > _MOST_MINORS:
        raise NoClosedForm
    axes = arm.tool if 2 in rows or np.allclose(arm.frames[:, -1, 2, 2], 1) else 0
    polys = arm.jacobian_polys(axes, arm.tool)
    base = arm.robot.jacobian(arm.samples.q, arm.samples.params)
    matrices, found = moved_jacobian(base, arm.frames, axes, arm.tool), []
    for chosen, columns in product(combinations(rows, size), combinations(range(dof), size)):
        block = np.ix_(chosen, columns)
        expected = np.linalg.det(matrices[:, block[0], block[1]])
        if np.abs(expected).max() > arm.tolerance * np.abs(matrices).max() ** size:
            value, factors = in_factors(arm, [arm.algebra.determinant(polys[block].tolist())])
            found.append((arm.checked([[value]], expected)[0][0], factors))
    if not found:
        raise NoClosedForm
    return found


def rank_factors(arm: Arm, rows: Sequence[int]) -> list[Node]:
    """Formulas of which each makes J lose rank where it vanishes."""
    if len(rows) == arm.robot.dof:
        return determinant(arm, rows).factors
    first, *others = (factors for _, factors in minors(arm, rows))
    return [factor for factor in first if all(factor in factors for factors in others)]


def inverse(arm: Arm, axes: int, rows: Sequence[int]) -> Matrix:
    """J⁻¹ at the tool point: by cofactors in the simplest axes, and then turned."""
    if len(rows) > 3:
        raise NoClosedForm
    algebra, simplest = arm.algebra, _simplest(arm, rows, [arm.tool])[0]
    polys = arm.jacobian_polys(simplest, arm.tool)[list(rows)]
    turn = np.full((6, 6), 0, dtype=object)
    turn[:3, :3] = turn[3:, 3:] = arm.between(simplest, axes)[:3, :3]
    below, matrix = determinant(arm, rows).value, []
    for joint in range(len(rows)):
        minors = [
            np.delete(np.delete(polys, row, axis=0), joint, axis=1) for row in range(len(rows))
        ]
        cofactors = [
            factored(algebra, (-1) ** (row + joint) * algebra.determinant(minor.tolist()))
            for row, minor in enumerate(minors)
        ]
        shared = _taken_out([factors for factors in cofactors if all(factors)])
        entries = []
        for column in rows:
            terms = zip(cofactors, turn[list(rows), column], strict=True)
            above = sum((math.prod(factors) * entry for factors, entry in terms), algebra.ring.zero)
            entries.append(formulas.quotient(in_factors(arm, [*shared, above])[0], below))
        matrix.append(entries)
    base = arm.robot.jacobian(arm.samples.q, arm.samples.params)
    expected = np.linalg.inv(moved_jacobian(base, arm.frames, axes, arm.tool)[:, rows])
    return arm.checked(matrix, np.asarray(expected, dtype=float))


def _taken_out(products: list[list[Poly]]) -> list[Poly]:
    """Removes the factors that all the products have, which a sum of them would hide."""
    shared = []
    for factor in products[0][:-1]:
        if all(factor in factors[:-1] for factors in products):
            shared.append(factor)
            for factors in products:
                factors.remove(factor)
    return shared
