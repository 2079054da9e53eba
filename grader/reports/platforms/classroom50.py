"""Classroom 50's result.json. A fault has no form here: it is an exit status other than 0."""

import json
from collections.abc import Mapping
from datetime import datetime, timezone

from grader.errors import InputError
from grader.model.result import Result
from grader.reports import labels
from grader.reports.platforms import github, plain
from grader.reports.worded import for_report
from grader.wording.language import Language
from grader.wording.messages import message

# Scores must be integers. Ours are whole hundredths, so in that unit nothing is rounded.
UNITS_PER_POINT = 100

_FEEDBACK_BYTES = 100_000
_VARIABLES = {
    "classroom": "CLASSROOM",
    "assignment": "ASSIGNMENT",
    "submission": "SUBMISSION_TAG",
    "commit": "COMMIT_URL",
    "release": "RELEASE_URL",
}


def identity(environment: Mapping[str, str]) -> dict[str, str]:
    """The fields that say whose result it is, from the variables that the runner sets."""
    if missing := [name for name in _VARIABLES.values() if not environment.get(name)]:
        raise InputError(f"Classroom 50's runner sets {', '.join(missing)}; here they are unset.")
    fields = {field: environment[name] for field, name in _VARIABLES.items()}
    return fields | {
        "review": environment.get("REVIEW_URL") or fields["commit"],
        # The runner stamps these three anew.
        "owner": environment.get("OWNER") or environment.get("USERNAME") or "unknown",
        "assignment_type": environment.get("ASSIGNMENT_TYPE") or "individual",
        "datetime": datetime.now(timezone.utc).strftime("%Y-%m-%dT%H:%M:%SZ"),
    }


def render(result: Result, whose: Mapping[str, str], *, language: Language | None = None) -> bytes:
    result, language = for_report(result, language)
    limit = plain.share_of(_FEEDBACK_BYTES, result)
    tests = [
        {
            "test-name": plain.clean(exercise.name),
            "passed": exercise.status == "passed",
            "score": _units(exercise.score),
            "max-score": _units(exercise.max_score),
            "output": plain.feedback(exercise, language, limit),
        }
        for exercise in labels.checked(result)
    ]
    document = {
        "schema": "classroom50/result/v1",
        **whose,
        "score": sum(_units(exercise.score) for exercise in labels.checked(result)),
        "max-score": sum(_units(exercise.max_score) for exercise in labels.checked(result)),
        "tests": tests,
    }
    return json.dumps(document, indent=1).encode() + b"\n"


def render_release(result: Result, *, language: Language | None = None) -> str:
    """release-body.md, the feedback that the student reads."""
    result, language = for_report(result, language)
    closing = [message("Classroom 50 records hundredths of a point.")]
    if result.practice:
        closing.append(message("This check ran the practice cases only."))
    said = plain.directed(" ".join(map(language.say, closing)), language)
    return f"{github.render_summary(result, language=language)}\n{said}\n"


def _units(points: float) -> int:
    return round(round(points, 2) * UNITS_PER_POINT)
