"""`kinegrade demo`: grade the shipped examples, and show their feedback."""

import sys
from importlib.util import find_spec
from pathlib import Path
from typing import TYPE_CHECKING

import click

from grader.errors import GraderFault, InputError
from grader.files.resources import ASSIGNMENTS, DEMO_CLASS, DEMO_TOUR, STUDENTS_EDITION

if TYPE_CHECKING:
    from grader.course import Row

_ASSIGNMENT = "planar-rr"
_SEED = "demo"
# One example never returns, and the spec's own time limit would be most of the demo.
_TIMEOUT = 0.5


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
    """Show feedback on examples, a worked solution, and a graded class."""
    if not DEMO_TOUR.is_dir():
        raise InputError(STUDENTS_EDITION)
    pages = {}
    _heading("1. From wrong numbers to the robot that they describe, and to the line")
    pages["The two robots, drawn"] = _show_feedback("arm", out / "robot.html")
    _heading("2. Formulas typed as on paper, with no code")
    pages["The formulas, typeset"] = _show_feedback("sheet", out / "formulas.html")
    _heading("3. A worked solution, written from the spec alone")
    if find_spec("sympy") is None:
        click.echo(f'This part needs sympy. Run: "{sys.executable}" -m pip install sympy')
    else:
        pages["The working, step by step"] = _show_solution("sheet", out / "solutions.html")
    _heading("4. A whole class")
    pages["The class and its reports"] = _show_class(out)
    _heading("Open these in a browser")
    for what, page in pages.items():
        click.echo(f"{what + ':':<28}{page}")


def _heading(text: str) -> None:
    click.secho(f"\n== {text}\n", fg="cyan", bold=True)


def _show_feedback(example: str, page: Path) -> Path:
    from grader.api import grade
    from grader.files.writing import write_atomically
    from grader.reports.html import render_report
    from grader.reports.terminal import render_terminal

    spec, submission = DEMO_TOUR / f"{example}.yaml", DEMO_TOUR / example
    result = grade(spec, submission, seed=_SEED, student="example")
    write_atomically(page, render_report(result))
    for excerpt in (each for exercise in result.exercises for each in exercise.excerpts):
        click.echo(excerpt.file)
        for number, line in enumerate(excerpt.lines, start=excerpt.first_line):
            is_marked = number in excerpt.marked
            click.secho(f"{'>' if is_marked else ' '}{number:>3}  {line}", bold=is_marked)
        click.echo()
    click.echo(render_terminal(result))
    return page


def _show_solution(example: str, page: Path) -> Path:
    from grader.files.writing import write_atomically
    from grader.model.symbols import SHEET
    from grader.solving.solution import PAGE, solve
    from grader.spec import load_assignment

    solution = solve(load_assignment(DEMO_TOUR / f"{example}.yaml"))
    if solution.shortfalls:
        raise GraderFault(solution.shortfalls[0])
    write_atomically(page, solution.files[PAGE])
    lines = solution.files[SHEET].decode().splitlines()
    click.echo("\n".join(line for line in lines if line and not line.startswith("#")))
    return page


def _show_class(out: Path) -> Path:
    from grader.course import grade_class
    from grader.spec import assignment_from_files, load_assignment

    # By path, since a folder of the user's with this name would come first.
    shipped = load_assignment(ASSIGNMENTS / _ASSIGNMENT)
    spec = shipped.files[shipped.spec_name] + f"\ntimeout: {_TIMEOUT}\n".encode()
    assignment = assignment_from_files({shipped.spec_name: spec}, shipped.spec_name)
    click.echo(f'Grading example submissions for "{assignment.title}" ({assignment.id}).\n')
    summary = grade_class(assignment, DEMO_CLASS, out, seed=_SEED)
    if summary.faults:
        row = summary.faults[0]
        raise GraderFault(f"{row.student} could not be graded: {' '.join(row.notes)}")
    click.echo(_table(summary.rows, summary.max_score))
    for notice in summary.notices:
        click.echo(f"\n{notice}")
    return summary.index_path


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
