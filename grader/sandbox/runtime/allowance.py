"""How long each top-level statement may run."""

import ast
from collections.abc import Callable
from functools import cached_property, partial
from types import FrameType

from grader.sandbox.limits import loading_seconds
from grader.sandbox.runtime.clock import Clock, Stretch
from grader.sandbox.runtime.locations import Locations
from grader.sandbox.runtime.loops import may_never_end
from grader.sandbox.runtime.needs import Needs

_DEMO_CODE = (ast.While, ast.For, ast.Expr, ast.Assert)


class Allowance:
    """A statement gets `timeout`. If graded functions need it, it may go on at the cost of the
    budget for loading. Few get that far, so `find_needs` is called only then."""

    def __init__(
        self, timeout: float, clock: Clock, locations: Locations, find_needs: Callable[[], Needs]
    ) -> None:
        self.needed_seconds = 0.0
        self._other_seconds = 0.0
        self._timeout, self._clock, self._locations = timeout, clock, locations
        self._find_needs = find_needs

    def begin(self, statement: ast.stmt) -> Stretch:
        # Once time has been wasted, more demo code gets little; other statements last longer.
        patience = self._timeout if isinstance(statement, _DEMO_CODE) else 3 * self._timeout
        seconds = self._timeout if self._other_seconds < patience else self._timeout / 10
        return self._clock.begin(seconds, partial(self._extension, statement, seconds))

    def end(self, stretch: Stretch) -> None:
        seconds = self._clock.end(stretch)
        if stretch.extended:
            self.needed_seconds += seconds
        else:
            self._other_seconds += seconds

    @cached_property
    def _needs(self) -> Needs:
        return self._find_needs()

    def _extension(self, statement: ast.stmt, used: float, running: FrameType | None) -> float:
        try:
            if may_never_end(running, self._locations) or not self._needs.include(statement):
                return 0.0
        except RecursionError:  # a formula too long to walk through, so it may be needed
            pass
        return max(loading_seconds(self._timeout) - self.needed_seconds - used, 0.0)
