"""solution.py: the entries' code, the robots, and a copy of what they use from `library/`.

In an entry's code, `$chain` is the robot as `library.chains` takes it, `$bodies` its masses,
`$pose` the tool's 4×4 pose at `q`, and `$jacobian` the exercise's Jacobian at `q`.
"""

from __future__ import annotations

import ast
import re
import textwrap
from collections.abc import Hashable, Iterable, Sequence
from contextlib import suppress
from functools import cache
from pathlib import Path

from grader.publish.templates import docstring
from grader.solving import calling, source
from grader.solving.call_forms import CallForms, Unfitting
from grader.solving.entries import ENTRIES
from grader.solving.problem import Problem
from grader.solving.robot_code import (
    bodies_body,
    chain_body,
    formula_body,
    jacobian_body,
    robot_arguments,
)
from grader.tasks.arguments import default_arguments
from grader.wording.characters import one_line

_IMPORTS = {
    "namedtuple": "from collections import namedtuple",
    "product": "from itertools import product",
    "SimpleNamespace": "from types import SimpleNamespace",
}
_FROM_NUMPY = ("cos", "pi", "sin", "sqrt")


@cache
def _library() -> dict[str, str]:
    """The source that defines each name, in an order in which it can run."""
    found = {}
    for module in ("rigid", "chains", "solvers", "motion"):
        text = (Path(__file__).parent / "library" / f"{module}.py").read_text("utf-8")
        for statement in ast.parse(text).body:
            if isinstance(statement, ast.FunctionDef):
                found[statement.name] = ast.get_source_segment(text, statement) or ""
            elif isinstance(statement, ast.Assign):
                for name in source.names_in(ast.unparse(statement.targets[0])):
                    found[name] = ast.get_source_segment(text, statement) or ""
    return found


class Program:
    def __init__(self, title: str, problems: Sequence[Problem]) -> None:
        self._title, self._problems = title, problems
        self._taken = {problem.exercise.name for problem in problems}
        for problem in problems:
            if problem.has_arm:
                self._taken |= {*problem.spec.fixed, *problem.spec.ranges, *problem.arm.joints}
            if problem.exercise.call is not None:
                self._taken |= problem.exercise.call.words
            self._taken |= set(problem.exercise.args)
        # The instructor's names go first, so the library's give way.
        self._renamed = {name: self._free(name) for name in _library()}
        self._used: set[str] = set()
        self._helpers: dict[Hashable, str] = {}
        self._helper_sources: list[str] = []

    def _free(self, name: str) -> str:
        while name in self._taken:
            name += "_"
        self._taken.add(name)
        return name

    def _with_library(self, code: str) -> str:
        for name in source.names_in(code) & _library().keys() - self._used:
            self._used.add(name)
            self._with_library(_library()[name])
        return source.renamed(code, self._renamed)

    def _expanded(self, problem: Problem, code: str) -> str:
        def placeholder(found: re.Match[str]) -> str:
            if found[1] == "chain":
                return self._chain(problem)
            if found[1] == "bodies":
                return self._bodies(problem)
            if found[1] == "pose":
                return self._expanded(problem, "end_pose($chain, q)")
            return self._jacobian(problem)

        code = self._with_library(textwrap.dedent(code).strip("\n").rstrip())
        return re.sub(r"\$(chain|bodies|pose|jacobian)\b", placeholder, code)

    def _helper_name(self, problem: Problem, what: str) -> str:
        robot = re.sub(r"[^a-z0-9]+", "_", problem.spec.name.lower()).strip("_")
        return self._free(f"{robot if robot[:1].isalpha() else 'robot'}_{what}")

    def _chain(self, problem: Problem) -> str:
        spec, arguments = problem.spec, ", ".join(robot_arguments(problem.spec))
        if spec.random:
            calls = {
                "planar-chain": "planar_chain({})",
                "dh": "dh_chain({})",
                "modified-dh": "dh_chain({}, modified=True)",
                "space-screws": "screw_chain({})",
                "body-screws": "screw_chain({}, in_body=True)",
            }
            return self._with_library(calls[spec.random.form]).format(arguments)
        if spec not in self._helpers:
            name = self._helpers[spec] = self._helper_name(problem, "chain")
            body = chain_body(problem.arm, self._with_library)
            self._helper_sources.append(source.function(name, [arguments], body, spec.title))
        return f"{self._helpers[spec]}({arguments})"

    def _bodies(self, problem: Problem) -> str:
        key, arguments = (problem.spec, "bodies"), robot_arguments(problem.spec)
        if key not in self._helpers:
            name = self._helpers[key] = self._helper_name(problem, "bodies")
            self._helper_sources.append(source.function(name, arguments, bodies_body(problem.arm)))
        return f"{self._helpers[key]}({', '.join(arguments)})"

    def _jacobian(self, problem: Problem) -> str:
        key, arguments = _jacobian_key(problem), ["q", *robot_arguments(problem.spec)]
        if key not in self._helpers:
            name = self._helpers[key] = self._helper_name(problem, _jacobian_label(problem))
            body = formula_body(problem, ENTRIES["jacobian"].formula)
            body = body or self._expanded(problem, jacobian_body(problem))
            self._helper_sources.append(source.function(name, arguments, body))
        return f"{self._helpers[key]}({', '.join(arguments)})"

    def _body(self, problem: Problem) -> str:
        entry, task = problem.entry, problem.exercise.task
        if entry is None:
            return 'raise NotImplementedError("its task has no solution")'
        by_formula = not task.inputs_for(problem.setup) and problem.option("method") != "numeric"
        if by_formula and problem.formula is not None:
            closed = formula_body(problem, entry.formula, like_the_answer=True)
            if closed:
                return closed
        return self._expanded(
            problem, entry.code if isinstance(entry.code, str) else entry.code(problem)
        )

    def _offer_jacobians(self) -> None:
        """An exercise that asks for the Jacobian serves the others. No local has its name."""
        for problem in self._problems:
            exercise = problem.exercise
            usual = tuple(a.name for a in default_arguments(exercise.task, problem.setup))
            plain = exercise.args == usual and not (exercise.call or calling.is_converted(problem))
            plain = plain and problem.option("method") != "numeric"
            if exercise.task.name == "jacobian" and plain and "jac" in exercise.name.lower():
                self._helpers.setdefault(_jacobian_key(problem), exercise.name)

    def text(self) -> str:
        self._offer_jacobians()
        functions, forms = [], CallForms()
        for problem in self._problems:
            exercise, body = problem.exercise, self._body(problem)
            body = "\n".join([*map(self._with_library, calling.prologue(problem, body)), body])
            name = exercise.name
            if exercise.call is not None:
                name = self._free(f"solve_{name}")
                with suppress(Unfitting):  # grading then reports the exercise
                    forms.add(exercise.call.text, name, exercise.args)
            functions += calling.functions(problem, name, body, self._free)
        functions += forms.texts()
        used = dict.fromkeys(text for name, text in _library().items() if name in self._used)
        copied = [source.renamed(text, self._renamed) for text in used]
        code = "\n\n\n".join([*copied, *self._helper_sources, *functions])
        heading = f'"""{docstring(one_line(self._title))}"""'
        return "\n\n".join([heading, *_imports(source.names_in(code))]) + f"\n\n\n{code}\n"


def _imports(names: set[str]) -> Iterable[str]:
    standard = [line for name, line in _IMPORTS.items() if name in names]
    from_numpy = ", ".join(name for name in _FROM_NUMPY if name in names)
    numpy = ["import numpy as np"] if "np" in names else []
    numpy += [f"from numpy import {from_numpy}"] if from_numpy else []
    return ["\n".join(lines) for lines in (standard, numpy) if lines]


def _jacobian_key(problem: Problem) -> Hashable:
    return problem.spec, problem.setup.jacobian_kind, tuple(problem.setup.rows)


def _jacobian_label(problem: Problem) -> str:
    setup = problem.setup
    words = (
        ["jacobian"] if setup.jacobian_kind == "geometric" else [setup.jacobian_kind, "jacobian"]
    )
    if setup.space != problem.spec.space:
        words.append(setup.space)
    if setup.rows != sorted(setup.rows):
        words.append("angular_first")
    return "_".join(words)
