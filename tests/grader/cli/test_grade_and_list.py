import inspect
import json
import os
import subprocess
import sys

import pytest

import grader
from tests import elbow

HEADER = "import numpy as np\nfrom numpy import cos, sin\n\n"


def kinegrade(*arguments, cwd=None):
    command = [sys.executable, "-X", "utf8", "-m", "grader", *map(str, arguments)]
    return subprocess.run(command, cwd=cwd, capture_output=True, encoding="utf-8", check=False)


@pytest.fixture
def folder(tmp_path):
    (tmp_path / "assignment.yaml").write_text(elbow.SPEC)
    source = "\n".join(map(inspect.getsource, (elbow.tip, elbow.fk, elbow.jacobian)))
    shouting = (
        "def torques(q, w, l2, l3):\n    print('\\x1b[2J')\n    return jacobian(q, l2, l3).T @ w\n"
    )
    (tmp_path / "s123.py").write_text(HEADER + source + shouting)
    return tmp_path


def test_grade_reports_and_writes_the_result(folder):
    run = kinegrade("grade", ".", "s123.py", "-o", "out", "--seed", "top secret", cwd=folder)
    assert run.returncode == 0
    assert "Score: 6 / 10" in run.stdout
    assert "\x1b" not in run.stdout
    text = (folder / "out" / "result.json").read_text("utf-8")
    result = json.loads(text)
    assert "top secret" not in text
    assert {
        key: result[key] for key in ("format", "assignment", "student", "score", "max_score")
    } == {
        "format": 1,
        "assignment": "elbow-arm",
        "student": "s123",
        "score": 6.0,
        "max_score": 10.0,
    }
    assert [(e["status"], e["mistakes"]) for e in result["exercises"][2:]] == [
        ("passed", []),
        ("missing", []),
        ("wrong", ["wrench-frame", "wrench-order"]),
    ]
    assert all(result[f"{part}_digest"] for part in ("spec", "seed", "submission"))
    same = grader.grade(folder, folder / "s123.py", seed="top secret")
    assert grader.read_result(folder / "out" / "result.json") == same


def test_exit_statuses(folder):
    assert kinegrade("grade", ".", "s123.py", "--fail-under", "60", cwd=folder).returncode == 0
    assert kinegrade("grade", ".", "s123.py", "--fail-under", "61", cwd=folder).returncode == 1
    (folder / "bad.yaml").write_text(elbow.SPEC.replace("Tx(l3)", "Tx(l4)"))
    for arguments in (("bad.yaml", "s123.py"), (".", "nothing.py")):
        run = kinegrade("grade", *arguments, cwd=folder)
        assert (run.returncode, len(run.stderr.splitlines())) == (2, 1)


def test_list_shows_assignments_tasks_and_mistakes():
    words = kinegrade("list").stdout.split()
    assert {"elbow-rrr", "joint_torques", "wrong-frame"} <= set(words)


def test_every_public_name_resolves():
    assert [name for name in grader.__all__ if not callable(getattr(grader, name))] == []


@pytest.mark.skipif(sys.platform != "linux", reason="elsewhere file names are always text")
def test_a_name_in_another_encoding_and_a_closed_pipe_lose_nothing(folder):
    name = os.fsdecode(b"Zo\x82.py")  # as unzip leaves a name that Windows packed
    (folder / "s123.py").rename(folder / name)
    command = [sys.executable, "-m", "grader", "grade", ".", name, "-o", "out"]
    with subprocess.Popen(command, cwd=folder, stdout=subprocess.PIPE) as process:
        process.stdout.close()
    result = json.loads((folder / "out" / "result.json").read_bytes())
    assert (result["student"], result["score"]) == ("Zoé", 6)


def test_slips_on_the_command_line_are_named(folder):
    assert "s123.py is not a spec" in kinegrade("grade", "s123.py", ".", cwd=folder).stderr
    assert "Did you mean 'check'?" in kinegrade("chek").stderr


def test_the_instructors_files_among_the_class_are_no_students(folder):
    for name in ("solution.py", "assignment.schema.json"):
        (folder / name).write_text("{}")
    assert "1 student: 1 graded" in kinegrade("batch", ".", ".", "-o", "out", cwd=folder).stdout


def test_publishing_to_a_zip_gives_that_zip(folder):
    assert kinegrade("publish", ".", "-o", "hw.zip", cwd=folder).returncode == 0
    assert (folder / "hw.zip").is_file()
    assert "geometric, space, body" not in (folder / "hw/solution.ipynb").read_text("utf-8")
