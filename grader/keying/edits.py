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

from grader.formatting import listing
from grader.key import Numbers, Slip
from grader.tasks.case import Case
from reference import Robot
from reference.arrays import Array
from reference.expression import Expression

ONE = "1"
Changes = Mapping[str, Mapping[str, float]]  # variable -> its mistaken value, as a sum of terms


@dataclass(frozen=True)
class Edit:
    slip: Slip
    changes: Changes
    # Whether a Jacobian is the derivative of the mistaken model, or the right formula fed with
    # mistaken values.
    differentiated: bool = False
    moves: bool = True  # false where the arm stands right, and only its Jacobian is mistaken
    general: bool = False  # it names no joint or link, so it applies to a random robot too
    link: str = ""  # set where it removes one length, whose term can then be edited alone


def _edit(
    mistake: str, symptom: str, rarity: float, changes: Changes, general: bool = False
) -> Edit:
    return Edit(Slip(mistake, symptom, rarity), changes, general=general)


def _scaled(names: list[str], factor: float, shift: float = 0.0) -> Changes:
    return {name: {name: factor, ONE: shift} for name in names}


def _variable(step: int) -> str:
    return f"step__{step}"


def _parallel_runs(case: Case) -> list[dict[str, float]]:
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
    symptom = "each link's direction depended on its own joint angle alone"
    yield _edit("absolute-angles", symptom, 0.8, absolute, general=True)
    for run in (run for run in runs if len(run) > 2):
        names = list(run)
        for index, name in enumerate(names[1:], start=1):
            for dropped in {index, index - 1} - {0}:
                lost = {earlier: run[earlier] for earlier in names[:dropped]}
                changes = {name: {name: 1.0, **{k: -s * run[name] for k, s in lost.items()}}}
                for after in names[index + 1 : index + 2]:
                    changes[after] = {after: 1.0, **{k: s * run[after] for k, s in lost.items()}}
                symptom = f"the direction of {name}'s link left out {listing(list(lost))}"
                yield _edit("absolute-angles", symptom, 1.4, changes)


def _sin_cos_edits(runs: list[dict[str, float]], turning: list[str]) -> Iterator[Edit]:
    def in_formula(chosen: list[dict[str, float]]) -> Changes:
        return {
            name: {name: -1.0, ONE: np.pi / 2 * (index == 0)}
            for run in chosen
            for index, name in enumerate(run)
        }

    everywhere = "sin and cos had changed places"
    yield _edit("sin-cos-swapped", everywhere, 0.9, in_formula(runs), general=True)
    yield _edit("sin-cos-swapped", everywhere, 1.1, _scaled(turning, -1, np.pi / 2), general=True)
    for run in runs:
        if len(runs) > 1 and len(run) > 1:
            yield _edit(
                "sin-cos-swapped", f"{everywhere} for {listing(list(run))}", 1.2, in_formula([run])
            )
    for name in turning:
        yield _edit(
            "sin-cos-swapped", f"{everywhere} for {name}", 1.5, _scaled([name], -1, np.pi / 2)
        )


def _joint_edits(case: Case) -> Iterator[Edit]:
    robot = case.robot
    names = list(robot.joint_names)
    turning = [name for name, turns in zip(names, robot.revolute, strict=True) if turns]
    degree = np.pi / 180
    # Units come first, as a student converts before doing anything else.
    for mistake, symptom, factor in (
        ("degrees-input", "were in degrees", degree),
        ("degrees-conversion", "were converted to degrees before sin and cos", 1 / degree),
    ):
        yield _edit(mistake, f"the joint angles {symptom}", 0.6, _scaled(turning, factor), True)
        yield _edit(mistake, f"all of q {symptom}", 1.2, _scaled(names, factor), True)
        for name in turning:
            yield _edit(mistake, f"{name} alone {symptom}", 2.5, _scaled([name], factor))
    for (i, first), (j, second) in permutations(enumerate(names), 2):
        rarity = 1.2 + 0.4 * (abs(i - j) - 1) + 0.1 * len(names)
        if abs(i - j) <= 3:
            symptom = f"{second} stood where {first} belongs"
            yield _edit("joint-swapped", symptom, rarity, {first: {second: 1}})
        if 0 < j - i <= 3:
            symptom = f"{first} and {second} had changed places"
            exchange = {first: {second: 1}, second: {first: 1}}
            yield _edit("joint-swapped", symptom, rarity + 0.1, exchange)
    for symptom, pairs in (
        ("early", zip(names[1:], names, strict=False)),
        ("late", pairwise(names)),
    ):
        shifted = {name: {other: 1.0} for name, other in pairs}
        yield _edit(
            "joint-swapped", f"each joint were read one place too {symptom} in q", 1.6, shifted
        )
    runs = _parallel_runs(case)
    yield from _absolute_angle_edits(runs)
    yield from _sin_cos_edits(runs, turning)
    for name in names:
        verb = "turned" if name in turning else "slid"
        yield _edit("joint-sign", f"{name} {verb} the other way", 0.8, _scaled([name], -1))
    yield _edit("joint-sign", "every joint turned the other way", 1.0, _scaled(turning, -1), True)
    minus = [names[joint] for step in robot.steps for joint, rate in step.joints if rate < 0]
    for group in (minus, *(list(run) for run in runs if len(run) < len(turning))):
        if len(group) > 1:
            symptom = f"{listing(group)} moved the other way"
            yield _edit("joint-sign", symptom, 0.9, _scaled(group, -1))
    for name in turning:
        for shift, size, rarity in ((1, "quarter", 1.1), (-1, "quarter", 1.1), (2, "half", 1.5)):
            symptom = f"{name} were measured from a zero that is a {size} turn away"
            yield _edit("joint-offset", symptom, rarity, _scaled([name], 1, shift * np.pi / 2))


def _offset_name(robot: Robot, index: int) -> str:
    step = robot.steps[index]
    size = step.offset.constant
    name = step.offset.text.lstrip("-")
    if size is not None:
        name = (
            f"the fixed turn of {np.degrees(abs(size)):.4g}°"
            if step.rotation
            else f"the {abs(size):.4g} m offset"
        )
    twins = [
        s
        for s in robot.steps
        if s.offset in (step.offset, -step.offset) and s.rotation == step.rotation
    ]
    before = [joint for s in robot.steps[: index + 1] for joint, _ in s.joints]
    if len(twins) > 1 or size is not None:
        name += f" after {robot.joint_names[before[-1]]}" if before else " at the base"
    return name


def _offset_edits(case: Case) -> Iterator[Edit]:
    robot = case.robot
    offsets = [k for k, step in enumerate(robot.steps) if not step.offset.is_zero]
    shifts = [k for k in offsets if not robot.steps[k].rotation]
    for k in offsets:
        step, name, variable = robot.steps[k], _offset_name(robot, k), _variable(k)
        if step.rotation and step.joints:
            yield _edit("joint-offset", f"{name} were left out", 0.9, {variable: {}})
            continue
        missing = _edit(
            "link-missing", f"{name} were left out", 0.9 + 0.4 * step.rotation, {variable: {}}
        )
        yield missing if step.rotation else replace(missing, link=name)
        yield _edit("link-sign", f"{name} went the other way", 1.2, _scaled([variable], -1))
    moving = [k for k, step in enumerate(robot.steps) if step.joints]
    turns = [_variable(k) for k in offsets if robot.steps[k].rotation]
    symptom = "the fixed angles were typed in degrees, and passed to sin and cos as they are"
    yield _edit("degrees-conversion", symptom, 1.2, _scaled(turns, 180 / np.pi), general=True)
    for chosen in (offsets, [k for k in offsets if k not in shifts]):
        zeros: Changes = {_variable(k): {} for k in chosen if k in moving}
        yield _edit("joint-offset", "each joint's value replaced its offset", 1.2, zeros, True)
    for place, lost in (
        ("after the last", [k for k in offsets if k > moving[-1]]),
        ("before the first", [k for k in offsets if k < moving[0]]),
    ):
        gone: Changes = {_variable(k): {} for k in lost}
        yield _edit("link-missing", f"everything {place} joint were left out", 1.1, gone, True)
    sliding = [
        name for name, turns in zip(robot.joint_names, robot.revolute, strict=True) if not turns
    ]
    for factor, rarity in ((1000, 1.0), (100, 1.6), (0.001, 1.8)):
        symptom = f"every length were {factor:g} times too large"
        symptom = symptom if factor > 1 else "every length were 1000 times too small"
        lengths = [_variable(k) for k in shifts]
        yield _edit("scale", symptom, rarity, _scaled(lengths + sliding, factor), general=True)
        yield _edit("scale", symptom, rarity + 1, _scaled(lengths, factor), general=True)
    typed = [k for k in shifts if robot.steps[k].offset.constant is not None]
    for a, b in permutations(typed if len(typed) <= 6 else (), 2):
        sign = np.sign(
            (robot.steps[a].offset.constant or 0) * (robot.steps[b].offset.constant or 0)
        )
        symptom = f"{_offset_name(robot, b)} stood where {_offset_name(robot, a)} belongs"
        yield _edit("parameter-swapped", symptom, 1.6, {_variable(a): {_variable(b): sign}})


def _param_edits(case: Case) -> Iterator[Edit]:
    names = list(case.params)[:10]
    in_chain = set(case.robot.param_names)
    for first, second in permutations(names, 2):
        if (first in in_chain) == (second in in_chain):
            rarity = 0.8 + 0.2 * abs(names.index(first) - names.index(second))
            symptom = f"{second} stood where {first} belongs"
            yield _edit("parameter-swapped", symptom, rarity, {first: {second: 1}})
    for first, second in combinations(names, 2):
        if (first in in_chain) == (second in in_chain):
            symptom = f"{first} and {second} had changed places"
            yield _edit("parameter-swapped", symptom, 1.2, {first: {second: 1}, second: {first: 1}})


def edits_of(case: Case, takes_q: bool) -> list[Edit]:
    edits = []
    for edit in _joint_edits(case) if takes_q else ():
        mistake, symptom, rarity = edit.slip.mistake, edit.slip.symptom, edit.slip.rarity
        fed = Slip(mistake, symptom, rarity + (0.6 if mistake == "joint-sign" else 0.05))
        edits += [replace(edit, differentiated=True), replace(edit, slip=fed)]
        if mistake == "joint-sign" and not edit.general:  # for all joints, that is cross-order
            axis = Slip(mistake, f"{symptom}, in the Jacobian alone", rarity + 0.5)
            edits.append(replace(edit, slip=axis, differentiated=True, moves=False))
    edits += [*_param_edits(case), *_offset_edits(case)]
    random = case.setup.robot is not None and case.setup.robot.random is not None
    return [edit for edit in edits if edit.general or not random]


class Editor:
    """Applies edits to the cases of one batch."""

    def __init__(self, case: Case, takes_q: bool) -> None:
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

    def applied(self, case: Case, rows: Numbers) -> Case:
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
