"""Reads the corpus, and assembles each example into the file that would be handed in.

`<robot>/examples.py` starts with a right solution of `<robot>/assignment.yaml`. Cells follow:

    # %% jacobian: cross-order, transposed
    # also negated: why this name is an equivalent cause here
    def jacobian(q): ...

The first line gives the graded function and its labels: ids of the catalogue, `none` for a
wrong answer that deserves no name, or `right`. The submission is the right solution with the
cell's functions in place of those of the same name, and the rest of the cell below it.
"""

import ast
import re
from dataclasses import dataclass, field
from functools import cache
from pathlib import Path

from tests.corpus.random_answers import random_cells

FOLDER = Path(__file__).parent
_ALL = sorted(path.parent.name for path in FOLDER.glob("*/assignment.yaml"))
# The diagnoser is never tuned on these, so that they show how it does on code that is new to it.
HELD_OUT = [robot for robot in _ALL if robot.startswith("held_out_")]
ROBOTS = [robot for robot in _ALL if robot not in HELD_OUT]


@dataclass(frozen=True)
class Example:
    robot: str
    name: str  # the file and line of its cell
    exercises: tuple[str, ...]  # empty for all
    source: str
    is_right: bool = False
    labels: frozenset[str] = frozenset()
    equivalents: dict[str, str] = field(default_factory=dict)  # the reason for each id


@cache
def _functions(source):
    return {
        node.name: ast.get_source_segment(source, node)
        for node in ast.parse(source).body
        if isinstance(node, ast.FunctionDef)
    }


def _example(robot, name, solution, cell):
    heading, _, code = cell.partition("\n")
    exercise, _, listed = heading.partition(": ")
    equivalents = dict(re.findall(r"^# also ([\w-]+): (.+)$", code, re.MULTILINE))
    code = re.sub(r"^# also .*\n", "", code, flags=re.MULTILINE)
    for function, text in _functions(solution).items():
        if function in _functions(code):
            solution = solution.replace(text, "")
    labels = frozenset(listed.split(", ")) - {"right", "none"}
    source = f"{solution}\n{code}"
    return Example(robot, name, (exercise,), source, listed == "right", labels, equivalents)


def read_examples(robot):
    text = (FOLDER / robot / "examples.py").read_text(encoding="utf-8")
    solution, *cells = re.split(r"^# %% ", text, flags=re.MULTILINE)
    examples = [Example(robot, f"{robot}/examples.py:1", (), solution, is_right=True)]
    line = solution.count("\n") + 1
    for cell in cells:
        examples.append(_example(robot, f"{robot}/examples.py:{line}", solution, cell))
        line += cell.count("\n")
    for index, cell in enumerate(random_cells(robot, _functions(solution))):
        examples.append(_example(robot, f"{robot}/random-{index}", solution, cell))
    return examples
