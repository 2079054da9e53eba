"""Inverse kinematics, and the workspace within the joint limits."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from reference.arrays import Array, Flags, Indices, Params, apply, as_array, transpose
from reference.derivatives import jacobian_derivative
from reference.errors import ModelError
from reference.joint_space import JointSpace, own_stream, per_case, take
from reference.robot import Robot
from reference.spaces import ROWS, as_rows
from reference.transforms import pose_matrix, rotation_log, wrap_angle

# Errors are in units of the robot's size, and in radians.
_REACHED = 1e-9
_CONVERGED = 1e-13
# Starts for each target in each round. A target leaves the search as soon as it is reached.
_ROUNDS = (2, 6, 24)
_MORE_ROUNDS = (2, 6, 24, 64)
_DRAWS_FOR_EACH_START = 16
_ITERATIONS = 80
_TARGETS_AT_A_TIME = 256


def planar_two_link_solutions(
    robot: Robot, target: ArrayLike, params: Params | None = None
) -> Array:
    """All configurations (k, 2), in (-π, π], that put the tool over the point `target` (x, y).

    There are two within reach, one on its edge and none beyond; limits are not looked at. Where
    an arm of equal links folds onto its first axis, one of the endless solutions is given.

    >>> arm = Robot.from_chain("Rz(q1) Tx(1) Rz(q2) Tx(1)")
    >>> np.degrees(planar_two_link_solutions(arm, [1, 1])).round() + 0
    array([[  0.,  90.],
           [ 90., -90.]])
    """
    target = as_array(target, "the target", 2)
    if target.ndim != 1 or not np.isfinite(target).all():
        raise ModelError("the target must be one finite point (x, y)")
    mixing, (shoulder, elbow, tool) = _two_link_geometry(robot.bind(params))
    upper, fore, goal = elbow - shoulder, tool - elbow, complex(*target) - shoulder
    first, second, distance = abs(upper), abs(fore), abs(goal)
    edge = 1e-12 * (first + second)
    if min(first, second) <= edge:
        raise ModelError("a link of the arm has no length in the xy plane")
    outer, inner = first + second - distance, distance - abs(first - second)
    if min(outer, inner) < -edge:
        return np.empty((0, 2))
    if min(outer, inner) <= edge:
        bends = np.array([0.0 if outer <= edge else np.pi])
    else:  # The half-angle form of the law of cosines keeps its digits near both edges.
        opposite = np.sqrt(outer * (first + second + distance))
        adjacent = np.sqrt(inner * (distance + abs(first - second)))
        bends = 2 * np.arctan2(opposite, adjacent) * np.array([1.0, -1.0])
    elbows = bends - np.angle(fore / upper)
    shoulders = np.angle(goal) - np.angle(upper + fore * np.exp(1j * elbows))
    return wrap_angle(np.linalg.solve(mixing, np.array([shoulders, elbows])).T)


def _two_link_geometry(robot: Robot) -> tuple[Array, list[complex]]:
    """The matrix from q to the two turns about +z, and both axes and the tool at q = 0."""
    refusal = ModelError("the robot must have exactly two revolute joints, both about the z axis")
    moving = [count for count, step in enumerate(robot.steps) if step.joints]
    if robot.dof != 2 or len(moving) != 2 or not robot.periodic.all():
        raise refusal
    frames, mixing = robot.step_frames(np.zeros(2)), np.zeros((2, 2))
    for row, count in enumerate(moving):
        axis = frames[count, :3, :3] @ np.array(robot.steps[count].axis)
        if np.hypot(axis[0], axis[1]) > 1e-9:
            raise refusal
        for index, coefficient in robot.steps[count].joints:
            mixing[row, index] += coefficient * np.sign(axis[2])
    if round(abs(np.linalg.det(mixing))) != 1:
        raise ModelError("the joints are geared, so the arm does not have just two solutions")
    return mixing, [complex(*frames[count, :2, 3]) for count in (*moving, -1)]


def distance_to_workspace(
    robot: Robot,
    targets: ArrayLike,
    limits: ArrayLike | None = None,
    params: Params | None = None,
    rng: np.random.Generator | None = None,
) -> tuple[Array, Array]:
    """How close (N,) the tool can come to each point (N, 2 or 3), and a q (N, n) that does it.

    Points (x, y) leave z free. `limits` default to the robot's own, and params are (N,) arrays
    or numbers. A reachable point gets a distance below 1e-9 of the robot's size.
    """
    targets = as_array(targets, "the targets", None)
    size = targets.shape[-1]
    if size not in (2, 3):
        raise ModelError(f"a target must have 2 or 3 coordinates, not {size}")
    positions = np.concatenate([targets, np.zeros((*targets.shape[:-1], 3 - size))], axis=-1)
    poses = pose_matrix(np.eye(3), positions)
    q, error, length = _solve(robot, poses, list(range(size)), limits, params, rng)
    return error * length, q


def solve_pose(
    robot: Robot,
    targets: ArrayLike,
    limits: ArrayLike | None = None,
    params: Params | None = None,
    rng: np.random.Generator | None = None,
    rows: Sequence[int] = ROWS["se3"],
) -> tuple[Array, Flags]:
    """A configuration (N, n) within the limits for each pose (N, 4, 4), and whether it fits.

    Only the `rows` of the error (position, then rotation vector) count. Where none fits, q is the
    closest that was found.
    """
    poses = as_array(targets, "the targets", 4, 4)
    q, error, _ = _solve(robot, poses, as_rows(rows), limits, params, rng)
    return q, error < _REACHED


def _solve(
    robot: Robot,
    poses: Array,
    rows: list[int],
    limits: ArrayLike | None,
    params: Params | None,
    rng: np.random.Generator | None,
) -> tuple[Array, Array, float]:
    """The best q and its error for each target, and the length that the error is measured in."""
    if not np.isfinite(poses).all():
        raise ModelError("a target holds NaN or infinity")
    batch, poses, rng = poses.shape[:-2], poses.reshape(-1, 4, 4), own_stream(rng)
    best, errors = np.zeros((len(poses), robot.dof)), np.full(len(poses), np.inf)
    length = 1.0
    if len(poses):
        values = per_case(params, len(poses))
        problem = _Problem(robot, JointSpace(robot, limits, values), rows, poses, values)
        for starts in _ROUNDS if max(rows) < 3 and robot.dof <= 4 else _MORE_ROUNDS:
            missed = np.flatnonzero(errors >= _REACHED)
            for first in range(0, len(missed), _TARGETS_AT_A_TIME):
                cases = missed[first : first + _TARGETS_AT_A_TIME]
                q, error = problem.search(cases, starts, rng)
                better = error < errors[cases]
                best[cases[better]], errors[cases[better]] = q[better], error[better]
        # Next to a singularity the way down is a narrow, curved valley, and takes far more steps.
        close = np.flatnonzero((errors >= _REACHED) & (errors < 1e-3))
        if len(close):
            best[close], errors[close] = problem.descend(best[close], close, 20 * _ITERATIONS)
        best, length = problem.space.fold(best)[0], problem.space.length
    return best.reshape(*batch, robot.dof), errors.reshape(batch), length


@dataclass(frozen=True)
class _Problem:
    """Least squares on the pose error, within a box. `cases` say whose target each q aims at."""

    robot: Robot
    space: JointSpace
    rows: list[int]
    targets: Array
    params: dict[str, Array]

    def search(self, cases: Indices, starts: int, rng: np.random.Generator) -> tuple[Array, Array]:
        """The best of some descents, which start from draws that are close or are arbitrary."""
        # The closest point is often on a limit, so many draws are too.
        draws = self.space.draw(rng, len(cases) * starts, _DRAWS_FOR_EACH_START, margin=0.15)
        owners = np.repeat(cases, starts)
        poses = self.robot.pose(draws, take(self.params, owners[:, None]))
        choice = np.argmin((self._error(poses, owners[:, None]) ** 2).sum(axis=-1), axis=1)
        choice[1::2] = 0
        q, error = self.descend(draws[np.arange(len(owners)), choice], owners, _ITERATIONS)
        winner = np.argmin(error.reshape(-1, starts), axis=1) + starts * np.arange(len(cases))
        return q[winner], error[winner]

    def _error(self, poses: Array, cases: Indices) -> Array:
        error = (poses[..., :3, 3] - self.targets[cases, :3, 3]) / self.space.length
        if max(self.rows) >= 3:
            turn = rotation_log(poses[..., :3, :3] @ transpose(self.targets[cases, :3, :3]))
            error = np.concatenate([error, turn], axis=-1)
        return error[..., self.rows]

    def descend(self, q: Array, cases: Indices, iterations: int) -> tuple[Array, Array]:
        """Damped Newton steps, cut off at the limits and kept only where they help."""
        space = self.space
        lower = np.where(space.endless, -np.inf, space.lower)
        upper = np.where(space.endless, np.inf, space.upper)
        sizes, damping = np.full(len(q), np.inf), np.full(len(q), 0.1)
        active = np.arange(len(q))
        for _ in range(iterations):
            here, owners = q[active], cases[active]
            error, gradient, curvature = self._expand(here, owners)
            free = ~(((here <= lower) & (gradient > 0)) | ((here >= upper) & (gradient < 0)))
            free &= lower < upper
            gradient, size = gradient * free, np.linalg.norm(error, axis=1)
            values, vectors = np.linalg.eigh(curvature * free[:, None] * free[:, :, None])
            # Taking |curvature| leads away from saddles, such as a stretched arm.
            stiffness = np.abs(values) + (damping[active] * size)[:, None] + 1e-15
            step = -apply(vectors, apply(transpose(vectors), gradient) / stiffness) * free
            step /= np.maximum(1, np.abs(step).max(axis=1, keepdims=True))
            trial = np.clip(here + step * space.units, lower, upper)
            reached = self._error(self.robot.pose(trial, take(self.params, owners)), owners)
            new_size = np.linalg.norm(reached, axis=1)
            better = new_size < size
            q[active[better]], sizes[active] = trial[better], np.minimum(size, new_size)
            damping[active] *= np.where(better, 0.25, 8.0)
            promising = -(gradient * step).sum(axis=1) > 1e-12 * size**2
            active = active[promising & (sizes[active] > _CONVERGED)]
            if not len(active):
                break
        return q, sizes

    def _expand(self, q: Array, cases: Indices) -> tuple[Array, Array, Array]:
        """The error, and the gradient and Hessian of half its square, all in units."""
        poses, jacobian, derivative = jacobian_derivative(self.robot, q, take(self.params, cases))
        error, units = self._error(poses, cases), self.space.units
        scale = np.where(np.array(self.rows) < 3, 1 / self.space.length, 1.0)
        jacobian = jacobian[:, self.rows] * scale[:, None] * units
        # Out of reach the error stays large, and Gauss-Newton alone would crawl.
        bending = np.einsum("Nr,Nirj->Nij", error * scale, derivative[:, :, self.rows])
        bending = (bending + transpose(bending)) / 2 * np.outer(units, units)
        return error, apply(transpose(jacobian), error), transpose(jacobian) @ jacobian + bending
