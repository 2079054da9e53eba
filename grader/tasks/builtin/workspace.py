"""Whether a point is in the workspace."""

from __future__ import annotations

from typing import Any

import numpy as np

from grader.model.arrays import Flags
from grader.model.case import joined
from grader.model.key import Returns
from grader.model.setup import Setup
from grader.model.units import METRES
from grader.tasks.api import Unsuitable, task
from grader.tasks.builtin import stops
from grader.tasks.builtin.forward import point_text
from grader.tasks.builtin.given_targets import placed_in_workspace
from grader.tasks.case import Case, interleaved
from grader.tasks.draw import Draw, Input
from grader.tasks.guards import (
    model_of,
    probe_configurations,
    spec_of,
)
from grader.tasks.sizes import arm_size
from grader.wording.messages import message
from reference.arrays import Array
from reference.inverse import distance_to_workspace

ONE_ELBOW = message("It behaves as if the elbow could bend only one way.")


def _dimensions(setup: Setup) -> int:
    return 2 if setup.planar else 3


def _point_input(setup: Setup) -> list[Input]:
    text = message(
        "a point {point} in the base frame, in {length}", length=METRES, point=point_text(setup)
    )
    return [Input("target", text, (_dimensions(setup),))]


def tips(case: Case) -> Array:
    return case.pose()[..., : _dimensions(case.setup), 3]


def rounded(case: Case, points: Array) -> Array:
    return points.round(3 - int(np.floor(np.log10(min(arm_size(case).min(), 1.0)))))


def _has_volume(setup: Setup) -> None:
    spec, size = spec_of(setup), _dimensions(setup)
    q = probe_configurations(spec)
    matrices = model_of(setup).jacobian(q, spec.typical_params)[:, :size]
    if np.linalg.matrix_rank(matrices, tol=1e-9).max() < size:
        raise Unsuitable(
            "the tool point moves on a surface or a curve, so no rounded point is within reach. "
            "Choose a smaller space"
        )


def _elbows(setup: Setup) -> list[int]:
    return stops.elbows(setup, range(_dimensions(setup)))


def _one_way(draw: Draw, case: Case) -> Flags:
    """(cases, elbows, 2): whether the target is reached with that elbow at or below 0, or above."""
    bending = _elbows(draw.setup)
    reached = np.zeros((len(case), len(bending), 2), dtype=bool)
    for place, joint in enumerate(bending):
        for side in (0, 1):
            limits = draw.limits.copy()
            limits[joint, 1 - side] = 0
            distance, _ = distance_to_workspace(
                draw.robot, case["target"], limits, case.params, draw.dice.rng
            )
            reached[:, place, side] = distance < 1e-6 * arm_size(case)
    return reached


def _one_branch_first(draw: Draw, inside: Case) -> Case:
    """Targets that only one branch reaches come first, two for each branch that fails."""
    reached = _one_way(draw, inside)
    branches = reached.reshape(len(inside), 2 * reached.shape[1]).T
    telling = [case for reaches in branches for case in np.flatnonzero(~reaches)[:2].tolist()]
    order = list(dict.fromkeys([*telling, *range(len(inside))]))
    return inside.with_inputs(_one_way=reached).take(np.array(order, dtype=int))


def _draw_targets(draw: Draw) -> Case:
    """Points well inside the workspace, and points clearly outside it, many of them close."""
    case = draw.generic(3 * draw.count)
    size, robot, rng = arm_size(case), draw.robot, draw.dice.rng
    free = np.where(robot.periodic[:, None], (-np.pi, np.pi), draw.limits)
    anywhere = case.at(draw.dice.spread(free[:, 0], free[:, 1], len(case)))
    shift = draw.dice.uniform(-0.35, 0.35, tips(case).shape) * size[:, None]
    kind = np.arange(len(case))[:, None] % 6
    targets = np.select([kind == 0, kind == 1], [tips(case), tips(anywhere)], tips(case) + shift)
    first = next(index for index, step in enumerate(robot.steps) if step.joints)
    centre = robot.step_frames(case.q, case.params)[:, first, : targets.shape[1], 3]
    targets = np.where(
        kind == 2, centre + 0.3 * (targets - centre), targets
    )  # where a hole would be
    span = np.ptp(draw.limits, axis=1)
    limited = ~robot.periodic | (span < 6.28)
    if limited.any():
        chosen = case.take(slice(3, None, 6))
        targets[3::6] = tips(chosen.at(stops.past_a_stop(draw, chosen.q, limited)))
    if bending := _elbows(draw.setup):
        bent = [stops.each_branch_at_each_stop(draw, bending, beyond) for beyond in (False, True)]
        case, targets = joined([*bent, case]), np.vstack([*map(tips, bent), targets])
        size = arm_size(case)
    targets = rounded(case, targets)
    distance, q = distance_to_workspace(robot, targets, draw.limits, case.params, rng)
    unlimited, _ = distance_to_workspace(robot, targets, free, case.params, rng)
    case = case.at(q).with_inputs(
        target=targets, _inside=distance < 1e-6 * size, _unlimited=unlimited < 1e-6 * size
    )
    margin = np.where(limited, 0.02 * span, -1)
    clear = ((q > draw.limits[:, 0] + margin) & (q < draw.limits[:, 1] - margin)).all(axis=1)
    linear = robot.jacobian(q, case.params)[:, : targets.shape[1]]
    values = np.linalg.svd(
        linear * np.where(robot.revolute, 1, size[:, None, None]), compute_uv=False
    )
    inside = case.take(case["_inside"] & clear & (values[:, -1] > 0.02 * values[:, 0]))
    outside = case.take(distance > 0.02 * size)
    inside = _one_branch_first(draw, inside)
    outside = outside.with_inputs(_one_way=np.zeros((len(outside), len(bending), 2), dtype=bool))
    half = max(1, min(draw.count // 2, len(inside), len(outside)))
    return interleaved([inside.take(slice(half)), outside.take(slice(half))])


@task(
    needs="fixed robot",
    takes_q=False,
    batched=True,
    inputs=_point_input,
    check=_has_volume,
    draw=_draw_targets,
    at_inputs=placed_in_workspace,
    returns=Returns(
        text=message("True where the tool point can reach the target"),
        annotation="bool",
        meaning="flag",
        conventions=(
            message("The joints stay within their limits. No case is on the workspace's boundary."),
        ),
    ),
    practice_cases=32,
    robot_mistakes=False,
)
def reachable(case: Case) -> Any:
    """Whether a point is in the workspace, within the joint limits."""
    free = case.makes(
        "limits-ignored",
        message("It behaves as if the revolute joints could turn all the way round."),
    )
    inverted = case.makes(
        "inverted-flag", message("It behaves as if True and False had changed places.")
    )
    reached = case["_unlimited" if free else "_inside"]
    for place, side in np.ndindex(case["_one_way"].shape[-2:]):
        if case.makes("branch-missed", ONE_ELBOW, 1 + (2 * place + side) / 100) and not free:
            reached = case["_one_way"][..., place, side]
    return reached != inverted
