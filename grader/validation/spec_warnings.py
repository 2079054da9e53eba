"""Choices in a spec that let a wrong formula give right numbers."""

from __future__ import annotations

import re
from collections import defaultdict
from collections.abc import Iterator, Mapping
from typing import Any

import numpy as np

from grader.compare.display import listing
from grader.files.problems import Place
from grader.files.text import decode_text
from grader.files.yaml_tree import read_yaml
from grader.model.key import Key
from grader.model.robots import RobotSpec
from grader.spec.assignment import Assignment
from grader.spec.varying import as_variant
from grader.tasks.builtin.catalogue import TASKS
from grader.validation.finding import Finding
from grader.wording.catalogues import is_shipped, shipped_languages
from reference import Robot

_NARROW = np.radians(45)
_MAKE_A_RANGE = "Give another value, or a range"


def spec_warnings(assignment: Assignment, key: Key) -> Iterator[Finding]:
    place = Place(assignment.exercises[0].place.rpartition(":")[0])
    data = read_yaml(decode_text(assignment.files[assignment.spec_name]), place)
    if assignment.variant:
        data, place = as_variant(data, place, assignment.variation, assignment.variant)
    written = _section(data, "robots")
    if not is_shipped(assignment.language) and not assignment.translations:
        (place / "language").report(
            f'kinegrade speaks {listing(shipped_languages())}, not "{assignment.language}", so '
            'students read its sentences in English. Name a .po file under "translations"'
        )
    for section, subjects in (("robots", assignment.robots), ("mechanisms", assignment.mechanisms)):
        for name, subject in subjects.items():
            here = (place / section / name).about(f'{section[:-1]} "{name}"')
            users = [
                e for e in assignment.exercises if subject in (e.setup.robot, e.setup.mechanism)
            ]
            if not users:
                here.report("no exercise uses it, so students never see it")
            elif isinstance(subject, RobotSpec) and subject.model is not None:
                _hiding_values(subject, subject.model, here)
                _narrow_joints(subject, subject.model, here / "joints")
                if all(TASKS.get(e.task.name) is e.task for e in users):  # others may read any
                    _unused_params(subject, subject.model, written.get(name, {}), here / "params")
    yield from (Finding("warning", text) for _, text in sorted(place.problems))
    for exercise, keyed in zip(assignment.exercises, key.exercises, strict=True):
        if keyed.question.secret and exercise.args:
            cause = (
                "its answer is the same in every practice case, so a constant may earn the points "
                "and a local check tests the form only"
            )
            yield Finding.about(exercise, "warning", cause)


def _section(keys: Mapping[str, Any], name: str) -> Any:
    return next((value for key, value in keys.items() if key.casefold() == name), None) or {}


def _hiding_values(spec: RobotSpec, model: Robot, place: Place) -> None:
    lengths = {name for step in model.steps if not step.rotation for name in step.offset.names}
    by_size = defaultdict(list)
    for name, value in spec.fixed.items():
        here = place / "params" / name
        if value == 0 and name in model.param_names:
            here.report(f'"{name}" is 0, so a formula that leaves it out passes. {_MAKE_A_RANGE}')
        elif name in lengths:
            by_size[round(abs(value), 9)].append(name)
    for size, names in by_size.items():
        here, quoted = place / "params" / names[-1], listing([f'"{name}"' for name in names])
        if len(names) > 1:
            here.report(
                f"{quoted} are equally long, so a formula that mixes them up passes. "
                "Give different values, or ranges"
            )
        elif size == 1:
            here.report(
                f"{quoted} is 1, so a formula that forgets this factor passes. {_MAKE_A_RANGE}"
            )
    if spec.notation in ("chain", "dh"):
        typed = [step.offset.constant for step in model.steps if not step.rotation]
        for size in sorted({size for size in typed if size and typed.count(size) > 1}):
            (place / spec.notation).report(
                f"{typed.count(size)} lengths are {abs(size):g}, so a formula that mixes them up "
                "passes. Give different values, or one param where they are meant to be equal"
            )


def _narrow_joints(spec: RobotSpec, model: Robot, place: Place) -> None:
    for name, turns, limits in zip(model.joint_names, model.revolute, spec.limits, strict=True):
        if turns and np.ptp(limits) < _NARROW:
            (place / name).report(
                f'"{name}" turns through only {np.degrees(np.ptp(limits)):.3g}°, so a formula '
                "that is wrong in other quadrants passes. Widen its range"
            )


def _unused_params(spec: RobotSpec, model: Robot, written: Mapping[str, Any], place: Place) -> None:
    used = set(model.param_names)
    for mass in spec.masses:
        used = used.union(mass.mass.names, mass.inertia_names, *(part.names for part in mass.at))
    # A param may also serve in the formula of another, or of a joint's range.
    for section in (_section(written, "params"), _section(written, "joints")):
        used.update(
            re.findall(r"\w+", str([*section.values()] if isinstance(section, dict) else ""))
        )
    for name in (*spec.fixed, *spec.ranges):
        if name not in used:
            (place / name).report(f'nothing uses the param "{name}"')
