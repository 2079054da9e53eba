import pytest

from grader.errors import SubmissionError
from grader.intake import read_submission
from grader.model.answers import Workspace
from tests.grader.intake.handins import notebook, notebook_3, zipped

WORKSPACE = Workspace(functions=("fk", "jacobian"))
STUB = 'def {}(\n    q: list,\n) -> list:\n    """It: (x, y)."""\n    raise NotImplementedError\n'
STARTER = "import numpy as np\n" + STUB.format("fk") + STUB.format("jacobian")
HALF = "def fk(q):\n    return q\n" + STUB.format("jacobian")
WHOLE = "def fk(q):\n    return q\ndef jacobian(q): return 1\n"


def read(files, workspace=WORKSPACE):
    encoded = {name: d.encode() if isinstance(d, str) else d for name, d in files.items()}
    return read_submission(encoded, workspace)


@pytest.mark.parametrize(
    ("files", "entry"),
    [
        ({"homework": WHOLE}, "homework"),
        ({"answer.txt": WHOLE, "report.pdf": "%PDF"}, "answer.txt"),
        ({"Solution.PY": WHOLE, "plot.py": "import solution"}, "Solution.PY"),
        ({"solution.py.txt": WHOLE, "notes.txt": "hello"}, "solution.py.txt"),
        ({"solution (1).py": WHOLE, "solution.py": STARTER}, "solution (1).py"),
        ({"solution.py": HALF, "solution_old.py": WHOLE}, "solution.py"),
        ({"solution.py": STARTER, "solution.ipynb": notebook(HALF)}, "solution.ipynb"),
        ({"solution.py": HALF, "solution.ipynb": notebook(STARTER)}, "solution.py"),
        ({"solution.py": HALF, "solution.ipynb": notebook(WHOLE)}, "solution.ipynb"),
        ({"solution.py": WHOLE, "solution.ipynb": notebook(WHOLE)}, "solution.py"),
        ({"solution.py": STARTER, "solution.ipynb": notebook(STARTER)}, "solution.py"),
        ({"solution.py": HALF, "solution (1).ipynb": notebook(WHOLE)}, "solution (1).ipynb"),
        ({"solution.py": "import numpy", "solution.ipynb": notebook(HALF)}, "solution.ipynb"),
        ({"solution.py": "import numpy", "arm.py": WHOLE}, "arm.py"),
        ({"solution.py": "from arm import (\n    fk,\n)", "arm.py": WHOLE}, "solution.py"),
        ({"solution.py": "from arm import *", "arm.py": WHOLE}, "solution.py"),
        ({"arm.py": WHOLE, "test_arm.py": WHOLE + "#", "tools.py": "x = 1"}, "arm.py"),
        ({"solution.py": WHOLE, "old/solution.py": WHOLE + "#"}, "solution.py"),
        ({"a/solution.py": WHOLE, "b/solution.py": WHOLE}, "a/solution.py"),
        ({"solution.py": WHOLE, "solution.ipynb": '{"cells": ['}, "solution.py"),
    ],
)
def test_the_file_that_was_worked_on_is_graded(files, entry):
    assert read(files).entry == entry


def test_a_choice_is_reported():
    both = read({"solution.py": STARTER, "solution.ipynb": notebook(HALF)})
    assert tuple(map(str, both.notes)) == ("solution.ipynb was graded, not solution.py.",)
    assert read({"solution.py": WHOLE, "helper.py": "x = 1"}).notes == ()


@pytest.mark.parametrize(
    ("files", "kind", "text"),
    [
        ({}, "empty", "is empty"),
        ({"solution.py": " \n"}, "empty", "holds no code"),
        ({"report.pdf": "%PDF"}, "empty", "no solution.py, only report.pdf"),
        ({"solution.py": "%PDF-1.7"}, "corrupt", "not Python code"),
        ({"hw.zip": zipped({"solution.py": WHOLE})[:-30]}, "corrupt", "hw.zip cannot be unpacked"),
        ({"hw.rar": "Rar!"}, "refused", "Hand in a zip"),
        ({"a.ipynb": notebook(WHOLE)[:-40]}, "corrupt", "not a readable notebook (line"),
        ({"a.ipynb": '{"cells":' + "[" * 100_000}, "corrupt", "not a readable notebook"),
        ({"solution.py": STARTER, "solution.ipynb": '{"cells": ['}, "corrupt", "solution.ipynb"),
        ({"a.py": WHOLE, "b.py": WHOLE + "x = 1"}, "ambiguous", "a.py, b.py"),
        ({"solution.py": "#" * 2_000_001}, "refused", "2000000 characters"),
    ],
)
def test_unreadable_submissions(files, kind, text):
    with pytest.raises(SubmissionError) as caught:
        read(files)
    assert caught.value.kind == kind
    assert text in str(caught.value)


def test_a_bundle_is_read_in_place(tmp_path):
    extras = ["test_practice.py", "handout.html", "README.md", ".kinegrade/key", ".venv/a.py"]
    for name in ["solution.py", *extras]:
        (tmp_path / name).parent.mkdir(exist_ok=True)
        (tmp_path / name).write_text(WHOLE)
    submission = read_submission(tmp_path, WORKSPACE)
    assert list(submission.files) == ["solution.py"]
    assert submission.digest == read_submission(tmp_path / "solution.py", WORKSPACE).digest
    assert submission.digest != read({"solution.py": HALF}).digest


def test_notebook_forms():
    assert read({"a.ipynb": notebook_3("x = 1", "y")}).cells == ((1, "x = 1"), (2, "y"))
    assert read({"a.ipynb": notebook("x", outputs=[float("nan")])}).cells == ((2, "x"),)
    assert read({"a.ipynb": notebook("x").decode().encode("utf-16")}).cells == ((2, "x"),)
    assert read({"solution.py": notebook("x")}).cells == ((2, "x"),)


def test_a_merge_conflict_in_a_notebook_stays_in_its_cell():
    text = notebook("x = 1", "y = 2").decode()
    conflict = '<<<<<<< HEAD\n"y = 2"\n=======\n"y = 3"\n>>>>>>> main'
    cells = read({"a.ipynb": text.replace('    "y = 2"', conflict)}).cells
    assert cells == ((2, "x = 1"), (3, "<<<<<<<\ny = 2\n>>>>>>>"))


@pytest.mark.parametrize(
    "name", ["robot.urdf", "hw/Robot.URDF", "robot (1).urdf", "robot.urdf.txt", "arm.urdf", "a.xml"]
)
def test_data_files(name):
    submission = read({name: "<robot/>"}, Workspace(data_files=("robot.urdf",)))
    assert submission.entry == ""
    assert submission.data_file("robot.urdf") == (name, b"<robot/>")


def test_one_data_file_does_not_stand_for_another():
    workspace = Workspace(functions=("fk",), data_files=("left.urdf", "right.urdf"))
    submission = read({"left.urdf": "<robot/>", "solution.py": WHOLE}, workspace)
    assert submission.data_file("left.urdf") == ("left.urdf", b"<robot/>")
    assert submission.data_file("right.urdf") is None


def test_a_provided_file_is_never_taken_for_the_students():
    workspace = Workspace(
        functions=("fk",), data_files=("crane.urdf",), provided={"rover.urdf": b"<robot/>"}
    )
    submission = read({"solution.py": "def fk(q): return q", "rover.urdf": "<robot/>"}, workspace)
    assert (submission.entry, submission.data_file("crane.urdf")) == ("solution.py", None)


def test_an_unclear_data_file_does_not_cost_the_code():
    files = {"solution.py": "def fk(q): return q", "a.urdf": "<a/>", "b.urdf": "<b/>"}
    submission = read(files, Workspace(functions=("fk",), data_files=("crane.urdf",)))
    assert (submission.entry, submission.data_file("crane.urdf")) == ("solution.py", None)
    assert "a.urdf, b.urdf" in str(submission.notes[0])
