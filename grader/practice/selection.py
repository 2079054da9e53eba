"""Checking some of the exercises, with the same verdicts as checking them all."""

from __future__ import annotations

from collections.abc import Callable, Collection, Sequence

from msgspec.structs import replace

from grader.errors import InputError, suggestion
from grader.key import Key
from grader.result import Result


def exercise_names(key: Key, typed: Sequence[str]) -> list[str]:
    """The exercises that were asked for by name, or by their number on the handout."""
    known = [exercise.facts.name for exercise in key.exercises]
    spellings = {str(number): name for number, name in enumerate(known, start=1)}
    spellings |= {name.casefold(): name for name in known} | {name: name for name in known}
    names = []
    for word in typed:
        name = spellings.get(word) or spellings.get(word.casefold().removeprefix("./"))
        if name is None:
            hint = suggestion(word, known, else_list=True)
            raise InputError(f'There is no exercise "{word}".{hint}')
        names.append(name)
    return names


def judge_some(key: Key, names: Sequence[str], run: Callable[[Collection[str]], Result]) -> Result:
    """The Result of the exercises in `names`, or of all. `run` judges the ones that it is given."""
    result = run(names)
    if not names:
        return result
    # A wrong answer may follow from another of the student's functions, which must then run too.
    wrong = {exercise.name for exercise in result.exercises if exercise.status == "wrong"}
    sources = {
        derivation.source
        for exercise in key.exercises
        if exercise.facts.name in wrong
        for derivation in exercise.oracle.clues().derivations
    }
    if not sources <= set(names):
        result = run({*names, *sources})
    kept = [exercise for exercise in result.exercises if exercise.name in names]
    return replace(
        result,
        exercises=kept,
        score=round(sum(exercise.score for exercise in kept), 2),
        max_score=round(sum(exercise.max_score for exercise in kept), 2),
    )
