"""Grades a whole class: a folder or an LMS download in, a gradebook and reports out."""

from importlib import import_module
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from grader.course.marks import Row
    from grader.course.run import ClassSummary, grade_class

__all__ = ["ClassSummary", "Row", "grade_class"]


def __getattr__(name: str) -> Any:
    # Every worker imports this package, and needs none of these.
    if name not in __all__:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    return getattr(import_module("grader.course.run"), name)
