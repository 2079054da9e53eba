"""Makes forks cheaper. Most of their cost is copying each inherited page that they write to."""

import gc
import os

import numpy as np

from grader.sandbox import wire
from grader.sandbox.runtime.calls import Caller
from grader.sandbox.runtime.clock import Clock
from grader.sandbox.runtime.console import Console
from grader.sandbox.runtime.describing import describe_all
from grader.sandbox.runtime.packing import pack_cases, unpack_cases
from grader.sandbox.runtime.program import Program
from grader.sandbox.runtime.worker import pack_answers

_SOURCE = """
import numpy as np
LENGTH = 0.5
def matrix(q, length=LENGTH):
    c, s = np.cos(q[0] + q[1]), np.sin(-q[1])
    return np.eye(2) @ np.array([[c * length, -s], [s - 1, c / 2]]).T * LENGTH
def vector(q):
    return [*np.dot(matrix(q), np.zeros(2) + q), np.sqrt(q[0] ** 2)]
def flag(q):
    return abs(np.linalg.det(matrix(q))) < 1e-3
"""
_ROUNDS = 10  # Python specialises a function's bytecode after about eight calls


def warm_up() -> None:
    """Fills the caches that Python and numpy fill on first use, with code of our own."""
    plan = wire.LoadPlan(
        files={},
        entry="rehearsal.py",
        cells=[(0, _SOURCE)],
        provided=[],
        answers=(),
        symbols={},
        adapter=None,
        calls={},
        functions=("matrix", "vector", "flag"),
        timeout=60.0,
        allow_imports=(),
        forbid_imports=(),
        skip={},
    )
    cases = pack_cases([(np.ones(2),)] * 2)
    for _ in range(_ROUNDS):
        clock, console = Clock(), Console()
        program = Program(plan, os.devnull, clock, console)
        namespace = {"__name__": "rehearsal"}
        program.run_source(_SOURCE, program.locations.path(plan["entry"]), namespace)
        caller = Caller(program.explainer, program.formulas, clock, console)
        for name in plan["functions"]:
            function = namespace[name]
            assert callable(function)
            describe_all({name: function}, program.locations)
            pack_answers(caller.run(name, function, unpack_cases(cases), 60.0, True), name, True)
    gc.freeze()
