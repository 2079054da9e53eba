"""Puts a diagnosis into the paragraphs of a teaching assistant."""

from __future__ import annotations

from grader.compare.attempt import Attempt
from grader.diagnosis.entries import right_parts
from grader.diagnosis.explanation import Diagnosis, Explanation
from grader.mistakes.catalogue import MISTAKES, as_sentence
from grader.model.key import Question
from grader.model.result import Paragraph
from grader.wording.messages import Message, Text, message

NO_CLUE = message("No known mistake gives these values. Try the simplest inputs by hand.")


def hints_for(question: Question, *ids: str) -> list[Text]:
    hints: list[Text] = []
    for name in ids:
        if own := question.hints.get(name):
            hints.append(own)
        elif name in MISTAKES:
            hints.append(question.units.reworded(MISTAKES[name].hint))
    return hints


def _explained(question: Question, explanation: Explanation) -> Paragraph:
    said: Paragraph = [explanation.where] if explanation.where else []
    if len(explanation.mistakes) > 1:
        said.append(message("Several things differ at once."))
    said += [as_sentence(mistake.symptom) for mistake in explanation.mistakes]
    return said + hints_for(question, *explanation.ids)


def explained(question: Question, diagnosis: Diagnosis) -> list[Paragraph]:
    said: list[Paragraph] = []
    if diagnosis.follows:
        name = f"`{diagnosis.follows}`"
        opening = message("This is right for your own {name}, which is wrong.", name=name)
        if diagnosis.explanations:
            opening = message(
                "This builds on your own {name}, which is wrong, and has one more mistake.",
                name=name,
            )
        said.append([opening, *hints_for(question, "follows-from")])
    said += [_explained(question, explanation) for explanation in diagnosis.explanations]
    return [*said, diagnosis.observations] if diagnosis.observations else said


def _right_parts(attempt: Attempt) -> Paragraph:
    right = attempt.right_parts
    if not right or len(right) == len(attempt.parts) or attempt.constant or attempt.transposed:
        return []
    return [right_parts(right)]


def _hidden_only(attempt: Attempt) -> Message:
    hidden = attempt.wrong_cases[attempt.practice :]
    return message(
        "It passes the practice cases, but not {failed} of the {total} hidden ones, which are "
        "drawn in the same way. Does it work for every input, in every quadrant?",
        failed=hidden.sum(),
        total=len(hidden),
    )


def findings(attempt: Attempt, diagnosis: Diagnosis) -> list[Paragraph]:
    question = attempt.question
    if not attempt.transposed and not attempt.wrong_cases[: attempt.practice].any():
        return [[_hidden_only(attempt)]]
    said = explained(question, diagnosis)
    if attempt.comparison.explain and not diagnosis.ids:
        case = int(attempt.wrong_cases.argmax())
        if of_case := attempt.comparison.explain(attempt.yours[case], attempt.expected[case]):
            said.append([*of_case])
    first, *rest = said or [[NO_CLUE]]
    return [_right_parts(attempt) + first, *rest]
