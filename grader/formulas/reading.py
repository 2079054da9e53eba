"""What a report tells of a typed answer: how it was read, and where each entry was written."""

from __future__ import annotations

from collections.abc import Iterable

from grader.formulas.answer import Answer
from grader.formulas.tree import Node
from grader.formulas.typeset import as_latex, as_text, name_as_latex
from grader.model.answers import Formula

_MOST_HELPERS = 20
_MOST_ENTRIES = 120  # seven link frames have 112
_LONGEST_TEXT = 4000  # characters. Nobody proofreads more, and typesetting it is slow


def as_read(name: str, answer: Answer) -> list[Formula]:
    """The helpers first, then the answer or each of its conditions."""
    names = {node.number: node.text for node in _helper_nodes(answer, [answer.tree])}
    formulas = [_equation(names[place], tree) for place, tree in answer.helpers.items()]
    formulas = formulas[-_MOST_HELPERS:]
    if answer.wanted.symbols.conditions:
        formulas += map(_condition, answer.tree.parts[0].parts)
    else:
        formulas.append(_equation(name, answer.tree))
    return [
        each if len(each.text) <= _LONGEST_TEXT else Formula(each.text[:_LONGEST_TEXT] + "…", "")
        for each in formulas
    ]


def entry_lines(answer: Answer) -> list[list[int]]:
    """For each entry, row by row, its own line and then its helpers'. Where the answer is not
    written entry by entry, there is one list for all of it."""
    tree = answer.tree
    while tree.kind == "helper":
        tree = answer.helpers[tree.number]
    lines = []
    entries = _entries(tree)
    for entry in entries if len(entries) <= _MOST_ENTRIES else [tree]:
        helpers = [answer.helpers[node.number] for node in _helper_nodes(answer, [entry])]
        every = [node.line for part in (entry, *helpers) for node in part.walk() if node.line]
        lines.append(list(dict.fromkeys(every)))
    return lines


def _entries(tree: Node) -> list[Node]:
    if tree.kind != "matrix":
        return [tree]
    entries = [entry for row in tree.parts for entry in row.parts]
    if len(tree.parts) == 1 and all(e.kind == "matrix" and len(e.parts) == 1 for e in entries):
        return [inner for entry in entries for inner in entry.parts[0].parts]
    return entries


def _helper_nodes(answer: Answer, trees: Iterable[Node]) -> list[Node]:
    """A mention of each helper that these trees need, also through other helpers."""
    found: dict[float, Node] = {}
    waiting = list(trees)
    while waiting:
        for node in waiting.pop().walk():
            if node.kind == "helper" and node.number not in found:
                found[node.number] = node
                waiting.append(answer.helpers[node.number])
    return list(found.values())


def _equation(name: str, tree: Node) -> Formula:
    return Formula(f"{name} = {as_text(tree)}", f"{name_as_latex(name)} = {as_latex(tree)}")


def _condition(tree: Node) -> Formula:
    at_once = [tree]
    while at_once[0].kind == "call" and at_once[0].text == "hypot":
        at_once[:1] = at_once[0].parts
    text = " ∧ ".join(f"{as_text(each)} = 0" for each in at_once)
    return Formula(text, r" \wedge ".join(f"{as_latex(each)} = 0" for each in at_once))
