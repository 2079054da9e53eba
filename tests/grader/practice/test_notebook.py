"""`check` in a notebook cell."""

import json
import sys
from types import ModuleType

import nbformat
import pytest

from grader import InputError, check
from tests.bundles import ABSOLUTE_ANGLES, SOLUTION, SPEC, invoke, unpack, write


def run_cell(source):
    exec(source, {"check": check})


@pytest.mark.filterwarnings("ignore::RuntimeWarning", "ignore::DeprecationWarning")
def test_a_filled_in_notebook_runs_in_a_real_kernel_and_is_graded(tmp_path, monkeypatch):
    nbclient = pytest.importorskip("nbclient")
    path = unpack(tmp_path) / "solution.ipynb"
    notebook = nbformat.read(path, as_version=4)
    tip, jacobian = (cell for cell in notebook.cells if cell.source.startswith("def "))
    tip.source, _, rest = SOLUTION.partition("def jacobian(q):")
    jacobian.source = "def jacobian(q):\n    breakpoint(); print('<b>hi</b>')" + rest.replace(
        "[x, L2", "[x, -L2"
    )
    notebook.cells.append(nbformat.v4.new_code_cell("check('tpi')"))
    options = {"resources": {"metadata": {"path": str(tmp_path)}}, "allow_errors": True}
    nbclient.NotebookClient(notebook, timeout=100, **options).execute()

    (right,), (wrong,), (mistyped,) = (c.outputs for c in notebook.cells if c.get("outputs"))
    assert "Practice score: 1 / 1" in right.data["text/plain"]
    assert "Practice score: 1 / 2" in wrong.data["text/plain"]
    assert "<svg" in wrong.data["text/html"]
    assert "&lt;b&gt;hi" in wrong.data["text/html"]
    assert mistyped.traceback == ['There is no exercise "tpi". Did you mean "tip"?']

    nbformat.write(notebook, path)
    monkeypatch.chdir(tmp_path)
    result = json.loads(invoke("check", "--json").stdout)
    assert (result["score"], result["graded_file"]) == (2, "solution.ipynb")
    assert result["notes"] == ["solution.ipynb was graded, not solution.py."]


def test_check_sees_the_other_live_functions(tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(unpack(tmp_path))
    run_cell(f"{ABSOLUTE_ANGLES}\ncheck(jacobian)")
    said = capsys.readouterr().out
    assert "follows-from" in said
    assert "Practice score: 0 / 2" in said
    run_cell(f"{SOLUTION}\ntip = (lambda f: lambda q: f(q))(tip)\ncheck(tip, 'jacobian')\ncheck()")
    assert capsys.readouterr().out.count("Practice score: 3 / 3") == 2
    with pytest.raises(InputError, match="takes the function itself"):
        run_cell(f"{SOLUTION}\ncheck(tip([0, 0]))")


def test_check_warns_of_a_banned_library(tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(unpack(tmp_path))
    monkeypatch.setitem(sys.modules, "ikpy", ModuleType("ikpy"))
    run_cell(f"import ikpy\n{SOLUTION}\ncheck(tip)")
    assert "ikpy is not allowed" in capsys.readouterr().out


def test_check_takes_a_files_name_and_goes_through_an_adapter(tmp_path, monkeypatch, capsys):
    spec = SPEC.split("exercises:")[0] + (
        "adapter: adapter.py\n"
        "exercises: [{function: tip, task: position}, {file: arm.urdf, task: write_urdf}]\n"
    )
    adapter = "import submission\ndef tip(q):\n    return submission.Arm.where(q)\n"
    write(tmp_path / "hw", {"assignment.yaml": spec, "adapter.py": adapter})
    invoke("publish", tmp_path / "hw", "-o", tmp_path / "out")
    assert "def " not in (tmp_path / "out/solution.py").read_text("utf-8")
    monkeypatch.chdir(tmp_path / "out")
    code = SOLUTION.replace("def tip", "def position")
    run_cell(f"{code}\nclass Arm:\n    where = position\ncheck('tip', 'arm.urdf')")
    said = capsys.readouterr().out
    assert "arm.urdf has no joints yet" in said
    assert "Practice score: 1 / 2" in said
    assert "submission" not in sys.modules
