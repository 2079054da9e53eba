"""A family of singular configurations, as plain data."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

from reference.errors import ModelError

DATA_FORMAT = 1


@dataclass(frozen=True)
class Family:
    """The singular configurations whose condition depends on the same `joints`.

    Each of the `branches` has an entry for each of those joints: its constant value, or None if
    it varies with other joints or with params. So sin q2 = 0 has the branches (0,) and (π,), and
    l2 c2 + l3 c23 = 0 has the one branch (None, None).
    """

    joints: tuple[int, ...]
    branches: tuple[tuple[float | None, ...], ...]
    #: For each branch, configurations on it that lie far apart, to start searches from.
    seeds: tuple[tuple[tuple[float, ...], ...], ...]
    #: For each branch, its median clearance from other families.
    clearances: tuple[float, ...]
    #: The robot's size, as the search took it.
    length: float
    #: Where two families depend on the same joints: the joints of the motion that moves nothing.
    idle: tuple[int, ...] | None = None

    def to_data(self) -> dict[str, Any]:
        """The family as plain JSON data."""
        return {
            "format": DATA_FORMAT,
            "joints": list(self.joints),
            "branches": [list(branch) for branch in self.branches],
            "seeds": [[list(seed) for seed in seeds] for seeds in self.seeds],
            "clearances": list(self.clearances),
            "length": self.length,
            "idle": None if self.idle is None else list(self.idle),
        }

    @classmethod
    def from_data(cls, data: Mapping[str, Any]) -> Family:
        """The family that `to_data` stored."""
        try:
            if data["format"] != DATA_FORMAT:
                raise ValueError(f"its format is {data['format']}, not {DATA_FORMAT}")
            return cls(
                tuple(data["joints"]),
                tuple(map(tuple, data["branches"])),
                tuple(tuple(map(tuple, seeds)) for seeds in data["seeds"]),
                tuple(data["clearances"]),
                float(data["length"]),
                None if data["idle"] is None else tuple(data["idle"]),
            )
        except (LookupError, TypeError, ValueError) as error:
            raise ModelError(f"cannot read the stored family: {error}") from None
