"""A robot with its lengths in another unit."""

from __future__ import annotations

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


def scaled_robot(spec: RobotSpec, factor: float) -> RobotSpec:
    """Every length times `factor`: offsets, params, the places of masses, and sliding joints."""
    model, lengths = spec.model, length_params(spec)
    if model is None or factor == 1:
        return spec
    of_joint = np.where(model.revolute, 1.0, factor)

    def number(value: float, times: float = factor) -> float:
        return float(f"{value * times:.13g}")  # 0.31 m is 310 mm to the last digit

    def formula(length: Expression) -> Expression:
        """Its names already stand for scaled lengths."""
        return Expression(_scaled(length.node))

    def _scaled(node: Node) -> Node:
        names = Expression(node).names
        if not names:
            return ("number", number(float(Expression(node).evaluate())))
        if not names & lengths:
            return ("*", ("number", factor), node)
        if node[0] in ("+", "-", "neg"):
            return (node[0], *map(_scaled, node[1:]))
        return node

    def step(old: Step) -> Step:
        own = 1.0 if old.rotation else factor
        joints = tuple((joint, number(rate, own / of_joint[joint])) for joint, rate in old.joints)
        return replace(
            old, offset=old.offset if old.rotation else formula(old.offset), joints=joints
        )

    def param(name: str, value: float) -> float:
        return number(value) if name in lengths else value

    def dh_row(row: dict[str, str]) -> dict[str, str]:
        return row | {key: formula(Expression.parse(row[key])).text for key in ("a", "d")}

    lengths |= {
        name for name, turns in zip(model.joint_names, model.revolute, strict=True) if not turns
    }
    bodies = tuple(
        replace(body, centre=as_vector(map(number, body.centre))) for body in model.inertias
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
