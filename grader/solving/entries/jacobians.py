"""The Jacobian column by column, and the velocities that follow from it or lead back."""

from __future__ import annotations

from collections.abc import Callable, Iterator

import numpy as np

from grader.solving import formulas
from grader.solving.blocks import Block, Maths, Numbers, definitions, equations, numbers
from grader.solving.entries.forward import transforms
from grader.solving.entries.transforms import RPY, RPY_ANGLES
from grader.solving.formulas import Matrix, NoClosedForm
from grader.solving.notation import bracketed
from grader.solving.problem import Entry, Problem
from grader.solving.robot_code import jacobian_body, rows_of
from grader.solving.symbolic.arm import axis_and_lever
from grader.solving.symbolic.determinant import inverse
from grader.tasks.builtin.jacobians import jacobian_size
from grader.tasks.wording import row_names
from grader.wording.messages import message
from reference import Robot
from reference.chain import Step

_COLUMNS = (
    r"\mathrm{R}:\ v = u \times \rho,\ \omega = u",
    r"\mathrm{P}:\ v = u,\ \omega = 0",
)
_E = [
    [r"\cos\psi\cos\theta", r"-\sin\psi", "0"],
    [r"\sin\psi\cos\theta", r"\cos\psi", "0"],
    [r"-\sin\theta", "0", "1"],
]
_PSEUDO_INVERSE = {True: r"J^+ = J^T {(J J^T)}^{-1}", False: r"J^+ = {(J^T J)}^{-1} J^T"}


def _frames(problem: Problem, tool: int) -> tuple[int, int]:
    """Whose axes the exercise's rows are in, and at whose origin v is taken."""
    kind = problem.setup.jacobian_kind
    return tool if kind == "body" else 0, 0 if kind == "space" else tool


def jacobian(problem: Problem) -> Matrix:
    arm, rows = problem.arm, problem.setup.rows
    only_yaw = np.allclose(arm.robot.jacobian(arm.samples.q, arm.samples.params)[:, 3:5], 0)
    if problem.setup.jacobian_kind == "analytic" and max(rows) > 2 and not only_yaw:
        raise NoClosedForm
    return arm.jacobian(*_frames(problem, arm.tool), rows)


def _moving(robot: Robot) -> list[tuple[int, Step, str]]:
    """Each step that moves, with its place and the index of its u and ρ."""
    moving = [(place, step) for place, step in enumerate(robot.steps) if step.joints]
    if _is_plain(robot):
        return [(place, step, str(step.joints[0][0] + 1)) for place, step in moving]
    return [(place, step, f"({k})") for k, (place, step) in enumerate(moving, start=1)]


def _is_plain(robot: Robot) -> bool:
    """Whether each joint drives one step of its own, at its own rate."""
    driven = [step.joints for step in robot.steps if step.joints]
    return len(driven) == robot.dof and all(len(j) == 1 and abs(j[0][1]) == 1 for j in driven)


def _sense(robot: Robot, step: Step) -> float:
    return step.joints[0][1] if _is_plain(robot) else 1


def _sums(robot: Robot) -> Iterator[Block]:
    """How the columns follow from the steps, where joints are coupled or helical."""
    if _is_plain(robot):
        return
    sums = []
    for joint in range(robot.dof):
        rates = [(index, dict(step.joints).get(joint)) for _, step, index in _moving(robot)]
        terms = [f"{rate:g}\\,J_{{{index}}}" for index, rate in rates if rate]
        text = " + ".join(terms).replace("+ -", "- ").replace(" 1\\,", " ").removeprefix("1\\,")
        sums.append(f"J_{{{joint + 1}}} = {text}")
    yield message("Where a joint drives several motions, its column is the sum of theirs:")
    yield Maths(*sums)


def _columns(problem: Problem) -> list[Block]:
    arm, blocks = problem.arm, list[Block]()
    notation, shown = arm.notation, list[Matrix]()
    for place, step, index in _moving(arm.robot):
        axis, lever, swept = arm.axis_and_lever(place, *_frames(problem, arm.tool))
        if _sense(arm.robot, step) < 0:
            axis, swept = list(map(formulas.negated, axis)), list(map(formulas.negated, swept))
        u, r = f"u_{{{index}}}", rf"\rho_{{{index}}}"
        vectors = {u: axis, r: lever, rf"{u} \times {r}": swept} if step.rotation else {u: axis}
        columns = {symbol: formulas.column(vector) for symbol, vector in vectors.items()}
        blocks.append(Maths(*(e for pair in columns.items() for e in equations(notation, *pair))))
        shown += columns.values()
    if sum(notation.size(e) for column in shown for e in formulas.entries_of(column)) > 230:
        raise NoClosedForm  # they would fill the page
    letters = definitions(notation, shown)
    return [*([Maths(*letters)] if letters else []), *blocks, *_sums(arm.robot)]


def _columns_in_numbers(problem: Problem) -> Iterator[Block]:
    case = problem.example
    frames, lines = case.robot.step_frames(case.q, case.params), []
    for place, step, index in _moving(case.robot):
        axis, lever, _ = axis_and_lever(step, frames, place, *_frames(problem, len(frames) - 1))
        line = f"u_{{{index}}} = {numbers(_sense(case.robot, step) * axis)}"
        lines.append(
            line + (rf",\quad \rho_{{{index}}} = {numbers(lever)}" if step.rotation else "")
        )
    yield Numbers(*lines)
    for block in _sums(case.robot):
        if problem.has_arm:
            yield block
        elif isinstance(block, Maths):
            yield Numbers(*block.latex)


def _asked(problem: Problem) -> Iterator[Block]:
    if problem.option("method") == "numeric":
        yield message(
            "Move one joint at a time by a small h. The columns come close to those below."
        )
        yield Maths(
            r"v_i \approx \frac{p(q + h\,e_i) - p(q - h\,e_i)}{2h}",
            r"[\omega_i] \approx \frac{R(q + h\,e_i) - R(q - h\,e_i)}{2h}\,R^T",
        )
    yield from working(problem)


def _derivation(problem: Problem) -> Iterator[Block]:
    yield from transforms(problem)
    kind = problem.setup.jacobian_kind
    if kind == "space":
        yield message(
            "Each column comes from a joint's axis u, and the lever arm ρ from that axis to the "
            "base's origin. Both are in base axes."
        )
    else:
        yield message(
            "Each column comes from a joint's axis u, and the lever arm ρ from that axis to the "
            "tool point. Both are in the axes of frame {frame}.",
            frame="T" if kind == "body" else "0",
        )
    yield Maths(*_COLUMNS)
    try:
        yield from _columns(problem)
    except NoClosedForm:
        yield from _columns_in_numbers(problem)


def working(problem: Problem) -> Iterator[Block]:
    """The exercise's Jacobian: derived where it is first needed, and stated where it is new."""
    setup = problem.setup
    if problem.is_first("columns", setup.jacobian_kind.replace("analytic", "geometric")):
        yield from _derivation(problem)
    is_new = problem.is_first("jacobian", setup.jacobian_kind, *setup.rows)
    if is_new and setup.jacobian_kind == "analytic" and max(setup.rows) > 2:
        yield message("The rates of roll, pitch and yaw follow from ω:")
        rates = bracketed([[r"\dot\phi"], [r"\dot\theta"], [r"\dot\psi"]])
        yield Maths(RPY, *RPY_ANGLES, rf"{rates} = {{{bracketed(_E)}}}^{{-1}} \omega")
    is_asked = problem.exercise.task.name == "jacobian"
    if is_new or is_asked:
        if setup.jacobian_kind != "analytic":
            yield message("With the rows {rows}:", rows=row_names(setup))
        try:
            yield problem.shown(("J", jacobian(problem)))
        except NoClosedForm:
            yield Maths(r"J = \begin{bmatrix} J_1 & \cdots & J_n \end{bmatrix}")
            if is_asked:
                yield from problem.result()
    if not is_asked and problem.exercise.task.takes_q:
        yield Numbers(f"J = {numbers(problem.example.jacobian())}")


def from_jacobian(*latex: str) -> Callable[[Problem], list[Block]]:
    """The working of a task whose answer follows from J by these formulas."""

    def with_rule(problem: Problem) -> list[Block]:
        has_formula = problem.entry is not None and problem.entry.formula is not None
        result = problem.result() if has_formula else []
        return [*working(problem), Maths(*latex), *result]

    return with_rule


def inverted(problem: Problem) -> Matrix:
    if len(problem.setup.rows) != problem.setup.dof or problem.option("method") == "damped":
        raise NoClosedForm
    return inverse(problem.arm, _frames(problem, problem.arm.tool)[0], problem.setup.rows)


def inverse_working(problem: Problem) -> Iterator[Block]:
    yield from working(problem)
    if len(problem.setup.rows) != problem.setup.dof:
        shapes = (
            [len(problem.setup.rows) < problem.setup.dof] if problem.setup.dof else [True, False]
        )
        yield Maths(*(_PSEUDO_INVERSE[wide] for wide in shapes))
        return
    is_asked = problem.exercise.task.name == "inverse_jacobian"
    try:
        is_new = problem.is_first("inverse", problem.setup.jacobian_kind, *problem.setup.rows)
        if is_new or is_asked:
            yield problem.shown(("J^{-1}", inverted(problem)))
    except NoClosedForm:
        pass
    if not is_asked:
        yield Numbers(f"J^{{-1}} = {numbers(np.linalg.inv(problem.example.jacobian()))}")


def _inverse_symbol(problem: Problem) -> str:
    return "J^{-1}" if len(problem.setup.rows) == problem.setup.dof else "J^+"


def _rates(problem: Problem) -> list[Block]:
    if problem.option("method") == "damped":
        return [*working(problem), Maths(r"\dot q = J^T {(J J^T + \lambda^2 I)}^{-1} v")]
    return [*inverse_working(problem), Maths(rf"\dot q = {_inverse_symbol(problem)} v")]


def _rates_code(problem: Problem) -> str:
    if problem.option("method") == "damped":
        return """
        J = $jacobian
        return J.T @ np.linalg.solve(J @ J.T + damping**2 * np.eye(len(J)), velocity)
        """
    if len(problem.setup.rows) == problem.setup.dof:
        return "return np.linalg.solve($jacobian, velocity)"
    return "return np.linalg.pinv($jacobian) @ velocity"


def _link_velocities(problem: Problem) -> Iterator[Block]:
    yield from transforms(problem)
    yield message(
        "Each link inherits the motion of the one before, and its joint adds to that. Here u is "
        "the joint's axis, o a point on it, and p a frame's origin."
    )
    inherited = r"v_i = v_{i-1} + \omega_{i-1} \times (p_i - p_{i-1})"
    yield Maths(
        rf"\mathrm{{R}}:\ \omega_i = \omega_{{i-1}} + u_i \dot q_i,\quad {inherited}"
        r" + u_i \times (p_i - o_i)\,\dot q_i",
        rf"\mathrm{{P}}:\ \omega_i = \omega_{{i-1}},\quad {inherited} + u_i \dot q_i",
    )
    if problem.option("frame") == "link":
        yield Maths(r"{}^{i}v_i = R_i^T v_i", r"{}^{i}\omega_i = R_i^T \omega_i")


def _link_velocities_code(problem: Problem) -> str:
    twists = "tool_jacobian" if problem.option("frame") == "link" else "base_jacobian"
    return f"""
    chain = $chain
    twists = [{twists}(chain[:link], q) @ qdot for link in range(1, len(chain))]
    return np.array([twist{rows_of(problem.setup.rows)} for twist in twists])
    """


def _size(problem: Problem) -> list[Block]:
    rows, columns, _ = jacobian_size.answer(problem.example)
    return [
        message(
            "J has a row for each of {rows}, and a column for each joint. With more columns than "
            "rows the arm is redundant, and with fewer it is underactuated.",
            rows=row_names(problem.setup),
        ),
        Maths(rf"J \in \mathbb{{R}}^{{{rows} \times {columns if problem.has_arm else 'n'}}}"),
    ]


def _size_code(problem: Problem) -> str:
    return f"""
    rows, columns = {len(problem.setup.rows)}, {problem.setup.dof or "len($chain) - 1"}
    if columns == rows:
        return rows, columns, "fully actuated"
    return rows, columns, "redundant" if columns > rows else "underactuated"
    """


ENTRIES = {
    "jacobian": Entry(jacobian_body, _asked, "J", jacobian, "$jacobian"),
    "tool_velocity": Entry(
        "return $jacobian @ qdot",
        from_jacobian(r"v = J\,\dot q"),
        "v",
        lambda problem: formulas.times(jacobian(problem), problem.components("qdot")),
        "$jacobian * qdot",
    ),
    "link_velocities": Entry(_link_velocities_code, _link_velocities),
    "jacobian_size": Entry(_size_code, _size),
    "joint_velocities": Entry(
        _rates_code,
        _rates,
        r"\dot q",
        lambda problem: formulas.times(inverted(problem), problem.components("velocity")),
    ),
    "null_space_motion": Entry(
        """
        J = $jacobian
        return preferred + np.linalg.pinv(J) @ (velocity - J @ preferred)
        """,
        lambda problem: [
            *inverse_working(problem),
            Maths(r"\dot q = J^+ v + (I - J^+ J)\,\dot q_{\mathrm{preferred}}"),
        ],
        r"\dot q",
    ),
    "resolved_rate": Entry(
        lambda problem: (
            f"""
        for _ in range({problem.option("steps")}):
            q = q + dt * np.linalg.pinv($jacobian) @ velocity
        return q
        """
        ),
        lambda problem: [
            *inverse_working(problem),
            Maths(
                rf"q^{{(k+1)}} = q^{{(k)}} + \Delta t\,{_inverse_symbol(problem)}(q^{{(k)}})\,v",
                rf"k = 0, \dots, {problem.option('steps') - 1}",
            ),
        ],
        lambda problem: f"q^{{({problem.option('steps')})}}",
    ),
}
