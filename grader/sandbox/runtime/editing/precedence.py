"""Typing `+` for the first `*` of `a * b * c` does not only change an operator: it regroups."""

import ast

from grader.model.edits import Change, Patch
from grader.sandbox.runtime.editing.hooks import HookedCode, HookedSite

_LEVELS = {"^": 0, "+": 1, "-": 1, "*": 2, "/": 2, "//": 2, "%": 2, "@": 2, "**": 3}
_LONGEST_CHAIN = 24  # operators


def retyped_operator(site: HookedSite, symbol: str, code: HookedCode) -> Patch:
    """The patch that reads as if `symbol` had been typed here. Empty where nothing regroups.

    The inner operators of the chain hand their operands up in pairs, and the outermost computes.
    """
    if _LEVELS[symbol] == _LEVELS[site.symbol] or not isinstance(site.node, ast.BinOp):
        return ()
    top = site
    while (outer := code.site_of.get(top.parent)) and _continues(top, outer):
        top = outer
    inner: list[Change] = []

    def written(own: HookedSite, left: str, right: str) -> str:
        assert isinstance(own.node, ast.BinOp)
        sides = []
        for node, text in ((own.node.left, left), (own.node.right, right)):
            operand = code.site_of.get(node)
            if operand and _continues(operand, own):
                inner.append((operand.number, "($a, $b)"))
                sides.append(written(operand, f"{text}[0]", f"{text}[1]"))
            else:
                sides.append(text)
        return f" {symbol if own is site else own.symbol} ".join(sides)

    whole = (top.number, written(top, "$a", "$b"))
    if not 0 < len(inner) < _LONGEST_CHAIN:
        return ()
    return tuple(sorted([whole, *inner], key=lambda change: change[0] != site.number))


def _continues(inner: HookedSite, outer: HookedSite) -> bool:
    """Whether both are operators with no bracket between them."""
    part, whole = inner.node, outer.node
    if not (isinstance(part, ast.BinOp) and isinstance(whole, ast.BinOp)):
        return False
    if not (inner.symbol and outer.symbol):
        return False
    if part is whole.left:
        return (part.lineno, part.col_offset) == (whole.lineno, whole.col_offset)
    return (part.end_lineno, part.end_col_offset) == (whole.end_lineno, whole.end_col_offset)
