"""Options that several commands share."""

import click

seed = click.option(
    "--seed",
    envvar="KINEGRADE_SEED",
    show_envvar=True,
    metavar="TEXT",
    help="The secret that the hidden cases are drawn from.",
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
