"""Edits that put in what the code lacks. There are many, so only a few sites get them."""

import ast
import re
from collections.abc import Iterator

from grader.model.edits import Edit
from grader.sandbox.runtime.editing.common_edits import edit
from grader.sandbox.runtime.editing.hooks import HookedSite
from grader.sandbox.runtime.editing.trace import NUMBER, Form, Trace, form_of, is_numeric

_SCALED = ("$x * 2", "$x / 2", "$x ** 2", "$x * 1000", "$x / 1000", "1 / $x")
_TURNED = ("$x + $np.pi / 2", "$x - $np.pi / 2", "$x + $np.pi", "$np.pi - $x", "$np.pi / 2 - $x")
_APPLIED = ("radians", "degrees", "sqrt", "abs", "sin", "cos")
_LONGEST_VECTOR = 7
_LONGEST_TERM = 60  # characters
_MOST_TERMS = 40
# How the same term is spelt along the other axis: `l2 * c12` beside `l2 * s12`.
_TRIGONOMETRY = re.compile(r"\b(sin|cos|s(?=\d|\b)|c(?=\d|\b))")
_COFUNCTION = {"sin": "cos", "cos": "sin", "s": "c", "c": "s"}


class RareEdits:
    def __init__(self, trace: Trace) -> None:
        self._trace = trace
        self._pieces: dict[ast.AST, dict[str, Form]] = {}

    def of(self, site: HookedSite) -> Iterator[Edit]:
        trace, node = self._trace, site.node
        value = trace.value(node)
        form = form_of(value)
        if not is_numeric(form) or isinstance(value, list | tuple) or isinstance(node, ast.stmt):
            return
        if isinstance(site.parent, ast.Subscript | ast.Attribute) and site.parent.value is node:
            return
        if trace.is_index(node):
            names = [name for name, other in trace.names_in_reach(site).items() if other == NUMBER]
            yield from (edit(site, name, "index", 2.6) for name in names if len(name) == 1)
            return
        yield from self._regrouped(site)
        yield from self._wrapped(site, form)
        for piece, (other, rarity) in self._in_reach(site).items():
            yield from _with_piece(site, form, piece, other, rarity)

    def _wrapped(self, site: HookedSite, form: Form) -> Iterator[Edit]:
        if len(form) == 2:
            yield edit(site, "$apply('pinv', $x)", "missing", 2.4)
        if len(form) == 1:
            yield edit(site, "$x / $np.linalg.norm($x)", "missing", 2.4)
        if form == NUMBER and not _is_operand(site, ast.Add, ast.Sub):
            yield from (edit(site, code, "missing", 2.4) for code in _TURNED)
        if not isinstance(site.node, ast.Constant):
            yield from (edit(site, code, "missing", 2.3) for code in _SCALED)
            yield from (edit(site, f"$apply({name!r}, $x)", "missing", 2.4) for name in _APPLIED)

    def _regrouped(self, site: HookedSite) -> Iterator[Edit]:
        """`(a + b) * c` for `a + b * c`, and the reverse."""
        if not isinstance(site.node, ast.BinOp) or not site.symbol:
            return
        left, right = (self._trace.code.site_of.get(n) for n in (site.node.left, site.node.right))
        if left and left.symbol:
            code = f"$a[0] {left.symbol} ($a[1] {site.symbol} $b)"
            yield Edit(((site.number, code), (left.number, "($a, $b)")), "brackets", 2.2, site.line)
        if right and right.symbol:
            code = f"($a {site.symbol} $b[0]) {right.symbol} $b[1]"
            patch = ((site.number, code), (right.number, "($a, $b)"))
            yield Edit(patch, "brackets", 2.2, site.line)

    def _in_reach(self, site: HookedSite) -> dict[str, tuple[Form, float]]:
        """What might be missing here, with its form and rarity."""
        trace = self._trace
        if site.scope not in self._pieces:
            self._pieces[site.scope] = self._terms_in(site.scope)
        pieces = {text: (form, 2.8) for text, form in self._pieces[site.scope].items()}
        names = trace.names_in_reach(site)
        for name, form in names.items():
            if is_numeric(form):
                pieces[name] = (form, 1.9 if trace.is_unused(name, site) else 2.5)
            if len(form) == 1 and isinstance(form[0], int) and form[0] <= _LONGEST_VECTOR:
                pieces |= {f"{name}[{index}]": (NUMBER, 2.7) for index in range(form[0])}
        numbers = [name for name, form in names.items() if form == NUMBER]
        factors = numbers + [text for text in self._pieces[site.scope] if text.endswith(")")]
        for unused in [name for name in numbers if trace.is_unused(name, site)][:3]:
            pieces |= {f"{unused} * {factor}": (NUMBER, 2.7) for factor in factors}
        return pieces

    def _terms_in(self, scope: ast.AST) -> dict[str, Form]:
        """The terms and factors that a function has elsewhere."""
        terms: dict[str, Form] = {}
        for site in self._trace.sites_by_scope[scope]:
            form = form_of(self._trace.value(site.node))
            is_term = isinstance(site.node, ast.BinOp) and not _is_operand(site, ast.Mult)
            is_factor = isinstance(site.node, ast.Call | ast.Subscript) and _is_operand(site)
            if (is_term or is_factor) and is_numeric(form) and len(terms) < _MOST_TERMS:
                text = ast.unparse(site.node)
                if site.symbol in ("+", "-"):
                    text = f"({text})"
                if len(text) <= _LONGEST_TERM and "$" not in text:
                    terms[text] = form
                    terms[_TRIGONOMETRY.sub(lambda found: _COFUNCTION[found[0]], text)] = form
        return terms


def _is_operand(site: HookedSite, *operators: type[ast.operator]) -> bool:
    return isinstance(site.parent, ast.BinOp) and isinstance(site.parent.op, operators or object)


def _with_piece(
    site: HookedSite, form: Form, piece: str, piece_form: Form, rarity: float
) -> Iterator[Edit]:
    if isinstance(site.node, ast.Constant) and piece_form == NUMBER:
        yield edit(site, piece, "name", rarity)
        yield edit(site, f"-{piece}", "name", rarity + 0.2)
    if isinstance(site.node, ast.Constant) and site.node.value == 0:
        return
    if piece_form == form and not _is_operand(site, ast.Add, ast.Sub):
        within = 0.4 if _is_operand(site) and not site.symbol else 0.0  # it would need brackets
        yield edit(site, f"$x + {piece}", "missing", rarity + within)
        yield edit(site, f"$x - {piece}", "missing", rarity + within + 0.1)
    if piece_form == NUMBER and not _is_operand(site, ast.Mult, ast.Div):
        yield edit(site, f"$x * {piece}", "missing", rarity)
        yield edit(site, f"$x / ({piece})", "missing", rarity + 0.3)
    if form and len(piece_form) == 2:
        yield edit(site, f"{piece} @ $x", "missing", rarity)
        yield edit(site, f"$x @ {piece}", "missing", rarity)
        yield edit(site, f"{piece}.T @ $x", "missing", rarity + 0.3)
