"""Drawing the inputs of cases."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any, TypeVar

import numpy as np

from grader.model.setup import Setup
from grader.tasks.case import Case
from grader.tasks.pointing_down import pointing_down
from grader.wording.messages import Text
from reference import Robot
from reference.arrays import Array

T = TypeVar("T")

_ATTEMPTS = 12
_QUARTER = np.pi / 2


@dataclass(frozen=True)
class Input:
    """An argument after `q`. Each entry is drawn from `between`, unless the task's `draw` sets it.

    In `shape`, "n" stands for the number of joints and "m" for the rows of the task space.
    """

    name: str
    text: Text
    shape: tuple[int | str, ...] = ()
    between: tuple[Any, Any] = (-1.0, 1.0)  # numbers, or one for each entry
    annotation: str = ""  # by default float or np.ndarray, from the shape
    compute: Callable[[Case], Any] | None = None  # its value in one case, in place of a drawn one


class Dice:
    """Random draws built on `Generator.random` alone, whose stream numpy keeps stable."""

    def __init__(self, rng: np.random.Generator) -> None:
        self.rng = rng

    def uniform(self, low: Any, high: Any, shape: Sequence[int] = ()) -> Array:
        """Short decimals, so that a call in the feedback is both readable and exact."""
        return _tidy(low + self.rng.random(tuple(shape)) * np.subtract(high, low), low, high)

    def spread(self, low: Array, high: Array, count: int) -> Array:
        """(count, n) values whose columns each cover their whole range, in shuffled order."""
        order = self.rng.random((count, len(low))).argsort(axis=0)
        return _tidy(low + (order + self.rng.random(order.shape)) / count * (high - low), low, high)

    def integer(self, low: int, high: int) -> int:
        """From `low` to `high`, both included."""
        return low + int(self.rng.random() * (high - low + 1))

    def choice(self, items: Sequence[T]) -> T:
        return items[self.integer(0, len(items) - 1)]

    def shuffled(self, items: Sequence[T]) -> list[T]:
        return [items[index] for index in self.rng.random(len(items)).argsort()]

    def directions(self, count: int) -> Array:
        """Unit vectors (count, 3)."""
        height, turn = 2 * self.rng.random(count) - 1, 2 * np.pi * self.rng.random(count)
        radius = np.sqrt(1 - height**2)
        return np.column_stack([radius * np.cos(turn), radius * np.sin(turn), height])


def _tidy(values: Array, low: Any, high: Any) -> Array:
    width = np.abs(np.subtract(high, low))
    narrowest = float(np.min(width, initial=1.0, where=width > 0))
    decimals = max(3, 2 - int(np.floor(np.log10(narrowest))))
    tidy: Array = np.clip(np.round(values, decimals), low, high) + 0.0
    return tidy


def in_tenths_of_degrees(angles: Array) -> Array:
    """Radians that are short decimals as degrees."""
    return np.radians(np.degrees(angles).round(1))


def _crowded(values: Array, gap: Any) -> Any:
    """Whether an entry is within `gap` of an earlier one in its row, up to sign."""
    sizes = np.abs(values)
    near = np.abs(sizes[:, :, None] - sizes[:, None, :]) < gap
    return np.tril(near, -1).any(axis=2)


@dataclass(frozen=True)
class Draw:
    """A request for `count` cases on one robot."""

    setup: Setup
    dice: Dice
    count: int
    practice: bool
    declared: Sequence[Input]
    model: Robot | None
    limits: Array
    structure: Mapping[str, Any] = field(default_factory=dict)  # of a random robot

    @property
    def robot(self) -> Robot:
        if self.model is None:
            raise AttributeError("this task was declared to need no robot")
        return self.model

    def params(self, count: int) -> dict[str, Array]:
        """Every param, with the ranged ones unequal so that no two can be confused."""
        spec = self.setup.robot
        if spec is None:
            return {}
        low, high = np.array(list(spec.ranges.values())).reshape(-1, 2).T
        values = self.dice.spread(low, high, count)
        for _ in range(_ATTEMPTS):
            crowded = _crowded(values, 0.03 * (high - low))
            if not crowded.any():
                break
            values = np.where(crowded, self.dice.uniform(low, high, values.shape), values)
        fixed = {name: np.full(count, value) for name, value in spec.fixed.items()}
        return fixed | dict(zip(spec.ranges, values.T, strict=True))

    def configurations(self, count: int) -> Array:
        """Joint values that differ from each other and from the quarter turns."""
        low, high = self.limits.T
        gap = np.minimum(0.06, 0.02 * (high - low))
        q = self.dice.spread(low, high, count)
        for _ in range(_ATTEMPTS):
            special = _crowded(q, gap) | (np.abs(q - _QUARTER * np.round(q / _QUARTER)) < gap)
            if not special.any():
                break
            q = np.where(special, self.dice.uniform(low, high, q.shape), q)
        if self.setup.units.angle == "deg" and self.model is not None:
            q = np.where(self.model.revolute, np.clip(in_tenths_of_degrees(q), low, high), q)
        return q

    def generic(self, count: int | None = None) -> Case:
        """Cases in general position, with every declared input drawn from its range."""
        count = self.count if count is None else count
        sizes = {"n": len(self.limits), "m": len(self.setup.rows)}
        inputs = {
            item.name: self.dice.uniform(
                *item.between, [count, *(sizes[s] if isinstance(s, str) else s for s in item.shape)]
            )
            for item in self.declared
        }
        structure = {name: np.repeat(one, count, axis=0) for name, one in self.structure.items()}
        q, params = self.configurations(count), self.params(count)
        if self.setup.tool_down:
            q = pointing_down(self.robot, q, params, self.limits)
        return self._computed(Case(self.setup, self.model, q, params, inputs | structure))

    def _computed(self, case: Case) -> Case:
        for item in self.declared:
            if item.compute is not None:
                values = np.array([item.compute(case.take(k)) for k in range(len(case))], float)
                case = case.with_inputs(**{item.name: values})
        return case

    def edges(self, count: int) -> Case:
        """Cases at q = 0, then at quarter turns and joint limits."""
        case = self.generic(count)
        low, high = self.limits.T
        square = np.where(self.robot.revolute, _QUARTER * np.round(case.q / _QUARTER), case.q)
        square[:1] = 0
        return self._computed(case.at(np.clip(square, low, high) + 0.0))
