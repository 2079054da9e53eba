"""The makings of an ExerciseResult."""

from __future__ import annotations

from collections.abc import Callable, Sequence

from msgspec.structs import replace

from grader.compare.attempt import Attempt
from grader.diagnosis.explanation import Diagnosis
from grader.judge.run import Run
from grader.model.result import ExerciseResult, Paragraph, Status

Diagnose = Callable[[Attempt], Diagnosis]


def result_of(
    run: Run, status: Status, said: Sequence[Paragraph] = (), share: float = 0.0
) -> ExerciseResult:
    question = run.key.question
    return ExerciseResult(
        name=question.name,
        status=status,
        score=round(share * question.points, 2),
        max_score=question.points,
        messages=list(said),
        as_read=list(run.practice.as_read),
        location=run.source.describe(question.name).location,
    )


def with_diagnosis(result: ExerciseResult, diagnosis: Diagnosis) -> ExerciseResult:
    others = [name for explanation in diagnosis.also_fits for name in explanation.ids]
    return replace(
        result,
        mistakes=diagnosis.ids,
        also_fits=list(dict.fromkeys(name for name in others if name not in diagnosis.ids)),
        robot_changes=diagnosis.robot_changes,
        suspect_lines=diagnosis.suspect_lines,
    )
