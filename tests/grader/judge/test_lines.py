"""The search for the wrong line. Each slip is put into right code, so its line is known."""

import json
import re
from pathlib import Path

import pytest

from grader.grading import Grader
from grader.keys.build import build_key
from grader.sandbox.session import SandboxSession
from grader.spec import load_assignment

SPEC = """
id: arm
title: Arm
robots:
  arm:
    chain: Rz(q1) Tz(0.15) Ry(-q2) Tx(0.4) Ry(-q3) Tx(0.27)
    space: xyz
exercises:
  - {function: tip, task: position}
  - {function: jacobian, task: jacobian}
  - {function: solve, task: ik}
"""
FORMULAS = """import numpy as np
from math import sin, cos, acos, atan2, hypot
HEIGHT = 0.15
UPPER = 0.4
FORE = 0.27

def tip(q):
    reach = UPPER * cos(q[1]) + FORE * cos(q[1] + q[2])
    z = HEIGHT + UPPER * sin(q[1]) + FORE * sin(q[1] + q[2])
    return np.array([reach * cos(q[0]), reach * sin(q[0]), z])

def jacobian(q):
    out = np.array([cos(q[0]), sin(q[0]), 0])
    up = np.array([0, 0, 1])
    side = np.cross(out, up)
    fore = FORE * (out * cos(q[1] + q[2]) + up * sin(q[1] + q[2]))
    whole = tip(q) - HEIGHT * up
    first = np.cross(up, whole)
    return np.array([first, np.cross(side, whole), np.cross(side, fore)]).T

def solve(p):
    r, z = hypot(p[0], p[1]), p[2] - HEIGHT
    c = (r**2 + z**2 - UPPER**2 - FORE**2) / (2 * UPPER * FORE)
    elbow = acos(np.clip(c, -1, 1))
    rise = atan2(z, r) - atan2(FORE * sin(elbow), UPPER + FORE * cos(elbow))
    return [atan2(p[1], p[0]), rise, elbow]
"""
ITERATIVE = (
    FORMULAS.partition("def solve")[0]
    + """def solve(p):
    q = np.array([atan2(p[1], p[0]), 0.2, 1.0])
    while True:
        error = p - tip(q)
        if np.linalg.norm(error) < 1e-9:
            return q
        step = np.linalg.pinv(jacobian(q)) @ error
        q += step / max(1, np.linalg.norm(step))
"""
)
PACKAGE = {
    "solution.py": """from lib.arm import Arm
ARM = Arm()
def tip(q):
    return ARM.pose(q)[:3, 3]
""",
    "lib/turns.py": """import numpy as np
def turn(axis, angle, offset):
    i, j = {"z": (0, 1), "y": (0, 2)}[axis]
    T = np.eye(4)
    T[i, i] = T[j, j] = np.cos(angle)
    T[j, i] = np.sin(angle)
    T[i, j] = -T[j, i]
    T[:3, 3] = T[:3, :3] @ np.array(offset) / 1000
    return T
""",
    "lib/arm.py": """import numpy as np
from .turns import *
class Arm:
    def __init__(self):
        self.links = [
            ("z", (0, 0, 150)),
            ("y", (400, 0, 0)),
            ("y", (270, 0, 0)),
        ]
    def pose(self, q):
        T = np.eye(4)
        for k in range(3):
            axis, offset = self.links[k]
            T = T @ turn(axis, q[k], offset)
        return T
""",
}
SYMBOLIC = """import sympy as sp
a, b, c = sp.symbols("a b c")
reach = 0.4 * sp.cos(b) + 0.27 * sp.cos(b + c)
z = 0.15 + 0.4 * sp.sin(b) + 0.27 * sp.sin(b + c)
formula = sp.simplify(sp.Matrix([reach * sp.cos(a), reach * sp.sin(a), z]))
compiled = sp.lambdify([a, b, c], formula)
def tip(q):
    return compiled(*q)
"""
CUSTOM_TASK = """from grader import task
@task(returns="the tool's height")
def height(case):
    "The tool's height."
    return case.pose()[2, 3]
"""


def key_of(folder, spec, seed="s1"):
    (folder / "assignment.yaml").write_text(spec)
    return build_key(load_assignment(folder / "assignment.yaml"), seed)


@pytest.fixture(scope="module")
def grader(tmp_path_factory):
    with Grader(key_of(tmp_path_factory.mktemp("arm"), SPEC)) as grader:
        yield grader


def graded(grader, files, exercise):
    files = {"solution.py": files} if isinstance(files, str) else files
    result = grader.grade({name: text.encode() for name, text in files.items()}, "", [exercise])
    return result.exercises[0]


def slipped(code, right, wrong, file="solution.py"):
    """The code with a slip, and where that is."""
    assert code.count(right) == 1
    line = code[: code.index(right)].count("\n") + 1
    return code.replace(right, wrong), f"{file}:{line}"


@pytest.mark.parametrize(
    ("exercise", "right", "wrong", "kind"),
    [
        ("tip", "sin(q[1]) + FORE", "sin(q[1]) - FORE", "change of sign"),
        ("tip", "reach * sin(q[0])", "reach * sin(q[1])", "one index"),
        ("tip", "UPPER * cos(q[1])", "UPPER * sin(q[1])", "another function"),
        ("tip", "HEIGHT + UPPER", "UPPER", "adds a term"),
        ("tip", "UPPER = 0.4", "UPPER = 0.43", "a number"),
        ("tip", "reach * sin(q[0])", "reach * sin(q[3])", "one index"),  # it raises
        ("jacobian", "fore)]).T", "fore)])", "transpose"),
        ("jacobian", "np.cross(up, whole)", "np.cross(whole, up)", ""),
        ("jacobian", "np.cross(side, fore)", "np.cross(side, whole)", "another name"),
        ("solve", "atan2(p[1], p[0])", "np.arctan(p[1] / p[0])", "another function"),
        ("solve", "(2 * UPPER * FORE)", "2 * UPPER * FORE", "brackets"),
        ("solve", "2 * UPPER * FORE", "2 + UPPER * FORE", "operator"),
        ("solve", "p[2] - HEIGHT", "p[2] - 0.105", ""),
    ],
)
def test_one_slip_gets_its_line_and_kind(grader, exercise, right, wrong, kind):
    code, location = slipped(FORMULAS, right, wrong)
    result = graded(grader, code, exercise)
    assert result.suspect_lines[0] == location
    assert f"A small change at {location} makes every practice case right." in result.feedback
    assert kind in result.findings[-1]
    assert "No known mistake" not in result.feedback


@pytest.mark.parametrize(
    ("file", "right", "wrong"),
    [
        ("lib/arm.py", "(270, 0, 0)", "(207, 0, 0)"),
        ("lib/arm.py", "T @ turn", "T * turn"),
        ("lib/arm.py", "range(3)", "range(2)"),
        ("lib/turns.py", "T[:3, :3] @", "T[:3, :3].T @"),
        ("solution.py", "[:3, 3]", "[:, 3]"),  # the wrong shape
    ],
)
def test_a_slip_in_a_package_is_shown_from_its_file(grader, file, right, wrong):
    code, location = slipped(PACKAGE[file], right, wrong, file)
    result = graded(grader, PACKAGE | {file: code}, "tip")
    assert location in result.suspect_lines
    (excerpt,) = [each for each in result.excerpts if each.file == file]
    line = int(location.partition(":")[2])
    assert line in excerpt.marked
    assert wrong in excerpt.lines[line - excerpt.first_line]


def test_the_hint_never_gives_the_right_value(grader):
    code, _ = slipped(FORMULAS, "FORE = 0.27", "FORE = 0.72")
    assert graded(grader, code, "tip").findings[-1] == (
        "A small change at solution.py:5 makes every practice case right. "
        "It gives a number another value."
    )


def test_a_notebook_gets_its_cell(grader):
    code, _ = slipped(FORMULAS, "sin(q[1]) + FORE", "sin(q[1]) - FORE")
    top, _, rest = code.partition("def tip")
    sources = [top, "%matplotlib inline", "def tip" + rest, "tip = tip([0, 0, 0])"]
    cells = [{"cell_type": "code", "source": source} for source in sources]
    result = graded(grader, {"solution.ipynb": json.dumps({"cells": cells})}, "tip")
    assert result.suspect_lines == ["solution.ipynb, cell 3, line 3"]
    assert (result.excerpts[0].file, result.excerpts[0].marked) == ("solution.ipynb, cell 3", [3])


def test_a_cached_result_is_computed_again(grader):
    code = FORMULAS.replace("UPPER * cos(q[1])", "upper() * cos(q[1])")
    code += "import functools\n@functools.cache\ndef upper():\n    return 0.5 + 0.1\n"
    assert graded(grader, code, "tip").suspect_lines == ["solution.py:30"]


def test_a_helper_that_a_function_imports_is_searched(grader):
    helper, location = slipped(FORMULAS, "sin(q[1]) + FORE", "sin(q[1]) - FORE", "helper.py")
    code = "def tip(q):\n    import helper\n    return helper.tip(q)\n"
    result = graded(grader, {"solution.py": code, "helper.py": helper}, "tip")
    assert result.suspect_lines == [location]


@pytest.mark.slow
def test_a_symbolic_derivation_is_redone(grader):
    code, location = slipped(SYMBOLIC, "0.27 * sp.sin(b + c)", "0.27 * sp.sin(b - c)")
    assert graded(grader, code, "tip").suspect_lines == [location]


@pytest.mark.slow
def test_a_slip_that_makes_a_loop_endless_is_found(tmp_path):
    code, location = slipped(ITERATIVE, "p - tip(q)", "tip(q) - p")
    with Grader(key_of(tmp_path, SPEC + "timeout: 1\n")) as grader:
        result = graded(grader, code, "solve")
    assert result.status == "timeout"
    assert location in result.suspect_lines


def test_slips_in_separate_entries_are_found_together(grader):
    code, first = slipped(FORMULAS, "sin(q[1]) + FORE", "sin(q[1]) - FORE")
    code, second = slipped(code, "reach * sin(q[0])", "reach * sin(q[1])")
    result = graded(grader, code, "tip")
    assert set(result.suspect_lines) == {first, second}
    assert "together make every practice case right" in result.feedback


def test_a_line_that_mends_only_a_part_claims_no_more(grader):
    code, location = slipped(FORMULAS, "sin(q[1]) + FORE", "sin(q[1]) - FORE")
    code, _ = slipped(code, "reach * sin(q[0])", "np.tanh(q[0] * q[2]) ** 3")
    result = graded(grader, code, "tip")
    assert result.suspect_lines == [location]
    assert "makes some of the wrong entries right" in result.feedback
    assert "makes every practice case right" not in result.feedback


@pytest.mark.parametrize(
    "body", ["return np.zeros(3)", "return np.random.rand(3)", "return q", "pass"]
)
def test_stubs_and_noise_get_no_line(grader, body):
    result = graded(grader, f"import numpy as np\ndef tip(q):\n    {body}\n", "tip")
    assert (result.status, result.suspect_lines) == ("wrong", [])


def test_right_answers_start_no_search(grader, monkeypatch):
    monkeypatch.delattr(SandboxSession, "editor")
    result = grader.grade({"solution.py": FORMULAS.encode()}, "")
    assert result.score == result.max_score


@pytest.mark.parametrize(
    "harm",
    [
        "while True: pass",
        "import os; os._exit(3)",
        "bytearray(2**40)",
        "globals().update(FORE=9)",
        "print('from an edit' * 10**6)",
        "import sys; sys.exit()",
        "np.array = np.zeros_like",
    ],
)
def test_what_an_edited_program_does_costs_nothing(grader, harm):
    """An edit of the condition, which is tried before the one that mends, does the harm."""
    plain, location = slipped(FORMULAS, "UPPER = 0.4", "UPPER = 0.43")
    harmful = plain.replace("def tip(q):", f"def tip(q):\n    if q is None:\n        {harm}")
    result, usual = graded(grader, harmful, "tip"), graded(grader, plain, "tip")
    assert result.suspect_lines == [location]
    assert (result.score, result.findings) == (usual.score, usual.findings)


def test_the_edited_program_has_seen_no_hidden_input(grader):
    """Which of two lines is wrong depends on whether hidden cases left a trace."""
    practice = {tuple(map(float, q)) for (q,) in grader.key["tip"].practice_call.cases}
    code = FORMULAS.replace("def tip(q)", "def right(q)") + (
        "import os, sys\n"
        f"SPY = \"if tuple(q) not in {practice}: sys.seen = open('seen', 'w')\"\n"
        "def tip(q):\n"
        "    exec(SPY)\n"
        "    if hasattr(sys, 'seen') or os.path.exists('seen'):\n"
        "        return right(q) + 0.5\n"
        "    return right(q) + 0.5\n"
    )
    assert graded(grader, code, "tip").suspect_lines == ["solution.py:33"]


def test_a_local_check_gives_the_same_lines(grader, tmp_path):
    code, location = slipped(FORMULAS, "UPPER + FORE * cos(elbow)", "FORE + FORE * cos(elbow)")
    with Grader(key_of(tmp_path, SPEC, None)) as checker:
        local = graded(checker, code, "solve")
    assert location in local.suspect_lines
    assert local.findings[-1] == graded(grader, code, "solve").findings[-1]


def test_provided_files_and_the_adapter_are_never_edited(tmp_path):
    wrong, _ = slipped(FORMULAS, "sin(q[1]) + FORE", "sin(q[1]) - FORE")
    (tmp_path / "given.py").write_text(wrong)
    (tmp_path / "adapter.py").write_text(
        "import submission\ndef tip(q):\n    return getattr(submission, 'where')(q)\n"
    )
    key = key_of(tmp_path, SPEC + "provided: [given.py]\nadapter: adapter.py\n")
    with Grader(key) as grader:
        assert not graded(grader, "from given import tip as where\n", "tip").suspect_lines
        own = wrong.replace("def tip", "def where")
        assert graded(grader, own, "tip").suspect_lines == ["solution.py:9"]


def test_a_secret_answer_gets_no_line(tmp_path):
    spec = SPEC.partition("exercises:")[0] + "exercises: [{function: axes, task: screw_axes}]\n"
    right = key_of(tmp_path, spec)["axes"].question.cases.raw[0].tolist()
    code = f"import numpy as np\ndef axes():\n    return -np.array({right})\n"
    with Grader(key_of(tmp_path, spec)) as grader:
        result = graded(grader, code, "axes")
        assert graded(grader, code.replace("-np", "np"), "axes").status == "passed"
    assert (result.status, result.suspect_lines) == ("wrong", [])


def test_a_case_that_stays_wrong_is_admitted(grader):
    (first,), *others = grader.key["tip"].practice_call.cases
    code, location = slipped(FORMULAS, "sin(q[1]) + FORE", "sin(q[1]) - FORE")
    code = code.replace("def tip(q)", "def where(q)")
    # No edit reaches into a string.
    code += f"def tip(q):\n    return [where] and eval('where(q) + (q[0] == {float(first[0])})')\n"
    counts = f"{len(others)} of the {len(others) + 1} practice cases"
    assert f"With a small change at {location}, {counts}" in graded(grader, code, "tip").feedback


def test_wrong_lengths_that_the_fit_finds_get_their_lines(grader):
    code = PACKAGE["lib/arm.py"].replace("150)", "185)").replace("(400,", "(440,")
    result = graded(grader, PACKAGE | {"lib/arm.py": code}, "tip")
    assert set(result.suspect_lines) == {"lib/arm.py:6", "lib/arm.py:7"}


def test_an_edit_that_breaks_a_right_function_is_not_offered(grader):
    code, location = slipped(FORMULAS, "p[2] - HEIGHT", "p[2] + HEIGHT")
    assert graded(grader, code, "solve").suspect_lines == [location]  # and not HEIGHT's own line


def test_a_half_turn_that_was_left_out_of_a_table_is_found(tmp_path):
    spec = (
        "id: flat\nexercises: [{function: tip, task: position}]\nrobots: {arm: {space: xy,\n"
        "  chain: Rz(q1) Tx(0.5) Rz(q2 + pi) Tx(0.4) Rz(q3) Tx(0.2)}}"
    )
    code = """import numpy as np
LENGTHS = np.array([0.5, 0.4, 0.2])
ZEROS = [0, 0, 0]
def tip(q):
    angles = np.cumsum(q + ZEROS)
    return [LENGTHS @ np.cos(angles), LENGTHS @ np.sin(angles)]
"""
    with Grader(key_of(tmp_path, spec)) as grader:
        assert graded(grader, code, "tip").suspect_lines == ["solution.py:3"]


def test_a_file_that_is_loaded_twice_is_edited_as_one(tmp_path):
    """HEIGHT = 0.3 mends `top` in its copy of the file, and breaks `tip` in the other."""
    spec = SPEC.partition("exercises:")[0] + (
        "submission: arm.py\nexercises: [{function: tip, task: position},\n"
        "  {function: top, task: position, call: lib.uses.top(q)}]\n"
    )
    uses = "from lib.arm import tip\ndef top(q):\n    return tip(q) - [0, 0, 0.15]\n"
    files = {"lib/arm.py": FORMULAS.encode(), "lib/uses.py": uses.encode()}
    with Grader(key_of(tmp_path, spec)) as grader:
        assert grader.grade(files, "").exercises[1].suspect_lines == ["lib/uses.py:3"]


def test_a_custom_task_is_searched(tmp_path):
    (tmp_path / "tasks.py").write_text(CUSTOM_TASK)
    spec = SPEC.partition("exercises:")[0] + "tasks: tasks.py\n"
    spec += "exercises: [{function: height, task: height}]\n"
    code = FORMULAS + "def height(q):\n    return tip(q)[1]\n"
    with Grader(key_of(tmp_path, spec)) as grader:
        assert "solution.py:28" in graded(grader, code, "height").suspect_lines


def test_a_line_of_a_urdf_gets_its_excerpt():
    folder = Path(__file__).parents[3] / "assignments" / "urdf"
    key = build_key(load_assignment(folder / "assignment.yaml"), "s1")
    (name,) = key.workspace.data_files
    text = next(folder.glob("solution*.urdf")).read_text("utf-8")
    line = text[: text.index("<axis")].count("\n") + 1
    wrong = re.sub('<axis xyz="[^"]*"', '<axis xyz="0.6 0 0.8"', text, count=1)
    with Grader(key) as grader:
        result = grader.grade({name: wrong.encode()}, "")
    (excerpt,) = [each for exercise in result.exercises for each in exercise.excerpts]
    assert excerpt.file == name
    assert "0.6 0 0.8" in excerpt.lines[line - excerpt.first_line]


POINTS_SPEC = """
id: flat
robots: {arm: {space: xy, chain: Tx(0.1) Rz(q1) Tx(0.5) Rz(q2) Tx(0.3)}}
exercises:
  - {function: points, task: link_points, points: [{link: 1, at: [-0.2, 0, 0]}, 1, 2]}
  - {function: jacobian, task: jacobian}
"""
POINTS = """import numpy as np
def points(q):
    base = np.array([0.1, 0])
    upper = np.array([np.cos(q[0]), np.sin(q[0])])
    fore = np.array([np.cos(q[0] + q[1]), np.sin(q[0] + q[1])])
    mark = base + 0.3 * upper
    elbow = base + 0.5 * upper
    return np.array([mark, elbow, elbow + 0.31 * fore])
def jacobian(q):
    mark, elbow, tip = points(q)
    arms = np.array([tip - elbow + 2.5 * (elbow - mark), tip - elbow])
    return np.array([-arms[:, 1], arms[:, 0]])
"""


def lines_for_the_jacobian(folder, code):
    with Grader(key_of(folder, POINTS_SPEC)) as grader:
        points, jacobian = grader.grade({"solution.py": code.encode()}, "").exercises
    return set(points.suspect_lines), set(jacobian.suspect_lines)


def test_an_earlier_repair_is_shown_without_the_edit_that_is_not_needed(tmp_path):
    code, base = slipped(POINTS, "[0.1, 0]", "[0.13, 0]")
    assert lines_for_the_jacobian(tmp_path, code) == ({base, "solution.py:8"}, {"solution.py:8"})


def test_an_edit_that_spoils_a_right_point_is_not_offered_for_the_jacobian(tmp_path):
    """Moving the mark would make up for the 1.7, but the mark is where it belongs."""
    code, _ = slipped(POINTS, "elbow + 0.31 * fore", "elbow + 0.3 * fore")
    code, _ = slipped(code, "mark, elbow, tip = points(q)", "mark, elbow, tip = chain(q)")
    code = code.replace("def points", "def chain")
    code += "def points(q):\n    return chain(q) * [[1], [1], [np.tanh(q[0])]]\n"
    code, location = slipped(code, "2.5 *", "1.7 *")
    assert lines_for_the_jacobian(tmp_path, code)[1] == {location}
