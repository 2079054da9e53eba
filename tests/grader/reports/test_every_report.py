"""What the terminal, the page and the platforms must all show, or all leave out."""

import json
import re
from xml.etree import ElementTree

import pytest
from click import unstyle
from msgspec.structs import replace

from grader.model.result import Example, Excerpt, ExerciseResult, Picture, Result
from grader.reports.html import render_report
from grader.reports.pictures import draw_picture
from grader.reports.platforms import classroom50, github, gradescope, junit, prairielearn
from grader.reports.sketch import YOUR_ROBOT
from grader.reports.terminal import render_terminal
from grader.reports.worded import in_language
from grader.wording.catalogues import load_language
from grader.wording.messages import message
from tests.grader.export import formats

FORM_ONLY = ExerciseResult(name="bars", status="passed", score=8, max_score=8, form_only=True)
WRONG = ExerciseResult(
    name="fk",
    status="wrong",
    score=1,
    max_score=2,
    location="solution.py:3",
    suspect_lines=["arm.py:17", "arm.py:20"],
    excerpts=[Excerpt(file="arm.py", first_line=16, lines=["a", "  b < <i>", ""], marked=[17])],
)
ARM = [[0, 0, 0], [1, 0, 0], [1, 1, 0]]


def result_of(*exercises):
    return Result(
        assignment="arm",
        student="ann",
        score=sum(exercise.score for exercise in exercises),
        max_score=sum(exercise.max_score for exercise in exercises),
        exercises=list(exercises),
        practice=True,
    )


def every_report(result):
    return {
        "terminal": unstyle(render_terminal(result)),
        "page": render_report(result).partition("</head>")[2],
        "summary": github.render_summary(result),
        "annotations": "\n".join(github.annotations(result)),
        "gradescope": gradescope.render(result).decode(),
        "prairielearn": prairielearn.render(result).decode(),
        "junit": junit.render([result]).decode(),
    }


def test_a_check_of_the_form_shows_no_tick_and_no_score():
    for name, text in every_report(result_of(FORM_ONLY, WRONG)).items():
        assert "bars is left out of the score" in text, name
        assert set(re.findall(r"\d+ / \d+", text)) == {"1 / 2"}, name
        assert not re.search('✓|"passed"', text), name
    for name, text in every_report(result_of(FORM_ONLY)).items():
        assert not re.search(r"\d / \d", text), name
    whose = classroom50.identity(formats.CLASSROOM50_VARIABLES)
    recorded = formats.classroom50(classroom50.render(result_of(FORM_ONLY, WRONG), whose))
    assert (recorded.score, recorded.max_score) == (100, 200)


def test_suspect_lines_stand_in_place_of_the_functions_own():
    for name, text in every_report(result_of(WRONG)).items():
        assert "arm.py:17" in text and "arm.py:20" in text and "solution.py" not in text, name
    assert "file=arm.py,line=17::" in github.annotations(result_of(WRONG))[0]
    for name, text in every_report(result_of(replace(WRONG, suspect_lines=[]))).items():
        assert "solution.py:3" in text, name


def test_an_excerpt_shows_its_lines_with_the_suspect_marked(page):
    page.set_content(render_report(result_of(WRONG)))
    lines = page.locator(".kg-excerpt > *").evaluate_all(
        "all => all.map(line => [line.tagName, line.dataset.line, line.textContent])"
    )
    assert lines == [["SPAN", "16", "a"], ["MARK", "17", "  b < <i>"], ["SPAN", "18", ""]]


@pytest.mark.parametrize(("scale", "drawn_scale"), [(1.5, 1.5), (1000, 2.5)])
def test_the_students_robot_is_drawn_over_the_true_one(scale, drawn_scale):
    robot = [[scale * value for value in point] for point in ARM]
    picture = Picture(
        kind="arm", planar=True, skeleton=ARM, joints=[], yours=[], expected=[], your_robot=robot
    )
    svg, caption = draw_picture(picture)
    true, *others = ElementTree.fromstring(svg).iter("path")
    yours = next(path for path in others if path.get("stroke") == YOUR_ROBOT.colour)
    (base, *rest), (your_base, *your_rest) = (
        [complex(*map(float, point.split(","))) for point in path.get("d")[1:].split()]
        for path in (true, yours)
    )
    assert your_base == base
    assert your_rest == pytest.approx([base + drawn_scale * (p - base) for p in rest], abs=0.5)
    assert ("too large" in caption) == (scale != drawn_scale)
    assert ">your robot<" in svg and ">expected<" not in svg


def in_hebrew():
    own = 'msgid "Shape ({rows}, 3), not {value}."\nmsgstr "צורה ({rows}, 3) ולא {value} כאן."\n'
    language = load_language("he", own + '\nmsgid "Try:"\nmsgstr "נסו:"\n')
    said = message("Shape ({rows}, 3), not {value}.", rows=2, value=-7)
    example = Example(call="fk([1])", yours=[["1"]], expected=[["2"]])
    exercise = replace(WRONG, messages=[[said]], example=example)
    return in_language(result_of(exercise), language), language


def test_a_hebrew_page_keeps_shapes_and_signs_left_to_right(page):
    result, language = in_hebrew()
    page.set_content(render_report(result, language=language))
    from_the_left = page.locator("p:has-text('צורה')").evaluate(
        """paragraph => {
            const letters = [], walker = document.createTreeWalker(paragraph, NodeFilter.SHOW_TEXT);
            while (walker.nextNode()) [...walker.currentNode.data].forEach((letter, index) => {
                const range = new Range();
                range.setStart(walker.currentNode, index);
                range.setEnd(walker.currentNode, index + 1);
                letters.push([range.getBoundingClientRect().left, letter]);
            });
            return letters.sort((a, b) => a[0] - b[0]).map(pair => pair[1]).join("");
        }"""
    )
    assert from_the_left == f".{'כאן'[::-1]} -7 {'ולא'[::-1]} (2, 3) {'צורה'[::-1]}"


def test_hebrew_text_has_isolates_only_where_a_browser_shows_it():
    result, language = in_hebrew()
    terminal = render_terminal(result, language=language)
    [test] = json.loads(gradescope.render(result, language=language))["tests"]
    assert not re.search("[\u2066-\u2069]", terminal)
    assert "\u2067צורה \u2068(2, 3)\u2069" in test["output"]
    for text in (terminal, test["output"]):
        assert "fk([1])" in [line.strip() for line in text.splitlines()]
