"""`kinegrade check`"""

from __future__ import annotations

import gc
import sys
from collections.abc import Sequence
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING

import click

from grader.cli import options
from grader.errors import InputError
from grader.practice.bundle import find_bundle, holds_a_script
from grader.practice.language import errors_worded, language_here, printed
from grader.sandbox import Sandbox
from grader.wording.characters import harmless
from grader.wording.messages import message

if TYPE_CHECKING:
    from grader.model.result import Result
    from grader.practice.checker import Checker

_WATCHING = message("Save a file to check again. Ctrl+C stops.")
_SUMMARY = message("Check your work on the practice cases.")
_DESCRIPTION = message(
    "Run it inside the assignment's folder. `EXERCISE` is a name, or a number from the handout. "
    "The exit status is 1 while anything fails."
)
_OPTIONS = {
    "--watch": message("Check again whenever a file is saved."),
    "--prints": message("Show what your functions print in every case."),
    "--debug": message("Open the first failing case in Python's debugger."),
    "--report": message("Also write the feedback as a page, with pictures."),
    "--json": message("Print the result as JSON."),
    "--language": message("The language of feedback, such as `en`, `cs`, `es` or `he`."),
    "--help": message("Show this message and exit."),
}


class _StudentsCommand(click.Command):
    """Its help is in the bundle's language, or in that of a `--language` before `--help`."""

    def format_help(self, ctx: click.Context, formatter: click.HelpFormatter) -> None:
        say = partial(printed, language=language_here(ctx.params.get("language")))
        usage = " ".join(self.collect_usage_pieces(ctx))
        formatter.write_usage(ctx.command_path, usage, prefix=say(message("Usage:")) + " ")
        with formatter.indentation():
            for paragraph in (_SUMMARY, _DESCRIPTION):
                formatter.write_paragraph()
                formatter.write_text(say(paragraph))
        rows = [
            (record[0], say(_OPTIONS[max(option.opts, key=len)]))
            for option in self.get_params(ctx)
            if isinstance(option, click.Option) and (record := option.get_help_record(ctx))
        ]
        with formatter.section(say(message("Options"))):
            formatter.write_dl(rows)


def _show_prints(checker: Checker, names: Sequence[str]) -> None:
    found = list(checker.prints(names))
    for call, output in found:
        heading = printed(message("{call} printed:", call=call), checker.language)
        click.secho(f"\n{heading}", bold=True)
        click.echo(harmless(output).rstrip("\n"))
    if not found:
        click.echo("\n" + printed(message("Your functions printed nothing."), checker.language))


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
        written = message("Report: {file}", file=str(report))
        click.echo(printed(written, checker.language), err=as_json)
    return result


def _watch(checker: Checker, names: Sequence[str], prints: bool, report: Path | None) -> bool:
    """Whether the last check passed."""
    from grader.practice.watch import saves

    passed = False
    try:
        for _ in saves(checker.folder, [report.resolve()] if report else []):
            click.clear()
            passed = _passed(_check_once(checker, names, False, prints, report))
            click.secho(f"\n{printed(_WATCHING, checker.language)}", dim=True)
    except KeyboardInterrupt:
        click.echo()
    return passed


def _passed(result: Result) -> bool:
    from grader.reports.labels import failed

    return not any(map(failed, result.exercises))


@click.command("check", cls=_StudentsCommand, help=str(_SUMMARY))
@click.argument("exercises", nargs=-1, metavar="[EXERCISE]...")
@click.option("-w", "--watch", is_flag=True)
@click.option("--prints", is_flag=True)
@click.option("--debug", is_flag=True)
@click.option("--report", type=click.Path(path_type=Path, dir_okay=False), metavar="FILE.html")
@click.option("--json", "as_json", is_flag=True)
@click.option("--for-matlab", type=click.Path(path_type=Path), hidden=True)  # check.m passes it
@options.language
def command(
    exercises: tuple[str, ...],
    watch: bool,
    prints: bool,
    debug: bool,
    report: Path | None,
    as_json: bool,
    for_matlab: Path | None,
    language: str | None,
) -> None:
    with errors_worded(language):
        if [watch, debug, as_json].count(True) > 1 or (prints and as_json):
            raise InputError(
                message("`--watch`, `--debug` and `--json` go alone, and `--json` shows no prints.")
            )
        if report and (
            report.suffix.lower() not in (".html", ".htm") or report.stem.lower() == "handout"
        ):
            raise InputError(
                message("`--report` takes the name of a new page, such as `report.html`.")
            )
        folder = find_bundle()
        if for_matlab is not None:
            from grader.practice.matlab import start_judge

            start_judge(folder, for_matlab)
            return
        # The sandbox starts first, and loads its numpy while this process loads its own.
        with Sandbox(on_demand=not holds_a_script(folder)) as sandbox:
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

            debug_files(folder, checker.key, result, checker.language)
        sys.exit(0 if _passed(result) else 1)
