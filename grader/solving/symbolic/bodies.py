"""A robot's masses in its link frames, and the terms of its equation of motion."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from itertools import product
from typing import NamedTuple

import numpy as np

from grader.solving import formulas
from grader.solving.formulas import Matrix, NoClosedForm
from grader.solving.symbolic.algebra import Poly
from grader.solving.symbolic.arm import Arm, Polys
from reference.expression import ZERO, Expression
from reference.expression_syntax import Node
from reference.transforms import invert_pose

_MOST_PRODUCTS = 3000  # of terms, in one entry of the mass matrix


class Body(NamedTuple):
    link: int  # from 1
    mass: Expression
    centre: Sequence[Expression]
    inertia: Sequence[Sequence[Expression]]


def bodies(arm: Arm) -> list[Body]:
    """Those that move."""
    point = [[ZERO] * 3] * 3
    found = [Body(m.link, m.mass, m.at, m.inertia or point) for m in arm.spec.masses]
    moving = [place for place, step in enumerate(arm.robot.steps) if step.joints]
    for body in arm.robot.inertias:
        if body.step <= moving[0] or not (body.mass or np.any(body.inertia)):
            continue
        last = max(place for place in moving if place < body.step)
        link, step = next((k, s) for k, s in enumerate(arm.robot.link_steps, start=1) if s > last)
        pose = invert_pose(arm.frames[0, step]) @ arm.frames[0, body.step]
        rows = [pose[:3] @ [*body.centre, 1], *(pose[:3, :3] @ body.inertia @ pose[:3, :3].T)]
        centre, *inertia = ([Expression.parse(round(x, 12)) for x in row.tolist()] for row in rows)
        found.append(Body(link, Expression.parse(body.mass), centre, inertia))
    return found


def gravity_torques(arm: Arm, gravity: Sequence[float]) -> Matrix:
    size = max(map(abs, gravity))
    torques = arm.constants(np.zeros(arm.robot.dof))
    for body in bodies(arm) if size else []:
        velocity = arm.body_jacobian(arm.robot.link_steps[body.link - 1], body.centre, 0)[:3]
        for row, part in zip(velocity, gravity, strict=True):
            weight = arm.algebra.of(body.mass.node) * arm.algebra.constant(-part / size)
            torques += arm.scaled(row, weight)
    nodes = map(arm.shortener.node, arm.reduced(torques))
    return formulas.column(formulas.product([formulas.number(size), node]) for node in nodes)


def _products(arm: Arm, body: Body, i: int, j: int) -> Iterator[tuple[Expression, Poly, Poly]]:
    """The body's terms in entry (i, j) of M: a mass or inertia, and two velocities."""
    frame = arm.robot.link_steps[body.link - 1]
    rows = arm.body_jacobian(frame, body.centre, frame)
    for row in rows[:3]:
        yield body.mass, row[i], row[j]
    for a, b in product(range(3), repeat=2):
        yield body.inertia[a][b], rows[3 + a, i], rows[3 + b, j]


def _summed(arm: Arm, products: Sequence[tuple[Expression, Poly, Poly]]) -> Poly:
    if sum(len(left) * len(right) for _, left, right in products) > _MOST_PRODUCTS:
        raise NoClosedForm
    terms = (arm.algebra.of(weight.node) * left * right for weight, left, right in products)
    return arm.algebra.reduced(sum(terms, arm.algebra.ring.zero))


def _share(arm: Arm, body: Body, i: int, j: int) -> Node:
    """Multiplied out where that is shorter, as it is in the plane."""
    products = [p for p in _products(arm, body, i, j) if not p[0].is_zero and p[1] and p[2]]
    write = arm.shortener.node
    as_it_is = formulas.total(
        formulas.product([weight.node, *formulas.with_powers([write(left), write(right)])])
        for weight, left, right in products
    )
    try:
        return min(write(_summed(arm, products)), as_it_is, key=formulas.size)
    except NoClosedForm:
        return as_it_is


def mass_matrix(arm: Arm) -> Matrix:
    joints = range(arm.robot.dof)
    upper = {
        (i, j): formulas.total(_share(arm, body, i, j) for body in bodies(arm))
        for i in joints
        for j in joints[i:]
    }
    return [[upper[min(i, j), max(i, j)] for j in joints] for i in joints]


def coriolis_torques(arm: Arm, rates: Sequence[Node]) -> Matrix:
    """By Christoffel's symbols, with one term for each product of two rates."""
    joints = range(arm.robot.dof)
    matrix: Polys = arm.constants(np.zeros((len(joints), len(joints))))
    for i, j in product(joints, repeat=2):
        matrix[i, j] = _summed(arm, [p for b in bodies(arm) for p in _products(arm, b, i, j)])

    def term(i: int, j: int, k: int) -> Node:
        twice = arm.slope(matrix[i, j], k) + arm.slope(matrix[i, k], j) - arm.slope(matrix[j, k], i)
        factor = arm.shortener.node(twice.quo_ground(2) if j == k else twice)
        return formulas.product([factor, *formulas.with_powers([rates[j], rates[k]])])

    return formulas.column(
        formulas.total(term(i, j, k) for j in joints for k in joints[j:]) for i in joints
    )
