"""A Result as a self-contained web page, or as a fragment for a notebook cell.

A page is made for every student of a class, so it is built from plain strings. `_tag` escapes
whatever is not already `_Html`, which keeps a student's text from ever becoming markup.
"""

from __future__ import annotations

import re
from collections.abc import Sequence
from functools import cache
from html import escape
from pathlib import Path

from grader.mistakes.catalogue import MISTAKES
from grader.model.result import Example, ExerciseResult, Isolation, Picture, Result, format_points
from grader.reports.pictures import draw_picture
from grader.reports.worded import for_report
from grader.wording.characters import harmless
from grader.wording.language import Language

_STATUS_WORDS = {
    "passed": "passed",
    "wrong": "wrong answer",
    "error": "error",
    "timeout": "out of time",
    "missing": "not answered",
    "forbidden": "forbidden import",
}
_PAGE_STYLE = """
:root { color-scheme: light dark; }
body { max-width: 62rem; margin: 2rem auto; padding: 0 1rem; }
header { display: flex; gap: 1em; justify-content: space-between; align-items: end; }
h1 { margin: 0; font-size: 1.6em; line-height: 1.25; overflow-wrap: anywhere; }
.kg .kg-total { margin: 0; font-size: 1.6em; font-weight: 700; white-space: nowrap; }
footer { margin-top: 1.5em; }
"""


class _Html(str):
    """Text that is already markup."""

    __slots__ = ()


def _tag(name: str, *children: str, **attributes: str) -> _Html:
    """An element. Write `class_` for `class`."""
    opening = "".join(f' {key.rstrip("_")}="{escape(text)}"' for key, text in attributes.items())
    inner = "".join(child if isinstance(child, _Html) else escape(child) for child in children)
    return _Html(f"<{name}{opening}>{inner}</{name}>")


@cache
def _style() -> str:
    return Path(__file__).with_name("report.css").read_text(encoding="utf-8")


def render_report(
    result: Result,
    *,
    heading: str = "",
    remarks: Sequence[str] = (),
    language: Language | None = None,
) -> str:
    """The whole page. `heading` is the student's name; `remarks` tell of lateness or overrides."""
    result, language = for_report(result, language)
    title = result.title or result.assignment
    student = heading or result.student
    header = _tag(
        "header",
        _tag("div", _tag("h1", _tag("bdi", title)), _tag("p", _tag("bdi", student))),
        _tag("p", _out_of(result.score, result.max_score), class_="kg-total"),
    )
    head = _tag(
        "head",
        _Html(
            '<meta charset="utf-8">'
            '<meta name="viewport" content="width=device-width, initial-scale=1">'
            '<meta http-equiv="Content-Security-Policy" '
            "content=\"default-src 'none'; style-src 'unsafe-inline'\">"
        ),
        _tag("title", f"{title}: {student}" if student else title),
        _tag("style", _Html(_style() + _PAGE_STYLE)),
    )
    main = _tag("main", _notes(remarks), *_findings(result))
    body = _tag("body", header, main, _footer(result), class_="kg")
    return _printable(f"<!DOCTYPE html>\n{_tag('html', head, body, lang='en')}\n")


def render_fragment(result: Result, *, language: Language | None = None) -> str:
    """The exercises alone, with styles that reach nothing else in the notebook."""
    result, language = for_report(result, language)
    # The other classes keep a notebook's MathJax away from dollar signs in a student's prints.
    classes = "kg tex2jax_ignore mathjax_ignore"
    return _printable(
        _tag("div", _tag("style", _Html(_style())), *_findings(result), class_=classes)
    )


def _printable(markup: str) -> str:
    return harmless(markup, keep_isolates=True)


def _out_of(score: float, max_score: float) -> str:
    return f"{format_points(score)} / {format_points(max_score)}"


def _findings(result: Result) -> list[str]:
    problem = result.problem and _tag(
        "section",
        _tag("h2", _tag("strong", "The submission could not be read")),
        _tag("p", result.problem),
        class_="kg-card",
    )
    return [problem, _notes(result.notes), *map(_exercise, result.exercises)]


def _notes(notes: Sequence[str]) -> str:
    if not notes:
        return ""
    return _tag("section", *(_tag("p", note) for note in notes), class_="kg-card kg-note")


def _exercise(exercise: ExerciseResult) -> _Html:
    passed = exercise.status == "passed"
    status = _STATUS_WORDS[exercise.status]
    if passed and exercise.form_only:
        status = "right form; the value is checked only when graded"
    if exercise.location and not passed:
        status += f" · {exercise.location}"
    parts: list[str] = [
        _tag(
            "h2",
            _tag("span", "✓" if passed else "✗", class_="kg-sign"),
            _tag("code", exercise.name),
            _tag("span", status, class_="kg-quiet"),
            _tag("span", _out_of(exercise.score, exercise.max_score), class_="kg-points"),
        )
    ]
    if exercise.mistakes:
        parts.append(_tag("p", *map(_mistake, exercise.mistakes)))
    parts += [_paragraph(finding) for finding in exercise.findings]
    if exercise.example:
        parts += _example(exercise.example, _figure(exercise.picture))
    else:
        if exercise.feedback and not exercise.findings:
            parts.append(_tag("p", exercise.feedback))
        parts.append(_figure(exercise.picture))
    return _tag("section", *parts, class_=f"kg-card kg-{exercise.status}")


def _paragraph(text: str) -> _Html:
    """A finding, with what stands between backticks set as code."""
    pieces = enumerate(re.split("`([^`\\n]+)`", text))
    return _tag("p", *(_tag("code", piece) if index % 2 else piece for index, piece in pieces))


def _mistake(name: str) -> _Html:
    """Its title, or the id alone where it is a custom task's own."""
    title = str(MISTAKES[name].title) if name in MISTAKES else name
    return _tag("span", title, class_="kg-mistake", title=name)


def _figure(picture: Picture | None) -> str:
    drawn = draw_picture(picture) if picture else None
    if drawn is None:
        return ""
    svg, caption = drawn
    return _tag("figure", _Html(svg), _tag("figcaption", caption, class_="kg-quiet"))


def _example(example: Example, figure: str) -> list[str]:
    marked = any(map(any, example.wrong))
    sides = [
        _values("yours (boxed: wrong)" if marked else "yours", example.yours, example.wrong),
        _values(example.expected_label, example.expected, []),
    ]
    parts: list[str] = [
        _tag("div", "Try this call:", class_="kg-quiet"),
        _tag("pre", example.call),
        _tag("div", *sides, figure, class_="kg-sides"),
    ]
    if example.printed:
        parts += [_tag("div", "It printed:", class_="kg-quiet"), _tag("pre", example.printed)]
    return parts


def _values(label: str, rows: list[list[str]], wrong: list[list[bool]]) -> str:
    if not rows:
        return ""
    marks = {(i, j) for i, row in enumerate(wrong) for j, is_wrong in enumerate(row) if is_wrong}
    lines = []
    for i, row in enumerate(rows):
        cells = (
            _tag("td", _tag("mark", cell, title="wrong") if (i, j) in marks else cell)
            for j, cell in enumerate(row)
        )
        lines.append(_tag("tr", *cells))
    table = _tag("table", *lines, class_="kg-values")
    return _tag("div", _tag("div", label, class_="kg-quiet"), table)


def _isolation(isolation: Isolation) -> str:
    means = f" ({', '.join(isolation.means)})" if isolation.means else ""
    lacking = f" Not in force: {'; '.join(isolation.lacking)}." if isolation.lacking else ""
    return f"Isolation: {isolation.level}{means}.{lacking}"


def _footer(result: Result) -> _Html:
    sentences = [
        "This check ran the practice cases only." if result.practice else "",
        f"Graded file: {result.graded_file}." if result.graded_file else "",
        _isolation(result.isolation),
        f"kinegrade {result.version}".strip() + ".",
    ]
    return _tag("footer", " ".join(filter(None, sentences)), class_="kg-quiet")
