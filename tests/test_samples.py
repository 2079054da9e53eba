"""What users stored with a release opens in every later one. The samples are never edited."""

import shutil
from pathlib import Path

import pytest

from grader import grade, grade_class, read_result
from grader.export.pack import read_pack
from grader.export.whose import variant_of
from grader.grading import Grader
from grader.keys.file import read_key
from grader.practice.manifest import parse_manifest
from grader.reports.html import render_report
from grader.spec.variants import variant_number

SAMPLES = Path(__file__).parent / "samples"


@pytest.fixture
def stored(tmp_path):
    """As release 0.1.0 wrote it."""
    return Path(shutil.copytree(SAMPLES / "format-1", tmp_path / "stored"))


@pytest.fixture
def second(tmp_path):
    """As release 0.2.0 wrote it. Ann is right but late; Bo has a wrong length and choice."""
    return Path(shutil.copytree(SAMPLES / "format-2", tmp_path / "stored"))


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


def test_a_spec_with_units_a_call_and_answers_on_paper(second):
    result = grade(second, second / "class" / "ann")
    assert [exercise.score for exercise in result.exercises[:4]] == [2, 1, 1, 1]
    assert (result.max_score, result.unmarked, result.language) == (8, ["derivation"], "cs")


def test_a_result_with_a_recovered_robot_and_an_unmarked_exercise(second):
    result = read_result(second / "result.json")
    tip, singular, *_, derivation = result.exercises
    assert (result.score, result.unmarked, result.language) == (2, ["derivation"], "cs")
    assert (tip.mistakes, tip.suspect_lines) == (["wrong-length"], ["solution.py:3"])
    (change,) = tip.robot_changes
    assert change.yours / change.right == pytest.approx(430 / 400)
    assert singular.as_read[0].text == "sin(q2) = 0"  # typed as sin(beta)
    assert (derivation.status, derivation.manual) == ("unmarked", True)
    assert "UPPER, FORE = 700, 430" in render_report(result)


def test_a_bundle_whose_key_can_recover_a_robot(second):
    hidden = second / "bundle" / ".kinegrade"
    manifest = parse_manifest((hidden / "manifest.json").read_bytes())
    assert (manifest.version, "answers.txt" in manifest.files) == ("0.2.0", True)
    with Grader(read_key(hidden / "practice.key")) as grader:
        right, wrong = (grader.grade(second / "class" / name, "x") for name in ("ann", "neat"))
    # Of the 8 points, two are for a point and a choice that a check cannot test.
    assert (right.score, wrong.score, right.max_score, right.language) == (3, 1, 6, "cs")
    assert wrong.exercises[0].mistakes == ["wrong-length"]


@pytest.mark.parametrize("lost", ["to-mark.csv", ".kinegrade/marks.json"])
def test_a_class_folder_has_its_matches_and_its_marks_in_either_file(second, lost):
    (second / "graded" / lost).unlink()
    summary = grade_class(second, second / "class", second / "graded", jobs=1)
    rows = [(row.student, row.state, row.score) for row in summary.rows]
    assert rows == [("ann", "graded", 5 + 2.5 - 1), ("bo", "unmarked", None)]
    assert "A sign is lost." in summary.to_mark_path.read_text("utf-8-sig")


def test_an_exported_exam_knows_each_students_variant(second):
    pack = read_pack(second / "autograder")
    assignment, students = pack.assignment(), ("ann", "bo")
    dealt = [variant_of(assignment.id, pack.variants, [student]) for student in students]
    assert dealt == [variant_number(assignment, student) for student in students]
    assert sorted(dealt) == [1, 3]
    sheet = second / "answers.txt"
    sheet.write_text("p = [l1 c1, l1 s1]")
    assert grade(assignment, sheet, student="ann").exam
