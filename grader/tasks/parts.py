"""The parts of an input that `args:` may pass in its place, such as a target's position and yaw."""

from __future__ import annotations

from collections.abc import Callable, Collection, Iterator
from dataclasses import dataclass

import numpy as np

from grader.model.setup import Setup
from grader.model.units import METRES, RADIANS
from grader.tasks import wording
from grader.tasks.dimensions import Powers
from grader.wording.messages import Text, message
from reference.arrays import Array

_HALVES = {
    "twist": ("linear", "angular"),
    "velocity": ("linear", "angular"),
    "wrench": ("force", "moment"),
}
_TURN = ("yaw", "rotation")


@dataclass(frozen=True)
class InputPart:
    name: str
    whole: str  # the input's name
    text: Text
    take: Callable[[Array], Array]  # from the whole of many cases
    covers: frozenset[str]  # the parts that are passed must cover the whole between them
    is_scalar: bool = False
    powers: Powers | None = None  # None where each entry keeps its dimension in the whole


def parts_of_input(name: str, setup: Setup, is_matrix: bool) -> list[InputPart]:
    if name == "target":
        return list(_of_a_target(setup, is_pose=is_matrix))
    return list(_halves(name, setup)) if name in _HALVES else []


def left_out(parts: Collection[InputPart], passed: Collection[str]) -> list[str]:
    """The parts that hold something which the passed ones do not."""
    covered = {piece for part in parts if part.name in passed for piece in part.covers}
    return [part.name for part in parts if not part.covers & covered]


def _halves(whole: str, setup: Setup) -> Iterator[InputPart]:
    rows = setup.rows
    if whole == "twist":  # exponential coordinates have six entries in every space
        rows = [3, 4, 5, 0, 1, 2] if setup.options.get("order") == "angular-first" else [*range(6)]
    linear = [index for index, row in enumerate(rows) if row < 3]
    angular = [index for index, row in enumerate(rows) if row >= 3]
    if not angular:
        return
    texts = message("the linear part"), message("the angular part")
    if whole == "wrench":
        texts = message("the force"), message("the moment")
    for name, what, entries in zip(_HALVES[whole], texts, (linear, angular), strict=True):
        single = len(entries) == 1
        text = what if single else wording.shaped(what, len(entries))
        take = _entries(entries[0] if single else entries)
        yield InputPart(name, whole, text, take, frozenset([name]), single)


def _entries(index: int | list[int]) -> Callable[[Array], Array]:
    return lambda values: values[..., index]


def _of_a_target(setup: Setup, is_pose: bool) -> Iterator[InputPart]:
    axes, length = "xy" if setup.planar else "xyz", Powers(length=1)

    def position(target: Array) -> Array:
        return target[..., :-1, -1] if is_pose else target

    def coordinate(index: int) -> Callable[[Array], Array]:
        return lambda target: position(target)[..., index]

    for index, axis in enumerate(axes):
        text = message(
            "the tool point's {axis} in the base frame, in {length}", axis=axis, length=METRES
        )
        yield InputPart(axis, "target", text, coordinate(index), frozenset(axis), True, length)
    text = message(
        "the tool point {point} in the base frame, in {length}",
        point=f"({', '.join(axes)})",
        length=METRES,
    )
    yield InputPart("position", "target", text, position, frozenset(axes), False, length)
    if not is_pose:
        return
    text = message(
        "the angle from the base's x axis to the tool's, counter-clockwise about z, in {angle}",
        angle=RADIANS,
    )
    yield InputPart("yaw", "target", text, _yaw, frozenset(_TURN), True, Powers(angle=1))
    text = wording.shaped(
        message("the tool's rotation matrix in the base frame"), len(axes), len(axes)
    )
    yield InputPart("rotation", "target", text, _rotation, frozenset(_TURN), False, Powers())


def _yaw(pose: Array) -> Array:
    return np.arctan2(pose[..., 1, 0], pose[..., 0, 0]).round(10)


def _rotation(pose: Array) -> Array:
    return pose[..., :-1, :-1]
