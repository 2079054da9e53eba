"""The call of a worked example, in numbers that are short enough to read and to type."""

from __future__ import annotations

import re
from typing import Any

import numpy as np

from grader.compare.display import short_inputs
from grader.model.answers import Workspace
from grader.model.key import Question
from grader.sources.matlab import matlab_call
from grader.sources.python import call_text, students_call

_TURNS = {repr(np.pi): "np.pi", repr(np.pi / 2): "np.pi / 2"}


def example_call(question: Question, case: int, workspace: Workspace, language: str) -> str:
    inputs: list[Any] = short_inputs(question, case)
    if question.urdf:  # a file is not called
        return f"q = {inputs[0].tolist()}"
    if language == "matlab":
        return matlab_call(workspace, question.name, inputs)
    call = call_text(question.name, inputs)
    if question.name in workspace.calls:
        call = str(students_call(workspace, question.name, inputs))
    return re.sub(r"\d\.\d{15,}", lambda number: _TURNS.get(number[0], number[0]), call)
