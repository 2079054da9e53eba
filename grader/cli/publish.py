"""`kinegrade publish`"""

from pathlib import Path

import click

from grader.cli import options
from grader.errors import InputError
from grader.wording.characters import one_line

_FILE = click.Path(dir_okay=False, path_type=Path)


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
@click.option(
    "--roster",
    type=_FILE,
    help="Table (CSV or .xlsx) of the class, for a bundle in BUNDLE/<student id>/ each.",
)
@click.option("--gradebook", type=_FILE, help="Moodle's worksheet, for a zip that it hands out.")
@click.option("--force", is_flag=True, help="Overwrite files that someone has edited.")
def command(
    assignment: str,
    out: Path,
    template: Path | None,
    roster: Path | None,
    gradebook: Path | None,
    force: bool,
) -> None:
    """Write what students receive: handout, starter code, notebook and practice checks.

    ASSIGNMENT is a YAML file, a folder with assignment.yaml, or a shipped id.
    """
    from grader.publish import publish
    from grader.spec import load_assignment

    if out.suffix.lower() == ".zip":
        out = out.with_suffix("")
    loaded = load_assignment(assignment)
    if roster:
        from grader.class_bundles import publish_for_roster

        for_class, notices = publish_for_roster(
            loaded, roster, out, worksheet=gradebook, force=force, template=template
        )
        for notice in notices:
            click.echo(one_line(notice))
        click.echo(f"A bundle for each student: {out}")
        click.echo(f"To hand out, each their own: {for_class.zip}")
        if for_class.sheets:
            click.echo(f"To print: {for_class.sheets}")
        return
    if loaded.variants or gradebook:
        needs = "--gradebook" if gradebook else f"{loaded.id} has variants, so it"
        raise InputError(f"{needs} needs the class's --roster.")
    published = publish(loaded, out, force=force, template=template)
    for name in published.removed:
        click.echo(f"Removed {out / name}, which is no longer part of the bundle.")
    for name in published.left:
        click.echo(f"Left {out / name}: it is no longer part of the bundle, but was edited.")
    click.echo(f"Read the handout: {published.folder / 'handout.html'}")
    click.echo(f"Give to students: {published.zip}")
