from grader.course.concerns import Concern
from grader.course.marks import Cell, Row
from grader.course.page import render_class_page
from tests.grader.course.classes import OUTLINE, write

MARKUP = "</script><img src=x onerror=alert(1)>"
TIPS = [
    Cell(4.0, "passed", (), "", ""),
    Cell(0.0, "wrong", ("degrees-input",), "", ""),
    Cell(0.0, "wrong", ("degrees-input", "own-slip"), "", ""),
    Cell(2.0, "wrong", (), "f1", f"Only x is right. {MARKUP}"),
]


def example_rows(size):
    """Students take the four TIPS in turn; all have the Jacobian right. One more is missing."""
    rows = []
    for number in range(size):
        tip = TIPS[number % 4]
        cells = (tip, Cell(6.0, "passed", (), "", ""))
        name = {1: "Jiří Dvořák", 2: MARKUP}.get(number, f"Student {number}")
        rows.append(
            Row(student=f"s#{number}", name=name, state="graded", score=6 + tip.score, cells=cells)
        )
    missing = (Concern("missing", "Nothing was handed in."),)
    return [*rows, Row(student="absent", name="", state="missing", score=None, concerns=missing)]


def show(page, tmp_path, rows):
    page.goto(write(tmp_path / "index.html", render_class_page(OUTLINE, rows)).as_uri())


def column(page, number):
    return page.locator(f"tbody td:nth-child({number})").all_inner_texts()


def test_the_figures_and_what_to_teach_again(page, tmp_path):
    show(page, tmp_path, example_rows(12))
    assert page.locator(".tiles dd").all_inner_texts() == ["13", "7.5 / 10", "7 / 10", "3 23%", "0"]
    assert len({tile.bounding_box()["y"] for tile in page.locator(".tiles dd").all()}) == 1
    assert page.locator(".column span").all_inner_texts() == [*[""] * 6, "6", "", "3", "", "3"]
    assert page.locator(".rates b").all_inner_texts() == ["25%", "100%"]
    titles = page.locator("#mistakes h3").all_inner_texts()
    assert titles == ["Angles read as degrees tip", "Own slip tip"]
    assert "A custom hint." in page.inner_text("#mistakes")
    assert page.locator(".share b").all_inner_texts() == ["6", "3", "3"]
    assert page.locator("#mistakes .who a").all_inner_texts()[:2] == ["Jiří Dvořák", MARKUP]
    assert page.locator("img").count() == 0

    page.click("#groups button")
    assert column(page, 1) == ["Student 3 s#3", "Student 7 s#7", "Student 11 s#11"]
    page.click(".attention button")
    assert column(page, 1) == ["absent"]


def test_five_thousand_students_can_be_sorted_searched_and_opened(page, tmp_path):
    write(tmp_path / "students" / "s#1" / "feedback.html", "<h1>report</h1>")
    show(page, tmp_path, example_rows(5000))
    assert (tmp_path / "index.html").stat().st_size < 600_000
    assert page.locator("*").count() < 2000

    page.click("[data-sort=total]")
    assert set(column(page, 2)) == {"6"}
    page.click("[data-sort=total]")
    assert set(column(page, 2)) == {"10"}
    page.click("#next")
    assert page.inner_text("#range") == "101–200 of 5,001"
    page.click("[data-topic='1']")
    assert page.inner_text("#count") == "1,250 of 5,001"
    page.click("#topic")
    page.fill("#search", "dvorak JIRI")
    assert column(page, 1) == ["Jiří Dvořák s#1"]
    page.click("tbody a")
    assert page.inner_text("h1") == "report"


def test_a_class_with_no_scores(page, tmp_path):
    show(page, tmp_path, example_rows(0))
    assert column(page, 2) == ["–"]
    assert "Nobody made a mistake" in page.inner_text("#mistakes")
