"""Puts a diagnosis into the words of a teaching assistant."""

from __future__ import annotations

from grader.judge.attempt import Attempt
from grader.judge.diagnosis import Diagnosis
from grader.judge.explanation import Explanation
from grader.judge.places import parts_text, sentence
from grader.key import ExerciseFacts
from grader.mistakes import MISTAKES

_NO_CLUE = "No known mistake gives these values. Try the simplest inputs by hand."


def hint_for(facts: ExerciseFacts, mistake: str) -> str:
    return facts.hints.get(mistake) or (MISTAKES[mistake].hint if mistake in MISTAKES else "")


def _symptoms(explanation: Explanation) -> str:
    symptoms = [slip.symptom for slip in explanation.slips]
    return symptoms[0] if len(symptoms) == 1 else f"{'; '.join(symptoms[:-1])}; and {symptoms[-1]}"


def _explained(facts: ExerciseFacts, explanation: Explanation, opening: str) -> str:
    hints = " ".join(hint_for(facts, mistake) for mistake in explanation.mistakes)
    if explanation.mistakes == ["not-a-rotation"]:
        return f"That is not a rotation matrix. {hints}"
    return f"{opening} as if {_symptoms(explanation)}. {hints}".strip()


def _right_parts(attempt: Attempt) -> list[str]:
    right = attempt.right_parts
    if not right or len(right) == len(attempt.parts) or attempt.constant or attempt.transposed:
        return []
    return [f"{sentence(parts_text(right))} {'are' if len(right) > 1 else 'is'} right."]


def _hidden_only(attempt: Attempt) -> str:
    hidden = attempt.wrong_cases[attempt.practice :]
    return (
        f"It passes the practice cases, but not {hidden.sum()} of the {len(hidden)} hidden ones, "
        "which are drawn in the same way. Does it work for every input, in every quadrant?"
    )


def findings(attempt: Attempt, diagnosis: Diagnosis) -> list[str]:
    facts, said = attempt.facts, []
    if not attempt.transposed and not attempt.wrong_cases[: attempt.practice].any():
        return [_hidden_only(attempt)]
    if diagnosis.follows:
        hint = hint_for(facts, "follows-from")
        said.append(f"This is right for your own `{diagnosis.follows}`, which is wrong. {hint}")
    for index, explanation in enumerate(diagnosis.explanations):
        opening = explanation.where or "It behaves"
        if index and not diagnosis.together:
            shared = set(diagnosis.explanations[0].slips)
            own = Explanation(
                tuple(s for s in explanation.slips if s not in shared) or explanation.slips
            )
            explanation, opening = (
                own,
                "The cases cannot tell that from another cause: it may also be",
            )
        said.append(_explained(facts, explanation, opening))
    said += [" ".join(diagnosis.observations)] if diagnosis.observations else []
    case = int(attempt.wrong_cases.argmax())
    if attempt.meaning.explain and not diagnosis.explanations:
        said += filter(None, [attempt.meaning.explain(attempt.yours[case], attempt.expected[case])])
    opening = " ".join(_right_parts(attempt) + (said[:1] or [_NO_CLUE]))
    return [opening, *said[1:]]
