"""A handout, a bundle and hints that do not give the answer away."""

import io
import json
import re
import zipfile

import numpy as np
import pytest

from grader.errors import InputError
from grader.grading import Grader
from grader.keys.build import build_key
from grader.keys.file import key_to_bytes
from grader.publish.bundle import visible_files
from grader.publish.subjects import tables_markdown
from grader.reports.platforms import gradescope, prairielearn
from grader.spec import assignment_from_files, load_assignment
from grader.spec.loader import shipped_ids
from grader.wording.language import ENGLISH
from tests.grader.figures.labels import label_faults

CHAIN = "chain: Rz(q1) Tx(0.437) Rz(q2) Tx(0.291), space: xy"
TIP = """\
from math import cos, sin
def tip(q):
    a, b = q[0], q[0] + q[1]
    return [{0} * cos(a) + 0.291 * cos(b), {0} * sin(a) + 0.291 * sin(b)]
"""


def spec(robot=CHAIN, exercise="function: tip, task: position", top=""):
    text = f"id: a\n{top}\nrobots:\n  arm: {{{robot}}}\nexercises:\n  - {{{exercise}}}\n"
    return assignment_from_files({"a.yaml": text.encode()}, "a.yaml")


def published(assignment):
    files = visible_files(assignment, build_key(assignment, None), None)
    return {name: content.decode() for name, content in files.items()}


def words_for(robot):
    assignment = spec(robot)
    return tables_markdown(assignment, assignment.robots["arm"], ENGLISH)


def graded(assignment, code, seed="1"):
    with Grader(build_key(assignment, seed)) as grader:
        return grader.grade({"solution.py": code.encode()}, "ann")


def test_the_figure_alone_comes_without_the_joints():
    text = words_for(f"{CHAIN}, show: [figure]")
    assert "0.437" not in text and "Limits" in text and "parallel to the base axes." in text
    assert "0.437" in words_for(CHAIN)


@pytest.mark.parametrize(
    ("chain", "fact"),
    [
        ("Rz(q1) Tx(0.4) Rz(30 deg) Tx(0.3) Rz(q2) Tx(0.2)", "30"),
        ("Rz(q1) Tz(0.4) Rx(40 deg) Rz(q2) Tx(0.3)", "The axis of"),
        ("Rz(q1) Tx(0.4) Ty(0.003) Rz(q2) Tx(0.3)", "0.003"),
        ("Rz(q1) Tz(0.05*q1) Tx(0.4)", "0.05"),
        ("Rz(q1) Tx(0.4) Rz(25 deg)", "tool frame"),
    ],
)
def test_what_a_figure_cannot_show_is_said(chain, fact):
    assert fact in words_for(f"chain: {chain}, show: figure").partition("except as follows")[2]


@pytest.mark.parametrize("length", ["0.5", "0", "-0.437"])
def test_no_hint_quotes_a_length_that_is_not_shown(length):
    shown, hidden = (
        graded(spec(robot), TIP.format(length)).exercises[0]
        for robot in (CHAIN, f"{CHAIN}, show: []")
    )
    assert shown.mistakes == hidden.mistakes != []
    assert "0.437" in " ".join(shown.findings) and "0.437" not in " ".join(hidden.findings)


def test_an_example_can_be_left_out():
    assert "gives" in published(spec())["solution.py"]
    files = published(spec(exercise="function: tip, task: position, show_example: false"))
    assert not any("gives" in files[name] for name in ("solution.py", "handout.html"))


def test_an_exam_checks_the_form_and_grades_as_usual():
    exam = spec(top="practice: false")
    assert "gives" not in published(exam)["handout.html"]
    for length in ("0.437", "0.5"):
        assert graded(exam, TIP.format(length), None).exercises[0].form_only
    assert graded(exam, "def tip(q): return [1, 2, 3]", None).exercises[0].status == "wrong"
    assert graded(exam, TIP.format(0.437)).score == 1
    wrong = graded(exam, TIP.format(0.5))
    assert json.loads(gradescope.render(wrong))["visibility"] == "after_published"
    assert json.loads(prairielearn.render(wrong))["tests"] == []


def test_an_exams_key_holds_no_robot_answer_or_graded_case():
    def holds(assignment, number):
        archive = zipfile.ZipFile(io.BytesIO(key_to_bytes(build_key(assignment, None))))
        content = b"".join(map(archive.read, archive.namelist()))
        return any(np.array(number, order).tobytes() in content for order in ("<f8", ">f8"))

    exam = spec(top="practice: false")
    cases = build_key(exam, "1").exercises[0].question.cases
    for number in (0.437, cases.raw[0, 0], cases.inputs[0][0]):
        assert holds(spec(), number) and not holds(exam, number)


@pytest.mark.slow
@pytest.mark.parametrize("name", shipped_ids())
def test_every_shipped_solution_has_the_right_form_in_an_exam(name):
    usual = load_assignment(name)
    files = {**usual.files, usual.spec_name: usual.files[usual.spec_name] + b"\npractice: false\n"}
    with Grader(build_key(assignment_from_files(files, usual.spec_name), None)) as grader:
        result = grader.grade(usual.solution_files(), "ann")
    assert [e.name for e in result.exercises if not (e.form_only or e.manual)] == []


def test_the_handout_has_author_date_labels_rubric_and_maths():
    top = "title: The matrix $J^T$ for <b>, at $5 or $6\nauthor: Lab <3\ndue: 2027-01-15"
    exercise = "answer: why, task: manual, label: 2b, rubric: {Rank of $J$: 1.5, Sketch: 1}"
    assignment = spec(exercise=exercise, top=top)
    page = published(assignment)["handout.html"]
    heading = re.search("<h1>.*</h1>", page)[0]
    assert heading.count("<math") == 1 and "&lt;b&gt;, at $5 or $6" in heading
    assert all(text in page for text in ("Lab &lt;3", "2027-01-15", ">2b<", "1.5 points", "<svg"))
    assert assignment.max_score == 2.5


@pytest.mark.parametrize(
    ("robot", "exercise", "cause"),
    [
        (f"{CHAIN}, show: [figur]", "function: f, task: pose", 'Did you mean "figure"'),
        (f"{CHAIN}, show: [table]", "function: f, task: pose", "would show nothing"),
        (CHAIN, "function: f, task: pose, rubric: {A: 1}", "goes with the task manual"),
        (CHAIN, "answer: a, task: manual, rubric: {A: 1}, points: 2", "adds up to 1"),
        (CHAIN, "answer: a, task: manual, rubric: {A: lots}", 'the points for "A"'),
        (CHAIN, "function: a, task: manual", '"answer"'),
    ],
)
def test_a_wrong_spec_is_told_its_cause(robot, exercise, cause):
    with pytest.raises(InputError, match=cause):
        spec(robot, exercise)


@pytest.mark.parametrize("name", ["transforms", "rotations", "spherical-rrp"])
def test_examples_have_short_numbers(name):
    assert not re.search(r"\.\d{7}", published(load_assignment(name))["solution.py"])


@pytest.mark.slow
@pytest.mark.parametrize("name", shipped_ids())
def test_nothing_is_clipped_on_a_phone(page, name):
    page.set_viewport_size({"width": 360, "height": 700})
    page.set_content(published(load_assignment(name))["handout.html"])
    too_wide = """() =>
        [...document.querySelectorAll("html, .prose, .scroll, pre, math[display=block]")]
        .filter(e => e.scrollWidth > e.clientWidth + 1)
        .map(e => e.textContent.trim().slice(0, 60))"""
    assert page.evaluate(too_wide) == [] and label_faults(page) == []
