"""Whether the cases catch each known mistake."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from grader.compare.display import listing, unpadded
from grader.mistakes.catalogue import as_sentence
from grader.model.arrays import Array, Flags
from grader.model.key import ExerciseKey, Key
from grader.spec.assignment import Assignment, Exercise
from grader.tasks.builtin.catalogue import TASKS
from grader.validation.finding import Finding
from grader.wording.messages import Text

_WAYS_TRIED = 6  # of making one mistake, commonest first
_CLEARLY_WRONG = 0.01  # of the answer's size


@dataclass(frozen=True)
class _Trial:
    """Which cases fail a student who makes one mistake."""

    practice: bool
    hidden: bool


def _failing_cases(key: ExerciseKey, values: Array) -> Flags:
    cases, count = key.question.cases, len(values)
    close = np.abs(values - cases.expected[:count]) <= cases.tolerance[:count]
    failing = np.asarray(~close.all(axis=1))
    if key.question.custom_comparison and values[0].size == cases.raw[0].size:
        for case in np.flatnonzero(failing & np.isfinite(values).all(axis=1)).tolist():
            answer = unpadded(values[case].reshape(cases.raw.shape[1:]), cases.shapes[case])
            failing[case] = not key.details.accepts(case, answer[()])
    return failing


def _trial(key: ExerciseKey, index: int) -> _Trial:
    with np.errstate(all="ignore"):
        values = key.details.replay([index])
        assert values is not None
        failing = _failing_cases(key, values)
    practice = key.question.cases.practice
    excused = 1 - key.question.pass_share
    by_practice, by_hidden = (
        bool(part.sum() > round(excused * len(part), 6)) for part in np.split(failing, [practice])
    )
    return _Trial(by_practice, by_hidden)


def _trials(key: ExerciseKey) -> dict[str, list[_Trial]]:
    """For each name, its ways in turn until both sets of cases have caught one."""
    table = key.details.wrong_answers(1)
    showing = set(table.combinations[:, 0].tolist())
    ways = defaultdict(list)
    for index, mistake in enumerate(table.mistakes):
        ways[mistake.id].append((index not in showing, mistake.rarity, index))
    trials: dict[str, list[_Trial]] = {name: [] for name in ways}
    for name, ranked in ways.items():
        for *_, index in sorted(ranked)[:_WAYS_TRIED]:
            trials[name].append(_trial(key, index))
            if trials[name][-1] == _Trial(True, True):
                break
    return trials


def _let_through(key: ExerciseKey) -> list[Text]:
    """The mistakes that are clearly wrong, and within the tolerance in every practice case."""
    table, cases = key.details.wrong_answers(1), key.question.cases
    expected = cases.expected[: cases.practice]
    error = np.abs(table.single_values - expected)
    passes = (error <= cases.tolerance[: cases.practice]).all(axis=(1, 2))
    clear = error.max(axis=(1, 2), initial=0) > _CLEARLY_WRONG * np.abs(expected).max()
    return [table.mistakes[index].symptom for index in table.combinations[passes & clear, 0]]


def _warnings(exercise: Exercise, key: ExerciseKey, trials: dict[str, list[_Trial]]) -> list[str]:
    by_practice = {name for name, tried in trials.items() if any(t.practice for t in tried)}
    by_hidden = {name for name, tried in trials.items() if any(t.hidden for t in tried)}
    if (
        exercise.setup.robot
        and exercise.setup.robot.random
        and "absolute-angles" not in by_practice
    ):
        by_hidden.discard("absolute-angles")  # it needs parallel axes, which come only by chance
    causes = []
    if exercise.tolerance is not None and (passing := _let_through(key)):
        causes.append(
            f"the tolerance {exercise.tolerance:g} is loose: an answer passes the practice cases "
            f"with this mistake. {as_sentence(passing[0])} Tighten it, or leave it out"
        )
    elif unseen := sorted(by_hidden - by_practice):
        causes.append(
            f"only the hidden cases catch {listing(unseen)}, so a student can pass the local check "
            "and still lose the points"
        )
    if key.hidden_call.cases and (unseen := sorted(by_practice - by_hidden)):
        causes.append(
            f'only the practice cases catch {listing(unseen)}. Try more "cases" or wider ranges'
        )
    if TASKS.get(exercise.task.name) is not exercise.task:
        causes += [
            f'no case shows its mistake "{name}": '
            + ("it gives the right answer" if name in trials else "case.makes never asks about it")
            for name in exercise.task.mistakes
            if name not in by_practice | by_hidden
        ]
    return causes


def mistake_findings(assignment: Assignment, key: Key) -> Iterator[Finding]:
    """A mistake that changes no answer on this robot is none, and goes unmentioned."""
    caught: set[str] = set()
    warnings = []
    for exercise, keyed in zip(assignment.exercises, key.exercises, strict=True):
        trials = _trials(keyed)
        caught |= {name for name, tried in trials.items() if any(t.practice for t in tried)}
        causes = _warnings(exercise, keyed, trials)
        warnings += [Finding.about(exercise, "warning", cause) for cause in causes]
    yield from warnings
    if caught and not warnings:
        said = "Practice and hidden cases catch every known mistake that applies"
        yield Finding("ok", f"{said} ({len(caught)} by name).")
