"""Elementary transforms, DH tables and screw lists, each compiled to steps."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Iterable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import replace
from typing import Any, TypeAlias

import numpy as np

from reference.arrays import Array
from reference.chain import AXES, Step, as_vector, placement_steps
from reference.errors import ModelError, require_choice
from reference.expression import ZERO, Expression
from reference.expression_syntax import CONSTANTS, FUNCTIONS
from reference.transforms import order_rows, rotation_to_rpy, skew

#: Rows of numbers or expressions.
Table: TypeAlias = Iterable[Iterable[Any]]
#: A chain text without joints, or a 4x4 matrix whose last column may hold expressions.
Placement: TypeAlias = str | Table

MAX_STEPS = 1000
DH_KEYS = ("a", "alpha", "d", "theta")
# Axes and rotations typed to three decimals (0.707) are meant to be exact, and are made so.
_TYPED = 2e-3
_OPENING = re.compile(r"[\s*@·,]*([RrTt])([xyzXYZ])\s*\(")
_DH_STEPS = {"theta": (True, "z"), "d": (False, "z"), "a": (False, "x"), "alpha": (True, "x")}


def chain_steps(text: str, joints: Sequence[str] | None) -> tuple[list[Step], list[str]]:
    """The steps and joint names of a text such as "Rz(q1) Tx(l1)"."""
    if not isinstance(text, str):
        raise ModelError('a chain must be a text such as "Rz(q1) Tx(0.5)"')
    steps: list[Step] = []
    text, position = text.strip(), 0
    while position < len(text):
        opening = _OPENING.match(text, position)
        if not opening:
            raise ModelError(
                f'cannot read the chain at "{text[position:].strip()[:20]}": '
                "expected Rx, Ry, Rz, Tx, Ty or Tz with an amount in parentheses"
            )
        if len(steps) == MAX_STEPS:
            raise ModelError(f"a chain may have at most {MAX_STEPS} steps")
        position = _after_parenthesis(text, opening)
        amount = Expression.parse(text[opening.end() : position - 1])
        steps.append(Step(opening[1] in "Rr", AXES[opening[2].lower()], amount))
    names = _joint_names(joints, steps)
    return [_take_joints(step, names) for step in steps], names


def fixed_steps(placement: Placement | None, what: str) -> list[Step]:
    """The steps of a base, tool or home pose."""
    if placement is None:
        return []
    with _within(what):
        if isinstance(placement, str):
            return chain_steps(placement, [])[0]
        rows = [_expressions(row) for row in _listed(placement, "the matrix")]
        if [len(row) for row in rows] != [4] * 4:
            raise ModelError("expected a chain text or a 4x4 matrix")
        if [entry.constant for entry in rows[3]] != [0, 0, 0, 1]:
            raise ModelError("the last row must be 0 0 0 1")
        rotation = np.array([_numbers(row[:3], "the rotation") for row in rows[:3]])
        left, stretch, right = np.linalg.svd(rotation)
        if np.abs(stretch - 1).max() > _TYPED or np.linalg.det(rotation) < 0:
            raise ModelError("the upper left 3x3 block is not a rotation")
        if np.abs(stretch - 1).max() > 1e-14:
            rotation = left @ right
        return placement_steps([row[3] for row in rows[:3]], rotation_to_rpy(rotation))


def dh_steps(
    rows: Table, joints: Sequence[str] | None, modified: bool, types: str | None
) -> tuple[list[Step], list[str]]:
    """The steps and joint names of a DH table. A frame stands after each row that moves."""
    table = []
    for number, row in enumerate(_listed(rows, "the DH table"), start=1):
        with _within(f"DH row {number}"):
            table.append(_dh_row(row))
    if types is not None:
        joints = _add_dh_joints(table, types.upper(), joints)
    keys = ("alpha", "a", "theta", "d") if modified else ("theta", "d", "a", "alpha")
    groups = [
        [Step(_DH_STEPS[key][0], AXES[_DH_STEPS[key][1]], entries[key]) for key in keys]
        for entries in table
    ]
    names = _joint_names(joints, [step for group in groups for step in group])
    steps: list[Step] = []
    for number, group in enumerate(groups, start=1):
        with _within(f"DH row {number}"):
            group = [_take_joints(step, names) for step in group]
        steps += [step for step in group if step.joints or not step.offset.is_zero]
        if any(step.joints for step in group):
            steps[-1] = replace(steps[-1], link=f"link{number}")
    return steps, names


def screw_steps(
    screws: Table, home: Placement, frame: str, order: str, joints: Sequence[str] | None
) -> tuple[list[Step], list[str]]:
    """The steps and joint names of a product of exponentials."""
    require_choice("the frame", frame, ("space", "body"))
    rows, linear_first = _listed(screws, "the screws"), order_rows(order)
    names = _given_names(joints, len(rows), "screws")
    steps: list[Step] = []
    here = [ZERO] * 3
    for index, row in enumerate(rows):
        with _within(f"screw {index + 1}"):
            entries = _expressions(row)
            if len(entries) != 6:
                raise ModelError(f"expected 6 entries, not {len(entries)} (one screw a row)")
            entries = [entries[k] for k in linear_first]
            point, motions = _screw_motions(entries[:3], entries[3:], index)
        if point is not None:
            steps += _shift(here, point)
            here = point
        steps += motions
    steps += _shift(here, [ZERO] * 3)
    ending = fixed_steps(home, "the home pose")
    return (steps + ending if frame == "space" else ending + steps), names


def _screw_motions(
    linear: list[Expression], angular: list[Expression], index: int
) -> tuple[list[Expression] | None, list[Step]]:
    """A point on the screw's axis (None for a slide), and the motions at that point."""
    omega = _numbers(angular, "the angular part")
    turns = bool(omega.any())
    direction = omega if turns else _numbers(linear, "the direction of a prismatic joint")
    length = float(np.linalg.norm(direction))
    if abs(length - 1) > _TYPED:
        what = "the angular part" if turns else "with no angular part, the linear part"
        raise ModelError(f"{what} must have length 1, not {length:.4g} (is the order right?)")
    axis = as_vector(direction / length)
    motions = [Step(turns, axis, ZERO, ((index, 1.0),))]
    if not turns:
        return None, motions
    pitch = Expression.combine(zip(omega / length**2, linear, strict=True)).constant
    if pitch is None:
        raise ModelError("the pitch ω·v must be a number, but it depends on a param")
    if abs(pitch) > 1e-12:
        motions.append(Step(False, axis, ZERO, ((index, pitch),)))
    point = [Expression.combine(zip(row, linear, strict=True)) for row in skew(omega / length**2)]
    return point, motions


def _shift(start: list[Expression], end: list[Expression]) -> list[Step]:
    pairs = zip(start, end, strict=True)
    return placement_steps([Expression.combine([(1, to), (-1, source)]) for source, to in pairs])


def _dh_row(row: Any) -> dict[str, Expression]:
    if isinstance(row, Mapping):
        for key in row:
            require_choice("a key", key, DH_KEYS)
        return {key: Expression.parse(row.get(key, 0)) for key in DH_KEYS}
    entries = _expressions(row)
    if len(entries) != 4:
        raise ModelError(f"expected the 4 entries {', '.join(DH_KEYS)}, not {len(entries)}")
    return dict(zip(DH_KEYS, entries, strict=True))


def _add_dh_joints(
    table: list[dict[str, Expression]], types: str, joints: Sequence[str] | None
) -> list[str]:
    if len(types) != len(table) or set(types) - set("RPF"):
        raise ModelError(f'types "{types}" must be one R, P or F for each of {len(table)} rows')
    moving = [(row, kind) for row, kind in zip(table, types, strict=True) if kind != "F"]
    names = _given_names(joints, len(moving), "moving rows")
    for name, (row, kind) in zip(names, moving, strict=True):
        if any(name in entry.names for entry in row.values()):
            raise ModelError(f'"{name}" is in the table already, so leave out the types')
        row["theta" if kind == "R" else "d"] += Expression(("name", name))
    return names


def _given_names(joints: Sequence[str] | None, count: int, what: str) -> list[str]:
    if joints is None:
        return [f"q{number + 1}" for number in range(count)]
    if len(joints) != count:
        raise ModelError(f"there are {len(joints)} joint names for {count} {what}")
    return _joint_names(joints, [])


def _joint_names(joints: Sequence[str] | None, steps: Iterable[Step]) -> list[str]:
    """The names as given, or else the q1, q2, ... that the steps read."""
    if joints is None:
        used = {name for step in steps for name in step.offset.names}
        numbered = sorted(name for name in used if re.fullmatch("q[0-9]+", name))
        return sorted(numbered, key=lambda name: int(name[1:]))
    if isinstance(joints, str):
        raise ModelError("the joints must be a list of names, not one text")
    for name, count in Counter(joints).items():
        if count > 1:
            raise ModelError(f'the joint "{name}" is listed twice')
        if name in CONSTANTS or name in FUNCTIONS:
            raise ModelError(f'"{name}" is reserved and cannot name a joint')
    return list(joints)


def _take_joints(step: Step, names: list[str]) -> Step:
    """Move the joints from a step's amount into its coefficients."""
    offset, coefficients = step.offset.split(names)
    joints = sorted((names.index(name), value) for name, value in coefficients.items())
    return Step(step.rotation, step.axis, offset, tuple(joints))


def _after_parenthesis(text: str, opening: re.Match[str]) -> int:
    depth = 1
    for position in range(opening.end(), len(text)):
        depth += (text[position] == "(") - (text[position] == ")")
        if depth == 0:
            return position + 1
    raise ModelError(f'a ")" is missing after "{text[opening.start(1) :][:20]}"')


def _listed(values: Any, what: str) -> list[Any]:
    if isinstance(values, str | Mapping) or not isinstance(values, Iterable):
        raise ModelError(f"{what} must be a list")
    listed = list(values)
    if len(listed) > MAX_STEPS:
        raise ModelError(f"{what} may have at most {MAX_STEPS} entries")
    return listed


def _expressions(row: Any) -> list[Expression]:
    return [Expression.parse(entry) for entry in _listed(row, "a row")]


def _numbers(entries: Sequence[Expression], what: str) -> Array:
    for entry in entries:
        if entry.names:
            raise ModelError(f'{what} must be plain numbers, not "{entry.text}"')
    return np.array([entry.constant for entry in entries])


@contextmanager
def _within(place: str) -> Iterator[None]:
    try:
        yield
    except ModelError as error:
        raise ModelError(f"{place}: {error}") from None
