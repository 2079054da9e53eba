"""`arguments` blocks and class properties, in a form that Octave runs.

Octave skips an `arguments` block, defaults and all, and recurses without end on a constant that
names its own class. Validators are left out: they can only refuse a value.
"""

from __future__ import annotations

import re
from collections.abc import Iterator
from typing import NamedTuple

from grader.intake.matlab.outline import MatlabFile
from grader.intake.matlab.tokens import Statement, closing, equals_sign

Edit = tuple[int, int, str]  # the text from one offset to another, and what replaces it

_ATTRIBUTES = ("Constant", "Dependent", "Static", "Abstract")
_LONGEST_CONSTANT = 20_000  # characters, since constants made of constants can double each time


class _Declared(NamedTuple):
    name: str
    size: list[str]
    default: str


def declaration_edits(file: MatlabFile) -> Iterator[Edit]:
    constants: dict[str, str] = {}
    if file.is_class:
        yield from _attributes(file)
    for header, *entries in file.declarations:
        end = entries.pop() if entries else header
        if header[0].text == "properties":
            yield from _properties(file, entries, constants)
            continue
        of_inputs = not any(token.text in ("Output", "Repeating") for token in header)
        yield header[0].start, header[-1].end, ""
        for entry in entries:
            code = _argument(_declared(file, entry)) if of_inputs else ""
            yield entry[0].start, entry[-1].end, code
        yield end[0].start, end[-1].end, ""


def _attributes(file: MatlabFile) -> Iterator[Edit]:
    """Those that only restrict access are left out: Octave knows some of them badly, or not."""
    for statement in file.top.body:
        words = [token.text for token in statement]
        if words[:2] in (["properties", "("], ["methods", "("]):
            listed = "".join(words[2:-1]).split(",")
            kept = [each for each in listed if each.removesuffix("=true") in _ATTRIBUTES]
            yield statement[1].start, statement[-1].end, f"({', '.join(kept)})" if kept else ""


def _declared(file: MatlabFile, entry: Statement) -> _Declared:
    length = 3 if len(entry) > 2 and entry[1].text == "." else 1
    size = []
    if len(entry) > length and entry[length].text == "(":
        size = [t.text for t in entry[length + 1 : closing(entry, length)] if t.text != ","]
    equals = equals_sign(entry)
    default = _on_one_line(entry[equals + 1 :]) if equals else ""
    return _Declared("".join(token.text for token in entry[:length]), size, default)


def _on_one_line(tokens: Statement) -> str:
    text, position = "", 0
    for token in tokens:
        word = ";" if token.text == "\n" else token.text
        if word != ";" or not text.rstrip().endswith((";", "[", "{")):
            text += word if token.start == position else f" {word}"
        position = token.end
    return text.strip()


def _argument(declared: _Declared) -> str:
    name, size, default = declared
    holder, _, option = name.partition(".")
    if option:
        code = f"if ~exist('{holder}', 'var'), {holder} = struct(); end; "
        return code + (f"{name} = {default};" if default else "")
    code = f"if ~exist('{name}', 'var'), {name} = {default}; end; " if default else ""
    if len(size) == 2 and size.count("1") == 1:  # MATLAB turns a vector to fit
        turned = f"{name}(:).'" if size[0] == "1" else f"{name}(:)"
        code += f"if isvector({name}), {name} = {turned}; end;"
    return code


def _properties(
    file: MatlabFile, entries: list[Statement], constants: dict[str, str]
) -> Iterator[Edit]:
    own_constant = re.compile(rf"\b{re.escape(file.stem)}\.(\w+)")
    for entry in entries:
        name, size, default = _declared(file, entry)
        expanded = own_constant.sub(lambda found: constants.get(found[1], found[0]), default)
        if not default and size and all(map(str.isdigit, size)):
            expanded = f"zeros({', '.join(size)})"
        if len(expanded) <= _LONGEST_CONSTANT:
            constants[name] = f"({expanded})"
            yield entry[0].start, entry[-1].end, f"{name} = {expanded}" if expanded else name
