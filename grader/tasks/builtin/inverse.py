"""Workspace and inverse kinematics tasks."""

from __future__ import annotations

from itertools import cycle
from typing import Any

import numpy as np

from grader.compare.packed_chain import pack
from grader.model.key import Returns
from grader.model.setup import Setup
from grader.tasks import wording
from grader.tasks.api import Option, Unsuitable, task
from grader.tasks.builtin.forward import in_space, point_text, tool_point, tool_pose
from grader.tasks.case import Case, interleaved
from grader.tasks.draw import Draw, Input
from grader.tasks.guards import (
    model_of,
    probe_configurations,
    spec_of,
    turns_in_the_plane,
    well_conditioned,
)
from grader.tasks.sizes import arm_size
from grader.wording.messages import message
from reference.arrays import Array
from reference.errors import ModelError
from reference.inverse import distance_to_workspace, planar_two_link_solutions
from reference.transforms import wrap_angle


def _dimensions(setup: Setup) -> int:
    return 2 if setup.planar else 3


def _point_input(setup: Setup) -> list[Input]:
    text = message("a point {point} in the base frame, in metres", point=point_text(setup))
    return [Input("target", text, (_dimensions(setup),))]


def _tips(case: Case) -> Array:
    return case.pose()[..., : _dimensions(case.setup), 3]


def _rounded(case: Case, points: Array) -> Array:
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


def _past_a_stop(draw: Draw, q: Array, limited: Any) -> Array:
    """Each configuration with one joint a little beyond a limit, taking the limits in turn."""
    q = q.copy()
    stops = [(joint, side) for joint in np.flatnonzero(limited) for side in (0, 1)]
    for row, (joint, side) in zip(q, cycle(draw.dice.shuffled(stops))):
        beyond = draw.dice.uniform(0.1, 0.25) * np.ptp(draw.limits[joint])
        row[joint] = draw.limits[joint, side] + (beyond if side else -beyond)
    return q


def _draw_targets(draw: Draw) -> Case:
    """Points well inside the workspace, and points clearly outside it, many of them close."""
    case = draw.generic(3 * draw.count)
    size, robot, rng = arm_size(case), draw.robot, draw.dice.rng
    free = np.where(robot.periodic[:, None], (-np.pi, np.pi), draw.limits)
    anywhere = case.at(draw.dice.spread(free[:, 0], free[:, 1], len(case)))
    shift = draw.dice.uniform(-0.35, 0.35, _tips(case).shape) * size[:, None]
    kind = np.arange(len(case))[:, None] % 6
    targets = np.select([kind == 0, kind == 1], [_tips(case), _tips(anywhere)], _tips(case) + shift)
    first = next(index for index, step in enumerate(robot.steps) if step.joints)
    centre = robot.step_frames(case.q, case.params)[:, first, : targets.shape[1], 3]
    targets = np.where(
        kind == 2, centre + 0.3 * (targets - centre), targets
    )  # where a hole would be
    span = np.ptp(draw.limits, axis=1)
    limited = ~robot.periodic | (span < 6.28)
    if limited.any():
        chosen = case.take(slice(3, None, 6))
        targets[3::6] = _tips(chosen.at(_past_a_stop(draw, chosen.q, limited)))
    targets = _rounded(case, targets)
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
    half = max(1, min(draw.count // 2, len(inside), len(outside)))
    return interleaved([inside.take(slice(half)), outside.take(slice(half))])


@task(
    needs="fixed robot",
    takes_q=False,
    batched=True,
    inputs=_point_input,
    check=_has_volume,
    draw=_draw_targets,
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
    return case["_unlimited" if free else "_inside"] != inverted


def _two_links(setup: Setup) -> None:
    try:
        planar_two_link_solutions(model_of(setup), np.ones(2), spec_of(setup).typical_params)
    except ModelError as error:
        raise Unsuitable(f"{error}. Use the task ik for other robots") from None


def _draw_two_link_targets(draw: Draw) -> Case:
    """Mostly points within reach, then some beyond the rim and some in the hole."""
    case = draw.generic()
    frames = draw.robot.step_frames(case.q, case.params)
    joints = [index for index, step in enumerate(draw.robot.steps) if step.joints]
    centre, elbow, tip = (frames[:, index, :2, 3] for index in (*joints, -1))
    outward = tip - centre
    outward_unit = outward / np.maximum(np.linalg.norm(outward, axis=1, keepdims=True), 1e-9)
    kind = np.arange(len(case))[:, None] % 8
    size = arm_size(case)[:, None] * outward_unit
    outward = np.select([kind == 5, kind == 7], [1.1 * size, 0.03 * size], outward)
    targets = _rounded(case, centre + outward)
    upper, fore, distance = np.linalg.norm([elbow - centre, tip - elbow, targets - centre], axis=-1)
    to_rims = np.abs(distance - np.array([upper + fore, np.abs(upper - fore)]))
    return case.with_inputs(target=targets).take(to_rims.min(axis=0) > 0.01 * arm_size(case))


@task(
    needs="fixed robot",
    takes_q=False,
    inputs=[
        Input(
            "target", message("a point {point} in the base frame, in metres", point="(x, y)"), (2,)
        )
    ],
    check=_two_links,
    draw=_draw_two_link_targets,
    returns=Returns(
        text=message(
            "every configuration that puts the tool point there, one in each row, in radians; an "
            "empty list where the target is out of reach"
        ),
        meaning="angle-set",
        angular=(-1,),
        conventions=(
            message("Order and whole turns make no difference. Joint limits do not apply."),
        ),
    ),
    practice_cases=12,
)
def ik_all(case: Case) -> Array:
    """All inverse kinematics solutions of a planar two-link arm."""
    solutions = planar_two_link_solutions(case.robot, case["target"], case.params)
    solutions = wrap_angle(solutions[np.argsort(np.sin(solutions[:, 1]))])
    if case.makes(
        "quadrant", message("It behaves as if the target's direction came from arctan of a ratio.")
    ):
        solutions = solutions + np.array([np.pi * (case["target"][0] < 0), 0])
    for joint, name in enumerate(case.robot.joint_names):
        if case.makes(
            "joint-sign", message("It behaves as if {joint} turned the other way.", joint=name)
        ):
            solutions[:, joint] *= -1
    if case.makes(
        "absolute-angles",
        message("It behaves as if the second angle were measured from the base's x axis."),
    ):
        solutions = solutions.cumsum(axis=1)
    for kept in (0, 1):
        if case.makes(
            "branch-missed",
            message("It behaves as if the elbow could bend only one way."),
            1 + kept / 100,
        ):
            return solutions[kept : kept + 1]
    return solutions


# The entries of a pose's first three rows that a target fixes.
_WATCHED: dict[str, Any] = {
    "xy": np.s_[:2, 3],
    "xyz": np.s_[:, 3],
    "se2": np.s_[:2, [0, 1, 3]],
    "se3": np.s_[:, :],
}


def _is_pose(setup: Setup) -> bool:
    return setup.space in ("se2", "se3")


def _ik_inputs(setup: Setup) -> list[Input]:
    what = tool_pose(setup) if _is_pose(setup) else tool_point(setup)
    text = message("{what}. It is within reach", what=what)
    return [Input("target", text, annotation="np.ndarray")]


def _near_the_stops(draw: Draw, q: Array) -> Array:
    """Every other case gets a joint close to a limit, where another branch is likely beyond it."""
    span = np.ptp(draw.limits, axis=1)
    stopped = np.flatnonzero(draw.robot.revolute & (span < 2 * np.pi - 1e-3))
    stops = draw.dice.shuffled([(joint, side) for joint in stopped for side in (0, 1)])
    q = q.copy()
    for row, (joint, side) in zip(q[1::2], cycle(stops)):
        inset = draw.dice.uniform(0.02, 0.06) * span[joint]
        row[joint] = round(draw.limits[joint, side] + (-inset if side else inset), 3)
    return q


def _draw_reached(draw: Draw) -> Case:
    case = draw.generic()
    if draw.setup.options["limits"] == "respected":
        case = case.at(_near_the_stops(draw, case.q))
    target = in_space(draw.setup, case.pose()) if _is_pose(draw.setup) else _tips(case)
    return case.with_inputs(target=target.round(10) + 0.0)


def _ik_data(case: Case) -> dict[str, Any]:
    watched = np.zeros((3, 4))
    watched[_WATCHED[case.setup.space]] = 1
    limits = np.tile([-np.inf, np.inf], (case.robot.dof, 1))
    if case.option("limits") == "respected":
        limits = spec_of(case.setup).limits
    shared = {"watched": watched, "limits": limits, "periodic": case.robot.periodic}
    return {
        **pack(case.robot, case.params, len(case)),
        **{name: np.repeat(value[None], len(case), axis=0) for name, value in shared.items()},
        "size": arm_size(case),
    }


def _ik_fits(setup: Setup) -> None:
    if setup.space == "se2":
        turns_in_the_plane(setup)
    if setup.options["limits"] == "respected":
        model_of(setup)


@task(
    takes_q=False,
    batched=True,
    options={
        "limits": Option(
            "Whether the answer must be within them.", "ignored", ("ignored", "respected")
        )
    },
    inputs=_ik_inputs,
    check=_ik_fits,
    draw=_draw_reached,
    usable=well_conditioned,
    data=_ik_data,
    tolerance=1e-3,
    returns=lambda setup: Returns(
        text=wording.joint_values(setup, message("any configuration that reaches the target")),
        meaning="reaches",
        angular=wording.revolute_joints(setup),
        picture="arm",
        conventions=(
            message("The answer is judged by where it puts the tool, so every branch passes."),
            message("It must be within the joint limits.")
            if setup.options["limits"] == "respected"
            else message("It may be outside the joint limits."),
        ),
    ),
    robot_mistakes=False,
)
def ik(case: Case) -> Array:
    """Any inverse kinematics solution, judged through forward kinematics."""
    return case.q
