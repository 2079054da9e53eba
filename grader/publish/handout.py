"""handout.html: everything a student needs to solve the assignment, on one offline page."""

from __future__ import annotations

import re
from dataclasses import dataclass

import jinja2
from markupsafe import Markup, escape

from grader.compare.display import Grid, listing, worked_example
from grader.figures import mechanism_figure, robot_figure
from grader.model.key import Key, Question
from grader.model.result import format_points
from grader.model.robots import MechanismSpec, RobotSpec
from grader.publish.handout_tables import (
    asks_for_link_frames,
    mechanism_markdown,
    mechanism_tables,
    robot_markdown,
    robot_tables,
)
from grader.publish.markdown import data_uri, direction_of, render_markdown
from grader.sandbox.runtime.imports import is_banned
from grader.sources.python import call_text
from grader.spec.assignment import Assignment, Exercise

__all__ = ["mechanism_markdown", "render_handout", "robot_markdown"]

_RIGHT_TO_LEFT = ("ar", "ckb", "dv", "fa", "he", "ps", "sd", "ug", "ur", "yi")
_WELL_KNOWN = ("roboticstoolbox", "spatialmath", "modern_robotics", "pinocchio")


@dataclass(frozen=True)
class Subject:
    """A robot or a mechanism, as the template shows it."""

    anchor: str
    title: str
    description: Markup
    figure: Markup
    tables: Markup
    is_mechanism: bool


@dataclass(frozen=True)
class Section:
    """An exercise, as the template shows it."""

    number: int
    title: str
    points: str
    statement: Markup
    question: Question
    signature: str  # empty where a file is graded
    tolerance: str
    example: tuple[str, list[Grid]] | None  # a call, and the matrices that it returns
    subject: Subject | None
    introduces_subject: bool  # no earlier exercise uses it


def render_handout(assignment: Assignment, key: Key, environment: jinja2.Environment) -> str:
    """The page, from the template "handout.html.j2" of `environment`."""
    question = {exercise.question.name: exercise.question for exercise in key.exercises}
    subjects: dict[RobotSpec | MechanismSpec | None, Subject] = {}
    sections = []
    for number, exercise in enumerate(assignment.exercises, start=1):
        spec = None if exercise.task.needs == "nothing" else _spec_of(exercise)
        is_new = spec not in subjects
        if spec and is_new:
            subjects[spec] = _subject(assignment, spec, f"figure-{len(subjects) + 1}")
        own = question[exercise.name]
        sections.append(
            Section(
                number=number,
                title=exercise.title,
                points=_points(exercise.points),
                statement=_html(assignment, exercise.statement),
                question=own,
                signature="" if exercise.task.grades_file else _signature(own),
                tolerance="" if exercise.tolerance is None else f"{exercise.tolerance:g}",
                example=_example(own),
                subject=subjects.get(spec),
                introduces_subject=is_new,
            )
        )
    workspace = assignment.workspace
    rules = workspace.allow_imports, workspace.forbid_imports
    language = assignment.language.split("-")[0].lower()
    return environment.get_template("handout.html.j2").render(
        assignment=assignment,
        direction="rtl" if language in _RIGHT_TO_LEFT else "ltr",
        direction_of=direction_of,
        with_code=_with_code,
        statement=_html(assignment, assignment.statement),
        total=_points(assignment.max_score),
        sections=sections,
        timeout=f"{workspace.timeout:g}",
        banned_examples=listing([name for name in _WELL_KNOWN if is_banned(name, *rules)]),
    )


def _spec_of(exercise: Exercise) -> RobotSpec | MechanismSpec | None:
    return exercise.setup.mechanism or exercise.setup.robot


def _html(assignment: Assignment, markdown: str) -> Markup:
    return Markup(render_markdown(markdown, assignment.files))


def _with_code(sentence: str) -> Markup:
    """A task's plain sentence, in which only `backticks` are markup."""
    return Markup(re.sub("`([^`]+)`", r"<code>\1</code>", str(escape(sentence))))


def _points(points: float) -> str:
    return f"{format_points(points)} point{'' if points == 1 else 's'}"


def _signature(question: Question) -> str:
    arguments = ", ".join(
        f"{argument.name}: {argument.annotation}" for argument in question.arguments
    )
    return f"def {question.name}({arguments}) -> {question.returns.annotation}"


def _example(question: Question) -> tuple[str, list[Grid]] | None:
    example = worked_example(question)
    if example is None:
        return None
    (case, rows), shape = example, question.cases.shapes[0]
    call = call_text(question.name, question.cases.inputs[case])
    height = shape[1] if len(shape) == 3 and shape[1] else len(rows)
    return call, [rows[top : top + height] for top in range(0, len(rows), height)]


def _subject(assignment: Assignment, spec: RobotSpec | MechanismSpec, anchor: str) -> Subject:
    if spec.image:
        source = data_uri(spec.image, assignment.files[spec.image])
        figure = Markup('<img src="{}" alt="{}">').format(source, spec.title)
    elif isinstance(spec, RobotSpec):
        figure = Markup(robot_figure(spec, link_frames=asks_for_link_frames(assignment, spec)))
    else:
        figure = Markup(mechanism_figure(spec))
    tables = (
        robot_tables(assignment, spec) if isinstance(spec, RobotSpec) else mechanism_tables(spec)
    )
    return Subject(
        anchor=anchor,
        title=spec.title,
        description=_html(assignment, spec.description),
        figure=figure,
        tables=_html(assignment, tables),
        is_mechanism=isinstance(spec, MechanismSpec),
    )
