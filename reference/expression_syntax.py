"""Arithmetic text to a tree of tuples, and back. Nothing here runs the text.

A node is ("number", value), ("name", name), ("pi",), ("deg",), ("neg", a), (function, a) or
(operator, a, b).
"""

from __future__ import annotations

import math
import re
from typing import Any, NoReturn, TypeAlias

from reference.errors import ModelError

Node: TypeAlias = tuple[Any, ...]

FUNCTIONS = ("sqrt", "sin", "cos")
CONSTANTS = {"pi": math.pi, "deg": math.pi / 180}
# They only follow an amount, so a param may still be called cm.
_PER_METRE = {"mm": 1000.0, "cm": 100.0}
MAX_CHARACTERS = 1000
MAX_TOKENS = 200
MAX_NESTING = 30

_SPELLINGS = str.maketrans({"−": "-", "–": "-", "×": "*", "·": "*", "π": " pi ", "°": " deg "})
_TOKEN = re.compile(r"(?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:[eE][-+]?[0-9]+)?|[^\W\d]\w*|\*\*|\S")
_PRECEDENCE = {"+": 1, "-": 1, "*": 2, "/": 2, "neg": 2, "^": 4}


def parse(text: str) -> Node:
    """The tree of `text`."""
    if len(text) > MAX_CHARACTERS:
        raise ModelError(f"an expression may have at most {MAX_CHARACTERS} characters")
    reader = _Reader(text)
    node = reader.sum()
    if reader.peek():
        hint = " (write * to multiply)" if reader.peek().isidentifier() else ""
        reader.fail(f'"{reader.peek()}" is unexpected{hint}')
    return node


def _in_metres(amount: Node, per_metre: float) -> Node:
    if amount[0] == "number":
        return ("number", float(f"{amount[1] / per_metre:.15g}"))  # 0.0535, as if it were typed
    if amount[0] == "neg":
        return ("neg", _in_metres(amount[1], per_metre))
    return ("/", amount, ("number", per_metre))


class _Reader:
    """Recursive descent, with one method for each level of precedence."""

    def __init__(self, text: str) -> None:
        self.text = text.strip()
        self.pending: list[str] = _TOKEN.findall(text.translate(_SPELLINGS))[::-1]
        self.depth = 0
        if len(self.pending) > MAX_TOKENS:
            raise ModelError(f"an expression may have at most {MAX_TOKENS} numbers and symbols")

    def fail(self, cause: str) -> NoReturn:
        raise ModelError(f'cannot read "{self.text}": {cause}')

    def peek(self) -> str:
        return self.pending[-1] if self.pending else ""

    def sum(self) -> Node:
        node = self.product()
        while self.peek() in ("+", "-"):
            node = (self.pending.pop(), node, self.product())
        return node

    def product(self) -> Node:
        node = self.signed()
        while True:
            if self.peek() in ("*", "/"):
                node = (self.pending.pop(), node, self.signed())
            # "2 pi" is a product, but "1/2 pi" could mean either of two things.
            elif self.peek() == "deg" or (self.peek() == "pi" and node[0] != "/"):
                node = ("*", node, (self.pending.pop(),))
            elif self.peek() in _PER_METRE:
                node = _in_metres(node, _PER_METRE[self.pending.pop()])
            else:
                return node

    def signed(self) -> Node:
        self.depth += 1
        if self.depth > MAX_NESTING:
            self.fail(f"it is nested more than {MAX_NESTING} deep")
        node: Node
        if self.peek() in ("+", "-"):
            node = ("neg", self.signed()) if self.pending.pop() == "-" else self.signed()
        else:
            node = self.atom()
            if self.peek() in ("**", "^"):
                self.pending.pop()
                node = ("^", node, self.signed())
        self.depth -= 1
        return node

    def atom(self) -> Node:
        if not self.pending:
            self.fail("a number or a name is missing")
        token = self.pending.pop()
        if token == "(":
            node = self.sum()
            if self.peek() != ")":
                self.fail(f'"{self.peek()}" is unexpected' if self.pending else '")" is missing')
            self.pending.pop()
            return node
        if token in CONSTANTS:
            return (token,)
        if token in FUNCTIONS:
            if self.peek() != "(":
                self.fail(f"{token} needs parentheses")
            return (token, self.atom())
        if token.isidentifier():
            if self.peek() == "(":
                self.fail(f'"{token}" is no function; there are {", ".join(FUNCTIONS)}')
            return ("name", token)
        if token[0] not in "0123456789." or token == ".":
            self.fail(f'"{token}" is unexpected')
        if not math.isfinite(float(token)):
            self.fail(f"{token} is too large")
        return ("number", float(token))


def show(node: Node, context: int = 0) -> str:
    """Text that parses back to the same value, with few parentheses."""
    kind: str = node[0]
    if kind == "name":
        return str(node[1])
    if kind in CONSTANTS:
        return kind
    if kind in FUNCTIONS:
        return f"{kind}({show(node[1])})"
    level = _PRECEDENCE.get(kind, 5)
    if kind == "number":
        text = repr(node[1]).removesuffix(".0")
        level = 2 if node[1] < 0 else level
    elif kind == "neg":
        text = "-" + show(node[1], 2)
    elif kind == "^":
        text = f"{show(node[1], 5)}^{show(node[2], 4)}"
    elif kind == "*" and node[2] == ("deg",):
        text = f"{show(node[1], 2)} deg"
    else:
        symbol = f" {kind} " if level == 1 else kind
        text = show(node[1], level) + symbol + show(node[2], level + 1)
    return f"({text})" if level < context else text
