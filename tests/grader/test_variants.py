"""An assignment with variants, from validate and publish to the grades."""

import io
import zipfile

import numpy as np
import pytest
from click.testing import CliRunner

import grader
from grader.cli import kinegrade
from grader.errors import InputError
from grader.grading import Grader
from grader.keys.build import build_key
from grader.keys.file import key_to_bytes, read_key
from grader.spec import load_assignment
from grader.spec.variants import variant_number
from grader.validation import validate
from tests.grader.course.classes import read_csv, totals, write, write_folder
from tests.grader.variants_example import DEALT, SOLUTION, SPEC, load, solution_for

ANN, KIM, FLO, BO, MAX = "ann", "kim", "flo", "bo", "max"  # the first two share a variant


def roster(folder, *students):
    lines = [f"{student},Name {student},{student}@example.edu\n" for student in students]
    return write(folder / "roster.csv", "id,name,email\n" + "".join(lines))


def run(*arguments):
    return CliRunner().invoke(kinegrade, list(map(str, arguments)), catch_exceptions=False).output


def contents(folder):
    return {p.relative_to(folder): p.read_bytes() for p in folder.rglob("*") if p.is_file()}


@pytest.fixture(scope="module")
def published(tmp_path_factory):
    home = tmp_path_factory.mktemp("published")
    assignment = load(home)
    run("publish", home / "spec", "--roster", roster(home, ANN, KIM, FLO), "-o", home / "out")
    return assignment, home


def test_a_bundle_checks_its_own_variant_and_names_mistakes(published):
    assignment, home = published
    right = solution_for(assignment, FLO)
    degrees = right.replace("    a, b =", "    q = [x * pi / 180 for x in q]\n    a, b =")
    with Grader(read_key(home / "out" / FLO / ".kinegrade/practice.key")) as checker:
        own, other, wrong = (
            checker.grade({"solution.py": source.encode()}, "", ["tip"])
            for source in (right, solution_for(assignment, ANN), degrees)
        )
    assert (own.score, other.exercises[0].status) == (4, "wrong")
    assert wrong.exercises[0].mistakes == ["degrees-input"]


def test_the_zip_has_each_students_bundle_and_nothing_else(published):
    _, home = published
    with zipfile.ZipFile(home / "out.zip") as archive:
        assert archive.namelist() == [f"{student}.zip" for student in (ANN, KIM, FLO)]
        inner = zipfile.ZipFile(io.BytesIO(archive.read(f"{FLO}.zip")))
    assert inner.read("own-arm/handout.html") == (home / "out" / FLO / "handout.html").read_bytes()
    listed = read_csv(home / "out/variants.csv")[2]
    assert (listed["student"], listed["variant"], listed["l1"]) == (FLO, "2", DEALT[2][1])


@pytest.mark.slow
def test_a_growing_roster_changes_no_bundle_and_an_edit_is_kept(published, tmp_path):
    _, home = published
    command = [
        "publish",
        home / "spec",
        "--roster",
        roster(tmp_path, BO, FLO),
        "-o",
        tmp_path / "out",
    ]
    run(*command)
    assert contents(tmp_path / "out" / FLO) == contents(home / "out" / FLO)
    roster(tmp_path, ANN, FLO)
    write(tmp_path / "out" / FLO / "solution.py", "# mine")
    with pytest.raises(InputError, match="edited"):
        run(*command)
    assert not (tmp_path / "out" / ANN).exists()
    assert f"No longer in the roster, and left in {tmp_path / 'out'}: {BO}" in run(
        *command, "--force"
    )


@pytest.mark.slow
def test_moodle_gets_the_names_that_it_hands_out_by(published, tmp_path):
    _, home = published
    worksheet = write(
        tmp_path / "worksheet.csv",
        "Identifier,Full name,Email address,Status,Grade,Maximum Grade\n"
        f"Participant 71,Name {ANN},{ANN}@example.edu,No submission,,10\n",
    )
    options = ["--roster", roster(tmp_path, ANN, KIM), "--gradebook", worksheet]
    assert f"nothing: {KIM}" in run("publish", home / "spec", *options, "-o", tmp_path / "out")
    first = zipfile.ZipFile(tmp_path / "out.zip").namelist()[0]
    assert first == f"Name {ANN}_71_assignsubmission_file_/own-arm.zip"


def test_publish_needs_the_roster(published, tmp_path):
    with pytest.raises(InputError, match="--roster"):
        run("publish", published[1] / "spec", "-o", tmp_path / "out")


@pytest.mark.slow
def test_a_check_makes_the_tables_that_a_bundle_would_have_held(tmp_path):
    key = build_key(load_assignment("planar-rr"), None)
    lean = read_key(write(tmp_path / "key", key_to_bytes(key, with_tables=False)))
    for whole, own in zip(key.exercises, lean.exercises, strict=True):
        for count in (1, 2):
            expected, made = whole.details.wrong_answers(count), own.details.wrong_answers(count)
            assert [m.id for m in made.mistakes] == [m.id for m in expected.mistakes]
            np.testing.assert_array_equal(made.sketches, expected.sketches)


def test_one_submission_is_graded_against_the_named_students_variant(tmp_path):
    assignment = load(tmp_path)
    file = write(tmp_path / "work.py", solution_for(assignment, FLO))
    assert grader.grade(assignment, file, student=FLO).score == 10
    with pytest.raises(InputError, match="--student"):
        grader.grade(assignment, file)


def test_a_mistyped_id_gives_no_grade(tmp_path):
    assignment = load(tmp_path)
    file = write(tmp_path / "work.py", solution_for(assignment, FLO))
    result = grader.grade(assignment, file, student=BO)
    assert result.unmarked == ["tip", "jacobian"] and "variant 2" in result.exercises[0].reason
    with pytest.raises(InputError, match="not one of its students"):
        grader.grade(assignment, file, student=BO, roster=roster(tmp_path, FLO))
    copied = grader.grade(assignment, file, student=BO, roster=roster(tmp_path, FLO, BO))
    assert copied.has_total and copied.score < 10


def test_a_class_with_a_copy_and_a_stranger(tmp_path):
    assignment = load(tmp_path)
    files = {f"{student}.py": solution_for(assignment, student) for student in (ANN, FLO, MAX)}
    files |= {f"{BO}.py": files[f"{FLO}.py"], "stranger.py": solution_for(assignment, "stranger")}
    arguments = assignment, write_folder(tmp_path / "class", files), tmp_path / "out"
    for graded in (4, 0):  # the evidence outlasts a run that grades nobody
        summary = grader.grade_class(*arguments, roster=roster(tmp_path, ANN, FLO, BO, MAX), jobs=1)
        scores = totals(tmp_path / "out")
        assert summary.graded == graded and float(scores.pop(BO)) < 10
        assert scores == {ANN: "10", FLO: "10", MAX: "10", "stranger": ""}
        (caught,) = (r for r in read_csv(tmp_path / "out/similar.csv") if r["solves_variant"])
        assert (caught["student"], caught["other"], caught["solves_variant"]) == (BO, FLO, "2")
    stranger = next(row for row in summary.rows if row.student == "stranger")
    assert (stranger.state, stranger.held, stranger.cells) == ("unmatched", True, ())
    assert "variant" not in (tmp_path / f"out/students/{BO}/result.json").read_text()


@pytest.mark.slow
def test_without_a_roster_or_in_a_team_only_right_work_gets_its_grade(tmp_path):
    assignment = load(tmp_path)
    right = solution_for(assignment, ANN)
    folder = write_folder(tmp_path / "class", {f"{ANN}.py": right, f"{FLO}.py": right})
    grader.grade_class(assignment, folder, tmp_path / "out", jobs=1)
    assert totals(tmp_path / "out") == {ANN: "10", FLO: ""}

    (folder / f"{FLO}.py").unlink()
    teams = write(tmp_path / "teams.csv", f"id,team\n{ANN},red\n{FLO},red\n")
    policy = write(tmp_path / "policy.yaml", "teams: true")
    grader.grade_class(assignment, folder, tmp_path / "out", jobs=1, roster=teams, policy=policy)
    assert totals(tmp_path / "out") == {ANN: "10", FLO: ""}
    assert not read_csv(tmp_path / "out/similar.csv")


@pytest.mark.slow
def test_a_canvas_download_is_graded_by_the_rosters_id_and_not_by_canvass(tmp_path):
    assignment = load(tmp_path)
    number = next(n for n in range(100, 200) if variant_number(assignment, str(n)) != 2)
    files = {f"name{FLO}_{number}_9001_solution.py": solution_for(assignment, FLO)}
    book = write(
        tmp_path / "book.csv",
        "Student,ID,SIS User ID,SIS Login ID,Section,own-arm (5)\n"
        f"    Points Possible,,,,,10\nName {FLO},{number},,{FLO},A,\n",
    )
    folder, lists = write_folder(tmp_path / "class", files), {"roster": roster(tmp_path, FLO)}
    summary = grader.grade_class(assignment, folder, tmp_path / "out", gradebook=book, **lists)
    assert [row.score for row in summary.rows] == [10]


def findings(tmp_path, spec, solution=None):
    if solution:
        write(tmp_path / "spec/solution.py", solution)
    found = validate(load(tmp_path, spec), seeds=1)
    return [" ".join([each.level, each.text, *each.details]) for each in found]


@pytest.mark.slow
def test_validate_proves_every_variant(tmp_path):
    said = findings(tmp_path, SPEC, SOLUTION)
    assert all(line.startswith("ok") for line in said)
    assert "full marks" in said[0] and "all 4 variants" in said[0]
    said = findings(tmp_path, SPEC, SOLUTION.replace("else pi / 2", "else 0"))
    assert "2 of 4 variants" in "".join(said)
    assert any(line.startswith("error") and "Ty(l2)" in line for line in said)


@pytest.mark.slow
def test_validate_warns_of_fewer_singular_families_and_of_variants_that_do_not_differ(tmp_path):
    spec = """\
id: unfair
variants: 4
robots:
  arm:
    chain: {one_of: [Rz(q1) Ry(q2) Tx(0.5) Ry(q3) Tx(0.3), Tz(q1) Rz(q2) Tx(0.5) Rz(q3) Tx(0.3)]}
    joints: {q1: [-2, 2], q2: [-pi, pi], q3: [-pi, pi]}
    params: {spare: {one_of: [0.2, 0.4]}}
    space: xyz
exercises:
  - {function: jacobian, task: jacobian, cases: 5}
"""
    said = findings(tmp_path, spec)
    # The elbow arm has its elbow and its shoulder. The arm on a lift has only an elbow.
    (easier,) = (line for line in said if "singular families" in line)
    assert easier.startswith("warning") and "Tz(q1)" in easier and "xyz, 1 where" in easier
    assert any("Only 2 of the 4 variants" in line for line in said)


EXAM = (
    SPEC.partition("exercises:")[0]
    + """\
practice: false
exercises:
  - {answer: p, task: position}
  - {answer: here, task: position, at: {q: [0, {each: [10 deg, 80 deg]}], l2: 0.2}}
"""
)


@pytest.mark.slow
def test_an_exam_is_printed_with_each_students_own_robot(tmp_path, page):
    load(tmp_path, EXAM)
    listed = write(tmp_path / "roster.csv", f"id,name\n{FLO},Flo <b>F\n{BO},Bo B\n")
    run("publish", tmp_path / "spec", "--roster", listed, "-o", tmp_path / "out")
    page.goto((tmp_path / "out/sheets.html").as_uri())
    first, second = page.locator("article").all_inner_texts()
    assert "Flo <b>F" in first and DEALT[2][1] in first and DEALT[3][1] not in first
    assert "Bo B" in second and DEALT[3][1] in second


def test_a_sheet_that_is_copied_from_another_variant_is_caught(tmp_path):
    assignment = load(tmp_path, EXAM)
    angle = assignment.variation.described(2)["at_q_2"].replace(" deg", "°")
    sheet = (
        f"p = [l1 c1 + l2 c12, l1 s1 + l2 s12]\nhere = [0.75 + 0.2 cos({angle}), 0.2 sin({angle})]"
    )
    folder = write_folder(tmp_path / "class", {f"{s}/answers.txt": sheet for s in (FLO, BO)})
    grader.grade_class(
        assignment, folder, tmp_path / "out", roster=roster(tmp_path, FLO, BO), jobs=1
    )
    assert totals(tmp_path / "out")[FLO] == "2"
    (pair,) = read_csv(tmp_path / "out/similar.csv")
    assert (pair["student"], pair["other"]) == (BO, FLO) and "p, here" in pair["details"]


@pytest.mark.slow
def test_validate_sees_that_a_formula_fits_every_length(tmp_path):
    said = findings(tmp_path, EXAM.partition("  - {answer: here")[0])
    assert any("Only 2 of the 4 variants" in line for line in said)
