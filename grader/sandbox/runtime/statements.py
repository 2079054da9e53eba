"""Splits source into top-level statements, so that a syntax error costs only its own."""

import ast
import re
from collections.abc import Iterator
from typing import NamedTuple

_CONTINUES = re.compile(r"[\s#)\]}]|$|(else|elif|except|finally)\b")
_STARTS_ANEW = re.compile(r"(def|class|import|from)\s|@")
_BINDING = re.compile(
    r"^(?:(?:def|class|import(?: [\w.]+ as)?)\s+(\w+)|(\w+)\s*=(?!=))", re.MULTILINE
)
_MARKER = re.compile(r"(<{7}|>{7}|={7}|\|{7})(\s|$)")
_UNFINISHED = ("never closed", "unterminated triple", "unexpected EOF", "EOF while", "EOF in")
# Pasting from a web page or a PDF brings spaces that only look like the real one.
_PASTED_SPACES = str.maketrans("\xa0\u2002\u2003\u2009\u202f\u3000", " " * 6, "\u200b\ufeff")
_MAX_PIECES = 300  # lines at the margin within one statement
CONFLICT = "<" * 7  # stands for Python's error text where a merge conflict is the cause


class Broken(NamedTuple):
    """Source that Python cannot read."""

    line: int
    cause: str  # Python's error text
    names: tuple[str, ...]  # what it was meant to define


def split_statements(source: str) -> list[ast.stmt | Broken]:
    whole = _parse(source, 0)
    if isinstance(whole, Broken):
        if (plain := source.translate(_PASTED_SPACES)) != source:
            return split_statements(plain)
        return list(_recover(source.split("\n")))
    return [part for statement in whole for part in single_imports(statement)]


def bound_names(node: ast.AST) -> Iterator[str]:
    """The module-level names that a statement would define."""
    if isinstance(node, ast.FunctionDef | ast.AsyncFunctionDef | ast.ClassDef):
        yield node.name
    elif isinstance(node, ast.alias):
        yield node.asname or node.name.partition(".")[0]
    elif isinstance(node, ast.Name) and isinstance(node.ctx, ast.Store):
        yield node.id
    elif not isinstance(node, ast.comprehension):
        for child in ast.iter_child_nodes(node):
            yield from bound_names(child)


def drop_unused_imports(definition: ast.stmt) -> None:
    """Inside a function, an import that is banned or absent only matters if it is used."""
    for function in ast.walk(definition):
        if not isinstance(function, ast.FunctionDef):
            continue
        used = {node.id for node in ast.walk(function) if isinstance(node, ast.Name)}
        used.update(*(n.names for n in ast.walk(function) if isinstance(n, ast.Global)))
        body = [part for statement in function.body for part in single_imports(statement)]
        function.body = [
            _optional(part) if _is_import(part) and used.isdisjoint(bound_names(part)) else part
            for part in body
        ]


def _is_import(statement: ast.stmt) -> bool:
    return isinstance(statement, ast.Import | ast.ImportFrom)


def _optional(statement: ast.stmt) -> ast.stmt:
    handler = ast.ExceptHandler(ast.Name("ImportError", ast.Load()), None, [ast.Pass()])
    attempt = ast.copy_location(ast.Try([statement], [handler], [], []), statement)
    return ast.fix_missing_locations(attempt)


def single_imports(statement: ast.stmt) -> list[ast.stmt]:
    if isinstance(statement, ast.Import) and len(statement.names) > 1:
        return [ast.copy_location(ast.Import([alias]), alias) for alias in statement.names]
    if isinstance(statement, ast.ImportFrom) and len(statement.names) > 1:
        return [
            ast.copy_location(ast.ImportFrom(statement.module, [alias], statement.level), alias)
            for alias in statement.names
        ]
    return [statement]


def _parse(source: str, lines_above: int) -> list[ast.stmt] | Broken:
    try:
        return ast.parse("\n" * lines_above + source).body
    except SyntaxError as error:
        line, cause = error.lineno or lines_above + 1, f"{type(error).__name__}: {error.msg}"
    except (ValueError, RecursionError, MemoryError) as error:
        line, cause = lines_above + 1, f"SyntaxError: {str(error) or type(error).__name__}"
    return Broken(line, cause, tuple(one or other for one, other in _BINDING.findall(source)))


def _recover(lines: list[str]) -> Iterator[ast.stmt | Broken]:
    starts = [*_piece_starts(lines), len(lines)]
    index, previous = 0, None
    while index < len(starts) - 1:
        start = starts[index]
        parsed, index = _parse_piece(lines, starts, index)
        piece = lines[start : starts[index]]
        if isinstance(parsed, Broken):
            markers = [number for number, line in enumerate(piece) if _MARKER.match(line)]
            if markers:
                parsed = parsed._replace(line=start + markers[0] + 1, cause=CONFLICT)
            # A line that slipped to the margin has cut the function above it short.
            slipped = not _STARTS_ANEW.match(piece[0]) and "indent" in parsed.cause
            if slipped and (name := unfinished_function(previous)):
                parsed = parsed._replace(names=(name,))
            repaired = _without_broken_methods(piece, start) if piece[0][:6] == "class " else None
            yield parsed if repaired is None else parsed._replace(names=())
            yield from repaired or ()
            previous = None
        elif parsed:
            previous = parsed[-1]
            yield from (part for statement in parsed for part in single_imports(statement))


def unfinished_function(statement: object) -> str:
    """Its name, if this defines a function that does not end by returning."""
    if isinstance(statement, ast.FunctionDef) and not any(
        isinstance(node, ast.Return) for node in ast.walk(statement.body[-1])
    ):
        return statement.name
    return ""


def _piece_starts(lines: list[str]) -> Iterator[int]:
    """The lines at which a top-level statement may begin. A merge conflict is one piece."""
    yield 0
    conflict_ends, decorated = -1, lines[0].startswith("@")
    for number, line in enumerate(lines):
        if number <= conflict_ends:
            continue
        if line.startswith("<" * 7):
            ends = (n for n in range(number, len(lines)) if lines[n].startswith(">" * 7))
            conflict_ends = next(ends, number)
            inside = (text for text in lines[number:conflict_ends] if not _MARKER.match(text))
            first = next((text for text in inside if text.strip()), "")
            if number and not first[:1].isspace():
                yield number
        elif number and not _CONTINUES.match(line):
            if not decorated:
                yield number
            decorated = line.startswith("@")


def _parse_piece(
    lines: list[str], starts: list[int], index: int
) -> tuple[list[ast.stmt] | Broken, int]:
    """The statements from one start, and the index of the start after them."""
    start = starts[index]
    first = parsed = _parse("\n".join(lines[start : starts[index + 1]]), start)
    # Brackets and strings may run on over lines at the margin.
    for end in range(index + 2, min(index + _MAX_PIECES, len(starts))):
        if not isinstance(parsed, Broken) or not any(text in parsed.cause for text in _UNFINISHED):
            break
        if "never closed" in parsed.cause and _STARTS_ANEW.match(lines[starts[end - 1]]):
            break
        parsed = _parse("\n".join(lines[start : starts[end]]), start)
        if not isinstance(parsed, Broken):
            return parsed, end
    return first, index + 1


def _without_broken_methods(piece: list[str], start: int) -> list[ast.stmt] | None:
    """The class, with each unreadable method replaced by one that raises its syntax error."""
    heads = [(n, m) for n, line in enumerate(piece) if (m := re.match(r"(\s+)def (\w+)", line))]
    heads = [(number, match) for number, match in heads if match[1] == heads[0][1][1]]
    lines = list(piece)
    ends = [*(number for number, _ in heads[1:]), len(piece)]
    for (first, match), end in zip(heads, ends, strict=False):
        while piece[end - 1].lstrip().startswith("@"):
            end -= 1
        method = _parse("\n".join(["if True:", *piece[first:end]]), start + first - 1)
        if isinstance(method, Broken):
            conflict = any(_MARKER.match(line) for line in piece[first:end])
            cause = CONFLICT if conflict else method.cause.partition(": ")[2]
            place = f"((lambda: 0).__code__.co_filename, {method.line}, 0, '')"
            stub = f"{match[0]}(*args, **kwargs): raise SyntaxError({cause!r}, {place})"
            lines[first:end] = [stub, *[""] * (end - first - 1)]
    parsed = _parse("\n".join(lines), start)
    return None if isinstance(parsed, Broken) else parsed
