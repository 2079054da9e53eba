"""Each singular family of a robot: its condition, an example, and the directions that it loses."""

from __future__ import annotations

from dataclasses import dataclass, replace
from itertools import product

import numpy as np

from grader.model.setup import Setup
from grader.solving import formulas
from grader.solving.formulas import NoClosedForm
from grader.solving.symbolic.arm import Arm, moved_jacobian
from grader.solving.symbolic.determinant import rank_factors
from grader.tasks.api import Unsuitable
from grader.tasks.builtin import singular_cases
from grader.tasks.case import Case
from grader.tasks.draw import Dice
from reference.arrays import Array
from reference.expression_syntax import Node
from reference.family import Family
from reference.singularities import lost_directions
from reference.spaces import ROWS

_SAMPLES = 12
_NOTHING = 1e-6  # of a typical value. Samples are singular to rounding error.
# Easy to draw and to read, for the joints on which a family does not depend.
_PLAIN_ANGLES = np.radians([30, 40, 60, 30, 45, 30])


@dataclass(frozen=True)
class Lost:
    """Rows of (v, ω) that are zero all over a family, in one frame's axes and at one's origin."""

    axes: int
    point: int
    rows: list[int]


@dataclass(frozen=True)
class Singularity:
    family: Family
    factors: list[Node]  # of det J or of all its largest minors, which vanish on it
    examples: Case
    lost: Lost | None


def singularities(arm: Arm, setup: Setup) -> list[Singularity]:
    """None at all where the robot has no family within its limits."""
    plain = Setup(arm.spec, None, setup.space, {})
    draw = replace(arm.draw, setup=plain, dice=Dice(np.random.default_rng(0)))
    rows = list(ROWS[setup.space])
    try:
        families = singular_cases.families(plain)
        samples = [singular_cases.on_family(draw, k, _SAMPLES) for k in range(len(families))]
    except Unsuitable:
        return []
    try:
        factors = rank_factors(arm, rows)
    except NoClosedForm:
        factors = []
    return [
        Singularity(
            family,
            [factor for factor in factors if _vanishes(arm, factor, cases)],
            _tidied(arm, family, cases),
            _lost(arm, rows, cases),
        )
        for family, cases in zip(families, samples, strict=True)
    ]


def _vanishes(arm: Arm, factor: Node, cases: Case) -> bool:
    here, usual = (
        np.abs(formulas.evaluated([[factor]], arm.values(case.q, case.params), len(case)))
        for case in (cases, arm.samples)
    )
    return bool(here.min() < max(_NOTHING, arm.tolerance) * usual.max())


def _tidied(arm: Arm, family: Family, cases: Case) -> Case:
    """With round values of the other joints, where the rank stays what it was."""
    low, high = arm.spec.limits.T
    wanted = np.where(arm.robot.revolute, np.resize(_PLAIN_ANGLES, len(low)), (low + high) / 2)
    q = np.tile(np.clip(wanted, low, high), (len(cases), 1))
    q[:, family.joints] = cases.q[:, family.joints]
    before, after = (
        np.linalg.matrix_rank(case.jacobian(), tol=1e-9) for case in (cases, cases.at(q))
    )
    cases = cases.at(np.where((before == after)[:, None], q, cases.q))
    # Those come first that are farthest from losing one rank more, as they show this family alone.
    values = np.linalg.svd(cases.jacobian(), compute_uv=False)
    least = values[np.arange(len(cases)), before - 1] / values[:, 0]
    if all(None not in branch for branch in family.branches):
        least = values[:, 0]  # a stretched arm is easier to draw than a folded one
    return cases.take(np.argsort(-least.round(6), kind="stable"))


def _lost(arm: Arm, rows: list[int], cases: Case) -> Lost | None:
    base = arm.robot.jacobian(cases.q, cases.params)
    frames = arm.robot.step_frames(cases.q, cases.params)
    counts = {lost_at(cases.take(index)).shape[1] for index in range(len(cases))}
    points = arm.named_frames if len(rows) == 6 else [arm.tool]
    for point, axes in product(points, arm.named_frames):
        if 2 not in rows and not np.allclose(frames[:, axes, 2, 2], 1):
            continue  # its x and y axes are not those of the plane
        sizes = np.abs(moved_jacobian(base, frames, axes, point)).max(axis=(0, 2))
        empty = [row for row in rows if sizes[row] < _NOTHING * sizes.max()]
        if counts == {len(empty)}:
            return Lost(axes, point, empty)
    return None


def lost_at(case: Case) -> Array:
    """The lost directions of one case, as columns in base axes."""
    return lost_directions(singular_cases.denoised(case.jacobian()))
