"""Functions and classes that answer the exercises' `call:` expressions.

It fits `f(...)` and `C(...).m(...)`, also behind dotted names such as `lib.fk.`, and with one
`[index]`, `["key"]` or `.attribute` after them.
"""

from __future__ import annotations

import ast
import textwrap
from collections.abc import Collection, Mapping
from dataclasses import dataclass, field

from grader.solving import source

_TRANSPARENT = ("np.array", "np.asarray", "np.ravel", "np.squeeze", "float", "list")
_WHOLE = ("whole", None)

_Pick = tuple[str, object]  # how the answer is taken out of the result: "index", "key", ...


class Unfitting(Exception):
    """The call has a form that no code is written for."""


@dataclass
class _Function:
    parameters: list[str]
    results: dict[_Pick, str] = field(default_factory=dict)

    def text(self, name: str, first: list[str]) -> str:
        (kind, _), results = next(iter(self.results)), self.results
        picked = {key: value for (how, key), value in results.items() if how == kind}
        if kind == "whole":
            returned = picked[None]
        elif kind == "index":
            places = {int(str(key)): value for key, value in picked.items()}
            count = max(max(places) + 1, 0) + max(-min(places), 0)
            items = [places.get(k) or places.get(k - count, "None") for k in range(max(count, 2))]
            returned = source.listed(items, "(", ")")
        elif kind == "key":
            returned = source.listed([f"{k!r}: {v}" for k, v in picked.items()], "{", "}")
        else:
            returned = source.listed(
                [f"{k}={v}" for k, v in picked.items()], "SimpleNamespace(", ")"
            )
        return source.function(name, [*first, *self.parameters], f"return {returned}")


@dataclass
class _Class:
    parameters: list[str]
    methods: dict[str, _Function] = field(default_factory=dict)

    def text(self, name: str) -> str:
        kept = [each.lstrip("*") for each in self.parameters]
        parts = [method.text(own, ["self"]) for own, method in self.methods.items()]
        if kept:
            body = "\n".join(f"self._{each} = {each}" for each in kept)
            parts.insert(0, source.function("__init__", ["self", *self.parameters], body))
        return f"class {name}:\n" + textwrap.indent("\n\n".join(parts), "    ")


def _dotted(node: ast.expr) -> tuple[str, ...]:
    if isinstance(node, ast.Name):
        return (node.id,)
    if isinstance(node, ast.Attribute):
        return (*_dotted(node.value), node.attr)
    raise Unfitting


def _peeled(node: ast.expr) -> tuple[ast.Call, _Pick]:
    pick: _Pick = _WHOLE
    while isinstance(node, ast.Call) and ast.unparse(node.func) in _TRANSPARENT and node.args:
        node = node.args[0]
    if isinstance(node, ast.Attribute):
        pick, node = ("attribute", node.attr), node.value
    elif isinstance(node, ast.Subscript):
        try:
            key = ast.literal_eval(node.slice)
        except ValueError:
            raise Unfitting from None
        node, pick = node.value, ("index" if isinstance(key, int) else "key", key)
    if not isinstance(node, ast.Call):
        raise Unfitting
    return node, pick


def _passed(call: ast.Call) -> list[ast.expr]:
    return [*call.args, *(keyword.value for keyword in call.keywords)]


def _parameters(call: ast.Call) -> list[str]:
    names: list[str] = []
    for place, node in enumerate(call.args):
        name = ast.unparse(node).replace("[", "_").removesuffix("]")
        is_usable = name.lstrip("*").isidentifier() and not isinstance(node, ast.Constant)
        names.append(name if is_usable and name not in names else f"argument_{place + 1}")
    return names + [keyword.arg or "options" for keyword in call.keywords]


def _received(call: ast.Call, parameters: list[str], owner: str) -> dict[str, str]:
    """For each expression that the call passes, where the callee finds it."""
    if len(parameters) != len(_passed(call)):
        raise Unfitting  # Another exercise calls it in another way.
    pairs = zip(_passed(call), parameters, strict=True)
    return {ast.unparse(node): owner + name.lstrip("*") for node, name in pairs}


def _value(name: str, received: Mapping[str, str]) -> str:
    entries: list[str] = []
    while (entry := f"{name}[{len(entries)}]") in received:
        entries.append(received[entry])
    if name in received:
        return received[name]
    if f"*{name}" in received:
        return f"np.array({received[f'*{name}']})"
    if entries:
        return f"np.array([{', '.join(entries)}])"
    raise Unfitting


class CallForms:
    def __init__(self) -> None:
        self._defined: dict[tuple[str, ...], _Function | _Class] = {}

    def add(self, text: str, function: str, arguments: Collection[str]) -> None:
        """Make the call `text` give what `function` gives for these arguments."""
        call, pick = _peeled(ast.parse(text.strip(), mode="eval").body)
        received: dict[str, str] = {}
        if isinstance(call.func, ast.Attribute) and isinstance(call.func.value, ast.Call):
            making, path = call.func.value, _dotted(call.func.value.func)
            owner = self._defined.get(path, _Class(_parameters(making)))
            if not isinstance(owner, _Class):
                raise Unfitting
            received = _received(making, owner.parameters, "self._")
            callee = owner.methods.get(call.func.attr, _Function(_parameters(call)))
        else:
            path = _dotted(call.func)
            owner = self._defined.get(path, _Function(_parameters(call)))
            if not isinstance(owner, _Function) or path[0] == "np":
                raise Unfitting
            callee = owner
        received |= _received(call, callee.parameters, "")
        values = ", ".join(_value(name, received) for name in arguments)
        callee.results.setdefault(pick, f"{function}({values})")
        if isinstance(owner, _Class) and isinstance(call.func, ast.Attribute):
            owner.methods[call.func.attr] = callee
        self._defined[path] = owner

    def texts(self) -> list[str]:
        texts, modules = [], {}
        for path, defined in self._defined.items():
            name = "_".join(path)
            texts.append(
                defined.text(name) if isinstance(defined, _Class) else defined.text(name, [])
            )
            for end in range(1, len(path)):
                modules[".".join(path[:end])] = "SimpleNamespace()"
            if len(path) > 1:
                modules[".".join(path)] = name
        if modules:
            lines = [f"{name} = {value}" for name, value in modules.items()]
            texts.append(
                "\n".join(["# These stand in for the course's modules and objects.", *lines])
            )
        return texts
