"""The exercises that a student asks to check."""

from __future__ import annotations

from collections.abc import Sequence

from grader.errors import InputError, nearest
from grader.model.key import Key
from grader.wording.messages import Message, message


def exercise_names(key: Key, typed: Sequence[str]) -> list[str]:
    """The exercises that were asked for by name, or by their number or label on the handout."""
    known = key.names
    spellings = {
        (exercise.question.label or str(number)).casefold(): exercise.question.name
        for number, exercise in enumerate(key.exercises, start=1)
    }
    spellings |= {name.casefold(): name for name in known} | {name: name for name in known}
    names = []
    for word in typed:
        name = spellings.get(word) or spellings.get(word.casefold().removeprefix("./"))
        if name is None:
            raise InputError(_unknown(word, known))
        names.append(name)
    return names


def _unknown(word: str, known: list[str]) -> Message:
    if near := nearest(word, known):
        return message(
            'There is no exercise "{name}". Did you mean "{near}"?', name=word, near=near
        )
    return message(
        'There is no exercise "{name}". Choose from: {names:comma}.', name=word, names=known
    )
