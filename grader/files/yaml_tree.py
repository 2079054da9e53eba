"""YAML as nested dicts, lists and strings, with the line of every value.

Every scalar stays text until its key says what it is. So `1e-3` is a number where one belongs,
and `no` or `on` is a word.
"""

from __future__ import annotations

import re
from typing import Any

import yaml

from grader.files.problems import Place

_MAX_VALUES = 50_000
_MAX_EXPORTED_VALUES = 5_000_000
_MAX_DEPTH = 30
_NULLS = ("", "~", "null", "Null", "NULL")


class _TooLarge(Exception):
    pass


class _Walk:
    def __init__(self, most: int) -> None:
        self.values = 0
        self.most = most

    def value(self, node: yaml.Node, place: Place) -> Any:
        self.values += 1
        if self.values > self.most or len(place.path) > _MAX_DEPTH:
            raise _TooLarge
        place.lines.setdefault(place.path, node.start_mark.line + 1)
        if isinstance(node, yaml.SequenceNode):
            return [self.value(item, place / index) for index, item in enumerate(node.value)]
        if isinstance(node, yaml.MappingNode):
            return self.mapping(node, place)
        style = getattr(node, "style", None)
        if not style and node.value in _NULLS:
            return None
        return node.value if style == "|" else node.value.strip()

    def mapping(self, node: yaml.MappingNode, place: Place) -> dict[str, Any]:
        own: dict[str, Any] = {}
        merged: dict[str, Any] = {}
        for key_node, value_node in node.value:
            line = key_node.start_mark.line + 1
            if not isinstance(key_node, yaml.ScalarNode):
                place.report("a key must be a plain name.", line=line)
                continue
            key = key_node.value.strip()
            if key == "<<":
                shared = self.value(value_node, place / key)
                for defaults in shared if isinstance(shared, list) else [shared]:
                    if isinstance(defaults, dict):
                        merged = defaults | merged
                    else:
                        place.report('"<<" merges mappings only.', line=line)
            elif key in own:
                first = (place / key).line
                place.report(f'"{key}" is given twice; the first is on line {first}.', line=line)
            else:
                place.lines[(*place.path, key)] = line
                own[key] = self.value(value_node, place / key)
        return merged | own


def _syntax_problem(error: yaml.MarkedYAMLError, text: str) -> tuple[str, int]:
    mark = error.problem_mark or error.context_mark
    line = mark.line + 1 if mark else 1
    source = (text.splitlines()[line - 1 : line] or [""])[0]
    cause = error.problem or "it cannot be read"
    if "\t" in source and "'\\t'" in cause:
        return "YAML is indented with spaces, and this line has a tab.", line
    if "mapping values are not allowed" in cause:
        return 'check the indentation, and put quotes around text that holds ": ".', line
    if "unknown escape" in cause or "hexadecimal" in cause:
        return "a backslash cannot stand in double quotes. Use single quotes, or a | block.", line
    if error.context_mark and error.context_mark.line + 1 != line:
        cause += f" ({error.context}, from line {error.context_mark.line + 1})"
    return f"this is not valid YAML: {cause}.", line


def _without_stray_blanks(text: str) -> str:
    """Editors and web pages leave blanks that YAML rejects and that nobody can see."""
    lines = []
    for line in text.rstrip("\x1a\x00").split("\n"):
        body = line.lstrip(" \xa0")
        tidy = re.sub(r"(^-|:)[\t\xa0]", r"\1 ", body.rstrip("\t"))
        # A fence at the margin was copied from a web page along with the rest.
        lines.append("" if line.startswith("```") else " " * (len(line) - len(body)) + tidy)
    return "\n".join(lines)


def read_yaml(text: str, place: Place, *, exported: bool = False) -> Any:
    """The document in `text`; None, with the problem reported, where there is none.

    An `exported` file may be far larger. It goes to the quick parser, with poorer errors.
    """
    text = _without_stray_blanks(text)
    most = _MAX_EXPORTED_VALUES if exported else _MAX_VALUES
    loader = yaml.CBaseLoader if exported and yaml.__with_libyaml__ else yaml.BaseLoader
    try:
        nodes = [node for node in yaml.compose_all(text, Loader=loader) if node.value]
        if len(nodes) > 1:
            line = nodes[1].start_mark.line + 1
            place.report("a second YAML document starts here; the file may hold one.", line=line)
        if nodes:
            return _Walk(most).value(nodes[0], place)
        place.report("the file is empty.")
    except yaml.MarkedYAMLError as error:
        cause, line = _syntax_problem(error, text)
        place.report(cause, line=line)
    except yaml.reader.ReaderError as error:
        line = text.count("\n", 0, error.position) + 1
        place.report("this line holds a control character. Is the file text?", line=line)
    except (_TooLarge, RecursionError):
        place.report(f"the file may hold {most} values, nested {_MAX_DEPTH} deep.")
    return None
