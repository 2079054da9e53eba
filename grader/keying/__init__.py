"""Makes the Key of an assignment from its spec and a secret seed."""

from __future__ import annotations

import hashlib

from grader.assignment import Assignment
from grader.key import ExerciseKey, Key
from grader.keying.facts import facts_of
from grader.keying.oracle import LiveOracle
from grader.keying.sheet import blamed_on, draw_sheet

__all__ = ["build_key", "seed_digest"]


def seed_digest(assignment: Assignment, seed: str) -> str:
    """Identifies a seed in results, which students see: slow, so that guessing it is slow too."""
    salt = f"kinegrade seed {assignment.id}".encode()
    return hashlib.pbkdf2_hmac("sha256", seed.encode("utf-8", "replace"), salt, 50_000).hex()[:32]


def build_key(assignment: Assignment, seed: str | None) -> Key:
    """The Key for grading; with no seed, the practice Key, which holds nothing secret."""
    seed = None if seed is None else str(seed)
    sheets = [draw_sheet(assignment.id, exercise, seed) for exercise in assignment.exercises]
    exercises = []
    for sheet in sheets:
        with blamed_on(sheet.exercise):
            facts = facts_of(sheet, for_students=seed is None)
        exercises.append(ExerciseKey(facts, LiveOracle(sheet, facts, sheets, seed is None)))
    return Key(
        assignment=assignment.id,
        title=assignment.title,
        workspace=assignment.workspace,
        exercises=tuple(exercises),
        spec_digest=assignment.digest,
        seed_digest="" if seed is None else seed_digest(assignment, seed),
    )
