"""`kinegrade demo`: grade the shipped example class."""

from pathlib import Path
from typing import TYPE_CHECKING

import click

from grader.errors import GraderFault
from grader.files.resources import ASSIGNMENTS, DEMO_CLASS

if TYPE_CHECKING:
    from grader.course import Row

_ASSIGNMENT = "planar-rr"
_SEED = "demo"
# One example never returns, and the spec's own time limit would be most of the demo.
_TIMEOUT = 2
_SHOWN = ("example-02-wrong-length", "example-04-no-transpose", "example-09-syntax-error")


@click.command("demo")
@click.option(
    "-o",
    "--out",
    default="kinegrade-demo",
    show_default=True,
    type=click.Path(file_okay=False, path_type=Path),
    metavar="OUT",
    help="The folder for the results.",
)
def command(out: Path) -> None:
    """Grade an example class, and show its scores and feedback."""
    from grader.course import grade_class
    from grader.model.result import read_result
    from grader.reports.terminal import render_terminal
    from grader.spec import load_assignment
    from grader.spec.loader import assignment_from_files

    # By path, since a folder of the user's with this name would come first.
    folder = ASSIGNMENTS / _ASSIGNMENT
    shipped = load_assignment(folder if folder.is_dir() else _ASSIGNMENT)
    spec = shipped.files[shipped.spec_name] + f"\ntimeout: {_TIMEOUT}\n".encode()
    assignment = assignment_from_files({shipped.spec_name: spec}, shipped.spec_name)
    click.echo(f'Grading example submissions for "{assignment.title}" ({assignment.id}).\n')
    summary = grade_class(assignment, DEMO_CLASS, out, seed=_SEED)
    if summary.faults:
        row = summary.faults[0]
        raise GraderFault(f"{row.student} could not be graded: {' '.join(row.notes)}")

    for row in summary.rows:
        if row.student in _SHOWN and row.result_path is not None:
            click.echo(f"{render_terminal(read_result(row.result_path))}\n")
    click.echo(_table(summary.rows, summary.max_score))
    for notice in summary.notices:
        click.echo(f"\n{notice}")
    click.echo(f"\nOpen {summary.index_path} for the class's mistakes and each example's report.")


def _findings(row: "Row") -> str:
    if row.state != "graded":
        return row.state
    found = (
        name
        for cell in row.cells
        if cell.status != "passed"
        for name in cell.mistakes or [cell.status]
    )
    return ", ".join(dict.fromkeys(found))


def _table(rows: "list[Row]", max_score: float) -> str:
    from grader.model.result import format_points

    width = max(len(row.student) for row in rows)
    heading = f"{'Submission':<{width}}  {f'Of {format_points(max_score)}':>5}  What was found"
    lines = [
        f"{row.student:<{width}}  {format_points(row.score or 0):>5}  {_findings(row)}".rstrip()
        for row in rows
    ]
    return "\n".join([click.style(heading, bold=True), *lines])
