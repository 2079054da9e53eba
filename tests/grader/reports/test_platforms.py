"""Each platform's format, from Results made by hand, hostile text included."""

import json
import re
from xml.etree import ElementTree

import pytest
from markdown_it import MarkdownIt

from grader.errors import InputError
from grader.model.result import ExerciseResult, Result
from grader.reports.platforms import classroom50, github, gradescope, junit, prairielearn
from tests.grader.export import formats

HOSTILE = (
    "<img src=x onerror=alert(1)> ]]> &amp; | `` ```\n```\n# big [link](x) @staff\r\n"
    "::error::forged %0A\r::add-mask::1\x00\x1b[31m\ud800\uffff"
)


def result_of(*scores, text="", student="ann"):
    exercises = [
        ExerciseResult(
            name=f"f{index}",
            status="passed" if score == most else "wrong",
            score=score,
            max_score=most,
            feedback=text,
            location="a,b::c.py:14",
        )
        for index, (score, most) in enumerate(scores)
    ]
    score, most = (round(sum(column), 2) for column in zip(*scores, strict=True))
    return Result(
        assignment="arm",
        student=student,
        score=score,
        max_score=most,
        exercises=exercises,
        notes=[text],
    )


def test_every_format_shows_the_same_score():
    # 0.29 * 100 is just under 29.
    result = result_of((0.29, 1.0), (0.33, 0.5), (2.25, 2.25), (0.0, 0.0))
    whose = classroom50.identity(formats.CLASSROOM50_VARIABLES)
    assert formats.gradescope(gradescope.render(result)).score == 2.87
    assert formats.prairielearn(prairielearn.render(result)).score == pytest.approx(2.87 / 3.75)
    recorded = formats.classroom50(classroom50.render(result, whose))
    assert (recorded.score, recorded.max_score) == (287, 375)
    assert formats.junit(junit.render([result])) == {"arm.ann": 2.87}
    assert "Score: 2.87 / 3.75" in github.render_summary(result)
    assert github.annotations(result)[-1].endswith("::Score: 2.87 / 3.75")


def test_an_assignment_without_points_has_a_valid_share():
    assert formats.prairielearn(prairielearn.render(result_of((0.0, 0.0)))).score == 1


def test_text_stays_text_in_xml():
    data = junit.render([result_of((0, 1), text=HOSTILE, student=HOSTILE)], {HOSTILE: HOSTILE})
    formats.junit(data)
    root = ElementTree.fromstring(data)
    assert root.find(".//img") is None
    assert "<img src=x onerror=alert(1)> ]]> &amp;" in root.find(".//failure").text
    assert (root.get("failures"), root.get("errors")) == ("1", "1")


def test_text_stays_text_in_markdown():
    cells = [[github.code(HOSTILE), github.code("a\\|b`")]]
    markdown = github.render_summary(result_of((0, 1), text=HOSTILE))
    html = MarkdownIt().enable("table").render(f"{markdown}\n{github.table('ab', cells)}")
    outside_code = re.sub(r"<code.*?</code>", "", html, flags=re.DOTALL)
    assert not re.search("img|big|link|@staff|forged", outside_code)
    assert html.count("&lt;img src=x") == 3


def test_text_stays_text_in_workflow_commands():
    log = "\n".join(github.annotations(result_of((0, 1), text=HOSTILE)))
    error, notice = formats.workflow_commands(f"{log}\n{github.inert('::error::forged')}")
    assert error.properties == {"title": "f0 0 / 1", "file": "a,b::c.py", "line": "14"}
    assert "\n::error::forged %0A" in error.message
    assert notice.name == "notice"


def test_json_holds_no_terminal_code_or_null():
    result = result_of((0, 1), text=HOSTILE)
    for data in (gradescope.render(result), prairielearn.render(result)):
        [test] = json.loads(data)["tests"]
        assert "<img" in test["output"]
        assert test["output"].replace("\n", "").isprintable()


@pytest.mark.parametrize("count", [2, 200])
@pytest.mark.parametrize("character", ['"', "\x01", "\n", "🤖", "`", "&"])
def test_huge_feedback_stays_within_each_limit(character, count):
    result = result_of(*[(0.5, 1.0)] * count, text=character * (1_100_000 // count))
    assert formats.prairielearn(prairielearn.render(result)).score == 0.5
    assert len(classroom50.render_release(result)) <= 125_000


def test_classroom50_names_the_variables_that_it_lacks():
    with pytest.raises(InputError, match="SUBMISSION_TAG, COMMIT_URL, RELEASE_URL"):
        classroom50.identity({"CLASSROOM": "robots", "ASSIGNMENT": "arm"})
