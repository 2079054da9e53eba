"""solutions.html: the working of every exercise, on one offline page."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import jinja2
import numpy as np
from markupsafe import Markup

from grader.compare.display import grid, in_units, unpadded
from grader.model.robots import RobotSpec
from grader.model.units import SI
from grader.publish.handout import Subject, subject_of
from grader.publish.handout_words import points_text
from grader.publish.markdown import direction_of, render_markdown
from grader.publish.subjects import SubjectSpec
from grader.solving import formulas
from grader.solving.blocks import Aside, Block, Maths, Numbers, Prose, figures, in_a_row
from grader.solving.notation import Notation
from grader.solving.problem import Problem
from grader.spec.assignment import Assignment
from grader.tasks.arguments import argument_values
from grader.wording.language import Language, is_right_to_left
from grader.wording.mathml import to_mathml
from grader.wording.messages import Message, message
from grader.wording.templating import environment


@dataclass(frozen=True)
class Section:
    """An exercise, as the template shows it."""

    number: int
    label: str
    title: str
    name: str
    points: Message
    statement: Markup
    subject: Subject | None  # where this exercise is the first about it
    legend: list[Block]
    refers_to: list[str]
    working: list[Block]
    example: list[Block]  # inputs, steps and answer
    has_inputs: bool


def _code(value: object) -> str:
    """Our own words and lists, such as "RRP", as LaTeX."""
    return rf"\text{{{str(value).replace(chr(39), '')}}}"


def _input(name: str, value: Any) -> str:
    symbols = {
        "qdot": r"\dot q",
        "qddot": r"\ddot q",
        "wrench": "w",
        "torques": r"\tau",
        "velocity": "v",
    }
    symbol = symbols.get(name) or Notation().spelled(formulas.name(name))
    if isinstance(value, np.ndarray | int | float):
        return f"{symbol} = {in_a_row(value)}"
    return f"{symbol} = {_code(value)}"


def _answer(problem: Problem, converted: bool = False) -> list[str]:
    returns, cases = problem.question.returns, problem.question.cases
    answer = np.asarray(unpadded(cases.raw[0], cases.shapes[0]))
    answer = in_units(answer, returns) if converted else answer
    if returns.meaning in ("flag", "integers"):
        values = [_code(cell) for row in grid(answer, returns, 0) for cell in row]
        if returns.fields:
            return [
                f"{_code(name)} = {value}"
                for name, value in zip(returns.fields, values, strict=True)
            ]
    else:
        values = [in_a_row(part) for part in (answer if answer.ndim == 3 else [answer])]
    return [f"{problem.symbol} = {values[0]}"] if problem.symbol and len(values) == 1 else values


def _legend(problem: Problem) -> Iterator[Block]:
    arm = problem.arm
    turning = [
        formulas.name(j) for j, turns in zip(arm.joints, arm.robot.revolute, strict=True) if turns
    ]
    fixed = arm.spec.fixed.items()
    yield Maths(
        *(f"{arm.notation.spelled(formulas.name(n))} = {figures(v, abs(v))}" for n, v in fixed)
    )
    if turning and arm.notation.has_short_forms:
        waves = [("cos", turning[0]), ("sin", formulas.total(turning[:2]))]
        yield message("Short forms are used, such as:")
        yield Maths(*(f"{arm.notation.latex(w)} = {arm.notation.spelled(w)}" for w in waves))
    if not arm.is_exact:
        yield message("The formulas take an angle such as 1.5708 for an exact quarter turn.")


def _working(problem: Problem) -> Iterable[Block]:
    if problem.entry is None:
        return [message("There is no working for this task.")]
    blocks = list(problem.entry.working(problem))
    if problem.setup.units != SI:
        blocks.insert(0, message("This working is in metres and radians."))
    return blocks


def _example(problem: Problem, steps: list[Maths]) -> list[Block]:
    if problem.exercise.task.grades_file or (problem.entry and not problem.entry.is_unique):
        return []
    point = problem.exercise.point
    names = list(point.values) if point else problem.exercise.args
    given = zip(names, argument_values(problem.cases.take(slice(1)), names)[0], strict=True)
    inputs = [_input(name, value) for name, value in given]
    blocks: list[Block] = [Maths(*inputs), *steps, Maths(*_answer(problem))]
    if point and any("°" in text for text in point.written.values()):
        blocks.insert(0, Prose(", ".join(f"`{n} = {text}`" for n, text in point.written.items())))
    if problem.question.returns.scale != 1:
        blocks += [
            message("In the exercise's own units:"),
            Maths(*_answer(problem, converted=True)),
        ]
    return blocks


def render_page(
    assignment: Assignment,
    problems: Sequence[Problem],
    language: Language,
    student: str = "",
) -> str:
    seen: set[SubjectSpec] = set()
    sections = []
    for problem in problems:
        exercise, subject, legend = problem.exercise, None, []
        spec = (
            None
            if exercise.task.needs == "nothing"
            else problem.setup.mechanism or problem.setup.robot
        )
        if spec is not None and spec not in seen:
            seen.add(spec)
            subject = subject_of(assignment, spec, f"figure-{len(seen)}", language)
            legend = list(_legend(problem)) if isinstance(spec, RobotSpec) and spec.model else []
        blocks = list(_working(problem))
        sections.append(
            Section(
                number=problem.number,
                label=problem.label,
                title=exercise.title,
                name=exercise.name,
                points=points_text(exercise.points),
                statement=Markup(render_markdown(exercise.statement, assignment.files)),
                subject=subject,
                legend=legend,
                refers_to=[problems[k - 1].label for k in sorted(set(problem.refers_to))],
                working=[block for block in blocks if not isinstance(block, Numbers)],
                example=_example(problem, [b for b in blocks if isinstance(b, Numbers)]),
                has_inputs=bool(exercise.args),
            )
        )
    pages = environment(jinja2.FileSystemLoader(Path(__file__).parent / "templates"), language)
    pages.filters["mathml"] = lambda latex: Markup(to_mathml(latex, block=True))
    pages.tests.update(maths=lambda b: isinstance(b, Maths), aside=lambda b: isinstance(b, Aside))
    pages.tests["prose"] = lambda block: isinstance(block, Prose)
    pages.filters["prose"] = lambda text: Markup(render_markdown(text, assignment.files))
    return pages.get_template("solutions.html.j2").render(
        assignment=assignment,
        direction="rtl" if is_right_to_left(assignment.language) else "ltr",
        direction_of=direction_of,
        sections=sections,
        student=student,
    )
