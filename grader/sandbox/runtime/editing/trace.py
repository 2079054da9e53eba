"""What one run showed of each site: its value and the variables in reach. Edits must fit these."""

import ast
import numbers
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property
from types import FunctionType, MethodType, ModuleType
from typing import Any

import numpy as np

from grader.sandbox.runtime.editing.hooks import HookedCode, HookedSite, last_name

# Values of one form can stand for one another: NUMBER, an array's shape, or a word and a size.
Form = tuple[object, ...]
NUMBER: Form = ()
OTHER: Form = ("other", None)
_MOST_NAMES = 60  # in reach of one site; a notebook can have hundreds
_TAKE_INDICES = ("range", "eye", "identity", "zeros", "ones", "empty", "reshape", "enumerate")


@dataclass(slots=True)
class Sighting:
    operands: tuple[Any, ...]
    variables: dict[str, Any]
    globals: dict[str, Any]
    value: Any = None  # stays None where the operator raised


def form_of(value: Any) -> Form:
    if isinstance(value, bool | np.bool_):
        return ("flag", None)
    if isinstance(value, float | int | numbers.Number):
        return NUMBER
    if isinstance(value, np.ndarray):
        return tuple(value.shape)
    if isinstance(value, list | tuple):
        inner = form_of(value[0]) if value else OTHER
        return (len(value), *inner) if is_numeric(inner) else ("list", None)
    if isinstance(value, FunctionType | MethodType):
        return ("function", getattr(getattr(value, "__code__", None), "co_argcount", None))
    if type(value).__module__.startswith("sympy") and not isinstance(value, type):
        return tuple(getattr(value, "shape", NUMBER))
    return (type(value).__name__, None)


def is_numeric(form: Form) -> bool:
    return not form or isinstance(form[0], int)


class Trace:
    def __init__(self, code: HookedCode, seen: dict[int, Sighting], own_globals: set[str]) -> None:
        self.code, self.seen, self._own_globals = code, seen, own_globals
        self._globals: dict[int, dict[str, Form]] = {}

    def value(self, node: ast.AST) -> Any:
        site = self.code.site_of.get(node)
        return self.seen[site.number].value if site and site.number in self.seen else None

    def is_index(self, node: ast.AST) -> bool:
        """Whether this is a whole number that counts or selects."""
        if form_of(self.value(node)) != NUMBER or not hasattr(self.value(node), "__index__"):
            return False
        parent = self.code.parents[node]
        while isinstance(parent, ast.BinOp | ast.UnaryOp | ast.Tuple):
            node, parent = parent, self.code.parents[parent]
        match parent:
            case ast.Slice() | ast.Subscript() | ast.keyword("axis"):
                return True
            case ast.Call(function):
                return last_name(function) in _TAKE_INDICES
            case ast.Compare(left, _, [right]):
                return all(hasattr(self.value(side), "__index__") for side in (left, right))
        return False

    def is_number(self, site: HookedSite) -> bool:
        return form_of(self.value(site.node)) == NUMBER and not self.is_index(site.node)

    def constant(self, site: HookedSite) -> float | None:
        """The value of a whole expression of literals and pi."""
        if not _is_written_out(site.node) or _is_written_out(site.parent):
            return None
        value = self.value(site.node)
        if isinstance(value, complex) or not self.is_number(site):
            return None
        return float(value) if abs(value) < 1e12 else None

    def names_in_reach(self, site: HookedSite) -> dict[str, Form]:
        """The student's variables, with the attributes of `self`, and their forms."""
        sighting = self.seen[site.number]
        names = {n: form_of(v) for n, v in sighting.variables.items() if n.isidentifier()}
        if "self" in names:
            names.update(self.attributes("self", sighting.variables["self"]))
        if id(sighting.globals) not in self._globals:
            own = sorted(self._own_globals & sighting.globals.keys())
            self._globals[id(sighting.globals)] = {n: form_of(sighting.globals[n]) for n in own}
        for name, form in self._globals[id(sighting.globals)].items():
            if len(names) < _MOST_NAMES:
                names.setdefault(name, form)
        return names

    def attributes(self, text: str, owner: object) -> Iterator[tuple[str, Form]]:
        """Those of an object or module of the student's, as code."""
        if isinstance(owner, ModuleType):
            members = {n: v for n, v in vars(owner).items() if n in self._own_globals}
        elif type(owner).__name__ in self._own_globals or isinstance(owner, type):
            fields = {name: getattr(owner, name) for name in getattr(owner, "_fields", ())}
            members = {**vars(type(owner)), **getattr(owner, "__dict__", {}), **fields}
        else:
            members = {}
        for name, value in list(members.items())[:_MOST_NAMES]:
            if not name.startswith("__"):
                yield f"{text}.{name}", form_of(value)

    @cached_property
    def sites_by_scope(self) -> dict[ast.AST, list[HookedSite]]:
        grouped: dict[ast.AST, list[HookedSite]] = {}
        for number in sorted(self.seen):
            site = self.code.sites[number]
            grouped.setdefault(site.scope, []).append(site)
        return grouped

    @cached_property
    def _reads(self) -> Counter[tuple[ast.AST | None, str]]:
        reads: Counter[tuple[ast.AST | None, str]] = Counter()
        for scope, sites in self.sites_by_scope.items():
            for name in (last_name(site.node) for site in sites):
                reads.update([(scope, name), (None, name)])
        return reads

    def is_unused(self, name: str, site: HookedSite) -> bool:
        """A value that was defined and never read often belongs where the slip is."""
        scope = site.scope if name in self.seen[site.number].variables else None
        return not self._reads[scope, name.rpartition(".")[2]]

    @cached_property
    def words(self) -> list[str]:
        """The short strings in the code that ran, such as the names of axes."""
        nodes = [self.code.sites[number].node for number in self.seen]
        texts = {node.value for node in nodes if isinstance(node, ast.Constant)}
        return sorted(text for text in texts if isinstance(text, str) and text.isidentifier())


def _is_written_out(node: ast.AST) -> bool:
    match node:
        case ast.Constant(int() | float()):
            return True
        case ast.UnaryOp(_, operand):
            return _is_written_out(operand)
        case ast.BinOp(left, _, right):
            return _is_written_out(right) and _is_written_out(left)
    return last_name(node).lower() == "pi"
