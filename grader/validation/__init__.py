"""Proves that an assignment grades well, before students see it."""

from __future__ import annotations

from collections.abc import Iterator
from pathlib import Path

from grader.keys.build import build_key
from grader.sandbox import Sandbox
from grader.spec.assignment import Assignment
from grader.validation.coverage import mistake_findings
from grader.validation.finding import Finding
from grader.validation.scores import solution_findings, starter_findings
from grader.validation.spec_warnings import spec_warnings

__all__ = ["Finding", "validate"]


def validate(
    assignment: Assignment, seeds: int = 20, template: Path | None = None
) -> Iterator[Finding]:
    """What holds and what does not, as each is found. The same assignment gives the same."""
    with Sandbox(hide=[assignment.folder] if assignment.folder else []) as sandbox:
        practice, graded = build_key(assignment, None), build_key(assignment, "validate")
        yield from solution_findings(assignment, practice, seeds, sandbox)
        yield from starter_findings(assignment, practice, graded, template, sandbox)
    yield from mistake_findings(assignment, graded)
    yield from spec_warnings(assignment, graded)
