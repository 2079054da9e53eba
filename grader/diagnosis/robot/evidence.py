"""What a student answered, and how far any changed robot is from answering the same."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from grader.compare.attempt import Attempt
from grader.compare.comparisons import nearer_sign
from grader.compare.layout import angular_mask
from grader.diagnosis.rereading import (
    IN_DEGREES,
    IN_RADIANS,
    NEGATED,
    TRANSPOSED,
    asks_for_degrees,
    decimals_of,
    last_place,
    rounded_to,
    undone,
)
from grader.diagnosis.robot.changed import ChangedRobot
from grader.diagnosis.robot.changes import Change
from grader.model.arrays import Array, Flags
from grader.model.case import CaseData, joined
from grader.model.mistake import Mistake
from grader.model.rerun import Rerun

_NUDGE = 0.6  # radians: far enough to show an axis through rounding, near enough to be local


@dataclass(frozen=True, eq=False)
class Evidence:
    """The arrays are (cases, entries), over all batches."""

    batches: Sequence[CaseData]
    yours: Array
    tolerance: Array  # the exercise's own, scaled to the student's values
    precision: Array  # what is left of an exact fit: the student's rounding and arithmetic
    predict: Callable[[CaseData], Array]
    whole_turns: Flags  # the entries in which a whole turn makes no difference
    unit: float = 1.0
    local: int = 0  # how many of the last cases lie around one configuration
    either_sign: bool = False  # an answer and its negative mean the same

    def errors(self, predicted: Array) -> Array:
        """In tolerances, for predictions (..., cases, entries)."""
        if self.either_sign:
            predicted = nearer_sign(predicted, self.yours)
        gaps = predicted - self.yours
        if self.whole_turns.any():
            gaps = np.where(self.whole_turns, (gaps + np.pi) % (2 * np.pi) - np.pi, gaps)
        return np.nan_to_num(gaps / self.tolerance, nan=1e9, posinf=1e9, neginf=-1e9)

    @cached_property
    def unchanged(self) -> Array:
        """The errors of the robot as it is."""
        return self.errors(self.predictions(self.batches)[0])

    def predictions(self, batches: Sequence[CaseData], rows: int = 1) -> Array:
        """(rows, cases, entries), from batches that hold their cases once for each row."""
        entries = self.yours.shape[1]
        return np.concatenate([self.predict(b).reshape(rows, -1, entries) for b in batches], axis=1)

    def errors_with(self, changes: Sequence[Change]) -> Callable[[Array], Array]:
        """A function from values (rows, changes) to errors (rows, numbers)."""
        robots = [ChangedRobot(case, changes, self.unit) for case in self.batches]

        def errors(values: Array) -> Array:
            batches = [robot.with_values(values) for robot in robots]
            return self.errors(self.predictions(batches, len(values))).reshape(len(values), -1)

        return errors

    def part(self, cases: slice) -> Evidence:
        """Some of the cases."""
        one = len(self.batches) == 1
        return replace(
            self,
            batches=[self.batches[0].take(cases)] if one else self.batches[cases],
            yours=self.yours[cases],
            tolerance=self.tolerance[cases],
            precision=self.precision[cases],
            local=0,
        )


def evidence_of(attempt: Attempt, rerun: Rerun) -> tuple[Evidence, tuple[Mistake, ...]]:
    """From the practice cases and further ones, with the mistakes that were undone to get it."""
    batches, raw, local = rerun.cases(attempt.practice), attempt.raw[: attempt.practice], 0
    if spare := rerun.spare_cases():
        around = _around_first(batches[0]) if rerun.provides else []
        further = joined([*spare, *around])
        answers = attempt.probe(rerun.arguments(further), purpose="spare")
        if answers is not None:
            batches, raw = [joined([*batches, further])], np.concatenate([raw, answers])
            local = sum(map(len, around))
    mistakes = _plain_to_see(attempt)
    raw = undone(attempt, raw, mistakes)
    if attempt.transposed:
        mistakes += (TRANSPOSED,)
    if (decimals := decimals_of(attempt)) and _is_too_coarse(attempt, decimals):
        mistakes += (rounded_to(decimals),)
    return _evidence(attempt, rerun, batches, raw, local), mistakes


def _is_too_coarse(attempt: Attempt, decimals: int) -> bool:
    """Whether rounding so would cost the points even without the other mistakes."""
    allowed = attempt.slack(attempt.yours)[: attempt.practice] * generosity(attempt)
    return bool((0.5 * last_place(attempt, decimals) > allowed).any())


def _plain_to_see(attempt: Attempt) -> tuple[Mistake, ...]:
    """A mistake on the finished answer, without which it would be much like the right one."""
    raw, right = attempt.raw[: attempt.practice], attempt.question.cases.raw[: attempt.practice]
    returns, shape = attempt.question.returns, attempt.raw.shape[1:]
    if returns.meaning == "either-sign":
        return ()
    if returns.angular:
        angular = angular_mask(returns, shape)
        yours, true = np.abs(raw[..., angular]).mean(), np.abs(right[..., angular]).mean()
        if yours > 20 * true:
            return (IN_DEGREES,)
        if asks_for_degrees(attempt) and 0 < 20 * yours < true:
            return (IN_RADIANS,)

    def likeness(*mistakes: Mistake) -> float:
        """By signs alone, so that another unit makes no difference."""
        signs = np.sign(undone(attempt, raw, mistakes).round(6))
        true = np.sign(right.round(6))
        return float((signs * true).sum() / max(np.abs(true).sum(), 1))

    square = len(shape) == 2 and shape[0] == shape[1]
    for mistake in (TRANSPOSED, NEGATED) if square else (NEGATED,):
        if likeness(mistake) > max(0.75, likeness() + 0.3):
            return (mistake,)
    return ()


def _evidence(
    attempt: Attempt, rerun: Rerun, batches: list[CaseData], raw: Array, local: int
) -> Evidence:
    yours, returns = raw.reshape(len(raw), -1), attempt.question.returns
    whole_turns = np.zeros(raw.shape[1:], dtype=bool)
    if returns.meaning == "angles":
        whole_turns[...] = angular_mask(returns, raw.shape[1:])
    precision = attempt.slack(yours)
    if decimals := decimals_of(attempt):
        precision = precision + 0.6 * last_place(attempt, decimals)
    tolerance = np.maximum(precision, attempt.slack(yours) * generosity(attempt))
    return Evidence(
        batches,
        yours,
        tolerance,
        precision,
        rerun.answers,
        whole_turns.ravel(),
        local=local,
        either_sign=returns.meaning == "either-sign",
    )


def generosity(attempt: Attempt) -> Array:
    """For each entry, how many times wider the exercise's tolerance is than that of a name."""
    practice = attempt.practice
    tolerance = attempt.question.cases.tolerance[:practice]
    ratios = tolerance / attempt.slack(attempt.expected[:practice])
    return np.asarray(np.maximum(np.median(ratios, axis=0), 1.0))


def _around_first(case: CaseData) -> list[CaseData]:
    """The first case, then with one joint at a time moved either way. That shows each axis."""
    spec, robot = case.setup.robot, case.robot
    assert spec is not None
    low, high = spec.limits.T
    size = np.minimum(np.where(robot.revolute, _NUDGE, np.inf), (high - low) / 4)
    centre = np.clip(case.q[0], low + size, high - size)
    nudges = np.vstack([np.zeros(robot.dof), np.diag(size), -np.diag(size)])
    return [case.take(np.zeros(len(nudges), dtype=int)).at(centre + nudges)]
