"""GitHub's Markdown and workflow commands. Students' text appears only as code or as a message."""

import re
import secrets
from collections.abc import Iterable, Sequence

from grader.model.result import ExerciseResult, Result
from grader.reports import labels
from grader.reports.platforms import plain
from grader.reports.worded import for_report
from grader.wording.language import ENGLISH, Language
from grader.wording.messages import message

_FEEDBACK_BYTES = 25_000  # a release's text may have 125,000 characters, fences included
_MESSAGE_BYTES = 4000
_CELL_BYTES = 200
_FILE_AND_LINE = re.compile(r"(?P<file>.+):(?P<line>\d+)")
_NOT_GRADED = message("Not graded")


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
    headings = message("Exercise"), message("Points"), message("Outcome")
    rows = (
        [code(exercise.name), labels.points(exercise), code(plain.outcome(exercise, language))]
        for exercise in result.exercises
    )
    parts = [f"## {plain.total(result, language)}", table(list(map(language.say, headings)), rows)]
    if remarks := plain.remarks(result, language, limit):
        parts.append(code_block(remarks))
    if not result.problem:
        for exercise in result.exercises:
            if feedback := plain.feedback(exercise, language, limit):
                parts += [f"### {code(exercise.name)}", code_block(feedback)]
    return "\n\n".join(parts) + "\n"


def render_fault(cause: str, language: Language = ENGLISH) -> str:
    text = f"{cause}\n{plain.directed(language.say(plain.FAULT), language)}"
    return f"## {language.say(_NOT_GRADED)}\n\n{code_block(plain.clip(text, _MESSAGE_BYTES))}\n"


def not_graded(cause: str, language: Language) -> str:
    return annotation("error", language.say(_NOT_GRADED), plain.directed(cause, language))


def annotation(level: str, title: str, text: str, **place: str) -> str:
    """One workflow command. `level` is notice, warning or error; `place` is file and line."""
    properties = ",".join(
        f"{key}={_escaped(value).replace(':', '%3A').replace(',', '%2C')}"
        for key, value in {"title": title, **place}.items()
    )
    return f"::{level} {properties}::{_escaped(text)}"


def annotations(result: Result, *, language: Language | None = None) -> list[str]:
    result, language = for_report(result, language)
    if result.problem:
        return [not_graded(result.problem, language)]
    failed = [exercise for exercise in result.exercises if labels.failed(exercise)]
    lines = [_annotate_failure(exercise, language) for exercise in failed]
    left_out = plain.directed(" ".join(map(language.say, labels.left_out(result))), language)
    total = f"{plain.total(result, language)}\n{left_out}".strip()
    return [*lines, annotation("notice", "kinegrade", total)]


def _annotate_failure(exercise: ExerciseResult, language: Language) -> str:
    """One annotation, since GitHub shows only ten. It stands at the first place to look at."""
    places = filter(None, map(_FILE_AND_LINE.fullmatch, labels.locations(exercise)))
    first = next((place.groupdict() for place in places), {})
    title = f"{exercise.name} {labels.points(exercise)}"
    return annotation("error", title, plain.feedback(exercise, language, _MESSAGE_BYTES), **first)


def inert(text: str) -> str:
    """Log text in which the runner takes no line for a command."""
    token = secrets.token_hex(16)
    return f"::stop-commands::{token}\n{text}\n::{token}::"


def _escaped(text: str) -> str:
    return plain.clip(text, _MESSAGE_BYTES).replace("%", "%25").replace("\n", "%0A")
