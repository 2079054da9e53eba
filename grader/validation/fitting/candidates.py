"""The keys worth trying. Each function gives the alternatives for one choice."""

from __future__ import annotations

import ast
from collections.abc import Iterator, Mapping, Sequence
from contextlib import suppress
from itertools import product

from grader.files.text import decode_script
from grader.model.units import PER_METRE
from grader.spec.assignment import Exercise
from grader.tasks.arguments import possible_arguments
from grader.validation.fitting.trials import Changes

# Not those such as `limits` or `method`, which would only ask less of the solution.
_CONVENTIONS = ("frame", "order", "kind", "measure", "scalar", "axes", "sequence")
_OPPOSITES = {"joint_torques": "holding_torques", "holding_torques": "joint_torques"}
_MOST_ITEMS = 3  # of a returned tuple
_SPLITS = (
    *(("x", "y"), ("x", "y", "z"), ("x", "y", "yaw"), ("x", "y", "z", "yaw")),
    *(("position", "yaw"), ("position", "rotation"), ("rotation", "position")),
    *(("linear", "angular"), ("angular", "linear"), ("force", "moment"), ("moment", "force")),
)
_SPLIT_INPUTS = ("target", "velocity", "twist", "wrench")


def _each(key: str, values: Sequence[object], current: object = None) -> list[Changes]:
    return [Changes({key: value}) for value in values if value != current]


def methods(exercise: Exercise, files: Mapping[str, bytes]) -> list[Changes]:
    """Calls of the methods that have the exercise's name."""
    calls = []
    for name, content in files.items():
        with suppress(SyntaxError, ValueError):
            tree = ast.parse(decode_script(content) if name.endswith(".py") else "")
            calls += [
                f"{node.name}().{exercise.name}({', '.join(exercise.args)})"
                for node in tree.body
                if isinstance(node, ast.ClassDef)
                and any(getattr(member, "name", "") == exercise.name for member in node.body)
            ]
    return [] if exercise.call else _each("call", calls)


def arguments(exercise: Exercise, own_parameters: Sequence[str]) -> list[Changes]:
    """The solution's own names, where the spec knows them; else with `q` or an input split."""
    possible, args = possible_arguments(exercise.task, exercise.setup), list(exercise.args)
    robot, lists = exercise.setup.robot, [list(own_parameters)]
    for index, name in enumerate(args):
        splits: Sequence[Sequence[str]] = _SPLITS if name in _SPLIT_INPUTS else ()
        if name == "q" and robot and robot.model:
            splits = [robot.model.joint_names]
        lists += [[*args[:index], *split, *args[index + 1 :]] for split in splits]
    known = [names for names in lists if names and set(names) <= possible.keys()]
    return [] if exercise.call else _each("args", known, args)


def forms(exercise: Exercise) -> list[Changes]:
    return _each("pass_as", ("array", "list", "column"), exercise.setup.pass_as)


def items(exercise: Exercise) -> list[Changes]:
    call = exercise.call.text if exercise.call else f"{exercise.name}({', '.join(exercise.args)})"
    return _each("call", [f"{call}[{index}]" for index in range(_MOST_ITEMS)])


def shapes(exercise: Exercise) -> list[Changes]:
    rows = exercise.task.options.get("rows")
    spaces = _each("space", ("xy", "xyz", "se2", "se3"), exercise.setup.space)
    return spaces + (_each("rows", rows.choices, exercise.setup.options["rows"]) if rows else [])


def units(exercise: Exercise) -> list[Changes]:
    own = exercise.setup.units
    found = []
    for angle, length in product(dict.fromkeys([own.angle, "rad", "deg"]), PER_METRE):
        if (length, angle) != (own.length, own.angle):
            found.append({"length": length, "angle": angle})
    # The fewest differences come first, so that a unit which does not matter is left as it is.
    found.sort(key=lambda each: (each["length"] != own.length) + (each["angle"] != own.angle))
    return _each("units", found)


def conventions(exercise: Exercise) -> Iterator[list[Changes]]:
    task, setup = exercise.task, exercise.setup
    for name in _CONVENTIONS:
        if name in task.options:
            yield _each(name, task.options[name].choices, setup.options[name])
    if task.name in _OPPOSITES:
        yield _each("task", [_OPPOSITES[task.name]])
    if setup.robot and setup.robot.notation == "dh":
        yield [Changes(robot={"convention": "standard" if setup.robot.modified_dh else "modified"})]


def combinations(choices: Sequence[Sequence[Changes]]) -> list[Changes]:
    """At most one from each, the fewest keys first."""
    combined = [Changes()]
    for alternatives in choices:
        combined += [earlier | each for earlier in combined for each in alternatives]
    return sorted(combined, key=len)
