"""What a source gave for one exercise."""

from __future__ import annotations

from dataclasses import dataclass, replace
from functools import cached_property

from grader.compare.attempt import Attempt
from grader.compare.reading import Unreadable
from grader.model.answers import Answers, Source
from grader.model.key import ExerciseKey


@dataclass(frozen=True, eq=False)
class Run:
    """The answers to the practice cases, and to the hidden ones if it got that far."""

    key: ExerciseKey
    source: Source
    practice: Answers
    hidden: Answers | None = None

    def with_hidden_cases(self) -> Run:
        if self.practice.failure or not self.key.hidden_call.cases:
            return self
        return replace(self, hidden=self.source.run(self.key.hidden_call))

    @cached_property
    def attempt(self) -> Attempt | Unreadable | None:
        """As much as can be read: all answers, or else the practice ones. None after a failure."""
        if self.practice.failure:
            return None
        practice = [self.practice.values]
        hidden = [self.hidden.values] if self.hidden and not self.hidden.failure else []
        is_matrix = self.key.question.cases.raw.ndim == 3
        orientations = (False, True) if is_matrix else (False,)
        problems = []
        for transposed in orientations:
            for parts in (practice + hidden, practice):
                try:
                    return Attempt.read(self.key, self.source, parts, transposed)
                except Unreadable as unreadable:
                    problems.append(unreadable)
        return problems[0]
