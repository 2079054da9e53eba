"""Rotations and rigid transforms."""

from __future__ import annotations

from collections.abc import Callable

from grader.solving.blocks import Block, Maths
from grader.solving.notation import bracketed
from grader.solving.problem import Entry, Problem
from grader.wording.messages import message

_RODRIGUES = r"R = I + \sin\theta\,[u] + (1 - \cos\theta)\,{[u]}^2"
_AXIS = (r"\theta = \|\omega\|", r"u = \omega / \theta", r"[u]\,x = u \times x")
_G = r"G = I + \frac{1 - \cos\theta}{\theta}\,[u] + \frac{\theta - \sin\theta}{\theta}\,{[u]}^2"
_LOG = (
    r"\cos\theta = \frac{\operatorname{tr} R - 1}{2}",
    r"[u] = \frac{R - R^T}{2\sin\theta}",
    r"\omega = \theta\,u",
)
_LOG_LIMITS = (r"\theta = 0:\quad \omega = 0", r"\theta = \pi:\quad R + I = 2\,u\,u^T")
RPY_ANGLES = (
    r"\phi = \operatorname{atan2}(R_{32}, R_{33})",
    r"\theta = \operatorname{atan2}(-R_{31}, \sqrt{R_{11}^2 + R_{21}^2})",
    r"\psi = \operatorname{atan2}(R_{21}, R_{11})",
)
RPY = r"R = R_z(\psi)\,R_y(\theta)\,R_x(\phi)"


def pose(rotation: str, position: str) -> str:
    return bracketed([[rotation, position], ["0", "1"]])


def turn_on_sheet(axis: str, angle: str) -> str:
    rows = {
        "x": "1, 0, 0; 0, {c}, -{s}; 0, {s}, {c}",
        "y": "{c}, 0, {s}; 0, 1, 0; -{s}, 0, {c}",
        "z": "{c}, -{s}, 0; {s}, {c}, 0; 0, 0, 1",
    }
    return f"[{rows[axis]}]".format(c=f"cos({angle})", s=f"sin({angle})")


def rule(*latex: str) -> Callable[[Problem], list[Block]]:
    """A working that is only its formulas."""
    return lambda problem: [Maths(*latex)]


def _with_limits(
    usual: tuple[str, ...], limits: tuple[str, ...]
) -> Callable[[Problem], list[Block]]:
    special = message("Where this divides by zero, use instead:")
    return lambda problem: [Maths(*usual), special, Maths(*limits)]


def _parts(problem: Problem) -> str:
    return "v, w" if problem.option("order") == "linear-first" else "w, v"


def _adjoint_blocks(problem: Problem, rotation: str, corner: str, zero: str) -> list[list[str]]:
    if problem.option("order") == "linear-first":
        return [[rotation, corner], [zero, rotation]]
    return [[rotation, zero], [corner, rotation]]


def _adjoint_code(problem: Problem) -> str:
    rows = _adjoint_blocks(problem, "R", "skew(p) @ R", "np.zeros((3, 3))")
    blocks = ", ".join(f"[{', '.join(row)}]" for row in rows)
    return f"R, p = pose[:3, :3], pose[:3, 3]\nreturn np.block([{blocks}])"


_PLANAR = [
    [r"\cos\theta", r"-\sin\theta", "x"],
    [r"\sin\theta", r"\cos\theta", "y"],
    ["0", "0", "1"],
]

ENTRIES = {
    "se2_matrix": Entry(
        "return np.array([[cos(angle), -sin(angle), x], [sin(angle), cos(angle), y], [0, 0, 1]])",
        rule(f"T = {bracketed(_PLANAR)}"),
        "T",
        on_sheet="[cos(angle), -sin(angle), x; sin(angle), cos(angle), y; 0, 0, 1]",
    ),
    "rpy_to_rotation": Entry(
        """
        roll, pitch, yaw = rpy
        return rotation_about(Z, yaw) @ rotation_about(Y, pitch) @ rotation_about(X, roll)
        """,
        rule(r"\mathrm{rpy} = (\phi, \theta, \psi)", RPY),
        "R",
        on_sheet=" * ".join(
            [turn_on_sheet("z", "rpy3"), turn_on_sheet("y", "rpy2"), turn_on_sheet("x", "rpy1")]
        ),
    ),
    "rotation_to_rpy": Entry(
        "return roll_pitch_yaw(rotation)", rule(RPY, *RPY_ANGLES), r"(\phi, \theta, \psi)"
    ),
    "rotation_exp": Entry(
        "return exp_of_rotation(vector)",
        _with_limits((*_AXIS, _RODRIGUES), (r"\theta = 0:\quad R = I",)),
        "R",
    ),
    "rotation_log": Entry(
        "return log_of_rotation(rotation)", _with_limits(_LOG, _LOG_LIMITS), r"\omega"
    ),
    "twist_exp": Entry(
        lambda problem: (
            f"""
        {_parts(problem)} = twist[:3], twist[3:]
        return homogeneous(exp_of_rotation(w), twist_translation(w) @ v)
        """
        ),
        _with_limits(
            (*_AXIS, _RODRIGUES, _G, "T = " + pose("R", r"G\,v")), (r"\theta = 0:\quad R = G = I",)
        ),
        "T",
    ),
    "pose_log": Entry(
        lambda problem: (
            f"""
        w = log_of_rotation(pose[:3, :3])
        v = np.linalg.solve(twist_translation(w), pose[:3, 3])
        return np.concatenate([{_parts(problem)}])
        """
        ),
        _with_limits((*_LOG, _G, r"v = G^{-1} p"), (_LOG_LIMITS[0] + r",\ v = p", _LOG_LIMITS[1])),
        lambda problem: f"({_parts(problem)})".replace("w", r"\omega"),
    ),
    "adjoint": Entry(
        _adjoint_code,
        lambda problem: [
            Maths(
                f"T = {pose('R', 'p')}",
                r"\mathrm{Ad}_T = " + bracketed(_adjoint_blocks(problem, "R", r"[p]\,R", "0")),
                r"[p]\,x = p \times x",
            )
        ],
        r"\mathrm{Ad}_T",
    ),
    "invert_pose": Entry(
        "R, p = pose[:-1, :-1], pose[:-1, -1]\nreturn homogeneous(R.T, -R.T @ p)",
        rule(f"T = {pose('R', 'p')}", "T^{-1} = " + pose("R^T", "-R^T p")),
        "T^{-1}",
    ),
    "compose_poses": Entry(
        "return a_from_b @ b_from_c",
        rule(r"T_{ac} = T_{ab}\,T_{bc} = " + pose("R_{ab} R_{bc}", "R_{ab} p_{bc} + p_{ab}")),
        "T_{ac}",
        on_sheet="a_from_b * b_from_c",
    ),
    "transform_point": Entry(
        "return pose[:-1, :-1] @ point + pose[:-1, -1]",
        rule(r"x_a = R_{ab}\,x_b + p_{ab}"),
        "x_a",
    ),
}
