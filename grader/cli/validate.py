"""`kinegrade validate`"""

import sys
from collections import Counter
from pathlib import Path

import click

from grader.cli import options
from grader.wording.characters import harmless

_COLOURS = {"ok": "green", "note": "cyan", "warning": "yellow", "error": "red"}


def _count(count: int, noun: str) -> str:
    return f"1 {noun}" if count == 1 else f"{count} {noun}s"


@click.command("validate")
@options.assignment
@click.option(
    "--seeds",
    type=click.IntRange(1, 10_000),
    default=20,
    show_default=True,
    help="How many sets of hidden cases the solution must pass.",
)
@click.option(
    "--template",
    type=click.Path(path_type=Path, exists=True, file_okay=False),
    help="A folder of overrides, as for publish.",
)
@click.option("--strict", is_flag=True, help="Fail on warnings too.")
def command(assignment: str, seeds: int, template: Path | None, strict: bool) -> None:
    """Prove that an assignment grades well, before students see it.

    Your solution must earn full marks and the starter code 0, or the exit status is 1. Warnings
    say where the spec lets a mistake through.
    """
    from grader.spec import load_assignment
    from grader.validation import validate

    loaded = load_assignment(assignment)
    counts: Counter[str] = Counter()
    for finding in validate(loaded, seeds, template):
        counts[finding.level] += 1
        label = click.style(f"{finding.level:<8}", fg=_COLOURS[finding.level], bold=True)
        click.echo(label + harmless(finding.text))
        for line in finding.details:
            click.echo(f"{'':<10}{harmless(line)}")
    failed = counts["error"] or (strict and counts["warning"])
    tally = [_count(counts[level], level) for level in ("error", "warning") if counts[level]]
    verdict = f"{loaded.id} is {'not ready' if failed else 'ready'} to publish"
    click.secho(f"{verdict}: {', '.join(tally)}." if tally else f"{verdict}.", bold=True)
    sys.exit(1 if failed else 0)
