"""`kinegrade export`"""

from pathlib import Path

import click

from grader.cli import options
from grader.errors import InputError
from grader.export import PLATFORMS


@click.command("export")
@click.argument("platform", type=click.Choice(PLATFORMS, case_sensitive=False), metavar="PLATFORM")
@click.argument("reference", metavar="ASSIGNMENT")
@click.option(
    "-o",
    "--out",
    required=True,
    type=click.Path(path_type=Path, file_okay=False),
    metavar="OUT",
    help="The folder to write.",
)
@options.seed
@click.option(
    "--with",
    "packages",
    multiple=True,
    metavar="PACKAGE",
    help="Also install this, for students to import. May be repeated.",
)
@click.option(
    "--roster",
    type=click.Path(path_type=Path, dir_okay=False),
    help="With variants, for Gradescope and Classroom 50: the table of the class.",
)
@click.option("--image", default="", metavar="NAME", help="PrairieLearn: your Docker image.")
@click.option(
    "--allow-partial-isolation",
    is_flag=True,
    help="Grade even where student code could read the secrets or write its result.",
)
@click.option("--force", is_flag=True, help="Overwrite files that someone has edited.")
def command(
    platform: str,
    reference: str,
    out: Path,
    seed: str | None,
    packages: tuple[str, ...],
    roster: Path | None,
    image: str,
    allow_partial_isolation: bool,
    force: bool,
) -> None:
    """Write an autograder for a CI system or a hosted platform.

    PLATFORM is github, gitlab, gradescope, classroom50 or prairielearn. Only gradescope and
    prairielearn store the seed; without one, a seed is made and kept in OUT.
    """
    from grader.course.roster import read_class
    from grader.export.layouts import NEED_A_ROSTER, Choices, export_files, seed_file
    from grader.export.writing import write_export
    from grader.spec import load_assignment

    assignment = load_assignment(reference)
    if name := seed_file(platform, assignment):
        seed, notice = _settle_seed(out / name, seed)
    else:
        seed, notice = "", f"The seed is not stored in a {platform} export." if seed else ""
    choices = Choices(
        seed=seed,
        packages=packages,
        image=image,
        allow_partial_isolation=allow_partial_isolation,
        roster=read_class(roster) if roster else (),
    )
    write_export(
        platform, assignment, export_files(platform, assignment, choices), out, force=force
    )
    if roster and not (assignment.variants and platform in NEED_A_ROSTER):
        click.echo("This export does not store the roster.")
    if notice:
        click.echo(notice)
    if platform == "classroom50":
        click.echo("Anyone can read this autograder, so it gives a practice score, not a grade.")
    else:
        click.echo(f"Keep {out} from students: it holds the spec.")
    click.echo(f"Next steps: {out / 'README.md'}")


def _settle_seed(path: Path, given: str | None) -> tuple[str, str]:
    """The seed, and what to say of it."""
    from secrets import token_hex

    from grader.export.pack import read_seed

    kept = read_seed(path) if path.is_file() else None
    if not given:
        return (kept, "") if kept else (token_hex(16), f"A secret seed was made and is in {path}")
    if given != given.strip() or not given.isprintable():
        raise InputError("The seed must be one line of text, with no space at either end.")
    changed = "The seed is not the last export's, so the hidden cases are different ones."
    return given, changed if kept not in (None, given) else ""
