"""Splits MATLAB code into statements of tokens. It accepts any text, and runs nothing."""

from __future__ import annotations

import re
from typing import Literal, NamedTuple

OPENERS = frozenset({"if", "for", "parfor", "while", "switch", "try", "spmd", "classdef"})
# Those who work in Octave may close a block in its way.
CLOSERS = frozenset(
    {"end", "endif", "endfor", "endwhile", "endswitch", "endfunction", "end_try_catch"}
    | {"endclassdef", "endmethods", "endproperties"}
)
KEYWORDS = OPENERS | CLOSERS | {"function", "else", "elseif", "case", "otherwise", "catch"}
_STAND_ALONE = CLOSERS | {"else", "try", "otherwise"}
_DEEPEST = 64  # brackets within brackets; MATLAB allows 32

_TOKEN = re.compile(
    r"(?P<space>[ \t\f\xa0]+|\.\.\.[^\n]*\n?)"
    r"|(?P<comment>[%#][^\n]*)"
    r"|(?P<name>[A-Za-z_][A-Za-z0-9_]*)"
    r"|(?P<number>(?:\d+(?:\.(?![*/\\^']|\.\.)\d*)?|\.\d+)(?:[eEdD][-+]?\d+)?[ij]?)"
    r'|(?P<string>"(?:[^"\n]|"")*")'
    r"|(?P<sign>[=~!<>]=|&&|\|\||\.[*/\\^']|\+\+|--|.|\n)"
)
_CHARS = re.compile(r"'(?:[^'\n]|'')*'")
_BLOCK_MARK = re.compile(r"^[ \t]*%([{}])[ \t]*$")

# "chars" stand in single quotes, and a "string" in double ones. A "field" follows a dot.
Kind = Literal["name", "field", "number", "chars", "string", "sign"]
_KINDS: dict[str | None, Kind] = {"name": "name", "number": "number", "string": "string"}


class Token(NamedTuple):
    kind: Kind
    text: str
    start: int
    line: int
    inside: str  # the brackets that are open around it; a bracket is outside itself

    @property
    def end(self) -> int:
        return self.start + len(self.text)


Statement = list[Token]


def without_block_comments(text: str) -> str:
    """Every line keeps its number."""
    if "%{" not in text:
        return text
    lines, depth = [], 0
    for line in text.split("\n"):
        mark = _BLOCK_MARK.match(line)
        depth += bool(mark and mark[1] == "{")
        lines.append("%" if depth else line)
        depth -= bool(depth and mark and mark[1] == "}")
    return "\n".join(lines)


def statements_of(text: str) -> list[Statement]:
    """
    >>> [[token.text for token in each] for each in statements_of("a = b'; disp('%') % c")]
    [['a', '=', 'b', "'"], ['disp', '(', "'%'", ')']]
    """
    statements: list[Statement] = [[]]
    position, line, inside = 0, 1, ""
    while match := _TOKEN.match(text, position):
        start, word, current = position, match[0], statements[-1]
        position = match.end()
        if match.lastgroup in ("space", "comment"):
            line += word.endswith("\n")
            continue
        kind = _KINDS.get(match.lastgroup, "sign")
        if word == "\n" and inside.endswith("("):
            inside = ""  # a slip, which must not swallow the functions below it
        if word in ("\n", ";", ",") and not inside:
            line += word == "\n"
            statements.append([])
            continue
        if word == "'" and not _transposes(current, start, inside):
            if chars := _CHARS.match(text, start):
                kind, word, position = "chars", chars[0], chars.end()
        elif kind == "name" and current and current[-1].text == ".":
            kind = "field"
        elif word in (")", "]", "}"):
            inside = inside[:-1]
        elif word == "function":
            inside = ""
        is_keyword = kind == "name" and word in KEYWORDS and not inside
        if is_keyword:
            statements.append([])
        statements[-1].append(Token(kind, word, start, line, inside))
        if is_keyword and word in _STAND_ALONE:
            statements.append([])
        if word in ("(", "[", "{") and len(inside) < _DEEPEST:
            inside += word
        line += word == "\n"
    return [statement for statement in statements if statement]


def _transposes(before: Statement, start: int, inside: str) -> bool:
    if not before:
        return False
    last = before[-1]
    if last.kind == "sign" and last.text not in (")", "]", "}", "'", ".'"):
        return False
    if last.kind == "name" and last.text in KEYWORDS and not inside:
        return False
    is_command = len(before) == 1
    return last.end == start or not (is_command or inside.endswith(("[", "{")))


def closing(statement: Statement, opening: int) -> int:
    """The index of the bracket that closes the one at `opening`, or else of the last token."""
    depth = len(statement[opening].inside)
    later = range(opening + 1, len(statement))
    return next((i for i in later if len(statement[i].inside) <= depth), len(statement) - 1)


def equals_sign(statement: Statement) -> int | None:
    """Where an assignment's `=` is."""
    return next((i for i, t in enumerate(statement) if t.text == "=" and not t.inside), None)


def targets(statement: Statement) -> list[str]:
    """The variables that a statement sets or declares."""
    first = statement[0].text
    if first in ("global", "persistent", "catch", "syms"):
        return [token.text for token in statement[1:] if token.kind == "name"]
    if first == "function":  # a nested one, whose name is no function of another file either
        return [token.text for token in statement[1:] if token.kind == "name"]
    if first in ("for", "parfor"):
        return [token.text for token in statement[1:3] if token.kind == "name"][:1]
    left = statement[: equals_sign(statement) or 0]
    names = [t.text for t in left if t.kind == "name" and t.inside in ("", "[")]
    return names[-1:] if first in KEYWORDS else names  # as in `if (a) b = 1`


def names_used(statement: Statement) -> list[str]:
    """Without a command's words, as in `hold on`, and the parameters of `@(x) ...`."""
    first, *rest = statement
    if first.kind == "name" and first.text not in KEYWORDS and rest and rest[0].kind == "name":
        return [first.text]
    bound = set()
    for index, token in enumerate(rest):
        if token.text == "(" and statement[index].text == "@":
            bound |= {each.text for each in statement[index + 1 : closing(statement, index + 1)]}
    return [token.text for token in statement if token.kind == "name" and token.text not in bound]
