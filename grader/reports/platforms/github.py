"""GitHub's Markdown and workflow commands. Students' text appears only as code or as a message."""

import re
import secrets
from collections.abc import Iterable, Sequence

from grader.model.result import Result
from grader.reports.platforms import plain
from grader.reports.worded import for_report
from grader.wording.language import Language

_FEEDBACK_BYTES = 25_000  # a release's text may have 125,000 characters, fences included
_MESSAGE_BYTES = 4000
_CELL_BYTES = 200


def code(text: str) -> str:
    """An inline code span, also for a table's cell."""
    text = " ".join(plain.clip(text, _CELL_BYTES).split()).replace("|", "¦").replace("`", "'")
    return f"`{text}`" if text else ""


def code_block(text: str) -> str:
    longest = max(map(len, re.findall("`+", text)), default=0)
    fence = "`" * max(3, longest + 1)
    return f"{fence}text\n{text}\n{fence}"


def table(headings: Sequence[str], rows: Iterable[Sequence[str]]) -> str:
    lines = [headings, ["---"] * len(headings), *rows]
    return "\n".join(f"| {' | '.join(cells)} |" for cells in lines)


def render_summary(result: Result, *, language: Language | None = None) -> str:
    """For a job summary, or the text of a release."""
    result, language = for_report(result, language)
    limit = plain.share_of(_FEEDBACK_BYTES, result)
    rows = ([code(e.name), plain.points(e), code(plain.outcome(e))] for e in result.exercises)
    parts = [f"## {plain.total(result)}", table(["Exercise", "Points", "Outcome"], rows)]
    if remarks := plain.remarks(result, limit):
        parts.append(code_block(remarks))
    for exercise in () if result.problem else result.exercises:
        if feedback := plain.feedback(exercise, limit):
            parts += [f"### {code(exercise.name)}", code_block(feedback)]
    return "\n\n".join(parts) + "\n"


def render_fault(cause: str) -> str:
    return f"## Not graded\n\n{code_block(plain.clip(cause, _MESSAGE_BYTES))}\n"


def annotation(level: str, title: str, message: str, **place: str) -> str:
    """One workflow command. `level` is notice, warning or error; `place` is file and line."""
    properties = ",".join(
        f"{key}={_escaped(value).replace(':', '%3A').replace(',', '%2C')}"
        for key, value in {"title": title, **place}.items()
    )
    return f"::{level} {properties}::{_escaped(message)}"


def annotations(result: Result, *, language: Language | None = None) -> list[str]:
    result, language = for_report(result, language)
    if result.problem:
        return [annotation("error", "Not graded", result.problem)]
    lines = []
    for exercise in result.exercises:
        if exercise.status != "passed":
            place = re.fullmatch(r"(?P<file>.+):(?P<line>\d+)", exercise.location)
            title = f"{exercise.name} {plain.points(exercise)}"
            where = place.groupdict() if place else {}
            lines.append(annotation("error", title, exercise.feedback, **where))
    return [*lines, annotation("notice", "kinegrade", plain.total(result))]


def inert(text: str) -> str:
    """Log text in which the runner takes no line for a command."""
    token = secrets.token_hex(16)
    return f"::stop-commands::{token}\n{text}\n::{token}::"


def _escaped(text: str) -> str:
    return plain.clip(text, _MESSAGE_BYTES).replace("%", "%25").replace("\n", "%0A")
