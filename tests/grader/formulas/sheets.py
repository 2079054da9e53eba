"""Reads and grades answer sheets in this process."""

from functools import cache

import numpy as np

from grader.formulas.answer import Wanted, read_answer
from grader.formulas.sheet import Sheet
from grader.judge import judge
from grader.keys.build import build_key
from grader.model.symbols import Symbols
from grader.reports.worded import in_language
from grader.sandbox.live import LiveSession
from grader.sources.choice import sources_for
from grader.spec.loader import assignment_from_files

ARM = Symbols(
    arguments=("q", "qdot", "l1", "l2"),
    joints=("q1", "q2"),
    lengths=("l1", "l2"),
    entries={"q1": ("q", 0), "q2": ("q", 1), "qdot1": ("qdot", 0), "qdot2": ("qdot", 1)},
)
Q1, Q2, RATE1, RATE2, L1, L2 = 0.4, -1.1, 0.3, 0.8, 0.7, 0.45
CASE = (np.array([Q1, Q2]), np.array([RATE1, RATE2]), L1, L2)


def read(text, shape=(), symbols=ARM):
    return read_answer(
        Sheet(text, ["X"], ["X"] if symbols.conditions else []), "X", Wanted(symbols, shape)
    )


def value(text, shape=(), symbols=ARM):
    return np.squeeze(read(text, shape, symbols).values([CASE])[0])


def assignment(spec):
    return assignment_from_files({"assignment.yaml": spec.encode()}, "assignment.yaml")


@cache
def key(spec, seed="1"):
    return build_key(assignment(spec), seed)


def graded(spec, sheet, seed="1"):
    """Each exercise's result, by name. With no seed, as in a student's check."""
    using = key(spec, seed)
    sources = sources_for(using, LiveSession({}), lambda name: (name, sheet.encode()))
    result = in_language(judge(using, sources, "example"), using.language)
    return {exercise.name: exercise for exercise in result.exercises}
