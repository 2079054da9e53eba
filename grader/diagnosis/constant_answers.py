"""An answer that is the same in every case: a stub, or code that reads the wrong variables."""

from __future__ import annotations

import numpy as np

from grader.compare.attempt import Attempt
from grader.diagnosis.dependence import reads_globals
from grader.diagnosis.explanation import Diagnosis, Explanation
from grader.model.mistake import Mistake
from grader.wording.messages import message


def of_constant(attempt: Attempt, globals_read: tuple[str, ...]) -> Diagnosis:
    question, value = attempt.question, np.nan_to_num(attempt.raw[0])
    is_stub = attempt.comparison.discrete or np.isin(value, (0, 1)).all()
    right_once = not attempt.wrong_cases[: attempt.practice].all()
    if value.any() and right_once and question.returns.parts == "columns":
        q_where_right = question.cases.inputs[attempt.wrong_cases.argmin()][0]
        if not np.any(q_where_right):
            symptom = message("It behaves as if the arm always stood at q = 0.")
            return Diagnosis([Explanation((Mistake("axis-not-rotated", symptom),))])
    if globals_read and not is_stub:
        arguments = [argument.name for argument in question.arguments]
        return Diagnosis([reads_globals(arguments, globals_read)])
    return Diagnosis(observations=[message("It returns the same value for every input.")])
