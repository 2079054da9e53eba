"""handout.html: everything a student needs to solve the assignment, on one offline page."""

from __future__ import annotations

from dataclasses import dataclass
from functools import partial

import jinja2
import numpy as np
from markupsafe import Markup

from grader.compare.display import Grid, short_inputs, worked_example
from grader.model.answers import Workspace
from grader.model.key import Key, Question
from grader.model.robots import MechanismSpec
from grader.model.units import SI
from grader.publish.answer_sheet import HOW_TO_TYPE, Paper, paper_of
from grader.publish.examples import example_call
from grader.publish.handout_words import points_text
from grader.publish.markdown import data_uri, direction_of, render_markdown
from grader.publish.subjects import SubjectSpec, figure_svg, shows_figure, tables_markdown
from grader.sandbox.limits import average_seconds, loading_seconds
from grader.sandbox.runtime.imports import is_banned
from grader.sources.matlab_words import question_in_matlab
from grader.sources.python import formula_at
from grader.spec.assignment import Assignment, Exercise
from grader.wording.language import Language, is_right_to_left
from grader.wording.messages import Message, Text
from grader.wording.titles import render_title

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
    label: str
    title: str
    points: Message
    statement: Markup
    question: Question
    signature: str  # empty where it is no function
    tolerance: str
    rubric: list[tuple[str, Message]]  # each part, and its points
    paper: Paper | None
    example: tuple[Text, list[Grid]] | None  # a call, and the matrices that it returns
    subject: Subject | None
    introduces_subject: bool  # no earlier exercise uses it

    @property
    def facts(self) -> Question:
        """Its name in instructors' templates that were written for 0.1.0."""
        return self.question


def render_handout(assignment: Assignment, key: Key, environment: jinja2.Environment) -> str:
    """The page, from the template "handout.html.j2" of `environment`."""
    question = {exercise.question.name: exercise.question for exercise in key.exercises}
    subjects: dict[SubjectSpec | None, Subject] = {}
    sections = []
    for number, exercise in enumerate(assignment.exercises, start=1):
        spec = _spec_of(exercise)
        is_new = spec not in subjects
        if spec and is_new:
            subjects[spec] = subject_of(
                assignment, spec, f"figure-{len(subjects) + 1}", key.language
            )
        own = question[exercise.name]
        if "python" not in key.workspace.code:
            own = question_in_matlab(own)
        sections.append(
            Section(
                number=number,
                label=exercise.label or str(number),
                title=exercise.title,
                points=points_text(exercise.points),
                statement=_html(assignment, exercise.statement),
                question=own,
                signature=_signature(exercise, own, key.workspace)
                if exercise.name in assignment.workspace.functions
                else "",
                tolerance=_tolerance(exercise, own),
                paper=paper_of(exercise, own),
                rubric=[(part, points_text(most)) for part, most in exercise.rubric.items()],
                example=_example(own, key.workspace),
                subject=subjects.get(spec),
                introduces_subject=is_new,
            )
        )
    workspace = assignment.workspace
    rules = workspace.allow_imports, workspace.forbid_imports
    banned = [name for name in _WELL_KNOWN if is_banned(name, *rules)]
    return environment.get_template("handout.html.j2").render(
        assignment=assignment,
        direction="rtl" if is_right_to_left(assignment.language) else "ltr",
        direction_of=direction_of,
        with_maths=lambda title: Markup(render_title(title)),
        with_code=environment.filters["sentence"],
        statement=_html(assignment, assignment.statement),
        total=points_text(assignment.max_score),
        sections=sections,
        how_to_type=HOW_TO_TYPE,
        prose=partial(_html, assignment),
        timeout=f"{workspace.timeout:g}",
        average_seconds=f"{average_seconds(workspace.timeout):g}",
        loading_seconds=f"{loading_seconds(workspace.timeout):g}",
        has_own_conventions=any(e.call or e.setup.units != SI for e in assignment.exercises),
        banned=banned,
        banned_examples=", ".join(banned),  # for instructors' templates
    )


def _spec_of(exercise: Exercise) -> SubjectSpec | None:
    return exercise.setup.mechanism or exercise.setup.robot


def _html(assignment: Assignment, markdown: str) -> Markup:
    return Markup(render_markdown(markdown, assignment.files))


def _tolerance(exercise: Exercise, question: Question) -> str:
    """For each kind of entry that the answer has."""
    tolerance, units, returns = exercise.tolerance, question.units, question.returns
    if tolerance is None:
        return ""
    factors = np.unique(returns.scale)[::-1].tolist()
    if returns.meaning == "reaches":  # it is judged by the tool's pose
        factors = sorted({units.per_metre, 1.0}, reverse=True)
    symbols = {units.per_metre: f" {units.length}", units.per_radian: "°", 1.0: ""}
    return " / ".join(f"{tolerance * factor:g}{symbols.get(factor, '')}" for factor in factors)


def _signature(exercise: Exercise, question: Question, workspace: Workspace) -> str:
    """A line for each language."""
    if exercise.call:
        return exercise.call.text
    typed = ", ".join(f"{each.name}: {each.annotation}" for each in question.arguments)
    names = ", ".join(each.name for each in question.arguments)
    lines = {
        "python": f"def {question.name}({typed}) -> {question.returns.annotation}",
        "matlab": f"function result = {question.name}({names})",
    }
    return "\n".join(lines[language] for language in workspace.code)


def _example(question: Question, workspace: Workspace) -> tuple[Text, list[Grid]] | None:
    example = worked_example(question)
    if example is None:
        return None
    (case, rows), shape = example, question.cases.shapes[0]
    call: Text = example_call(question, case, workspace, workspace.code[0])
    if question.name in workspace.answers:
        symbols = workspace.symbols[question.name]
        call = formula_at(question.name, symbols, short_inputs(question, case))
    height = shape[1] if len(shape) == 3 and shape[1] else len(rows)
    return call, [rows[top : top + height] for top in range(0, len(rows), height)]


def subject_of(
    assignment: Assignment, spec: SubjectSpec, anchor: str, language: Language
) -> Subject:
    if not shows_figure(spec):
        figure = Markup()
    elif spec.image:
        source = data_uri(spec.image, assignment.files[spec.image])
        figure = Markup('<img src="{}" alt="{}">').format(source, spec.title)
    else:
        figure = Markup(figure_svg(assignment, spec, language))
    tables = tables_markdown(assignment, spec, language)
    return Subject(
        anchor=anchor,
        title=spec.title,
        description=_html(assignment, spec.description),
        figure=figure,
        tables=Markup(render_markdown(tables, {}, language.direction)),
        is_mechanism=isinstance(spec, MechanismSpec),
    )
