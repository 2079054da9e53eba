"""The assignments and their right solutions, and a way to run those without the grader.

Each folder of `development/` and `held_out/` holds a spec and a model-written solution. Nothing is
tuned on `held_out/`. Comments such as `# robot: m rad` mark the robot's constants (see
constants.py), and never reach the grader.
"""

from __future__ import annotations

import copy
import re
import sys
import warnings
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field
from functools import cached_property
from pathlib import Path
from types import ModuleType
from typing import Any

import numpy as np

from grader.keys.build import build_key
from grader.model.arrays import Array
from grader.model.key import Key
from grader.spec import load_assignment
from grader.spec.assignment import Assignment

FOLDER = Path(__file__).parent
SETS = ("development", "held_out")
MAIN = "solution.py"
MARK = re.compile(r"  # robot: (.*)")

Files = dict[str, str]


@dataclass(frozen=True)
class Subject:
    folder: Path
    _right: dict[str, list[Array]] = field(default_factory=dict, compare=False)

    @property
    def name(self) -> str:
        return self.folder.name

    @cached_property
    def assignment(self) -> Assignment:
        return load_assignment(self.folder / "assignment.yaml")

    @cached_property
    def practice_key(self) -> Key:
        return build_key(self.assignment, None)

    @cached_property
    def tasks(self) -> dict[str, str]:
        """The task of each exercise."""
        return {exercise.name: exercise.task.name for exercise in self.assignment.exercises}

    @property
    def functions(self) -> list[str]:
        return [name for name, task in self.tasks.items() if task != "write_urdf"]

    @cached_property
    def marked_files(self) -> Files:
        paths = sorted([*self.folder.glob("*.py"), *self.folder.glob("solution-*.urdf")])
        return {path.name.removeprefix("solution-"): path.read_text("utf-8") for path in paths}

    @cached_property
    def files(self) -> Files:
        """The right submission."""
        return {name: MARK.sub("", text) for name, text in self.marked_files.items()}

    def inputs(self, exercise: str) -> list[tuple[Any, ...]]:
        return list(self.practice_key[exercise].practice_call.cases)

    def answers(self, files: Files, exercise: str) -> list[Array]:
        """What these files return in the practice cases. Raises whatever they raise."""
        with loaded(files, exercise) as function:
            cases = copy.deepcopy(self.inputs(exercise))
            return [np.array(function(*case), dtype=float) for case in cases]

    def right_answers(self, exercise: str) -> list[Array]:
        if exercise not in self._right:
            self._right[exercise] = self.answers(self.files, exercise)
        return self._right[exercise]


def subjects_of(set_name: str) -> list[Subject]:
    return [Subject(spec.parent) for spec in sorted((FOLDER / set_name).glob("*/assignment.yaml"))]


@contextmanager
def loaded(files: Files, function: str) -> Iterator[Callable[..., Any]]:
    """A function of the benchmark's own code, run in this process. It has no `while` to hang in."""
    helpers = [name for name in files if name.endswith(".py") and name != MAIN]
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")
            for name in [*helpers, MAIN]:
                module = ModuleType(name.removesuffix(".py"))
                exec(compile(files[name], name, "exec"), vars(module))
                if name != MAIN:
                    sys.modules[module.__name__] = module
            yield getattr(module, function)
    finally:
        for name in helpers:
            sys.modules.pop(name.removesuffix(".py"), None)


def same(first: list[Array], second: list[Array], tolerance: float = 1e-7) -> bool:
    return all(
        a.shape == b.shape and np.allclose(a, b, rtol=0, atol=tolerance, equal_nan=True)
        for a, b in zip(first, second, strict=True)
    )
