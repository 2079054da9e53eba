"""Watches an iterative method's own test for being done, such as `norm(error) < 1e-6`.

Most edits of such a method leave it circling until its last step. A few steps show which of them
are closing in, and only those are worth running to the end.
"""

import math
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from typing import Any

from grader.sandbox.runtime.editing.hooks import Hook
from grader.sandbox.runtime.editing.trace import Trace

_LARGEST_TOLERANCE = 0.05
_FEWEST_STEPS = 8  # a test that runs less often may be in a loop over the joints
_NO_EVIDENCE = 0.5


class Convergence:
    def __init__(self, trace: Trace, counts: Mapping[int, int]) -> None:
        """`counts` tells how often each site ran in one call."""
        tests = [n for n in counts if counts[n] >= _FEWEST_STEPS and _tests_a_tolerance(n, trace)]
        self.steps = min((counts[number] for number in tests), default=0)
        self._tests = [number for number in tests if counts[number] <= 2 * self.steps]
        self._hooks = trace.code.hooks
        self._sizes: dict[int, list[float]] = {}

    @contextmanager
    def watched(self, edited: Mapping[int, str]) -> Iterator[None]:
        self._sizes = {number: [] for number in self._tests if number not in edited}
        before = {number: self._hooks[number] for number in self._sizes}
        for number, sizes in self._sizes.items():
            self._hooks[number] = _noting(before[number], sizes)
        try:
            yield
        finally:
            for number, hook in before.items():
                self._hooks[number] = hook

    @property
    def share_left(self) -> float:
        """Of its first error, at the best step of the last run."""
        runs = [sizes for sizes in self._sizes.values() if sizes and 0 < sizes[0] < math.inf]
        shares = [min(sizes) / sizes[0] for sizes in runs]
        return round(math.prod(shares), 2) if shares else _NO_EVIDENCE


def _tests_a_tolerance(number: int, trace: Trace) -> bool:
    if trace.code.sites[number].symbol not in ("<", "<=", ">", ">="):
        return False
    operands = trace.seen[number].operands
    is_real = all(isinstance(operand, float) for operand in operands)
    return is_real and any(0 < operand <= _LARGEST_TOLERANCE for operand in operands)


def _noting(compare: Hook, sizes: list[float]) -> Hook:
    def hook(left: Any, right: Any) -> Any:
        if isinstance(left, float) and isinstance(right, float):
            sizes.append(float(max(abs(left), abs(right))))
        return compare(left, right)

    return hook
