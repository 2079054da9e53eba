import inspect
import sys

import numpy as np
import pytest

from grader.intake import read_submission
from grader.model.answers import Call, Workspace
from grader.sandbox.live import LiveSession, load_functions
from tests.grader.intake.handins import notebook
from tests.grader.sandbox.calling import call

WORKSPACE = Workspace(functions=("f", "g"))


def test_values_prints_and_fresh_arguments():
    def double(q):
        print("hello")
        q *= 2
        return list(q)

    q = np.ones(2)
    answers = LiveSession({"f": double}).run(Call("f", [(q,), (q,)], "practice"), 5)
    assert answers.values.tolist() == [[2, 2], [2, 2]]
    assert answers.printed == ["hello\n"] * 2
    assert q.tolist() == [1, 1]


def test_failures():
    def forever():
        while True:
            pass

    session = LiveSession({"f": lambda: 1 / 0, "g": forever, "h": sys.exit})
    assert "ZeroDivisionError" in str(call(session).failure.message)
    assert call(session).failure.location.startswith("test_live.py:")
    assert call(session, "g", timeout=0.1).failure.kind == "timeout"
    assert "exit()" in str(call(session, "h").failure.message)
    assert call(session, "absent").failure.kind == "missing"


def test_the_student_can_interrupt():
    def interrupted():
        raise KeyboardInterrupt

    with pytest.raises(KeyboardInterrupt):
        call(LiveSession({"f": interrupted}))


@pytest.fixture
def _own_import_state(monkeypatch):
    for name in ("path", "path_hooks", "meta_path"):
        monkeypatch.setattr(sys, name, list(getattr(sys, name)))
    yield
    for name in ("submission", "solution"):
        sys.modules.pop(name, None)


@pytest.mark.usefixtures("_own_import_state")
def test_a_debugger_sees_the_real_file(tmp_path):
    (tmp_path / "solution.py").write_text("input()\ndef f(): return 1\n")
    functions = load_functions(read_submission(tmp_path, WORKSPACE), WORKSPACE, tmp_path)
    assert list(functions) == ["f"]
    assert functions["f"].__code__.co_filename == str(tmp_path / "solution.py")


@pytest.mark.usefixtures("_own_import_state")
def test_a_debugger_sees_the_source_of_a_cell():
    submission = read_submission({"a.ipynb": notebook("x = 1", "def f(): return x")}, WORKSPACE)
    function = load_functions(submission, WORKSPACE)["f"]
    assert function() == 1
    assert inspect.getsource(function).strip() == "def f(): return x"
