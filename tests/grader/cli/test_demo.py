import csv
import re
import shutil
from compileall import compile_dir

import pytest
from click.testing import CliRunner

from grader.cli import demo, kinegrade
from grader.model.result import read_result

# What each example gets wrong: the mistake's name, or else the status.
FAULTS = {
    "example-01-right": {},
    "example-02-wrong-length": {
        "jacobian": "parameter-swapped",
        "is_singular": "det-no-abs",
        "torques": "follows-from",
    },
    "example-03-degrees": {
        "tip": "degrees-input",
        "fk": "degrees-input",
        "torques": "no-transpose",
    },
    "example-04-no-transpose": {"torques": "no-transpose", "ik": "branch-missed"},
    "example-05-half-angle": {"tip": "wrong", "fk": "wrong"},
    "example-06-mean-angle": {"tip": "wrong", "fk": "wrong", "is_singular": "det-no-abs"},
    "example-07-notebook": {"is_singular": "det-no-abs", "torques": "no-transpose"},
    "example-08-with-helper": {},
    "example-09-syntax-error": {"is_singular": "error"},
    "example-10-endless-loop": {"ik": "timeout"},
    "example-11-misspelt-name": {"torques": "missing", "ik": "branch-missed"},
}


def result_of(out, example):
    return read_result(out / "students" / example / "result.json")


def check_grades(out):
    with (out / "grades.csv").open(encoding="utf-8-sig", newline="") as file:
        assert [row[0] for row in csv.reader(file)][1:] == [*FAULTS, "example-12-empty"]
    for example, faults in FAULTS.items():
        failed = [e for e in result_of(out, example).exercises if e.status != "passed"]
        assert {e.name for e in failed} == set(faults), example
        assert all(faults[e.name] in (e.status, *e.mistakes) for e in failed), example
    assert result_of(out, "example-12-empty").score == 0
    first, second = (result_of(out, name).exercises[0] for name in FAULTS if "angle" in name)
    assert not first.mistakes
    assert first.fingerprint == second.fingerprint != ""


@pytest.fixture
def installed(tmp_path, monkeypatch):
    """The class as pip leaves it, compiled, and a folder of the user's in the way."""
    copy = shutil.copytree(demo.DEMO_CLASS, tmp_path / "class")
    compile_dir(copy, quiet=1)
    monkeypatch.setattr(demo, "DEMO_CLASS", copy)
    (tmp_path / "planar-rr").mkdir()
    (tmp_path / "planar-rr" / "assignment.yaml").write_text("not a spec")
    monkeypatch.chdir(tmp_path)


@pytest.mark.usefixtures("installed")
def test_the_demo_grades_the_class_and_can_run_again(tmp_path):
    run = CliRunner().invoke(kinegrade, ["demo"], catch_exceptions=False)
    out, lines = tmp_path / "kinegrade-demo", run.output.splitlines()
    assert run.exit_code == 0
    check_grades(out)
    table = {line.split()[0]: line.split()[1] for line in lines if line.startswith("example-")}
    assert len(table) == len(FAULTS) + 1
    assert all(float(score) == result_of(out, name).score for name, score in table.items())
    said = " ".join(run.output.split())
    assert "as if row 2's a were 0.58, not 0.85" in said
    assert "> 6 (0.58, 0, 0)," in said
    assert "The robot that your answers describe" in (out / "robot.html").read_text("utf-8")
    assert "l1 stood where l2 belongs" in said
    assert "<math" in (out / "formulas.html").read_text("utf-8")
    assert re.search(r"detJ = l1\W+l2\W+s(in\(q)?2", said)
    assert "<math" in (out / "solutions.html").read_text("utf-8")
    assert "index.html" in lines[-1]
    assert (out / "index.html").is_file()

    again = CliRunner().invoke(kinegrade, ["demo", "-o", "kinegrade-demo"], catch_exceptions=False)
    assert again.output == run.output
