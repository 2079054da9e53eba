"""Gradescope's results.json. It has no form for a fault: then no file may be written."""

import json

from grader.model.result import ExerciseResult, Result
from grader.reports import labels
from grader.reports.platforms import plain
from grader.reports.worded import for_report
from grader.wording.language import Language

_FEEDBACK_BYTES = 500_000


def render(result: Result, *, language: Language | None = None) -> bytes:
    result, language = for_report(result, language)
    limit = plain.share_of(_FEEDBACK_BYTES, result)
    document = {
        "score": labels.earned(result)[0],
        "output": plain.overview(result, language, limit),
        "output_format": "text",
        "visibility": "visible",
        "stdout_visibility": "hidden",
        "tests": [_test(exercise, language, limit) for exercise in labels.checked(result)],
    }
    return json.dumps(document, indent=1).encode() + b"\n"


def _test(exercise: ExerciseResult, language: Language, limit: int) -> dict[str, object]:
    return {
        "name": plain.clean(exercise.name),
        "name_format": "text",
        "score": exercise.score,
        "max_score": exercise.max_score,
        "status": "passed" if exercise.status == "passed" else "failed",
        "output": plain.feedback(exercise, language, limit),
        "output_format": "text",
        "tags": exercise.mistakes,
    }
