"""Whose fault an error behind an adapter is, and what the student is told to try."""

import numpy as np
import pytest

from grader.model.answers import Call, Workspace
from grader.sources.python import PythonSource, students_call
from tests.grader.sandbox.calling import call

ADAPTER = "import submission\ndef f(x):\n    return submission.make(x).rot"
TURN = "class Turn:\n    def __init__(self): self.rot = 1\ndef make(x):\n    {}\n"


def test_an_adapter_that_cannot_use_a_value_says_whose_value_it_was(load):
    with load(TURN.format("return Turn() if x else [0]"), adapter=ADAPTER) as session:
        failure = session.run(Call("f", [(1,), (0,)], "practice"), 5).failure
    assert (failure.kind, failure.case, failure.location) == ("exception", 1, "solution.py:4")
    assert str(failure.message) == (
        "make returned a value of type list. The assignment's adapter, which calls your code, "
        "failed at `return submission.make(x).rot`: "
        "AttributeError: 'list' object has no attribute 'rot'."
    )


def test_a_function_behind_the_adapter_that_prints_its_answer(load):
    with load(TURN.format("print(x)"), adapter=ADAPTER) as session:
        answers = call(session, "f", 0.5)
    assert answers.failure.returned_none
    assert str(answers.failure.message).startswith("make returned None. The assignment's adapter")
    assert answers.printed == ["0.5\n"]


@pytest.mark.parametrize(
    "adapter",
    [
        "def f(x):\n    import week2\n    return week2.log(x)",
        "import week2\ndef f(x): return week2.log(x)",
        "from week2 import log as f",
    ],
)
def test_a_file_that_was_not_handed_in_is_missing(load, adapter):
    with load("x = 1", adapter=adapter) as session:
        failure = call(session, "f", 0).failure
    assert failure.kind == "missing"
    assert "week2.py was not handed in." in str(failure.message)


def test_the_students_line_survives_an_adapter_that_raises_anew(load):
    adapter = (
        "import submission\ndef f(x):\n    try: return submission.make(x)\n"
        "    except Exception as error: raise RuntimeError('no') from error"
    )
    with load(TURN.format("return 1 / x"), adapter=adapter) as session:
        failure = call(session, "f", 0).failure
    assert failure.location == "solution.py:4"
    assert "ZeroDivisionError" in str(failure.message)


def test_an_answer_is_located_in_the_students_code(load):
    with load(TURN.format("return Turn()"), adapter=ADAPTER) as session:
        source = PythonSource(session, Workspace(adapter=ADAPTER))
        source.run(Call("f", [(1,)], "practice"))
        assert source.describe("f").location == "solution.py:3"


def test_which_exercises_a_function_uses(load):
    source = """
        class Arm:
            def jacobian(self): return 1
            def is_singular(self): return rank(self) < 2
        def rank(arm): return arm.jacobian() + Arm.jacobian(arm)
    """
    adapter = "from submission import Arm\ndef f(): return Arm().jacobian()\n"
    with load(source, adapter=adapter + "def g(): return Arm().is_singular()") as session:
        assert (session.describe("f").uses, session.describe("g").uses) == ((), ("f",))
    with load("def f(): return 1\ndef helper(): return f()\ndef g(): return helper()") as session:
        assert (session.describe("f").uses, session.describe("g").uses) == ((), ("f",))


@pytest.mark.parametrize(
    ("adapter", "expected"),
    [
        ("def g(q): pass", "f(np.array([1.0]))"),
        ("import submission\ndef f(q): return submission.at(*q)[:2]", "at(*np.array([1.0]))[:2]"),
        ("import submission as s\nf = s.at", "at(np.array([1.0]))"),
        ("from submission import at as f", "at(np.array([1.0]))"),
        (
            "from submission import Arm\ndef f(q):\n    'Doc.'\n    a = Arm()\n    a.q = q\n"
            "    return a.tip(len(q))",
            "q = np.array([1.0]); a = Arm(); a.q = q; a.tip(len(q))",
        ),
        (
            "import submission\ndef arm(): return submission.Arm()\ndef f(q): return arm().tip(q)",
            "your Arm, for the inputs np.array([1.0])",
        ),
    ],
)
def test_try_names_the_students_own_code(adapter, expected):
    assert str(students_call(Workspace(adapter=adapter), "f", [np.ones(1)])) == expected
