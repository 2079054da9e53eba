"""Notebooks, and scripts made from them. In each, f returned 1 for the student."""

import json

import pytest

from grader.intake import IntakeError, read_submission
from grader.model.answers import Workspace
from tests.grader.intake.handins import notebook
from tests.grader.sandbox.calling import call, notes, value

COS, F = "from numpy import cos\n", "def f():\n    return cos(0)\n"
COMMENTED = "# def f():\n#     return cos(0)\n"
COLAB = "# Commented out IPython magic to ensure Python compatibility.\n"
STUB = "def f():\n    raise NotImplementedError\n"


def magic(kind, *arguments):
    return f"get_ipython().run_{kind}_magic{arguments!r}\n"


FORMS = {
    "pylab": notebook("%pylab inline", "def f(): return det(eye(2)) * np.cos(0)"),
    "prompts": notebook(COS, ">>> def f():\n...     return cos(0)\n..."),
    "IPython's prompts": notebook(COS, "In [2]: def f():\n   ...:     return cos(0)"),
    "main": notebook(f'if __name__ == "__main__":\n    {COS}', F),
    "other keys first": json.dumps({"extra": 1} | json.loads(notebook(COS + F))).encode(),
    "the shell": notebook(f"if 'colab' not in str(get_ipython()):\n    {COS}", F),
    "the launcher's check": notebook("from kinegrade import check", COS + F, "check(f)"),
    "Jupyter, a cell": COS + magic("cell", "time", "", "y = 0\n" + F),
    "Jupyter, a line": magic("line", "pylab", "inline") + F,
    "Jupyter, a value": COS + "y = " + magic("line", "time", "cos(0)") + "def f(): return y",
    "Jupyter, a file": magic("cell", "writefile", "arm.py", COS) + "from arm import cos\n" + F,
    "Jupyter, main": f'# In[1]:\nif __name__ == "__main__":\n    {COS}{F}',
    "Colab, a cell": f"{COS}{STUB}{COLAB}# %%time\n{COMMENTED}",
    "Colab, a line": f"{COLAB}# %pylab inline\n{F}",
    "Colab, a file": f"{COLAB}# %%writefile arm.py\n# {COS}\nfrom arm import cos\n{F}",
    "a commented cell": f"{COS}# %%time\n{COMMENTED}",
    "an old attempt": f"{COS}{F}# %%time\n# def f(): return 0\n",
}


@pytest.mark.parametrize("content", FORMS.values(), ids=FORMS)
def test_it_runs_as_it_did_for_the_student(load, content):
    name = "solution.py" if isinstance(content, str) else "solution.ipynb"
    with load({name: content}) as session:
        assert (value(session), notes(session)) == (1, [])


@pytest.mark.parametrize("helper", ["lib/arm.py", "lib/arm.ipynb"])
def test_run_takes_a_path_or_a_notebook(load, helper):
    content = COS if helper.endswith(".py") else notebook(COS)
    with load({"solution.ipynb": notebook(f"%run ./{helper}", F), helper: content}) as session:
        assert value(session) == 1


def test_an_error_in_an_exported_cell_is_on_the_line_of_its_call(load):
    with load("x = 1\n" + magic("cell", "time", "", "\n\n" + F)) as session:
        assert call(session).failure.location == "solution.py:2"


@pytest.mark.parametrize("name", ["solution.ipynb", "solution.py"])
def test_a_web_page_is_called_one(name):
    with pytest.raises(IntakeError, match="is a web page"):
        read_submission({name: b"\n<!DOCTYPE html>\n<p>def f():"}, Workspace(functions=("f",)))


@pytest.mark.parametrize(
    ("cell", "graded"),
    [
        ("f = sp.lambdify([], 1)", "solution.ipynb"),
        ("f, g = build()", "solution.ipynb"),
        ("from arm import (g,\n f)", "solution.ipynb"),
        ("f = f()", "solution.py"),
        ("check(f)", "solution.py"),
    ],
)
def test_a_stub_that_is_rebound_is_work(cell, graded):
    files = {"solution.py": STUB.encode(), "solution.ipynb": notebook(STUB, cell)}
    assert read_submission(files, Workspace(functions=("f",))).entry == graded
