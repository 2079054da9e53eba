"""Where Octave is on this machine, and how it is started."""

import os
import shutil

from grader.errors import InputError
from grader.sandbox.interpreter import clean_environment
from grader.sandbox.wire import Program
from grader.wording.messages import message

OURS = ".kinegrade"  # the folder of our own files, within the scratch folder
_OPTIONS = ("--norc", "--quiet", "--no-history", "--no-line-editing", "--no-window-system")


def find_octave() -> str:
    """`octave` itself only starts `octave-cli`, which confined code may not do."""
    found = shutil.which("octave-cli")
    if found is None:
        raise InputError(
            message(
                "MATLAB code is run in GNU Octave, and `octave-cli` is not on the path. Install "
                "it: `sudo apt-get install octave` (Debian, Ubuntu), `brew install octave` "
                "(macOS), or from octave.org."
            )
        )
    return os.path.realpath(found)


def octave_program(work: str) -> Program:
    binary = find_octave()
    prefix = os.path.dirname(os.path.dirname(binary))
    environment = clean_environment(work) | {"LC_ALL": "C.UTF-8"}
    if "OCTAVE_HOME" in os.environ:  # conda's Octave finds its files by it
        environment["OCTAVE_HOME"] = os.environ["OCTAVE_HOME"]
    ours = os.path.join(work, OURS)
    return Program(
        command=[binary, *_OPTIONS, "--path", ours, "--eval", "kinegrade_serve"],
        environment=environment,
        folder=ours,  # Octave would run some of the student's files before it is ready
        reads=[os.path.join(prefix, part) for part in ("share/octave", "lib", "lib64")],
    )
