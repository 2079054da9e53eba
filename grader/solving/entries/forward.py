"""Forward kinematics: the transforms one by one, and their product."""

from __future__ import annotations

from collections.abc import Iterator
from itertools import pairwise

import numpy as np

from grader.solving import formulas, source
from grader.solving.blocks import Block, Maths, Numbers, equations, figures, in_a_row, numbers
from grader.solving.entries.transforms import pose as pose_of
from grader.solving.formulas import Matrix, NoClosedForm
from grader.solving.problem import Entry, Problem
from grader.solving.robot_code import fixed_params, vector
from grader.solving.symbolic.arm import Arm
from grader.solving.urdf_file import joint_origins
from grader.tasks.builtin.forward import in_space
from grader.tasks.builtin.links import chosen_link, points_of
from grader.wording.messages import message
from reference.chain import AXES, Step
from reference.transforms import rotation_to_rpy

_POE = {
    False: r"T = e^{[S_1] q_1} \cdots e^{[S_n] q_n}\,M",
    True: r"T = M\,e^{[B_1] q_1} \cdots e^{[B_n] q_n}",
}
_CHAINED = r"T = {}^{0}T_{1}\,{}^{1}T_{2} \cdots {}^{n-1}T_{n}"
_IN_PLANE = "[1, 0, 0, 0; 0, 1, 0, 0; 0, 0, 0, 1]"
_ROW = r"{}^{i-1}T_{i} = "
_EXPONENTIAL = (
    r"e^{[(\omega, v)] q} = " + pose_of("R", r"(I - R)(\omega \times v) + \omega\,\omega^T v\,q"),
    r"R = I + \sin q\,[\omega] + (1 - \cos q)\,{[\omega]}^2",
    r"e^{[(0, v)] q} = " + pose_of("I", r"v\,q"),
)
_ANY_ROBOT = {
    "planar-chain": (
        r"T_{\mathrm{base}} = T_x(x)\,T_y(y)\,R_z(\theta)",
        r"\mathrm{R}:\ " + _ROW + r"R_z(q_i)\,T_x(l_i)",
        r"\mathrm{P}:\ " + _ROW + r"T_x(q_i + l_i)",
        _CHAINED.replace("= ", r"= T_{\mathrm{base}}\,"),
    ),
    "dh": (_ROW + r"R_z(\theta_i)\,T_z(d_i)\,T_x(a_i)\,R_x(\alpha_i)", _CHAINED),
    "modified-dh": (_ROW + r"R_x(\alpha_i)\,T_x(a_i)\,R_z(\theta_i)\,T_z(d_i)", _CHAINED),
    "space-screws": (_POE[False], *_EXPONENTIAL),
    "body-screws": (_POE[True], *_EXPONENTIAL),
}


def transform_symbol(frame: object, other: object) -> str:
    return f"{{}}^{{{frame}}}T_{{{other}}}"


def sized(problem: Problem, pose: Matrix) -> Matrix:
    """3×3 in the plane."""
    kept = (0, 1, 3) if problem.setup.planar else range(4)
    return [[pose[row][column] for column in kept] for row in kept]


def _elementary(arm: Arm, step: Step) -> str:
    amount, axis = arm.amount(step), np.array(step.axis)
    name = f"({', '.join(map(figures, step.axis))})"
    for letter, unit in AXES.items():
        if abs(axis @ unit) == 1:
            name, amount = letter, amount if axis @ unit > 0 else formulas.negated(amount)
    return f"{'R' if step.rotation else 'T'}_{{{name}}}({arm.notation.spelled(amount)})"


def _is_flat(problem: Problem) -> bool:
    """Whether every frame keeps the base's z axis, so that 3×3 matrices tell the whole story."""
    return problem.setup.planar and np.allclose(problem.arm.frames[..., 2, 2], 1)


def link_by_link(problem: Problem) -> Iterator[Block]:
    arm = problem.arm
    yield message("Each transform leads from one frame to the next:")
    for frame, other in pairwise(dict.fromkeys([0, *arm.robot.link_steps, arm.tool])):
        symbol = transform_symbol(arm.frame_name(frame), arm.frame_name(other))
        steps = r"\,".join(_elementary(arm, step) for step in arm.robot.steps[frame:other])
        try:
            matrix = arm.transform(frame, other)
            matrix = sized(problem, matrix) if _is_flat(problem) else matrix
            first, *entries = equations(arm.notation, symbol, matrix)
        except NoClosedForm:
            yield Maths(f"{symbol} = {steps}")
            continue
        if entries or len(steps) + len(first) > 330:  # too wide for one line
            yield Maths(f"{symbol} = {steps}", first, *entries)
        else:
            yield Maths(first.replace(" = ", f" = {steps} = ", 1))


def _exponentials(problem: Problem) -> Iterator[Block]:
    in_body = problem.spec.screw_frame == "body"
    yield Maths(_POE[in_body], *_EXPONENTIAL)
    try:
        factors, home = problem.arm.exponentials(in_body)
        letter, joints = "B" if in_body else "S", problem.arm.joints
        powers = [problem.notation.spelled(formulas.name(joint)) for joint in joints]
        names = [f"e^{{[{letter}_{{{k}}}] {power}}}" for k, power in enumerate(powers, start=1)]
        yield problem.shown(*zip(names, factors, strict=True), ("M", home))
    except NoClosedForm:
        return


def transforms(problem: Problem) -> Iterator[Block]:
    """The robot's transforms, in the first exercise that needs them."""
    if not problem.is_first("transforms"):
        return
    if problem.spec.random:
        yield Maths(*_ANY_ROBOT[problem.spec.random.form])
    elif problem.spec.notation == "screws":
        yield from _exponentials(problem)
    else:
        yield from link_by_link(problem)


def _frames_in_numbers(problem: Problem) -> Iterator[Block]:
    case, spec = problem.example, problem.spec
    if spec.notation != "screws" and not (spec.random and spec.random.form.endswith("screws")):
        frames = in_space(problem.setup, case.robot.link_frames(case.q, case.params))
        yield Numbers(
            *(f"{transform_symbol(0, k)} = {numbers(T)}" for k, T in enumerate(frames, 1))
        )


def product(problem: Problem) -> Iterator[Block]:
    """The working of a task that reads its answer off the tool's pose."""
    yield from transforms(problem)
    result = problem.result()
    if result and isinstance(result[0], Maths):
        yield message("Multiplied out from the base to the tool, the transforms give:")
    elif problem.exercise.task.takes_q:
        yield from _frames_in_numbers(problem)
    yield from result


def tool_pose(problem: Problem) -> Matrix:
    return problem.arm.transform(0, problem.arm.tool)


def _position(problem: Problem) -> Matrix:
    return formulas.column(row[3] for row in tool_pose(problem)[: 2 if problem.setup.planar else 3])


def planar_pose(problem: Problem) -> Matrix:
    arm, x, y = problem.arm, *(row[3] for row in tool_pose(problem)[:2])
    return formulas.column([x, y, arm.planar_angle()])


def _link_frames(problem: Problem) -> Iterator[Block]:
    yield from transforms(problem)
    yield Maths(r"{}^{0}T_{i} = {}^{0}T_{i-1}\,{}^{i-1}T_{i}")
    try:
        links = enumerate(problem.arm.robot.link_steps, start=1)
        frames = [(k, sized(problem, problem.arm.transform(0, step))) for k, step in links]
        yield problem.shown(*((transform_symbol(0, k), frame) for k, frame in frames))
    except NoClosedForm:
        yield from problem.result()


def _screws(problem: Problem) -> Matrix:
    arm = problem.arm
    frame = arm.tool if problem.option("kind") == "body" else 0
    polys = arm.at_home(arm.jacobian_polys(frame, frame))[_screw_rows(problem)]
    return [[arm.shortener.node(poly) for poly in row] for row in polys.T]


def _screw_rows(problem: Problem) -> list[int]:
    return [0, 1, 2, 3, 4, 5] if problem.option("order") == "linear-first" else [3, 4, 5, 0, 1, 2]


def _screws_working(problem: Problem) -> Iterator[Block]:
    yield message(
        "At q = 0, take each joint's axis u and any point a on it, in the frame asked for:"
    )
    yield Maths(r"\mathrm{R}:\ \omega = u,\ v = a \times u", r"\mathrm{P}:\ \omega = 0,\ v = u")
    yield from problem.result()


def _screws_code(problem: Problem) -> str:
    twists = "tool_jacobian" if problem.option("kind") == "body" else "origin_jacobian"
    return f"return {twists}($chain, np.zeros({problem.setup.dof}))[{_screw_rows(problem)}].T"


def _urdf(problem: Problem) -> Iterator[Block]:
    yield from transforms(problem)
    yield message("The fixed steps before each joint, and before the tool, make up its `origin`:")
    for number, origin in enumerate(joint_origins(problem.setup), start=1):
        index = number if number <= problem.arm.robot.dof else "T"
        parts = {"xyz": origin[:3, 3], "rpy": rotation_to_rpy(origin[:3, :3])}
        yield Maths(*(rf"\mathrm{{{k}}}_{{{index}}} = {in_a_row(v)}" for k, v in parts.items()))


def _flattened(problem: Problem, pose: str) -> str:
    return f"in_the_plane({pose})" if problem.setup.planar else pose


def _orientation(problem: Problem) -> Matrix:
    size = 2 if problem.setup.planar else 3
    return [row[:size] for row in tool_pose(problem)[:size]]


def _home(problem: Problem) -> Matrix:
    arm = problem.arm
    polys = arm.at_home(arm.between(0, arm.tool))
    return sized(problem, [[arm.shortener.node(poly) for poly in row] for row in polys])


def _home_code(problem: Problem) -> str:
    pose = _flattened(problem, "end_pose(chain, q)")
    return f"chain = $chain\nq = np.zeros({problem.setup.dof or 'len(chain) - 1'})\nreturn {pose}"


def _link_ends(problem: Problem) -> tuple[int, int]:
    """The frame that a link's transform starts from, and the link, by their numbers."""
    link = chosen_link(problem.setup)
    return link - 1 if problem.option("relative_to") == "previous" else 0, link


def _link_transform(problem: Problem) -> Matrix:
    steps = [0, *problem.arm.robot.link_steps]
    return sized(problem, problem.arm.transform(*(steps[k] for k in _link_ends(problem))))


def _link_code(problem: Problem) -> str:
    start, link = _link_ends(problem)
    return f"return {_flattened(problem, f'end_pose($chain[{start}:{link}], q)')}"


def _link_points(problem: Problem) -> Matrix:
    arm, size = problem.arm, 2 if problem.setup.planar else 3
    steps = [0, *arm.robot.link_steps]
    points = (arm.between(0, steps[link]) @ arm.point(at) for link, at in points_of(problem.setup))
    return [[arm.shortener.node(poly) for poly in point[:size]] for point in points]


def _points_code(problem: Problem) -> str:
    size = 2 if problem.setup.planar else 3
    table = source.listed([f"({link}, {vector(at)})" for link, at in points_of(problem.setup)])
    lines = [
        *fixed_params(problem.spec, table),
        f"chain, points = $chain, {table}",
        f"return np.array([end_pose(chain[:link], q)[:{size}] @ [*at, 1] for link, at in points])",
    ]
    return "\n".join(lines)


ENTRIES = {
    "orientation": Entry(
        lambda problem: "return $pose[:2, :2]" if problem.setup.planar else "return $pose[:3, :3]",
        product,
        "R",
        _orientation,
        lambda problem: "$pose(1:2, 1:2)" if problem.setup.planar else "$pose(1:3, 1:3)",
    ),
    "home_pose": Entry(_home_code, product, "T(0)", _home),
    "link_transform": Entry(
        _link_code,
        lambda problem: [*transforms(problem), *problem.result()],
        lambda problem: transform_symbol(*_link_ends(problem)),
        _link_transform,
    ),
    "link_points": Entry(
        _points_code,
        lambda problem: [
            *transforms(problem),
            Maths(r"p = {}^{0}R_{i}\,{}^{i}p + {}^{0}p_{i}"),
            *problem.result(),
        ],
        "P",
        _link_points,
    ),
    "position": Entry(
        lambda problem: f"return $pose[:{2 if problem.setup.planar else 3}, 3]",
        product,
        "p",
        _position,
        lambda problem: "$pose(1:2, 4)" if problem.setup.planar else "$pose(1:3, 4)",
    ),
    "planar_pose": Entry(
        "T = $pose\nreturn np.array([T[0, 3], T[1, 3], np.arctan2(T[1, 0], T[0, 0])])",
        product,
        r"(x, y, \varphi)",
        planar_pose,
    ),
    "pose": Entry(
        lambda problem: f"return {_flattened(problem, '$pose')}",
        product,
        "T",
        lambda problem: sized(problem, tool_pose(problem)),
        lambda problem: f"{_IN_PLANE} * $pose * {_IN_PLANE}'" if problem.setup.planar else "$pose",
    ),
    "link_frames": Entry(
        lambda problem: (
            f"return np.array([{_flattened(problem, 'T')} for T in link_poses($chain, q)])"
        ),
        _link_frames,
    ),
    "screw_axes": Entry(
        _screws_code,
        _screws_working,
        lambda problem: "B" if problem.option("kind") == "body" else "S",
        _screws,
    ),
    "write_urdf": Entry("", _urdf),
}
