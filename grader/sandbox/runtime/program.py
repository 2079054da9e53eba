"""Loads a submission statement by statement, so that one that fails costs only what needs it."""

import __future__

import ast
import errno
import os
import re
import sys
import zlib
from collections.abc import Callable
from dataclasses import replace
from types import ModuleType
from typing import Any

from grader.model.answers import CallExpression
from grader.model.symbols import Symbols
from grader.sandbox.failures import cause_of
from grader.sandbox.runtime.allowance import Allowance
from grader.sandbox.runtime.call_expressions import finder_among, namespace_for, source_of
from grader.sandbox.runtime.cells import QuietShell, main_block, parse_code
from grader.sandbox.runtime.clock import Clock
from grader.sandbox.runtime.console import Console, without_pauses
from grader.sandbox.runtime.formulas import Formulas, Variable
from grader.sandbox.runtime.locations import ADAPTER_FILE, Locations
from grader.sandbox.runtime.modules import OwnModules
from grader.sandbox.runtime.needs import Needs
from grader.sandbox.runtime.paths import ForgivingPaths
from grader.sandbox.runtime.problems import Explainer, Problem, near_name, syntax_problem
from grader.sandbox.runtime.statements import (
    Broken,
    bound_names,
    drop_unused_imports,
    unfinished_function,
)
from grader.sandbox.wire import Breakdown, LoadPlan
from grader.wording.messages import Text, message
from grader.wording.places import place

# Annotations are never evaluated, so a type from a banned or absent library costs nothing.
_FLAGS = __future__.annotations.compiler_flag
_INNER_IMPORT = re.compile(r"\n[ \t]+(?:import|from) ")
_DEFINITIONS = (ast.FunctionDef, ast.ClassDef)
_OWN_CHECK = re.compile(rb"^(?:def check\b|check *=)", re.MULTILINE)
_DEVICE = re.compile(r"(?:^|/)(?:con|prn|aux|nul|com\d|lpt\d)(?:[./]|$)", re.IGNORECASE)
_COMMANDS_LISTED = 6


def write_files(plan: LoadPlan, root: str) -> None:
    for name, data in plan["files"].items():
        if sys.platform == "win32" and _DEVICE.search(name):
            continue  # such a module is imported from memory
        path = os.path.join(root, name)
        try:
            if "/" in name:
                os.makedirs(os.path.dirname(path), exist_ok=True)
            with open(path, "wb", buffering=0) as file:
                file.write(data)
        except OSError as error:
            if error.errno in (errno.ENOSPC, errno.EDQUOT):  # not the student's fault
                raise


class Program:
    """A submission whose files lie under `root`."""

    def __init__(
        self,
        plan: LoadPlan,
        root: str,
        clock: Clock,
        console: Console,
        on_statement: Callable[[int], None] = lambda key: None,
    ) -> None:
        self.locations = Locations(root, plan["provided"])
        self.explainer = Explainer(self.locations, plan["adapter"])
        self.folder = os.path.dirname(self.locations.path(plan["entry"]))
        self.allowance = Allowance(plan["timeout"], clock, self.locations, self._find_needs)
        self.notes: list[Text] = []
        self.given_up: dict[int, Breakdown] = {}
        # Each top-level statement that ran, or raised, with its file name and namespace.
        self.executed: list[tuple[ast.stmt, str, dict[str, Any]]] = []
        self._plan, self._console = plan, console
        self._on_statement = on_statement
        self._statement = 0
        self._commands: list[Text] = []
        self._defined: dict[str, object] = {}
        self._overwritten: dict[str, str] = {}
        self._adapter: dict[str, Any] = {}
        self._calls = {name: CallExpression(*call) for name, call in plan["calls"].items()}
        self._call_namespaces: dict[str, dict[str, Any]] = {}
        self._modules = OwnModules(plan, self.locations, self.run_source)
        self._module = self._modules.entry
        symbols = {name: Symbols(**fields) for name, fields in plan["symbols"].items()}
        self.formulas = Formulas(symbols, plan["answers"], vars(self._module))

    def load(self) -> None:
        files = self._plan["files"]
        if len(files) > len(self._modules.layout.scripts):  # there is data to open
            ForgivingPaths(files, self._plan["entry"], self.locations).install()
        with without_pauses():
            self._modules.load_entry(self._run_cells)
            self._restore_functions()
            if self._plan["adapter"] is not None:
                sys.modules["submission"] = self._module
                adapter = sys.modules["kinegrade_adapter"] = ModuleType("kinegrade_adapter")
                self._adapter = vars(adapter)
                self.run_source(self._plan["adapter"], ADAPTER_FILE, self._adapter)
            self._define_calls()
        if self._commands:
            self.notes.append(
                message(
                    "IPython commands were skipped: {commands:comma}.",
                    commands=self._commands[:_COMMANDS_LISTED],
                )
            )

    def _define_calls(self) -> None:
        """Each in a namespace of its own, since `fk` may be called as `fk(q)[1]`."""
        for name, call in self._calls.items():
            find = finder_among(self._modules.layout.scripts, self._plan["entry"])
            namespace = self._call_namespaces[name] = namespace_for(call, self._module)
            self.run_source(source_of(name, call, self._module, find), ADAPTER_FILE, namespace)

    def has_module(self, name: str) -> bool:
        """Whether the submission has a module or package of this name, at any depth."""
        return self._modules.has_module(name)

    def own(self, name: str) -> Any:
        """What the student's code binds to `name`, or None."""
        return vars(self._module).get(name)

    def function(self, name: str) -> Callable[..., Any] | Problem:
        found = self._call_namespaces.get(name, self._adapter).get(name, self.own(name))
        if self.formulas.is_variable(name, found):
            return Variable(found, self._last_bound_at(name))
        if callable(found):
            return self.formulas.fitted(name, found)
        entry = self._plan["entry"]
        if name in self.explainer.undefined:
            return self.explainer.undefined[name]
        if name in self._plan["answers"]:
            cause = message("{file} gives no value to a variable of that name.", file=entry)
            return self.explainer.undefined.get("*") or Problem("missing", cause)
        if found is not None:
            cause = message(
                "In {file} it is a value of type {type}, not a function.",
                file=entry,
                type=type(found).__name__,
            )
            return Problem("missing", cause)
        others = [
            other
            for other, value in vars(self._module).items()
            if other not in self._plan["functions"] and self._is_written_here(value)
        ]
        if near := near_name(name, others):
            code = self.own(near).__code__
            cause = message(
                '{file} has no function of that name. Did you mean "{name}" for "{near}"?',
                file=entry,
                name=name,
                near=near,
            )
            return Problem(
                "missing", cause, self.locations.label(code.co_filename, code.co_firstlineno)
            )
        return self.explainer.undefined.get("*") or Problem(
            "missing", message("{file} has no function of that name.", file=entry)
        )

    def run_source(
        self, source: str, filename: str, namespace: dict[str, Any], is_cell: bool = False
    ) -> None:
        parsed = parse_code(source, is_cell=is_cell, is_graded=namespace is vars(self._module))
        for line, command in parsed.skipped:
            where = place(self.locations.label(filename, line))
            self._commands.append(
                message("{command} ({location})", command=command, location=where)
            )
        if parsed.is_notebook and "get_ipython" in source:
            namespace.setdefault("get_ipython", QuietShell)
        inner_imports = _INNER_IMPORT.search(source)
        previous = None
        for statement in parsed.statements:
            if isinstance(statement, Broken):
                location = self.locations.label(filename, statement.line)
                self._failed(syntax_problem(statement.cause, location), location, statement.names)
                if unfinished_function(previous) in statement.names:
                    namespace.pop(unfinished_function(previous), None)
            elif isinstance(statement, ast.Return) and (name := unfinished_function(previous)):
                location = self.locations.label(filename, statement.lineno)
                cause = "SyntaxError: 'return' outside function"
                self._failed(syntax_problem(cause, location), location, (name,))
                namespace.pop(name, None)
            elif not self._is_left_out(statement, filename, namespace):
                if inner_imports and isinstance(statement, _DEFINITIONS):
                    drop_unused_imports(statement)
                self._run_statement(statement, filename, namespace)
            previous = statement

    def _last_bound_at(self, name: str) -> str:
        for statement, filename, namespace in reversed(self.executed):
            if namespace is vars(self._module) and name in bound_names(statement):
                return self.locations.label(filename, statement.lineno)
        return ""

    def _run_cells(self) -> None:
        for number, source in self._plan["cells"]:
            filename = self.locations.path(self._plan["entry"], number)
            self.run_source(source, filename, vars(self._module), is_cell=bool(number))

    def _is_left_out(self, statement: ast.stmt, filename: str, namespace: dict[str, Any]) -> bool:
        """Docstrings, the notebook's own checks, and what only runs as the main program."""
        match statement:
            case ast.Expr(ast.Constant()):
                return True
            case ast.Expr(ast.Call(ast.Name("check"))):
                return "check" not in namespace
            case ast.ImportFrom("grader" | "kinegrade" as module, [ast.alias("check")]):
                return not self._has_own_check(module)
            case ast.If(orelse=[]) if main_block(statement):
                location = self.locations.label(filename, statement.lineno)
                problem = Problem(
                    "exception", message('Grading does not run the "__main__" block.'), location
                )
                for name in bound_names(statement):
                    if name not in namespace:
                        self.explainer.undefined.setdefault(name, problem)
                return True
        return False

    def _has_own_check(self, module: str) -> bool:
        return any(
            module in name.removesuffix(".py").split("/") and _OWN_CHECK.search(data)
            for name, data in self._modules.layout.scripts.items()
        )

    def _run_statement(self, statement: ast.stmt, filename: str, namespace: dict[str, Any]) -> None:
        location = self.locations.label(filename, statement.lineno)
        key = zlib.crc32(f"{location}:{statement.col_offset}".encode()) + 1
        if key in self._plan["skip"]:
            self._give_up(statement, self._plan["skip"][key], location, namespace)
            return
        outer, self._statement = self._statement, key
        self._on_statement(key)
        stretch = self.allowance.begin(statement)
        try:
            try:
                code = compile(ast.Module([statement], []), filename, "exec", _FLAGS, True)
                exec(code, namespace)
            finally:
                self.allowance.end(stretch)
        except BaseException as error:
            problem = self.explainer.explain(error)
            if problem.kind == "memory":
                raise  # what it filled may still be held, so the grader starts afresh without it
            if problem.kind == "timeout" and not problem.origin:
                self.given_up[key] = "slow" if stretch.extended else "timeout"
                self._give_up(statement, self.given_up[key], location, namespace)
            else:
                self._statement_failed(statement, problem, location, filename)
        else:
            if isinstance(statement, _DEFINITIONS):
                self.explainer.undefined.pop(statement.name, None)
        if key not in self.given_up:
            self.executed.append((statement, filename, namespace))
        if namespace is vars(self._module):
            self._keep_functions(location)
        self._console.take()
        self._statement = outer
        self._on_statement(outer)

    def _keep_functions(self, location: str) -> None:
        """Demo code such as `jacobian = jacobian(q)` must not cost the function."""
        called = [word for call in self._calls.values() for word in sorted(call.words)]
        for name in (*self._plan["functions"], *called):
            value = self.own(name)
            if callable(value) and name not in self._plan["answers"]:
                self._defined[name] = value
            elif name in self._defined and name in vars(self._module):
                self._overwritten.setdefault(name, location)

    def _restore_functions(self) -> None:
        for name, location in self._overwritten.items():
            if not callable(self.own(name)):
                vars(self._module)[name] = self._defined[name]
                self.notes.append(
                    message(
                        "{location} replaces {name} by a value. The function was graded.",
                        location=place(location),
                        name=name,
                    )
                )

    def _find_needs(self) -> Needs:
        scripts = [
            data.decode("utf-8", "replace") for data in self._modules.layout.scripts.values()
        ]
        sources = [*self._plan["cells"], *((0, text) for text in scripts)]
        sources.append((0, self._plan["adapter"] or ""))
        statements = [
            statement
            for number, text in sources
            for statement in parse_code(text, is_cell=bool(number), is_graded=True).statements
            if isinstance(statement, ast.stmt)
        ]
        called = [word for call in self._calls.values() for word in call.words]
        return Needs(statements, [*self._plan["functions"], *called])

    def _give_up(
        self, statement: ast.stmt, why: Breakdown, location: str, namespace: dict[str, Any]
    ) -> None:
        names = tuple(bound_names(statement))
        if why == "slow":  # what it left half built would make right work look wrong
            for name in names:
                namespace.pop(name, None)
        cause = cause_of(why, self._plan["timeout"])
        problem = Problem("timeout" if why in ("timeout", "slow") else "exception", cause, location)
        self._failed(problem, location, names)

    def _statement_failed(
        self, statement: ast.stmt, problem: Problem, location: str, filename: str
    ) -> None:
        if problem.kind not in ("forbidden", "syntax", "missing", "timeout"):
            is_definition = isinstance(statement, _DEFINITIONS)
            problem = replace(problem, kind="syntax" if is_definition else "exception")
        names = tuple(bound_names(statement))
        if filename == ADAPTER_FILE:
            # The fault lies in what the adapter asked of the student's code.
            for name in names:
                self.explainer.undefined.setdefault(name, problem)
            return
        if problem.kind != "syntax" or not problem.location:
            problem = replace(problem, location=location)
        self._failed(problem, location, names)

    def _failed(self, problem: Problem, location: str, names: tuple[str, ...]) -> None:
        self.explainer.undefined.update(dict.fromkeys(names, problem))
        self.notes.append(
            message(
                "{location} was skipped: {cause}", location=place(location), cause=problem.cause
            )
        )

    def _is_written_here(self, value: object) -> bool:
        code = getattr(value, "__code__", None) if type(value) is type(write_files) else None
        return code is not None and self.locations.is_students(code.co_filename)
