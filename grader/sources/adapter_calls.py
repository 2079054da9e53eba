"""What a student can type to do what the assignment's adapter does with their code."""

from __future__ import annotations

import ast
import copy
from collections.abc import Sequence

from grader.sandbox.runtime.needs import names_read
from grader.sandbox.runtime.statements import bound_names
from grader.wording.messages import Text, message

_ONE_LINERS = (ast.Assign, ast.AugAssign, ast.Expr, ast.Import, ast.ImportFrom)
_LONGEST = 300  # characters of the adapter's code that are still worth pasting


def adapted_call(adapter: str, exercise: str, arguments: Sequence[str]) -> Text | None:
    """None where the adapter leaves the exercise to the student's function of that name."""
    statements = ast.parse(adapter).body
    own = [each for each in statements if exercise in bound_names(each)]
    if not own:
        return None
    used = _with_what_it_uses(own[-1], statements)
    imported = [each for each in statements if _imports_submission(each)]
    aliases = {"submission", *(name for each in imported for name in _module_aliases(each))}
    steps = _steps(used, exercise, arguments)
    if steps is None:
        return message(
            "your {names}, for the inputs {inputs:comma}",
            names=_students_names(used, aliases) or [exercise],
            inputs=arguments,
        )
    shown = [step for step in steps if not _goes_without_saying(step)]
    return "; ".join(ast.unparse(_Unqualified(aliases).visit(step)) for step in shown)


def _with_what_it_uses(definition: ast.stmt, statements: list[ast.stmt]) -> list[ast.stmt]:
    """In the order of the file, but with the definition last."""
    used, names = {definition}, names_read(definition)
    while more := {each for each in statements if names & set(bound_names(each))} - used:
        used |= more
        names = names.union(*map(names_read, more))
    return [*(each for each in statements if each in used and each is not definition), definition]


def _steps(used: list[ast.stmt], exercise: str, arguments: Sequence[str]) -> list[ast.stmt] | None:
    """The adapter's work as statements that fit on one line, if it is that simple."""
    *before, definition = copy.deepcopy(used)
    match definition:
        case ast.FunctionDef(body=[*body, ast.Return(ast.expr() as result)], decorator_list=[]):
            parameters = [each.arg for each in definition.args.args]
        case ast.Assign(value=ast.Attribute() | ast.Name() as function):
            return _called(before, function, arguments)
        case ast.ImportFrom("submission", imported):
            name = next(each.name for each in imported if exercise in bound_names(each))
            return _called([], ast.Name(name), arguments)
        case ast.ImportFrom():
            return _called([definition], ast.Name(exercise), arguments)
        case _:
            return None
    steps = [*before, *body, ast.Expr(result)]
    if len(parameters) != len(arguments) or not all(isinstance(s, _ONE_LINERS) for s in steps):
        return None
    if sum(len(ast.unparse(step)) for step in [*before, *body]) > _LONGEST:
        return None
    names = [node for step in steps for node in ast.walk(step) if isinstance(node, ast.Name)]
    calls = [node for step in steps for node in ast.walk(step) if isinstance(node, ast.Call)]
    passed_on = [argument for call in calls for argument in call.args]
    given: list[ast.stmt] = []
    for parameter, text in zip(parameters, arguments, strict=True):
        uses = [node for node in names if node.id == parameter]
        # -2**2 is not (-2)**2
        if len(uses) == 1 and (uses[0] in passed_on or not text.startswith("-")):
            uses[0].id = text
        elif uses:
            given.append(ast.Assign([ast.Name(parameter)], ast.Name(text), lineno=0))
    return [*given, *steps]


def _called(
    before: list[ast.stmt], function: ast.expr, arguments: Sequence[str]
) -> list[ast.stmt] | None:
    """For an adapter that only gives a function another name."""
    if not all(isinstance(step, _ONE_LINERS) for step in before):
        return None
    return [*before, ast.Expr(ast.Call(function, [ast.Name(text) for text in arguments], []))]


def _imports_submission(statement: ast.stmt) -> bool:
    return isinstance(statement, ast.Import) and bool(_module_aliases(statement))


def _module_aliases(statement: ast.stmt) -> list[str]:
    aliases = [node for node in ast.walk(statement) if isinstance(node, ast.alias)]
    return [alias.asname or alias.name for alias in aliases if alias.name == "submission"]


def _goes_without_saying(statement: ast.stmt) -> bool:
    match statement:
        case ast.Expr(ast.Constant()) | ast.Import([ast.alias("numpy", "np")]):
            return True
        case ast.ImportFrom("submission", aliases):
            return not any(alias.asname for alias in aliases)
    return _imports_submission(statement)


def _students_names(used: list[ast.stmt], aliases: set[str]) -> list[str]:
    names = []
    for statement in used:
        for node in ast.walk(statement):
            match node:
                case ast.Attribute(ast.Name(module), name) if module in aliases:
                    names.append(name)
                case ast.ImportFrom("submission", imported):
                    names += [alias.name for alias in imported]
    return list(dict.fromkeys(names))


class _Unqualified(ast.NodeTransformer):
    """`submission.Arm` is plain `Arm` in the student's own file."""

    def __init__(self, aliases: set[str]) -> None:
        self._aliases = aliases

    def visit_Attribute(self, node: ast.Attribute) -> ast.AST:
        if isinstance(node.value, ast.Name) and node.value.id in self._aliases:
            return ast.Name(node.attr)
        return self.generic_visit(node)

    def visit_ImportFrom(self, node: ast.ImportFrom) -> ast.AST:
        if node.module != "submission":
            return node
        renamed = ", ".join(alias.asname or alias.name for alias in node.names)
        return ast.parse(f"{renamed} = {', '.join(alias.name for alias in node.names)}").body[0]
