"""Robots whose structure is drawn for each case and passed to the student."""

from __future__ import annotations

from typing import Any

import numpy as np

from grader.model.key import Argument
from grader.model.robots import RandomStructure
from grader.model.units import METRES
from grader.tasks.case import objects
from grader.tasks.draw import Dice
from grader.tasks.wording import shaped
from grader.wording.messages import Message, message
from reference import Robot
from reference.arrays import Array

# Unit vectors with short decimals, so that a case prints exactly.
_AXES = ((1, 0, 0), (0.6, 0.8, 0), (0.28, 0.96, 0), (0.36, 0.48, 0.8), (0.48, 0.6, 0.64))

_TYPES = Argument(
    "types",
    "str",
    message('one letter for each joint: "R" is revolute and "P" prismatic, as in "RRP"'),
)
_HOME = Argument("home", "np.ndarray", shaped(message("the tool's pose at q = 0"), 4, 4))


def _table(what: Message, row: str) -> Argument:
    text = message(
        "{what}, with the columns {columns}. A row stands for {row}. A revolute joint's value "
        "adds to theta, a prismatic joint's to d",
        what=shaped(what, "n", 4),
        columns="a, alpha, d, theta",
        row=row,
    )
    return Argument("dh", "np.ndarray", text)


def _screws(what: Message) -> Argument:
    text = message(
        "{what}. Each row is (ω, v), and ω is zero for a prismatic joint", what=shaped(what, "n", 6)
    )
    return Argument("screws", "np.ndarray", text)


STRUCTURE_ARGUMENTS: dict[str, tuple[Argument, ...]] = {
    "planar-chain": (
        _TYPES,
        Argument(
            "lengths",
            "np.ndarray",
            message(
                "the link lengths in {length}, shape (n,). A revolute joint turns "
                "counter-clockwise and a prismatic joint slides along the current x axis; its link "
                "then extends along x by its length",
                length=METRES,
            ),
        ),
        Argument(
            "base",
            "np.ndarray",
            message("where the chain starts: x, y and angle in the base frame"),
        ),
    ),
    "dh": (_table(message("the standard DH table"), "Rz(theta) Tz(d) Tx(a) Rx(alpha)"), _TYPES),
    "modified-dh": (
        _table(message("the modified DH table"), "Rx(alpha) Tx(a) Rz(theta) Tz(d)"),
        _TYPES,
    ),
    "space-screws": (_screws(message("the screw axes in the base (space) frame at q = 0")), _HOME),
    "body-screws": (_screws(message("the screw axes in the tool (body) frame at q = 0")), _HOME),
}

Drawn = tuple[Robot, dict[str, Any]]


def _planar_chain(dice: Dice, types: str) -> Drawn:
    lengths = dice.uniform(0.2, 0.8, [len(types)])
    base = dice.uniform(np.array([-1, -1, -3]), np.array([1, 1, 3]), [3])
    links = (
        f"{'Rz' if kind == 'R' else 'Tx'}(q{joint + 1}) Tx({lengths[joint]})"
        for joint, kind in enumerate(types)
    )
    robot = Robot.from_chain(" ".join(links), base="Tx({}) Ty({}) Rz({})".format(*base))
    return robot, {"types": objects([types]), "lengths": lengths[None], "base": base[None]}


def _dh(dice: Dice, types: str, modified: bool) -> Drawn:
    table = dice.uniform(np.array([0.1, -3, -0.5, -3]), np.array([0.6, 3, 0.5, 3]), [len(types), 4])
    robot = Robot.from_dh(table.tolist(), modified=modified, types=types)
    return robot, {"dh": table[None], "types": objects([types])}


def _axis(dice: Dice) -> Array:
    signs = [dice.choice((-1.0, 1.0)) for _ in range(3)]
    axis: Array = np.multiply(dice.shuffled(dice.choice(_AXES)), signs)
    return axis


def _screw_list(dice: Dice, types: str, frame: str) -> Drawn:
    screws = np.zeros((len(types), 6))
    for screw, kind in zip(screws, types, strict=True):
        axis, point = _axis(dice), dice.uniform(-0.5, 0.5, [3]).round(2)
        pitch = dice.uniform(0.05, 0.3).round(2) if kind == "H" else 0.0
        turning = [*axis, *(np.cross(point, axis) + pitch * axis)]
        screw[:] = [0, 0, 0, *axis] if kind == "P" else turning
    # Two half turns make a general rotation, still with short decimals.
    first, second = (2 * np.outer(axis, axis) - np.eye(3) for axis in (_axis(dice), _axis(dice)))
    home = np.eye(4)
    home[:3, :3], home[:3, 3] = first @ second, dice.uniform(-0.8, 0.8, [3])
    screws, home = screws.round(10) + 0.0, home.round(10) + 0.0
    return Robot.from_screws(screws, home, frame), {"screws": screws[None], "home": home[None]}


def draw_robot(structure: RandomStructure, dice: Dice, index: int) -> tuple[Robot, Array, Any]:
    """The robot of case `index`, its joint ranges, and the arguments that describe it."""
    fewest, most = structure.joint_counts
    # The first case is the smallest, for the feedback; the second the largest, for the padding.
    # Then comes every size between, so that the check meets each size that the grade does.
    sizes = [fewest, most, *range(fewest + 1, most)]
    count = sizes[index] if index < len(sizes) else dice.integer(fewest, most)
    kinds = [
        *structure.types,
        *(dice.choice(structure.types + structure.types[0]) for _ in range(count)),
    ]
    types = "".join(dice.shuffled(kinds[:count] if index < 4 else kinds[-count:]))
    if structure.form == "planar-chain":
        robot, described = _planar_chain(dice, types)
    elif structure.form.endswith("dh"):
        robot, described = _dh(dice, types, structure.form == "modified-dh")
    else:
        robot, described = _screw_list(dice, types, structure.form.removesuffix("-screws"))
    limits = np.array([(-0.5, 0.8) if kind == "P" else (-np.pi, np.pi) for kind in types])
    return robot, limits, described
