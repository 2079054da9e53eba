"""Targets for `ik_all` on any arm with finitely many solutions, and those solutions."""

from __future__ import annotations

import numpy as np

from grader.model.arrays import Flags
from grader.model.setup import Setup
from grader.tasks.api import Unsuitable
from grader.tasks.builtin.forward import in_space
from grader.tasks.builtin.workspace import rounded
from grader.tasks.case import Case, objects
from grader.tasks.draw import Draw
from grader.tasks.guards import model_of, probe_configurations, spec_of, turns_in_the_plane
from grader.tasks.sizes import arm_size
from reference.arrays import Array
from reference.errors import ModelError
from reference.solution_sets import SolutionSet, all_solutions
from reference.spaces import ROWS

_SPARE = 1.4  # times as many targets are tried as are needed, since some are unclear
_CLEAR_OF_A_LIMIT = 0.01  # of the joint's range


def is_pose(setup: Setup) -> bool:
    return setup.space in ("se2", "se3")


def has_finitely_many(setup: Setup) -> None:
    spec, robot = spec_of(setup), model_of(setup)
    if setup.space == "se2":
        turns_in_the_plane(setup)
    target = robot.pose(probe_configurations(spec)[:1], spec.typical_params)
    try:
        all_solutions(robot, target, spec.typical_params, ROWS[setup.space])
    except ModelError as error:
        raise Unsuitable(f"in {setup.space}, {error}. Use the task ik") from None


def _as_poses(targets: Array) -> Array:
    poses = np.tile(np.eye(4), (len(targets), 1, 1))
    if targets.ndim == 2:
        poses[:, : targets.shape[1], 3] = targets
    else:
        size = targets.shape[1] - 1
        poses[:, :size, :size], poses[:, :size, 3] = targets[:, :-1, :-1], targets[:, :-1, -1]
    return poses


def _search(case: Case) -> list[SolutionSet]:
    rows = ROWS[case.setup.space]
    return all_solutions(case.robot, _as_poses(case["target"]), case.params, rows)


def _problems(case: Case) -> Array:
    """All the numbers on which the solutions depend, in a row for each case."""
    params = [case.params[name] for name in sorted(case.params)]
    return np.column_stack([case["target"].reshape(len(case), -1), *params])


def solutions_of(case: Case) -> Array:
    """Of a single case. The draw has found them, unless its target or params were changed since."""
    batch = Case(
        case.setup,
        case.model,
        case.q[None],
        {name: np.array([value]) for name, value in case.params.items()},
        {"target": case["target"][None]},
    )
    if np.array_equal(_problems(batch)[0], case.inputs.get("_problem", [])):
        return np.array(case["_solutions"], dtype=float).reshape(-1, case.robot.dof)
    (found,) = _search(batch)
    if not found.clear:
        raise ModelError("the target is too near a singularity to tell how many solutions it has")
    return found.q


def within_limits(setup: Setup, q: Array, margin: float = 0.0) -> Flags:
    """Whether whole turns bring each configuration within the limits, widened by `margin`."""
    (low, high), periodic = spec_of(setup).limits.T, model_of(setup).periodic
    endless, room = periodic & (high - low > 2 * np.pi - 1e-9), margin * (high - low)
    above = np.where(periodic, (q - low + room) % (2 * np.pi), q - low + room)
    return np.asarray((endless | ((above >= 0) & (above <= high - low + 2 * room))).all(axis=-1))


def clear_of_limits(setup: Setup, q: Array) -> bool:
    if setup.options["limits"] == "ignored":
        return True
    loose, tight = (within_limits(setup, q, way * _CLEAR_OF_A_LIMIT) for way in (1, -1))
    return bool((loose == tight).all())


def _out_of_reach(case: Case, poses: Array) -> Array:
    """The positions pushed away from the arm. Only a sliding joint can follow them there."""
    first = next(count for count, step in enumerate(case.robot.steps) if step.joints)
    away = poses[:, :3, 3] - case.robot.step_frames(case.q, case.params)[:, first, :3, 3]
    # Only in directions in which the tool can move, so that a planar arm's targets stay level.
    linear = case.robot.jacobian(case.q, case.params)[:, :3]
    away *= np.abs(linear).max(axis=-1) > 1e-9
    away /= np.maximum(np.linalg.norm(away, axis=1, keepdims=True), 1e-12)
    return np.asarray(poses[:, :3, 3] + 2.2 * arm_size(case)[:, None] * away)


def _holds(solutions: Array, q: Array, periodic: Flags) -> bool:
    gaps = solutions - q
    gaps -= 2 * np.pi * np.round(gaps / (2 * np.pi)) * periodic
    return bool((np.abs(gaps).max(axis=1) < 0.3).any())


def draw_targets(draw: Draw) -> Case:
    """Targets whose number of solutions is clear: one in six out of reach, and the rest within."""
    case = draw.generic(int(_SPARE * draw.count) * (3 if draw.practice else 1) + 1)
    poses, far = case.pose().copy(), np.arange(len(case)) % 6 == 5
    poses[far, :3, 3] = _out_of_reach(case, poses)[far]
    if len(ROWS[draw.setup.space]) == draw.robot.dof:  # else a rounded target is out of reach
        poses[:, :3, 3] = rounded(case, poses[:, :3, 3])
    size = 2 if draw.setup.planar else 3
    target = in_space(draw.setup, poses) if is_pose(draw.setup) else poses[:, :size, 3]
    case = case.with_inputs(target=target.round(14) + 0.0)
    found = _search(case)
    kept = [
        index
        for index, each in enumerate(found)
        if each.clear
        and clear_of_limits(draw.setup, each.q)
        and (far[index] or _holds(each.q, case.q[index], draw.robot.periodic))
    ]
    if draw.practice:
        kept = _each_count_first(kept, [_counts(draw.setup, each.q) for each in found])
    solutions = objects([each.q.round(12).tolist() for each in found])
    case = case.with_inputs(_solutions=solutions, _problem=_problems(case))
    return case.take(np.array(sorted(kept[: draw.count]), dtype=int))


def _counts(setup: Setup, q: Array) -> tuple[int, bool]:
    """How many solutions there are, and whether a limit rules any out."""
    return len(q), setup.options["limits"] == "respected" and not within_limits(setup, q).all()


def _each_count_first(indices: list[int], counts: list[tuple[int, bool]]) -> list[int]:
    """Code that fails where only some branches reach a target must fail the check too."""
    firsts = list({counts[index]: index for index in reversed(indices)}.values())
    return firsts + [index for index in indices if index not in firsts]
