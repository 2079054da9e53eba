"""Inverse functions give the answer's unit of angle, and notes spoil no other answer."""

from math import cos, pi, sin

import pytest

from grader.formulas.answer import Wanted, read_answer
from grader.formulas.sheet import Sheet
from grader.model.symbols import Symbols
from tests.grader.formulas.sheets import ARM, CASE, L1, Q1, Q2, value


@pytest.mark.parametrize(
    ("sheet", "meant"),
    [
        ("X = atan2(1, 1)", 45),
        ("X = 2 atan(1) - asin(0.5)", 60),
        ("X = 180 - acos(0.5)", 120),
        ("X = 180° - acos(0.5)", 120),
        ("X = (pi - acos(0.5))/2", 60),
        ("X = (pi - acos(0.5))*180/pi", 120),
        ("X = 90 - acos(0.5)*180/pi", 30),
        ("X = acos(0.5)*57.29578", 60),
        ("X = 57.3 + acos(0.5)", 117.3),
        ("X = acos(0.5) rad", 60),
        ("X = (acos(0.5)*180/pi)°", 60),
        ("X = degrees(acos(0.5))", 60),
        ("X = 2 acos(cos(pi/3))", 120),
        ("k = 180/pi\na = acos(0.5)\nX = k a", 60),
        ("a = acos(0.5)\nX = a + cos(a)", 60.5),
    ],
)
def test_inverse_functions_in_degrees(sheet, meant):
    assert value(sheet, (), Symbols(per_radian=180 / pi)) == pytest.approx(meant)


@pytest.mark.parametrize(
    ("before", "formula", "meant"),
    [
        ("c1 = 0.866\nY = c1", "l1 c1", L1 * cos(Q1)),
        ("s1 = 0.4\ns1 = 0.5\nY = s1", "s1", sin(Q1)),
        ("c2 = 0.3\nq2 = acos(c2)\nq1 = atan2(s2, c2)\nY = q1", "q1 + q2", Q1 + Q2),
        ("h = 2\nθ2 = acos(l1/h)\nY = θ2", "θ2", Q2),
        ("theta2 = q2 + 1\nY = 1", "theta2", Q2 + 1),
        ("c2 = cos(q1 + q2)\nY = 1", "c2", cos(Q1 + Q2)),
        ("S1 = [3, 4]\nY = 1", "S1(2)", 4),
        ("guess = q0", "q1", Q1),
        ("why = I start from q0\nY = 1", "q1", Q1),
        ("q_0 = 0.1\nY = q0", "q1", Q1),
        ("Y = q0", "c1 + c12", cos(Q1) + cos(Q1 + Q2)),
        ("a = cos(q0)\nY = a", "q1", Q2),
    ],
)
def test_what_was_written_for_another_answer(before, formula, meant):
    sheet = Sheet(f"{before}\nX = {formula}", "XY", (), ["why"])
    assert read_answer(sheet, "X", Wanted(ARM)).values([CASE]) == pytest.approx(meant)
