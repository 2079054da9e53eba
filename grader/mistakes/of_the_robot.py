"""Mistakes in the model of the robot: a wrong sign, zero, length or unit.

Each is a linear map on x = (q, params, one variable for each fixed offset, 1). So they compose
by multiplication, and thousands of combinations run through a task as one batch.
"""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import combinations, pairwise, permutations

import numpy as np

from grader.model.arrays import Array, Indices
from grader.model.case import CaseData, SomeCase
from grader.model.mistake import Mistake
from grader.model.robots import RobotSpec
from grader.model.units import Units
from grader.wording.messages import Message, Text, message
from reference import Robot
from reference.expression import Expression

ONE = "1"
_MOST_CONFUSED = 6  # lengths; the pairs of more would crowd out commoner mistakes
Changes = Mapping[str, Mapping[str, float]]  # variable -> its mistaken value, as a sum of terms


@dataclass(frozen=True)
class Edit:
    mistake: Mistake
    changes: Changes
    # Whether a Jacobian is the derivative of the mistaken model, or the right formula fed with
    # mistaken values.
    differentiated: bool = False
    moves: bool = True  # false where the arm stands right, and only its Jacobian is mistaken
    general: bool = False  # it names no joint or link, so it applies to a random robot too
    link: Text = ""  # set where it removes one length, whose term can then be edited alone
    unit: float = 1.0  # by which it multiplies every length
    of_one_step: bool = False


def _edit(
    mistake_id: str, symptom: Message, rarity: float, changes: Changes, general: bool = False
) -> Edit:
    return Edit(Mistake(mistake_id, symptom, rarity), changes, general=general)


def _scaled(names: list[str], factor: float, shift: float = 0.0) -> Changes:
    return {name: {name: factor, ONE: shift} for name in names}


def _variable(step: int) -> str:
    return f"step__{step}"


def _parallel_runs(case: CaseData) -> list[dict[str, float]]:
    """Successive revolute joints with parallel axes, each with its sign against the first."""
    robot = case.robot
    runs: list[dict[str, float]] = []
    probe = np.sqrt(np.arange(2, robot.dof + 2)) % 1 + 0.3
    axes = robot.jacobian(probe, {name: v[0] for name, v in case.params.items()})[3:].T
    leader = np.zeros(3)
    for joint in np.flatnonzero(robot.revolute):
        alignment = float(axes[joint] @ leader)
        if abs(abs(alignment) - 1) > 1e-9:
            leader, alignment = axes[joint], 1.0
            runs.append({})
        runs[-1][robot.joint_names[joint]] = round(alignment)
    return runs


def _absolute_angle_edits(runs: list[dict[str, float]]) -> Iterator[Edit]:
    absolute = {b: {b: 1.0, a: -run[a] * run[b]} for run in runs for a, b in pairwise(run)}
    symptom = message(
        "It behaves as if each link's direction depended on its own joint angle alone."
    )
    yield _edit("absolute-angles", symptom, 0.8, absolute, general=True)
    for run in (run for run in runs if len(run) > 2):
        names = list(run)
        for index, name in enumerate(names[1:], start=1):
            for dropped in {index, index - 1} - {0}:
                lost = {earlier: run[earlier] for earlier in names[:dropped]}
                changes = {name: {name: 1.0, **{k: -s * run[name] for k, s in lost.items()}}}
                for after in names[index + 1 : index + 2]:
                    changes[after] = {after: 1.0, **{k: s * run[after] for k, s in lost.items()}}
                symptom = message(
                    "It behaves as if the direction of {joint}'s link left out {others}.",
                    joint=name,
                    others=list(lost),
                )
                yield _edit("absolute-angles", symptom, 1.4, changes)


def _sin_cos_edits(runs: list[dict[str, float]], turning: list[str]) -> Iterator[Edit]:
    def in_formula(chosen: list[dict[str, float]]) -> Changes:
        return {
            name: {name: -1.0, ONE: np.pi / 2 if index == 0 else 0.0}
            for run in chosen
            for index, name in enumerate(run)
        }

    def swapped_for(*joints: str) -> Message:
        return message(
            "It behaves as if sin and cos had changed places for {joints}.", joints=joints
        )

    everywhere = message("It behaves as if sin and cos had changed places.")
    yield _edit("sin-cos-swapped", everywhere, 0.9, in_formula(runs), general=True)
    yield _edit("sin-cos-swapped", everywhere, 1.1, _scaled(turning, -1, np.pi / 2), general=True)
    for run in runs:
        if len(runs) > 1 and len(run) > 1:
            yield _edit("sin-cos-swapped", swapped_for(*run), 1.2, in_formula([run]))
    for name in turning:
        yield _edit("sin-cos-swapped", swapped_for(name), 1.5, _scaled([name], -1, np.pi / 2))


def _unit_edits(names: list[str], turning: list[str]) -> Iterator[Edit]:
    degree = np.pi / 180
    symptom = message("It behaves as if the joint angles were in degrees.")
    yield _edit("degrees-input", symptom, 0.6, _scaled(turning, degree), general=True)
    symptom = message("It behaves as if all of q were in degrees.")
    yield _edit("degrees-input", symptom, 1.2, _scaled(names, degree), general=True)
    for name in turning:
        symptom = message("It behaves as if {joint} alone were in degrees.", joint=name)
        yield _edit("degrees-input", symptom, 2.5, _scaled([name], degree))
    symptom = message(
        "It behaves as if the joint angles were converted to degrees before sin and cos."
    )
    yield _edit("degrees-conversion", symptom, 0.6, _scaled(turning, 1 / degree), general=True)
    symptom = message("It behaves as if all of q were converted to degrees before sin and cos.")
    yield _edit("degrees-conversion", symptom, 1.2, _scaled(names, 1 / degree), general=True)
    for name in turning:
        symptom = message(
            "It behaves as if {joint} alone were converted to degrees before sin and cos.",
            joint=name,
        )
        yield _edit("degrees-conversion", symptom, 2.5, _scaled([name], 1 / degree))


def stood_for(wrong: Text, right: Text) -> Message:
    return message(
        "It behaves as if {wrong} stood where {right} belongs.", wrong=wrong, right=right
    )


def _exchanged(first: str, second: str) -> tuple[Message, Changes]:
    symptom = message(
        "It behaves as if {first} and {second} had changed places.", first=first, second=second
    )
    return symptom, {first: {second: 1}, second: {first: 1}}


def _index_edits(names: list[str]) -> Iterator[Edit]:
    for (i, first), (j, second) in permutations(enumerate(names), 2):
        rarity = 1.2 + 0.4 * (abs(i - j) - 1) + 0.1 * len(names)
        if abs(i - j) <= 3:
            yield _edit("joint-swapped", stood_for(second, first), rarity, {first: {second: 1}})
        if 0 < j - i <= 3:
            symptom, exchange = _exchanged(first, second)
            yield _edit("joint-swapped", symptom, rarity + 0.1, exchange)
    symptom = message("It behaves as if each joint were read one place too early in q.")
    yield _edit("joint-swapped", symptom, 1.6, {b: {a: 1.0} for a, b in pairwise(names)})
    symptom = message("It behaves as if each joint were read one place too late in q.")
    yield _edit("joint-swapped", symptom, 1.6, {a: {b: 1.0} for a, b in pairwise(names)})


def reversed_joint(name: str, turns: bool) -> Message:
    if turns:
        return message("It behaves as if {joint} turned the other way.", joint=name)
    return message("It behaves as if {joint} slid the other way.", joint=name)


def _joint_edits(case: CaseData) -> Iterator[Edit]:
    robot = case.robot
    names = list(robot.joint_names)
    turning = [name for name, turns in zip(names, robot.revolute, strict=True) if turns]
    runs = _parallel_runs(case)
    # Units come first, as a student converts before doing anything else.
    yield from _unit_edits(names, turning)
    yield from _index_edits(names)
    yield from _absolute_angle_edits(runs)
    yield from _sin_cos_edits(runs, turning)
    for name in names:
        yield _edit("joint-sign", reversed_joint(name, name in turning), 0.8, _scaled([name], -1))
    symptom = message("It behaves as if every joint turned the other way.")
    yield _edit("joint-sign", symptom, 1.0, _scaled(turning, -1), general=True)
    minus = [names[joint] for step in robot.steps for joint, rate in step.joints if rate < 0]
    for group in (minus, *(list(run) for run in runs if len(run) < len(turning))):
        if len(group) > 1:
            symptom = message("It behaves as if {joints} moved the other way.", joints=group)
            yield _edit("joint-sign", symptom, 0.9, _scaled(group, -1))
    for name in turning:
        quarter = message(
            "It behaves as if {joint} were measured from a zero that is a quarter turn away.",
            joint=name,
        )
        half = message(
            "It behaves as if {joint} were measured from a zero that is a half turn away.",
            joint=name,
        )
        for shift, symptom, rarity in ((1, quarter, 1.1), (-1, quarter, 1.1), (2, half, 1.5)):
            yield _edit("joint-offset", symptom, rarity, _scaled([name], 1, shift * np.pi / 2))


def offset_name(robot: Robot, index: int, spec: RobotSpec | None, units: Units) -> Text:
    """What the handout calls a step's offset, with its place where that alone is unclear."""
    step = robot.steps[index]
    size = step.offset.constant
    name: Text = step.offset.text.lstrip("-")
    if size is not None and spec is not None and spec.hides(angle=step.rotation):
        name = message("the fixed turn") if step.rotation else message("the fixed offset")
    elif size is not None and step.rotation:
        name = message("the fixed turn of {angle}", angle=f"{np.degrees(abs(size)):.4g}°")
    elif size is not None:
        name = message("the offset of {length}", length=units.length_text(abs(size)))
    twins = [
        other
        for other in robot.steps
        if other.offset in (step.offset, -step.offset) and other.rotation == step.rotation
    ]
    if len(twins) == 1 and size is None:
        return name
    before = [joint for other in robot.steps[: index + 1] for joint, _ in other.joints]
    if before:
        return message("{offset} after {joint}", offset=name, joint=robot.joint_names[before[-1]])
    return message("{offset} at the base", offset=name)


def left_out(offset: Text) -> Message:
    return message("It behaves as if {offset} were left out.", offset=offset)


def went_the_other_way(offset: Text) -> Message:
    return message("It behaves as if {offset} went the other way.", offset=offset)


def unit_factors(units: Units) -> list[float]:
    """By how much lengths in another unit are off, the likeliest first."""
    return [1000.0, 100.0, 0.001] if units.length == "m" else [*units.others(), units.per_metre]


def lengths_scaled(factor: float, units: Units) -> Message:
    if units.length != "m" and factor in units.others():
        return message(
            "It behaves as if lengths were in {yours}, not in {right}.",
            yours=units.others()[factor],
            right=units.length_name,
        )
    if factor > 1:
        return message(
            "It behaves as if every length were {factor:g} times too large.", factor=factor
        )
    return message(
        "It behaves as if every length were {factor:g} times too small.", factor=1 / factor
    )


def _offset_edits(case: CaseData) -> Iterator[Edit]:
    robot = case.robot
    offsets = [k for k, step in enumerate(robot.steps) if not step.offset.is_zero]
    shifts = [k for k in offsets if not robot.steps[k].rotation]
    turns = [k for k in offsets if robot.steps[k].rotation]
    moving = [k for k, step in enumerate(robot.steps) if step.joints]
    # The fixed steps of a screw list stand on no handout. A changed robot covers them.
    named = [] if case.setup.robot and case.setup.robot.notation == "screws" else offsets
    for k in named:
        name, variable = offset_name(robot, k, case.setup.robot, case.setup.units), _variable(k)
        if k in turns and k in moving:
            yield _edit("joint-offset", left_out(name), 0.9, {variable: {}})
            continue
        if k in turns:
            yield _edit("link-missing", left_out(name), 1.3, {variable: {}})
        else:
            yield replace(_edit("link-missing", left_out(name), 0.9, {variable: {}}), link=name)
        yield _edit("link-sign", went_the_other_way(name), 1.2, _scaled([variable], -1))
    symptom = message(
        "It behaves as if the fixed angles were typed in degrees, and passed to sin and cos as "
        "they are."
    )
    in_degrees = _scaled([_variable(k) for k in turns], 180 / np.pi)
    yield _edit("degrees-conversion", symptom, 1.2, in_degrees, general=True)
    symptom = message("It behaves as if each joint's value replaced its offset.")
    for chosen in (offsets, turns):
        zeros: Changes = {_variable(k): {} for k in chosen if k in moving}
        yield _edit("joint-offset", symptom, 1.2, zeros, general=True)
    symptom = message("It behaves as if everything after the last joint were left out.")
    gone: Changes = {_variable(k): {} for k in offsets if k > moving[-1]}
    yield _edit("link-missing", symptom, 1.1, gone, general=True)
    symptom = message("It behaves as if everything before the first joint were left out.")
    gone = {_variable(k): {} for k in offsets if k < moving[0]}
    yield _edit("link-missing", symptom, 1.1, gone, general=True)
    yield from _length_edits(case, shifts, confusable=bool(named))


def _length_edits(case: CaseData, shifts: list[int], confusable: bool) -> Iterator[Edit]:
    robot, spec, units = case.robot, case.setup.robot, case.setup.units
    lengths = [_variable(k) for k in shifts]
    sliding = [robot.joint_names[joint] for joint in np.flatnonzero(~robot.revolute)]
    for factor, rarity in zip(unit_factors(units), (1.0, 1.6, 1.8), strict=True):
        symptom = lengths_scaled(factor, units)
        for rarer, names in enumerate((lengths + sliding, lengths)):
            mistake = Mistake("scale", symptom, rarity + rarer)
            yield Edit(mistake, _scaled(names, factor), general=True, unit=factor)
    typed = {k: size for k in shifts if (size := robot.steps[k].offset.constant) is not None}
    if not confusable or len(typed) > _MOST_CONFUSED:
        return
    for a, b in permutations(typed, 2):
        symptom = stood_for(offset_name(robot, b, spec, units), offset_name(robot, a, spec, units))
        changes = {_variable(a): {_variable(b): np.sign(typed[a] * typed[b])}}
        yield Edit(Mistake("parameter-swapped", symptom, 1.6), changes, of_one_step=True)


def _param_edits(case: CaseData) -> Iterator[Edit]:
    names = list(case.params)[:10]
    in_chain = set(case.robot.param_names)
    for first, second in permutations(names, 2):
        if (first in in_chain) == (second in in_chain):
            rarity = 0.8 + 0.2 * abs(names.index(first) - names.index(second))
            yield _edit("parameter-swapped", stood_for(second, first), rarity, {first: {second: 1}})
    for first, second in combinations(names, 2):
        if (first in in_chain) == (second in in_chain):
            symptom, exchange = _exchanged(first, second)
            yield _edit("parameter-swapped", symptom, 1.2, exchange)


def _in_each_place(edit: Edit) -> Iterator[Edit]:
    """A mistake about a joint: before differentiating, after it, or in the Jacobian alone."""
    mistake = edit.mistake
    is_sign = mistake.id == "joint-sign"
    yield replace(edit, differentiated=True)
    fed = Mistake(mistake.id, mistake.symptom, mistake.rarity + (0.6 if is_sign else 0.05))
    yield replace(edit, mistake=fed)
    if is_sign and not edit.general:  # for all joints, that is cross-order
        symptom = message("{symptom} That is so in the Jacobian alone.", symptom=mistake.symptom)
        alone = Mistake(mistake.id, symptom, mistake.rarity + 0.5)
        yield replace(edit, mistake=alone, differentiated=True, moves=False)


def edits_of(case: CaseData, takes_q: bool) -> list[Edit]:
    edits = []
    if takes_q:
        edits = [placed for edit in _joint_edits(case) for placed in _in_each_place(edit)]
    edits += [*_param_edits(case), *_offset_edits(case)]
    random = case.setup.robot is not None and case.setup.robot.random is not None
    return [edit for edit in edits if edit.general or not random]


class Editor:
    """Applies edits to the cases of one batch."""

    def __init__(self, case: CaseData, takes_q: bool) -> None:
        self.edits = edits_of(case, takes_q)
        self._robot = robot = case.robot
        self._start: dict[str, float] = {}
        steps = list(robot.steps)
        for index, step in enumerate(steps):
            if not step.offset.is_zero:
                name, constant = _variable(index), step.offset.constant
                self._start[name] = 1.0 if constant is None else constant
                offset = step.offset * name if constant is None else Expression.parse(name)
                steps[index] = replace(step, offset=offset)
        self._opened = replace(robot, steps=tuple(steps))
        self._params = [*case.params, *self._start]

    @cached_property
    def _matrices(self) -> tuple[Array, Array]:
        dof = self._robot.dof
        index = {n: k for k, n in enumerate([*self._robot.joint_names, *self._params, ONE])}
        maps = np.tile(np.eye(len(index)), (len(self.edits), 1, 1))
        for matrix, edit in zip(maps, self.edits, strict=True):
            for name, terms in edit.changes.items():
                matrix[index[name]] = 0
                matrix[index[name], [index[term] for term in terms]] = list(terms.values())
        differentiated = np.array([edit.differentiated for edit in self.edits])[:, None, None]
        moves = np.array([edit.moves for edit in self.edits])[:, None, None]
        joint_maps = np.where(differentiated, maps[:, :dof, :dof], np.eye(dof))
        return np.where(moves, maps, np.eye(len(index))), joint_maps

    def applied(self, case: SomeCase, rows: Indices) -> SomeCase:
        """`case` once for each row of edit indices, one row after the other."""
        count, dof = len(case), self._robot.dof
        constants = np.tile([*self._start.values(), 1.0], (count, 1))
        x = np.column_stack([case.q, *case.params.values(), constants])
        x = np.tile(x, (len(rows), 1, 1))
        maps, joint_maps = self._matrices
        joint_map = np.eye(dof)
        for column in rows.T:
            for edit in set(column.tolist()):
                chosen = np.flatnonzero(column == edit)
                x[chosen] = (x[chosen].reshape(-1, len(maps[0])) @ maps[edit].T).reshape(
                    -1, *x.shape[1:]
                )
            joint_map = joint_maps[column] @ joint_map
        flat = x.reshape(len(rows) * count, -1)
        return replace(
            case.take(np.tile(np.arange(count), len(rows))),
            model=self._opened,
            q=flat[:, :dof],
            params=dict(zip(self._params, flat[:, dof:-1].T, strict=True)),
            joint_map=np.repeat(joint_map, count, axis=0),
        )
