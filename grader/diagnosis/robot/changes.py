"""The numbers of a robot that a student's code may have another value for."""

from __future__ import annotations

from collections.abc import Collection, Iterable, Iterator
from dataclasses import dataclass, replace
from functools import lru_cache
from typing import Literal

import numpy as np

from grader.model.arrays import Array
from grader.model.case import CaseData
from grader.model.robots import RobotSpec
from reference import Robot
from reference.chain import AXES, Vector, as_vector
from reference.expression import Expression

Kind = Literal[
    "param",  # a named length or angle, wherever it stands
    "step",  # the offset of one step of the chain; on a joint's own step, that joint's zero
    "entry",  # an entry of the DH table that is 0, and so has no step
    "base",  # a motion of the whole arm
    "onward",  # a motion of one joint and all that follows it
    "axis",  # a motion of one joint's axis alone, as a wrong screw makes it
    "tool",  # a motion of the tool frame, in its own axes
    "every",  # of a random robot: the same entry of every link
]
X, Y, Z = AXES.values()
DH_MOTIONS = {"theta": (True, Z), "d": (False, Z), "a": (False, X), "alpha": (True, X)}


@dataclass(frozen=True)
class Change:
    """Its value is added to the true one. With `factor`, that is multiplied by 1 + the value."""

    kind: Kind
    turns: bool  # an angle, and not a length
    joint: int = 0  # how many joints come before it
    axis: Vector = X  # of a motion that the chain lacks: in the base's axes at q = 0, or the tool's
    step: int = 0  # the step that it changes, or that it stands before
    name: str = ""  # of the param, or of the DH entry
    row: int = 0  # of the DH table, from 1
    factor: bool = False
    rarity: float = 1.0  # of two changes that give the same robot, the commoner is named

    @property
    def place(self) -> tuple[bool, int, str, str]:
        """From base to tip. Changes at one place make one finding."""
        return self.kind == "tool", self.step, self.kind, self.name

    @property
    def is_on_handout(self) -> bool:
        return self.kind in ("param", "step", "entry")

    @property
    def adds_a_step(self) -> bool:
        return self.kind not in ("param", "step", "every")


def joint_spans(robot: Robot) -> list[range]:
    """The steps of each joint from base to tip. A helical joint has two."""
    spans: list[range] = []
    earlier: list[int] = []
    for index, step in enumerate(robot.steps):
        joints = [joint for joint, _ in step.joints]
        if joints and joints == earlier:
            spans[-1] = range(spans[-1].start, index + 1)
        elif joints:
            spans.append(range(index, index + 1))
        earlier = joints
    return spans


def joints_before(robot: Robot, step: int) -> int:
    return sum(span.start <= step for span in joint_spans(robot))


def dh_entries(spec: RobotSpec) -> Iterator[tuple[int, str, int, bool]]:
    """Each entry's row and name, where it stands in the chain, and whether it has a step there."""
    names = ("alpha", "a", "theta", "d") if spec.modified_dh else ("theta", "d", "a", "alpha")
    step = spec.base_steps
    for row, entries in enumerate(spec.dh_rows, start=1):
        for name in names:
            present = not Expression.parse(entries[name]).is_zero
            yield row, name, step, present
            step += present


def changes_of(case: CaseData, sound_links: Collection[int] = ()) -> list[Change]:
    """Commonest first. The offsets that lead to the joints in `sound_links` come last."""
    spec = case.setup.robot
    assert spec is not None
    if spec.model is None:
        changes = [*_of_every_link(spec), *_motions("base", 1.2), *_motions("tool", 1.2)]
    else:
        changes = [
            *_of_params(spec, spec.model),
            *_of_steps(spec, spec.model),
            *_new_motions(spec, spec.model),
        ]
    if case.setup.planar and _stays_flat(case):
        # A tilt would only shrink the arm's shadow in the plane, which no student means.
        tilts = [c for c in changes if c.adds_a_step and c.turns and abs(c.axis[2]) < 0.999]
        changes = [change for change in changes if change not in tilts]
    changes = [
        replace(c, rarity=c.rarity + 0.5) if c.joint in sound_links and not c.turns else c
        for c in changes
    ]
    return sorted(changes, key=lambda change: change.rarity)


def _stays_flat(case: CaseData) -> bool:
    return bool(np.abs(case.robot.jacobian(case.q, case.params)[..., 3:5, :]).max() < 1e-9)


def _motions(kind: Kind, rarity: float, joint: int = 0, step: int = 0) -> Iterator[Change]:
    for turns, axes in ((False, (X, Y, Z)), (True, (Z, Y, X))):
        for axis in axes:
            yield Change(kind, turns, joint, axis, step, rarity=rarity)


def _of_every_link(spec: RobotSpec) -> Iterator[Change]:
    assert spec.random is not None
    if spec.random.form == "planar-chain":
        yield Change("every", False, axis=X, name="lengths")
        yield Change("every", False, axis=X, name="lengths", factor=True)
        yield Change("every", True, axis=Z, name="q")
    elif spec.random.form.endswith("dh"):
        for name, (turns, axis) in DH_MOTIONS.items():
            yield Change("every", turns, axis=axis, name=name)
            yield Change("every", turns, axis=axis, name=name, factor=True)


def _of_params(spec: RobotSpec, robot: Robot) -> Iterator[Change]:
    for name in robot.param_names:
        first = next(k for k, step in enumerate(robot.steps) if name in step.offset.names)
        turns, joint = robot.steps[first].rotation, joints_before(robot, first)
        yield Change("param", turns, joint, step=first, name=name, rarity=0.9)
        if name in spec.ranges:
            yield Change("param", turns, joint, step=first, name=name, factor=True, rarity=0.9)


def _of_steps(spec: RobotSpec, robot: Robot) -> Iterator[Change]:
    in_table = {step: (row, name) for row, name, step, present in dh_entries(spec) if present}
    for index, step in enumerate(robot.steps):
        # The fixed steps of a screw list lead from axis to axis, and stand on no handout.
        if spec.notation == "screws" and not step.joints:
            continue
        row, name = in_table.get(index, (0, ""))
        joint = joints_before(robot, index)
        bare_joint = step.joints and step.offset.is_zero
        rarity = 1.1 if bare_joint else 1.0
        yield Change("step", step.rotation, joint, step=index, name=name, row=row, rarity=rarity)
        if step.offset.names & spec.ranges.keys():
            yield Change("step", step.rotation, joint, X, index, name, row, True, 1.05)


def _new_motions(spec: RobotSpec, robot: Robot) -> Iterator[Change]:
    spans = joint_spans(robot)
    yield from _motions("base", 1.35 if spec.notation == "screws" else 1.2)
    yield from _motions("tool", 1.2, len(spans), len(robot.steps))
    for row, name, step, present in dh_entries(spec):
        if not present:
            (turns, axis), joint = DH_MOTIONS[name], joints_before(robot, step - 1)
            yield Change("entry", turns, joint, axis, step, name, row, rarity=1.25)
    for joint, span in enumerate(spans):
        if span.start > 0:
            yield from _motions("onward", 1.3, joint, span.start)
        own_axis = rotations_at_home(spec)[span.start] @ robot.steps[span.start].axis
        for change in _motions("axis", 1.4, joint, span.start):
            if abs(own_axis @ change.axis) < 0.999 and (
                change.turns or robot.steps[span.start].rotation
            ):
                yield change
        link = range(spans[joint - 1].stop if joint else 0, span.start + 1)
        # A DH table turns partway along a link, which swings the rest of the link too.
        for index in link[:-1]:
            if joint and spec.notation in ("chain", "urdf") and not robot.steps[index].rotation:
                for axis in (Z, Y, X):
                    yield Change("onward", True, joint, axis, index, rarity=1.35)
        for axis in _slanted_axes(rotations_at_home(spec)[link]):
            for turns in (False, True):
                yield Change("onward", turns, joint, axis, span.start, rarity=1.35)


def _slanted_axes(rotations: Array) -> list[Vector]:
    """The axes of these frames that lie along none of the base's, each once."""
    axes = [X, Y, Z]
    for axis in rotations.swapaxes(1, 2).reshape(-1, 3):
        if np.abs(np.array(axes) @ axis).max() < 1 - 1e-5:
            axes.append(as_vector(axis))
    return axes[3:]


@lru_cache(maxsize=64)
def rotations_at_home(spec: RobotSpec) -> Array:
    """Of the frame before each step, and of the tool."""
    assert spec.model is not None
    frames = spec.model.step_frames(np.zeros(spec.model.dof), spec.typical_params)
    return frames[:, :3, :3].round(12)


@lru_cache(maxsize=64)
def pivots(spec: RobotSpec) -> list[float]:
    """How far along each joint's axis its centre lies from its step's frame.

    A screw says nothing of that. Students put it where the axis comes nearest to the one before.
    """
    robot = spec.model
    assert robot is not None
    starts = [span.start for span in joint_spans(robot)]
    if spec.notation != "screws":
        return [0.0] * len(starts)
    frames = robot.step_frames(np.zeros(robot.dof), spec.typical_params)
    distances, centre, earlier = [], np.zeros(3), np.zeros(3)
    for start in starts:
        point, axis = frames[start, :3, 3], frames[start, :3, :3] @ robot.steps[start].axis
        both = np.column_stack([axis, -earlier * (abs(axis @ earlier) < 0.999)])
        distances.append(float(np.linalg.lstsq(both, centre - point, rcond=None)[0][0]))
        centre, earlier = point + distances[-1] * axis, axis
    return distances


def in_order(changes: Iterable[Change]) -> list[Change]:
    """The order of new motions at one place: the shifts, then turns about z, y and x."""
    return sorted(changes, key=lambda change: (change.turns, change.axis))
