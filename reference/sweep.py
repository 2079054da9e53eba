"""The numeric core: one pass along a chain, for a whole batch.

Steps are compiled to C₀ Z₀ C₁ Z₁ ... Cₘ, where each C is a constant and each Z a *move*: a turn
about or a slide along z, by an amount that depends on joints or params. A batch of frames is an
array (4, 3, N) of columns x, y, z and origin. A turn only multiplies x and y by its cosine and
sine, and leaves the sums to the next constant. So a joint costs one elementwise product and one
matrix product, and every inner loop runs along the batch.

A Jacobian needs the frames after the moves that joints drive, so those are kept. The others pass
through two spare frames, since a robot whose every constant is a param has a hundred moves.
"""

from __future__ import annotations

import math
import threading
from collections.abc import Sequence
from functools import lru_cache
from itertools import cycle
from typing import NamedTuple

import numpy as np

from reference.arrays import Array, Params
from reference.chain import Step, Vector
from reference.errors import ModelError
from reference.expression import Expression, evaluate_all
from reference.transforms import skew

# Kept frames × configurations at a time, so that the working arrays stay in the processor's cache.
_BLOCK = 9000
_MOVES_PER_FRAME = 8  # the amounts, sines and cosines of so many take the room of one frame
_IDENTITY = np.eye(4)
# (z, origin, c x, c y, s x, s y) to the turned frame (c x + s y, c y - s x, z, origin).
_FINISH_TURN = np.array(
    [[0.0, 0, 1, 0, 0, 1], [0, 0, 0, 1, -1, 0], [1, 0, 0, 0, 0, 0], [0, 1, 0, 0, 0, 0]]
)
_BASE = np.eye(4, 3)[:, :, None]


class CompiledChain:
    """A chain compiled for speed. Constants are stored transposed, as they act on columns."""

    def __init__(self, steps: Sequence[Step], dof: int) -> None:
        self.constants: list[Array] = []
        self.turns: list[bool] = []
        self.formulas: list[Expression] = []
        self.moved_by_formulas: list[int] = []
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
                    self.formulas.append(step.offset if sign > 0 else -step.offset)
                    self.moved_by_formulas.append(len(self.turns))
                row = [0.0] * dof
                for index, coefficient in step.joints:
                    row[index] += sign * coefficient
                mixing.append(row)
                offsets.append(sign * (value or 0.0))
                self.constants.append(align.T.dot(pending))
                self.turns.append(step.rotation)
                pending = align.dot(_FINISH_TURN) if step.rotation else align
            self.anchors.append((len(self.turns), pending))
        moves = len(self.turns)
        #: (moves, dof): how far each joint drives each move.
        self.mixing = np.array(mixing).reshape(moves, dof)
        self.offsets = np.array(offsets)[:, None] if any(offsets) else None
        self.driven = tuple(any(row) for row in mixing)
        # The Jacobian has a column for each driven move at first, and mixes those.
        driven = [move for move in range(moves) if self.driven[move]]
        self.column_mixing = self.mixing[driven].T
        self.direct = [mixing[move] for move in driven] == np.eye(dof).tolist()
        self.slides = [column for column, move in enumerate(driven) if not self.turns[move]]
        room = len(driven) + (moves - len(driven)) // _MOVES_PER_FRAME
        self.block = _BLOCK // max(room, 6) + 1

    def amounts(self, q: Array, params: Params) -> Array:
        """Each move's angle or distance (moves, ...), over the batch of q and params."""
        values = evaluate_all(self.formulas, params)
        batch = q.shape[:-1]
        shapes = {batch, *(value.shape for value in values if value.ndim)}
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
        for move, value in zip(self.moved_by_formulas, values, strict=True):
            amounts[move] += value
        return amounts

    def frames(self, amounts: Array, stops: Sequence[int]) -> Array:
        """The poses (..., stops, 4, 4) after the given counts of steps."""
        flat, batch = _flatten(amounts)
        poses = np.empty((flat.shape[1], len(stops), 4, 4))
        in_order = sorted(range(len(stops)), key=stops.__getitem__)
        for block in _blocks(flat, self.block):
            work = self._start(flat[:, block])
            for position in in_order:
                poses[block, position] = self._pose(work, flat[:, block], stops[position]).T
        return poses.reshape(*batch, len(stops), 4, 4)

    def pose_and_jacobian(self, amounts: Array, stop: int) -> tuple[Array, Array]:
        """The pose after `stop` steps, and the geometric Jacobian of that frame in base axes."""
        flat, batch = _flatten(amounts)
        count, dof = flat.shape[1], self.mixing.shape[1]
        # One allocation: the C library keeps that for the next call, but would give two back.
        memory = np.empty(count * (16 + 6 * dof))
        poses = memory[: 16 * count].reshape(count, 4, 4)
        jacobians = memory[16 * count :].reshape(count, 6, dof)
        for block in _blocks(flat, self.block):
            amounts = flat[:, block]
            work = self._start(amounts)
            poses[block] = self._pose(work, amounts, stop).T
            self._advance(work, amounts, len(self.turns))
            jacobians[block] = self._columns(work, stop).transpose(2, 0, 1)
        return poses.reshape(*batch, 4, 4), jacobians.reshape(*batch, 6, dof)

    def _start(self, amounts: Array) -> _Scratch:
        """Working arrays that stand at the base, with every move's cosine and sine."""
        work = _scratch(self.driven, amounts.shape[1], threading.get_ident())
        work.done, work.latest = 0, work.base
        # With t = tan(θ/2), cos θ = 2/(1 + t²) - 1 and sin θ = 2t/(1 + t²), right to rounding.
        # One tangent costs far less than a sine and a cosine.
        tangent, ratio = work.sines, work.cosines
        np.tan(np.multiply(amounts, 0.5, tangent), tangent)
        np.divide(2.0, np.add(np.square(tangent, ratio), 1.0, ratio), ratio)
        np.multiply(tangent, ratio, work.sines)
        np.subtract(ratio, 1.0, work.cosines)
        return work

    def _advance(self, work: _Scratch, amounts: Array, moves: int) -> None:
        """Go on until `moves` moves are made."""
        for move in range(work.done, moves):
            frame, plane, products, axis, origin, turned = work.slots[move]
            self.constants[move].dot(work.latest, frame)
            if self.turns[move]:
                np.multiply(plane, work.factors[move], products)
                work.latest = turned
            else:
                origin += axis * amounts[move]
                work.latest = frame
        work.done = moves

    def _pose(self, work: _Scratch, amounts: Array, stop: int) -> Array:
        """Go on to the frame after `stop` steps, and give it as (column, row, N)."""
        moves, constant = self.anchors[stop]
        self._advance(work, amounts, moves)
        np.matmul(constant, work.latest, work.pose_rows)
        return work.pose

    def _columns(self, work: _Scratch, stop: int) -> Array:
        """The Jacobian (6, dof, N) at the last `_pose`. A turn gives [u × r; u], a slide [u; 0]."""
        columns, axes, levers, product = work.columns, work.axes, work.levers, work.product
        axes[...] = work.move_axes
        np.subtract(work.point, work.move_origins, levers)
        for row, u_j, r_k, u_k, r_j in work.cross_terms:
            np.subtract(np.multiply(u_j, r_k, row), np.multiply(u_k, r_j, product), row)
        if self.slides:
            columns[:3, self.slides] = axes[:, self.slides]
            axes[:, self.slides] = 0
        if self.anchors[stop][0] < len(self.turns):
            columns[:, sum(self.driven[: self.anchors[stop][0]]) :] = 0
        return columns if self.direct else self.column_mixing @ columns


class _Slot(NamedTuple):
    """Views of the frame that a move writes."""

    frame: Array
    plane: Array  # x and y
    products: Array  # of those with the cosine and the sine
    axis: Array
    origin: Array
    turned: Array  # z, origin and the products

    @classmethod
    def of(cls, rows: Array) -> _Slot:
        flat = rows.reshape(8, -1)
        return cls(flat[:4], rows[:2], rows[4:].reshape(2, 2, 3, -1), rows[2], rows[3], flat[2:])


class _Scratch:
    """Working arrays for one block, and the views into them that a sweep uses.

    They are kept between calls: fresh memory costs more than the arithmetic on a large batch, and
    fresh views do on a small one. Nothing in here is ever handed to a caller.
    """

    def __init__(self, driven: Sequence[bool], count: int) -> None:
        kept = sum(driven)
        spare = min(len(driven) - kept, 2)
        # The base, the kept frames and the spare ones. Each has the rows x, y, z, origin, and
        # after a turn c x, c y, s x, s y.
        frames = np.empty((1 + kept + spare, 8, 3, count))
        frames[0, :4] = _BASE
        self.base = frames[0, :4].reshape(4, -1)
        #: How many moves are made, and what the next constant acts on.
        self.done, self.latest = 0, self.base
        slots = [_Slot.of(frame) for frame in frames[1:]]
        own, shared = iter(slots), cycle(slots[kept:])
        self.slots = [next(own if is_driven else shared) for is_driven in driven]
        factors = np.empty((2, len(driven), count))
        self.cosines, self.sines = factors
        self.factors = list(factors.swapaxes(0, 1)[:, :, None, None])
        self.pose = np.empty((4, 4, count))
        self.pose[:, 3] = _IDENTITY[:, 3:]
        self.pose_rows, self.point = (
            self.pose.reshape(4, -1)[:, : 3 * count],
            self.pose[3, :3, None],
        )
        self.move_axes, self.move_origins = frames[1 : kept + 1, 2:4].transpose(1, 2, 0, 3)
        self.columns, self.levers = np.empty((6, kept, count)), np.empty((3, kept, count))
        self.axes, self.product = self.columns[3:], np.empty((kept, count))
        self.cross_terms = [
            (self.columns[i], self.axes[j], self.levers[k], self.axes[k], self.levers[j])
            for i, j, k in ((0, 1, 2), (1, 2, 0), (2, 0, 1))
        ]


@lru_cache(maxsize=12)
def _scratch(driven: tuple[bool, ...], count: int, thread: int) -> _Scratch:
    """`thread` is only part of the key, so that no two threads share working arrays."""
    return _Scratch(driven, count)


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


def _blocks(flat: Array, size: int) -> list[slice]:
    return [slice(start, start + size) for start in range(0, flat.shape[1], size)]
