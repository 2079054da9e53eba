"""A robot as Python source: its chain of steps, and its formulas where they are short."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from itertools import groupby, pairwise, permutations

import numpy as np

from grader.model.robots import RobotSpec
from grader.solving import formulas, source
from grader.solving.formulas import Matrix, NoClosedForm
from grader.solving.problem import Problem
from grader.solving.symbolic.arm import Arm
from grader.solving.symbolic.bodies import bodies
from grader.tasks.random_robots import STRUCTURE_ARGUMENTS
from grader.tasks.sampling import answers
from reference.chain import AXES, Step
from reference.expression import Expression

# Beyond these, the chain of steps is easier to read than the formula.
_MOST_SYMBOLS, _MOST_IN_AN_ENTRY = 90, 16
_OF_KIND = {
    "geometric": "base_jacobian",
    "body": "tool_jacobian",
    "space": "origin_jacobian",
    "analytic": "rpy_jacobian",
}


def robot_arguments(spec: RobotSpec) -> list[str]:
    if spec.random:
        return [argument.name for argument in STRUCTURE_ARGUMENTS[spec.random.form]]
    return list(spec.ranges)


def fixed_params(spec: RobotSpec, code: str) -> list[str]:
    """Assignments of those that `code` reads."""
    used = source.names_in(code)
    return [
        f"{name} = {source.literal(value)}" for name, value in spec.fixed.items() if name in used
    ]


def rows_of(rows: Iterable[int]) -> str:
    """The index that picks these of the six rows."""
    rows = list(rows)
    if rows == list(range(len(rows))):
        return "" if len(rows) == 6 else f"[:{len(rows)}]"
    return f"[{rows}]"


def jacobian_body(problem: Problem) -> str:
    kind = problem.setup.jacobian_kind
    call = f"{_OF_KIND[kind]}($chain, q)"
    if problem.option("method") == "numeric":
        turned = f"{_OF_KIND[kind]}($chain, q, by_differences)"
        call = "by_differences($chain, q)" if kind == "geometric" else turned
    return f"return {call}{rows_of(problem.setup.rows)}"


def vector(entries: Iterable[Expression]) -> str:
    return f"[{', '.join(source.python(entry.node) for entry in entries)}]"


def bodies_body(arm: Arm) -> str:
    items = []
    for body in bodies(arm):
        inertia = source.listed(list(map(vector, body.inertia)))
        if all(body.inertia[a][b].is_zero for a, b in permutations(range(3), 2)):
            inertia = f"np.diag({vector(body.inertia[k][k] for k in range(3))})"
        parts = [str(body.link), source.python(body.mass.node), vector(body.centre), inertia]
        items.append(source.listed(parts, "(", ")"))
    code = f"return {source.listed(items)}"
    return "\n".join([*fixed_params(arm.spec, code), code])


def joint_range(arm: Arm, joint: int) -> str:
    ends = (source.joint_value(end, arm.robot.revolute[joint]) for end in arm.spec.limits[joint])
    return f"[{', '.join(ends)}]"


def _offset(offset: Expression, is_angle: bool) -> str:
    if offset.constant is None:
        return source.python(offset.node)
    return source.joint_value(offset.constant, is_angle)


def _step(step: Step, from_library: Callable[[str], str]) -> str:
    names = {axis: name.upper() for name, axis in AXES.items()}
    names |= {(-x, -y, -z): f"-{name}" for (x, y, z), name in names.items()}
    arguments = [from_library(names.get(step.axis) or source.literal(step.axis))]
    if not step.offset.is_zero:
        arguments.append(_offset(step.offset, step.rotation))
    arguments += [f"q{joint + 1}={source.literal(rate)}" for joint, rate in step.joints]
    return f"{from_library('turn' if step.rotation else 'slide')}({', '.join(arguments)})"


def chain_body(arm: Arm, from_library: Callable[[str], str]) -> str:
    links = [
        source.listed([_step(step, from_library) for step in arm.robot.steps[start:end]])
        for start, end in pairwise([0, *arm.robot.link_steps, arm.tool])
    ]
    code = f"return {source.listed(links)}"
    return "\n".join([*fixed_params(arm.spec, code), code])


def formula_body(
    problem: Problem,
    formula: Callable[[Problem], Matrix] | None,
    like_the_answer: bool = False,
    at_any_length: bool = False,
) -> str | None:
    """The body of a function that returns the formula. None where the chain serves better."""
    try:
        if formula is None or not (problem.arm.is_exact or at_any_length):
            return None
        matrix, notation = formula(problem), problem.arm.notation
    except NoClosedForm:
        return None
    entries = formulas.entries_of(matrix)
    sizes = list(map(notation.size, entries))
    is_short = max(sizes) <= _MOST_IN_AN_ENTRY and sum(sizes) <= _MOST_SYMBOLS
    if not (is_short or at_any_length):
        return None
    lines = []
    defined = notation.definitions(entries)
    for _, group in groupby(defined, key=lambda name: name[1:] or name):
        names = list(group)
        lines.append(f"{', '.join(names)} = {', '.join(source.python(defined[n]) for n in names)}")
    cells = [[source.python(notation.shortened(entry)) for entry in row] for row in matrix]
    rank = np.ndim(answers(problem.exercise.task, problem.cases)[0]) if like_the_answer else 2
    if like_the_answer and problem.exercise.task.returns_for(problem.setup).meaning == "conditions":
        rank = 1
    if rank == 0:
        lines.append(f"return {cells[0][0]}")
    else:
        items = [row[0] if rank == 1 else source.listed(row) for row in cells]
        lines.append(f"return {source.listed(items, 'np.array([', '])')}")
    code = "\n".join(lines)
    used = source.names_in(code)
    joints = [joint if joint in used else "_" for joint in problem.arm.joints]
    unpacking = f"{', '.join(joints)} = q" if len(joints) > 1 else f"{joints[0]} = q[0]"
    head = [unpacking] if used & set(problem.arm.joints) else []
    return "\n".join([*head, *fixed_params(problem.spec, code), code])
