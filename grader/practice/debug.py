"""A failing practice case in Python's debugger, in the student's own process."""

from __future__ import annotations

import copy
import os
import sys
import traceback
from collections.abc import Callable, Mapping
from pathlib import Path
from typing import Any

from grader.errors import InputError
from grader.intake import read_submission
from grader.model.key import Key, Question
from grader.model.result import ExerciseResult, Result
from grader.practice.language import printed
from grader.sandbox.live import load_functions
from grader.sandbox.runtime.imports import OUR_PACKAGES
from grader.sources.python import students_call
from grader.wording.language import Language
from grader.wording.messages import message

_HELP = message(
    "`n`: next line, `s`: step in, `p NAME`: print, `ll`: show the code, `c`: continue, `q`: quit"
)


def debug_files(folder: Path, key: Key, result: Result, language: Language) -> None:
    """Load the files in `folder` here, and debug the first failure in `result`."""
    submission = read_submission(folder, key.workspace)
    if submission.matlab is not None:
        raise InputError(
            message(
                "`--debug` is for Python. In MATLAB, set a breakpoint and paste the call to try."
            )
        )
    own = {name.partition("/")[0].removesuffix(".py") for name in submission.files}
    import pdb  # noqa: F401  (before the student's folder comes first on the path)

    for name in list(sys.modules):
        if name.partition(".")[0] in own.intersection(OUR_PACKAGES):
            del sys.modules[name]  # the student's helper has this name
    functions = load_functions(submission, key.workspace, folder)
    os.chdir((folder / submission.entry).parent)
    debug_functions(functions, key, result, language)


def debug_functions(
    functions: Mapping[str, Callable[..., Any]], key: Key, result: Result, language: Language
) -> None:
    """Stop where the first failing function raises, or else at its first line."""
    import pdb

    runnable = [exercise for exercise in result.exercises if exercise.name in functions]
    if not runnable:
        raise InputError(
            message("There is no function to debug: mend what the feedback says first.")
        )
    failing = [
        exercise
        for exercise in runnable
        if exercise.status not in ("passed", "missing", "unmarked")
    ]
    chosen = (failing or runnable)[0]
    question = next(each.question for each in key.exercises if each.question.name == chosen.name)
    case = _shown_case(key, question, chosen)
    function, arguments = functions[chosen.name], question.cases.inputs[case]
    debugging = message(
        "Debugging {call}", call=students_call(key.workspace, question.name, arguments)
    )
    print(f"\n{printed(debugging, language)}\n({printed(_HELP, language)})", flush=True)
    try:
        if chosen.status == "error":
            value = function(*copy.deepcopy(arguments))
        else:
            value = pdb.runcall(function, *copy.deepcopy(arguments))
    except Exception as error:
        print("".join(traceback.format_exception_only(error)), end="", flush=True)
        if chosen.status == "error":
            pdb.post_mortem(error.__traceback__)
    else:
        if value is not None:
            print(printed(message("It returned {value}", value=repr(value)), language))


def _shown_case(key: Key, question: Question, outcome: ExerciseResult) -> int:
    shown = (outcome.example.call_message or outcome.example.call) if outcome.example else ""
    calls = [
        students_call(key.workspace, question.name, inputs) for inputs in question.cases.inputs
    ]
    return calls.index(shown) if shown in calls else 0
