"""What every report says of a Result, apart from the feedback: scores, outcomes and places."""

from __future__ import annotations

from grader.mistakes.catalogue import MISTAKES
from grader.model.result import ExerciseResult, Isolation, Result, format_points
from grader.wording.language import Language, primary_tag
from grader.wording.messages import Message, Text, counted, message
from grader.wording.places import place

NOT_CHECKED = message("handed in, value not checked")

_STATUSES = {
    "passed": message("passed"),
    "wrong": message("wrong answer"),
    "error": message("error"),
    "timeout": message("out of time"),
    "missing": message("not answered"),
    "forbidden": message("forbidden import"),
    "unmarked": message("to be marked by a person"),
}


def has_score(exercise: ExerciseResult) -> bool:
    return not exercise.form_only and exercise.status != "unmarked"


def checked(result: Result) -> list[ExerciseResult]:
    return list(filter(has_score, result.exercises))


def failed(exercise: ExerciseResult) -> bool:
    return exercise.status not in ("passed", "unmarked")


def earned(result: Result) -> tuple[float, float]:
    """The score and its most, without the exercises that are unchecked or wait for a person."""
    unchecked = [e for e in result.exercises if e.form_only or e.name in result.unmarked]
    return (
        round(result.score - sum(exercise.score for exercise in unchecked), 2),
        round(result.max_score - sum(exercise.max_score for exercise in unchecked), 2),
    )


def points(scored: Result | ExerciseResult) -> str:
    """Such as "2 / 3". It is empty where there is no score."""
    if isinstance(scored, ExerciseResult):
        return out_of(scored.score, scored.max_score) if has_score(scored) else ""
    nothing_checked = scored.practice and scored.exercises and not checked(scored)
    return "" if nothing_checked or not scored.has_total else out_of(*earned(scored))


def out_of(score: float, most: float) -> str:
    return f"{format_points(score)} / {format_points(most)}"


def total(result: Result) -> Message:
    if not result.has_total:
        return message("No total yet")
    if not points(result):
        return message("No practice score")
    if result.practice:
        return message("Practice score: {points}", points=points(result))
    return message("Score: {points}", points=points(result))


def left_out(result: Result) -> list[Message]:
    """What the total does not count, or waits for."""
    said = []
    if names := [exercise.name for exercise in result.exercises if exercise.form_only]:
        said.append(_only_in_the_grade(names))
    if result.unmarked:
        said.append(message("A person must still mark {names}.", names=result.unmarked))
    if not result.has_total and checked(result):
        automatic = out_of(*earned(result))
        said.append(message("The other exercises earn {points}.", points=automatic))
    return said


def _only_in_the_grade(names: list[str]) -> Message:
    return counted(
        "{names} is left out of the score: only the grade checks its value.",
        "{names} are left out of the score: only the grade checks their values.",
        len(names),
        names=names,
    )


def not_graded(result: Result) -> Message:
    return message("Not graded: {problem}", problem=result.problem_message or result.problem)


def status(exercise: ExerciseResult) -> Message:
    if exercise.manual and exercise.status in ("passed", "wrong"):
        return message("marked by a person")
    return NOT_CHECKED if exercise.form_only else _STATUSES[exercise.status]


def mistake_title(name: str) -> Text:
    """A custom task's own mistake has only its id."""
    return MISTAKES[name].title if name in MISTAKES else name


def _is_english(language: Language) -> bool:
    return primary_tag(language.tag) == "en"


def brief_status(exercise: ExerciseResult, language: Language) -> str:
    """For a line of text. Ids are English words, so they serve in English alone."""
    if _is_english(language) and not exercise.form_only:
        return exercise.status
    return language.say(status(exercise))


def brief_mistakes(exercise: ExerciseResult, language: Language) -> str:
    if _is_english(language):
        return ", ".join(exercise.mistakes)
    return ", ".join(language.say(mistake_title(name)) for name in exercise.mistakes)


def locations(exercise: ExerciseResult) -> list[str]:
    """Where to look: the suspect lines, or else the function itself."""
    if exercise.status == "passed":
        return []
    return exercise.suspect_lines or ([exercise.location] if exercise.location else [])


def where(exercise: ExerciseResult, language: Language) -> str:
    return "; ".join(language.say(place(location)) for location in locations(exercise))


def for_the_staff(result: Result) -> list[str]:
    """Why each exercise is unmarked that was not set for a person to mark."""
    return [f"{e.name}: {e.reason}" for e in result.exercises if e.reason]


def isolation_text(isolation: Isolation, language: Language) -> Text:
    """The details are for the staff, and in English alone. result.json always has them."""
    if not _is_english(language):
        return message("Isolation: `{level}`.", level=isolation.level)
    means = f" ({', '.join(isolation.means)})" if isolation.means else ""
    lacking = f" Not in force: {'; '.join(isolation.lacking)}." if isolation.lacking else ""
    return f"Isolation: {isolation.level}{means}.{lacking}"
