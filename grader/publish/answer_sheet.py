"""What the handout and the starter answers.txt say of an exercise that is answered on paper."""

from __future__ import annotations

import textwrap
from dataclasses import dataclass

from grader.compare.comparisons import COMPARISONS
from grader.model.key import Argument, Key, Question
from grader.model.symbols import Symbols
from grader.publish.stubs import heading_of
from grader.spec.assignment import Assignment, Exercise
from grader.tasks.arguments import possible_arguments
from grader.wording.characters import one_line
from grader.wording.messages import Message, Text, message

_WIDTH = 92
_LARGEST_SKETCH = 16  # entries

HOW_TO_TYPE = (
    message("Write each answer after its `name =`. Any other name is a helper for later lines."),
    message(
        "Type formulas as on paper: `l1 cos(q1) + l2*sin(q1 + q2)^2`, `sqrt(2)/2`, `pi/4`, `30°`. "
        "`c12` is `cos(q1 + q2)`, and `s3` is `sin(q3)`. Decimals take a point."
    ),
    message(
        "A matrix is `[a, b; c, d]`, and may span lines. Matrices may be added, multiplied, and "
        "transposed with `'`."
    ),
)


@dataclass(frozen=True)
class Paper:
    """An `answer:` exercise, or one at a given point, as the templates show it."""

    line: str  # the form of its line on the sheet; empty for a function
    symbols: list[Argument]  # each with the names that a formula uses for it
    given: list[Argument]  # each named as `q = [0, 45°]`
    choices: list[tuple[str, str]]  # letters and Markdown


def paper_of(exercise: Exercise, question: Question) -> Paper | None:
    if not exercise.is_answer and exercise.point is None:
        return None
    described = possible_arguments(exercise.task, exercise.setup)
    written = exercise.point.written if exercise.point else {}
    is_choice = question.returns.meaning == "choice"
    choices = exercise.setup.options["choices"] if is_choice else ()
    return Paper(
        line=f"{exercise.name} = {_form(question)}" if exercise.is_answer else "",
        symbols=_symbols(exercise, question) if exercise.is_answer else [],
        given=[
            Argument(f"{n} = {value}", "", _meaning(exercise, described[n]))
            for n, value in written.items()
        ],
        choices=list(zip(question.returns.labels, choices, strict=False)),
    )


def _meaning(exercise: Exercise, argument: Argument) -> Text:
    """A param's range says nothing where its value is given, and q's entries have their names."""
    is_input = any(item.name == argument.name for item in exercise.task.inputs_for(exercise.setup))
    return argument.text if is_input and argument.name != "qdot" else ""


def _symbols(exercise: Exercise, question: Question) -> list[Argument]:
    """The robot's own on one line, since its tables explain them, and then each input."""
    inputs = {item.name for item in exercise.task.inputs_for(exercise.setup)}
    of_the_robot, lines = [], []
    for argument in question.arguments:
        names = _entry_names(exercise.symbols, argument.name)
        if argument.name in inputs:
            lines.append(Argument(names, "", argument.text))
        else:
            of_the_robot.append(names)
    if of_the_robot:
        lines.insert(0, Argument(", ".join(of_the_robot), "", ""))
    return lines


def _entry_names(symbols: Symbols, vector: str) -> str:
    """Such as fx and fy where there are such names, and else numbered ones."""
    by_entry: dict[int, list[str]] = {}
    for name, (own, index) in symbols.entries.items():
        if own == vector:
            by_entry.setdefault(index, []).append(name)
    best = [
        min(names, key=lambda name: name[-1].isdigit()) for _, names in sorted(by_entry.items())
    ]
    return ", ".join(best) or vector


def _form(question: Question) -> str:
    returns, shape = question.returns, question.cases.raw.shape[1:]
    if returns.meaning == "conditions":
        return "… = … or … = …"
    if returns.meaning == "choice" or not shape:
        return "…"
    if returns.fields:
        listed = f"[{', '.join(returns.fields)}]"
        return returns.fields[-1] if returns.meaning == "working" else listed
    row = ", ".join("…" * shape[-1])
    if len(shape) == 1:
        return f"[{row}]"
    is_open = COMPARISONS[returns.meaning].collection or len(shape) > 2
    if is_open or shape[0] * shape[1] > _LARGEST_SKETCH:
        return f"[{row}; …]"
    return f"[{'; '.join([row] * shape[0])}]"


def starter_sheet(assignment: Assignment, key: Key) -> str:
    def comment(*sentences: Text) -> list[str]:
        words = one_line(" ".join(map(key.language.say, sentences)))
        return textwrap.wrap(
            words, _WIDTH, initial_indent="# ", subsequent_indent="# ", break_on_hyphens=False
        )

    lines = [*comment(assignment.title), "#"]
    lines += comment(message("The problems and figures are in `handout.html`. To check your work:"))
    lines += ["#     python kinegrade.py check --report report.html", "#"]
    lines += [line for sentence in HOW_TO_TYPE for line in comment(sentence)]
    pairs = zip(assignment.exercises, key.exercises, strict=True)
    for number, (exercise, keyed) in enumerate(pairs, start=1):
        paper = paper_of(exercise, keyed.question)
        if exercise.task.by_hand:
            where = message("Write it here, or hand in a PDF or photographs.")
            lines += ["", *comment(heading_of(number, exercise), where), f"{exercise.name} = "]
        if paper is None or not paper.line:
            continue
        lines += ["", *comment(heading_of(number, exercise))]
        returns = keyed.question.returns
        lines += comment(
            message("The answer is {answer}.", answer=returns.text), *returns.conventions
        )
        for sentence in facts_of(paper):
            lines += comment(sentence)
        lines += [line for letter, text in paper.choices for line in comment(f"({letter}) {text}")]
        lines += [*comment(message("Its form: {form}", form=paper.line)), f"{exercise.name} = "]
    return "\n".join(lines) + "\n"


def facts_of(paper: Paper) -> list[Message]:
    facts = []
    if paper.given:
        facts.append(message("Given: {values:comma}.", values=[each.name for each in paper.given]))
    if paper.symbols:
        facts.append(
            message("Symbols: {names:comma}.", names=[each.name for each in paper.symbols])
        )
    return facts
