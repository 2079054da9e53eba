"""A mutation is a replaced span of text, and a mutant is a solution with some of them."""

from __future__ import annotations

import ast
import difflib
from collections.abc import Sequence
from dataclasses import dataclass

from benchmarks.mutants.subjects import Files, Subject


@dataclass(frozen=True, kw_only=True)
class Mutation:
    kind: str
    file: str
    start: int
    end: int
    text: str
    lines: tuple[int, ...]  # of the mutated file; to point at any of them is to find it

    @property
    def places(self) -> set[str]:
        return {f"{self.file}:{line}" for line in self.lines}


@dataclass(frozen=True)
class Mutant:
    subject: Subject
    exercise: str
    mutations: Sequence[Mutation]

    @property
    def task(self) -> str:
        return self.subject.tasks[self.exercise]

    @property
    def files(self) -> Files:
        files = dict(self.subject.files)
        for each in sorted(self.mutations, key=lambda mutation: -mutation.start):
            text = files[each.file]
            files[each.file] = text[: each.start] + each.text + text[each.end :]
        return files

    def diff(self) -> str:
        lines: list[str] = []
        for name, text in self.files.items():
            before, after = self.subject.files[name].splitlines(), text.splitlines()
            changes = difflib.unified_diff(before, after, name, name, n=0, lineterm="")
            lines += list(changes)[1:]
        return "\n".join(lines)


class Source:
    """A Python file in ASCII, so that the parser's columns count characters."""

    def __init__(self, name: str, text: str) -> None:
        self.name, self.text = name, text
        self.tree = ast.parse(text)
        self.line_starts = [0, *(at + 1 for at, letter in enumerate(text) if letter == "\n")]

    def span(self, node: ast.expr | ast.stmt) -> tuple[int, int]:
        start = self.line_starts[node.lineno - 1] + node.col_offset
        return start, self.line_starts[node.end_lineno - 1] + node.end_col_offset

    def code(self, node: ast.expr | ast.stmt) -> str:
        start, end = self.span(node)
        return self.text[start:end]
