"""Keeps code and formulas left to right within a right-to-left sentence.

Left alone, a browser shows the shape (2, 3) as (3 ,2), and -q1 as q1-.
"""

import re

from grader.wording.characters import END_ISOLATE, ISOLATE, RIGHT_TO_LEFT_LETTERS, harmless

_WORD = r"[A-Za-z0-9_α-ωΑ-Ω°²³¹⁻ᵀ]+(?:\.\w+)*"
_IN_BRACKETS = rf"[^()\[\]\n{RIGHT_TO_LEFT_LETTERS}]"
_BRACKETS = rf"[(\[](?:{_IN_BRACKETS}|[(\[]{_IN_BRACKETS}*[)\]])*[)\]]"
_VALUE = f"{ISOLATE}[^{ISOLATE}{END_ISOLATE}{RIGHT_TO_LEFT_LETTERS}]*{END_ISOLATE}"
_CODE_OR_MATHS = r"`[^`\n]+`|\$[^$\n]+\$"
_TERM = f"(?:{_VALUE}|{_CODE_OR_MATHS}|{_BRACKETS}|{_WORD})"
_SIGN = r"(?<![^\s(])[-−+±]"  # after a letter it is a hyphen, which joins a prefix to a number
_OPERATOR = " ?[-−+±×·*/^=≠<>≤≥] ?"
_FORMULA = f"(?:{_SIGN})?{_TERM}(?:(?:{_OPERATOR}| )?{_TERM})*"


def isolated(text: str) -> str:
    return f"{ISOLATE}{text}{END_ISOLATE}"


def with_formulas_isolated(sentence: str) -> str:
    """A lone word or number needs no help.

    >>> marks = str.maketrans(ISOLATE + END_ISOLATE, "«»")
    >>> print(with_formulas_isolated("א q1, (2, 3), 2×3, -Rz(q) Tx(l) = 0.").translate(marks))
    א q1, «(2, 3)», «2×3», «-Rz(q) Tx(l) = 0».
    """
    if not re.search(f"[{RIGHT_TO_LEFT_LETTERS}]", sentence):  # it has no translation
        return isolated(harmless(sentence))

    def kept(found: re.Match[str]) -> str:
        return found[0] if re.fullmatch(_WORD, found[0]) else isolated(harmless(found[0]))

    return re.sub(_FORMULA, kept, sentence)
