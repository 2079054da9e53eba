"""Turns an exercise's `call:` into a function, with its names looked up in one student's code."""

from __future__ import annotations

import ast
import builtins
import posixpath
from collections.abc import Callable, Collection, Mapping
from types import ModuleType
from typing import Any

from grader.model.answers import CallExpression

CALL_TEXT = "__call_text__"  # in the function's globals: the expression as the spec has it
GRADED_FILE = "__graded_file__"

# From the words of a dotted name: how many of them name a module, and what to import for it.
# That is "" for the graded file, and the count is 0 where there is no such module.
FindModule = Callable[[list[str]], tuple[int, str]]


def namespace_for(call: CallExpression, graded: ModuleType) -> dict[str, Any]:
    import numpy as np

    return {"__name__": "kinegrade_call", CALL_TEXT: call.text, GRADED_FILE: graded, "np": np}


def source_of(name: str, call: CallExpression, graded: ModuleType, find: FindModule) -> str:
    """Code that defines the function `name`, to be run in `namespace_for`.

    The student's names are looked up at each call, so the function sees an edited program too.
    """
    tree = ast.parse(call.text, mode="eval")
    bound = {node.arg for node in ast.walk(tree) if isinstance(node, ast.arg)}
    bound |= {
        n.id for n in ast.walk(tree) if isinstance(n, ast.Name) and isinstance(n.ctx, ast.Store)
    }
    resolver = _Resolver({"np", *call.parameters, *bound}, vars(graded), find)
    body = ast.unparse(resolver.visit(tree))
    imports = [f"import {module} as {alias}\n" for module, alias in resolver.imports.items()]
    return f"{''.join(imports)}def {name}({', '.join(call.parameters)}):\n    return {body}\n"


def finder_among(scripts: Collection[str], entry: str) -> FindModule:
    """For a submission's files. An upload may have dropped the folders that a name begins with."""
    modules = {path.removesuffix(".py").removesuffix("/__init__"): path for path in scripts}
    modules[posixpath.splitext(entry)[0].removesuffix("/__init__")] = entry

    def find(words: list[str]) -> tuple[int, str]:
        for start in range(len(words)):
            for end in range(len(words), start, -1):
                tail = "/" + "/".join(words[start:end])
                paths = [path for module, path in modules.items() if f"/{module}".endswith(tail)]
                if paths:
                    return end, "" if entry in paths else ".".join(words[start:end])
        if any(f"/{words[0]}/" in f"/{path}" for path in scripts):
            return min(len(words), 2), ".".join(words[:2])  # its import says what is missing
        return 0, ""

    return find


class _Resolver(ast.NodeTransformer):
    def __init__(self, local: set[str], own: Mapping[str, Any], find: FindModule) -> None:
        self._local, self._own, self._find = local, own, find
        self.imports: dict[str, str] = {}

    def visit_Name(self, node: ast.Name) -> ast.AST:
        is_builtin = hasattr(builtins, node.id) and not callable(self._own.get(node.id))
        return node if node.id in self._local or is_builtin else _dotted([GRADED_FILE, node.id])

    def visit_Attribute(self, node: ast.Attribute) -> ast.AST:
        words = ast.unparse(node).split(".")
        if not all(map(str.isidentifier, words)) or words[0] in self._local:
            return self.generic_visit(node)
        own = self._own.get(words[0])
        count, module = self._find(words[:-1])
        if not count or (hasattr(own, words[1]) and not isinstance(own, ModuleType)):
            return self.generic_visit(node)
        if not module:
            return _dotted([GRADED_FILE, *words[count:]])
        alias = self.imports.setdefault(module, f"__{module.replace('.', '_')}__")
        return _dotted([alias, *words[count:]])


def _dotted(words: list[str]) -> ast.expr:
    return ast.parse(".".join(words), mode="eval").body
