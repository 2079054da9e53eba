"""One submission to an assignment with variants, under an id that no roster has confirmed."""

from pathlib import Path

from grader.course.hand_marks import with_exercises
from grader.grading import Grader
from grader.judge.other_variants import SourcesFor, variants_solved
from grader.keys.variants import VariantKeys
from grader.model.result import ExerciseResult, Result
from grader.spec.assignment import Assignment
from grader.spec.variants import variant_number


def grade_unconfirmed(
    grader: Grader, assignment: Assignment, seed: str, source: Path, student: str
) -> Result:
    """Work that solves another variant is a copy, or its id is mistyped. A person must say."""
    own, solved = variant_number(assignment, student), set[int]()

    def try_other_variants(result: Result, sources_for: SourcesFor) -> None:
        others = VariantKeys(assignment, seed).others(own)
        solved.update(variants_solved(grader.key, result, sources_for, others))

    result = grader.grade(source, student, afterwards=try_other_variants)
    if not solved:
        return result
    reason = (
        f'The work fits variant {min(solved)}, and the id "{student}" gives variant {own}. '
        "Correct the id, or confirm it with --roster."
    )
    return with_exercises(result, [_held(exercise, reason) for exercise in result.exercises])


def _held(exercise: ExerciseResult, reason: str) -> ExerciseResult:
    if exercise.status not in ("wrong", "error"):
        return exercise
    return ExerciseResult(
        name=exercise.name,
        status="unmarked",
        score=0.0,
        max_score=exercise.max_score,
        reason=reason,
    )
