"""Conditions, DH tables, the inverse Jacobian, choices, and what a person marks."""

from __future__ import annotations

from collections.abc import Iterator

import numpy as np

from grader.solving import formulas
from grader.solving.blocks import Block, Maths, Prose, either, fits
from grader.solving.entries.forward import transforms
from grader.solving.entries.jacobians import inverse_working, inverted
from grader.solving.entries.singularities import families_working
from grader.solving.families import Singularity, singularities
from grader.solving.formulas import Matrix, NoClosedForm
from grader.solving.problem import Entry, Problem
from grader.solving.robot_code import formula_body
from grader.solving.symbolic.algebra import angle_node
from grader.solving.symbolic.arm import Arm
from grader.solving.symbolic.determinant import minors
from grader.solving.symbolic.dh_table import dh_table
from grader.tasks.sampling import answers
from grader.wording.messages import message
from reference.expression_syntax import Node


def _away(arm: Arm, joint: int, root: float, with_opposite: bool = False) -> Node:
    """Zero where the joint is at `root`, and `with_opposite` half a turn from there too."""
    value = formulas.name(arm.joints[joint])
    if not arm.robot.periodic[joint]:
        return formulas.total([value, formulas.number(-root)])
    if with_opposite and abs(np.cos(root)) < 1e-9:
        return ("cos", value)
    root = 0 if with_opposite and abs(np.sin(root)) < 1e-9 else root
    angle = formulas.total([value, angle_node(-root)])
    return ("sin", angle if with_opposite else ("/", angle, formulas.number(2)))


def _at_once(parts: list[Node]) -> Node:
    """Zero where they all are."""
    squares = formulas.total(("^", part, formulas.number(2)) for part in parts)
    return parts[0] if len(parts) == 1 else ("sqrt", squares)


def _vanishing(arm: Arm, found: Singularity) -> list[Node]:
    if found.factors:
        return found.factors
    joints, conditions = found.family.joints, []
    branches = [[root for root in branch if root is not None] for branch in found.family.branches]
    if any(len(branch) < len(joints) for branch in branches):
        raise NoClosedForm
    for branch in branches:
        parts = []
        for place, (joint, root) in enumerate(zip(joints, branch, strict=True)):
            opposite = np.array(branch) + np.pi * np.eye(len(branch))[place]
            both = any(np.allclose(np.cos(opposite - other), 1) for other in branches)
            parts.append(_away(arm, joint, root, both))
        conditions.append(_at_once(parts))
    return conditions


def _conditions(problem: Problem) -> Matrix:
    """They must vanish in the exercise's singular cases, and in no other."""
    arm, cases = problem.arm, problem.cases
    try:
        nodes = [n for one in singularities(arm, problem.setup) for n in _vanishing(arm, one)]
    except NoClosedForm:
        nodes = [_at_once([value for value, _ in minors(arm, problem.setup.rows)])]
    matrix = formulas.column(dict.fromkeys(nodes))
    if not matrix:
        raise NoClosedForm
    sizes = np.abs(formulas.evaluated(matrix, arm.values(cases.q, cases.params), len(cases)))
    vanish = (sizes < max(1e-7, arm.tolerance) * sizes.max(axis=0)).any(axis=(1, 2))
    if (vanish != answers(problem.exercise.task, cases).astype(bool)).any():
        raise NoClosedForm
    return matrix


def _conditions_working(problem: Problem) -> Iterator[Block]:
    yield from families_working(problem)
    if problem.formula is not None and fits(problem.notation, problem.formula):
        notation = problem.notation
        lines = [notation.spelled(notation.with_short_forms(node)) for [node] in problem.formula]
        yield message("So, within its limits, the arm is singular where:")
        yield either([f"{line} = 0" for line in lines])


def _table(problem: Problem) -> Matrix:
    return dh_table(problem.arm, problem.option("convention") == "modified")


def _table_working(problem: Problem) -> Iterator[Block]:
    yield from transforms(problem)
    yield message(
        "Turn each frame so that z lies along the next joint and x along the next link. Then the "
        "chain has only motions about and along z and x, which make these rows:"
    )
    on_z, on_x = r"R_z(\theta)\,T_z(d)", r"T_x(a)\,R_x(\alpha)"
    rows = [map(problem.notation.spelled, row) for row in _table(problem)]
    lines = (
        " & ".join(f"{{{cell}}}" for cell in row)
        for row in [["a", r"\alpha", "d", r"\theta"], *rows]
    )
    yield Maths(
        rf"{on_x}\,{on_z}" if problem.option("convention") == "modified" else rf"{on_z}\,{on_x}",
        r"\begin{matrix}" + r" \\ ".join(lines) + r"\end{matrix}",
    )


def right_letters(problem: Problem) -> list[str]:
    letters, chosen = problem.question.returns.labels, problem.question.cases.raw[0]
    return [letter for letter, is_right in zip(letters, chosen, strict=True) if is_right]


def _choice(problem: Problem) -> Iterator[Block]:
    texts = dict(zip(problem.question.returns.labels, problem.option("choices"), strict=True))
    yield message("These choices are right:")
    for letter in right_letters(problem):
        yield Prose(f"**({letter})** {texts[letter]}")


def _by_hand(problem: Problem) -> Iterator[Block]:
    yield message("There is no working for this task.")
    for part, points in problem.exercise.rubric.items():
        yield Prose(f"- {part}: {points:g}")


def _by_formula(problem: Problem) -> str:
    return formula_body(problem, _table, at_any_length=True) or ""


ENTRIES = {
    "inverse_jacobian": Entry(
        "return np.linalg.inv($jacobian)", inverse_working, "J^{-1}", inverted
    ),
    "singular_conditions": Entry(
        "return np.linalg.svd($jacobian, compute_uv=False)[-1:]  # the smallest singular value",
        _conditions_working,
        formula=_conditions,
        is_unique=False,
    ),
    "dh_table": Entry(_by_formula, _table_working, formula=_table, is_unique=False),
    "choice": Entry(
        lambda problem: f'return "{", ".join(right_letters(problem))}"', _choice, is_unique=False
    ),
    "manual": Entry("", _by_hand, is_unique=False),
}
