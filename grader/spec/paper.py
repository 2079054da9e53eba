"""The keys of an exercise that is answered on paper: `at`, `digits` and `symbols`."""

from __future__ import annotations

import re
from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from typing import Any

import numpy as np

from grader.errors import suggestion
from grader.files.problems import Place
from grader.model.setup import Setup
from grader.model.symbols import Symbols
from grader.model.units import Units
from grader.spec import fields
from grader.spec.fields import Invalid
from grader.spec.schema import ExerciseKeys
from grader.tasks.api import Task, Unsuitable
from grader.tasks.arguments import default_arguments, possible_arguments
from grader.tasks.case import Case
from grader.tasks.dimensions import OTHERS
from grader.tasks.points import case_at
from grader.tasks.sampling import depends_on
from reference.errors import ModelError

_DEFAULT_DIGITS, _MOST_DIGITS = 3, 10
_RATES = ("qdot", "velocity")
_HAS_A_UNIT = re.compile(r"deg|°|[mc]m\b")


@dataclass(frozen=True, eq=False)
class Point:
    """Where an exercise asks for numbers."""

    case: Case
    values: Mapping[str, Any]  # numbers, or nested lists of them
    written: Mapping[str, str] = field(default_factory=dict)  # as students are told them


def read_point(keys: ExerciseKeys, task: Task, setup: Setup, place: Place) -> Point | None:
    if keys.at is None:
        return None
    place, before = place / "at", len(place.problems)
    if keys.args is not None:
        place.report("at gives every value, so there are no args")
    if task.grades_file or task.by_hand or task.in_all_symbols:
        place.report(f"the task {task.name} takes no at")
    elif setup.robot and setup.robot.random:
        place.report("at needs one fixed robot, not a random one")
    possible, values = possible_arguments(task, setup), {}
    for name, value in keys.at.items():
        try:
            if name not in possible:
                hint = suggestion(name, possible, else_list=True)
                raise Invalid(f"is no joint, param or input.{hint}")
            if _is_in_any_unit(task) and _ends_in_a_unit(value):
                raise Invalid("takes no unit: the answer is in the unit of the numbers given")
            is_word = possible[name].annotation == "str"
            values[name] = value if is_word else _numbers(value, possible[name].annotation)
        except Invalid as error:
            (place / name).report(f'"{name}" in at {error}')
    if len(place.problems) > before:
        return None
    try:
        if lacking := [
            name for name in _needed(task, setup, values) if depends_on(task, setup, name)
        ]:
            place.report(f"at leaves out {', '.join(lacking)}, which the answer depends on")
            return None
        case = case_at(task, setup, values)
    except (Unsuitable, ModelError, KeyError, ValueError) as error:
        place.report(f"the task {task.name} cannot be set here: {error}")
        return None
    inputs, written = [item.name for item in task.inputs_for(setup)], {}
    for name, value in keys.at.items():
        scale = np.broadcast_to(possible[name].scale, np.shape(values[name])).tolist()
        is_described = name in inputs and name not in _RATES  # with its unit, in the handout
        written[name] = _written(name, value, scale, {} if is_described else _signs(setup.units))
    return Point(case, values, written)


def read_digits(keys: ExerciseKeys, has_arguments: bool, place: Place) -> int | None:
    if keys.digits is not None and has_arguments and keys.at is None:
        (place / "digits").report("digits needs at: a formula is not rounded")
    if keys.digits is not None and not 0 <= keys.digits <= _MOST_DIGITS:
        (place / "digits").report(f"digits must be from 0 to {_MOST_DIGITS}")
    if keys.digits is not None and keys.tolerance:
        (place / "digits").report("give digits or tolerance, not both")
    return _DEFAULT_DIGITS if keys.digits is None and keys.at is not None else keys.digits


def _is_in_any_unit(task: Task) -> bool:
    """As a trajectory is. Nothing would tell a student that from 15° to 75° wants radians."""
    return task.dimensions.get(OTHERS) == "number"


def _ends_in_a_unit(value: Any) -> bool:
    if isinstance(value, list):
        return any(map(_ends_in_a_unit, value))
    return bool(re.search(r"(deg|°|[mc]m)(\s*/\s*s)?$", str(value)))


def _numbers(value: Any, annotation: str) -> Any:
    if isinstance(value, list) and annotation not in ("float", "int"):
        return [_numbers(item, annotation) for item in value]
    return fields.number(re.sub(r"\s*/\s*s$", "", value) if isinstance(value, str) else value)


def _signs(units: Units) -> dict[float, str]:
    return {units.per_metre: f" {units.length}", units.per_radian: "°"}


def _written(name: str, value: Any, scale: Any, signs: Mapping[float, str]) -> str:
    """A bare number of the spec is in metres or radians, and is shown in the student's units."""
    if isinstance(value, list):
        items = (_written(name, *pair, signs) for pair in zip(value, scale, strict=True))
        return f"[{', '.join(items)}]"
    per_second = "/s" if name in _RATES else ""
    if scale != 1 and not _HAS_A_UNIT.search(value):
        unit = signs[scale] + per_second if scale in signs else ""
        return f"{_numbers(value, 'float') * scale:.10g}{unit}"
    return re.sub(r"\s*(?:deg|°)(?:\s*/\s*s)?$", f"°{per_second}", str(value))


def _needed(task: Task, setup: Setup, given: Mapping[str, Any]) -> list[str]:
    names = [argument.name for argument in default_arguments(task, setup)]
    joints = setup.robot.model.joint_names if setup.robot and setup.robot.model else ()
    if "q" in names and "q" not in given and set(joints) & set(given):
        names[:1] = joints
    return [name for name in names if name not in given]


def with_aliases(symbols: Symbols, given: Mapping[str, Any], place: Place | None) -> Symbols:
    """`given` maps a new name to a symbol, or a symbol to new names.

    Without a `place`, it is meant for many exercises, and what fits none here is passed over.
    """
    aliases, known = dict(symbols.aliases), symbols.names
    for key, value in given.items():
        written = value if isinstance(value, list) else [value]
        if key in known and not set(written) & set(known):
            aliases |= dict.fromkeys(written, key)
        elif key not in known and len(written) == 1 and written[0] in known:
            aliases[key] = written[0]
        elif place is not None:
            (place / "symbols" / key).report(
                f'symbols must pair a new name with a joint, param or input, and "{key}" does '
                f"not. Those are: {', '.join(known)}"
            )
    return replace(symbols, aliases=aliases)


def report_unused(given: Mapping[str, Any], users: list[Symbols], place: Place) -> None:
    """For the `symbols` of a robot or of the assignment."""
    paired = {name for symbols in users for pair in symbols.aliases.items() for name in pair}
    for key in given:
        if users and key not in paired:
            (place / "symbols" / key).report(
                f'symbols must pair a new name with a joint, param or input, and "{key}" does not'
            )
