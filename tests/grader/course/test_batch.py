"""`kinegrade batch` from end to end, with real grading."""

import errno
import re
import sys
import zipfile
from pathlib import Path

import pytest

from grader.cli import main
from grader.course import grade_class, run
from grader.course.store import open_store
from grader.errors import GraderFault, InputError
from grader.model.result import read_result
from tests.grader.course.classes import (
    BROKEN_NOTEBOOK,
    DEGREES,
    RIGHT,
    SPEC,
    TIP,
    numbered_class,
    read_csv,
    totals,
    write,
    write_folder,
    write_spec,
    zipped,
)


@pytest.fixture
def batch(tmp_path, monkeypatch, capsys):
    """Runs the command in `tmp_path`, and gives its exit status and all that it printed."""
    write_spec(tmp_path)
    monkeypatch.chdir(tmp_path)
    monkeypatch.delenv("KINEGRADE_SEED", raising=False)

    def run_batch(*arguments):
        monkeypatch.setattr(sys, "argv", ["kinegrade", "batch", "spec", "-o", "out", *arguments])
        with pytest.raises(SystemExit) as stop:
            main()
        return stop.value.code, "".join(capsys.readouterr())

    return run_batch


def test_a_canvas_download_fills_the_gradebook(batch, tmp_path):
    download = {
        "liann_11_501_solution.py": RIGHT,
        "ekbo_LATE_12_502_solution.py": RIGHT,
        "李雷_13_503_solution.py": TIP,
        "李雷_13_510_solution-1.py": DEGREES,
        "ngdi_14_504_solution.zip": zipped({"solution.py": RIGHT})[:90],
        "droppedout_99_505_solution.py": RIGHT,
        "ozed_LATE_17_506_solution.py": RIGHT,
    }
    write(tmp_path / "submissions.zip", zipped(download))
    lines = [
        "Student,ID,SIS User ID,SIS Login ID,Section,Quiz (70),Two links (71),Current Score",
        ",,,,,,Manual Posting,",
        "    Points Possible,,,,,5.00,10.00,(read only)",
        '"Li, Ann",11,a1,ali,A,5.00,{},90',
        '"Ek, Bo",12,a2,bek,A,4.00,{},80',
        "李雷,13,a3,lli,A,3.00,{},70",
        '"Ng, Di",14,a4,dng,A,,{},',
        "=cmd(),15,a5,absent,A,,,",
        '"Ill, Fay",16,a6,fill,A,,EX,',
        '"Oz, Ed",17,a7,eoz,A,,{},',
    ]
    exported = "\r\n".join([*lines, ""])
    write(tmp_path / "export.csv", exported.format(*[""] * 5))
    write(tmp_path / "policy.yaml", "late: {penalty: 20%}")
    write(tmp_path / "more.csv", "student,days\neoz,2\n")
    files = ["--gradebook", "export.csv", "--policy", "policy.yaml", "--extensions", "more.csv"]

    status, printed = batch("submissions.zip", *files)

    assert status == 0, printed
    out = tmp_path / "out"
    expected = exported.format(10, 8, 6, 0, "").replace("=cmd", "'=cmd").replace("    P", "P")
    assert (out / "canvas-import.csv").read_bytes().decode() == "\ufeff" + expected
    assert [(r["student"], r["total"], r["state"]) for r in read_csv(out / "grades.csv")] == [
        ("11", "10", "graded"),
        ("12", "8", "graded"),
        ("13", "6", "graded"),
        ("14", "0", "corrupt"),
        ("15", "", "missing"),
        ("16", "", "excused"),
        ("17", "", "held"),
        ("99", "10", "unmatched"),
    ]
    assert read_result(out / "students/12/result.json").score == 8
    assert read_result(out / "students/13/result.json").exercises[0].mistakes
    with zipfile.ZipFile(out / "feedback.zip") as returned:
        assert len(returned.namelist()) == 5
        assert "Final grade: 8 / 10." in returned.read("ekbo_12_502_feedback.py").decode()
    assert (tmp_path / "export.csv").read_bytes().decode() == exported.format(*[""] * 5)


def test_a_moodle_download_fills_the_worksheet(batch, tmp_path):
    download = {
        "Ann Li_21_assignsubmission_file/solution.py": RIGHT,
        "Bo Ek_22_assignsubmission_file/solution.py": RIGHT,
        "שרה כהן_23_assignsubmission_file/hw.zip": zipped({"hw/solution.py": TIP}),
        "Di Ng_24_assignsubmission_file/solution.ipynb": BROKEN_NOTEBOOK,
        "Ed Oz_25_assignsubmission_file/solution (1).py": TIP,
        "Ed Oz_25_assignsubmission_file/solution (2).py": TIP.replace("0.5", "0.6"),
        "Gus Po_27_assignsubmission_onlinetext/onlinetext.html": "<p>see my mail</p>",
    }
    write(tmp_path / "moodle.zip", zipped(download))
    on_time, late = "Monday, 5 October 2026, 11:59 PM", "Wednesday, 7 October 2026, 12:10 AM"
    people = ["Ann Li", "Bo Ek", "שרה כהן", "Di Ng", "Ed Oz", "Fay Ill", "Gus Po"]
    times = {"Bo Ek": late, "Fay Ill": "-"}
    write(
        tmp_path / "worksheet.csv",
        '\ufeffIdentifier,"Full name",Status,Grade,"Maximum Grade","Grade can be changed",'
        '"Last modified (submission)","Last modified (grade)","Feedback comments"\n'
        + "".join(
            f'"Participant {number}","{name}",,,100.00,Yes,"{times.get(name, on_time)}",-,\n'
            for number, name in enumerate(people, 21)
        ),
    )
    policy = "due: 2026-10-05\ntimezone: Asia/Jerusalem\nlate: {penalty: 10%, per: day}"
    write(tmp_path / "policy.yaml", policy)

    status, printed = batch("moodle.zip", "--gradebook", "worksheet.csv", "--policy", "policy.yaml")

    assert status == 0, printed
    filled = read_csv(tmp_path / "out/moodle-import.csv")
    assert [row["Grade"] for row in filled] == ["100", "80", "40", "0", "", "", "0"]
    assert filled[1]["Feedback comments"].startswith("Handed in 1 day 11 minutes late")
    states = [row["state"] for row in read_csv(tmp_path / "out/grades.csv")]
    assert states[3:] == ["corrupt", "ambiguous", "missing", "empty"]
    with zipfile.ZipFile(tmp_path / "out/feedback.zip") as returned:
        page = returned.read("Bo Ek_22_assignsubmission_file_/feedback.html").decode()
    assert "Final grade: 8 / 10, which is 80 / 100 in Moodle." in page


def test_a_rerun_grades_only_what_changed(tmp_path, monkeypatch):
    spec, source, out = write_spec(tmp_path), tmp_path / "class", tmp_path / "out"
    expected = numbered_class(source, 3)

    def graded(**options):
        return grade_class(spec, source, out, jobs=1, **options).graded

    assert (graded(), graded()) == (3, 0)
    write(source / "s2.py", RIGHT)
    write(out / "students/s0/result.json", "edited")
    assert graded() == 1
    assert totals(out) == expected | {"s2": "10"}
    assert read_result(out / "students/s0/result.json").score == 10

    (source / "s1.py").unlink()
    assert "and so left out: s1." in grade_class(spec, source, out).notices[0]
    assert not (out / "students/s1").exists()
    assert graded(seed="another") == 2
    write(spec, SPEC.replace("points: 4", "points: 5"))
    assert graded(seed="another") == 2
    monkeypatch.setattr(run, "VERSION", "99.0")
    assert graded(seed="another") == 2
    assert graded(seed="another", regrade=True) == 2


def test_the_instructors_files_and_the_seed_outlast_a_rerun(batch, tmp_path):
    write_folder(tmp_path / "class", {"ann.py": TIP, "overrides.csv": "student,score\nann,9"})
    assert batch("class", "--overrides", "class/overrides.csv")[0] == 0
    seed_file = tmp_path / "out/.kinegrade/seed"
    seed = seed_file.read_bytes().strip()
    assert sys.platform == "win32" or seed_file.stat().st_mode & 0o777 == 0o600
    assert [p for p in (tmp_path / "out").rglob("*") if p.is_file() and seed in p.read_bytes()] == [
        seed_file
    ]

    _, printed = batch("class")
    assert "Using the overrides from the last run" in printed and "1 unchanged" in printed
    assert totals(tmp_path / "out") == {"ann": "9"}
    assert batch("class", "--fail-under", "90")[0] == 0

    (tmp_path / "class/overrides.csv").unlink()
    status, printed = batch("class")
    assert status == 2 and "--forget overrides" in printed
    assert batch("class", "--forget", "overrides", "--fail-under", "90")[0] == 1
    assert totals(tmp_path / "out") == {"ann": "4"}


def test_a_damaged_download_is_a_fault_and_never_a_zero(batch, tmp_path):
    data = bytearray(zipped({"ann.py": RIGHT, "bo.py": TIP}))
    data[60] ^= 0xFF  # within ann.py
    write(tmp_path / "class.zip", bytes(data))
    status, printed = batch("class.zip")
    assert status == 3
    assert re.search(r"fault +ann: Not graded, .* the download is damaged", printed)
    assert totals(tmp_path / "out") == {"ann": "", "bo": "4"}


CRASHING_TASK = """\
import os
from grader.tasks.api import task

def accepts(case, answer):
    if answer == 13:
        os._exit(1)
    return abs(answer - case.q[0]) < 1e-6

@task(returns="the first angle", accepts=accepts)
def first_angle(case):
    return case.q[0]
"""


def test_a_grader_that_dies_on_one_student_still_grades_the_rest(batch, tmp_path):
    spec = SPEC.partition("exercises")[0] + "tasks: own.py\n"
    spec += "exercises: [{function: first, task: first_angle, points: 1}]"
    write_folder(tmp_path / "spec", {"assignment.yaml": spec, "own.py": CRASHING_TASK})
    answers = {"ann": "q[0]", "bo": "13", "cy": "q[0]"}
    for student, answer in answers.items():
        write(tmp_path / "class" / f"{student}.py", f"def first(q):\n    return {answer}\n")
    status, printed = batch("class", "--jobs", "1")
    assert status == 3, printed
    assert totals(tmp_path / "out") == {"ann": "1", "bo": "", "cy": "1"}
    assert not (tmp_path / "out/students/bo").exists()


def test_results_from_a_weaker_sandbox_do_not_satisfy_require_isolation(
    batch, tmp_path, monkeypatch
):
    monkeypatch.setenv("KINEGRADE_SANDBOX", "portable")
    write(tmp_path / "class/ann.py", TIP)
    assert "Isolation was not full" in batch("class")[1]
    status, printed = batch("class", "--require-isolation")
    assert status == 2 and "Full isolation is required" in printed


def test_a_full_disk_is_a_clear_fault_and_the_next_run_resumes(tmp_path, monkeypatch):
    spec, source, out = write_spec(tmp_path), tmp_path / "class", tmp_path / "out"
    expected = numbered_class(source, 3)
    write_bytes = Path.write_bytes

    def fill_up(path, data):
        if "s1" in path.parts:
            write_bytes(path, data[:10])
            raise OSError(errno.ENOSPC, "No space left on device")
        return write_bytes(path, data)

    with monkeypatch.context() as patch, pytest.raises(GraderFault, match="No space left"):
        patch.setattr(Path, "write_bytes", fill_up)
        grade_class(spec, source, out, jobs=1)
    assert not list((out / "students/s1").iterdir())
    assert grade_class(spec, source, out, jobs=1).reused == 2
    assert totals(out) == expected


def test_out_is_never_shared_or_laid_over_the_instructors_files(batch, tmp_path):
    write(tmp_path / "class/ann.py", TIP)
    write(tmp_path / "out/grades.csv", "mine")
    assert "would be overwritten" in batch("class")[1]
    assert "would overwrite it" in batch("class", "--roster", "out/grades.csv")[1]
    (tmp_path / "out/grades.csv").unlink()
    with open_store(tmp_path / "out", "other") as store:
        store.save_memory()
        assert batch("class") == (2, "out: another kinegrade batch is writing here.\n")
    assert 'holds the grades for "other"' in batch("class")[1]
    write(tmp_path / "out/.kinegrade/class.json", '{"format": 2}')
    with pytest.raises(InputError, match="needs a newer kinegrade"):
        grade_class("spec", "class", "out")
