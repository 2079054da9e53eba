"""From the instructor's files to final marks, with every submission worth 8 of 10 points."""

import re
from pathlib import Path

import pytest

from grader.course.ids import safe_ids
from grader.errors import InputError
from tests.grader.course.classes import settle

DUE = "due: 2026-10-24 23:59\ntimezone: Europe/Prague\n"


@pytest.fixture
def mark(tmp_path):
    def run(paths, **options):
        run.last = settle(tmp_path, paths, **options)
        return run.last.rows

    return run


def states(rows):
    return {student: row.state for student, row in rows.items()}


def scores(rows):
    return {student: row.score for student, row in rows.items()}


@pytest.mark.parametrize(
    ("rule", "submitted", "score"),
    [
        ("penalty: 10%, per: day", "2026-10-24 23:59:59", 8),
        ("penalty: 10%, per: day", "2026-10-25 00:00", 7),
        ("penalty: 10%, per: day", "2026-10-25 22:59", 7),
        ("penalty: 10%, per: day", "2026-10-25 23:00", 6),  # the clocks went back: a 25-hour day
        ("penalty: 10%, per: day", "2026-10-24T21:59:00Z", 8),
        ("penalty: 10%, per: day", "2026-12-24 10:00", 0),
        ("penalty: 10%, per: day, at_most: 30%", "2026-12-24 10:00", 5),
        ("penalty: 10%, of: score", "2026-10-28 10:00", 7.2),
        ("penalty: 0.5 points, per: hour", "2026-10-25 01:30", 7),
        ("penalty: 10%, grace: 15 min", "2026-10-25 00:14", 8),
        ("penalty: 10%, grace: 15 min", "2026-10-25 00:15", 7),
        ("penalty: 10%, zero_after: 2 days", "2026-10-28 10:00", 0),
    ],
)
def test_late_rules(mark, rule, submitted, score):
    roster = f"id,submitted\nann,{submitted}\n"
    assert scores(mark(["ann.py"], policy=f"{DUE}late: {{{rule}}}", roster=roster)) == {
        "ann": score
    }


def test_extensions_and_overrides(mark):
    people = ["ann", "bo", "cy", "di", "ed", "fay"]
    rows = mark(
        [f"{person}.py" for person in people],
        policy=DUE + "late: {penalty: 10%, per: day}\nmissing: zero",
        roster="id,submitted\n" + "".join(f"{p},2026-10-27 12:00\n" for p in people) + "gus\nhal",
        extensions="student,due,days\nann,2026-10-27,\nbo,,2\n",
        overrides="Student;Exercise;Score;Comment\ncy;tip;3,5;Typo\nDI;;9;\ned;;EX;\ngus;;5;",
    )
    expected = {"ann": 8, "bo": 7, "cy": 6.5, "di": 9, "ed": None, "fay": 5, "gus": 5, "hal": 0}
    assert scores(rows) == expected
    assert rows["cy"].remarks == (
        "The instructor set tip to 3.5 (from 2).",
        "Handed in 2 days 13 hours 1 minute late: 3 of 9.5 points are deducted.",
        "tip: Typo",
    )


def test_the_manuals_examples_work_together(mark):
    manual = (Path(__file__).parents[3] / "docs/classes.md").read_text(encoding="utf-8")
    examples = re.findall(r"```(?:csv|yaml)\n(.*?)```", manual, re.DOTALL)
    files = dict(
        zip(["roster", "policy", "extensions", "overrides", "matches"], examples, strict=True)
    )
    rows = mark(["s101.py", "s102.py", "s103.py", "neat.py", "template.py"], **files)
    assert scores(rows) == {"s101": 4.5, "s102": 8, "s103": None, "s104": 8}


@pytest.mark.parametrize(
    ("role", "text", "message"),
    [
        ("policy", "format: 2", "policy:1: format: this kinegrade reads format 1"),
        ("policy", "due: 2026-10-24", "policy:1: due: .* needs a time zone"),
        ("policy", "timezone: Europe/Prag", 'Did you mean "Europe/Prague"'),
        ("policy", "late:\n  penalti: 5%", 'policy:2: unknown key "penalti". Did you mean'),
        ("policy", "late:\n  penalty: 0.1", "policy:2: penalty: .* such as 10% or 2 points"),
        ("policy", "missing: zero\nmissing: blank", 'policy:2: "missing" is given twice'),
        ("policy", "late: [", "not valid YAML"),
        ("roster", "id,name\n1,Ann\n1,Bo", 'roster:3: "1" is also on .*roster:2'),
        ("roster", "id\n1.23E+11", "roster:2: a spreadsheet has rounded"),
        ("overrides", "student,score\nanne,5", 'overrides:2: .*Did you mean "ann"'),
        ("overrides", "student,score\nann,85", "overrides:2: .* from 0 to 10"),
        ("overrides", "student,score\nann,+1", "overrides:2: .* from 0 to 10"),
        ("overrides", "student,score\nann,1\nann,2", "overrides:3: ann already has"),
        ("overrides", "student,score,comment\nann,7,5", "Write a score as 7.5"),
        ("overrides", "student,exercise,score\nann,tipp,1", 'Did you mean "tip"'),
        ("overrides", "student,exercise,score\nann,tip,5", "from 0 to 4"),
        ("overrides", "student,part,score\nann,tip,1", 'overrides:1: unknown column "part"'),
        ("matches", "submission,student\nann,", "matches:2: give a submission, and its student"),
        ("extensions", "student,days\nann,soon", "extensions:2: .* not a number of days"),
        ("gradebook", "Student,ID,Section,Quiz (1)\nAnn,1,,4", "Name one with --column"),
        ("gradebook", "name,points\nann,1", "expected a Canvas gradebook"),
        ("gradebook", "Student,ID,Section,A (1),B (2)\n", r'--column: "A \(1\)", "B \(2\)"'),
    ],
)
def test_a_bad_file_names_its_line_and_cause(mark, role, text, message):
    with pytest.raises(InputError, match=message):
        mark(["ann.py"], **{role: text})


def test_a_roster_is_matched_by_id_address_or_name(mark):
    roster = (
        "Student ID,First name,Last name,E-mail\n"
        "71,Ann,Li,\n72,Bo,Ek,bek@example.edu\n73,Jiří,Dvořák,\n7400,Di,Ng,\n"
        "75,Sam,Roe,\n76,Sam,Roe,\n"
    )
    paths = [
        "0071.py",
        "Ann Li.py",
        "BEK.py",
        "dvorak_jiri.py",
        "hw2_7400.py",
        "sam roe.py",
        "x.py",
    ]
    rows = mark(paths, roster=roster)
    assert states(rows) == {
        **dict.fromkeys(["72", "73", "7400"], "graded"),
        "71": "held",  # "Ann Li.py" is theirs too
        **dict.fromkeys(["75", "76"], "missing"),
        **dict.fromkeys(["Ann Li", "sam roe", "x"], "unmatched"),
    }
    assert rows["sam roe"].notes == (
        "It fits nobody in the roster for certain. Likely 75 (Sam Roe) or 76 (Sam Roe). "
        "To settle it, add this line to --matches: sam roe,STUDENT",
    )
    assert rows["75"].score is None


def test_a_platforms_number_is_not_taken_for_anothers_roster_id(mark):
    roster = "id,name\n1,Ann Li\n2,Bo Ek\n"
    rows = mark(["Bo Ek_1_assignsubmission_file/a.py"], roster=roster)
    assert {row.name: row.state for row in rows.values()} == {
        "Bo Ek": "graded",
        "Ann Li": "missing",
    }


def test_a_moodle_team_shares_its_grade_whoever_has_the_groups_number(mark):
    worksheet = (
        "Identifier,Full name,Status,Group,Grade,Maximum Grade\n"
        "Participant 1,Ann Li,,Red,,10\n"
        "Participant 2,Bo Ek,,Blue,,10\nParticipant 3,Cy Wu,,Blue,,10\n"
    )
    rows = mark(["Blue_1_assignsubmission_file/a.py"], gradebook=worksheet)
    assert scores(rows) == {"1": None, "2": 8, "3": 8}
    mark(["Green_1_assignsubmission_file/a.py"], gradebook=worksheet)
    assert ",8," not in mark.last.filled


def test_a_name_garbled_by_a_code_page_is_noticed_and_still_gets_its_grade(mark):
    worksheet = "Identifier,Full name,Grade,Maximum Grade\n"
    worksheet += "Participant 1,Bo Maß,,10\nParticipant 2,李雷,,10\n"
    paths = ["Bo Maß_1_assignsubmission_file/a.py", "李雷_2_assignsubmission_file/a.py"]
    assert scores(mark(paths, gradebook=worksheet.encode("cp1252", "replace"))) == {"1": 8, "2": 8}
    assert "gradebook is not Unicode" in mark.last.notices[0]


def test_a_worksheet_in_another_language(mark):
    header = (
        "ID,Vollständiger Name,Matrikelnummer,Status,Bewertung,Bestwertung,Änderbar,Abgabe,Zuletzt"
    )
    line = (
        'Teilnehmer/in7,Jörg Maß,4711,Abgegeben,{},"20,00",Ja,"Sonntag, 25. Oktober 2026, 09:00",-'
    )
    mark(
        ["Jörg Maß_7_assignsubmission_file/a.py"],
        gradebook=f"{header}\n{line.format('')}\n",
        policy=DUE + "late: {penalty: 1 point}",
    )
    assert mark.last.filled == f"\ufeff{header}\r\n{line.format(14)}\r\n"


def test_canvas_gets_an_import_file_from_the_download_alone(mark):
    mark(["liann_LATE_11_5_a.py"], policy="late: {penalty: 25%}")
    assert mark.last.filled.splitlines() == [
        "\ufeffStudent,ID,Section,Two links",
        "Points Possible,,,10",
        "liann,11,,5.5",
    ]


def test_ids_are_safe_folder_names_and_stay_distinct():
    keys = ["ann", "Bo", "bo", "a:b", "a?b", "a_b", "CON", "nul.x", "..", "x.", "é" * 300, "7", "7"]
    ids = safe_ids([*keys, "李雷"])
    assert (ids[0], ids[-1]) == ("ann", "李雷")
    assert len({name.casefold() for name in ids}) == len(ids)
    for name in ids:
        assert not set(name) & set('<>:"/\\|?*') and name == name.strip(" .")
        assert name.split(".")[0].upper() not in ("CON", "NUL", "") and len(name.encode()) < 100
    assert safe_ids(["bo", "Bo"]) == [ids[2], ids[1]]


def test_ids_fit_a_legacy_locale(monkeypatch):
    monkeypatch.setattr("sys.getfilesystemencoding", lambda: "latin-1")
    zoe, li, lei = safe_ids(["Zoë", "李", "雷"])
    assert zoe == "Zoë"
    assert li != lei
    assert (li + lei).isascii()
