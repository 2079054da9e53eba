"""From tokens to a tree, by recursive descent. What could be read in two ways is refused."""

from __future__ import annotations

import math
import re
from collections.abc import Sequence
from typing import NoReturn

from grader.formulas import brackets
from grader.formulas.brackets import CLOSING, Shape
from grader.formulas.functions import LENGTHS, OF_TWO, UNITS, WRAPPERS
from grader.formulas.names import plain_name
from grader.formulas.tokens import Token
from grader.formulas.tree import FormulaError, LayoutError, Node
from grader.formulas.vocabulary import Vocabulary
from grader.wording.messages import Message, message

MAX_NESTING = 30

_SPAN = r"(?:\d{1,3}(?::\d{1,3})?|:)"
_INDICES = re.compile(rf"{_SPAN}(?:,{_SPAN})?")
_INVERSES = {"sin": "asin", "cos": "acos", "tan": "atan"}


def parse(tokens: Sequence[Token], vocabulary: Vocabulary, shape: Shape | None = None) -> Node:
    """`shape` is that of the answer. It tells whether the spaces in [a b; c d] multiply."""
    tokens = vocabulary.separated(tokens)
    brackets.check_nesting(tokens, MAX_NESTING)
    return _Parser(vocabulary).whole(tokens, shape)


class _Parser:
    """Reads each pair of brackets once, however many readings of those around it are tried."""

    def __init__(self, vocabulary: Vocabulary) -> None:
        self.vocabulary, self.depth = vocabulary, 0
        self._shapes: dict[int, Shape] = {}  # that the brackets should have, where it is known
        self._read: dict[int, Node | FormulaError] = {}

    def whole(self, tokens: Sequence[Token], shape: Shape | None) -> Node:
        end = brackets.end_of(tokens, 0) if tokens and tokens[0].text == "[" else 0
        if end and shape is not None and {token.text for token in tokens[end + 1 :]} <= {"'"}:
            is_transposed = len(tokens[end + 1 :]) % 2
            self._shapes[id(tokens[0])] = shape = shape[::-1] if is_transposed else shape
            inside = tokens[1:end]
            for index in brackets.outermost(inside):  # its rows, if it is a list of lists
                self._shapes[id(inside[index])] = shape[1:]
        return self.grouped(tokens, tokens[0].line if tokens else 0)

    def expression(self, tokens: Sequence[Token]) -> Node:
        return _Reader(self, brackets.without_breaks(tokens)).all()

    def grouped(self, tokens: Sequence[Token], line: int) -> Node:
        if brackets.is_list(tokens):
            return brackets.matrix(tokens, line, self.expression, None)
        if not tokens:
            raise FormulaError(message("A number or a name is missing."), line)
        return self.expression(tokens)

    def bracketed(self, opening: Token, inside: Sequence[Token]) -> Node:
        if id(opening) not in self._read:
            try:
                if opening.text == "[":
                    shape = self._shapes.get(id(opening))
                    node = brackets.matrix(inside, opening.line, self.expression, shape)
                else:
                    node = self.grouped(inside, opening.line)
                self._read[id(opening)] = node
            except FormulaError as error:
                self._read[id(opening)] = error
        found = self._read[id(opening)]
        if isinstance(found, FormulaError):
            raise found
        return found


class _Reader:
    """One expression, with a method for each level of precedence."""

    def __init__(self, parser: _Parser, tokens: Sequence[Token]) -> None:
        self._parser, self._vocabulary = parser, parser.vocabulary
        self._tokens, self._at = tokens, 0

    def all(self) -> Node:
        node = self._sum()
        if self._next.kind != "end":
            self._unexpected()
        return node

    @property
    def _next(self) -> Token:
        return self._ahead(0)

    def _ahead(self, steps: int) -> Token:
        if self._at + steps < len(self._tokens):
            return self._tokens[self._at + steps]
        return Token("end", "", self._tokens[-1].line if self._tokens else 0)

    def _take(self) -> Token:
        self._at += 1
        return self._ahead(-1)

    def _fail(self, cause: Message) -> NoReturn:
        raise FormulaError(cause, self._next.line)

    def _unexpected(self) -> NoReturn:
        if self._next.kind == "end":
            self._fail(message("A number or a name is missing."))
        self._fail(message("`{text}` is unexpected here.", text=self._next.text[:40]))

    def _sum(self) -> Node:
        terms = [self._product()]
        while self._next.text in ("+", "-"):
            sign, term = self._take(), self._product()
            terms.append(Node("negative", (term,), line=sign.line) if sign.text == "-" else term)
        return _joined("sum", terms)

    def _product(self) -> Node:
        factors = [self._signed()]
        while True:
            token = self._next
            if token.text in ("*", "/"):
                self._take()
                is_fraction = token.text == "/" and self._next.kind == "number"
                factor = self._signed()
                if is_fraction and _has_a_unit(factor) and all(map(_is_a_bare_number, factors)):
                    factor, unit = factor.parts  # 1/2 mm is half a millimetre
                    quotient = [*factors, Node("reciprocal", (factor,), line=token.line)]
                    factors = [_joined("product", [_joined("product", quotient), unit])]
                elif token.text == "/":
                    factors.append(Node("reciprocal", (factor,), line=token.line))
                else:
                    factors.append(factor)
            elif token.text in (".*", "./") and len(factors) < MAX_NESTING:
                self._take()
                factors.append(Node("entrywise", (self._signed(),), token.text, line=token.line))
            elif token.kind == "number":
                said = message(
                    "An operator or a comma is missing before `{text}`.", text=token.text[:40]
                )
                raise LayoutError(said, token.line)
            elif token.kind == "name" or token.text in CLOSING:
                divided, factor = factors[-1].kind == "reciprocal", self._signed()
                if divided and not _holds_a_list(factor):
                    said = message("`a/b c` could be `a/(b c)` or `(a/b) c`. Add brackets.")
                    raise FormulaError(said, token.line)
                factors.append(factor)
            else:
                return _joined("product", factors)

    def _signed(self) -> Node:
        self._parser.depth += 1
        try:
            if self._parser.depth > 2 * MAX_NESTING:
                self._fail(brackets.too_deep(MAX_NESTING))
            if self._next.text in ("+", "-"):
                sign, node = self._take(), self._signed()
                return Node("negative", (node,), line=sign.line) if sign.text == "-" else node
            return self._power()
        finally:
            self._parser.depth -= 1

    def _power(self) -> Node:
        node = self._with_unit(self._transposed(self._atom()))
        if self._next.text in ("^", ".^"):
            sign = self._take()
            node = Node("power", (node, self._signed()), sign.text, line=node.line)
        return node

    def _transposed(self, node: Node) -> Node:
        primes = 0
        while self._next.text == "'":
            primes += len(self._take().text)
        if primes and node.kind == "symbol" and node.text in self._vocabulary.names.symbols.joints:
            rate = self._vocabulary.names.rate("d" * primes + plain_name(node.text).lower())
            if rate is None:
                self._fail(self._vocabulary.names.unknown(node.text + "'" * primes))
            return node._replace(text=rate)
        return Node("transpose", (node,), line=node.line) if primes % 2 else node

    def _with_unit(self, node: Node) -> Node:
        if not self._vocabulary.is_unit(self._next.text):
            return node
        unit = self._take().text
        if unit == "N" and self._ahead(self._next.text == "*").text == "m":
            self._at += 1 + (self._next.text == "*")
            unit = "Nm"
        size = Node("constant", text=UNITS[unit])
        if UNITS[unit] in LENGTHS and self._next.text == "^":  # 3 m² is no (3 m)²
            self._take()
            size = Node("power", (size, self._signed_atom()), "^")
        if (self._next.text, self._ahead(1).text) == ("/", "s"):
            self._at += 2
            if self._next.text == "^":
                self._take()
                self._signed_atom()
        return Node("product", (node, size), line=node.line) if UNITS[unit] else node

    def _atom(self) -> Node:
        token = self._next
        if token.text in CLOSING:
            return self._bracketed()
        if token.kind == "number":
            if not math.isfinite(float(token.text)):
                self._fail(message("`{text}` is too large.", text=token.text[:40]))
            return Node("number", text=self._take().text, number=float(token.text), line=token.line)
        if token.kind != "name":
            self._unexpected()
        if function := self._vocabulary.function(token.text):
            return self._call(self._take(), function)
        node = self._vocabulary.value(token.text)
        if node is None:
            self._fail(self._vocabulary.names.unknown(token.text))
        self._take()
        return self._indexed(node._replace(line=token.line))

    def _inside(self) -> Sequence[Token]:
        return self._tokens[self._at + 1 : brackets.end_of(self._tokens, self._at)]

    def _bracketed(self) -> Node:
        opening, inside = self._next, self._inside()
        self._at += len(inside) + 2
        return self._parser.bracketed(opening, inside)

    def _indexed(self, node: Node) -> Node:
        if self._next.text not in ("(", "[") or self._next.spaced:
            return node
        inside = self._inside()
        written = "".join(token.text for token in inside)
        if node.kind not in ("symbol", "helper") or not _INDICES.fullmatch(written):
            return node
        if self._next.text == "[":
            self._fail(message("Pick an entry with round brackets, counting from 1: `q(1)`."))
        self._at += len(inside) + 2
        spans = [Node("span", text=span) for span in written.split(",")]
        return Node("index", (node, *spans), line=node.line)

    def _call(self, name: Token, function: str) -> Node:
        if function == "frac":
            above, below = self._signed_atom(), self._signed_atom()
            return Node("product", (above, Node("reciprocal", (below,))), line=name.line)
        exponent = None
        if self._next.text == "^":  # sin^2 q1
            self._take()
            exponent = self._signed_atom()
            if exponent.kind == "negative" and exponent.parts[0].number == 1:
                if function not in _INVERSES:
                    self._fail(message("`{text}` is unexpected here.", text="^"))
                function, exponent = _INVERSES[function], None
        in_brackets = self._next.text in CLOSING
        argument = self._bracketed() if in_brackets else self._bare_argument(name)
        if len(name.text) == 1 and not any(
            n.kind in ("symbol", "helper", "constant") for n in argument.walk()
        ):
            raise FormulaError(self._vocabulary.names.unknown(name.text), name.line)  # c(12)
        if function in WRAPPERS:
            return argument
        if function == "transpose":
            return Node("transpose", (argument,), line=name.line)
        arguments: tuple[Node, ...] = (argument,)
        if function in OF_TWO:
            arguments = argument.parts[0].parts if _holds_a_list(argument) else ()
            if len(arguments) != 2 or argument.kind != "matrix" or len(argument.parts) != 1:
                said = message("`{name}` takes two values.", name=name.text)
                raise FormulaError(said, name.line)
        node = Node("call", arguments, function, line=name.line)
        return Node("power", (node, exponent), line=name.line) if exponent else node

    def _signed_atom(self) -> Node:
        """A number or a pair of brackets, which cannot nest any deeper than the brackets do."""
        negative = self._next.text == "-"
        self._at += negative
        if self._next.kind != "number" and self._next.text not in CLOSING:
            self._unexpected()
        node = self._atom()
        return Node("negative", (node,), line=node.line) if negative else node

    def _bare_argument(self, name: Token) -> Node:
        """As in `sin q1`, `sin 2q1` and `cos 30°`. Only a sign or another sine may end it."""
        unclear = message(
            "It is unclear how far `{name}` reaches. Put its argument in brackets.", name=name.text
        )
        if self._vocabulary.function(self._next.text) or self._next.kind not in ("name", "number"):
            self._fail(unclear)
        factors = [self._with_unit(self._atom())]
        if factors[0].kind == "number" and self._next.kind == "name" and not self._starts_a_sine():
            factors.append(self._atom())
        following = self._next
        goes_on = following.kind == "name" or following.text in CLOSING
        is_root_of_number = (
            name.text == "sqrt" and len(factors) == 1 and factors[0].kind == "number"
        )
        if following.text == "/" and not is_root_of_number:
            self._fail(unclear)
        if following.text == "^" or (goes_on and not self._starts_a_sine()):
            self._fail(unclear)
        if name.text == "sqrt" and len(factors) > 1:
            self._fail(unclear)
        return _joined("product", factors)

    def _starts_a_sine(self) -> bool:
        if self._next.kind != "name":
            return False
        value = self._vocabulary.value(self._next.text)
        return bool(self._vocabulary.function(self._next.text) or (value and value.kind == "call"))


def _joined(kind: str, parts: list[Node]) -> Node:
    if len(parts) == 1:
        return parts[0]
    return Node("sum" if kind == "sum" else "product", tuple(parts), line=parts[0].line)


def _is_unit(node: Node) -> bool:
    return node.kind == "constant" and node.text != "pi"


def _has_a_unit(node: Node) -> bool:
    return node.kind == "product" and any(map(_is_unit, node.parts[-1].walk()))


def _is_a_bare_number(tree: Node) -> bool:
    return not any(node.kind in ("symbol", "helper") or _is_unit(node) for node in tree.walk())


def _holds_a_list(node: Node) -> bool:
    """Nothing is divided by a matrix, so `1/d [a, b]` has one reading."""
    if node.kind == "transpose":
        node = node.parts[0]
    return node.kind == "matrix" and sum(len(row.parts) for row in node.parts) > 1
