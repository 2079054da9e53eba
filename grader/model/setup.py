"""What an exercise chose for its task."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

from grader.model.robots import MechanismSpec, RobotSpec, Space
from grader.model.units import SI, Units
from reference.spaces import ROWS


@dataclass(frozen=True, eq=False)
class Setup:
    """What one exercise chose."""

    robot: RobotSpec | None
    mechanism: MechanismSpec | None
    space: Space
    options: Mapping[str, Any]
    units: Units = SI  # the student's. A task itself works in metres and radians.
    pass_as: str = "array"
    tool_down: bool = False  # only configurations in which the tool points down are drawn

    @property
    def planar(self) -> bool:
        return self.space in ("xy", "se2")

    @property
    def rows(self) -> list[int]:
        """The exercise's rows of (vx, vy, vz, ωx, ωy, ωz), in its order."""
        rows = ROWS[self.space]
        if self.options.get("rows") == "linear":
            return [row for row in rows if row < 3]
        if self.options.get("rows") == "angular":
            return [5] if self.planar else [3, 4, 5]
        if self.options.get("order") == "angular-first":
            return sorted(rows, key=lambda row: row < 3)
        return list(rows)

    @property
    def jacobian_kind(self) -> str:
        """The exercise's kind of Jacobian. Tool axes at the tool point are the body twist."""
        in_tool = self.options.get("frame") == "tool"
        return "body" if in_tool else self.options.get("kind") or "geometric"

    @property
    def dof(self) -> int | None:
        """The number of joints; None for a robot that is drawn anew for each case."""
        return self.robot.model.dof if self.robot and self.robot.model else None
