"""Puts a case's values into a sympy formula. It runs in the student's process, and imports no
sympy: where the student's code has not, there is no such formula."""

from __future__ import annotations

import math
import re
import sys
from collections.abc import Callable, Mapping, Sequence
from typing import Any

import numpy as np

from grader.formulas.names import Names, only, plain_name
from grader.formulas.tree import FormulaError, Node
from grader.model.symbols import Symbols

_MAX_DEPTH = 6  # of lists within lists
_FUNCTIONS: dict[str, Callable[..., Any]] = {
    "Add": lambda *terms: sum(terms),
    "Mul": lambda *factors: math.prod(factors),
    "Pow": lambda base, exponent: np.float64(base) ** exponent,
    "sin": np.sin,
    "cos": np.cos,
    "tan": np.tan,
    "Abs": abs,
    "sign": np.sign,
    "asin": np.arcsin,
    "acos": np.arccos,
    "atan": np.arctan,
    "atan2": np.arctan2,
}
_INDEXED = re.compile(r"(\w+)\[(\d+)(?:, 0)?\]")


class UnknownSymbols(FormulaError):
    names: tuple[str, ...] = ()


def may_hold_formulas() -> bool:
    return "sympy" in sys.modules


def is_formula(value: object, depth: int = 0) -> bool:
    """Whether it is, or holds, a sympy object that is no plain number."""
    if isinstance(value, np.ndarray):
        return value.dtype == object and is_formula(value.tolist(), depth + 1)
    if isinstance(value, list | tuple | set | frozenset):
        return depth < _MAX_DEPTH and any(is_formula(item, depth + 1) for item in value)
    if isinstance(value, dict):
        return is_formula(list(value.values()), depth + 1)
    sympy = sys.modules.get("sympy")
    if sympy is None or not isinstance(value, sympy.Basic | sympy.MatrixBase):
        return False
    if isinstance(value, sympy.MatrixBase | sympy.NDimArray):
        return is_formula(value.tolist(), depth + 1)
    return not isinstance(value, sympy.Lambda) and bool(_unknowns(value, first_only=True))


def _is_unknown(node: Any) -> bool:
    """A symbol, or such as q1(t), its derivative, or q[0]."""
    sympy = sys.modules["sympy"]
    if node.is_Derivative:
        return isinstance(node.expr, sympy.core.function.AppliedUndef)
    kinds = (
        sympy.core.function.AppliedUndef,
        sympy.Indexed,
        sympy.matrices.expressions.matexpr.MatrixElement,
    )
    return bool(node.is_Symbol or isinstance(node, kinds))


def _unknowns(formula: Any, first_only: bool = False) -> list[Any]:
    found: list[Any] = []
    seen, waiting = set(), [formula]
    while waiting and not (found and first_only):
        node = waiting.pop()
        if id(node) not in seen and hasattr(node, "is_Symbol"):
            seen.add(id(node))
            if _is_unknown(node):
                found.append(node)
            else:
                waiting += node.args
    return found


def _name_of(unknown: Any) -> str:
    if unknown.is_Derivative:
        return "d" * int(unknown.derivative_count) + plain_name(_name_of(unknown.expr))
    if unknown.is_Function:
        return str(unknown.func.__name__)
    return str(unknown.name if type(unknown).__name__ in ("Symbol", "Dummy") else unknown)


class Substitution:
    """`namespace` holds the student's variables. One that is bound to a symbol may name it."""

    def __init__(self, symbols: Symbols, namespace: Mapping[str, Any]) -> None:
        self._symbols = symbols
        self._variables: dict[Any, list[str]] = {}
        sympy = sys.modules["sympy"]
        for variable, value in list(namespace.items()):
            is_group = isinstance(value, list | tuple | sympy.MatrixBase) and len(value) <= 20
            for item in value if is_group else [value]:
                if isinstance(item, sympy.Basic) and _is_unknown(item):
                    self._variables.setdefault(item, []).extend([] if is_group else [variable])
        self._used = set(map(_name_of, self._variables))
        self._meanings: dict[frozenset[Any], dict[Any, Node]] = {}

    def numbers(self, value: Any, case: Sequence[Any]) -> Any:
        """The value, with a float for each formula in it. Raises FormulaError."""
        formulas: list[Any] = []
        self._mapped(value, formulas.append, 0)
        unknowns = frozenset(_unknowns(sys.modules["sympy"].Tuple(*formulas)))
        if unknowns not in self._meanings:
            self._meanings[unknowns] = self._read(unknowns)
        known = {each: self._of(node, case) for each, node in self._meanings[unknowns].items()}
        with np.errstate(all="ignore"):
            return self._mapped(value, lambda formula: _computed(formula, known), 0)

    def _mapped(self, value: Any, of_formula: Callable[[Any], Any], depth: int) -> Any:
        sympy = sys.modules["sympy"]
        if isinstance(value, sympy.MatrixExpr) and not isinstance(value, sympy.MatrixBase):
            value = value.doit().as_explicit()
        if isinstance(value, np.ndarray | sympy.MatrixBase | sympy.NDimArray):
            value = value.tolist()
        if isinstance(value, sympy.Or | sympy.FiniteSet | sympy.Tuple):
            value = value.args
        if isinstance(value, sympy.Basic):
            return of_formula(value)
        if depth < _MAX_DEPTH and isinstance(value, dict):
            return {key: self._mapped(item, of_formula, depth + 1) for key, item in value.items()}
        if depth < _MAX_DEPTH and isinstance(value, list | tuple | set | frozenset):
            return [self._mapped(item, of_formula, depth + 1) for item in value]
        return value

    def _read(self, unknowns: frozenset[Any]) -> dict[Any, Node]:
        written = {each: _name_of(each) for each in sorted(unknowns, key=_name_of)}
        names = Names(self._symbols, self._used.union(written.values()), in_code=True)
        meanings = {}
        for unknown, name in written.items():
            if names.meaning(name) is None and not unknown.is_Derivative:
                variables = self._variables.get(unknown, ())
                name = only(each for each in variables if names.meaning(each)) or name
            if meaning := self._entry(name, names) or names.meaning(name):
                meanings[unknown], written[unknown] = meaning, name
        lacking = [name for unknown, name in written.items() if unknown not in meanings]
        if lacking:
            error = UnknownSymbols(names.unknown(lacking[0]))
            error.names = tuple(lacking)
            raise error
        if clash := names.clash(written.values()):
            raise FormulaError(clash)
        return meanings

    def _entry(self, name: str, names: Names) -> Node | None:
        """q[0] counts from 0, as Python does."""
        indexed = _INDEXED.fullmatch(name)
        return names.meaning(f"{indexed[1]}{int(indexed[2]) + 1}") if indexed else None

    def _of(self, node: Node, case: Sequence[Any]) -> float:
        parts = [self._of(part, case) for part in node.parts]
        if node.kind != "symbol":
            return float(_FUNCTIONS[node.text or "Add"](*parts))
        value = np.asarray(self._symbols.value(node.text, case))
        if value.size != 1:
            raise FormulaError(Names(self._symbols).unknown(node.text))
        return float(value.item())


def _computed(formula: Any, known: dict[Any, Any]) -> Any:
    """`known` gains each part on the way, since products of matrices repeat theirs."""
    if formula in known:
        return known[formula]
    kind = type(formula).__name__
    value: complex
    if formula.is_Number or formula.is_NumberSymbol:
        value = float(formula)
    elif kind in _FUNCTIONS:
        value = _FUNCTIONS[kind](*(_computed(part, known) for part in formula.args))
    elif kind == "Equality":
        value = _computed(formula.lhs, known) - _computed(formula.rhs, known)
    elif kind == "And":  # how far the equations are from holding at once
        value = math.hypot(*(_computed(part, known) for part in formula.args))
    else:
        sympy, done = sys.modules["sympy"], formula.doit()
        exact = done.xreplace({each: sympy.Float(known[each]) for each in _unknowns(done)})
        is_truth = exact in (sympy.true, sympy.false)
        number = complex(bool(exact) if is_truth else exact)
        value = number if number.imag else number.real
    known[formula] = value
    return value
