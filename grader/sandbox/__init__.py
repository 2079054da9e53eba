"""Runs a student's code in a process of its own, which gets inputs and gives back plain data.

This package is the grader's side. `runtime` is what runs in the student's process, and `linux`
is the warm parent that forks and confines that process.
"""

from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from grader.sandbox.sandbox import Sandbox

__all__ = ["Sandbox"]


def __getattr__(name: str) -> Any:
    # The warm parent imports this package too, and has no use for the grader's side.
    if name != "Sandbox":
        raise AttributeError(name)
    from grader.sandbox.sandbox import Sandbox

    return Sandbox
