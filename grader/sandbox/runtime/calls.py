"""Calls one function on its cases. The sandbox and the notebook's live check share this."""

import inspect
from collections.abc import Callable, Iterable
from dataclasses import replace
from functools import partial
from types import FrameType
from typing import Any

from grader.formulas.tree import FormulaError
from grader.model.answers import Answers, Failure
from grader.sandbox import limits
from grader.sandbox.failures import plain_failure
from grader.sandbox.runtime.clock import Clock
from grader.sandbox.runtime.console import Console, TooMuchOutput
from grader.sandbox.runtime.convert import as_one_array
from grader.sandbox.runtime.crossings import Crossing, Crossings
from grader.sandbox.runtime.describing import describe, is_adapters
from grader.sandbox.runtime.formulas import Formulas
from grader.sandbox.runtime.loops import ended_in_while_loop, is_deriving
from grader.sandbox.runtime.problems import Explainer, Problem
from grader.wording.messages import counted, message


class Caller:
    def __init__(
        self,
        explainer: Explainer,
        formulas: Formulas,
        clock: Clock,
        console: Console,
        on_case: Callable[[int], None] = lambda index: None,
        passes_through: tuple[type[BaseException], ...] = (),
    ) -> None:
        self._explainer, self._clock, self._console = explainer, clock, console
        self._formulas, self._on_case = formulas, on_case
        self._passes_through = passes_through

    def run(
        self,
        name: str,
        function: Callable[..., Any] | Problem,
        cases: Iterable[tuple[Any, ...]],
        timeout: float,
        public: bool,
        to_derive: float = 0.0,
    ) -> Answers:
        """`to_derive` is the seconds more for a first case that waits for sympy."""
        if isinstance(function, Problem):
            return Answers([], _undefined(name, function))
        inputs = list(cases)
        budget = limits.calls_seconds(timeout, len(inputs))
        crossings = Crossings(self._explainer.locations)
        call = partial(crossings.call, function) if public and is_adapters(function) else function
        values: list[Any] = []
        printed: list[str] = []
        failure, size, spent, slowest = None, 0, 0.0, 0.0
        with self._console.attached():
            for index, arguments in enumerate(inputs):
                if spent > budget:
                    failure = _too_slow(name, spent / index, timeout, index)
                    break
                self._on_case(index)
                extension = None if index else partial(self._extension, to_derive)
                stretch = self._clock.begin(timeout, extension)
                try:
                    try:
                        value = self._formulas.plain(name, call(*arguments), arguments)
                    finally:
                        seconds = self._clock.end(stretch)
                        slowest = max(slowest, seconds)
                    size += getattr(value, "nbytes", 0)
                    if size > limits.REPLY_BYTES:
                        raise TooMuchOutput
                except self._passes_through:
                    raise
                except BaseException as error:
                    failure = self._explain(error, name, function, arguments, timeout, crossings)
                    failure = replace(failure, case=index)
                    break
                finally:
                    printed.append(self._console.take())
                values.append(value)
                spent += seconds
                if stretch.extended:
                    budget += seconds - timeout
        location = crossings.busiest_location
        return Answers(
            as_one_array(values), failure, printed, spent, slowest=slowest, location=location
        )

    def _extension(self, seconds: float, running: FrameType | None) -> float:
        return seconds if is_deriving(running, self._explainer.locations) else 0.0

    def _explain(
        self,
        error: BaseException,
        name: str,
        function: Callable[..., Any],
        arguments: tuple[Any, ...],
        timeout: float,
        crossings: Crossings,
    ) -> Failure:
        if isinstance(error, FormulaError):
            return Failure("syntax", error.cause)
        problem, locations = self._explainer.explain(error), self._explainer.locations
        if problem.kind in ("timeout", "memory", "output") and not problem.origin:
            slow = problem.kind == "timeout" and not ended_in_while_loop(
                error.__traceback__, locations
            )
            failure = plain_failure(problem.kind, name, timeout, None, "one call" if slow else None)
            return replace(failure, location=problem.location)
        if isinstance(error, NotImplementedError):
            if name in self._explainer.undefined:  # a later attempt failed to replace the stub
                return _undefined(name, self._explainer.undefined[name])
            said = message("{name} is not written yet: it raises NotImplementedError.", name=name)
            return Failure("missing", said, location=problem.location)
        if isinstance(error, TypeError) and not _accepts(function, arguments):
            info = describe(function, locations)
            said = counted(
                "{name} is called with {count} argument, which does not fit {signature}: {cause}.",
                "{name} is called with {count} arguments, which does not fit {signature}: {cause}.",
                len(arguments),
                name=name,
                signature=f"{name}({', '.join(info.parameters)})",
                cause=str(error),
            )
            return Failure("signature", said, location=info.location)
        if problem.in_adapter:
            return _of_the_adapter(problem, crossings.last)
        if problem.kind == "missing":
            return _undefined(name, problem)
        said = message("{name} failed: {cause}", name=name, cause=problem.cause)
        return Failure(problem.kind, said, location=problem.location)


def _too_slow(name: str, seconds: float, timeout: float, case: int) -> Failure:
    said = message(
        "{name} is too slow: on average, a call takes {seconds:.2f} s, and may take {limit:g} s.",
        name=name,
        seconds=seconds,
        limit=limits.average_seconds(timeout),
    )
    return Failure("timeout", said, case, overrun="all calls")


def _of_the_adapter(problem: Problem, last: Crossing | None) -> Failure:
    """Most often, it could not use what the student's function gave it."""
    if last is None or last.returned is None:
        return Failure("exception", problem.cause, location=last.location if last else "")
    returned_none = last.returned is type(None)
    if returned_none:
        said = message("{name} returned None. {cause}", name=last.function, cause=problem.cause)
    else:
        said = message(
            "{name} returned a value of type {type}. {cause}",
            name=last.function,
            type=last.returned.__name__,
            cause=problem.cause,
        )
    return Failure("exception", said, location=last.returned_at, returned_none=returned_none)


def _undefined(name: str, problem: Problem) -> Failure:
    if problem.kind == "missing":
        said = message("{name} is missing: {cause}", name=name, cause=problem.cause)
    else:
        said = message("{name} could not be defined: {cause}", name=name, cause=problem.cause)
    kind = problem.kind if problem.kind in ("missing", "forbidden", "timeout") else "syntax"
    return Failure(kind, said, None, problem.location)


def _accepts(function: Callable[..., Any], arguments: tuple[Any, ...]) -> bool:
    try:
        inspect.signature(function).bind(*arguments)
    except TypeError:
        return False
    except ValueError:  # a built-in that does not tell its signature
        pass
    return True
