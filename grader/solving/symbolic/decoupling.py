"""Inverse kinematics by hand: equations that give one joint after the other.

The target's coordinates in each link's frame, and sums of their squares, are set equal to what the
rest of the chain gives. The shortest equation with a single unknown joint is solved first.
"""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import combinations

import numpy as np

from grader.solving import formulas
from grader.solving.formulas import Matrix, NoClosedForm
from grader.solving.symbolic.algebra import Poly
from grader.solving.symbolic.arm import TARGET, Arm
from reference.arrays import Array
from reference.expression_syntax import Node
from reference.transforms import invert_pose

_MOST_TERMS = 12  # of a coordinate that is squared


@dataclass(frozen=True)
class Decoupled:
    offset: Matrix  # the point that is placed first, in the tool frame
    stages: list[tuple[int, list[tuple[Node, Node]]]]  # a joint, and the equations that give it
    remaining: list[int]  # the joints that only turn the tool about that point


@dataclass(frozen=True)
class _Equation:
    frame: int
    lefts: tuple[Poly, ...]  # one coordinate, or several whose squares are summed
    right: Poly
    difference: Poly


def _joints_in(arm: Arm, poly: Poly) -> dict[int, int]:
    """Each joint that it depends on, with its degree in that joint's value, or cosine and sine."""
    algebra, found = arm.algebra, {}
    for joint, name in enumerate(map(formulas.name, arm.joints)):
        places = [place for place, symbol in enumerate(algebra.symbols) if symbol == name]
        for place, angle in zip(algebra.cosines, algebra.angles, strict=True):
            if any(symbol == name for (_, symbol), _ in angle.terms):
                places += [place, place + 1]
        if degree := max((sum(powers[k] for k in places) for powers in poly), default=0):
            found[joint] = degree
    return found


def _centre(arm: Arm) -> int:
    """The frame whose origin is fixed to the tool and depends on the fewest joints."""
    seen = (invert_pose(arm.frames[:, -1:]) @ arm.frames)[..., :3, 3]
    moved = arm.robot.step_frames(np.roll(arm.samples.q, 1, axis=0), arm.samples.params)
    again = (invert_pose(moved[:, -1:]) @ moved)[..., :3, 3]
    return int(np.argmax(np.abs(seen - again).max(axis=(0, 2)) < 1e-9))


def _equations(arm: Arm, centre: int, size: int) -> Iterator[_Equation]:
    algebra, target = arm.algebra, arm.constants(np.ones(4))
    for index, name in enumerate(TARGET):
        target[index] = algebra.of(formulas.name(name))
    for frame in (0, *(step for step in arm.robot.link_steps if step < centre)):
        sides = []
        for left, right in zip(
            arm.between(frame, 0)[:3] @ target, arm.between(frame, centre)[:3, 3], strict=True
        ):
            terms = [algebra.ring.from_dict({powers: k}) for powers, k in right.items()]
            fixed = sum((term for term in terms if not _joints_in(arm, term)), algebra.ring.zero)
            if size == 3 or not left.degree(target[2]):  # in the plane, z is not given
                sides.append((left - fixed, right - fixed))
                yield _Equation(frame, (left,), right, left - right)
        sides = [side for side in sides if side[1] and max(map(len, side)) <= _MOST_TERMS]
        for chosen in (*combinations(sides, 2), *combinations(sides, 3)):
            left, right = (algebra.reduced(sum(side[k] ** 2 for side in chosen)) for k in (0, 1))
            yield _Equation(frame, tuple(side[0] for side in chosen), right, left - right)


def _only_unknown(arm: Arm, equation: _Equation, unknown: set[int]) -> int | None:
    degrees = _joints_in(arm, equation.difference)
    shown = {
        j for poly in (*equation.lefts, equation.right) for j in _joints_in(arm, poly)
    } & unknown
    if len(shown) != 1 or not shown <= degrees.keys():
        return None
    (joint,) = shown
    return joint if degrees[joint] <= (1 if arm.robot.revolute[joint] else 2) else None


def _differ(arm: Arm, pair: tuple[_Equation, _Equation], joint: int, centre: int) -> bool:
    """Whether the two say different things about the joint's cosine and sine."""
    if not arm.robot.revolute[joint]:
        return False
    differences = [[arm.shortener.node(equation.difference)] for equation in pair]
    values = _values(arm, centre)
    slopes = [
        formulas.evaluated(differences, values | {arm.joints[joint]: angle}, len(arm.samples))
        for angle in (arm.samples.q[:, joint] + 1, arm.samples.q[:, joint] + 2)
    ]
    matrices = np.concatenate(slopes, axis=-1)
    return bool(np.abs(np.linalg.det(matrices)).max() > 1e-3 * np.abs(matrices).max() ** 2)


def _values(arm: Arm, centre: int) -> dict[str, Array]:
    target = dict(zip(TARGET, arm.frames[:, centre, :3, 3].T, strict=True))
    return arm.values(arm.samples.q, arm.samples.params) | target


def _written(arm: Arm, equation: _Equation, centre: int) -> tuple[Node, Node]:
    lefts = [arm.shortener.flat(left) for left in equation.lefts]
    squares = formulas.total(("^", left, formulas.number(2)) for left in lefts)
    left, right = squares, arm.shortener.flat(equation.right)
    if len(lefts) == 1:
        left, right = lefts[0], arm.shortener.node(equation.right)
    values = _values(arm, centre)
    size = np.abs(arm.frames[..., :3, 3]).max(axis=(1, 2)) ** min(len(lefts), 2)
    values["size"] = size  # so that two sides that are both zero are compared on the robot's scale
    balance = formulas.total([left, formulas.negated(right), formulas.name("size")])
    arm.notation.checked([[balance]], values, size, arm.tolerance)
    return left, right


def decoupled(arm: Arm, size: int, with_rotation: bool) -> Decoupled:
    """For a target of `size` coordinates."""
    rates = [abs(rate) for step in arm.robot.steps for _, rate in step.joints]
    if rates != [1] * arm.robot.dof or {*TARGET, "size"} & {*arm.notation.params, *arm.joints}:
        raise NoClosedForm
    centre = _centre(arm) if with_rotation else arm.tool
    unknown = {j for poly in arm.between(0, centre)[:size, 3] for j in _joints_in(arm, poly)}
    remaining = sorted(set(range(arm.robot.dof)) - unknown)
    if not unknown or len(unknown) > size:
        raise NoClosedForm
    equations, stages = list(_equations(arm, centre, size)), []
    while unknown:
        solvable = [(e, j) for e in equations if (j := _only_unknown(arm, e, unknown)) is not None]
        if not solvable:
            raise NoClosedForm
        best, joint = min(solvable, key=lambda pair: (len(pair[0].difference), pair[0].frame))
        # Two coordinates in one joint settle its angle, where one leaves two.
        groups = [
            [e for e, j in solvable if j == joint and e.frame == frame and len(e.lefts) == 1]
            for frame in sorted({e.frame for e, _ in solvable})
        ]
        pairs = [pair for group in groups for pair in combinations(group, 2)]
        independent = (pair for pair in pairs if _differ(arm, pair, joint, centre))
        chosen = min(
            independent, key=lambda pair: sum(len(e.difference) for e in pair), default=(best,)
        )
        stages.append((joint, [_written(arm, equation, centre) for equation in chosen]))
        unknown.remove(joint)
    offset = formulas.column(row[3] for row in arm.transform(arm.tool, centre)[:size])
    return Decoupled(offset, stages, remaining)
