"""One member of each family of random robots, for the figure to show."""

from __future__ import annotations

from dataclasses import replace

from grader.robots import RobotSpec
from reference import Robot


def example_of(robot: RobotSpec) -> RobotSpec:
    """A robot of the same family, with three joints of the types that the family may have."""
    if robot.random is None:
        return robot
    types = robot.random.types
    turning = "R" if "R" in types else "H" if "H" in types else "P"
    sliding = "P" if "P" in types else turning
    planar = robot.random.form == "planar-chain"
    if planar:
        joints = [
            _joint(kind, k, "z", "x") for k, kind in enumerate((turning, sliding, turning), 1)
        ]
        chain = " ".join(f"{joint} Tx(l{k})" for k, joint in enumerate(joints, 1))
    else:
        first, second = _joint(turning, 1, "z", "z"), _joint(turning, 2, "y", "y")
        chain = f"{first} Tz(l1) {second} Tx(l2) {_joint(sliding, 3, 'x', 'x')} Tx(l3)"
    model = Robot.from_chain(chain, params={"l1": 1.0, "l2": 0.8, "l3": 0.5})
    return replace(robot, notation="chain", model=model, random=None, masses=())


def _joint(kind: str, number: int, turn_axis: str, slide_axis: str) -> str:
    if kind == "P":
        return f"T{slide_axis}(q{number})"
    return f"R{turn_axis}(q{number})" + f" T{turn_axis}(0.1*q{number})" * (kind == "H")
