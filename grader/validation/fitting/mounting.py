"""The `base` and `tool` transforms that turn the spec's robot into the solution's."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace
from typing import Any, NamedTuple

import numpy as np

from grader.compare.attempt import Attempt
from grader.diagnosis.inquiry import Inquiry
from grader.diagnosis.robot.changed import ChangedRobot
from grader.model.units import Units
from grader.spec import fields
from grader.validation.fitting.trials import Changes, Keys, value_of
from reference.arrays import Array
from reference.transforms import invert_pose, rotation_to_rpy, se2_matrix

_FITS = 1e-3  # of the arm's size. The grade decides; this only spares it what is hopeless.
_SQUARE = 1e-4  # an entry of a rotation so near to 0 or ±1 is just that


class Poses(NamedTuple):
    """(cases, 4, 4) at the same joint values."""

    spec: Array
    solution: Array
    has_rotation: bool = True  # else only the solution's positions are known


def poses_in(attempt: Attempt) -> Poses | None:
    """Where the answers are poses or positions, or joint values that should reach one."""
    rerun = attempt.key.details.rerun()
    if rerun is None or len(batches := rerun.cases(attempt.practice)) > 1:
        return None
    case, raw = batches[0], attempt.raw[: attempt.practice]
    if attempt.question.returns.meaning == "reaches":
        return _as_poses(case.robot.pose(raw, case.params), case["target"])
    if rerun.provides not in ("pose", "position", "planar"):
        return None
    given = se2_matrix(*raw.T) if rerun.provides == "planar" else raw
    return _as_poses(case.robot.pose(case.q, case.params), given)


def _as_poses(spec: Array, given: Array) -> Poses:
    """What a planar answer or a position does not say is as in the spec."""
    poses = spec.copy()
    if given.ndim == 2:
        poses[:, : given.shape[1], 3] = given
    else:
        axes = [0, 1, 3] if given.shape[1] == 3 else [0, 1, 2, 3]
        poses[np.ix_(range(len(poses)), axes, axes)] = given
    return Poses(spec, poses, given.ndim == 3)


def poses_behind(attempt: Attempt) -> Poses | None:
    """Of the robot that the diagnosis finds behind other answers, such as a Jacobian."""
    recovery = Inquiry(attempt, lambda name: None).recovery
    recovered = recovery and (recovery.near or recovery.far)
    if not recovered or not recovered.changes or recovery is None:
        return None
    rerun = attempt.key.details.rerun()
    assert rerun is not None  # the recovery has used it
    case, unit = rerun.cases(attempt.practice)[0], recovered.evidence.unit
    assumed = replace(recovered.evidence.batches[0], mistakes=frozenset()).take(slice(len(case)))
    yours = ChangedRobot(assumed, recovered.changes, unit).with_values(recovered.values[None])
    poses = yours.robot.pose(yours.q, yours.params)
    poses[:, :3, 3] /= unit
    return Poses(case.robot.pose(case.q, case.params), poses) if len(poses) == len(case) else None


def mountings(poses: Poses | None, written: Keys, units: Units) -> Iterator[Changes]:
    """A tool alone, a base alone, and then both. `written` has the robot's keys so far."""
    if poses is None:
        return
    for free in (("tool",), ("base",), ("base", "tool")):
        fitted = _fitted(poses, free)
        if fitted is None:
            continue
        try:
            keys = {
                name: _chain(name, fitted[name], value_of(written, name), units)
                for name in free
                if _steps(fitted[name], units)
            }
        except fields.Invalid:  # a matrix with params
            return
        if keys:
            yield Changes(robot=keys)


def _fitted(poses: Poses, free: tuple[str, ...]) -> dict[str, Array] | None:
    """solution = base · spec · tool, which is linear in the tool and the inverse of the base."""
    columns = slice(4) if poses.has_rotation else slice(3, 4)

    def errors(pair: Array) -> Array:
        return np.asarray(pair[0] @ poses.solution - poses.spec @ pair[1])[:, :3, columns].ravel()

    def improved(pair: Array, entries: slice) -> Array:
        """By the smallest change of these columns."""
        movable = np.zeros((2, 4, 4), dtype=bool)
        movable[:, :3, entries] = np.array(["base" in free, "tool" in free])[:, None, None]
        directions = np.eye(32).reshape(32, 2, 4, 4)[movable.ravel()]
        slopes = np.column_stack([errors(direction) for direction in directions])
        amounts = np.linalg.lstsq(slopes, -errors(pair), rcond=1e-7)[0]
        return np.asarray(pair + np.tensordot(amounts, directions, 1))

    pair = improved(np.array([np.eye(4), np.eye(4)]), slice(4))
    pair[:, :3, :3] = [_nearest_rotation(each[:3, :3]) for each in pair]
    pair = improved(pair, slice(3, 4))
    if np.abs(errors(pair)).max() > _FITS * np.abs(poses.spec[:, :3, 3]).max():
        return None
    return {"base": invert_pose(pair[0]), "tool": pair[1]}


def _nearest_rotation(matrix: Array) -> Array:
    left, _, right = np.linalg.svd(matrix)
    rotation = left @ np.diag([1, 1, np.linalg.det(left @ right)]) @ right
    return np.asarray(rotation)


def _chain(name: str, motion: Array, earlier: Any, units: Units) -> str:
    """With the transform that the spec has there already."""
    if isinstance(earlier, list):
        matrix = np.array([[fields.number(entry) for entry in row] for row in earlier])
        motion, earlier = (motion @ matrix if name == "base" else matrix @ motion), ""
    steps, before = _steps(motion, units), [earlier] if earlier else []
    return " ".join(steps + before if name == "base" else before + steps) or "Tx(0)"


def _steps(motion: Array, units: Units) -> list[str]:
    suffix = "" if units.length == "m" else f" {units.length}"
    shifts = motion[:3, 3].round(5) * units.per_metre
    rotation = motion[:3, :3]
    square = np.where(np.abs(rotation - rotation.round()) < _SQUARE, rotation.round(), rotation)
    # In gimbal lock, noise would decide between roll and yaw.
    turns = np.degrees(rotation_to_rpy(square if abs(square[2, 0]) == 1 else rotation)).round(2)
    steps = [f"T{axis}({x:g}{suffix})" for axis, x in zip("xyz", shifts, strict=True) if x]
    return steps + [f"R{axis}({x:g} deg)" for axis, x in zip("zyx", turns[::-1], strict=True) if x]
