"""Finding every family of singular configurations, with no formula.

Many starts are moved onto the singular set. The points are grouped by the joints that their
condition depends on, and then by the values of the joints that turn out to be constant.
"""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from reference.arrays import Array, Flags, Indices, Params
from reference.errors import ModelError
from reference.expression import Expression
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
# A root that is this far from all other points, in units, is not just a stretch of a curve.
_APART = 1e-2


class _Points(NamedTuple):
    """Singular configurations. `cases` index the drawn params."""

    q: Array
    cases: Indices
    joints: Flags
    clearance: Array
    #: The other joints have no effect beyond that of rounded constants.
    exact: Flags

    def only(self, chosen: Flags | Indices) -> _Points:
        return _Points._make(column[chosen] for column in self)

    def plus(self, more: _Points) -> _Points:
        return _Points._make(map(np.concatenate, zip(self, more, strict=True)))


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
    singular = SingularSet(_as_meant(robot), rows, JointSpace(robot, limits, params))
    space, rng, cases = singular.space, own_stream(rng), np.arange(count)
    if singular.values(space.draw(rng, 16), take(params, cases[:16]))[:, -1].max() < 1e-10:
        raise ModelError(
            f"the robot is singular everywhere: its {len(rows)}×{robot.dof} Jacobian never has "
            f"rank {min(len(rows), robot.dof)} (is the task space the right one?)"
        )
    starts, movable = _starts(space, rng, count)
    points, beyond = _settle(
        singular, singular.approach(starts, params, movable), cases, params, rng
    )
    points = points.plus(_pull_inside(singular, points, beyond, params, rng))
    points = points.plus(_settle(singular, *_children(space, points, count, rng), params, rng)[0])
    families = [
        family
        for members in _groups(points.joints)
        if _is_family(points.only(members), points)
        for family in _families(singular, points.only(members), params)
    ]
    if not families:
        raise ModelError("the robot has no singularity within the limits of its joints")
    return sorted(families, key=lambda family: (len(family.joints), family.joints, family.idle))


def _as_meant(robot: Robot) -> Robot:
    """The robot with 1.5708 read as π/2. The difference would fray families where they cross."""
    steps = []
    for step in robot.steps:
        angle = step.offset.constant
        if step.rotation and angle:
            quarter = round(angle / (np.pi / 2)) * (np.pi / 2)
            if abs(angle - quarter) < 2e-5:
                step = replace(step, offset=Expression.parse(quarter))
        steps.append(step)
    return replace(robot, steps=tuple(steps))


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
) -> tuple[_Points, _Points]:
    """Project with no regard to limits. Gives the points within them, and those beyond."""
    space = singular.space
    q, smallest = singular.project(starts, take(params, cases))
    q, cases = q[smallest < CONVERGED], cases[smallest < CONVERGED]
    joints, _, clearance = singular.signature(q, take(params, cases))
    # Joints outside the condition may have strayed past their limits, and can be put anywhere.
    # Where families cross, the signature is too small, and this ends the singularity.
    q = np.where(joints, q, space.draw(rng, len(q)))
    left = singular.values(q, take(params, cases))[:, -1]
    sound = (left < 1e-4) & joints.any(axis=1)
    q, inside = space.fold(q)
    points = _Points(q, cases, joints, clearance, left < 1e-7)
    return points.only(sound & inside), points.only(sound & ~inside)


def _pull_inside(
    singular: SingularSet,
    within: _Points,
    beyond: _Points,
    params: dict[str, Array],
    rng: np.random.Generator,
) -> _Points:
    """Follow families that were seen mostly beyond the limits, to where they may cut a corner."""
    space = singular.space
    seen = (beyond.joints[:, None] == within.joints).all(axis=2).sum(axis=1)
    rare = beyond.only((seen < _SEEDS) & (beyond.joints.sum(axis=1) > 1))
    if not len(rare.q):
        return rare
    q, values = rare.q, take(params, rare.cases)
    middle, half = space.start + space.width / 2, space.width / 2
    for _ in range(3):
        offsets = space.difference(q, middle) * space.units
        held = (np.abs(offsets) > half) & ~space.endless
        inset = half * (1 - 0.004 * rng.random(q.shape))
        q = np.where(held, middle + np.sign(offsets) * inset, q)
        q = singular.approach(q, values, (rare.joints & ~held).astype(np.float64))
    return _settle(singular, q, rare.cases, params, rng)[0]


def _children(
    space: JointSpace, points: _Points, count: int, rng: np.random.Generator
) -> tuple[Array, Indices]:
    """New starts around the outlying points, which confirm a rare family or branch."""
    parents = [np.empty(0, dtype=np.intp)]
    for members in _groups(points.joints):
        group = points.only(members)
        unsure = np.asarray(np.isnan(_constants(space, group)).any(axis=1))
        if unsure.any():
            parents.append(members[unsure][_far_apart(space, group.only(unsure))])
    chosen = np.repeat(np.concatenate(parents), _CHILDREN)
    # Half keep their parent's params, since the family may exist only for such values.
    order = np.arange(len(chosen))
    cases = (points.cases[chosen] + order % 2 * (1 + order % _CHILDREN)) % count
    radius = np.array([0.05, 0.02, 0.003])[order % 3, None]
    return points.q[chosen] + radius * space.jitter(rng, len(chosen)), cases


def _is_family(group: _Points, everything: _Points) -> bool:
    """Not if it is only the stretch of a larger family where some joint has little effect."""
    joints = group.joints[0]
    wider = everything.joints[:, joints].all(axis=1).sum() - len(group.q)
    return len(group.q) >= _WITNESSES and bool(group.exact.mean() > 0.5 or len(group.q) > wider)


def _families(singular: SingularSet, points: _Points, params: dict[str, Array]) -> list[Family]:
    """The families among points whose condition depends on the same joints: nearly always one."""
    space = singular.space
    constants = _constants(space, points)
    if constants.shape[1] == 1:
        # Where a wider family all but touches a root, its other joints have too little effect to
        # be seen. The PUMA's shoulder does so at the folded elbow.
        joint = points.joints[0].argmax()
        roots = np.unique(constants[~np.isnan(constants)])
        near = np.abs(points.q[:, joint, None] - roots) < _APART * space.units[joint]
        own = ~(np.isnan(constants[:, 0]) & near.any(axis=1))
        points, constants = points.only(own), constants[own]
    if constants.shape[1] > 1 and np.isnan(constants).all() and points.exact.mean() > 0.9:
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
    constants = _without_coincidences(constants)
    groups = _groups(np.nan_to_num(constants, nan=np.inf))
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


def _without_coincidences(constants: Array) -> Array:
    """Where a curved branch runs flat, a joint looks constant: give those points back to it."""
    constants = constants.copy()
    for members in _groups(np.nan_to_num(constants, nan=np.inf)):
        pattern = constants[members[0]].copy()
        if np.isnan(pattern).any() and len(members) >= _WITNESSES:
            fits = ((constants == pattern) | np.isnan(pattern)).all(axis=1)
            constants[fits & np.isnan(constants).any(axis=1)] = pattern
    return constants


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
        gaps = np.diff(values[order], prepend=-np.inf, append=np.inf) / space.units[joint]
        edges = np.flatnonzero(gaps > _SAME)
        for k in np.flatnonzero(np.diff(edges) >= _WITNESSES):
            members = order[edges[k] : edges[k + 1]]
            # Points on a short curve crowd too, but they neither coincide nor stand apart.
            coincide = np.median(gaps[edges[k] + 1 : edges[k + 1]]) < 1e-10
            apart = gaps[edges[k : k + 2]].min() > _APART
            if (coincide or apart) and len(set(points.cases[members].tolist())) >= _WITNESSES:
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
