"""The exercises that a student asks to check."""

from __future__ import annotations

from collections.abc import Sequence

from grader.errors import InputError, suggestion
from grader.model.key import Key


def exercise_names(key: Key, typed: Sequence[str]) -> list[str]:
    """The exercises that were asked for by name, or by their number on the handout."""
    known = key.names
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
