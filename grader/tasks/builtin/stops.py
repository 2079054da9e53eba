"""Configurations near the joint limits, where the branches of inverse kinematics differ."""

from __future__ import annotations

from collections.abc import Sequence
from itertools import cycle

import numpy as np

from grader.model.arrays import Flags
from grader.model.setup import Setup
from grader.tasks.case import Case
from grader.tasks.draw import Draw
from grader.tasks.guards import model_of, probe_configurations, spec_of
from reference.arrays import Array
from reference.singularities import rank


def _stops(joints: Flags) -> list[tuple[int, int]]:
    return [(joint, side) for joint in np.flatnonzero(joints).tolist() for side in (0, 1)]


def _stopped(revolute: Flags, limits: Array) -> Flags:
    return np.asarray(revolute & (np.ptp(limits, axis=1) < 2 * np.pi - 1e-3))


def _inside(draw: Draw, joint: int, side: int, least: float, most: float = 0.06) -> float:
    """A value this far within a limit, as a share of the range; beyond it where negative."""
    inset = draw.dice.uniform(least, most) * np.ptp(draw.limits[joint])
    return round(float(draw.limits[joint, side] + (-inset if side else inset)), 3)


def past_a_stop(draw: Draw, q: Array, limited: Flags) -> Array:
    """Each configuration with one joint a little beyond a limit, taking the limits in turn."""
    q = q.copy()
    for row, (joint, side) in zip(q, cycle(draw.dice.shuffled(_stops(limited)))):
        beyond = draw.dice.uniform(0.1, 0.25) * np.ptp(draw.limits[joint])
        row[joint] = draw.limits[joint, side] + (beyond if side else -beyond)
    return q


def near_the_stops(draw: Draw, q: Array) -> Array:
    """Every other case gets a joint close to a limit, where another branch is likely beyond it."""
    stops = draw.dice.shuffled(_stops(_stopped(draw.robot.revolute, draw.limits)))
    q = q.copy()
    for row, (joint, side) in zip(q[1::2], cycle(stops)):
        row[joint] = _inside(draw, joint, side, 0.02)
    return q


def elbows(setup: Setup, rows: Sequence[int]) -> list[int]:
    """The joints whose two signs are two branches, on an arm whose limits can tell them apart."""
    spec, robot = spec_of(setup), model_of(setup)
    if not _stopped(robot.revolute, spec.limits).any():
        return []
    q = probe_configurations(spec)

    def rank_at(q: Array) -> int:
        return int(np.max(rank(robot.jacobian(q, spec.typical_params)[:, rows], 1e-4)))

    both_ways = robot.revolute & (spec.limits[:, 0] < 0) & (spec.limits[:, 1] > 0)
    return [
        joint
        for joint in np.flatnonzero(both_ways).tolist()
        if rank_at(np.where(np.arange(robot.dof) == joint, 0.0, q)) < rank_at(q)
    ]


def each_branch_at_each_stop(draw: Draw, bending: Sequence[int], beyond: bool = False) -> Case:
    """For each limit, two cases close to it: with the elbows bent one way, and the other."""
    stops = _stops(_stopped(draw.robot.revolute, draw.limits))
    case = draw.generic(2 * len(stops))
    q, inset = case.q.copy(), (-0.06, -0.03) if beyond else (0.03, 0.06)
    for index, row in enumerate(q):
        farthest = np.clip(draw.limits[bending, index % 2], -np.pi, np.pi)
        row[bending] = (draw.dice.uniform(0.35, 0.65, [len(bending)]) * farthest).round(3)
        joint, side = stops[index // 2]
        row[joint] = _inside(draw, joint, side, *inset)
    return case.at(q)
