"""A MATLAB bundle as a student uses it, in an Octave that stands in for their MATLAB."""

import json
import os
import shutil
import subprocess
import sys
from functools import cache
from pathlib import Path

import pytest

from grader.export.layouts import Choices, export_files
from grader.publish import publish_files
from grader.solving.solution import solve
from tests.bundles import SPEC, invoke, write
from tests.matlab import assignment_of, needs_octave, shipped, solution

slow = pytest.mark.slow
TIP = "function p = tip(q)\na = cumsum(q)'\np = [{}(a); sin(a)] * [0.7; 0.3];"


@cache
def bundle():
    return publish_files(assignment_of(f"code: matlab\n{SPEC}"))


def check(folder, with_python, code="exit(~check())"):
    tools = str(Path(sys.executable).parent) if with_python else os.devnull
    command = [shutil.which("octave-cli"), "--norc", "--quiet", "--no-history", "--eval"]
    done = subprocess.run(
        [*command, f"setenv('PATH', '{tools}'); {code}"],
        cwd=folder,
        env=os.environ | {"PYTHONPATH": str(Path(__file__).parents[3])},
        capture_output=True,
        encoding="utf-8",
        timeout=120,
    )
    return done.returncode, done.stdout + done.stderr


def test_the_bundle_is_for_matlab():
    files = bundle()
    assert {"tip.m", "jacobian.m", "check.m"} <= files.keys()
    assert not {"solution.py", "solution.ipynb"} & files.keys()
    assert files["tip.m"].startswith(b"function result = tip(q)\n% Exercise 1")
    handout = files["handout.html"].decode()
    assert "function result = jacobian(q)" in handout
    for text in (handout, files["jacobian.m"].decode(), files["README.md"].decode()):
        assert not any(word in text for word in ("np.", "def ", "solution.py", "(2,)"))


def test_the_handout_says_whether_vectors_are_columns():
    columns = bundle()["handout.html"].decode()
    rows = publish_files(assignment_of(f"code: matlab\npass_as: list\n{SPEC}"))[
        "handout.html"
    ].decode()
    assert "arrive as columns" in columns and "1×2" not in columns
    assert "arrive as columns" not in rows and "1×2" in rows


@needs_octave
@slow
@pytest.mark.parametrize(
    ("with_python", "right", "wrong"),
    [(False, "tip: right", "tip: wrong"), (True, "1 / 1", "Try:")],
)
def test_check(tmp_path, with_python, right, wrong):
    folder = write(tmp_path / "it's mine", bundle() | {"tip.m": TIP.format("cos")})
    status, said = check(folder, with_python)
    assert status == 1 and right in said and "not written yet" in said
    assert ("For hints" in said) != with_python
    assert "lacks" not in said
    assert check(folder, with_python, "exit(~check('tip'))")[0] == 0
    write(folder, {"tip.m": TIP.format("cosd")})
    assert wrong in check(folder, with_python, "check 1")[1]


@needs_octave
@slow
def test_check_warns_of_what_the_grader_lacks(tmp_path):
    write(tmp_path, {"toolbox/cosine.m": "function y = cosine(x)\ny = cos(x);"})
    folder = write(tmp_path / "mine", bundle() | {"tip.m": TIP.format("cosine")})
    _, said = check(folder, False, f"addpath('{tmp_path}/toolbox'); check tip")
    assert "tip: right" in said
    assert "lacks cosine (tip.m)." in said


@needs_octave
@slow
@pytest.mark.parametrize("name", ["planar-rr", "dh-tables"])
def test_both_checks_pass_a_shipped_solution(tmp_path, name):
    stubs = publish_files(shipped(name))
    script = solution(name)
    assert check(write(tmp_path, stubs | {"hw.m": script}), True)[0] == 0
    functions = [f"function {each}" for each in script.split("\nfunction ")[1:]]
    names = [each.partition("(")[0].split()[-1] for each in functions]
    write(tmp_path, {f"{n}.m": each for n, each in zip(names, functions, strict=True)})
    status, said = check(tmp_path, False)
    assert (status, said.count(": right")) == (0, 6), said


@needs_octave
@slow
def test_validate_and_batch(tmp_path):
    syms = "function J = jacobian(q)\nsyms a"
    write(tmp_path, {"assignment.yaml": f"code: matlab\n{SPEC}", "solution.m": TIP.format("cos")})
    said = invoke("validate", tmp_path).output
    assert "jacobian is missing" in said and "The starter code earns 0" in said
    students = {
        "ann/tip.m": TIP.format("cos"),
        "bob/tip.m": TIP.format("sin"),
        "cy/jacobian.m": syms,
    }
    write(tmp_path / "class", students | {"dee.m": "tip(1)\n" + TIP.format("cos")})
    invoke("batch", tmp_path, tmp_path / "class", "-o", tmp_path / "out", "--jobs", "1")
    rows = (tmp_path / "out" / "grades.csv").read_text("utf-8-sig").splitlines()
    assert [row.split(",")[0] for row in rows[1:]] == ["ann", "bob", "cy", "dee"]
    assert "syms" in (tmp_path / "out" / "to-mark.csv").read_text("utf-8-sig")


@pytest.fixture
def autograder(tmp_path):
    files = export_files("gradescope", assignment_of(f"code: matlab\n{SPEC}"), Choices(seed="s"))
    return write(tmp_path, files) / "source" / "autograder.py"


@slow
def test_an_exported_autograder_installs_octave(autograder, tmp_path):
    """Its `env` and `sudo` are mocks that note the command. The second one fails, to stop there."""
    mock = f'#!/bin/sh\necho "$@" >> {tmp_path}/asked\ncase "$*" in *update) ;; *) exit 1;; esac\n'
    tools = write(tmp_path / "tools", {"env": mock, "sudo": mock})
    for tool in tools.iterdir():
        tool.chmod(0o755)
    command = [sys.executable, autograder, "install"]
    done = subprocess.run(command, env={"PATH": str(tools)}, capture_output=True)
    assert done.returncode == 3
    assert (tmp_path / "asked").read_text().endswith("install --no-install-recommends octave\n")


@needs_octave
@slow
def test_an_exported_autograder_grades_matlab(autograder, tmp_path):
    write(tmp_path, {"submission/tip.m": TIP.format("cos"), "submission_metadata.json": "{}"})
    variables = {"KINEGRADE_ROOT": str(tmp_path), "KINEGRADE_PYTHON": sys.executable}
    subprocess.run([sys.executable, autograder], env=os.environ | variables, check=True)
    assert json.loads((tmp_path / "results" / "results.json").read_text())["score"] == 1


@slow
def test_solve_serves_a_matlab_assignment():
    spec = f"code: matlab\n{SPEC}".replace("tip,", "tip, call: '[~, p] = forward(q)',")
    assert not solve(assignment_of(spec)).shortfalls


@needs_octave
@slow
def test_a_courses_own_call_is_published_checked_and_validated(tmp_path):
    spec = f"code: matlab\n{SPEC}".replace("tip,", "tip, call: '[~, p] = forward(q)',")
    forward = TIP.replace("p = tip", "[a, p] = forward")
    files = publish_files(assignment_of(spec))
    assert "tip.m" not in files and b"]; [~, p] = forward(q)" in files["handout.html"]
    folder = write(tmp_path / "bundle", files | {"lib/forward.m": forward.format("cos")})
    for with_python in (False, True):
        assert check(folder, with_python, "exit(~check('tip'))")[0] == 0
    own = {"assignment.yaml": spec, "solution/forward.m": forward.format("100 * cos")}
    assert "the solution fails" in invoke("validate", write(tmp_path / "own", own)).output
