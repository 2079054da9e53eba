"""A Result's parts as plain text of bounded size, which each format then wraps."""

from grader.model.result import ExerciseResult, Result, format_points
from grader.wording.characters import harmless

# Students read this. The cause may quote the spec, so it goes to the staff's log alone.
FAULT = "The grader failed, through no fault of this submission. This is not a score."

_CUT = "\n[cut short]"


def clean(text: str) -> str:
    """Without terminal codes, and without what XML, UTF-8 or a database cannot hold."""
    return harmless(text, keep_isolates=True)


def clip(text: str, limit: int) -> str:
    """Clean, and at most `limit` bytes of UTF-8."""
    data = clean(text[: 2 * limit + 2]).encode()  # cleaning at most halves a text
    if len(data) <= limit:
        return data.decode()
    return data[: max(limit - len(_CUT), 0)].decode(errors="ignore") + _CUT


def share_of(budget: int, result: Result) -> int:
    """The bytes for each exercise's feedback, and for the overview."""
    return budget // (len(result.exercises) + 1)


def points(scored: Result | ExerciseResult) -> str:
    return f"{format_points(scored.score)} / {format_points(scored.max_score)}"


def total(result: Result) -> str:
    return f"{'Practice score' if result.practice else 'Score'}: {points(result)}"


def outcome(exercise: ExerciseResult) -> str:
    """Such as "wrong (wrong-frame)"."""
    mistakes = f" ({', '.join(exercise.mistakes)})" if exercise.mistakes else ""
    return exercise.status + mistakes


def feedback(exercise: ExerciseResult, limit: int) -> str:
    place = "" if exercise.status == "passed" else exercise.location
    return clip("\n".join(filter(None, [place, exercise.feedback])), limit)


def remarks(result: Result, limit: int) -> str:
    """What concerns the whole submission."""
    problem = [f"Not graded: {result.problem}"] if result.problem else []
    return clip("\n".join([*problem, *result.notes]), limit)
