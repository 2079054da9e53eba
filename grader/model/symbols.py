"""The names that a formula may use in one exercise."""

from __future__ import annotations

from collections.abc import Mapping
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
    aliases: Mapping[str, str] = field(default_factory=dict)  # the spec's `symbols`, as formulas

    @property
    def names(self) -> list[str]:
        return list(dict.fromkeys([*self.joints, *self.arguments, *self.constants, *self.entries]))
