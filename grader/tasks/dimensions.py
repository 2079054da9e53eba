"""Which entries of a task's inputs and answer are lengths and angles, for `units`."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from typing import Any, NamedTuple

import numpy as np

from grader.model.setup import Setup
from grader.model.units import Units
from grader.tasks.api import Task, Unsuitable
from reference.arrays import Array

ANSWER = "answer"
OTHERS = "*"  # for all that is not named


class Powers(NamedTuple):
    """Of the unit of length and of angle in each entry. They broadcast against the value."""

    length: Any = 0
    angle: Any = 0

    def factors(self, units: Units) -> Array:
        return np.asarray(
            np.power(units.per_metre, self.length) * np.power(units.per_radian, self.angle)
        )


# A name in WORDS, or one of "number", "length" and "angle" for each entry of a vector or row.
Dimension = str | Sequence[str] | Powers | Callable[[Setup], Powers]
Dimensions = Mapping[str, Dimension]  # by the input's name, and ANSWER


def sliding(setup: Setup) -> Array:
    """1 for each prismatic joint. Of a random robot, one entry that holds for all its joints."""
    spec = setup.robot
    if spec is None:
        raise Unsuitable("it has no robot, and so no joints")
    if spec.model is not None:
        return (~spec.model.revolute).astype(float)
    if spec.random and "P" in spec.random.types:
        raise Unsuitable("the joints of its random robot may turn or slide from case to case")
    return np.zeros(1)


def linear_rows(setup: Setup) -> Array:
    return (np.array(setup.rows) < 3).astype(float)


def homogeneous(size: int) -> Powers:
    lengths = np.zeros((size, size))
    lengths[:-1, -1] = 1
    return Powers(lengths)


WORDS: dict[str, Callable[[Setup], Powers]] = {
    "number": lambda setup: Powers(),
    "length": lambda setup: Powers(length=1),
    "angle": lambda setup: Powers(angle=1),
    "pose": lambda setup: homogeneous(3 if setup.planar else 4),
    "joints": lambda setup: Powers(sliding(setup), 1 - sliding(setup)),
    "twist": lambda setup: Powers(linear_rows(setup), 1 - linear_rows(setup)),
    # A derivative by an angle stays per radian, as every course has it. With moments in N·mm,
    # τ = Jᵀ w then holds in the student's own numbers.
    "jacobian": lambda setup: Powers(linear_rows(setup)[:, None] - sliding(setup)),
    "wrench": lambda setup: Powers(1 - linear_rows(setup)),
    "torques": lambda setup: Powers(1 - sliding(setup)),
}


def powers_of(dimension: Dimension, setup: Setup) -> Powers:
    if isinstance(dimension, Powers):
        return dimension
    if callable(dimension):
        return dimension(setup)
    if isinstance(dimension, str):
        if dimension not in WORDS:
            raise Unsuitable(f'"{dimension}" is no dimension. Choose from: {", ".join(WORDS)}')
        return WORDS[dimension](setup)
    entries = [np.broadcast_arrays(*map(np.atleast_1d, powers_of(w, setup))) for w in dimension]
    return Powers(*np.concatenate(entries, axis=-1))


def declared(task: Task, name: str, setup: Setup) -> Powers:
    """Of one of the task's inputs, or of its ANSWER."""
    dimension = task.dimensions.get(name, task.dimensions.get(OTHERS))
    if dimension is None:
        raise Unsuitable(f'its `dimensions` do not say whether "{name}" holds lengths or angles')
    return powers_of(dimension, setup)


def scale_of(powers: Powers, units: Units) -> Any:
    """The student's numbers over the task's, as plain data for the Key."""
    factors = powers.factors(units)
    return 1.0 if (factors == 1).all() else factors.tolist()
