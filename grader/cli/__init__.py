"""The `kinegrade` command. Each subcommand is a module, imported only when it runs."""

import gc
import io
import os
import sys
import warnings
from importlib import import_module

import click

from grader.errors import GraderFault, InputError
from grader.version import VERSION

# In the order of an instructor's work.
COMMANDS = (
    "demo",
    "list",
    "new",
    "validate",
    "publish",
    "solve",
    "check",
    "grade",
    "batch",
    "export",
    "translations",
)


class _LazyGroup(click.Group):
    def list_commands(self, ctx: click.Context) -> list[str]:
        return list(COMMANDS)

    def get_command(self, ctx: click.Context, cmd_name: str) -> click.Command | None:
        if cmd_name not in COMMANDS:
            return None
        command: click.Command = import_module(f"grader.cli.{cmd_name}").command
        return command

    def invoke(self, ctx: click.Context) -> object:
        try:
            return super().invoke(ctx)
        except KeyboardInterrupt:
            click.echo("\nInterrupted.", err=True)
            ctx.exit(130)  # click's own 1 would read as a failed check

    def resolve_command(
        self, ctx: click.Context, args: list[str]
    ) -> tuple[str | None, click.Command | None, list[str]]:
        if args[0] not in COMMANDS and not ctx.resilient_parsing:
            from difflib import get_close_matches

            for meant in get_close_matches(args[0].lower(), COMMANDS, 1):
                ctx.fail(f"No such command '{args[0]}'. Did you mean '{meant}'?")
        return super().resolve_command(ctx, args)


@click.group(cls=_LazyGroup, context_settings={"help_option_names": ["-h", "--help"]})
@click.version_option(VERSION, prog_name="kinegrade")
def kinegrade() -> None:
    """Grade robot kinematics exercises, and name the mistakes."""


def _prepare_output() -> None:
    """Windows gives a pipe or a file its legacy code page, which has no θ."""
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            as_chosen = stream.isatty() or os.environ.get("PYTHONIOENCODING")
            stream.reconfigure(encoding=stream.encoding if as_chosen else "utf-8", errors="replace")


def main() -> None:
    # Our matrices are tiny: BLAS threads only cost start-up time and fight the workers.
    for name in ("OPENBLAS_NUM_THREADS", "OMP_NUM_THREADS", "MKL_NUM_THREADS"):
        os.environ.setdefault(name, "1")
    gc.set_threshold(20_000)  # imports make no garbage, and looking for it slows every start
    _prepare_output()
    # Once glibc has seen a block this large freed, it keeps smaller ones in place of faulting
    # their pages in again for every array. The block itself is never touched.
    bytes(30 * 2**20)
    warnings.formatwarning = lambda message, *_, **__: f"Warning: {message}\n"
    try:
        kinegrade(prog_name="kinegrade")
    except InputError as error:
        click.echo(str(error), err=True)
        sys.exit(2)
    except GraderFault as error:
        click.echo(f"kinegrade: {error}", err=True)
        sys.exit(3)
    except Exception as error:
        import traceback

        from grader.cli.missing import advice_on_missing_libraries

        if isinstance(error, ModuleNotFoundError) and (advice := advice_on_missing_libraries()):
            click.echo(advice, err=True)
            sys.exit(2)
        traceback.print_exc()
        click.echo("kinegrade: this is a fault of the grader, not of a submission.", err=True)
        sys.exit(3)
    finally:
        gc.freeze()  # or Python walks every object once more on its way out
