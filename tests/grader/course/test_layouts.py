"""Each platform's download and gradebook."""

import io

import openpyxl
import pytest

from grader.errors import InputError
from tests.grader.course.classes import settle, worth

ROSTER = "id,name,username\ns1,Ann Li,ali\ns2,Bo Ek,b_ek1\ns3,Cy Oh,cyoh\n"
POLICY = "due: 2026-10-05 21:30\ntimezone: Europe/Prague\nlate: {penalty: 1 point}\nmissing: zero"
HELPER = "def helper(): ..."


def ilias_workbook():
    book, data = openpyxl.Workbook(), io.BytesIO()
    book.active.append(["Nachname", "Vorname", "Benutzername", "Datum der letzten Abgabe"])
    book.active.append(["Li", "Ann", "ali", "2026-10-05 21:14:03"])
    book.active.append(["Ek", "Bo", "b_ek1", "2026-10-05 22:00:00"])
    book.save(data)
    return data.getvalue()


# Ann is on time with 9 points. Bo's last attempt is late, with 5. Cy hands in nothing.
DOWNLOADS = {
    "blackboard": {
        "HW_2_ali_attempt_2026-10-05-21-14-03.txt": "Name: Ann Li (ali)\r\nAssignment: HW_2",
        "HW_2_ali_attempt_2026-10-05-21-14-03_solution.py": worth(9),
        "HW_2_ali_attempt_2026-10-06-09-00-00_report.pdf": "",
        "HW_2_b_ek1_attempt_2026-10-05-10-00-00_first.py": worth(2),
        "HW_2_b_ek1_attempt_2026-10-05-22-00-00_second.py": worth(5),
    },
    "brightspace": {
        "index.html": "",
        "13394-80551 - Ann Li - Oct 5, 2026 900 PM/solution.py": worth(9),
        "13394-80551 - Ann Li - Oct 5, 2026 914 PM/helper.py": HELPER,
        "13395-80551 - b_ek1 Bo Ek - Oct 5, 2026 1000 PM - hw - 2.py": worth(5),
        "13395-80551 - b_ek1 Bo Ek - Oct 5, 2026 1100 AM - solution.py": worth(2),
    },
    "sakai": {
        "HW 2/grades.csv": "",
        "HW 2/Li, Ann(ali)/timestamp.txt": "20261005191403000",
        "HW 2/Li, Ann(ali)/Submission attachment(s)/solution.py": worth(9),
        "HW 2/Li, Ann(ali)/Feedback Attachment(s)/solution.py": worth(10),
        "HW 2/Ek, Bo(b_ek1)/timestamp.txt": "2026-10-05T20:00:00Z",
        "HW 2/Ek, Bo(b_ek1)/Submission attachment(s)/solution.py": worth(5),
        "HW 2/Oh, Cy(cyoh)/comments.txt": "",
    },
    "ilias": {
        "HW 2/HW 2.xlsx": ilias_workbook(),
        "HW 2/Abgaben/Li_Ann_ali_4711/solution.py": worth(9),
        "HW 2/Abgaben/Ek_Bo_b_ek1_4712/solution.py": worth(2),
        "HW 2/Abgaben/Ek_Bo_b_ek1_4712/Verspaetete Abgabe - solution.py": worth(5),
    },
    "gradescope": {
        "export/submission_metadata.yml": (
            "---\nsubmission_101:\n  :submitters:\n  - :name: Ann Li\n    :sid:\n"
            "    :email: ali@example.edu\n  :created_at: 2026-10-05 19:14:03.123456000 Z\n"
            "submission_102:\n  :submitters:\n  - :name: Robert Ek\n    :sid: s2\n"
            "  :created_at: 2026-10-05 13:00:00.000000000 -07:00\n  :history: []\n"
        ),
        "export/submission_101/solution.py": worth(9),
        "export/submission_102/solution.py": worth(5),
    },
}


@pytest.mark.parametrize("layout", DOWNLOADS)
def test_a_download_with_its_attempts_times_and_receipts(tmp_path, layout):
    run = settle(tmp_path, DOWNLOADS[layout], roster=ROSTER, policy=POLICY)
    assert run.layout == layout
    assert run.scores == {"s1": 9, "s2": 4, "s3": 0}
    assert run.reading.endswith("from 2 students; no work from 1 more.")
    assert not any("Not taken" in notice for notice in run.notices)


def test_blackboards_gradebook_is_filled_in(tmp_path):
    lines = [
        "Last Name,First Name,Username,Quiz [Total Pts: 5 Score] |6,"
        "Two links [Total Pts: 100 Score] |7,Feedback to Learner",
        "Li,Ann,ali,5.00,{},",
        "Ek,Bo,b_ek1,4.00,{},{}",
        "Oh,Cy,cyoh,,Needs Grading,",
    ]
    export = "\r\n".join([*lines, ""])
    saved = export.format("Needs Grading", "", "").replace(",", "\t").encode("utf-16")
    run = settle(tmp_path, DOWNLOADS["blackboard"], gradebook=saved, policy=POLICY)
    late = "Handed in 30 minutes late: 1 of 5 points are deducted."
    assert run.filled == "\ufeff" + export.format(90, 40, late)
    with pytest.raises(InputError, match="does not show points"):
        settle(tmp_path, ["a.py"], gradebook=export.replace("100 Score", "100 Letter"))


def test_brightspaces_gradebook_is_filled_in(tmp_path):
    export = (
        "OrgDefinedId,Username,Last Name,First Name,"
        "Two links Points Grade <Numeric MaxPoints:20 Weight:5>,End-of-Line Indicator\r\n"
        "#001,#ali,Li,Ann,{},#\r\n#002,#b_ek1,Ek,Bo,{},#\r\n#003,#cyoh,Oh,Cy,{},#\r\n"
    )
    book = export.format("", "", "")
    run = settle(tmp_path, DOWNLOADS["brightspace"], gradebook=book, policy=POLICY)
    assert run.filled == "\ufeff" + export.format(18, 8, 0)


@pytest.mark.parametrize(
    ("paths", "layout", "students"),
    [
        (["team_1_11_501_a.py", "team_2_12_502_a.py"], "canvas", ["11", "12"]),
        (["liann_11_501_4711_a.py", "ekbo_12_502_4712_a.py"], "canvas", ["11", "12"]),
        (["liann_11_501_a.py", "team_2_12_502_a.py"], "canvas", ["11", "12"]),
        (["hw_2_1001_one.py", "hw_2_1002_two.py"], "plain", ["hw_2_1001_one", "hw_2_1002_two"]),
        (["ex_1_103_Li.py", "ex_2_104_Ek.py"], "plain", ["ex_1_103_Li", "ex_2_104_Ek"]),
        (["Li_Ann_hw_2/a.py", "Ek_Bo_hw_2/a.py"], "plain", ["Ek_Bo_hw_2", "Li_Ann_hw_2"]),
        (["hw/s1.py", "hw/s2.py", "hw/solution.py"], "plain", ["s1", "s2", "solution"]),
        (["hw/s1.py", "hw/s2.py", "README.md"], "plain", ["s1", "s2"]),
        (["s1/lib/solution.py"], "plain", ["s1"]),
    ],
)
def test_who_the_students_are(tmp_path, paths, layout, students):
    run = settle(tmp_path, paths)
    assert (run.layout, list(run.rows)) == (layout, students)


@pytest.mark.parametrize(
    ("paths", "doubt"),
    [
        (["team_1_11_501_a.py"], "the Canvas id 1 or 11"),
        (["a/s1.py", "a/s2.py", "a/s3.py", "handout.pdf"], "several students' work"),
        (["A, B(a)/timestamp.txt", "A, B(a)/Liite/a.py", "A, B(a)/Palaute/a.py"], "feedback"),
        (["ann.py", "ann/solution.py"], "two submissions of this name"),
    ],
)
def test_an_unclear_layout_holds_the_grade(tmp_path, paths, doubt):
    row = next(iter(settle(tmp_path, paths).rows.values()))
    assert row.score is None and doubt in row.concern


def test_files_of_one_name_are_a_class_that_needs_names(tmp_path):
    files = {"HW/solution.py": worth(1), "HW/solution(1).py": worth(2), "HW/planar.py": HELPER}
    files["HW/solution(2).py"] = worth(3)
    run = settle(tmp_path, files)
    assert run.layout == "nameless" and set(run.scores.values()) == {None}
    matches = "submission,student\nsolution,ann\nsolution(1).py,bo\nplanar,bo\nsolution(2),cy"
    assert settle(tmp_path, files, matches=matches).scores == {"ann": 1, "bo": 2, "cy": 3}
