"""Lengths, angles and rotations as a hint quotes them."""

from __future__ import annotations

import numpy as np

from grader.model.arrays import Array
from grader.model.units import SI, Units
from reference.transforms import rotation_log, rotation_to_rpy

_NO_TURN = 1e-4  # radians


def angle_text(value: float) -> str:
    """In degrees where that is a round number, and else in radians too."""
    degrees = float(np.degrees(value))
    if abs(degrees - round(degrees)) < 0.004:
        return f"{round(degrees)}°"
    return f"{value:.4g} rad ({degrees:.4g}°)"


def vector_text(vector: Array, units: Units = SI) -> str:
    least = 1e-4 * np.abs(vector).max()
    return f"({', '.join(units.length_text(x) if abs(x) > least else '0' for x in vector)})"


def turn_text(rotation: Array) -> list[str]:
    """As elementary rotations, such as ["Ry(90°)"]: one where that will do."""
    vector = rotation_log(rotation)
    if (np.abs(vector) > _NO_TURN).sum() > 1:
        vector = rotation_to_rpy(rotation)
    return [
        f"R{axis}({angle_text(angle)})"
        for axis, angle in zip("zyx", vector[::-1], strict=True)
        if abs(angle) > _NO_TURN
    ]
