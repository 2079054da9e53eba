"""Rewrites a statement so that each of its expressions passes through a hook of its own.

`a * b` becomes `hooks[3](hooks[1](a), hooks[2](b))`. Until they are replaced, the hooks do what
the code did: the first two return their argument, and the third multiplies.
"""

import ast
import operator
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

HOOKS, NEXT_ROUND = "_kinegrade_hooks", "_kinegrade_next_round"  # put among the program's globals
Hook = Callable[..., Any]

OPERATORS: dict[type[ast.AST], tuple[str, Hook]] = {
    ast.Add: ("+", operator.add),
    ast.Sub: ("-", operator.sub),
    ast.Mult: ("*", operator.mul),
    ast.Div: ("/", operator.truediv),
    ast.FloorDiv: ("//", operator.floordiv),
    ast.Mod: ("%", operator.mod),
    ast.Pow: ("**", operator.pow),
    ast.MatMult: ("@", operator.matmul),
    ast.BitXor: ("^", operator.xor),
    ast.Lt: ("<", operator.lt),
    ast.LtE: ("<=", operator.le),
    ast.Gt: (">", operator.gt),
    ast.GtE: (">=", operator.ge),
    ast.Eq: ("==", operator.eq),
    ast.NotEq: ("!=", operator.ne),
}
_IN_PLACE: dict[type[ast.AST], Hook] = {
    ast.Add: operator.iadd,
    ast.Sub: operator.isub,
    ast.Mult: operator.imul,
    ast.Div: operator.itruediv,
    ast.MatMult: operator.imatmul,
}
_LEFT_ALONE = (ast.JoinedStr, ast.pattern, ast.arg, ast.Raise, ast.Assert, ast.Delete)
_NO_VALUE = (ast.Starred, ast.Lambda, ast.Yield, ast.YieldFrom, ast.Await, ast.Dict)
_SCOPES = (ast.FunctionDef, ast.ClassDef)
# These change how a formula looks and not its value, and take most of a symbolic program's time.
_SIMPLIFIERS = frozenset({"simplify", "trigsimp", "expand_trig", "factor", "expand"})
_LOAD = ast.Load()


@dataclass(eq=False, slots=True)
class HookedSite:
    number: int
    node: ast.AST  # in the student's own tree; for the arguments of a call, a tuple of them
    parent: ast.AST
    scope: ast.AST  # the function or class around it, or else its top-level statement
    filename: str
    default: Hook
    symbol: str  # the operator, where the hook gets two operands and not one value

    @property
    def line(self) -> int:
        node: Any = self.node.right if isinstance(self.node, ast.BinOp) else self.node
        return int(node.lineno)


def _unchanged(value: object) -> object:
    return value


def last_name(node: ast.AST) -> str:
    """`sin` for both `sin` and `np.sin`."""
    return str(getattr(node, "id", getattr(node, "attr", "")))


class HookedCode:
    """The sites of all statements that were rewritten, and the hooks that are in force."""

    def __init__(self) -> None:
        self.sites: list[HookedSite] = []
        self.hooks: list[Hook] = []
        self.site_of: dict[ast.AST, HookedSite] = {}
        self.parents: dict[ast.AST, ast.AST] = {}
        self._filename = ""

    def rewritten(self, statement: ast.stmt, filename: str) -> ast.stmt:
        self._filename = filename
        copy: ast.stmt = self._visit(statement, statement, statement)
        return copy

    def _visit(self, node: Any, parent: ast.AST, scope: ast.AST) -> Any:
        if isinstance(node, list):
            return [self._visit(item, parent, scope) for item in node]
        if not isinstance(node, ast.AST) or not node._fields or isinstance(node, _LEFT_ALONE):
            return node
        self.parents[node] = parent
        match node:
            case ast.Name(_, ast.Load()) | ast.Constant():
                return self._hooked(node, scope, [node])
            case ast.Expr(ast.Constant() | ast.Call(ast.Name("print" | "display"))):
                return ast.Pass(**_place(node))
            case ast.BinOp(left, op, right) | ast.Compare(left, [op], [right]) if (
                type(op) in OPERATORS
            ):
                operands = self._visit([left, right], node, scope)
                return self._hooked(node, scope, operands, *OPERATORS[type(op)])
            case ast.AugAssign(_, op) if type(op) in _IN_PLACE:
                return self._augmented(node, scope)
            case ast.BoolOp():
                return self._either_connective(node, scope)
            case ast.Call(function, [formula]) if last_name(function) in _SIMPLIFIERS:
                return self._visit(formula, parent, scope)
            case ast.Call(ast.Attribute(formula, "applyfunc"), [function]) if (
                last_name(function) in _SIMPLIFIERS
            ):
                return self._visit(formula, parent, scope)
        copy = self._copied(node, node if isinstance(node, _SCOPES) else scope)
        if isinstance(node, ast.Call) and len(node.args) > 1:
            arguments = ast.Tuple(node.args, _LOAD, **_place(node.args[0]))
            self.parents[arguments] = node
            hooked = self._hooked(arguments, scope, [ast.Tuple(copy.args, _LOAD, **_place(node))])
            copy.args = [ast.Starred(hooked, _LOAD, **_place(node))]
        _count_rounds(copy, parent)
        is_read = isinstance(getattr(node, "ctx", _LOAD), ast.Load)
        if isinstance(node, ast.expr) and is_read and not isinstance(node, _NO_VALUE):
            return self._hooked(node, scope, [copy])
        return copy

    def _copied(self, node: ast.AST, scope: ast.AST) -> Any:
        fields = {
            name: value if name in ("annotation", "returns") else self._visit(value, node, scope)
            for name, value in ast.iter_fields(node)
        }
        return type(node)(**fields, **(_place(node) if node._attributes else {}))

    def _augmented(self, node: ast.AugAssign, scope: ast.AST) -> ast.Assign:
        target = self._visit(node.target, node, scope)
        before = type(target)(**{**vars(target), "ctx": _LOAD})
        operands = [before, self._visit(node.value, node, scope)]
        symbol, in_place = OPERATORS[type(node.op)][0], _IN_PLACE[type(node.op)]
        after = self._hooked(node, scope, operands, symbol, in_place)
        return ast.Assign([target], after, **_place(node))

    def _either_connective(self, node: ast.BoolOp, scope: ast.AST) -> ast.IfExp:
        """`and` and `or` are lazy, so their hook only tells whether to keep the one written."""
        values, place = self._visit(node.values, node, scope), _place(node)
        other = ast.Or() if isinstance(node.op, ast.And) else ast.And()
        keep = self._hooked(node, scope, [ast.Constant(True, **place)])
        written, changed = (ast.BoolOp(op, values, **place) for op in (node.op, other))
        return ast.IfExp(keep, written, changed, **place)

    def _hooked(
        self,
        node: ast.AST,
        scope: ast.AST,
        operands: list[Any],
        symbol: str = "",
        default: Hook = _unchanged,
    ) -> ast.Call:
        number, place = len(self.sites), _place(node)
        site = HookedSite(number, node, self.parents[node], scope, self._filename, default, symbol)
        self.sites.append(site)
        self.hooks.append(default)
        self.site_of[node] = site
        table, index = ast.Name(HOOKS, _LOAD, **place), ast.Constant(number, **place)
        return ast.Call(ast.Subscript(table, index, _LOAD, **place), operands, [], **place)


def _place(node: Any) -> dict[str, Any]:
    line = node.lineno
    return {"lineno": line, "col_offset": 0, "end_lineno": line, "end_col_offset": 0}


def _count_rounds(copy: ast.AST, parent: ast.AST) -> None:
    """Makes each pass through a loop or function call NEXT_ROUND, which returns True."""

    def next_round(near: ast.AST) -> ast.Call:
        return ast.Call(ast.Name(NEXT_ROUND, _LOAD, **_place(near)), [], [], **_place(near))

    if isinstance(copy, ast.For | ast.While | ast.FunctionDef):
        copy.body.insert(0, ast.Expr(next_round(copy), **_place(copy)))
    elif isinstance(copy, ast.Lambda):
        copy.body = ast.BoolOp(ast.And(), [next_round(copy), copy.body], **_place(copy))
    elif isinstance(copy, ast.comprehension):
        copy.ifs.insert(0, next_round(parent))
