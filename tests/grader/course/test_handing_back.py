"""What students and staff are given to read, from one real run for each platform."""

import io
import shutil
import zipfile
from pathlib import Path

import nbformat
import pytest

from grader.course import grade_class
from grader.course.marks import Row
from grader.course.review import render_review
from grader.model.result import Excerpt, ExerciseResult, Result, read_result
from tests.grader.course.classes import DEGREES, RIGHT, SPEC, write, write_folder, zipped

TRANSLATIONS = """\
msgid "Handed in late: {penalty} of {score} points are deducted."
msgstr "Malfrue: {penalty} el {score} poentoj."
"""


@pytest.fixture(scope="module")
def canvas(tmp_path_factory):
    home = tmp_path_factory.mktemp("canvas")
    notebook = nbformat.v4.new_notebook(cells=[nbformat.v4.new_code_cell(DEGREES)])
    download = {
        "liann_LATE_11_501_solution.py": DEGREES + "# <b>mine</b>\n",
        "liann_LATE_11_502_report.pdf": "",
        "ekbo_12_503_solution.ipynb": nbformat.writes(notebook),
        "team_1_13_504_work.zip": zipped({"solution.py": DEGREES}),
        "ngdi_14_505_solution.py": "import nowhere\ndef tip(q):\n    return nowhere.tip(q)\n",
        "ozed_15_506_solution.py": "def tip(q):\n    raise NotImplementedError\n",
        "wufay_16_507_solution.py": RIGHT + "\ndef tip(q):\n    while True: pass\n",
    }
    spec = SPEC + "timeout: 0.5\nlanguage: eo\ntranslations: eo.po\n"
    write_folder(home / "spec", {"assignment.yaml": spec, "eo.po": TRANSLATIONS})
    policy = write(home / "policy.yaml", "late: {penalty: 1 point}")
    source = write(home / "class.zip", zipped(download))
    return grade_class(home / "spec", source, home / "out", jobs=1, policy=policy)


def test_canvas_gets_feedback_of_the_type_that_it_will_be_named_as(canvas):
    with zipfile.ZipFile(canvas.feedback_path) as returned:
        script = returned.read("liann_11_501_feedback.py").decode("utf-8-sig")
        notebook = nbformat.reads(returned.read("ekbo_12_503_feedback.ipynb").decode(), 4)
        packed = zipfile.ZipFile(io.BytesIO(returned.read("team1_13_504_feedback.zip")))
    assert all(line.startswith("# ") for line in script.splitlines() if line)
    assert "degrees" in script and "5 / 10" in script and "<" not in script
    nbformat.validate(notebook)
    assert "degrees" in notebook.cells[0].source
    assert b"<!DOCTYPE html>" in packed.read("feedback.html")


def test_students_read_the_assignments_language_and_staff_read_english(canvas):
    row = canvas.rows[0]
    assert row.remarks == ("Handed in late: 1 of 6 points are deducted.",)
    assert "Malfrue: 1 el 6 poentoj." in read_result(row.result_path).notes
    assert "Malfrue" in row.result_path.with_name("feedback.html").read_text("utf-8")


def test_what_there_is_to_look_at(canvas):
    assert canvas.reading == "Read as a Canvas download: 7 files from 6 students."
    kinds = {row.student: row.concerns[0].kind for row in canvas.rows if row.concerns}
    assert kinds == {"14": "all errors", "15": "no answers", "16": "timeout"}
    assert "nowhere" in canvas.rows[3].concern


def test_the_class_page_leads_to_the_code_beside_the_feedback(canvas, page):
    page.goto(canvas.index_path.as_uri())
    page.click("[data-concern=timeout]")
    assert page.locator("tbody tr").count() == 1
    page.click("#topic")
    page.click("tbody tr:first-child >> text=Code")
    assert page.locator("li").last.inner_text() == "# <b>mine</b>"
    assert "5 / 10" in page.frame_locator("iframe").locator("body").inner_text()


def test_the_lines_that_feedback_points_to_are_marked():
    def wrong(name, **places):
        return ExerciseResult(name=name, status="wrong", score=0, max_score=1, **places)

    excerpt = Excerpt(file="b.py", first_line=1, lines=["three"], marked=[1])
    exercises = [wrong("tip", suspect_lines=["a.py:2"]), wrong("fk", excerpts=[excerpt])]
    result = Result(assignment="a", student="s", score=0, max_score=2, exercises=exercises)
    row = Row(student="s", name="", state="graded", score=0)
    page = render_review(row, result, {"a.py": b"one\ntwo\n", "b.py": b"three\n"})
    assert "<li>one</li>" in page and '"tip">two</li>' in page and '"fk">three</li>' in page


@pytest.mark.slow
def test_a_moodle_team_gets_one_report_without_a_members_own_remarks(tmp_path):
    download = {
        "Team A_21_assignsubmission_file/solution.py": RIGHT,
        "Team B_22_assignsubmission_file/solution.py": DEGREES,
    }
    lines = ["20,Ann Li,Team A", "22,Bo Ek,Team A", "21,Cy Oh,Team B", "23,Di Wu,Team B"]
    worksheet = "Identifier,Full name,Group,Grade,Maximum grade\n"
    worksheet += "".join(f"Participant {line},,10\n" for line in lines)
    summary = grade_class(
        write(tmp_path / "spec/assignment.yaml", SPEC),
        write_folder(tmp_path / "class", download),
        tmp_path / "out",
        jobs=1,
        gradebook=write(tmp_path / "worksheet.csv", worksheet),
        overrides=write(tmp_path / "overrides.csv", "student,score,comment\nDi Wu,2,Was absent."),
    )
    assert [row.score for row in summary.rows] == [10, 6, 10, 2]
    with zipfile.ZipFile(summary.feedback_path) as returned:
        pages = {name.partition("_assign")[0]: returned.read(name) for name in returned.namelist()}
    assert list(pages) == ["Team A_21", "Team B_22"]
    assert b"10 / 10" in pages["Team A_21"] and b"6 / 10" in pages["Team B_22"]
    assert b"Was absent" not in pages["Team B_22"] and b"Cy Oh" not in pages["Team B_22"]


@pytest.mark.slow
def test_a_folder_without_a_record_of_written_grades_knows_its_own(tmp_path):
    home = shutil.copytree(Path(__file__).parents[2] / "samples/format-1", tmp_path / "old")
    write(home / "graded/grades.csv", "student,total\n11,3\n12,\n")
    write(home / "graded/canvas-import.csv", "")
    right = (home / "class/right.py").read_text()
    source = write_folder(tmp_path / "class", {"a_11_5_s.py": right, "b_12_6_s.py": right})
    book = write(tmp_path / "export.csv", "Student,ID,Section,HW (1)\nA,11,,3.00\nB,12,,3.00\n")
    summary = grade_class(
        home, source, home / "graded", gradebook=book, column="1", forget=["policy", "roster"]
    )
    assert [row.concerns[0].kind for row in summary.rows] == ["replaced", "kept"]
