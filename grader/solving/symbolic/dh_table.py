"""A DH table for any chain.

A DH frame follows the chain, turned against the chain's own frame by a constant rotation. Before
each joint it is turned so that z is the joint's axis, and before each link so that x runs along it.
That leaves motions about and along z and x alone, which are gathered into rows.
"""

from __future__ import annotations

import math
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from grader.errors import GraderFault
from grader.solving import formulas
from grader.solving.formulas import Matrix
from grader.solving.symbolic.algebra import QUARTER, TYPED, angle_node
from grader.solving.symbolic.arm import Arm
from reference import Robot
from reference.arrays import Array
from reference.expression import Expression
from reference.expression_syntax import Node, show
from reference.notations import DH_KEYS
from reference.transforms import rotation_exp

_X, _, _Z = np.eye(3)
_SMALL = 10 * TYPED


class _Motion(NamedTuple):
    key: str  # of a DH row
    amount: Node
    moves: bool = False


def _snapped(angle: float) -> float:
    quarters = QUARTER * round(angle / QUARTER)
    return quarters if abs(angle - quarters) < _SMALL else round(angle, 12)


def _least_turn(x: float, y: float) -> float:
    """About z, to bring the x axis onto the line along (x, y)."""
    angle = _snapped(math.atan2(y, x))
    return angle if -QUARTER < angle <= QUARTER else angle - math.copysign(math.pi, angle)


def _scaled(amount: Node, factor: float) -> Node:
    factor = round(factor) if abs(factor - round(factor)) < _SMALL else round(factor, 12)
    return formulas.product([formulas.number(factor), amount])


def _motions(arm: Arm) -> Iterator[_Motion]:
    own: Array = np.eye(3)  # the chain's frame in the DH frame

    def turn(key: str, angle: float) -> _Motion:
        nonlocal own
        own = rotation_exp(-angle * (_Z if key == "theta" else _X)) @ own
        return _Motion(key, angle_node(angle))

    for step in arm.robot.steps:
        axis, amount = np.array(step.axis), arm.amount(step)
        if step.rotation and not step.joints and step.offset.constant is not None:
            own = own @ rotation_exp(step.offset.constant * axis)
            continue
        x, y, _ = own @ axis
        is_aside = math.hypot(x, y) > _SMALL
        if step.rotation or step.joints:
            if is_aside:
                yield turn("theta", _least_turn(-y, x))
                _, y, z = own @ axis * (np.sign(step.joints[0][1]) if step.joints else 1)
                yield turn("alpha", _snapped(math.atan2(-y, z)))
            key = "theta" if step.rotation else "d"
            yield _Motion(key, _scaled(amount, float((own @ axis)[2])), bool(step.joints))
            continue
        yield _Motion("d", _scaled(amount, float((own @ axis)[2])))
        if is_aside:
            yield turn("theta", _least_turn(x, y))
            yield _Motion("a", _scaled(amount, float((own @ axis)[0])))


def _rows(arm: Arm, modified: bool) -> Matrix:
    first = ("a", "alpha") if modified else ("d", "theta")
    rows: list[list[_Motion]] = []
    for motion in _motions(arm):
        if motion.amount == formulas.ZERO:
            continue
        row = rows[-1] if rows else []
        is_late = motion.key in first and any(other.key not in first for other in row)
        if not rows or is_late or (motion.moves and any(other.moves for other in row)):
            rows.append([])
        rows[-1].append(motion)
    return [
        [formulas.total(m.amount for m in row if m.key == key) for key in DH_KEYS] for row in rows
    ]


def dh_table(arm: Arm, modified: bool) -> Matrix:
    """Rows of a, alpha, d and theta, checked by the tool point that they lead to."""
    spec, rows = arm.spec, _rows(arm, modified)
    if spec.dh_rows and spec.modified_dh == modified:  # the instructor's own, unless it is mounted
        own = [[Expression.parse(row[key]).node for key in DH_KEYS] for row in spec.dh_rows]
        rows = own if _leads_to_the_tool(arm, own, modified) else rows
    if not _leads_to_the_tool(arm, rows, modified):
        raise GraderFault("a derived DH table disagrees with the reference code")
    return rows


def _leads_to_the_tool(arm: Arm, rows: Matrix, modified: bool) -> bool:
    robot = Robot.from_dh([list(map(show, row)) for row in rows], arm.joints, modified)
    error = robot.pose(arm.samples.q, arm.samples.params)[:, :3, 3] - arm.frames[:, -1, :3, 3]
    return bool(np.abs(error).max() <= 2 * _SMALL * np.abs(arm.frames[..., :3, 3]).max())
