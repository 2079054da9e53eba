"""Formulas as people type them are read as they are meant, or refused with the cause."""

from dataclasses import replace
from math import atan2, cos, pi, sin, sqrt

import numpy as np
import pytest

from grader.formulas.answer import Wanted, read_answer
from grader.formulas.brackets import ANY
from grader.formulas.sheet import Sheet
from grader.formulas.tree import FormulaError
from grader.model.symbols import Symbols
from tests.grader.formulas.sheets import ARM, CASE, L1, L2, Q1, Q2, RATE1, RATE2, value

X = L1 * cos(Q1) + L2 * cos(Q1 + Q2)
C, S = cos(Q1), sin(Q1)
TURN = [[C, -S], [S, C]]


@pytest.mark.parametrize(
    "typed",
    [
        "l1*cos(q1) + l2*cos(q1+q2)",
        "l1 c1 + l2 c12",
        "l1c1+l2c12",
        "L1 C1 + L2 C12;",
        "l_1 c_1 + l_2 c_{12}",
        "l₁·cos(θ₁) + l₂·cos(θ₁ + θ₂)  # a comment",
        "l1cosθ1 + l2cos(θ1+θ2) % as in MATLAB",
        "a1 cos theta1 + a2 cos(th1 + theta_2)",
        "l1 × cos q1 − (−l2) cos (q1 + q2)",
        r"$l_{1}\cos\theta_1 + l_2 \cdot \cos\left(\theta_1+\theta_2\right)$",
        "l1*np.cos(q(1)) + l2*sp.Cos(q(1) + q(2))",
        "l1 cos(q1(t)) + l2 [c1 c2 - s1 s2]",
        "l1 c1 +\n  l2 c12",
        "l1 c1\n  + l2 c12",
        "l1 c1 ...\n + l2 c12",
        "\n  l1 c(q1) + l2 c(q1 + q2)",
        "l1\u00a0c1\u200b + ｌ２ c12",
        "l1 cos(q0) + l2 cos(q0 + q1)",
        "l1 c1 + l2 (c1 c2 - s1 s2) = l1 c1 + l2 c12",
        "l1 sin(q1 + 90°) + l2 sin(q1 + q2 + π/2)",
    ],
)
def test_spellings_of_one_formula(typed):
    assert value(f"X = {typed}") == pytest.approx(X)


@pytest.mark.parametrize(
    ("typed", "meant"),
    [
        ("-l1^2", -(L1**2)),
        ("2^-1", 0.5),
        ("2**3**2", 512),
        ("l1² s2²", L1**2 * sin(Q2) ** 2),
        ("sin^2(q1) + sin²q2", S**2 + sin(Q2) ** 2),
        ("sin 2q1 cos q2", sin(2 * Q1) * cos(Q2)),
        ("cos^-1(0.5)", pi / 3),
        ("√2/2", sqrt(0.5)),
        ("½ l1", L1 / 2),
        (r"\frac{l_1}{2 l_2}", L1 / 2 / L2),
        ("l1/l2*2", 2 * L1 / L2),
        ("2pi", 2 * pi),
        ("1.5e-3", 0.0015),
        ("120 mm", 0.12),
        ("90 °/s", pi / 2),
        ("17.256 m/s", 17.256),
        ("-3 m/s^2", -3),
        ("90 deg/s²", pi / 2),
        ("0.12 m²", 0.12),
        ("30 cm^2/s", 0.003),
        ("1/2 cm", 0.005),
        ("-45/2°", -pi / 8),
        ("l1/2 cm", 50 * L1),
        ("1 m/2 cm", 50),
        ("1/(2 cm)", 50),
        ("sind(30°)", 0.5),
        ("atan2(l1, l2)", atan2(L1, L2)),
        ("l1(l2 + 1)", L1 * (L2 + 1)),
        ("q̇1 + dq2 + q1_dot + thetadot2 + q1'", 3 * RATE1 + 2 * RATE2),
    ],
)
def test_arithmetic(typed, meant):
    assert value(f"X = {typed}") == pytest.approx(meant)


@pytest.mark.parametrize(
    "typed",
    [
        "[c1, -s1; s1, c1]",
        "[c1 -s1; s1 c1]",
        "[c1 -s1\n s1 c1]",
        "[c1, -s1,\n s1, c1]",
        "[\n c1, -s1;  # a row\n\n s1, c1;\n]",
        "[[c1, -s1], [s1, c1]]",
        "np.array([[c1, -s1],\n [s1, c1],\n])",
        "Matrix(((c1, -s1), (s1, c1)))",
        "[[c1 -s1]\n [s1 c1]]",
        "[[c1; s1], [-s1; c1]]",
        "[c1, s1; -s1, c1]'",
        "[c1, s1; -s1, c1]ᵀ",
        "[c1, s1; -s1, c1]^T",
        "transpose([c1, s1; -s1, c1]).T.T",
        "[c12, -s12; s12, c12] * [c2, s2; -s2, c2]",
        "1/l1 [l1 c1, -l1 s1; l1 s1, l1 c1]",
        "c1 diag(1, 1) + s1 [0 -1; 1 0]",
        r"\begin{bmatrix} c_1 & -s_1 \\ s_1 & c_1 \end{bmatrix}",
        "T(1:2, 1:2)\nT = [c1, -s1, l1; s1, c1, 0; 0, 0, 1]",
    ],
)
def test_spellings_of_one_matrix(typed):
    assert value(f"X = {typed}", (2, 2)) == pytest.approx(np.array(TURN))


@pytest.mark.parametrize(
    "typed",
    [
        "[l1 c1, l1 s1]",
        "[l1 c1; l1 s1]",
        "(l1 c1, l1 s1)",
        "l1 c1, l1 s1",
        "[l1*c1 l1*s1]'",
        "[c1, -s1; s1, c1] @ [l1, 0]",
        "[[l1 c1], [l1 s1]]",
    ],
)
def test_spellings_of_one_vector(typed):
    assert value(f"X = {typed}", (2,)) == pytest.approx([L1 * C, L1 * S])


@pytest.mark.parametrize(
    ("sheet", "meant"),
    [
        ("a = 60°\nb = 2 a\nX = [b, cos(b), cosd(a)]", [120, -0.5, 0.5]),
        ("X = [abs(-30°), pi/2 rad, degrees(30°)]", [30, 90, 30]),
    ],
)
def test_angles_where_the_answer_is_in_degrees(sheet, meant):
    assert value(sheet, (3,), Symbols(per_radian=180 / pi)) == pytest.approx(meant)


def test_the_answers_shape_tells_what_a_space_means():
    assert value("X = [l1 c1; l1 s1]", (2, 2)).tolist() == [[L1, C], [L1, S]]
    assert value("X = [l1 0 0 q1]", (ANY, 4)).tolist() == [L1, 0, 0, Q1]
    assert value("X = [0,5]", (2,)).tolist() == [0, 5]


@pytest.mark.parametrize(
    ("sheet", "meant"),
    [
        ("a = l1; b = l2\nX = a b", L1 * L2),
        ("X = 2 r\nr = l1", 2 * L1),
        ("X = l1\nX = 2 X", 2 * L1),
        ("X =\nX = l1", L1),
        ("l1 = 10\nX = l1", L1),
        ("a1 = 0\nX = l2 + a1", L2),
        ("a1 = 0.2\nX = l2 + a1", L2 + 0.2),
        ("theta2 = 1\nX = q2 + theta2", Q2 + 1),
        ("c1 = 5\nX = c1", 5),
        ("l1 = 400 mm; L2 = sqrt(2); q1 = 0.5 rad\nX = l1 + L2 + q1", L1 + L2 + Q1),
        ("θ1 = 30°\nX = c1 + sin(θ1)", C + S),
        ("qdot1 = 0.5 rad/s\nX = qdot1", RATE1),
        ("r(q1) = l1 c1\nX(q1, q2) = 2 r(q1)", 2 * L1 * C),
        ("Name: Ada\n-----\n2b) x := l1\nsome words", L1),
        ("bad = [1, (2\nworse = ) (\nX = l1", L1),
    ],
)
def test_lines_of_a_sheet(sheet, meant):
    assert value(sheet) == pytest.approx(meant)


@pytest.mark.parametrize(
    ("typed", "shape", "cause", "line"),
    [
        ("[1 -2, 3]", (2,), "one entry or two", 1),
        ("[1, 2;\n l1 -l2, 3]", (2, 2), "one entry or two", 2),
        ("0,5", (), "Decimals take a point", 1),
        ("l1*(0,5)", (), "Decimals take a point", 1),
        ("0,5*l1", (), "Decimals take a point", 1),
        ("[-0,41; 1,23]", (2,), "Decimals take a point", 1),
        ("[-0,41 1,23]", (2,), "Decimals take a point", 1),
        ("[0,5, 1,5]", (2,), "Decimals take a point", 1),
        ("[-0,41; 1,23]", (2, 2), "Decimals take a point", 1),
        ("1/2 l1", (), "Add brackets", 1),
        ("1/l1l2", (), "Add brackets", 1),
        ("sin q1 l2", (), "how far `sin` reaches", 1),
        ("sin q1/2", (), "how far `sin` reaches", 1),
        ("2*[l1 c1; l1 s1]", (2,), "or multiply", 1),
        ("l1 2", (), "missing before `2`", 1),
        ("l3", (), "`l3` is unknown", 1),
        ("t1", (), "`t1` is unknown", 1),
        ("c(12)", (), "`c` is unknown", 1),
        ("a1 + d1", (), "cannot both stand for `l1`", 1),
        ("q[0]", (), "round brackets", 1),
        ("q(0)", (), "Counting starts at 1", 1),
        ("[1, 2;\n 3]", (2, 2), "Row 2", 2),
        ("[1, 2] * [3, 4]", (), "do not fit", 1),
        ("[1, 2] + 1", (2,), "do not fit", 1),
        ("[a, b]\na = [1, 2]\nb = [3, 4]", (2, 2), "rows or columns", 1),
        ("inv([1, 2; 3, 4])", (2, 2), "Write out", 1),
        ("[1, 2; 3, 4]^-1", (2, 2), "Write out", 1),
        ("(l1 +\n l2", (), "`(` is not closed", 1),
        ("l1\nX = l2", (), "another answer in line 1", 2),
        ("a\na = b\nb = X", (), "use each other", 1),
        ("R(q2)\nR(q1) = c1", (), "takes no arguments", 1),
        ("__import__('os').system('true')", (), "unknown", 1),
        ("1e999", (), "too large", 1),
        ("(" * 31 + "1" + ")" * 31, (), "nested more than 30", 1),
        ("-" * 500 + "1", (), "nested", 1),
        ("1" + "+1" * 10_001, (), "at most 20000", 1),
        ("[" + "1, " * 33 + "]", (), "at most 32", 1),
        ("a " * 99 + "\na = diag(" + "1, " * 32 + ")", (), "too long to compute", 1),
        ("h0" + "".join(f"\nh{n} = h{n + 1}" for n in range(400)), (), "at most 300 helpers", 1),
    ],
    ids=lambda item: str(item)[:30],
)
def test_what_is_unclear_is_refused_with_its_cause(typed, shape, cause, line):
    with pytest.raises(FormulaError) as caught:
        value(f"X = {typed}", shape)
    assert cause in str(caught.value.cause)
    assert caught.value.line == line


@pytest.mark.parametrize(
    ("typed", "zeros"),
    [
        ("sin(q2) = 0", [sin(Q2)]),
        ("s2", [sin(Q2)]),
        ("s2 == 0 OR l1 c1 = -l2", [sin(Q2), L1 * C + L2]),
        ("s2 = 0 or\n q1 = 0", [sin(Q2), Q1]),
        ("s2 = 0\n or q1 = 0", [sin(Q2), Q1]),
        ("q2 = 0 or pi", [Q2, Q2 - pi]),
        ("q2 = 0, 180°", [Q2, Q2 - pi]),
        ("q2 ∈ {0, π}", [Q2, Q2 - pi]),
        ("q2 = ±pi/2", [Q2 - pi / 2, Q2 + pi / 2]),
        ("q2 = kπ", [Q2 - k * pi for k in (0, 1, -1, 2, -2)]),
        ("q1 = 0 and q2 = 0", [sqrt(Q1**2 + Q2**2)]),
    ],
)
def test_conditions(typed, zeros):
    found = value(f"X = {typed}", symbols=replace(ARM, conditions=True))
    assert np.atleast_1d(found) == pytest.approx(zeros)


@pytest.mark.parametrize("typed", ["q1 = 0, q2 = 0", "s1 = 0\nq2 = 0", "s1 = 0\nsin(q2) = 0"])
def test_conditions_that_are_not_joined_are_refused(typed):
    with pytest.raises(FormulaError, match="Join conditions"):
        value(f"X = {typed}", symbols=replace(ARM, conditions=True))


def test_another_exercises_helper_hides_no_symbol():
    sheet = Sheet("c2 = (x^2 - l1^2)/l2\nq2 = acos(c2)\nY = q2\nr = l1\nX = r c2 + q2", "XY")
    assert read_answer(sheet, "X", Wanted(ARM)).values([CASE]) == pytest.approx(L1 * cos(Q2) + Q2)
    with pytest.raises(FormulaError, match="unknown"):
        read_answer(sheet, "Y", Wanted(ARM))


def test_prose_for_a_person_disturbs_no_answer():
    sheet = Sheet(
        "X = l1\nwhy = Since\nX = 2 by (a),\nit follows.\nY = 3\nstray", "XY", (), ["why"]
    )
    assert [len(sheet.entries_for(name)) for name in "XY"] == [1, 1]
    assert sheet.stray == [6]
