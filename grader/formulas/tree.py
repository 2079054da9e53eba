"""A formula as it was read, and the error for one that cannot be."""

from __future__ import annotations

from collections.abc import Iterator
from typing import Literal, NamedTuple

from grader.wording.messages import Message

Kind = Literal[
    "number",  # `text` holds its digits
    "constant",  # pi, or a unit such as deg
    "symbol",  # one of the exercise's, by its name in the spec
    "helper",  # another line of the sheet; `number` says which
    "word",  # a label, which stands for `number`
    "sum",
    "negative",
    "product",
    "reciprocal",  # a divisor, within a product
    "power",
    "entrywise",  # `text` is MATLAB's .* ./ or .^
    "transpose",
    "call",  # `text` names the function
    "index",  # a value, then a "span" for each axis
    "span",  # `text` is such as "2", "1:3" or ":"
    "matrix",  # of rows
    "row",
]


class Node(NamedTuple):
    kind: Kind
    parts: tuple[Node, ...] = ()
    text: str = ""
    number: float = 0.0
    line: int = 0

    def walk(self) -> Iterator[Node]:
        waiting = [self]
        while waiting:
            node = waiting.pop()
            yield node
            waiting += reversed(node.parts)


class FormulaError(Exception):
    """`line` is 0 where it is not known."""

    def __init__(self, cause: Message, line: int = 0) -> None:
        super().__init__(cause)
        self.cause, self.line = cause, line


class LayoutError(FormulaError):
    """The entries of a matrix are not where they should be, which a decimal comma can cause."""
