"""A robot with its lengths in another unit."""

from __future__ import annotations

from collections.abc import Collection
from dataclasses import replace

import numpy as np

from grader.model.robots import RobotSpec
from reference.chain import Step, as_vector
from reference.expression import Expression
from reference.expression_syntax import Node


def length_params(spec: RobotSpec) -> set[str]:
    steps = spec.model.steps if spec.model else ()
    lengths = [step.offset for step in steps if not step.rotation]
    lengths += [part for mass in spec.masses for part in mass.at]
    turning = {name for step in steps if step.rotation for name in step.offset.names}
    return {name for length in lengths for name in length.names} - turning


def scaled_length(length: Expression, factor: float, lengths: Collection[str]) -> Expression:
    """The formula in another unit, where the names among `lengths` are in that unit already."""

    def scaled(node: Node) -> Node:
        part = Expression(node)
        if not part.names:
            return ("number", _times(float(part.evaluate()), factor))
        if part.names.isdisjoint(lengths):
            return ("*", ("number", factor), node)
        if node[0] in ("+", "-", "neg"):
            return (node[0], *map(scaled, node[1:]))
        return node

    return length if factor == 1 else Expression(scaled(length.node))


def _times(value: float, factor: float) -> float:
    return float(f"{value * factor:.13g}")  # 0.31 m is 310 mm to the last digit


def scaled_robot(spec: RobotSpec, factor: float) -> RobotSpec:
    """Every length times `factor`: offsets, params, the places of masses, and sliding joints."""
    model, lengths = spec.model, length_params(spec)
    if model is None or factor == 1:
        return spec
    of_joint = np.where(model.revolute, 1.0, factor)

    lengths |= {model.joint_names[joint] for joint in np.flatnonzero(~model.revolute)}

    def formula(length: Expression) -> Expression:
        return scaled_length(length, factor, lengths)

    def step(old: Step) -> Step:
        own = 1.0 if old.rotation else factor
        joints = tuple((joint, _times(rate, own / of_joint[joint])) for joint, rate in old.joints)
        return replace(
            old, offset=old.offset if old.rotation else formula(old.offset), joints=joints
        )

    def param(name: str, value: float) -> float:
        return _times(value, factor) if name in lengths else value

    def dh_row(row: dict[str, str]) -> dict[str, str]:
        return row | {key: formula(Expression.parse(row[key])).text for key in ("a", "d")}

    bodies = tuple(
        replace(body, centre=as_vector(np.multiply(body.centre, factor))) for body in model.inertias
    )
    return replace(
        spec,
        model=replace(
            model,
            steps=tuple(map(step, model.steps)),
            limits=model.limits * of_joint[:, None],
            inertias=bodies,
        ),
        limits=np.where(model.revolute[:, None], spec.limits, (spec.limits * factor).round(10)),
        fixed={name: param(name, value) for name, value in spec.fixed.items()},
        ranges={name: (param(name, a), param(name, b)) for name, (a, b) in spec.ranges.items()},
        masses=tuple(replace(mass, at=tuple(map(formula, mass.at))) for mass in spec.masses),
        dh_rows=tuple(dh_row(dict(row)) for row in spec.dh_rows),
    )
