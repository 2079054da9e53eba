"""What users stored with a release opens in every later one. The samples are never edited."""

import shutil
from pathlib import Path

import pytest

from grader import grade, grade_class, read_result
from grader.export.pack import read_pack
from grader.grading import Grader
from grader.keys.file import read_key
from grader.practice.manifest import parse_manifest
from grader.reports.html import render_report

SAMPLES = Path(__file__).parent / "samples"


@pytest.fixture(params=sorted(path.name for path in SAMPLES.iterdir()))
def stored(request, tmp_path):
    return Path(shutil.copytree(SAMPLES / request.param, tmp_path / "stored"))


def test_a_spec(stored):
    assert grade(stored, stored / "class" / "right.py").score == 7


def test_a_result(stored):
    result = read_result(stored / "result.json")
    assert (result.score, result.exercises[0].mistakes) == (4, ["absolute-angles"])
    assert "<svg" in render_report(result)


def test_a_bundle(stored):
    hidden = stored / "bundle" / ".kinegrade"
    assert "solution.py" in parse_manifest((hidden / "manifest.json").read_bytes()).files
    with Grader(read_key(hidden / "practice.key")) as grader:
        right, wrong = (grader.grade(path, "x") for path in sorted((stored / "class").glob("*.py")))
    # Of the 7 points, one is for a count whose value a check cannot test.
    assert (right.score, wrong.score, right.max_score) == (6, 3, 6)
    assert wrong.exercises[1].mistakes == ["absolute-angles"]
    assert wrong.exercises[1].picture.kind == "arrows"


def test_a_class_folder_with_its_seed_roster_and_policy(stored):
    seed = (stored / "graded" / ".kinegrade" / "seed").read_bytes()
    summary = grade_class(stored, stored / "class", stored / "graded", jobs=1)
    assert [(row.student, row.score) for row in summary.rows] == [("right", 6), ("wrong", 4)]
    assert (stored / "graded" / ".kinegrade" / "seed").read_bytes() == seed


def test_an_exported_autograder(stored):
    assignment = read_pack(stored / "autograder").assignment()
    assert grade(assignment, stored / "class" / "wrong.py").score == 4
