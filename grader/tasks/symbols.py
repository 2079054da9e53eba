"""The symbols of an exercise: its joints, params and inputs, and the entries of its vectors."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

import numpy as np

from grader.model.setup import Setup
from grader.model.symbols import Symbols
from grader.model.units import SI
from grader.tasks.api import Task
from grader.tasks.arguments import powers_of_arguments
from grader.tasks.case import Case
from grader.tasks.draw import Input

# The entries of an input that has the rows of the task space, and their other usual names.
_ROW_NAMES = {
    "velocity": ("vx vy vz wx wy wz", "xdot ydot zdot omegax omegay omegaz"),
    "wrench": ("fx fy fz mx my mz", "fx fy fz nx ny nz"),
}
_OTHER_STEMS = {"torques": "tau"}
_POINTS = ("target", "point")
_ANYWHERE = 0.37  # of a range: a value for what the answer does not depend on


def symbols_of(task: Task, setup: Setup, args: Sequence[str], point: Case | None = None) -> Symbols:
    """`point` is the exercise's one case, if it is set at a given point."""
    spec, model = setup.robot, setup.robot.model if setup.robot else None
    constants: dict[str, Any] = {}
    entries: dict[str, tuple[str, int]] = {}
    joints, sliding, lengths = [], [], []
    if spec and model:
        ranged = {name: a + _ANYWHERE * (b - a) for name, (a, b) in spec.ranges.items()}
        constants = {**spec.fixed, **ranged}
        used = {name for step in model.steps if not step.rotation for name in step.offset.names}
        lengths = [name for name in constants if name in used]
    if spec and model and task.takes_q:
        joints = list(model.joint_names)
        sliding = [name for name, turns in zip(joints, model.revolute, strict=True) if not turns]
        constants["q"] = (spec.limits[:, 0] + _ANYWHERE * np.ptp(spec.limits, axis=1)).tolist()
        entries = {name: ("q", index) for index, name in enumerate(joints)}
    if point is not None:
        given = {**point.params, **point.inputs, **({"q": point.q} if joints else {})}
        constants |= {
            name: values[0].tolist()
            for name, values in given.items()
            if not name.startswith("_") and values.dtype != object
        }
    if setup.units != SI:
        powers = powers_of_arguments(task, setup)
        in_degrees = [
            n for n in constants if setup.units.angle == "deg" and np.any(powers[n].angle)
        ]
        constants = {
            name: (value * powers[name].factors(setup.units)).tolist()
            for name, value in constants.items()
            if point is None or name not in in_degrees  # sin(q1) and q1 would need two units
        }
        if point is not None and "q" in in_degrees:
            joints, entries = [], {}
    for item in task.inputs_for(setup):
        if item.name in args or item.name in constants:
            entries = {**_entries(item, setup), **entries}
    constants = {name: value for name, value in constants.items() if name not in args}
    return Symbols(
        arguments=tuple(args),
        joints=tuple(joints),
        sliding=tuple(sliding),
        lengths=tuple(lengths),
        constants=constants,
        entries={n: entry for n, entry in entries.items() if n not in args and n not in constants},
        per_metre=setup.units.per_metre,
        per_radian=setup.units.per_radian,
        conditions=task.returns_for(setup).meaning == "conditions",
    )


def _entries(item: Input, setup: Setup) -> dict[str, tuple[str, int]]:
    sizes = {"n": setup.dof or 0, "m": len(setup.rows)}
    shape = [sizes[size] if isinstance(size, str) else size for size in item.shape]
    if not shape and item.name in _POINTS and setup.space in ("xy", "xyz"):
        shape = [len(setup.space)]
    names: dict[str, int] = {}
    if len(shape) == 1:
        for stem in (item.name, _OTHER_STEMS.get(item.name, item.name)):
            names |= {f"{stem}{index + 1}": index for index in range(shape[0])}
    if len(shape) == 1 and item.name in _POINTS:
        for index, axis in enumerate("xyz"[: shape[0]]):
            names |= {axis: index, f"p{axis}": index}
    if item.shape == ("m",):
        for spelling in _ROW_NAMES.get(item.name, ()):
            names |= {spelling.split()[row]: index for index, row in enumerate(setup.rows)}
    return {name: (item.name, index) for name, index in names.items()}
