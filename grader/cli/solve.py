"""`kinegrade solve`"""

import sys
from importlib.util import find_spec
from pathlib import Path

import click

from grader.cli import options
from grader.errors import InputError
from grader.files.resources import PACKAGE
from grader.wording.characters import harmless


def _require_solver() -> None:
    if not (PACKAGE / "solving").is_dir():
        raise InputError(
            "This kinegrade came with a student's bundle, so it writes no solutions. Install it "
            "from its repository to get them."
        )
    if find_spec("sympy") is None:
        raise InputError(
            f'kinegrade solve needs sympy. Run: "{sys.executable}" -m pip install sympy'
        )


@click.command("solve", short_help="Write worked solutions, and code that earns full marks.")
@options.assignment
@click.option(
    "-o",
    "--out",
    required=True,
    type=click.Path(path_type=Path, file_okay=False),
    metavar="FOLDER",
    help="Where to write solutions.html and the files that a student would hand in.",
)
@click.option("--force", is_flag=True, help="Overwrite files that someone has written or edited.")
@click.option("--student", metavar="ID", help="With variants: the roster's id of whose to solve.")
def command(assignment: str, out: Path, force: bool, student: str | None) -> None:
    """Write the model solution of an assignment, for the staff.

    ASSIGNMENT is a YAML file, a folder with assignment.yaml, or a shipped id. The files are graded
    first, and a warning names each exercise that they do not solve.
    """
    _require_solver()
    from grader.solving.solution import PAGE, solve
    from grader.solving.writing import refuse_students_places, write_solution
    from grader.spec import load_assignment
    from grader.spec.variants import variant_for

    loaded = variant_for(load_assignment(assignment), student)
    refuse_students_places(loaded, out)
    solution = solve(loaded, student or "")
    write_solution(loaded, solution.files, out, force)
    click.echo(f"Read the solutions: {out / PAGE}")
    if handed_in := ", ".join(str(out / name) for name in solution.files if name != PAGE):
        click.echo(
            f"{'Partly solved' if solution.shortfalls else 'Graded, with full marks'}: {handed_in}"
        )
    for shortfall in solution.shortfalls:
        click.echo(f"Warning: {harmless(shortfall)}", err=True)
