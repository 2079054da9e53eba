"""A grade reaches a gradebook only when its student, its time and its layout are certain."""

import re

import pytest

from grader.errors import InputError
from tests.grader.course.classes import settle, worth

ZERO = "missing: zero\n"
PER_DAY = "due: 2026-10-05 23:59\ntimezone: Europe/Prague\nlate: {penalty: 10%, per: day}\n"
ROSTER = (
    "id,name,email\ns1,Alpha Beta,alpha@example.edu\n"
    "s2,Alpha Delta Gamma,adg@example.edu\ns3,Zeta Eta,z@example.edu\n"
)
CANVAS = (
    "Student,ID,SIS Login ID,Section,Two links (901)\nPoints Possible,,,,10\n"
    '"Ek, Bo",11,bek,A,{}\n"Li, Ann",12,ali,A,{}\n"Oh, Cy",13,cy,A,{}\n'
)
MONDAY, THURSDAY, FRIDAY = (
    "Monday, 5 October 2026, 11:59 PM",
    "Thursday, 8 October 2026, 10:00 AM",
    "Friday, 9 October 2026, 11:59 PM",
)
ANN, BO = "Ann Li_21_assignsubmission_file/a.py", "Bo Ek_22_assignsubmission_file/a.py"


def suggested(row):
    return "submission,student\n" + re.search(r"--matches: (.*)$", row.concern)[1]


def last_cells(run):
    return [line.rpartition(",")[2] for line in run.filled.splitlines()[2:]]


def test_one_word_of_a_name_decides_nothing_and_the_suggested_line_settles_it(tmp_path):
    files = ["alpha_gamma.py", "s3.py"]
    run = settle(tmp_path, files, roster=ROSTER, policy=ZERO)
    assert run.scores == {"alpha_gamma": 8, "s1": None, "s2": None, "s3": 8}
    assert "Likely s2 (Alpha Delta Gamma)" in run.rows["alpha_gamma"].concern
    matches = suggested(run.rows["alpha_gamma"])
    run = settle(tmp_path, files, roster=ROSTER, policy=ZERO, matches=matches)
    assert run.scores == {"s1": 0, "s2": 8, "s3": 8}


@pytest.mark.parametrize(
    ("stem", "student"),
    [
        *[("adg", "s2"), ("Gamma, Alpha Delta", "s2"), ("hw2_Zeta_Eta_final", "s3")],
        *[("alpha", None), ("Alpha Gamma", None), ("Zeta_Eta_and_Alpha_Beta", None)],
    ],
)
def test_what_a_files_name_makes_certain(tmp_path, stem, student):
    run = settle(tmp_path, [f"{stem}.py"], roster=ROSTER)
    graded = [name for name, state in run.states.items() if state == "graded"]
    assert graded == ([student] if student else [])


def test_zeros_wait_until_a_stray_file_is_said_to_be_nobodys(tmp_path):
    files, lists = ["s3.py", "template.py", "notes.csv"], {"roster": ROSTER, "policy": ZERO}
    assert settle(tmp_path, files, **lists).scores["s1"] is None
    run = settle(tmp_path, files, matches="submission,student\ntemplate.py,Nobody", **lists)
    assert run.scores == {"s1": 0, "s2": 0, "s3": 8}
    assert "Not taken for a submission: template, notes.csv." in run.notices


def test_a_numbered_copy_holds_the_original(tmp_path):
    files = {"s1.py": worth(3), "s1 (1).py": worth(9), "s2.py": worth(5), "s3.py": worth(6)}
    assert settle(tmp_path, files, roster=ROSTER).states["s1"] == "held"
    matches = "submission,student\ns1 (1),s1\ns1,nobody"
    assert settle(tmp_path, files, roster=ROSTER, matches=matches).scores["s1"] == 9


def test_mailed_work_replaces_an_upload_only_when_told(tmp_path):
    files = {"ekbo_11_501_a.py": worth(3), "liann_12_502_a.py": worth(5), "bek.py": worth(9)}
    book = CANVAS.format("", "", "")
    run = settle(tmp_path, files, gradebook=book)
    assert last_cells(run) == ["", "5", ""] and "is theirs too" in run.rows["11"].concern
    run = settle(tmp_path, files, gradebook=book, matches=suggested(run.rows["bek"]))
    assert last_cells(run) == ["9", "5", ""]


def test_a_line_joins_two_spellings_of_one_student(tmp_path):
    lists = {"gradebook": CANVAS.format("", "", ""), "roster": "id,name\ns9,Robert Oak"}
    run = settle(tmp_path, ["ekbo_11_501_a.py"], policy=ZERO, **lists)
    assert run.scores["s9"] is None
    matches = "submission,student\n11,s9"
    run = settle(tmp_path, ["ekbo_11_501_a.py"], policy=ZERO, matches=matches, **lists)
    assert run.scores == {"11": 8, "12": 0, "13": 0}


def test_a_canvas_team_mate_gets_no_zero(tmp_path):
    def cells(policy=ZERO, **lists):
        book = CANVAS.format("", "", "")
        return last_cells(
            settle(tmp_path, ["teama_11_501_a.py"], gradebook=book, policy=policy, **lists)
        )

    assert cells() == ["8", "", ""]
    assert cells(matches="submission,student\n11,12") == ["8", "8", "0"]
    assert cells(roster="login,group_name\nbek,Team A\nali,Team A\ncy,Team B") == ["8", "8", "0"]
    assert cells(ZERO + "teams: false") == ["8", "0", "0"]


def test_a_rosters_teams_share_work_only_where_the_policy_says_so(tmp_path):
    roster = "id,team\ns1,Red\ns2,Red\ns3,Blue"
    for teams, score in [("", None), ("teams: true", 8), ("teams: false", 0)]:
        run = settle(tmp_path, ["s1.py"], roster=roster, policy=ZERO + teams)
        assert run.scores == {"s1": 8, "s2": score, "s3": 0}


def test_grades_of_the_gradebook_stay_unless_they_are_ours_or_asked_for(tmp_path):
    written = {}

    def run(points, *cells, **options):
        files, book = {"ekbo_11_501_a.py": worth(points)}, CANVAS.format(*cells)
        return settle(tmp_path, files, gradebook=book, policy=ZERO, written=written, **options)

    first = run(8, "", "9.00", "N/A")
    assert last_cells(first) == ["8", "9.00", "N/A"]
    assert first.scores == {"11": 8, "12": None, "13": None}
    assert "Canvas has 9.00, which kinegrade did not write" in first.rows["12"].concern
    again = run(10, "8.00", "9.00", "N/A")
    assert last_cells(again) == ["10", "9.00", "N/A"]
    assert again.rows["11"].concern == "The import replaces 8.00 by 10 in Canvas."
    assert not run(10, "10.00", "", "").rows["11"].concern
    assert last_cells(run(10, "8.00", "", ""))[0] == "8.00"  # now it was typed in
    assert last_cells(run(10, "7", "", "", overrides="student,score\n11,6"))[0] == "6"
    assert last_cells(run(10, "7", "9", "N/A", replace_grades=True)) == ["10", "0", "N/A"]


def test_a_held_grade_says_what_an_earlier_run_left_in_the_gradebook(tmp_path):
    options = {"policy": ZERO, "written": {"12": [("0", "")]}}
    run = settle(
        tmp_path, ["ekbo_11_5_a.py", "x.py"], gradebook=CANVAS.format("", 0, ""), **options
    )
    assert "Canvas still has 0 from an earlier run." in run.rows["12"].concern


def worksheet(
    *lines, headings="Identifier,Full name,Status,Due date,Grade,Maximum grade,Open,Sent"
):
    return f"{headings}\n" + "".join(
        f'Participant {number},{name},"{status}",{dates},,10,Yes,"{sent}"\n'
        for number, (name, status, dates, sent) in enumerate(lines, 21)
    )


def test_moodles_extensions_and_due_dates_count(tmp_path):
    book = worksheet(
        ("Ann Li", f"Submitted - Extension granted until: {FRIDAY} - ", f'"{MONDAY}"', THURSDAY),
        ("Bo Ek", "Submitted", f'"{FRIDAY}"', THURSDAY),
        ("Cy Oh", "Submitted - 2 days 10 hours late", f'"{MONDAY}"', THURSDAY),
    )
    files = [ANN, BO, "Cy Oh_23_assignsubmission_file/a.py"]
    for policy in (PER_DAY, PER_DAY.partition("\n")[2]):  # the worksheet's due date is enough
        run = settle(tmp_path, files, gradebook=book, policy=policy)
        assert run.scores == {"21": 8, "22": 8, "23": 5}


def test_they_count_in_another_language_too(tmp_path):
    monday, thursday, friday = (
        f"{day} Oktober 2026, 23:59" for day in ("Montag, 5.", "Donnerstag, 8.", "Freitag, 9.")
    )
    book = worksheet(
        ("Ann Li", f"Abgegeben - Verlängertes Abgabeende bis {friday}", f',"{monday}",', thursday),
        ("Bo Ek", "Abgegeben", f',"{friday}",', thursday),
        ("Cy Oh", "Abgegeben", f',"{monday}","{friday}"', thursday),
        headings="ID,Name,Status,Beginn,Fällig,Ende,Bewertung,Bestwertung,Änderbar,Abgabe",
    )
    files = [ANN, BO, "Cy Oh_23_assignsubmission_file/a.py"]
    assert settle(tmp_path, files, gradebook=book, policy=PER_DAY).scores == {
        "21": 8,
        "22": 8,
        "23": 5,
    }


def test_a_time_that_cannot_be_read_holds_that_grade_alone(tmp_path):
    book = worksheet(
        ("Ann Li", "Submitted", "", "6 Brumaire 2026, 10:00"),
        ("Bo Ek", "Extension until: 9 Brumaire 2026, 10:00", "", THURSDAY),
        ("Cy Oh", "Submitted", "", "terça-feira, 6 out. 2026, 10:00"),
    )
    files = [ANN, BO, "Cy Oh_23_assignsubmission_file/a.py"]
    run = settle(tmp_path, files, gradebook=book, policy=PER_DAY)
    assert run.scores == {"21": None, "22": None, "23": 7}
    assert 'gradebook:2: "6 Brumaire 2026, 10:00" is not a date' in run.rows["21"].concern
    lists = {
        "roster": "name,submitted\nAnn Li,2026-10-05 10:00",
        "extensions": "student,days\n22,4",
    }
    run = settle(tmp_path, files, gradebook=book, policy=PER_DAY, **lists)
    assert run.scores == {"21": 8, "22": 8, "23": 7}


def test_work_that_the_download_lacks_or_that_is_not_due_yet_gets_no_zero(tmp_path):
    book = worksheet(("Ann Li", "", "", MONDAY), ("Bo Ek", "", "", MONDAY), ("Cy Oh", "", "", "-"))
    assert settle(tmp_path, [ANN], gradebook=book, policy=ZERO).scores == {
        "21": 8,
        "22": None,
        "23": 0,
    }
    lists = {"roster": ROSTER, "extensions": "student,due\ns1,2199-01-01\ns2,2020-01-01"}
    run = settle(tmp_path, ["s3.py"], policy=ZERO + "timezone: UTC", **lists)
    assert run.scores == {"s1": None, "s2": 0, "s3": 8}


@pytest.mark.parametrize(("path", "least"), [("ann.py", 8), ("liann_LATE_11_5_a.py", 7)])
def test_a_late_rule_without_a_time_holds_the_grade(tmp_path, path, least):
    [row] = settle(tmp_path, [path], policy=PER_DAY).rows.values()
    assert (row.state, row.score) == ("held", None) and "untimed: least" in row.concern
    run = settle(tmp_path, [path], policy=PER_DAY.replace("}", ", untimed: least}"))
    assert list(run.scores.values()) == [least]
    run = settle(tmp_path, [path], policy=PER_DAY, overrides=f"student,score\n{row.student},5")
    assert list(run.scores.values()) == [5]


def test_canvass_own_extension_counts(tmp_path):
    roster = "name,submitted\nBo Ek,2026-10-06 10:00\nAnn Li,2026-10-06 10:00"
    run = settle(
        tmp_path, ["ekbo_LATE_11_5_a.py", "liann_12_6_a.py"], policy=PER_DAY, roster=roster
    )
    assert run.scores == {"11": 7, "12": 8} and "on time in Canvas" in run.rows["12"].concern


@pytest.mark.parametrize(
    ("due", "cause"), [("Oct 9 5pm", "it has no year"), ("2025-10-09", "Check its year")]
)
def test_an_extension_with_a_doubtful_year_is_refused(tmp_path, due, cause):
    with pytest.raises(InputError, match=f"extensions:2: .*{cause}"):
        settle(tmp_path, ["s1.py"], policy=PER_DAY, extensions=f"student,due\ns1,{due}")


@pytest.mark.parametrize("column", ["", "Bewertung"])
def test_a_scale_is_named_in_any_language(tmp_path, column):
    book = "ID,Name,E-Mail,Status,Bewertung,Skala,Änderbar,Abgabe\n"
    book += 'Teilnehmer/in21,Ann Li,,,,"nein\nja",Ja,-'
    with pytest.raises(InputError, match="graded on a scale"):
        settle(tmp_path, [ANN], gradebook=book, column=column)
