"""`kinegrade batch`: grade a whole class."""

import sys
from collections import Counter
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from pathlib import Path
from statistics import mean, median
from typing import TYPE_CHECKING, Any

import click

from grader.cli import options
from grader.errors import GraderFault

if TYPE_CHECKING:
    from grader.course.run import ClassSummary, Progress

_OWN_FILES = {
    "roster": "CSV of the class, to mark who is missing.",
    "gradebook": "Canvas's exported gradebook or Moodle's grading worksheet, to fill in.",
    "policy": "YAML with the due date, time zone and late rule.",
    "extensions": "CSV of student and due or days.",
    "overrides": "CSV of student, exercise, score and comment.",
}
_LAYOUTS = {"plain": "", "canvas": " in a Canvas download", "moodle": " in a Moodle download"}
_LISTED = 20


def _own_file_options(function: Any) -> Any:
    for role, text in reversed(_OWN_FILES.items()):
        file = click.Path(dir_okay=False, path_type=Path)
        function = click.option(f"--{role}", type=file, help=text)(function)
    return function


@click.command("batch")
@options.assignment
@click.argument("source", metavar="CLASS", type=click.Path(path_type=Path))
@click.option(
    "-o",
    "--out",
    required=True,
    type=click.Path(file_okay=False, path_type=Path),
    metavar="OUT",
    help="The folder for the results.",
)
@options.seed
@click.option(
    "-j", "--jobs", type=click.IntRange(1), metavar="N", help="Students at a time [all cores]."
)
@_own_file_options
@click.option("--column", metavar="HEADING", help="The gradebook's column for this assignment.")
@click.option(
    "--forget",
    multiple=True,
    type=click.Choice(list(_OWN_FILES)),
    help="Stop using a file that an earlier run named.",
)
@click.option(
    "--layout", type=click.Choice(list(_LAYOUTS)), help="How files in CLASS are named [detected]."
)
@click.option("--regrade", is_flag=True, help="Grade everyone again, changed or not.")
@click.option("--scheduler", metavar="ADDRESS", help="Grade on this Dask cluster.")
@options.require_isolation
@options.fail_under
def command(
    assignment: str, source: Path, out: Path, fail_under: float | None, **rest: Any
) -> None:
    """Grade a whole class.

    CLASS is a folder or zip with one file or folder for each student, or a Canvas or Moodle
    download. Running again resumes, grades only what changed, and uses the roster, gradebook,
    policy, extensions and overrides that were named before.
    """
    from grader.course import grade_class

    with _progress_bar() as progress:
        summary = grade_class(assignment, source, out, progress=progress, **rest)
    _report(summary)
    if summary.faults:
        raise GraderFault(
            f"{len(summary.faults)} could not be graded, and their scores are blank. "
            "Running again tries only them."
        )
    scores = [row.score for row in summary.rows if row.score is not None]
    if fail_under and any(round(100 * s - fail_under * summary.max_score, 6) < 0 for s in scores):
        sys.exit(1)


@contextmanager
def _progress_bar() -> Iterator["Progress"]:
    """The bar starts with the first report, when the size of the class is known."""
    with ExitStack() as stack:
        bar = None

        def advance(done: int, total: int) -> None:
            nonlocal bar
            if bar is None:
                bar = stack.enter_context(
                    click.progressbar(length=total, label="Grading", show_pos=True, file=sys.stderr)
                )
            bar.update(done - bar.pos)

        yield advance if sys.stderr.isatty() else lambda done, total: None


def _report(summary: "ClassSummary") -> None:
    from grader.model.result import format_points

    rows = summary.rows
    states = ", ".join(f"{n} {state}" for state, n in Counter(r.state for r in rows).most_common())
    click.echo(f"{len(rows)} student{'s' * (len(rows) != 1)}{_LAYOUTS[summary.layout]}: {states}.")
    if summary.reused:
        click.echo(f"{summary.graded} graded now, {summary.reused} unchanged since the last run.")
    if scores := [row.score for row in rows if row.score is not None]:
        middle = f"Mean {format_points(mean(scores))}, median {format_points(median(scores))}"
        click.echo(f"{middle}, out of {format_points(summary.max_score)}.")
    for notice in summary.notices:
        click.echo(_printable(notice))

    odd = [row for row in rows if row.state not in ("graded", "excused")]
    odd.sort(key=lambda row: (row.state != "fault", row.state == "missing"))
    if odd:
        click.secho("\nTo look at:", bold=True)
    for row in odd[:_LISTED]:
        who = f"{row.student} ({row.name})" if row.name not in ("", row.student) else row.student
        state = click.style(f"{row.state:<9}", fg="red" if row.state == "fault" else "yellow")
        click.echo(f"  {state}  {_printable(who)}: {_printable(' '.join(row.notes))}")
    if len(odd) > _LISTED:
        click.echo(f"  and {len(odd) - _LISTED} more, in {summary.grades_path.name}")

    click.echo()
    for label, path in (
        ("Grades", summary.grades_path),
        ("To import", summary.gradebook_path),
        ("To hand back", summary.feedback_path),
        ("Class page", summary.index_path),
    ):
        if path is not None:
            click.echo(f"{label + ':':<14}{path}")


def _printable(text: str) -> str:
    """A student chooses their files' names, and could put terminal codes in them."""
    return "".join(c if c.isprintable() else " " for c in text)
