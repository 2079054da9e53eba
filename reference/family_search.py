"""Finding every family of singular configurations, with no formula.

Many starts are moved onto the singular set. The points are grouped by the joints that their
condition depends on, and then by the values of the joints that turn out to be constant.
"""

from __future__ import annotations

from collections.abc import Callable, Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from reference.arrays import Array, Flags, Indices, Params
from reference.errors import ModelError
from reference.family import Family
from reference.joint_space import JointSpace, own_stream, per_case, take
from reference.robot import Robot
from reference.singular_set import CONVERGED, SingularSet

_STARTS_FOR_EACH_JOINT = 48
_SEEDS = 12
_CHILDREN = 6
# A family, or a constant value of a joint, is believed once this many points show it.
_WITNESSES = 3
# Joint values this close, in units, are the same root: a double root is known to about 1e-7.
_SAME = 1e-5


class _Points(NamedTuple):
    """Singular configurations within the limits. `cases` index the drawn params."""

    q: Array
    cases: Indices
    joints: Flags
    clearance: Array

    def only(self, chosen: Flags | Indices) -> _Points:
        return _Points(*(column[chosen] for column in self))  # type: ignore[arg-type]


def find_families(
    robot: Robot,
    rows: Sequence[int],
    limits: ArrayLike | None = None,
    draw_params: Callable[[int], Params] | None = None,
    rng: np.random.Generator | None = None,
) -> list[Family]:
    """The families within `limits` (n, 2), those on the fewest and earliest joints first.

    Singular means that `rows` of the geometric Jacobian in base axes have a rank below min(m, n).
    `draw_params(count)` gives that many values of each param that varies.

    >>> arm = Robot.from_chain("Rz(q1) Tx(0.5) Rz(q2) Tx(0.3)")
    >>> [(family.joints, family.branches) for family in find_families(arm, (0, 1))]
    [((1,), ((0.0,), (3.141592653589793,)))]
    """
    # Families of a redundant arm set two conditions at once, and have narrower basins.
    count = _STARTS_FOR_EACH_JOINT * max(robot.dof, 2) * (2 if robot.dof > len(rows) else 1)
    params = per_case(draw_params(count) if draw_params else None, count)
    singular = SingularSet(robot, rows, JointSpace(robot, limits, params))
    space, rng, cases = singular.space, own_stream(rng), np.arange(count)
    if singular.values(space.draw(rng, 16), take(params, cases[:16]))[:, -1].max() < 1e-10:
        raise ModelError(
            f"the robot is singular everywhere: its {len(rows)}×{robot.dof} Jacobian never has "
            f"rank {min(len(rows), robot.dof)} (is the task space the right one?)"
        )
    starts, movable = _starts(space, rng, count)
    points = _settle(singular, singular.approach(starts, params, movable), cases, params, rng)
    more = _settle(singular, *_children(space, points, count, rng), params, rng)
    points = _Points(*map(np.concatenate, zip(points, more, strict=True)))  # type: ignore[arg-type]
    families = [
        family
        for members in _groups(points.joints)
        for family in _families(singular, points.only(members), params)
    ]
    if not families:
        raise ModelError("the robot has no singularity within the limits of its joints")
    return sorted(families, key=lambda family: (len(family.joints), family.joints, family.idle))


def _starts(space: JointSpace, rng: np.random.Generator, count: int) -> tuple[Array, Array]:
    """Four kinds of start, so that no one kind's blind spot hides a family."""
    starts, kind = space.draw(rng, count), np.arange(count)[:, None] % 4
    # Near the corners of the limits, which a family may only just cut.
    starts = np.where(kind == 1, space.draw(rng, count, margin=1.0), starts)
    # Near quarter turns, where axes line up.
    quarters = np.where(space.revolute, np.round(starts / (np.pi / 2)) * (np.pi / 2), 0.0)
    starts = np.where((kind == 2) & (rng.random(starts.shape) < 0.4), quarters, starts)
    # With only a few joints free, so that the families of the others cannot attract.
    lots = rng.random(starts.shape)
    movable = (kind != 3) | (lots < 0.25) | (lots == lots.min(axis=1, keepdims=True))
    return starts + 0.02 * space.jitter(rng, count), movable.astype(np.float64)


def _settle(
    singular: SingularSet,
    starts: Array,
    cases: Indices,
    params: dict[str, Array],
    rng: np.random.Generator,
) -> _Points:
    """Project, with no regard to limits, and keep what lands within them."""
    space = singular.space
    q, smallest = singular.project(starts, take(params, cases))
    q, cases = q[smallest < CONVERGED], cases[smallest < CONVERGED]
    joints, clearance = singular.signature(q, take(params, cases))
    # Joints outside the condition may have strayed past their limits, and can be put anywhere.
    # Where families cross, the signature is too small, and this ends the singularity.
    q = np.where(joints, q, space.draw(rng, len(q)))
    still = singular.values(q, take(params, cases))[:, -1] < 1e-4
    q, inside = space.fold(q)
    return _Points(q, cases, joints, clearance).only(inside & still & joints.any(axis=1))


def _children(
    space: JointSpace, points: _Points, count: int, rng: np.random.Generator
) -> tuple[Array, Indices]:
    """New starts around the outlying points, which confirm a rare family or branch."""
    parents = [np.empty(0, dtype=np.intp)]
    for members in _groups(points.joints):
        group = points.only(members)
        unsure = np.isnan(_constants(space, group)).any(axis=1)
        if unsure.any():
            parents.append(members[unsure][_far_apart(space, group.only(unsure))])
    chosen = np.repeat(np.concatenate(parents), _CHILDREN)
    # Half keep their parent's params, since the family may exist only for such values.
    order = np.arange(len(chosen))
    cases = (points.cases[chosen] + order % 2 * (1 + order % _CHILDREN)) % count
    radius = np.array([0.05, 0.02, 0.003])[order % 3, None]
    return points.q[chosen] + radius * space.jitter(rng, len(chosen)), cases


def _families(singular: SingularSet, points: _Points, params: dict[str, Array]) -> list[Family]:
    """The families among points whose condition depends on the same joints: nearly always one."""
    if len(points.q) < _WITNESSES:
        return []
    space = singular.space
    constants = _constants(space, points)
    if constants.shape[1] > 1 and np.isnan(constants).all():
        idle = singular.idle_joints(points.q, take(params, points.cases))
        common = max(2 * _WITNESSES, len(idle) // 10)
        kinds = [members for members in _groups(idle) if len(members) >= common]
        if len(kinds) > 1:
            return [
                _family(space, points.only(members), constants[members], _indices(idle[members[0]]))
                for members in kinds
            ]
    return [_family(space, points, constants, None)]


def _family(
    space: JointSpace, points: _Points, constants: Array, idle: tuple[int, ...] | None
) -> Family:
    keys = np.nan_to_num(constants, nan=np.inf)
    groups = _groups(keys)
    groups = [members for members in groups if _believed(constants[members])] or groups
    return Family(
        joints=_indices(points.joints[0]),
        branches=tuple(
            tuple(None if np.isnan(value) else float(value) for value in constants[members[0]])
            for members in groups
        ),
        seeds=tuple(
            tuple(map(tuple, points.q[members][_far_apart(space, points.only(members))].tolist()))
            for members in groups
        ),
        clearances=tuple(float(np.median(points.clearance[members])) for members in groups),
        length=space.length,
        idle=idle,
    )


def _believed(constants: Array) -> bool:
    """A stray point that fits no constant is no branch of its own."""
    return len(constants) >= _WITNESSES or not np.isnan(constants).any()


def _constants(space: JointSpace, points: _Points) -> Array:
    """For the joints of the condition: the value, if other draws share it, and else NaN."""
    joints = np.flatnonzero(points.joints[0])
    constants = np.full((len(points.q), len(joints)), np.nan)
    for column, joint in enumerate(joints):
        values = points.q[:, joint]
        order = np.argsort(values, kind="stable")
        breaks = np.flatnonzero(np.diff(values[order]) > _SAME * space.units[joint]) + 1
        edges = np.concatenate([[0], breaks, [len(order)]])
        for k in np.flatnonzero(np.diff(edges) >= _WITNESSES):
            members = order[edges[k] : edges[k + 1]]
            if len(set(points.cases[members].tolist())) >= _WITNESSES:
                constants[members, column] = values[members[len(members) // 2]]
    return constants


def _far_apart(space: JointSpace, points: _Points) -> Indices:
    """A few of the points, each as far as can be from those before it in the condition's joints."""
    chosen, gaps = [0], np.full(len(points.q), np.inf)
    while len(chosen) < _SEEDS:
        offsets = space.difference(points.q, points.q[chosen[-1]])[:, points.joints[0]]
        gaps = np.minimum(gaps, np.abs(offsets).max(axis=1))
        if gaps.max() < _SAME:
            break
        chosen.append(int(np.argmax(gaps)))
    return np.array(chosen)


def _groups(keys: Array | Flags) -> list[Indices]:
    """The indices of equal rows, in the order of those rows."""
    groups: dict[tuple[float, ...], list[int]] = {}
    for index, key in enumerate(keys.tolist()):
        groups.setdefault(tuple(key), []).append(index)
    return [np.array(groups[key]) for key in sorted(groups)]


def _indices(flags: Flags) -> tuple[int, ...]:
    return tuple(np.flatnonzero(flags).tolist())
