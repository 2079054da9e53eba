"""kinegrade: grades robot kinematics exercises and names the mistakes.

The names in `__all__` are the public API (docs/api.md). They load on first use, since the
command line and the sandbox import this package too.
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from grader.api import grade
    from grader.course import grade_class
    from grader.errors import GraderFault, InputError
    from grader.model.key import Returns
    from grader.model.result import Result, read_result
    from grader.practice.notebook import check
    from grader.spec import load_assignment
    from grader.tasks.api import Option, Unsuitable, task
    from grader.tasks.case import Case
    from grader.tasks.draw import Input

__all__ = [
    "Case",
    "GraderFault",
    "Input",
    "InputError",
    "Option",
    "Result",
    "Returns",
    "Unsuitable",
    "check",
    "grade",
    "grade_class",
    "load_assignment",
    "read_result",
    "task",
]

_HOMES = {
    "api": ("grade",),
    "course": ("grade_class",),
    "errors": ("GraderFault", "InputError"),
    "model.key": ("Returns",),
    "practice.notebook": ("check",),
    "model.result": ("Result", "read_result"),
    "spec": ("load_assignment",),
    "tasks.draw": ("Input",),
    "tasks.api": ("Option", "Unsuitable", "task"),
    "tasks.case": ("Case",),
}


def __getattr__(name: str) -> Any:
    for module, names in _HOMES.items():
        if name in names:
            from grader.files import namesakes

            namesakes.make_room()
            with namesakes.ours("grader"):
                return getattr(import_module(f"grader.{module}"), name)
    raise AttributeError(f"module 'grader' has no attribute {name!r}")
