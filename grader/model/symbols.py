"""The names that a formula may use in one exercise."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

SHEET = "answers.txt"


@dataclass(frozen=True)
class Symbols:
    arguments: tuple[str, ...] = ()  # what a case holds, in order
    joints: tuple[str, ...] = ()
    sliding: tuple[str, ...] = ()  # the prismatic ones
    lengths: tuple[str, ...] = ()  # the params that are lengths
    # What is the same in every case: numbers, or nested lists of them.
    constants: Mapping[str, Any] = field(default_factory=dict)
    # Single entries of a vector, such as "q2": ("q", 1) and "fx": ("wrench", 0).
    entries: Mapping[str, tuple[str, int]] = field(default_factory=dict)
    aliases: Mapping[str, str] = field(default_factory=dict)  # the spec's further names for these
    per_metre: float = 1.0  # in the answer's unit of length, which the values above have too
    per_radian: float = (
        1.0  # above 1 only for numbers at a point, which then have no angle's symbol
    )
    conditions: bool = False  # the answer is equations

    @property
    def names(self) -> list[str]:
        return list(dict.fromkeys([*self.joints, *self.arguments, *self.constants, *self.entries]))

    def value(self, name: str, case: Sequence[Any]) -> Any:
        if name in self.arguments:
            return case[self.arguments.index(name)]
        if name in self.constants:
            return self.constants[name]
        vector, index = self.entries[name]
        return self.value(vector, case)[index]

    def varies(self, name: str) -> bool:
        if name in self.arguments or name in self.constants:
            return name in self.arguments
        return self.varies(self.entries[name][0])
