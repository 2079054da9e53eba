"""The outline of one MATLAB file: its functions, its script, and the blocks that declare things."""

from __future__ import annotations

from dataclasses import dataclass, field
from functools import cached_property
from posixpath import basename, splitext

from grader.intake.matlab.tokens import (
    CLOSERS,
    KEYWORDS,
    OPENERS,
    Statement,
    equals_sign,
    names_used,
    statements_of,
    targets,
    without_block_comments,
)

NOT_WRITTEN = "kinegrade:notWritten"  # the error that a stub raises
_CLASS_BLOCKS = ("properties", "methods", "events", "enumeration")


@dataclass(eq=False)
class Part:
    """A function with those nested in it, or else all of a file that is outside its functions."""

    file: MatlabFile
    name: str = ""
    parameters: tuple[str, ...] = ()
    outputs: tuple[str, ...] = ()
    first_line: int = 1
    last_line: int = 1
    body: list[Statement] = field(default_factory=list)

    @property
    def location(self) -> str:
        return f"{self.file.name}:{self.first_line}"

    @property
    def is_script(self) -> bool:
        return self.file.is_script and not self.name

    @cached_property
    def assigned(self) -> frozenset[str]:
        return frozenset(name for each in self.body if equals_sign(each) for name in targets(each))

    @cached_property
    def variables(self) -> frozenset[str]:
        assigned = (name for statement in self.body for name in targets(statement))
        return frozenset((*self.parameters, *self.outputs, *assigned))

    @cached_property
    def names(self) -> frozenset[str]:
        """What it refers to, other than its variables."""
        names = {name for statement in self.body for name in names_used(statement)}
        if names & {"feval", "str2func", "run"}:
            tokens = [token for statement in self.body for token in statement]
            names |= {token.text[1:-1] for token in tokens if token.kind in ("chars", "string")}
        return frozenset(names - self.variables)

    @cached_property
    def fields(self) -> frozenset[str]:
        return frozenset(t.text for statement in self.body for t in statement if t.kind == "field")

    @cached_property
    def globals(self) -> tuple[str, ...]:
        declared = (each for each in self.body if each[0].text == "global")
        return tuple(name for statement in declared for name in targets(statement))

    @property
    def is_stub(self) -> bool:
        work = [each for each in self.body if each[0].text not in KEYWORDS]
        return all(any(NOT_WRITTEN in token.text for token in each) for each in work)


class MatlabFile:
    def __init__(self, name: str, text: str) -> None:
        self.name, self.text = name, text
        self.code = without_block_comments(text)
        self.statements = statements_of(self.code)
        self.top = Part(self)
        self.functions: list[Part] = []
        self.steps: list[list[Statement]] = []  # of the script: a line, or a whole loop or `if`
        # The `arguments` and `properties` blocks, each from its first statement to its `end`.
        self.declarations: list[list[Statement]] = []
        first = self.statements[0][0].text if self.statements else ""
        self.is_class, self.is_script = first == "classdef", first not in ("classdef", "function")
        self.ends_functions = self._read(functions_end=True)
        self.is_balanced = self.ends_functions or self._read(functions_end=False)

    @property
    def stem(self) -> str:
        return splitext(basename(self.name))[0]

    @property
    def main(self) -> Part:
        """What runs when the file's name is called."""
        return self.top if self.is_class or self.is_script else self.functions[0]

    @cached_property
    def by_name(self) -> dict[str, Part]:
        return {function.name: function for function in self.functions}

    def part_at(self, line: int) -> Part:
        around = (each for each in self.functions if each.first_line <= line <= each.last_line)
        return next(around, self.top)

    def _read(self, functions_end: bool) -> bool:
        """Either all functions of a file have an `end`, or none has. Returns whether that fits."""
        self.top, self.functions, self.declarations, self.steps = Part(self), [], [], []
        blocks: list[str] = []
        part, fits = self.top, True
        for statement in self.statements:
            word, around = statement[0].text, blocks[-1] if blocks else ""
            if word == "function" and not functions_end:
                fits &= blocks in ([], ["function"])
                blocks, part = [], self.top
            if word == "function" and part is self.top:
                part = _function(self, statement)
                self.functions.append(part)
            else:
                part.body.append(statement)
            part.last_line = statement[-1].line
            if part is self.top:
                self._note_step(statement, continues=bool(blocks))
            if around in ("arguments", "properties"):
                self.declarations[-1].append(statement)
            if word in OPENERS or word == "function" or _declares(statement, around):
                blocks.append(word)
                if word in ("arguments", "properties"):
                    self.declarations.append([statement])
            elif word in CLOSERS:
                fits &= bool(blocks) and (functions_end or around != "function")
                blocks = blocks[:-1]
                if "function" not in blocks:
                    part = self.top
        return fits and blocks == ([] if functions_end else ["function"])

    def _note_step(self, statement: Statement, continues: bool) -> None:
        if not (self.steps and (continues or self.steps[-1][-1][-1].line == statement[0].line)):
            self.steps.append([])
        self.steps[-1].append(statement)


def _declares(statement: Statement, around: str) -> bool:
    word = statement[0].text
    if around == "classdef":
        return word in _CLASS_BLOCKS
    return around == "function" and word == "arguments" and equals_sign(statement) is None


def _function(file: MatlabFile, header: Statement) -> Part:
    equals = equals_sign(header) or 0
    named = header[equals + 1 :]
    return Part(
        file,
        name=named[0].text if named else "",
        parameters=tuple(t.text for t in named if t.inside and (t.kind == "name" or t.text == "~")),
        outputs=tuple(token.text for token in header[1:equals] if token.kind == "name"),
        first_line=header[0].line,
    )
