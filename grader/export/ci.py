"""A whole class, in a GitHub or GitLab job of the instructor's own repository."""

import os
import shutil
import tempfile
from collections.abc import Sequence
from pathlib import Path
from typing import Any

import click

from grader.course.marks import Row, to_look_at
from grader.course.run import ClassSummary, grade_class
from grader.errors import GraderFault, InputError
from grader.export.libraries import check_installed
from grader.export.pack import read_pack
from grader.export.repositories import fetch_all, read_repositories
from grader.files.writing import write_atomically
from grader.model.result import format_points, read_result
from grader.reports.platforms import github, junit, plain
from grader.reports.platforms.delivery import Delivery, add_to_job_summary

_OWN_FILES = (
    *("roster.csv", "gradebook.csv", "policy.yaml"),
    *("extensions.csv", "overrides.csv", "matches.csv"),
)
_SEED_PLACES = {
    "github": "a repository secret, under Settings, Secrets and variables, Actions",
    "gitlab": "a masked variable, under Settings, CI/CD, Variables. A protected variable "
    "reaches protected branches only",
}
_ROWS_SHOWN = 2000  # a job summary may have 1 MiB


def run_class(platform: str, folder: Path) -> None:
    """`folder` holds the autograder. The class and the instructor's files lie beside it."""
    home, on_github = folder.parent, platform == "github"
    out = home / "graded"
    with Delivery(junit=out / "junit.xml", github=on_github).awaiting("class"):
        summary = _grade(platform, folder, out)
    results = [read_result(r.result_path) for r in summary.rows if r.result_path and _counts(r)]
    faults = {row.student: " ".join(row.notes) for row in summary.faults}
    write_atomically(out / "junit.xml", junit.render(results, faults))
    if on_github:
        add_to_job_summary(_job_summary(summary))
    for level, title, message in _remarks(summary):
        line = " ".join(plain.clean(f"{title}: {message}").split())
        click.echo(github.annotation(level, title, message) if on_github else line)
    if faults:
        raise GraderFault(f"{len(faults)} could not be graded, and their scores are blank.")


def _grade(platform: str, folder: Path, out: Path) -> ClassSummary:
    home = folder.parent
    if not (seed := os.environ.get("KINEGRADE_SEED", "")).strip():
        raise InputError(f"KINEGRADE_SEED is not set. Add it as {_SEED_PLACES[platform]}.")
    if os.environ.get("KINEGRADE_VISIBILITY") in ("public", "internal"):
        raise InputError("Students can read this repository, with the spec. Make it private.")
    pack = read_pack(folder)
    assignment = pack.assignment()
    check_installed(assignment.workspace)
    own: dict[str, Any] = {Path(n).stem: home / n for n in _OWN_FILES if (home / n).is_file()}
    with tempfile.TemporaryDirectory() as scratch:
        return grade_class(
            assignment,
            _gather(home, Path(scratch, "submissions")),
            out,
            seed=seed,
            forget={Path(name).stem for name in _OWN_FILES} - own.keys(),
            require_isolation=not pack.allow_partial_isolation,
            **own,
        )


def _gather(home: Path, scratch: Path) -> Path:
    """The class as one folder or zip."""
    download, handed_in = home / "submissions.zip", home / "submissions"
    repositories = read_repositories(home / "repositories.txt")
    if download.is_file():
        if repositories or any(not path.name.startswith(".") for path in handed_in.glob("*")):
            raise InputError(f"{download}: there are other submissions too. Unpack it among them.")
        return download
    if not repositories:
        return handed_in
    scratch.mkdir()
    fetch_all(
        repositories, scratch, os.getenv("GITHUB_SERVER_URL") or os.getenv("CI_SERVER_URL", "")
    )
    listed = {repository.student.casefold() for repository in repositories}
    for path in handed_in.glob("*"):
        if not listed.isdisjoint({path.name.casefold(), path.stem.casefold()}):
            raise InputError(f"{path}: this student is in repositories.txt too. Keep one.")
    if handed_in.is_dir():
        shutil.copytree(handed_in, scratch, symlinks=True, dirs_exist_ok=True)
    return scratch


def _counts(row: Row) -> bool:
    return row.score is not None


def _remarks(summary: ClassSummary) -> list[tuple[str, str, str]]:
    """Level, title and message, the gravest first: GitHub shows only ten of each level."""
    odd = [row for row in to_look_at(summary.rows) if row.state != "fault"]
    graded = sum(map(_counts, summary.rows))
    return [
        *(("error", row.student, " ".join(row.notes)) for row in summary.faults),
        *(("warning", row.student, row.concern) for row in odd),
        ("notice", "kinegrade", f"{graded} of {len(summary.rows)} students have a score."),
        *(("notice", "kinegrade", notice) for notice in summary.notices),
    ]


def _job_summary(summary: ClassSummary) -> str:
    def cells(row: Row) -> Sequence[str]:
        mistakes = dict.fromkeys(mistake for cell in row.cells for mistake in cell.mistakes)
        score = "" if row.score is None else format_points(row.score)
        return [github.code(row.student), score, row.state, github.code(", ".join(mistakes))]

    headings = ["Student", f"Score of {format_points(summary.max_score)}", "State", "Mistakes"]
    more = f" The first {_ROWS_SHOWN} are shown." if len(summary.rows) > _ROWS_SHOWN else ""
    return (
        f"## Grades\n\nThe artifact has the grades, the class page and the feedback.{more}\n\n"
        f"{github.table(headings, map(cells, summary.rows[:_ROWS_SHOWN]))}\n"
    )
