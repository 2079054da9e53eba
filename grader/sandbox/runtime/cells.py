"""From a script or a notebook's cell to the top-level statements that the student's Python ran."""

import ast
from collections.abc import Iterator
from typing import NamedTuple

from grader.sandbox.runtime.exported import as_typed, is_exported, uncommented
from grader.sandbox.runtime.magics import Command, plain_python
from grader.sandbox.runtime.statements import Broken, single_imports, split_statements


class Parsed(NamedTuple):
    statements: list[ast.stmt | Broken]
    skipped: list[Command]
    is_notebook: bool  # a cell, or a script that was made from cells


class QuietShell:
    """What `get_ipython()` gives: it takes every command, and does nothing."""

    def __getattr__(self, name: str) -> object:
        return lambda *arguments, **options: None


def parse_code(source: str, *, is_cell: bool, is_graded: bool) -> Parsed:
    """A graded notebook was the main program for the student, so its `__main__` block counts."""
    is_notebook = is_cell or is_exported(source)
    source, skipped = plain_python(source if is_cell else uncommented(source), is_cell=is_cell)
    statements: list[ast.stmt | Broken] = []
    for statement in split_statements(source):
        if isinstance(statement, Broken):
            statements.append(statement)
        elif (typed := as_typed(statement)) is not None:
            inner = parse_code(typed, is_cell=True, is_graded=is_graded)
            statements += _moved(inner.statements, statement.lineno)
            skipped += [(statement.lineno, command) for _, command in inner.skipped]
        elif is_notebook and is_graded and (block := main_block(statement)):
            statements += [part for inner in block for part in single_imports(inner)]
        else:
            statements.append(statement)
    return Parsed(statements, skipped, is_notebook)


def main_block(statement: ast.stmt) -> list[ast.stmt]:
    """What it runs if `__name__ == "__main__"`."""
    match statement:
        case ast.If(
            ast.Compare(ast.Name("__name__"), [ast.Eq()], [ast.Constant("__main__")])
            | ast.Compare(ast.Constant("__main__"), [ast.Eq()], [ast.Name("__name__")]),
            body,
        ):
            return body
    return []


def _moved(statements: list[ast.stmt | Broken], line: int) -> Iterator[ast.stmt | Broken]:
    """All on one line, as they are in the file. The column tells them apart."""
    for column, statement in enumerate(statements):
        if isinstance(statement, Broken):
            yield statement._replace(line=line)
            continue
        place = ast.Pass(lineno=line, end_lineno=line, col_offset=column, end_col_offset=column)
        for node in ast.walk(statement):
            ast.copy_location(node, place)
        yield statement
