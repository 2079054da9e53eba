"""What every strategy is given: a wrong answer, and what has been found out about it."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property

from grader.compare.attempt import Attempt, Lookup
from grader.diagnosis.dependence import Dependence, probe
from grader.diagnosis.follows import followed_function


@dataclass(frozen=True, eq=False)
class Inquiry:
    attempt: Attempt
    other: Lookup

    @cached_property
    def follows(self) -> str | None:
        return followed_function(self.attempt, self.other)

    @cached_property
    def dependence(self) -> Dependence | None:
        return probe(self.attempt)

    @property
    def globals_read(self) -> tuple[str, ...]:
        return self.attempt.source.describe(self.attempt.question.name).numeric_globals
