"""Sheets and variables as they are handed in, through intake and the sandbox."""

import json

import pytest

from grader.grading import Grader
from grader.keys.file import key_to_bytes
from grader.practice.bundle import KEY_FILE
from grader.practice.notebook import check
from grader.publish.bundle import visible_files
from grader.reports.html import render_report
from grader.sandbox import Sandbox
from tests.grader.formulas.sheets import assignment, key
from tests.grader.formulas.test_grading import FORMULAS, PLANAR, RIGHT

SYMPY = """from sympy import *
from sympy.physics.mechanics import dynamicsymbols
{declared}
p = Matrix([A*cos(u) + B*cos(u + w), A*sin(u) + B*sin(u + w)])
J = p.jacobian([u, w])
"""
PLAIN = SYMPY.format(declared='u, w, A, B = symbols("q1 q2 l1 l2")')


@pytest.fixture(scope="module")
def grade():
    with Sandbox() as sandbox:

        def graded(files, spec=FORMULAS):
            files = {
                n: text if isinstance(text, bytes) else text.encode() for n, text in files.items()
            }
            return Grader(key(spec), sandbox=sandbox).grade(files, "example")

        yield graded


@pytest.mark.parametrize(
    "files",
    [
        {"answers.txt": RIGHT.replace("\n", "\r\n").encode("utf-16")},
        {"answers.txt": ("# Θέση και Ιακωβιανή του βραχίονα\n" + RIGHT).encode("cp1253")},
        {"answers.txt": RIGHT.encode("cp1253")},
        {"hw/Answers.TXT.txt": RIGHT, "requirements.txt": "numpy"},
        {"answers.txt": "p =\nJ =\n", "answers (1).txt": RIGHT},
        {"my work": RIGHT},
        {"answers.txt": RIGHT, "a.py": "J = 1", "b.py": "J = 2"},
    ],
)
def test_a_sheet_is_found_and_read_however_it_was_saved(grade, files):
    assert grade(files).score == 3


@pytest.mark.parametrize(
    ("files", "kind"),
    [
        ({"one.txt": RIGHT, "two.txt": RIGHT.replace("l1", "l2")}, "ambiguous"),
        ({"answers.txt": r"{\rtf1 p = 1}"}, "corrupt"),
    ],
)
def test_no_sheet_is_guessed(grade, files, kind):
    assert grade(files).problem_kind == kind


def test_the_bundles_own_sheet_can_be_filled_in(grade):
    files = visible_files(assignment(FORMULAS), key(FORMULAS, None), None)
    blank = grade(files)
    assert (blank.score, blank.problem, blank.notes) == (0, "", [])
    filled = files["answers.txt"].replace(b"\np = ", b"\np = [l1 c1 + l2 c12, l1 s1 + l2 s12]")
    result = grade({**files, "answers.txt": filled})
    assert [exercise.status for exercise in result.exercises] == ["passed", "missing"]
    assert "<mtable" in render_report(result)


@pytest.mark.parametrize(
    "declared",
    [
        'u, w, A, B = symbols("theta_1 theta_2 L1 L2", real=True)',
        'u, w = dynamicsymbols("q1 q2"); A, B = symbols("a1 a2")',
        r'u, w, A, B = symbols(r"\theta_{1} θ₂ l_1 l_2")',
        'u, w = symbols("q:2"); A, B = symbols("l:2")',
        'q1, q2, l1, l2 = u, w, A, B = symbols("alpha beta x y")',
        'u, w = MatrixSymbol("q", 2, 1).as_explicit(); A, B = symbols("l1 l2")',
    ],
)
@pytest.mark.slow
def test_sympy_variables_in_the_students_own_symbols(grade, declared):
    assert grade({"solution.py": SYMPY.format(declared=declared)}).score == 3


def test_a_variable_or_a_formula_serves_for_a_function(grade):
    spec = PLANAR + "".join(
        f"  - {{function: {name}, task: {task}}}\n"
        for name, task in [
            ("J", "jacobian"),
            ("tip", "position"),
            ("bare", "position"),
            ("half", "position"),
        ]
    )
    code = PLAIN + (
        "def tip(*_): return p\n"
        "def bare(): return list(p)\n"
        "def half(q, l1, l2): return p.subs({u: q[0], w: q[1]})\n"
    )
    assert grade({"solution.py": code}, spec).score == 4


@pytest.mark.slow
def test_a_notebook_and_a_sheet_share_the_work(grade):
    spec = FORMULAS + (
        "  - {answer: singular, task: singular_conditions}\n"
        "  - {answer: J0, task: jacobian, at: {q: [0, 45 deg], l1: 1, l2: 1}, digits: 2}\n"
        "  - {answer: v, task: tool_velocity}\n"
        "  - {answer: pick, task: choice, choices: [One, Two], right: b}\n"
    )
    code = PLAIN.replace("symbols(", "*dynamicsymbols('q1 q2'), *symbols(").replace(
        '"q1 q2 ', '"'
    ) + (
        "import numpy as np\nv = p.diff(Symbol('t'))\nsingular = [Eq(sin(w), 0)]\n"
        "J0 = np.array([[-0.71, -0.71], [1.71, 0.71]])\npick = {'b'}\np = None"
    )
    notebook = {"cells": [{"cell_type": "code", "source": code}], "nbformat": 4, "metadata": {}}
    result = grade({"hw.ipynb": json.dumps(notebook), "answers.txt": RIGHT.replace("J", "K")}, spec)
    assert {e.name: e.feedback for e in result.exercises if e.score < e.max_score} == {}


def test_a_symbol_that_means_nothing_is_named_and_not_guessed(grade):
    result = grade({"solution.py": PLAIN.replace("l1 l2", "r s")}).exercises[0]
    assert (result.score, result.location) == (0, "solution.py:4")
    assert "`r` is unknown here. The symbols are: q1, q2, l1, l2." in result.feedback


@pytest.mark.slow
def test_a_slip_in_a_variable_is_named_with_its_line(grade):
    result = grade({"solution.py": PLAIN.replace("+ B*sin", "- B*sin")}).exercises[0]
    assert result.mistakes
    assert result.suspect_lines == ["solution.py:4"]


@pytest.mark.slow
def test_a_notebooks_check_takes_a_variable_or_the_sheets_line(tmp_path, monkeypatch, capsys):
    (tmp_path / ".kinegrade").mkdir()
    (tmp_path / KEY_FILE).write_bytes(key_to_bytes(key(FORMULAS, None)))
    (tmp_path / "answers.txt").write_text("p = [l1 c1 + l2 c12, l1 s1 + l2 s12]\nJ =\n")
    monkeypatch.setenv("KINEGRADE_BUNDLE", str(tmp_path))
    exec(f"{PLAIN}\np = None\ncheck(J, 'p')", {"check": check})
    assert "2 / 2" in (shown := capsys.readouterr().out) and "1 / 1" in shown
