"""`kinegrade grade`"""

import sys
from pathlib import Path

import click

from grader.api import grade
from grader.cli import options


@click.command("grade")
@click.argument("assignment")
@click.argument("submission", type=click.Path(path_type=Path))
@click.option(
    "-o",
    "--out",
    type=click.Path(path_type=Path, file_okay=False),
    help="A folder for result.json and report.html.",
)
@click.option("--student", help="The name in the result. By default, the submission's.")
@options.seed
@options.require_isolation
@options.fail_under
def command(
    assignment: str,
    submission: Path,
    out: Path | None,
    student: str | None,
    seed: str | None,
    require_isolation: bool,
    fail_under: float | None,
) -> None:
    """Grade one script, notebook, folder or zip.

    ASSIGNMENT is a YAML file, a folder with assignment.yaml, or a shipped id. Without a seed,
    each run draws new hidden cases.
    """
    result = grade(
        assignment, submission, seed=seed, student=student, require_isolation=require_isolation
    )
    from grader.files import write_atomically
    from grader.reports.terminal import render_terminal

    click.echo(render_terminal(result))
    if out is not None:
        from grader.reports.html import render_report

        write_atomically(out / "result.json", result.to_json())
        write_atomically(out / "report.html", render_report(result))
        click.echo(f"Report: {out / 'report.html'}")
    if fail_under is not None and 100 * result.score < fail_under * result.max_score - 1e-9:
        sys.exit(1)
