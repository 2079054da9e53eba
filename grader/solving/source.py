"""Small tools for writing Python source."""

from __future__ import annotations

import ast
import math
import re
import textwrap
from collections.abc import Iterable, Mapping, Sequence

from grader.publish.templates import docstring
from grader.solving import formulas
from grader.wording.characters import one_line
from reference.expression_syntax import Node, show

_WIDTH = 92  # within a function's body
# Strings and comments are matched only to be passed over, and so are attributes and placeholders.
_NAME = re.compile(r'""".*?"""|"[^"\n]*"|#[^\n]*|(?<![\w.$])([^\W\d]\w*)', re.DOTALL)


def names_in(code: str) -> set[str]:
    return set(filter(None, _NAME.findall(code)))


def renamed(code: str, names: Mapping[str, str]) -> str:
    return _NAME.sub(lambda found: names.get(found[1], found[0]), code)


def python(node: Node) -> str:
    degree = ("/", ("pi",), formulas.number(180))
    text = show(formulas.replaced(node, {("deg",): degree})).replace("^", "**")
    return re.sub(r" \*\* ", "**", ast.unparse(ast.parse(text)))


def literal(value: object) -> str:
    """Nested lists of numbers, without the dust of binary arithmetic."""
    if isinstance(value, Iterable):
        return f"[{', '.join(map(literal, value))}]"
    return f"{value:.15g}"


def joint_value(value: float, is_angle: bool) -> str:
    """An angle as a share of pi or in degrees, where that is exact."""
    degrees = round(math.degrees(value))
    if not is_angle or not degrees or abs(math.radians(degrees) - value) > 1e-14:
        return literal(value)
    shares = {180: "pi", -180: "-pi", 90: "pi / 2", -90: "-pi / 2"}
    return shares.get(degrees, f"np.radians({degrees})")


def listed(items: Sequence[str], opening: str = "[", closing: str = "]") -> str:
    """On one line if that fits, and else with an item on each."""
    line = f"{opening}{', '.join(items)}{closing}"
    if len(line) <= _WIDTH - 8 and "\n" not in line:
        return line
    return "\n".join([opening, *(textwrap.indent(f"{item},", "    ") for item in items), closing])


def function(name: str, arguments: Iterable[str], body: str, about: str = "") -> str:
    if about:
        body = f'"""{docstring(one_line(about))}"""\n{body}'
    return f"def {name}({', '.join(arguments)}):\n{textwrap.indent(body, '    ')}"
