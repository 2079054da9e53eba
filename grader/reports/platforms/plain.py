"""A Result's parts as plain text of bounded size, which each format then wraps."""

from grader.model.result import ExerciseResult, Result
from grader.reports import labels
from grader.reports.worded import for_report
from grader.wording.characters import harmless, with_line_directions
from grader.wording.language import Language
from grader.wording.messages import message

# Students read this. The cause may quote the spec, so it goes to the staff's log alone.
FAULT = message("The grader failed, through no fault of this submission. This is not a score.")

_CUT = "\n[…]"


def clean(text: str) -> str:
    """Platforms show their text in a browser, which obeys isolates."""
    return harmless(text, keep_isolates=True)


def clip(text: str, limit: int) -> str:
    """Clean, and at most `limit` bytes of UTF-8."""
    data = clean(text).encode()
    if len(data) <= limit:
        return data.decode()
    return data[: max(limit - len(_CUT.encode()), 0)].decode(errors="ignore") + _CUT


def share_of(budget: int, result: Result) -> int:
    """The bytes for each exercise's feedback, and for the overview."""
    return budget // (len(result.exercises) + 1)


def total(result: Result, language: Language | None = None) -> str:
    result, language = for_report(result, language)
    return directed(language.say(labels.total(result)), language)


def outcome(exercise: ExerciseResult, language: Language) -> str:
    """Such as "wrong (wrong-frame)"."""
    status = labels.brief_status(exercise, language)
    mistakes = labels.brief_mistakes(exercise, language)
    return directed(f"{status} ({mistakes})" if mistakes else status, language)


def feedback(exercise: ExerciseResult, language: Language, limit: int) -> str:
    lines = filter(None, [labels.where(exercise, language), exercise.feedback])
    return clip(directed("\n".join(lines), language), limit)


def remarks(result: Result, language: Language, limit: int) -> str:
    """What concerns the whole submission."""
    problem = labels.not_graded(result) if result.problem else None
    texts = filter(None, [problem, *labels.left_out(result), *result.notes])
    return clip(directed("\n".join(map(language.say, texts)), language), limit)


def overview(result: Result, language: Language, limit: int) -> str:
    return f"{total(result, language)}\n{remarks(result, language, limit)}".strip()


def directed(text: str, language: Language) -> str:
    """A platform's own page runs left to right."""
    return with_line_directions(text) if language.right_to_left else text
