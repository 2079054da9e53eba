"""Every small edit of a Python file, by kind. They are made from the syntax alone."""

from __future__ import annotations

import ast
import copy
from collections.abc import Iterator
from itertools import pairwise

from benchmarks.mutants.mutant import Mutation, Source

# The kinds that the line search sets out to undo, and kinds that it does not.
SEARCHED = (
    "sign",
    "operator",
    "index",
    "name",
    "sin for cos",
    "* for @",
    "transpose",
    "inverse trigonometry",
    "operands swapped",
    "loop bound",
    "constant",
)
UNSEARCHED = (
    "statement deleted",
    "statement duplicated",
    "statements exchanged",
    "indentation",
    "subexpression replaced",
    "term dropped",
    "call dropped",
    "brackets",
)

OTHER_OPERATORS = {
    ast.Add: [("sign", ast.Sub), ("operator", ast.Mult)],
    ast.Sub: [("sign", ast.Add)],
    ast.Mult: [("operator", ast.Div), ("operator", ast.Add)],
    ast.Div: [("operator", ast.Mult)],
    ast.Pow: [("operator", ast.Mult)],
    ast.MatMult: [("* for @", ast.Mult)],
}
OTHER_COMPARISONS = {ast.Lt: ast.Gt, ast.Gt: ast.Lt, ast.Eq: ast.NotEq}
OTHER_FUNCTIONS = {
    "sin": ("sin for cos", "cos"),
    "cos": ("sin for cos", "sin"),
    "arccos": ("inverse trigonometry", "arcsin"),
    "arcsin": ("inverse trigonometry", "arccos"),
    "acos": ("inverse trigonometry", "asin"),
}
ORDER_MATTERS = ("cross", "arctan2", "atan2", "dot", "matmul")
DROPPED_CALLS = ("sqrt", "sin", "cos", "radians", "deg2rad", "inv", "abs", "arccos", "acos")

Replacement = tuple[str, str]  # the kind, and the code that stands in place of an expression


def edits_of(source: Source) -> list[Mutation]:
    edits = list(_statement_edits(source))
    for node, parent, scope, in_index in _expressions(source.tree, source.tree):
        if node.lineno != node.end_lineno:
            continue
        start, end = source.span(node)
        for kind, code in _replacements(node, parent, scope, in_index):
            if code != ast.unparse(node):
                in_brackets = source.text[start - 1] + source.text[end] == "()"
                text = code if in_brackets else _fitted(code, node, parent)
                place = {"file": source.name, "start": start, "end": end}
                edits.append(Mutation(kind=kind, text=text, lines=(node.lineno,), **place))
    return edits


def _expressions(
    parent: ast.AST, scope: ast.AST, in_index: bool = False
) -> Iterator[tuple[ast.expr, ast.AST, ast.AST, bool]]:
    """Each expression with its parent, its function or module, and whether it is in a subscript."""
    for node in ast.iter_child_nodes(parent):
        is_subscript = isinstance(parent, ast.Subscript) and ast.unparse(parent.value) != "np.r_"
        indexes = in_index or (is_subscript and node is parent.slice)
        if isinstance(node, ast.expr) and not isinstance(getattr(node, "ctx", None), ast.Store):
            yield node, parent, scope, indexes
        yield from _expressions(node, node if isinstance(node, ast.FunctionDef) else scope, indexes)


def _fitted(code: str, node: ast.expr, parent: ast.AST) -> str:
    """The code, in brackets only where it would else bind to its neighbours in another way."""
    if not isinstance(parent, ast.BinOp | ast.UnaryOp | ast.Attribute | ast.Subscript):
        return code

    def parent_with(text: str) -> str:
        hole = ast.Name(text)
        return ast.dump(ast.parse(ast.unparse(copy.deepcopy(parent, {id(node): hole}))))

    return code if parent_with(code) == parent_with(f"({code})") else f"({code})"


def _called(node: ast.AST) -> str:
    return ast.unparse(node.func).rpartition(".")[2] if isinstance(node, ast.Call) else ""


def _changed(node: ast.expr, **fields: object) -> str:
    changed = copy.copy(node)
    vars(changed).update(fields)
    return ast.unparse(changed)


def _replacements(
    node: ast.expr, parent: ast.AST, scope: ast.AST, in_index: bool
) -> Iterator[Replacement]:
    code = ast.unparse(node)
    is_number = isinstance(node, ast.Constant) and isinstance(node.value, int | float)
    if in_index:
        if is_number:
            yield from [("index", str(node.value + 1)), ("index", str(abs(node.value - 1)))]
        elif isinstance(node, ast.Name):
            yield from [("index", f"{code} - 1"), ("index", f"{code} + 1")]
        elif isinstance(node, ast.BinOp):
            yield "index", ast.unparse(node.left)
        return
    if _called(parent) == "range":
        if node is not parent.func and not isinstance(node, ast.UnaryOp):
            yield "loop bound", str(node.value - 1) if is_number else f"{code} - 1"
            if len(parent.args) == 1:
                yield "loop bound", f"1, {code}"
        return
    if is_number:
        for value in _other_numbers(node.value):
            yield "constant", f"{value:.6g}"
    elif isinstance(node, ast.Name) and getattr(parent, "func", None) is not node:
        for name in _similar_names(node.id, scope):
            yield "name", name
    elif isinstance(node, ast.UnaryOp) and isinstance(node.op, ast.USub):
        yield "sign", ast.unparse(node.operand)
    elif isinstance(node, ast.Attribute) and node.attr == "T":
        yield "transpose", ast.unparse(node.value)
    elif isinstance(node, ast.Compare) and type(node.ops[0]) in OTHER_COMPARISONS:
        yield "operator", _changed(node, ops=[OTHER_COMPARISONS[type(node.ops[0])]()])
    elif isinstance(node, ast.BinOp):
        yield from _of_operation(node)
    elif isinstance(node, ast.Call):
        yield from _of_call(node)
    is_term = isinstance(node, ast.Name | ast.Call | ast.Subscript | ast.BinOp)
    if is_term and isinstance(parent, ast.List | ast.Assign):
        yield "sign", ast.unparse(ast.UnaryOp(ast.USub(), node))
    if isinstance(node, ast.BinOp | ast.Call) and isinstance(parent, ast.BinOp | ast.Call):
        for other in _unlike_expressions(node, scope):
            yield "subexpression replaced", other


def _other_numbers(value: float) -> list[float]:
    if isinstance(value, int) and value < 10:
        return [value + 1, abs(value - 1)]
    return [value * 10, round(value * 1.17, 4), round(value * 0.8, 4)]


def _similar_names(name: str, scope: ast.AST) -> list[str]:
    """The three variables of the scope that are spelt most like this one."""
    nodes = list(ast.walk(scope))
    owners = {ast.unparse(node.func).partition(".")[0] for node in nodes if _called(node)}
    stored = {n.id for n in nodes if isinstance(n, ast.Name) and isinstance(n.ctx, ast.Store)}
    names = {node.id for node in nodes if isinstance(node, ast.Name)} - (owners - stored)
    if name not in names:
        return []

    def unlikeness(other: str) -> tuple[bool, int, int, str]:
        shared = sum(a == b for a, b in zip(name, other, strict=False))
        return other.isupper() != name.isupper(), -shared, abs(len(other) - len(name)), other

    return sorted(names - {name, "_", "np", "self"}, key=unlikeness)[:3]


def _unlike_expressions(node: ast.expr, scope: ast.AST) -> list[str]:
    """The nearest two of another form, so that no edit of one token gives the same."""
    others = [
        other
        for other in ast.walk(scope)
        if isinstance(other, ast.BinOp | ast.Call)
        and type(other) is not type(node)
        and ast.unparse(other) not in ast.unparse(node)
        and ast.unparse(node) not in ast.unparse(other)
    ]
    others.sort(key=lambda other: abs(other.lineno - node.lineno))
    return [ast.unparse(other) for other in others[:2]]


def _of_operation(node: ast.BinOp) -> Iterator[Replacement]:
    left, right, operator = node.left, node.right, node.op
    for kind, other in OTHER_OPERATORS.get(type(operator), []):
        yield kind, _changed(node, op=other())
    if isinstance(operator, ast.Sub | ast.Div | ast.MatMult):
        yield "operands swapped", _changed(node, left=right, right=left)
    if isinstance(operator, ast.MatMult):
        yield "transpose", _changed(node, left=ast.Attribute(left, "T"))
        yield "transpose", _changed(node, right=ast.Attribute(right, "T"))
    yield "term dropped", ast.unparse(left)
    if isinstance(operator, ast.Add | ast.Mult | ast.MatMult):
        yield "term dropped", ast.unparse(right)
    if isinstance(left, ast.BinOp):  # (a + b) * c becomes a + b * c
        yield "brackets", _changed(left, right=ast.BinOp(left.right, operator, right))
    if isinstance(right, ast.BinOp):  # a / (b * c) becomes a / b * c
        yield "brackets", _changed(right, left=ast.BinOp(left, operator, right.left))


def _of_call(node: ast.Call) -> Iterator[Replacement]:
    name, arguments = _called(node), node.args
    module = ast.unparse(node.func).removesuffix(name)
    if name in OTHER_FUNCTIONS:
        kind, other = OTHER_FUNCTIONS[name]
        yield kind, _changed(node, func=ast.Name(module + other))
    if name in ("arctan2", "atan2"):
        ratio = ast.BinOp(arguments[0], ast.Div(), arguments[1])
        yield "inverse trigonometry", f"{module}{name[:-1]}({ast.unparse(ratio)})"
    if name in ORDER_MATTERS and len(arguments) == 2:
        yield "operands swapped", _changed(node, args=arguments[::-1])
    if name in ("dot", "matmul"):
        first, second = arguments if len(arguments) == 2 else (node.func.value, arguments[0])
        yield "* for @", ast.unparse(ast.BinOp(first, ast.Mult(), second))
    if name == "transpose" and not arguments:
        yield "transpose", module.removesuffix(".")
    if name in DROPPED_CALLS:
        yield "call dropped", ast.unparse(arguments[0])
    if len(arguments) == 1 and isinstance(inner := arguments[0], ast.BinOp):
        closed_early = ast.Call(node.func, [inner.left], [])  # cos(a + b) becomes cos(a) + b
        yield "brackets", _changed(inner, left=closed_early)


def _statement_edits(source: Source) -> Iterator[Mutation]:
    def edit(kind: str, first: int, last: int, text: str, lines: list[int]) -> Mutation:
        start, end = source.line_starts[first - 1], source.line_starts[last]
        return Mutation(
            kind=kind, file=source.name, start=start, end=end, text=text, lines=tuple(lines)
        )

    rows = ["", *source.text.splitlines(keepends=True)]
    for owner in ast.walk(source.tree):
        if not isinstance(owner, ast.FunctionDef | ast.For | ast.If):
            continue
        for block in filter(None, [owner.body, getattr(owner, "orelse", [])]):
            for at in [statement.lineno for statement in block if _is_simple(statement)]:
                # What is gone has no line, so either neighbour counts.
                yield edit("statement deleted", at, at, "", [at - 1, at])
                yield edit("statement duplicated", at, at, rows[at] * 2, [at, at + 1])
            for first, second in pairwise(block):
                at = second.lineno
                if _is_simple(first) and _is_simple(second):
                    text = rows[at] + rows[at - 1]
                    yield edit("statements exchanged", at - 1, at, text, [at - 1, at])
                if isinstance(first, ast.For | ast.If) and second.end_lineno == at:
                    yield edit("indentation", at, at, "    " + rows[at], [at])
            if not isinstance(owner, ast.FunctionDef) and _is_simple(block[-1]):
                at = block[-1].lineno
                yield edit("indentation", at, at, rows[at][4:], [at])


def _is_simple(statement: ast.stmt) -> bool:
    one_line = statement.lineno == statement.end_lineno
    return one_line and isinstance(statement, ast.Assign | ast.AugAssign | ast.Expr)
