"""Which variant of an assignment a student has."""

from __future__ import annotations

import unicodedata

from grader.errors import InputError
from grader.files.text import folded_id
from grader.spec.assignment import Assignment
from grader.spec.loader import read_variant
from grader.spec.varying import stable_hash


def variant_number(assignment: Assignment, student: str) -> int:
    """From 1; 0 without variants. It depends on no other student, so a roster can grow."""
    if not assignment.variants:
        return 0
    name = folded_id(unicodedata.normalize("NFC", student.strip().removeprefix("#")))
    return 1 + stable_hash(f"{assignment.id}\0{name}") % len(assignment.variants)


def variant(assignment: Assignment, number: int) -> Assignment:
    """The plain assignment that the students of one variant have."""
    if number == assignment.variant:
        return assignment
    return read_variant(assignment, number)


def variant_for(assignment: Assignment, student: str | None) -> Assignment:
    """The assignment as the student with this roster id has it. Without variants, it is itself."""
    if not assignment.variants:
        return assignment
    if not (student or "").strip():
        raise InputError(
            f"{assignment.id} has variants, so it needs the student's id, as the roster has it. "
            "Give it with --student."
        )
    return variant(assignment, variant_number(assignment, student or ""))
