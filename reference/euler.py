"""Euler angles in all twelve sequences, batched over leading axes.

The angles (a, b, c) go with the letters of the sequence. About "moving" axes, "zyx" means
Rz(a) Ry(b) Rx(c). About "fixed" axes it means Rx(c) Ry(b) Rz(a).
"""

from __future__ import annotations

import numpy as np
from numpy.typing import ArrayLike

from reference.arrays import Array, as_array, transpose
from reference.errors import require_choice
from reference.transforms import rotation_about

SEQUENCES = ("zyz", "zxz", "xyx", "xzx", "yxy", "yzy", "zyx", "zxy", "xyz", "xzy", "yxz", "yzx")
AXES = ("moving", "fixed")


def euler_factors(angles: ArrayLike, sequence: str = "zyz") -> Array:
    """The three rotations (..., 3, 3, 3), in the order of the sequence."""
    return rotation_about(_unit_vectors(sequence), as_array(angles, "the angles", 3))


def euler_to_rotation(angles: ArrayLike, sequence: str = "zyz", axes: str = "moving") -> Array:
    """The rotation (..., 3, 3) of the angles (..., 3)."""
    require_choice("the axes", axes, AXES)
    first, second, third = np.moveaxis(euler_factors(angles, sequence), -3, 0)
    rotation: Array = first @ second @ third if axes == "moving" else third @ second @ first
    return rotation


def rotation_to_euler(rotation: ArrayLike, sequence: str = "zyz", axes: str = "moving") -> Array:
    """The angles (..., 3) of a rotation.

    The middle one is in [0, π] where the first axis comes again, and else in [-π/2, π/2]. In
    gimbal lock, the angle of the leftmost factor is taken as 0.

    >>> rotation_to_euler(euler_to_rotation([0.5, 0.0, 0.25])).round(4)
    array([0.  , 0.  , 0.75])
    """
    require_choice("the axes", axes, AXES)
    r, units = as_array(rotation, "the rotation", 3, 3), _unit_vectors(sequence)
    if axes == "fixed":
        return rotation_to_euler(r, sequence[::-1])[..., ::-1]
    first, second, third = units
    # The last turn leaves its own axis alone, so that axis shows the first two angles.
    moved, normal = r @ third, np.cross(first, second)
    along, aside, across = moved @ first, moved @ second, moved @ normal
    off_axis = np.hypot(aside, across)
    if sequence[0] == sequence[2]:
        a, b = np.arctan2(aside, -across), np.arctan2(off_axis, along)
    else:
        sign = normal @ third
        a, b = np.arctan2(-sign * aside, sign * across), np.arctan2(sign * along, off_axis)
    a = np.where(off_axis < 1e-15, 0.0, a)
    # The last angle is read after undoing these, so the three fit however close the lock is.
    rest = transpose(rotation_about(first, a) @ rotation_about(second, b)) @ r @ second
    c = np.arctan2(rest @ np.cross(third, second), rest @ second)
    return np.stack([a, b, c], axis=-1)


def _unit_vectors(sequence: str) -> Array:
    require_choice("the sequence", sequence, SEQUENCES)
    return np.eye(3)[["xyz".index(letter) for letter in sequence]]
