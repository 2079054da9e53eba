"""A Result as a self-contained web page, or as a fragment for a notebook cell."""

from __future__ import annotations

from collections.abc import Sequence
from functools import lru_cache, partial
from pathlib import Path

import jinja2

from grader.model.result import Result
from grader.reports import labels
from grader.reports.pictures import draw_picture
from grader.reports.worded import for_report
from grader.wording.characters import harmless
from grader.wording.language import Language
from grader.wording.messages import Text
from grader.wording.templating import environment
from grader.wording.titles import render_title


def render_report(
    result: Result,
    *,
    heading: str = "",
    remarks: Sequence[Text] = (),
    language: Language | None = None,
) -> str:
    """The whole page. `heading` is the student's name; `remarks` tell of lateness or overrides."""
    student = heading or result.student
    return _render("report.html.j2", result, language, student=student, remarks=remarks)


def render_fragment(result: Result, *, language: Language | None = None) -> str:
    """The exercises alone, with styles that reach nothing else in the notebook."""
    return _render("fragment.html.j2", result, language)


def _render(template: str, result: Result, language: Language | None, **values: object) -> str:
    result, language = for_report(result, language)
    return harmless(_templates(language).get_template(template).render(result=result, **values))


def _typeset(latex: str) -> str:
    from grader.wording.mathml import to_mathml  # slow to import, and few reports hold formulas

    return to_mathml(latex, block=True)


@lru_cache(maxsize=4)  # a class compiles the templates once
def _templates(language: Language) -> jinja2.Environment:
    made = environment(jinja2.FileSystemLoader(Path(__file__).with_name("templates")), language)
    made.trim_blocks = made.lstrip_blocks = True
    made.filters["with_maths"] = render_title
    made.globals.update(
        labels=labels, typeset=_typeset, draw_picture=partial(draw_picture, language=language)
    )
    return made
