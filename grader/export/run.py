"""What an exported `autograder.py` starts: `python -m grader.export.run PLATFORM FOLDER`."""

import sys
import traceback
from pathlib import Path

import click

from grader.errors import GraderFault, InputError
from grader.reports.platforms import github, plain


def run(platform: str, folder: Path) -> None:
    if platform in ("github", "gitlab"):
        from grader.export.ci import run_class

        run_class(platform, folder)
    else:
        from grader.export import hosted

        runners = {
            "gradescope": hosted.run_gradescope,
            "classroom50": hosted.run_classroom50,
            "prairielearn": hosted.run_prairielearn,
        }
        runners[platform](folder)


def main(platform: str, folder: Path) -> int:
    try:
        run(platform, folder)
    except Exception as error:
        expected = isinstance(error, InputError | GraderFault)
        cause = plain.clean(f"kinegrade: {error}" if expected else traceback.format_exc())
        click.echo(github.inert(cause) if platform in ("github", "classroom50") else cause)
        # PrairieLearn reads a result only after a clean exit, and this one says "not gradable".
        if platform == "prairielearn" and (folder.parent / "results" / "results.json").is_file():
            return 0
        return 2 if isinstance(error, InputError) else 3
    return 0


if __name__ == "__main__":
    sys.exit(main(sys.argv[1], Path(sys.argv[2])))
