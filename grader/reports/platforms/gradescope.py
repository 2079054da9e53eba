"""Gradescope's results.json. It has no form for a fault: then no file may be written."""

import json

from grader.model.result import Result
from grader.reports.platforms import plain
from grader.reports.worded import for_report
from grader.wording.language import Language

_FEEDBACK_BYTES = 500_000


def render(result: Result, *, language: Language | None = None) -> bytes:
    result, language = for_report(result, language)
    limit = plain.share_of(_FEEDBACK_BYTES, result)
    tests = [
        {
            "name": plain.clean(exercise.name),
            "name_format": "text",
            "score": exercise.score,
            "max_score": exercise.max_score,
            "status": "passed" if exercise.status == "passed" else "failed",
            "output": plain.feedback(exercise, limit),
            "output_format": "text",
            "tags": exercise.mistakes,
        }
        for exercise in result.exercises
    ]
    document = {
        "score": result.score,
        "output": f"{plain.total(result)}\n{plain.remarks(result, limit)}".strip(),
        "output_format": "text",
        "visibility": "visible",
        "stdout_visibility": "hidden",
        "tests": tests,
    }
    return json.dumps(document, indent=1).encode() + b"\n"
