"""The starter notebook: for each exercise its figure, statement, stub and check."""

from __future__ import annotations

import posixpath
import re
from collections.abc import Iterator, Mapping
from html import escape
from typing import Any
from urllib.parse import unquote

import nbformat

from grader.model.key import Key, Question
from grader.model.symbols import SHEET
from grader.publish.answer_sheet import facts_of, paper_of
from grader.publish.handout_words import points_text
from grader.publish.markdown import data_uri, direction_of
from grader.publish.subjects import SubjectSpec, figure_svg, shows_figure, tables_markdown
from grader.publish.templates import markdown, python
from grader.spec.assignment import Assignment, Exercise
from grader.wording.characters import one_line
from grader.wording.language import Language
from grader.wording.markup import isolates_as_spans, markdown_text
from grader.wording.messages import Text, message

CHECK_TAG = "kinegrade-check"

Cell = dict[str, Any]

_HOW_TO_CHECK = message(
    "Fill in each function, run its cell, then run the `check` cell below it. "
    "`check(f, debug=True)` opens a failing case in the debugger."
)
_HOW_IT_IS_GRADED = message(
    "The grade runs the saved notebook from top to bottom, on hidden cases too. Before you hand "
    "it in, restart the kernel and run all cells."
)
_HOW_TO_INSTALL = message("The first time, remove the # from the next line to install the checks.")
_SET_UP = "# %pip install -q -r requirements.txt\nfrom kinegrade import check"
_PIECES = re.compile(
    r"(?P<kept>^ *(?P<fence>```|~~~).*?^ *(?P=fence)|(?P<ticks>`+)[^`].*?(?P=ticks)|\\."
    r"|\$\$.+?\$\$|\$[^$\s][^$]*(?<!\s)\$|<(?:https?|mailto):[^\s<>]*>)"
    r"|!\[(?P<alt>[^\]]*)\]\(\s*(?:<(?P<bracketed>[^>]+)>|(?P<path>[^\s)]+))[^)]*\)"
    r"|<(?=[A-Za-z/!?])",
    re.DOTALL | re.MULTILINE,
)


def starter_notebook(assignment: Assignment, key: Key, stubs: Mapping[str, str]) -> str:
    """The notebook's text. `stubs` holds the source of each function that has one."""
    cells = list(_cells(assignment, key, stubs))
    for number, cell in enumerate(cells, start=1):
        cell["id"] = f"cell-{number}"
    kernel = {"display_name": "Python 3", "language": "python", "name": "python3"}
    metadata = {"kernelspec": kernel, "language_info": {"name": "python"}}
    content = {"cells": cells, "metadata": metadata, "nbformat": 4, "nbformat_minor": 5}
    return f"{nbformat.writes(nbformat.from_dict(content))}\n"  # type: ignore[no-untyped-call]


def _text(*blocks: str) -> Cell:
    return {"cell_type": "markdown", "metadata": {}, "source": "\n\n".join(filter(None, blocks))}


def _code(source: str, *tags: str) -> Cell:
    metadata = {"tags": list(tags)} if tags else {}
    blank: Cell = {"execution_count": None, "outputs": []}
    return {"cell_type": "code", "metadata": metadata, "source": source.rstrip("\n"), **blank}


def _image(name: str, content: bytes, alt: str) -> str:
    # Jupyter shows no SVG attachment, and a file beside the notebook is lost on upload.
    return f'<img alt="{escape(" ".join(alt.split()))}" src="{escape(data_uri(name, content))}">'


def _prose(text: str, files: Mapping[str, bytes]) -> str:
    """An instructor's Markdown as the handout shows it: images embedded, and HTML as text."""

    def rewritten(piece: re.Match[str]) -> str:
        if piece["kept"]:
            return piece[0]
        if piece["alt"] is None:
            return "&lt;"
        name = posixpath.normpath(unquote(piece["bracketed"] or piece["path"]))
        return _image(name, files[name], piece["alt"]) if name in files else piece[0]

    shown = _PIECES.sub(rewritten, text)
    words = re.sub(r"\$[^$]*\$|`[^`]*`|^\|.*", "", text, flags=re.MULTILINE)
    return _directed(shown, direction_of(words))


def _directed(text: str, direction: str) -> str:
    if direction == "ltr":
        return text
    return f'<div dir="rtl">\n\n{isolates_as_spans(text)}\n\n</div>'


def _paragraph(language: Language, *sentences: Text) -> str:
    worded = " ".join(map(language.say, sentences))
    return _directed(markdown_text(" ".join(worded.split())), language.direction)


def _heading(level: int, text: str, language: Language) -> str:
    return _directed(f"{'#' * level} {text}", language.direction)


def _comment(text: Text, language: Language) -> str:
    return f"# {one_line(language.say(text))}"


def _subject_cells(assignment: Assignment, spec: SubjectSpec, language: Language) -> Iterator[Cell]:
    if not shows_figure(spec):
        figure = ""
    elif spec.image:
        figure = _image(spec.image, assignment.files[spec.image], spec.title)
    else:
        figure = _image("figure.svg", figure_svg(assignment, spec, language).encode(), spec.title)
    yield _text(_heading(2, markdown(spec.title), language), figure)
    tables = _directed(tables_markdown(assignment, spec, language), language.direction)
    yield _text(_prose(spec.description.strip(), assignment.files), tables)


def _contract(exercise: Exercise, question: Question, language: Language) -> str:
    """What a stub's docstring would say, for an exercise that has none."""
    returns = question.returns
    if exercise.task.grades_file:
        asked = message("In `{file}`, write {answer}.", file=exercise.name, answer=returns.text)
    else:
        asked = message("The answer is {answer}.", answer=returns.text)
    paper = paper_of(exercise, question)
    said = _paragraph(language, asked, *returns.conventions, *(facts_of(paper) if paper else ()))
    choices = [
        f"({letter}) {_prose(text, {})}" for letter, text in (paper.choices if paper else ())
    ]
    return "\n\n".join([*choices, said])


def _cells(assignment: Assignment, key: Key, stubs: Mapping[str, str]) -> Iterator[Cell]:
    files, language = assignment.files, key.language
    yield _text(
        _heading(1, markdown(assignment.title), language),
        _prose(assignment.statement, files),
        _paragraph(language, _HOW_TO_CHECK),
        _paragraph(language, _HOW_IT_IS_GRADED),
    )
    yield _code(f"{_comment(_HOW_TO_INSTALL, language)}\n{_SET_UP}", CHECK_TAG)
    yield _code("import numpy as np")
    introduced = set()
    pairs = zip(assignment.exercises, key.exercises, strict=True)
    for number, (exercise, keyed) in enumerate(pairs, start=1):
        subject = exercise.setup.mechanism or exercise.setup.robot
        if subject and subject not in introduced:
            introduced.add(subject)
            yield from _subject_cells(assignment, subject, language)
        stub, points = stubs.get(exercise.name), language.say(points_text(exercise.points))
        label = markdown(exercise.label or str(number))
        yield _text(
            _heading(3, f"{label}. {markdown(exercise.title)} ({markdown(points)})", language),
            _prose(exercise.statement, files),
            "" if stub else _contract(exercise, keyed.question, language),
        )
        if exercise.task.by_hand:
            yield _text(_paragraph(language, message("Your answer.")))
            continue
        if exercise.is_answer:
            where = message(
                "Answer in {file}, or give the variable {name} here.",
                file=SHEET,
                name=exercise.name,
            )
            yield _code(_comment(where, language))
        elif not exercise.task.grades_file:
            yield _code(stub or _comment(message("Your code."), language))
        checked = exercise.name if stub and not exercise.call else python(exercise.name)
        yield _code(f"check({checked})", CHECK_TAG)
