"""One answer of a sheet, read in its exercise's symbols, with the helpers that it needs."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Collection, Sequence
from contextlib import suppress
from dataclasses import dataclass
from functools import cached_property
from graphlib import CycleError, TopologicalSorter
from typing import Any

import numpy as np

from grader.formulas import brackets
from grader.formulas.brackets import ANY, Shape, Tokens
from grader.formulas.conditions import conditions
from grader.formulas.functions import UNITS, function_named
from grader.formulas.names import Names, only, plain_name
from grader.formulas.sheet import Entry, Sheet
from grader.formulas.syntax import MAX_NESTING, parse
from grader.formulas.tree import FormulaError, LayoutError, Node
from grader.formulas.values import scope_of
from grader.formulas.vocabulary import Vocabulary
from grader.model.arrays import Array
from grader.model.symbols import Symbols
from grader.wording.messages import message

MAX_TOKENS = 20_000  # of an answer with its helpers: far more than anyone types
MAX_HELPERS = 300


@dataclass(frozen=True)
class Wanted:
    """What an exercise expects of its line."""

    symbols: Symbols
    shape: Shape = ()
    labels: Sequence[str] = ()


@dataclass(frozen=True)
class Answer:
    wanted: Wanted
    tree: Node
    place: float  # of its line, among the sheet's entries
    helpers: dict[float, Node]  # by their places, each after those that it uses
    comma: FormulaError | None  # the likely cause, should it have the wrong size

    def values(self, cases: Sequence[Sequence[Any]]) -> Array:
        """(cases, ...). Raises FormulaError where sizes do not fit."""
        try:
            value = scope_of(self.wanted.symbols, cases, self.helpers).value(self.tree)
        except FormulaError as error:
            raise self.comma or error from None
        shape = self.wanted.shape
        fits = shape[-1] in value.shape[1:] if ANY in shape else value[0].size == np.prod(shape)
        if self.comma and not fits and not self.wanted.symbols.conditions:
            raise self.comma
        if len(shape) == 3 and fits and value.shape[1:] == (shape[1], shape[0] * shape[2]):
            value = np.stack(np.split(value, shape[0], axis=2), axis=1)  # [T1, T2]
        elif len(shape) == 3 and fits and value.shape[-1] == shape[2]:
            value = value.reshape(len(value), *shape)  # [T1; T2]
        return np.array(np.broadcast_to(value, (len(cases), *value.shape[1:])))


def read_answer(sheet: Sheet, name: str, wanted: Wanted) -> Answer:
    """Raises FormulaError, with the line at fault."""
    start, noted = sheet.start_of(name), set[str]()
    try:
        while True:
            reading = _Reading(sheet, wanted, start, noted)
            answer = reading.answer(name)
            if not (more := reading.noted_for_others(answer)):
                return answer
            noted |= more
    except FormulaError:
        # An earlier answer's `x = l1 c1` must not hide the `x` of this exercise's target.
        if start:
            with suppress(FormulaError):
                every = {entry.name for entry in sheet.entries}
                return _Reading(sheet, wanted, start, every).answer(name)
        raise


def _symbols_in(tree: Node) -> set[str]:
    return {node.text for node in tree.walk() if node.kind == "symbol"}


class _Reading:
    """Before the place `start`, no line named in `noted` may give a symbol another meaning."""

    def __init__(self, sheet: Sheet, wanted: Wanted, start: int, noted: Collection[str]) -> None:
        self._sheet, self._wanted, self._start = sheet, wanted, start
        self._mentioned = {t.text for e in sheet.entries for t in e.tokens if t.kind == "name"}
        self._defined = {entry.name for entry in sheet.entries}
        self._names = Names(wanted.symbols, sheet.names_in_use())
        self._places: dict[str, list[int]] = {}
        for place, entry in enumerate(sheet.entries):
            hides_a_symbol = (
                place < start and entry.name in noted and self._names.meaning(entry.name)
            )
            if not (hides_a_symbol or self._is_a_given_value(entry)):
                self._places.setdefault(plain_name(entry.name), []).append(place)
        self._symbols_met: list[str] = []
        self._comma: FormulaError | None = None
        self._tokens_left = MAX_TOKENS

    def answer(self, name: str) -> Answer:
        entries, entry = self._sheet.entries, self._sheet.entries_for(name)[-1]
        own = next(place for place, each in enumerate(entries) if each is entry)
        trees = {own: self._tree(own, is_answer=True)}
        uses: dict[int, set[int]] = {}
        while waiting := sorted(trees.keys() - uses.keys()):
            if len(trees) > MAX_HELPERS + 1:
                said = message("An answer may use at most {limit} helpers.", limit=MAX_HELPERS)
                raise FormulaError(said, entry.line)
            for place in waiting:
                uses[place] = {int(n.number) for n in trees[place].walk() if n.kind == "helper"}
                for other in sorted(uses[place] - trees.keys()):
                    trees[other] = self._tree(other, is_answer=False)
        try:
            order = list(TopologicalSorter(uses).static_order())
        except CycleError:
            said = message("`{name}` is defined by lines that use each other.", name=entry.name)
            raise FormulaError(said, entry.line) from None
        if rival := self._sheet.rival(name, [entries[place] for place in trees]):
            raise rival
        if clash := self._names.clash(dict.fromkeys(self._symbols_met)):
            raise FormulaError(clash, entry.line)
        helpers = {float(place): trees[place] for place in order if place != own}
        return Answer(self._wanted, trees[own], float(own), helpers, self._comma)

    def noted_for_others(self, answer: Answer) -> set[str]:
        """The helpers that hold a varying symbol's value for an earlier answer, as `c1 = 0.866`."""
        symbols, noted = self._wanted.symbols, set()
        needs: dict[float, set[str]] = {}  # each helper's symbols, also through other helpers
        for place, tree in answer.helpers.items():
            needs[place] = _symbols_in(tree).union(
                *(needs[node.number] for node in tree.walk() if node.kind == "helper")
            )
            name = self._sheet.entries[int(place)].name
            meaning = self._names.meaning(name)
            if place >= self._start or not meaning:
                continue
            if meaning.kind == "symbol":
                is_a_value = meaning.text not in needs[place] and self._is_its_name(name, meaning)
            else:  # `c3 = cos(q1 + q2)` and the screw axis `S1 = [...]` are the student's own
                is_a_matrix = any(node.kind == "matrix" for node in tree.walk())
                is_a_value = not is_a_matrix and needs[place].isdisjoint(("q", *symbols.joints))
            if is_a_value and any(map(symbols.varies, _symbols_in(meaning))):
                noted.add(name)
        return noted

    def _is_a_given_value(self, entry: Entry) -> bool:
        """`l1 = 0.5` serves an exercise that asks for numbers. In a formula, l1 stays a symbol."""
        symbols, meaning = self._wanted.symbols, self._names.meaning(entry.name)
        if meaning is None or meaning.kind != "symbol" or not symbols.varies(meaning.text):
            return False
        if not all(self._is_part_of_a_number(t.text) for t in entry.tokens if t.kind == "name"):
            return False
        return self._is_its_name(entry.name, meaning)

    def _is_its_name(self, name: str, meaning: Node) -> bool:
        symbols = self._wanted.symbols
        if plain_name(name).lower() == plain_name(meaning.text).lower():
            return True
        # Other names are also a DH table's: `a1 = 0.15`, or `theta3 = pi/2` where q3 is in use too.
        is_a_length = meaning.text in (*symbols.lengths, *symbols.sliding)
        return not is_a_length and self._spellings[meaning] <= {plain_name(name)}

    @cached_property
    def _spellings(self) -> dict[Node | None, set[str]]:
        """The names by which the sheet's formulas call each symbol."""
        spellings = defaultdict(set)
        for name in self._mentioned:
            spellings[self._names.meaning(name)].add(plain_name(name))
        return spellings

    def _is_part_of_a_number(self, name: str) -> bool:
        if self._names.meaning(name) or name in self._defined:
            return False
        return name in (*UNITS, "s", "pi", "π") or function_named(name) is not None

    def _helper(self, name: str, user: int) -> Node | None:
        """The latest line of that name before the user's. A name of nothing else may come later."""
        places = self._places.get(plain_name(name), [])
        earlier = [place for place in places if place < user]
        later = only(str(place) for place in places if place > user)
        if not earlier and (later is None or self._names.meaning(name) or name in ("c", "s")):
            return None
        place = earlier[-1] if earlier else int(later or 0)
        entry = self._sheet.entries[place]
        if entry.parameters and not self._is_of_symbols(entry):
            return None  # such as `sin(q2) = 0`
        return Node("helper", text=entry.name, number=place)

    def _is_of_symbols(self, entry: Entry) -> bool:
        is_function = Vocabulary(self._names).function(entry.name)
        return not is_function and all(p == "," or self._names.meaning(p) for p in entry.parameters)

    def _tree(self, place: int, *, is_answer: bool) -> Node:
        entry = self._sheet.entries[place]
        self._tokens_left -= len(entry.tokens)
        if self._tokens_left < 0:
            said = message(
                "An answer may have at most {limit} numbers, names and signs.", limit=MAX_TOKENS
            )
            raise FormulaError(said, entry.line)
        brackets.check_nesting(entry.tokens, MAX_NESTING)
        vocabulary = Vocabulary(
            self._names,
            lambda name: self._helper(name, place),
            self._wanted.labels,
            [each.name for each in self._sheet.entries[:place][-50:]],
            self._symbols_met,
        )
        tokens = self._without_arguments(entry.tokens, vocabulary)
        while tokens[-1].text in (";", ".", ",", "\n") and len(tokens) > 1:
            tokens = tokens[:-1]
        comma = brackets.decimal_comma(tokens)
        self._comma = self._comma or comma
        if is_answer and self._wanted.symbols.conditions:
            if comma:
                raise comma
            self._refuse_loose_condition(entry)
            return conditions(
                tokens,
                lambda side: parse(side, vocabulary),
                lambda name: bool(vocabulary.helper(name) or self._names.meaning(name)),
            )
        last = brackets.split(tokens, ["="])[-1] or tokens  # the working may come first
        if comma and brackets.is_list(last) and not is_answer:
            raise comma
        try:
            return parse(last, vocabulary, self._wanted.shape if is_answer else None)
        except LayoutError as error:
            raise comma or error from None

    def _without_arguments(self, tokens: Tokens, vocabulary: Vocabulary) -> Tokens:
        """`J(q)` is J where its line says `J(q) =`. With other arguments it would be no product."""
        kept, index = [], 0
        while index < len(tokens):
            token, index = tokens[index], index + 1
            kept.append(token)
            if token.kind != "name" or index == len(tokens) or tokens[index].text != "(":
                continue
            helper = vocabulary.helper(token.text)
            parameters = self._sheet.entries[int(helper.number)].parameters if helper else ()
            end = brackets.end_of(tokens, index)
            given = tuple(each.text for each in tokens[index + 1 : end])
            if given == parameters or (given == ("t",) and not vocabulary.value("t")):
                index = end + 1
            elif parameters:
                said = message("`{name}` is a value, and takes no arguments.", name=token.text)
                raise FormulaError(said, token.line)
        return kept

    def _refuse_loose_condition(self, entry: Entry) -> None:
        line, after = entry.last_line + 1, None
        if line not in self._sheet.stray:
            after = next((each for each in self._sheet.entries if each.line == line), None)
            if after is None or not (after.parameters or self._names.meaning(after.name)):
                return
            if any(t.kind == "name" and self._names.meaning(t.text) for t in after.tokens):
                return  # such as `c2 = cos(q2)`
        elif "=" not in self._sheet.line(line):
            return
        said = message("Join conditions with `or`, or with `and` where both must hold.")
        raise FormulaError(said, line)
