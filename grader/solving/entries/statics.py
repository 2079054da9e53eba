"""Forces and torques at rest."""

from __future__ import annotations

from grader.solving import formulas
from grader.solving.blocks import Block, Maths
from grader.solving.entries.jacobians import inverse_working, inverted, jacobian, working
from grader.solving.formulas import Matrix
from grader.solving.problem import Entry, Problem
from grader.wording.messages import message

_POWER = message("At rest, the power of the joints equals that of the tool, for every motion:")


def _torques(problem: Problem) -> Matrix:
    return formulas.times(formulas.transposed(jacobian(problem)), problem.components("wrench"))


def _by_power(problem: Problem, sign: str) -> list[Block]:
    rule = Maths(rf"\tau^T \dot q = {sign}w^T J\,\dot q", rf"\tau = {sign}J^T w")
    return [*working(problem), _POWER, rule, *problem.result()]


ENTRIES = {
    "joint_torques": Entry(
        "return $jacobian.T @ wrench",
        lambda problem: _by_power(problem, ""),
        r"\tau",
        _torques,
        "$jacobian' * wrench",
    ),
    "holding_torques": Entry(
        "return -$jacobian.T @ wrench",
        lambda problem: _by_power(problem, "-"),
        r"\tau",
        lambda problem: formulas.column(formulas.negated(row[0]) for row in _torques(problem)),
        "-$jacobian' * wrench",
    ),
    "tool_wrench": Entry(
        "return np.linalg.solve($jacobian.T, torques)",
        lambda problem: [
            *inverse_working(problem),
            Maths(r"\tau = J^T w", r"w = {(J^{-1})}^T \tau"),
        ],
        "w",
        lambda problem: formulas.times(
            formulas.transposed(inverted(problem)), problem.components("torques")
        ),
    ),
}
