"""Runs a Key against sources of answers, and gives the Result. It knows no task or source."""

from __future__ import annotations

from collections.abc import Callable, Collection
from functools import cache

from msgspec.structs import replace

from grader.compare.attempt import Attempt
from grader.diagnosis.explanation import Diagnosis
from grader.judge.run import Run
from grader.judge.verdict import verdict
from grader.model.answers import Source
from grader.model.key import Key
from grader.model.result import ExerciseResult, Result
from grader.version import VERSION
from grader.wording.messages import Text

__all__ = ["judge", "ungraded"]


def judge(
    key: Key, source_of: Callable[[str], Source], student: str, only: Collection[str] = ()
) -> Result:
    """Grade the exercises named in `only`, or all. The Result is not worded yet."""

    @cache
    def practised(name: str) -> Run:
        source = source_of(name)
        return Run(key[name], source, source.run(key[name].practice_call))

    names = [name for name in key.names if not only or name in only]
    # Every practice case runs before any hidden one, so no print that is shown can hold those.
    runs = {name: practised(name) for name in names}
    runs = {name: run.with_hidden_cases() for name, run in runs.items()}

    def other(name: str) -> Attempt | None:
        """An exercise that `only` leaves out runs here, since another may follow from it."""
        attempt = (runs.get(name) or practised(name)).attempt
        return attempt if isinstance(attempt, Attempt) and not attempt.question.secret else None

    diagnoses: dict[str, Diagnosis] = {}

    def diagnosed(attempt: Attempt) -> Diagnosis:
        from grader.diagnosis.strategies import diagnose  # right answers do not wait for it

        diagnoses[attempt.question.name] = diagnosis = diagnose(attempt, other)
        return diagnosis

    results = [verdict(run, diagnosed, key.practice) for run in runs.values()]
    if any(result.status not in ("passed", "unmarked") for result in results):
        from grader.judge.lines import with_lines  # right answers do not wait for its import

        results = with_lines(key, results, practised, diagnoses)
    return _summed(key, student, results)


def ungraded(key: Key, student: str, problem: Text, kind: str) -> Result:
    """The Result of a submission that could not be read. It is not worded yet.

    A person may be able to read what we could not, so written work still waits for one.
    """
    exercises = [
        ExerciseResult(
            name=question.name,
            status="unmarked" if question.manual and kind != "empty" else "missing",
            score=0.0,
            max_score=question.points,
            manual=question.manual and kind != "empty",
        )
        for question in (exercise.question for exercise in key.exercises)
    ]
    return replace(_summed(key, student, exercises), problem_message=problem, problem_kind=kind)


def _summed(key: Key, student: str, exercises: list[ExerciseResult]) -> Result:
    return Result(
        assignment=key.assignment,
        title=key.title,
        student=student,
        score=round(sum(exercise.score for exercise in exercises), 2),
        max_score=round(sum(exercise.max_score for exercise in exercises), 2),
        exercises=exercises,
        unmarked=[exercise.name for exercise in exercises if exercise.status == "unmarked"],
        practice=key.practice,
        exam=key.exam,
        version=VERSION,
        spec_digest=key.spec_digest,
        seed_digest=key.seed_digest,
    )
