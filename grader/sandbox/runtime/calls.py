"""Calls one function on its cases. The sandbox and the notebook's live check share this."""

import dis
import inspect
import sys
from collections.abc import Callable, Iterable, Iterator
from types import CodeType, FunctionType
from typing import Any

import numpy as np

from grader.model.answers import Answers, Failure, FailureKind, FunctionInfo
from grader.sandbox.failures import plain_message
from grader.sandbox.limits import REPLY_BYTES
from grader.sandbox.runtime.clock import Clock
from grader.sandbox.runtime.console import Console, TooMuchOutput
from grader.sandbox.runtime.convert import as_one_array, to_plain
from grader.sandbox.runtime.locations import Locations
from grader.sandbox.runtime.problems import Explainer, Problem, sentence
from grader.wording.messages import Text

_LOAD_GLOBAL = dis.opmap["LOAD_GLOBAL"]
_FLAG_BITS = 1 if sys.version_info >= (3, 11) else 0


class Caller:
    def __init__(
        self,
        explainer: Explainer,
        clock: Clock,
        console: Console,
        on_case: Callable[[int], None] = lambda index: None,
        passes_through: tuple[type[BaseException], ...] = (),
    ) -> None:
        self._explainer, self._clock, self._console = explainer, clock, console
        self._on_case = on_case
        self._passes_through = passes_through

    def run(
        self,
        name: str,
        function: Callable[..., Any] | Problem,
        cases: Iterable[tuple[Any, ...]],
        timeout: float,
    ) -> Answers:
        if isinstance(function, Problem):
            return Answers([], _undefined(name, function))
        values: list[Any] = []
        printed: list[str] = []
        arguments: tuple[Any, ...] = ()
        failure, size, left = None, 0, 0.0
        with self._console.attached():
            stretch = self._clock.begin(timeout)
            try:
                try:
                    for index, arguments in enumerate(cases):
                        self._on_case(index)
                        value = to_plain(function(*arguments))
                        size += getattr(value, "nbytes", 0)
                        if size > REPLY_BYTES:
                            raise TooMuchOutput
                        values.append(value)
                        printed.append(self._console.take())
                finally:
                    left = self._clock.end(stretch)
            except self._passes_through:
                raise
            except BaseException as error:
                kind, message, location = self._explain(error, name, function, arguments, timeout)
                failure = Failure(kind, message, len(values), location)
                printed.append(self._console.take())
        seconds = timeout if failure and failure.kind == "timeout" else timeout - left
        return Answers(as_one_array(values), failure, printed, seconds)

    def _explain(
        self,
        error: BaseException,
        name: str,
        function: Callable[..., Any],
        arguments: tuple[Any, ...],
        timeout: float,
    ) -> tuple[FailureKind, Text, str]:
        kind, cause, location = self._explainer.explain(error)
        if kind in ("timeout", "memory", "output"):
            return kind, plain_message(kind, name, timeout), location
        if isinstance(error, NotImplementedError):
            if name in self._explainer.undefined:  # a later attempt failed to replace the stub
                failure = _undefined(name, self._explainer.undefined[name])
                return failure.kind, failure.message, failure.location
            return "missing", f"{name} is not written yet: it raises NotImplementedError.", location
        if isinstance(error, TypeError) and not _accepts(function, arguments):
            info = describe(function, self._explainer.locations)
            count = f"{len(arguments)} argument{'' if len(arguments) == 1 else 's'}"
            takes = f"{name}({', '.join(info.parameters)})"
            message = f"{name} is called with {count}, which does not fit {takes}: {cause}"
            return "signature", sentence(message.replace("TypeError: ", "", 1)), info.location
        return kind, sentence(f"{name} failed: {cause}"), location


def _undefined(name: str, problem: Problem) -> Failure:
    kind, cause, location = problem
    if kind == "missing":
        return Failure(kind, sentence(f"{name} is missing: {cause}"), None, location)
    kind = "forbidden" if kind == "forbidden" else "syntax"
    return Failure(kind, sentence(f"{name} could not be defined: {cause}"), None, location)


def _accepts(function: Callable[..., Any], arguments: tuple[Any, ...]) -> bool:
    try:
        inspect.signature(function).bind(*arguments)
    except TypeError:
        return False
    except ValueError:  # a built-in that does not tell its signature
        pass
    return True


def describe(function: object, locations: Locations) -> FunctionInfo:
    for _ in range(10):  # decorators
        if "__wrapped__" not in getattr(function, "__dict__", ()):
            break
        function = vars(function)["__wrapped__"]
    if not isinstance(function, FunctionType):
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
