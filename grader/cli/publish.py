"""`kinegrade publish`"""

from pathlib import Path

import click

from grader.cli import options


@click.command("publish", short_help="Write the handout, starter code and checks for students.")
@options.assignment
@click.option(
    "-o",
    "--out",
    required=True,
    type=click.Path(path_type=Path),
    metavar="BUNDLE",
    help="The folder to write. BUNDLE.zip is written beside it.",
)
@click.option(
    "--template",
    type=click.Path(path_type=Path, exists=True, file_okay=False),
    help="A folder of overrides. By default, student_template beside the spec.",
)
@click.option("--force", is_flag=True, help="Overwrite files that someone has edited.")
def command(assignment: str, out: Path, template: Path | None, force: bool) -> None:
    """Write what students receive: handout, starter code, notebook and practice checks.

    ASSIGNMENT is a YAML file, a folder with assignment.yaml, or a shipped id.
    """
    from grader.publish import publish
    from grader.spec import load_assignment

    if out.suffix.lower() == ".zip":
        out = out.with_suffix("")
    published = publish(load_assignment(assignment), out, force=force, template=template)
    for name in published.removed:
        click.echo(f"Removed {out / name}, which is no longer part of the bundle.")
    for name in published.left:
        click.echo(f"Left {out / name}: it is no longer part of the bundle, but was edited.")
    click.echo(f"Read the handout: {published.folder / 'handout.html'}")
    click.echo(f"Give to students: {published.zip}")
