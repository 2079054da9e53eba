"""The numeric core: one pass along a chain, for a whole batch.

Steps are compiled to C₀ Z₀ C₁ Z₁ ... Cₘ, where each C is a constant and each Z a *move*: a turn
about or a slide along z, by an amount that depends on joints or params. A batch of frames is an
array (4, 3, N) of columns x, y, z and origin. So a constant costs one matrix product, a move
touches at most two columns, and every inner loop runs along the batch.
"""

from __future__ import annotations

import math
from collections.abc import Sequence
from functools import lru_cache

import numpy as np

from reference.arrays import Array, Params
from reference.chain import Step, Vector
from reference.errors import ModelError
from reference.expression import Expression
from reference.transforms import skew

# Configurations handled at a time, so that the working arrays stay in the processor's cache.
_BLOCK = 1024
_IDENTITY = np.eye(4)
_BASE = np.eye(4, 3)[:, :, None]


class Plan:
    """A chain compiled for speed. Constants are stored transposed, as they act on columns."""

    def __init__(self, steps: Sequence[Step], dof: int) -> None:
        self.constants: list[Array] = []
        self.turns: list[bool] = []
        self.formulas: list[tuple[int, Expression]] = []
        #: For each count of steps: how many moves they hold, and the constant after the last.
        self.anchors: list[tuple[int, Array]] = [(0, _IDENTITY)]
        mixing, offsets, pending = [], [], _IDENTITY
        for step in steps:
            value = step.offset.constant
            if value is not None and not step.joints:
                pending = constant_motion(step.rotation, step.axis, value).T.dot(pending)
            else:
                # Reversing the axis of Rz(-q) keeps the mixing matrix the identity.
                sign = -1.0 if step.joints and step.joints[0][1] < 0 else 1.0
                align = _z_onto(step.axis, sign)
                if value is None:
                    formula = step.offset if sign > 0 else -step.offset
                    self.formulas.append((len(self.turns), formula))
                row = [0.0] * dof
                for index, coefficient in step.joints:
                    row[index] += sign * coefficient
                mixing.append(row)
                offsets.append(sign * (value or 0.0))
                self.constants.append(align.T.dot(pending))
                self.turns.append(step.rotation)
                pending = align
            self.anchors.append((len(self.turns), pending))
        moves = len(self.turns)
        #: (moves, dof): how far each joint drives each move.
        self.mixing = np.array(mixing).reshape(moves, dof)
        self.offsets = np.array(offsets)[:, None] if any(offsets) else None
        self.direct = moves == dof and mixing == np.eye(dof).tolist()
        self.slides = [move for move, turn in enumerate(self.turns) if not turn]

    def amounts(self, q: Array, params: Params) -> Array:
        """Each move's angle or distance (moves, ...), over the batch of q and params."""
        values = [(move, formula.evaluate(params)) for move, formula in self.formulas]
        batch = q.shape[:-1]
        shapes = {batch, *(value.shape for _, value in values if value.ndim)}
        if len(shapes) > 1:
            try:
                batch = np.broadcast_shapes(*shapes)
            except ValueError:
                listed = " and ".join(map(str, sorted(shapes)))
                raise ModelError(f"the batch shapes {listed} do not broadcast") from None
            q = np.broadcast_to(q, (*batch, q.shape[-1]))
        amounts: Array = self.mixing.dot(q.reshape(math.prod(batch), q.shape[-1]).T)
        if self.offsets is not None:
            amounts += self.offsets
        amounts = amounts.reshape(len(self.turns), *batch)
        for move, value in values:
            amounts[move] += value
        return amounts

    def frames(self, amounts: Array, stops: Sequence[int]) -> Array:
        """The poses (..., stops, 4, 4) after the given counts of steps."""
        flat, batch = _flatten(amounts)
        poses = _blank_poses(flat.shape[1], len(stops))
        for block in _blocks(flat):
            moved = self._sweep(flat[:, block])
            for position, stop in enumerate(stops):
                poses[block, position, :3] = self._frame(moved, stop).T
        return poses.reshape(*batch, len(stops), 4, 4)

    def pose_and_jacobian(self, amounts: Array, stop: int) -> tuple[Array, Array]:
        """The pose after `stop` steps, and the geometric Jacobian of that frame in base axes."""
        flat, batch = _flatten(amounts)
        count, dof = flat.shape[1], self.mixing.shape[1]
        poses, jacobians = _blank_poses(count), np.empty((count, 6, dof))
        for block in _blocks(flat):
            moved = self._sweep(flat[:, block])
            frame = self._frame(moved, stop)
            poses[block, :3] = frame.T
            jacobians[block] = self._columns(moved, frame[3], stop).transpose(2, 0, 1)
        return poses.reshape(*batch, 4, 4), jacobians.reshape(*batch, 6, dof)

    def _sweep(self, amounts: Array) -> Array:
        """The frames (1 + moves, 4, 3, N) of the base and after each move."""
        moves, count = amounts.shape
        frames = np.empty((moves + 1, 4, 3, count))
        flat = frames.reshape(moves + 1, 4, 3 * count)
        frames[0] = _BASE
        cosines = np.cos(amounts)
        sines = np.empty((moves, 2, 1, count))
        np.negative(np.sin(amounts, out=sines[:, 0, 0]), out=sines[:, 1, 0])
        for move, constant in enumerate(self.constants):
            np.dot(constant, flat[move], out=flat[move + 1])
            frame = frames[move + 1]
            if self.turns[move]:  # (x, y) ← (c x + s y, c y - s x)
                plane, crossed = frame[:2], frame[1::-1] * sines[move]
                plane *= cosines[move]
                plane += crossed
            else:
                frame[3] += frame[2] * amounts[move]
        return frames

    def _frame(self, moved: Array, stop: int) -> Array:
        moves, constant = self.anchors[stop]
        frame: Array = constant.dot(moved[moves].reshape(4, -1))
        return frame.reshape(4, 3, -1)

    def _columns(self, moved: Array, point: Array, stop: int) -> Array:
        """The Jacobian (6, dof, N): [u × r; u] for a turn and [u; 0] for a slide."""
        columns = np.empty((6, len(self.turns), point.shape[1]))
        axes = columns[3:]
        axes[...] = moved[1:, 2].transpose(1, 0, 2)
        levers = point[:, None] - moved[1:, 3].transpose(1, 0, 2)
        for i, j, k in ((0, 1, 2), (1, 2, 0), (2, 0, 1)):
            np.subtract(axes[j] * levers[k], axes[k] * levers[j], out=columns[i])
        if self.slides:
            columns[:3, self.slides] = axes[:, self.slides]
            axes[:, self.slides] = 0
        columns[:, self.anchors[stop][0] :] = 0
        return columns if self.direct else self.mixing.T @ columns


@lru_cache(maxsize=4096)
def constant_motion(rotation: bool, axis: Vector, amount: float) -> Array:
    """The read-only 4x4 matrix of one step. Quarter turns come out exact."""
    matrix = np.eye(4)
    if rotation:
        sine, cosine = math.sin(amount), math.cos(amount)
        if abs(amount) > 1 and min(abs(sine), abs(cosine)) < 1e-15:
            sine, cosine = round(sine), round(cosine)
        along = np.outer(axis, axis)
        matrix[:3, :3] = along + cosine * (np.eye(3) - along) + sine * skew(axis)
    else:
        matrix[:3, 3] = np.multiply(axis, amount)
    matrix.setflags(write=False)
    return matrix


def perpendiculars(axis: Vector) -> tuple[Array, Array]:
    """Unit vectors u and v with u × v = axis. They are (x, y) for z, and so on in a cycle."""
    unit = np.array(axis, dtype=np.float64)
    following = (int(np.argmax(np.abs(unit))) + 1) % 3
    first = np.eye(3)[following] - unit[following] * unit
    first /= np.linalg.norm(first)
    return first, skew(unit) @ first


@lru_cache(maxsize=1024)
def _z_onto(axis: Vector, sign: float) -> Array:
    first, second = perpendiculars(axis)
    matrix = np.eye(4)
    matrix[:3, :3] = np.array([first, sign * second, np.multiply(axis, sign)]).T
    return matrix


def _flatten(amounts: Array) -> tuple[Array, tuple[int, ...]]:
    batch = amounts.shape[1:]
    return amounts.reshape(len(amounts), math.prod(batch)), batch


def _blocks(flat: Array) -> list[slice]:
    return [slice(start, start + _BLOCK) for start in range(0, flat.shape[1], _BLOCK)]


def _blank_poses(*shape: int) -> Array:
    poses = np.empty((*shape, 4, 4))
    poses[..., 3, :] = _IDENTITY[3]
    return poses
