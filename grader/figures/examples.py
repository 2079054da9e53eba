"""One member of each family of random robots, for the figure to show."""

from __future__ import annotations

from dataclasses import replace

from grader.model.robots import RobotSpec
from reference import Robot

_LENGTHS = {"l1": 1.0, "l2": 0.5, "l3": 0.5, "d1": 1.0, "a1": 0.6, "a2": 0.9, "d3": 0.5}
# Rows of a, alpha, d, theta.
_STANDARD = (("a1", "pi/2", "d1", 0), ("a2", "pi/2", 0, 0), (0, 0, "d3", 0))
_MODIFIED = ((0, 0, "d1", 0), ("a1", "pi/2", 0, 0), ("a2", "pi/2", "d3", 0))


def example_of(robot: RobotSpec) -> RobotSpec:
    """A robot of the same family and convention, with three joints of the family's types."""
    if robot.random is None:
        return robot
    form, types = robot.random.form, robot.random.types
    turning = next(kind for kind in "RHP" if kind in types)
    sliding = "P" if "P" in types else turning
    if form == "planar-chain":
        kinds = enumerate((turning, sliding, turning), start=1)
        model = Robot.from_chain(" ".join(f"{_joint(kind, k, 'zx')} Tx(l{k})" for k, kind in kinds))
    elif form.endswith("dh"):
        modified = form == "modified-dh"
        rows = _MODIFIED if modified else _STANDARD
        model = Robot.from_dh(rows, modified=modified, types=2 * turning + sliding)
    else:
        first = _joint("H" if "H" in types else turning, 1, "zz")
        second, third = _joint(turning, 2, "yy"), _joint(sliding, 3, "xx")
        model = Robot.from_chain(f"{first} Tz(l1) {second} Tx(l2) {third}")
    return replace(robot, notation="chain", model=model, random=None, fixed=_LENGTHS)


def _joint(kind: str, number: int, axes: str) -> str:
    """The chain text of a joint that turns about the first of `axes` or slides along the second."""
    if kind == "P":
        return f"T{axes[1]}(q{number})"
    turn = f"R{axes[0]}(q{number})"
    return f"{turn} T{axes[0]}(0.1*q{number})" if kind == "H" else turn
