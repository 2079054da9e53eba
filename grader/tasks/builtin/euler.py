"""Tasks on Euler angles."""

from __future__ import annotations

import numpy as np

from grader.model.key import Returns
from grader.model.setup import Setup
from grader.model.units import RADIANS
from grader.tasks.api import Option
from grader.tasks.builtin.transforms import (
    ORDER_OF_ANGLES,
    ROTATION,
    ROTATION_MATRIX,
    angles_as_read,
    maybe_transposed,
    transform_task,
)
from grader.tasks.case import Case
from grader.tasks.draw import Draw, Input
from grader.tasks.wording import shaped
from grader.wording.messages import Message, message
from reference import euler
from reference.arrays import Array

_OPTIONS = {
    "sequence": Option("The axes of the three angles, in order.", "zyz", euler.SEQUENCES),
    "axes": Option(
        "Each turn is about an axis that the earlier ones have moved, or about a fixed one.",
        "moving",
        euler.AXES,
    ),
}
_ANGLES = shaped(message("the Euler angles (a, b, c) in {angle}", angle=RADIANS), 3)
_REVERSED = message("It behaves as if the first and last angles had changed places.")
_OTHER_AXES = {
    "fixed": message("It behaves as if the turns were about the fixed axes."),
    "moving": message("It behaves as if the turns were about the moving axes."),
}
_CLEAR_OF_LOCK = 0.17  # radians


def _definition(setup: Setup) -> Message:
    turns = [f"R{x}({angle})" for x, angle in zip(setup.options["sequence"], "abc", strict=True)]
    if setup.options["axes"] == "moving":
        return message(
            "The turns are about the moving axes: the rotation is {product}.",
            product=" ".join(turns),
        )
    return message(
        "The turns are about the fixed axes: the rotation is {product}.",
        product=" ".join(turns[::-1]),
    )


def _convention_used(case: Case) -> tuple[str, str]:
    sequence, axes = case.option("sequence"), case.option("axes")
    other_axes = "fixed" if axes == "moving" else "moving"
    if case.makes("euler-axes", _OTHER_AXES[other_axes]):
        axes = other_axes
    for other in euler.SEQUENCES:
        symptom = message("It behaves as if the sequence were {sequence}.", sequence=other)
        if other != case.option("sequence") and case.makes("euler-sequence", symptom, 1.2):
            sequence = other
    return sequence, axes


@transform_task(
    options=_OPTIONS,
    inputs=[Input("angles", _ANGLES, (3,), (-np.pi, np.pi))],
    returns=lambda setup: Returns(text=ROTATION_MATRIX, conventions=(_definition(setup),)),
    mistakes=ORDER_OF_ANGLES,
)
def euler_to_rotation(case: Case) -> Array:
    """The rotation matrix of Euler angles."""
    angles, (sequence, axes) = angles_as_read(case, case["angles"]), _convention_used(case)
    if case.makes("joint-swapped", _REVERSED, 1.1):
        angles = angles[..., ::-1]
    for letter in sorted(set(case.option("sequence"))):
        backwards = message(
            "It behaves as if the rotation about {axis} turned the other way.", axis=letter
        )
        if case.makes("joint-sign", backwards, 1.1):
            angles = angles * [-1 if each == letter else 1 for each in sequence]
    rotation = euler.euler_to_rotation(angles, sequence, axes)
    if case.makes(
        "elementwise-product",
        message("It behaves as if the three rotations were multiplied with *."),
    ):
        rotation = euler.euler_factors(angles, sequence).prod(axis=-3)
    return maybe_transposed(case, rotation)


def _lowest_middle_angle(sequence: str) -> float:
    """Gimbal lock is there, and half a turn further."""
    return 0.0 if sequence[0] == sequence[2] else -np.pi / 2


def _draw_rotations(draw: Draw) -> Case:
    sequence, axes = draw.setup.options["sequence"], draw.setup.options["axes"]
    lock = _lowest_middle_angle(sequence)
    low, high = [-3.1, lock + _CLEAR_OF_LOCK, -3.1], [3.1, lock + np.pi - _CLEAR_OF_LOCK, 3.1]
    angles = draw.dice.spread(np.array(low), np.array(high), draw.count)
    if draw.practice:  # all edge cases are public, so that the check foretells the grade
        locked = np.tile([[0.4, lock, 0.7], [2.3, lock, 1.6]], (2, 1))
        locked[2:] += [0.6, np.pi, -1.9]
        angles = np.vstack([angles, locked])
    # Exact zeros, so that no formula gets through the lock on rounding errors.
    rotations = euler.euler_to_rotation(angles, sequence, axes).round(14) + 0.0
    return draw.generic(len(angles)).with_inputs(rotation=rotations)


def _in_lock(case: Case) -> list[str]:
    sequence = case.option("sequence")
    middle = euler.rotation_to_euler(case["rotation"], sequence, case.option("axes"))[..., 1]
    locked = np.abs(np.sin(middle - _lowest_middle_angle(sequence))) < 1e-9
    return ["gimbal-lock" if each else "" for each in locked]


@transform_task(
    options=_OPTIONS,
    inputs=[ROTATION],
    draw=_draw_rotations,
    edge_kinds=_in_lock,
    returns=lambda setup: Returns(
        text=_ANGLES,
        meaning=f"euler-{setup.options['sequence']}-{setup.options['axes']}",
        angular=(-1,),
        conventions=(_definition(setup), message("Any angles that give the rotation pass.")),
    ),
    tolerance=5e-4,  # the errors of three rounded angles add up
    mistakes=ORDER_OF_ANGLES,
)
def rotation_to_euler(case: Case) -> Array:
    """Euler angles of a rotation matrix."""
    rotation = maybe_transposed(case, case["rotation"])
    angles = euler.rotation_to_euler(rotation, *_convention_used(case))
    lost = message("It behaves as if the first and last angles came from arctan of a ratio.")
    if case.makes("quadrant", lost):
        angles[..., ::2] = np.arctan(np.tan(angles[..., ::2]))
    for index, name in enumerate("abc"):
        negated = message("It behaves as if the angle {name} had the opposite sign.", name=name)
        if case.makes("entry-sign", negated, 1.1):
            angles[..., index] *= -1
        mirrored = message("It behaves as if the angle {name} were measured from π.", name=name)
        if case.makes("entry-sign", mirrored, 1.2):
            angles[..., index] = np.pi - angles[..., index]
        swapped = message(
            "It behaves as if sin and cos had changed places for {joints}.", joints=[name]
        )
        if case.makes("sin-cos-swapped", swapped, 1.2):
            angles[..., index] = np.pi / 2 - angles[..., index]
    if case.makes("sin-cos-swapped", message("It behaves as if atan2 had its arguments swapped.")):
        angles[..., ::2] = np.pi / 2 - angles[..., ::2]
    return angles[..., ::-1] if case.makes("joint-swapped", _REVERSED, 1.1) else angles
