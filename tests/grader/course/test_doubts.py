"""Where one reading gives the student points and another does not, the grade waits."""

import pytest

from grader.course import grade_class
from tests.grader.course.classes import (
    RIGHT,
    SPEC,
    settle,
    totals,
    worth,
    write,
    write_folder,
    zipped,
)
from tests.grader.course.test_certainty import CANVAS, PER_DAY, ROSTER, ZERO, last_cells, suggested
from tests.grader.variants_example import load, solution_for

PROOF = "  - {answer: proof, task: manual}\n"
FORMULA = "  - {answer: p, task: position, points: 3}\n"
SHEET = "p = [0.5*cos(q1) + 0.3*cos(q1 + q2), 0.5*sin(q1) + 0.3*sin(q1 + q2)]\n"
EARLIER, LATER = (f"HW_ali_attempt_2026-10-0{day}-21-14-03" for day in (4, 5))


def graded(tmp_path, exercises, files):
    spec = write(tmp_path / "spec" / "assignment.yaml", SPEC + exercises)
    download = write(tmp_path / "class.zip", zipped(files))
    return grade_class(spec, download, tmp_path / "out", jobs=1, seed="s").rows


@pytest.mark.parametrize(
    ("due", "late_rule", "score"),
    [
        ("2020-01-08", "{penalty: 10%}", None),
        ("2020-01-08", "{penalty: 10%, untimed: least}", 8),
        ("2199-01-08", "{penalty: 10%}", 8),  # the work is here, and the extension still runs
    ],
)
def test_a_late_mark_without_a_time_may_be_past_the_extension_too(tmp_path, due, late_rule, score):
    files = ["ekbo_LATE_11_501_a.py", "liann_12_502_a.py"]
    policy, extensions = f"timezone: UTC\nlate: {late_rule}", f"student,due\n11,{due}"
    run = settle(tmp_path, files, policy=policy, extensions=extensions)
    assert run.scores == {"11": score, "12": 8}


def test_an_extension_to_an_earlier_date_makes_nobody_late_unasked(tmp_path):
    lists = {"roster": "id,submitted\ns1,2026-10-04 10:00", "policy": PER_DAY}
    run = settle(tmp_path, ["s1.py"], extensions="student,due\ns1,2026-09-10", **lists)
    assert run.scores == {"s1": None} and "before" in run.rows["s1"].concern


def test_of_two_files_that_are_surely_one_students_neither_counts_unasked(tmp_path):
    files = {"s3.py": worth(3), "Zeta Eta.py": worth(9)}
    run = settle(tmp_path, files, roster=ROSTER)
    assert run.scores["s3"] is None
    for row, score in ((run.rows["s3"], 3), (run.rows["Zeta Eta"], 9)):
        assert settle(tmp_path, files, roster=ROSTER, matches=suggested(row)).scores["s3"] == score


def test_a_lone_folder_with_two_solutions_may_be_two_students(tmp_path):
    files = {"hw1/solution.py": worth(9), "hw1/s1.py": worth(9)}
    run = settle(tmp_path, files)
    assert run.scores == {"hw1": None} and "s1.py" in run.rows["hw1"].concern
    assert settle(tmp_path, files, matches="submission,student\nhw1,s1").scores == {"s1": 9}
    with_helper = {"s1/solution.py": worth(9), "s1/links.py": "def link(): ..."}
    assert settle(tmp_path, with_helper).scores == {"s1": 9}


def test_a_score_for_one_exercise_is_no_total_while_the_work_is_unmatched(tmp_path):
    lists = {"gradebook": CANVAS.format("", "", ""), "policy": ZERO}
    one = "student,exercise,score\n11,tip,4\n"
    assert last_cells(settle(tmp_path, ["bo.py"], overrides=one, **lists))[0] == ""
    both = one + "11,jacobian,5\n"
    assert last_cells(settle(tmp_path, ["bo.py"], overrides=both, **lists))[0] == "9"


def test_two_files_with_an_equal_claim_earn_no_zero(tmp_path):
    files = {"ann/a.py": RIGHT, "ann/b.py": RIGHT + "# newer", "bo/solution.py": RIGHT, "cy.py": ""}
    assert graded(tmp_path, "", files)[0].state == "ambiguous"
    assert totals(tmp_path / "out") == {"ann": "", "bo": "10", "cy": "0"}


@pytest.mark.parametrize(
    "name",
    [
        "Ann Li_21_assignsubmission_onlinetext_/onlinetext.html",
        "liann_21_text.html",
        "Li, Ann(21)/Li, Ann(21)_submissionText.html",
        "HW_21_attempt_2026-10-05-21-14-03.txt",
    ],
)
@pytest.mark.slow
def test_a_proof_that_was_typed_into_the_platform_is_marked(tmp_path, name):
    files = {name: "By the chain rule."}
    if name.startswith("Li, "):
        files["Li, Ann(21)/timestamp.txt"] = "20261005211403000"
    [row] = graded(tmp_path, PROOF, files)
    assert (row.student, row.score, row.unmarked) == ("21", None, ("proof",))
    assert "By the chain rule." in (tmp_path / "out/students/21/review.html").read_text()


def test_a_later_sheet_replaces_an_earlier_one_of_another_name(tmp_path):
    files = {f"{EARLIER}_answers.txt": "p = [0, 1]", f"{LATER}_answers_v2.txt": SHEET}
    assert graded(tmp_path, FORMULA, files)[0].score == 3


def test_a_later_zip_without_code_leaves_the_code(tmp_path):
    files = {f"{EARLIER}_solution.py": RIGHT, f"{LATER}_scans.zip": zipped({"1.pdf": "%PDF-"})}
    assert graded(tmp_path, "", files)[0].score == 10


def test_an_unreadable_sheet_or_notebook_costs_only_its_own_exercises(tmp_path):
    files = {
        "ann/solution.py": RIGHT,
        "ann/answers.txt": "{\\rtf1 p = 1}",
        "bo/solution.ipynb": '{"cells": [',
        "bo/answers.txt": SHEET,
    }
    ann, bo = graded(tmp_path, FORMULA, files)
    assert (ann.score, bo.score) == (10, 3)
    assert "not plain text" in ann.concern and "not a readable notebook" in bo.concern


@pytest.mark.slow
def test_a_gradescope_group_is_a_team_and_no_pair_of_copiers(tmp_path):
    assignment = load(tmp_path)
    files = {
        "submission_1/solution.py": solution_for(assignment, "ann"),
        "submission_metadata.yml": "submission_1:\n  :submitters:\n  - :sid: ann\n  - :sid: flo\n",
    }
    download, roster = write_folder(tmp_path / "c", files), write(tmp_path / "r", "id\nann\nflo")
    summary = grade_class(assignment, download, tmp_path / "out", jobs=1, roster=roster)
    assert totals(tmp_path / "out") == {"ann": "10", "flo": ""}
    assert summary.similar_path is None


@pytest.mark.slow
def test_a_result_is_not_reused_once_a_library_has_been_installed(tmp_path, monkeypatch):
    files = {"ann.py": "from trig import cos, sin\n" + RIGHT.partition("\n")[2], "bo.py": RIGHT}
    assert graded(tmp_path, "", files)[0].score == 0
    libraries = {"trig.py": "from math import cos, sin", "trig-1.0.dist-info/METADATA": ""}
    monkeypatch.syspath_prepend(write_folder(tmp_path / "site-packages", libraries))
    assert graded(tmp_path, "", files)[0].score == 10
