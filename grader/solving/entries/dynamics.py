"""The weight of the links, and the equation of motion."""

from __future__ import annotations

from collections.abc import Callable, Iterator

from grader.solving import formulas, source
from grader.solving.blocks import Block, Maths, Numbers, in_a_row, numbers
from grader.solving.entries.forward import transforms
from grader.solving.formulas import Matrix
from grader.solving.problem import Entry, Problem
from grader.solving.symbolic import bodies
from grader.tasks.builtin.bodies import gravity_of, turning_bodies
from grader.wording.messages import message
from reference import dynamics


def _gravity(problem: Problem) -> Matrix:
    return bodies.gravity_torques(problem.arm, gravity_of(problem.setup))


def _mass(problem: Problem) -> Matrix:
    return bodies.mass_matrix(problem.arm)


def _coriolis(problem: Problem) -> Matrix:
    return bodies.coriolis_torques(problem.arm, problem.components("qdot"))


def _energy(problem: Problem) -> Matrix:
    rates = problem.components("qdot")
    momenta = formulas.entries_of(formulas.times(_mass(problem), rates))
    return [[formulas.product([formulas.number(0.5), formulas.times([momenta], rates)[0][0]])]]


def _torques(problem: Problem) -> Matrix:
    inertial = formulas.times(_mass(problem), problem.components("qddot"))
    terms = zip(inertial, _coriolis(problem), _gravity(problem), strict=True)
    return formulas.column(formulas.total([*a, *b, *c]) for a, b, c in terms)


def _weight_working(problem: Problem) -> Iterator[Block]:
    if problem.is_first("weight"):
        yield message(
            "The joints bear the weight of each mass, through the Jacobian of its own position:"
        )
        yield Maths(r"g(q) = -\sum_k m_k\,J_k^T a_g", r"J_k = \frac{\partial p_k}{\partial q}")
    yield Maths(f"a_g = {in_a_row(gravity_of(problem.setup))}")
    case, rest = problem.example, 0 * problem.example.q
    frames, places = case.robot.link_frames(case.q, case.params), []
    if problem.exercise.task.name != "gravity_torques":
        gravity, masses = gravity_of(problem.setup), turning_bodies(case)
        weight = dynamics.inverse_dynamics(
            case.robot, case.q, rest, rest, case.params, gravity, bodies=masses
        )
        yield Numbers(f"g = {in_a_row(weight)}")
        return
    for k, body in enumerate(bodies.bodies(problem.arm), start=1):
        point = frames[body.link - 1, :3] @ [*(x.evaluate(case.params) for x in body.centre), 1]
        mass = numbers(body.mass.evaluate(case.params))
        places.append(rf"m_{{{k}}} = {mass},\quad p_{{{k}}} = {in_a_row(point)}")
    yield Numbers(*places)


def _mass_working(problem: Problem) -> Iterator[Block]:
    if problem.is_first("mass matrix"):
        yield message(
            "Each body adds its kinetic energy, through the linear and angular Jacobians of its "
            "centre of mass in its own axes:"
        )
        yield Maths(r"M = \sum_k (m_k\,J_{v,k}^T J_{v,k} + J_{\omega,k}^T I_k\,J_{\omega,k})")
    if problem.exercise.task.name != "mass_matrix":
        case = problem.example
        matrix = dynamics.mass_matrix(case.robot, case.q, case.params, bodies=turning_bodies(case))
        yield Numbers(f"M = {numbers(matrix)}")


def _coriolis_working(problem: Problem) -> Iterator[Block]:
    if problem.is_first("coriolis"):
        yield Maths(
            r"{c(q, \dot q)}_i = \sum_{j,k} "
            r"\left(\frac{\partial M_{ij}}{\partial q_k} - \frac{1}{2}"
            r"\frac{\partial M_{jk}}{\partial q_i}\right) \dot q_j\,\dot q_k"
        )
    if problem.exercise.task.name != "coriolis_torques":
        case = problem.example
        masses = turning_bodies(case)
        torques = dynamics.coriolis_torques(
            case.robot, case.q, case["qdot"], case.params, bodies=masses
        )
        yield Numbers(f"c = {in_a_row(torques)}")


def _from(
    *terms: Callable[[Problem], Iterator[Block]], rule: str = ""
) -> Callable[[Problem], list[Block]]:
    """The working of these terms, and then the rule that combines them, or else their formula."""

    def working(problem: Problem) -> list[Block]:
        blocks = [*transforms(problem), *(block for term in terms for block in term(problem))]
        return [*blocks, Maths(rule)] if rule else [*blocks, *problem.result()]

    return working


def _weight_code(problem: Problem) -> str:
    gravity = source.literal(gravity_of(problem.setup))
    return f"return weight_torques($chain, $bodies, q, {gravity})"


def _bias_code(problem: Problem) -> str:
    return f"""
    chain, bodies = $chain, $bodies
    M = inertia_of_joints(chain, bodies, q)
    c = velocity_torques(chain, bodies, q, qdot)
    g = weight_torques(chain, bodies, q, {source.literal(gravity_of(problem.setup))})
    """


_ALL = (_mass_working, _coriolis_working, _weight_working)

ENTRIES = {
    "gravity_torques": Entry(
        _weight_code,
        _from(_weight_working),
        "g",
        _gravity,
    ),
    "mass_matrix": Entry(
        "return inertia_of_joints($chain, $bodies, q)", _from(_mass_working), "M", _mass
    ),
    "kinetic_energy": Entry(
        "return qdot @ inertia_of_joints($chain, $bodies, q) @ qdot / 2",
        _from(_mass_working, rule=r"K = \frac{1}{2}\,\dot q^T M\,\dot q"),
        "K",
        _energy,
    ),
    "coriolis_torques": Entry(
        "return velocity_torques($chain, $bodies, q, qdot)",
        _from(_mass_working, _coriolis_working),
        "c",
        _coriolis,
    ),
    "inverse_dynamics": Entry(
        lambda problem: _bias_code(problem) + "return M @ qddot + c + g",
        _from(*_ALL, rule=r"\tau = M\,\ddot q + c + g"),
        r"\tau",
        _torques,
    ),
    "forward_dynamics": Entry(
        lambda problem: _bias_code(problem) + "return np.linalg.solve(M, torques - c - g)",
        _from(*_ALL, rule=r"\ddot q = M^{-1} (\tau - c - g)"),
        r"\ddot q",
    ),
}
