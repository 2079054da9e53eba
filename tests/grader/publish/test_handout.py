import base64
import re
from xml.etree import ElementTree

import pytest

from grader.keys.build import build_key
from grader.publish.handout import render_handout
from grader.publish.markdown import render_markdown
from grader.publish.templates import Templates
from grader.spec import load_assignment, shipped_ids
from grader.wording.mathml import to_mathml
from tests.grader.figures.labels import label_faults

DRAWING = '<svg xmlns="http://www.w3.org/2000/svg" width="40" height="30"/>'
SPEC = """
format: 1
id: arm
title: '{title}'
language: {language}
statement: '{statement}'
allow_imports: [spatialmath]
forbid_imports: [scipy]
robots:
  arm:
    chain: Rz(q1) Tx(l1) Rz(q2) Tx(l2)
    params: {{l1: 0.5, l2: [0.2, 0.4]}}
    space: xy
    {more}
exercises:
  - {{function: tip, task: position, points: 1.5, tolerance: 0.002, statement: '{statement}'}}
  - {{function: size, task: jacobian_size, points: 1}}
"""


def handout(source):
    assignment = load_assignment(source)
    key = build_key(assignment, None)
    return render_handout(assignment, key, Templates(None, key.language).for_pages)


@pytest.fixture
def written(tmp_path):
    def write(title="Arm", language="en", statement="Find the tip.", more=""):
        (tmp_path / "my arm.svg").write_text(DRAWING)
        text = SPEC.format(title=title, language=language, statement=statement, more=more)
        (tmp_path / "assignment.yaml").write_text(text, encoding="utf-8")
        return handout(tmp_path)

    return write


@pytest.mark.slow
def test_every_shipped_handout_is_legible(page):
    for name in shipped_ids():
        page.set_content(handout(name))
        assert label_faults(page) == [], name
        assert page.locator(".exercise").count() == len(load_assignment(name).exercises), name
        assert page.locator(".bad-maths").count() == 0, name
        assert not re.search(r"[$`]|</|\\[a-z]+|[RT][xyz]\(-?q", page.inner_text("body")), name
        too_wide = "all => all.filter(e => e.scrollWidth > e.clientWidth + 1).map(e => e.innerText)"
        assert page.locator(".prose, .scroll").evaluate_all(too_wide) == [], name


def test_an_exercise_states_its_contract(page, written):
    page.set_content(written())
    tip, size = page.locator(".exercise").all_inner_texts()
    for stated in ("def tip(q: np.ndarray, l2: float)", "1.5 points", "0.002", "metres"):
        assert stated in tip
    rules = page.inner_text(".rules")
    assert "Also not allowed: scipy." in rules
    assert "You may use spatialmath." in rules
    assert rules.count("spatialmath") == 1
    assert "Example" in tip
    assert "Example" not in size


def test_the_example_is_right(page, written):
    page.set_content(written())
    q1, q2, l2 = map(float, re.findall(r"-?\d+\.\d+", page.inner_text("dd pre")))
    tip = 0.5 * 1j ** (q1 / 1.5707963) + l2 * 1j ** ((q1 + q2) / 1.5707963)
    shown = [float(cell) for cell in page.locator(".value td").all_inner_texts()]
    assert shown == pytest.approx([tip.real, tip.imag], abs=1e-4)


@pytest.mark.parametrize(("kind", "is_argument"), [("function", True), ("answer", False)])
def test_a_ranged_param_is_an_argument_only_of_functions(tmp_path, kind, is_argument):
    robots = "{arm: {chain: Rz(q1) Tx(l), params: {l: [0.2, 0.4]}}}"
    spec = f"id: arm\nrobots: {robots}\nexercises: [{{{kind}: p, task: position}}]"
    (tmp_path / "assignment.yaml").write_text(spec)
    text = re.sub("<[^>]*>", "", handout(tmp_path))
    assert "0.2 to 0.4 m" in text
    assert ("the argument l" in text) == is_argument


def test_html_in_a_spec_stays_text(page, written):
    markup = "<u onclick=x>a</u>"
    page.set_content(written(title=markup, statement=rf"{markup} $\text{{{markup}}}$"))
    assert page.locator("u").count() == 0
    assert page.inner_text("h1") == markup
    assert page.inner_text(".prose p").startswith(markup)


def test_images_are_embedded_and_replace_the_drawing(page, written):
    statement = "![mine](./my%20arm.svg) ![far](https://example.org/a.png)"
    page.set_content(written(statement=statement, more="image: my arm.svg"))
    source = f"data:image/svg+xml;base64,{base64.b64encode(DRAWING.encode()).decode()}"
    images = page.locator("img").evaluate_all("all => all.map(i => [i.src, i.naturalWidth])")
    assert images == [[source, 40]] * 3
    assert page.locator("svg").count() == 0


@pytest.mark.parametrize(
    ("language", "words", "direction"),
    [
        ("cs", "Určete polohu koncového bodu", "ltr"),
        ("es", "¿Dónde está la muñeca?", "ltr"),
        ("he", "חשבו את מיקום קצה הזרוע", "rtl"),
        ("ar", "احسب موضع طرف الذراع", "rtl"),  # kinegrade's own words are English here
    ],
)
def test_prose_has_its_own_direction_and_code_keeps_ours(page, written, language, words, direction):
    page.set_content(written(words, language, f"`tip(q)` $a - b$ {words}"))
    assert page.get_attribute("html", "lang") == language
    assert words in page.inner_text(".prose p")

    def directions(selector):
        return set(
            page.locator(selector).evaluate_all("a => a.map(e => getComputedStyle(e).direction)")
        )

    assert directions("h1, main > .prose p") == {direction}
    assert directions(".rules, dd") == {"rtl" if language == "he" else "ltr"}
    assert directions("code, pre, math, svg, .value") == {"ltr"}


def test_it_prints(page, written):
    page.set_content(written())
    assert 1 <= len(re.findall(rb"/Type /Page\b", page.pdf(format="A4"))) <= 3


@pytest.mark.parametrize("latex", [r"\frac{", "x^", r"\left(", r"\begin{bmatrix} a", "a & <b", "}"])
def test_bad_latex_gives_well_formed_markup(latex):
    assert ElementTree.fromstring(to_mathml(latex, block=False)).tag in ("math", "code")


def test_maths_is_mended_for_browsers():
    def tree(latex):
        return ElementTree.fromstring(to_mathml(latex, block=True))

    assert len(tree(r"\begin{bmatrix} a \\ b \end{bmatrix}^T").find(".//msup")) == 2
    assert len(tree(r"\begin{aligned} a &= b \\ c &= d \end{aligned}").findall(".//mtr")) == 2
    assert "".join(tree(r"\mathbf q \boldsymbol\tau").itertext()) == "𝐪𝝉"
    assert "href" not in to_mathml(r"\href{javascript:x}{y}", block=False)


def test_prices_are_not_maths():
    assert render_markdown("From $5 to $10.", {}) == '<p dir="ltr">From $5 to $10.</p>\n'
