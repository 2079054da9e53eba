"""Ellipsoids, measures and polygons."""

from __future__ import annotations

from collections.abc import Callable, Iterator

from grader.solving import formulas
from grader.solving.blocks import Block, Maths, Numbers, in_a_row
from grader.solving.entries.jacobians import working
from grader.solving.entries.singularities import determinant_of, determinant_working
from grader.solving.formulas import Matrix, NoClosedForm
from grader.solving.problem import Entry, Problem
from grader.wording.messages import Message, message
from reference.singularities import singular_values


def _by_eigenvalues(*latex: str) -> Callable[[Problem], list[Block]]:
    return lambda problem: [
        *working(problem),
        Maths(r"J J^T e_i = \lambda_i\,e_i", r"\|e_i\| = 1", *latex),
        Numbers(rf"\lambda = {in_a_row(singular_values(problem.example.jacobian()) ** 2)}"),
    ]


def _measure(problem: Problem) -> Iterator[Block]:
    if problem.option("measure") == "mu1":
        yield from _by_eigenvalues(r"\mu_1 = \lambda_{\max} / \lambda_{\min}")(problem)
    elif len(problem.setup.rows) == problem.setup.dof:
        yield from determinant_working(problem)
        yield Maths(r"\mu_2 = \sqrt{\det(J J^T)} = |\det J|")
    else:
        yield from _by_eigenvalues(r"\mu_2 = \sqrt{\det(J J^T)} = \sqrt{\prod \lambda_i}")(problem)


def _volume(problem: Problem) -> Matrix:
    if problem.option("measure") == "mu1" or len(problem.setup.rows) != problem.setup.dof:
        raise NoClosedForm
    [[value]] = determinant_of(problem)
    return [[("sqrt", ("^", value, formulas.number(2)))]]


def _measure_code(problem: Problem) -> str:
    if problem.option("measure") == "mu1":
        return "J = $jacobian\nvalues = np.linalg.eigvalsh(J @ J.T)\nreturn values[-1] / values[0]"
    return "J = $jacobian\nreturn sqrt(np.linalg.det(J @ J.T))"


def _ellipsoid(sign: str, semi_axis: str) -> Entry:
    code = f"""
    J = $jacobian
    values, directions = np.linalg.eigh(J @ J.T)
    return directions {sign} sqrt(values)
    """
    return Entry(code, _by_eigenvalues(f"a_i = {semi_axis}"), "a")


def _polygon(corners: str, how: Message, *latex: str) -> Entry:
    return Entry(
        f"return {corners}($jacobian, limits)",
        lambda problem: [*working(problem), how, Maths(*latex)],
    )


ENTRIES = {
    "manipulability": Entry(
        _measure_code, _measure, lambda problem: rf"\mu_{problem.option('measure')[-1]}", _volume
    ),
    "velocity_ellipsoid": _ellipsoid("*", r"\sqrt{\lambda_i}\,e_i"),
    "force_ellipsoid": _ellipsoid("/", r"e_i / \sqrt{\lambda_i}"),
    "velocity_polygon": _polygon(
        "velocity_corners",
        message("Each corner has every joint at a limit. Keep those on the convex hull."),
        r"v = J\,\dot q",
        r"\dot q_i = \pm \dot q_{i,\max}",
    ),
    "force_polygon": _polygon(
        "force_corners",
        message("Each corner has two joints at a limit, and no other beyond its own."),
        r"\tau = J^T F",
        r"|\tau_i| \le \tau_{i,\max}",
    ),
}
