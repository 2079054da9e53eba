"""Rewrites what Octave would read otherwise than MATLAB. Every line keeps its number."""

from __future__ import annotations

from collections.abc import Iterator, Mapping

from grader.intake.matlab.outline import MatlabFile
from grader.intake.matlab.project import Project
from grader.intake.matlab.tokens import Statement, Token, closing
from grader.sandbox.octave.declarations import Edit, declaration_edits
from grader.sandbox.octave.literals import quoted

_OCTAVE_KEYWORDS = ("do", "until")  # plain names in MATLAB
# Free names in MATLAB. A student's file of such a name would break Octave's own library.
_OCTAVE_BUILT_INS = ("rows", "columns", "vec", "sumsq", "merge", "lookup", "printf", "resize")
_STRING_OPERATORS = ("==", "~=", "+")
_REDUCTIONS = ("sum", "prod", "mean", "median", "any", "all", "max", "min")
# Octave has these, but not with a second or third argument.
_WITH_OPTIONS = ("round", "null", "svds")


def new_names(project: Project) -> dict[str, str]:
    """The functions that go by another name in Octave, throughout the submission."""
    names = {name: f"{name}_" for name in _OCTAVE_BUILT_INS if project.defines(name)}
    if not project.mentioning(r"function\b[^\n(%]{0,300}\bcross\b"):
        names["cross"] = "kinegrade_cross"
    return names


def for_octave(file: MatlabFile, renamed: Mapping[str, str]) -> str:
    edits = list(declaration_edits(file))
    for statement in file.statements:
        edits += _edits(file, statement, renamed)
    pieces, position = [], 0
    for start, end, new in sorted(edits):
        if start >= position:  # an edit within a rewritten declaration is dropped
            lost_lines = file.code.count("\n", start, end) - new.count("\n")
            pieces += [file.code[position:start], new, " ...\n" * lost_lines]
            position = end
    return "".join([*pieces, file.code[position:]]).replace("\xa0", " ")


def _edits(file: MatlabFile, statement: Statement, renamed: Mapping[str, str]) -> Iterator[Edit]:
    words = ["", *(token.text for token in statement), ""]
    for index, token in enumerate(statement):
        before, after = words[index], words[index + 2]
        if token.kind == "string":
            text = quoted(token.text[1:-1].replace('""', '"'))
            is_operand = before in _STRING_OPERATORS or after in _STRING_OPERATORS
            yield _instead(token, f"kinegrade_string({text})" if is_operand else text)
        elif token.text in ("--", "++") and before and after:
            # Two signs in MATLAB. A space between them would split a matrix's entry.
            yield _instead(token, "-+-" if token.text == "--" else "+")
        elif token.text == "[" and after.startswith('"'):
            last = statement[closing(statement, index)]
            if last.text == "]":  # an array of strings, not one text
                yield from (_instead(token, "{"), _instead(last, "}"))
        elif token.kind != "name":
            continue
        elif token.text in _OCTAVE_KEYWORDS and token.text in file.part_at(token.line).variables:
            yield _instead(token, f"{token.text}_")
        elif after == "=" and before in ("(", ",") and token.inside.endswith("("):
            if words[1] not in ("for", "parfor", "classdef", "properties", "methods", "events"):
                yield token.start, statement[index + 1].end, f"'{token.text}',"
        elif token.text in renamed:
            yield _instead(token, renamed[token.text])
        elif after == "(" and token.text in (*_REDUCTIONS, *_WITH_OPTIONS):
            yield from _with_option(file, statement, index)


def _with_option(file: MatlabFile, statement: Statement, index: int) -> Iterator[Edit]:
    name, opening = statement[index : index + 2]
    if name.text in file.by_name or name.text in file.part_at(name.line).variables:
        return
    inner = statement[index + 2 : closing(statement, index + 1)]
    words = [token.text for token in inner if token.inside == opening.inside + "("]
    if name.text in _WITH_OPTIONS and "," in words:
        yield _instead(name, f"kinegrade_{name.text}")
    elif words[-2:] in ([",", "'all'"], [",", '"all"']):
        yield name.start, opening.end, f"kinegrade_all(@{name.text}, "


def _instead(token: Token, new: str) -> Edit:
    return token.start, token.end, new
