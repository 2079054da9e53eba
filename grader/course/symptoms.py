"""What a careful assistant would open, by a result alone."""

from grader.course.concerns import Concern
from grader.model.result import ExerciseResult, Result

_QUOTED = 200


def concerns_of(result: Result) -> list[Concern]:
    """`result` is in English, and has no problem of its own."""
    if not result.problem_kind:
        return _of_the_exercises(result)
    unread = Concern(result.problem_kind, f"One file was not graded: {result.notes[0]}")
    return [unread, *_of_the_exercises(result)]


def _of_the_exercises(result: Result) -> list[Concern]:
    exercises = [exercise for exercise in result.exercises if not exercise.manual]
    answered = [exercise for exercise in exercises if exercise.status != "missing"]
    if not exercises:
        return []
    if not answered:
        text = "No exercise is answered: the starter is untouched, or its names were changed."
        if len(exercises) < len(result.exercises) and not result.graded_file:
            text = "There is only written work, so the other exercises earn nothing."
        return [Concern("no answers", text)]
    concerns = []
    if all(e.status in ("error", "forbidden") and not e.score for e in answered):
        concerns.append(Concern("all errors", f"An error costs everything. {_cause(answered[0])}"))
    elif banned := [exercise for exercise in answered if exercise.status == "forbidden"]:
        concerns.append(Concern("banned import", _cause(banned[0])))
    if slow := [exercise.name for exercise in answered if exercise.status == "timeout"]:
        concerns.append(Concern("timeout", f"Out of time in {', '.join(slow)}."))
    return concerns


def _cause(exercise: ExerciseResult) -> str:
    text = " ".join((exercise.findings or [exercise.feedback])[0].split())
    return text if len(text) <= _QUOTED else f"{text[:_QUOTED]}…"
