"""What can be told of a student's function without calling it."""

import dis
import sys
from collections.abc import Iterator, Mapping
from dataclasses import replace
from types import CodeType, FunctionType, ModuleType

import numpy as np

from grader.model.answers import FunctionInfo
from grader.sandbox.runtime.formulas import Variable
from grader.sandbox.runtime.locations import ADAPTER_FILE, Locations
from grader.sandbox.runtime.problems import Problem

_LOAD_GLOBAL = dis.opmap["LOAD_GLOBAL"]
_FLAG_BITS = 1 if sys.version_info >= (3, 11) else 0
_MOST_FUNCTIONS = 200  # that are followed from one exercise: far more than coursework has
_MOST_DECORATORS = 10


def describe_all(functions: Mapping[str, object], locations: Locations) -> dict[str, FunctionInfo]:
    """`functions` has what is called for each exercise: the student's own, or the adapter's."""
    try:
        reach = {
            name: _places(_reached(function, locations)) for name, function in functions.items()
        }
        own = {
            name: _places(_own_part(function, locations)) for name, function in functions.items()
        }
    except Exception:  # an object that minds being looked at must not cost the grade
        reach = own = {name: set() for name in functions}
    return {
        name: replace(
            describe(function, locations),
            uses=tuple(o for o in functions if o != name and own[o] and own[o] <= reach[name]),
        )
        for name, function in functions.items()
    }


def _places(functions: set[FunctionType]) -> set[tuple[str, CodeType]]:
    """A file that is imported under two names has each of its functions twice."""
    return {(each.__code__.co_filename, each.__code__) for each in functions}


def describe(function: object, locations: Locations) -> FunctionInfo:
    if isinstance(function, Variable):
        return FunctionInfo(function.location, is_variable=True)
    if isinstance(function, Problem):
        return FunctionInfo(function.location)
    function = _unwrapped(function)
    if not isinstance(function, FunctionType) or is_adapters(function):
        return FunctionInfo()
    code, namespace = function.__code__, function.__globals__
    parameters = code.co_varnames[: code.co_argcount + code.co_kwonlyargcount]
    if not locations.is_students(code.co_filename):
        return FunctionInfo(parameters=parameters)
    numeric: dict[str, None] = {}
    for part in _with_inner_code(code):
        if any(_is_numeric(namespace.get(name)) for name in part.co_names):
            read = _globals_read(part)
            numeric |= dict.fromkeys(name for name in read if _is_numeric(namespace.get(name)))
    location = locations.label(code.co_filename, code.co_firstlineno)
    return FunctionInfo(location, parameters, tuple(numeric))


def is_adapters(function: object) -> bool:
    return isinstance(function, FunctionType) and function.__code__.co_filename == ADAPTER_FILE


def _unwrapped(function: object) -> object:
    for _ in range(_MOST_DECORATORS):
        if isinstance(function, property):
            function = function.fget
        elif isinstance(function, staticmethod | classmethod):
            function = function.__func__
        elif callable(function) and "__wrapped__" in getattr(function, "__dict__", ()):
            function = vars(function)["__wrapped__"]
        else:
            break
    return function


def _own_part(function: object, locations: Locations) -> set[FunctionType]:
    """The student's functions that stand for an exercise."""
    function = _unwrapped(function)
    if not isinstance(function, FunctionType):
        return set()
    if not is_adapters(function):
        return {function}
    named = _named_by(function, locations)
    return {each for each in named if not is_adapters(each) and each.__name__ != "__init__"}


def _reached(function: object, locations: Locations) -> set[FunctionType]:
    function = _unwrapped(function)
    found = [function] if isinstance(function, FunctionType) else []
    for each in found:  # which grows
        if len(found) < _MOST_FUNCTIONS and _is_coursework(each.__code__.co_filename, locations):
            found += [new for new in _named_by(each, locations) if new not in found]
    return set(found)


def _named_by(function: FunctionType, locations: Locations) -> list[FunctionType]:
    """The functions and methods whose names occur in it."""
    names = [name for part in _with_inner_code(function.__code__) for name in part.co_names]
    scopes: list[Mapping[str, object]] = [function.__globals__]
    owner = function.__globals__.get(function.__qualname__.partition(".")[0])
    if isinstance(owner, type):  # it is a method, and `self` has the others
        scopes += map(vars, owner.__mro__)
    found, seen = [], set()
    for scope in scopes:  # which grows
        for name in (*names, "__init__", "__call__"):
            value = _unwrapped(scope.get(name))
            if value is None or id(value) in seen:
                continue
            seen.add(id(value))
            if isinstance(value, FunctionType):
                found.append(value)
            else:
                scopes += _scopes_of(value, locations)
    return found


def _scopes_of(value: object, locations: Locations) -> list[Mapping[str, object]]:
    if isinstance(value, ModuleType):
        return [vars(value)] if _is_coursework_module(value, locations) else []
    classes = (value if isinstance(value, type) else type(value)).__mro__
    return [
        vars(each)
        for each in classes
        if _is_coursework_module(sys.modules.get(each.__module__), locations)
    ]


def _is_coursework_module(module: ModuleType | None, locations: Locations) -> bool:
    if module is None or module.__name__ in sys.builtin_module_names:
        return False
    file = vars(module).get("__file__")
    return not file or _is_coursework(file, locations)  # a notebook has no file


def _is_coursework(filename: str, locations: Locations) -> bool:
    return locations.is_students(filename) or locations.is_instructors(filename)


def _globals_read(code: CodeType) -> Iterator[str]:
    """As dis.get_instructions would tell, but much sooner."""
    extended, data = 0, code.co_code
    for operation, argument in zip(data[::2], data[1::2], strict=True):
        if operation == _LOAD_GLOBAL:
            yield code.co_names[(extended | argument) >> _FLAG_BITS]
        extended = (extended | argument) << 8 if operation == dis.EXTENDED_ARG else 0


def _with_inner_code(code: CodeType) -> Iterator[CodeType]:
    yield code
    for constant in code.co_consts:
        if isinstance(constant, CodeType):
            yield from _with_inner_code(constant)


def _is_numeric(value: object) -> bool:
    if isinstance(value, list | tuple):
        return 0 < len(value) <= 100 and all(isinstance(v, int | float | np.number) for v in value)
    return isinstance(value, int | float | np.number | np.ndarray) and value is not np.pi
