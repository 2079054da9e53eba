"""Makes the Key of an assignment from its spec and a secret seed."""

from __future__ import annotations

import hashlib
from functools import lru_cache

from grader.errors import InputError
from grader.keys.details import ComputedDetails
from grader.keys.drawn import blamed_on, draw_exercise
from grader.keys.exam import without_practice
from grader.keys.question import question_of
from grader.model.key import ExerciseKey, Key
from grader.spec.assignment import Assignment

__all__ = ["build_key", "seed_digest"]


def seed_digest(assignment: Assignment, seed: str) -> str:
    """Identifies a seed in results, which students see: slow, so that guessing it is slow too."""
    return _slow_digest(assignment.id, seed)


@lru_cache(maxsize=1)  # every variant has the same
def _slow_digest(assignment_id: str, seed: str) -> str:
    salt = f"kinegrade seed {assignment_id}".encode()
    return hashlib.pbkdf2_hmac("sha256", seed.encode("utf-8", "replace"), salt, 50_000).hex()[:32]


def build_key(assignment: Assignment, seed: str | None) -> Key:
    """The Key for grading; with no seed, the practice Key, which holds nothing secret."""
    if assignment.variants and not assignment.variant:
        raise InputError(f"{assignment.id} has variants, so this needs a student's id.")
    seed = None if seed is None else str(seed)
    all_drawn = [draw_exercise(assignment.id, exercise, seed) for exercise in assignment.exercises]
    exercises = []
    for drawn in all_drawn:
        with blamed_on(drawn.exercise):
            question = question_of(drawn, for_students=seed is None)
        if seed is None and not assignment.practice:
            question = without_practice(question)
        exercises.append(
            ExerciseKey(question, ComputedDetails(drawn, question, all_drawn, seed is None))
        )
    return Key(
        assignment=assignment.id,
        title=assignment.title,
        workspace=assignment.workspace,
        exercises=tuple(exercises),
        spec_digest=assignment.digest,
        seed_digest="" if seed is None else seed_digest(assignment, seed),
        language=assignment.load_language(),
        exam=not assignment.practice,
    )
