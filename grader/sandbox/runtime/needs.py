"""Which top-level statements the graded functions need, judged by names alone.

It only decides whether a slow statement gets more time, so in doubt a statement is needed.
"""

import ast
from collections.abc import Iterable

from grader.sandbox.runtime.statements import bound_names

_FUNCTIONS = (ast.FunctionDef, ast.Lambda)


class Needs:
    def __init__(self, statements: list[ast.stmt], wanted: Iterable[str]) -> None:
        imports = [each for each in statements if isinstance(each, ast.Import)]
        self._modules = {name for each in imports for name in bound_names(each)}
        self._side_effects = {
            each.name: self._changed_by_calling(each)
            for each in statements
            if isinstance(each, ast.FunctionDef | ast.ClassDef)
        }
        self._names = set(wanted)
        waiting = [(self._changed(each), names_read(each)) for each in statements]
        while found := [read for changed, read in waiting if changed & self._names]:
            waiting = [(changed, read) for changed, read in waiting if not changed & self._names]
            self._names.update(*found)

    def include(self, statement: ast.stmt) -> bool:
        return bool(self._changed(statement) & self._names)

    def _changed(self, statement: ast.stmt) -> set[str]:
        names = set(bound_names(statement))
        if isinstance(statement, ast.FunctionDef | ast.ClassDef):
            return names
        called = [self._side_effects.get(name, set()) for name in names_read(statement)]
        return names.union(self._changed_in_place(statement), *called)

    def _changed_by_calling(self, definition: ast.stmt) -> set[str]:
        return _declared_global(definition) | (
            self._changed_in_place(definition) & names_read(definition)
        )

    def _changed_in_place(self, statement: ast.stmt) -> set[str]:
        """As by `T[0] = x`, `arm.T = x` or `links.append(x)`."""
        targets: list[ast.expr] = []
        for node in ast.walk(statement):
            match node:
                case ast.Subscript(ctx=ast.Store()) | ast.Attribute(ctx=ast.Store()):
                    targets.append(node.value)
                case ast.Expr(ast.Call(ast.Attribute(owner))):
                    targets.append(owner)
        return {name for target in targets for name in names_read(target)} - self._modules


def names_read(node: ast.AST) -> set[str]:
    """Attributes count, since `helper.T` is another file's `T`."""
    names = {name for child in ast.iter_child_nodes(node) for name in names_read(child)}
    if isinstance(node, ast.Name) and isinstance(node.ctx, ast.Load):
        names.add(node.id)
    elif isinstance(node, ast.Attribute):
        names.add(node.attr)
    elif isinstance(node, ast.alias):
        names.add(node.name)
    elif isinstance(node, _FUNCTIONS):
        attributes = {each.attr for each in ast.walk(node) if isinstance(each, ast.Attribute)}
        names -= _local_names(node) - attributes - names_read(node.args)
    return names


def _local_names(function: ast.AST) -> set[str]:
    names = set()
    for node in ast.walk(function):
        if isinstance(node, ast.arg):
            names.add(node.arg)
        elif isinstance(node, ast.Name) and isinstance(node.ctx, ast.Store):
            names.add(node.id)
    return names - _declared_global(function)


def _declared_global(node: ast.AST) -> set[str]:
    return {name for each in ast.walk(node) if isinstance(each, ast.Global) for name in each.names}
