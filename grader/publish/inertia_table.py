"""The handout's table of the links' inertias."""

from __future__ import annotations

from grader.figures.robot_parts import Attachment, RobotParts
from grader.publish.blocks import Block, Cell, Table
from grader.publish.handout_words import axes_text, latex, maths
from grader.wording.messages import Text, message

_MOMENTS = [(0, 0), (1, 1), (2, 2)]
_PRODUCTS = [(0, 1), (0, 2), (1, 2)]


def _has(body: Attachment, entries: list[tuple[int, int]]) -> bool:
    return bool(body.inertia) and any(not body.inertia[i][j].is_zero for i, j in entries)


def has_inertias(parts: RobotParts) -> bool:
    return any(_has(body, _MOMENTS) for body in parts.masses)


def inertia_table(parts: RobotParts) -> list[Block]:
    bodies = [body for body in parts.masses if _has(body, _MOMENTS)]
    entries = _MOMENTS + (_PRODUCTS if any(_has(body, _PRODUCTS) for body in bodies) else [])
    if parts.planar and all(abs(body.axes[2, 2]) > 1 - 1e-9 for body in bodies):
        entries = [(2, 2)]
    headings: list[Text] = [message("Mass"), message("Axes")]
    headings += [f"$I_{{{'xyz'[i]}{'xyz'[j]}}}$" for i, j in entries]
    rows: list[list[Cell]] = [
        [
            f"${latex(f'm_{body.name}')}$",
            axes_text(body, planar=False),
            *(maths(body.inertia[i][j]) for i, j in entries),
        ]
        for body in bodies
    ]
    caption = message(
        "The entries of each inertia tensor, in kg·m², about its centre of mass. Its axes turn "
        "with its link, and are given at $q = 0$:"
    )
    return [[caption], Table(headings, rows)]
