"""One exercise as its entry sees it, and what an entry is."""

from __future__ import annotations

from collections.abc import Callable, Hashable, Iterable
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any

import numpy as np

from grader.model.key import Question
from grader.model.robots import RobotSpec
from grader.model.setup import Setup
from grader.solving import formulas
from grader.solving.blocks import Block, Maths, definitions, equations
from grader.solving.formulas import Matrix, NoClosedForm
from grader.solving.notation import Notation
from grader.solving.symbolic.arm import Arm
from grader.spec.assignment import Exercise
from grader.tasks.case import Case
from grader.tasks.sampling import answers
from grader.wording.messages import message
from reference.arrays import Array
from reference.expression_syntax import Node

_VELOCITY = ("v_x", "v_y", "v_z", "omega_x", "omega_y", "omega_z")
_WRENCH = ("F_x", "F_y", "F_z", "M_x", "M_y", "M_z")


@dataclass(frozen=True)
class Entry:
    """How one task is solved.

    `code` is the body of its function, in the task's own argument names and in metres and radians.
    It may use what `library/` defines, and `$chain`, `$pose` and `$jacobian` (see `program`).
    `formula` is the answer in closed form, and `symbol` its name in LaTeX.
    """

    code: str | Callable[[Problem], str]
    working: Callable[[Problem], Iterable[Block]]
    symbol: str | Callable[[Problem], str] = ""
    formula: Callable[[Problem], Matrix] | None = None
    # For an answer sheet where `formula` gives none: matrix algebra on `$pose` and `$jacobian`.
    on_sheet: str | Callable[[Problem], str] = ""
    # If not, the task's own numbers make no example, and `formula` must check itself.
    is_unique: bool = True


@dataclass
class Shared:
    """What the exercises of one assignment have in common."""

    arms: dict[RobotSpec, Arm] = field(default_factory=dict)
    derived_in: dict[Hashable, int] = field(default_factory=dict)  # the exercise's number


@dataclass(eq=False)
class Problem:
    number: int
    exercise: Exercise
    question: Question
    entry: Entry | None
    cases: Case  # the first is the numeric example
    shared: Shared
    refers_to: list[int] = field(default_factory=list)  # exercises whose working it builds on

    @property
    def setup(self) -> Setup:
        return self.exercise.setup

    @property
    def label(self) -> str:
        return self.exercise.label or str(self.number)

    def option(self, name: str) -> Any:
        return self.setup.options.get(name)

    @cached_property
    def example(self) -> Case:
        return self.cases.take(0)

    @property
    def spec(self) -> RobotSpec:
        if self.setup.robot is None:
            raise AttributeError("this task was declared to need no robot")
        return self.setup.robot

    @property
    def has_arm(self) -> bool:
        fixed = self.setup.robot is not None and self.setup.robot.model is not None
        return fixed and self.exercise.task.needs != "nothing"

    @property
    def arm(self) -> Arm:
        if not self.has_arm:
            raise NoClosedForm
        if self.spec not in self.shared.arms:
            self.shared.arms[self.spec] = Arm(self.spec)
        return self.shared.arms[self.spec]

    def is_first(self, *topic: Hashable) -> bool:
        """Whether this exercise is the one to derive `topic`. If not, it refers to that one."""
        key = (self.setup.robot, *topic)
        if key not in self.shared.derived_in:
            self.shared.derived_in[key] = self.number
            return True
        if self.shared.derived_in[key] != self.number:
            self.refers_to.append(self.shared.derived_in[key])
        return False

    def components(self, name: str) -> list[Node]:
        """Symbols for the entries of one of the task's inputs."""
        return list(map(formulas.name, self._component_names().get(name, [name])))

    def _component_names(self) -> dict[str, list[str]]:
        joints, rows = range(1, self.cases.q.shape[-1] + 1), self.setup.rows
        return {
            "qdot": [f"qdot{k}" for k in joints],
            "qddot": [f"qddot{k}" for k in joints],
            "torques": [f"tau{k}" for k in joints],
            "velocity": [_VELOCITY[row] for row in rows],
            "wrench": [_WRENCH[row] for row in rows],
        }

    @cached_property
    def notation(self) -> Notation:
        symbols = {}
        for k, joint in enumerate(self.arm.joints, start=1):
            letter, _, index = self.arm.notation.spelled(formulas.name(joint)).partition("_{")
            for dots in ("dot", "ddot"):
                symbols[f"q{dots}{k}"] = rf"\{dots}{{{letter}}}" + (f"_{{{index}" if index else "")
        return replace(self.arm.notation, symbols=symbols)

    @property
    def values(self) -> dict[str, Array]:
        """Of every symbol, in the exercise's cases."""
        values = self.arm.values(self.cases.q, self.cases.params)
        for name, components in self._component_names().items():
            if name in self.cases.inputs:
                if values.keys() & components:
                    raise NoClosedForm  # a param has the name of one of them
                values |= zip(components, self.cases[name].T, strict=True)
        return values

    def checked(self, matrix: Matrix, expected: Any) -> Matrix:
        """`matrix`, once it gives `expected` on the exercise's cases."""
        values = self.values
        expected, returns = np.array(expected), self.exercise.task.returns_for(self.setup)
        if returns.meaning == "angles":  # whole turns make no difference
            found = formulas.evaluated(matrix, values, len(expected)).reshape(expected.shape)
            turns = np.round((found - expected) / (2 * np.pi))
            expected[:, returns.angular] += 2 * np.pi * turns[:, returns.angular]
        # An inverse magnifies the error of a rounded angle.
        return self.notation.checked(matrix, values, expected, 60 * self.arm.tolerance)

    @cached_property
    def formula(self) -> Matrix | None:
        """The answer in closed form, checked against the task's own answers."""
        if self.entry is None or self.entry.formula is None:
            return None
        try:
            if not self.entry.is_unique:
                return self.entry.formula(self)
            return self.checked(self.entry.formula(self), answers(self.exercise.task, self.cases))
        except NoClosedForm:
            return None

    @property
    def symbol(self) -> str:
        symbol = self.entry.symbol if self.entry else ""
        return symbol if isinstance(symbol, str) else symbol(self)

    def shown(self, *named: tuple[str, Matrix]) -> Maths:
        """Formulas with their symbols, and what the letters in them stand for."""
        lines = [line for pair in named for line in equations(self.notation, *pair)]
        return Maths(*lines, *definitions(self.notation, (matrix for _, matrix in named)))

    def result(self) -> list[Block]:
        """The answer's formula, where it is short enough."""
        try:
            if self.formula is not None:
                return [self.shown((self.symbol, self.formula))]
        except NoClosedForm:
            pass
        if not self.has_arm:
            return []
        return [message("There is no short closed form here. The example gives the numbers.")]
