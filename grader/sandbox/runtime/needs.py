"""Which top-level statements the graded functions need, judged by names alone.

It decides whether a slow statement gets more time, and which statements run again after an edit.
So in doubt a statement is needed.
"""

import ast
from collections.abc import Iterable

from grader.sandbox.runtime.statements import bound_names

_FUNCTIONS = (ast.FunctionDef, ast.Lambda)


class Needs:
    def __init__(self, statements: list[ast.stmt], wanted: Iterable[str] = ()) -> None:
        self._wanted = set(wanted)
        imports = [each for each in statements if isinstance(each, ast.Import)]
        self._modules = {name for each in imports for name in bound_names(each)}
        from_imports = [each for each in statements if isinstance(each, ast.ImportFrom)]
        self._imported = self._modules.union(*map(bound_names, from_imports))
        self._side_effects = {
            each.name: self._changed_by_calling(each)
            for each in statements
            if isinstance(each, ast.FunctionDef | ast.ClassDef)
        }
        self._fill_arguments = {
            each.name
            for each in statements
            if isinstance(each, ast.FunctionDef) and self._fills_arguments(each)
        }
        self._reads = {each: self._read(each) for each in statements}
        if any("getattr" in read for read in self._reads.values()):
            self._reads = {each: read | _strings(each) for each, read in self._reads.items()}
        self._changes = {each: self._changed(each) for each in statements}

    def statements_for(self, wanted: Iterable[str]) -> list[ast.stmt]:
        names = self._with_what_they_read(wanted)
        return [each for each, changed in self._changes.items() if changed & names]

    def _with_what_they_read(self, wanted: Iterable[str]) -> set[str]:
        names = set(wanted)
        waiting = [(changed, self._reads[each]) for each, changed in self._changes.items()]
        while found := [read for changed, read in waiting if changed & names]:
            waiting = [(changed, read) for changed, read in waiting if not changed & names]
            names.update(*found)
        return names

    def include(self, statement: ast.stmt) -> bool:
        """Whether the graded functions need it. It may be another parse of one of `statements`."""
        return bool(self._changed(statement) & self._with_what_they_read(self._wanted))

    def _read(self, statement: ast.stmt) -> set[str]:
        """`J.T` is a transpose, and no reason to run a demonstration's `T = fk(q)`."""
        names = _variables_read(statement)
        for node in ast.walk(statement):
            if isinstance(node, ast.Attribute):
                is_of_a_module = getattr(node.value, "id", "") in self._imported
                if node.attr != "T" or is_of_a_module:
                    names.add(node.attr)
        return names

    def _changed(self, statement: ast.stmt) -> set[str]:
        names = set(bound_names(statement))
        if isinstance(statement, ast.FunctionDef | ast.ClassDef):
            return names
        match statement:
            case ast.Expr(ast.Call(ast.Name(callee), arguments)) if callee in self._fill_arguments:
                names = names.union(*map(names_read, arguments))
        called = [self._side_effects.get(name, set()) for name in names_read(statement)]
        return names.union(self._changed_in_place(statement), *called)

    def _changed_by_calling(self, definition: ast.stmt) -> set[str]:
        return _declared_global(definition) | (
            self._changed_in_place(definition) & names_read(definition)
        )

    def _fills_arguments(self, function: ast.FunctionDef) -> bool:
        changed = self._changed_in_place(function)
        return any(each.arg in changed for each in function.args.args)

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
    attributes = {each.attr for each in ast.walk(node) if isinstance(each, ast.Attribute)}
    return _variables_read(node) | attributes


def _variables_read(node: ast.AST) -> set[str]:
    if isinstance(node, ast.Name):
        return {node.id} if isinstance(node.ctx, ast.Load) else set()
    names = {name for child in ast.iter_child_nodes(node) for name in _variables_read(child)}
    if isinstance(node, ast.alias):
        names.add(node.name)
    elif isinstance(node, _FUNCTIONS):
        names -= _local_names(node) - _variables_read(node.args)
    return names


def _strings(statement: ast.stmt) -> set[str]:
    constants = [each.value for each in ast.walk(statement) if isinstance(each, ast.Constant)]
    return {value for value in constants if isinstance(value, str)}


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
