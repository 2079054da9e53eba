"""The determinant, the singular families, and what is lost in them."""

from __future__ import annotations

from collections.abc import Callable, Iterator

import numpy as np

from grader.figures.configuration import Arrows, configuration_figure
from grader.solving import formulas, source
from grader.solving.blocks import Aside, Block, Maths, Numbers, either, figures, in_a_row
from grader.solving.entries.forward import link_by_link
from grader.solving.entries.jacobians import working
from grader.solving.families import Lost, Singularity, lost_at, singularities
from grader.solving.formulas import Matrix, NoClosedForm
from grader.solving.problem import Entry, Problem
from grader.solving.robot_code import joint_range
from grader.solving.symbolic.determinant import determinant
from grader.tasks.builtin.singular_cases import denoised
from grader.tasks.builtin.singularities import limited_joints
from grader.tasks.case import Case
from grader.tasks.wording import row_names
from grader.wording.messages import Message, message
from reference.arrays import Array
from reference.families import name_family
from reference.singularities import rank, singular_values
from reference.velocity import null_space

_COMPONENTS = ("v_x", "v_y", "v_z", r"\omega_x", r"\omega_y", r"\omega_z")


def _is_square(problem: Problem) -> bool:
    return len(problem.setup.rows) == problem.setup.dof


def determinant_of(problem: Problem) -> Matrix:
    return [[determinant(problem.arm, problem.setup.rows).value]]


def determinant_working(problem: Problem) -> Iterator[Block]:
    yield from working(problem)
    try:
        arm, found = problem.arm, determinant(problem.arm, problem.setup.rows)
        value = problem.shown((r"\det J", [[found.value]]))
        if problem.is_first("determinant", *sorted(problem.setup.rows)):
            own_axes = arm.tool if problem.setup.jacobian_kind == "body" else 0
            if (found.axes, found.point) != (own_axes, arm.tool):
                simplest = problem.shown(("J'", found.matrix))
                if arm.spec.notation == "screws":  # which has named no frames so far
                    yield from link_by_link(problem)
                yield message(
                    "Other axes, or another point of reference, leave det J as it is. J has most "
                    "zeros in the axes of frame {axes}, at the origin of frame {point}:",
                    axes=arm.frame_name(found.axes),
                    point=arm.frame_name(found.point),
                )
                yield simplest
        yield value
    except NoClosedForm:
        yield message("There is no short closed form here. The example gives the numbers.")


def _joint_value(problem: Problem, joint: int, value: float) -> str:
    if not problem.arm.robot.revolute[joint]:
        return figures(value)
    return rf"{figures(round(float(np.degrees(value)), 2))}\text{{°}}"


def _pinned(problem: Problem, found: Singularity) -> list[str]:
    """The branches on which every joint of the family has one value."""
    names = [problem.notation.spelled(formulas.name(j)) for j in problem.arm.joints]
    return [
        r",\ ".join(
            f"{names[joint]} = {_joint_value(problem, joint, value)}"
            for joint, value in zip(found.family.joints, branch, strict=True)
            if value is not None
        )
        for branch in found.family.branches
        if None not in branch
    ]


def _condition(problem: Problem, found: Singularity) -> Iterator[Block]:
    notation, pinned = problem.notation, _pinned(problem, found)
    vanishing = [f"{notation.spelled(notation.with_short_forms(f))} = 0" for f in found.factors]
    for lines in (vanishing, pinned) if pinned != vanishing else (pinned,):
        yield either(lines)
    if not vanishing and len(pinned) < len(found.family.branches):
        yield message("There is no short closed form here. The example gives the numbers.")


def _figure(problem: Problem, found: Singularity) -> tuple[str, Case]:
    cases, lost = found.examples, found.lost
    axes, point = (lost.axes, lost.point) if lost else (0, problem.arm.tool)
    rows = [row for row in lost.rows if row < 3] if lost else []
    svg, chosen = configuration_figure(
        problem.spec, cases.q, cases.params, Arrows(axes, point, rows)
    )
    return svg, cases.take(chosen)


def _what_is_lost(problem: Problem, lost: Lost) -> Iterator[Block]:
    yield message(
        "These velocities are lost, in the axes of frame {axes} at the origin of frame {point}:",
        axes=problem.arm.frame_name(lost.axes),
        point=problem.arm.frame_name(lost.point),
    )
    yield Maths(" = ".join([*(_COMPONENTS[row] for row in lost.rows), "0"]))


def _shown_case(problem: Problem, found: Singularity, case: Case) -> Iterator[Block]:
    matrix = denoised(case.jacobian())
    values = r",\ ".join(f"{{{_joint_value(problem, k, x)}}}" for k, x in enumerate(case.q))
    lengths = [
        f"{problem.notation.spelled(formulas.name(name))} = {figures(case.params[name])}"
        for name in problem.spec.ranges
        if name in case.robot.param_names
    ]
    yield message("In the figure J has rank {rank}:", rank=int(rank(matrix)))
    yield Maths(f"q = ({values})", *lengths)
    yield message("These joint rates then move nothing:")
    yield Maths(*(rf"\dot q = {in_a_row(_scaled(one))}" for one in null_space(matrix).T))
    if found.lost is None:
        yield message("These directions of ({rows}) are lost:", rows=row_names(case.setup))
        yield Maths(*(in_a_row(_scaled(one).round(2)) for one in lost_at(case).T))


def _scaled(vector: Array) -> Array:
    """With 1 for its largest entry."""
    return vector / float(vector[np.abs(vector).round(9).argmax()])


def _family(problem: Problem, number: int, found: Singularity) -> Aside:
    arm, (svg, case) = problem.arm, _figure(problem, found)
    joints = [arm.joints[joint] for joint in found.family.joints]
    name = name_family(arm.robot, found.family, arm.spec.typical_params)
    label = f"{number} (`{name}`)" if name else str(number)
    blocks: list[Block] = [
        message("Family {number} depends on {names}:", number=label, names=joints)
    ]
    blocks += _condition(problem, found)
    if found.lost is not None:
        blocks += _what_is_lost(problem, found.lost)
    return Aside(svg, [*blocks, *_shown_case(problem, found, case)])


def families_working(problem: Problem) -> Iterator[Block]:
    yield from determinant_working(problem) if _is_square(problem) else working(problem)
    found = singularities(problem.arm, problem.setup) if problem.has_arm else []
    if found and problem.is_first("families", problem.setup.space):
        if not _is_square(problem):
            yield message("J is not square, so the families come from a search for a loss of rank.")
        for number, one in enumerate(found, start=1):
            yield _family(problem, number, one)


def _by_families(*blocks: Block) -> Callable[[Problem], list[Block]]:
    return lambda problem: [*families_working(problem), *blocks, _singular_values(problem)]


def _singular_values(problem: Problem) -> Numbers:
    return Numbers(rf"\sigma = {in_a_row(singular_values(problem.example.jacobian()))}")


def _flag_working(problem: Problem) -> Iterator[Block]:
    yield from families_working(problem)
    threshold = problem.option("det_below")
    if threshold:
        measure = r"|\det J|" if _is_square(problem) else r"\prod \sigma_i"
        value = float(np.prod(singular_values(problem.example.jacobian())))
        yield Maths(f"{measure} < {figures(threshold, threshold)}")
        yield Numbers(f"{measure} = {figures(value, max(value, threshold))}")
    else:
        yield _RANK
        yield _singular_values(problem)
    if problem.exercise.task.name == "is_critical":
        yield message("A joint at one of its limits makes the configuration critical too.")


def _flag_code(problem: Problem) -> str:
    threshold = problem.option("det_below")
    if threshold and _is_square(problem):
        return f"return abs(np.linalg.det($jacobian)) < {threshold!r}"
    if threshold:
        return f"return np.linalg.svd($jacobian, compute_uv=False).prod() < {threshold!r}"
    return f"return {_loses_rank(problem)}"


def _loses_rank(problem: Problem) -> str:
    full = min(len(problem.setup.rows), problem.arm.robot.dof)
    return f"np.linalg.matrix_rank($jacobian, tol=1e-9) < {full}"


def _critical_code(problem: Problem) -> str:
    stops = [f"{k}: {joint_range(problem.arm, k)}" for k in limited_joints(problem.setup)]
    return (
        f"stops = {source.listed(stops, '{', '}')}\n"
        "at_stop = any(abs(q[joint] - stop) < 1e-9 for joint in stops for stop in stops[joint])\n"
        f"return at_stop or {_loses_rank(problem)}"
    )


def _examples_code(problem: Problem) -> str:
    found, rows = singularities(problem.arm, problem.setup), []
    for one in found:
        q, joints = one.examples.q[0], one.family.joints
        values = map(source.joint_value, q.tolist(), problem.arm.robot.revolute)
        start = f"[{', '.join(values)}]"
        if not problem.spec.ranges or all(None not in branch for branch in one.family.branches):
            rows.append(start)
        else:  # Its place depends on the params.
            rows.append(f"made_singular(lambda q: $jacobian, {start}, {list(joints)})")
    return f"return {source.listed(rows, 'np.array([', '])')}"


def _kernel(of: str, how: Message, latex: str) -> Entry:
    return Entry(f"return kernel({of})", _by_families(how, Maths(latex)))


_RANK = message("The rank of J is the number of its singular values σ that are not zero.")
_BASIS = message(
    "The singular vectors whose singular value σ is zero are a basis of the solutions of:"
)

ENTRIES = {
    "determinant": Entry(
        "return np.linalg.det($jacobian)", determinant_working, r"\det J", determinant_of
    ),
    "is_singular": Entry(_flag_code, _flag_working),
    "is_critical": Entry(_critical_code, _flag_working),
    "singularity_type": Entry(
        """
        idle = kernel($jacobian)  # the joint motion that moves nothing
        if not len(idle):
            return "none"
        moving = np.abs(idle[0]) > 1e-6
        if not moving[:3].any():
            return "wrist"
        return "shoulder" if moving[0] else "elbow"
        """,
        families_working,
    ),
    "rank": Entry(
        "return np.linalg.matrix_rank($jacobian, tol=1e-9)",
        _by_families(_RANK),
        r"\operatorname{rank} J",
    ),
    "condition_number": Entry(
        "return np.linalg.cond($jacobian)",
        lambda problem: [
            *working(problem),
            Maths(r"\sigma_i^2 = \lambda_i(J J^T)", r"\kappa = \sigma_{\max} / \sigma_{\min}"),
            _singular_values(problem),
        ],
        r"\kappa",
    ),
    "singular_configurations": Entry(_examples_code, families_working, "q"),
    "null_space": _kernel("$jacobian", _BASIS, r"J\,\dot q = 0"),
    "lost_directions": _kernel("$jacobian.T", _BASIS, r"J^T d = 0"),
    "structural_wrenches": _kernel("$jacobian.T", _BASIS, r"\tau = J^T w = 0"),
}
