"""The starter code's functions, and the names of the files that hold them."""

from __future__ import annotations

import ast
import re
import textwrap
from dataclasses import dataclass

from grader.compare.display import worked_example
from grader.model.key import Key, Question
from grader.model.result import format_points
from grader.sandbox.runtime.statements import bound_names
from grader.sources.python import call_text
from grader.spec.assignment import Assignment, Exercise

_WIDTH = 92  # of a docstring's text


@dataclass(frozen=True)
class Stub:
    name: str
    parameters: str
    annotation: str
    documentation: str  # plain text


def starter_stem(submission: str) -> str:
    """A file name, without its suffix, that fits the spec's name or glob.

    >>> starter_stem("hw1_*.py"), starter_stem("src/arm.ipynb"), starter_stem("lab[12].py")
    ('hw1_solution', 'arm', 'lab1')
    """
    name = re.sub(r"\.(py|ipynb|\*)$", "", re.split(r"[/\\]", submission)[-1], flags=re.IGNORECASE)
    name = re.sub(r"\[([^!\]])[^\]]*\]", r"\1", name)
    name = name.replace("*", "solution", 1).replace("*", "").replace("?", "1")
    return re.sub(r'[<>:"|`\x00-\x1f]', "_", name).strip(". ") or "solution"


def adapted_names(assignment: Assignment) -> set[str]:
    """What the adapter defines. Students write the course's own API for these, not our stubs."""
    statements = ast.parse(assignment.workspace.adapter or "").body
    return {name for statement in statements for name in bound_names(statement)}


def stubs_of(assignment: Assignment, key: Key) -> list[Stub]:
    adapted = adapted_names(assignment)
    pairs = zip(assignment.exercises, key.exercises, strict=True)
    return [
        _stub(number, exercise, keyed.question)
        for number, (exercise, keyed) in enumerate(pairs, start=1)
        if not exercise.task.grades_file and exercise.name not in adapted
    ]


def points_text(points: float) -> str:
    return f"{format_points(points)} point{'' if points == 1 else 's'}"


def _wrapped(text: str, first: str = "", rest: str = "") -> list[str]:
    words = " ".join(text.split())
    return textwrap.wrap(
        words, _WIDTH, initial_indent=first, subsequent_indent=rest, break_long_words=False,
        break_on_hyphens=False,
    )  # fmt: skip


def _example(question: Question) -> list[str]:
    example = worked_example(question)
    if example is None:
        return []
    case, rows = example
    call = call_text(question.name, question.cases.inputs[case])
    width = max(len(cell) for row in rows for cell in row)
    answer = ["        " + "  ".join(cell.rjust(width) for cell in row) for row in rows]
    return ["Example:", *_wrapped(f"{call} gives", "    ", "      "), *answer]


def _stub(number: int, exercise: Exercise, question: Question) -> Stub:
    subject = exercise.setup.mechanism or exercise.setup.robot
    title = "" if exercise.title == exercise.name else f": {exercise.title}"
    about = f"{subject.title}; " if subject else ""
    arguments = [
        line
        for argument in question.arguments
        for line in _wrapped(f"{argument.name}: {argument.text}", " " * 4, " " * 8)
    ]
    blocks = [
        _wrapped(f"Exercise {number}{title} ({about}{points_text(exercise.points)})."),
        _wrapped(" ".join(map(str, question.returns.conventions))),
        ["Args:", *arguments] if arguments else [],
        ["Returns:", *_wrapped(str(question.returns.text), " " * 4, " " * 4)],
        _example(question),
    ]
    return Stub(
        name=question.name,
        parameters=", ".join(f"{each.name}: {each.annotation}" for each in question.arguments),
        annotation=question.returns.annotation,
        documentation="\n\n".join("\n".join(block) for block in blocks if block),
    )
