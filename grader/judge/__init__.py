"""Runs a Key against a student's code, and gives the Result. It knows no task by name."""

from __future__ import annotations

from collections.abc import Callable, Collection
from dataclasses import replace

from grader.answers import Session
from grader.judge.attempt import Attempt
from grader.judge.verdict import Run, verdict
from grader.key import ExerciseKey, Key
from grader.result import ExerciseResult, Result
from grader.version import VERSION

__all__ = ["judge", "ungraded"]

DataFile = Callable[[str], "tuple[str, bytes] | None"]


def _summed(key: Key, student: str, exercises: list[ExerciseResult], **rest: object) -> Result:
    return Result(
        assignment=key.assignment,
        title=key.title,
        student=student,
        score=round(sum(exercise.score for exercise in exercises), 2),
        max_score=round(sum(exercise.max_score for exercise in exercises), 2),
        exercises=exercises,
        practice=key.practice,
        version=VERSION,
        spec_digest=key.spec_digest,
        seed_digest=key.seed_digest,
        **rest,  # type: ignore[arg-type]
    )


def ungraded(key: Key, student: str, problem: str, kind: str) -> Result:
    """The Result of a submission that could not be read."""
    exercises = [
        ExerciseResult(
            name=exercise.facts.name,
            status="missing",
            score=0.0,
            max_score=exercise.facts.points,
            feedback=problem,
        )
        for exercise in key.exercises
    ]
    return _summed(key, student, exercises, problem=problem, problem_kind=kind)


def _practise(exercise: ExerciseKey, session: Session, data_file: DataFile, timeout: float) -> Run:
    facts = exercise.facts
    if facts.urdf is None:
        answers = session.run(exercise.practice_call, timeout)
        return Run(exercise, session.describe(facts.name).location, answers)
    from grader.judge.urdf_file import urdf_answers

    file = data_file(facts.name)
    read = urdf_answers(facts, file)
    return Run(exercise, file[0] if file else "", read.practice, read.hidden, read.limit_faults)


def _examine(run: Run, session: Session, timeout: float) -> Run:
    call = run.key.hidden_call
    if run.practice.failure or run.key.facts.urdf or not call.cases:
        return run
    left = min(max(timeout - run.practice.seconds, timeout / 2), timeout)
    return replace(run, hidden=session.run(call, round(left, 1) or left))


def judge(
    key: Key, session: Session, student: str, data_file: DataFile, only: Collection[str] = ()
) -> Result:
    """Grade the exercises named in `only`, or all."""
    timeout = key.workspace.timeout
    chosen = [e for e in key.exercises if not only or e.facts.name in only]
    # Every practice case runs before any hidden one, so no print that is shown can hold those.
    runs = [_practise(exercise, session, data_file, timeout) for exercise in chosen]
    runs = [_examine(run, session, timeout) for run in runs]
    done = {run.key.facts.name: run for run in runs}

    def other(name: str) -> Attempt | None:
        if name not in done:  # left out by `only`, but another answer may follow from it
            exercise = next(e for e in key.exercises if e.facts.name == name)
            done[name] = _practise(exercise, session, data_file, timeout)
        attempt = done[name].attempt
        return attempt if isinstance(attempt, Attempt) and not attempt.facts.secret else None

    exercises = [verdict(run, other, session, timeout, key.practice) for run in runs]
    return _summed(key, student, exercises, notes=list(session.notes))
