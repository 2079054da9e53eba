"""How a task is declared. Built-in and custom tasks use the same `task` decorator."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any, Literal

from grader.model.key import Returns
from grader.model.setup import Setup
from grader.tasks.case import Case
from grader.tasks.draw import Draw, Input
from grader.wording.messages import Text

DEFAULT_TOLERANCE = 2e-4  # relative to the size of the answer


class Unsuitable(Exception):
    """This task cannot be set on this robot or with these options; the message says why."""


@dataclass(frozen=True)
class Option:
    """A key that an exercise may set: one of `choices`, or else a value of type `kind`."""

    text: str
    default: Any = None
    choices: tuple[str, ...] = ()
    kind: Literal["positive", "count", "text", "texts", "numbers", "list"] = "positive"


@dataclass(frozen=True, eq=False, kw_only=True)
class Task:
    name: str
    summary: str
    answer: Callable[[Case], Any]
    returns: Returns | Callable[[Setup], Returns]
    inputs: Sequence[Input] | Callable[[Setup], Sequence[Input]] = ()
    options: Mapping[str, Option] = field(default_factory=dict)
    # Hints by id: for mistakes of its own, and where the catalogue's hint does not fit this task.
    mistakes: Mapping[str, Text] = field(default_factory=dict)
    accepts: Callable[[Case, Any], bool] | None = None
    any_length: bool = False  # `accepts` takes any number of entries, or of rows
    # For `units`: what each input and the "answer" measure. See grader.tasks.dimensions.
    dimensions: Mapping[str, Any] = field(default_factory=dict)
    # "fixed robot" rules out `random:` robots.
    needs: Literal["robot", "fixed robot", "mechanism", "nothing"] = "robot"
    takes_q: bool = True
    takes_params: bool = True
    batched: bool = False  # `answer` and `usable` take many cases at once, on a first axis
    draw: Callable[[Draw], Case] | None = None
    usable: Callable[[Case], Any] | None = None  # false where the answer is ill-conditioned
    edge_kinds: Callable[[Case], list[str]] | None = None  # see grader.tasks.edge_cases
    pass_share: Callable[[Setup], float] = lambda setup: 1.0  # where the exercise sets none
    data: Callable[[Case], Mapping[str, Any]] | None = None  # what the meaning needs
    check: Callable[[Setup], None] | None = None  # raises Unsuitable
    tolerance: float | Callable[[Setup], float] = DEFAULT_TOLERANCE
    # Its `row_units` only keep joints of unlike size apart, so four decimals suit all or none.
    sized_by_joint: bool = False
    # Caps that size (of the answer's first unit), where most of it is an offset that says nothing.
    size_at_most: Callable[[Case], Any] | None = None
    # Whether the answer still holds once an input from `draw` is changed: `args` may then omit it.
    outlives_draw: Callable[[Setup], bool] = lambda setup: False
    practice_cases: int = 8
    most_cases: int | None = None  # caps the hidden cases, where judging one is slow
    # May a wrong sign, length or angle of the robot explain a wrong answer?
    robot_mistakes: bool | Callable[[Setup], bool] = True
    # For `follows-from`: what this answer is to others.
    provides: Literal[
        "", "position", "planar", "pose", "frames", "jacobian", "mass matrix", "coriolis", "gravity"
    ] = ""
    linear_in_lengths: bool = False  # the answer is a sum of one term for each length, and cheap
    grades_file: bool = False
    solution: str = ""  # of a custom task, for `kinegrade solve`: the body of a right function
    in_all_symbols: bool = False  # the answer is probed, so the exercise takes no `args` or `at`
    # For `at`, where `draw` makes inputs and answer together: makes the answer fit given inputs.
    at_inputs: Callable[[Case], Case] | None = None
    has_working: bool = False  # as an `answer:`, the last entry is enough; the others lead to it
    by_hand: bool = False  # a person marks it
    handout_shows: Literal["", "link frames", "masses", "inertias"] = ""  # besides the robot

    def inputs_for(self, setup: Setup) -> Sequence[Input]:
        return self.inputs(setup) if callable(self.inputs) else self.inputs

    def tolerance_for(self, setup: Setup) -> float:
        return self.tolerance(setup) if callable(self.tolerance) else self.tolerance

    def has_robot_mistakes(self, setup: Setup) -> bool:
        chosen = self.robot_mistakes
        return setup.robot is not None and (chosen(setup) if callable(chosen) else chosen)

    def returns_for(self, setup: Setup) -> Returns:
        return self.returns(setup) if callable(self.returns) else self.returns


def task(
    *, returns: Text | Returns | Callable[[Setup], Returns], **settings: Any
) -> Callable[[Callable[[Case], Any]], Task]:
    """Turn a function that gives the right answer for a case into a task of the same name.

    `settings` are the fields of `Task`. The first line of the docstring is the task's summary.
    """

    def declare(answer: Callable[[Case], Any]) -> Task:
        summary = (answer.__doc__ or answer.__name__).strip().splitlines()[0]
        described = Returns(text=returns) if isinstance(returns, Text) else returns
        named = {"name": answer.__name__, "summary": summary, **settings}
        inputs = named.get("inputs", ())
        if not callable(inputs) and any(item.compute for item in inputs):
            named.setdefault("draw", Draw.generic)  # so that no input is varied on its own
        if named.get("any_length") and not named.get("accepts"):
            raise TypeError("any_length needs accepts, to judge such an answer")
        return Task(answer=answer, returns=described, **named)

    return declare


def tasks_in(namespace: Mapping[str, Any]) -> dict[str, Task]:
    """The tasks that a module declares."""
    return {value.name: value for value in namespace.values() if isinstance(value, Task)}
