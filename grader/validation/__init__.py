"""Proves that an assignment grades well, before students see it."""

from __future__ import annotations

import math
from collections.abc import Iterator
from pathlib import Path

from grader.keys.build import build_key
from grader.publish.bundle import templates_of
from grader.publish.templates import Templates
from grader.sandbox import Sandbox
from grader.spec.assignment import Assignment
from grader.validation.coverage import mistake_findings
from grader.validation.finding import Finding
from grader.validation.scores import solution_findings, starter_findings
from grader.validation.spec_warnings import spec_warnings
from grader.validation.unit_warnings import unit_warnings
from grader.validation.variants import variant_findings

__all__ = ["Finding", "validate"]


def validate(
    assignment: Assignment, seeds: int = 20, template: Path | None = None
) -> Iterator[Finding]:
    """What holds and what does not, as each is found. The same assignment gives the same."""
    templates = templates_of(assignment, template)
    with Sandbox(hide=[assignment.folder] if assignment.folder else []) as sandbox:
        if not assignment.variants:
            yield from _findings(assignment, seeds, templates, sandbox)
            return
        each = math.ceil(seeds / len(assignment.variants))  # the variants share the seeds
        yield from variant_findings(
            assignment, lambda variant: _findings(variant, each, templates, sandbox)
        )


def _findings(
    assignment: Assignment, seeds: int, templates: Templates, sandbox: Sandbox
) -> Iterator[Finding]:
    practice, graded = build_key(assignment, None), build_key(assignment, "validate")
    yield from solution_findings(assignment, practice, seeds, sandbox)
    yield from starter_findings(assignment, practice, graded, templates, sandbox)
    yield from mistake_findings(assignment, graded)
    yield from spec_warnings(assignment, graded)
    yield from unit_warnings(assignment)
