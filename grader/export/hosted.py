"""One submission, on a platform that starts the autograder afresh for each."""

import json
import os
from collections.abc import Callable
from pathlib import Path

import click

from grader.export import pack, whose
from grader.export.confinement import grade_confined
from grader.export.libraries import check_installed
from grader.files.writing import write_atomically
from grader.grading import Grader
from grader.keys.build import build_key
from grader.keys.file import read_key
from grader.reports.platforms import classroom50, plain
from grader.reports.platforms.delivery import Delivery
from grader.spec.variants import variant


def run_gradescope(folder: Path) -> None:
    """`folder` is /autograder/source."""
    root = folder.parent

    def which(assignment_id: str, variants: whose.Variants) -> int:
        logins = whose.gradescope_logins(root / "submission_metadata.json")
        return whose.variant_of(assignment_id, variants, logins)

    delivery = Delivery(gradescope=root / "results" / "results.json")
    _grade(folder, root / "submission", delivery, which)


def run_prairielearn(folder: Path) -> None:
    """`folder` is /grade/tests."""
    root = folder.parent

    def which(assignment_id: str, variants: whose.Variants) -> int:
        return whose.prairielearn_variant(root / "data" / "data.json", variants)

    delivery = Delivery(prairielearn=root / "results" / "results.json")
    _grade(folder, root / "student", delivery, which)


def _grade(
    folder: Path, submission: Path, delivery: Delivery, which: Callable[[str, whose.Variants], int]
) -> None:
    with delivery.awaiting("student"):
        packed = pack.read_pack(folder)
        assignment = packed.assignment()
        if assignment.variants:
            assignment = variant(assignment, which(assignment.id, packed.variants))
        key = build_key(assignment, pack.read_seed(folder / pack.SEED))
    with delivery.awaiting("student", key.language):
        lenient = packed.allow_partial_isolation
        result = grade_confined(key, submission, folder.parent, allow_partial=lenient)
    delivery.deliver(result, language=key.language)
    click.echo(plain.total(result, key.language))


def run_classroom50(folder: Path) -> None:
    """The working folder is the student's checkout. There is no secret to protect."""
    checkout = Path.cwd()
    delivery = Delivery(classroom50=checkout / "result.json", github=True)
    student = os.environ.get("OWNER") or "student"
    with delivery.awaiting(student):
        number = 0
        if (folder / pack.VARIANTS).is_file():
            dealt = json.loads((folder / pack.VARIANTS).read_bytes())
            number = whose.variant_of(dealt["assignment"], dealt["variants"], [student])
        key = read_key(folder / pack.practice_key_name(number))
    with delivery.awaiting(student, key.language):
        check_installed(key.workspace)
        with Grader(key, hide=[folder]) as grader:
            result = grader.grade(checkout, student)
    delivery.deliver(result, language=key.language)
    release = classroom50.render_release(result, language=key.language)
    write_atomically(checkout / "release-body.md", release)
