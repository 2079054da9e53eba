"""Words a Result's messages, which fills the plain-text fields that reports and programs read."""

from __future__ import annotations

from collections.abc import Sequence

from msgspec.structs import replace

from grader.model.result import Example, ExerciseResult, Paragraph, Result
from grader.reports.side_by_side import example_lines
from grader.wording.catalogues import load_language
from grader.wording.language import Language
from grader.wording.messages import message


def for_report(result: Result, language: Language | None) -> tuple[Result, Language]:
    """The result in `language`, and that language. By default it is the result's own.

    Only a given Language can hold an instructor's own translations.
    """
    if language is None:
        return result, load_language(result.language)
    return result if result.language == language.tag else in_language(result, language), language


def in_language(result: Result, language: Language) -> Result:
    """A result that holds no messages, as those of 0.1.0 do not, keeps its text."""
    problem = result.problem
    if result.problem_message is not None:
        problem = language.say(result.problem_message)
    return replace(
        result,
        language=language.tag,
        problem=problem,
        notes=[language.say(note) for note in result.note_messages] or result.notes,
        exercises=[_exercise(exercise, problem, language) for exercise in result.exercises],
    )


def _exercise(exercise: ExerciseResult, problem: str, language: Language) -> ExerciseResult:
    if problem and not exercise.manual:
        return replace(exercise, feedback=problem)
    if not exercise.messages:
        return exercise
    findings = _paragraphs(exercise.messages, language)
    example = exercise.example and _example(exercise.example, language)
    lines = example_lines(example, language) if example else []
    return replace(
        exercise, findings=findings, example=example, feedback="\n".join([*findings, *lines])
    )


def _paragraphs(paragraphs: Sequence[Paragraph], language: Language) -> list[str]:
    return [" ".join(map(language.say, sentences)) for sentences in paragraphs]


def _example(example: Example, language: Language) -> Example:
    label = message("one right answer") if example.one_of_many else message("expected")
    return replace(
        example,
        call=language.say(example.call_message or example.call),
        expected_label=language.say(label),
    )
