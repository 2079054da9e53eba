"""One line of a validation."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Literal

from grader.spec.assignment import Exercise

Level = Literal["ok", "note", "warning", "error"]


@dataclass(frozen=True)
class Finding:
    level: Level
    text: str
    details: tuple[str, ...] = ()  # lines, such as the feedback on a failed solution

    @classmethod
    def about(cls, exercise: Exercise, level: Level, cause: str, *details: str) -> Finding:
        return cls(level, f'{exercise.place}: exercise "{exercise.name}": {cause}.', details)
