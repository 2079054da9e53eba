"""Written work: the staff read it, enter marks, and run the class again."""

import csv
import json
import zipfile

import pytest

from grader.course import grade_class
from grader.course.hand_marks import KeptMarks, Mark
from grader.course.to_mark import _enter, _read
from grader.errors import InputError
from tests.grader.course.classes import (
    BROKEN_NOTEBOOK,
    RIGHT,
    SPEC,
    read_csv,
    totals,
    write,
    write_folder,
    zipped,
)

PROOF = "  - {answer: proof, task: manual, rubric: {Frames drawn: 1, Columns: 2}, label: 2b}\n"
PDF, PHOTO = b"%PDF-1.4\n% an example\n", b"\xff\xd8\xff\xe0 an example"


@pytest.fixture
def run(tmp_path):
    spec = write(tmp_path / "spec" / "assignment.yaml", SPEC + PROOF)
    return lambda **more: grade_class(spec, tmp_path / "class", tmp_path / "out", jobs=1, **more)


def fill(out, scores, comment=""):
    rows = read_csv(out / "to-mark.csv")
    for row in rows:
        if row["student"] in scores:
            row |= {"score": scores[row["student"]].pop(0), "comment": comment}
    with (out / "to-mark.csv").open("w", newline="", encoding="cp1252") as file:
        writer = csv.DictWriter(file, list(rows[0]), delimiter=";")
        writer.writeheader()
        writer.writerows(rows)


def test_marks_are_entered_kept_and_tied_to_the_hand_in(tmp_path, run):
    out = tmp_path / "out"
    files = {
        "ann/solution.py": RIGHT,
        "ann/proof.pdf": PDF,
        "bob.pdf": PDF + b"bob",
        "cy.zip": zipped({"solution.ipynb": BROKEN_NOTEBOOK, "page.HEIC": PHOTO}),
    }
    write_folder(tmp_path / "class", files)
    states = {row.student: row.state for row in run().rows}
    assert states == {"ann": "unmarked", "bob": "unmarked", "cy": "corrupt"}
    assert totals(out) == {"ann": "", "bob": "", "cy": ""}
    ann = read_csv(out / "grades.csv")[0]
    assert (ann["tip"], ann["proof"]) == ("4", "")
    assert (out / "students/bob/work/1.pdf").read_bytes() == PDF + b"bob"
    assert 'src="work/1.jpg"' in (out / "students/cy/review.html").read_text()
    assert zipfile.ZipFile(out / "feedback.zip").namelist() == []

    fill(out, {"ann": ["1", "1,5"], "bob": ["0", "0"], "cy": ["1", ""]}, "<b>Très bien</b>")
    stale = (out / "to-mark.csv").read_bytes()
    assert run().graded == 0
    assert totals(out) == {"ann": "12.5", "bob": "0", "cy": ""}
    page = (out / "students/ann/feedback.html").read_text()
    assert "Columns: 1.5 / 2" in page and "&lt;b&gt;Très bien" in page and "12.5 / 13" in page
    assert json.loads((out / "students/ann/result.json").read_text())["unmarked"] == []

    (out / "to-mark.csv").unlink()
    write(tmp_path / "class/ann/proof.pdf", PDF + b"second try")
    run()
    assert totals(out) == {"ann": "", "bob": "0", "cy": ""}
    assert "Before: Columns 1.5 of 2" in read_csv(out / "to-mark.csv")[1]["note"]

    write(out / "to-mark.csv", stale)  # a spreadsheet that was open all along
    run()
    assert totals(out)["ann"] == ""
    write(tmp_path / "class/ann/proof.pdf", PDF)
    run()
    assert totals(out)["ann"] == "12.5"


def test_an_override_marks_one_hand_in(tmp_path, run):
    out = tmp_path / "out"
    write_folder(tmp_path / "class", {"ann.pdf": PDF, "bob.pdf": PDF, "cy.pdf": PDF})
    overrides = write(tmp_path / "o.csv", "student,exercise,score\nann,proof,2\nbob,,7\n")
    run(overrides=overrides)
    assert totals(out) == {"ann": "2", "bob": "7", "cy": ""}
    assert "7 / 13" in (out / "students/bob/feedback.html").read_text()
    write(tmp_path / "class/ann.pdf", PDF + b"second try")
    run()
    assert totals(out)["ann"] == ""
    assert "earlier hand-in" in read_csv(out / "to-mark.csv")[0]["note"]
    fill(out, {"ann": ["1", "2"]})
    run()
    assert totals(out)["ann"] == "3"


def test_a_gradebook_stays_blank_until_the_marks_are_in(tmp_path, run):
    out = tmp_path / "out"
    write_folder(tmp_path / "class", {"leeann_11_501_proof.pdf": PDF, "raybob_12_502_a.pdf": PDF})
    path = run().gradebook_path
    fill(out, {"11": ["1", "1"]})
    run()
    grades = {row["ID"]: list(row.values())[-1] for row in read_csv(path)}
    assert float(grades["11"]) == 2 and not grades.get("12")


A, B = "m" + "a" * 12, "m" + "b" * 12


def entered(tmp_path, rows, heading="student,exercise,part,score,comment,mark_id"):
    marks = {
        A: Mark(student="007", exercise="proof", part="1/2", out_of=2, score=1, comment="Good"),
        B: Mark(student="bob", exercise="proof", part="1/2", out_of=2),
    }
    kept = KeptMarks(marks=marks, listed=[A, B])
    notices = _enter(_read(write(tmp_path / "to-mark.csv", f"{heading}\n{rows}\n")), kept)
    return [(mark.score, mark.comment) for mark in kept.marks.values()], notices


def test_what_a_spreadsheet_makes_of_ids_does_not_matter(tmp_path):
    assert entered(tmp_path, f"7,proof,02-Jan,2,'- sign,{A}")[0][0] == (2, "- sign")


def test_a_blank_keeps_a_mark_and_a_dash_withdraws_it(tmp_path):
    marks, notices = entered(tmp_path, f"007,proof,1/2,,,{A}")
    assert marks[0] == (1, "Good") and "still count" in notices[0]
    assert entered(tmp_path, f"007,proof,1/2,-,-,{A}") == ([(None, ""), (None, "")], [])


def test_a_row_without_its_id_is_found_by_its_words(tmp_path):
    marks, _ = entered(tmp_path, "Bob,PROOF,1/2,0.5", "Student,Exercise,Part,Score")
    assert marks[1] == (0.5, "")


@pytest.mark.parametrize(
    ("rows", "cause"),
    [
        (f"bob,proof,1/2,3,,{B}", ':2: the score "3" is not a number from 0 to 2'),
        (f"bob,proof,1/2,1,,{A}", ":2: its mark_id is that of another row"),
        (f"bob,proof,1/2,1,,{B}\nbob,proof,1/2,2,,{B}", ":3: .*:2 has another score"),
        ("eve,proof,1/2,1,,", ":2: its mark_id is missing"),
    ],
)
def test_an_unclear_row_is_refused(tmp_path, rows, cause):
    with pytest.raises(InputError, match=cause):
        entered(tmp_path, rows)
