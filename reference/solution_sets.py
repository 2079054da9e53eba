"""Every inverse kinematics solution of an arm that has finitely many, with no formula.

Damped Newton steps descend from evenly spread starts, in rounds, until the set stops growing. The
starts are the same for every target, so a result does not depend on the rest of its batch.
"""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from reference.arrays import Array, Indices, Params, apply, as_array, transpose
from reference.errors import ModelError
from reference.joint_space import per_case, take
from reference.robot import Robot
from reference.spaces import ROWS, as_rows
from reference.transforms import rotation_log, wrap_angle

# Errors and distances are in units of the robot's size, and in radians.
_REACHED = 1e-11
_SAME = 1e-5  # two solutions this close are one
_NEAR_MISS = 4e-3  # a descent that stalls this close to the target shows an edge of the workspace
_WORST_CONDITION = 150.0  # beyond it, two solutions are about to meet
_ITERATIONS = 40
_STARTS = {1: 8, 2: 12, 3: 24, 4: 32, 5: 48, 6: 64}  # in a round, by the number of joints
_MOST_ROUNDS = 12
_FEWEST_HITS = 3  # a solution that is found more rarely suggests others that were not found at all


@dataclass(frozen=True, eq=False)
class SolutionSet:
    """`q` (k, n) is sorted, with angles in (-π, π].

    It is `clear` if the search came to rest, and the target is neither near an edge of the
    workspace nor near a singularity. Otherwise `q` may lack solutions.
    """

    q: Array
    clear: bool


def all_solutions(
    robot: Robot,
    targets: ArrayLike,
    params: Params | None = None,
    rows: Sequence[int] = ROWS["se3"],
) -> list[SolutionSet]:
    """For each pose (N, 4, 4), the configurations that reach it. Limits are not looked at.

    Only the `rows` of the error (position, then rotation vector) count.

    >>> arm = Robot.from_chain("Rz(q1) Tx(1) Rz(q2) Tx(1) Rz(q3) Tx(0.5)")
    >>> (found,) = all_solutions(arm, arm.pose([[0.2, 1.0, 0.3]]), rows=ROWS["se2"])
    >>> found.q.round(4), found.clear
    (array([[ 0.2,  1. ,  0.3],
           [ 1.2, -1. ,  1.3]]), True)
    """
    poses = as_array(targets, "the targets", 4, 4).reshape(-1, 4, 4)
    if not np.isfinite(poses).all():
        raise ModelError("a target holds NaN or infinity")
    values = per_case(params, len(poses))
    if not len(poses):
        return []
    search = _Search(robot, as_rows(rows), poses, values)
    search.require_finitely_many()
    tallies = [_Tally(robot) for _ in poses]
    starts = search.starts(_MOST_ROUNDS * _STARTS[robot.dof]).reshape(_MOST_ROUNDS, -1, robot.dof)
    unsettled = np.arange(len(poses))
    for done, round_starts in enumerate(starts):
        owners = np.repeat(unsettled, len(round_starts))
        ends, errors = search.descend(np.tile(round_starts, (len(unsettled), 1)), owners)
        going_on = []
        for case in unsettled.tolist():
            tally, own = tallies[case], owners == case
            grew = tally.add(ends[own], errors[own])
            jacobians = search.expand(tally.q, np.full(len(tally.q), case))[1]
            tally.regular = _are_regular(jacobians)
            rested = done > 0 and not grew and (tally.hits >= _FEWEST_HITS).all()
            if tally.regular and not (rested and search.are_paired(jacobians)):
                going_on.append(case)
        unsettled = np.array(going_on, dtype=np.intp)
        if not going_on:
            break
    return [
        SolutionSet(tally.in_order(search.sizes[case]), tally.clear and case not in unsettled)
        for case, tally in enumerate(tallies)
    ]


def _are_regular(jacobians: Array) -> bool:
    sizes = np.linalg.svd(jacobians, compute_uv=False)
    return bool((sizes[:, -1] * _WORST_CONDITION > sizes[:, 0]).all())


class _Tally:
    """What the descents to one target have found so far, in units."""

    def __init__(self, robot: Robot) -> None:
        self._turning = robot.revolute
        self.q, self.hits = np.zeros((0, robot.dof)), np.zeros(0, dtype=int)
        self.regular = True
        self._near_misses = np.zeros((0, robot.dof))

    def add(self, ends: Array, errors: Array) -> bool:
        """Whether a new solution is among the ends."""
        reached, known = errors < _REACHED, len(self.q)
        self._near_misses = np.vstack([self._near_misses, ends[~reached & (errors < _NEAR_MISS)]])
        points = np.vstack([self.q, ends[reached]])
        if not len(points):
            return False
        first_alike = (self._distances(points, points) < _SAME).argmax(axis=1)
        distinct = np.unique(first_alike)
        weights = np.concatenate([self.hits, np.ones(reached.sum())])
        self.q, self.hits = (
            points[distinct],
            np.bincount(first_alike, weights)[distinct].astype(int),
        )
        return len(distinct) > known

    @property
    def clear(self) -> bool:
        # A descent that ran out of steps on its way to a solution is no miss.
        to_a_solution = self._distances(self._near_misses, self.q).min(axis=1, initial=np.inf)
        return self.regular and bool((to_a_solution < 0.5).all())

    def in_order(self, size: float) -> Array:
        q = np.where(self._turning, wrap_angle(self.q), self.q * size)
        return q[np.lexsort(q.round(6).T[::-1])]

    def _distances(self, first: Array, second: Array) -> Array:
        gaps = first[:, None] - second[None]
        gaps -= 2 * np.pi * np.round(gaps / (2 * np.pi)) * self._turning
        return np.asarray(np.abs(gaps).max(axis=-1))


class _Search:
    """Least squares on the pose error. `cases` say whose target each configuration aims at."""

    def __init__(
        self, robot: Robot, rows: list[int], targets: Array, params: dict[str, Array]
    ) -> None:
        self.robot, self.rows, self.targets, self.params = robot, rows, targets, params
        reach = np.broadcast_to(robot.reach(params, mounting=False), len(targets))
        if not robot.revolute.all():  # a joint may have to slide all the way to the target
            home = robot.pose(np.zeros(robot.dof), params)[..., :3, 3]
            way = (targets[:, :3, 3] - home)[:, [row for row in rows if row < 3]]
            reach = np.maximum(reach, np.linalg.norm(way, axis=1))
        self.sizes = np.where(reach > 0, reach, 1.0)

    def require_finitely_many(self) -> None:
        robot = self.robot
        if robot.dof == 0:
            raise ModelError("the robot has no joint")
        if (robot.revolute & ~robot.periodic).any():
            raise ModelError("a joint is helical or geared, so its whole turns are not alike")
        jacobians = self.expand(self.starts(8), np.zeros(8, dtype=np.intp))[1]
        if np.linalg.matrix_rank(jacobians, tol=1e-7).max() < robot.dof:
            raise ModelError("the arm is redundant for such a target, so it has endless solutions")

    def starts(self, count: int) -> Array:
        """Multiples of irrational steps, which fill the joint space more evenly than dice do."""
        primes = [k for k in range(2, 10 * self.robot.dof) if all(k % d for d in range(2, k))]
        shares = np.outer(np.arange(1, count + 1), np.sqrt(primes[: self.robot.dof])) % 1
        return np.asarray((2 * shares - 1) * np.where(self.robot.revolute, np.pi, 2.0))

    def are_paired(self, jacobians: Array) -> bool:
        """Solutions of a revolute arm appear in pairs with opposite signs of det J."""
        square = len(self.rows) == self.robot.dof
        if not (square and self.robot.revolute.all() and min(self.rows) < 3):
            return True
        return bool(np.sign(np.linalg.det(jacobians)).sum() == 0)

    def expand(self, q: Array, cases: Indices) -> tuple[Array, Array]:
        """The error (N, m) and its Jacobian (N, m, n), for configurations in units."""
        sizes = self.sizes[cases, None]
        units = np.where(self.robot.revolute, 1.0, sizes)
        if not len(q):
            return np.zeros((0, len(self.rows))), np.zeros((0, len(self.rows), self.robot.dof))
        poses, jacobian = self.robot.pose_and_jacobian(q * units, take(self.params, cases))
        wanted = self.targets[cases]
        error = (poses[:, :3, 3] - wanted[:, :3, 3]) / sizes
        if max(self.rows) >= 3:
            error = np.hstack(
                [error, rotation_log(poses[:, :3, :3] @ transpose(wanted[:, :3, :3]))]
            )
        jacobian[:, :3] *= (units / sizes)[:, None]
        return error[:, self.rows], jacobian[:, self.rows]

    def descend(self, q: Array, cases: Indices) -> tuple[Array, Array]:
        """Where the steps end, and the size of the error there."""
        error, jacobian = self.expand(q, cases)
        size, damping = np.linalg.norm(error, axis=1), np.full(len(q), 0.03)
        active = np.arange(len(q))
        for _ in range(_ITERATIONS):
            back = transpose(jacobian[active])
            stiffness = (damping[active] * size[active] + 1e-12)[:, None, None]
            curvature = back @ jacobian[active] + stiffness * np.eye(self.robot.dof)
            step = np.linalg.solve(curvature, apply(back, error[active])[..., None])[..., 0]
            trial = q[active] - step / np.maximum(1, np.abs(step).max(axis=1, keepdims=True))
            new_error, new_jacobian = self.expand(trial, cases[active])
            new_size = np.linalg.norm(new_error, axis=1)
            gain = 1 - new_size / np.maximum(size[active], 1e-300)
            better = gain > 0
            moved = active[better]
            q[moved], size[moved] = trial[better], new_size[better]
            error[moved], jacobian[moved] = new_error[better], new_jacobian[better]
            damping[active] *= np.where(better, 0.4, 6.0)
            active = active[(size[active] >= _REACHED) & (np.abs(gain) > 1e-4)]
            if not len(active):
                break
        return q, size
