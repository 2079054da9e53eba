"""`kinegrade grade`"""

import os
import sys
from pathlib import Path
from typing import TYPE_CHECKING, Any

import click

from grader.api import grade_for_reports
from grader.cli import options
from grader.wording.catalogues import load_language
from grader.wording.characters import for_terminal
from grader.wording.messages import message

if TYPE_CHECKING:
    from grader.model.result import Result
    from grader.wording.language import Language

_FILE = click.Path(path_type=Path, dir_okay=False)


@click.command("grade")
@options.assignment
@click.argument("submission", type=click.Path(path_type=Path))
@click.option(
    "-o",
    "--out",
    type=click.Path(path_type=Path, file_okay=False),
    help="A folder for result.json and report.html.",
)
@click.option(
    "--student",
    help="The name in the result [the submission's]. With variants, the roster's id.",
)
@click.option("--roster", type=_FILE, help="Table of the class, which must list the student.")
@click.option("--junit", type=_FILE, help="Also write JUnit XML.")
@click.option("--gradescope", type=_FILE, help="Also write Gradescope's results.json.")
@click.option("--prairielearn", type=_FILE, help="Also write PrairieLearn's results.json.")
@click.option("--classroom50", type=_FILE, help="Also write Classroom 50's result.json.")
@click.option("--github", is_flag=True, help="Also give GitHub annotations and a job summary.")
@options.language
@options.seed
@options.require_isolation
@options.fail_under
def command(
    assignment: str,
    submission: Path,
    out: Path | None,
    student: str | None,
    roster: Path | None,
    language: str | None,
    seed: str | None,
    require_isolation: bool,
    fail_under: float | None,
    **platforms: Any,
) -> None:
    """Grade one script, notebook, folder or zip.

    ASSIGNMENT is a YAML file, a folder with assignment.yaml, or a shipped id. Without a seed,
    each run draws new hidden cases.
    """

    def graded() -> "tuple[Result, Language]":
        choices = (seed, student, require_isolation, language, roster)
        return grade_for_reports(assignment, submission, *choices)

    _check_apart(platforms, [Path(assignment), submission, *([out / "result.json"] if out else [])])
    if any(platforms.values()):
        from grader.reports.platforms.delivery import Delivery

        delivery = Delivery(**platforms)
        with delivery.awaiting(student or submission.stem, load_language(language or "en")):
            result, spoken = graded()
        delivery.deliver(result, language=spoken)
    else:
        result, spoken = graded()
    if out is not None:  # first, since a closed pipe ends the command
        from grader.files.writing import write_atomically
        from grader.reports.html import render_report

        write_atomically(out / "result.json", result.to_json())
        write_atomically(out / "report.html", render_report(result, language=spoken))
    _show(
        result,
        spoken,
        in_workflow=platforms["github"] or os.environ.get("GITHUB_ACTIONS") == "true",
    )
    if out is not None:
        written = message("Report: {file}", file=str(out / "report.html"))
        click.echo(for_terminal(spoken.say(written)))
    waiting = sum(e.max_score for e in result.exercises if e.name in result.unmarked)
    at_best = result.score + waiting
    if fail_under is not None and 100 * at_best < fail_under * result.max_score - 1e-9:
        sys.exit(1)


def _check_apart(platforms: dict[str, Any], others: list[Path]) -> None:
    taken = {path.resolve() for path in others}
    for name, path in platforms.items():
        if isinstance(path, Path):
            if path.resolve() in taken:
                raise click.UsageError(f"--{name} {path}: this command uses that file already.")
            taken.add(path.resolve())


def _show(result: "Result", language: "Language", *, in_workflow: bool) -> None:
    from grader.reports.labels import for_the_staff
    from grader.reports.terminal import render_terminal

    reasons = [for_terminal(f"For the staff: {reason}") for reason in for_the_staff(result)]
    report = "\n".join([render_terminal(result, language=language), *reasons])
    if in_workflow:  # where a line that the student printed could pass for a command
        from grader.reports.platforms.github import inert

        report = inert(report)
    click.echo(report)
