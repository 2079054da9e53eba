"""One graded function with the top-level statements that it needs, rewritten to have hooks."""

import __future__

import ast
import dis
import math
import sys
from collections import Counter
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from types import CodeType
from typing import Any, NamedTuple

from grader.model.edits import Patch
from grader.sandbox.runtime.convert import as_one_array
from grader.sandbox.runtime.editing.hooks import HOOKS, NEXT_ROUND, Hook, HookedCode, HookedSite
from grader.sandbox.runtime.editing.replacements import replacement, variables
from grader.sandbox.runtime.editing.trace import Sighting
from grader.sandbox.runtime.locations import ADAPTER_FILE
from grader.sandbox.runtime.needs import Needs
from grader.sandbox.runtime.packing import unpack_cases
from grader.sandbox.runtime.program import Program
from grader.sandbox.runtime.statements import bound_names

_FLAGS = __future__.annotations.compiler_flag
_IMPORT = dis.opmap["IMPORT_NAME"]
_LOADING_ROUNDS = 100_000
_LARGEST_ANSWER = 10_000  # numbers; no task asks for as many


class OutOfRounds(BaseException):
    """Not an Exception, so that the student's `except Exception` does not swallow it."""


class Statement(NamedTuple):
    code: CodeType
    namespace: dict[str, Any]
    undefined: tuple[str, ...]  # what it failed to define when the program was first loaded


class HookedProgram:
    """What the functions of one program share."""

    def __init__(self, program: Program, seed: Callable[[], None]) -> None:
        self.program, self.seed, self.code = program, seed, HookedCode()
        self.own_globals: set[str] = set()
        self.rounds_left = 0
        self._statements: dict[ast.stmt, Statement] = {}
        self._trees: dict[tuple[str, int, int, str], ast.stmt] = {}
        self._known, self._needs = 0, Needs([])

    def statements_for(self, function: str) -> list[Statement]:
        executed = [each for each in self.program.executed if not _replaces_its_callee(each[0])]
        if len(executed) != self._known:  # a function may import a helper when it is called
            self._known, self._needs = len(executed), Needs([each[0] for each in executed])
            for node, filename, _ in executed:
                if not isinstance(node, ast.Import | ast.ImportFrom) and filename != ADAPTER_FILE:
                    self.own_globals.update(bound_names(node))
        needed = set(self._needs.statements_for([function]))
        return [
            self._statement(*each)
            for each in executed
            if each[0] in needed or self._imports_all_of_a_helper(each[0])
        ]

    @contextmanager
    def patched(self, patch: Patch) -> Iterator[None]:
        hooks, sites = self.code.hooks, self.code.sites
        try:
            for number, code in patch:
                hooks[number] = replacement(sites[number], code)
            yield
        finally:
            for number, _ in patch:
                hooks[number] = sites[number].default

    @contextmanager
    def watched(self, seen: dict[int, Sighting]) -> Iterator[Counter[int]]:
        """Fills `seen`, and counts how often each site runs."""
        counts: Counter[int] = Counter()
        self.code.hooks[:] = [_watcher(site, seen, counts) for site in self.code.sites]
        try:
            yield counts
        finally:
            self.code.hooks[:] = [site.default for site in self.code.sites]

    def _next_round(self) -> bool:
        self.rounds_left -= 1
        if self.rounds_left < 0:
            raise OutOfRounds
        return True

    def _statement(self, node: ast.stmt, filename: str, namespace: dict[str, Any]) -> Statement:
        if node not in self._statements:
            is_students = self.program.locations.is_students(filename)
            tree = self._rewritten(node, filename) if is_students else node
            code = compile(ast.Module([tree], []), filename, "exec", _FLAGS, True)
            undefined = tuple(name for name in bound_names(node) if name not in namespace)
            self._statements[node] = Statement(code, namespace, undefined)
            namespace.update({HOOKS: self.code.hooks, NEXT_ROUND: self._next_round})
        return self._statements[node]

    def _rewritten(self, node: ast.stmt, filename: str) -> ast.stmt:
        """A file that is loaded under two names is still one file: an edit changes both copies."""
        place = filename, node.lineno, node.col_offset, ast.dump(node)
        if place not in self._trees:
            self._trees[place] = self.code.rewritten(node, filename)
        return self._trees[place]

    def _imports_all_of_a_helper(self, statement: ast.stmt) -> bool:
        match statement:
            case ast.ImportFrom(module, [ast.alias("*")], level):
                root = (module or "").partition(".")[0]
                return bool(level) or root == "submission" or self.program.has_module(root)
        return False


class Subject:
    def __init__(self, hooked: HookedProgram, function: str) -> None:
        self._hooked, self._function = hooked, function
        self._statements = hooked.statements_for(function)
        codes = [statement.code for statement in self._statements]
        functions = [inner for code in codes for inner in _inner_code(code)]
        self._draws_numbers = any("rand" in n for code in codes + functions for n in code.co_names)
        self.imports_when_called = any(_IMPORT in code.co_code[::2] for code in functions)
        self._failing: set[int] | None = None  # the statements that fail with no edit
        self._loading_rounds = _LOADING_ROUNDS
        self.rounds = 0  # that the last `call` took

    def load(self) -> None:
        """The first time must be without edits. Later, what fails anew raises."""
        hooked, failing = self._hooked, set()
        hooked.rounds_left = self._loading_rounds
        if self._draws_numbers:
            hooked.seed()
        for index, (code, namespace, undefined) in enumerate(self._statements):
            for name in undefined:  # an earlier edit may have let it be defined
                namespace.pop(name, None)
            try:
                exec(code, namespace)
            except (Exception, SystemExit):
                if self._failing is not None and index not in self._failing:
                    raise
                failing.add(index)
        if self._failing is None:
            self._failing = failing
            self._loading_rounds = 1000 + 3 * (_LOADING_ROUNDS - hooked.rounds_left)

    def call(self, cases: bytes, rounds: int) -> Any:
        hooked, values = self._hooked, []
        function: Any = hooked.program.function(self._function)
        self.rounds = 0
        if self._draws_numbers:
            hooked.seed()
        for arguments in unpack_cases(cases):
            hooked.rounds_left = rounds
            try:
                value = function(*arguments)
                values.append(hooked.program.formulas.plain(self._function, value, arguments))
            finally:
                self.rounds += rounds - hooked.rounds_left
            if hooked.rounds_left < 0:  # a bare `except` caught it
                raise OutOfRounds
            if getattr(values[-1], "size", 0) > _LARGEST_ANSWER:
                raise ValueError("too large to be an answer")
        return as_one_array(values)


def work_of(action: Callable[[], object]) -> int:
    """How many calls it makes. Rounded coarsely, so that library versions seldom differ in it."""
    events = 2

    def count(frame: object, event: str, value: object) -> None:
        nonlocal events
        events += 1

    sys.setprofile(count)
    try:
        action()
    finally:
        sys.setprofile(None)
    return 1 << round(math.log2(events / 2))  # each call returns too


def _watcher(site: HookedSite, seen: dict[int, Sighting], counts: Counter[int]) -> Hook:
    def hook(*operands: Any) -> Any:
        counts[site.number] += 1
        if counts[site.number] > 2:  # in a loop's second round, all its variables are there
            return site.default(*operands)
        frame = sys._getframe(1)
        seen[site.number] = sighting = Sighting(operands, variables(frame), frame.f_globals)
        sighting.value = site.default(*operands)
        return sighting.value

    return hook


def _replaces_its_callee(statement: ast.stmt) -> bool:
    """`jacobian = jacobian(q)` is a demonstration, which the loader undoes."""
    match statement:
        case ast.Assign([ast.Name(name)], ast.Call(ast.Name(callee))):
            return name == callee
    return False


def _inner_code(code: CodeType) -> Iterator[CodeType]:
    for constant in code.co_consts:
        if isinstance(constant, CodeType):
            yield constant
            yield from _inner_code(constant)
