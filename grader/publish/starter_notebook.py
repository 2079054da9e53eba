"""The starter notebook: for each exercise its figure, statement, stub and check."""

from __future__ import annotations

import posixpath
import re
from collections.abc import Iterator, Mapping
from html import escape
from typing import Any
from urllib.parse import unquote

import nbformat

from grader.figures import mechanism_figure, robot_figure
from grader.model.key import Key, Question
from grader.model.robots import MechanismSpec, RobotSpec
from grader.publish.handout_tables import asks_for_link_frames, mechanism_markdown, robot_markdown
from grader.publish.markdown import data_uri, direction_of
from grader.publish.stubs import points_text
from grader.publish.templates import markdown, python
from grader.spec.assignment import Assignment, Exercise

CHECK_TAG = "kinegrade-check"

Cell = dict[str, Any]

_HOW_TO = (
    "Fill in each function, run its cell, then run the `check` cell below it. "
    "`check(f, debug=True)` opens a failing case in the debugger.\n\n"
    "The grade runs the saved notebook from top to bottom, on hidden cases too. Before you hand "
    "it in, restart the kernel and run all cells."
)
_SET_UP = (
    "# The first time, remove the # from the next line to install the checks.\n"
    "# %pip install -q -r requirements.txt\n"
    "from grader import check"
)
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
    return f'<div dir="rtl">\n\n{shown}\n\n</div>' if direction_of(words) == "rtl" else shown


def _subject_cells(assignment: Assignment, subject: RobotSpec | MechanismSpec) -> Iterator[Cell]:
    if isinstance(subject, RobotSpec):
        text = robot_markdown(assignment, subject)
    else:
        text = mechanism_markdown(assignment, subject)
    if subject.image:
        figure = _image(subject.image, assignment.files[subject.image], subject.title)
    else:
        drawn = (
            robot_figure(subject, link_frames=asks_for_link_frames(assignment, subject))
            if isinstance(subject, RobotSpec)
            else mechanism_figure(subject)
        )
        figure = _image("figure.svg", drawn.encode(), subject.title)
    yield _text(f"## {markdown(subject.title)}", figure)
    if text:
        yield _text(_prose(text, assignment.files))


def _contract(exercise: Exercise, question: Question) -> str:
    """What a stub's docstring would say, for an exercise that has none."""
    said = markdown(
        " ".join([f"{question.returns.text}.", *map(str, question.returns.conventions)])
    )
    return f"In `{exercise.name}`, write {said}" if question.urdf else f"The answer is {said}"


def _cells(assignment: Assignment, key: Key, stubs: Mapping[str, str]) -> Iterator[Cell]:
    files = assignment.files
    yield _text(f"# {markdown(assignment.title)}", _prose(assignment.statement, files), _HOW_TO)
    yield _code(_SET_UP, CHECK_TAG)
    yield _code("import numpy as np")
    introduced = set()
    pairs = zip(assignment.exercises, key.exercises, strict=True)
    for number, (exercise, keyed) in enumerate(pairs, start=1):
        subject = exercise.setup.mechanism or exercise.setup.robot
        if subject and subject not in introduced:
            introduced.add(subject)
            yield from _subject_cells(assignment, subject)
        stub = stubs.get(exercise.name)
        yield _text(
            f"### {number}. {markdown(exercise.title)} ({points_text(exercise.points)})",
            _prose(exercise.statement, files),
            "" if stub else _contract(exercise, keyed.question),
        )
        if not exercise.task.grades_file:
            yield _code(stub or "# Your code.")
        yield _code(f"check({exercise.name if stub else python(exercise.name)})", CHECK_TAG)
