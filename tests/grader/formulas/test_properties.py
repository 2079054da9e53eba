"""Seeded properties of the parser. KINEGRADE_FUZZ sets the number of sheets that are fuzzed."""

import math
import os
import random
from dataclasses import replace
from xml.etree import ElementTree

import numpy as np
import pytest

from grader.formulas.brackets import ANY
from grader.formulas.reading import as_read, entry_lines
from grader.formulas.sheet import Sheet
from grader.formulas.tree import FormulaError
from grader.formulas.typeset import as_latex, as_text
from grader.wording.mathml import to_mathml
from tests.grader.formulas.sheets import ARM, CASE, L1, L2, Q1, Q2, read, value

LEAVES = [
    (Q1, ["q1", "q_1", "theta1", "θ1", "θ₁", r"\theta_{1}"]),
    (Q2, ["q2", "theta_2", "θ₂", "Q2"]),
    (L1, ["l1", "L1", "l_1", "l₁"]),
    (L2, ["l2", "L_2", "ℓ2"]),
    (math.cos(Q1 + Q2), ["c12", "C12", "c_{12}", "c₁₂"]),
    (math.sin(Q2), ["s2", "s_2"]),
    (math.pi, ["pi", "π", "Pi"]),
    (0.25, ["0.25", ".25", "2.5e-1"]),
    (3.0, ["3", "3.0"]),
]


def formula(dice, depth):
    """A value that Python computes, one way to type it, and the precedence of that text."""
    if depth == 0 or dice.random() < 0.15:
        number, spellings = dice.choice(LEAVES)
        return number, dice.choice(spellings), 4

    def part(level):
        number, text, own = formula(dice, depth - 1)
        return number, text if own >= level and dice.random() < 0.9 else f"({text})"

    def spaced(signs):
        return dice.choice(["{}", " {} "]).format(dice.choice(signs))

    kind = dice.choice(["sum", "difference", "product", "quotient", "square", "sine", "negative"])
    if kind in ("sum", "difference"):
        (a, left), (b, right) = part(1), part(2)
        if kind == "sum":
            return a + b, left + spaced("+") + right, 1
        return a - b, left + spaced("-−–") + right, 1
    if kind == "product":
        (a, left), (b, right) = part(2), part(3)
        may_be_implicit = "/" not in left and not right[0].isdigit() and right[0] != "."
        sign = " " if may_be_implicit and dice.random() < 0.5 else spaced("*·×")
        return a * b, left + sign + right, 2
    if kind == "quotient":
        (a, left), (b, right) = part(2), part(0)
        return a / (2 + math.cos(b)), f"{left}/(2 + cos({right}))", 2
    if kind == "square":
        a, base = part(4)
        return a**2, base + dice.choice(["^2", "**2", "²"]), 3
    a, inner = part(0 if kind == "sine" else 2)
    return (math.sin(a), f"sin({inner})", 4) if kind == "sine" else (-a, f"(-{inner})", 4)


def test_any_spelling_has_the_value_that_python_computes():
    dice = random.Random(14)
    for _ in range(200):
        number, text, _ = formula(dice, 4)
        assert value(f"X = {text}") == pytest.approx(number), text


def test_any_matrix_keeps_its_entries_in_place():
    dice = random.Random(15)
    layouts = [("[{}]", "; ", "{}"), ("[{}]", "\n", "{}"), ("[{}]", ",\n ", "[{}]")]
    for _ in range(100):
        shape = dice.randint(2, 4), dice.randint(2, 4)
        cells = [[formula(dice, 2) for _ in range(shape[1])] for _ in range(shape[0])]
        whole, between, row = dice.choice(layouts)
        text = whole.format(between.join(row.format(", ".join(c[1] for c in r)) for r in cells))
        expected = np.array([[cell[0] for cell in each] for each in cells])
        assert value(f"X = {text}", shape) == pytest.approx(expected), text


def test_the_reading_that_is_shown_means_the_same():
    dice = random.Random(16)
    for _ in range(100):
        number, text, _ = formula(dice, 4)
        tree = read(f"X = {text}").tree
        assert value(f"X = {as_text(tree)}") == pytest.approx(number), text
        assert ElementTree.fromstring(to_mathml(as_latex(tree), block=True)).tag == "math", text


PIECES = [
    *"()[]{}()[],,;;+-*/^'=  \n\n#°±²√_\\.:|&<\0\u202e\ud7ff٣",
    *(
        "X",
        "X =",
        "a",
        "a =",
        "\na = ",
        "q",
        "q1",
        "l1",
        "l2",
        "c12",
        "s",
        "sin",
        "atan2",
        "diag",
        "0",
        "1",
        "2.5",
    ),
    *(
        "1e308",
        "or",
        "and",
        "k",
        "pi",
        "deg",
        "m",
        "N",
        "/s",
        ".*",
        ".^",
        "...",
        "frac",
        "true",
        "(1)",
        "(t)",
    ),
    *("[1, 2]", "[1; 2]", "[1 2; 3 4]", "[]", "qdot", "(1:2)", "(:, 1)", "transpose", "Matrix"),
]


def test_no_text_does_anything_but_give_values_or_a_message():
    dice, computed = random.Random(17), 0
    count = int(os.environ.get("KINEGRADE_FUZZ", 600))
    for _ in range(count):
        text = list(dice.choice(["", formula(dice, 2)[1], "[l1 c1, a; 0, q2]\na = [1, 2]*q"]))
        for _ in range(dice.randint(1, 5)):
            place = dice.randint(0, len(text))
            text[place : place + dice.randint(0, 1)] = [dice.choice(PIECES)]
        sheet, symbols = f"X = {''.join(text)}", replace(ARM, conditions=dice.random() < 0.3)
        if not Sheet(sheet, ["X"], ["X"] if symbols.conditions else []).entries_for("X"):
            continue
        try:
            answer = read(sheet, dice.choice([(), (2,), (2, 2), (ANY, 4), (2, 1, 2)]), symbols)
            as_read("X", answer)
            entry_lines(answer)
            assert len(answer.values([CASE, CASE])) == 2
        except FormulaError:
            continue
        except Exception as error:
            raise AssertionError(sheet) from error
        computed += 1
    assert computed > count // 30


def test_helpers_that_double_at_every_line_are_cheap():
    lines = ["h0 = l1", *(f"h{n} = (h{n - 1} + h{n - 1})/2" for n in range(1, 300)), "X = h299"]
    assert value("\n".join(lines)) == pytest.approx(L1)
