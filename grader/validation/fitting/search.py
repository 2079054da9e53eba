"""Tries keys in turn, the fewest first. What it suggests has passed a full grade."""

from __future__ import annotations

from collections.abc import Collection, Iterator
from itertools import islice
from typing import Any

import numpy as np

from grader.compare.attempt import Attempt
from grader.compare.display import listing
from grader.errors import GraderFault
from grader.judge.run import Run
from grader.spec.assignment import Exercise
from grader.validation.finding import Finding
from grader.validation.fitting import candidates
from grader.validation.fitting.mounting import mountings, poses_behind, poses_in
from grader.validation.fitting.trials import Changes, Trials, attempt_of, looks_right

_MOST_TRIALS = 300  # of one exercise. A Jacobian has about 100 combinations, each tried thrice.
_ZERO = 1e-5  # of the largest entry: below a length read in the wrong unit, and above noise
_MOST_DECADES = 1.3  # a frame or a tool changes an entry's size less, and most units do more
_PROGRESS = {"missing": 1, "signature": 2, "exception": 3}
_UNREADABLE, _READABLE = 4, 5
_POSES_FIRST = {"pose": 0, "planar": 1, "position": 2}  # they show most of the base and the tool


def suggestions(trials: Trials, failed: Collection[str]) -> Iterator[Finding]:
    assignment = trials.assignment
    exercises = [e for e in assignment.exercises if e.name in assignment.workspace.functions]
    wrong = [exercise for exercise in exercises if exercise.name in failed]
    of_robots: dict[object, Changes] = {}
    for exercise in sorted(wrong, key=lambda each: _POSES_FIRST.get(each.task.provides, 3)):
        robot = exercise.setup.robot
        tried = islice(_promising(trials, exercise, of_robots.get(robot)), _MOST_TRIALS)
        found = next((each for each in tried if _passes(trials, exercise, each)), None)
        if found is None:
            continue
        lines = [f"{key}: {_as_yaml(value)}" for key, value in found.exercise.items()]
        if robot and found.robot:
            of_robots.setdefault(robot, Changes(robot=found.robot))
            lines += [
                f'{k}: {v}   # under the robot "{robot.name}"' for k, v in found.robot.items()
            ]
            others = [e for e in exercises if e.setup.robot is robot and e.name not in failed]
            if others and (broken := trials.failing(exercise, found, others)):
                lines.append(f"That robot would fail {listing(broken)}, so give this one its own.")
        yield Finding.about(exercise, "note", "the solution passes with these keys", *lines)


def _passes(trials: Trials, exercise: Exercise, changes: Changes) -> bool:
    try:
        is_hopeful = bool(changes) and looks_right(trials.run(exercise, changes))
        return is_hopeful and not trials.failing(exercise, changes)
    except GraderFault:  # a custom task's `accepts` may not expect what these keys bring
        return False


def _as_yaml(value: Any) -> str:
    if isinstance(value, dict):
        return "{" + ", ".join(f"{key}: {item}" for key, item in value.items()) + "}"
    if isinstance(value, list):
        return f"[{', '.join(value)}]"
    return "'" + value.replace("'", "''") + "'" if "(" in value else str(value)


def _progress(run: Run | None) -> int:
    if run is None:
        return 0
    if run.practice.failure:
        return _PROGRESS.get(run.practice.failure.kind, 0)
    return _READABLE if isinstance(run.attempt, Attempt) else _UNREADABLE


def _ways_to_call(trials: Trials, exercise: Exercise) -> list[Changes]:
    """The keys that get furthest towards numbers of the right shape."""
    run = trials.run(exercise, Changes())
    if run is None or not (reached := _progress(run)) or looks_right(run):
        return []  # no key mends a syntax error, an endless loop, or a few hidden cases
    parameters = run.source.describe(exercise.name).parameters
    best = [Changes()]
    if reached == _READABLE:  # but the arguments may come in another order
        return best + [
            each
            for each in candidates.arguments(exercise, parameters)[:1]
            if each.exercise["args"] == list(parameters)
        ]
    for alternatives_for in (
        lambda own: candidates.methods(own, trials.files),
        lambda own: candidates.arguments(own, parameters),
        candidates.forms,
        lambda own: candidates.combinations([candidates.items(own), candidates.shapes(own)]),
    ):
        if reached == _READABLE:
            break
        further = [
            (_progress(trials.run(exercise, way | each)), way | each)
            for way in best
            for each in alternatives_for(_under(trials, exercise, way))
        ]
        if (most := max((progress for progress, _ in further), default=0)) > reached:
            reached, best = most, [way for progress, way in further if progress == most]
    return best


def _is_out_of_scale(run: Run | None) -> bool:
    attempt = attempt_of(run)
    if attempt is None or not attempt.comparison.linear:
        return False
    # Sorted, since another frame or order moves the entries about.
    yours, right = (
        np.sort(np.abs(values)).mean(axis=0) for values in (attempt.yours, attempt.expected)
    )
    counted = (yours > _ZERO * yours.max()) & (right > _ZERO * right.max())
    ratios = np.abs(np.log10(yours[counted] / right[counted]))
    return bool(ratios.size and np.quantile(ratios, 0.75) > _MOST_DECADES)


def _under(trials: Trials, exercise: Exercise, changes: Changes) -> Exercise:
    changed = trials.spec_with(exercise, changes)
    return changed.exercises[0] if changed else exercise


def _promising(trials: Trials, exercise: Exercise, known: Changes | None) -> Iterator[Changes]:
    """`known` is what another exercise has needed of the same robot."""
    ways, units = _ways_to_call(trials, exercise), candidates.units(exercise)
    if not ways:
        return
    conventions = candidates.combinations([units, *candidates.conventions(exercise)])
    plain = sorted((way | each for way in ways for each in conventions), key=len)
    # Units that give numbers of quite another size are not worth combining with other keys.
    unlikely = [unit for unit in units if _is_out_of_scale(trials.run(exercise, ways[0] | unit))]
    plain = [
        each for each in plain if Changes({"units": each.exercise.get("units")}) not in unlikely
    ]
    for changes in plain:
        if known:
            yield changes | known
        yield changes
    if exercise.setup.dof is None:
        return
    written = trials.robot_keys(exercise)
    for changes in (way | unit for way in ways for unit in [Changes(), *units]):
        if attempt := attempt_of(trials.run(exercise, changes)):
            poses = poses_in(attempt)
            yield from (changes | m for m in mountings(poses, written, attempt.question.units))
    for way in ways[:1]:
        with trials.opened(exercise, way) as run:
            attempt = attempt_of(run)
            poses = poses_behind(attempt) if attempt else None
        for mounting in islice(mountings(poses, written, exercise.setup.units), 1):
            yield from (changes | mounting for changes in plain)
