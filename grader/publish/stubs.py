"""The starter code's functions, and the names of the files that hold them."""

from __future__ import annotations

import ast
import re
import textwrap
from dataclasses import dataclass

from grader.compare.display import worked_example
from grader.model.key import Key
from grader.publish.examples import example_call
from grader.publish.handout_words import points_text
from grader.sandbox.runtime.statements import bound_names
from grader.sources.matlab_words import question_in_matlab
from grader.spec.assignment import Assignment, Exercise
from grader.wording.characters import one_line
from grader.wording.messages import Message, Text, message

_WIDTH = 92  # of a docstring's text


@dataclass(frozen=True)
class Stub:
    name: str
    parameters: str
    annotation: str
    documentation: str  # plain text
    is_called: bool = False  # by a `call:`, so the course's own code stands in its place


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
    return [
        _stub(number, exercise, key)
        for number, exercise in enumerate(assignment.exercises, start=1)
        if exercise.name in assignment.workspace.functions and exercise.name not in adapted
    ]


def matlab_stubs_of(assignment: Assignment, key: Key) -> list[Stub]:
    """For an exercise with a `call`, students write the course's own API."""
    workspace = assignment.workspace
    return [
        Stub(
            name=exercise.name,
            parameters=", ".join(each.name for each in key[exercise.name].question.arguments),
            annotation="",
            documentation=_documentation(number, exercise, key, "matlab"),
        )
        for number, exercise in enumerate(assignment.exercises, start=1)
        if exercise.name in workspace.functions and exercise.name not in workspace.calls
    ]


def heading_of(number: int, exercise: Exercise) -> Message:
    subject = exercise.setup.mechanism or exercise.setup.robot
    label = exercise.label or number
    about: list[Text] = [subject.title] if subject else []
    about.append(points_text(exercise.points))
    if exercise.title == exercise.name:
        return message("Exercise {number} ({about:comma}).", number=label, about=about)
    return message(
        "Exercise {number}: {title} ({about:comma}).",
        number=label,
        title=exercise.title,
        about=about,
    )


def _documentation(number: int, exercise: Exercise, key: Key, code: str = "python") -> str:
    question, language = key[exercise.name].question, key.language
    if code == "matlab":
        question = question_in_matlab(question)

    def wrapped(*sentences: Text, indent: int = 0, hanging: int = 0) -> list[str]:
        words = one_line(" ".join(map(language.say, sentences)))
        first, rest = " " * indent, " " * (indent + hanging)
        wrapper = textwrap.TextWrapper(
            _WIDTH, first, rest, break_long_words=False, break_on_hyphens=False
        )
        return wrapper.wrap(words)

    blocks = [wrapped(heading_of(number, exercise)), wrapped(*question.returns.conventions)]
    if exercise.call:
        blocks.append(wrapped(message("Your code is called as `{call}`.", call=exercise.call.text)))
    if exercise.point is not None:
        given = [f"{name} = {value}" for name, value in exercise.point.written.items()]
        blocks.append(wrapped(message("Given: {values:comma}.", values=given)))
    if question.arguments:
        lines = wrapped(message("Args:"))
        for argument in question.arguments:
            lines += wrapped(f"{argument.name}:", argument.text, indent=4, hanging=4)
        blocks.append(lines)
    blocks.append(wrapped(message("Returns:")) + wrapped(question.returns.text, indent=4))
    if example := worked_example(question):
        case, rows = example
        call = example_call(question, case, key.workspace, code)
        lines = wrapped(message("Example:"))
        lines += wrapped(message("{call} gives", call=call), indent=4, hanging=2)
        width = max(len(cell) for row in rows for cell in row)
        lines += [" " * 8 + "  ".join(cell.rjust(width) for cell in row) for row in rows]
        blocks.append(lines)
    return "\n\n".join("\n".join(block) for block in blocks if block)


def _stub(number: int, exercise: Exercise, key: Key) -> Stub:
    question = key[exercise.name].question
    return Stub(
        name=question.name,
        parameters=", ".join(f"{each.name}: {each.annotation}" for each in question.arguments),
        annotation=question.returns.annotation,
        documentation=_documentation(number, exercise, key),
        is_called=exercise.call is not None,
    )
