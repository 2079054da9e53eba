"""Quaternions and Euler angles."""

from __future__ import annotations

from collections.abc import Iterator

from grader.model.robots import RobotSpec
from grader.solving.blocks import Block, Maths, Numbers, numbers
from grader.solving.entries.forward import transforms
from grader.solving.entries.transforms import rule, turn_on_sheet
from grader.solving.formulas import NoClosedForm
from grader.solving.notation import bracketed
from grader.solving.problem import Entry, Problem
from grader.solving.symbolic.arm import Arm
from grader.wording.messages import message
from reference import Robot

_MATRIX = [
    ["1 - 2(y^2 + z^2)", "2(xy - wz)", "2(xz + wy)"],
    ["2(xy + wz)", "1 - 2(x^2 + z^2)", "2(yz - wx)"],
    ["2(xz - wy)", "2(yz + wx)", "1 - 2(x^2 + y^2)"],
]
_OF_A_ROTATION = (
    r"\cos\theta = \frac{\operatorname{tr} R - 1}{2}",
    r"R\,u = u",
    r"w = \cos\frac{\theta}{2}",
    r"(x, y, z) = u \sin\frac{\theta}{2}",
    r"R - R^T = 2\sin\theta\,[u]",
)


def _entries(problem: Problem) -> str:
    return "w, x, y, z" if problem.option("scalar") == "first" else "x, y, z, w"


def _symbol(problem: Problem) -> str:
    return f"({_entries(problem)})"


def _quaternion_code(problem: Problem, rotation: str) -> str:
    return f"""
    vector = log_of_rotation({rotation})
    angle = np.linalg.norm(vector)
    w = cos(angle / 2)
    x, y, z = sin(angle / 2) * vector / angle if angle else vector
    return np.array([{_entries(problem)}])
    """


def _product_code(problem: Problem) -> str:
    scalar, vector = ("0", "1:") if problem.option("scalar") == "first" else ("3", ":3")
    return f"""
    wa, va, wb, vb = a[{scalar}], a[{vector}], b[{scalar}], b[{vector}]
    w = wa * wb - va @ vb
    x, y, z = wa * vb + wb * va + np.cross(va, vb)
    return np.array([{_entries(problem)}])
    """


def _tool_quaternion(problem: Problem) -> Iterator[Block]:
    yield from transforms(problem)
    try:
        pose = problem.arm.transform(0, problem.arm.tool)
        yield problem.shown(("R", [row[:3] for row in pose[:3]]))
    except NoClosedForm:
        pass
    yield Maths(*_OF_A_ROTATION)
    yield Numbers(f"R = {numbers(problem.example.pose()[:3, :3])}")


def _turns(problem: Problem) -> list[tuple[str, int]]:
    """The axis and the angle's index of each factor, from left to right."""
    turns = [(axis, index) for index, axis in enumerate(problem.option("sequence"))]
    return turns if problem.option("axes") == "moving" else turns[::-1]


def _euler(problem: Problem) -> Iterator[Block]:
    """The three turns are a wrist, whose pose is multiplied out as any robot's is."""
    chain = " ".join(f"R{axis}(theta{index + 1})" for axis, index in _turns(problem))
    robot = Robot.from_chain(chain, ["theta1", "theta2", "theta3"])
    limits = robot.limits.clip(-3, 3)
    wrist = Arm(RobotSpec(name="", title="", notation="chain", model=robot, limits=limits))
    rotation = [row[:3] for row in wrist.transform(0, wrist.tool)[:3]]
    factors = r"\,".join(rf"R_{axis}(\theta_{index + 1})" for axis, index in _turns(problem))
    yield Maths(f"R = {factors}", r"c_i = \cos\theta_i", r"s_i = \sin\theta_i")
    yield Maths(f"R = {wrist.notation.matrix(rotation)}")


def _euler_angles(problem: Problem) -> Iterator[Block]:
    yield from _euler(problem)
    yield message(
        "The entry with the second angle alone gives that angle, and its row and column give the "
        "others by atan2. In gimbal lock, choose one of those two freely."
    )


def _euler_code(problem: Problem) -> str:
    factors = (f"rotation_about({axis.upper()}, angles[{k}])" for axis, k in _turns(problem))
    return f"return {' @ '.join(factors)}"


def _angles_code(problem: Problem) -> str:
    axes = ", ".join(str("xyz".index(axis)) for axis, _ in _turns(problem))
    order = "" if problem.option("axes") == "moving" else "[::-1]"
    return f"return euler_angles(rotation, {axes}){order}"


ENTRIES = {
    "quaternion_to_rotation": Entry(
        lambda problem: (
            f"{_entries(problem)} = quaternion\nreturn matrix_of_quaternion(w, x, y, z)"
        ),
        rule(f"R = {bracketed(_MATRIX)}"),
        "R",
    ),
    "rotation_to_quaternion": Entry(
        lambda problem: _quaternion_code(problem, "rotation"), rule(*_OF_A_ROTATION), _symbol
    ),
    "quaternion_product": Entry(
        _product_code,
        rule(r"w = w_a w_b - v_a \cdot v_b", r"v = (x, y, z) = w_a v_b + w_b v_a + v_a \times v_b"),
        _symbol,
    ),
    "quaternion_rotate": Entry(
        lambda problem: (
            f"""
        {_entries(problem)} = quaternion
        twice = 2 * np.cross([x, y, z], vector)
        return vector + w * twice + np.cross([x, y, z], twice)
        """
        ),
        rule(r"v = (x, y, z)", r"R\,a = a + 2w\,(v \times a) + 2v \times (v \times a)"),
        r"R\,a",
    ),
    "tool_quaternion": Entry(
        lambda problem: _quaternion_code(problem, "$pose[:3, :3]"), _tool_quaternion, _symbol
    ),
    "euler_to_rotation": Entry(
        _euler_code,
        _euler,
        "R",
        on_sheet=lambda problem: " * ".join(
            turn_on_sheet(axis, f"angles{k + 1}") for axis, k in _turns(problem)
        ),
    ),
    "rotation_to_euler": Entry(_angles_code, _euler_angles, r"\theta"),
}
