"""What stands between brackets: where a matrix's rows and entries end."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence

from grader.formulas.functions import UNITS, function_named
from grader.formulas.tokens import Token
from grader.formulas.tree import FormulaError, LayoutError, Node
from grader.wording.messages import Message, message

CLOSING = {"(": ")", "[": "]", "{": "}"}
OPERATORS = ("+", "-", "*", "/", "^", ".*", "./", ".^", "±")
ANY = -1  # in a Shape: any number of rows

Shape = tuple[int, ...]
Tokens = Sequence[Token]
Rows = list[list[Tokens]]

_CLOSERS = tuple(CLOSING.values())


def too_deep(limit: int) -> Message:
    return message("It is nested more than {limit} deep.", limit=limit)


def check_nesting(tokens: Tokens, limit: int) -> None:
    opened: list[Token] = []
    for token in tokens:
        if token.text in CLOSING:
            opened.append(token)
            if len(opened) > limit:
                raise FormulaError(too_deep(limit), token.line)
        elif token.text in _CLOSERS and not opened:
            said = message("`{bracket}` closes nothing.", bracket=token.text)
            raise FormulaError(said, token.line)
        elif token.text in _CLOSERS:
            if CLOSING[opened[-1].text] != token.text:
                break
            opened.pop()
    if opened:
        said = message("`{bracket}` is not closed.", bracket=opened[-1].text)
        raise FormulaError(said, opened[-1].line)


def end_of(tokens: Tokens, start: int) -> int:
    """The index of the bracket that closes the one at `start`."""
    depth = 0
    for index in range(start, len(tokens)):
        depth += (tokens[index].text in CLOSING) - (tokens[index].text in _CLOSERS)
        if depth == 0:
            return index
    return len(tokens)


def outermost(tokens: Tokens) -> Iterator[int]:
    """The indices of the tokens outside all brackets, and of the opening brackets there."""
    index = 0
    while index < len(tokens):
        yield index
        index = end_of(tokens, index) + 1 if tokens[index].text in CLOSING else index + 1


def split(tokens: Tokens, separators: Sequence[str]) -> list[Tokens]:
    cuts = [index for index in outermost(tokens) if tokens[index].text.lower() in separators]
    return [tokens[a + 1 : b] for a, b in zip([-1, *cuts], [*cuts, len(tokens)], strict=True)]


def is_list(tokens: Tokens) -> bool:
    return any(tokens[index].text in (",", ";") for index in outermost(tokens))


def decimal_comma(tokens: Tokens) -> FormulaError | None:
    """For the first comma that may be a decimal one, which mostly only the entries' count can tell.

    It raises for such as 1,05 and -0,5, which nobody types for two entries.
    """
    first = None
    for index in range(1, len(tokens) - 1):
        before, comma, after = tokens[index - 1 : index + 2]
        tight = comma.text == "," and not comma.spaced and not after.spaced
        if tight and before.text.isdecimal() and after.text.isdecimal():
            said = message(
                "`{whole},{part}` could be one number or two. Decimals take a point, as in "
                "`{whole}.{part}`, and a comma between entries takes a space after it.",
                whole=before.text[:20],
                part=after.text[:20],
            )
            has_sign = index > 1 and tokens[index - 2].text == "-"
            if (after.text[0] == "0" and len(after.text) > 1) or (before.text == "0" and has_sign):
                raise FormulaError(said, comma.line)
            first = first or FormulaError(said, comma.line)
    return first


def matrix(
    tokens: Tokens, line: int, expression: Callable[[Tokens], Node], shape: Shape | None
) -> Node:
    """Commas part the entries where there are any. Otherwise spaces do, or else they multiply."""
    has_commas = len(split(tokens, [","])) > 1
    readings: list[Node] = []
    problems: list[FormulaError] = []

    def attempt(rows: Rows) -> None:
        try:
            node = _built(rows, line, expression)
        except FormulaError as problem:
            problems.append(problem)
        else:
            if node not in readings:
                readings.append(node)

    rows = _rows(tokens, after_commas=False)
    doubtful = next((sign for row in rows for sign in _doubtful_signs(row)), None)
    if has_commas and doubtful:
        raise _sign_or_entry(doubtful)
    if has_commas:
        attempt([_between_commas(row) for row in rows])
        if shape is not None and not (readings and _fits(readings[0], shape)):
            attempt([_between_commas(row) for row in _rows(tokens, after_commas=True)])
    else:
        attempt([_between_spaces(row) for row in rows])
        if not doubtful or (shape is not None and len(rows) > 1):
            attempt([[row] for row in rows])
    fitting = [node for node in readings if shape is not None and _fits(node, shape)]
    if len(fitting) == 1:
        return fitting[0]
    if not readings:
        raise problems[0]
    if len(readings) > 1 and not has_commas and not doubtful and not _are_lists(readings[0]):
        signs = {row[index].text for row in rows for index in outermost(row)}
        if len(rows) == 1 and signs & {"+", "-"} and "*" not in signs:
            return readings[1]  # square brackets around a sum, as on paper
        if "*" in signs and not (len(rows) == 1 and signs & {"+", "-"}):
            return readings[0]  # products are written out, as in MATLAB
        said = message("A space here could part two entries, or multiply. Use commas, or `*`.")
        raise FormulaError(said, line)
    return readings[0]


def _sign_or_entry(sign: Token) -> FormulaError:
    said = message(
        "Beside commas, `a {sign}b` could be one entry or two. Write `a {sign} b` or `a, {sign}b`.",
        sign=sign.text,
    )
    return LayoutError(said, sign.line)


def _built(rows: Rows, line: int, expression: Callable[[Tokens], Node]) -> Node:
    built = []
    for row in rows:
        if not all(row):
            raise FormulaError(message("A number or a name is missing."), line)
        built.append(Node("row", tuple(map(expression, row)), line=row[0][0].line))
    for number, made in enumerate(built, start=1):
        if len(made.parts) != len(built[0].parts) and _is_flat(made) and _is_flat(built[0]):
            raise LayoutError(unequal_rows(number), made.line)
    return Node("matrix", tuple(built), line=line)


def unequal_rows(number: int) -> Message:
    return message("Row {number} is not as long as row 1.", number=number)


def _is_flat(row: Node) -> bool:
    """Whether its entries are sure to be single values."""
    return not any(node.kind in ("matrix", "helper", "index") for node in row.walk())


def _are_lists(node: Node) -> bool:
    """As numpy prints a matrix: [[1 2] [3 4]]."""
    return all(entry.kind == "matrix" for row in node.parts for entry in row.parts)


def _fits(node: Node, shape: Shape) -> bool:
    widths = {len(row.parts) for row in node.parts}
    if len(widths) != 1:
        return False
    own = (len(node.parts), widths.pop())
    if ANY in shape:
        return own[1] == shape[1] or own == (shape[1], 1)
    return [size for size in own if size != 1] == [size for size in shape if size != 1]


def _ends_a_value(token: Token) -> bool:
    if token.kind == "name":
        return function_named(token.text) is None
    return token.kind == "number" or token.text in (*_CLOSERS, "'", "°")


def _is_a_prefix(tokens: Tokens, index: int) -> bool:
    """Whether it is a sign that touches what follows it."""
    return (
        tokens[index].text in ("+", "-")
        and index + 1 < len(tokens)
        and not tokens[index + 1].spaced
    )


def _rows(tokens: Tokens, *, after_commas: bool) -> list[Tokens]:
    """A line's end is a row's, unless an operator or, as in Python, a comma bridges it."""
    cuts = []
    for index in outermost(tokens):
        if tokens[index].kind == "break" and 0 < index < len(tokens) - 1:
            before, after = tokens[index - 1].text, tokens[index + 1].text
            goes_on = after in (*OPERATORS, ",") and not _is_a_prefix(tokens, index + 1)
            if not (before in OPERATORS or goes_on or (before == "," and not after_commas)):
                cuts.append(index)
        elif tokens[index].text == ";":
            cuts.append(index)
    rows = [tokens[a + 1 : b] for a, b in zip([-1, *cuts], [*cuts, len(tokens)], strict=True)]
    rows = [without_breaks(row) for row in rows]
    return [row for row in rows if row]


def without_breaks(row: Tokens) -> Tokens:
    """Those within brackets stay, since they may end the rows of a matrix there."""
    breaks = {index for index in outermost(row) if row[index].kind == "break"}
    return [token for index, token in enumerate(row) if index not in breaks]


def _between_commas(row: Tokens) -> list[Tokens]:
    entries = split(row, [","])
    return entries[:-1] if len(entries) > 1 and not entries[-1] else entries


def _gaps(row: Tokens) -> list[int]:
    """Where a space follows a value."""
    return [k for k in outermost(row) if k and row[k].spaced and _ends_a_value(row[k - 1])]


def _doubtful_signs(row: Tokens) -> list[Token]:
    return [row[index] for index in _gaps(row) if _is_a_prefix(row, index)]


def _between_spaces(row: Tokens) -> list[Tokens]:
    """As MATLAB reads it."""

    def starts_an_entry(index: int) -> bool:
        token = row[index]
        if token.kind == "name":
            return token.text not in UNITS or row[index - 1].kind != "number"
        return token.kind == "number" or token.text in CLOSING or _is_a_prefix(row, index)

    cuts = list(filter(starts_an_entry, _gaps(row)))
    return [row[a:b] for a, b in zip([0, *cuts], [*cuts, len(row)], strict=True)]
