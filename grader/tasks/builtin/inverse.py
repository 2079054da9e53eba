"""Inverse kinematics tasks."""

from __future__ import annotations

from functools import lru_cache
from typing import Any

import numpy as np

from grader.compare.packed_chain import pack
from grader.model.arrays import Flags
from grader.model.case import joined
from grader.model.key import Returns
from grader.model.setup import Setup
from grader.model.units import METRES, RADIANS
from grader.tasks import wording
from grader.tasks.api import Option, task
from grader.tasks.builtin import branches, every_solution, stops
from grader.tasks.builtin.every_solution import is_pose
from grader.tasks.builtin.forward import in_space, tool_point, tool_pose
from grader.tasks.builtin.given_targets import solved_for_target
from grader.tasks.builtin.workspace import ONE_ELBOW, rounded, tips
from grader.tasks.case import Case
from grader.tasks.draw import Draw, Input
from grader.tasks.guards import (
    model_of,
    spec_of,
    turns_in_the_plane,
    well_conditioned,
)
from grader.tasks.sizes import arm_size
from grader.wording.messages import Message, message
from reference.arrays import Array
from reference.errors import ModelError
from reference.inverse import planar_two_link_solutions
from reference.transforms import rotation_log, wrap_angle

_NEWTON_STEPS = 8  # from a near start, a regular case takes four or five
# A random robot has no closed form, and a search from an arbitrary start stalls now and then.
_SHARE_ON_RANDOM_ROBOTS = 0.9


_LIMITS = Option("Whether the answer must be within them.", "ignored", ("ignored", "respected"))


@lru_cache(maxsize=64)
def _has_two_links(setup: Setup) -> bool:
    """Such an arm has a closed form, and its target is a point (x, y) in any space."""
    try:
        planar_two_link_solutions(model_of(setup), np.ones(2), spec_of(setup).typical_params)
    except ModelError:
        return False
    return True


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
    targets = rounded(case, centre + outward)
    upper, fore, distance = np.linalg.norm([elbow - centre, tip - elbow, targets - centre], axis=-1)
    to_rims = np.abs(distance - np.array([upper + fore, np.abs(upper - fore)]))
    return case.with_inputs(target=targets).take(to_rims.min(axis=0) > 0.01 * arm_size(case))


def _can_be_counted(setup: Setup) -> None:
    if not _has_two_links(setup):
        every_solution.has_finitely_many(setup)


def _draw_targets(draw: Draw) -> Case:
    if _has_two_links(draw.setup):
        return _draw_two_link_targets(draw)
    return every_solution.draw_targets(draw)


def _any_target(setup: Setup) -> list[Input]:
    two_links = _has_two_links(setup)
    if is_pose(setup) and not two_links:
        return [Input("target", tool_pose(setup), annotation="np.ndarray")]
    point = "(x, y)" if setup.planar or two_links else "(x, y, z)"
    text = message("a point {point} in the base frame, in {length}", length=METRES, point=point)
    return [Input("target", text, (2 if setup.planar or two_links else 3,))]


def _solutions_returned(setup: Setup) -> Returns:
    text = message(
        "every configuration that reaches the target, one in each row, in {angle}; an empty list "
        "where the target is out of reach",
        angle=RADIANS,
    )
    if not model_of(setup).revolute.all():
        text = message(
            "every configuration that reaches the target, one in each row, in {angle} and "
            "{length}; an empty list where the target is out of reach",
            length=METRES,
            angle=RADIANS,
        )
    limits = message("Order and whole turns make no difference. Joint limits do not apply.")
    if setup.options["limits"] == "respected":
        limits = message(
            "Order and whole turns make no difference. Leave out what is beyond the joint limits."
        )
    angular = wording.revolute_joints(setup)
    return Returns(text=text, meaning="angle-set", angular=angular, conventions=(limits,))


def _all_solutions(case: Case) -> Array:
    if not _has_two_links(case.setup):
        return every_solution.solutions_of(case)
    solutions = planar_two_link_solutions(case.robot, case["target"], case.params)
    return wrap_angle(solutions[np.argsort(np.sin(solutions[:, 1]))])


def _clear_of_limits(case: Case) -> bool:
    ignored = case.option("limits") == "ignored"
    return ignored or every_solution.clear_of_limits(case.setup, _all_solutions(case))


@task(
    needs="fixed robot",
    takes_q=False,
    options={"limits": _LIMITS},
    inputs=_any_target,
    check=_can_be_counted,
    draw=_draw_targets,
    usable=_clear_of_limits,
    at_inputs=lambda case: case,  # the answer notices a new target, and searches again
    returns=_solutions_returned,
    practice_cases=12,
    # A search for each changed robot would take minutes. The diagnosis fits one to the answers.
    robot_mistakes=_has_two_links,
    mistakes={
        "branch-missed": message(
            "In how many ways can the arm reach one target? Each root or inverse cosine has two "
            "signs."
        )
    },
)
def ik_all(case: Case) -> Array:
    """All inverse kinematics solutions of an arm that has finitely many."""
    solutions = _all_solutions(case)
    if case.option("limits") == "respected" and not case.makes(
        "limits-ignored", message("It behaves as if the joints had no limits.")
    ):
        solutions = solutions[every_solution.within_limits(case.setup, solutions)]
    for joint in wording.revolute_joints(case.setup):
        name = case.robot.joint_names[joint]
        if case.makes(
            "joint-sign", message("It behaves as if {joint} turned the other way.", joint=name)
        ):
            solutions[:, joint] *= -1
    return _with_two_link_mistakes(case, solutions) if _has_two_links(case.setup) else solutions


def _with_two_link_mistakes(case: Case, solutions: Array) -> Array:
    if case.makes(
        "quadrant", message("It behaves as if the target's direction came from arctan of a ratio.")
    ):
        solutions = solutions + np.array([np.pi * (case["target"][0] < 0), 0])
    if case.makes(
        "absolute-angles",
        message("It behaves as if the second angle were measured from the base's x axis."),
    ):
        solutions = solutions.cumsum(axis=1)
    for kept in (0, 1):
        if case.makes(
            "branch-missed",
            ONE_ELBOW,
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


def _ik_inputs(setup: Setup) -> list[Input]:
    what = tool_pose(setup) if is_pose(setup) else tool_point(setup)
    text = message("{what}. It is within reach", what=what)
    target = Input("target", text, annotation="np.ndarray")
    if setup.options["start"] != "near":
        return [target]
    start = wording.joint_values(setup, message("joint values near a solution, to start from"))
    return [target, Input("start", start, ("n",))]


def _start_near(draw: Draw, case: Case) -> Array:
    """Each joint is off by enough that the start itself is no answer."""
    unit = np.where(draw.robot.revolute, 1.0, arm_size(case)[:, None] / 2)
    away = draw.dice.uniform(0.05, 0.15, case.q.shape) * np.minimum(
        unit, np.ptp(draw.limits, axis=1)
    )
    away *= np.where(draw.dice.rng.random(case.q.shape) < 0.5, -1, 1)
    low, high = draw.limits.T
    away = np.where((case.q + away < low) | (case.q + away > high), -away, away)
    decimals = 3 - int(np.floor(np.log10(np.abs(away).min() * 20)))
    start: Array = (case.q + away).round(decimals)
    return start


def _newton_arrives(case: Case) -> Flags:
    """Whether plain Newton steps lead from the start to a solution that counts."""
    robot, rows, q = case.robot, case.setup.rows, case["start"]
    wanted = robot.pose(case.q, case.params)
    for _ in range(_NEWTON_STEPS):
        pose, matrix = robot.pose_and_jacobian(q, case.params)
        turn = rotation_log(wanted[:, :3, :3] @ pose[:, :3, :3].swapaxes(-1, -2))
        error = np.hstack([wanted[:, :3, 3] - pose[:, :3, 3], turn])[:, rows]
        step = (np.linalg.pinv(matrix[:, rows]) @ error[..., None])[..., 0]
        q = q + step
    arrives = np.abs(step).max(axis=1) < 1e-7
    if case.option("limits") == "respected":
        low, high = spec_of(case.setup).limits.T
        margin = 0.01 * (high - low)  # other ways to measure the error end a little elsewhere
        arrives &= ((low + margin < q) & (q < high - margin)).all(axis=1)
    return np.asarray(arrives & branches.on_branch(case, q))


def _solvable(case: Case) -> Any:
    sound = well_conditioned(case) & branches.on_branch(case, case.q)
    return sound & _newton_arrives(case) if case.option("start") == "near" else sound


def _draw_reached(draw: Draw) -> Case:
    case = branches.cases_on_branch(draw)
    if draw.setup.options["limits"] == "respected":
        case = case.at(stops.near_the_stops(draw, case.q))
        if draw.practice and (bending := stops.elbows(draw.setup, draw.setup.rows)):
            case = joined([case, stops.each_branch_at_each_stop(draw, bending)])
    if draw.setup.options["start"] == "near":
        case = case.with_inputs(start=_start_near(draw, case))
    target = in_space(draw.setup, case.pose()) if is_pose(draw.setup) else tips(case)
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
        **branches.branch_data(case),
    }


def _ik_fits(setup: Setup) -> None:
    if setup.space == "se2":
        turns_in_the_plane(setup)
    if setup.options["limits"] == "respected":
        model_of(setup)
    branches.has_the_branch(setup)


def _which_branch(setup: Setup) -> Message:
    if setup.options["branch"] is None:
        return message("The answer is judged by where it puts the tool, so every branch passes.")
    return message(
        "The answer is judged by where it puts the tool. It must also meet {condition}, with its "
        "angles taken between -π and π.",
        condition=f"`{setup.options['branch']}`",
    )


@task(
    takes_q=False,
    batched=True,
    options={
        "limits": _LIMITS,
        "branch": Option(
            "Inequalities that the answer must meet, such as `q3 < 0 and sin(q5) > 0`.", kind="text"
        ),
        "start": Option("`near` passes a start close to a solution.", "none", ("none", "near")),
    },
    inputs=_ik_inputs,
    check=_ik_fits,
    draw=_draw_reached,
    at_inputs=solved_for_target,
    usable=_solvable,
    pass_share=lambda setup: _SHARE_ON_RANDOM_ROBOTS if setup.dof is None else 1.0,
    data=_ik_data,
    tolerance=1e-3,
    returns=lambda setup: Returns(
        text=wording.joint_values(setup, message("any configuration that reaches the target")),
        meaning="reaches",
        angular=wording.revolute_joints(setup),
        picture="arm",
        conventions=(
            _which_branch(setup),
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
