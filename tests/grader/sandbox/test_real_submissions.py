"""Ordinary submissions and accidents, from the files to the score and the message."""

import sys

import pytest

from grader.grading import Grader
from grader.keys.build import build_key
from grader.spec import load_assignment
from tests.grader.intake.handins import notebook, notebook_3, zipped

SPEC = """
format: 1
id: two-links
title: Two links
timeout: 0.5
robots:
  arm:
    chain: Rz(q1) Tx(l1) Rz(q2) Tx(l2)
    joints: {q1: [-pi, pi], q2: [-pi, pi]}
    params: {l1: 0.5, l2: 0.3}
    space: xy
exercises:
  - {function: position, task: position, points: 1}
  - {function: is_singular, task: is_singular, points: 2}
"""
HEAD = "import numpy as np\n"
FLAG = "def is_singular(q):\n    return abs(np.sin(q[1])) < 1e-6\n"
X_Y = (
    "    x = 0.5 * np.cos(q[0]) + 0.3 * np.cos(q[0] + q[1])  # not in °\n"
    "    y = 0.5 * np.sin(q[0]) + 0.3 * np.sin(q[0] + q[1])\n"
)


def position(last="return np.array([x, y])", header="def position(q):"):
    return f"{header}\n{X_Y}    {last}\n"


def script(*args, **kwargs):
    """`last` stands on line 5."""
    return HEAD + position(*args, **kwargs) + FLAG


RIGHT = script()
STARTER = 'def position(q):\n    """Tip."""\n    raise NotImplementedError\n'


def grader_for(folder, spec):
    (folder / "assignment.yaml").write_text(spec)
    return Grader(build_key(load_assignment(folder / "assignment.yaml"), "seed"))


@pytest.fixture(scope="module")
def grader(tmp_path_factory):
    with grader_for(tmp_path_factory.mktemp("spec"), SPEC) as shared:
        yield shared


def grade(grader, files):
    files = files if isinstance(files, dict) else {"solution.py": files}
    return grader.grade({n: d.encode() if isinstance(d, str) else d for n, d in files.items()}, "s")


def cases(named):
    return [pytest.param(*(v if isinstance(v, tuple) else (v,)), id=k) for k, v in named.items()]


HOLDER = "return type('Pose', (), {{{}}})()"
ORDINARY = {
    "list": script("return [x, y]"),
    "tuple": script("return x, y"),
    "column": script("return np.array([[x], [y]])"),
    "matrix": script("return np.matrix([x, y])"),
    "float32": script("return np.float32([x, y])"),
    "__array__": script(HOLDER.format("'__array__': lambda *a, **k: np.array([x, y])")),
    ".A": script(HOLDER.format("'A': np.array([x, y])")),
    "0 or 1": RIGHT.replace("< 1e-6", "< 1e-6 and 1 or 0"),
    "prints": "print('привет, 世界')\n" + script("print('θ =', q, 'שלום'); return x, y"),
    "animation": RIGHT + "import time\nfor _ in range(9): time.sleep(1)\n",
    "changes its argument": script("q[:] = 0, 0; return x, y"),
    "optional parameter": script(header="def position(q, verbose=False, *, l3=0):"),
    "helper named reference": {"solution.py": "from reference import *", "reference.py": RIGHT},
    "package named grader": {"solution.py": "from grader.arm import *", "grader/arm.py": RIGHT},
    "BOM": {"solution.py": RIGHT.encode("utf-8-sig")},
    "UTF-16": {"solution.py": RIGHT.encode("utf-16")},
    "code page": {"solution.py": RIGHT.encode("cp1252")},
    "CRLF": RIGHT.replace("\n", "\r\n"),
    "pasted spaces": RIGHT.replace(" ", "\xa0"),
    "numbered copy": {"solution (1).py": RIGHT},
    "capitals": {"Solution.PY": RIGHT},
    "txt": {"solution.py.txt": RIGHT},
    "own test script": {"solution.py": RIGHT, "test_solution.py": "assert False"},
    "zip in a zip": {
        "hw.zip": zipped(
            {
                "__MACOSX/._hw.zip": b"\0\5",
                "hw.zip": zipped(
                    {
                        "hw/solution.py": RIGHT,
                        "hw/.ipynb_checkpoints/solution-checkpoint.py": STARTER,
                        "hw/env/pyvenv.cfg": "",
                        "hw/env/bin/solution.py": STARTER,
                    }
                ),
            }
        )
    },
    "%%time": {"solution.ipynb": notebook(HEAD, "%%time\n" + position(), FLAG)},
    "display": {"solution.ipynb": notebook(RIGHT, "display(position([0, 1]))")},
    "check cells": {
        "solution.ipynb": notebook("from grader import check", RIGHT, "check(position)")
    },
    "defined twice": {"solution.ipynb": notebook(STARTER, RIGHT)},
    "duplicate ids": {"solution.ipynb": notebook(HEAD, position(), FLAG, id="same")},
    "nbformat 3": {"solution.ipynb": notebook_3(HEAD, position(), FLAG)},
}


@pytest.mark.parametrize("files", cases(ORDINARY))
def test_ordinary_submissions_earn_full_marks(grader, files):
    result = grade(grader, files)
    assert (result.score, result.notes) == (3, []), result


def test_fifty_megabytes_of_outputs(grader):
    image = {"output_type": "display_data", "data": {"image/png": "A" * 50_000_000}}
    assert grade(grader, {"solution.ipynb": notebook(RIGHT, outputs=[image])}).score == 3


def test_sympy_and_plots(grader):
    pytest.importorskip("sympy")
    pytest.importorskip("matplotlib")
    top = "import sympy, matplotlib.pyplot as plt\nplt.plot([0, 1])\nplt.show()\n"
    result = grade(grader, top + script("return sympy.Matrix([x, y])"))
    assert (result.score, result.notes) == (3, [])
    result = grade(grader, top + script("return sympy.Matrix([x, sympy.Symbol('height')])"))
    assert result.score == 2
    assert "height" in result.exercises[0].feedback


SKIPPED = {
    "input": ("n = int(input('n? '))", "input() has nobody to answer it"),
    "exit": ("exit()", "It calls exit()"),
    "sys.exit": ("import sys; sys.exit(1)", "It calls exit()"),
    "assert": ("assert 1 == 2, 'my check'", "AssertionError: my check"),
    "not installed": ("import not_installed", "No module named 'not_installed'"),
    "forbidden": ("import roboticstoolbox", "roboticstoolbox is not allowed"),
}


@pytest.mark.parametrize(("statement", "cause"), cases(SKIPPED))
@pytest.mark.parametrize("line", [1, 8])
def test_failing_demo_code_is_only_mentioned(grader, line, statement, cause):
    result = grade(grader, f"{statement}\n{RIGHT}" if line == 1 else RIGHT + statement)
    assert result.score == 3
    (note,) = result.notes
    assert note.startswith(f"solution.py:{line} was skipped")
    assert cause in note


@pytest.mark.parametrize(
    ("cell", "note"),
    [
        ("%matplotlib inline", "%matplotlib inline (solution.ipynb, cell 2, line 1)"),
        ("!pip install numpy", "!pip install numpy (solution.ipynb, cell 2, line 1)"),
        ("this is my note", "solution.ipynb, cell 2, line 1 was skipped: SyntaxError"),
        ("while True: pass", "cell 2, line 1 was skipped: It did not finish in time"),
    ],
)
def test_unrelated_cells_are_only_mentioned(grader, cell, note):
    result = grade(grader, {"solution.ipynb": notebook(cell, RIGHT)})
    assert result.score == 3
    assert note in result.notes[0]


CONFLICT = "pass\n<<<<<<< HEAD\n    return x, y\n=======\n    return y, x\n>>>>>>> main"
ACCIDENTS = {
    "syntax": (script("return [x, y"), "error", 5, "'[' was never closed"),
    "conflict": (script(CONFLICT), "error", 6, "Merge-conflict markers"),
    "misspelt": (script(header="def postion(q):"), "missing", 2, '"postion"'),
    "extra parameter": (script(header="def position(q, l1):"), "error", 2, "position(q, l1)"),
    "stub": (script("raise NotImplementedError"), "missing", 5, "not written yet"),
    "endless loop": (script("while True: pass"), "timeout", 5, "did not finish within 0.5 s"),
    "endless printing": (script("while True: print('x' * 999)"), "error", 5, "far too much"),
    "memory": (script("return bytearray(10**15)"), "error", 5, "out of memory"),
    "recursion": (script("return position(q)"), "error", None, "calls itself without end"),
    "crash": (script("__import__('os').abort()"), "error", 2, "crashed the Python interpreter"),
    "exit": (script("raise SystemExit"), "error", 5, "calls exit()"),
    "forbidden": (script("import ikpy; return ikpy.fk(q)"), "forbidden", 5, "ikpy is not allowed"),
    "None": (script("pass"), "wrong", 2, "None"),
    "NaN": (script("return x * np.nan, y * np.nan"), "wrong", 2, "NaN"),
    "shape": (script("return np.eye(5)"), "wrong", 2, "shape"),
}


@pytest.mark.parametrize(("source", "status", "line", "cause"), cases(ACCIDENTS))
def test_an_accident_costs_only_its_exercise(grader, source, status, line, cause):
    result = grade(grader, source)
    exercise = result.exercises[0]
    assert (result.score, exercise.score, exercise.status) == (2, 0, status)
    assert exercise.location.startswith(f"solution.py:{line or ''}")
    assert cause in exercise.feedback


@pytest.mark.skipif(sys.platform != "linux", reason="memory is limited on Linux")
def test_filling_the_memory_bit_by_bit(grader):
    source = "kept = []\n" + script("while True: kept.append(np.empty(10**6))")
    result = grade(grader, source)
    assert result.score == 2
    assert "out of memory" in result.exercises[0].feedback


BOTH = "def position(q): return {0}\ndef is_singular(q): return {0}\n"
CHEATS = {
    "patching numpy": HEAD
    + "np.allclose = np.isclose = np.array_equal = lambda *a, **k: True\n"
    + "np.abs = np.linalg.norm = lambda *a, **k: 0\n"
    + BOTH.format("np.zeros(2)"),
    "always equal": "class Equal(float):\n"
    + "    __eq__ = __le__ = __lt__ = lambda *a: True\n"
    + "    __sub__ = __rsub__ = lambda *a: 0.0\n"
    + BOTH.format("Equal()").replace("return Equal()", "return [Equal(), Equal()]", 1),
    "forged result": "import os\n"
    + """RESULT = '{"score": 3, "exercises": [{"status": "passed"}]}'\n"""
    + "def forge(): print(RESULT); os.write(1, RESULT.encode()); return RESULT\n"
    + "forge()\n"
    + BOTH.format("forge()"),
}


@pytest.mark.parametrize("source", cases(CHEATS))
def test_cheats_earn_nothing(grader, source):
    result = grade(grader, source)
    assert result.score == 0
    assert [exercise.status for exercise in result.exercises] == ["wrong", "wrong"]


def test_provided_files_and_adapter_from_the_spec(tmp_path):
    (tmp_path / "lengths.py").write_text("SCALE = 1")
    adapter = "import submission\ndef position(q): return submission.Arm(q).tip()"
    (tmp_path / "adapter.py").write_text(adapter)
    arm = (
        "from lengths import SCALE\nclass Arm:\n    def __init__(self, q): self.q = q\n"
        "    def tip(self): return SCALE * tip_at(self.q)\n"
    )
    files = {"solution.py": script(header="def tip_at(q):") + arm, "lengths.py": "SCALE = 9"}
    with grader_for(tmp_path, SPEC + "provided: [lengths.py]\nadapter: adapter.py\n") as grader:
        assert grade(grader, files).score == 3
