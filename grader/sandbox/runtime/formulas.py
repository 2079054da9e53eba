"""Answers that are left in a variable, and formulas that still hold their symbols."""

import inspect
from collections.abc import Callable, Collection, Mapping, Sequence
from dataclasses import dataclass
from functools import cache
from typing import Any

from grader.formulas.symbolic import Substitution, UnknownSymbols, is_formula, may_hold_formulas
from grader.model.answers import Opaque
from grader.model.symbols import Symbols
from grader.sandbox.runtime.convert import to_plain


@dataclass(frozen=True)
class Variable:
    """A value that answers every case, called as if it were a function."""

    value: object
    location: str = ""

    def __call__(self, *arguments: object) -> object:
        return self.value


class Formulas:
    """`answers` names the exercises that ask for a variable. `namespace` is the student's."""

    def __init__(
        self,
        symbols: Mapping[str, Symbols],
        answers: Collection[str],
        namespace: Mapping[str, Any],
    ) -> None:
        self._symbols, self._answers, self._namespace = symbols, answers, namespace
        self._substitutions: dict[str, Substitution] = {}

    def is_variable(self, name: str, value: object) -> bool:
        """Whether this value stands for the exercise's answer as it is."""
        if value is None or value is ...:
            return False
        return is_formula(value) or (name in self._answers and not callable(value))

    def fitted(self, name: str, function: Callable[..., Any]) -> Callable[..., Any]:
        """A function of no arguments can still give a formula in the case's symbols."""
        symbols = self._symbols.get(name)
        if not (symbols and symbols.arguments and may_hold_formulas() and _takes_nothing(function)):
            return function
        once = cache(function)

        def formula(*arguments: Any) -> Any:
            return once() if is_formula(once()) else function(*arguments)

        vars(formula)["__wrapped__"] = function
        return formula

    def plain(self, name: str, value: Any, case: Sequence[Any]) -> Any:
        """As `to_plain`, with the case's values for the symbols. May raise FormulaError."""
        if not (may_hold_formulas() and name in self._symbols and is_formula(value)):
            return to_plain(value)
        if name not in self._substitutions:
            self._substitutions[name] = Substitution(self._symbols[name], self._namespace)
        try:
            return to_plain(self._substitutions[name].numbers(value, case))
        except UnknownSymbols as error:
            if name in self._answers:
                raise
            return Opaque(type(value).__name__, error.names)


def _takes_nothing(function: Callable[..., Any]) -> bool:
    try:
        return not inspect.signature(function).parameters
    except (TypeError, ValueError):
        return False
