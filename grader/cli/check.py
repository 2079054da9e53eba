"""`kinegrade check`"""

from __future__ import annotations

import gc
import sys
from collections.abc import Sequence
from pathlib import Path
from typing import TYPE_CHECKING

import click

from grader.cli import options
from grader.practice.bundle import find_bundle
from grader.sandbox import Sandbox
from grader.wording.characters import harmless

if TYPE_CHECKING:
    from grader.model.result import Result
    from grader.practice.checker import Checker


def _show_prints(checker: Checker, names: Sequence[str]) -> None:
    found = list(checker.prints(names))
    for call, printed in found:
        click.secho(f"\n{call} printed:", bold=True)
        click.echo(harmless(printed).rstrip("\n"))
    if not found:
        click.echo("\nYour functions printed nothing.")


def _check_once(
    checker: Checker, names: Sequence[str], as_json: bool, prints: bool, report: Path | None
) -> Result:
    from grader.reports.terminal import render_terminal

    result = checker.check(names)
    if report is not None:  # first, since a closed pipe ends the command
        from grader.files.writing import write_atomically
        from grader.reports.html import render_report

        write_atomically(report, render_report(result, language=checker.language))
    click.echo(
        result.to_json() if as_json else render_terminal(result, language=checker.language),
        nl=not as_json,
    )
    if prints and not result.problem:
        _show_prints(checker, names)
    if report is not None:
        click.echo(f"Report: {report}", err=as_json)
    return result


def _watch(checker: Checker, names: Sequence[str], prints: bool, report: Path | None) -> bool:
    """Whether the last check passed."""
    from grader.practice.watch import saves

    passed = False
    try:
        for _ in saves(checker.folder, [report.resolve()] if report else []):
            click.clear()
            passed = _passed(_check_once(checker, names, False, prints, report))
            click.secho("\nSave a file to check again. Ctrl+C stops.", dim=True)
    except KeyboardInterrupt:
        click.echo()
    return passed


def _passed(result: Result) -> bool:
    return all(exercise.status == "passed" for exercise in result.exercises)


@click.command("check")
@click.argument("exercises", nargs=-1, metavar="[EXERCISE]...")
@click.option("-w", "--watch", is_flag=True, help="Check again whenever a file is saved.")
@click.option("--prints", is_flag=True, help="Show what your functions print in every case.")
@click.option("--debug", is_flag=True, help="Open the first failing case in Python's debugger.")
@click.option(
    "--report",
    type=click.Path(path_type=Path, dir_okay=False),
    metavar="FILE.html",
    help="Also write the feedback as a page, with pictures.",
)
@click.option("--json", "as_json", is_flag=True, help="Print the result as JSON.")
@options.language
def command(
    exercises: tuple[str, ...],
    watch: bool,
    prints: bool,
    debug: bool,
    report: Path | None,
    as_json: bool,
    language: str | None,
) -> None:
    """Check your work on the practice cases.

    Run it inside the assignment's folder. EXERCISE is a name, or a number from the handout.
    The exit status is 1 while anything fails.
    """
    if watch + debug + as_json > 1 or (prints and as_json):
        raise click.UsageError("--watch, --debug and --json go alone, and --json shows no prints.")
    if report and (report.suffix.lower() not in (".html", ".htm") or report.stem == "handout"):
        raise click.UsageError("--report takes the name of a new page, such as report.html.")
    folder = find_bundle()
    # The sandbox starts first, and loads its numpy while this process loads its own.
    with Sandbox() as sandbox:
        gc.disable()  # imports make no garbage, and looking for it costs a tenth of the run
        try:
            from grader.practice.checker import Checker
            from grader.practice.selection import exercise_names
        finally:
            gc.freeze()
            gc.enable()
        checker = Checker(folder, sandbox, language)
        names = exercise_names(checker.key, exercises)
        if watch:
            sys.exit(0 if _watch(checker, names, prints, report) else 1)
        result = _check_once(checker, names, as_json, prints, report)
    if debug and not result.problem:
        from grader.practice.debug import debug_files

        debug_files(folder, checker.key, result)
    sys.exit(0 if _passed(result) else 1)
