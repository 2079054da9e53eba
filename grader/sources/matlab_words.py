"""The judge's and the tasks' sentences, for a student who writes MATLAB."""

from __future__ import annotations

import re
from dataclasses import replace as with_fields

from msgspec.structs import replace

from grader.model.key import Question
from grader.model.result import ExerciseResult, Result
from grader.wording.messages import Message, Text, message

# By the message that each stands in for. It gets that one's values.
IN_MATLAB = {
    "Check which entry of q each term reads. Python counts from 0.": message(
        "Check which entry of q each term reads. MATLAB counts from 1."
    ),
    "On numpy arrays, * multiplies entry by entry. It is not the matrix product.": message(
        "`.*` multiplies entry by entry. The matrix product is `*`."
    ),
    "The angles arrive in radians, which is what sin and cos expect.": message(
        "The angles arrive in radians. Use `sin` and `cos`: `sind` and `cosd` take degrees."
    ),
    "Angles and their rates are in radians.": message(
        "Angles and their rates are in radians. `atan2d`, `acosd` and `asind` give degrees."
    ),
    "It returned None. Does every path end in `return`?": message(
        "It has no output. Name one in its first line, as in `function T = fk(q)`."
    ),
    "It printed a value, and returned None.": message("It printed a value, and has no output."),
    "In a hidden case the answer is None, NaN or of the wrong shape.": message(
        "In a hidden case it returned NaN or a value of the wrong size."
    ),
    "It returned a dict, not numbers in order.": message(
        "It returned a struct, not numbers in order."
    ),
    "It returned a dict without {keys}.": message("It returned a struct without {keys}."),
    **dict.fromkeys(
        (
            "It behaves as if the links' matrices were multiplied with *.",
            "It behaves as if the identity were multiplied by each link's matrix with *.",
            "It behaves as if all the matrices were multiplied with *.",
            "It behaves as if the three rotations were multiplied with *.",
            "It behaves as if the matrices were multiplied with *.",
            "It behaves as if the off-diagonal block were multiplied with *.",
            "It behaves as if the change of axes used *.",
            "It behaves as if they were multiplied with *.",
        ),
        message("It behaves as if a product were taken entry by entry, with `.*`."),
    ),
    "It returned complex numbers.": message(
        "It returned complex numbers. `sqrt`, `acos` and `asin` give them out of range, and `i` "
        "and `j` are imaginary until you set them."
    ),
}
_SHAPE = re.compile(r"\((\w+(?:, \w+)*),?\)")


def in_matlab(text: Text, vector: str = "{}×1") -> Text:
    """
    >>> print(in_matlab(message("{what}, shape {shape}", what="frames", shape="(n, 4, 4)")))
    frames, shape 4×4×n
    """
    if isinstance(text, str):
        return text
    values = dict(text.values)
    for name, value in values.items():
        if isinstance(value, Message):
            values[name] = in_matlab(value, vector)
        elif name in ("shape", "wanted") and (shape := _SHAPE.match(str(value))):
            values[name] = _size(shape[1].split(", "), vector) + shape.string[shape.end() :]
    return with_fields(IN_MATLAB.get(text.id, text), values=values)


def _size(sizes: list[str], vector: str) -> str:
    if len(sizes) == 3:
        sizes = [*sizes[1:], sizes[0]]
    return "×".join(sizes) if len(sizes) > 1 else vector.format(*sizes)


def result_in_matlab(result: Result) -> Result:
    return replace(result, exercises=[_exercise(each) for each in result.exercises])


def _exercise(result: ExerciseResult) -> ExerciseResult:
    # An answer may be a row or a column, so only its length is told.
    said = [[in_matlab(text, vector="{}") for text in paragraph] for paragraph in result.messages]
    return replace(result, messages=said)


def question_in_matlab(question: Question) -> Question:
    """For the handout and the stubs."""
    arguments = [
        replace(each, text=in_matlab(each.text, "1×{}" if "list" in each.annotation else "{}×1"))
        for each in question.arguments
    ]
    conventions = tuple(map(in_matlab, question.returns.conventions))
    text = in_matlab(question.returns.text)
    returns = replace(question.returns, text=text, conventions=conventions)
    return replace(question, arguments=arguments, returns=returns)
