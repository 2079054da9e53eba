"""Right work that is slow, or reached through an adapter, graded whole and with default limits."""

import json

import pytest

from grader import grade
from tests.bundles import SOLUTION, SPEC, invoke, write

SIMPLIFIES_IN_EACH_CALL = """
import sympy as sp
def jacobian(q):
    a, b = sp.symbols("a b")
    def link(t, length):
        c, s = sp.cos(t), sp.sin(t)
        return sp.Matrix([[c, -s, length * c], [s, c, length * s], [0, 0, 1]])
    J = sp.simplify((link(a, 0.7) * link(b, 0.3))[:2, 2].jacobian([a, b]))
    return J.subs({a: q[0], b: q[1]})
"""
WORK = """
import time
def work(seconds):
    end = time.process_time() + seconds
    for _ in iter(lambda: time.process_time() < end, False): pass
    return 1
"""


def slowed(seconds):
    return f"{SOLUTION}{WORK}def tip(q, plain=tip): return work({seconds}) and plain(q)\n".replace(
        "x, y = tip(q)", "x, y = tip.__defaults__[0](q)"
    )


def graded(folder, solution, spec=SPEC, **files):
    write(folder, {"a.yaml": spec, "work/solution.py": solution} | files)
    return grade(folder / "a.yaml", folder / "work", seed="s")


@pytest.mark.slow
@pytest.mark.parametrize(
    "solution",
    [SOLUTION + SIMPLIFIES_IN_EACH_CALL, slowed(0.25), f"{SOLUTION}{WORK}L1 = 0.7 * work(30)"],
    ids=["sympy in each call", "a quarter of a second a call", "half a minute of loading"],
)
def test_slow_work_earns_full_marks(tmp_path, solution):
    result = graded(tmp_path, solution)
    assert (result.score, result.notes) == (3, [])


def test_the_check_warns_of_slow_work_and_the_grade_does_not(tmp_path, monkeypatch):
    spec = SPEC.replace("task: position", "task: position, cases: 2") + "timeout: 0.25\n"
    result = graded(tmp_path, slowed(0.035), spec)
    assert (result.score, result.notes) == (3, [])
    invoke("publish", tmp_path / "a.yaml", "-o", tmp_path / "hw")
    monkeypatch.chdir(write(tmp_path / "hw", {"solution.py": slowed(0.035)}))
    checked = json.loads(invoke("check", "--json").stdout)
    assert checked["score"] == 3
    assert any(note.startswith("tip is slow") for note in checked["notes"])


def test_a_print_behind_an_adapter(tmp_path):
    adapter = {"adapter.py": "import submission\ndef tip(q): return submission.where(*q)[:2]"}
    solution = "def where(a, b):\n    print(0.5 * a, 0.3 * b, 0)"
    tip = graded(tmp_path, solution, SPEC + "adapter: adapter.py\n", **adapter).exercises[0]
    assert (tip.location, tip.mistakes) == ("solution.py:2", ["prints-not-returns"])
    assert tip.example.call.startswith("where(*np.array([")
