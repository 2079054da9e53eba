"""Conditions such as `sin q2 = 0 or q3 = ±pi/2`, as a list of what must be zero."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from functools import reduce

from grader.formulas.brackets import Tokens, end_of, split
from grader.formulas.tokens import Token
from grader.formulas.tree import FormulaError, Node
from grader.wording.messages import message

MAX_CONDITIONS = 40

_OR = ("or", "nebo", "o", "או", "|")
_WHOLE_NUMBERS = ("k", "n")
_TURNS = (0, 1, -1, 2, -2)  # angles are compared within a turn, so these stand for all k

Parse = Callable[[Tokens], Node]


def conditions(tokens: Tokens, parse: Parse, is_known: Callable[[str], bool]) -> Node:
    line = tokens[0].line
    tokens = _unwrapped([token for token in tokens if token.kind != "break"])
    for token in tokens:
        if token.text in ("<", ">", "≤", "≥", "≠", "!"):
            said = message("A condition is an equation, such as `a = b`.")
            raise FormulaError(said, token.line)
    zeros: list[Node] = []
    subject: Tokens = ()
    for alternative in split(tokens, _OR):
        pieces = split(_unwrapped(alternative), [",", ";"])
        if sum(len(split(piece, ["="])) > 1 for piece in pieces) > 1:
            said = message("Join conditions with `or`, or with `and` where both must hold.")
            raise FormulaError(said, line)
        for piece in pieces:
            sides = split(piece, ["="])
            if len(sides) > 1:
                subject = sides[0]
            elif subject and _is_a_value(piece, is_known):  # q2 = 0 or pi
                piece = [*subject, Token("sign", "=", line), *piece]
            for each in _spelled_out(piece, is_known):
                zeros += _zeros(each, parse, line)
            if len(zeros) > MAX_CONDITIONS:
                said = message("There may be at most {limit} conditions.", limit=MAX_CONDITIONS)
                raise FormulaError(said, line)
    return Node("matrix", (Node("row", tuple(zeros), line=line),), line=line)


def _unwrapped(tokens: Tokens) -> Tokens:
    is_wrapped = tokens and tokens[0].text in "([{" and end_of(tokens, 0) == len(tokens) - 1
    return tokens[1:-1] if is_wrapped else tokens


def _is_a_value(tokens: Tokens, is_known: Callable[[str], bool]) -> bool:
    return not any(token.kind == "name" and is_known(token.text) for token in tokens)


def _spelled_out(tokens: Tokens, is_known: Callable[[str], bool]) -> list[Tokens]:
    """One condition for each sign of a ±, and for each value of a k."""
    ways: list[Tokens] = [tokens]
    if any(token.text == "±" for token in tokens):
        ways = [[t._replace(text=s) if t.text == "±" else t for t in tokens] for s in "+-"]

    def counts(token: Token) -> bool:
        is_multiple = token.text[:1] in _WHOLE_NUMBERS and token.text[1:] in ("", "pi", "π")
        return is_multiple and not is_known(token.text[:1])

    def with_count(way: Tokens, count: int) -> Tokens:
        written: list[Token] = []
        for token in way:
            if not counts(token):
                written.append(token)
                continue
            written += [
                Token("sign", text, token.line) for text in ("(", "-" if count < 0 else "+")
            ]
            written += [
                Token("number", str(abs(count)), token.line),
                Token("sign", ")", token.line),
            ]
            if token.text[1:]:
                written.append(Token("name", "pi", token.line))
        return written

    if any(map(counts, tokens)):
        return [with_count(way, count) for way in ways for count in _TURNS]
    return ways


def _zeros(tokens: Tokens, parse: Parse, line: int) -> Sequence[Node]:
    """Several only for `q2 = {0, pi}`. Equations that hold at once make one distance from zero."""
    differences = []
    for equation in split(tokens, ["and"]):
        written = split(_unwrapped(equation), ["="])
        if not all(written):
            raise FormulaError(message("A number or a name is missing."), line)
        *others, last = map(parse, written)
        is_alone = len(others) == 1 and len(equation) == len(tokens)
        if is_alone and last.kind == "matrix" and len(last.parts) == 1:
            return [_minus(others[0], value) for value in last.parts[0].parts]
        differences += [_minus(side, last) for side in others] or [last]
    if len(differences) > MAX_CONDITIONS:
        raise FormulaError(
            message("There may be at most {limit} conditions.", limit=MAX_CONDITIONS), line
        )
    return [reduce(lambda a, b: Node("call", (a, b), "hypot", line=a.line), differences)]


def _minus(left: Node, right: Node) -> Node:
    if right.kind == "number" and right.number == 0:
        return left
    return Node("sum", (left, Node("negative", (right,), line=right.line)), line=left.line)
