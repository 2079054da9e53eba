"""The one chain form: a list of rotations about, and translations along, constant axes."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from typing import TypeAlias

from reference.expression import ZERO, Expression

Vector: TypeAlias = tuple[float, float, float]
Tensor: TypeAlias = tuple[Vector, Vector, Vector]

NO_INERTIA: Tensor = ((0.0, 0.0, 0.0),) * 3

AXES: dict[str, Vector] = {"x": (1.0, 0.0, 0.0), "y": (0.0, 1.0, 0.0), "z": (0.0, 0.0, 1.0)}


@dataclass(frozen=True)
class Step:
    """One motion of the current frame, by `offset` + Σ coefficient · q[index].

    `axis` is a unit vector in the current frame, `offset` reads params only, and `joints` holds
    (index, coefficient) pairs. `link` names the link whose frame stands after this step.
    """

    rotation: bool
    axis: Vector
    offset: Expression = ZERO
    joints: tuple[tuple[int, float], ...] = ()
    link: str | None = None


@dataclass(frozen=True)
class PointMass:
    """`mass` kilograms at `centre`, in the frame that stands after the first `step` steps.

    `inertia` makes it a rigid body: the tensor about `centre`, in that frame's axes.
    """

    step: int
    mass: float
    centre: Vector
    inertia: Tensor = NO_INERTIA


def as_vector(values: Iterable[float]) -> Vector:
    """Three plain floats."""
    x, y, z = values
    return (float(x) + 0.0, float(y) + 0.0, float(z) + 0.0)


def as_tensor(rows: Iterable[Iterable[float]]) -> Tensor:
    """Three rows of three plain floats."""
    x, y, z = map(as_vector, rows)
    return (x, y, z)


def placement_steps(
    position: Iterable[Expression | float], rpy: Iterable[float] = (0, 0, 0)
) -> list[Step]:
    """Tx Ty Tz Rz Ry Rx, without the steps that do nothing."""
    shifts, turns = (
        [
            Step(rotation, axis, Expression.parse(amount))
            for axis, amount in zip(AXES.values(), amounts, strict=True)
        ]
        for rotation, amounts in ((False, position), (True, rpy))
    )
    return [step for step in shifts + turns[::-1] if not step.offset.is_zero]


def mark_links(steps: Sequence[Step]) -> list[Step]:
    """Stand a link's frame just before each new joint but the first, and one at the tool."""
    starts: list[int] = []
    seen: set[int] = set()
    for position, step in enumerate(steps):
        joints = {index for index, _ in step.joints}
        if joints - seen:
            starts.append(position)
        seen |= joints
    marked = list(steps)
    for number, end in enumerate([*starts, len(steps)][1:], start=1):
        marked[end - 1] = replace(marked[end - 1], link=f"link{number}")
    return marked
