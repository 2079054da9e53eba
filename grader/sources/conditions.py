"""Conditions for a singularity, from any source that gives what must be zero.

For each case they become one flag: whether a condition holds there. No drawn case would ever land
on a condition that is wrong, so each is also followed to its own zeros, which must be singular.
"""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace
from typing import Any

import numpy as np

from grader.compare.layout import select
from grader.compare.packed_chain import packed_twists
from grader.model.answers import Answers, Call, Check, Failure, FunctionInfo, Source
from grader.model.arrays import Array, Flags, Indices
from grader.model.key import Question
from grader.wording.messages import Text, message

# A condition holds where it is this small beside its value one such step away. That is within
# 0.002 rad of a simple zero, so 3.14 passes for π, and no constant factor matters.
_STEP, _SHARE = 0.01, 0.17
_NEWTON_STEPS = 30  # a double zero halves its distance in each
_LONGEST_STEP, _DIFFERENCE, _ARRIVED = 0.7, 1e-7, 1e-5
_REGULAR = 5e-3  # the smallest singular value: more than 0.002 rad from a singularity gives
_MOST_CONDITIONS = 40


class _NoValues(Exception):
    def __init__(self, failure: Failure) -> None:
        self.failure = failure


class ConditionsSource:
    def __init__(self, source: Source, question: Question) -> None:
        self._source, self._question, self._data = source, question, question.cases.data
        self._scale = question.arguments[0].scale  # of q, as the student gets it

    @property
    def _periodic(self) -> Flags:
        return np.asarray(self._data["periodic"][0])

    @property
    def _units(self) -> Array:
        """What compares with a radian, for each joint."""
        return np.where(self._data["revolute"][0], 1.0, self._data["size"][0])

    def run(self, call: Call) -> Answers:
        answers = self._source.run(call)
        if answers.failure:
            return answers
        try:
            count = self._numbers(answers).shape[1]
            if self._question.form_only:  # an exam's check has no robot to test them on
                return replace(answers, values=np.zeros(len(call.cases)))
            holds = self._holds(call)
            checks = [Check(self._stray_zeros(call, count))] if call.public else []
        except _NoValues as error:
            return replace(answers, values=[], failure=replace(error.failure, case=None))
        return replace(answers, values=holds.astype(float), checks=checks)

    def describe(self, exercise: str) -> FunctionInfo:
        return self._source.describe(exercise)

    def how_to_try(self, exercise: str, inputs: Sequence[Any]) -> Text:
        return self._source.how_to_try(exercise, inputs)

    def editor(self) -> None:
        """An edit that mends a condition would give it away."""

    def text_of(self, file: str) -> str | None:
        return self._source.text_of(file)

    def _numbers(self, answers: Answers) -> Array:
        if answers.failure:
            raise _NoValues(answers.failure)
        try:
            if not any(isinstance(value, bool | str | None) for value in answers.values):
                numbers = np.array(answers.values, dtype=float)
                if 0 < numbers[0].size <= _MOST_CONDITIONS:
                    return numbers.reshape(len(numbers), -1)
        except (TypeError, ValueError):
            pass
        said = message("Give equations, or a list of what is zero where the arm is singular.")
        raise _NoValues(Failure("exception", said))

    def _values(self, call: Call, cases: Indices, q: Array) -> Array:
        """(cases, points, conditions), at the configurations (cases, points, n)."""
        inputs = [
            (point, *call.cases[case][1:])
            for case, row in zip(cases, q * self._scale, strict=True)
            for point in row
        ]
        values = self._numbers(self._source.run(Call(call.function, inputs, call.purpose)))
        return values.reshape(*q.shape[:2], -1)

    def _holds(self, call: Call) -> Flags:
        """Whole turns make no difference, so `q2 = pi` holds at -π too."""
        q = np.array([case[0] for case in call.cases]) / self._scale
        still, each = np.zeros((1, q.shape[1])), np.eye(q.shape[1])
        turn = 2 * np.pi * each[self._periodic]
        turns, steps = (
            np.vstack([still, turn, -turn]),
            np.vstack([still, _STEP * self._units * each]),
        )
        points = q[:, None, None] + turns[:, None] + steps
        values = self._values(call, np.arange(len(q)), points.reshape(len(q), -1, q.shape[1]))
        sizes = np.abs(values).reshape(*points.shape[:3], -1)
        return np.asarray((sizes[:, :, 0] <= _SHARE * sizes[:, :, 1:].max(axis=2)).any(axis=(1, 2)))

    def _zeros(self, call: Call, count: int) -> tuple[Indices, Indices, Array]:
        """By Newton's method from starts all over the joint ranges: cases, conditions and q."""
        cases = np.tile(np.arange(len(call.cases)), count)
        conditions = np.repeat(np.arange(count), len(call.cases))
        low, high = self._data["limits"][0].T
        lattice = np.outer(cases + 0.5, np.sqrt(np.arange(len(low)) * 4 + 2.0) + 0.2) % 1
        q, arrived = low + lattice * (high - low), np.zeros(len(cases), dtype=bool)
        moving = np.arange(len(cases))
        offsets = np.vstack([np.zeros(len(low)), _DIFFERENCE * np.diag(self._units)])
        for _ in range(_NEWTON_STEPS):
            values = self._values(call, cases[moving], q[moving, None] + offsets)
            if values.shape[2] != count:
                break
            own = values[np.arange(len(moving)), :, conditions[moving]]
            with np.errstate(all="ignore"):
                slope = (own[:, 1:] - own[:, :1]) / _DIFFERENCE
                step = -own[:, :1] * slope / np.square(slope).sum(axis=1, keepdims=True)
                step[own[:, 0] == 0] = 0
                length = np.linalg.norm(step, axis=1)
                q[moving] += self._units * step / np.maximum(1, length / _LONGEST_STEP)[:, None]
            arrived[moving] = length < _ARRIVED
            moving = moving[np.isfinite(length) & (length >= _ARRIVED)]
            if not len(moving):
                break
        q = np.where(self._periodic, low + np.nan_to_num(q - low) % (2 * np.pi), q)
        kept = arrived & ((low <= q) & (q <= high)).all(axis=1)
        return cases[kept], conditions[kept], q[kept]

    def _stray_zeros(self, call: Call, count: int) -> list[Text]:
        cases, _, q = self._zeros(call, count)
        if not len(q):
            return []
        data = select(self._data, cases)
        twists, tip = packed_twists(data, q)
        linear = (twists[..., :3] + np.cross(twists[..., 3:], tip[:, None])) / self._data["size"][0]
        jacobians = np.concatenate([linear, twists[..., 3:]], axis=2) * self._units[:, None]
        smallest = np.linalg.svd(jacobians[..., self._data["rows"][0]], compute_uv=False)[:, -1]
        if smallest.max() <= _REGULAR:
            return []
        worst = int(smallest.round(6).argmax())
        inputs = ((q[worst] * self._scale).round(3) + 0.0, *call.cases[cases[worst]][1:])
        names = [argument.name for argument in self._question.arguments]
        where = [f"{n} = {np.asarray(v).tolist()}" for n, v in zip(names, inputs, strict=True)]
        said = message(
            "One of your conditions holds where the arm is not singular, as at {values:comma}.",
            values=where,
        )
        return [said]
