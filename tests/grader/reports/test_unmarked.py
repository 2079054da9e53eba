"""An exercise that waits for a person is never a zero, in any report."""

import json
from xml.etree import ElementTree

import click
import pytest
from msgspec.structs import replace

from grader.model.result import ExerciseResult, Result
from grader.reports.html import render_report
from grader.reports.platforms import github, gradescope, junit, prairielearn
from grader.reports.platforms.delivery import Delivery
from grader.reports.terminal import render_terminal
from tests.grader.export import formats

TIP = ExerciseResult(name="tip", status="wrong", score=3.0, max_score=4.0)
PROOF = ExerciseResult(name="proof", status="unmarked", score=0.0, max_score=6.0, manual=True)
HELD = replace(PROOF, manual=False, reason="It needs a toolbox.")


def result_of(*exercises, practice=False):
    return Result(
        assignment="arm",
        student="ann",
        score=sum(exercise.score for exercise in exercises),
        max_score=sum(exercise.max_score for exercise in exercises),
        exercises=list(exercises),
        unmarked=["proof"],
        practice=practice,
    )


@pytest.mark.parametrize("render", [render_terminal, render_report, github.render_summary])
def test_a_report_has_no_total_and_no_zero(render):
    text = click.unstyle(render(result_of(TIP, HELD)))
    assert "No total yet" in text and "A person must still mark" in text and "3 / 4" in text
    assert "0 / 6" not in text and "3 / 10" not in text and "toolbox" not in text


def test_a_title_has_its_maths_typeset_and_stays_text():
    page = render_report(replace(result_of(TIP, PROOF), title="<i> and $J^T$"))
    assert "<h1><bdi>&lt;i&gt; and <math" in page


def test_a_practice_score_leaves_it_out():
    text = click.unstyle(render_terminal(result_of(TIP, PROOF, practice=True)))
    assert "Practice score: 3 / 4" in text and "A person must still mark proof." in text


def test_gradescope_gets_the_automatic_part_and_a_note():
    document = json.loads(gradescope.render(result_of(TIP, HELD)))
    assert document["score"] == 3 and "must still mark proof" in document["output"]
    assert not {"score", "status"} & document["tests"][1].keys()
    assert document["extra_data"] == {"unmarked": ["proof: It needs a toolbox."]}


def test_prairielearn_gets_the_share_of_its_automatic_points():
    assert json.loads(prairielearn.render(result_of(TIP, PROOF)))["score"] == 3 / 4
    assert json.loads(prairielearn.render(result_of(TIP, HELD)))["score"] == 3 / 10
    assert json.loads(prairielearn.render(result_of(HELD)))["gradable"] is False


def test_ci_skips_it_and_has_no_score():
    result = result_of(replace(TIP, status="passed", score=4.0), PROOF)
    root = ElementTree.fromstring(junit.render([result]))
    assert root.get("failures") == "0" and len(root.findall(".//skipped")) == 1
    assert root.find(".//property[@name='score']") is None
    assert not any(line.startswith("::error") for line in github.annotations(result))


@pytest.mark.parametrize("practice", [False, True])
def test_classroom50_gets_only_a_practice_score(tmp_path, monkeypatch, practice):
    for name, value in formats.CLASSROOM50_VARIABLES.items():
        monkeypatch.setenv(name, value)
    Delivery(classroom50=tmp_path / "out.json").deliver(result_of(TIP, PROOF, practice=practice))
    assert (tmp_path / "out.json").exists() == practice
