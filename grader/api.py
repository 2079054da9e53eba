"""Grading one submission, from Python or from the command line."""

from __future__ import annotations

from pathlib import Path
from typing import TYPE_CHECKING

from grader.errors import InputError
from grader.sandbox import Sandbox

if TYPE_CHECKING:
    from grader.model.result import Result
    from grader.spec.assignment import Assignment
    from grader.wording.language import Language


def grade(
    assignment: Assignment | Path | str,
    submission: Path | str,
    *,
    seed: str | None = None,
    student: str | None = None,
    require_isolation: bool = False,
    language: str | None = None,
    roster: Path | str | None = None,
) -> Result:
    """Grade a script, notebook, folder or zip. Without a seed, the hidden cases are new ones.

    `language`, such as "cs", overrules the assignment's. With variants, `student` is the roster's
    id, and decides which one the work is graded against. `roster` confirms that id.
    """
    options = (seed, student, require_isolation, language, roster)
    return grade_for_reports(assignment, submission, *options)[0]


def grade_for_reports(
    assignment: Assignment | Path | str,
    submission: Path | str,
    seed: str | None,
    student: str | None,
    require_isolation: bool,
    language: str | None,
    roster: Path | str | None = None,
) -> tuple[Result, Language]:
    """As `grade`, with the Language too, which holds the instructor's own translations."""
    source = Path(submission)
    if not source.exists():
        raise InputError(f"{source}: no such file or folder.")
    if roster is not None:
        from grader.course.roster import id_in_roster

        student = id_in_roster(Path(roster), student or "")
    spec = Path(assignment) if isinstance(assignment, str | Path) else assignment.folder
    private = [spec.parent if spec.is_file() else spec] if spec and spec.exists() else []
    # The sandbox starts first, and loads its numpy while this process loads its own.
    with Sandbox(require_isolation=require_isolation, hide=private) as sandbox:
        from secrets import token_hex

        from grader.files.text import name_as_text
        from grader.grading import Grader
        from grader.keys.build import build_key
        from grader.spec import load_assignment
        from grader.spec.variants import variant_for

        if isinstance(assignment, str | Path):
            assignment = load_assignment(assignment)
        seed = seed or token_hex(16)
        key = build_key(variant_for(assignment, student), seed)
        grader = Grader(key, sandbox=sandbox, language=language)
        name = name_as_text(student or (source.resolve().name if source.is_dir() else source.stem))
        if assignment.variants and roster is None:
            from grader.course.unconfirmed_id import grade_unconfirmed

            return grade_unconfirmed(grader, assignment, seed, source, name), grader.language
        return grader.grade(source, name), grader.language
