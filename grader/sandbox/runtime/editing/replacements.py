"""Turns the code of an edit into a hook.

In that code `$x` is the site's value, `$a` and `$b` are its operands, and `$swapped` and the like
are the functions below. Other names are the student's, as the edited line sees them.
"""

import sys
from collections.abc import Callable
from functools import lru_cache
from types import CodeType, FrameType
from typing import Any

import numpy as np

from grader.sandbox.runtime.editing.hooks import Hook, HookedSite

_PREFIX = "_kinegrade_"


def replacement(site: HookedSite, code: str) -> Hook:
    compiled = _compiled(code.replace("$x", f"($a {site.symbol} $b)" if site.symbol else "$a"))

    def hook(first: object, second: object = None) -> object:
        frame = sys._getframe(1)
        names = {**variables(frame), **_TOOLS, f"{_PREFIX}a": first, f"{_PREFIX}b": second}
        return eval(compiled, frame.f_globals, names)

    return hook


def variables(frame: FrameType) -> dict[str, Any]:
    """Its local variables. A comprehension sees those of the function around it too."""
    own = frame.f_locals
    if own is frame.f_globals:
        return {}
    if frame.f_code.co_name.startswith("<") and frame.f_back:
        return {**variables(frame.f_back), **own}
    return dict(own)


@lru_cache(maxsize=4096)
def _compiled(code: str) -> CodeType:
    return compile(code.replace("$", _PREFIX), "<edit>", "eval")


def _function(name: str, like: object) -> Any:
    """numpy's function of that name, or sympy's where `like` comes from sympy."""
    if str(getattr(like, "__module__", "")).startswith("sympy"):
        return getattr(sys.modules["sympy"], name.replace("arc", "a"))
    return getattr(np.linalg if name in ("inv", "pinv") else np, name)


def _apply(name: str, value: object) -> Any:
    return _function(name, value)(value)


def _swapped(items: Any, first: int, second: int) -> Any:
    changed = list(items)
    changed[first], changed[second] = changed[second], changed[first]
    return tuple(changed) if isinstance(items, tuple) else changed


def _each_swapped(rows: Any, first: int, second: int) -> list[Any]:
    return [_swapped(row, first, second) for row in rows]


def _first_argument(value: object, *others: object, **options: object) -> object:
    return value


def _flipped(method: Any) -> Callable[[Any], Any]:
    """Makes `a.dot(b)` give `b.dot(a)`."""
    return lambda other: getattr(other, method.__name__)(method.__self__)


def _of_pair(function: Callable[[Any, Any], Any]) -> Callable[[Any], Any]:
    return lambda pair: function(*pair)


def _of_ratio(function: Callable[[Any], Any]) -> Callable[[Any, Any], Any]:
    return lambda above, below: function(above / below)


_TOOLS = {f"{_PREFIX}np": np} | {
    _PREFIX + tool.__name__.lstrip("_"): tool
    for tool in (
        *(_function, _apply, _swapped, _each_swapped),
        *(_first_argument, _flipped, _of_pair, _of_ratio),
    )
}
