"""Options that several commands share."""

import os

import click


def _not_a_submission(context: click.Context, parameter: click.Parameter, value: str) -> str:
    if value.lower().endswith(
        (".py", ".ipynb", ".m", ".mlx", ".zip", ".urdf", ".txt")
    ) and os.path.isfile(value):
        raise click.UsageError(
            f"{value} is not a spec. ASSIGNMENT is a YAML file, a folder with assignment.yaml, "
            "or a shipped id.",
            context,
        )
    return value


assignment = click.argument("assignment", callback=_not_a_submission)
seed = click.option(
    "--seed",
    envvar="KINEGRADE_SEED",
    show_envvar=True,
    metavar="TEXT",
    help="The secret that the hidden cases are drawn from.",
)
language = click.option(
    "--language",
    metavar="TAG",
    is_eager=True,  # so that --help can use it
    help="The language of feedback, such as en, cs, es or he. By default, the assignment's.",
)
require_isolation = click.option(
    "--require-isolation",
    is_flag=True,
    help="Refuse to grade where the full sandbox is not available.",
)
fail_under = click.option(
    "--fail-under",
    type=click.FloatRange(0, 100),
    metavar="PERCENT",
    help="Exit with status 1 when a score is below this percentage.",
)
