"""Polynomial and trapezoidal profiles, and paths between poses."""

from __future__ import annotations

from collections.abc import Iterator
from functools import partial

from grader.solving.blocks import Block, Maths
from grader.solving.problem import Entry, Problem
from grader.wording.messages import message

_AT_REST = {3: r"3s^2 - 2s^3", 5: r"10s^3 - 15s^4 + 6s^5"}
_COEFFICIENTS = {
    3: (
        r"a_0 = x_0",
        r"a_1 = v_0",
        r"a_2 = \frac{3D - (2v_0 + v_1)T}{T^2}",
        r"a_3 = \frac{-2D + (v_0 + v_1)T}{T^3}",
    ),
    5: (
        r"a_0 = x_0",
        r"a_1 = v_0",
        r"a_2 = \frac{b_0}{2}",
        r"a_3 = \frac{20D - (12v_0 + 8v_1)T - (3b_0 - b_1)T^2}{2T^3}",
        r"a_4 = \frac{-30D + (16v_0 + 14v_1)T + (3b_0 - 2b_1)T^2}{2T^4}",
        r"a_5 = \frac{12D - 6(v_0 + v_1)T - (b_0 - b_1)T^2}{2T^5}",
    ),
}
_ENDS = (r"x(0) = x_0", r"x(T) = x_1", r"D = x_1 - x_0")
# For each way to give a trapezoid: its ramp time in code, and on the page.
_RAMPS = {
    "limits": (
        "duration, ramp = quickest_timing(abs(end - start), max_velocity, max_acceleration)",
        r"v = \min(v_{\max}, \sqrt{|D|\,a_{\max}}),\quad t_r = \frac{v}{a_{\max}},\quad "
        r"T = t_r + \frac{|D|}{v}",
    ),
    "acceleration": (
        "ramp = duration / 2 - sqrt(duration**2 / 4 - abs(end - start) / acceleration)",
        r"t_r = \frac{T}{2} - \sqrt{\frac{T^2}{4} - \frac{|D|}{|a|}}",
    ),
    "velocity": ("ramp = duration - abs(end - start) / velocity", r"t_r = T - \frac{|D|}{v}"),
    "ramp": ("ramp = ramp_time", "t_r"),
}


def _polynomial_code(degree: int, problem: Problem) -> str:
    def at(end: str) -> str:
        rates = [f"{end}_velocity", f"{end}_acceleration"][: degree // 2]
        return ", ".join(
            [end, *(r if problem.option("ends") == "moving" else f"0 * {end}" for r in rates)]
        )

    answer = {
        "coefficients": "coefficients",
        "position": f"power_rows(t, {degree + 1})[0] @ coefficients",
        "state": f"power_rows(t, {degree + 1}) @ coefficients",
    }
    return f"""
    at_start = [{at("start")}]
    at_end = [{at("end")}]
    coefficients = fitted_polynomial(at_start, at_end, duration)
    return {answer[problem.option("gives")]}
    """


def _polynomial(degree: int, problem: Problem) -> Iterator[Block]:
    rates = [r"\dot x(0) = v_0", r"\dot x(T) = v_1", r"\ddot x(0) = b_0", r"\ddot x(T) = b_1"]
    yield message("The conditions at both ends are linear in the coefficients, and give:")
    yield Maths(rf"x(t) = \sum_{{k=0}}^{{{degree}}} a_k t^k", *_ENDS, *rates[: degree - 1])
    yield Maths(*_COEFFICIENTS[degree])
    if problem.option("ends") == "rest":
        yield message("From rest to rest, that is:")
        yield Maths(rf"x = x_0 + D\,({_AT_REST[degree]})", "s = t / T")


def _symbol(problem: Problem) -> str:
    return {"state": r"(x, \dot x, \ddot x)", "position": "x"}.get(problem.option("gives"), "a")


def _trapezoid(problem: Problem) -> Iterator[Block]:
    yield message("It speeds up for the ramp time, cruises, and slows down for as long:")
    yield Maths(*_ENDS)
    yield Maths(_RAMPS[problem.option("given")][1], r"a = \frac{D}{t_r\,(T - t_r)}")
    yield Maths(r"t < t_r:\quad x = x_0 + a\,t^2 / 2")
    yield Maths(r"t_r \le t \le T - t_r:\quad x = x_0 + a\,t_r\,(t - t_r / 2)")
    yield Maths(r"t > T - t_r:\quad x = x_1 - a\,{(T - t)}^2 / 2")


def _trapezoid_code(problem: Problem) -> str:
    part = "[0]" if problem.option("gives") == "position" else ""
    timing = _RAMPS[problem.option("given")][0]
    return f"{timing}\nreturn trapezoid_state(start, end, duration, ramp, t){part}"


def _path(problem: Problem) -> list[Block]:
    if problem.option("path") == "screw":
        return [Maths(r"T(s) = T_0 \exp(s \log(T_0^{-1} T_1))")]
    return [Maths(r"p(s) = (1 - s)\,p_0 + s\,p_1", r"R(s) = R_0 \exp(s \log(R_0^T R_1))")]


def _path_code(problem: Problem) -> str:
    lines = (
        ["start, end = from_the_plane(start), from_the_plane(end)"] if problem.setup.planar else []
    )
    lines += ["motion = np.linalg.inv(start) @ end", "w = log_of_rotation(motion[:3, :3])"]
    way = "s * motion[:3, 3]"
    if problem.option("path") == "screw":
        lines.append("v = np.linalg.solve(twist_translation(w), motion[:3, 3])")
        way = "twist_translation(s * w) @ (s * v)"
    pose = f"start @ homogeneous(exp_of_rotation(s * w), {way})"
    return "\n".join(
        [*lines, f"return {f'in_the_plane({pose})' if problem.setup.planar else pose}"]
    )


ENTRIES = {
    "cubic": Entry(partial(_polynomial_code, 3), partial(_polynomial, 3), _symbol),
    "quintic": Entry(partial(_polynomial_code, 5), partial(_polynomial, 5), _symbol),
    "trapezoid": Entry(_trapezoid_code, _trapezoid, _symbol),
    "pose_interpolation": Entry(_path_code, _path, "T(s)"),
}
