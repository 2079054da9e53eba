"""Millimetres and degrees: in what students get and give, in the hints and on the handout."""

import re

import numpy as np
import pytest

from grader.errors import InputError, InputWarning
from grader.keys.build import build_key
from grader.keys.file import key_to_bytes, read_key
from grader.publish.bundle import templates_of, visible_files
from reference.expression import Expression
from tests.grader.adopting.course import IN_METRES, IN_MM, grade, load, spec

UNITS = "units: {length: mm, angle: deg}"
slow = pytest.mark.slow


def test_a_length_may_carry_its_unit_and_a_param_may_still_be_called_cm():
    assert Expression.parse("-53.5 mm").constant == -0.0535
    assert Expression.parse("cm + 2 cm + (1 + 2)mm").evaluate({"cm": 1}) == pytest.approx(1.023)


def test_code_in_millimetres_and_degrees_passes(sandbox):
    code = f"""{IN_MM}
def fk(q): return pose(np.radians(q))
def jac(q): return jacobian(np.radians(q))
def ik(target): return np.degrees(solve(target))
def torques(q, wrench): return jac(q).T @ wrench
def velocity(q, qdot):
    twist = jac(q) @ np.radians(qdot)
    return [*twist[:3], *np.degrees(twist[3:])]
"""
    tasks = {
        "fk": "pose",
        "jac": "jacobian",
        "ik": "ik, space: xyz",
        "torques": "joint_torques",
        "velocity": "tool_velocity",
        "pose": "pose, units: {angle: rad}",
    }
    text = spec(*(f"function: {name}, task: {task}" for name, task in tasks.items()), top=UNITS)
    assert {each.status for each in grade(sandbox, text, code).values()} == {"passed"}


@pytest.mark.parametrize(
    ("task", "code", "mistake", "said"),
    [
        (
            "pose",
            IN_METRES + "def f(q): return pose(np.radians(q))",
            "scale",
            "in metres, not in millimetres",
        ),
        ("pose", IN_MM + "f = pose", "radians-input", "degrees were taken for radians"),
        *(
            pytest.param(*case, marks=slow)
            for case in [
                (
                    "position",
                    IN_METRES + "def f(q): return pose(np.radians(q))[:3, 3]",
                    "scale",
                    "in metres, not in millimetres",
                ),
                (
                    "jacobian",
                    IN_METRES + "def f(q): return jacobian(np.radians(q))",
                    "scale",
                    "in metres, not in millimetres",
                ),
                (
                    "pose",
                    IN_MM + "def f(q): return pose(np.radians(np.radians(q)))",
                    "converted-twice",
                    "once too often",
                ),
                (
                    "pose",
                    IN_MM + "L[1] = 300\ndef f(q): return pose(np.radians(q))",
                    "wrong-length",
                    "300 mm, not 310 mm",
                ),
                (
                    "position",
                    IN_MM + "def f(q): return pose(np.radians(q))[:3, 3].round()",
                    "rounded",
                    "whole numbers",
                ),
                ("ik, space: xyz", IN_MM + "f = solve", "radians-output", "were in radians"),
                (
                    "ik, space: xyz",
                    IN_METRES + "def f(p): return np.degrees(solve(p))",
                    "scale",
                    "in metres, not in millimetres",
                ),
            ]
        ),
    ],
    ids=lambda value: value if len(value) < 20 else "",
)
def test_a_hint_speaks_in_the_students_units(sandbox, task, code, mistake, said):
    result = grade(sandbox, spec(f"function: f, task: {task}", top=UNITS), code)["f"]
    assert result.mistakes == [mistake]
    assert said in result.feedback
    assert "arrive in radians" not in result.feedback


@slow
def test_an_answer_follows_from_a_function_in_other_units(sandbox):
    text = spec(f"function: fk, task: pose, {UNITS}", "function: jacobian, task: jacobian")
    code = f"""{IN_METRES}
L[2] = 0.2
def fk(q):
    return pose(np.radians(q)) * ([[1, 1, 1, 1000]] * 3 + [[1] * 4])
"""
    assert grade(sandbox, text, code)["jacobian"].mistakes == ["follows-from"]


def test_the_handout_and_the_stubs_are_in_the_students_units():
    text = spec(
        "function: tip, task: position, tolerance: 0.5 mm",
        top=UNITS,
        chain="Rz(q1) Tx(a) Rz(q2) Tx(b) Tx(q3 + 12 mm)",
        robot="params: {a: 310 mm, b: [20 cm, 0.3]}\n    joints: {q1: , q2: , q3: [0, 0.15]}",
    )
    assignment = load(text)
    files = visible_files(assignment, build_key(assignment, None), templates_of(assignment, None))
    page = " ".join(re.sub("<[^>]*>", "", files["handout.html"].decode()).split())
    stub = " ".join(files["solution.py"].decode().split())
    for said in ("310 mm", "from 200 to 300 mm", "150 mm", "0.5 mm, absolute"):
        assert said in page
    assert "a length in millimetres, from 200 to 300" in stub
    assert not re.search(r"\bmetres|radians", page + stub)
    example = re.search(r"tip\(np.array\(\[(.*?)\]\), (\S+)\) gives (\S+) (\S+)", stub)
    (q1, q2, q3), (b, x, y) = map(float, example[1].split(",")), map(float, example.groups()[1:])
    tip = 310 * np.exp(1j * np.radians(q1)) + (b + q3 + 12) * np.exp(1j * np.radians(q1 + q2))
    assert (x, y) == pytest.approx((tip.real, tip.imag), abs=1e-4)


def test_a_bundles_key_keeps_the_units(tmp_path):
    key = build_key(load(spec("function: f, task: pose, pass_as: list", top=UNITS)), None)
    (tmp_path / "key").write_bytes(key_to_bytes(key))
    stored = read_key(tmp_path / "key")["f"]
    rerun = stored.details.rerun()
    assert rerun.arguments(rerun.cases(8)[0]) == key["f"].question.cases.inputs[:8]
    assert stored.question.returns == key["f"].question.returns


def test_an_arm_of_bare_millimetres_is_read_so_with_a_warning(sandbox):
    chain = "Rz(q1) Tz(400) Ry(-q2) Tx(310) Ry(-q3) Tx(260)"
    text = spec("function: pose, task: pose", top="units: {length: mm}", chain=chain)
    with pytest.warns(InputWarning, match="970 m long"):
        assert grade(sandbox, text, IN_MM)["pose"].status == "passed"
    with pytest.raises(InputError, match='write lengths as "310 mm"'):
        load(text.replace("400", "400 mm"))


@pytest.mark.parametrize(
    ("exercise", "top", "said"),
    [
        ("task: condition_number", UNITS, "adds up lengths and angles"),
        ("task: pose", "units: {length: inch}", 'length cannot be "inch"'),
        ("task: pose", "units: mm", "expected keys such as length, angle"),
        ("task: pose, pass_as: tuple", "", 'pass_as cannot be "tuple"'),
    ],
)
def test_what_cannot_be_is_refused(exercise, top, said):
    with pytest.raises(InputError, match=rf"assignment.yaml:\d+: .*{said}"):
        load(spec(f"function: f, {exercise}", top=top))


@slow
def test_a_threshold_is_stated_in_the_students_units(sandbox):
    text = spec("function: f, task: is_singular, space: xyz, det_below: 0.001", top=UNITS)
    assert "< 1e+06" in str(build_key(load(text), None)["f"].question.returns.conventions[1])
    code = IN_MM + "def f(q): return abs(np.linalg.det(jacobian(np.radians(q))[:3])) < 1e6"
    assert grade(sandbox, text, code)["f"].status == "passed"


@slow
def test_rates_that_were_left_in_degrees_are_named(sandbox):
    text = spec("function: f, task: tool_velocity, space: xyz", top=UNITS)
    result = grade(sandbox, text, IN_MM + "def f(q, v): return jacobian(np.radians(q))[:3] @ v")[
        "f"
    ]
    assert result.mistakes == ["radians-input"]
    assert "left in degrees per second" in result.feedback
