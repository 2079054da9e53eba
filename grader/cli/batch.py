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
from grader.wording.characters import one_line

if TYPE_CHECKING:
    from grader.course.run import ClassSummary, Progress

_INSTRUCTORS_FILES = {
    "roster": "Table (CSV or .xlsx) of the class, to mark who is missing.",
    "gradebook": "Export of Canvas, Moodle, Blackboard or Brightspace, to fill in.",
    "policy": "YAML with the due date, time zone and late rule.",
    "extensions": "Table of student and due or days.",
    "overrides": "Table of student, exercise, score and comment.",
    "matches": "Table of submission and student, for work that its name does not place.",
}
_LAYOUTS = (
    *("plain", "nameless", "canvas", "moodle", "blackboard"),
    *("brightspace", "sakai", "ilias", "gradescope"),
)
_LISTED = 20


def _file_options(function: Any) -> Any:
    for role, text in reversed(_INSTRUCTORS_FILES.items()):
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
@_file_options
@click.option("--column", metavar="HEADING", help="The gradebook's column for this assignment.")
@click.option(
    "--forget",
    multiple=True,
    type=click.Choice(list(_INSTRUCTORS_FILES)),
    help="Stop using a file that an earlier run named.",
)
@click.option(
    "--layout", type=click.Choice(_LAYOUTS), help="How files in CLASS are named [detected]."
)
@click.option(
    "--replace-grades",
    is_flag=True,
    help="Also replace grades in the gradebook that kinegrade did not write.",
)
@options.language
@click.option("--regrade", is_flag=True, help="Grade everyone again, changed or not.")
@click.option("--scheduler", metavar="ADDRESS", help="Grade on this Dask cluster.")
@options.require_isolation
@options.fail_under
def command(
    assignment: str, source: Path, out: Path, fail_under: float | None, **rest: Any
) -> None:
    """Grade a whole class.

    CLASS is a folder or zip with one file or folder for each student, or a download from
    Canvas, Moodle, Blackboard, Brightspace, Sakai, ILIAS or Gradescope. Running again resumes,
    grades only what changed, and uses the roster and other files that were named before.
    """
    from grader.course import grade_class

    with _progress_bar() as progress:
        summary = grade_class(
            assignment, source, out, progress=progress, announce=click.echo, **rest
        )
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
    from grader.course.marks import to_look_at
    from grader.model.result import format_points

    rows = summary.rows
    states = ", ".join(f"{n} {state}" for state, n in Counter(r.state for r in rows).most_common())
    click.echo(f"{len(rows)} {'student' if len(rows) == 1 else 'students'}: {states}.")
    if summary.reused:
        click.echo(f"{summary.graded} graded now, {summary.reused} unchanged since the last run.")
    if scores := [row.score for row in rows if row.score is not None]:
        middle = f"Mean {format_points(mean(scores))}, median {format_points(median(scores))}"
        click.echo(f"{middle}, out of {format_points(summary.max_score)}.")
    for notice in summary.notices:
        click.echo(one_line(notice))

    odd = to_look_at(rows)
    if odd:
        click.secho("\nTo look at:", bold=True)
    for row in odd[:_LISTED]:
        who = f"{row.student} ({row.name})" if row.name not in ("", row.student) else row.student
        kind = row.concerns[0].kind if row.state in ("graded", "unmarked") else row.state
        label = click.style(f"{kind:<11}", fg="red" if row.state == "fault" else "yellow")
        click.echo(f"  {label}  {one_line(who)}: {one_line(row.concern)}")
    if len(odd) > _LISTED:
        click.echo(f"  and {len(odd) - _LISTED} more, in {summary.grades_path.name}")

    click.echo()
    for label, path in (
        ("Grades", summary.grades_path),
        ("To mark", summary.to_mark_path),
        ("Similar work", summary.similar_path),
        ("To import", summary.gradebook_path),
        ("To hand back", summary.feedback_path),
        ("Class page", summary.index_path),
    ):
        if path is not None:
            click.echo(f"{label + ':':<14}{path}")
