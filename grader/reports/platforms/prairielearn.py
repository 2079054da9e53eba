"""PrairieLearn's results.json. Its page escapes HTML itself, but obeys terminal codes."""

import json

from grader.model.result import Result
from grader.reports import labels
from grader.reports.platforms import plain
from grader.reports.worded import for_report
from grader.wording.language import ENGLISH, Language
from grader.wording.messages import message

# The file may have 1 MB. Escaping at most doubles clean text, and a spec has at most 200 exercises.
_FEEDBACK_BYTES = 300_000
_LABEL_BYTES = 300


def render(result: Result, *, language: Language | None = None) -> bytes:
    result, language = for_report(result, language)
    limit = plain.share_of(_FEEDBACK_BYTES, result)
    if result.problem:
        return _not_gradable(plain.clip(plain.directed(result.problem, language), limit))
    if result.unmarked and not labels.checked(result):
        return _not_gradable(plain.remarks(result, language, limit))
    tests = [
        {
            "name": plain.clip(exercise.name, _LABEL_BYTES),
            "points": exercise.score,
            "max_points": exercise.max_score,
            "message": plain.clip(plain.outcome(exercise, language), _LABEL_BYTES),
            "output": plain.feedback(exercise, language, limit),
        }
        for exercise in labels.checked(result)
    ]
    score, most = labels.earned(result)
    # The question's manual points cover manual exercises only. Others must not inflate the share.
    most += sum(e.max_score for e in result.exercises if e.name in result.unmarked and not e.manual)
    share = min(score / most, 1.0) if most else 1.0
    overview = plain.overview(result, language, limit)
    if result.exam:  # students see this page at once, and the feedback quotes right answers
        tests = []
    return _encode({"gradable": True, "score": share, "message": overview, "tests": tests})


def render_fault(language: Language = ENGLISH) -> bytes:
    sentences = plain.FAULT, message("Please tell the course staff.")
    return _not_gradable(plain.directed(" ".join(map(language.say, sentences)), language))


def _not_gradable(reason: str) -> bytes:
    """It gives no score, and uses up no attempt."""
    return _encode({"gradable": False, "format_errors": [reason]})


def _encode(document: dict[str, object]) -> bytes:
    return json.dumps(document, ensure_ascii=False, indent=1).encode() + b"\n"
