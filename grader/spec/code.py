"""The spec's `code`: the languages that students may write in."""

from __future__ import annotations

import re
from collections.abc import Sequence
from itertools import pairwise

from grader.errors import suggestion
from grader.files.problems import Place
from grader.intake.matlab.tokens import statements_of
from grader.spec.assignment import Exercise
from grader.spec.schema import AssignmentKeys

LANGUAGES = ("python", "matlab")
_MATLAB_NAME = re.compile(r"[A-Za-z][A-Za-z0-9_]{0,47}")
_MATLAB_KEYWORDS = """
    break case catch classdef continue do else elseif end for function global if otherwise parfor
    persistent return spmd switch try until while
"""


def read_code(names: Sequence[str], keys: AssignmentKeys, place: Place) -> tuple[str, ...]:
    chosen = [name.lower() for name in names]
    for name in chosen or [""]:
        if name not in LANGUAGES:
            hint = suggestion(name, LANGUAGES)
            (place / "code").report(f"code must be python, matlab, or both as a list.{hint}")
    if "matlab" in chosen and keys.adapter:
        (place / "adapter").report("an adapter is Python. For MATLAB, give exercises a `call`")
    return tuple(name for name in LANGUAGES if name in chosen) or LANGUAGES[:1]


def check_matlab_names(functions: Sequence[Exercise], place: Place) -> None:
    for name in dict.fromkeys(name for each in functions for name in (each.name, *each.args)):
        if not _MATLAB_NAME.fullmatch(name) or name in _MATLAB_KEYWORDS.split():
            (place / "code").report(f'"{name}" cannot name a function or an argument in MATLAB')


def matlab_names(call: str, place: Place) -> set[str] | None:
    """The names in an exercise's `call`. None where it is plainly not MATLAB."""
    tokens = [token for statement in statements_of(call) for token in statement]
    words = [token.text for token in tokens]
    is_balanced = all(words.count(pair[0]) == words.count(pair[1]) for pair in ("()", "[]", "{}"))
    is_python = any(
        (a.text, b.text) == ("np", ".") or b.text == "["
        for statement in statements_of(call)
        for a, b in pairwise(statement)
        if a.end == b.start and (a.kind != "sign" or a.text == ")")
    )
    if not tokens or not is_balanced or is_python:
        place.report(
            'call must be MATLAB, such as "[~, T] = fk(q)" for a second output. Inside {...} it '
            "needs quotes"
        )
        return None
    return {token.text for token in tokens if token.kind == "name"}
