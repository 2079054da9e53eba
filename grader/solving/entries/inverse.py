"""Inverse kinematics, and whether a point is within reach."""

from __future__ import annotations

from collections.abc import Iterator

import numpy as np

from grader.compare.conditions import margins
from grader.solving import formulas, source
from grader.solving.blocks import Block, Maths
from grader.solving.entries.forward import link_by_link, transforms
from grader.solving.formulas import NoClosedForm
from grader.solving.problem import Entry, Problem
from grader.solving.robot_code import fixed_params, joint_range
from grader.solving.symbolic.decoupling import decoupled
from grader.wording.messages import message
from reference.chain import AXES

_ONE_ANGLE = (
    r"A\cos\theta + B\sin\theta = C \quad\Rightarrow\quad "
    r"\theta = \operatorname{atan2}(B, A) \pm \arccos\frac{C}{\sqrt{A^2 + B^2}}"
)


def _is_pose(problem: Problem) -> bool:
    return np.ndim(problem.example["target"]) == 2


def _is_planar(problem: Problem) -> bool:
    return len(problem.example["target"]) == (3 if _is_pose(problem) else 2)


def _by_hand(problem: Problem) -> Iterator[Block]:
    arm, notation = problem.arm, problem.notation
    found = decoupled(arm, 2 if _is_planar(problem) else 3, _is_pose(problem))
    if any(entry != formulas.ZERO for entry in formulas.entries_of(found.offset)):
        yield message("The target fixes this point, which the last joints do not move:")
        yield Maths(rf"p = p_T + R_T {notation.matrix(found.offset)}")
    yield message("With p for the point to reach, each line has one unknown joint more:")
    for joint, equations in found.stages:
        if not all(notation.size(left) + notation.size(right) < 25 for left, right in equations):
            raise NoClosedForm
        spelled = [[notation.spelled(notation.with_short_forms(s)) for s in e] for e in equations]
        name = notation.spelled(formulas.name(arm.joints[joint]))
        yield Maths(*(" = ".join(sides) for sides in spelled), rf"\Rightarrow\quad {name}")
    yield message(
        "One equation in an angle has two solutions, or none where the point is out of reach. Two "
        "equations give its cosine and its sine."
    )
    yield Maths(_ONE_ANGLE)
    if _is_pose(problem) and found.remaining:
        first = next(
            k for k, s in enumerate(arm.robot.steps) if found.remaining[0] in dict(s.joints)
        )
        frame = max(step for step in (0, *arm.robot.link_steps) if step <= first)
        size = 2 if _is_planar(problem) else 3
        rotation = [row[:size] for row in arm.transform(frame, arm.tool)[:size]]
        names = [arm.joints[joint] for joint in found.remaining]
        if arm.spec.notation == "screws":  # which has named no frames so far
            yield from link_by_link(problem)
        yield message("The entries of the rotation that is left give {names}:", names=names)
        yield problem.shown((f"R_{{{arm.frame_name(frame)}}}^T R_T", rotation))


def _working(problem: Problem) -> Iterator[Block]:
    yield from transforms(problem)
    if problem.is_first("inverse kinematics", _is_planar(problem), _is_pose(problem)):
        try:
            yield from list(_by_hand(problem))
        except NoClosedForm:
            yield message(
                "Repeat this step from several starts, until the error e of the tool's position "
                "and rotation vanishes. The damping λ keeps the steps short near a singularity."
            )
            yield Maths(r"q \leftarrow q + J^T {(J J^T + \lambda^2 I)}^{-1} e")
    if problem.option("limits") == "respected" or problem.exercise.task.name == "reachable":
        yield message("A solution counts only if every joint is within its limits.")


def _search(problem: Problem) -> tuple[str, str]:
    """Lines that set `goal` and `ranges`, and the rows that count."""
    setup = problem.setup
    if _is_pose(problem):
        goal, rows = (
            "from_the_plane(target)" if _is_planar(problem) else "target",
            sorted(setup.rows),
        )
    elif _is_planar(problem):
        goal, rows = "homogeneous(np.eye(3), [*target, 0])", [0, 1]
    else:
        goal, rows = "homogeneous(np.eye(3), target)", [0, 1, 2]
    if problem.has_arm:
        ranges = source.listed([joint_range(problem.arm, k) for k in range(problem.arm.robot.dof)])
    else:
        ranges = "[[-pi, pi]] * (len(chain) - 1)"
    return f"chain = $chain\ngoal = {goal}\nranges = {ranges}\n", str(rows)


def _on_branch_code(problem: Problem, descents: str) -> str:
    arm, turning = problem.arm, problem.arm.robot.periodic.tolist()
    own = {
        f"q{k}": joint
        for k, joint in enumerate(arm.joints, 1)
        if f"q{k}" not in arm.notation.params
    }
    own |= zip(arm.robot.joint_names, arm.joints, strict=True)
    tests = [margin.substitute(own).node for margin in margins(problem.option("branch"))]
    condition = " and ".join(f"{source.python(test)} > 0" for test in tests)
    lines = [
        *fixed_params(problem.spec, condition),
        "for seed in range(10):",
        "    tried = starts(ranges, 100, seed)",
        f"    for q in {descents}:",
        f"        [{', '.join(arm.joints)}] = np.where({turning}, wrapped(q), q)",
        f"        if {condition}:",
        "            return q",
    ]
    return "\n".join(lines)


def _any_code(problem: Problem) -> str:
    lines, rows = _search(problem)
    limits = ", limits=ranges" if problem.option("limits") == "respected" else ""
    if problem.option("start") == "near":
        lines += f"for q in descend(chain, goal, {rows}, [start]{limits}):\n    return q\n"
    if problem.option("branch"):
        return lines + _on_branch_code(
            problem, f"descend(chain, goal, {rows}, tried{limits}, enough=90)"
        )
    return f"{lines}return one_solution(chain, goal, {rows}, ranges{limits})"


def _reachable_code(problem: Problem) -> str:
    lines, rows = _search(problem)
    return f"{lines}return one_solution(chain, goal, {rows}, ranges, ranges, rounds=2) is not None"


def _two_links(problem: Problem) -> list[str] | None:
    """The two lengths, if the arm is Rz(q1) Tx(l1) Rz(q2) Tx(l2)."""
    steps, (x, _, z) = problem.arm.robot.steps, AXES.values()
    shape = [(step.rotation, step.axis, step.joints) for step in steps]
    usual = [(True, z, ((0, 1),)), (False, x, ()), (True, z, ((1, 1),)), (False, x, ())]
    if shape != usual or not (steps[0].offset.is_zero and steps[2].offset.is_zero):
        return None
    return [source.python(step.offset.node) for step in steps[1::2]]


def _all_code(problem: Problem) -> str:
    turning = problem.arm.robot.periodic.tolist()
    lines, rows = _search(problem)
    found = f"every_solution(chain, goal, {rows}, ranges, turning={turning})"
    if lengths := _two_links(problem):
        found = f"two_link_solutions(target, {', '.join(lengths)})"
        lines = "".join(f"{line}\n" for line in fixed_params(problem.spec, found))
        if problem.option("limits") == "respected":
            lines += f"ranges = [{joint_range(problem.arm, 0)}, {joint_range(problem.arm, 1)}]\n"
    if problem.option("limits") == "respected":
        return f"{lines}found = {found}\nreturn within(found, ranges, {turning})"
    return f"{lines}return {found}"


ENTRIES = {
    "ik": Entry(_any_code, _working, "q"),
    "ik_all": Entry(_all_code, _working, "q"),
    "reachable": Entry(_reachable_code, _working),
}
