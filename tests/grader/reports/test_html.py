import math
import re
import subprocess
import sys
from xml.etree import ElementTree

import pytest

from grader.grading import Grader
from grader.keys.build import build_key
from grader.model.result import Example, ExerciseResult, Isolation, Picture, Result
from grader.reports.html import render_fragment, render_report
from grader.reports.pictures import draw_picture
from grader.spec import load_assignment

ARM = [[0, 0, 0], [1, 0, 0], [1, 1, 0]]
KINDS = ["tip", "frame", "arrows", "ellipses", "polygons", "arm"]
MARKUP = '</pre></td><img src=x onerror="document.title=1"><b>$x$ & ü</b>'


def picture(kind, yours, expected, *, planar=True, skeleton=ARM, labels=("q1", "q2")):
    return Picture(
        kind=kind,
        planar=planar,
        skeleton=skeleton,
        joints=skeleton[:2],
        yours=yours,
        expected=expected,
        labels=list(labels),
    )


def result_with(text="text"):
    wrong = ExerciseResult(
        name=text,
        status="wrong",
        score=1.5,
        max_score=3,
        mistakes=[text],
        findings=[text],
        location=text,
        example=Example(
            call=text,
            yours=[["1.0", "2.5"], [text, "4.0"]],
            expected=[["1.0", "2.0"], ["3.0", "4.0"]],
            wrong=[[False, True], [False, False]],
            expected_label=text,
            printed=text,
        ),
        picture=picture("arrows", [[1, 0, 0]], [[0, 1, 0]], labels=[text]),
    )
    return Result(
        assignment="arm",
        title=text,
        student="s1",
        score=3.5,
        max_score=5,
        exercises=[ExerciseResult(name="fk", status="passed", score=2, max_score=2), wrong],
        notes=[text],
        problem=text,
        graded_file=text,
        isolation=Isolation(level="portable", lacking=["no network"]),
    )


def test_the_page_shows_scores_remarks_and_isolation():
    html = render_report(result_with(), heading="Žofie", remarks=["Two days late."])
    for shown in ("3.5 / 5", "2 / 2", "1.5 / 3", "Žofie", "Two days late.", "no network"):
        assert shown in html


def test_only_wrong_cells_are_marked():
    assert re.findall(r"<mark[^>]*>(.*?)</mark>", render_report(result_with())) == ["2.5"]


def test_unprintable_text_can_be_saved():
    html = render_report(result_with("a\0\ud800b"))
    assert "a??b" in html.encode("utf-8").decode()


def test_the_fragment_styles_nothing_outside_itself():
    (style,) = re.findall(r"<style>(.*?)</style>", render_fragment(result_with()), re.S)
    rules = re.findall(r"([^{}]+)\{", re.sub(r"/\*.*?\*/", "", style))
    assert rules
    assert all(part.strip().startswith(".kg") for rule in rules for part in rule.split(","))


def test_a_report_needs_no_heavy_import():
    code = "import sys, grader.reports.html; print(*sys.modules)"
    loaded = subprocess.run([sys.executable, "-c", code], capture_output=True, text=True).stdout
    assert "grader.model.result" in loaded.split()
    assert not {"numpy", "reference", "grader.spec", "grader.tasks"} & set(loaded.split())


@pytest.mark.parametrize("kind", KINDS)
@pytest.mark.parametrize("planar", [True, False])
def test_pictures_stay_on_the_page_whatever_the_values(kind, planar):
    expected = [[1, 1, 0], [0, 1, 0], [-1, 0, 0], [0, 0, 1]]
    for value in (0, 1e-300, 0.5, -1e6, 1e99, 1e308, math.inf, math.nan):
        for skeleton in (ARM, [[0, 0, 0]]):
            yours = [[value, -value, value]] * 4
            svg, _ = draw_picture(picture(kind, yours, expected, planar=planar, skeleton=skeleton))
            assert not re.search("nan|inf", svg)
            assert max(abs(float(n)) for n in re.findall(r'(?<=[M ,"])-?[\d.]+', svg)) < 700


def test_a_tip_is_drawn_where_it_is():
    svg, _ = draw_picture(picture("tip", [[0, 1, 0]], [[1, 1, 0]]))
    paths = [path.get("d") for path in ElementTree.fromstring(svg).iter("path")]
    base_x, base_y, elbow_x, _, _, tip_y = map(float, re.findall(r"[\d.]+", paths[0]))
    assert elbow_x - base_x == pytest.approx(base_y - tip_y)
    cross = [float(number) for number in re.findall(r"[\d.]+", paths[3])]
    assert cross == pytest.approx([base_x - 5, tip_y - 5, base_x + 5, tip_y + 5])


def test_a_far_point_is_said_to_be_out_of_scale():
    _, caption = draw_picture(picture("tip", [[1001, 1, 0]], [[1, 1, 0]]))
    assert "1e+03 m" in caption


def test_printed_html_shows_as_text(page):
    page.set_content(render_report(result_with(MARKUP), heading=MARKUP, remarks=[MARKUP]))
    assert page.locator("img, b, script").count() == 0
    assert page.locator("pre").all_inner_texts() == [MARKUP, MARKUP]
    assert page.title() == f"{MARKUP}: {MARKUP}"


def test_the_fragment_takes_the_text_colour_of_a_dark_notebook(page):
    fragment = render_fragment(result_with())
    page.set_content(f'<body style="background:#111;color:#eee">{fragment}')
    colours = page.locator("p, td, mark, pre, code").evaluate_all(
        "all => all.map(element => getComputedStyle(element).color)"
    )
    assert set(colours) == {"rgb(238, 238, 238)"}


def test_a_submission_that_prints_html_shows_it_as_text(page):
    source = f"def tip(q, l1, l2):\n    print({MARKUP!r})\n    return [l1, l2]\n"
    with Grader(build_key(load_assignment("planar-rr"), None)) as grader:
        result = grader.grade({"solution.py": source.encode()}, "s1", only=["tip"])
    page.set_content(render_report(result))
    assert page.locator("img, b, script").count() == 0
    assert page.locator("pre").last.inner_text().strip() == MARKUP
    assert page.locator("figure svg").count() == 1
