"""Small edits of an answer sheet's formulas, for the line search.

An edit's code is a formula in which `$x` stands for what was there, or else a function's name.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from functools import lru_cache
from typing import Any, NamedTuple

from grader.formulas.answer import Answer
from grader.formulas.names import Names
from grader.formulas.syntax import parse
from grader.formulas.tokens import tokens_of
from grader.formulas.tree import FormulaError, Node
from grader.formulas.vocabulary import Vocabulary
from grader.model.answers import Failure
from grader.model.arrays import Array
from grader.model.edits import Cases, Edit, EditKind, Outcomes, Patch, Site, Survey
from grader.model.symbols import Symbols

_MOST_SITES = 3000  # beyond this, one trial of each edit would outlast the search's budget
_WORK_FOR_A_SITE = 25  # computing one takes as long as so many calls of a program
_OTHER_FUNCTION = {"sin": "cos", "cos": "sin", "asin": "acos", "acos": "asin"}
_NO_VALUES = ("row", "span", "reciprocal", "entrywise")
_OLD = "OLD"


class _Place(NamedTuple):
    entry: float  # its number in the sheet
    path: tuple[int, ...]
    node: Node
    parent: str  # the kind of the node above it


class SheetEditor:
    def __init__(self, file: str, read: Callable[[str], Answer | Failure]) -> None:
        self._file, self._read = file, read
        self._places: list[_Place] = []
        self._numbers: dict[tuple[float, tuple[int, ...], str], int] = {}
        self._sizes: dict[str, int] = {}

    def survey(self, function: str, case: tuple[Any, ...]) -> Survey:
        answer = self._read(function)
        if isinstance(answer, Failure):
            return Survey()
        trees = {**answer.helpers, answer.place: answer.tree}
        self._sizes[function] = size = sum(1 for tree in trees.values() for _ in tree.walk())
        if size > _MOST_SITES:
            return Survey()
        places = [p for entry, tree in trees.items() for p in _places(entry, tree, (), "row")]
        return Survey([self._site(place) for place in places], rounds=1)

    def edits(self, function: str, sites: Sequence[int], *, rare: bool) -> Sequence[Edit]:
        answer = self._read(function)
        assert isinstance(answer, Answer)
        changes = _rare_changes if rare else _common_changes
        return [
            Edit(((site, code),), kind, rarity, self._places[site].node.line)
            for site in sites
            for code, kind, rarity in changes(self._places[site], answer.wanted.symbols)
        ]

    def trials(
        self,
        function: str,
        cases: Cases,
        patches: Sequence[Patch],
        *,
        rounds: int,
        work: int,
        afresh: bool = False,
    ) -> Outcomes:
        answer, each = self._read(function), _WORK_FOR_A_SITE * self._sizes.get(function, 1)
        assert isinstance(answer, Answer)
        tried = patches[: max(1, work // each)]
        values = [self._trial(answer, patch, cases) for patch in tried]
        return Outcomes([None if v is None else list(v) for v in values], work=each * len(tried))

    def _site(self, place: _Place) -> Site:
        """Exercises that share a helper share its sites."""
        node, key = place.node, (place.entry, place.path, place.node.kind)
        if key not in self._numbers:
            self._numbers[key] = len(self._places)
            self._places.append(place)
        is_number = all(part.kind not in ("matrix", "transpose") for part in node.walk())
        constant = node.number if node.kind == "number" else None
        return Site(self._numbers[key], self._file, node.line, is_number, constant)

    def _trial(self, answer: Answer, patch: Patch, cases: Cases) -> Array | None:
        trees = {**answer.helpers, answer.place: answer.tree}
        names = tuple(answer.wanted.symbols.names)
        changes = [(self._places[site], code) for site, code in patch]
        try:
            for place, code in sorted(changes, key=lambda change: -len(change[0].path)):
                if place.entry in trees:
                    trees[place.entry] = _edited(trees[place.entry], place.path, code, names)
            tree = trees.pop(answer.place)
            return replace(answer, tree=tree, helpers=trees).values(cases)
        except (FormulaError, IndexError):  # in another exercise, a helper may be read otherwise
            return None


def _places(entry: float, node: Node, path: tuple[int, ...], parent: str) -> Iterator[_Place]:
    if node.kind not in _NO_VALUES:
        yield _Place(entry, path, node, parent)
    for index, part in enumerate(node.parts):
        part = part._replace(line=part.line or node.line)
        yield from _places(entry, part, (*path, index), node.kind)


def _common_changes(place: _Place, symbols: Symbols) -> Iterator[tuple[str, EditKind, float]]:
    node = place.node
    is_zero = node.kind == "number" and node.number == 0
    if place.parent in ("row", "sum", "call") and not is_zero:
        yield "-$x", "sign", 1.0
    if node.kind == "call" and node.text in _OTHER_FUNCTION:
        yield _OTHER_FUNCTION[node.text], "function", 1.1
    for alike in (symbols.joints, symbols.lengths):
        if node.kind == "symbol" and node.text in alike:
            yield from ((name, "name", 1.2) for name in alike if name != node.text)
    if place.parent == "sum":
        yield "0", "extra", 1.6
    if place.parent == "product":
        yield "1", "extra", 1.8
    if place.parent == "call":
        yield from ((f"$x + {joint}", "missing", 1.5) for joint in symbols.joints)
    if node.kind in ("matrix", "transpose", "helper"):
        yield "($x)'", "transpose", 1.4


def _rare_changes(place: _Place, symbols: Symbols) -> Iterator[tuple[str, EditKind, float]]:
    if place.parent in ("row", "sum"):
        for length in (*symbols.lengths, *symbols.sliding):
            for code in (f"$x * {length}", f"$x + {length}", f"$x - {length}"):
                yield code, "missing", 2.6


@lru_cache(maxsize=512)
def _template(code: str, names: tuple[str, ...]) -> Node:
    symbols = Symbols(arguments=(*names, _OLD))
    return parse(tokens_of(code.replace("$x", _OLD)), Vocabulary(Names(symbols)))


def _filled(template: Node, old: Node) -> Node:
    if template.text == _OLD:
        return old
    return template._replace(parts=tuple(_filled(part, old) for part in template.parts))


def _edited(node: Node, path: tuple[int, ...], code: str, names: tuple[str, ...]) -> Node:
    if path:
        parts = list(node.parts)
        parts[path[0]] = _edited(parts[path[0]], path[1:], code, names)
        return node._replace(parts=tuple(parts))
    if code in _OTHER_FUNCTION:
        return node._replace(text=code)
    return _filled(_template(code, names), node)
