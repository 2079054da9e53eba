"""Gradescope's results.json. It has no form for a fault: then no file may be written.

Its staff can mark by hand, so `score` is the automatic part, and an unmarked exercise has none.
"""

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
    shown = [exercise for exercise in result.exercises if not exercise.form_only]
    document: dict[str, object] = {
        "score": labels.earned(result)[0],
        "output": plain.overview(result, language, limit),
        "output_format": "text",
        "visibility": "after_published" if result.exam else "visible",
        "stdout_visibility": "hidden",
        "tests": [_test(exercise, language, limit) for exercise in shown],
    }
    if reasons := labels.for_the_staff(result):
        document["extra_data"] = {"unmarked": [plain.clip(reason, limit) for reason in reasons]}
    return json.dumps(document, indent=1).encode() + b"\n"


def _test(exercise: ExerciseResult, language: Language, limit: int) -> dict[str, object]:
    marks = {
        "score": exercise.score,
        "max_score": exercise.max_score,
        "status": "passed" if exercise.status == "passed" else "failed",
    }
    return {
        "name": plain.clean(exercise.name),
        "name_format": "text",
        **(marks if labels.has_score(exercise) else {}),
        "output": plain.feedback(exercise, language, limit),
        "output_format": "text",
        "tags": exercise.mistakes,
    }
