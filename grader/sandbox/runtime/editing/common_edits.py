"""The edits that undo the commonest slips. Rarities are estimates, and only order the search."""

import ast
from collections.abc import Iterator
from itertools import combinations, pairwise
from types import FunctionType

from grader.model.edits import Edit, EditKind
from grader.sandbox.runtime.editing.hooks import HookedSite, last_name
from grader.sandbox.runtime.editing.precedence import retyped_operator
from grader.sandbox.runtime.editing.trace import NUMBER, Form, Trace, form_of, is_numeric

_OTHER_OPERATORS = {
    "+": {"*": 1.8, "@": 2.0, "/": 2.4},
    "-": {"*": 2.0, "/": 2.2},
    "*": {"/": 1.3, "+": 1.7, "-": 2.2, "**": 2.0},
    "/": {"*": 1.3, "+": 2.2, "-": 2.2},
    "@": {"+": 2.2},
    "**": {"*": 1.5},
    "//": {"/": 1.2},
    "%": {"/": 2.0},
    "^": {"**": 1.0},
}
_COMPARISONS = ("<", ">", "<=", ">=", "==", "!=")
_CONFUSED_FUNCTIONS = (
    ("sin", "cos", "tan"),
    ("arcsin", "arccos", "arctan"),
    ("radians", "degrees"),
    ("dot", "multiply", "cross", "outer"),
    ("inv", "pinv", "transpose"),
    ("zeros", "ones", "eye"),
    ("hstack", "vstack", "column_stack"),
    ("sum", "prod", "cumsum"),
    ("min", "max"),
    ("minimum", "maximum"),
    ("argmin", "argmax"),
    ("any", "all"),
    ("sqrt", "square"),
)
_NUMPY_NAMES = {
    "asin": "arcsin",
    "acos": "arccos",
    "atan": "arctan",
    "atan2": "arctan2",
    "deg2rad": "radians",
    "rad2deg": "degrees",
    "matmul": "dot",
    "identity": "eye",
    "amin": "min",
    "amax": "max",
}
_ONLY_CONVERT = ("array", "asarray", "float", "list", "tuple", "Matrix", "copy", "len", "range")
_LONGEST_ROW = 7  # indices reach the joints of a seven-axis arm
_FEW_NAMES = 8  # of one form, in reach of a site


def edit(site: HookedSite, code: str, kind: EditKind, rarity: float, line: int = 0) -> Edit:
    return Edit(((site.number, code),), kind, rarity, line or site.line)


def common_edits(site: HookedSite, trace: Trace) -> Iterator[Edit]:
    node, value = site.node, trace.value(site.node)
    if isinstance(node, ast.BoolOp):
        yield edit(site, "False", "comparison", 1.4)
        return
    if site.symbol in _COMPARISONS:
        yield from _comparisons(site)
    elif site.symbol:
        yield from _operators(site, trace)
    elif isinstance(site.parent, ast.Call) and site.parent.func is node:
        yield from _functions(site, site.parent, trace)
    if trace.is_index(node):
        yield from _indices(site, value)
    else:
        yield from _of_the_value(site, value, trace)
    yield from _orders(site, trace)
    yield from _other_names(site, trace)


def _comparisons(site: HookedSite) -> Iterator[Edit]:
    for other in _COMPARISONS:
        if other != site.symbol:
            alike = (other[0] in "<>") == (site.symbol[0] in "<>")
            yield edit(site, f"$a {other} $b", "comparison", 1.2 if alike else 1.8)


def _operators(site: HookedSite, trace: Trace) -> Iterator[Edit]:
    symbol, node = site.symbol, site.node
    left, right = map(form_of, trace.seen[site.number].operands)
    arrays = NUMBER not in (left, right)
    if symbol in ("+", "-"):
        yield edit(site, "$a - $b" if symbol == "+" else "$a + $b", "sign", 1.0)
    if symbol in ("*", "@") and arrays:
        yield edit(site, "$a @ $b" if symbol == "*" else "$a * $b", "product", 0.9)
    for other, rarity in _OTHER_OPERATORS[symbol].items():
        if other != "@" or arrays:
            yield edit(site, f"$a {other} $b", "operator", rarity)
            if patch := retyped_operator(site, other, trace.code):
                yield Edit(patch, "operator", rarity, site.line)
    if symbol in ("-", "/", "**", "@") or (symbol == "*" and arrays):
        yield edit(site, f"$b {symbol} $a", "order", 1.1)
    yield edit(site, "$a", "extra", 1.6)
    if not isinstance(node, ast.BinOp):
        yield edit(site, "$b", "operator", 1.6)  # `=` for `+=`
        return
    yield edit(site, "$b", "extra", 1.6, node.left.lineno)
    inner = trace.code.site_of.get(node.left)
    if symbol in ("@", "*") and arrays and inner and inner.symbol == symbol:
        patch = ((site.number, f"$a[0] {symbol} $b {symbol} $a[1]"), (inner.number, "($a, $b)"))
        yield Edit(patch, "order", 1.3, site.line)
    if symbol == "/":
        yield from _whole_divisor(site, trace)


def _whole_divisor(division: HookedSite, trace: Trace) -> Iterator[Edit]:
    """`x / (2 * a * b)` for `x / 2 * a * b`."""
    products, site = [], division
    while isinstance(site.parent, ast.BinOp) and site.parent.left is site.node:
        outer = trace.code.site_of.get(site.parent)
        if outer is None or outer.symbol != "*":
            break
        products.append((outer.number, "$a / $b"))
        site = outer
    if products:
        yield Edit(tuple(products), "brackets", 1.2, division.line)


def _functions(site: HookedSite, call: ast.Call, trace: Trace) -> Iterator[Edit]:
    function = trace.value(site.node)
    name = str(getattr(function, "__name__", last_name(site.node)))
    name = _NUMPY_NAMES.get(name, name)
    if is_numeric(form_of(getattr(function, "__self__", None))):  # a method of an array
        if len(call.args) == 1 and name in ("dot", "cross"):
            yield edit(site, "$flipped($x)", "order", 1.1)
        return
    for family in _CONFUSED_FUNCTIONS:
        if name in family:
            for other in family:
                rarity = 1.0 if other in family[:2] else 1.7
                if other != name:
                    yield edit(site, f"$function({other!r}, $x)", "function", rarity)
    if name in ("min", "max"):
        yield edit(site, "max" if name == "min" else "min", "function", 1.0)
    if name == "arctan2":
        yield edit(site, "$of_ratio($function('arctan', $x))", "function", 2.2)
    argument = trace.code.site_of.get(call.args[0]) if call.args else None
    if name in ("arctan", "arcsin", "arccos") and argument and argument.symbol == "/":
        with_both = (site.number, "$of_pair($function('arctan2', $x))")
        yield Edit((with_both, (argument.number, "($a, $b)")), "function", 1.0, site.line)
    if argument and name not in _ONLY_CONVERT:
        given, result = form_of(trace.value(argument.node)), trace.value(call)
        if is_numeric(given) and (result is None or form_of(result) == given):
            rarity = 2.2 if isinstance(function, FunctionType) or name in ("sin", "cos") else 1.7
            yield edit(site, "$first_argument", "extra", rarity)
    if name == "range":
        yield edit(site, "lambda *bounds: range(*bounds)[1:]", "bound", 1.6)
        yield edit(site, "lambda *bounds: range(*bounds)[::-1]", "order", 1.8)


def _indices(site: HookedSite, value: int) -> Iterator[Edit]:
    selects = isinstance(site.parent, ast.Subscript | ast.Tuple | ast.keyword | ast.UnaryOp)
    kind: EditKind = "index" if selects else "bound"
    if isinstance(site.parent, ast.UnaryOp):
        return
    if isinstance(site.parent, ast.BinOp):
        kind = "index"
    written = isinstance(site.node, ast.Constant | ast.UnaryOp)
    if written or not isinstance(site.parent, ast.BinOp):
        yield edit(site, "$x + 1", kind, 1.0 if written else 1.3)
        yield edit(site, "$x - 1", kind, 1.0 if written else 1.3)
    if written:
        for other in range(-1, _LONGEST_ROW):
            if abs(other - value) > 1:
                yield edit(site, str(other), kind, 1.5 + abs(other - value) / 10)


def _of_the_value(site: HookedSite, value: object, trace: Trace) -> Iterator[Edit]:
    node, parent, form = site.node, site.parent, form_of(value)
    if isinstance(value, slice) and isinstance(node, ast.Slice):
        yield from _slices(site, node)
    elif form[:1] == ("flag",) and not site.symbol:
        yield edit(site, "not $x", "comparison", 1.5)
    elif isinstance(value, str) and isinstance(node, ast.Constant) and value.isidentifier():
        axes = ["x", "y", "z"] if value in ("x", "y", "z") else [value.swapcase(), value[::-1]]
        alike = [word for word in trace.words if abs(len(word) - len(value)) < 3]
        for word in sorted({*axes, *alike[:12]} - {value}):
            yield edit(site, repr(word), "name", 1.5)
    if not is_numeric(form) or isinstance(value, list | tuple) or isinstance(node, ast.stmt):
        return
    if isinstance(parent, ast.Subscript | ast.Attribute | ast.Expr) and parent.value is node:
        return  # the whole is edited in its place
    if _bears_the_sign(node, parent) and not (isinstance(node, ast.Constant) and value == 0):
        is_plain = form == NUMBER or isinstance(node, ast.UnaryOp)
        yield edit(site, "-$x", "sign", 1.0 if is_plain else 1.2, getattr(node, "lineno", 0))
    if isinstance(parent, ast.Compare) and not isinstance(node, ast.Constant):
        yield edit(site, "abs($x)", "missing", 1.2)
    if len(form) == 2:
        yield edit(site, "$x.T", "transpose", 1.0 if last_name(node) == "T" else 1.2)
    if isinstance(node, ast.Constant) and value in (0, 1, 2, 3):
        yield edit(site, "$x + 1", "number", 1.9)
        yield edit(site, "$x - 1", "number", 1.9)


def _bears_the_sign(node: ast.AST, parent: ast.AST) -> bool:
    """Not where the sign of the expression around it would do the same."""
    match parent:
        case ast.UnaryOp() | ast.BinOp(_, ast.Mult() | ast.Div() | ast.MatMult()):
            return False
        case ast.BinOp(_, ast.Add() | ast.Sub(), right):
            return node is not right
    return True


def _slices(site: HookedSite, node: ast.Slice) -> Iterator[Edit]:
    if node.lower is None:
        yield edit(site, "slice(1, $x.stop, $x.step)", "bound", 1.5)
    if node.upper is None:
        yield edit(site, "slice($x.start, -1, $x.step)", "bound", 1.5)
    if node.lower or node.upper:
        yield edit(site, "slice($x.stop, $x.start or None)", "bound", 1.4)  # the other part
        yield edit(site, "slice(1, None) if $x.stop else slice(-1)", "bound", 1.6)
    if node.step:
        yield edit(site, "slice($x.start, $x.stop)", "order", 1.5)


def _pairs(count: int) -> list[tuple[int, int]]:
    """Any two of a few items, or neighbours among many."""
    return list(combinations(range(count), 2) if count <= 4 else pairwise(range(count)))


def _orders(site: HookedSite, trace: Trace) -> Iterator[Edit]:
    node = site.node
    if isinstance(node, ast.List | ast.Tuple):
        values = [trace.value(item) for item in node.elts]
        for i, j in _pairs(len(values)):
            if form_of(values[i]) == NUMBER == form_of(values[j]) and values[i] == values[j] == 0:
                continue
            rarity = 1.1 if len(values) == 2 else 1.3 + 0.2 * (j - i)
            yield edit(site, f"$swapped($x, {i}, {j})", "order", rarity, node.elts[i].lineno)
        return
    match site.parent:
        case ast.Assign([ast.Tuple(targets)], value) if value is node:
            for i, j in _pairs(len(targets)):
                yield edit(site, f"$swapped($x, {i}, {j})", "order", 1.5)
        case ast.For(target, rows) | ast.comprehension(target, rows) if rows is node:
            yield edit(site, "list($x)[::-1]", "order", 1.9)
            for i, j in _pairs(len(getattr(target, "elts", ()))):
                yield edit(site, f"$each_swapped($x, {i}, {j})", "order", 1.6)


def _other_names(site: HookedSite, trace: Trace) -> Iterator[Edit]:
    """Each name in reach that could stand here, the likelier the more it looks like this one."""
    node, value = site.node, trace.value(site.node)
    form = form_of(value)
    if not is_numeric(form) and form[0] not in ("function", "list"):
        return
    if isinstance(node, ast.Name):
        own, others = node.id, trace.names_in_reach(site)
    elif isinstance(node, ast.Attribute) and last_name(node.value):
        owner = ast.unparse(node.value)
        own, others = f"{owner}.{node.attr}", dict(trace.attributes(owner, trace.value(node.value)))
        if others:
            others |= trace.names_in_reach(site)
    else:
        return
    fitting = [name for name in others if name != own and _could_replace(others[name], form)]
    for name in fitting:
        rarity = 1.7 if len(fitting) <= _FEW_NAMES else 2.5
        if _look_alike(own, name):
            rarity = 1.2
        if trace.is_unused(name, site):
            rarity = min(rarity - 0.3, 1.3)
        yield edit(site, name, "name", rarity if others[name] == form else rarity + 1)


def _could_replace(other: Form, own: Form) -> bool:
    return other == own or bool(own and other and is_numeric(own) and is_numeric(other))


def _look_alike(first: str, second: str) -> bool:
    """As `l1` and `l2`, `s1` and `c1`, or `c1` and `c12` do."""
    if len(first) == len(second):
        return sum(one != other for one, other in zip(first, second, strict=True)) == 1
    shorter, longer = sorted((first, second), key=len)
    return any(longer[:i] + longer[i + 1 :] == shorter for i in range(len(longer)))
