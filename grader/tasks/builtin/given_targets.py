"""A target that the instructor gives, in tasks that otherwise draw it together with its answer."""

from __future__ import annotations

import numpy as np

from grader.tasks.api import Unsuitable
from grader.tasks.builtin.branches import on_branch
from grader.tasks.case import Case
from grader.tasks.guards import spec_of
from grader.tasks.sizes import arm_size
from reference.arrays import Array
from reference.inverse import distance_to_workspace, solve_pose

_REACHED = 1e-6  # of the arm's size
_SEARCHES = 64  # for a solution on the required branch, which may be one of eight


def _nearest(case: Case, within_limits: bool, seed: int = 0) -> tuple[Array, Array]:
    rng = np.random.Generator(np.random.PCG64(seed))
    return distance_to_workspace(
        case.robot, case["target"], _limits(case, within_limits), case.params, rng
    )


def _limits(case: Case, within_limits: bool) -> Array:
    limits = spec_of(case.setup).limits
    if within_limits:
        return limits
    return np.where(case.robot.revolute[:, None], [-np.pi, np.pi], limits)


def placed_in_workspace(case: Case) -> Case:
    reached = [_nearest(case, within)[0] < _REACHED * arm_size(case) for within in (True, False)]
    one_way = np.zeros((1, 0, 2), dtype=bool)
    return case.with_inputs(_inside=reached[0], _unlimited=reached[1], _one_way=one_way)


def solved_for_target(case: Case) -> Case:
    for seed in range(_SEARCHES):
        q = _solution(case, seed)
        if on_branch(case, q).all():
            return case.at(q)
    raise Unsuitable("no solution for this target was found clearly on its branch")


def _solution(case: Case, seed: int) -> Array:
    target, within_limits = case["target"], case.option("limits") == "respected"
    if target.ndim == 2:
        distance, q = _nearest(case, within_limits, seed)
        found = distance < _REACHED * arm_size(case)
    else:
        pose = np.eye(4)[None].copy()
        kept = [0, 1, 3] if case.setup.planar else [0, 1, 2, 3]
        pose[0][np.ix_(kept, kept)] = target[0]
        rng, limits = np.random.Generator(np.random.PCG64(seed)), _limits(case, within_limits)
        q, found = solve_pose(case.robot, pose, limits, case.params, rng, case.setup.rows)
    if not found.all():
        raise Unsuitable(
            "the target is out of reach. Give an orientation exactly, as by cos(30 deg)"
        )
    return q
